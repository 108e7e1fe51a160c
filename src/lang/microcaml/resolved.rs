//! The tree that the evaluator walks. Every name has become a slot.

use std::cmp::Ordering;

use crate::runtime::{self, Closure, GlobalId, Site, Spot, Value};
use crate::stack::Deep;

/// `fun x -> fun y -> e` is one function of two parameters.
pub(super) type Function = runtime::Function<Node>;

pub(super) enum Node {
    Constant(Value),
    Local(u32),
    Captured(u32),
    Global(GlobalId),
    /// A `let rec` variable whose right-hand side is not a `fun`.
    CellContents(Box<Node>),
    Unbound(Site),
    Not(Box<Node>, Site),
    Add(Box<Binary>),
    Subtract(Box<Binary>),
    Multiply(Box<Binary>),
    Divide(Box<Binary>),
    Compare(Box<Binary>, Comparison),
    Concat(Box<Binary>),
    And(Box<Binary>),
    Or(Box<Binary>),
    If(Box<If>),
    Let(Box<Let>),
    /// Binds a cell that holds 0 while the right-hand side runs.
    LetRec(Box<Let>),
    Closure(Box<Closure>),
    Call(Box<Call>),
    TailCall(Box<Call>),
    StackCheck(Box<Deep<Node>>, Site),
}

impl Default for Node {
    fn default() -> Self {
        Self::Constant(Value::ZERO)
    }
}

pub(super) struct Binary {
    pub left: Node,
    pub right: Node,
    pub spot: Spot,
}

/// The orderings under which a comparison is true: a bit each for less, equal and greater.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Comparison {
    Less = 0b001,
    Equal = 0b010,
    LessEqual = 0b011,
    Greater = 0b100,
    NotEqual = 0b101,
    GreaterEqual = 0b110,
}

impl Comparison {
    pub fn is_equality(self) -> bool {
        matches!(self, Self::Equal | Self::NotEqual)
    }

    #[inline(always)]
    pub fn holds_for(self, ordering: Ordering) -> bool {
        self as u8 >> (ordering as i8 + 1) & 1 == 1
    }
}

pub(super) struct If {
    pub guard: Node,
    pub then: Node,
    pub otherwise: Node,
    pub site: Site,
}

pub(super) struct Let {
    pub value: Node,
    pub body: Node,
    pub slot: u32,
    pub site: Site,
}

/// `(f a) b` is one call with two arguments.
pub(super) struct Call {
    pub callee: Node,
    pub arguments: Box<[Argument]>,
    pub spot: Spot,
}

pub(super) struct Argument {
    pub value: Node,
    /// The application that passes it.
    pub site: Site,
}
