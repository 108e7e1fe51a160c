//! Diagnostics in the format and colour that the user chose.

use std::io::{self, IsTerminal, Write};

use super::options::{ColorChoice, Common, MessageFormat};
use super::outcome::{Abort, Outcome, Status};
use super::sarif;
use super::settings::flag;
use crate::api;
use crate::diagnostic::Diagnostic;
use crate::diagnostic::human::Color;
use crate::diagnostic::wording::{counted, visible};

/// Nobody reads further. The formats for scripts have every one.
const MOST_DRAWN: usize = 50;

#[derive(Clone, Copy)]
pub(super) struct Reporter {
    pub format: MessageFormat,
    pub color: Color,
}

impl Reporter {
    pub fn new(common: &Common) -> Self {
        let format = common.message_format.unwrap_or(MessageFormat::Human);
        Self { format, color: common.color.resolve(&io::stderr()) }
    }

    /// What can be written at once. SARIF waits for `conclude`.
    pub fn render(self, diagnostics: &[Diagnostic]) -> String {
        let diagnostics = &Vec::from_iter(diagnostics.iter().map(|found| found.worded(flag)));
        match self.format {
            MessageFormat::Short => api::MessageFormat::Short.render(diagnostics),
            MessageFormat::Json => api::MessageFormat::Json.render(diagnostics),
            MessageFormat::Sarif => {
                sarif::with_log(|log| log.add(diagnostics));
                String::new()
            }
            MessageFormat::Human => {
                let format = match self.color {
                    Color::Plain => api::MessageFormat::Human,
                    Color::Ansi => api::MessageFormat::Ansi,
                };
                let mut text = format.render(&diagnostics[..diagnostics.len().min(MOST_DRAWN)]);
                if diagnostics.len() > MOST_DRAWN {
                    let more = counted(diagnostics.len() - MOST_DRAWN, "more diagnostic");
                    text += &format!("… and {more}; `--message-format short` lists them\n");
                }
                text
            }
        }
    }

    pub fn report(self, diagnostics: &[Diagnostic]) {
        to_stderr(&self.render(diagnostics));
    }

    /// Says why a command could not be carried out, if it could not, and writes what is waiting.
    pub fn conclude(self, outcome: Outcome) -> Status {
        let status = self.explain(outcome);
        if self.format == MessageFormat::Sarif {
            to_stderr(&sarif::take());
        }
        status
    }

    pub fn explain(self, outcome: Outcome) -> Status {
        match outcome {
            Ok(status) => status,
            Err(Abort::ClosedPipe) => Status::Success,
            Err(Abort::Diagnosed(errors, status)) => {
                self.report(&errors);
                status
            }
            Err(Abort::Message(message)) => {
                self.complain(&message);
                Status::Incomplete
            }
        }
    }

    /// With another program's words indented under the first line.
    pub fn complain_at_length(self, message: &str) {
        let mut lines = message.lines();
        self.complain(lines.next().unwrap_or_default());
        lines.for_each(|line| to_stderr(&format!("  {}\n", visible(line))));
    }

    /// Reports a problem that lies in no program.
    pub fn complain(self, message: &str) {
        let heading = match self.color {
            Color::Plain => "error",
            Color::Ansi => "\x1b[1;91merror\x1b[0m",
        };
        sarif::with_log(|log| log.add_failure(message));
        to_stderr(&format!("{heading}: {}\n", visible(message)));
    }
}

pub(super) fn to_stderr(text: &str) {
    // A console of Windows must be told to heed escape codes, or have them translated.
    let mut stderr = anstream::AutoStream::always(io::stderr());
    // If standard error is gone, there is nowhere to say so.
    let _ = stderr.write_all(text.as_bytes());
}

impl ColorChoice {
    pub fn resolve(self, stream: &impl IsTerminal) -> Color {
        let suits_terminal = || {
            stream.is_terminal()
                && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
                && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
        };
        if self == Self::Always || (self == Self::Auto && suits_terminal()) {
            Color::Ansi
        } else {
            Color::Plain
        }
    }
}
