//! Calls: the receiver, then the arguments, then the lookup, then the count.

use super::Evaluator;
use crate::lang::rube::eval::fault::Fault;
use crate::lang::rube::eval::object::ClassId;
use crate::lang::rube::eval::resolved::{Call, Function, RubeNode};
use crate::lang::rube::eval::value::type_of;
use crate::lang::rube::syntax::builtin::Builtin;
use crate::runtime::{Frame, Outcome, Position, Prepared, Site, Symbol, Value, Walker};

impl<'a> Evaluator<'a> {
    #[inline(never)]
    pub(super) fn operator(&mut self, call: &'a Call, builtin: Builtin, frame: Frame) -> Outcome {
        let receiver = self.operand(&call.receiver, frame)?;
        let Some(left) = receiver.as_int() else { return self.call_with(receiver, call, frame) };
        let argument = self.operand(&call.arguments[0], frame)?;
        if let Some(right) = argument.as_int()
            && let Some(result) = self.on_integers(builtin, left, right, call.call_site.site)
        {
            return Ok(result);
        }
        let top = call.call_site.top_in(frame);
        self.machine.stack[top..top + 2].copy_from_slice(&[receiver, argument]);
        self.builtin_call(call, top)
    }

    #[inline(never)]
    fn call_with(&mut self, receiver: Value, call: &'a Call, frame: Frame) -> Outcome {
        match self.prepare_with(receiver, call, frame)? {
            Prepared::Ready(function) if call.position == Position::Tail => {
                self.tail_calls(function, call.call_site, frame)
            }
            prepared => self.complete(prepared, call.call_site, frame),
        }
    }

    #[inline(always)]
    pub(super) fn prepare_with(
        &mut self,
        receiver: Value,
        call: &'a Call,
        frame: Frame,
    ) -> Outcome<Prepared<'a, RubeNode>> {
        let top = call.call_site.top_in(frame);
        self.machine.stack[top] = receiver;
        for (argument, slot) in call.arguments.iter().zip(top + 1..) {
            self.machine.stack[slot] = self.operand(argument, frame)?;
        }
        // The receiver may have moved by now, but its kind and its class are as they were.
        match call.method.function_for(receiver, self.code) {
            Some(function) => self
                .with_count(
                    function,
                    receiver,
                    call.method.symbol,
                    call.arguments.len(),
                    call.call_site.site,
                )
                .map(Prepared::Ready),
            None => self.builtin_call(call, top).map(Prepared::Done),
        }
    }

    /// A receiver's method, which must take `given` arguments.
    #[inline(always)]
    pub(super) fn with_count(
        &mut self,
        function: &'a Function,
        receiver: Value,
        name: Symbol,
        given: usize,
        site: Site,
    ) -> Outcome<&'a Function> {
        let (class, wanted) = (Some(ClassId::of(receiver)), function.arity);
        if wanted == given {
            Ok(function)
        } else {
            Err(self.fail(Fault::ArgumentCount { name, class, wanted, given }, site))
        }
    }

    /// Makes a call that no class defines. Its receiver and arguments are in the slots from `top`.
    #[inline(never)]
    fn builtin_call(&mut self, call: &Call, top: usize) -> Outcome {
        let (receiver, site) = (self.machine.stack[top], call.call_site.site);
        let Some(builtin) =
            call.builtin.filter(|builtin| builtin.applies_to(type_of(receiver), self.code.dialect))
        else {
            return self.failure(Fault::MissingMethod(receiver), site);
        };
        let (wanted, given) = (builtin.arity(), call.arguments.len());
        if wanted != given {
            return self.failure(
                Fault::ArgumentCount { name: call.method.symbol, class: None, wanted, given },
                site,
            );
        }
        self.builtin(builtin, top, site)
    }
}
