//! A repair as the user sees it: words, and an edit of the text.

use super::Mender;
use super::search::{Patch, is_misspelling};
use super::simulator::Simulator;
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Certainty, Code, Diagnostic, Edit};
use crate::source::{Source, Span};
use crate::syntax::expected::{Expected, unquoted};
use crate::syntax::{Grammar, Token, TokenClass, TokenKind};

/// What stands for a missing name or expression in a fix.
const PLACEHOLDER: &str = "x";

impl<G: Grammar> Mender<'_, G> {
    pub(super) fn with_fix(
        &mut self,
        mut diagnostic: Diagnostic,
        patch: &Patch<G::Kind>,
        error: usize,
    ) -> Diagnostic {
        // Beside an error that has its own account, a change elsewhere would only confuse.
        let is_general = matches!(
            diagnostic.code,
            Code::UnexpectedToken | Code::UnexpectedEnd | Code::UnclosedParenthesis
        );
        if !is_general {
            return diagnostic;
        }
        let expected = Expected::new(self.simulator.expected(self.history[patch.range.start]));
        let (source, span) = (&self.lexed.source, self.span_of(patch));
        let words: Vec<&str> =
            patch.inserted.iter().map(|&kind| spelling(&self.simulator, kind)).collect();
        let (old, new) = (quoted(source.slice(span)), words.join(" "));
        let added = match words[..] {
            [PLACEHOLDER] if expected.contains("(") => "a value".into(),
            [PLACEHOLDER] => "a name".into(),
            _ => quoted(
                &words
                    .iter()
                    .map(|&word| if word == PLACEHOLDER { "..." } else { word })
                    .collect::<Vec<_>>()
                    .join(" "),
            ),
        };
        let earlier = (0..patch.range.start).rev().filter_map(|index| self.tape.get(index));
        let previous = earlier.map(|token| source.slice(token.span)).find(|text| !text.is_empty());
        let (help, hint) = match (patch.range.is_empty(), new.is_empty(), previous) {
            (true, _, Some(previous)) => (
                format!("add {added} after {}", quoted(previous)),
                format!("{added} may be missing here"),
            ),
            (true, ..) => {
                (format!("add {added} at the start"), format!("{added} may be missing here"))
            }
            (false, true, _) => (format!("remove {old}"), "this may not belong".into()),
            (false, false, _) => {
                (format!("replace {old} with {added}"), format!("this may be meant as {added}"))
            }
        };
        let misspelt = self
            .tape
            .get(patch.range.start)
            .zip(patch.inserted.first())
            .filter(|_| patch.range.len() == 1 && words.len() == 1);
        if misspelt
            .is_some_and(|(token, &meant)| is_misspelling(source, token, meant, &self.simulator))
        {
            let shown_at = diagnostic.span();
            diagnostic = Diagnostic::syntax(
                diagnostic.code,
                source.place(span),
                format!("expected the keyword {added}, found the name {old}"),
            );
            diagnostic = if shown_at == span {
                diagnostic
            } else {
                diagnostic.label(shown_at, "so this cannot stand here")
            };
        } else if patch.range.start < error {
            diagnostic = diagnostic.label(span, hint);
        }
        if !diagnostic.fixes.is_empty() {
            return diagnostic;
        }
        diagnostic.fix(
            Certainty::Guess,
            help,
            vec![Edit::replace(span, spaced::<G>(source, span, &new))],
        )
    }
}

/// `text` with the spaces that keep it, or what it leaves behind, from running into its neighbours.
fn spaced<G: Grammar>(source: &Source, span: Span, text: &str) -> String {
    let (before, after) = (
        source.text()[..span.start()].chars().next_back(),
        source.text()[span.end()..].chars().next(),
    );
    let gap = |left: Option<char>, right: Option<char>| match left.zip(right) {
        Some((left, right))
            if G::Kind::SKIPS_SPACES && !left.is_whitespace() && !right.is_whitespace() =>
        {
            let hugs = matches!((left, right), (_, ')' | ',') | ('(' | '.', 'a'..='z') | ('a'..='z' | '0'..='9' | ')', ';' | '.'));
            if hugs && (left, right) != ('*', ')') { "" } else { " " }
        }
        _ => "",
    };
    match text {
        "" => gap(before, after).into(),
        _ => {
            [gap(before, text.chars().next()), text, gap(text.chars().next_back(), after)].concat()
        }
    }
}

pub(super) fn spelling<K: TokenKind>(simulator: &Simulator<Token<K>>, kind: K) -> &'static str {
    let terminal = (simulator.tables.terminal)(&Token { kind, span: Span::default() });
    terminal
        .filter(|_| kind.class() != TokenClass::Name)
        .map_or(PLACEHOLDER, |terminal| unquoted(simulator.tables.names[terminal]))
}
