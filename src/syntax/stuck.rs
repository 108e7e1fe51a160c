//! The point at which a parser could not go on, and what to say of it.

use super::expected::Expected;
use super::{Construct, Phrase, Ranker, Token, TokenClass, TokenKind};
use crate::diagnostic::wording::{abridged, one_of, quoted};
use crate::diagnostic::{Certainty, Code, Diagnostic, Edit};
use crate::source::{Place, Source, Span};

pub(crate) const END_OF_INPUT: &str = "the end of the input";
/// How far back to look for the start of an unclosed construct.
const TOKENS_SEARCHED: usize = 5000;

pub(crate) struct Stuck<'a, K: 'static> {
    pub source: &'a Source,
    /// The tokens that it accepted. One that a repair inserted has an empty span.
    pub before: &'a [Token<K>],
    /// The token that it refused and all later ones. Empty at the end of the input.
    pub after: &'a [Token<K>],
    pub expected: Expected,
    /// For choosing among proposals, if the text is being checked.
    pub ranker: Option<&'a Ranker<'a>>,
}

/// A token, between those before it and those after.
pub(crate) type InContext<'a, K> = (&'a [Token<K>], Token<K>, &'a [Token<K>]);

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

impl Explanation {
    /// For a mistake that is certain, though what is put in its place only lets parsing go on.
    pub fn standing_in(diagnostic: Diagnostic, repair: Vec<Edit>) -> Self {
        Self { diagnostic, later: Vec::new(), repair, is_firm: true }
    }

    pub fn firm(diagnostic: Diagnostic) -> Self {
        Self { is_firm: true, ..diagnostic.into() }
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

    /// A name among `words` that was just accepted or is refused, unless it follows one of `binders`
    /// somewhere.
    pub fn foreign_word(&self, words: &[&str], binders: &[K]) -> Option<InContext<'_, K>> {
        let is_wanted = |token: &Token<K>| {
            token.kind.class() == TokenClass::Name && words.contains(&self.text(token))
        };
        let accepted = self.before.split_last().map(|(word, before)| (before, *word, self.after));
        let refused = self.after.split_first().map(|(word, after)| (self.before, *word, after));
        let (before, word, after) =
            accepted.into_iter().chain(refused).find(|it| is_wanted(&it.1))?;
        let is_bound = self.binds(before, self.text(&word), binders);
        (!is_bound && before.last().is_none_or(|last| !binders.contains(&last.kind)))
            .then_some((before, word, after))
    }

    /// Whether a name follows one of `binders` among the last of some tokens.
    pub fn binds(&self, tokens: &[Token<K>], name: &str, binders: &[K]) -> bool {
        let mut pairs = tokens.windows(2).rev().take(TOKENS_SEARCHED);
        pairs.any(|pair| binders.contains(&pair[0].kind) && self.text(&pair[1]) == name)
    }

    /// A comment as C writes it, which has been read as tokens. `ours` are this language's marks.
    pub fn foreign_comment(&self, ours: (&str, &str)) -> Option<Explanation> {
        let near = [self.back(0), self.after.first()].into_iter().flatten();
        let mut starts = near.map(|token| token.span).filter(|span| !span.range().is_empty());
        let (start, rest) = starts.find_map(|span| {
            let rest = &self.source.text()[span.start()..];
            let is_operand = self.source.text()[..span.start()].ends_with(['(', '.']);
            ((rest.starts_with("//") || rest.starts_with("/*")) && !is_operand)
                .then_some((span.start(), rest))
        })?;
        let (length, words) = match rest.starts_with("//") {
            true => rest.split(['\n', '\r']).next().map(|line| (line.len(), &line[2..]))?,
            false => rest[2..].split_once("*/").map(|(words, _)| (words.len() + 4, words))?,
        };
        let (whole, mark) = (Span::from(start..start + length), Span::from(start..start + 2));
        let (open, close) = ours;
        let message = format!("`{}` begins no comment here", self.source.slice(mark));
        let error = Diagnostic::syntax(Code::ForeignSyntax, self.source.place(mark), message);
        let help = format!("write `{}`", format!("{open} ... {close}").trim_end());
        // A comment of ours that ends with its line cannot stand for one that does not.
        let fits = !close.is_empty()
            || (!words.contains(['\n', '\r'])
                && rest[length..].lines().next().is_none_or(|it| it.trim().is_empty()));
        let edit = Edit::replace(whole, format!("{open} {} {close}", words.trim()).trim_end());
        let error =
            if fits { error.fix(Certainty::Guess, help, vec![edit]) } else { error.note(help) };
        Some(Explanation::standing_in(error, vec![Edit::replace(whole, "")]))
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
    pub(super) fn general(&self, phrases: &[Phrase], open: Option<(Span, &str)>) -> General {
        let open = open.filter(|(opener, missing)| {
            self.expected.contains(missing) && !opener.range().is_empty()
        });
        let error = self.unexpected(&self.expected.in_words(phrases));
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
        innermost_open(self.before, constructs)
    }
}

pub(super) fn innermost_open<K: TokenKind>(
    tokens: &[Token<K>],
    constructs: &[Construct<K>],
) -> Option<(Span, &'static str)> {
    let mut open: Vec<(Span, Construct<K>)> = Vec::new();
    for token in &tokens[tokens.len().saturating_sub(TOKENS_SEARCHED)..] {
        if let Some((_, rest)) = open.last_mut()
            && rest[0].0 == token.kind
        {
            *rest = &rest[1..];
            if rest.is_empty() {
                open.pop();
            }
        } else if let Some(construct) = constructs.iter().find(|parts| parts[0].0 == token.kind) {
            open.push((token.span, &construct[1..]));
        }
    }
    open.last().map(|&(opener, rest)| (opener, rest[0].1))
}
