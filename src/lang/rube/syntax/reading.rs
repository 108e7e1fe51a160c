//! Which Rube a text is in.

use std::cmp::Reverse;

use super::ast::{Ast, ExprKind};
use super::builtin::Builtin;
use super::dialect::Dialect;
use super::parser;
use crate::diagnostic::{Code, Detail, Diagnostic, Setting, Severity};
use crate::lang::Unit;
use crate::source::Source;
use crate::syntax::{MOST_ERRORS, Mode};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Confidence {
    Given,
    /// The text parses in this dialect alone.
    Certain,
    Guessed,
}

/// The dialect that a text is taken to be in.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct DetectedDialect {
    pub dialect: Dialect,
    pub confidence: Confidence,
}

/// Whatever parses in both and runs in rube06 runs the same in rube08, so that wins a tie.
const BY_PREFERENCE: [Dialect; 2] = [Dialect::Rube08, Dialect::Rube06];

/// In bytes. A dialect that reads so much further before its first error is the one.
const CLEAR_LEAD: usize = 2000;

/// The wrong dialect may have an error in every line, so they are counted only as far as is needed.
fn has_fewer_errors_as_older(source: &Source, unit: Unit) -> bool {
    let mut most = 8;
    loop {
        let [newer, older] = BY_PREFERENCE.map(|dialect| {
            let errors = parser::first_errors(source, dialect, unit, most);
            let is_foreign = errors.iter().any(|error| error.code == Code::WrongDialect);
            (is_foreign, errors.len(), Reverse(errors.first().map(|first| first.span().start())))
        });
        if newer.1.min(older.1) < most || most == MOST_ERRORS {
            return older < newer;
        }
        most = MOST_ERRORS.min(most * 8);
    }
}

/// A text that parses in both dialects has no class and no variable of its own.
fn unknown_names(ast: &Ast, dialect: Dialect) -> usize {
    let is_unknown = |kind: &ExprKind| match *kind {
        ExprKind::Local(name) => (dialect, ast.text(name)) != (Dialect::Rube08, "self"),
        ExprKind::Invoke { method, .. } => Builtin::named(ast.text(method), dialect).is_none(),
        _ => false,
    };
    ast.nodes().iter().filter(|node| is_unknown(&node.kind)).count()
}

impl DetectedDialect {
    /// An extension is no evidence against a dialect, so strict mode plays no part.
    pub fn guess(source: &Source, unit: Unit) -> Self {
        let (is_older, confidence) =
            match BY_PREFERENCE.map(|dialect| parser::parse_if_clean(source, dialect, unit)) {
                [Ok(newer), Ok(older)] => (
                    unknown_names(&older, Dialect::Rube06) < unknown_names(&newer, Dialect::Rube08),
                    Confidence::Guessed,
                ),
                [Err(newer), Err(older)] if newer.abs_diff(older) > CLEAR_LEAD => {
                    (older > newer, Confidence::Guessed)
                }
                [Err(_), Err(_)] => (has_fewer_errors_as_older(source, unit), Confidence::Guessed),
                [newer, _] => (newer.is_err(), Confidence::Certain),
            };
        Self { dialect: BY_PREFERENCE[usize::from(is_older)], confidence }
    }

    pub fn parse(self, source: &Source, mode: Mode, unit: Unit) -> parser::Parsed {
        parser::parse(source, self.dialect, mode, unit, None).map_err(|errors| self.blame(errors))
    }

    /// Has the first error say that the dialect was a guess, if it was.
    pub fn blame(self, mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
        let first_error =
            diagnostics.iter_mut().find(|diagnostic| diagnostic.severity == Severity::Error);
        if let (Some(error), false) = (first_error, self.confidence == Confidence::Given)
            && error.detail != Detail::OtherVersion
        {
            let (guess, other) = (self.dialect.name(), self.dialect.other().name());
            let effect = format!("chooses the other dialect; this was read as {guess}");
            error.advice.push(Setting::Language(other).advice(effect));
        }
        diagnostics
    }
}
