//! What is known on the path that is being followed.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::order::Order;
use super::value::{Activation, Binding, Condition, Fact, Identity, Literal, Origin, Value};
use super::{Shape, Variable};
use crate::source::Span;

pub(super) type Key = (Activation, Variable);

pub(super) enum Change {
    Excluded(Literal),
    Learned(Identity),
    Assigned(Key, Option<Binding>),
}

/// What holds on the current path.
#[derive(Default)]
pub(super) struct Paths {
    /// Conditions that cannot hold, each under its first literal.
    pub excluded: FxHashMap<Literal, SmallVec<[Condition; 1]>>,
    pub order: Order,
    /// Every value that has been a guard.
    pub guards: FxHashMap<Identity, Value>,
    /// What unknown values have turned out to be, by being used so.
    pub learned: FxHashMap<Identity, Fact>,
    /// All changes in order, so that leaving an arm can undo them.
    pub trail: Vec<Change>,
    /// How many of the branches around this point could have gone either way.
    pub undecided: usize,
}

impl Paths {
    /// For `undo` to go back to.
    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn note_assignment(&mut self, key: Key, earlier: Option<Binding>) {
        self.trail.push(Change::Assigned(key, earlier));
    }

    pub fn learn(&mut self, identity: Identity, shape: Shape, use_of_it: Span) {
        self.learned.entry(identity).or_insert_with(|| {
            self.trail.push(Change::Learned(identity));
            Fact { shape, origin: Origin::NeededAt(use_of_it), condition: Condition::default() }
        });
    }

    pub fn exclude(&mut self, condition: Condition) {
        if let Some(&first) = condition.literals().first() {
            self.excluded.entry(first).or_default().push(condition);
            self.trail.push(Change::Excluded(first));
        }
    }

    /// The latest exclusions that cover a condition. A vague one only casts doubt on it.
    pub fn against(&self, condition: &Condition) -> impl Iterator<Item = &Condition> {
        let excluded = |literal| {
            self.excluded.get(literal).into_iter().flat_map(|all| all.iter().rev().take(8))
        };
        condition
            .literals()
            .iter()
            .flat_map(excluded)
            .filter(|excluded| condition.implies(excluded))
    }

    pub fn allows(&self, condition: &Condition) -> bool {
        let is_excluded =
            |condition: &Condition| self.against(condition).any(|excluded| !excluded.is_vague);
        let known = |guard| {
            [true, false]
                .into_iter()
                .find(|&truth| is_excluded(&Condition::of(Literal { guard, truth: !truth })))
        };
        !is_excluded(condition)
            && condition.literals().iter().all(|&literal| self.order.allows(literal, known))
    }

    pub fn holds(&self, literal: Literal) -> bool {
        !self.allows(&Condition::of(literal.opposite()))
    }

    /// A value, less what it cannot be on this path.
    pub fn narrow(&self, value: &Value) -> Value {
        let is_untouched = |fact: &Fact| self.against(&fact.condition).next().is_none();
        match (&value.facts[..], self.learned.get(&value.identity)) {
            ([Fact { shape: Shape::Unknown, .. }], Some(&learned)) => {
                Value { identity: value.identity, facts: [learned].into() }
            }
            (facts, _)
                if facts.iter().all(|fact| is_untouched(fact) && self.allows(&fact.condition)) =>
            {
                value.clone()
            }
            (facts, _) => {
                let allowed = facts.iter().filter(|fact| self.allows(&fact.condition));
                let doubted =
                    allowed.map(|fact| if is_untouched(fact) { *fact } else { fact.vague() });
                Value::new(value.identity, doubted.collect())
            }
        }
    }
}
