//! The tree that an evaluator walks: the nodes that all languages share, around each one's own.

use std::ops::Index;

use super::{
    Address, CallSite, Checkpoint, Closure, CompileOperand, ExprCompiler, FastPath, Function,
    Position, Site, Value,
};

/// The kinds of node that only one language has.
pub(crate) trait LanguageNode: Sized + 'static {
    type Call;
    /// A program's functions, by number.
    type Functions: Index<usize, Output = Function<Self>>;
    /// What else a fast path may look at.
    type State;

    fn call_site(call: &Self::Call) -> CallSite;

    /// The call that it may make, if it stands in tail position.
    fn as_tail_call(&self) -> Option<&Self::Call> {
        None
    }

    /// What it computes when nothing is unusual, if it has no effect.
    fn compile(&self, lower: CompileOperand<'_, Self>) -> Option<ExprCompiler<Self>>;

    /// The same, if its one effect is to assign.
    fn compile_assignment(&self, _: CompileOperand<'_, Self>) -> Option<ExprCompiler<Self>> {
        None
    }

    /// The same for a call, by way of `compile_call`.
    fn compile_call(
        call: &Self::Call,
        replaces: Option<usize>,
        lower: CompileOperand<'_, Self>,
    ) -> Option<ExprCompiler<Self>>;
}

/// Every name has become a slot. With a tag of its own, telling its kind is one comparison.
#[repr(u8)]
pub(crate) enum Node<L: LanguageNode> {
    Constant(Value),
    Local(u32),
    Captured(u32),
    /// With the node that it is a fast path for.
    FastPath(Box<(FastPath<L>, Self)>),
    If(Box<If<L>>),
    /// Also a sequence, whose first value goes to a slot that is not in use.
    Let(Box<Let<L>>),
    Closure(Box<Closure>),
    Call(Box<L::Call>),
    TailCall(Box<L::Call>),
    Checkpoint(Box<Checkpoint<L>>),
    Language(L),
}

pub(crate) struct If<L: LanguageNode> {
    pub truth: Truth,
    pub guard: Node<L>,
    pub then: Node<L>,
    pub otherwise: Node<L>,
    pub site: Site,
}

/// Which values a guard takes for true.
#[derive(Clone, Copy)]
pub(crate) enum Truth {
    /// Anything but a boolean is an error.
    OfBooleans,
    AllBut(Value),
}

pub(crate) struct Let<L: LanguageNode> {
    pub slot: u32,
    pub value: Node<L>,
    pub body: Node<L>,
}

impl<L: LanguageNode> Node<L> {
    pub fn variable(address: Address) -> Self {
        match address {
            Address::Local(slot) => Self::Local(slot),
            Address::Captured(index) => Self::Captured(index),
        }
    }

    pub fn call(call: L::Call, position: Position) -> Self {
        match position {
            Position::Tail => Self::TailCall(Box::new(call)),
            Position::Inner => Self::Call(Box::new(call)),
        }
    }

    pub fn binding(slot: u32, value: Self, body: Self) -> Self {
        Self::Let(Box::new(Let { slot, value, body }))
    }
}

impl<L: LanguageNode> Default for Node<L> {
    fn default() -> Self {
        Self::Constant(Value::ZERO)
    }
}
