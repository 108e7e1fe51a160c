//! The tree that the evaluator walks. Every name has become a slot.

use rustc_hash::FxHashMap;

use crate::runtime::{self, CallSite, Comparison, GlobalId, Site};

/// `fun x -> fun y -> e` is one function of two parameters.
pub(crate) type Function = runtime::Function<MicroCamlNode>;
pub(crate) type Node = runtime::Node<MicroCamlNode>;
pub(crate) type If = runtime::If<MicroCamlNode>;

#[derive(Default)]
pub(crate) struct Code {
    pub functions: Vec<Function>,
    /// By a function's number: for each count of arguments that is too few, the `fun` that is left.
    /// Only a trace runs these, to show their judgments.
    pub remainders: FxHashMap<u32, Vec<Node>>,
}

pub(crate) enum MicroCamlNode {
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
    /// The cell of a `let rec`. It is in the slot at `top`, and holds 0, while its contents run.
    Cell(Box<(Node, CallSite)>),
    /// Its labels, and then its values, each for the next slot from `top`.
    Record(Box<(Vec<Node>, CallSite)>),
    Select(Box<Selection>),
}

pub(crate) struct Selection {
    pub record: Node,
    pub label: Box<str>,
    pub site: Site,
}

pub(crate) struct Binary {
    pub left: Node,
    pub right: Node,
    pub call_site: CallSite,
}

/// `(f a) b` is one call with two arguments.
pub(crate) struct Call {
    pub callee: Node,

    pub arguments: Box<[Argument]>,
    pub call_site: CallSite,
}

pub(crate) struct Argument {
    pub value: Node,
    /// The application that passes it.
    pub site: Site,
}
