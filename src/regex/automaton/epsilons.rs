//! Taking out ε edges, for a construction that need not show the machine's own states.

use super::{Automaton, Edge, State};

/// Closures can be quadratic, so the work may be only this many times the machine's size.
const MOST_GROWTH: usize = 16;

impl Automaton {
    /// A machine for the same strings, whose subsets are smaller and need no closing. Its only ε
    /// edges leave its start, a new last state. `None` if it would be much larger.
    pub fn without_epsilons(&self) -> Option<Self> {
        let start = self.len() as State;
        let beyond = self.ends_of_passages();
        let reading = self.edges().iter().filter(|edge| edge.symbol.is_some()).copied();
        let entry = Edge { from: start, symbol: None, to: self.start };
        let mut work_left = MOST_GROWTH * (self.edges().len() + 1);
        let (mut edges, mut pending, mut seen_for) = (Vec::new(), Vec::new(), vec![0; self.len()]);
        for (edge, number) in reading.chain([entry]).zip(1..) {
            pending.push(edge.to);
            while let Some(state) = pending.pop().map(|state| beyond[state as usize]) {
                work_left = work_left.checked_sub(1)?;
                if std::mem::replace(&mut seen_for[state as usize], number) != number {
                    if self.matters(state) {
                        edges.push(Edge { to: state, ..edge });
                    }
                    pending.extend(self.targets(state, None));
                }
            }
        }
        let whole = Self::new(self.symbols, start, [&self.finals[..], &[false]].concat(), edges);
        let kept = Vec::from_iter(self.states().map(|state| self.matters(state)).chain([true]));
        Some(whole.restricted_to(&kept).0)
    }

    /// Whether it accepts or reads.
    fn matters(&self, state: State) -> bool {
        self.is_final(state) || self.edges_from(state).last().is_some_and(|it| it.symbol.is_some())
    }

    /// For each state, where it leads by way of states that have nothing but one ε edge. A union of
    /// many words ends in a chain of those, as long as the list.
    fn ends_of_passages(&self) -> Vec<State> {
        let mut ends: Vec<Option<State>> = vec![None; self.len()];
        let mut passed = Vec::new();
        for first in self.states() {
            let mut state = first;
            while ends[state as usize].is_none() {
                // Until the end is known, so that a ring of them ends too.
                ends[state as usize] = Some(state);
                passed.push(state);
                match self.edges_from(state) {
                    [only] if !self.matters(state) => state = only.to,
                    _ => break,
                }
            }
            let end = ends[state as usize];
            passed.drain(..).for_each(|passage| ends[passage as usize] = end);
        }
        ends.into_iter().flatten().collect()
    }
}
