//! What the built-in methods do.

use super::Evaluator;
use crate::lang::rube::eval::fault::Fault;
use crate::lang::rube::eval::object::{CLASS, ClassId};
use crate::lang::rube::eval::value::type_of;
use crate::lang::rube::syntax::builtin::{Builtin, Type};
use crate::lang::rube::syntax::dialect::Dialect;
use crate::runtime::{Int, Kind, Outcome, Site, Value, Walker};

/// rube08's truth values.
#[inline(always)]
fn one_or_nil(truth: bool) -> Value {
    if truth { Int::new(1).into() } else { Value::NIL }
}

impl Evaluator<'_> {
    /// `None` for a division by zero, and for a method that does not take two integers.
    #[inline(always)]
    pub(super) fn on_integers(
        &mut self,
        builtin: Builtin,
        left: Int,
        right: Int,
        site: Site,
    ) -> Option<Value> {
        let result = match builtin {
            Builtin::Add => left.add(right),
            Builtin::Subtract => left.subtract(right),
            Builtin::Multiply => left.multiply(right),
            Builtin::Divide => left.divide(right)?,
            Builtin::Mod => (left.remainder(right)?, false),
            Builtin::Equal => return Some(one_or_nil(left == right)),
            Builtin::Less => return Some(one_or_nil(left < right)),
            Builtin::LessEqual => return Some(one_or_nil(left <= right)),
            Builtin::Greater => return Some(one_or_nil(left > right)),
            Builtin::GreaterEqual => return Some(one_or_nil(left >= right)),
            _ => return None,
        };
        Some(self.machine.arithmetic_result(result, site))
    }

    /// The receiver, in the slot `top`, has the method, and the count of arguments is right.
    #[inline(always)]
    pub(super) fn builtin(&mut self, builtin: Builtin, top: usize, site: Site) -> Outcome {
        let receiver = self.machine.stack[top];
        match builtin {
            Builtin::ToS if receiver.is(Kind::String) => Ok(receiver),
            Builtin::ToS => match receiver.as_int() {
                Some(integer) => {
                    self.machine.new_string(itoa::Buffer::new().format(integer.get()), top, site)
                }
                None => self
                    .show(receiver, site)
                    .and_then(|text| self.machine.new_string(&text, top, site)),
            },
            Builtin::New => self.instantiate(top, site),
            Builtin::Print => self.print(top, "", site),
            Builtin::Puts => self.print(top, "\n", site),
            Builtin::Length => {
                Ok(Int::new(self.machine.heap.text(receiver).chars().count() as i64).into())
            }
            Builtin::ClassOf => Ok(self.class_of(receiver)),
            _ => self.binary(builtin, receiver, self.machine.stack[top + 1], top, site),
        }
    }

    #[inline(always)]
    fn binary(
        &mut self,
        builtin: Builtin,
        receiver: Value,
        argument: Value,
        top: usize,
        site: Site,
    ) -> Outcome {
        let heap = &self.machine.heap;
        let are_strings = receiver.is(Kind::String) && argument.is(Kind::String);
        let wanted = match (builtin, receiver.as_int().zip(argument.as_int())) {
            (Builtin::Equal, _) if are_strings => {
                return Ok(one_or_nil(heap.bytes(receiver) == heap.bytes(argument)));
            }
            (Builtin::Equal, _) => return Ok(one_or_nil(receiver == argument)),
            (Builtin::Match, _) if argument.is(Kind::Regexp) => {
                let matcher = &self.code.regexps[argument.tag() as usize].matcher;
                return Ok(Value::bool(matcher.borrow_mut().is_match(heap.text(receiver))));
            }
            (Builtin::Add, _) if are_strings => {
                return self.machine.concatenate(receiver, argument, top, site);
            }
            (_, Some((left, right))) => {
                return self
                    .on_integers(builtin, left, right, site)
                    .ok_or_else(|| self.fail(Fault::DivisionByZero, site));
            }
            (Builtin::Match, _) => "a regex",
            _ if receiver.is(Kind::String) => "a string",
            _ => "an integer",
        };
        self.failure(Fault::Argument(argument, wanted), site)
    }

    fn class_of(&self, value: Value) -> Value {
        let class = match type_of(value) {
            Type::Object => return self.machine.heap.field(value, CLASS),
            Type::Int => ClassId::OF_INTEGERS,
            Type::String => ClassId::OF_STRINGS,
            Type::Class | Type::BuiltinClass => ClassId::OF_CLASSES,
            Type::Nil | Type::Bool | Type::Regexp => ClassId::OF_NIL,
        };
        Value::immediate(Kind::Class, class.0)
    }

    #[inline(never)]
    fn show(&mut self, value: Value, site: Site) -> Outcome<String> {
        let longest = self.machine.longest_text();
        self.printer().show(value, longest).map_err(|_| self.machine.out_of_memory(site))
    }

    /// How the value in the slot `top` is printed. In rube08 its class may have a say.
    #[inline(always)]
    pub fn text_of(&mut self, top: usize, site: Site) -> Outcome<String> {
        let mut value = self.machine.stack[top];
        if self.code.dialect == Dialect::Rube08
            && value.is(Kind::Object)
            && let Some(to_s) = self.code.classes.function(ClassId::of(value), self.code.to_s)
        {
            let to_s = self.with_count(
                &self.code.functions[to_s as usize],
                value,
                self.code.to_s,
                0,
                site,
            )?;
            value = self.enter(to_s, top, site)?;
        }
        self.show(value, site)
    }

    #[inline(never)]
    fn print(&mut self, top: usize, ending: &str, site: Site) -> Outcome {
        let text = self.text_of(top, site)? + ending;
        self.host.print(&text).map_err(|_| self.machine.output_closed(site))?;
        Ok(Value::NIL)
    }
}
