//! Parsing with repair, and the words in which its errors speak.

use std::marker::PhantomData;
use std::sync::Arc;

use super::ast::{Ast, Directive};
use super::dialect::Dialect;
use super::grammar::{ADDITIONS, CONSTRUCTS, Start};
use super::token::{Kind, Token};
use super::{build, hints, lexer, oddities};
use crate::diagnostic::{Code, Diagnostic, Errors};
use crate::source::Source;
use crate::syntax::custom::{Custom, Shape, Vocabulary};
use crate::syntax::{
    self, Construct, Explanation, Feed, Grammar, Lexed, Mode, ParseError, Phrase, Stuck, Tables,
    Terminals,
};

pub(crate) struct Parser<S>(PhantomData<S>);

const PRIMARY: &[&str] = &["Tok_Int", "Tok_Bool", "Tok_String", "Tok_ID", "(", "{"];
const OPERATORS: &[&str] = &["||", "&&", "=", "<>", "<", ">", "<=", ">=", "+", "-", "*", "/", "^"];

impl<S: Start> Grammar for Parser<S> {
    type Kind = Kind;
    type Tree = (Arc<Ast>, S);

    const TABLES: Tables<Token> = S::TABLES;

    const PHRASES: &[Phrase] = &[
        Phrase { words: "an expression", terminals: &[PRIMARY, &["not", "let", "if", "fun"]] },
        // After an operator. What a bare `let`, `if` or `fun` gets there is in `hints`.
        Phrase { words: "an expression", terminals: &[PRIMARY, &["not"]] },
        Phrase { words: "an operator", terminals: &[OPERATORS] },
        Phrase { words: "an argument", terminals: &[PRIMARY, &["."]] },
        Phrase { words: "an argument", terminals: &[PRIMARY] },
        Phrase { words: "a name", terminals: &[&["Tok_ID"]] },
    ];

    const CONSTRUCTS: &[Construct<Kind>] = CONSTRUCTS;

    const LACKS: &[(Code, &[&str])] = &[
        (Code::CurriedCall, &["f a b"]),
        (
            Code::FunctionParameters,
            &[
                "let f x = x in f",
                "def f x = x;;",
                "fun x y -> x",
                "fun (x) -> x",
                "def f(x) = x;;",
            ],
        ),
        (Code::MissingKeyword, &["f = fun x -> x;;"]),
        (
            Code::MissingParentheses,
            &["1 + if a then b else c", "1 + let x = 1 in x", "f fun x -> x", "f r.a", "r.a.b"],
        ),
        (Code::NeedlessRec, &["def rec f = 1;;"]),
        (Code::NegativeNumber, &["- x", "-1"]),
        (Code::TopLevelLet, &["let x = 1;;"]),
    ];

    fn lex_custom(source: &Source, custom: &Arc<Custom>) -> Lexed<Kind> {
        lexer::lex_for(source, &Dialect { custom: Some(custom.clone()), ..Dialect::default() })
    }

    fn parse_custom(
        source: &Source,
        custom: &Custom,
        tokens: &[Token],
    ) -> Result<Self::Tree, usize> {
        custom.parse(&S::TABLES, source, tokens).map(|(ast, start)| (Arc::new(ast), start))
    }

    fn lex(source: &Source) -> Lexed<Kind> {
        lexer::lex(source, Mode::Extended)
    }

    fn parse(source: &Source, tokens: &mut Feed<'_, Kind>) -> Result<Self::Tree, ParseError<Kind>> {
        S::tree(source, tokens)
    }

    fn excess_depth((ast, _): &Self::Tree) -> Option<Diagnostic> {
        ast.excess_depth()
    }

    fn explain(stuck: &Stuck<'_, Kind>) -> Option<Explanation> {
        hints::keywords::explain(stuck).or_else(|| hints::syntax::explain(stuck))
    }

    fn oddities(_: &Source, tokens: &[Token]) -> usize {
        oddities::count(tokens)
    }
}

pub(crate) fn terminals(source: &Source, dialect: &Dialect) -> Terminals {
    lexer::tokenize(source, dialect).into_terminals(&<Vec<Directive>>::TABLES)
}

pub(crate) fn vocabulary() -> Vocabulary {
    Vocabulary {
        terminals: <Vec<Directive>>::TABLES.terminals(),
        compiled_additions: ADDITIONS,
        starts: (["Program"; 2], <Vec<Directive>>::shape()),
        words: build::words(),
    }
}

pub(crate) fn parse_program(
    source: &Source,
    dialect: &Dialect,
) -> Result<(Arc<Ast>, Vec<Directive>), Errors> {
    syntax::parse::<Parser<_>>(lexer::lex_for(source, dialect))
}
