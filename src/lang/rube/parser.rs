//! The generated parsers, and the words in which their errors speak.

use std::marker::PhantomData;
use std::sync::Arc;

use super::ast::{Ast, Program};
use super::lexer::{self, Kind};
use super::{Dialect, habits};
use crate::diagnostic::{Diagnostic, Errors};
use crate::lang::Unit;
use crate::regex::Regexp;
use crate::regex::pattern::{self, lexer::Kind as PatternKind};
use crate::source::{Source, Span};
use crate::syntax::{self, Construct, Feed, Grammar, Mode, ParseError, Phrase, Stuck};

lalrpop_util::lalrpop_mod!(
    #[allow(unused_imports)]
    rube06,
    "/rube06.rs"
);
lalrpop_util::lalrpop_mod!(
    #[allow(unused_imports)]
    rube08,
    "/rube08.rs"
);

pub(super) type Parsed = Result<(Arc<Ast>, Arc<Program>), Errors>;

pub(super) fn parse(source: &Source, dialect: Dialect, mode: Mode, unit: Unit) -> Parsed {
    match (dialect, unit) {
        (Dialect::Rube06, Unit::Program) => parse_from::<Program06>(source, mode),
        (Dialect::Rube06, Unit::Entry) => parse_from::<Entry06>(source, mode),
        (Dialect::Rube08, _) => parse_from::<Program08>(source, mode),
    }
}

/// An expression with no classes before it.
pub(super) fn parse_expression(source: &Source, dialect: Dialect) -> Parsed {
    match dialect {
        Dialect::Rube06 => parse_from::<Expr06>(source, Mode::Extended),
        Dialect::Rube08 => parse_from::<Program08>(source, Mode::Extended),
    }
}

fn parse_from<S: Start>(source: &Source, mode: Mode) -> Parsed {
    syntax::parse::<Parser<S>>(lexer::lex(source, S::DIALECT, mode))
        .map_err(|errors| habits::contrast(errors, S::DIALECT))
}

/// A start symbol of one of the grammars.
trait Start {
    const DIALECT: Dialect;

    fn parse(ast: &mut Ast, tokens: &mut Feed<'_, Kind>) -> Result<Program, ParseError<Kind>>;
}

macro_rules! start {
    ($name:ident, $dialect:ident, $parser:ty, $to_program:expr) => {
        struct $name;

        impl Start for $name {
            const DIALECT: Dialect = Dialect::$dialect;

            fn parse(
                ast: &mut Ast,
                tokens: &mut Feed<'_, Kind>,
            ) -> Result<Program, ParseError<Kind>> {
                <$parser>::new().parse(ast, tokens).map($to_program)
            }
        }
    };
}

start!(Program06, Rube06, rube06::ProgParser, Program::from);
start!(Entry06, Rube06, rube06::EntryParser, Program::from);
start!(Expr06, Rube06, rube06::ExprParser, |main| Program::new(Vec::new(), main));
start!(Program08, Rube08, rube08::ProgParser, Program::from);

struct Parser<S>(PhantomData<S>);

const EXPRESSION: &[&str] = &["n", "str", "id", "if", "("];

impl<S: Start> Grammar for Parser<S> {
    type Kind = Kind;
    type Tree = (Arc<Ast>, Arc<Program>);

    const PHRASES: &[Phrase] = &[
        Phrase {
            words: "an expression",
            terminals: &[EXPRESSION, &["true", "false", "regexp", "new"]],
        },
        Phrase { words: "an expression", terminals: &[EXPRESSION, &["nil", "@id", "class"]] },
        Phrase { words: "a name", terminals: &[&["id"]] },
        // Braces are only there to read what the unparser prints, so they are never suggested.
        Phrase { words: "`end`", terminals: &[&["end", "{"]] },
    ];

    const CONSTRUCTS: &[Construct<Kind>] = &[
        &[(Kind::LParen, "("), (Kind::RParen, ")")],
        &[(Kind::LBrace, "{"), (Kind::RBrace, "}")],
        &[(Kind::Class, "class"), (Kind::End, "end")],
        &[(Kind::Def, "def"), (Kind::End, "end")],
        &[(Kind::If, "if"), (Kind::Then, "then"), (Kind::Else, "else"), (Kind::End, "end")],
    ];

    fn parse(source: &Source, tokens: &mut Feed<'_, Kind>) -> Result<Self::Tree, ParseError<Kind>> {
        let mut ast = Ast::new(source);
        let program = S::parse(&mut ast, tokens)?;
        Ok((Arc::new(ast), Arc::new(program)))
    }

    fn explain(stuck: &Stuck<'_, Kind>) -> Option<Diagnostic> {
        habits::explain(stuck, S::DIALECT)
    }
}

/// Parses a regex literal where it stands, so that an error points into the Rube file.
pub(super) fn parse_regexp(source: &Source, literal: Span) -> Result<Regexp, Errors> {
    let inside = Span::from(literal.start() + 1..literal.end() - 1);
    let mut lexed = pattern::lexer::lex_characters(source, inside, |character| match character {
        '|' => PatternKind::Union,
        '*' => PatternKind::Star,
        '(' => PatternKind::Open,
        ')' => PatternKind::Close,
        _ => PatternKind::Character,
    });
    lexed.tokens.retain(|token| !source.text()[token.span.start()..].starts_with("\r\n"));
    pattern::parser::parse_tokens(lexed)
}
