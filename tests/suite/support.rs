//! Running the binary.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

pub const TERP: &str = env!("CARGO_BIN_EXE_terp");

#[derive(Debug, PartialEq)]
pub struct Ran {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    /// The output of a command that must succeed and say nothing else.
    #[track_caller]
    pub fn ok(&self) -> &str {
        assert_eq!((self.code, self.stderr.as_str()), (0, ""), "{}", self.stdout);
        &self.stdout
    }

    #[track_caller]
    pub fn fails(&self, code: i32, complaint: &str) {
        assert!(
            self.code == code && self.stderr.contains(complaint),
            "wanted {complaint:?} in {self:#?}"
        );
    }
}

pub fn run(command: &mut Command, input: impl AsRef<[u8]>) -> Ran {
    let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = piped.spawn().unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref());
    let output = std::thread::scope(|scope| {
        // A command may rightly end before it has read everything.
        scope.spawn(move || stdin.write_all(input).ok());
        child.wait_with_output().unwrap()
    });
    Ran {
        code: output.status.code().expect("terp was killed by a signal"),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

/// Runs terp with arguments that are separated by spaces.
pub fn terp(arguments: &str, input: impl AsRef<[u8]>) -> Ran {
    run(Command::new(TERP).args(arguments.split_whitespace()), input)
}

pub fn json_lines(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// Each source above what a command says of it, for a snapshot.
pub fn transcript(arguments: &str, sources: &[&str]) -> String {
    let case = |source: &&str| {
        let Ran { code, stdout, stderr } = terp(arguments, source);
        let source = source.replace('\x1b', "\\e").replace('\r', "\\r");
        let said = [stdout, stderr].concat();
        let said: Vec<_> = said.trim_end().lines().map(str::trim_end).collect();
        format!("======== exit {code}\n{source}\n--------\n{}\n\n", said.join("\n"))
    };
    sources.iter().map(case).collect()
}

/// Compares a transcript with the calling test's snapshot.
macro_rules! assert_transcript {
    ($arguments:expr, $sources:expr) => {
        insta::with_settings!({ omit_expression => true }, {
            insta::assert_snapshot!($crate::support::transcript($arguments, &$sources));
        })
    };
}
pub(crate) use assert_transcript;

/// A scratch folder to run commands in.
pub struct Folder(TempDir);

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(TempDir::new().unwrap());
        for (name, text) in files {
            folder.write(name, text);
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn terp(&self, arguments: &str) -> Ran {
        self.terp_with_input(arguments, "")
    }

    pub fn terp_with_input(&self, arguments: &str, input: &str) -> Ran {
        run(Command::new(TERP).args(arguments.split_whitespace()).current_dir(&self.0), input)
    }
}

/// The files under one of the project's folders, in order.
pub fn files_under(folder: &str) -> Vec<PathBuf> {
    let entries = walkdir::WalkDir::new(Path::new(folder)).sort_by_file_name().into_iter();
    let files: Vec<_> =
        entries.map(|entry| entry.unwrap().into_path()).filter(|path| path.is_file()).collect();
    assert!(!files.is_empty(), "nothing under {folder}");
    files
}
