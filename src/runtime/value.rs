//! A value of any language, in one machine word.

use super::Int;

/// What a value is, when it is not an integer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Bool,
    String,
    /// The tag is the function; the object, if there is one, holds what it captured.
    Closure,
    /// A closure followed by the arguments that it has been given so far.
    Partial,
    /// One field, for a variable that changes after it has been captured.
    Cell,
}

/// An integer is stored doubled, so its lowest bit is 0. Any other value is
///
/// ```text
/// 63          32 31     5 4    1 0
/// |   address   |  tag   | kind |1|
/// ```
///
/// The address is that of a heap object, or 0 for none. The tag is the kind's own to use; keeping
/// a closure's function there lets a call begin without reading the heap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Value(pub(super) u64);

const KIND_BITS: u32 = 5;
const ADDRESS_SHIFT: u32 = 32;

impl Value {
    pub const ZERO: Self = Self(0);
    pub const TRUE: Self = Self::bool(true);

    /// A value with no heap object.
    #[inline(always)]
    pub const fn immediate(kind: Kind, tag: u32) -> Self {
        Self((tag << KIND_BITS | (kind as u32) << 1 | 1) as u64)
    }

    #[inline(always)]
    pub const fn bool(truth: bool) -> Self {
        Self::immediate(Kind::Bool, truth as u32)
    }

    #[inline(always)]
    pub fn as_int(self) -> Option<Int> {
        (self.0 & 1 == 0).then_some(Int::from_doubled(self.0 as i64))
    }

    #[inline(always)]
    pub fn as_bool(self) -> Option<bool> {
        self.is(Kind::Bool).then_some(self == Self::TRUE)
    }

    #[inline(always)]
    pub fn is(self, kind: Kind) -> bool {
        self.0 & ((1 << KIND_BITS) - 1) == Self::immediate(kind, 0).0
    }

    #[inline(always)]
    pub fn tag(self) -> u32 {
        self.0 as u32 >> KIND_BITS
    }

    #[inline(always)]
    pub(super) fn is_on_heap(self) -> bool {
        self.0 & 1 == 1 && self.address() != 0
    }

    #[inline(always)]
    pub(super) fn address(self) -> usize {
        (self.0 >> ADDRESS_SHIFT) as usize
    }

    #[inline(always)]
    pub(super) fn with_address(self, address: usize) -> Self {
        Self((address as u64) << ADDRESS_SHIFT | u64::from(self.0 as u32))
    }
}

impl From<Int> for Value {
    #[inline(always)]
    fn from(integer: Int) -> Self {
        Self(integer.doubled() as u64)
    }
}
