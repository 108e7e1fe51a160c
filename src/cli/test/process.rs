//! Running a solution, which may print anything, loop for ever or die.

use std::ffi::OsString;
use std::io::{Read, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use super::family::Family;
use super::ocaml::PROGRAM;
use crate::cli::outcome::reason;
use crate::tester::{Limit, MARKER, Reply, Solution, Timeout};

/// In bytes, for one case.
const MOST_OUTPUT: usize = 4 << 20;
/// In bytes, for a process and its children.
const MOST_MEMORY: u64 = 1 << 30;
/// How often memory is measured while an answer is awaited.
const WATCH_INTERVAL: Duration = Duration::from_millis(50);
/// Of the processor. A solution that is seen to need more gets more.
const FIRST_SHORT_TIME: Duration = Duration::from_millis(20);
/// How much longer than its processor time the driver may take by the clock, on a busy machine.
const CLOCK_FACTOR: u32 = 3;

/// It is killed when it is dropped.
struct Running {
    child: Child,
    output: Receiver<Vec<u8>>,
}

impl Running {
    fn start(command: &mut Command) -> std::io::Result<Self> {
        let mut child =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
        let (sender, output) = mpsc::sync_channel(4);
        let stdout = child.stdout.take();
        let running = Self { child, output };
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
    fn tell(&mut self, text: &str) {
        let _ = self.child.stdin.as_mut().map(|stdin| stdin.write_all(text.as_bytes()));
    }

    /// Adds to `heard` until that is enough. The end of the output is `Limit::Crash`.
    fn listen<T>(
        &mut self,
        heard: &mut Vec<u8>,
        time: Duration,
        enough: impl Fn(&[u8]) -> Option<T>,
    ) -> Result<T, Limit> {
        let start = Instant::now();
        let (end, mut next_watch) = (start + time, start + WATCH_INTERVAL);
        while heard.len() <= MOST_OUTPUT {
            let wait = end.min(next_watch).saturating_duration_since(Instant::now());
            match self.output.recv_timeout(wait) {
                Ok(more) => heard.extend(more),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Err(Limit::Crash),
            }
            if let Some(result) = enough(heard) {
                return Ok(result);
            } else if Instant::now() >= end {
                return Err(Limit::Time);
            } else if Instant::now() >= next_watch {
                if Family::of(self.child.id()).memory() > MOST_MEMORY {
                    return Err(Limit::Memory);
                }
                next_watch = Instant::now() + WATCH_INTERVAL;
            }
        }
        Err(Limit::Output)
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        if matches!(self.child.try_wait(), Ok(None)) {
            Family::of(self.child.id()).kill();
        }
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// A solution in OCaml with our driver, which answers one question after another.
pub(super) struct Driver {
    command: Command,
    running: Option<Running>,
    full_time: Duration,
    short_time: Duration,
    /// Whether it has used up the full time once. Until then, it may only be slow.
    is_known_to_loop: bool,
}

impl Driver {
    pub fn new(folder: &Path, full_time: Duration) -> Result<Self, String> {
        let mut command = Command::new(folder.join(PROGRAM));
        command.current_dir(folder);
        let mut driver = Self {
            command,
            running: None,
            full_time,
            short_time: FIRST_SHORT_TIME.min(full_time),
            is_known_to_loop: false,
        };
        match driver.ask_within("nothing l0", full_time.max(Duration::from_secs(1))) {
            Reply::Stopped(_) => Err(
                "it does not start: some code at the top level of a module fails, or never ends"
                    .into(),
            ),
            _ => Ok(driver),
        }
    }

    fn ask_within(&mut self, question: &str, time: Duration) -> Reply {
        let Ok(mut running) =
            self.running.take().map_or_else(|| Running::start(&mut self.command), Ok)
        else {
            return Reply::Stopped(Limit::Crash);
        };
        running.tell(&format!("{} {question}\n", time.as_secs_f64()));
        let last_line = |heard: &[u8]| {
            let line = heard.strip_suffix(b"\n")?.rsplit(|&byte| byte == b'\n').next()?;
            Some(Reply::read(&String::from_utf8_lossy(line.strip_prefix(MARKER.as_bytes())?)))
        };
        let reply = running
            .listen(&mut Vec::new(), time.max(self.full_time) * CLOCK_FACTOR, last_line)
            .unwrap_or_else(Reply::Stopped);
        self.running = Some(running).filter(|_| !matches!(reply, Reply::Stopped(_)));
        reply
    }
}

impl Solution for Driver {
    fn ask(&mut self, question: &str, patience: Timeout) -> Reply {
        let is_late = |reply: &Reply| matches!(reply, Reply::Stopped(Limit::Time));
        if patience == Timeout::Short {
            let reply = self.ask_within(question, self.short_time);
            if !is_late(&reply) || self.is_known_to_loop {
                return reply;
            }
        }
        let reply = self.ask_within(question, self.full_time);
        if matches!(reply, Reply::Stopped(_)) {
            self.is_known_to_loop = true;
        } else {
            self.short_time = (self.short_time * 2).min(self.full_time);
        }
        reply
    }
}

/// A program that reads all its input, and is started afresh for each case.
pub(super) struct Filter {
    command: Command,
    full_time: Duration,
    short_time: Duration,
}

impl Filter {
    pub fn new(words: &[OsString], full_time: Duration) -> Result<Self, String> {
        let (program, arguments) = words.split_first().ok_or("there is no command after `--`")?;
        let mut command = Command::new(program);
        command.args(arguments);
        let name = program.to_string_lossy();
        let start = Instant::now();
        let mut running = Running::start(&mut command)
            .map_err(|error| format!("cannot run `{name}`: {}", reason(&error)))?;
        let (output, end) = Self::converse(&mut running, "1;;\n", full_time);
        if output.is_empty() && end == Limit::Memory {
            return Err(format!("`{name}` took more than 1 GiB for the input `1;;`"));
        } else if output.is_empty() && end == Limit::Time {
            return Err(format!(
                "`{name}` printed nothing in time for the input `1;;`; `--timeout` gives it longer"
            ));
        } else if output.is_empty() {
            return Err(format!(
                "`{name}` printed nothing for the input `1;;`; run it by itself to see why"
            ));
        }
        let short_time = (start.elapsed() * 5 + FIRST_SHORT_TIME * 5).min(full_time);
        Ok(Self { command, full_time, short_time })
    }

    fn converse(running: &mut Running, input: &str, time: Duration) -> (Vec<u8>, Limit) {
        running.tell(input);
        running.child.stdin = None;
        let mut output = Vec::new();
        let end = running.listen(&mut output, time, |_| None::<()>).err();
        (output, end.unwrap_or(Limit::Crash))
    }
}

impl Solution for Filter {
    fn ask(&mut self, input: &str, patience: Timeout) -> Reply {
        let time = if patience == Timeout::Short { self.short_time } else { self.full_time };
        match Running::start(&mut self.command).map(|mut it| Self::converse(&mut it, input, time)) {
            Ok((output, Limit::Crash)) => Reply::printed(&output),
            Ok((_, limit)) => Reply::Stopped(limit),
            Err(_) => Reply::Stopped(Limit::Crash),
        }
    }
}
