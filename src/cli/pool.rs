//! Work in parallel, with its results in order.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use super::progress::Progress;

/// Each thread reserves address space, which a grader may have limited.
const MOST_THREADS: usize = 8;
const TICK: Duration = Duration::from_millis(100);

/// The result for each item.
pub(super) fn map<T: Sync, R: Send>(
    items: &[T],
    progress: Progress,
    work: impl Fn(&T) -> R + Sync,
) -> Vec<R> {
    let mut results = Vec::new();
    in_order(items, progress, work, |result, _| results.push(result));
    results
}

/// Calls `take` with each item's result, in the items' order. It must erase the progress before it prints.
pub(super) fn in_order<T: Sync, R: Send>(
    items: &[T],
    mut progress: Progress,
    work: impl Fn(&T) -> R + Sync,
    mut take: impl FnMut(R, &mut Progress),
) {
    let next = AtomicUsize::new(0);
    let claim = || {
        let index = next.fetch_add(1, Ordering::Relaxed);
        items.get(index).map(|item| (index, work(item)))
    };
    let threads = thread::available_parallelism().map_or(1, usize::from);
    let (sender, receiver) = mpsc::channel();
    thread::scope(|scope| {
        for _ in 0..threads.min(MOST_THREADS).min(items.len()) {
            let sender = sender.clone();
            let worker =
                move || std::iter::from_fn(claim).try_for_each(|done| sender.send(done).ok());
            // What no thread could be started for is done below.
            let _ = thread::Builder::new().spawn_scoped(scope, worker);
        }
        drop(sender);
        let (mut early, mut due) = (BTreeMap::new(), 0);
        loop {
            match receiver.recv_timeout(TICK) {
                Ok((index, result)) => drop(early.insert(index, result)),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => break,
            }
            while let Some(result) = early.remove(&due) {
                take(result, &mut progress);
                due += 1;
            }
            progress.draw(due, items.len());
        }
    });
    std::iter::from_fn(claim).for_each(|(_, result)| take(result, &mut progress));
    progress.erase();
}
