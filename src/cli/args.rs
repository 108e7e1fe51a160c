//! The list of commands. Each has its own arguments beside its code.

use std::ffi::OsString;
use std::path::Path;

use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{CommandFactory, Parser, Subcommand};

use super::check::CheckArgs;
use super::course::CourseArgs;
use super::explain::ExplainArgs;
use super::fmt::FmtArgs;
use super::formats::{TokensFormat, TreeFormat};
use super::grammar::GrammarArgs;
use super::input::looks_like_path;
use super::inspect::InspectArgs;
use super::options::Common;
use super::regex::RegexArgs;
use super::repl::ReplArgs;
use super::run::RunArgs;
use super::test::TestArgs;
use super::trace::TraceArgs;
use crate::api::CourseProgram;

/// Check, run and explore the small languages of programming-language courses
#[derive(Parser)]
#[command(name = "terp", bin_name = "terp", version, arg_required_else_help = true)]
#[command(after_help = "\
Where to start:
  terp repl microcaml            try a language out
  terp program.mc                run a program: .mc, .ru or .scm
  terp check submissions/        find the errors in a file or a folder
  terp regex min '(a|b)*abb'     turn a pattern into an automaton
  terp grammar show microcaml    get a grammar to change

`terp help COMMAND` has an example for each.")]
pub(super) struct Cli {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Run a program (`terp FILE` is short for this)
    #[command(after_help = "Example:\n  terp run --lang microcaml -e '(fun x -> x * x) 7'")]
    Run(RunArgs),
    /// Report the errors in files or folders, running nothing
    #[command(after_help = "Example:\n  terp check --message-format short submissions/")]
    Check(CheckArgs),
    /// Evaluate what you type, a piece at a time
    #[command(after_help = "Example:\n  terp repl microcaml")]
    Repl(ReplArgs),
    /// Print a program's tokens
    #[command(after_help = "Example:\n  terp tokens --lang microcaml -e 'x (-1)'")]
    Tokens(InspectArgs<TokensFormat>),
    /// Print a program's syntax tree
    #[command(after_help = "Example:\n  terp ast --format tree program.mc")]
    Ast(InspectArgs<TreeFormat>),
    /// Run a program and print its derivation, rule by rule
    #[command(
        after_help = "Example:\n  terp trace --lang microcaml -e 'let x = 2 in x * 3' -o proof.svg"
    )]
    Trace(TraceArgs),
    /// Lay programs out in 80 columns, keeping their comments
    #[command(after_help = "Example:\n  terp fmt --check submissions/")]
    Fmt(FmtArgs),
    /// Say what a diagnostic's code means, with an example and its fixed form
    #[command(after_help = "Example:\n  terp explain curried-call")]
    Explain(ExplainArgs),
    /// Work with regular expressions and finite automata
    Regex(RegexArgs),
    /// Check and try out a grammar, with nothing to compile
    Grammar(GrammarArgs),
    /// Behave as one of the programs that the course has students write
    #[command(after_help = "Example:\n  terp course mutop < test.input | diff - my.output")]
    Course(CourseArgs),
    /// Find the bugs in your own solution of a course project; this runs its code
    #[command(
        after_help = "Examples:\n  terp test project4/\n  terp test submissions/* -o class.csv\n  terp test --program scanner -- ./scanner"
    )]
    Test(TestArgs),
    /// Serve an editor over standard input and output
    #[command(after_help = "An editor starts this itself.\n\nExample:\n  terp lsp --lang rube06")]
    Lsp {
        /// Some editors pass this, and it changes nothing
        #[arg(long, hide = true)]
        stdio: bool,
        /// Likewise: the server ends when its input does
        #[arg(long = "clientProcessId", hide = true, value_name = "PID")]
        client_process_id: Option<String>,
    },
    /// Print a script that completes terp's commands in a shell
    #[command(
        after_help = "Example:\n  terp completions fish > ~/.config/fish/completions/terp.fish"
    )]
    Completions { shell: clap_complete::Shell },
}

/// Parses the arguments, with the two shorthands that clap cannot express.
pub(super) fn parse(mut words: Vec<OsString>) -> Result<Cli, clap::Error> {
    let invoked_as = words.first().and_then(|path| Path::new(path).file_stem());
    if let Some(program) = CourseProgram::all()
        .find(|program| invoked_as.is_some_and(|it| it.eq_ignore_ascii_case(program.name())))
    {
        words.splice(1..1, ["course".into(), program.name().into()]);
    }
    match Cli::try_parse_from(&words) {
        Err(error) if means_run(&error, &words) => {
            words.insert(1, "run".into());
            Cli::try_parse_from(words)
        }
        result => result,
    }
}

/// Whether the arguments begin with a file or an option of `run`, where a command should be.
fn means_run(error: &clap::Error, words: &[OsString]) -> bool {
    match (error.kind(), error.get(ContextKind::InvalidSubcommand)) {
        (ErrorKind::InvalidSubcommand, Some(ContextValue::String(word))) => {
            word == "-" || looks_like_path(word) || Path::new(word).exists()
        }
        (ErrorKind::UnknownArgument, _) => {
            let command = Cli::command();
            words[1..].iter().all(|word| command.find_subcommand(word).is_none())
        }
        _ => false,
    }
}

/// What may be behind a failure, where the shell is likely to be cmd.exe.
pub(super) fn quoting_advice(words: &[OsString]) -> Option<&'static str> {
    let has_single_quote = words.iter().any(|word| word.as_encoded_bytes().starts_with(b"'"));
    (cfg!(windows) && has_single_quote).then_some(
        "note: an argument begins with `'`. cmd.exe passes single quotes on, so use double quotes there\n",
    )
}
