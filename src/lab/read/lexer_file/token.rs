//! The tokens of flex, ocamllex and ANTLR.

use crate::diagnostic::{Code, Diagnostic, Exception};
use crate::source::{Source, Span};
use crate::syntax::{self, Lexed, TokenClass, TokenKind};

pub(crate) type Token = syntax::Token<Kind>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Name,
    /// The name that a definition of flex defines.
    Head,
    /// In quotes, or in flex one character.
    Literal,
    /// `[a-z]`
    Class,
    Any,
    /// The end of the input.
    End,
    /// flex's `^` and `$`
    LineStart,
    LineEnd,
    Open,
    Close,
    OpenClass,
    CloseClass,
    Bar,
    /// `*`, `+?` or `{2,4}`
    Postfix,
    Not,
    /// Between two classes: `#`, `{-}` or `{+}`.
    Combine,
    Dots,
    Slash,
    Code,
    Predicate,
    /// `%option ...` or `options { ... }`
    Directive,
    /// In angle brackets: flex's start conditions, or ANTLR's `<assoc=right>`.
    Angled,
    OpenScope,
    CloseScope,
    Divider,
    Is,
    Colon,
    Semi,
    Comma,
    Arrow,
    Hash,
    Grammar,
    Import,
    Mode,
    Fragment,
    Let,
    Rule,
    And,
    Parse,
    As,
    Invalid,
}

impl TokenKind for Kind {
    const INVALID: Self = Self::Invalid;
    const EXCEPTION: Option<Exception> = None;
    const INSERTABLE: &[Self] = {
        use Kind::*;
        &[
            Close, CloseClass, CloseScope, Semi, Colon, Divider, Code, Is, Parse, Rule, Grammar,
            Name, Literal,
        ]
    };

    fn class(self) -> TokenClass {
        use Kind::*;
        match self {
            Name | Head => TokenClass::Name,
            Literal | Class => TokenClass::String,
            Any | End | LineStart | LineEnd => TokenClass::Constant,
            Bar | Postfix | Not | Combine | Dots | Slash | Arrow => TokenClass::Operator,
            Divider | Grammar | Import | Mode | Fragment | Let | Rule | And | Parse | As => {
                TokenClass::Keyword
            }
            Invalid => TokenClass::Invalid,
            _ => TokenClass::Punctuation,
        }
    }
}

/// A place in a file, and the tokens before it.
pub(super) struct Scanner<'a> {
    pub lexed: Lexed<Kind>,
    pub rest: &'a str,
}

impl<'a> Scanner<'a> {
    pub fn new(source: &'a Source) -> Self {
        Self { lexed: Lexed::new(source), rest: source.text() }
    }

    /// What is left of this line.
    pub fn line(&self) -> &'a str {
        &self.rest[..self.rest.find(['\n', '\r']).unwrap_or(self.rest.len())]
    }

    pub fn skip(&mut self, length: usize) -> Span {
        let start = self.lexed.source.text().len() - self.rest.len();
        self.rest = &self.rest[length..];
        (start..start + length).into()
    }

    /// Skips white space, and gives the character after it.
    pub fn next(&mut self) -> Option<char> {
        self.rest = self.rest.trim_start();
        self.rest.chars().next()
    }

    /// With no length, it is something that never closes, and so takes the rest of the file.
    pub fn take(&mut self, kind: Kind, length: Option<usize>) {
        let span = self.enclosed(length);
        self.lexed.push(if length.is_some() { kind } else { Kind::Invalid }, span);
    }

    pub fn comment(&mut self, length: Option<usize>) {
        let span = self.enclosed(length);
        self.lexed.comments.push(span);
    }

    pub fn enclosed(&mut self, length: Option<usize>) -> Span {
        let (code, what, otherwise) = match self.rest.chars().next() {
            _ if length.is_some() => return self.skip(length.unwrap_or_default()),
            Some('"' | '\'') => (Code::UnclosedString, "quote", self.line()),
            Some('/' | '(') => (Code::UnclosedComment, "comment", self.rest),
            Some('[' | '<') => (Code::UnexpectedEnd, "bracket", self.line()),
            _ => (Code::UnexpectedEnd, "code", self.rest),
        };
        let span = self.skip(otherwise.len());
        let place = self.lexed.source.character_at(span.start());
        self.lexed.report(Diagnostic::syntax(code, place, format!("this {what} is never closed")));
        span
    }

    pub fn stray(&mut self, first: char) {
        let span = self.skip(first.len_utf8());
        self.lexed.stray_character(span, "this notation");
    }
}

pub(super) fn name_length(text: &str) -> usize {
    text.find(|it: char| !it.is_alphanumeric() && it != '_').unwrap_or(text.len())
}

/// Through the first `closer` after the opening sign that no backslash escapes.
pub(super) fn quoted_length(text: &str, closer: char) -> Option<usize> {
    let mut is_escaped = false;
    let at = text.get(1..)?.find(|next| {
        let was_escaped = is_escaped;
        is_escaped = next == '\\' && !was_escaped;
        next == closer && !was_escaped
    })?;
    Some(at + 2)
}

/// Through `closer`, which begins after the two characters that open it.
pub(super) fn through(text: &str, closer: &str) -> Option<usize> {
    Some(text.get(2..)?.find(closer)? + 2 + closer.len())
}
