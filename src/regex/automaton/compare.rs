//! Comparing the languages of two automata, without the whole DFA of either.
//!
//! Pairs of subsets are visited breadth first, and a pair is skipped if those of no greater depth
//! imply it. A string that tells a skipped pair apart does so for one of those, so the first
//! witness is a shortest one.

use std::hash::Hash;

use indexmap::IndexSet;
use petgraph::unionfind::UnionFind;

use super::congruence::Congruence;
use super::examples::Paths;
use super::{Automaton, State, Subsets, Symbol};
use crate::regex::TooLarge;
use crate::sort::StableSort;

/// In members of subsets that are looked at.
const FIRST_BUDGET: usize = 1 << 20;
/// A few seconds' work. Past it, only the first method goes on, up to the limit on states.
const LAST_BUDGET: usize = 1 << 29;

/// How far a comparison may go.
#[derive(Clone, Copy)]
pub(crate) struct Bounds {
    pub max_states: usize,
    /// On the scale of the budgets, for each method.
    pub max_work: usize,
}

impl Bounds {
    pub fn of_states(max_states: usize) -> Self {
        Self { max_states, max_work: usize::MAX }
    }

    /// One student's answer must not hold up a class.
    pub fn for_grading(max_states: usize) -> Self {
        Self { max_states, max_work: max_states.saturating_mul(64).max(FIRST_BUDGET) }
    }
}

/// What a witness disproves.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Claim {
    Equal,
    /// The second machine accepts all that the first does.
    Subset,
}

#[derive(Clone, Copy, PartialEq)]
enum Method {
    /// Hopcroft and Karp's. It keeps the alphabet's order, and costs little for a pair.
    Equivalence,
    /// Bonchi and Pous's, on the reversed machines. It also knows that unions of equal sets are equal.
    BackwardCongruence,
}

/// A shortest string that disproves a claim about two machines. Each comes with its alphabet.
pub(crate) fn shortest_witness<S: Clone + Eq + Hash>(
    claim: Claim,
    (first, first_sigma): (&Automaton, &[S]),
    (second, second_sigma): (&Automaton, &[S]),
    bounds: Bounds,
) -> Result<Option<Vec<S>>, TooLarge> {
    let mut sigma = IndexSet::<&S>::from_iter(first_sigma);
    let renamed = Vec::from_iter(second_sigma.iter().map(|it| sigma.insert_full(it).0 as Symbol));
    let second = second.over_alphabet(sigma.len(), &renamed);
    let witness = race(claim, [first, &second], bounds)?;
    Ok(witness
        .map(|symbols| symbols.into_iter().map(|symbol| sigma[symbol as usize].clone()).collect()))
}

/// Each method is exponentially better than the other somewhere, so they take turns with a growing budget.
fn race(
    claim: Claim,
    machines: [&Automaton; 2],
    Bounds { max_states, max_work }: Bounds,
) -> Result<Option<Vec<Symbol>>, TooLarge> {
    let mut budget = FIRST_BUDGET + 8 * machines.iter().map(|it| it.edges().len()).sum::<usize>();
    let mut has_congruence = true;
    loop {
        let run = |method| search(claim, machines, method, max_states, budget);
        let limit = match run(Method::Equivalence) {
            Ok(witness) => return Ok(witness),
            Err(Stop::Budget) => None,
            Err(Stop::Limit(TooLarge::Table)) => Some(TooLarge::Table),
            Err(Stop::Limit(_)) => Some(TooLarge::States(max_states)),
        };
        match (has_congruence.then(|| run(Method::BackwardCongruence)), limit) {
            (Some(Ok(witness)), _) => return Ok(witness),
            (Some(Err(Stop::Budget)), _) if budget < LAST_BUDGET.min(max_work / 8) => budget *= 8,
            (_, Some(limit)) => return Err(limit),
            (_, None) if budget >= max_work => return Err(TooLarge::Work),
            (_, None) => (has_congruence, budget) = (false, max_work),
        }
    }
}

enum Stop {
    Budget,
    Limit(TooLarge),
}

impl From<TooLarge> for Stop {
    fn from(limit: TooLarge) -> Self {
        Self::Limit(limit)
    }
}

