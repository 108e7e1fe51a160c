//! What an S-expression means: a few core forms, with each variable tied to its binding.

use super::builtin::Builtin;
use super::keyword::Keyword;
use crate::diagnostic::Diagnostic;
use crate::runtime::Symbol;
use crate::source::{Place, Span};
use crate::syntax::{NodeId, Tree};

pub(crate) type Forms = Tree<Form>;

/// A top-level expression.
pub(crate) struct Expansion {
    pub forms: Forms,
    pub variables: Vec<Variable>,
    pub root: NodeId,
    /// The forms that are whole expressions of the program, in order, each with its place. One
    /// form may be several, as in `(begin x)`.
    pub expressions: Vec<(NodeId, Span, Written)>,
    /// The variables that the templates of its macros name.
    pub in_templates: Vec<(Span, Reference)>,
    /// Where it names a macro, and where that is defined.
    pub macros: Vec<(Identifier, Place)>,
}

/// One that a macro has brought in has the span of the macro's use, and so is not spelled there.
#[derive(Clone, Copy)]
pub(crate) struct Identifier {
    pub symbol: Symbol,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct VariableId(pub u32);

/// A variable that is not global.
pub(crate) struct Variable {
    /// `None` for one that a form keeps for its own use.
    pub name: Option<Identifier>,
    pub is_set: bool,
    pub is_captured: bool,
    /// Whether something mentions it that may run before its definition has.
    pub is_used_early: bool,
}

impl Variable {
    /// Closures copy what they capture, so one that changes afterwards must live in a cell.
    pub fn needs_cell(&self) -> bool {
        self.is_used_early || (self.is_set && self.is_captured)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reference {
    Local(VariableId),
    Global(Symbol),
}

pub(crate) enum Form {
    /// A literal, or whatever is quoted: a node of the `Data`.
    Constant(NodeId),
    Bool(bool),
    Nil,
    Unspecified,
    Builtin(Builtin),
    Variable(Reference),
    Set {
        name: Identifier,
        target: Reference,
        value: NodeId,
    },
    /// Its value is the value defined.
    Define {
        name: Identifier,
        target: Reference,
        value: NodeId,
    },
    If {
        guard: NodeId,
        then: NodeId,
        otherwise: NodeId,
    },
    And(NodeId, NodeId),
    Or(NodeId, NodeId),
    Sequence(NodeId, NodeId),
    /// Whether the variable's value is one of some constants, for `case`.
    IsAmong(VariableId, Box<[NodeId]>),
    Lambda(Box<Lambda>),
    Let {
        variable: VariableId,
        value: NodeId,
        body: NodeId,
    },
    /// Variables that the body will define.
    Declare(Box<[VariableId]>, NodeId),
    Call {
        callee: NodeId,
        arguments: Box<[NodeId]>,
        /// If not, the spans of its parts may lie in any order.
        is_written: bool,
    },
    /// It is an error only if it is reached.
    Malformed(Box<Diagnostic>),
}

pub(crate) struct Lambda {
    pub name: Option<Identifier>,
    pub parameters: Vec<(VariableId, Symbol)>,
    /// Whether the last parameter takes a list of the remaining arguments.
    pub has_rest: bool,
    /// Where its parameters are written.
    pub heading: Span,
    pub body: NodeId,
}

/// How an expression is written, which its core form no longer shows.
#[derive(Clone, Copy)]
pub(crate) enum Written {
    Int,
    Number,
    Bool,
    Char,
    String,
    Name,
    Call,
    Macro,
    Special(Keyword),
}

impl Expansion {
    pub fn each(&self) -> impl Iterator<Item = (Span, &Form)> {
        self.forms.nodes().iter().map(|node| (node.span, &node.kind))
    }

    /// The globals that it defines.
    pub fn definitions(&self) -> impl Iterator<Item = Symbol> {
        self.each().filter_map(|(_, form)| match *form {
            Form::Define { target: Reference::Global(name), .. } => Some(name),
            _ => None,
        })
    }

    /// The global that a form reads, if that is all it does.
    pub fn global(&self, id: NodeId) -> Option<Symbol> {
        if let Form::Variable(Reference::Global(symbol)) = self.forms[id].kind {
            Some(symbol)
        } else {
            None
        }
    }
}
