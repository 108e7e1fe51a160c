//! Records. Their fields are evaluated when they are made, left to right.

use super::Evaluator;
use crate::lang::microcaml::eval::fault::{self, Side};
use crate::lang::microcaml::eval::resolved::{Node, Selection};
use crate::lang::microcaml::eval::value::labels;
use crate::runtime::{CallSite, Frame, Kind, Outcome, Walker};

impl<'a> Evaluator<'a> {
    #[inline(never)]
    pub(super) fn record(
        &mut self,
        parts: &'a [Node],
        call_site: CallSite,
        frame: Frame,
    ) -> Outcome {
        let top = call_site.top_in(frame);
        for (slot, part) in (top..).zip(parts) {
            self.machine.stack[slot] = self.operand(part, frame)?;
        }
        let (machine, end) = (&mut self.machine, top + parts.len());
        machine.room_for_object(parts.len(), end, call_site.site)?;
        Ok(machine.heap.object(Kind::Object, 0, &machine.stack[top..end]))
    }

    #[inline(never)]
    pub(super) fn select(&mut self, selection: &'a Selection, frame: Frame) -> Outcome {
        let record = self.operand(&selection.record, frame)?;
        if !record.is(Kind::Object) {
            return Err(self.wrong_type(record, Side::Left, selection.site));
        }
        let heap = &self.machine.heap;
        if let Some(index) = labels(heap, record).position(|label| *label == *selection.label) {
            return Ok(heap.field(record, 1 + index));
        }
        let labels = Vec::from_iter(labels(heap, record).map(String::from));
        Err(self.fail(|ast, id| fault::missing_label(ast, id, &labels), selection.site))
    }
}
