//! Tokens and trees as the specifications write them: as OCaml values.
//!
//! Each language turns its own tree into a `Term`, and gets every output format from that.

mod json;
mod notation;
mod outline;

pub(crate) use json::{tokens_json, trees_json};
pub(crate) use outline::outline;

use crate::source::Span;
use crate::stack::Deep;

pub(crate) enum Term {
    Int(i64),
    Bool(bool),
    Char(char),
    String(String),
    Tuple(Deep<Vec<Term>>),
    List(Deep<Vec<Term>>),
    Constructor(Constructor),
}

pub(crate) struct Constructor {
    pub name: &'static str,
    /// `None` for what is only a detail of its parent, such as an operator.
    pub span: Option<Span>,
    pub arguments: Deep<Vec<Term>>,
}

impl Term {
    /// A piece of the program.
    pub fn node(name: &'static str, span: Span, arguments: impl Into<Vec<Term>>) -> Self {
        Self::Constructor(Constructor { name, span: Some(span), arguments: Deep(arguments.into()) })
    }

    /// A detail of a node.
    pub fn detail(name: &'static str, arguments: impl Into<Vec<Term>>) -> Self {
        Self::Constructor(Constructor { name, span: None, arguments: Deep(arguments.into()) })
    }

    pub fn string(text: impl Into<String>) -> Self {
        Self::String(text.into())
    }

    pub fn tuple(parts: impl IntoIterator<Item = Term>) -> Self {
        Self::Tuple(Deep(parts.into_iter().collect()))
    }

    pub fn list(items: impl IntoIterator<Item = Term>) -> Self {
        Self::List(Deep(items.into_iter().collect()))
    }
}
