//! The arguments of `terp regex`.

use std::path::PathBuf;

use clap::{Args, Subcommand};

use crate::api::{Alphabet, DEFAULT_MAX_STATES};
use crate::cli::formats::{AutomatonFormat, GradeFormat, Method, PatternNotation, Quality};

#[derive(Args)]
#[command(after_help = "\
A machine is a pattern, or @FILE for our JSON, an OCaml record, a JFLAP file, a transition table or a pattern.

Examples:
  terp regex equiv @homework.jff '(a|b)*abb'
  terp regex min '(a|b)*abb' -o slide.svg
  terp regex equiv --notation textbook '(a+b)*' '(a*b*)*'
  terp regex grade @key.jff submissions/")]
pub(in crate::cli) struct RegexArgs {
    #[command(subcommand)]
    pub(super) command: RegexCommand,
    /// Stop when a DFA would have more states than this
    #[arg(long, global = true, value_name = "N", default_value_t = DEFAULT_MAX_STATES)]
    pub(super) max_states: usize,
    /// How patterns are written [default: regex, with a warning for what looks like a textbook's]
    #[arg(long, global = true)]
    pub(super) notation: Option<PatternNotation>,
    /// The symbols, as `ab`, `0,1` or `a-z` [default: those that the machine mentions]
    #[arg(long, global = true, value_name = "CHARS", allow_hyphen_values = true)]
    pub(super) alphabet: Option<Alphabet>,
}

#[derive(Subcommand)]
pub(super) enum RegexCommand {
    /// Print a pattern's tree
    #[command(after_help = "Example:\n  terp regex ast '(a|E)*b'")]
    Ast {
        #[arg(allow_hyphen_values = true)]
        pattern: String,
    },
    /// Say which strings a machine accepts; exits 0 if it accepts all
    #[command(after_help = "Example:\n  terp regex match '(ab)*' abab aba")]
    Match {
        #[command(flatten)]
        machine: MachineArg,
        /// With none, each line of standard input
        #[arg(value_name = "STRING", allow_negative_numbers = true)]
        strings: Vec<String>,
        /// Show the states after each character
        #[arg(long)]
        steps: bool,
    },
    /// Print a pattern's NFA, or a file's machine as it is
    #[command(after_help = "Example:\n  terp regex nfa @homework.jff --format ocaml")]
    Nfa(ShowArgs),
    /// Print the DFA that the subset construction gives
    #[command(after_help = "Example:\n  terp regex dfa '(a|b)*ab' --steps")]
    Dfa(ShowArgs),
    /// Print the minimal complete DFA
    #[command(after_help = "Example:\n  terp regex min '(a|b)*ab' -o slide.svg")]
    Min(ShowArgs),
    /// Print the ε-closure of some states
    #[command(after_help = "Example:\n  terp regex closure @nfa.ml 0 1")]
    Closure {
        #[command(flatten)]
        machine: MachineArg,
        #[arg(value_name = "STATE", allow_negative_numbers = true)]
        states: Vec<String>,
    },
    /// Print where one transition leads from some states
    #[command(after_help = "Example:\n  terp regex move @nfa.ml a 0 1")]
    Move {
        #[command(flatten)]
        machine: MachineArg,
        /// One character, or `E`, `ε` or `None` for ε
        symbol: String,
        #[arg(value_name = "STATE", allow_negative_numbers = true)]
        states: Vec<String>,
    },
    /// Compare two machines; exits 1 with a shortest string that only one accepts
    #[command(after_help = "Example:\n  terp regex equiv @homework.jff '(a|b)*abb'")]
    Equiv(PairArgs),
    /// Say whether B accepts all that A does; exits 1 with a shortest string if not
    #[command(after_help = "Example:\n  terp regex subset '(ab)*' '(a|b)*'")]
    Subset(PairArgs),
    /// Print the minimal DFA for the strings that a machine rejects
    #[command(after_help = "Example:\n  terp regex complement 'a*' --alphabet ab")]
    Complement(ShowArgs),
    /// Print the minimal DFA for a machine's strings spelled backward
    #[command(after_help = "Example:\n  terp regex reverse 'ab*'")]
    Reverse(ShowArgs),
    /// Print the minimal DFA for the strings that A or B accepts
    #[command(after_help = "Example:\n  terp regex union @even.jff 'a*b'")]
    Union(CombineArgs),
    /// Print the minimal DFA for the strings that both A and B accept
    #[command(after_help = "Example:\n  terp regex intersect @even.jff 'a*b' --steps")]
    Intersect(CombineArgs),
    /// Print the minimal DFA for the strings that A accepts and B does not
    #[command(after_help = "Example:\n  terp regex minus '(a|b)*' '(a|b)*aa(a|b)*'")]
    Minus(CombineArgs),
    /// Compare students' answers with the correct one; exits 0 if all are right
    #[command(
        after_help = "Example:\n  terp regex grade '(a|b)*ab' submissions/ --require dfa -o marks.csv"
    )]
    Grade(GradeArgs),
    /// Print a pattern for a machine's language
    #[command(after_help = "Example:\n  terp regex pattern @homework.jff")]
    Pattern {
        #[command(flatten)]
        machine: MachineArg,
        /// Show the elimination of each state
        #[arg(long)]
        steps: bool,
    },
    /// Print the shortest strings that a machine accepts and rejects
    #[command(after_help = "Example:\n  terp regex examples '(a|b)*abb' -n 3")]
    Examples {
        #[command(flatten)]
        machine: MachineArg,
        /// How many of each
        #[arg(short = 'n', value_name = "N", default_value_t = 5)]
        #[arg(value_parser = clap::value_parser!(u16).range(1..=1000))]
        count: u16,
    },
}

#[derive(Args)]
pub(super) struct MachineArg {
    /// A pattern, or @FILE
    #[arg(value_name = "A", allow_hyphen_values = true)]
    pub spelling: String,
}

#[derive(Args)]
pub(super) struct ShowArgs {
    #[command(flatten)]
    pub machine: MachineArg,
    #[command(flatten)]
    pub view: ViewArgs,
}

#[derive(Args)]
pub(super) struct PairArgs {
    #[command(flatten)]
    pub first: MachineArg,
    /// Another machine
    #[arg(value_name = "B", allow_hyphen_values = true)]
    pub second: String,
}

#[derive(Args)]
pub(super) struct CombineArgs {
    #[command(flatten)]
    pub pair: PairArgs,
    #[command(flatten)]
    pub view: ViewArgs,
}

#[derive(Args)]
pub(super) struct GradeArgs {
    /// A pattern, or @FILE
    #[arg(allow_hyphen_values = true)]
    pub key: String,
    /// Files, or folders in which every file is an answer
    #[arg(value_name = "PATH", required = true)]
    pub paths: Vec<PathBuf>,
    /// What an answer must also be, to count as right
    #[arg(long, value_name = "QUALITY", value_delimiter = ',')]
    pub require: Vec<Quality>,
    /// [default: table]
    #[arg(long)]
    pub format: Option<GradeFormat>,
}

#[derive(Args)]
pub(super) struct ViewArgs {
    /// [default: table]
    #[arg(long)]
    pub format: Option<AutomatonFormat>,
    /// Show the working
    #[arg(long)]
    pub steps: bool,
    /// Show the working, with minimisation by this method [default: rounds]
    #[arg(long)]
    pub method: Option<Method>,
    /// Print only `N states, M transitions`
    #[arg(long, conflicts_with_all = ["steps", "method"])]
    pub stats: bool,
    /// Leave out the states from which nothing is accepted
    #[arg(long)]
    pub no_dead: bool,
}
