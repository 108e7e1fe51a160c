//! Tests someone's own implementation of a course project against ours.
//!
//! Each stage makes cases, asks a `Solution` for its answers, and shrinks what it gets wrong. Building
//! and running the solution is the command line's work.

mod automata;
mod dune;
mod finding;
mod microcaml;
mod program;
mod project;
mod report;
mod rube;
mod scheme;
mod search;
mod text;
mod wire;

pub(crate) use program::TestedProgram;
pub(crate) use project::{Project, Sources};
pub(crate) use report::{Report, ReportFormat};
pub(crate) use search::Effort;
pub(crate) use wire::{Limit, MARKER, Reply, Solution, Timeout};
