//! Transition tables: a row for each state, and a column for each symbol.

mod cells;
mod list;
mod reader;
mod words;
mod writer;

pub(crate) use writer::write;

use crate::diagnostic::{Diagnostic, Errors};
use crate::regex::machine::NamedAutomaton;
use crate::source::Source;

/// The headings of the two columns of ours that are no symbol's.
const STATE_HEADING: &str = "state";
const CAPTION_HEADING: &str = "stands for";

/// A table, or else a list of transitions. `None` if it looks like neither.
pub(super) fn read(
    source: &Source,
    warnings: &mut Vec<Diagnostic>,
) -> Option<Result<NamedAutomaton, Errors>> {
    match reader::read(source, warnings) {
        Some(Ok(machine)) => Some(Ok(machine)),
        failure => list::read(source, warnings).or(failure),
    }
}
