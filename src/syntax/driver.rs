//! Runs a generated parser over tokens, and explains where it got stuck.

use std::convert::Infallible;

use super::expected::{Expected, Phrase};
use super::{Lexed, Token, TokenClass, TokenKind};
use crate::diagnostic::wording::{abridged, one_of, quoted};
use crate::diagnostic::{Code, Diagnostic, Errors};
use crate::source::{Place, Source, Span};

/// A generated parser's error. Its locations are unused: each token carries its span.
pub(crate) type ParseError<K> = lalrpop_util::ParseError<(), Token<K>, Infallible>;

/// Tokens in the shape that a generated parser reads.
pub(crate) struct Feed<'a, K>(std::slice::Iter<'a, Token<K>>);

impl<K: Copy> Iterator for Feed<'_, K> {
    type Item = Token<K>;

    fn next(&mut self) -> Option<Token<K>> {
        self.0.next().copied()
    }
}

/// Tokens that must follow one another, each with its terminal: `if`, `then`, `else`.
pub(crate) type Construct<K> = &'static [(K, &'static str)];

/// A start symbol of a generated parser, with the words to talk about it.
pub(crate) trait Grammar: Sized {
    type Kind: TokenKind;
    type Tree;

    /// Words for sets of terminals, the largest first.
    const PHRASES: &[Phrase];
    const CONSTRUCTS: &[Construct<Self::Kind>];

    fn parse(
        source: &Source,
        tokens: &mut Feed<'_, Self::Kind>,
    ) -> Result<Self::Tree, ParseError<Self::Kind>>;

    /// A better message than the general one, for a mistake that this language knows.
    fn explain(_stuck: &Stuck<'_, Self::Kind>) -> Option<Diagnostic> {
        None
    }
}

/// The point at which a parser could not go on.
pub(crate) struct Stuck<'a, K> {
    pub source: &'a Source,
    /// The tokens that it accepted.
    pub before: &'a [Token<K>],
    /// The token that it refused and all later ones. Empty at the end of the input.
    pub after: &'a [Token<K>],
    pub expected: Expected,
}

/// Parses `tokens`, or returns how many of them the parser accepted.
pub(crate) fn recognise<G: Grammar>(
    source: &Source,
    tokens: &[Token<G::Kind>],
) -> Result<G::Tree, usize> {
    let mut feed = Feed(tokens.iter());
    G::parse(source, &mut feed).map_err(|error| match error {
        ParseError::UnrecognizedEof { .. } => tokens.len(),
        _ => tokens.len() - feed.0.len() - 1,
    })
}

/// The tree, or every lexical error and the first error of grammar.
pub(crate) fn parse<G: Grammar>(mut lexed: Lexed<G::Kind>) -> Result<G::Tree, Errors> {
    let accepted = match recognise::<G>(&lexed.source, &lexed.tokens) {
        Ok(tree) if lexed.errors.is_empty() => return Ok(tree),
        Ok(_) => return Err(lexed.errors),
        Err(accepted) => accepted,
    };
    let (before, after) = lexed.tokens.split_at(accepted);
    if after.first().is_none_or(|found| found.kind != G::Kind::INVALID) {
        let expected = expected_after::<G>(&lexed.source, before);
        let stuck = Stuck { source: &lexed.source, before, after, expected };
        lexed.report(G::explain(&stuck).unwrap_or_else(|| unexpected::<G>(&stuck)));
        lexed.errors.sort_by_key(Diagnostic::span);
    }
    Err(lexed.errors)
}

/// Whether more text could make these errors go away.
pub(crate) fn is_unfinished(errors: &[Diagnostic]) -> bool {
    let at_end = |error: &Diagnostic| {
        matches!(error.code, Code::UnexpectedEnd | Code::UnclosedString | Code::UnclosedComment)
    };
    errors.first().is_some_and(at_end)
}

/// An LR parser may reduce before it notices an error, and so forget some of what it could have
/// taken. A token that the grammar does not know stops it first, and the list comes out whole.
fn expected_after<G: Grammar>(source: &Source, prefix: &[Token<G::Kind>]) -> Expected {
    let probe = [prefix, &[Token { kind: G::Kind::INVALID, span: Span::default() }]].concat();
    match G::parse(source, &mut Feed(probe.iter())) {
        Err(ParseError::UnrecognizedToken { expected, .. }) => Expected::new(expected),
        _ => Expected::new(Vec::new()),
    }
}

fn unexpected<G: Grammar>(stuck: &Stuck<'_, G::Kind>) -> Diagnostic {
    let mut choices = stuck.expected.in_words(G::PHRASES);
    if choices.is_empty() {
        choices.push(END_OF_INPUT.into());
    }
    let error = stuck.unexpected(&choices);
    match innermost_open::<G>(stuck.before) {
        Some((opener, missing)) if stuck.expected.contains(missing) => {
            error.marked(format!("expected `{missing}`")).label(
                opener,
                format!("this {} has no `{missing}` yet", quoted(stuck.source.slice(opener))),
            )
        }
        _ => error,
    }
}

const END_OF_INPUT: &str = "the end of the input";

impl<K: TokenKind> Stuck<'_, K> {
    /// "expected ..., found ..."
    pub fn unexpected(&self, choices: &[impl AsRef<str>]) -> Diagnostic {
        let (code, found) = match self.after.first() {
            Some(token) => (Code::UnexpectedToken, describe(self.source, token)),
            None => (Code::UnexpectedEnd, END_OF_INPUT.into()),
        };
        let expected = format!("expected {}", one_of(choices));
        Diagnostic::syntax(code, self.place(), format!("{expected}, found {found}"))
            .marked(expected)
    }

    /// The refused token, or the point after the last one.
    pub fn place(&self) -> Place {
        let end = || self.before.last().map_or(Span::default(), |last| last.span.after());
        self.source.place(self.after.first().map_or_else(end, |found| found.span))
    }
}

fn describe<K: TokenKind>(source: &Source, token: &Token<K>) -> String {
    let text = abridged(source.slice(token.span));
    match token.kind.class() {
        TokenClass::Keyword => format!("the keyword `{text}`"),
        TokenClass::Name => format!("the name `{text}`"),
        TokenClass::Number => format!("the integer `{text}`"),
        TokenClass::String => format!("the string `{text}`"),
        _ => format!("`{text}`"),
    }
}

/// The first token of the last construct that is still open, and the terminal that it waits for.
fn innermost_open<G: Grammar>(accepted: &[Token<G::Kind>]) -> Option<(Span, &'static str)> {
    let mut open: Vec<(Span, Construct<G::Kind>)> = Vec::new();
    for token in accepted {
        if let Some((_, rest)) = open.last_mut()
            && rest[0].0 == token.kind
        {
            *rest = &rest[1..];
            if rest.is_empty() {
                open.pop();
            }
        } else if let Some(construct) = G::CONSTRUCTS.iter().find(|parts| parts[0].0 == token.kind)
        {
            open.push((token.span, &construct[1..]));
        }
    }
    open.last().map(|&(opener, rest)| (opener, rest[0].1))
}
