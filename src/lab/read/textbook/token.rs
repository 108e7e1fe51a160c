//! The tokens of BNF and EBNF.

use crate::diagnostic::Exception;
use crate::syntax::{self, TokenClass, TokenKind};

pub(crate) type Token = syntax::Token<Kind>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Head,
    Arrow,
    Bar,
    /// In EBNF, any word.
    Name,
    /// With no quotes.
    Terminal,
    Quoted,
    /// In the quotes of EBNF, where a backslash may begin an escape.
    Escaped,
    /// `[a-z]` or `#x20`
    Class,
    /// `? any letter ?`, or a regex.
    Prose,
    Epsilon,
    Open(Bracket),
    Close(Bracket),
    /// `*`, `+`, `?` or `{2,4}`
    Postfix,
    /// ISO's `3 *`
    Times,
    /// Between the ends of a range.
    Dots,
    Minus,
    Comma,
    Invalid,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bracket {
    Round,
    Square,
    Curly,
}

impl Kind {
    pub(super) fn is_symbol(self) -> bool {
        use Kind::*;
        matches!(self, Name | Terminal | Quoted | Escaped | Class | Prose | Epsilon)
    }

    pub(super) fn begins_item(self) -> bool {
        self.is_symbol() || matches!(self, Self::Open(_) | Self::Times)
    }

    pub(super) fn ends_item(self) -> bool {
        self.is_symbol() || matches!(self, Self::Close(_) | Self::Postfix)
    }
}

impl TokenKind for Kind {
    const INVALID: Self = Self::Invalid;
    const EXCEPTION: Option<Exception> = None;
    const INSERTABLE: &[Self] = &[
        Self::Close(Bracket::Round),
        Self::Close(Bracket::Square),
        Self::Close(Bracket::Curly),
        Self::Arrow,
        Self::Head,
        Self::Name,
    ];

    fn class(self) -> TokenClass {
        use Kind::*;
        match self {
            Head | Name => TokenClass::Name,
            Arrow | Bar | Postfix | Times | Dots | Minus => TokenClass::Operator,
            Terminal | Quoted | Escaped | Class | Prose => TokenClass::String,
            Open(_) | Close(_) | Comma => TokenClass::Punctuation,
            Epsilon => TokenClass::Constant,
            Invalid => TokenClass::Invalid,
        }
    }
}

/// The tokens of each rule, from its head on.
pub(super) fn rules(tokens: &[Token]) -> impl Iterator<Item = &[Token]> {
    tokens.chunk_by(|_, next| next.kind != Kind::Head)
}

pub(super) fn is_glued(one: &Token, next: &Token) -> bool {
    one.span.end() == next.span.start()
}
