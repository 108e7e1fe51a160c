//! A repair as the user sees it: words, and an edit of the text.

use super::Repairer;
use super::choice::{Choice, Repair};
use super::search::{Patch, is_misspelling};
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Certainty, Code, Diagnostic, Edit};
use crate::source::{Source, Span};
use crate::syntax::{AnyKind, TokenClass, TokenKind};

/// What there is to say of a repair.
struct Wording {
    help: String,
    /// Beside the place, when the error is marked elsewhere.
    hint: String,
    /// The message, when the error is marked at the place.
    claim: String,
}

impl Repairer<'_> {
    pub(super) fn with_fix(
        &mut self,
        mut diagnostic: Diagnostic,
        Choice { best, second }: &Choice,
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
        let Wording { help, hint, claim } = self.wording(best);
        let (source, span, shown_at) =
            (self.lexed.source.clone(), self.place_of(best), diagnostic.span());
        let line = |span: Span| source.position(span.start()).line;
        let is_earlier = best.patch.range.start < error;
        // "Remove `)`" would seem to be said of the one that is refused.
        let is_twin =
            best.patch.inserted.is_empty() && source.slice(span) == source.slice(shown_at);
        // With only the parser's word for it, the place is too unsure to be the error's own.
        let is_far =
            is_earlier && self.ranker.is_some() && (line(span) < line(shown_at) || is_twin);
        if is_far || self.is_misspelt(&best.patch) {
            let consequence = if error == self.tokens.len() {
                "so the input ends too soon"
            } else {
                "so this cannot stand here"
            };
            diagnostic = Diagnostic::syntax(diagnostic.code, source.place(span), claim);
            diagnostic =
                if shown_at == span { diagnostic } else { diagnostic.label(shown_at, consequence) };
            if let Some((opener, due)) = self.closed_by(&best.patch) {
                diagnostic = diagnostic.label(
                    opener,
                    format!("this {} has no `{due}` yet", quoted(source.slice(opener))),
                );
            }
        } else if is_earlier {
            diagnostic = diagnostic.label(span, hint);
        }
        if !diagnostic.fixes.is_empty() {
            return diagnostic;
        }
        diagnostic = diagnostic.fix(Certainty::Guess, help.clone(), vec![best.edit.clone()]);
        let Some(second) = second else { return diagnostic };
        let other = self.wording(second).help;
        let place = source.position(self.place_of(second).start());
        let help = match place.line == line(span) {
            true if other != help => format!("or {other}"),
            true => format!("or {other}, at column {}", place.column),
            false => format!("or {other}, on line {}", place.line),
        };
        diagnostic.fix(Certainty::Guess, help, vec![second.edit.clone()])
    }

    /// Where the construct begins that a patch goes on with, and the terminal that it adds.
    fn closed_by(&mut self, patch: &Patch) -> Option<(Span, &'static str)> {
        let open = self.ranker.and_then(|_| self.parser.innermost_open(patch.range.start));
        let added = self.parser.spelling(*patch.inserted.first()?);
        open.filter(|&(opener, due)| due == added && !opener.range().is_empty())
    }

    fn place_of(&self, Repair { patch, edit }: &Repair) -> Span {
        if patch.range.is_empty() { edit.span.before() } else { self.span_of(patch) }
    }

    pub(super) fn is_misspelt(&self, patch: &Patch) -> bool {
        let (Some(token), &[meant]) = (self.tokens.get(patch.range.start), &patch.inserted[..])
        else {
            return false;
        };
        patch.range.len() == 1 && is_misspelling(&self.lexed.source, token, meant, self.parser)
    }

    fn wording(&mut self, Repair { patch, edit }: &Repair) -> Wording {
        let expected = self.parser.expected(self.history[patch.range.start]);
        let (source, span) = (&self.lexed.source, self.span_of(patch));
        let old = quoted(source.slice(span));
        let is_name = |kind: AnyKind| kind.class() == TokenClass::Name;
        let added = match patch.inserted[..] {
            [only] if is_name(only) && expected.contains("(") => "a value".into(),
            [only] if is_name(only) => "a name".into(),
            _ => {
                let shown = patch
                    .inserted
                    .iter()
                    .map(|&kind| if is_name(kind) { "..." } else { self.parser.spelling(kind) });
                quoted(&Vec::from_iter(shown).join(" "))
            }
        };
        let text = |index| self.tokens.get(index).map(|token| source.slice(token.span));
        let previous = (0..patch.range.start).rev().filter_map(text).find(|text| !text.is_empty());
        let next = text(patch.range.start)
            .filter(|_| edit.span.start() > span.start() || edit.text.ends_with('('));
        let whereabouts = match (next, previous) {
            (Some(next), _) => format!("before {}", quoted(next)),
            (_, Some(previous)) => format!("after {}", quoted(previous)),
            _ => "at the start".into(),
        };
        let (help, hint, claim) = match (patch.range.is_empty(), patch.inserted.is_empty()) {
            (true, _) => (
                format!("add {added} {whereabouts}"),
                format!("{added} may be missing here"),
                format!("{added} seems to be missing {whereabouts}"),
            ),
            (_, true) => (
                format!("remove {old}"),
                "this may not belong".into(),
                format!("this {old} seems to be one too many"),
            ),
            _ => (
                format!("replace {old} with {added}"),
                format!("this may be meant as {added}"),
                match self.is_misspelt(patch) {
                    true => format!("expected the keyword {added}, found the name {old}"),
                    false => format!("this {old} seems to be meant as {added}"),
                },
            ),
        };
        Wording { help, hint, claim }
    }

    /// The ways to write a patch, of which there is at least one. A word that goes between two lines
    /// may end the first or begin the second.
    pub(super) fn edits_for(&self, patch: &Patch) -> Vec<Edit> {
        let (source, span) = (&self.lexed.source, self.span_of(patch));
        let words = Vec::from_iter(patch.inserted.iter().map(|&kind| self.parser.spelling(kind)));
        if !self.parser.skips_spaces() {
            return vec![Edit::replace(span, words.concat())];
        }
        let text = words.join(" ");
        let edit = |span| spaced(source, span, &text);
        let next = self
            .tokens
            .get(patch.range.start)
            .filter(|next| patch.range.is_empty() && next.span.start() > span.end());
        let Some(gap) = next.map(|next| span.to(next.span.before())) else {
            return vec![edit(span)];
        };
        match text.as_str() {
            "(" => vec![edit(gap.after())],
            "." if source.slice(gap) == " " => vec![edit(gap)],
            ")" | "," | ";" | ";;" => vec![edit(span)],
            _ if source.slice(gap).contains(['\n', '\r']) => vec![edit(span), edit(gap.after())],
            _ => vec![edit(span)],
        }
    }
}

