//! Leaving early, and returning several values.

use std::ops::Range;

use super::counting;
use crate::lang::scheme::eval::fault::Fault;
use crate::lang::scheme::eval::value::Object;
use crate::lang::scheme::eval::walk::Evaluator;
use crate::lang::scheme::eval::walk::builtin::Arguments;
use crate::lang::scheme::syntax::builtin::Builtin::*;
use crate::runtime::{Halted, Kind, Outcome, Site, Value};

/// The fields of a continuation: its slot while its `call/cc` is in progress, and what it was given.
const HOME: usize = 0;
const RESULT: usize = 1;

impl Evaluator<'_> {
    #[inline(never)]
    pub(super) fn control(&mut self, call: Arguments) -> Outcome {
        match call.builtin {
            CallCc | CallWithCurrentContinuation => self.with_continuation(call),
            DynamicWind => self.dynamic_wind(call),
            Assert if self.argument(call, 0) != Value::FALSE => Ok(Value::UNSPECIFIED),
            Assert if call.count == 1 => {
                Err(self.fail(Fault::Raised("this assertion does not hold".into()), call.site))
            }
            Assert => {
                Err(self.raise(Arguments { first: call.first + 1, count: call.count - 1, ..call }))
            }
            Exit => Err(self.exit(call)),
            _ => self.values(call.first..call.top(), call.site),
        }
    }

    fn values(&mut self, slots: Range<usize>, site: Site) -> Outcome {
        if slots.len() == 1 {
            Ok(self.machine.stack[slots.start])
        } else {
            self.object(Object::Values, slots, site)
        }
    }

    /// Turns the slots of a `call-with-values` into those of its consumer's call, and returns how
    /// many arguments that has.
    #[inline(never)]
    pub(in crate::lang::scheme::eval::walk) fn receive(
        &mut self,
        call: Arguments,
    ) -> Outcome<usize> {
        self.check_types(call)?;
        let result = self.invoke(call.top(), &[self.argument(call, 0)], call.site)?;
        self.machine.stack[call.first - 1] = self.argument(call, 1);
        Ok(match Object::Values.includes(result) {
            true => self.unpack(call.first, result, call.site)?.len(),
            false => self.place(call.first, &[result], call.site)?.len(),
        })
    }

    #[inline(never)]
    fn with_continuation(&mut self, call: Arguments) -> Outcome {
        let (home, site, held) = (call.top(), call.site, self.machine.held.len());
        let fields = self.place(home, &[counting(home), Value::UNSPECIFIED], site)?;
        self.machine.stack[home] =
            self.machine.object_of_slots(Kind::Continuation, 0, fields, site)?;
        let outcome =
            self.invoke(home + 1, &[self.argument(call, 0), self.machine.stack[home]], site);
        let continuation = self.machine.stack[home];
        self.machine.heap.set_field(continuation, HOME, Value::FALSE);
        outcome.or_else(|halted| match self.escaping_to == Some(home) {
            true => {
                self.machine.take_escape(halted)?;
                self.machine.held.truncate(held);
                Ok(self.machine.heap.field(continuation, RESULT))
            }
            false => Err(halted),
        })
    }

    /// Calls the continuation that is in the slot `top`.
    #[cold]
    pub(in crate::lang::scheme::eval::walk) fn resume(
        &mut self,
        top: usize,
        count: usize,
        site: Site,
    ) -> Halted {
        let Some(home) = self.machine.heap.field(self.machine.stack[top], HOME).as_int() else {
            return self.fail(Fault::Reentry, site);
        };
        match self.values(top + 1..top + 1 + count, site) {
            Ok(result) => {
                self.machine.heap.set_field(self.machine.stack[top], RESULT, result);
                self.escaping_to = Some(home.get() as usize);
                self.machine.escape()
            }
            Err(halted) => halted,
        }
    }

    #[inline(never)]
    fn dynamic_wind(&mut self, call: Arguments) -> Outcome {
        let (top, site) = (call.top(), call.site);
        self.invoke(top, &[self.argument(call, 0)], site)?;
        let escape = match self.invoke(top, &[self.argument(call, 1)], site) {
            Ok(result) => {
                self.machine.stack[call.first] = result;
                None
            }
            Err(halted) => self.machine.take_escape(halted).map(|()| Some(self.escaping_to))?,
        };
        self.invoke(top, &[self.argument(call, 2)], site)?;
        let Some(target) = escape else { return Ok(self.argument(call, 0)) };
        self.escaping_to = target;
        Err(self.machine.escape())
    }

    #[cold]
    fn exit(&mut self, call: Arguments) -> Halted {
        match self.optional(call, 0) {
            None | Some(Value::TRUE | Value::ZERO) => {
                self.escaping_to = None;
                self.machine.escape()
            }
            Some(status) => {
                let message =
                    format!("the program has exited with {}", self.printer().abridged(status));
                self.fail(Fault::Raised(message), call.site)
            }
        }
    }
}
