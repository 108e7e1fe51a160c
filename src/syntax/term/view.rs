//! What the writers need of a tree, so that a large parse tree is written with no copy as a `Term`.

use super::{Constructor, Spelling, Term};
use crate::source::Span;
use crate::stack::{Deep, descend};

/// The top of a term. `P` gives its parts.
pub(crate) enum Level<'a, P> {
    Int(i64),
    Bool(bool),
    Char(char),
    String(&'a str),
    Tuple(P),
    List(P),
    Constructor { name: &'a str, spelling: &'a Spelling, span: Option<Span>, arguments: P },
}

pub(crate) trait TermView<'a>: Copy {
    type Parts: Iterator<Item = Self> + Clone;

    fn level(self) -> Level<'a, Self::Parts>;

    /// Whether it is a piece of the text, and not only a detail of one.
    fn is_node(self) -> bool;

    fn to_term(self) -> Term {
        let all = |parts: Self::Parts| Deep(descend(|| parts.map(Self::to_term).collect()));
        match self.level() {
            Level::Int(value) => Term::Int(value),
            Level::Bool(value) => Term::Bool(value),
            Level::Char(character) => Term::Char(character),
            Level::String(text) => Term::string(text),
            Level::Tuple(parts) => Term::Tuple(all(parts)),
            Level::List(items) => Term::List(all(items)),
            Level::Constructor { name, spelling, span, arguments } => {
                Term::Constructor(Constructor {
                    name: name.to_string().into(),
                    spelling: spelling.clone(),
                    span,
                    arguments: all(arguments),
                })
            }
        }
    }
}

impl<'a> TermView<'a> for &'a Term {
    type Parts = std::slice::Iter<'a, Term>;

    fn level(self) -> Level<'a, Self::Parts> {
        match self {
            Term::Int(value) => Level::Int(*value),
            Term::Bool(value) => Level::Bool(*value),
            Term::Char(character) => Level::Char(*character),
            Term::String(text) => Level::String(text),
            Term::Tuple(parts) => Level::Tuple(parts.0.iter()),
            Term::List(items) => Level::List(items.0.iter()),
            Term::Constructor(Constructor { name, spelling, span, arguments }) => {
                Level::Constructor { name, spelling, span: *span, arguments: arguments.0.iter() }
            }
        }
    }

    fn is_node(self) -> bool {
        matches!(self, Term::Constructor(Constructor { span: Some(_), .. }))
    }
}
