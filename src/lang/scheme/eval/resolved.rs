//! The tree that the evaluator walks. Every name has become a slot.

use std::collections::BTreeSet;
use std::ops::Index;

use elsa::FrozenVec;

use crate::diagnostic::Diagnostic;
use crate::lang::scheme::syntax::builtin::Builtin;
use crate::lang::scheme::syntax::expand::Environment;
use crate::lang::scheme::syntax::form::Form;
use crate::lang::scheme::syntax::load::Loader;
use crate::runtime::{self, CallSite, GlobalId, Globals, Site, Sites, Value};

pub(crate) type Function = runtime::Function<SchemeNode>;
pub(crate) type Node = runtime::Node<SchemeNode>;
pub(crate) type If = runtime::If<SchemeNode>;

pub(crate) enum SchemeNode {
    /// A global variable, or a constant that is on the heap.
    Global(GlobalId, Site),
    CellContents(Box<Node>, Site),
    Malformed(Box<Diagnostic>),
    Assign(Box<Assign>),
    /// The guard of an `if` in strict mode.
    Boolean(Box<Node>, Site),
    IsAmong(u32, Box<Constants>),
    /// Puts a value in a new cell.
    Cell(Box<(Node, CallSite)>),
    /// A call of a built-in procedure, with a count of arguments that suits it.
    Builtin(Builtin, Box<Call>),
}

/// What a session knows of its program, apart from the functions. `eval` and `load` add to it.
pub(crate) struct Code {
    pub environment: Environment,
    pub globals: Globals,
    pub sites: Sites<Form>,
    pub inlined_builtins: InlinedBuiltins,
    pub loader: Loader,
}

/// Which names of built-in procedures keep their meaning, so that their calls can be nodes.
#[derive(Default)]
pub(crate) struct InlinedBuiltins {
    /// Those that the program is known to give another value.
    pub assigned: Vec<Builtin>,
    /// Whether no others can be. They can in the REPL, and by `eval`.
    pub is_certain: bool,
    /// The names that have become nodes.
    pub trusted: BTreeSet<GlobalId>,
    /// Whether one of those has been given a value since, so that each node must look at its name.
    pub was_redefined: bool,
}

/// Each one's site is its `lambda`. Some may be added while others run.
#[derive(Default)]
pub(crate) struct Functions {
    /// A call finds one of these with no pointer to follow.
    settled: Vec<Function>,
    late: FrozenVec<Box<Function>>,
}

impl Functions {
    /// Returns its number.
    pub fn add(&self, function: Function) -> usize {
        self.late.push(Box::new(function));
        self.settled.len() + self.late.len() - 1
    }

    pub fn settle(&mut self) {
        self.settled.extend(self.late.as_mut().drain(..).map(|function| *function));
    }
}

impl Index<usize> for Functions {
    type Output = Function;

    #[inline(always)]
    fn index(&self, number: usize) -> &Function {
        #[cold]
        fn late(all: &Functions, number: usize) -> &Function {
            &all.late[number - all.settled.len()]
        }
        self.settled.get(number).unwrap_or_else(|| late(self, number))
    }
}

/// Those of a `case` clause that anything can be `eqv?` to: the immediate ones, and other numbers.
pub(crate) struct Constants(pub Vec<Value>, pub Vec<GlobalId>);

pub(crate) struct Assign {
    pub target: Target,
    pub value: Node,
    pub purpose: Purpose,
    pub site: Site,
}

pub(crate) enum Target {
    Slot(u32),
    /// A `Local` or `Captured` node.
    Cell(Node),
    Global(GlobalId),
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    /// Gives the value.
    Define,
    /// Needs the variable to have a value already, and gives nothing.
    Set,
}

pub(crate) struct Call {
    pub callee: Node,

    pub arguments: Box<[Node]>,
    pub call_site: CallSite,
}
