//! Running commands, and what they cost.

use std::io::{Read, Seek};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use tempfile::TempDir;

pub struct Runs {
    /// By the clock, one for each round.
    seconds: Vec<f64>,
    pub output: String,
}

impl Runs {
    pub fn seconds(&self) -> f64 {
        median(self.seconds.clone())
    }

    /// The median of the rounds' ratios, so that a busy moment weighs on both sides.
    pub fn over(&self, other: &Self) -> f64 {
        median(
            self.seconds.iter().zip(&other.seconds).map(|(ours, theirs)| ours / theirs).collect(),
        )
    }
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

/// Its seconds and the start of its output. It must end with 0 or 1.
fn once(command: &mut Command) -> (f64, String) {
    let mut file = tempfile::tempfile().unwrap();
    command.stdin(Stdio::null()).stdout(file.try_clone().unwrap()).stderr(Stdio::null());
    let start = Instant::now();
    let ended = command.status().unwrap_or_else(|_| panic!("{command:?} must be installed"));
    let seconds = start.elapsed().as_secs_f64();
    assert!(matches!(ended.code(), Some(0 | 1)), "{command:?}: {ended}");
    let mut output = String::new();
    file.rewind().and_then(|()| file.take(1000).read_to_string(&mut output)).unwrap();
    (seconds, output)
}

/// By GNU `time`, because a child that we started ourselves would inherit our own peak.
pub fn peak_mib(measured: &Command) -> f64 {
    let mut time = command("time", &["--format=%M"]);
    time.arg(measured.get_program()).args(measured.get_args()).stdout(Stdio::null());
    let said =
        String::from_utf8(time.output().expect("GNU time must be installed").stderr).unwrap();
    said.lines().last().unwrap().parse::<f64>().unwrap() / 1024.0
}

/// Runs each command several times, in turn with the others.
pub fn in_turn<const N: usize>(rounds: usize, mut commands: [Command; N]) -> [Runs; N] {
    let mut all = [(); N].map(|()| Runs { seconds: Vec::new(), output: String::new() });
    for _ in 0..rounds {
        for (runs, command) in all.iter_mut().zip(&mut commands) {
            let (seconds, output) = once(command);
            runs.seconds.push(seconds);
            runs.output = output;
        }
    }
    all
}

pub fn median(mut figures: Vec<f64>) -> f64 {
    figures.sort_unstable_by(f64::total_cmp);
    figures[figures.len() / 2]
}

/// One call, in seconds.
pub fn timed<R>(work: impl FnOnce() -> R) -> f64 {
    let start = Instant::now();
    std::hint::black_box(work());
    start.elapsed().as_secs_f64()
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
