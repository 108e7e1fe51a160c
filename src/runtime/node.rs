//! The tree that an evaluator walks: the nodes that all languages share, around each one's own.

use std::ops::Index;

use super::{
    Address, Checkpoint, Closure, Draft, Function, Lower, Position, Shortcut, Site, Spot, Value,
};

/// The kinds of node that only one language has.
pub(crate) trait Own: Sized + 'static {
    type Call;
    /// A program's functions, by number.
    type Functions: Index<usize, Output = Function<Self>>;
    /// What else a shortcut may look at.
    type State;

    fn spot(call: &Self::Call) -> Spot;

    /// The call that it may make, if it stands in tail position.
    fn as_tail_call(&self) -> Option<&Self::Call> {
        None
    }

    /// What it computes when nothing is unusual, if it has no effect.
    fn draft(&self, lower: Lower<'_, Self>) -> Option<Draft<Self>>;

    /// The same, if its one effect is to assign.
    fn draft_assignment(&self, _: Lower<'_, Self>) -> Option<Draft<Self>> {
        None
    }

    /// The same for a call, by way of `draft_call`.
    fn draft_call(
        call: &Self::Call,
        replaces: Option<usize>,
        lower: Lower<'_, Self>,
    ) -> Option<Draft<Self>>;
}

/// Every name has become a slot. With a tag of its own, telling its kind is one comparison.
#[repr(u8)]
pub(crate) enum Node<O: Own> {
    Constant(Value),
    Local(u32),
    Captured(u32),
    /// With the node that it is a shortcut for.
    Shortcut(Box<(Shortcut<O>, Self)>),
    If(Box<If<O>>),
    /// Also a sequence, whose first value goes to a slot that is not in use.
    Let(Box<Let<O>>),
    Closure(Box<Closure>),
    Call(Box<O::Call>),
    TailCall(Box<O::Call>),
    Checkpoint(Box<Checkpoint<O>>),
    Own(O),
}

pub(crate) struct If<O: Own> {
    pub truth: Truth,
    pub guard: Node<O>,
    pub then: Node<O>,
    pub otherwise: Node<O>,
    pub site: Site,
}

/// Which values a guard takes for true.
#[derive(Clone, Copy)]
pub(crate) enum Truth {
    /// Anything but a boolean is an error.
    OfBooleans,
    AllBut(Value),
}

pub(crate) struct Let<O: Own> {
    pub slot: u32,
    pub value: Node<O>,
    pub body: Node<O>,
}

impl<O: Own> Node<O> {
    pub fn variable(address: Address) -> Self {
        match address {
            Address::Local(slot) => Self::Local(slot),
            Address::Captured(index) => Self::Captured(index),
        }
    }

    pub fn call(call: O::Call, position: Position) -> Self {
        match position {
            Position::Tail => Self::TailCall(Box::new(call)),
            Position::Inner => Self::Call(Box::new(call)),
        }
    }

    pub fn binding(slot: u32, value: Self, body: Self) -> Self {
        Self::Let(Box::new(Let { slot, value, body }))
    }
}

impl<O: Own> Default for Node<O> {
    fn default() -> Self {
        Self::Constant(Value::ZERO)
    }
}
