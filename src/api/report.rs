//! Diagnostics as text.

use crate::diagnostic::human::{self, Color};
use crate::diagnostic::{Diagnostic, Setting, json, sarif};

/// A way to write diagnostics.
///
/// ```
/// use terp::{MessageFormat, Program, Source};
///
/// let program = Program::new(Source::new("a.scm", "(car xs)")?)?;
/// let line = MessageFormat::Short.render(program.check());
/// assert!(line.starts_with("a.scm:1:6: error[unbound-variable]: "));
/// # Ok::<(), terp::Failure>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MessageFormat {
    /// With source lines, notes and fixes.
    Human,
    /// The same, coloured for a terminal.
    Ansi,
    /// `file:line:column: error[code]: message`, a line each.
    Short,
    /// An object on a line for each.
    Json,
    /// One SARIF 2.1.0 log of them all.
    Sarif,
}

impl MessageFormat {
    /// The diagnostics may be of many sources.
    pub fn render(self, diagnostics: &[Diagnostic]) -> String {
        let diagnostics =
            Vec::from_iter(diagnostics.iter().map(|it| it.worded(Setting::in_library)));
        let each = diagnostics.iter();
        match self {
            Self::Human => each.map(|found| human::full(found, Color::Plain)).collect(),
            Self::Ansi => each.map(|found| human::full(found, Color::Ansi)).collect(),
            Self::Short => each.map(human::short).collect(),
            Self::Json => each.map(json::line).collect(),
            Self::Sarif => {
                let mut log = sarif::Log::default();
                log.add(&diagnostics);
                log.render(None)
            }
        }
    }
}
