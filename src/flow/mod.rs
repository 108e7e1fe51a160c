//! Follows values through a program without running it, for any of our languages.
//!
//! A language lowers its tree to a few kinds of step with a `Builder`, which also keeps track of
//! names, and says what its operations mean with `Rules`. Whatever cannot be worked out within a
//! fixed amount of work is unknown, and nothing is ever reported of an unknown value.

mod analysis;
mod branch;
mod builder;
mod call;
mod call_stack;
mod findings;
mod index;
mod order;
mod paths;
mod record;
mod repeat;
mod value;

pub(crate) use builder::{Builder, FunctionId, Mutability, Step, StepId, Variable};
pub(crate) use value::Shape;

use crate::diagnostic::Diagnostic;
use crate::runtime::Comparison;
use crate::source::Span;

/// An operation where it stands.
pub(crate) struct Operation<'a, Op> {
    pub op: Op,
    pub span: Span,
    pub operands: &'a [Span],
}

/// Why an operation fails.
pub(crate) struct OperandError {
    pub diagnostic: Box<Diagnostic>,
    /// The operand whose value is to blame.
    pub culprit: usize,
}

impl OperandError {
    pub fn new(diagnostic: Diagnostic, culprit: usize) -> Self {
        Self { diagnostic: Box::new(diagnostic), culprit }
    }
}

/// What an operation does, given its first operand.
pub(crate) enum Callee {
    Primitive,
    /// It runs the first operand, a closure, on the others.
    Closure,
    /// It runs a function on all the operands.
    Method(FunctionId),
    /// It reads a field of the first operand, a record.
    Field(usize),
}

pub(crate) trait Rules {
    type Op: Copy;

    /// `None` if it could be either.
    fn truth(&self, guard: Shape) -> Option<bool>;

    fn callee(
        &self,
        operation: &Operation<'_, Self::Op>,
        first: Shape,
    ) -> Result<Callee, OperandError>;

    fn primitive(
        &self,
        operation: &Operation<'_, Self::Op>,
        operands: &[Shape],
    ) -> Result<Shape, OperandError>;

    /// What an unknown operand must be, if the primitive succeeds.
    fn need(&self, _op: Self::Op, _operands: &[Shape], _index: usize) -> Option<Shape> {
        None
    }

    /// Whether it gives its only operand back, having checked it.
    fn is_check(&self, _op: Self::Op) -> bool {
        false
    }

    /// How a primitive compares its last two operands, if that is what it does.
    fn comparison(&self, _op: Self::Op, _first: Shape, _count: usize) -> Option<Comparison> {
        None
    }

    /// The same number for operations that give equal results on equal operands.
    fn identity(&self, op: Self::Op) -> u32;

    /// Whether programs use it to mean "nothing here", and so test for it in ways that we cannot follow.
    fn is_sentinel(&self, _shape: Shape) -> bool {
        false
    }

    /// What a function's first parameter could be, whoever calls it. Empty for anything.
    fn receivers(&self, _function: FunctionId) -> Vec<Shape> {
        Vec::new()
    }

    /// "an integer"
    fn describe(&self, shape: Shape) -> String;

    /// The error for reading a variable that has no value.
    fn unassigned(&self, name: Span) -> Diagnostic;
}
