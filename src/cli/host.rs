//! The real world, as a running program sees it.

use std::hash::{BuildHasher, RandomState};
use std::time::{SystemTime, UNIX_EPOCH};

use super::input::{Origin, new_source};
use super::outcome::{Abort, Outcome, Status};
use super::output::Output;
use super::report::Reporter;
use crate::api::{Binding, Console, Host, HostClosed, Stop};
use crate::diagnostic::{Diagnostic, Phase};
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
    /// With one, the program has no clock either, so that its run can be repeated.
    seed: Option<u64>,
    is_mid_line: bool,
    sources_read: usize,
    /// Why the output may have only what the program itself prints.
    pub refusal: Option<Abort>,
    /// Why the host has closed.
    abort: Option<Abort>,
}

impl StandardHost {
    pub fn new(output: Output, reporter: Reporter, echo: Echo, seed: Option<u64>) -> Self {
        Self {
            output,
            reporter,
            echo,
            seed,
            is_mid_line: false,
            sources_read: 0,
            refusal: None,
            abort: None,
        }
    }

    /// Reports how a run ended.
    pub fn conclude(&mut self, result: Result<(), Stop>) -> Outcome {
        if let Some(abort) = self.abort.take() {
            return Err(abort);
        }
        if let Err(Stop::Failed(errors)) = &result {
            self.report(errors);
        }
        Ok(if result.is_ok() { Status::Success } else { Status::Rejected })
    }

    /// The same, for the only run that it hosts.
    pub fn finish(mut self, result: Result<(), Stop>) -> Outcome {
        let refused =
            matches!(&result, Err(Stop::Failed(errors)) if errors[0].phase != Phase::Runtime);
        let status = self.conclude(result)?;
        // A program that never started leaves the file of `-o` as it was.
        if refused { Ok(status) } else { self.output.finish(status) }
    }

    /// In a dialogue, what the program printed must not run on into a reply or a prompt.
    pub fn end_line(&mut self) -> Outcome<()> {
        let is_needed =
            self.echo == Echo::ValuesAndDefinitions && std::mem::take(&mut self.is_mid_line);
        if is_needed { self.output.write("\n") } else { Ok(()) }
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
        self.attempt(|host| {
            host.refusal.take().map_or(Ok(()), Err)?;
            let ended = host.end_line();
            host.is_mid_line = false;
            ended.and_then(|()| host.output.line(line)).and_then(|()| host.output.flush())
        })
    }
}

impl Host for StandardHost {
    fn print(&mut self, text: &str) -> Result<(), HostClosed> {
        self.is_mid_line = text.bytes().next_back().map_or(self.is_mid_line, |last| last != b'\n');
        self.attempt(|host| host.output.write_promptly(text))
    }

    fn value(&mut self, value: &str) -> Result<(), HostClosed> {
        self.answer(Echo::Values, value)
    }

    fn fresh_line(&mut self) -> Result<(), HostClosed> {
        self.print(if self.is_mid_line && self.echo > Echo::Nothing { "\n" } else { "" })
    }

    fn defined(&mut self, binding: &Binding) -> Result<(), HostClosed> {
        self.answer(Echo::ValuesAndDefinitions, &binding.to_string())
    }

    fn seed(&mut self) -> u64 {
        self.seed.unwrap_or_else(|| RandomState::new().hash_one(()))
    }

    fn clock(&mut self) -> Option<u64> {
        let now = SystemTime::now().duration_since(UNIX_EPOCH).ok().filter(|_| self.seed.is_none());
        now.map(|now| now.as_micros() as u64)
    }

    fn report(&mut self, diagnostics: &[Diagnostic]) {
        // Keeps the two streams in order. If this fails, so will the next write.
        if !diagnostics.is_empty() {
            let _ = self.end_line().and_then(|()| self.output.flush());
            self.reporter.report(diagnostics);
        }
    }
}

impl Console for StandardHost {
    fn read_line(&mut self) -> Result<Option<String>, HostClosed> {
        self.attempt(|host| super::lines::read_line(|| host.output.flush()))
    }

    fn read_all(&mut self) -> Result<Source, HostClosed> {
        self.attempt(|_| Ok(Origin::Stdin.read()?))
    }

    fn source(&mut self, text: &str) -> Result<Source, HostClosed> {
        self.attempt(|host| host.next_source(text))
    }
}
