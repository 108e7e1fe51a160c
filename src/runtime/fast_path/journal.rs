//! What a compiled expression has overwritten, so that giving up can put it back.

use fixedbitset::FixedBitSet;

use crate::runtime::{GlobalId, Int, Machine, Value};
use crate::stack::system_can_spare;

/// A field on the heap or a global. Nothing moves while a compiled expression runs.
#[derive(Clone, Copy)]
pub(crate) struct Location(usize);

impl Location {
    #[inline(always)]
    pub fn field(object: Value, index: usize) -> Self {
        Self(2 * (object.address() + 1 + index))
    }

    pub fn global(id: GlobalId) -> Self {
        Self(2 * id.index() + 1)
    }

    /// As one part of a compiled expression hands it to the next.
    #[inline(always)]
    pub fn packed(self) -> Value {
        Int::new(self.0 as i64).into()
    }

    #[inline(always)]
    pub(super) fn unpacked(packed: Value) -> Self {
        Self((packed.bits() >> 1) as usize)
    }
}

/// Only the first value of each location is kept, so a loop adds nothing after its first turn.
#[derive(Default)]
pub(crate) struct Journal {
    is_kept: FixedBitSet,
    kept: Vec<(Location, Value)>,
}

impl Machine {
    #[inline(always)]
    fn exchange(&mut self, Location(at): Location, value: Value) -> Value {
        match at % 2 {
            0 => self.heap.exchange(at / 2, value),
            _ => std::mem::replace(&mut self.globals[at / 2], value),
        }
    }

    /// `None` if there is no memory to keep the old value in.
    #[inline(always)]
    pub(super) fn store(&mut self, location: Location, value: Value) -> Option<()> {
        if !self.journal.is_kept.contains(location.0) {
            return self.store_first(location, value);
        }
        self.exchange(location, value);
        Some(())
    }

    #[inline(never)]
    fn store_first(&mut self, location: Location, value: Value) -> Option<()> {
        if self.journal.kept.len() == self.journal.kept.capacity() {
            self.check_memory(2 * size_of_val(&self.journal.kept[..])).ok()?;
            self.journal.kept.try_reserve(1).ok()?;
        }
        if location.0 >= self.journal.is_kept.len() {
            system_can_spare(location.0).then_some(())?;
            self.journal.is_kept.grow(2 * location.0 + 1);
        }
        self.journal.is_kept.insert(location.0);
        let old = self.exchange(location, value);
        self.journal.kept.push((location, old));
        Some(())
    }

    #[inline(always)]
    pub(super) fn keep_changes(&mut self) {
        while let Some((location, _)) = self.journal.kept.pop() {
            self.journal.is_kept.remove(location.0);
        }
    }

    #[cold]
    pub(super) fn undo_changes(&mut self) {
        for (location, old) in std::mem::take(&mut self.journal).kept {
            self.exchange(location, old);
        }
    }
}
