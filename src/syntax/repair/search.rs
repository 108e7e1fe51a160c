//! The search for the smallest change of tokens that lets the parser go on.
//!
//! A mistake may lie well before the token at which it shows, so single edits are tried at earlier
//! places too. Beside them stands one family of larger changes, which always has a member: finish
//! what is open, and skip tokens until one fits. Candidates are judged by how far the parser then
//! gets, and the best few by how many errors they leave.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};
use std::ops::Range;

use super::gap_buffer::GapBuffer;
use super::{Recogniser, Snapshot, Stack};
use crate::diagnostic::wording::nearest;
use crate::sort::StableSort;
use crate::source::Source;
use crate::syntax::{AnyKind, Token, TokenClass, TokenKind};

/// A repair must get the parser this many tokens past the error.
pub(super) const PROOF: usize = 3;
/// After skipping this many, one token that fits is proof enough: errors are dense here.
const PATIENCE: usize = 40;
const LONGEST_COMPLETION_TRIED: usize = 24;
const RIVALS: usize = 6;

#[derive(Clone, Copy)]
pub(crate) struct Effort {
    /// How many tokens back a single edit may lie.
    pub(super) window: usize,
    /// Getting this far counts as getting to the end.
    pub(super) horizon: usize,
    /// How many later errors are repaired in trial, to choose among rivals.
    foresight: usize,
}

impl Effort {
    pub const FULL: Self = Self { window: 250, horizon: 4000, foresight: 3 };
    pub const TRIAL: Self = Self { window: 20, horizon: 60, foresight: 0 };
    pub const SLIGHT: Self = Self { window: 1, horizon: 12, foresight: 0 };
}

/// Replaces some tokens, by their indices.
#[derive(Clone)]
pub(super) struct Patch {
    pub range: Range<usize>,
    pub inserted: Vec<AnyKind>,
}

impl Patch {
    /// Whether it only adds one token, or only removes one.
    pub fn is_smallest(&self) -> bool {
        self.range.len() + self.inserted.len() == 1
    }

    /// Whether it is worth showing: it is small, or it only finishes the input.
    pub fn is_plausible(&self, token_count: usize) -> bool {
        self.range.len() + self.inserted.len() <= 2
            || (self.range.is_empty() && self.inserted.len() <= 3)
            || (self.inserted.is_empty() && self.range.len() <= 4)
            || self.range.start == token_count
    }
}

pub(super) struct Candidate {
    pub patch: Patch,
    /// How unlikely it is as a mistake.
    penalty: usize,
    /// The parser's stack before the token `at`.
    stack: Stack,
    at: usize,
    /// The index of the next error.
    reach: usize,
}

pub(super) const NO_ERROR: usize = usize::MAX;

pub(super) struct Search<'a> {
    pub source: &'a Source,
    pub tokens: &'a GapBuffer<Token<AnyKind>>,
    pub parser: &'a mut dyn Recogniser,
    pub effort: Effort,
}

