//! Records, whose fields never change.

use super::analysis::{Analysis, Frame};
use super::value::{Activation, Binding, Fact, Value};
use super::{FunctionId, Rules, Shape, StepId, Variable};
use crate::source::Span;

impl<R: Rules> Analysis<'_, R> {
    #[inline(never)]
    pub(super) fn record(&mut self, labels: u32, span: Span, fields: &[StepId]) -> Value {
        let values = Vec::from_iter(fields.iter().map(|&field| self.eval(field)));
        if let Some(never) = values.iter().find(|value| value.is_never()) {
            return never.clone();
        }
        let (record, time) = (Activation(self.frames.len() as u32), self.fresh_identity());
        let signature = self.signature(FunctionId(labels), Activation(0), &values);
        self.frames.push(Frame { parent: Activation(0), level: 0, signature, time });
        for (index, value) in (0..).zip(values) {
            self.bind((record, Variable(index)), Binding { value, time });
        }
        self.single(Shape::Record(labels, record), span)
    }

    pub(super) fn field(&mut self, record: Activation, index: usize) -> Value {
        let Some(binding) = self.bindings.get(&(record, Variable(index as u32))) else {
            return self.unknown();
        };
        let value = self.paths.narrow(&binding.value);
        // The tests that stood around the making of the record may be out of sight.
        if value.facts.len() > 1 { value.map(Fact::vague) } else { value }
    }
}
