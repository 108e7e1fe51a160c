//! Tokens and trees as the specifications write them: as OCaml values.
//!
//! Each language turns its own tree into a `Term`, and gets every output format from that.

mod json;
mod notation;
mod outline;
mod view;

use std::borrow::Cow;

pub(crate) use json::{tokens_json, write_json};
pub(crate) use notation::{quoted_string, write_notation};
pub(crate) use outline::{outline, write_heading, write_outline};
pub(crate) use view::{Level, TermView};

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
    pub name: Cow<'static, str>,
    pub spelling: Spelling,
    /// `None` for what is only a detail of its parent, such as an operator.
    pub span: Option<Span>,
    pub arguments: Deep<Vec<Term>>,
}

/// How the specification writes a constructor. Unless it is applied, its name is only ours.
#[derive(Clone)]
pub(crate) enum Spelling {
    Applied,
    Tuple,
    /// As it stands in the program.
    Verbatim(Box<str>),
    /// As its one argument alone.
    Transparent,
}

impl Term {
    pub fn verbatim(name: &'static str, span: Span, text: &str) -> Self {
        Self::Constructor(Constructor {
            name: name.into(),
            spelling: Spelling::Verbatim(text.into()),
            span: Some(span),
            arguments: Deep::default(),
        })
    }

    /// A piece of the program.
    pub fn node(
        name: impl Into<Cow<'static, str>>,
        span: Span,
        arguments: impl Into<Vec<Term>>,
    ) -> Self {
        Self::Constructor(Constructor {
            name: name.into(),
            spelling: Spelling::Applied,
            span: Some(span),
            arguments: Deep(arguments.into()),
        })
    }

    /// A piece of the program that the specification writes as a tuple.
    pub fn record(name: &'static str, span: Span, parts: impl Into<Vec<Term>>) -> Self {
        Self::Constructor(Constructor {
            name: name.into(),
            spelling: Spelling::Tuple,
            span: Some(span),
            arguments: Deep(parts.into()),
        })
    }

    /// An OCaml `char`.
    pub fn byte(byte: u8) -> Self {
        if byte.is_ascii() {
            Self::Char(byte.into())
        } else {
            Self::detail(format!("'\\{byte}'"), [])
        }
    }

    /// A detail of a node.
    pub fn detail(name: impl Into<Cow<'static, str>>, arguments: impl Into<Vec<Term>>) -> Self {
        Self::Constructor(Constructor {
            name: name.into(),
            spelling: Spelling::Applied,
            span: None,
            arguments: Deep(arguments.into()),
        })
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

/// `Display`, `Debug` and `==` by way of the notation, for a public type with `ast` and `root`.
macro_rules! shown_in_notation {
    ($tree:ty, $notation:path) => {
        impl std::fmt::Display for $tree {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                std::fmt::Display::fmt(&$notation(&self.ast, self.root), f)
            }
        }

        impl std::fmt::Debug for $tree {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                std::fmt::Display::fmt(self, f)
            }
        }

        impl PartialEq for $tree {
            fn eq(&self, other: &Self) -> bool {
                self.to_string() == other.to_string()
            }
        }

        impl Eq for $tree {}
    };
}
pub(crate) use shown_in_notation;
