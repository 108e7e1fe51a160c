//! Going on after a syntax error, for any grammar: report it, mend the tokens, and parse on.
//!
//! All bounds are on work done, never on time, so the output is the same on every run.

mod search;
mod simulator;
mod tape;

use search::{Effort, Patch, Search, is_misspelling};
pub(crate) use simulator::{Generated, Tables};
use simulator::{Simulator, Snapshot, Stack};
use tape::Tape;

use super::expected::{Expected, unquoted};
use super::stuck::{Explanation, Stuck};
use super::{Grammar, Lexed, Token, TokenClass, TokenKind};
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Certainty, Code, Diagnostic, Edit};
use crate::source::{Source, Span};

/// In actions of the parser: for a file, and for each of its tokens.
const FULL_SEARCH_BUDGET: (usize, usize) = (6_000_000, 20);
const TOTAL_BUDGET: (usize, usize) = (40_000_000, 400);
/// What stands for a missing name or expression in a fix.
const PLACEHOLDER: &str = "x";

/// The places where tokens were changed on a guess, in order.
#[derive(Default)]
pub(crate) struct Damage(Vec<Span>);

impl Damage {
    /// Whether a guess was made inside a span or at either end of it.
    pub fn touches(&self, span: Span) -> bool {
        self.0
            .get(self.0.partition_point(|guess| guess.end() < span.start()))
            .is_some_and(|guess| guess.start() <= span.end())
    }

    pub fn spans(&self) -> &[Span] {
        &self.0
    }
}

/// Reports every error in `lexed`, and leaves it tokens that parse, unless it had to give up.
pub(super) fn repair<G: Grammar>(lexed: &mut Lexed<G::Kind>) -> Option<Damage> {
    let tape = Tape::new(std::mem::take(&mut lexed.tokens));
    let mut mender = Mender::<G> {
        lexed,
        tape,
        simulator: Simulator::new(G::TABLES),
        history: vec![Snapshot::default()],
        floor: 0,
        guesses: Vec::new(),
        last: None,
    };
    let finished = mender.run();
    let Mender { tape, mut guesses, .. } = mender;
    lexed.tokens = tape.into_items();
    lexed.errors.sort_by_key(|error| error.span().start());
    guesses.sort_unstable();
    finished.map(|()| Damage(guesses))
}

struct Mender<'a, G: Grammar> {
    lexed: &'a mut Lexed<G::Kind>,
    tape: Tape<Token<G::Kind>>,
    simulator: Simulator<Token<G::Kind>>,
    /// The stack before each token, as far as the parser has come.
    history: Vec<Snapshot>,
    /// The search does not edit before this token, where the last repair ended.
    floor: usize,
    guesses: Vec<Span>,
    /// The place of the last error that the language explained.
    last: Option<Span>,
}

