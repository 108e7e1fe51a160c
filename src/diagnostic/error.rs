//! A diagnostic as the specifications' own functions return it.

use std::fmt;
use std::ops::Range;

use super::{Code, Diagnostic, Errors, Exception, human};
use crate::source::{Source, Span};

/// The name of a text that a caller of the library hands in.
const CALLER_INPUT: &str = "<input>";

/// A mistake in a user's input, or a run that failed.
///
/// `Display` draws the message with its source lines.
///
/// ```
/// let error = terp::microcaml::tokenize("1 $ 2").unwrap_err();
/// assert_eq!(error.code(), "stray-character");
/// assert_eq!(error.exception(), Some(terp::Exception::InvalidInputException));
/// assert_eq!((error.line(), error.column(), error.span()), (1, 3, 2..3));
/// assert!(error.to_string().contains("1 │ 1 $ 2"));
/// ```
#[derive(Clone)]
pub struct Error(pub(crate) Box<Diagnostic>);

impl Error {
    pub(crate) fn new(diagnostic: Diagnostic) -> Self {
        Self(Box::new(diagnostic))
    }

    pub(crate) fn first(mut errors: Errors) -> Self {
        Self::new(errors.swap_remove(0))
    }

    /// Makes a source of a caller's text, unless it is too large.
    pub(crate) fn source_of(text: impl Into<String>) -> Result<Source, Self> {
        Source::new(CALLER_INPUT, text).map_err(|reason| {
            let place = Source::empty(CALLER_INPUT).place(Span::default());
            let message = format!("cannot read the text: {reason}");
            Self::new(Diagnostic::syntax(Code::MemoryLimit, place, message))
        })
    }

    /// The stable name of this kind of error, such as `unbound-variable`.
    pub fn code(&self) -> &'static str {
        self.0.code.name()
    }

    /// What the language's specification calls this failure, if it has a name for it.
    pub fn exception(&self) -> Option<Exception> {
        self.0.exception
    }

    /// What went wrong, in one line.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The line of the mistake, from 1.
    pub fn line(&self) -> usize {
        self.0.primary.place.line()
    }

    /// The column of the mistake, in characters from 1.
    pub fn column(&self) -> usize {
        self.0.primary.place.column()
    }

    /// The bytes of the mistake, in the text where it lies.
    pub fn span(&self) -> Range<usize> {
        self.0.span().range()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(human::short(&self.0).trim_end())
    }
}

impl std::error::Error for Error {}
