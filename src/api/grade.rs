//! The result of comparing two automata or two grammars, and of grading a student's answer.

use crate::diagnostic::Diagnostic;

/// Which of the two that were compared. In grading, the first is the correct one.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Side {
    First,
    Second,
}

impl Side {
    pub fn of<T>(self, [first, second]: [T; 2]) -> T {
        if self == Self::First { first } else { second }
    }
}

/// A text that one of the two accepts and the other does not.
pub(crate) struct Witness {
    pub text: String,
    pub accepted_by: Side,
}

pub(crate) struct Grade<Details> {
    pub is_right: bool,
    pub witness: Option<Witness>,
    pub details: Details,
    pub warnings: Vec<Diagnostic>,
}
