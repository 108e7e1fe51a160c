//! Recursion over a user's input, which may nest far deeper than a thread's stack allows.

const RED_ZONE: usize = 128 << 10;
const SEGMENT: usize = 4 << 20;
/// Too large for an allocator to serve from what it already has.
const PROBE: usize = 65 << 20;

/// Runs one level of a recursive walk, on a new stack segment if this one is nearly full.
#[inline]
pub(crate) fn descend<R>(level: impl FnOnce() -> R) -> R {
    if stacker::remaining_stack().is_some_and(|remaining| remaining >= RED_ZONE) {
        return level();
    }
    // stacker panics if the system has no memory. This fails first, as any allocation would.
    drop(std::hint::black_box(Vec::<u8>::with_capacity(PROBE)));
    stacker::grow(SEGMENT, level)
}

/// A link in a deep tree, at which dropping the tree may move to a new stack segment.
#[derive(Default)]
pub(crate) struct Deep<T: Default>(pub T);

impl<T: Default> Drop for Deep<T> {
    fn drop(&mut self) {
        descend(|| drop(std::mem::take(&mut self.0)));
    }
}
