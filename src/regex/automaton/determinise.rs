//! A DFA for an automaton, when nobody will ask what its states stand for.

use rustc_hash::FxHashMap;

use super::{Automaton, Dfa, State, Subsets};
use crate::regex::TooLarge;

impl Automaton {
    pub fn determinised(&self, max_states: usize) -> Result<Dfa, TooLarge> {
        if self.is_deterministic() {
            return self.completed(max_states);
        }
        match self.without_epsilons() {
            Some(plain) if plain.len() <= u64::BITS as usize => plain.by_bit_sets(max_states),
            plain => {
                Subsets::complete(plain.as_ref().unwrap_or(self), max_states).map(Subsets::into_dfa)
            }
        }
    }

    /// For one that is deterministic: what it reaches, with a dead state for the edges that it lacks.
    fn completed(&self, max_states: usize) -> Result<Dfa, TooLarge> {
        let mut numbers = vec![None; self.len() + 1];
        Dfa::explored(
            (self.symbols, max_states),
            Some(self.start),
            |state, fresh| {
                *numbers[state.map_or(self.len(), |it| it as usize)].get_or_insert(fresh)
            },
            |state, row| {
                let Some(state) = state else { return false };
                for edge in self.edges_from(state) {
                    edge.symbol.inspect(|&symbol| row[symbol as usize] = Some(edge.to));
                }
                self.is_final(state)
            },
        )
    }

    /// The subset construction with a word for each set, for a small machine from `without_epsilons`.
    fn by_bit_sets(&self, max_states: usize) -> Result<Dfa, TooLarge> {
        let set =
            |states: &mut dyn Iterator<Item = State>| states.fold(0u64, |set, it| set | 1 << it);
        let finals = set(&mut self.states().filter(|&state| self.is_final(state)));
        let moves = Vec::from_iter(self.states().flat_map(|state| {
            (0..self.symbols as u32).map(move |symbol| set(&mut self.targets(state, Some(symbol))))
        }));
        let mut numbers = FxHashMap::default();
        Dfa::explored(
            (self.symbols, max_states),
            set(&mut self.targets(self.start, None)),
            |set, fresh| *numbers.entry(set).or_insert(fresh),
            |set, row| {
                let mut rest = set;
                while rest != 0 {
                    let own = &moves[rest.trailing_zeros() as usize * self.symbols..];
                    row.iter_mut().zip(own).for_each(|(all, more)| *all |= more);
                    rest &= rest - 1;
                }
                set & finals != 0
            },
        )
    }
}
