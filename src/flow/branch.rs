//! Branches: what a guard rules out while its arm is followed, and how the arms join.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::analysis::Analysis;
use super::paths::{Change, Key};
use super::value::{Binding, Condition, Fact, Facts, Literal, SmallList, Value};
use super::{Rules, Shape, StepId};
use crate::sort::StableSort;
use crate::source::Span;

const MOST_INFERENCES: usize = 12;

/// An arm that has been followed and undone.
struct Arm {
    value: Value,
    /// What it left in each variable that it assigned to.
    assigned: FxHashMap<Key, Binding>,
}

impl<R: Rules> Analysis<'_, R> {
    pub(super) fn branch(&mut self, guard: StepId, then: StepId, otherwise: StepId) -> Value {
        let guard = self.eval(guard);
        let guard = self.paths.narrow(&guard);
        let literal = |truth| Literal { guard: guard.identity, truth };
        let is_possible = |truth: bool| {
            guard.facts.iter().any(|fact| self.rules.truth(fact.shape) != Some(!truth))
                && self.paths.allows(&Condition::of(literal(truth)))
        };
        let (live, dead) = match (is_possible(true), is_possible(false)) {
            (true, true) => return self.fork(&guard, then, otherwise),
            (true, false) => (Some(then), vec![otherwise]),
            (false, true) => (Some(otherwise), vec![then]),
            (false, false) => (None, vec![then, otherwise]),
        };
        // Code that is not reached from here may still be wrong whatever reaches it.
        for arm in dead.into_iter().filter(|_| !self.calls.is_following()).collect::<Vec<_>>() {
            let now = self.fresh_identity();
            let (dead_code_start, mark) =
                (std::mem::replace(&mut self.dead_code_start, now), self.paths.mark());
            self.eval(arm);
            self.undo(mark);
            self.dead_code_start = dead_code_start;
        }
        live.map(|arm| self.eval(arm)).unwrap_or_else(|| self.single(Shape::Never, Span::default()))
    }

    /// What is ruled out may in turn decide an earlier guard, as `(and a b)` decides `a`.
    fn assume(&mut self, guard: &Value, truth: bool) {
        self.paths.guards.insert(guard.identity, guard.clone());
        let mut decided: SmallList<Literal> = smallvec![Literal { guard: guard.identity, truth }];
        for _ in 0..MOST_INFERENCES {
            let Some(literal) = decided.pop() else { break };
            let facts = self.paths.guards.get(&literal.guard).map_or(&[][..], |guard| &guard.facts);
            let contrary =
                facts.iter().filter(|fact| self.rules.truth(fact.shape) == Some(!literal.truth));
            let mut conditions: SmallList<Condition> =
                contrary.map(|fact| fact.condition).collect();
            // A short one may simplify those that follow it.
            conditions.stable_sort_by_key(|condition| condition.literals().len());
            for condition in conditions {
                let condition = condition.without(|literal| self.paths.holds(literal));
                if let ([only], false) = (condition.literals(), condition.is_vague)
                    && self.paths.allows(&condition)
                {
                    decided.push(only.opposite());
                }
                self.paths.exclude(condition);
            }
            self.paths.exclude(Condition::of(literal.opposite()));
        }
    }

    fn follow(&mut self, guard: &Value, truth: bool, arm: StepId) -> Arm {
        let mark = self.paths.mark();
        self.assume(guard, truth);
        self.paths.undecided += 1;
        let value = self.eval(arm);
        self.paths.undecided -= 1;
        Arm { value, assigned: self.undo(mark) }
    }

    pub(super) fn undo(&mut self, mark: usize) -> FxHashMap<Key, Binding> {
        let mut assigned = FxHashMap::default();
        for change in self.paths.trail.drain(mark..).rev() {
            match change {
                Change::Excluded(literal) => {
                    _ = self.paths.excluded.get_mut(&literal).map(SmallVec::pop);
                }
                Change::Learned(identity) => drop(self.paths.learned.remove(&identity)),
                Change::Assigned(key, earlier) => {
                    let latest = match earlier {
                        Some(earlier) => self.bindings.insert(key, earlier),
                        None => self.bindings.remove(&key),
                    };
                    // The variables of a call that has returned are of no more interest.
                    if let (Some(latest), true) = (latest, key.0 == self.current) {
                        assigned.entry(key).or_insert(latest);
                    }
                }
            }
        }
        assigned
    }

    fn fork(&mut self, guard: &Value, then: StepId, otherwise: StepId) -> Value {
        let arms = [self.follow(guard, true, then), self.follow(guard, false, otherwise)];
        let returning = [0, 1].map(|index| !arms[index].value.is_never());
        let mut keys: Vec<Key> = arms.iter().flat_map(|arm| arm.assigned.keys().copied()).collect();
        keys.sort_unstable_by_key(|&(_, variable)| variable.0);
        keys.dedup();
        // Branches nested very deep could otherwise merge every variable at every level.
        let is_affordable = self.calls.charge(keys.len());
        for key in keys {
            let unassigned = self.single(Shape::Unassigned, Span::default());
            let before =
                self.bindings.get(&key).map_or(unassigned, |binding| binding.value.clone());
            let after = |index: usize| {
                if returning[index] {
                    arms[index].assigned.get(&key).map_or(&before, |binding| &binding.value)
                } else {
                    &arms[index].value
                }
            };
            let value =
                if is_affordable { self.join(guard, [after(0), after(1)]) } else { self.unknown() };
            let earlier = self.bindings.insert(key, Binding { value, time: self.identities });
            if is_affordable {
                self.paths.note_assignment(key, earlier);
            }
        }
        // What follows is reached only through an arm that returns.
        if returning[0] != returning[1] {
            self.assume(guard, returning[0]);
        }
        self.join(guard, [&arms[0].value, &arms[1].value])
    }

    fn join(&mut self, guard: &Value, [then, otherwise]: [&Value; 2]) -> Value {
        if then.is_never() || otherwise.is_never() {
            return if then.is_never() { otherwise } else { then }.clone();
        }
        let under = |value: &Value, truth: bool| -> Facts {
            let literal = Literal { guard: guard.identity, truth };
            value
                .facts
                .iter()
                .filter_map(|fact| Some(Fact { condition: fact.condition.and(literal)?, ..*fact }))
                .collect()
        };
        Value::new(
            self.fresh_identity(),
            under(then, true).into_iter().chain(under(otherwise, false)).collect(),
        )
    }
}
