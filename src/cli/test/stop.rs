//! Ctrl-C and SIGTERM wait until the solution has been stopped and its folder removed.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};

/// The signal that has come, or 0.
static SIGNAL: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

pub(super) fn is_requested() -> bool {
    SIGNAL.load(Ordering::SeqCst) != 0
}

#[cfg(not(windows))]
pub(super) fn catch_signals() -> std::io::Result<()> {
    use std::io::IsTerminal;

    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
    // `nohup` takes the terminal away, and then a hang-up must stay ignored.
    let hang_up = std::io::stderr().is_terminal().then_some(SIGHUP);
    [SIGINT, SIGTERM].into_iter().chain(hang_up).try_for_each(|signal| {
        signal_hook::flag::register_usize(signal, SIGNAL.clone(), signal as usize).map(drop)
    })
}

#[cfg(windows)]
pub(super) fn catch_signals() -> std::io::Result<()> {
    ctrlc::set_handler(|| SIGNAL.store(1, Ordering::SeqCst)).map_err(std::io::Error::other)
}

/// Ends terp as the signal would have, if one has come.
pub(super) fn obey() {
    #[cfg(not(windows))]
    if is_requested() {
        let _ =
            signal_hook::low_level::emulate_default_handler(SIGNAL.load(Ordering::SeqCst) as i32);
    }
}
