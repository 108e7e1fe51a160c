//! Following a call into its function, within a budget.
//!
//! Recursion is unrolled while its course is certain. After that, arithmetic forgets its results,
//! so a call soon repeats one in progress, and gives what that one has been seen to give.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;
use smallvec::smallvec;

use super::analysis::{Analysis, Frame};
use super::call_stack::{Active, Calls, Likelihood};
use super::value::{Activation, Binding, Fact, Value};
use super::{FunctionId, Rules, Shape};
use crate::source::Span;

/// In steps for one outermost call: before recursion is no longer unrolled, and in all.
const UNROLLING_STEPS: usize = 1_500;
const CALL_STEPS: usize = 6_000;
/// What an outermost call may still take when the budget is spent.
const FEW_STEPS: usize = 20;
const MOST_UNROLLED: usize = 12;
const DEEPEST: usize = 48;

impl<R: Rules> Analysis<'_, R> {
    pub(super) fn new_frame(
        &mut self,
        id: FunctionId,
        parent: Activation,
        signature: u64,
        arguments: &[Value],
    ) -> Activation {
        let (activation, time) = (Activation(self.frames.len() as u32), self.fresh_identity());
        let Some(function) = &self.program.functions[id.0 as usize] else { return parent };
        self.frames.push(Frame { parent, level: function.level, signature, time });
        for (&parameter, value) in function.parameters.iter().zip(arguments) {
            self.bind((activation, parameter), Binding { value: value.clone(), time });
        }
        activation
    }

    pub(super) fn signature(
        &self,
        function: FunctionId,
        parent: Activation,
        arguments: &[Value],
    ) -> u64 {
        let of_frame = |activation: Activation| self.frames[activation.0 as usize].signature;
        let mut hasher = FxHasher::default();
        (function, of_frame(parent)).hash(&mut hasher);
        for (index, fact) in arguments
            .iter()
            .enumerate()
            .flat_map(|(index, value)| value.facts.iter().map(move |fact| (index, fact)))
        {
            match fact.shape {
                Shape::Closure(function, activation) => {
                    (index, function, of_frame(activation)).hash(&mut hasher)
                }
                Shape::Record(_, record) => (index, of_frame(record)).hash(&mut hasher),
                shape => (index, shape).hash(&mut hasher),
            }
        }
        hasher.finish()
    }

    pub(super) fn call(
        &mut self,
        id: FunctionId,
        parent: Activation,
        arguments: &[Value],
        span: Span,
        likelihood: Likelihood,
    ) -> Value {
        if !self.calls.is_following() {
            (self.calls.outermost, self.calls.steps) = (span, 0);
        }
        let signature = self.signature(id, parent, arguments);
        if let Some(repeated) =
            self.calls.active.iter_mut().find(|call| call.signature == signature)
        {
            repeated.is_repeated = true;
            return match repeated.summary.clone() {
                Some(summary) => Value { identity: self.fresh_identity(), ..summary },
                None => self.single(Shape::Never, span),
            };
        }
        let Calls { ref active, steps, budget, .. } = self.calls;
        let allowance = if budget > 0 { CALL_STEPS } else { FEW_STEPS };
        let function = self.program.functions[id.0 as usize].as_ref();
        let Some(function) = function.filter(|function| {
            steps + function.size <= allowance.max(budget.min(function.size))
                && active.len() < DEEPEST
        }) else {
            return self.unknown();
        };
        let mut same = active.iter().filter(|call| call.function == id);
        let has_lost_its_way = same.clone().count() >= MOST_UNROLLED
            || same.next().is_some_and(|first| {
                first.undecided < self.paths.undecided || steps > UNROLLING_STEPS
            });
        let is_widening = self.calls.is_widening() || has_lost_its_way;
        let undecided = self.paths.undecided;
        self.calls.active.push(Active {
            likelihood,
            function: id,
            signature,
            undecided,
            is_widening,
            summary: None,
            is_repeated: false,
        });

        self.paths.undecided += usize::from(likelihood != Likelihood::Sure);
        let (caller, bound_before) = (self.current, self.bound.len());
        let pass = |analysis: &mut Self| {
            analysis.current = analysis.new_frame(id, parent, signature, arguments);
            analysis.eval(function.body)
        };
        let mark = self.paths.mark();
        let mut result = pass(self);
        if self.calls.active.last().is_some_and(|call| call.is_repeated) && !result.is_never() {
            // The first pass took the recursion for endless, and so ruled out each way to it.
            self.undo(mark);
            let summary = self.summarise(&result);
            self.calls
                .active
                .last_mut()
                .into_iter()
                .for_each(|call| call.summary = Some(summary.clone()));
            let second = pass(self);
            result = self.summarise(&second);
        }
        self.calls.active.pop();
        (self.current, self.paths.undecided) = (caller, undecided);
        // Only a closure or a record can still see the variables of calls that have all returned.
        let is_captured = result.facts.iter().any(|fact| fact.shape.captures());
        if !self.calls.is_following() && !is_captured {
            self.unbind_since(bound_before);
        }
        match result.common_shape() {
            None => result.map(|fact| {
                if self.rules.is_sentinel(fact.shape) || is_widening { fact.vague() } else { fact }
            }),
            Some(_) => result,
        }
    }

    /// Of a recursion's results we keep the type, if they have only one.
    fn summarise(&mut self, result: &Value) -> Value {
        match (result.common_shape(), result.facts.first()) {
            (_, None) => result.clone(),
            (Some(shape), Some(&first)) if !shape.captures() => Value::new(
                self.fresh_identity(),
                smallvec![Fact { shape, condition: Default::default(), ..first }],
            ),
            _ if result.facts.iter().all(|fact| fact.shape.is_function()) => {
                self.single(Shape::Function, Span::default())
            }
            _ => self.unknown(),
        }
    }
}
