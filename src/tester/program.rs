//! The solutions that are whole programs, in any language. They read standard input.

use super::report::Report;
use super::rube::Rube;
use super::scheme::SchemeProgram;
use super::search::{Effort, Search};
use super::wire::Solution;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum TestedProgram {
    Scanner,
    Parser,
    Interpreter,
    Rube06,
    Rube08,
}

impl TestedProgram {
    /// An input for which any solution prints something.
    pub fn sample(self) -> &'static str {
        if matches!(self, Self::Rube06 | Self::Rube08) { "1" } else { "1;;" }
    }

    pub fn test(self, solution: &mut dyn Solution, effort: Effort) -> Report {
        let mut search = Search::new(solution, effort);
        match self {
            Self::Scanner => search.run(&SchemeProgram::Scanner),
            Self::Parser => search.run(&SchemeProgram::Parser),
            Self::Interpreter => search.run(&SchemeProgram::Interpreter),
            Self::Rube06 => search.run(&Rube::Of2006),
            Self::Rube08 => search.run(&Rube::Of2008),
        }
        search.report
    }
}
