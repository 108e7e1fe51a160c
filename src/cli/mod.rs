//! The command line: the only code that knows about terminals, files and exit codes.

mod args;
mod check;
mod completions;
mod course;
mod explain;
mod files;
mod fmt;
mod grammar;
mod host;
mod input;
mod inspect;
mod lines;
mod lsp;
mod output;
mod regex;
mod repl;
mod report;
mod run;
mod save;
mod trace;

use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use args::{Cli, Command};
use signal_hook::consts::SIGABRT;

use crate::diagnostic::{Diagnostic, Errors};

/// What a command that was carried out has to say of its input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Success = 0,
    /// The program has an error, or the answer is no.
    Rejected = 1,
    /// Some of the work could not be done, and the user has been told.
    Incomplete = 2,
}

impl Status {
    /// A verdict stands even if nobody read what was written about it.
    fn despite_closed_pipe(self, written: Outcome<()>) -> Outcome {
        match written {
            Ok(()) | Err(Abort::ClosedPipe) => Ok(self),
            Err(abort) => Err(abort),
        }
    }
}

/// Why a command could not be carried out.
#[derive(Debug)]
enum Abort {
    Message(String),
    Diagnosed(Errors, Status),
    /// Whoever read our output has had enough.
    ClosedPipe,
}

impl Abort {
    /// The input has errors.
    fn rejecting(errors: Errors) -> Self {
        Self::Diagnosed(errors, Status::Rejected)
    }
}

impl From<Box<Diagnostic>> for Abort {
    fn from(error: Box<Diagnostic>) -> Self {
        Self::rejecting(vec![*error])
    }
}

impl From<String> for Abort {
    fn from(message: String) -> Self {
        Self::Message(message)
    }
}

type Outcome<T = Status> = Result<T, Abort>;

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    end_cleanly_if_memory_runs_out();
    let Cli { command, common } = match args::parse(std::env::args_os().collect()) {
        Ok(cli) => cli,
        Err(error) => {
            let _ = error.print();
            return ExitCode::from(if error.use_stderr() {
                Status::Incomplete
            } else {
                Status::Success
            } as u8);
        }
    };
    let writes_own_log = match &command {
        Command::Grammar(args) => args.is_check(),
        command => matches!(command, Command::Check(_)),
    };
    let outcome = match command {
        Command::Run(args) => run::run(&args, &common),
        Command::Check(args) => check::check(&args, &common),
        Command::Repl(args) => repl::repl(&args, &common),
        Command::Tokens(args) => inspect::tokens(&args, &common),
        Command::Ast(args) => inspect::ast(&args, &common),
        Command::Trace(args) => trace::trace(&args, &common),
        Command::Fmt(args) => fmt::fmt(&args, &common),
        Command::Explain(args) => explain::explain(&args, &common),
        Command::Regex(args) => regex::regex(&args, &common),
        Command::Grammar(args) => grammar::grammar(&args, &common),
        Command::Lsp { .. } => lsp::lsp(&common),
        Command::Completions { shell } => completions::completions(shell, &common),
        Command::Course(args) => course::course(&args, &common),
    };
    let status = report::Reporter::new(&common).conclude(outcome);
    if !writes_own_log {
        report::Reporter::new(&common).finish();
    }
    ExitCode::from(status as u8)
}

/// A run minds its own memory. If the system refuses any to other work, Rust says so on standard
/// error and aborts; this makes that an exit, as at any other limit.
fn end_cleanly_if_memory_runs_out() {
    let always = Arc::new(AtomicBool::new(true));
    let _ =
        signal_hook::flag::register_conditional_shutdown(SIGABRT, Status::Rejected as i32, always);
}
