//! A text that can be checked, whatever it is.

use super::{Grammar, Program};
use crate::diagnostic::{Diagnostic, Fixed};
use crate::lab;
use crate::lab::grammar::Notation;
use crate::source::{Source, Span};
use crate::syntax::TokenClass;
use crate::syntax::index::Index;

pub(crate) enum Document {
    Program(Program),
    Grammar(Box<Grammar>),
}

impl Document {
    pub fn grammar(grammar: Grammar) -> Self {
        Self::Grammar(Box::new(grammar))
    }

    pub fn source(&self) -> &Source {
        match self {
            Self::Program(program) => program.source(),
            Self::Grammar(grammar) => grammar.source(),
        }
    }

    pub fn check(&self) -> &[Diagnostic] {
        match self {
            Self::Program(program) => program.check(),
            Self::Grammar(grammar) => grammar.check(),
        }
    }

    /// The notation of a grammar whose text might have been read in another way.
    pub fn chosen_notation(&self) -> Option<&'static str> {
        let Self::Grammar(grammar) = self else { return None };
        grammar.notation().filter(|it| !matches!(it, Notation::Lalrpop | Notation::Jflap)).map(
            |it| match it {
                Notation::Antlr => {
                    "ANTLR 4, where a conflict is no error and the first alternative wins"
                }
                _ => it.name(),
            },
        )
    }

    pub fn fix(&self) -> Option<Fixed> {
        match self {
            Self::Program(program) => program.fix(),
            Self::Grammar(grammar) => grammar.fix(),
        }
    }

    /// Another text of the same kind.
    pub(crate) fn with_source(&self, source: Source) -> Self {
        match self {
            Self::Program(program) => Self::Program(program.with_source(source)),
            Self::Grammar(grammar) => Self::grammar(grammar.with_text(source)),
        }
    }

    pub(super) fn index(&self) -> Index {
        match self {
            Self::Program(program) => program.index(),
            Self::Grammar(grammar) => lab::index(grammar.source()),
        }
    }

    pub(super) fn highlight(&self) -> Vec<(Span, TokenClass)> {
        match self {
            Self::Program(program) => program.highlight(),
            Self::Grammar(grammar) => lab::highlight(grammar.source()),
        }
    }
}
