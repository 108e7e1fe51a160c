//! A repair as the user sees it: words, and an edit of the text.

use super::search::{Patch, is_misspelling};
use super::{Mender, Recogniser};
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Certainty, Code, Diagnostic, Edit};
use crate::source::{Source, Span};
use crate::syntax::{TokenClass, TokenKind};

impl<R: Recogniser> Mender<'_, R> {
    pub(super) fn with_fix(
        &mut self,
        mut diagnostic: Diagnostic,
        patch: &Patch<R::Kind>,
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
        let expected = self.parser.expected(self.history[patch.range.start]);
        let (source, span) = (&self.lexed.source, self.span_of(patch));
        let words: Vec<&str> =
            patch.inserted.iter().map(|&kind| self.parser.spelling(kind)).collect();
        let skips_spaces = self.parser.skips_spaces();
        let (old, new) =
            (quoted(source.slice(span)), words.join(if skips_spaces { " " } else { "" }));
        let is_name = |kind: R::Kind| kind.class() == TokenClass::Name;
        let added = match patch.inserted[..] {
            [only] if is_name(only) && expected.contains("(") => "a value".into(),
            [only] if is_name(only) => "a name".into(),
            _ => {
                let shown = patch.inserted.iter().zip(&words);
                let shown = shown.map(|(&kind, &word)| if is_name(kind) { "..." } else { word });
                quoted(&Vec::from_iter(shown).join(" "))
            }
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
            .is_some_and(|(token, &meant)| is_misspelling(source, token, meant, &self.parser))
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
        let text = if skips_spaces { spaced(source, span, &new) } else { new };
        diagnostic.fix(Certainty::Guess, help, vec![Edit::replace(span, text)])
    }
}

/// `text` with the spaces that keep it, or what it leaves behind, from running into its neighbours.
fn spaced(source: &Source, span: Span, text: &str) -> String {
    let (before, after) = (
        source.text()[..span.start()].chars().next_back(),
        source.text()[span.end()..].chars().next(),
    );
    let gap = |left: Option<char>, right: Option<char>| match left.zip(right) {
        Some((left, right)) if !left.is_whitespace() && !right.is_whitespace() => {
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