fn search(
    claim: Claim,
    [first, second]: [&Automaton; 2],
    method: Method,
    max_states: usize,
    budget: usize,
) -> Result<Option<Vec<Symbol>>, Stop> {
    let (both, other_start) = match method {
        Method::Equivalence => first.beside(second),
        Method::BackwardCongruence => first.reversed().beside(&second.reversed()),
    };
    let mut subsets = Subsets::new(&both, max_states.saturating_mul(2))?;
    // A is within B if the union of the two is B.
    let left =
        if claim == Claim::Subset { subsets.state_of(&[both.start, other_start])? } else { 0 };
    let starts = (left, subsets.state_of(&[other_start])?);
    let differ = |subsets: &Subsets<'_>, (here, there)| {
        subsets.dfa().is_final(here) != subsets.dfa().is_final(there)
    };
    if differ(&subsets, starts) {
        return Ok(Some(Vec::new()));
    }
    let size = |subsets: &Subsets<'_>, (here, there)| {
        1 + subsets.members(here).len() + subsets.members(there).len()
    };

    let mut classes = UnionFind::<State>::new_empty();
    let mut congruence = (method == Method::BackwardCongruence).then(|| Congruence::new(&both));
    let mut is_new = |subsets: &Subsets<'_>, (here, there), work: &mut usize| {
        while classes.len() < subsets.dfa().len() {
            classes.new_set();
        }
        classes.union(here, there)
            && congruence.as_mut().is_none_or(|known| {
                known.assume(subsets.members(here), subsets.members(there), work)
            })
    };
    let (mut paths, mut level, mut work) = (Paths::from(starts), Vec::new(), 0);
    is_new(&subsets, starts, &mut work);
    loop {
        while let Some((path, pair)) = paths.next() {
            for symbol in 0..both.symbols as Symbol {
                let next = (subsets.next(pair.0, symbol)?, subsets.next(pair.1, symbol)?);
                if differ(&subsets, next) {
                    let mut witness = [paths.symbols(path), vec![symbol]].concat();
                    if method == Method::BackwardCongruence {
                        witness.reverse();
                    }
                    return Ok(Some(witness));
                }
                work += size(&subsets, pair) + size(&subsets, next);
                level.push((path, symbol, next));
            }
            if work > budget {
                return Err(Stop::Budget);
            }
        }
        if level.is_empty() {
            return Ok(None);
        }
        if method == Method::BackwardCongruence {
            // Small sets imply their unions, and seldom the other way round.
            level.stable_sort_by_key(|&(_, _, pair)| size(&subsets, pair));
        }
        for (path, symbol, pair) in level.drain(..) {
            if is_new(&subsets, pair, &mut work) {
                paths.extend(path, symbol, pair);
            }
            if work > budget {
                return Err(Stop::Budget);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::regex::properties::automata;
    use crate::testing::for_all::for_all;

    /// Small machines never get past the first method, so the other is tried here.
    #[test]
    fn every_method_finds_a_witness_of_the_same_length() {
        for_all(3000, (automata(), automata()), |(first, other)| {
            // A near copy differs only on long strings, if at all.
            let edges = first.edges().iter().chain(other.edges().first()).copied().collect();
            let near = Automaton::new(first.symbols, first.start, first.finals.clone(), edges);
            for (claim, pair) in [
                (Claim::Equal, [&first, &near]),
                (Claim::Subset, [&near, &first]),
                (Claim::Subset, [&first, &other]),
            ] {
                let found = |method| search(claim, pair, method, 1000, usize::MAX).ok().unwrap();
                let [expected, witness] =
                    [Method::Equivalence, Method::BackwardCongruence].map(found);
                assert_eq!(witness.as_ref().map(Vec::len), expected.as_ref().map(Vec::len));
                let Some(witness) = witness else { continue };
                let [by_first, by_second] = pair.map(|machine| {
                    let mut subsets = Subsets::new(machine, 1000).unwrap();
                    let end = witness.iter().fold(0, |at, &on| subsets.next(at, on).unwrap());
                    subsets.dfa().is_final(end)
                });
                assert!(by_first != by_second && (by_first || claim == Claim::Equal));
            }
        });
    }
}
