//! Ctrl-C stops an evaluation. At any other time it does what it usually does.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::api::Interrupt;

pub(super) struct CtrlC {
    interrupt: Interrupt,
    ends_process: Arc<AtomicBool>,
}

impl CtrlC {
    /// At a terminal, the line editor takes Ctrl-C at the prompt, so it never ends the process.
    pub fn install(interrupt: Interrupt) -> Result<Self, String> {
        let is_piped = !std::io::IsTerminal::is_terminal(&std::io::stdin());
        let ends_process = Arc::new(AtomicBool::new(is_piped));
        catch(Arc::clone(&ends_process), Arc::clone(&interrupt.0))
            .map_err(|error| format!("cannot catch Ctrl-C: {error}"))?;
        Ok(Self { interrupt, ends_process })
    }

    pub fn interrupting<R>(&self, evaluate: impl FnOnce() -> R) -> R {
        // One that came too late for the previous evaluation is not meant for this one.
        self.interrupt.take();
        let ended_process = self.ends_process.swap(false, Ordering::SeqCst);
        let result = evaluate();
        self.ends_process.store(ended_process, Ordering::SeqCst);
        result
    }
}

#[cfg(not(windows))]
fn catch(ends_process: Arc<AtomicBool>, raised: Arc<AtomicBool>) -> std::io::Result<()> {
    use signal_hook::consts::SIGINT;
    use signal_hook::flag;
    flag::register_conditional_default(SIGINT, ends_process)?;
    flag::register(SIGINT, raised).map(drop)
}

/// By the console's own events, since what `signal_hook` asks of the C library crashes under Wine.
#[cfg(windows)]
#[expect(clippy::exit, reason = "it is what Ctrl-C usually does")]
fn catch(ends_process: Arc<AtomicBool>, raised: Arc<AtomicBool>) -> Result<(), ctrlc::Error> {
    const STATUS_CONTROL_C_EXIT: u32 = 0xC000_013A;
    ctrlc::set_handler(move || match ends_process.load(Ordering::SeqCst) {
        true => std::process::exit(STATUS_CONTROL_C_EXIT.cast_signed()),
        false => raised.store(true, Ordering::SeqCst),
    })
}
