use super::{Automaton, Edge, State};

/// A complete deterministic automaton. State 0 is the start, and reaches all the others.
pub(crate) struct Dfa {
    pub symbols: usize,
    pub finals: Vec<bool>,
    /// A row for each state, a column for each symbol.
    pub(super) table: Vec<State>,
}

impl Dfa {
    pub fn len(&self) -> usize {
        self.finals.len()
    }

    pub fn states(&self) -> std::ops::Range<State> {
        0..self.len() as State
    }

    pub fn is_final(&self, state: State) -> bool {
        self.finals[state as usize]
    }

    pub fn row(&self, state: State) -> &[State] {
        &self.table[state as usize * self.symbols..][..self.symbols]
    }

    pub fn to_automaton(&self) -> Automaton {
        let edges = self.states().flat_map(|from| {
            self.row(from).iter().zip(0..).map(move |(&to, symbol)| Edge {
                from,
                symbol: Some(symbol),
                to,
            })
        });
        Automaton::new(self.symbols, 0, self.finals.clone(), edges.collect())
    }
}
