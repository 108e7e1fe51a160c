//! Parsing with repair, and the words in which its errors speak.

use std::marker::PhantomData;
use std::sync::Arc;

use super::ast::{Ast, Program};
use super::build::Builder;
use super::contrast::contrast;
use super::dialect::Dialect;
use super::grammar::{additions, rube06, rube08};
use super::token::{Kind, Token};
use super::{build, hints, later, lexer};
use crate::diagnostic::{Code, Diagnostic, Errors};
use crate::lang::Unit;
use crate::regex::pattern::lexer::Kind as PatternKind;
use crate::regex::{Regexp, pattern};
use crate::source::{Source, Span};
use crate::syntax::custom::{Custom, Shape, Vocabulary};
use crate::syntax::{
    self, Construct, Explanation, Feed, Generated, Grammar, Lexed, Mode, ParseError, Phrase,
    Recovered, Stuck, Tables, Terminals, Trial,
};

pub(crate) type Parsed = Result<(Arc<Ast>, Arc<Program>), Errors>;

/// Evaluates `$body` with `$parser` as the parser for a dialect and a unit.
macro_rules! with_parser {
    ($dialect:expr, $unit:expr, $parser:ident => $body:expr) => {
        match ($dialect, $unit) {
            (Dialect::Rube06, Unit::Program) => {
                type $parser = Parser<Program06>;
                $body
            }
            (Dialect::Rube06, Unit::Entry) => {
                type $parser = Parser<Entry06>;
                $body
            }
            (Dialect::Rube08, _) => {
                type $parser = Parser<Program08>;
                $body
            }
        }
    };
}

pub(crate) fn parse(
    source: &Source,
    dialect: Dialect,
    mode: Mode,
    unit: Unit,
    custom: Option<&Arc<Custom>>,
) -> Parsed {
    let lexed = lexer::lex_for(source, dialect, mode, custom);
    let parsed = with_parser!(dialect, unit, P => syntax::parse::<P>(lexed));
    parsed.map_err(|errors| {
        if custom.is_some() { errors } else { with_dialect_hints(source, dialect, errors) }
    })
}

fn with_dialect_hints(source: &Source, dialect: Dialect, errors: Errors) -> Errors {
    later::version(source).map_or_else(|| contrast(errors, dialect), |it| vec![it])
}

/// The tree of a text with no error, or else the offset of its first. It tries no repair.
pub(crate) fn parse_if_clean(
    source: &Source,
    dialect: Dialect,
    unit: Unit,
) -> Result<Arc<Ast>, usize> {
    let Lexed { tokens, errors, .. } = lexer::try_lex(source, dialect, 1);
    let parsed = with_parser!(dialect, unit, P => syntax::recognise::<P>(source, &tokens));
    let offset = |index: usize| tokens.get(index).map_or(source.text().len(), |it| it.span.start());
    match (parsed.map_err(offset), errors.first().map(|error| error.span().start())) {
        (Ok((ast, _)), None) => Ok(ast),
        (parsed, lexical) => Err(parsed.err().into_iter().chain(lexical).min().unwrap_or(0)),
    }
}

/// A text's syntax errors, up to so many.
pub(crate) fn first_errors(source: &Source, dialect: Dialect, unit: Unit, most: usize) -> Errors {
    let lexed = lexer::try_lex(source, dialect, most);
    with_parser!(dialect, unit, P => syntax::recover::<P>(lexed).errors)
}

pub(crate) fn recover(
    source: &Source,
    dialect: Dialect,
    mode: Mode,
    custom: Option<&Arc<Custom>>,
    trial: Option<Trial<'_>>,
) -> Recovered<(Arc<Ast>, Arc<Program>)> {
    let lex = |source: &Source| lexer::lex_for(source, dialect, mode, custom);
    let recovered =
        with_parser!(dialect, Unit::Program, P => syntax::reread::<P>(source, lex, trial));
    match recovered.errors.first().and_then(|_| later::version(source)) {
        _ if custom.is_some() => recovered,
        Some(error) => Recovered { tree: None, errors: vec![error], ..recovered },
        None => Recovered { errors: contrast(recovered.errors, dialect), ..recovered },
    }
}

