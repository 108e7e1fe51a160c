//! One process of a solution, which may print anything, loop for ever or die.

use std::io::{Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use super::family::Family;
use super::stop;
use crate::tester::Limit;

/// In bytes, for one case.
const MOST_OUTPUT: usize = 4 << 20;
/// In bytes, for a process and its children.
const MOST_MEMORY: u64 = 1 << 30;
/// How often memory and time are measured while an answer is awaited.
const WATCH_INTERVAL: Duration = Duration::from_millis(50);
/// How long a case may wait for a processor before the whole run is given up.
const LONGEST_WAIT: Duration = Duration::from_secs(60);

/// It is killed when it is dropped, with all that it has started.
pub(super) struct Running {
    child: Child,
    output: Receiver<Vec<u8>>,
    has_ended: bool,
}

/// The time that a solution spends computing or sleeping. A busy machine does not add to it.
#[derive(Default)]
struct Clock {
    used: Duration,
    processor_time: Option<Duration>,
}

impl Clock {
    fn advance(&mut self, family: &Family) {
        let now = family.processor_time();
        let work = self.processor_time.replace(now).map(|before| now.saturating_sub(before));
        self.used += match work.unwrap_or_default() {
            Duration::ZERO if !family.is_ready_to_run() => WATCH_INTERVAL,
            work => work,
        };
    }
}

impl Running {
    pub fn start(command: &mut Command) -> std::io::Result<Self> {
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(command, 0);
        let mut child =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
        let (sender, output) = mpsc::sync_channel(4);
        let stdout = child.stdout.take();
        let running = Self { child, output, has_ended: false };
        thread::Builder::new().spawn(move || {
            let (mut stdout, mut buffer) = (stdout?, [0; 1 << 14]);
            while let Ok(count @ 1..) = stdout.read(&mut buffer) {
                sender.send(buffer[..count].to_vec()).ok()?;
            }
            Some(())
        })?;
        Ok(running)
    }

    /// A process that has ended shows in its output.
    pub fn tell(&mut self, text: &str) {
        let _ = self.child.stdin.as_mut().map(|stdin| stdin.write_all(text.as_bytes()));
    }

    pub fn close_input(&mut self) {
        self.child.stdin = None;
    }

    /// Adds to `heard` until that is enough. The end of the output is `Limit::Crash`.
    pub fn listen<T>(
        &mut self,
        heard: &mut Vec<u8>,
        time: Duration,
        enough: impl Fn(&[u8]) -> Option<T>,
    ) -> Result<T, Limit> {
        let (start, mut clock) = (Instant::now(), Clock::default());
        let mut next_watch = start + WATCH_INTERVAL;
        while heard.len() <= MOST_OUTPUT {
            match self.output.recv_timeout(next_watch.saturating_duration_since(Instant::now())) {
                Ok(more) => heard.extend(more),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => {
                    self.has_ended = true;
                    return Err(Limit::Crash);
                }
            }
            if stop::is_requested() || start.elapsed() > clock.used + LONGEST_WAIT {
                return Err(Limit::Abandoned);
            } else if let Some(result) = enough(heard) {
                return Ok(result);
            } else if Instant::now() >= next_watch {
                // What it has left in the background would keep the output open.
                if matches!(self.child.try_wait(), Ok(Some(_))) {
                    self.kill_group();
                }
                let family = Family::of(self.child.id());
                clock.advance(&family);
                if family.memory() > MOST_MEMORY {
                    return Err(Limit::Memory);
                } else if clock.used >= time {
                    return Err(Limit::Time);
                }
                next_watch = Instant::now() + WATCH_INTERVAL;
            }
        }
        Err(Limit::Output)
    }

    fn kill_group(&self) {
        #[cfg(unix)]
        {
            use rustix::process::{Pid, Signal, kill_process_group};
            let _ = kill_process_group(Pid::from_child(&self.child), Signal::KILL);
        }
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        // A child may have left the group, and Windows has no groups.
        if !self.has_ended && matches!(self.child.try_wait(), Ok(None)) {
            Family::of(self.child.id()).kill();
        }
        self.kill_group();
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
