//! From text to tokens.

use logos::Logos;

use super::foreign;
use crate::diagnostic::Exception;
use crate::source::{Source, Span};
use crate::syntax::lexical::{self, nested_comment_length};
use crate::syntax::{self, Lexed, Mode, TokenClass, TokenKind};

pub(super) type Token = syntax::Token<Kind>;

/// Named as the specification's tokens are, less the `Tok_`.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\r\n]+")]
pub(crate) enum Kind {
    #[regex(r"[0-9]+|\(-[0-9]+\)")]
    Int,
    #[token("true")]
    #[token("false")]
    Bool,
    #[regex(r#""[^"]*""#)]
    String,
    #[regex("[a-zA-Z][a-zA-Z0-9]*")]
    Id,
    #[token("let")]
    Let,
    #[token("rec")]
    Rec,
    #[token("in")]
    In,
    #[token("def")]
    Def,
    #[token("fun")]
    Fun,
    #[token("if")]
    If,
    #[token("then")]
    Then,
    #[token("else")]
    Else,
    #[token("not")]
    Not,
    #[token("(")]
    LParen,
    #[token(")")]
    RParen,
    #[token("=")]
    Equal,
    #[token("<>")]
    NotEqual,
    #[token("<")]
    Less,
    #[token(">")]
    Greater,
    #[token("<=")]
    LessEqual,
    #[token(">=")]
    GreaterEqual,
    #[token("||")]
    Or,
    #[token("&&")]
    And,
    #[token("+")]
    Add,
    #[token("-")]
    Sub,
    #[token("*")]
    Mult,
    #[token("/")]
    Div,
    #[token("^")]
    Concat,
    #[token("->")]
    Arrow,
    #[token(";;")]
    DoubleSemi,
    Invalid,
}

impl TokenKind for Kind {
    const INVALID: Self = Self::Invalid;
    const EXCEPTION: Option<Exception> = Some(Exception::InvalidInputException);
    const INSERTABLE: &[Self] = {
        use Kind::*;
        &[RParen, In, Then, Else, DoubleSemi, Id, Arrow, Equal, LParen, Let, If, Fun, Def, Add, Rec]
    };

    fn class(self) -> TokenClass {
        use Kind::*;
        match self {
            Int => TokenClass::Number,
            Bool => TokenClass::Constant,
            String => TokenClass::String,
            Id => TokenClass::Name,
            Let | Rec | In | Def | Fun | If | Then | Else | Not => TokenClass::Keyword,
            Equal | NotEqual | Less | Greater | LessEqual | GreaterEqual | Or | And | Add | Sub
            | Mult | Div | Concat => TokenClass::Operator,
            LParen | RParen | Arrow | DoubleSemi => TokenClass::Punctuation,
            Invalid => TokenClass::Invalid,
        }
    }
}

pub(super) fn lex(source: &Source, mode: Mode) -> Lexed<Kind> {
    let mut lexed = Lexed::new(source);
    let mut lexer = Kind::lexer(source.text());
    lexer.bump(lexed.skip_shebang(mode));
    // Once a `(*` has been found unclosed, searching again from each later one would be quadratic.
    let mut may_be_comment = true;
    let mut underscored = foreign::UnderscoredNames::default();
    while let Some(result) = lexer.next() {
        let span = Span::from(lexer.span());
        match result {
            Ok(Kind::LParen) if may_be_comment && lexer.remainder().starts_with('*') => {
                match nested_comment_length(&lexer.remainder()[1..], "(*", "*)") {
                    Some(length) => {
                        lexer.bump(1 + length);
                        lexed.comment(lexer.span().into(), mode, "comments");
                    }
                    // In the published language these are just two tokens.
                    None if mode == Mode::Strict => {
                        may_be_comment = false;
                        lexed.push(Kind::LParen, span);
                    }
                    None => {
                        lexed.unclosed_comment((span.start()..span.end() + 1).into(), "*)");
                        break;
                    }
                }
            }
            Ok(Kind::Int) if integer(lexer.slice()).is_none() => {
                lexed.push(Kind::Int, span);
                lexed.integer_out_of_range(span);
            }
            Ok(kind) => lexed.push(kind, span),
            Err(()) if lexer.slice().starts_with('"') => {
                lexed.unclosed_string((span.start()..source.text().len()).into());
                break;
            }
            Err(()) => {
                let end = foreign::token(&mut lexed, span, &mut underscored, mode);
                lexer.bump(end.saturating_sub(span.end()));
            }
        }
    }
    underscored.report(&mut lexed);
    lexed
}

/// The value of an `Int` token, `3` or `(-3)`, if it is in range.
pub(super) fn integer(literal: &str) -> Option<i64> {
    lexical::integer(literal.trim_matches(['(', ')']))
}
