//! From many conflicts to the few mistakes that cause them.

use std::collections::HashMap;

use super::automaton::Automaton;
use super::conflict::{Conflict, OtherAction};
use super::example::Example;
use super::kind::Kind;
use crate::lab::grammar::RuleId;
use crate::source::Span;

/// In nodes of the search for an ambiguous sentence: for a grammar, for each of its states, and at most.
const SEARCH_BUDGET: (usize, usize, usize) = (120_000, 400, 400_000);
/// A quick look at each conflict comes first, so that a hard one cannot starve the others.
const ROUNDS: [(Context, usize); 3] =
    [(Context::Any, 3000), (Context::Nearest, 15_000), (Context::Any, 30_000)];
/// How many conflicts that look alike are searched in the first round.
const ATTEMPTS: usize = 3;
const MOST_UNEXPLAINED: usize = 200;

/// Where in the grammar a search looks at a conflict.
#[derive(Clone, Copy)]
enum Context {
    Any,
    /// Only where it is first met, which lets the search go deeper.
    Nearest,
}

/// Conflicts that have one of these in common have one cause.
#[derive(Clone, Copy, PartialEq)]
enum GroupingKey {
    /// The alternatives at which two trees part.
    Fork([Span; 2]),
    /// The alternative that puts the next token after what is reduced.
    Seam(Span),
    /// The outermost alternative that ends, open on its right, at the conflict.
    OpenEnd(Span),
    /// The rule that is reduced, where no ambiguity was found.
    Reduced(RuleId),
}

pub(super) struct Cause<'a> {
    pub kind: Kind,
    /// The example is of the first.
    pub conflicts: Vec<&'a Conflict>,
    pub example: Option<Example>,
    clues: Vec<GroupingKey>,
}

impl Automaton<'_> {
    pub fn causes<'c>(&self, conflicts: &'c [Conflict]) -> Vec<Cause<'c>> {
        let (mut causes, (fixed, each, most)) = (Vec::new(), SEARCH_BUDGET);
        let mut budget = most.min(fixed + each * self.states.len());
        let (merged, mut pending): (Vec<_>, Vec<_>) =
            self.alike(conflicts).into_iter().partition(|alike| alike[0].is_merged);
        for conflicts in merged.into_iter().take(MOST_UNEXPLAINED) {
            let example = self.merged_example(conflicts[0]);
            merge(&mut causes, self.cause(conflicts, example));
        }
        for (round, (context, most)) in ROUNDS.into_iter().enumerate() {
            for mut conflicts in std::mem::take(&mut pending) {
                let attempts = conflicts.iter().take(if round == 0 { ATTEMPTS } else { 1 });
                let examples = attempts.enumerate().filter_map(|(index, conflict)| {
                    let stack = match context {
                        _ if budget == 0 => return None,
                        Context::Any => vec![conflict.state],
                        Context::Nearest => self.occasion(conflict, &mut 0)?.0,
                    };
                    Some((index, self.ambiguous_example(conflict, &stack, most, &mut budget)?))
                });
                match examples.min_by_key(|(_, example)| example.length()) {
                    Some((index, example)) => {
                        conflicts.swap(0, index);
                        merge(&mut causes, self.cause(conflicts, Some(example)));
                    }
                    None => pending.push(conflicts),
                }
            }
        }
        for conflicts in pending.into_iter().take(MOST_UNEXPLAINED) {
            let example = self.diverging_example(conflicts[0]);
            merge(&mut causes, self.cause(conflicts, example));
        }
        causes
    }

    /// Conflicts of the same shape between the same rules.
    fn alike<'c>(&self, conflicts: &'c [Conflict]) -> Vec<Vec<&'c Conflict>> {
        let (mut places, mut groups) = (HashMap::new(), Vec::new());
        for conflict in conflicts {
            let rules = self.productions(conflict).map(|id| self.analysis.grammar[id].rule);
            let place = *places
                .entry((self.shape(conflict), rules, conflict.is_merged))
                .or_insert(groups.len());
            groups.resize_with(groups.len().max(place + 1), Vec::new);
            groups[place].push(conflict);
        }
        groups
    }

    fn cause<'c>(&self, conflicts: Vec<&'c Conflict>, example: Option<Example>) -> Cause<'c> {
        let (grammar, conflict) = (&self.analysis.grammar, conflicts[0]);
        let mut clues = Vec::new();
        if let Some(example) = example.as_ref().filter(|example| example.is_ambiguous) {
            let mut spans = example.fork().map(|id| grammar[id].span);
            spans.sort_unstable();
            clues.push(GroupingKey::Fork(spans));
        } else {
            let reductions = if let OtherAction::Reduce(_) = conflict.rival { 2 } else { 1 };
            clues.extend(
                self.productions(conflict)[..reductions]
                    .iter()
                    .map(|&id| GroupingKey::Reduced(grammar[id].rule)),
            );
        }
        if let (Some(example), OtherAction::Shift(_)) = (&example, conflict.rival) {
            clues.extend(example.seam().map(|(id, _)| GroupingKey::Seam(grammar[id].span)));
            clues
                .extend(example.open_end(grammar).map(|id| GroupingKey::OpenEnd(grammar[id].span)));
        }
        Cause { kind: self.kind(conflict, example.as_ref()), conflicts, example, clues }
    }
}

impl Cause<'_> {
    fn is_same(&self, other: &Self) -> bool {
        let have_own_cures = self.kind.has_own_cure()
            && other.kind.has_own_cure()
            && std::mem::discriminant(&self.kind) != std::mem::discriminant(&other.kind);
        self.kind == other.kind
            || (!have_own_cures && self.clues.iter().any(|clue| other.clues.contains(clue)))
    }

    /// The least is the best to show: an ambiguity, and then a short one.
    fn rank(&self) -> (bool, usize) {
        self.example.as_ref().map_or((true, usize::MAX), |it| (!it.is_ambiguous, it.length()))
    }
}

fn merge<'c>(causes: &mut Vec<Cause<'c>>, mut new: Cause<'c>) {
    while let Some(index) = causes.iter().position(|known| known.is_same(&new)) {
        let mut other = causes.swap_remove(index);
        if other.rank() <= new.rank() {
            std::mem::swap(&mut other, &mut new);
        }
        if let (Kind::Overlap(_), Kind::Lists(_)) = (new.kind, other.kind) {
            new.kind = other.kind;
        }
        new.conflicts.append(&mut other.conflicts);
        other.clues.retain(|clue| !new.clues.contains(clue));
        new.clues.append(&mut other.clues);
    }
    causes.push(new);
}
