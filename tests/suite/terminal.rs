//! The REPL at a pseudo-terminal.

use std::process::Command;

use rexpect::session::{PtySession, spawn_command};

use crate::support::{Folder, TERP};

const PROMPT: &str = "microcaml> ";

struct Terminal(PtySession);

impl Terminal {
    fn start(home: &Folder, no_color: &str) -> Self {
        let mut command = Command::new(TERP);
        command.args(["repl", "microcaml"]).env("TERM", "xterm").env("NO_COLOR", no_color);
        command.env("XDG_STATE_HOME", home.path(""));
        let mut terminal = Self(spawn_command(command, Some(60_000)).unwrap());
        terminal.until(PROMPT);
        terminal
    }

    fn press(&mut self, keys: &str) -> &mut Self {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
        self
    }

    /// Waits for some output, and returns what came before it.
    #[track_caller]
    fn until(&mut self, output: &str) -> String {
        self.0.exp_string(output).unwrap()
    }

    #[track_caller]
    fn answers(&mut self, output: &str) {
        self.until(output);
        self.until(PROMPT);
    }
}

#[test]
fn continuation_completion_and_history() {
    let home = Folder::with(&[]);
    let mut terminal = Terminal::start(&home, "1");
    terminal.press("def answer =\r").until("...> ");
    terminal.press("6 * 7;;\r").answers("answer = 42");
    terminal.press("1 + answ\t\r").answers("43");
    assert!(
        !terminal.press("if 1 then 2 else 3\r").until("exception").contains("\x1b[0m"),
        "NO_COLOR"
    );
    terminal.until(PROMPT);
    terminal.press("\x04").0.exp_eof().unwrap();

    // Three entries back, in a new process, is the whole two-line definition.
    let mut terminal = Terminal::start(&home, "");
    terminal.press("\x10\x10\x10").until("\x1b[1;35mdef\x1b[0m");
    terminal.press("\r").answers("answer = 42");
}

#[test]
fn keywords_and_commands_are_completed_but_nothing_in_a_string() {
    let home = Folder::with(&[]);
    let mut terminal = Terminal::start(&home, "1");
    terminal.press("not fal\t\r").answers("true");
    terminal.press(":tok\t 1\r").answers("Tok_Int 1");
    terminal.press("def gcd = 1;;\r").answers("gcd = 1");
    terminal.press(":ast (gc\t)\r").answers("ID \"gcd\"");
    terminal.press("\"fal\t\" ^ \"!\"\r").answers("\"fal!\"");
}

#[test]
fn highlighting_carries_on_from_earlier_lines() {
    let home = Folder::with(&[]);
    let mut terminal = Terminal::start(&home, "");
    terminal.press("\"a\r").until("...> ");
    terminal.press("if\"").until("\x1b[32mif\"\x1b[0m");
}

#[test]
fn ctrl_c_stops_an_evaluation_or_drops_an_entry() {
    let home = Folder::with(&[]);
    let mut terminal = Terminal::start(&home, "1");
    terminal.press("def spin = fun x -> spin x;; 100 + 23;; spin 0\r").until("123");
    terminal.press("\x03").answers("error[interrupted]");
    terminal.press("1 +\r").until("...> ");
    terminal.press("\x03").until(PROMPT);
    terminal.press("spin\r").answers("<fun>");
}
