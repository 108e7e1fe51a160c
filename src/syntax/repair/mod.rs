//! Going on after a syntax error, for any grammar: report it, repair the tokens, and parse on.
//!
//! All bounds are on work done, never on time, so the output is the same on every run.

mod advice;
mod choice;
mod gap_buffer;
mod indentation;
mod pairs;
mod ranking;
mod recogniser;
mod search;
mod simulator;

pub(crate) use advice::spaced;
use gap_buffer::GapBuffer;
pub(crate) use indentation::{LinePosition, line_positions};
pub(crate) use ranking::{FIRSTS_FOLLOWED, Proposal, Ranker};
pub(crate) use recogniser::{Recogniser, Snapshot, Stack};
pub(crate) use search::{EDIT, Effort};
use search::{Patch, Search};
pub(super) use simulator::repair_generated;
pub(crate) use simulator::{Generated, Tables};

use super::stuck::{Explanation, Stuck};
use super::{AnyKind, Lexed, Token, TokenClass, TokenKind};
use crate::diagnostic::{Certainty, Code, Diagnostic, Edit};
use crate::sort::StableSort;
use crate::source::{Source, Span};

/// In actions of the parser: for a file, and for each of its tokens.
const FULL_SEARCH_BUDGET: (usize, usize) = (6_000_000, 20);
const TOTAL_BUDGET: (usize, usize) = (40_000_000, 400);
/// In tokens.
const NEAR: usize = 6;
const MOST_GUESSES_SEARCHED: usize = 200;

/// The places where tokens were changed on a guess, in order.
#[derive(Default)]
pub(crate) struct Damage {
    guesses: Vec<Span>,
    /// Where the checker finds fault with the proposal that was chosen, and not with one close to it.
    doubts: Vec<Span>,
    /// Whether the text is one of many that a repair might make, and so is checked only briefly.
    pub is_trial: bool,
}

impl Damage {
    /// Whether a guess was made inside a span or at either end of it.
    pub fn touches(&self, span: Span) -> bool {
        self.guesses
            .get(self.guesses.partition_point(|guess| guess.end() < span.start()))
            .is_some_and(|guess| guess.start() <= span.end())
    }

    pub fn spans(&self) -> &[Span] {
        &self.guesses
    }

    /// Whether what is found at a span may be the work of a wrong guess.
    pub fn taints(&self, span: Span) -> bool {
        self.touches(span) || self.doubts.iter().any(|doubt| doubt.touches(span))
    }
}

/// Reports every error in `lexed`, and leaves it tokens that parse, unless it had to give up.
pub(crate) fn repair(
    lexed: &mut Lexed<AnyKind>,
    parser: &mut dyn Recogniser,
    effort: Effort,
    ranker: Option<&Ranker<'_>>,
) -> Option<Damage> {
    let tokens = GapBuffer::new(std::mem::take(&mut lexed.tokens));
    let mut repairer = Repairer {
        lexed,
        tokens,
        parser,
        ranker,
        history: vec![Snapshot::default()],
        floor: 0,
        guesses: Vec::new(),
        is_after_guess: false,
        last: None,
    };
    let finished = repairer.run(effort);
    let Repairer { tokens, mut guesses, .. } = repairer;
    lexed.tokens = tokens.into_items();
    lexed.errors.stable_sort_by_key(|error| error.span().start());
    if let (None, Some(last)) = (finished, lexed.errors.last_mut()) {
        last.notes.push("after so many errors, the rest of the file was not checked".into());
    }
    guesses.sort_unstable();
    finished.map(|()| Damage {
        guesses,
        doubts: ranker.map(Ranker::take_doubts).unwrap_or_default(),
        is_trial: false,
    })
}

struct Repairer<'a> {
    lexed: &'a mut Lexed<AnyKind>,
    tokens: GapBuffer<Token<AnyKind>>,
    parser: &'a mut dyn Recogniser,
    ranker: Option<&'a Ranker<'a>>,
    /// The stack before each token, as far as the parser has come.
    history: Vec<Snapshot>,
    /// The search does not edit before this token, where the last repair ended.
    floor: usize,
    guesses: Vec<Span>,
    /// Whether the last repair was a guess.
    is_after_guess: bool,
    /// The place of the last error that the language explained.
    last: Option<Span>,
}

