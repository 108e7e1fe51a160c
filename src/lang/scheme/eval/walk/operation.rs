//! Calls that are known to be of a built-in procedure. The commonest cases need no slots. The rest,
//! and every error, take the general path.

use super::Evaluator;
use super::builtin::Arguments;
use crate::lang::scheme::eval::fast_path::vector_index;
use crate::lang::scheme::eval::resolved::{Call, Node};
use crate::lang::scheme::eval::value::{CAR, CDR, as_float, new_float};
use crate::lang::scheme::syntax::builtin::Builtin;
use crate::runtime::{CallSite, Frame, Int, Kind, Outcome, Value, Walker};

impl<'a> Evaluator<'a> {
    #[inline(never)]
    pub(super) fn unary(
        &mut self,
        builtin: Builtin,
        operand: &'a Node,
        call_site: CallSite,
        frame: Frame,
    ) -> Outcome {
        let value = self.operand(operand, frame)?;
        match builtin {
            Builtin::Car if value.is(Kind::Pair) => Ok(self.machine.heap.field(value, CAR)),
            Builtin::Cdr if value.is(Kind::Pair) => Ok(self.machine.heap.field(value, CDR)),
            Builtin::IsNull => Ok(Value::bool(value == Value::NIL)),
            Builtin::Not => Ok(Value::bool(value == Value::FALSE)),
            _ => self.builtin_on([value], builtin, call_site, frame),
        }
    }

    #[inline(never)]
    pub(super) fn binary(
        &mut self,
        builtin: Builtin,
        first: &'a Node,
        second: &'a Node,
        call_site: CallSite,
        frame: Frame,
    ) -> Outcome {
        // In its slot, the first operand is safe from the collector.
        let slot = call_site.top_in(frame) + 1;
        self.machine.stack[slot] = self.operand(first, frame)?;
        let right = self.operand(second, frame)?;
        let left = self.machine.stack[slot];
        let integers = left.as_int().zip(right.as_int());
        match builtin {
            Builtin::Cons => {
                self.machine.new_pair(left, right, call_site.top_in(frame), call_site.site)
            }
            _ => match integers.and_then(|(left, right)| self.on_integers(builtin, left, right)) {
                Some(result) => Ok(result),
                None => self.on_values(builtin, [left, right], call_site, frame),
            },
        }
    }

    /// Comparisons, and the commonest arithmetic of `sicp` after that on small integers.
    #[inline(never)]
    fn on_values(
        &mut self,
        builtin: Builtin,
        [left, right]: [Value; 2],
        call_site: CallSite,
        frame: Frame,
    ) -> Outcome {
        // An integer beyond these bounds would be rounded, and an exact zero is no divisor.
        let small = |value: Value| value.as_int().map(Int::get).filter(|it| it.abs() < 1 << 53);
        let float =
            |value| as_float(&self.machine.heap, value).or_else(|| Some(small(value)? as f64));
        let is_exact = left.as_int().and(right.as_int()).is_some();
        let result = match (builtin, float(left).zip(float(right)), builtin.comparison()) {
            (Builtin::IsEq, ..) => return Ok(Value::bool(left == right)),
            (_, Some((a, b)), Some(comparison)) => {
                return Ok(Value::bool(
                    a.partial_cmp(&b).is_some_and(|it| comparison.holds_for(it)),
                ));
            }
            (Builtin::Add, Some((a, b)), _) if !is_exact => a + b,
            (Builtin::Subtract, Some((a, b)), _) if !is_exact => a - b,
            (Builtin::Multiply, Some((a, b)), _) if !is_exact => a * b,
            (Builtin::Divide, Some((a, b)), _) if !is_exact && right != Value::ZERO => a / b,
            _ => return self.builtin_on([left, right], builtin, call_site, frame),
        };
        new_float(&mut self.machine, result, call_site.top_in(frame), call_site.site)
    }

    #[inline(never)]
    pub(super) fn any_count(&mut self, builtin: Builtin, call: &'a Call, frame: Frame) -> Outcome {
        let (first, count) = (call.call_site.top_in(frame) + 1, call.arguments.len());
        for (argument, slot) in call.arguments.iter().zip(first..) {
            self.machine.stack[slot] = self.operand(argument, frame)?;
        }
        if builtin == Builtin::VectorSet
            && let [vector, index, item] = self.machine.stack[first..first + count]
            && let Some(index) = vector_index(&self.machine.heap, vector, index)
        {
            self.machine.heap.set_field(vector, index, item);
            return Ok(Value::UNSPECIFIED);
        }
        self.builtin(Arguments { builtin, first, count, site: call.call_site.site })
    }

    #[inline(never)]
    fn builtin_on<const COUNT: usize>(
        &mut self,
        values: [Value; COUNT],
        builtin: Builtin,
        call_site: CallSite,
        frame: Frame,
    ) -> Outcome {
        let first = call_site.top_in(frame) + 1;
        self.machine.stack[first..first + COUNT].copy_from_slice(&values);
        self.builtin(Arguments { builtin, first, count: COUNT, site: call_site.site })
    }
}
