//! The subcommands of `terp grammar`.

use std::path::PathBuf;

use clap::{Args, Subcommand, ValueEnum};

use crate::api::{Asked, Grammar, Language, Notation, Tool};
use crate::cli::check::CheckOptions;
use crate::cli::formats::{
    GradeFormat, ParserKind, Requirement, StatesFormat, Steps, TableFormat, TreeFormat,
};
use crate::cli::options::{Common, InputArgs, language_parser};
use crate::cli::watch::Watch;

#[derive(Args)]
#[command(after_help = "\
G is a file in BNF (S -> a S b | ε), EBNF, LALRPOP, Yacc, Bison, ocamlyacc, Menhir or JFLAP, the name
of a built-in language, or `-` for standard input.

Example:
  terp grammar show microcaml > my.lalrpop")]
pub(in crate::cli) struct GrammarArgs {
    #[command(subcommand)]
    pub(super) command: GrammarCommand,
    /// The start symbol [default: the first `pub` rule, or the first rule]
    #[arg(long, global = true, value_name = "NAME")]
    pub(super) start: Option<String>,
    /// [default: detected from the file]
    #[arg(long, global = true, value_enum, ignore_case = true)]
    pub(super) notation: Option<NotationArg>,
    /// The features that `#[cfg]` finds turned on
    #[arg(long, global = true, value_name = "A,B", value_delimiter = ',')]
    pub(super) features: Vec<String>,
}

#[derive(Subcommand)]
pub(super) enum GrammarCommand {
    /// Print the grammar file that this binary was built from
    #[command(after_help = "Example:\n  terp grammar show microcaml > my.lalrpop")]
    Show {
        #[arg(value_name = "LANG")]
        name: String,
    },
    /// Say whether a grammar is LR(1) and well formed, and if not, why
    #[command(after_help = "Example:\n  terp grammar check my.lalrpop")]
    Check {
        #[arg(value_name = "G", required = true)]
        grammars: Vec<PathBuf>,
        #[command(flatten)]
        verdict: CheckOptions,
    },
    /// Parse a text with a grammar, and print its tree
    #[command(
        after_help = "Example:\n  terp grammar parse my.lalrpop program.mc --lexer microcaml --format tree"
    )]
    Parse(ParseArgs),
    /// Print which rules are nullable, FIRST, FOLLOW and the LL(1) conflicts
    #[command(after_help = "Example:\n  terp grammar sets microcaml")]
    Sets {
        #[arg(value_name = "G")]
        grammar: PathBuf,
        #[arg(long, value_enum)]
        format: Option<SetsFormat>,
    },
    /// Say whether a grammar is LL(1), LR(0), SLR(1), LALR(1) and LR(1), and if not, why
    #[command(after_help = "Example:\n  terp grammar classify sums.cfg")]
    Classify {
        #[arg(value_name = "G")]
        grammar: PathBuf,
        #[arg(long, value_enum)]
        format: Option<SetsFormat>,
    },
    /// Print the LL(1) table, or ACTION and GOTO
    #[command(after_help = "Example:\n  terp grammar table sums.cfg --kind slr1 -o table.tex")]
    Table {
        #[arg(value_name = "G")]
        grammar: PathBuf,
        #[arg(long, value_enum, ignore_case = true, default_value = "lalr1")]
        kind: ParserKind,
        #[arg(long, value_enum)]
        format: Option<TableFormat>,
    },
    /// Print or draw the item sets of an LR parser
    #[command(after_help = "Example:\n  terp grammar states sums.cfg --kind lr0 -o states.svg")]
    States {
        #[arg(value_name = "G")]
        grammar: PathBuf,
        #[arg(long, value_enum, ignore_case = true, default_value = "lalr1")]
        kind: ParserKind,
        #[arg(long, value_enum)]
        format: Option<StatesFormat>,
    },
    /// Print random sentences, one a line
    #[command(after_help = "Example:\n  terp grammar generate microcaml --lexer microcaml -n 5")]
    Generate(GenerateArgs),
    /// Find a shortest sentence that only one of two grammars accepts, or grade many against a key
    #[command(
        after_help = "Examples:\n  terp grammar diff microcaml my.lalrpop\n  terp grammar diff key.cfg answers/ -o grades.csv"
    )]
    Diff(DiffArgs),
    /// Print the grammar left-factored, with no left recursion, in a normal form or in another notation
    #[command(
        after_help = "With no flag, it does the first two; but with `--format` it only translates Yacc, and to or from EBNF.\n\nExample:\n  terp grammar rewrite microcaml --left-factor --format cfg"
    )]
    Rewrite(RewriteArgs),
    /// Draw railroad diagrams as SVG
    #[command(after_help = "Example:\n  terp grammar draw scheme -o scheme.svg")]
    Draw {
        #[arg(value_name = "G")]
        grammar: PathBuf,
        #[arg(long, value_enum)]
        format: Option<DrawFormat>,
    },
}

