//! The thread's own stack, on which the evaluators recurse. It grows in segments, which count
//! toward the memory limit.

use super::{Limit, Machine, Outcome, Site};
use crate::stack::{IS_IN_BROWSER, ROOM_IN_BROWSER, on_segment, system_can_spare};

/// A resolver puts a stack check into the tree at least this often on the way down.
pub(super) const LEVELS_PER_STACK_CHECK: usize = 32;

/// Enough for the levels between two checks in an unoptimised build, and for reporting an error.
const RED_ZONE: usize = 256 << 10;
/// How much of the caller's stack we use, uncounted.
const BORROWED: usize = 8 << 20;
const SMALLEST_SEGMENT: usize = if IS_IN_BROWSER { RED_ZONE + ROOM_IN_BROWSER } else { 1 << 20 };
const LARGEST_SEGMENT: usize = if IS_IN_BROWSER { SMALLEST_SEGMENT } else { 32 << 20 };

#[derive(Clone, Copy, Default)]
pub(super) struct NativeStack {
    /// The lowest address that may be used before a new segment is needed.
    floor: usize,
    pub segment_bytes: usize,
}

impl NativeStack {
    pub fn of_this_thread() -> Self {
        let usable = stacker::remaining_stack().unwrap_or(0).saturating_sub(RED_ZONE);
        Self { floor: stack_pointer().saturating_sub(usable.min(BORROWED)), segment_bytes: 0 }
    }
}

#[inline(always)]
fn stack_pointer() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(&marker).addr()
}

impl Machine {
    #[inline(always)]
    pub fn native_stack_is_low(&self) -> bool {
        stack_pointer() <= self.native.floor
    }

    /// How far down the calls that the limit on depth still allows would reach, at `bytes` each.
    #[inline(always)]
    pub(super) fn floor_for_calls(&self, bytes: usize) -> usize {
        let calls = usize::try_from(self.depth_left).unwrap_or(usize::MAX);
        self.native.floor.max(stack_pointer().saturating_sub(calls.saturating_mul(bytes)))
    }
}

/// Continues an evaluation on a new stack segment.
#[cold]
#[inline(never)]
pub(super) fn on_new_segment<E: AsMut<Machine>, R>(
    evaluator: &mut E,
    site: Site,
    evaluate: impl FnOnce(&mut E) -> Outcome<R>,
) -> Outcome<R> {
    let machine = evaluator.as_mut();
    let outer = machine.native;
    // Segments double, so that a deep recursion crosses few of their costly borders.
    let size = outer.segment_bytes.clamp(SMALLEST_SEGMENT, LARGEST_SEGMENT);
    let spared = |()| system_can_spare(2 * size).then_some(()).ok_or(Limit::SystemMemory);
    let allowed = machine.check_memory(size).and_then(spared);
    allowed.map_err(|limit| machine.hit(limit, site))?;
    let result = on_segment(size, || {
        evaluator.as_mut().native = NativeStack {
            floor: stack_pointer() - (size - RED_ZONE),
            segment_bytes: outer.segment_bytes + size,
        };
        evaluate(evaluator)
    });
    evaluator.as_mut().native = outer;
    result
}
