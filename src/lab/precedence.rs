//! What a grammar tells its generator about conflicts.

use std::fmt;

use crate::diagnostic::wording::counted;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Associativity {
    Left,
    Right,
    /// `%nonassoc`
    Neither,
    /// `%precedence`
    Unstated,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Precedence {
    /// A higher level binds tighter.
    Level(usize, Associativity),
    /// That of a `%prec` whose token has none.
    Missing,
}

/// Which of a reduction and a shift is taken.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Resolution {
    Shift,
    Reduce,
    /// The input is an error.
    Neither,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Construction {
    Lalr,
    #[default]
    Lr1,
}

/// How many conflicts there are, as Bison counts them.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Counts {
    pub shift_reduce: usize,
    pub reduce_reduce: usize,
}

impl fmt::Display for Counts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shifts = counted(self.shift_reduce, "shift/reduce conflict");
        let reductions = counted(self.reduce_reduce, "reduce/reduce conflict");
        match (self.shift_reduce, self.reduce_reduce) {
            (0, 0) => f.write_str("no conflict"),
            (_, 0) => f.write_str(&shifts),
            (0, _) => f.write_str(&reductions),
            _ => write!(f, "{shifts} and {reductions}"),
        }
    }
}
