//! Which Rube a text is in.

use std::cmp::Reverse;

use super::ast::ExprKind;
use super::builtin::Builtin;
use super::{Rube, parser};
use crate::diagnostic::{Diagnostic, Severity};
use crate::lang::Unit;
use crate::source::Source;
use crate::syntax::Mode;

/// The two languages that are called Rube.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// Named classes with inheritance, booleans and regex literals.
    Rube06,
    /// First-class classes, local variables, `@fields` and `nil`.
    Rube08,
}

impl Dialect {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Rube06 => "rube06",
            Self::Rube08 => "rube08",
        }
    }

    pub(super) fn other(self) -> Self {
        match self {
            Self::Rube06 => Self::Rube08,
            Self::Rube08 => Self::Rube06,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Grounds {
    Given,
    /// The text parses in this dialect alone.
    OnlyReading,
    Likelier,
}

/// A text as one dialect reads it.
pub(super) struct Reading {
    pub dialect: Dialect,
    pub grounds: Grounds,
    parsed: parser::Parsed,
}

impl Rube {
    pub(super) fn read(self, source: &Source, mode: Mode, unit: Unit) -> Reading {
        let read = |dialect, grounds| Reading {
            dialect,
            grounds,
            parsed: parser::parse(source, dialect, mode, unit),
        };
        if let Some(dialect) = self.0 {
            return read(dialect, Grounds::Given);
        }
        if mode == Mode::Strict {
            // An extension is no evidence against a dialect.
            let lenient = self.read(source, Mode::Extended, unit);
            return read(lenient.dialect, lenient.grounds);
        }
        // Whatever parses in both and runs in rube06 runs the same in rube08, so that wins a tie.
        let [newer, older] =
            [Dialect::Rube08, Dialect::Rube06].map(|dialect| read(dialect, Grounds::Likelier));
        match (&newer.parsed, &older.parsed) {
            (Ok(_), Err(_)) => Reading { grounds: Grounds::OnlyReading, ..newer },
            (Err(_), Ok(_)) => Reading { grounds: Grounds::OnlyReading, ..older },
            _ if older.doubts() < newer.doubts() => older,
            _ => newer,
        }
    }
}

impl Reading {
    pub fn program(&self) -> parser::Parsed {
        self.parsed.clone().map_err(|errors| self.blame(errors))
    }

    /// Has the first error say that the dialect was a guess, if it was.
    pub fn blame(&self, mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
        let first_error =
            diagnostics.iter_mut().find(|diagnostic| diagnostic.severity == Severity::Error);
        if let (Some(error), false) = (first_error, self.grounds == Grounds::Given) {
            let (guess, other) = (self.dialect.name(), self.dialect.other().name());
            error
                .notes
                .push(format!("this was read as {guess}; if it is {other}, pass `--lang {other}`"));
        }
        diagnostics
    }

    /// How many errors it has, and then how early the first is.
    fn doubts(&self) -> (usize, Reverse<usize>) {
        match &self.parsed {
            Err(errors) => (errors.len(), Reverse(errors[0].span().start())),
            // A text that parses in both has no class and no variable of its own.
            Ok((ast, _)) => {
                let is_unknown = |kind: &ExprKind| match *kind {
                    ExprKind::Local(name) => {
                        (self.dialect, ast.text(name)) != (Dialect::Rube08, "self")
                    }
                    ExprKind::Invoke { method, .. } => {
                        Builtin::named(ast.text(method), self.dialect).is_none()
                    }
                    _ => false,
                };
                (ast.nodes().iter().filter(|node| is_unknown(&node.kind)).count(), Reverse(0))
            }
        }
    }
}
