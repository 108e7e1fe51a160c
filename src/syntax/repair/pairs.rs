//! Two mistakes close together. Each makes the other's repair look wrong, so they are ranked as a pair.

use super::Repairer;
use super::choice::{Choice, Repair};
use super::ranking::{FIRSTS_FOLLOWED, Proposal};
use super::recogniser::{Snapshot, Stack};
use super::search::{EDIT, Effort, NO_ERROR, PROOF, Patch, Search};
use crate::syntax::Token;

/// In tokens: an error that comes later than this is repaired by itself.
const NEAR: usize = 80;
/// How many first edits are tried, to find those that a second one can finish.
const MOST_FIRSTS: usize = 60;

impl Search<'_> {
    /// Where the parser next stops after some patches, which are in order. `start` is the stack before the first.
    fn reach_after(&mut self, patches: &[&Patch], start: Snapshot, horizon: usize) -> usize {
        let (mut stack, mut at) = (Stack::from(start), patches[0].range.start);
        for patch in patches {
            let refused = (at..patch.range.start)
                .find(|&index| !self.parser.feed(&mut stack, self.tokens.get(index)));
            if refused.is_some()
                || !patch
                    .inserted
                    .iter()
                    .all(|&kind| self.parser.feed(&mut stack, Some(&Token::blank(kind))))
            {
                return refused.unwrap_or(patch.range.start);
            }
            at = patch.range.end;
        }
        self.reach(stack, at, horizon)
    }

    /// The smallest edits after which the parser gets to `goal`.
    fn smallest_edits(&mut self, history: &[Snapshot], error: usize, goal: usize) -> Vec<Patch> {
        let history = &history[history.len().saturating_sub(self.effort.window + 1)..];
        let found = self.single_edits(history, error, goal).into_iter();
        found.map(|candidate| candidate.patch).filter(Patch::is_smallest).collect()
    }

    /// Those for the error that comes next after `first`, if that is near.
    fn edits_after(&mut self, first: &Patch, start: Snapshot, limit: usize) -> Vec<Patch> {
        let mut stack = Stack::from(start);
        first
            .inserted
            .iter()
            .for_each(|&kind| _ = self.parser.feed(&mut stack, Some(&Token::blank(kind))));
        let mut history = Vec::new();
        for index in first.range.end..=limit.min(self.tokens.len()) {
            history.push(self.parser.save(&mut stack));
            if !self.parser.feed(&mut stack, self.tokens.get(index)) {
                return self.smallest_edits(&history, index, self.goal(index + 1));
            }
        }
        Vec::new()
    }
}

impl Repairer<'_> {
    /// The earlier edit of the likeliest pair. `None` if `found` is likelier, or leaves no error near.
    pub(super) fn choose_pair(
        &mut self,
        found: &Patch,
        error: usize,
        effort: Effort,
    ) -> Option<Choice> {
        let ranker = self.ranker.filter(|ranker| !ranker.is_spent())?;
        let (source, stacks) =
            (self.lexed.source.clone(), self.history[self.floor.min(error)..].to_vec());
        let is_misspelt = self.is_misspelt(found);
        let (oldest, horizon) = (error + 1 - stacks.len(), error + effort.horizon);
        let start = |patch: &Patch| stacks[patch.range.start - oldest];
        let (mut search, _) = self.search(&source, error, effort);
        let own_reach = search.reach_after(&[found], start(found), horizon);
        if found.is_smallest() && own_reach > error + NEAR || is_misspelt {
            return None;
        }
        // Both mistakes may lie before the error. Then one of the edits alone only gets as far as that.
        let harmless = search.smallest_edits(&stacks, error, error);
        let mut patches = search.smallest_edits(&stacks, error, error + 1);
        patches.extend(harmless.iter().filter(|it| it.range == (error..error)).cloned());
        let firsts =
            Vec::from_iter(patches.iter().map(|patch| self.proposal(&[patch], error, effort)));

        let (mut pairs, mut followed) = (Vec::new(), 0);
        let (mut search, _) = self.search(&source, error, effort);
        for first in
            ranker.in_order_of_looks(&firsts).into_iter().take(MOST_FIRSTS).map(|it| &patches[it])
        {
            let earlier = harmless
                .iter()
                .filter(|it| it.range.end <= first.range.start)
                .map(|it| [it.clone(), first.clone()]);
            let later = search
                .edits_after(first, start(first), error + NEAR)
                .into_iter()
                .map(|it| [first.clone(), it]);
            let count = pairs.len();
            for pair in earlier.chain(later) {
                let reach = search.reach_after(&pair.each_ref(), start(&pair[0]), horizon);
                if reach == NO_ERROR || reach >= own_reach.max(pair[1].range.end.max(error) + PROOF)
                {
                    pairs.push((pair, reach));
                }
            }
            followed += usize::from(pairs.len() > count);
            if followed == FIRSTS_FOLLOWED {
                break;
            }
        }
        // Among many errors, a pair may get further only because it cancels a third.
        let furthest =
            pairs.iter().map(|&(_, reach)| reach).max().filter(|&it| it > error + NEAR)?;
        pairs.retain(|&(_, reach)| reach == furthest);
        let mut proposals = Vec::from_iter(
            pairs.iter().map(|(pair, _)| self.proposal(&pair.each_ref(), error, effort)),
        );
        if own_reach == furthest {
            // One mistake is likelier than two.
            proposals.iter_mut().for_each(|pair| pair.penalty += EDIT);
            let peers = self.peers(found, error, effort).into_iter();
            proposals.extend(
                peers.map(|(repair, penalty)| Proposal { edits: vec![repair.edit], penalty }),
            );
        }
        let ranking = ranker.choose(&proposals);
        let best = ranking
            .as_ref()
            .map_or(Some(0).filter(|_| proposals.len() == 1), |it| Some(it.best))?;
        let ([patch, later], _) = pairs.into_iter().nth(best)?;
        // Two edits side by side are one mistake, if one edit does as well.
        if own_reach == furthest && later.range.start <= patch.range.end + 1 {
            return None;
        }
        ranking.iter().for_each(|ranking| ranker.accept(ranking));
        Some(Choice { best: self.written(patch), second: None })
    }

    /// In the way that looks best, if there are several.
    fn written(&self, patch: Patch) -> Repair {
        let ways = self
            .edits_for(&patch)
            .into_iter()
            .map(|edit| Proposal { edits: vec![edit], penalty: 0 });
        let mut ways = Vec::from_iter(ways);
        let best = self.ranker.and_then(|ranker| ranker.in_order_of_looks(&ways).first().copied());
        Repair { patch, edit: ways.swap_remove(best.unwrap_or(0)).edits.remove(0) }
    }

    fn proposal(&mut self, patches: &[&Patch], error: usize, effort: Effort) -> Proposal {
        let edits = patches.iter().map(|patch| self.edits_for(patch).swap_remove(0)).collect();
        let source = self.lexed.source.clone();
        let (search, _) = self.search(&source, error, effort);
        let penalty = |patch: &&Patch| {
            search.rarity_for_ranking(patch) + error.abs_diff(patch.range.start).min(10)
        };
        Proposal::of_all(edits, patches.iter().map(penalty).sum())
    }
}