impl Repairer<'_> {
    fn run(&mut self, effort: Effort) -> Option<()> {
        let budget = |(fixed, each): (usize, usize)| fixed + each * self.tokens.len();
        let (full, total) = (budget(FULL_SEARCH_BUDGET), budget(TOTAL_BUDGET));
        while let Some(error) = self.next_error() {
            if self.parser.work() > total || self.lexed.is_full() {
                return None;
            }
            self.repair_error(
                error,
                if self.parser.work() < full { effort } else { Effort::SLIGHT },
            )?;
        }
        Some(())
    }

    fn next_error(&mut self) -> Option<usize> {
        let latest = self.history[self.history.len() - 1];
        self.parser.forget_after(latest);
        let mut stack = Stack::from(latest);
        loop {
            let index = self.history.len() - 1;
            match (self.parser.feed(&mut stack, self.tokens.get(index)), index == self.tokens.len())
            {
                (false, _) => return Some(index),
                (true, true) => return None,
                (true, false) => self.history.push(self.parser.save(&mut stack)),
            }
        }
    }

    fn repair_error(&mut self, error: usize, effort: Effort) -> Option<()> {
        let source = self.lexed.source.clone();
        let expected = self.parser.expected(self.history[error]);
        let (before, after) = self.tokens.split_at(error);
        let stuck = Stuck { source: &source, before, after, expected, ranker: self.ranker };
        let is_at_end = after.is_empty();
        let is_lexical = after.first().is_some_and(|found| found.kind == AnyKind::INVALID);
        // If a language's own repair has led straight back here, it is the search's turn.
        let mut explanation = if is_lexical { None } else { self.parser.explain(&stuck) };
        let is_repeat = explanation
            .take_if(|explanation| self.last == Some(explanation.diagnostic.span()))
            .is_some();
        // What follows close on a guess is no surer than the guess.
        let is_guessed = |last: &Token<AnyKind>| {
            self.guesses.iter().rev().take(MOST_GUESSES_SEARCHED).any(|it| it.touches(last.span))
        };
        if self.is_after_guess && error <= self.floor + NEAR
            || before.last().is_some_and(is_guessed)
        {
            let fixes = explanation.iter_mut().flat_map(|own| &mut own.diagnostic.fixes);
            fixes.for_each(|fix| fix.certainty = Certainty::Guess);
        }
        self.last = explanation.as_ref().map(|explanation| explanation.diagnostic.span());
        let general =
            (!is_lexical && !is_repeat).then(|| self.parser.general(&stuck, self.history[error]));

        let (own, patch) = match explanation {
            Some(Explanation { mut diagnostic, later, repair, is_firm }) if !repair.is_empty() => {
                let certainty =
                    diagnostic.fixes.first().map_or(Certainty::Guess, |fix| fix.certainty);
                let is_open =
                    !is_firm && certainty == Certainty::Guess && !diagnostic.fixes.is_empty();
                let hint = self.as_patch(&repair, error);
                let start = self.history[hint.range.start];
                let rival = if is_firm {
                    None
                } else {
                    let (mut search, history) = self.search(&source, error, effort);
                    search.better_than(hint.clone(), start, history, error)
                };
                let rival = rival.or_else(|| {
                    is_open.then(|| self.likelier_than(&hint, &repair, error, effort))?
                });
                if rival.is_none() {
                    if let Some(ranker) = self.ranker.filter(|_| is_open) {
                        diagnostic.fixes.retain(|fix| !ranker.rejects(&fix.edits));
                    }
                    self.apply_edits(&repair, certainty);
                    self.lexed.report(Diagnostic { is_at_end, ..diagnostic });
                    later.into_iter().for_each(|later| self.lexed.report(later));
                    return Some(());
                }
                (None, rival)
            }
            explanation => {
                let (mut search, history) = self.search(&source, error, effort);
                (explanation.map(|own| own.diagnostic), search.best(history, error))
            }
        };
        // Where the lexer or the language has named the mistake, a second edit would only be a second error.
        let may_be_pair = !is_lexical
            && !is_repeat
            && own.as_ref().is_none_or(|it| it.code == Code::UnexpectedToken);
        let choice = patch.map(|patch| {
            let pair = may_be_pair.then(|| self.choose_pair(&patch, error, effort)).flatten();
            pair.unwrap_or_else(|| self.choose(patch, error, effort))
        });
        let is_lacking = |terminal: &str| {
            choice.as_ref().map(|choice| &choice.best.patch).is_none_or(|patch| {
                let mut added = patch.inserted.iter().map(|&kind| self.parser.spelling(kind));
                is_at_end
                    || !patch.is_plausible(self.tokens.len())
                    || added.any(|word| word == terminal)
            })
        };
        if let Some(mut diagnostic) = own.or_else(|| Some(general?.into_diagnostic(is_lacking))) {
            if let Some(choice) =
                choice.as_ref().filter(|it| it.best.patch.is_plausible(self.tokens.len()))
            {
                diagnostic = self.with_fix(diagnostic, choice, error);
            }
            self.lexed.report(diagnostic);
        }
        self.apply_patch(choice?.best.patch);
        Some(())
    }

    /// A search, and the stack before each token that it may edit.
    fn search<'s>(
        &'s mut self,
        source: &'s Source,
        error: usize,
        effort: Effort,
    ) -> (Search<'s>, &'s [Snapshot]) {
        let search = Search { source, tokens: &self.tokens, parser: &mut *self.parser, effort };
        (search, &self.history[self.floor.min(error)..])
    }

    /// The tokens that an edit replaces, and those of its text.
    fn tokens_of(&self, Edit { span, text }: &Edit) -> Patch {
        let first_from = |offset: usize| {
            self.tokens.partition_point(|token| {
                token.span.start() < offset || token.span == Span::at(offset)
            })
        };
        Patch {
            range: first_from(span.start())..first_from(span.end()),
            inserted: self.parser.lex(text),
        }
    }

    /// One patch that does what some edits do. It starts no later than the error.
    fn as_patch(&self, edits: &[Edit], error: usize) -> Patch {
        let start =
            edits.first().map_or(error, |first| self.tokens_of(first).range.start.min(error));
        let mut whole = Patch { range: start..start, inserted: Vec::new() };
        for Patch { range, inserted } in edits.iter().map(|edit| self.tokens_of(edit)) {
            let kept = (whole.range.end..range.start).filter_map(|index| self.tokens.get(index));
            whole.inserted.extend(kept.map(|token| token.kind).chain(inserted));
            whole.range.end = range.end;
        }
        whole
    }

    /// The text that a patch replaces. An insertion goes straight after the token before it.
    fn span_of(&self, patch: &Patch) -> Span {
        let span = |index: Option<usize>| Some(self.tokens.get(index?)?.span);
        match span(patch.range.clone().next()).zip(span(patch.range.clone().next_back())) {
            Some((first, last)) => first.to(last),
            None => span(patch.range.start.checked_sub(1))
                .map(Span::after)
                .or(span(Some(0)).map(Span::before))
                .unwrap_or_default(),
        }
    }

    fn apply_patch(&mut self, patch: Patch) {
        let span = self.span_of(&patch);
        let tokens: Vec<_> =
            patch.inserted.iter().map(|&kind| Token { kind, span: span.before() }).collect();
        // What is left before a deletion may have been only the start of an expression.
        let previous = patch
            .range
            .start
            .checked_sub(1)
            .and_then(|index| self.tokens.get(index))
            .filter(|_| patch.range.len() > 1);
        self.guesses.push(previous.map_or(span, |previous| previous.span.after().to(span)));
        self.is_after_guess = true;
        self.history.truncate(patch.range.start + 1);
        self.floor = patch.range.start + tokens.len();
        self.parser.splice(patch.range.clone(), &tokens);
        self.tokens.splice(patch.range, &tokens);
    }

    /// Changes the tokens as some edits, which are in order, would change the text.
    fn apply_edits(&mut self, edits: &[Edit], certainty: Certainty) {
        self.is_after_guess = certainty == Certainty::Guess;
        let patches: Vec<_> = edits.iter().map(|edit| self.tokens_of(edit)).collect();
        for (Edit { span, .. }, Patch { range, inserted }) in edits.iter().zip(patches).rev() {
            // An operator that replaces another keeps its place, for later messages to point at.
            let is_swap = matches!(inserted[..], [only] if only.class() == TokenClass::Operator);
            let place = if is_swap { *span } else { span.before() };
            let tokens: Vec<_> = inserted.iter().map(|&kind| Token { kind, span: place }).collect();
            if range.len() > 1 {
                self.lexed.errors.retain(|error| !span.range().contains(&error.span().start()));
            }
            if certainty == Certainty::Guess {
                self.guesses.push(*span);
            }
            self.history.truncate(range.start + 1);
            self.floor = range.start + tokens.len();
            self.parser.splice(range.clone(), &tokens);
            self.tokens.splice(range, &tokens);
        }
    }
}
