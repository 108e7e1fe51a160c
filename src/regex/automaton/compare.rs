//! Whether two automata accept the same strings, by Hopcroft and Karp's method.

use std::collections::HashMap;
use std::hash::Hash;

use super::examples::Paths;
use super::{Automaton, State, Subsets, Symbol};
use crate::regex::TooLarge;

/// A shortest string that only one of two machines accepts. Each comes with its alphabet.
pub(crate) fn shortest_difference<S: Clone + Eq + Hash>(
    (first, first_sigma): (&Automaton, &[S]),
    (second, second_sigma): (&Automaton, &[S]),
    max_states: usize,
) -> Result<Option<Vec<S>>, TooLarge> {
    let mut sigma = first_sigma.to_vec();
    let mut numbers: HashMap<&S, Symbol> = first_sigma.iter().zip(0..).collect();
    let number = |symbol| {
        *numbers.entry(symbol).or_insert_with(|| {
            sigma.push(symbol.clone());
            sigma.len() as Symbol - 1
        })
    };
    let renamed: Vec<Symbol> = second_sigma.iter().map(number).collect();
    let first = Automaton { symbols: sigma.len(), ..first.clone() };
    let witness = search(&first, &second.over_alphabet(sigma.len(), &renamed), max_states)?;
    Ok(witness
        .map(|symbols| symbols.into_iter().map(|symbol| sigma[symbol as usize].clone()).collect()))
}

fn search(
    first: &Automaton,
    second: &Automaton,
    max_states: usize,
) -> Result<Option<Vec<Symbol>>, TooLarge> {
    let (mut left, mut right) =
        (Subsets::new(first, max_states)?, Subsets::new(second, max_states)?);
    let mut assumed_equal = Classes::default();
    assumed_equal.merge(0, 0);
    let mut paths = Paths::from((0, 0));
    while let Some((path, (here, there))) = paths.next() {
        if left.dfa().is_final(here) != right.dfa().is_final(there) {
            return Ok(Some(paths.symbols(path)));
        }
        for symbol in 0..first.symbols as Symbol {
            let (here, there) = (left.next(here, symbol)?, right.next(there, symbol)?);
            if assumed_equal.merge(here, there) {
                paths.extend(path, symbol, (here, there));
            }
        }
    }
    Ok(None)
}

/// Union-find over the states of two DFAs, the first's at even indices and the second's at odd.
#[derive(Default)]
struct Classes(Vec<usize>);

impl Classes {
    /// Returns whether the two were apart.
    fn merge(&mut self, first: State, second: State) -> bool {
        let (first, second) = (self.root(2 * first as usize), self.root(2 * second as usize + 1));
        self.0[first.max(second)] = first.min(second);
        first != second
    }

    fn root(&mut self, mut index: usize) -> usize {
        self.0.extend(self.0.len()..=index);
        while self.0[index] != index {
            self.0[index] = self.0[self.0[index]];
            index = self.0[index];
        }
        index
    }
}
