//! A line on the terminal that says how far long work has come.

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use crate::cli::report::to_stderr;
use crate::diagnostic::wording::counted;

const FIRST_DRAWN_AFTER: Duration = Duration::from_millis(500);
const REDRAWN_AFTER: Duration = Duration::from_millis(100);

pub(super) struct Progress {
    doing: &'static str,
    noun: &'static str,
    /// When to draw next. `None` away from a terminal.
    due: Option<Instant>,
    /// Of the line that is showing.
    width: usize,
}

impl Progress {
    /// It is never drawn over a program that someone is typing.
    pub fn new(doing: &'static str, noun: &'static str, reads_stdin: bool) -> Self {
        let is_wanted = io::stderr().is_terminal() && !reads_stdin;
        Self { doing, noun, due: is_wanted.then(|| Instant::now() + FIRST_DRAWN_AFTER), width: 0 }
    }

    pub fn draw(&mut self, done: usize, total: usize) {
        if self.due.is_some_and(|due| due <= Instant::now()) {
            let line = format!("{}: {done} of {}", self.doing, counted(total, self.noun));
            to_stderr(&format!("\r{line}"));
            (self.due, self.width) = (Some(Instant::now() + REDRAWN_AFTER), line.len());
        }
    }

    pub fn erase(&mut self) {
        if self.width > 0 {
            to_stderr(&format!("\r{}\r", " ".repeat(std::mem::take(&mut self.width))));
        }
    }
}
