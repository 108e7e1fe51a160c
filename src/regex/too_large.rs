//! The limits on constructions whose result can be exponentially large.

use std::fmt;

use crate::diagnostic::wording::counted;
use crate::diagnostic::{Code, Diagnostic, Setting, Task};
use crate::source::Place;

pub(crate) const DEFAULT_MAX_STATES: usize = 1_000_000;
/// Members of subsets and cells of the transition table together, at four bytes each.
pub(super) const MOST_TABLE_ENTRIES: usize = 128 << 20;
pub(super) const LONGEST_RECOVERED_PATTERN: usize = 100_000;

/// A construction was stopped at one of its limits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TooLarge {
    /// The DFA would have more than this many states.
    States(usize),
    /// The DFA's subsets and transitions would take more than 512 MiB.
    Table,
    /// No pattern of at most 100,000 symbols was found.
    Pattern,
    /// Comparing a student's answer took more than its share of work.
    Work,
}

impl fmt::Display for TooLarge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::States(limit) => {
                write!(f, "the DFA has more than the limit of {}", counted(limit, "state"))
            }
            Self::Work => f.write_str("comparing it takes more work than one answer may have"),
            Self::Table => {
                write!(
                    f,
                    "the DFA's table is over the limit of {} MiB",
                    (MOST_TABLE_ENTRIES * size_of::<u32>()) >> 20
                )
            }
            Self::Pattern => {
                write!(
                    f,
                    "no pattern was found within the limit of {}",
                    counted(LONGEST_RECOVERED_PATTERN, "symbol")
                )
            }
        }
    }
}

impl std::error::Error for TooLarge {}

impl TooLarge {
    pub(crate) fn diagnostic(self, place: Place) -> Diagnostic {
        let error = |code| Diagnostic::runtime(code, place, self.to_string());
        let matching = Setting::Task(Task::Match);
        match self {
            Self::States(_) => error(Code::StateLimit)
                .advise(Setting::MaxStates, "sets the limit")
                .advise(matching, "has no limit"),
            Self::Work => {
                error(Code::StateLimit).advise_in_message(Setting::MaxStates, "allows more")
            }
            Self::Table => error(Code::StateLimit).advise(matching, "needs no whole DFA"),
            Self::Pattern => error(Code::PatternTooLarge)
                .note("a pattern can be exponentially longer than its automaton"),
        }
    }
}
