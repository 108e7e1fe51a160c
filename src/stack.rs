//! Recursion over a user's input, which may nest far deeper than a thread's stack allows.

use std::sync::OnceLock;

/// In a browser, most of each frame is on a small stack that we cannot see. So there a segment has
/// little room, and comes with a fresh one of those.
pub(crate) const IS_IN_BROWSER: bool = cfg!(target_family = "wasm");
pub(crate) const ROOM_IN_BROWSER: usize = 32 << 10;

const RED_ZONE: usize = if IS_IN_BROWSER { 256 << 10 } else { 128 << 10 };
const SEGMENT: usize = if IS_IN_BROWSER { RED_ZONE + ROOM_IN_BROWSER } else { 4 << 20 };
/// Too large for an allocator to serve from what it already has.
const PROBE: usize = if IS_IN_BROWSER { 0 } else { 65 << 20 };

/// Runs its argument, on a fresh stack of the browser's if it can.
pub(crate) type FreshStack = fn(&mut dyn FnMut());

static FRESH_STACK: OnceLock<FreshStack> = OnceLock::new();

#[cfg(any(feature = "playground", test))]
pub(crate) fn switch_stacks_by(fresh_stack: FreshStack) {
    FRESH_STACK.get_or_init(|| fresh_stack);
}

/// Runs one level of a recursive walk, on a new stack segment if this one is nearly full.
#[inline]
pub(crate) fn descend<R>(level: impl FnOnce() -> R) -> R {
    if stacker::remaining_stack().is_some_and(|remaining| remaining >= RED_ZONE) {
        return level();
    }
    // stacker panics if the system has no memory. This fails first, as any allocation would.
    drop(std::hint::black_box(Vec::<u8>::with_capacity(PROBE)));
    on_segment(SEGMENT, level)
}

pub(crate) fn on_segment<R>(bytes: usize, work: impl FnOnce() -> R) -> R {
    let Some(fresh_stack) = (if IS_IN_BROWSER { FRESH_STACK.get() } else { None }) else {
        return stacker::grow(bytes, work);
    };
    let (mut work, mut result) = (Some(work), None);
    stacker::grow(bytes, || fresh_stack(&mut || result = work.take().map(|work| work())));
    result.expect("a fresh stack runs what it is given")
}

/// Asks in a way that can fail, ahead of work that would panic or abort for lack of memory.
pub(crate) fn system_can_spare(bytes: usize) -> bool {
    let mut probe = Vec::<u8>::new();
    let is_granted = probe.try_reserve_exact(bytes).is_ok();
    drop(std::hint::black_box(probe));
    is_granted
}

/// A link in a deep tree, at which dropping the tree may move to a new stack segment.
#[derive(Default)]
pub(crate) struct Deep<T: Default>(pub T);

impl<T: Default> Drop for Deep<T> {
    fn drop(&mut self) {
        descend(|| drop(std::mem::take(&mut self.0)));
    }
}
