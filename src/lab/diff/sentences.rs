//! All of a grammar's sentences up to some length.
//!
//! Those of one length are kept as a minimal DFA with no cycle. Equal sets are then one state, so
//! millions of sentences often take only a few states, and ambiguity costs nothing.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Comparison, Difference};
use crate::lab::dots::Analysis;
use crate::lab::grammar::{Symbol, TerminalId};
use crate::lab::tokens::SharedToken;
use crate::stack::descend;

/// A set of strings of one length, which is a state of the DFA.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Set(u32);

impl Set {
    const NOTHING: Self = Self(u32::MAX);
    /// It has only the empty string.
    const EPSILON: Self = Self(0);
}

/// In the order of their terminals. None leads to `NOTHING`.
type Transitions = SmallVec<[(u32, Set); 2]>;

pub(super) struct Sentences {
    states: IndexSet<Transitions, FxBuildHasher>,
    /// As far as the budget reached.
    by_length: Vec<Set>,
}

/// Its operations give `None` once the budget is spent.
struct Builder {
    states: IndexSet<Transitions, FxBuildHasher>,
    unions: FxHashMap<[Set; 2], Set>,
    concatenations: FxHashMap<[Set; 2], Set>,
    budget: usize,
}

impl Builder {
    fn spend(&mut self, work: usize) -> Option<()> {
        self.budget = self.budget.checked_sub(work)?;
        Some(())
    }

    fn state(&mut self, transitions: Transitions) -> Option<Set> {
        self.spend(1 + transitions.len())?;
        Some(Set(self.states.insert_full(transitions).0 as u32))
    }

    fn union(&mut self, one: Set, other: Set) -> Option<Set> {
        let pair = [one.min(other), one.max(other)];
        if pair[1] == Set::NOTHING || one == other {
            return Some(pair[0]);
        } else if let Some(&known) = self.unions.get(&pair) {
            return Some(known);
        }
        let mut merged = self.states[one.0 as usize].clone();
        for (terminal, rest) in self.states[other.0 as usize].clone() {
            match merged.binary_search_by_key(&terminal, |it| it.0) {
                Ok(at) => merged[at].1 = descend(|| self.union(merged[at].1, rest))?,
                Err(at) => merged.insert(at, (terminal, rest)),
            }
        }
        let union = self.state(merged)?;
        self.unions.insert(pair, union);
        Some(union)
    }

    fn concatenation(&mut self, front: Set, back: Set) -> Option<Set> {
        match [front, back] {
            [Set::NOTHING, _] | [_, Set::NOTHING] => return Some(Set::NOTHING),
            [Set::EPSILON, only] | [only, Set::EPSILON] => return Some(only),
            pair if self.concatenations.contains_key(&pair) => {
                return Some(self.concatenations[&pair]);
            }
            _ => {}
        }
        let mut transitions = self.states[front.0 as usize].clone();
        for (_, rest) in &mut transitions {
            *rest = descend(|| self.concatenation(*rest, back))?;
        }
        let whole = self.state(transitions)?;
        self.concatenations.insert([front, back], whole);
        Some(whole)
    }