fn tables(dialect: Dialect) -> Tables<Token> {
    with_parser!(dialect, Unit::Program, P => P::TABLES)
}

pub(crate) fn terminals(source: &Source, dialect: Dialect, mode: Mode) -> Terminals {
    lexer::lex(source, dialect, mode).into_terminals(&tables(dialect))
}

pub(crate) fn vocabulary(dialect: Dialect) -> Vocabulary {
    Vocabulary {
        terminals: tables(dialect).terminals(),
        compiled_additions: additions(dialect),
        starts: (["Prog", "Entry"], Program::shape()),
        words: build::words(dialect),
    }
}

/// An expression with no classes before it.
pub(crate) fn parse_expression(source: &Source, dialect: Dialect) -> Parsed {
    match dialect {
        Dialect::Rube06 => {
            syntax::parse::<Parser<Expr06>>(lexer::lex(source, dialect, Mode::Extended))
                .map_err(|errors| with_dialect_hints(source, dialect, errors))
        }
        Dialect::Rube08 => parse(source, dialect, Mode::Extended, Unit::Program, None),
    }
}

/// A start symbol of one of the grammars.
trait Start {
    const DIALECT: Dialect;
    const TABLES: Tables<Token>;

    fn parse(ast: &Builder, tokens: &mut Feed<'_, Kind>) -> Result<Program, ParseError<Kind>>;
}

macro_rules! start {
    ($name:ident, $dialect:ident, $parser:ty, $to_program:expr) => {
        struct $name;

        impl Start for $name {
            const DIALECT: Dialect = Dialect::$dialect;
            const TABLES: Tables<Token> = <$parser>::TABLES;

            fn parse(
                ast: &Builder,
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

    const TABLES: Tables<Token> = S::TABLES;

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

    const LACKS: &[(Code, &[&str])] = &[
        (Code::InfixOperator, &["1 + 1", "1 - 1", "1 * 1", "1 / 1", "1 == 1", "1 < 1"]),
        (Code::MissingKeyword, &["if 1 2 else 3 end"]),
        (
            Code::MissingParentheses,
            &["x.m", "x.f = 1", "class def m 1 end end", "class A < B def m 1 end end 1"],
        ),
        (Code::MissingSuperclass, &["class A end 1"]),
        (Code::TrailingSemicolon, &["1;", "(1;)"]),
        (Code::WrongDialect, &["x = 1", "x.f", "new A"]),
    ];

    fn lex_custom(source: &Source, custom: &Arc<Custom>) -> Lexed<Kind> {
        lexer::lex_for(source, S::DIALECT, Mode::Extended, Some(custom))
    }

    fn parse_custom(
        source: &Source,
        custom: &Custom,
        tokens: &[Token],
    ) -> Result<Self::Tree, usize> {
        custom
            .parse(&S::TABLES, source, tokens)
            .map(|(ast, program)| (Arc::new(ast), Arc::new(program)))
    }

    fn lex(source: &Source) -> Lexed<Kind> {
        lexer::lex(source, S::DIALECT, Mode::Extended)
    }

    fn parse(source: &Source, tokens: &mut Feed<'_, Kind>) -> Result<Self::Tree, ParseError<Kind>> {
        let ast = Builder::new(source);
        let program = S::parse(&ast, tokens)?;
        Ok((Arc::new(ast.finish()), Arc::new(program)))
    }

    fn excess_depth((ast, _): &Self::Tree) -> Option<Diagnostic> {
        ast.excess_depth()
    }

    fn explain(stuck: &Stuck<'_, Kind>) -> Option<Explanation> {
        hints::keywords::explain(stuck, S::DIALECT)
            .or_else(|| {
                hints::dialect::explain(stuck, S::DIALECT).map(hints::dialect::into_explanation)
            })
            .or_else(|| hints::syntax::explain(stuck, S::DIALECT))
    }
}

/// Parses a regex literal where it stands, so that an error points into the Rube file.
pub(crate) fn parse_regexp(source: &Source, literal: Span) -> Result<Regexp, Errors> {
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
