//! A DFA for an automaton, when nobody will ask what its states stand for.

use rustc_hash::FxHashMap;

use super::{Automaton, Dfa, State, Subsets};
use crate::regex::TooLarge;

impl Automaton {
    pub fn determinised(&self, max_states: usize) -> Result<Dfa, TooLarge> {
        match self.has_epsilon_edges().then(|| self.without_epsilons()).flatten() {
            Some(plain) if plain.len() <= u64::BITS as usize => plain.by_bit_sets(max_states),
            plain => {
                Subsets::complete(plain.as_ref().unwrap_or(self), max_states).map(Subsets::into_dfa)
            }
        }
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
