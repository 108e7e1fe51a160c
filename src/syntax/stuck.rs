//! The point at which a parser could not go on, and what to say of it.

use super::expected::Expected;
use super::{Construct, Grammar, Token, TokenClass, TokenKind};
use crate::diagnostic::wording::{abridged, one_of, quoted};
use crate::diagnostic::{Code, Diagnostic, Edit};
use crate::source::{Place, Source, Span};

pub(crate) const END_OF_INPUT: &str = "the end of the input";
/// How far back to look for the start of an unclosed construct.
const TOKENS_SEARCHED: usize = 5000;

pub(crate) struct Stuck<'a, K> {
    pub source: &'a Source,
    /// The tokens that it accepted. One that a repair inserted has an empty span.
    pub before: &'a [Token<K>],
    /// The token that it refused and all later ones. Empty at the end of the input.
    pub after: &'a [Token<K>],
    pub expected: Expected,
}

/// A language's own account of an error.
pub(crate) struct Explanation {
    pub diagnostic: Diagnostic,
    /// Other errors that came to light with it.
    pub later: Vec<Diagnostic>,
    /// The edits after which parsing goes on. With none, they are searched for.
    pub repair: Vec<Edit>,
    /// Whether it stands even if a change of one token elsewhere would leave fewer errors.
    pub is_firm: bool,
}

/// Its first fix, if it has one, is the repair.
impl From<Diagnostic> for Explanation {
    fn from(diagnostic: Diagnostic) -> Self {
        Self {
            repair: diagnostic.fixes.first().map(|fix| fix.edits.clone()).unwrap_or_default(),
            diagnostic,
            later: Vec::new(),
            is_firm: false,
        }
    }
}

pub(crate) struct General {
    pub error: Diagnostic,
    /// Where a construct began that could have gone on here, and the terminal that it waits for.
    pub open: Option<(Span, String)>,
}

impl General {
    /// `is_lacking` says whether the lack of a terminal may be the trouble.
    pub fn into_diagnostic(self, is_lacking: impl FnOnce(&str) -> bool) -> Diagnostic {
        let Some((opener, missing)) = self.open.filter(|(_, missing)| is_lacking(missing)) else {
            return self.error;
        };
        let keyword = quoted(self.error.primary.place.source.slice(opener));
        self.error
            .marked(format!("expected `{missing}`"))
            .label(opener, format!("this {keyword} has no `{missing}` yet"))
    }
}

impl<K: TokenKind> Stuck<'_, K> {
    /// The refused token, or the point after the last one.
    pub fn place(&self) -> Place {
        let end = || self.before.last().map_or(Span::default(), |last| last.span.after());
        self.source.place(self.after.first().map_or_else(end, |found| found.span))
    }

    /// An accepted token, counted back from 0.
    pub fn back(&self, count: usize) -> Option<&Token<K>> {
        self.before.iter().nth_back(count)
    }

    pub fn text(&self, token: &Token<K>) -> &str {
        self.source.slice(token.span)
    }

    /// "expected ..., found ..."
    pub fn unexpected(&self, choices: &[impl AsRef<str>]) -> Diagnostic {
        let (code, found) = match self.after.first() {
            Some(token) => (Code::UnexpectedToken, self.describe(token)),
            None => (Code::UnexpectedEnd, END_OF_INPUT.into()),
        };
        let expected = match choices {
            [] => format!("expected {END_OF_INPUT}"),
            _ => format!("expected {}", one_of(choices)),
        };
        Diagnostic::syntax(code, self.place(), format!("{expected}, found {found}"))
            .marked(expected)
    }

    /// The message that needs nothing but the grammar.
    pub(super) fn general<G: Grammar<Kind = K>>(&self) -> General {
        let open = self.innermost_open(G::CONSTRUCTS).filter(|(opener, missing)| {
            self.expected.contains(missing) && !opener.range().is_empty()
        });
        let error = self.unexpected(&self.expected.in_words(G::PHRASES));
        General { error, open: open.map(|(opener, missing)| (opener, missing.into())) }
    }

    fn describe(&self, token: &Token<K>) -> String {
        let text = abridged(self.text(token));
        match token.kind.class() {
            TokenClass::Keyword => format!("the keyword `{text}`"),
            TokenClass::Name => format!("the name `{text}`"),
            TokenClass::Number => format!("the integer `{text}`"),
            TokenClass::String => format!("the string `{text}`"),
            _ => format!("`{text}`"),
        }
    }

    /// The first token of the last construct that is still open, and the terminal that it waits for.
    pub fn innermost_open(&self, constructs: &[Construct<K>]) -> Option<(Span, &'static str)> {
        let mut open: Vec<(Span, Construct<K>)> = Vec::new();
        for token in &self.before[self.before.len().saturating_sub(TOKENS_SEARCHED)..] {
            if let Some((_, rest)) = open.last_mut()
                && rest[0].0 == token.kind
            {
                *rest = &rest[1..];
                if rest.is_empty() {
                    open.pop();
                }
            } else if let Some(construct) = constructs.iter().find(|parts| parts[0].0 == token.kind)
            {
                open.push((token.span, &construct[1..]));
            }
        }
        open.last().map(|&(opener, rest)| (opener, rest[0].1))
    }
}