impl Search<'_> {
    /// `history` has the stack before each token that may be edited, the last being the one refused.
    pub fn best(&mut self, history: &[Snapshot], error: usize) -> Option<Patch> {
        let mut rivals = self.candidates(history, error);
        rivals.truncate(RIVALS);
        if rivals.first()?.reach == NO_ERROR || self.effort.foresight == 0 {
            return Some(rivals.swap_remove(0).patch);
        }
        rivals
            .into_iter()
            .min_by_key(|rival| self.errors_after(rival, self.effort.foresight))
            .map(|rival| rival.patch)
    }

    /// A change of one token that leaves fewer errors than `hint`, which begins at the stack `start`.
    pub fn better_than(
        &mut self,
        hint: Patch,
        start: Snapshot,
        history: &[Snapshot],
        error: usize,
    ) -> Option<Patch> {
        let foresight = self.effort.foresight;
        let hint = self.candidate(hint, start, error).filter(|hint| hint.reach != NO_ERROR)?;
        let mut rivals = self.candidates(history, error);
        rivals.retain(|rival| {
            rival.reach > hint.reach && rival.patch.range.len().max(rival.patch.inserted.len()) == 1
        });
        let judged = rivals
            .into_iter()
            .take(RIVALS)
            .map(|rival| (self.errors_after(&rival, foresight), rival.patch));
        let (errors, patch) = judged.min_by_key(|&(errors, _)| errors)?;
        (errors < self.errors_after(&hint, foresight)).then_some(patch)
    }

    /// The changes of one token that parse as far as `patch`, which begins at the stack `start`, each
    /// with its penalty. The likeliest come first, and `patch` is among them.
    pub fn peers(
        &mut self,
        patch: &Patch,
        start: Snapshot,
        history: &[Snapshot],
        error: usize,
    ) -> Vec<(Patch, usize)> {
        let Some(model) = self.candidate(patch.clone(), start, error) else { return Vec::new() };
        let history = &history[history.len().saturating_sub(self.effort.window + 1)..];
        let mut reaches = HashMap::new();
        // A replacement may parse further only because it cancels the next mistake.
        let is_replacement = !model.patch.range.is_empty() && !model.patch.inserted.is_empty();
        let far_enough =
            if is_replacement { model.reach.min(error + 3 * PROOF) } else { model.reach };
        let mut peers = vec![model.patch];
        for Candidate { patch, stack, at, .. } in
            self.single_edits(history, error, self.goal(error + 1))
        {
            // Far from the error, nearly any token can be replaced so that the text parses.
            let is_wild = patch.range.len() + patch.inserted.len() == 2
                && patch.range.start + PROOF < error
                && self.rarity(&patch) > 0;
            let future = (at, self.parser.fingerprint(&stack));
            if !is_wild
                && *reaches
                    .entry(future)
                    .or_insert_with(|| self.reach(stack, at, error + self.effort.horizon))
                    >= far_enough
            {
                peers.push(patch);
            }
        }
        let with_penalty = |patch: Patch| {
            let penalty =
                self.rarity_for_ranking(&patch) + error.saturating_sub(patch.range.start).min(10);
            (patch, penalty)
        };
        let mut peers = Vec::from_iter(peers.into_iter().map(with_penalty));
        peers.stable_sort_by_key(|(patch, penalty)| (*penalty, Reverse(patch.range.start)));
        peers
    }

    /// `None` if the parser refuses the patch, or there is no effort to spare for it.
    fn candidate(&mut self, patch: Patch, start: Snapshot, error: usize) -> Option<Candidate> {
        let (mut stack, at) = (Stack::from(start), patch.range.end);
        let mut feed = |&kind: &AnyKind| self.parser.feed(&mut stack, Some(&Token::blank(kind)));
        if self.effort.foresight == 0 || !patch.inserted.iter().all(&mut feed) {
            return None;
        }
        let reach = self.reach(stack.clone(), at, error + self.effort.horizon);
        Some(Candidate { patch, penalty: 0, stack, at, reach })
    }

    /// How many more repairs it takes, as far as `foresight`, and then how far those get.
    fn errors_after(&mut self, candidate: &Candidate, foresight: usize) -> (usize, Reverse<usize>) {
        if candidate.reach == NO_ERROR || foresight == 0 {
            return (0, Reverse(candidate.reach));
        }
        let mut stack = candidate.stack.clone();
        let mut history = vec![self.parser.save(&mut stack)];
        for index in candidate.at..candidate.reach {
            self.parser.feed(&mut stack, self.tokens.get(index));
            history.push(self.parser.save(&mut stack));
        }
        let mut next = self.candidates(&history, candidate.reach);
        next.truncate(if foresight == self.effort.foresight { 2 } else { 1 });
        let best = next.iter().map(|next| self.errors_after(next, foresight - 1)).min();
        best.map_or((foresight + 1, Reverse(0)), |(errors, reach)| (errors + 1, reach))
    }

    /// Best first.
    fn candidates(&mut self, history: &[Snapshot], error: usize) -> Vec<Candidate> {
        let history = &history[history.len().saturating_sub(self.effort.window + 1)..];
        let mut found = self.single_edits(history, error, self.goal(error + 1));
        found.extend(self.completions(history[history.len() - 1], error));
        found.stable_sort_by_key(|candidate| candidate.penalty);
        // Candidates that lead to the same stack have the same future.
        let mut seen = HashSet::new();
        found.retain(|candidate| {
            seen.insert((candidate.at, self.parser.fingerprint(&candidate.stack)))
        });
        for index in 0..found.len() {
            let candidate = &mut found[index];
            candidate.reach =
                self.reach(candidate.stack.clone(), candidate.at, error + self.effort.horizon);
            if candidate.reach == NO_ERROR {
                found.truncate(index + 1);
                break;
            }
        }
        found.stable_sort_by_key(|candidate| Reverse(candidate.reach));
        found
    }

    pub fn reach(&mut self, mut stack: Stack, from: usize, horizon: usize) -> usize {
        let refused = (from..=horizon.max(from).min(self.tokens.len()))
            .find(|&index| !self.parser.feed(&mut stack, self.tokens.get(index)));
        refused.unwrap_or(NO_ERROR)
    }

    /// Where the proof of a repair before `from` ends. A token that is no token is another's fault.
    pub fn goal(&self, from: usize) -> usize {
        let is_invalid = |index: &usize| {
            self.tokens.get(*index).is_some_and(|token| token.kind == AnyKind::INVALID)
        };
        (from + 1..from + PROOF).find(is_invalid).unwrap_or(from + PROOF).min(self.tokens.len())
    }

    /// Whether the parser gets from one token to `goal`, and accepts if that is the end. It gives
    /// up on reaching a stack that `doomed` says led to the error.
    fn passes(
        &mut self,
        stack: &mut Stack,
        from: usize,
        goal: usize,
        doomed: impl Fn(usize) -> Option<Snapshot>,
    ) -> bool {
        for index in from..goal {
            let is_doomed = |snapshot: Snapshot| {
                self.parser.fingerprint(&snapshot.into()) == self.parser.fingerprint(stack)
            };
            if doomed(index).is_some_and(is_doomed)
                || !self.parser.feed(stack, self.tokens.get(index))
            {
                return false;
            }
        }
        goal < self.tokens.len() || self.parser.feed(&mut stack.clone(), None)
    }

    /// Those after which the parser gets to `goal`.
    pub fn single_edits(
        &mut self,
        history: &[Snapshot],
        error: usize,
        goal: usize,
    ) -> Vec<Candidate> {
        let first = error + 1 - history.len();
        let goal = goal.min(self.tokens.len());
        let doomed = |index: usize| history.get(index - first).copied();
        let mut found = Vec::new();
        let mut stack = Stack::default();
        let insertable = self.parser.insertable();
        for place in (first..=error).rev() {
            let insertions = insertable.iter().map(|&kind| Some(kind));
            for (inserted, removed) in
                insertions.chain([None]).flat_map(|kind| [(kind, 0), (kind, 1)])
            {
                if (inserted.is_none() && removed == 0) || place + removed > self.tokens.len() {
                    continue;
                }
                stack.reset(history[place - first]);
                if inserted
                    .is_none_or(|kind| self.parser.feed(&mut stack, Some(&Token::blank(kind))))
                    && self.passes(&mut stack, place + removed, goal, doomed)
                {
                    let patch =
                        Patch { range: place..place + removed, inserted: Vec::from_iter(inserted) };
                    let penalty = self.penalty(&patch, error);
                    found.push(Candidate {
                        patch,
                        penalty,
                        stack: stack.clone(),
                        at: goal,
                        reach: 0,
                    });
                }
            }
        }
        found
    }

    /// The cheapest ways to insert the start of the completion and skip some tokens.
    fn completions(&mut self, start: Snapshot, error: usize) -> Vec<Candidate> {
        let steps = self.parser.completion(start, LONGEST_COMPLETION_TRIED);
        let mut openings = vec![(Vec::new(), start)];
        for &(kind, snapshot) in &steps {
            openings.push(([&openings[openings.len() - 1].0[..], &[kind]].concat(), snapshot));
        }
        // Once all is finished, a separator may let something new begin.
        let (whole, finished) = openings[steps.len()].clone();
        openings.extend(
            self.parser
                .insertable()
                .iter()
                .filter_map(|&kind| {
                    Some(([&whole[..], &[kind]].concat(), self.parser.after(finished, kind)?))
                })
                .take(1),
        );

        let mut found: Vec<Candidate> = Vec::new();
        for resume in error..=self.tokens.len() {
            if found.first().is_some_and(|first| {
                resume - error > first.patch.range.len() + first.patch.inserted.len()
            }) {
                break;
            }
            let goal = if resume - error < PATIENCE {
                self.goal(resume)
            } else {
                self.tokens.len().min(resume + 1)
            };
            for (inserted, snapshot) in &openings {
                let mut stack = Stack::from(*snapshot);
                if self.passes(&mut stack, resume, goal, |_| None) {
                    let penalty = EDIT * (inserted.len() + resume - error) + EDIT / 2;
                    found.push(Candidate {
                        patch: Patch { range: error..resume, inserted: inserted.clone() },
                        penalty,
                        stack,
                        at: goal,
                        reach: 0,
                    });
                }
            }
        }
        if found.is_empty() {
            // No construct needs more than a few tokens for each one that it has had.
            let steps = self.parser.completion(start, 6 * (error + 1));
            let stack = Stack::from(steps.last().map_or(start, |&(_, snapshot)| snapshot));
            if self.parser.feed(&mut stack.clone(), None) {
                let patch = Patch {
                    range: error..self.tokens.len(),
                    inserted: steps.into_iter().map(|(kind, _)| kind).collect(),
                };
                found.push(Candidate { patch, penalty: 0, stack, at: self.tokens.len(), reach: 0 });
            }
        }
        found
    }

    /// A mistake lies most often just where the error shows.
    fn penalty(&self, patch: &Patch, error: usize) -> usize {
        let distance = error - patch.range.start;
        match self.rarity(patch) {
            0 => 0,
            rarity => rarity + 8 * distance.min(4) + distance.min(40),
        }
    }

    /// People leave out punctuation, double a token or misspell a keyword more often than they
    /// write a wrong word.
    fn rarity(&self, patch: &Patch) -> usize {
        let place = patch.range.start;
        let text = |index: Option<usize>| Some(self.source.slice(self.tokens.get(index?)?.span));
        let removed = patch.range.clone().next().and_then(|index| self.tokens.get(index));
        let insertable = self.parser.insertable();
        let rank =
            |kind: AnyKind| insertable.iter().position(|&other| other == kind).unwrap_or(0).min(20);
        match (removed, patch.inserted.first().copied()) {
            (Some(_), None) if text(Some(place)) == text(place.checked_sub(1)) => EDIT / 4,
            // The mark that ends a line is seldom wrong.
            (Some(_), _) if self.is_at_line_break(place + 1) && text(Some(place)) == Some(";;") => {
                3 * EDIT
            }
            (Some(token), None)
                if matches!(token.kind.class(), TokenClass::Punctuation | TokenClass::Invalid) =>
            {
                EDIT + 10
            }
            (Some(_), None) => EDIT + 40,
            (Some(token), Some(kind)) if is_misspelling(self.source, token, kind, self.parser) => 0,
            (Some(_), Some(kind)) => EDIT + 70 + rank(kind),
            // A stray `)` is likelier than the half of an empty pair.
            (None, Some(kind))
                if (self.parser.spelling(kind), text(Some(place))) == ("(", Some(")")) =>
            {
                EDIT + 30
            }
            (None, Some(kind))
                if self.is_at_line_break(place) && kind.class() != TokenClass::Name =>
            {
                EDIT - 30 + rank(kind)
            }
            (None, kind) => EDIT + kind.map_or(0, rank),
        }
    }

    /// With layout and meaning to go by, less hangs on the kind of mistake, except for those that can
    /// make any finding of the checker go away.
    pub fn rarity_for_ranking(&self, patch: &Patch) -> usize {
        let removed = patch.range.clone().next().and_then(|index| self.tokens.get(index));
        let rarity = self.rarity(patch);
        let own = match (removed.map(|token| self.source.slice(token.span)), &patch.inserted[..]) {
            // Parentheses come in runs anyway.
            (Some("(" | ")"), []) => {
                if rarity < EDIT {
                    EDIT - 20
                } else {
                    EDIT + 40
                }
            }
            (None, [only]) if only.class() == TokenClass::Name => rarity + 50,
            _ if rarity >= EDIT + 40 => rarity + 50,
            _ => rarity,
        };
        own + EDIT * patch.range.len().max(patch.inserted.len()).saturating_sub(1)
    }

    fn is_at_line_break(&self, place: usize) -> bool {
        let neighbours = place
            .checked_sub(1)
            .and_then(|before| self.tokens.get(before))
            .zip(self.tokens.get(place));
        neighbours.is_some_and(|(before, after)| {
            self.source.slice(before.span.after().to(after.span.before())).contains(['\n', '\r'])
        })
    }
}

/// The penalty of an ordinary edit.
pub(crate) const EDIT: usize = 100;

pub(super) fn is_misspelling(
    source: &Source,
    token: &Token<AnyKind>,
    meant: AnyKind,
    parser: &dyn Recogniser,
) -> bool {
    (token.kind.class(), meant.class()) == (TokenClass::Name, TokenClass::Keyword)
        && nearest(source.slice(token.span), [parser.spelling(meant)]).is_some()
}
