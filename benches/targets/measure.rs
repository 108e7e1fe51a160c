//! Running commands, and what they cost.

use std::io::{Read, Seek};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use tempfile::TempDir;

pub struct Cost {
    /// By the clock.
    pub seconds: f64,
    pub output: String,
}

pub fn command(program: &str, arguments: &[&str]) -> Command {
    let mut command = Command::new(program);
    command.args(arguments);
    command
}

pub fn terp(arguments: &[&str], file: &Path) -> Command {
    let mut command = command(env!("CARGO_BIN_EXE_terp"), arguments);
    command.arg(file);
    command
}

/// `None` if the program is not installed. It must end with 0 or 1.
pub fn once(command: &mut Command) -> Option<Cost> {
    let mut file = tempfile::tempfile().unwrap();
    command.stdin(Stdio::null()).stdout(file.try_clone().unwrap()).stderr(Stdio::null());
    let start = Instant::now();
    let ended = command.spawn().ok()?.wait().unwrap();
    let seconds = start.elapsed().as_secs_f64();
    assert!(matches!(ended.code(), Some(0 | 1)), "{command:?}: {ended}");
    let mut output = String::new();
    file.rewind().and_then(|()| file.take(1000).read_to_string(&mut output)).unwrap();
    Some(Cost { seconds, output })
}

/// By GNU `time`, because a child that we started ourselves would inherit our own peak.
pub fn peak_mib(measured: &Command) -> f64 {
    let mut time = command("time", &["--format=%M"]);
    time.arg(measured.get_program()).args(measured.get_args()).stdout(Stdio::null());
    let said =
        String::from_utf8(time.output().expect("GNU time must be installed").stderr).unwrap();
    said.lines().last().unwrap().parse::<f64>().unwrap() / 1024.0
}

/// The quickest of several runs of each command, taken in turn.
pub fn best<const N: usize>(rounds: usize, mut commands: [Command; N]) -> [Cost; N] {
    let mut round = || {
        commands.each_mut().map(|command| {
            once(command).unwrap_or_else(|| panic!("{:?} must be installed", command.get_program()))
        })
    };
    let mut best = round();
    for _ in 1..rounds {
        for (best, cost) in best.iter_mut().zip(round()) {
            if cost.seconds < best.seconds {
                *best = cost;
            }
        }
    }
    best
}

/// The quickest of several calls, in seconds.
pub fn timed<R>(mut work: impl FnMut() -> R) -> f64 {
    let mut once = || {
        let start = Instant::now();
        let result = std::hint::black_box(work());
        (start.elapsed().as_secs_f64(), result).0
    };
    (0..5).map(|_| once()).fold(f64::MAX, f64::min)
}

pub fn verdict(is_met: bool) -> &'static str {
    if is_met { "" } else { "  MISSED" }
}

pub struct Scratch(TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn file(&self, name: &str, text: &str) -> PathBuf {
        let path = self.0.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(&path, text).unwrap();
        path
    }
}
