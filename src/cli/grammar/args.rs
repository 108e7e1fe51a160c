//! The subcommands of `terp grammar`.

use std::path::{Path, PathBuf};

use clap::{Args, Subcommand, ValueEnum};

use crate::api::{Asked, Language, Notation, Tool};
use crate::cli::check::CheckOptions;
use crate::cli::formats::{
    GradeFormat, ParserKind, Requirement, StatesFormat, Steps, TableFormat, TreeFormat,
};
use crate::cli::input::looks_like_path;
use crate::cli::options::InputArgs;
use crate::cli::watch::Watch;
use crate::diagnostic::wording::one_of;

#[derive(Args)]
#[command(after_help = "\
G is a file in BNF (S -> a S b | ε), EBNF, LALRPOP, Yacc, Bison, ocamlyacc, Menhir, ANTLR 4 or JFLAP,
the name of a built-in language, or `-` for standard input.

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
    /// Read real text with a language's lexer, or with a file of flex, ocamllex or ANTLR
    #[arg(long, global = true, value_name = "LANG|FILE", value_parser = lexer_arg)]
    pub(super) lexer: Option<LexerArg>,
    /// Give a terminal or a rule a pattern; may be repeated
    #[arg(long, global = true, value_name = "NAME=REGEX", value_parser = token_arg)]
    pub(super) token: Vec<(String, String)>,
    /// Skip such text, as comments are; may be repeated
    #[arg(long, global = true, value_name = "REGEX", allow_hyphen_values = true)]
    pub(super) skip: Vec<String>,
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
    /// Print the tokens that a grammar's lexer makes of a text
    #[command(
        after_help = "Example:\n  terp grammar tokens parser.y program.txt --lexer scanner.l"
    )]
    Tokens(TokensArgs),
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

#[derive(Clone)]
pub(super) enum LexerArg {
    Language(Language),
    File(PathBuf),
}

fn lexer_arg(text: &str) -> Result<LexerArg, String> {
    match Language::all().find(|it| it.name().eq_ignore_ascii_case(text)) {
        Some(language) => Ok(LexerArg::Language(language)),
        None if looks_like_path(text) || Path::new(text).is_file() => {
            Ok(LexerArg::File(text.into()))
        }
        None => {
            let names = Vec::from_iter(Language::all().map(|it| format!("`{}`", it.name())));
            Err(format!("it is no file, and not {}", one_of(&names)))
        }
    }
}

fn token_arg(text: &str) -> Result<(String, String), &'static str> {
    // The name may be `=` itself.
    let at = text
        .char_indices()
        .skip(1)
        .find(|it| it.1 == '=')
        .ok_or("write a name, `=` and a regex: NUM='[0-9]+'")?
        .0;
    Ok((text[..at].trim().into(), text[at + 1..].into()))
}

#[derive(Args)]
pub(super) struct TokensArgs {
    #[arg(value_name = "G")]
    pub grammar: PathBuf,
    #[command(flatten)]
    pub input: InputArgs,
    /// [default: text]
    #[arg(long, value_enum)]
    pub format: Option<TokensFormat>,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum TokensFormat {
    Text,
    Json,
}

#[derive(Args)]
pub(super) struct ParseArgs {
    #[arg(value_name = "G")]
    pub grammar: PathBuf,
    /// The program; `-` or nothing reads standard input. Several files, or a folder, get a line each
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// Take the program from the command line
    #[arg(short = 'e', value_name = "TEXT", conflicts_with = "paths", allow_hyphen_values = true)]
    pub text: Option<String>,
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
    Antlr,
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
            NotationArg::Antlr => Notation::Antlr,
            NotationArg::Bnf => Notation::Bnf,
            NotationArg::Ebnf => Notation::Ebnf,
        })
    }
}
