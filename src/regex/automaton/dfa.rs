use rustc_hash::FxHashMap;

use super::{Automaton, Edge, State};
use crate::regex::TooLarge;
use crate::regex::too_large::MOST_TABLE_ENTRIES;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Combination {
    Union,
    Intersection,
    Difference,
}

impl Combination {
    fn accepts(self, first: bool, second: bool) -> bool {
        match self {
            Self::Union => first || second,
            Self::Intersection => first && second,
            Self::Difference => first && !second,
        }
    }

    /// When a pair of states is final.
    pub fn rule(self) -> &'static str {
        match self {
            Self::Union => "either is",
            Self::Intersection => "both are",
            Self::Difference => "only the first is",
        }
    }
}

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

    /// All that `start` leads to, breadth first. `number` gives a state's number, which is the fresh
    /// one if it has none yet. `expand` fills a state's row, and says whether it is final.
    pub(super) fn explored<S: Copy + Default>(
        (symbols, max_states): (usize, usize),
        start: S,
        mut number: impl FnMut(S, State) -> State,
        mut expand: impl FnMut(S, &mut [S]) -> bool,
    ) -> Result<Self, TooLarge> {
        let mut dfa = Self { symbols, finals: Vec::new(), table: Vec::new() };
        let (mut found, mut row) = (vec![start], vec![S::default(); symbols]);
        number(start, 0);
        while let Some(&state) = found.get(dfa.len()) {
            if found.len() > max_states {
                return Err(TooLarge::States(max_states));
            }
            if found.len() * symbols > MOST_TABLE_ENTRIES {
                return Err(TooLarge::Table);
            }
            dfa.finals.push(expand(state, &mut row));
            for next in row.iter_mut().map(std::mem::take) {
                let known = number(next, found.len() as State);
                if known as usize == found.len() {
                    found.push(next);
                }
                dfa.table.push(known);
            }
        }
        Ok(dfa)
    }

    /// Runs beside another DFA over the same symbols. Also returns the pair that each state is.
    pub fn product(
        &self,
        other: &Self,
        combination: Combination,
        max_states: usize,
    ) -> Result<(Self, Vec<(State, State)>), TooLarge> {
        let (mut pairs, mut numbers) = (Vec::new(), FxHashMap::default());
        let product = Self::explored(
            (self.symbols, max_states),
            (0, 0),
            |pair, fresh| *numbers.entry(pair).or_insert(fresh),
            |(here, there), row| {
                pairs.push((here, there));
                for (pair, (&left, &right)) in
                    row.iter_mut().zip(self.row(here).iter().zip(other.row(there)))
                {
                    *pair = (left, right);
                }
                combination.accepts(self.is_final(here), other.is_final(there))
            },
        )?;
        Ok((product, pairs))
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
