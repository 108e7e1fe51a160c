//! The commands and their options.

use std::collections::HashSet;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{Args, CommandFactory, Parser, Subcommand, ValueEnum};

use super::fmt::FmtArgs;
use super::grammar::GrammarArgs;
use super::regex::RegexArgs;
use super::trace::TraceArgs;
use crate::lang::{CourseProgram, LANGUAGES, Language, RunOptions};
use crate::runtime::Limits;
use crate::syntax::Mode;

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
    Ast(InspectArgs<AstFormat>),
    /// Run a program and print its derivation, rule by rule
    #[command(
        after_help = "Example:\n  terp trace --lang microcaml -e 'let x = 2 in x * 3' -o proof.svg"
    )]
    Trace(TraceArgs),
    /// Lay programs out in 80 columns, keeping their comments
    #[command(after_help = "Example:\n  terp fmt --check submissions/")]
    Fmt(FmtArgs),
    /// Say what a diagnostic's code means, with an example and its mended form
    #[command(after_help = "Example:\n  terp explain curried-call")]
    Explain(ExplainArgs),
    /// Work with regular expressions and finite automata
    Regex(RegexArgs),
    /// Check and try out a grammar, with nothing to compile
    Grammar(GrammarArgs),
    /// Behave as one of the programs that the course has students write
    #[command(after_help = "Example:\n  terp course mutop < test.input | diff - my.output")]
    Course(CourseArgs),
    /// Serve an editor over standard input and output
    #[command(after_help = "An editor starts this itself.\n\nExample:\n  terp lsp --lang rube06")]
    Lsp {
        /// Some editors pass this, and it changes nothing
        #[arg(long, hide = true)]
        stdio: bool,
    },
    /// Print a script that completes terp's commands in a shell
    #[command(
        after_help = "Example:\n  terp completions fish > ~/.config/fish/completions/terp.fish"
    )]
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
#[command(next_help_heading = "Common options")]
pub(super) struct Common {
    /// The language, when no file extension gives it
    #[arg(long, global = true, value_parser = language_parser(), ignore_case = true)]
    pub lang: Option<&'static dyn Language>,
    /// Accept only the published language, with none of terp's extensions
    #[arg(long, global = true)]
    strict: bool,
    /// When to use colour (`auto` honours NO_COLOR)
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto")]
    pub color: ColorChoice,
    /// How to write diagnostics
    #[arg(long, global = true, value_name = "FORMAT")]
    pub message_format: Option<MessageFormat>,
    /// Write the result to a file, whose extension picks the format
    #[arg(short, long, global = true, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

impl Common {
    pub fn mode(&self) -> Mode {
        if self.strict { Mode::Strict } else { Mode::Extended }
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum ColorChoice {
    Auto,
    Always,
    Never,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum MessageFormat {
    Human,
    Short,
    Json,
    Sarif,
}

#[derive(Args)]
pub(super) struct InputArgs {
    /// The program; `-` or nothing reads standard input
    pub file: Option<PathBuf>,
    /// Take the program from the command line
    #[arg(short = 'e', value_name = "TEXT", conflicts_with = "file", allow_hyphen_values = true)]
    pub text: Option<String>,
}

#[derive(Args)]
pub(super) struct LimitArgs {
    /// Stop when this many calls are waiting for a result
    #[arg(long, value_name = "N", default_value_t = Limits::DEFAULT_DEPTH)]
    max_depth: u64,
    /// Stop after this many calls [default: no limit]
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,
    /// Stop when values and stacks need more memory than this
    #[arg(long, value_name = "MIB", default_value_t = Limits::DEFAULT_MEMORY_MIB)]
    #[arg(value_parser = clap::value_parser!(u64).range(1..))]
    max_memory: u64,
}

impl LimitArgs {
    pub fn run_options(&self, mode: Mode) -> RunOptions {
        let limits = Limits::default().max_depth(self.max_depth).max_memory(self.max_memory);
        let limits = self.max_steps.map_or(limits, |steps| limits.max_steps(steps));
        RunOptions::new(mode, limits)
    }
}

#[derive(Args)]
pub(super) struct RunArgs {
    #[command(flatten)]
    pub input: InputArgs,
    /// Show only what the program itself prints
    #[arg(short, long)]
    pub quiet: bool,
    #[command(flatten)]
    pub limits: LimitArgs,
}

#[derive(Args)]
pub(super) struct CheckArgs {
    /// Files, folders to search, or `-` for standard input
    #[arg(value_name = "PATH", required_unless_present = "text")]
    pub paths: Vec<PathBuf>,
    /// Take the program from the command line
    #[arg(short = 'e', value_name = "TEXT", conflicts_with = "paths", allow_hyphen_values = true)]
    pub text: Option<String>,
    #[command(flatten)]
    pub verdict: Verdict,
}

/// What is done with the findings of a check.
#[derive(Args)]
pub(super) struct Verdict {
    /// Mend the mistakes that have only one reading, in the files themselves
    #[arg(long)]
    pub fix: bool,
    /// Exit with 1 if there is a warning
    #[arg(long)]
    pub deny_warnings: bool,
}

#[derive(Args)]
pub(super) struct ExplainArgs {
    /// The name between the brackets of `error[...]`; with none, all are listed
    pub code: Option<String>,
}

#[derive(Args)]
pub(super) struct ReplArgs {
    /// The language to speak
    #[arg(value_name = "LANG", value_parser = language_parser(), ignore_case = true)]
    pub language: Option<&'static dyn Language>,
    #[command(flatten)]
    pub limits: LimitArgs,
}

#[derive(Args)]
pub(super) struct InspectArgs<F: ValueEnum + Send + Sync + 'static> {
    #[command(flatten)]
    pub input: InputArgs,
    /// `text`, the default, is the specification's own notation
    #[arg(long, value_enum)]
    pub format: Option<F>,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum TokensFormat {
    Text,
    Json,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum AstFormat {
    Text,
    Tree,
    Json,
    Dot,
    Svg,
}

#[derive(Args)]
pub(super) struct CourseArgs {
    /// The program to be; it reads standard input
    #[arg(value_parser = choice_parser(course_programs().collect(), |program| program.name))]
    pub program: &'static CourseProgram,
    #[command(flatten)]
    pub limits: LimitArgs,
}

fn course_programs() -> impl Iterator<Item = &'static CourseProgram> {
    let mut seen = HashSet::new();
    LANGUAGES
        .iter()
        .flat_map(|language| language.course_programs())
        .filter(move |program| seen.insert(program.name))
}

pub(super) fn language_parser() -> impl TypedValueParser<Value = &'static dyn Language> {
    choice_parser(LANGUAGES.to_vec(), |language| language.name())
}

fn choice_parser<T: Copy + Send + Sync + 'static>(
    choices: Vec<T>,
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().copied().map(name)).try_map(move |given| {
        let chosen =
            choices.iter().copied().find(|&choice| name(choice).eq_ignore_ascii_case(&given));
        chosen.ok_or("no such choice")
    })
}

/// Parses the arguments, with the two shorthands that clap cannot express.
pub(super) fn parse(mut words: Vec<OsString>) -> Result<Cli, clap::Error> {
    let invoked_as = words.first().and_then(|path| Path::new(path).file_stem());
    if let Some(program) =
        course_programs().find(|program| invoked_as == Some(program.name.as_ref()))
    {
        words.splice(1..1, ["course".into(), program.name.into()]);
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
            word == "-" || word.contains(['.', '/']) || Path::new(word).exists()
        }
        (ErrorKind::UnknownArgument, _) => {
            let command = Cli::command();
            words[1..].iter().all(|word| command.find_subcommand(word).is_none())
        }
        _ => false,
    }
}
