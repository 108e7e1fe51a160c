//! The lexer and the actions for `grammars/ocaml_record.lalrpop`.

use logos::Logos;

use super::datum::{Datum, Field, Value};
use super::malformed;
use crate::diagnostic::{Errors, Exception};
use crate::source::{Source, Span};
use crate::stack::Deep;
use crate::syntax::escapes::{Escapes, Number};
use crate::syntax::lexical::nested_comment_length;
use crate::syntax::pasted::SingleQuotes;
use crate::syntax::{
    self, Construct, Feed, Generated, Grammar, Lexed, Mode, ParseError, Phrase, Tables, TokenClass,
    TokenKind,
};

lalrpop_util::lalrpop_mod!(
    #[allow(unused_imports)]
    generated,
    "/ocaml_record.rs"
);

pub(super) fn read(source: &Source) -> Result<Datum, Errors> {
    let mut records = syntax::parse::<Parser>(lex(source))?;
    match records.get(1) {
        Some(second) => Err(vec![malformed(
            source.place(second.span),
            "a file holds one automaton, and this is a second",
        )]),
        None => Ok(records.swap_remove(0)),
    }
}

pub(crate) type Token = syntax::Token<Kind>;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"\s+")]
pub(crate) enum Kind {
    #[regex("[0-9][0-9_]*")]
    Integer,
    #[regex(r"'([^\\']|\\[^0-9x]|\\[0-9]{3}|\\x[0-9a-fA-F]{2})'")]
    Character,
    #[regex(r#""([^\\"]|\\.)*""#)]
    String,
    #[regex("[a-z_][a-zA-Z0-9_']*")]
    Name,
    #[regex("[A-Z][a-zA-Z0-9_']*")]
    Constructor,
    #[regex("'[a-z_][a-zA-Z0-9_]*")]
    TypeVariable,
    #[token("let")]
    #[token("val")]
    Let,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("=")]
    Equal,
    #[token(",")]
    Comma,
    #[token(";")]
    Semi,
    #[token(";;")]
    DoubleSemi,
    #[token(":")]
    Colon,
    #[token(".")]
    Dot,
    #[token("*")]
    Star,
    #[token("-")]
    Minus,
    Invalid,
}

impl TokenKind for Kind {
    const INVALID: Self = Self::Invalid;
    const EXCEPTION: Option<Exception> = None;
    const INSERTABLE: &[Self] = &[
        Self::CloseParen,
        Self::CloseBracket,
        Self::CloseBrace,
        Self::Semi,
        Self::Equal,
        Self::Comma,
        Self::OpenBracket,
        Self::OpenParen,
        Self::OpenBrace,
    ];

    fn class(self) -> TokenClass {
        match self {
            Self::Integer => TokenClass::Number,
            Self::String => TokenClass::String,
            Self::Name => TokenClass::Name,
            Self::Let => TokenClass::Keyword,
            Self::Invalid => TokenClass::Invalid,
            _ => TokenClass::Punctuation,
        }
    }
}

fn lex(source: &Source) -> Lexed<Kind> {
    let mut lexed = Lexed::new(source);
    let mut lexer = Kind::lexer(source.text());
    while let Some(result) = lexer.next() {
        let span = Span::from(lexer.span());
        match result {
            Ok(Kind::OpenParen) if lexer.remainder().starts_with('*') => {
                let Some(length) = nested_comment_length(&lexer.remainder()[1..], "(*", "*)")
                else {
                    lexed.unclosed_comment((span.start()..span.end() + 1).into(), "*)");
                    break;
                };
                lexer.bump(1 + length);
            }
            Ok(kind) => lexed.push(kind, span),
            Err(()) if lexer.slice().starts_with('"') => {
                lexed.unclosed_string((span.start()..source.text().len()).into());
                break;
            }
            Err(()) => {
                let end = lexed.stray(
                    span.start(),
                    "an OCaml record",
                    SingleQuotes::Characters,
                    Mode::Extended,
                );
                lexer.bump(end.saturating_sub(span.end()));
            }
        }
    }
    lexed
}

struct Parser;

const ATOMS: &[&str] = &["integer", "character", "string", "constructor", "[", "(", "{"];

impl Grammar for Parser {
    type Kind = Kind;
    type Tree = Vec<Datum>;

