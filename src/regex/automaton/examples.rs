//! The shortest strings that an automaton accepts and rejects.

use super::{Automaton, Subsets, Symbol};
use crate::regex::too_large::MOST_TABLE_ENTRIES;
use crate::regex::{Examples, TooLarge};

/// Up to `count` of each, shortest first and then in the order of the alphabet.
pub(crate) fn shortest_examples<S: Clone>(
    automaton: &Automaton,
    sigma: &[S],
    count: usize,
    max_states: usize,
) -> Result<Examples<S>, TooLarge> {
    let mut subsets = Subsets::new(automaton, max_states)?;
    let mut found = Examples { accepted: Vec::new(), rejected: Vec::new() };
    // Only the first `count` strings to reach a state can begin one of the first `count` examples.
    let mut arrivals = vec![1];
    let mut paths = Paths::from(0);
    while let Some((path, state)) = paths.next() {
        let list =
            if subsets.dfa().is_final(state) { &mut found.accepted } else { &mut found.rejected };
        if list.len() < count {
            list.push(
                paths
                    .symbols(path)
                    .into_iter()
                    .map(|symbol| sigma[symbol as usize].clone())
                    .collect(),
            );
        }
        if found.accepted.len().min(found.rejected.len()) == count {
            break;
        }
        for symbol in 0..automaton.symbols as Symbol {
            let next = subsets.next(state, symbol)?;
            arrivals.resize(subsets.dfa().len(), 0);
            if arrivals[next as usize] < count {
                arrivals[next as usize] += 1;
                paths.extend(path, symbol, next);
            }
        }
        if 3 * paths.steps.len() > MOST_TABLE_ENTRIES {
            return Err(TooLarge::Table);
        }
    }
    Ok(found)
}

/// The queue of a breadth-first search, which remembers the string that led to each place.
pub(super) struct Paths<T> {
    /// The path that each one extends, with what symbol, and where it ends.
    steps: Vec<(u32, Symbol, T)>,
    visited: usize,
}

impl<T: Copy> Paths<T> {
    pub fn from(start: T) -> Self {
        Self { steps: vec![(0, 0, start)], visited: 0 }
    }

    pub fn next(&mut self) -> Option<(u32, T)> {
        let &(_, _, place) = self.steps.get(self.visited)?;
        self.visited += 1;
        Some((self.visited as u32 - 1, place))
    }

    pub fn extend(&mut self, path: u32, symbol: Symbol, place: T) {
        self.steps.push((path, symbol, place));
    }

    pub fn symbols(&self, mut path: u32) -> Vec<Symbol> {
        let mut symbols = Vec::new();
        while path != 0 {
            let (shorter, symbol, _) = self.steps[path as usize];
            symbols.push(symbol);
            path = shorter;
        }
        symbols.reverse();
        symbols
    }
}
