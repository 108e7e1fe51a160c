use std::borrow::Cow;
use std::fmt;

use crate::Error;
use crate::diagnostic::wording::abridged;
use crate::diagnostic::{Code, Diagnostic};
use crate::lang::microcaml::syntax::notation::token_name;
use crate::lang::microcaml::syntax::token::{Kind, integer};
use crate::lang::microcaml::syntax::{lexer, token};
use crate::source::Span;
use crate::syntax::lexical::plain_string;
use crate::syntax::term::Term;
use crate::syntax::{Lexed, Mode};

macro_rules! tokens {
    ($($variant:ident $spelling:literal,)*) => {
        /// The specification's `token`. `Display` gives its notation: `Tok_Int (-1)`.
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Token {
            /// `3` or `(-3)`
            Int(i64),
            /// `true` or `false`
            Bool(bool),
            /// A string, without its quotes.
            String(String),
            /// A name.
            Id(String),
            $(#[doc = concat!("`", $spelling, "`")] $variant,)*
        }

        impl Token {
            fn new(kind: Kind, text: &str) -> Option<Self> {
                match kind {
                    Kind::Int => integer(text).map(Self::Int),
                    Kind::Bool => Some(Self::Bool(text == "true")),
                    Kind::String => Some(Self::String(plain_string(text).into_owned())),
                    Kind::Id => Some(Self::Id(text.into())),
                    $(Kind::$variant => Some(Self::$variant),)*
                    Kind::Added(_) | Kind::Invalid => None,
                }
            }

            fn kind_and_spelling(&self) -> (Kind, Cow<'_, str>) {
                match self {
                    Self::Int(value) if *value < 0 => (Kind::Int, format!("({value})").into()),
                    Self::Int(value) => (Kind::Int, value.to_string().into()),
                    Self::Bool(value) => (Kind::Bool, value.to_string().into()),
                    // The lexer drops the CR of a CRLF, so one that must stay is doubled.
                    Self::String(text) => {
                        (Kind::String, format!("\"{}\"", text.replace("\r\n", "\r\r\n")).into())
                    }
                    Self::Id(name) => (Kind::Id, name.into()),
                    $(Self::$variant => (Kind::$variant, $spelling.into()),)*
                }
            }
        }
    };
}

tokens! {
    LParen "(", RParen ")", Equal "=", NotEqual "<>", Greater ">", Less "<", GreaterEqual ">=",
    LessEqual "<=", Or "||", And "&&", Not "not", If "if", Then "then", Else "else", Add "+",
    Sub "-", Mult "*", Div "/", Concat "^", Let "let", Def "def", In "in", Rec "rec", Fun "fun",
    Arrow "->", DoubleSemi ";;", LCurly "{", RCurly "}", Dot ".", Semi ";",
}

impl fmt::Display for Token {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let payload = match self {
            Self::Int(value) => vec![Term::Int(*value)],
            Self::Bool(value) => vec![Term::Bool(*value)],
            Self::String(text) | Self::Id(text) => vec![Term::string(text)],
            _ => Vec::new(),
        };
        Term::detail(token_name(self.kind_and_spelling().0), payload).fmt(f)
    }
}

/// The specification's `tokenize`. Comments are skipped.
///
/// ```
/// use terp::microcaml::{Token, tokenize};
///
/// assert_eq!(tokenize("1 + 2")?, [Token::Int(1), Token::Add, Token::Int(2)]);
/// assert_eq!(tokenize("x (-1)")?[1].to_string(), "Tok_Int (-1)");
/// # Ok::<(), terp::Error>(())
/// ```
///
/// # Errors
///
/// `InvalidInputException` for text that is no token.
pub fn tokenize(text: &str) -> Result<Vec<Token>, Error> {
    let source = Error::source_of(text)?;
    let tokens = lexer::lex(&source, Mode::Extended).into_tokens().map_err(Error::first)?;
    Ok(tokens.iter().filter_map(|token| Token::new(token.kind, source.slice(token.span))).collect())
}

/// Writes tokens out with a space between them, so that trees and errors have a text to point into.
pub(super) fn spell_out(tokens: &[Token]) -> Result<Lexed<Kind>, Error> {
    let mut text = String::new();
    let mut spelled = Vec::new();
    for token in tokens {
        let (kind, spelling) = token.kind_and_spelling();
        if !text.is_empty() {
            text.push(' ');
        }
        let span = Span::from(text.len()..text.len() + spelling.len());
        spelled.push(token::Token { kind, span });
        text += &spelling;
    }
    let mut lexed = lexer::lex(&Error::source_of(text)?, Mode::Extended);
    let impossible =
        (0..spelled.len()).find(|&index| lexed.tokens.get(index) != Some(&spelled[index]));
    if let Some(index) = impossible {
        let place = lexed.source.place(spelled[index].span);
        let message = format!("no text gives the token `{}`", abridged(&tokens[index].to_string()));
        lexed.errors.clear();
        lexed.report(Diagnostic::syntax(Code::UnexpectedToken, place, message));
    }
    if lexed.errors.is_empty() { Ok(lexed) } else { Err(Error::first(lexed.errors)) }
}
