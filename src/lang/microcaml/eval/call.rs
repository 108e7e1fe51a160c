//! Calls. One that gives a function all its arguments at once makes no closure on the way.

use super::{Evaluator, Frame};
use crate::lang::microcaml::fault::Fault;
use crate::lang::microcaml::resolved::{Call, Function, Node};
use crate::runtime::{Halted, Kind, Outcome, Site, TailCalls, Value};

/// A call whose callee and arguments have been evaluated.
enum Prepared<'a> {
    /// The function's frame is laid out at the call's `top`.
    Ready(&'a Function),
    /// The function wants more arguments, and this is the call's value.
    Partial(Value),
}

impl<'a> Evaluator<'a> {
    #[inline(never)]
    pub(super) fn call(&mut self, call: &'a Call, frame: Frame) -> Outcome {
        match self.prepare(call, frame)? {
            Prepared::Ready(function) => self.enter(function, frame + call.top as usize, call.site),
            Prepared::Partial(value) => Ok(value),
        }
    }

    /// Runs a function in a frame of its own.
    #[inline(always)]
    fn enter(&mut self, function: &'a Function, frame: Frame, site: Site) -> Outcome {
        self.machine.enter_call(site)?;
        self.begin(function, frame, site)?;
        let outcome = if self.machine.native_stack_is_low() {
            self.eval_with_stack(&function.body, frame, site)
        } else {
            self.select(&function.body, frame).and_then(|last| self.operand(last, frame))
        };
        self.machine.leave_call();
        outcome.map_err(|halted| self.machine.unwind_call(halted, site))
    }

    #[inline(always)]
    fn begin(&mut self, function: &Function, frame: Frame, site: Site) -> Outcome<()> {
        self.machine.step(site)?;
        self.machine.ensure_stack(frame + function.frame_size, site)
    }

    /// Makes a tail call, and every tail call that follows from it, in the current frame.
    #[inline(never)]
    pub(super) fn tail_calls(&mut self, call: &'a Call, frame: Frame) -> Outcome {
        let mut made = TailCalls::new(call.site);
        self.tail_call_loop(call, frame, &mut made)
            .map_err(|halted| self.machine.unwind_tail_calls(halted, &made))
    }

    #[inline(always)]
    fn tail_call_loop(
        &mut self,
        mut call: &'a Call,
        frame: Frame,
        made: &mut TailCalls,
    ) -> Outcome {
        loop {
            let function = match self.prepare(call, frame)? {
                Prepared::Ready(function) => function,
                Prepared::Partial(value) => return Ok(value),
            };
            let top = call.top as usize;
            let slots = &mut self.machine.stack[frame..=frame + top + function.arity];
            for slot in 0..=function.arity {
                slots[slot] = slots[top + slot];
            }
            self.begin(function, frame, call.site)?;
            made.record(call.site);
            match self.select(&function.body, frame)? {
                Node::TailCall(next) => call = next,
                last => return self.operand(last, frame),
            }
        }
    }

    #[inline(always)]
    fn prepare(&mut self, call: &'a Call, frame: Frame) -> Outcome<Prepared<'a>> {
        let callee = match call.callee {
            Node::Global(id) => self.machine.global(id),
            _ => self.operand(&call.callee, frame)?,
        };
        if callee.is(Kind::Closure) {
            let function = &self.functions[callee.tag() as usize];
            if function.arity == call.arguments.len() {
                let mut slot = frame + call.top as usize;
                self.machine.stack[slot] = callee;
                for argument in &call.arguments {
                    slot += 1;
                    self.machine.stack[slot] = self.operand(&argument.value, frame)?;
                }
                return Ok(Prepared::Ready(function));
            }
        }
        self.prepare_stepwise(call, frame, callee)
    }

    /// The general case: too few arguments or too many, or a callee that already holds some.
    #[inline(never)]
    fn prepare_stepwise(
        &mut self,
        call: &'a Call,
        frame: Frame,
        mut callee: Value,
    ) -> Outcome<Prepared<'a>> {
        let top = frame + call.top as usize;
        let first = self.machine.held.len();
        let mut arguments = &call.arguments[..];
        loop {
            let function = self.hold_callee(callee, arguments[0].site)?;
            let wanted = function.arity + 1 - (self.machine.held.len() - first);
            let (given, later) = arguments.split_at(wanted.min(arguments.len()));
            for argument in given {
                let value = self.operand(&argument.value, frame)?;
                self.machine.held.push(value);
            }
            if given.len() < wanted {
                return self.partial(first, top, call.site).map(Prepared::Partial);
            }
            let site = given[wanted - 1].site;
            self.machine.ensure_stack(top + function.arity + 1, site)?;
            for (slot, value) in
                self.machine.stack[top..].iter_mut().zip(self.machine.held.drain(first..))
            {
                *slot = value;
            }
            if later.is_empty() {
                return Ok(Prepared::Ready(function));
            }
            callee = self.enter(function, top, site)?;
            arguments = later;
        }
    }

    /// Holds a callee's closure, then any arguments that it already has.
    #[inline(always)]
    fn hold_callee(&mut self, callee: Value, site: Site) -> Outcome<&'a Function> {
        let machine = &mut self.machine;
        if callee.is(Kind::Closure) {
            machine.held.push(callee);
        } else if callee.is(Kind::Partial) {
            machine.held.extend(
                (0..machine.heap.length(callee)).map(|index| machine.heap.field(callee, index)),
            );
        } else {
            return Err(self.not_a_function(callee, site));
        }
        Ok(&self.functions[callee.tag() as usize])
    }

    /// Packs what is held from `first` on into a partial application.
    #[inline(always)]
    fn partial(&mut self, first: usize, top: usize, site: Site) -> Outcome {
        let machine = &mut self.machine;
        machine.room_for_object(machine.held.len() - first, top, site)?;
        let partial =
            machine.heap.object(Kind::Partial, machine.held[first].tag(), &machine.held[first..]);
        machine.held.truncate(first);
        Ok(partial)
    }

    #[cold]
    #[inline(never)]
    fn not_a_function(&mut self, callee: Value, site: Site) -> Halted {
        self.fail(Fault::NotAFunction(self.seen(callee)), site)
    }
}
