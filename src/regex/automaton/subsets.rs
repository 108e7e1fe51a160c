//! The subset construction, a transition at a time.

use hashbrown::HashTable;

use super::{Automaton, Dfa, State, StateSet, Symbol};
use crate::regex::TooLarge;
use crate::regex::too_large::MOST_TABLE_ENTRIES;

/// Numbers sets of states in the order that they are met.
#[derive(Clone)]
pub(super) struct SetNumbers {
    members: Vec<State>,
    /// Set `n` is `members[starts[n]..starts[n + 1]]`.
    starts: Vec<usize>,
    /// A number with its set's hash.
    numbers: HashTable<(State, u32)>,
}

impl SetNumbers {
    pub fn new() -> Self {
        Self { members: Vec::new(), starts: vec![0], numbers: HashTable::new() }
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn total_members(&self) -> usize {
        self.members.len()
    }

    pub fn members(&self, number: State) -> &[State] {
        &self.members[self.starts[number as usize]..self.starts[number as usize + 1]]
    }

    pub fn number(&mut self, set: &StateSet) -> State {
        // A sum does not depend on the order, so sets need no sorting.
        let hash = (set.members().iter().fold(0u64, |sum, &state| sum.wrapping_add(scatter(state)))
            >> 32) as u32;
        let is_same =
            |&(number, known): &(State, u32)| known == hash && set.equals(self.members(number));
        if let Some(&(number, _)) = self.numbers.find(scatter(hash), is_same) {
            return number;
        }
        let number = self.len() as State;
        self.members.extend(set.members());
        self.starts.push(self.members.len());
        self.numbers.insert_unique(scatter(hash), (number, hash), |&(_, hash)| scatter(hash));
        number
    }
}

#[inline]
fn scatter(number: u32) -> u64 {
    const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
    let product = (u64::from(number) + 1).wrapping_mul(ODD);
    (product ^ product >> 29).wrapping_mul(ODD)
}

const UNKNOWN: State = State::MAX;

/// The DFA of an automaton, as far as it has been asked for. Its start is state 0.
pub(crate) struct Subsets<'a> {
    automaton: &'a Automaton,
    max_states: usize,
    sets: SetNumbers,
    scratch: StateSet,
    dfa: Dfa,
}

impl<'a> Subsets<'a> {
    pub fn new(automaton: &'a Automaton, max_states: usize) -> Result<Self, TooLarge> {
        let scratch = StateSet::new(automaton);
        let dfa = Dfa { symbols: automaton.symbols, finals: Vec::new(), table: Vec::new() };
        let mut subsets = Self { automaton, max_states, sets: SetNumbers::new(), scratch, dfa };
        subsets.state_of(&[automaton.start])?;
        Ok(subsets)
    }

    /// The whole construction, breadth first. It keeps the dead state.
    pub fn complete(automaton: &'a Automaton, max_states: usize) -> Result<Self, TooLarge> {
        let mut subsets = Self::new(automaton, max_states)?;
        let mut state = 0;
        while state < subsets.dfa.len() {
            for symbol in 0..automaton.symbols {
                subsets.next(state as State, symbol as Symbol)?;
            }
            state += 1;
        }
        Ok(subsets)
    }

    pub fn next(&mut self, state: State, symbol: Symbol) -> Result<State, TooLarge> {
        let cell = state as usize * self.dfa.symbols + symbol as usize;
        if self.dfa.table[cell] == UNKNOWN {
            self.scratch
                .assign_move(self.automaton, self.sets.members(state), Some(symbol))
                .close(self.automaton);
            self.dfa.table[cell] = self.state_of_scratch()?;
        }
        Ok(self.dfa.table[cell])
    }

    /// The state for the ε-closure of some of the automaton's.
    pub fn state_of(&mut self, states: &[State]) -> Result<State, TooLarge> {
        self.scratch.assign(states).close(self.automaton);
        self.state_of_scratch()
    }

    fn state_of_scratch(&mut self) -> Result<State, TooLarge> {
        let state = self.sets.number(&self.scratch);
        if state as usize == self.dfa.len() {
            if self.sets.len() > self.max_states {
                return Err(TooLarge::States(self.max_states));
            }
            if self.sets.total_members() + self.dfa.table.len() + self.dfa.symbols
                > MOST_TABLE_ENTRIES
            {
                return Err(TooLarge::Table);
            }
            self.dfa.finals.push(self.automaton.any_final(self.scratch.members()));
            self.dfa.table.resize(self.dfa.table.len() + self.dfa.symbols, UNKNOWN);
        }
        Ok(state)
    }

    /// Its table has gaps unless the construction is complete.
    pub fn dfa(&self) -> &Dfa {
        &self.dfa
    }

    pub fn into_dfa(self) -> Dfa {
        self.dfa
    }

    /// The automaton's states that a DFA state stands for, in no order.
    pub fn members(&self, state: State) -> &[State] {
        self.sets.members(state)
    }

    /// The same, in order.
    pub fn subset(&self, state: State) -> Vec<State> {
        let mut subset = self.members(state).to_vec();
        subset.sort_unstable();
        subset
    }
}
