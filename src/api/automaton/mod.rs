//! Automata as users give them: as patterns, or in files.

mod construct;
mod grade;
mod matching;
#[cfg(test)]
mod properties;
mod query;
mod read;
mod write;

pub use construct::Construction;
pub(crate) use construct::Operation;
pub(crate) use grade::MachineFacts;
pub use read::Automaton;
pub use write::AutomatonFormat;
