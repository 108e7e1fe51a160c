//! The world outside a running program.

use crate::diagnostic::{Diagnostic, Errors};
use crate::source::Source;

/// A name that a [`Session`](crate::Session) has defined.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Binding {
    /// As the program spells it.
    pub name: String,
    /// Abridged to fit on a line.
    pub value: String,
}

impl std::fmt::Display for Binding {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} = {}", self.name, self.value)
    }
}

pub(crate) trait Host {
    /// Writes exactly this text.
    fn print(&mut self, text: &str) -> Result<(), HostClosed>;

    /// Shows the value of a top-level expression.
    fn value(&mut self, value: &str) -> Result<(), HostClosed>;

    /// Ends the line that the program has begun to print, if it has.
    fn fresh_line(&mut self) -> Result<(), HostClosed>;

    /// Announces a top-level definition.
    fn defined(&mut self, binding: &Binding) -> Result<(), HostClosed>;

    fn report(&mut self, diagnostics: &[Diagnostic]);

    /// For random numbers. With the defaults, every run is like the last.
    fn seed(&mut self) -> u64 {
        0
    }

    /// In microseconds since 1970.
    fn clock(&mut self) -> Option<u64> {
        None
    }
}

/// A host that keeps what it is told, for the library's callers.
pub(crate) struct Transcript {
    pub output: String,
    pub diagnostics: Vec<Diagnostic>,
    /// In bytes of output. It closes rather than pass this.
    room: usize,
    pub is_full: bool,
    /// What is still to be read.
    pub input: String,
}

impl Transcript {
    pub fn with_room(room: usize) -> Self {
        Self {
            output: String::new(),
            diagnostics: Vec::new(),
            room,
            is_full: false,
            input: String::new(),
        }
    }
}

impl Default for Transcript {
    fn default() -> Self {
        Self::with_room(usize::MAX)
    }
}

impl Host for Transcript {
    fn print(&mut self, text: &str) -> Result<(), HostClosed> {
        self.is_full |= text.len() > self.room - self.output.len();
        if self.is_full {
            return Err(HostClosed);
        }
        self.output += text;
        Ok(())
    }

    fn value(&mut self, value: &str) -> Result<(), HostClosed> {
        self.print(&format!("{value}\n"))
    }

    fn fresh_line(&mut self) -> Result<(), HostClosed> {
        self.print(if self.output.is_empty() || self.output.ends_with('\n') { "" } else { "\n" })
    }

    fn defined(&mut self, _: &Binding) -> Result<(), HostClosed> {
        Ok(())
    }

    fn report(&mut self, diagnostics: &[Diagnostic]) {
        self.diagnostics.extend_from_slice(diagnostics);
    }
}

impl Console for Transcript {
    fn read_line(&mut self) -> Result<Option<String>, HostClosed> {
        let length = self.input.split_inclusive('\n').next().map(str::len);
        Ok(length.map(|length| self.input.drain(..length).collect()))
    }

    fn read_all(&mut self) -> Result<Source, HostClosed> {
        let rest = std::mem::take(&mut self.input);
        self.source(&rest)
    }

    fn source(&mut self, text: &str) -> Result<Source, HostClosed> {
        Source::new("input", text).map_err(|_| HostClosed)
    }
}

/// The host can take no more output, and knows why.
pub(crate) struct HostClosed;

/// Why a run ended early.
pub(crate) enum Stop {
    Failed(Errors),
    HostClosed,
}

impl From<Errors> for Stop {
    fn from(errors: Errors) -> Self {
        Self::Failed(errors)
    }
}

impl From<HostClosed> for Stop {
    fn from(_: HostClosed) -> Self {
        Self::HostClosed
    }
}

/// A host that also has input.
pub(crate) trait Console: Host {
    /// The next line with its line end, or `None` at the end of the input.
    fn read_line(&mut self) -> Result<Option<String>, HostClosed>;

    /// The whole input.
    fn read_all(&mut self) -> Result<Source, HostClosed>;

    /// Makes a source of some text that was read, named for its number in the dialogue.
    fn source(&mut self, text: &str) -> Result<Source, HostClosed>;
}
