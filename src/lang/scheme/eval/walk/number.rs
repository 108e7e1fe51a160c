//! Arithmetic on small integers, and the course's comparisons.

use std::cmp::Ordering;

use super::Evaluator;
use super::builtin::Arguments;
use crate::lang::scheme::eval::fast_path::{Division, modulo};
use crate::lang::scheme::eval::fault::Fault;
use crate::lang::scheme::eval::value::{are_equal, is_procedure};
use crate::lang::scheme::syntax::builtin::Builtin::{self, *};
use crate::lang::scheme::syntax::dialect::Dialect;
use crate::runtime::{Comparison, Int, Kind, Outcome, Value};

const ZERO: Int = Int::new(0);
const ONE: Int = Int::new(1);

fn magnitude(integer: Int) -> (Int, bool) {
    if integer < ZERO { ZERO.subtract(integer) } else { (integer, false) }
}

fn greatest_common_divisor(mut a: Int, mut b: Int) -> (Int, bool) {
    while let Some(remainder) = a.remainder(b) {
        (a, b) = (b, remainder);
    }
    magnitude(a)
}

/// With whether it wrapped around. `None` for a division by zero, and for what is not arithmetic.
#[inline(always)]
fn wrapping(builtin: Builtin, left: Int, right: Int) -> Option<(Int, bool)> {
    let result = match builtin {
        Add => left.add(right),
        Subtract => left.subtract(right),
        Multiply => left.multiply(right),
        Divide | Quotient => left.divide(right)?,
        Remainder => (left.remainder(right)?, false),
        Modulo => (modulo(left.remainder(right)?, right), false),
        Min => (left.min(right), false),
        Max => (left.max(right), false),
        Gcd => greatest_common_divisor(left, right),
        _ => return None,
    };
    Some(result)
}

impl Evaluator<'_> {
    /// `None` unless the result is the same in every dialect, with nothing to warn of.
    #[inline(always)]
    pub(super) fn on_integers(&self, builtin: Builtin, left: Int, right: Int) -> Option<Value> {
        let (result, wrapped) = match builtin {
            Add => left.add(right),
            Subtract => left.subtract(right),
            Divide
                if self.state.division == Division::Watched && left.remainder(right)? != ZERO =>
            {
                return None;
            }
            _ => wrapping(builtin, left, right)?,
        };
        (!wrapped).then_some(result.into())
    }

    /// Combines the operands from the left.
    #[inline(never)]
    pub(super) fn fold(&mut self, call: Arguments) -> Outcome {
        let (mut total, rest) = match (call.builtin, call.count) {
            (Add | Gcd, _) | (Subtract, 1) => (ZERO, 0),
            (Multiply, _) => (ONE, 0),
            (Divide, 1) if self.dialect == Dialect::Sicp => (ONE, 0),
            _ => (self.integer(call, 0)?, 1),
        };
        for index in rest..call.count {
            let operand = self.integer(call, index)?;
            let result = match self.on_integers(call.builtin, total, operand) {
                Some(result) => result,
                None if self.dialect == Dialect::Sicp => return self.on_numbers(call),
                None => {
                    let result = wrapping(call.builtin, total, operand)
                        .ok_or_else(|| self.blame(call, index, Fault::DivisionByZero))?;
                    if call.builtin == Divide && !result.1 {
                        self.state.division = Division::Dropped(call.site, [total, operand]);
                        self.machine.reopen_fast_paths();
                    }
                    self.machine.arithmetic_result(result, call.site)
                }
            };
            total = result.as_int().unwrap_or(total);
        }
        Ok(total.into())
    }

    pub(super) fn absolute(&mut self, call: Arguments) -> Outcome {
        match magnitude(self.integer(call, 0)?) {
            (_, true) if self.dialect == Dialect::Sicp => self.on_numbers(call),
            result => Ok(self.machine.arithmetic_result(result, call.site)),
        }
    }

    #[inline(never)]
    pub(super) fn power(&mut self, call: Arguments) -> Outcome {
        if self.dialect == Dialect::Sicp {
            return self.on_numbers(call);
        }
        let (base, exponent) = (self.integer(call, 0)?, self.integer(call, 1)?.get());
        if exponent < 0 && base.get().abs() != 1 {
            return Err(self.blame(call, 1, Fault::NegativeExponent));
        }
        let (exponent, mut result, mut wrapped) = (exponent.unsigned_abs(), ONE, false);
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            let (square, square_wrapped) = result.multiply(result);
            let (product, product_wrapped) =
                square.multiply(if exponent >> bit & 1 == 1 { base } else { ONE });
            (result, wrapped) = (product, wrapped || square_wrapped || product_wrapped);
        }
        Ok(self.machine.arithmetic_result((result, wrapped), call.site))
    }

    /// Every neighbouring pair of operands must be comparable, even after one has said no.
    #[inline(never)]
    pub(super) fn compare(&mut self, call: Arguments, comparison: Comparison) -> Outcome<bool> {
        let mut all_hold = true;
        for index in 1..call.count {
            let (left, right) = (self.argument(call, index - 1), self.argument(call, index));
            let ordering = self.order(left, right, comparison.is_equality());
            let ordering = ordering.ok_or_else(|| {
                self.blame(call, index, |operand| Fault::Incomparable(operand, left))
            })?;
            all_hold &= comparison.holds_for(ordering);
        }
        Ok(all_hold)
    }

    fn order(&self, left: Value, right: Value, only_for_equality: bool) -> Option<Ordering> {
        let heap = &self.machine.heap;
        let both = |kind| left.is(kind) && right.is(kind);
        let is_same_type =
            both(Kind::Pair) || both(Kind::Symbol) || (is_procedure(left) && is_procedure(right));
        match (left, right) {
            (Value::NIL, Value::NIL) => Some(Ordering::Equal),
            _ if both(Kind::String) => Some(heap.bytes(left).cmp(heap.bytes(right))),
            _ if both(Kind::Bool) => Some(left.as_bool().cmp(&right.as_bool())),
            _ if only_for_equality
                && (is_same_type || left == Value::NIL || right == Value::NIL) =>
            {
                Some(if are_equal(heap, left, right) { Ordering::Equal } else { Ordering::Less })
            }
            _ => Some(left.as_int()?.cmp(&right.as_int()?)),
        }
    }
}
