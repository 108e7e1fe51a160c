//! From a file in BNF or EBNF to tokens.

use super::evidence::{Evidence, Verdict};
use super::layout::Layout;
use super::remarks::Remark;
use super::{extended, idioms, plain, scan};
use crate::diagnostic::Exception;
use crate::lab::grammar::Notation;
use crate::source::{Source, Span};
use crate::syntax::{self, Lexed, TokenClass, TokenKind};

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

pub(crate) struct Cut {
    /// `Bnf` or `Ebnf`.
    pub notation: Notation,
    pub lexed: Lexed<Kind>,
    pub(super) remarks: Vec<(Remark, Span)>,
}

/// The evidence decides between BNF and EBNF, unless one is `asked` for.
pub(crate) fn lex(source: &Source, asked: Option<Notation>) -> Cut {
    let mut layout = Layout::new(source);
    let mut tokens = scan::scan(&layout);
    let evidence = Evidence::gather(&layout, &tokens);
    let Verdict { notation, doubts } = asked
        .map_or_else(|| evidence.verdict(), |notation| Verdict { notation, doubts: Vec::new() });
    let mut remarks = std::mem::take(&mut layout.remarks);
    remarks.extend(doubts);
    let mut lexed = match notation {
        Notation::Ebnf => {
            extended::settle(&layout, &evidence, asked.is_some(), &mut tokens, &mut remarks);
            Lexed { tokens, ..Lexed::new(source) }
        }
        _ => {
            remarks.extend(
                layout
                    .closers
                    .first()
                    .filter(|_| !layout.has_weak_arrows())
                    .map(|&span| (Remark::Closer, span)),
            );
            let mut lexed = plain::lex(&layout);
            idioms::mark_ranges(source, &mut lexed.tokens);
            lexed
        }
    };
    idioms::mark_others(&layout, &mut lexed.tokens, &mut remarks);
    lexed.tokens.splice(..0, layout.stray.map(|span| Token { kind: Kind::Terminal, span }));
    lexed.comments = layout.comments;
    lexed.comments.sort_unstable();
    Cut { notation, lexed, remarks }
}

/// The tokens of all rules. `next` gives the one that the rest of a line begins with, after those so far.
pub(super) fn by_rule(
    layout: &Layout<'_>,
    next: impl Fn(&str, &[Token]) -> (Kind, usize),
) -> Vec<Token> {
    let mut tokens = Vec::new();
    for rule in &layout.rules {
        let arrow = rule.heading.end - rule.heading.arrow.text().len()..rule.heading.end;
        tokens.push(Token { kind: Kind::Head, span: rule.heading.name.clone().into() });
        tokens.push(Token { kind: Kind::Arrow, span: arrow.into() });
        for line in &rule.lines {
            let mut rest = layout.text[line.clone()].trim_start();
            while !rest.is_empty() {
                let ((kind, length), start) = (next(rest, &tokens), line.end - rest.len());
                // The layout may have written a `|` over an arrow of several bytes.
                let is_whole = |end: &usize| layout.source.text().is_char_boundary(*end);
                let end = (start + length..line.end).find(is_whole).unwrap_or(line.end);
                tokens.push(Token { kind, span: (start..end).into() });
                rest = layout.text[end..line.end].trim_start();
            }
        }
    }
    tokens
}

/// The tokens of each rule, from its head on.
pub(super) fn rules(tokens: &[Token]) -> impl Iterator<Item = &[Token]> {
    tokens.chunk_by(|_, next| next.kind != Kind::Head)
}

pub(super) fn is_glued(one: &Token, next: &Token) -> bool {
    one.span.end() == next.span.start()
}

/// Whether a text is read as BNF, with no doubt about anything in it.
pub(crate) fn is_plain_bnf(text: &str) -> bool {
    let cut = Source::new("", text).map(|source| lex(&source, None));
    cut.is_ok_and(|cut| {
        cut.notation == Notation::Bnf && cut.remarks.is_empty() && cut.lexed.comments.is_empty()
    })
}