#[derive(Args)]
pub(super) struct LexerArgs {
    /// Use real text of this language, not the names of terminals
    #[arg(long, value_name = "LANG", value_parser = language_parser(), ignore_case = true)]
    lexer: Option<Language>,
}

impl LexerArgs {
    /// The grammar with the lexer that `--lexer` names, or else `--lang`.
    pub fn lend(&self, grammar: Grammar, common: &Common) -> Grammar {
        match self.lexer.or(common.language()) {
            Some(language) => grammar.with_lexer(language.in_mode(common.mode())),
            None => grammar,
        }
    }
}

#[derive(Args)]
pub(super) struct ParseArgs {
    #[arg(value_name = "G")]
    pub grammar: PathBuf,
    #[command(flatten)]
    pub input: InputArgs,
    #[command(flatten)]
    pub lexer: LexerArgs,
    /// [default: tree]
    #[arg(long, value_enum)]
    pub format: Option<TreeFormat>,
    /// Show a node for every rule, group and repetition
    #[arg(long)]
    pub full: bool,
    /// Show the steps of the parse instead of its tree
    #[arg(long, value_name = "KIND", num_args = 0..=1, require_equals = true, default_missing_value = "auto")]
    #[arg(conflicts_with = "format")]
    pub steps: Option<Steps>,
    /// Show the steps of this kind of parser, with its states
    #[arg(long, value_enum, ignore_case = true, conflicts_with = "format")]
    pub kind: Option<ParserKind>,
    #[command(flatten)]
    pub watch: Watch,
}

#[derive(Args)]
pub(super) struct DiffArgs {
    #[arg(value_name = "G1")]
    pub first: PathBuf,
    /// Another grammar; or several, or folders of them, for a row each
    #[arg(value_name = "G2", required = true)]
    pub others: Vec<PathBuf>,
    /// Compare no sentences of more tokens than this
    #[arg(long, value_name = "N", default_value_t = 30)]
    pub max_length: u16,
    /// What G2 must also be, beside having the language of G1
    #[arg(long, value_enum, value_delimiter = ',')]
    pub require: Vec<Requirement>,
    /// Of the rows [default: table]
    #[arg(long, value_enum)]
    pub format: Option<GradeFormat>,
}

#[derive(Args)]
pub(super) struct GenerateArgs {
    #[arg(value_name = "G")]
    pub grammar: PathBuf,
    /// How many
    #[arg(short = 'n', long, value_name = "N", default_value_t = 10)]
    pub count: usize,
    /// The same seed gives the same sentences
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// In tokens [default: 20 more than the shortest sentence]
    #[arg(long, value_name = "N")]
    pub max_length: Option<u16>,
    #[command(flatten)]
    pub lexer: LexerArgs,
}

#[derive(Args)]
pub(super) struct RewriteArgs {
    #[arg(value_name = "G")]
    pub grammar: PathBuf,
    /// Give alternatives that begin alike one beginning
    #[arg(long)]
    pub left_factor: bool,
    /// Remove left recursion, direct and indirect
    #[arg(long)]
    pub no_left_recursion: bool,
    /// Let only the start symbol be empty
    #[arg(long, conflicts_with = "left_factor")]
    pub no_empty: bool,
    /// Put it in Chomsky normal form
    #[arg(long, conflicts_with = "left_factor")]
    pub chomsky: bool,
    /// [default: `lalrpop` or `ebnf` for a grammar in that, else `cfg`]
    #[arg(long, value_enum)]
    pub format: Option<RewriteFormat>,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum RewriteFormat {
    #[value(alias = "bnf")]
    Cfg,
    Ebnf,
    Lalrpop,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum SetsFormat {
    Table,
    Json,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum DrawFormat {
    Svg,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum NotationArg {
    Lalrpop,
    /// Whichever of the next three the text is for
    Yacc,
    Bison,
    Ocamlyacc,
    Menhir,
    /// Brackets and stars are terminals
    Bnf,
    Ebnf,
}

impl From<NotationArg> for Asked {
    fn from(argument: NotationArg) -> Self {
        Self::Exactly(match argument {
            NotationArg::Yacc => return Self::AnyYacc,
            NotationArg::Lalrpop => Notation::Lalrpop,
            NotationArg::Bison => Notation::Yacc(Tool::Bison),
            NotationArg::Ocamlyacc => Notation::Yacc(Tool::Ocamlyacc),
            NotationArg::Menhir => Notation::Yacc(Tool::Menhir),
            NotationArg::Bnf => Notation::Bnf,
            NotationArg::Ebnf => Notation::Ebnf,
        })
    }
}