impl<G: Grammar> Mender<'_, G> {
    fn run(&mut self) -> Option<()> {
        let budget = |(fixed, each): (usize, usize)| fixed + each * self.tape.len();
        let (full, total) = (budget(FULL_SEARCH_BUDGET), budget(TOTAL_BUDGET));
        while let Some(error) = self.next_error() {
            if self.simulator.work > total || self.lexed.is_full() {
                return None;
            }
            self.mend(
                error,
                if self.simulator.work < full { Effort::FULL } else { Effort::SLIGHT },
            )?;
        }
        Some(())
    }

    fn next_error(&mut self) -> Option<usize> {
        let mut stack = Stack::from(self.history[self.history.len() - 1]);
        loop {
            let index = self.history.len() - 1;
            match (self.simulator.feed(&mut stack, self.tape.get(index)), index == self.tape.len())
            {
                (false, _) => return Some(index),
                (true, true) => return None,
                (true, false) => self.history.push(self.simulator.save(&mut stack)),
            }
        }
    }

    fn mend(&mut self, error: usize, effort: Effort) -> Option<()> {
        let source = self.lexed.source.clone();
        let expected = Expected::new(self.simulator.expected(self.history[error]));
        let (before, after) = self.tape.split_at(error);
        let stuck = Stuck { source: &source, before, after, expected };
        let is_lexical = after.first().is_some_and(|found| found.kind == G::Kind::INVALID);
        // If a language's own repair has led straight back here, it is the search's turn.
        let mut explanation = if is_lexical { None } else { G::explain(&stuck) };
        let is_repeat = explanation
            .take_if(|explanation| self.last == Some(explanation.diagnostic.span()))
            .is_some();
        self.last = explanation.as_ref().map(|explanation| explanation.diagnostic.span());

        let mut diagnostic = match explanation {
            Some(Explanation { diagnostic, repair }) if !repair.is_empty() => {
                self.apply_edits(
                    &repair,
                    diagnostic.fixes.first().map_or(Certainty::Guess, |fix| fix.certainty),
                );
                self.lexed.report(diagnostic);
                return Some(());
            }
            Some(Explanation { diagnostic, .. }) => Some(diagnostic),
            None if is_lexical || is_repeat => None,
            None => Some(stuck.general::<G>()),
        };
        let mut search =
            Search { source: &source, tape: &self.tape, simulator: &mut self.simulator, effort };
        let patch = search.best(&self.history[self.floor.min(error)..], error);
        if let Some(patch) = patch.as_ref().filter(|patch| patch.is_plausible(self.tape.len())) {
            diagnostic = diagnostic.map(|diagnostic| self.with_fix(diagnostic, patch, error));
        }
        diagnostic.into_iter().for_each(|diagnostic| self.lexed.report(diagnostic));
        self.apply_patch(patch?);
        Some(())
    }

    /// The text that a patch replaces. An insertion goes straight after the token before it.
    fn span_of(&self, patch: &Patch<G::Kind>) -> Span {
        let span = |index: Option<usize>| Some(self.tape.get(index?)?.span);
        match span(patch.range.clone().next()).zip(span(patch.range.clone().next_back())) {
            Some((first, last)) => first.to(last),
            None => span(patch.range.start.checked_sub(1))
                .map(Span::after)
                .or(span(Some(0)).map(Span::before))
                .unwrap_or_default(),
        }
    }

    fn apply_patch(&mut self, patch: Patch<G::Kind>) {
        let span = self.span_of(&patch);
        let tokens: Vec<_> =
            patch.inserted.iter().map(|&kind| Token { kind, span: span.before() }).collect();
        self.guesses.push(span);
        self.history.truncate(patch.range.start + 1);
        self.floor = patch.range.start + tokens.len();
        self.tape.splice(patch.range, &tokens);
    }

    /// Changes the tokens as some edits, which are in order, would change the text.
    fn apply_edits(&mut self, edits: &[Edit], certainty: Certainty) {
        for Edit { span, text } in edits.iter().rev() {
            let first_from = |offset: usize| {
                self.tape.partition_point(|token| {
                    token.span.start() < offset || token.span == Span::at(offset)
                })
            };
            let range = first_from(span.start())..first_from(span.end());
            let kinds =
                Source::new("", text.as_str()).map(|text| G::lex(&text).tokens).unwrap_or_default();
            // An operator that replaces another keeps its place, for later messages to point at.
            let is_swap = matches!(kinds[..], [only] if only.kind.class() == TokenClass::Operator);
            let tokens: Vec<_> = kinds
                .iter()
                .map(|token| Token {
                    kind: token.kind,
                    span: if is_swap { *span } else { span.before() },
                })
                .collect();
            if range.len() > 1 {
                self.lexed.errors.retain(|error| !span.range().contains(&error.span().start()));
            }
            self.guesses.extend((certainty == Certainty::Guess).then_some(*span));
            self.history.truncate(range.start + 1);
            self.floor = range.start + tokens.len();
            self.tape.splice(range, &tokens);
        }
    }

    fn with_fix(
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
        let previous = patch
            .range
            .start
            .checked_sub(1)
            .and_then(|index| self.tape.get(index))
            .map(|token| source.slice(token.span));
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

fn spelling<K: TokenKind>(simulator: &Simulator<Token<K>>, kind: K) -> &'static str {
    let terminal = (simulator.tables.terminal)(&Token { kind, span: Span::default() });
    terminal
        .filter(|_| kind.class() != TokenClass::Name)
        .map_or(PLACEHOLDER, |terminal| unquoted(simulator.tables.names[terminal]))
}