    /// Adds the strings of the next length: to `rules` for each rule, and to `rests` for what lies after each dot.
    fn lengthen(
        &mut self,
        analysis: &Analysis,
        rules: &mut [Vec<Set>],
        rests: &mut [Vec<Set>],
    ) -> Option<()> {
        let length = rests[0].len();
        rules.iter_mut().chain(&mut *rests).for_each(|sets| sets.push(Set::NOTHING));
        // Where a part may be empty, a rule needs others of the same length. Only those are done again.
        let (mut is_first_pass, mut has_grown) = (true, true);
        while std::mem::take(&mut has_grown) {
            for (dot, dotted) in analysis.dots.iter().enumerate().rev() {
                let mut set = rests[dot][length];
                match dotted.next {
                    None | Some(Symbol::Terminal(TerminalId::END)) if length == 0 => {
                        set = Set::EPSILON
                    }
                    None => {}
                    Some(Symbol::Terminal(terminal)) => {
                        let rest = length.checked_sub(1).map(|shorter| rests[dot + 1][shorter]);
                        if let Some(rest) =
                            rest.filter(|&it| it != Set::NOTHING && terminal != TerminalId::END)
                        {
                            set =
                                self.state(Transitions::from_slice(&[(terminal.0 as u32, rest)]))?;
                        }
                    }
                    Some(Symbol::Rule(rule)) => {
                        self.spend(1 + if is_first_pass { length / 8 } else { 0 })?;
                        for front in
                            (0..=length).step_by(if is_first_pass { 1 } else { length.max(1) })
                        {
                            let more = self.concatenation(
                                rules[rule.0][front],
                                rests[dot + 1][length - front],
                            )?;
                            set = self.union(set, more)?;
                        }
                    }
                }
                rests[dot][length] = set;
                if dotted.position == 0 {
                    let own = &mut rules[dotted.rule.0][length];
                    let grown = self.union(*own, set)?;
                    has_grown |= std::mem::replace(own, grown) != grown;
                }
            }
            is_first_pass = false;
        }
        Some(())
    }
}

impl Sentences {
    pub fn new(analysis: &Analysis, longest: usize, budget: usize) -> Self {
        let states = IndexSet::from_iter([Transitions::new()]);
        let mut builder = Builder {
            states,
            unions: FxHashMap::default(),
            concatenations: FxHashMap::default(),
            budget,
        };
        let mut rules = vec![Vec::new(); analysis.grammar.rules.len()];
        let (mut rests, mut by_length) = (vec![Vec::new(); analysis.dots.len()], Vec::new());
        while by_length.len() <= longest
            && builder.lengthen(analysis, &mut rules, &mut rests).is_some()
        {
            by_length.push(rules[analysis.grammar.starts[0].0][by_length.len()]);
        }
        Self { states: builder.states, by_length }
    }

    fn after(&self, set: Set, terminal: Option<TerminalId>) -> Set {
        let transitions = self.states.get_index(set.0 as usize).into_iter().flatten();
        let mut fitting = transitions.filter(|it| Some(TerminalId(it.0 as usize)) == terminal);
        fitting.next().map_or(Set::NOTHING, |it| it.1)
    }
}

/// The witness is a shortest one.
pub(super) fn compare(both: [&Sentences; 2], tokens: &[SharedToken]) -> Comparison {
    let mut seen = FxHashSet::default();
    let lengths = both[0].by_length.iter().zip(&both[1].by_length);
    for (length, (&first, &second)) in lengths.clone().enumerate() {
        if let Some(mut difference) = reversed_difference(both, tokens, [first, second], &mut seen)
        {
            difference.sentence.reverse();
            return Comparison { difference: Some(difference), agreement: Some(length) };
        }
    }
    Comparison { difference: None, agreement: Some(lengths.count()) }
}

fn reversed_difference(
    both: [&Sentences; 2],
    tokens: &[SharedToken],
    sets: [Set; 2],
    seen: &mut FxHashSet<[Set; 2]>,
) -> Option<Difference> {
    match sets {
        [Set::EPSILON, Set::NOTHING] => Some(Difference { side: 0, sentence: Vec::new() }),
        [Set::NOTHING, Set::EPSILON] => Some(Difference { side: 1, sentence: Vec::new() }),
        [Set::NOTHING, Set::NOTHING] => None,
        _ if !seen.insert(sets) => None,
        _ => tokens.iter().enumerate().find_map(|(index, token)| {
            let next = [0, 1].map(|side| both[side].after(sets[side], token.terminals[side]));
            let mut difference = descend(|| reversed_difference(both, tokens, next, seen))?;
            difference.sentence.push(index);
            Some(difference)
        }),
    }
}
