//! The built-in procedures: checking their arguments, and those on strings and output.

use super::Evaluator;
use crate::lang::scheme::eval::fault::{Fault, Operand};
use crate::lang::scheme::eval::printer::Style;
use crate::lang::scheme::eval::value::{are_equal, are_same, is_number, is_procedure, length};
use crate::lang::scheme::syntax::builtin::Builtin::{self, *};
use crate::lang::scheme::syntax::builtin::Family;
use crate::lang::scheme::syntax::dialect::Dialect;
use crate::runtime::{Halted, Int, Kind, Outcome, Site, Symbol, Value};

/// A call of a built-in procedure, whose arguments are on the stack and right in number.
#[derive(Clone, Copy)]
pub(super) struct Arguments {
    pub builtin: Builtin,
    pub first: usize,
    pub count: usize,
    pub site: Site,
}

impl Arguments {
    /// The first slot that is free.
    #[inline(always)]
    pub fn top(self) -> usize {
        self.first + self.count
    }
}

const LONGEST_ERROR_MESSAGE: usize = 1000;

impl Evaluator<'_> {
    #[inline(always)]
    pub(super) fn argument(&self, call: Arguments, index: usize) -> Value {
        self.machine.stack[call.first + index]
    }

    #[cold]
    pub(super) fn blame(
        &mut self,
        call: Arguments,
        index: usize,
        fault: impl FnOnce(Operand) -> Fault,
    ) -> Halted {
        self.fail(
            fault(Operand { builtin: call.builtin, index, value: self.argument(call, index) }),
            call.site,
        )
    }

    /// An argument, as `unpack` sees it. `wanted` says what that takes.
    #[inline(always)]
    pub(super) fn typed<T>(
        &mut self,
        call: Arguments,
        index: usize,
        wanted: &'static str,
        unpack: impl FnOnce(&Self, Value) -> Option<T>,
    ) -> Outcome<T> {
        unpack(self, self.argument(call, index))
            .ok_or_else(|| self.blame(call, index, |operand| Fault::WrongType(operand, wanted)))
    }

    #[inline(always)]
    pub(super) fn of_kind(
        &mut self,
        call: Arguments,
        index: usize,
        kind: Kind,
        wanted: &'static str,
    ) -> Outcome {
        self.typed(call, index, wanted, |_, value| value.is(kind).then_some(value))
    }

    #[inline(always)]
    pub(super) fn integer(&mut self, call: Arguments, index: usize) -> Outcome<Int> {
        self.typed(call, index, "an integer", |_, value| value.as_int())
    }

    pub(super) fn procedure(&mut self, call: Arguments, index: usize) -> Outcome {
        self.typed(call, index, "a procedure", |_, value| is_procedure(value).then_some(value))
    }

    /// A proper list, and its length.
    pub(super) fn list(&mut self, call: Arguments, index: usize) -> Outcome<(Value, usize)> {
        self.typed(call, index, "a list", |evaluator, value| {
            Some((value, length(&evaluator.machine.heap, value)?))
        })
    }

    /// Only dispatches, so that a recursion by way of a built-in procedure has small frames.
    #[inline(never)]
    pub(super) fn builtin(&mut self, call: Arguments) -> Outcome {
        let is_small = |index| self.argument(call, index).as_int().is_some();
        if call.builtin.family() > Family::Extension {
            self.of_sicp(call)
        } else if self.dialect == Dialect::Sicp
            && call.builtin.is_arithmetic()
            && !(0..call.count).all(is_small)
        {
            self.on_numbers(call)
        } else {
            self.of_course(call)
        }
    }

    #[inline(never)]
    fn of_course(&mut self, call: Arguments) -> Outcome {
        let first = if call.count > 0 { self.argument(call, 0) } else { Value::NIL };
        let truth = match call.builtin {
            IsBoolean => first.as_bool().is_some(),
            IsNumber => is_number(first),
            IsString => first.is(Kind::String),
            IsList => length(&self.machine.heap, first).is_some(),
            IsNull => first == Value::NIL,
            IsPair => first.is(Kind::Pair),
            IsSymbol => first.is(Kind::Symbol),
            IsProcedure => is_procedure(first),
            IsEq => first == self.argument(call, 1),
            IsEqv => are_same(&self.machine.heap, first, self.argument(call, 1)),
            IsEqual => are_equal(&self.machine.heap, first, self.argument(call, 1)),
            Not => first == Value::FALSE,
            IsZero => self.integer(call, 0)?.get() == 0,
            IsEven => self.integer(call, 0)?.get() % 2 == 0,
            IsOdd => self.integer(call, 0)?.get() % 2 != 0,
            IsPositive => self.integer(call, 0)?.get() > 0,
            IsNegative => self.integer(call, 0)?.get() < 0,
            Add | Subtract | Multiply | Divide | Quotient | Remainder | Modulo | Min | Max
            | Gcd => return self.fold(call),
            Abs => return self.absolute(call),
            Expt => return self.power(call),
            StringAppend | StringLength | NumberToString | SymbolToString => {
                return self.on_strings(call);
            }
            Display => return self.print(first, Style::Display, call.site),
            Write => return self.print(first, Style::Write, call.site),
            Newline => return self.emit("\n", call.site),
            Error => return Err(self.raise(call)),
            other => match other.comparison() {
                Some(comparison) => self.compare(call, comparison)?,
                None => return self.on_lists(call),
            },
        };
        Ok(Value::bool(truth))
    }

    #[inline(never)]
    fn on_strings(&mut self, call: Arguments) -> Outcome {
        let (top, site) = (call.top(), call.site);
        match call.builtin {
            StringLength => {
                let string = self.of_kind(call, 0, Kind::String, "a string")?;
                Ok(Int::new(self.machine.heap.text(string).chars().count() as i64).into())
            }
            NumberToString => self.integer(call, 0).and_then(|integer| {
                self.machine.new_string(itoa::Buffer::new().format(integer.get()), top, site)
            }),
            SymbolToString => {
                let symbol = self.of_kind(call, 0, Kind::Symbol, "a symbol")?;
                self.machine.new_string(
                    self.code.environment.symbols.text(Symbol(symbol.tag())),
                    top,
                    site,
                )
            }
            _ => {
                (0..call.count).try_for_each(|index| {
                    self.of_kind(call, index, Kind::String, "a string").map(drop)
                })?;
                self.machine.concatenate_slots(call.first..top, site)
            }
        }
    }

    pub fn show(&mut self, value: Value, style: Style, site: Site) -> Outcome<String> {
        self.printer()
            .show(value, style, self.machine.longest_text())
            .map_err(|_| self.machine.out_of_memory(site))
    }

    #[inline(never)]
    pub(super) fn print(&mut self, value: Value, style: Style, site: Site) -> Outcome {
        if value.is(Kind::Number) {
            self.machine.spend(self.machine.heap.length(value) as u64 / 64, site)?;
        }
        self.show(value, style, site).and_then(|text| self.emit(&text, site))
    }

    pub(super) fn emit(&mut self, text: &str, site: Site) -> Outcome {
        self.host
            .print(text)
            .map(|()| Value::UNSPECIFIED)
            .map_err(|_| self.machine.output_closed(site))
    }

    /// The message is displayed, and whatever follows it is written.
    #[cold]
    pub(super) fn raise(&mut self, call: Arguments) -> Halted {
        let part = |index| {
            let style = if index == 0 { Style::Display } else { Style::Write };
            self.printer()
                .show(self.argument(call, index), style, LONGEST_ERROR_MESSAGE)
                .unwrap_or_else(|start| start + "…")
        };
        let mut message =
            Vec::from_iter((0..call.count.min(LONGEST_ERROR_MESSAGE)).map(part)).join(" ");
        if let Some((cut, _)) = message.char_indices().nth(LONGEST_ERROR_MESSAGE) {
            message.replace_range(cut.., "…");
        }
        self.fail(Fault::Raised(message), call.site)
    }
}