/// Puts `text` at `span` with the spaces that keep it, or what it leaves behind, from running into
/// its neighbours.
pub(crate) fn spaced(source: &Source, span: Span, text: &str) -> Edit {
    let (before, after) = (
        source.text()[..span.start()].chars().next_back(),
        source.text()[span.end()..].chars().next(),
    );
    let gap = |left: Option<char>, right: Option<char>| match left.zip(right) {
        Some((left, right)) if !left.is_whitespace() && !right.is_whitespace() => {
            let hugs = matches!((left, right), (_, ')' | ']' | ',') | ('(' | '[' | '\'', _) | ('.', 'a'..='z' | '+' | '-' | '*' | '/') | ('a'..='z', '(') | ('a'..='z' | 'A'..='Z' | '0'..='9' | ')' | '"', ';' | '.'));
            // These would begin or end a comment.
            if hugs && (left, right) != ('*', ')') && (left, right, text) != ('(', '*', "") {
                ""
            } else {
                " "
            }
        }
        _ => "",
    };
    match text {
        "" if (before, after) == (Some(' '), Some(' ')) => {
            Edit::replace((span.start()..span.end() + 1).into(), "")
        }
        "" => Edit::replace(span, gap(before, after)),
        _ => Edit::replace(
            span,
            [gap(before, text.chars().next()), text, gap(text.chars().next_back(), after)].concat(),
        ),
    }
}
