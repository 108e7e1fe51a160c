//! Guards that compare the same things, as `n > 0` and `n = 0` do, and so are not independent.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::Shape;
use super::value::{Identity, Literal, SmallList, Value};
use crate::runtime::Comparison;

/// Only the latest guards on a subject are looked at.
const MOST_RELATED: usize = 6;

/// A value, or the difference of two.
type Subject = (Identity, Option<Identity>);

#[derive(Clone, Copy)]
struct Claim {
    subject: Subject,
    comparison: Comparison,
    /// Whether the subject stands on the right.
    is_mirrored: bool,
    pivot: i64,
}

impl Claim {
    fn holds_for(&self, number: i64) -> bool {
        let ordering = number.cmp(&self.pivot);
        self.comparison.holds_for(if self.is_mirrored { ordering.reverse() } else { ordering })
    }
}

#[derive(Default)]
pub(super) struct Order {
    claims: FxHashMap<Identity, Claim>,
    guards: FxHashMap<Subject, SmallList<Identity>>,
}

impl Order {
    pub fn note(&mut self, guard: Identity, left: &Value, comparison: Comparison, right: &Value) {
        let constant = |value: &Value| match value.facts[..] {
            [only] => {
                if let Shape::Int(known) = only.shape {
                    known
                } else {
                    None
                }
            }
            _ => None,
        };
        let (a, b) = (left.identity, right.identity);
        let (subject, is_mirrored, pivot) = match (constant(left), constant(right)) {
            (_, Some(pivot)) => ((a, None), false, pivot),
            (Some(pivot), _) => ((b, None), true, pivot),
            _ => ((a.min(b), Some(a.max(b))), a > b, 0),
        };
        if let Entry::Vacant(vacant) = self.claims.entry(guard) {
            vacant.insert(Claim { subject, comparison, is_mirrored, pivot });
            self.guards.entry(subject).or_default().push(guard);
        }
    }

    /// Whether some integer agrees with a literal and with every related guard whose truth is `known`.
    pub fn allows(&self, literal: Literal, known: impl Fn(Identity) -> Option<bool>) -> bool {
        let Some(claim) = self.claims.get(&literal.guard) else { return true };
        let related = self.guards[&claim.subject]
            .iter()
            .rev()
            .take(MOST_RELATED)
            .filter(|&&guard| guard != literal.guard);
        let mut claims: SmallList<_> =
            related.filter_map(|&guard| Some((&self.claims[&guard], known(guard)?))).collect();
        claims.push((claim, literal.truth));
        let mut candidates = claims.iter().flat_map(|(claim, _)| claim.pivot - 1..=claim.pivot + 1);
        candidates
            .any(|number| claims.iter().all(|(claim, truth)| claim.holds_for(number) == *truth))
    }
}
