//! How an evaluation stops early, and what it has to say afterwards.

use super::calls::{CallChain, TailCalls};
use super::integer::overflow_warning;
use super::{Int, Limit, Machine, Site, Value};
use crate::diagnostic::Diagnostic;
use crate::source::Place;

/// The evaluation is unwinding, and the machine knows why.
///
/// It has no size, so an `Outcome<Value>` is one register and evaluators can jump between their
/// functions where they would otherwise call.
pub(crate) struct Halted(());

pub(crate) type Outcome<T = Value> = Result<T, Halted>;

enum Cause {
    Limit(Limit, Site),
    Error(Box<Diagnostic>),
    /// Nothing is wrong: the program is leaving some calls early.
    Escape,
}

/// The first integer overflow of the current run.
#[derive(Clone, Copy, Default, PartialEq)]
enum Overflow {
    #[default]
    None,
    Unreported(Site, Int),
    Reported,
}

/// What has gone wrong in the current run.
#[derive(Default)]
pub(super) struct Incidents {
    cause: Option<Cause>,
    calls: CallChain,
    overflow: Overflow,
}

impl Machine {
    #[cold]
    pub fn fail(&mut self, error: Diagnostic) -> Halted {
        self.incidents.cause = Some(Cause::Error(Box::new(error)));
        Halted(())
    }

    /// Adds a note to the error that is unwinding, unless it has that one.
    #[cold]
    #[inline(never)]
    pub fn remark(&mut self, halted: Halted, note: &'static str) -> Halted {
        if let Some(Cause::Error(error)) = &mut self.incidents.cause
            && !error.notes.iter().any(|it| it == note)
        {
            error.notes.push(note.into());
        }
        halted
    }

    /// Unwinds as far as a `take_escape`, which the evaluator must have at its top level too.
    pub fn escape(&mut self) -> Halted {
        self.incidents.cause = Some(Cause::Escape);
        Halted(())
    }

    pub(super) fn is_escaping(&self) -> bool {
        matches!(self.incidents.cause, Some(Cause::Escape))
    }

    /// Stops the unwinding, unless it is that of a failure.
    pub fn take_escape(&mut self, halted: Halted) -> Outcome<()> {
        if !self.is_escaping() {
            return Err(halted);
        }
        (self.incidents.cause, self.incidents.calls) = Default::default();
        Ok(())
    }

    #[cold]
    pub fn out_of_memory(&mut self, site: Site) -> Halted {
        self.hit(Limit::Memory, site)
    }

    #[cold]
    pub fn output_closed(&mut self, site: Site) -> Halted {
        self.hit(Limit::OutputClosed, site)
    }

    #[cold]
    #[inline(never)]
    pub(super) fn hit(&mut self, limit: Limit, site: Site) -> Halted {
        self.incidents.cause = Some(Cause::Limit(limit, site));
        Halted(())
    }

    #[cold]
    #[inline(never)]
    pub(super) fn unwind_call(&mut self, halted: Halted, site: Site) -> Halted {
        self.incidents.calls.push(site);
        halted
    }

    #[cold]
    #[inline(never)]
    pub(super) fn unwind_tail_calls(&mut self, halted: Halted, made: &TailCalls) -> Halted {
        self.incidents.calls.push_tail_calls(made);
        halted
    }

    /// The error that halted the evaluation, with the calls that led to it.
    pub fn take_error(&mut self, _: Halted, locate: impl Fn(Site) -> Place) -> Diagnostic {
        let error = match self.incidents.cause.take() {
            Some(Cause::Error(error)) => *error,
            Some(Cause::Limit(limit, site)) => limit.diagnostic(self.limits(), locate(site)),
            Some(Cause::Escape) | None => {
                unreachable!("a `Halted` has a cause, and an escape is taken")
            }
        };
        std::mem::take(&mut self.incidents.calls).annotate(error, locate)
    }

    /// The result of an operation, noting it if it is the first to have wrapped around.
    #[inline(always)]
    pub fn arithmetic_result(&mut self, (result, wrapped): (Int, bool), site: Site) -> Value {
        if wrapped { self.note_overflow(result, site) } else { result.into() }
    }

    #[cold]
    #[inline(never)]
    fn note_overflow(&mut self, result: Int, site: Site) -> Value {
        if self.incidents.overflow == Overflow::None {
            self.incidents.overflow = Overflow::Unreported(site, result);
            self.reopen_fast_paths();
        }
        result.into()
    }

    /// Only the first overflow of a run is noted, so after it one is nothing unusual.
    #[inline(always)]
    pub(super) fn has_overflowed(&self) -> bool {
        !matches!(self.incidents.overflow, Overflow::None)
    }

    pub fn take_warning(&mut self, locate: impl Fn(Site) -> Place) -> Option<Diagnostic> {
        let Overflow::Unreported(site, result) = self.incidents.overflow else { return None };
        self.incidents.overflow = Overflow::Reported;
        Some(overflow_warning(locate(site), result))
    }
}
