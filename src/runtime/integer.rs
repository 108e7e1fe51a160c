//! OCaml's integers: 63 bits, wrapping, with division toward zero.

use std::cmp::Ordering;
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

/// A positive divisor that is known beforehand, so that dividing is a product and a shift
/// (Granlund and Montgomery, 1994).
#[derive(Clone, Copy)]
pub(super) struct Divisor {
    value: i64,
    reciprocal: u64,
    shift: u32,
}

impl Divisor {
    pub fn new(divisor: Int) -> Option<Self> {
        let value = u64::try_from(divisor.get()).ok().filter(|&value| value > 0)?;
        let shift = value.next_power_of_two().ilog2();
        let reciprocal = ((1u128 << (63 + shift)) / u128::from(value) + 1) as u64;
        Some(Self { value: divisor.get(), reciprocal, shift })
    }

    /// The quotient toward zero, and the remainder.
    #[inline(always)]
    pub fn divide(self, dividend: Int) -> (Int, Int) {
        let product = u128::from(dividend.0.unsigned_abs()) * u128::from(self.reciprocal);
        let magnitude = ((product >> 64) as u64 >> self.shift) as i64;
        let quotient = if dividend.0 < 0 { -magnitude } else { magnitude };
        (Int::new(quotient), Int::new(dividend.get() - quotient * self.value))
    }
}

/// The orderings under which a comparison is true: a bit each for less, equal and greater.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Comparison {
    Less = 0b001,
    Equal = 0b010,
    LessEqual = 0b011,
    Greater = 0b100,
    NotEqual = 0b101,
    GreaterEqual = 0b110,
}

impl Comparison {
    pub fn is_equality(self) -> bool {
        matches!(self, Self::Equal | Self::NotEqual)
    }

    #[inline(always)]
    pub fn holds_for(self, ordering: Ordering) -> bool {
        self as u8 >> (ordering as i8 + 1) & 1 == 1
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

#[test]
fn a_known_divisor_divides_as_the_processor_does() {
    let mut random = fastrand::Rng::with_seed(63);
    let mut numbers = vec![SMALLEST_INTEGER, SMALLEST_INTEGER + 1, LARGEST_INTEGER, 0];
    numbers.extend((0..62).flat_map(|bits| [(1 << bits) - 1, 1 << bits, (1 << bits) + 1]));
    numbers.extend((0..200).map(|_| random.i64(..) >> random.u32(1..63)));
    for &by in &numbers {
        let Some(divisor) = Divisor::new(Int::new(by)) else {
            assert!(by <= 0);
            continue;
        };
        for &number in &numbers {
            let expected = (Int::new(number / by), Int::new(number % by));
            assert_eq!(divisor.divide(Int::new(number)), expected, "{number} / {by}");
        }
    }
}
