//! The two ways to ask a solution: through our driver, or as a program that reads its input.

use std::ffi::OsString;
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

use super::ocaml::PROGRAM;
use super::running::Running;
use crate::cli::outcome::reason;
use crate::tester::{Limit, MARKER, Reply, Solution, Timeout};

const SHORTEST_TIME: Duration = Duration::from_millis(20);
/// A short time is this many times that of the slowest answer so far.
const MARGIN: u32 = 5;

pub(super) trait Process {
    /// The reply, and how long it took.
    fn ask(&mut self, question: &str, time: Duration) -> (Reply, Duration);
}

/// A solution that loops on one case often loops on hundreds, so later loops get only a short time.
pub(super) struct Timed<P> {
    process: P,
    full_time: Duration,
    short_time: Duration,
    /// Whether it has used up the full time once. Until then, it may only be slow.
    is_known_to_loop: bool,
}

impl<P> Timed<P> {
    fn new(process: P, full_time: Duration, short_time: Duration) -> Self {
        Self { process, full_time, short_time: short_time.min(full_time), is_known_to_loop: false }
    }
}

impl<P: Process> Solution for Timed<P> {
    fn ask(&mut self, question: &str, timeout: Timeout) -> Reply {
        let is_short = timeout == Timeout::Short && self.is_known_to_loop;
        let (reply, used) =
            self.process.ask(question, if is_short { self.short_time } else { self.full_time });
        match reply {
            Reply::Stopped(Limit::Time | Limit::Memory | Limit::Output) => {
                self.is_known_to_loop = true
            }
            _ => self.short_time = self.short_time.max(used * MARGIN).min(self.full_time),
        }
        reply
    }
}

/// A solution in OCaml with our driver, which answers one question after another.
pub(super) struct Driver {
    command: Command,
    running: Option<Running>,
    full_time: Duration,
}

impl Driver {
    pub fn start(folder: &Path, full_time: Duration) -> Result<Timed<Self>, String> {
        let mut command = Command::new(folder.join(PROGRAM));
        command.current_dir(folder);
        let mut driver = Self { command, running: None, full_time };
        match driver.ask("nothing l0", full_time).0 {
            Reply::Stopped(limit) if limit != Limit::Abandoned => Err(
                "it does not start: some code at the top level of a module fails, or never ends"
                    .into(),
            ),
            _ => Ok(Timed::new(driver, full_time, SHORTEST_TIME)),
        }
    }
}

impl Process for Driver {
    fn ask(&mut self, question: &str, time: Duration) -> (Reply, Duration) {
        let stopped = |limit| (Reply::Stopped(limit), Duration::ZERO);
        let running = self.running.take().map_or_else(|| Running::start(&mut self.command), Ok);
        let Ok(mut running) = running else { return stopped(Limit::Abandoned) };
        running.tell(&format!("{} {question}\n", time.as_secs_f64()));
        let last_line = |heard: &[u8]| {
            let line = heard.strip_suffix(b"\n")?.rsplit(|&byte| byte == b'\n').next()?;
            let line = String::from_utf8_lossy(line.strip_prefix(MARKER.as_bytes())?);
            let (seconds, words) = line.split_once(' ')?;
            Some((Reply::read(words), Duration::try_from_secs_f64(seconds.parse().ok()?).ok()?))
        };
        // The driver keeps the time itself. This is for a solution that sleeps, and for its start.
        let longest = self.full_time + Duration::from_secs(1);
        let (reply, used) =
            running.listen(&mut Vec::new(), longest, last_line).unwrap_or_else(stopped);
        self.running = Some(running).filter(|_| !matches!(reply, Reply::Stopped(_)));
        (reply, used.min(longest))
    }
}

/// A program that reads all its input, and is started afresh for each case.
pub(super) struct Filter(Command);

impl Filter {
    /// Any solution must print something for `sample`.
    pub fn start(
        words: &[OsString],
        sample: &str,
        full_time: Duration,
    ) -> Result<Timed<Self>, String> {
        let (program, arguments) = words.split_first().ok_or("there is no command after `--`")?;
        let mut filter = Self(Command::new(program));
        filter.0.args(arguments);
        let name = program.to_string_lossy();
        let (output, end) = filter
            .converse(&format!("{sample}\n"), full_time)
            .map_err(|error| format!("cannot run `{name}`: {}", reason(&error)))?;
        Err(match end {
            _ if !output.is_empty() || end == Limit::Abandoned => {
                return Ok(Timed::new(filter, full_time, SHORTEST_TIME * MARGIN));
            }
            Limit::Memory => format!("`{name}` took more than 1 GiB for the input `{sample}`"),
            Limit::Time => format!(
                "`{name}` printed nothing in time for the input `{sample}`; `--timeout` gives it longer"
            ),
            _ => format!(
                "`{name}` printed nothing for the input `{sample}`; run it by itself to see why"
            ),
        })
    }

    fn converse(&mut self, input: &str, time: Duration) -> std::io::Result<(Vec<u8>, Limit)> {
        let mut running = Running::start(&mut self.0)?;
        running.tell(input);
        running.close_input();
        let mut output = Vec::new();
        let end = running.listen(&mut output, time, |_| None::<()>).err();
        Ok((output, end.unwrap_or(Limit::Crash)))
    }
}

impl Process for Filter {
    /// Its duration is by the clock on the wall. On a busy machine that only makes us more patient.
    fn ask(&mut self, input: &str, time: Duration) -> (Reply, Duration) {
        let start = Instant::now();
        let reply = match self.converse(input, time) {
            Ok((output, Limit::Crash)) => Reply::printed(&output),
            Ok((_, limit)) => Reply::Stopped(limit),
            Err(_) => Reply::Stopped(Limit::Abandoned),
        };
        (reply, start.elapsed())
    }
}
