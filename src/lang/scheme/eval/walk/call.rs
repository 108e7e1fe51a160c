//! Calls: the callee, then the arguments from left to right, and only then any check.

use super::Evaluator;
use super::builtin::Arguments;
use crate::lang::scheme::eval::fault::Fault;
use crate::lang::scheme::eval::resolved::{Call, Node, SchemeNode};
use crate::lang::scheme::eval::value::{CAR, Spine};
use crate::lang::scheme::syntax::builtin::{Builtin, MANY};
use crate::runtime::{Frame, Kind, Outcome, Prepared, Site, Walker};

impl<'a> Evaluator<'a> {
    #[inline(always)]
    pub(super) fn prepare_call(
        &mut self,
        call: &'a Call,
        frame: Frame,
    ) -> Outcome<Prepared<'a, SchemeNode>> {
        let callee = match call.callee {
            Node::Language(SchemeNode::Global(id, site)) => {
                self.bound(self.machine.global(id), site)?
            }
            Node::Local(slot) => self.machine.local(frame, slot),
            _ => self.operand(&call.callee, frame)?,
        };
        let top = call.call_site.top_in(frame);
        self.machine.stack[top] = callee;
        for (argument, slot) in call.arguments.iter().zip(top + 1..) {
            self.machine.stack[slot] = self.operand(argument, frame)?;
        }
        // The callee may have moved by now, but its kind and its function are as they were.
        let function = callee.is(Kind::Closure).then(|| &self.functions[callee.tag() as usize]);
        match function.filter(|it| it.arity == call.arguments.len()) {
            Some(function) => Ok(Prepared::Ready(function)),
            None => self.prepare_slots(top, call.arguments.len(), call.call_site.site),
        }
    }

    /// The general case. The callee is in the slot `top`, with `count` arguments after it.
    #[inline(never)]
    fn prepare_slots(
        &mut self,
        top: usize,
        mut count: usize,
        site: Site,
    ) -> Outcome<Prepared<'a, SchemeNode>> {
        loop {
            let procedure = self.machine.stack[top];
            let (functions, number) = (self.functions, procedure.tag() as usize);
            let wanted = match Builtin::of(procedure) {
                Some(builtin) => builtin.counts(),
                None if procedure.is(Kind::Closure) => {
                    functions[number].arity..=functions[number].arity
                }
                None if procedure.is(Kind::VariadicClosure) => functions[number].arity - 1..=MANY,
                None if procedure.is(Kind::Continuation) => {
                    return Err(self.resume(top, count, site));
                }
                None => return Err(self.fail(Fault::NotAProcedure(procedure), site)),
            };
            if !wanted.contains(&count) {
                return Err(
                    self.fail(Fault::ArgumentCount { procedure, wanted, given: count }, site)
                );
            }
            let arguments = |builtin| Arguments { builtin, first: top + 1, count, site };
            match Builtin::of(procedure) {
                Some(Builtin::Apply) => count = self.spread(arguments(Builtin::Apply))?,
                Some(Builtin::CallWithValues) => {
                    count = self.receive(arguments(Builtin::CallWithValues))?
                }
                Some(builtin) => return self.builtin(arguments(builtin)).map(Prepared::Done),
                None => {
                    let function = &functions[number];
                    if procedure.is(Kind::VariadicClosure) {
                        let rest = top + function.arity;
                        self.machine.ensure_stack(rest + 1, site)?;
                        self.machine.stack[rest] =
                            self.list_of_slots(rest..top + 1 + count, site)?;
                    }
                    return Ok(Prepared::Ready(function));
                }
            }
        }
    }

    /// Turns the slots of `(apply f a list)` into those of the call that it makes, so that the call
    /// can be a tail call. Returns its number of arguments.
    fn spread(&mut self, apply: Arguments) -> Outcome<usize> {
        self.machine.step(apply.site)?;
        let procedure = self.procedure(apply, 0)?;
        let (list, length) = self.list(apply, apply.count - 1)?;
        let (top, listed) = (apply.first - 1, apply.count - 2);
        self.machine.ensure_stack(top + 1 + listed + length, apply.site)?;
        let (stack, heap) = (&mut self.machine.stack, &self.machine.heap);
        stack[top] = procedure;
        stack.copy_within(top + 2..top + 2 + listed, top + 1);
        for (slot, pair) in stack[top + 1 + listed..].iter_mut().zip(Spine::new(heap, list)) {
            *slot = heap.field(pair, CAR);
        }
        Ok(listed + length)
    }

    /// Makes the call that is laid out from the slot `top`, on behalf of a built-in procedure.
    pub(super) fn call_slots(&mut self, top: usize, count: usize, site: Site) -> Outcome {
        let call = |evaluator: &mut Self| match evaluator.prepare_slots(top, count, site)? {
            Prepared::Ready(function) => evaluator.enter(function, top, site),
            Prepared::Done(value) => Ok(value),
        };
        // `map` can be made to call `map` without end, with no procedure of the program between.
        let may_recur = Builtin::of(self.machine.stack[top]).is_some_and(Builtin::may_recur);
        if may_recur { self.as_a_call(site, call) } else { call(self) }
    }
}
