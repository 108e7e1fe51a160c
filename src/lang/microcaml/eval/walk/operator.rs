//! Binary operators. Both operands run, left then right, before either type is checked.

use super::Evaluator;
use crate::lang::microcaml::eval::fault::{self, Side};
use crate::lang::microcaml::eval::resolved::Binary;
use crate::lang::microcaml::eval::value::{View, view};
use crate::runtime::{Comparison, Frame, Halted, Int, Kind, Outcome, Value, Walker};

const EAGER_OR: &str = "MicroCaml runs both sides of `||`, though the left one is `true`; write `if a then true else b`";
const EAGER_AND: &str = "MicroCaml runs both sides of `&&`, though the left one is `false`; write `if a then b else false`";

impl<'a> Evaluator<'a> {
    /// Evaluates two operands of a type that is not on the heap, so the left needs no holding.
    #[inline(always)]
    fn operands<T>(
        &mut self,
        node: &'a Binary,
        frame: Frame,
        unpack: impl Fn(Value) -> Option<T>,
    ) -> Outcome<(T, T)> {
        let left = self.operand(&node.left, frame)?;
        let Some(left) = unpack(left) else {
            return Err(self.wrong_left_operand(node, frame, left));
        };
        let right = self.operand(&node.right, frame)?;
        Ok((
            left,
            unpack(right)
                .ok_or_else(|| self.wrong_type(right, Side::Right, node.call_site.site))?,
        ))
    }

    #[cold]
    #[inline(never)]
    fn wrong_left_operand(&mut self, node: &'a Binary, frame: Frame, left: Value) -> Halted {
        match self.right_operand_holding(left, node, frame) {
            Ok((left, _)) => self.wrong_type(left, Side::Left, node.call_site.site),
            Err(earlier) => earlier,
        }
    }

    /// Evaluates the right operand while keeping the left safe from the collector.
    #[inline(always)]
    fn right_operand_holding(
        &mut self,
        left: Value,
        node: &'a Binary,
        frame: Frame,
    ) -> Outcome<(Value, Value)> {
        self.machine.held.push(left);
        let right = self.operand(&node.right, frame)?;
        Ok((self.machine.release(), right))
    }

    /// `operation` gives `None` for a division by zero.
    #[inline(never)]
    pub(super) fn arithmetic(
        &mut self,
        node: &'a Binary,
        frame: Frame,
        operation: impl Fn(Int, Int) -> Option<(Int, bool)>,
    ) -> Outcome {
        let (left, right) = self.operands(node, frame, Value::as_int)?;
        match operation(left, right) {
            Some(result) => Ok(self.machine.arithmetic_result(result, node.call_site.site)),
            None => self.division_by_zero(node),
        }
    }

    #[cold]
    #[inline(never)]
    fn division_by_zero(&mut self, node: &Binary) -> Outcome {
        Err(self.fail(fault::division_by_zero, node.call_site.site))
    }

    /// `decisive` is the left operand at which other languages would stop: `true` for `||`.
    #[inline(never)]
    pub(super) fn logic(&mut self, node: &'a Binary, frame: Frame, decisive: bool) -> Outcome {
        let left = self.operand(&node.left, frame)?;
        let Some(left) = left.as_bool() else {
            return Err(self.wrong_left_operand(node, frame, left));
        };
        let right = self.operand(&node.right, frame).and_then(|right| {
            right.as_bool().ok_or_else(|| self.wrong_type(right, Side::Right, node.call_site.site))
        });
        match right {
            Ok(right) => Ok(Value::bool(if left == decisive { left } else { right })),
            Err(halted) if left != decisive => Err(halted),
            Err(halted) => {
                Err(self.machine.remark(halted, if decisive { EAGER_OR } else { EAGER_AND }))
            }
        }
    }

    #[inline(never)]
    pub(super) fn concatenation(&mut self, node: &'a Binary, frame: Frame) -> Outcome {
        let left = self.operand(&node.left, frame)?;
        let (left, right) = self.right_operand_holding(left, node, frame)?;
        for (operand, side) in [(left, Side::Left), (right, Side::Right)] {
            if !operand.is(Kind::String) {
                return Err(self.wrong_type(operand, side, node.call_site.site));
            }
        }
        self.machine.concatenate(left, right, node.call_site.top_in(frame), node.call_site.site)
    }

    #[inline(never)]
    pub(super) fn comparison(
        &mut self,
        node: &'a Binary,
        frame: Frame,
        comparison: Comparison,
    ) -> Outcome {
        self.compare(node, frame, comparison).map(Value::bool)
    }

    #[inline(always)]
    fn compare(&mut self, node: &'a Binary, frame: Frame, comparison: Comparison) -> Outcome<bool> {
        let left = self.operand(&node.left, frame)?;
        let Some(integer) = left.as_int() else {
            return Ok(self.compare_non_integer(left, node, frame, comparison)? == Value::TRUE);
        };
        let right = self.operand(&node.right, frame)?;
        match right.as_int() {
            Some(other) => Ok(comparison.holds_for(integer.cmp(&other))),
            None => Err(self.cannot_compare(left, right, node, comparison)),
        }
    }

    #[inline(never)]
    fn compare_non_integer(
        &mut self,
        left: Value,
        node: &'a Binary,
        frame: Frame,
        comparison: Comparison,
    ) -> Outcome {
        let (left, right) = self.right_operand_holding(left, node, frame)?;
        let heap = &self.machine.heap;
        let ordering = match (comparison.is_equality(), view(left), view(right)) {
            (true, View::Bool(left), View::Bool(right)) => left.cmp(&right),
            (true, View::String, View::String) => heap.bytes(left).cmp(heap.bytes(right)),
            _ => return Err(self.cannot_compare(left, right, node, comparison)),
        };
        Ok(Value::bool(comparison.holds_for(ordering)))
    }

    #[cold]
    #[inline(never)]
    fn cannot_compare(
        &mut self,
        left: Value,
        right: Value,
        node: &Binary,
        comparison: Comparison,
    ) -> Halted {
        if comparison.is_equality() {
            let (left, right) = (self.seen(left), self.seen(right));
            self.fail(|ast, id| fault::incomparable(ast, id, &left, &right), node.call_site.site)
        } else if left.as_int().is_none() {
            self.wrong_type(left, Side::Left, node.call_site.site)
        } else {
            self.wrong_type(right, Side::Right, node.call_site.site)
        }
    }
}
