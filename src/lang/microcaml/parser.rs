//! The generated parser, and the words in which its errors speak.

use std::marker::PhantomData;
use std::sync::Arc;

use super::ast::{Ast, Directive, ExprId};
use super::habits;
use super::lexer::{self, Kind, Token};
use crate::diagnostic::{Diagnostic, Errors};
use crate::source::Source;
use crate::syntax::{
    self, Construct, Explanation, Feed, Generated, Grammar, Lexed, Mode, ParseError, Phrase, Stuck,
    Tables, Terminals,
};

lalrpop_util::lalrpop_mod!(
    #[allow(unused_imports)]
    generated,
    "/microcaml.rs"
);

/// What one of the grammar's start symbols gives.
pub(super) trait Start: Sized {
    const TABLES: Tables<Token>;

    fn parse(ast: &mut Ast, tokens: &mut Feed<'_, Kind>) -> Result<Self, ParseError<Kind>>;
}

impl Start for Vec<Directive> {
    const TABLES: Tables<Token> = generated::ProgramParser::TABLES;

    fn parse(ast: &mut Ast, tokens: &mut Feed<'_, Kind>) -> Result<Self, ParseError<Kind>> {
        generated::ProgramParser::new().parse(ast, tokens)
    }
}

impl Start for Directive {
    const TABLES: Tables<Token> = generated::MutopParser::TABLES;

    fn parse(ast: &mut Ast, tokens: &mut Feed<'_, Kind>) -> Result<Self, ParseError<Kind>> {
        generated::MutopParser::new().parse(ast, tokens)
    }
}

impl Start for ExprId {
    const TABLES: Tables<Token> = generated::ExprParser::TABLES;

    fn parse(ast: &mut Ast, tokens: &mut Feed<'_, Kind>) -> Result<Self, ParseError<Kind>> {
        generated::ExprParser::new().parse(ast, tokens)
    }
}

pub(super) struct Parser<S>(PhantomData<S>);

const PRIMARY: &[&str] = &["Tok_Int", "Tok_Bool", "Tok_String", "Tok_ID", "("];
const OPERATORS: &[&str] = &["||", "&&", "=", "<>", "<", ">", "<=", ">=", "+", "-", "*", "/", "^"];

pub(super) const CONSTRUCTS: &[Construct<Kind>] = &[
    &[(Kind::LParen, "("), (Kind::RParen, ")")],
    &[(Kind::Let, "let"), (Kind::In, "in")],
    &[(Kind::If, "if"), (Kind::Then, "then"), (Kind::Else, "else")],
];

impl<S: Start> Grammar for Parser<S> {
    type Kind = Kind;
    type Tree = (Arc<Ast>, S);

    const TABLES: Tables<Token> = S::TABLES;

    const PHRASES: &[Phrase] = &[
        Phrase { words: "an expression", terminals: &[PRIMARY, &["not", "let", "if", "fun"]] },
        // After an operator. What a bare `let`, `if` or `fun` gets there is in `habits`.
        Phrase { words: "an expression", terminals: &[PRIMARY, &["not"]] },
        Phrase { words: "an operator", terminals: &[OPERATORS] },
        Phrase { words: "an argument", terminals: &[PRIMARY] },
        Phrase { words: "a name", terminals: &[&["Tok_ID"]] },
    ];

    const CONSTRUCTS: &[Construct<Kind>] = CONSTRUCTS;

    fn lex(source: &Source) -> Lexed<Kind> {
        lexer::lex(source, Mode::Extended)
    }

    fn parse(source: &Source, tokens: &mut Feed<'_, Kind>) -> Result<Self::Tree, ParseError<Kind>> {
        let mut ast = Ast::new(source);
        let start = S::parse(&mut ast, tokens)?;
        Ok((Arc::new(ast), start))
    }

    fn excess_depth((ast, _): &Self::Tree) -> Option<Diagnostic> {
        ast.excess_depth()
    }

    fn explain(stuck: &Stuck<'_, Kind>) -> Option<Explanation> {
        habits::explain(stuck)
    }
}

pub(super) fn terminals(source: &Source, mode: Mode) -> Terminals {
    lexer::lex(source, mode).into_terminals(&generated::ProgramParser::TABLES)
}

pub(super) fn parse_program(
    source: &Source,
    mode: Mode,
) -> Result<(Arc<Ast>, Vec<Directive>), Errors> {
    syntax::parse::<Parser<_>>(lexer::lex(source, mode))
}

/// The `S` at the front of `tokens` and its length, read greedily as recursive descent would.
pub(super) fn parse_prefix<S: Start>(
    source: &Source,
    tokens: &[Token],
) -> Option<(Arc<Ast>, S, usize)> {
    let length = match syntax::recognise::<Parser<S>>(source, tokens) {
        Ok((ast, start)) => return Some((ast, start, tokens.len())),
        Err(accepted) => accepted,
    };
    let (ast, start) = syntax::recognise::<Parser<S>>(source, &tokens[..length]).ok()?;
    Some((ast, start, length))
}
