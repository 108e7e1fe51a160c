//! The real world, as a running program sees it.

use super::input::{self, new_source};
use super::output::Output;
use super::report::Reporter;
use super::{Abort, Outcome, Status};
use crate::diagnostic::Diagnostic;
use crate::lang::{Binding, Console, Host, HostClosed, Stop};
use crate::source::Source;

/// What is shown beside the program's own output.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Echo {
    Nothing,
    Values,
    ValuesAndDefinitions,
}

pub(super) struct StandardHost {
    pub output: Output,
    pub reporter: Reporter,
    echo: Echo,
    sources_read: usize,
    /// Why the host has closed.
    abort: Option<Abort>,
}

impl StandardHost {
    pub fn new(output: Output, reporter: Reporter, echo: Echo) -> Self {
        Self { output, reporter, echo, sources_read: 0, abort: None }
    }

    /// Reports how a run ended.
    pub fn conclude(&mut self, result: Result<(), Stop>) -> Outcome {
        if let Err(Stop::Failed(errors)) = &result {
            self.report(errors);
        }
        match self.abort.take() {
            Some(abort) => Err(abort),
            None => Ok(if result.is_ok() { Status::Success } else { Status::Rejected }),
        }
    }

    /// Makes a source of a piece of a dialogue, named for its number.
    pub fn next_source(&mut self, text: &str) -> Outcome<Source> {
        self.sources_read += 1;
        Ok(new_source(&format!("<input {}>", self.sources_read), text)?)
    }

    fn attempt<T>(
        &mut self,
        action: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Result<T, HostClosed> {
        action(self).map_err(|abort| {
            self.abort = Some(abort);
            HostClosed
        })
    }

    /// Flushes at once: what comes next may run for ever, or be killed.
    fn answer(&mut self, least: Echo, line: &str) -> Result<(), HostClosed> {
        if self.echo < least {
            return Ok(());
        }
        self.attempt(|host| host.output.line(line).and_then(|()| host.output.flush()))
    }
}

impl Host for StandardHost {
    fn print(&mut self, text: &str) -> Result<(), HostClosed> {
        self.attempt(|host| host.output.write(text))
    }

    fn value(&mut self, value: &str) -> Result<(), HostClosed> {
        self.answer(Echo::Values, value)
    }

    fn defined(&mut self, binding: &Binding) -> Result<(), HostClosed> {
        self.answer(Echo::ValuesAndDefinitions, &binding.to_string())
    }

    fn report(&mut self, diagnostics: &[Diagnostic]) {
        // Keeps the two streams in order. If this fails, so will the next write.
        let _ = self.output.flush();
        self.reporter.report(diagnostics);
    }
}

impl Console for StandardHost {
    fn read_line(&mut self) -> Result<Option<String>, HostClosed> {
        self.attempt(|host| input::read_line(|| host.output.flush()))
    }

    fn source(&mut self, text: &str) -> Result<Source, HostClosed> {
        self.attempt(|host| host.next_source(text))
    }
}
