//! OCaml's integers: 63 bits, wrapping, with division toward zero.

use std::fmt;

use crate::diagnostic::{Code, Diagnostic};
use crate::source::Place;
use crate::syntax::lexical::{LARGEST_INTEGER, SMALLEST_INTEGER};

/// Stored doubled, so that the processor's 64-bit overflow is exactly our 63-bit wrap.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Int(i64);

/// The result of an operation, and whether it wrapped around.
pub(crate) type Wrapping = (Int, bool);

impl Int {
    /// Wraps a value that needs all 64 bits.
    #[inline(always)]
    pub const fn new(value: i64) -> Self {
        Self(value << 1)
    }

    #[inline(always)]
    pub fn get(self) -> i64 {
        self.0 >> 1
    }

    #[inline(always)]
    pub(super) fn from_doubled(doubled: i64) -> Self {
        Self(doubled)
    }

    #[inline(always)]
    pub(super) fn doubled(self) -> i64 {
        self.0
    }

    #[inline(always)]
    pub fn add(self, other: Self) -> Wrapping {
        wrapping(self.0.overflowing_add(other.0))
    }

    #[inline(always)]
    pub fn subtract(self, other: Self) -> Wrapping {
        wrapping(self.0.overflowing_sub(other.0))
    }

    #[inline(always)]
    pub fn multiply(self, other: Self) -> Wrapping {
        wrapping(self.get().overflowing_mul(other.0))
    }

    /// `None` when dividing by zero.
    #[inline(always)]
    pub fn divide(self, other: Self) -> Option<Wrapping> {
        Some(wrapping(self.0.checked_div(other.0)?.overflowing_mul(2)))
    }

    /// It has the sign of `self`. `None` when dividing by zero.
    #[inline(always)]
    pub fn remainder(self, other: Self) -> Option<Self> {
        self.0.checked_rem(other.0).map(Self)
    }
}

#[inline(always)]
fn wrapping((doubled, wrapped): (i64, bool)) -> Wrapping {
    (Int(doubled), wrapped)
}

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.get().fmt(f)
    }
}

/// The warning for the first operation of a run that wraps around.
pub(super) fn overflow_warning(operation: Place, result: Int) -> Diagnostic {
    let message = format!("the result does not fit in 63 bits, and wraps around to {result}");
    Diagnostic::runtime(Code::IntegerOverflow, operation, message)
        .into_warning()
        .marked("this overflows")
        .note(format!("integers run from {SMALLEST_INTEGER} to {LARGEST_INTEGER}, as in OCaml"))
        .note("only the first overflow of a run is reported")
}
