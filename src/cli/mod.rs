//! The command line: the only code that knows about terminals, files and exit codes.

mod args;
mod check;
mod completions;
mod confine;
mod course;
mod custom;
mod explain;
mod files;
mod fmt;
mod formats;
mod grading;
mod grammar;
mod host;
mod input;
mod inspect;
mod lines;
mod lsp;
mod options;
mod outcome;
mod output;
mod pool;
mod progress;
mod regex;
mod repl;
mod report;
mod run;
mod sarif;
mod save;
mod settings;
mod sheet;
mod test;
mod trace;
mod watch;

use std::process::ExitCode;

use args::{Cli, Command};
use clap::CommandFactory;
use options::{Common, MessageFormat};
use outcome::Status;

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    let words = Vec::from_iter(std::env::args_os());
    let advice = args::quoting_advice(&words);
    let (status, format) = match args::parse(words) {
        Ok(Cli { command, common }) => (carry_out(command, &common), common.message_format),
        Err(error) => {
            let _ = error.print();
            (if error.use_stderr() { Status::Incomplete } else { Status::Success }, None)
        }
    };
    if status != Status::Success && format.is_none_or(|it| it == MessageFormat::Human) {
        report::to_stderr(advice.unwrap_or_default());
    }
    ExitCode::from(status as u8)
}

fn carry_out(command: Command, common: &Common) -> Status {
    let outcome = match command {
        Command::Run(args) => run::run(&args, common),
        Command::Check(args) => check::check(&args, common),
        Command::Repl(args) => repl::repl(&args, common),
        Command::Tokens(args) => inspect::tokens(&args, common),
        Command::Ast(args) => inspect::ast(&args, common),
        Command::Trace(args) => trace::trace(&args, common),
        Command::Fmt(args) => fmt::fmt(&args, common),
        Command::Explain(args) => explain::explain(&args, common),
        Command::Regex(args) => regex::regex(&args, common),
        Command::Grammar(args) => grammar::grammar(&args, common),
        Command::Lsp { .. } => lsp::lsp(common),
        Command::Completions { shell } => completions::completions(shell, Cli::command(), common),
        Command::Test(args) => test::test(&args, common),
        Command::Course(args) => course::course(&args, common),
    };
    report::Reporter::new(common).conclude(outcome)
}
