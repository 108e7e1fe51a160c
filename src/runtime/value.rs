//! A value of any language, in one machine word.

use std::num::NonZeroU64;

use super::Int;

/// What a value is, when it is not an integer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Bool = 1,
    String,
    /// The tag is the function; the object, if there is one, holds what it captured.
    Closure,
    /// A closure followed by the arguments that it has been given so far.
    Partial,
    /// Storage that a program cannot get hold of, as for a variable that changes once captured.
    Cell,
    /// The tag says which of a few values that are equal only to themselves.
    Special,
    /// The tag is its class, or in Scheme its type.
    Object,
    Class,
    Regexp,
    Pair,
    Symbol,
    Builtin,
    /// A closure whose last parameter takes a list of the remaining arguments.
    VariadicClosure,
    /// One that is no small integer. The tag says how its bytes are read.
    Number,
    /// A way out of a call that is in progress, or was.
    Continuation,
}

/// An integer `n` is stored as `2n + 1`. Any other value is
///
/// ```text
/// 63          32 31     5 4    1 0
/// |   address   |  tag   | kind |0|
/// ```
///
/// The address is that of a heap object, or 0 for none. The tag is the kind's own to use; keeping
/// a closure's function there lets a call begin without reading the heap. No value is all zeros,
/// which leaves that word for an evaluation that failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Value(NonZeroU64);

const KIND_BITS: u32 = 5;
const ADDRESS_SHIFT: u32 = 32;

impl Value {
    pub const ZERO: Self = Self(NonZeroU64::MIN);
    pub const NIL: Self = Self::immediate(Kind::Special, 0);
    /// What a variable holds before it is given a value. No program ever gets hold of it.
    pub const UNASSIGNED: Self = Self::immediate(Kind::Special, 1);
    /// The result of a form that is run for its effect.
    pub const UNSPECIFIED: Self = Self::immediate(Kind::Special, 2);
    pub const FALSE: Self = Self::bool(false);
    pub const TRUE: Self = Self::bool(true);

    #[inline(always)]
    pub(super) const fn from_bits(bits: u64) -> Self {
        match NonZeroU64::new(bits) {
            Some(bits) => Self(bits),
            None => Self::ZERO,
        }
    }

    #[inline(always)]
    pub(super) fn try_from_bits(bits: u64) -> Option<Self> {
        NonZeroU64::new(bits).map(Self)
    }

    #[inline(always)]
    pub(super) const fn bits(self) -> u64 {
        self.0.get()
    }

    /// A value with no heap object.
    #[inline(always)]
    pub const fn immediate(kind: Kind, tag: u32) -> Self {
        Self::from_bits((tag << KIND_BITS | (kind as u32) << 1) as u64)
    }

    #[inline(always)]
    pub const fn bool(truth: bool) -> Self {
        Self::immediate(Kind::Bool, truth as u32)
    }

    #[inline(always)]
    pub fn as_int(self) -> Option<Int> {
        (self.bits() & 1 == 1).then_some(Int::from_doubled((self.bits() - 1) as i64))
    }

    #[inline(always)]
    pub fn as_bool(self) -> Option<bool> {
        self.is(Kind::Bool).then_some(self == Self::TRUE)
    }

    #[inline(always)]
    pub fn is(self, kind: Kind) -> bool {
        self.bits() & ((1 << KIND_BITS) - 1) == Self::immediate(kind, 0).bits()
    }

    #[inline(always)]
    pub fn tag(self) -> u32 {
        self.bits() as u32 >> KIND_BITS
    }

    #[inline(always)]
    pub fn is_on_heap(self) -> bool {
        self.bits() & 1 == 0 && self.address() != 0
    }

    #[inline(always)]
    pub(super) fn address(self) -> usize {
        (self.bits() >> ADDRESS_SHIFT) as usize
    }

    #[inline(always)]
    pub(super) fn with_address(self, address: usize) -> Self {
        Self::from_bits((address as u64) << ADDRESS_SHIFT | u64::from(self.bits() as u32))
    }
}

impl From<Int> for Value {
    #[inline(always)]
    fn from(integer: Int) -> Self {
        Self::from_bits(integer.doubled() as u64 | 1)
    }
}