    const TABLES: Tables<Token> = generated::FileParser::TABLES;

    const PHRASES: &[Phrase] = &[
        Phrase { words: "a value", terminals: &[ATOMS, &["-"]] },
        Phrase { words: "a value", terminals: &[ATOMS] },
        Phrase { words: "a record `{ ... }`", terminals: &[&["{", "let", "name", "-"]] },
        Phrase {
            words: "a type",
            terminals: &[&["name", "constructor", "type variable", "(", ")", ",", ".", "*"]],
        },
        Phrase { words: "a field's name", terminals: &[&["name", "constructor"]] },
        Phrase { words: "a name", terminals: &[&["name"]] },
        Phrase { words: "an integer", terminals: &[&["integer"]] },
    ];

    const CONSTRUCTS: &[Construct<Kind>] = &[
        &[(Kind::OpenBrace, "{"), (Kind::CloseBrace, "}")],
        &[(Kind::OpenBracket, "["), (Kind::CloseBracket, "]")],
        &[(Kind::OpenParen, "("), (Kind::CloseParen, ")")],
    ];

    fn lex(source: &Source) -> Lexed<Kind> {
        lex(source)
    }

    fn parse(source: &Source, tokens: &mut Feed<'_, Kind>) -> Result<Vec<Datum>, ParseError<Kind>> {
        generated::FileParser::new().parse(source, tokens)
    }
}

pub(crate) fn record(open: Token, fields: Vec<Field>, close: Token) -> Datum {
    Datum { span: open.span.to(close.span), value: Value::Record(Deep(fields)) }
}

pub(crate) fn field(source: &Source, key: Token, value: Datum) -> Field {
    Field { key: source.slice(key.span).into(), key_span: key.span, value }
}

pub(crate) fn list(open: Token, items: Vec<Datum>, close: Token) -> Datum {
    Datum { span: open.span.to(close.span), value: Value::List(Deep(items)) }
}

pub(crate) fn tuple(first: Datum, mut parts: Vec<Datum>) -> Datum {
    let span = first.span.to(parts.last().unwrap_or(&first).span);
    parts.insert(0, first);
    Datum { span, value: Value::Tuple(Deep(parts)) }
}

pub(crate) fn parenthesised(open: Token, inner: Datum, close: Token) -> Datum {
    Datum { span: open.span.to(close.span), ..inner }
}

/// `Some x` is `x`.
pub(crate) fn application(source: &Source, constructor: Token, argument: Datum) -> Datum {
    match source.slice(constructor.span) {
        "Some" => argument,
        _ => Datum { span: constructor.span.to(argument.span), value: Value::Other },
    }
}

pub(crate) fn negative(source: &Source, minus: Token, digits: Token) -> Datum {
    Datum {
        span: minus.span.to(digits.span),
        value: integer(&format!("-{}", source.slice(digits.span))),
    }
}

pub(crate) fn literal(source: &Source, token: Token) -> Datum {
    let value = match (token.kind, source.slice(token.span)) {
        (Kind::Integer, digits) => integer(digits),
        (Kind::Constructor, "None") => Value::Nothing,
        (Kind::Constructor, name) => Value::Text(name.into()),
        (_, quoted) => unescape(&quoted[1..quoted.len() - 1]).map_or(Value::Other, Value::Text),
    };
    Datum { span: token.span, value }
}

fn integer(digits: &str) -> Value {
    digits.replace('_', "").parse().map_or(Value::Other, Value::Int)
}

/// OCaml's escapes stand for bytes. We take those as UTF-8, or else as Latin-1.
fn unescape(mut text: &str) -> Option<String> {
    const ESCAPES: Escapes = Escapes {
        single: r#"nrtb\'" "#,
        numbers: &[Number("x", 16, 2..=2, ""), Number("", 10, 3..=3, "")],
        largest: '\u{FF}',
    };
    let mut bytes = Vec::new();
    while let Some(at) = text.find('\\') {
        let (byte, length) = ESCAPES.decode(&text[at..])?;
        bytes.extend(text[..at].bytes().chain([byte as u8]));
        text = &text[at + length..];
    }
    bytes.extend(text.bytes());
    Some(
        String::from_utf8(bytes)
            .unwrap_or_else(|error| error.as_bytes().iter().copied().map(char::from).collect()),
    )
}
