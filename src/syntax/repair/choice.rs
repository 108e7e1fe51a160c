//! Puts the repairs that the parser cannot tell apart before the ranker.

use super::Repairer;
use super::ranking::{Proposal, Ranking};
use super::search::{EDIT, Effort, Patch};
use crate::diagnostic::Edit;
use crate::syntax::{AnyKind, TokenClass, TokenKind};

/// A change of tokens, and the change of text that makes it.
#[derive(Clone)]
pub(super) struct Repair {
    pub patch: Patch,
    pub edit: Edit,
}

pub(super) struct Choice {
    pub best: Repair,
    pub second: Option<Repair>,
}

/// Each with its penalty.
type Repairs = Vec<(Repair, usize)>;

impl Repairer<'_> {
    /// The likeliest of `found` and the repairs that parse as far.
    pub(super) fn choose(&mut self, found: Patch, error: usize, effort: Effort) -> Choice {
        let peers = self.peers(&found, error, effort);
        let Some(ranking) = self.ranking(&peers, None) else {
            let edit = self.edits_for(&found).swap_remove(0);
            return Choice { best: Repair { patch: found, edit }, second: None };
        };
        self.ranker.iter().for_each(|ranker| ranker.accept(&ranking));
        let second = ranking.second.map(|index| peers[index].0.clone());
        Choice { best: peers[ranking.best].0.clone(), second }
    }

    /// A repair of one token that reads better than what a hint's `edits` make of the text.
    pub(super) fn likelier_than(
        &mut self,
        hint: &Patch,
        edits: &[Edit],
        error: usize,
        effort: Effort,
    ) -> Option<Patch> {
        let mut peers = self.peers(hint, error, effort);
        peers.retain(|(repair, _)| self.is_keyword_or_punctuation(repair));
        let ranking = self.ranking(&peers, Some(edits))?;
        Some(peers.swap_remove(ranking.best.checked_sub(1)?).0.patch)
    }

    /// Whether it only adds or removes a keyword or punctuation. Names and operators can make anything read well.
    fn is_keyword_or_punctuation(&self, Repair { patch, edit }: &Repair) -> bool {
        let kind = match (patch.range.len(), &patch.inserted[..]) {
            (0, &[added]) => added,
            (1, []) => {
                self.tokens.get(patch.range.start).map_or(AnyKind::INVALID, |token| token.kind)
            }
            _ => return false,
        };
        let rest = self.lexed.source.text()[edit.span.end()..].trim_start_matches(' ');
        let parts_a_line = edit.text.contains(";;") && !rest.starts_with(['\n', '\r']);
        matches!(kind.class(), TokenClass::Keyword | TokenClass::Punctuation) && !parts_a_line
    }

    /// The hint, if there is one, is the first proposal.
    fn ranking(&self, peers: &Repairs, hint: Option<&[Edit]>) -> Option<Ranking> {
        let repairs = peers.iter().map(|(repair, penalty)| Proposal {
            edits: vec![repair.edit.clone()],
            penalty: *penalty,
        });
        let hint = hint.map(|edits| Proposal { edits: edits.to_vec(), penalty: EDIT / 5 });
        self.ranker?.choose(&Vec::from_iter(hint.into_iter().chain(repairs)))
    }

    pub(super) fn peers(&mut self, patch: &Patch, error: usize, effort: Effort) -> Repairs {
        if self.ranker.is_none_or(|ranker| ranker.is_spent()) {
            return Vec::new();
        }
        let (source, start) = (self.lexed.source.clone(), self.history[patch.range.start]);
        let (mut search, history) = self.search(&source, error, effort);
        let mut repairs = Vec::new();
        for (patch, penalty) in search.peers(patch, start, history, error) {
            let edits = self.edits_for(&patch).into_iter();
            repairs.extend(edits.map(|edit| (Repair { patch: patch.clone(), edit }, penalty)));
        }
        repairs
    }
}
