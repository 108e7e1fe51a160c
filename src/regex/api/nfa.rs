use std::collections::HashMap;
use std::fmt::Display;
use std::hash::Hash;

use crate::regex::automaton::{Automaton, Edge, Matcher, State};
use crate::regex::machine::{Name, NamedAutomaton};

/// From a state, on a symbol or on ε (`None`), to a state.
pub type Transition<Q, S = char> = (Q, Option<S>, Q);

/// The specification's `nfa_t`, with states of type `Q` and symbols of type `S`.
///
/// Any such record is a machine. A state that `qs` leaves out counts as if it came last there, and
/// a transition on a symbol that `sigma` leaves out is never taken.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Nfa<Q, S = char> {
    /// The alphabet.
    pub sigma: Vec<S>,
    /// The states. Functions list states in this order.
    pub qs: Vec<Q>,
    /// The start state.
    pub q0: Q,
    /// The accepting states.
    pub fs: Vec<Q>,
    /// The transitions.
    pub delta: Vec<Transition<Q, S>>,
}

impl<Q: Clone, S: Clone> Nfa<Q, S> {
    pub(super) fn from_automaton(automaton: &Automaton, sigma: Vec<S>, qs: Vec<Q>) -> Self {
        let name = |state: State| qs[state as usize].clone();
        let transition = |edge: &Edge| {
            (
                name(edge.from),
                edge.symbol.map(|symbol| sigma[symbol as usize].clone()),
                name(edge.to),
            )
        };
        Self {
            q0: name(automaton.start),
            fs: automaton.states().filter(|&state| automaton.is_final(state)).map(name).collect(),
            delta: automaton.edges().iter().map(transition).collect(),
            sigma,
            qs,
        }
    }
}

impl<S: Clone> Nfa<usize, S> {
    pub(super) fn numbered(automaton: &Automaton, sigma: Vec<S>) -> Self {
        Self::from_automaton(automaton, sigma, (0..automaton.len()).collect())
    }
}

/// Numbers for names, in the order that they first occur.
pub(super) struct Numbering<'a, T> {
    pub names: Vec<T>,
    numbers: HashMap<&'a T, u32>,
}

impl<'a, T: Clone + Eq + Hash> Numbering<'a, T> {
    fn new(all: impl Iterator<Item = &'a T>) -> Self {
        let mut numbering = Self { names: Vec::new(), numbers: HashMap::new() };
        for name in all {
            numbering.numbers.entry(name).or_insert_with(|| {
                numbering.names.push(name.clone());
                numbering.names.len() as u32 - 1
            });
        }
        numbering
    }

    pub fn number(&self, name: &T) -> Option<u32> {
        self.numbers.get(name).copied()
    }

    pub fn numbers(&self, names: &[T]) -> Vec<u32> {
        names.iter().filter_map(|name| self.number(name)).collect()
    }

    pub fn names_of(&self, numbers: &[u32]) -> Vec<T> {
        numbers.iter().map(|&number| self.names[number as usize].clone()).collect()
    }
}

/// A caller's machine in the form that the algorithms take.
pub(super) struct Numbered<'a, Q, S> {
    pub automaton: Automaton,
    pub states: Numbering<'a, Q>,
    pub symbols: Numbering<'a, S>,
}

impl<'a, Q: Clone + Eq + Hash, S: Clone + Eq + Hash> Numbered<'a, Q, S> {
    /// `asked_about` may hold states that the machine never mentions.
    pub fn new(nfa: &'a Nfa<Q, S>, asked_about: &'a [Q]) -> Self {
        let on_edges = nfa.delta.iter().flat_map(|(from, _, to)| [from, to]);
        let states = Numbering::new(
            nfa.qs.iter().chain([&nfa.q0]).chain(&nfa.fs).chain(on_edges).chain(asked_about),
        );
        let symbols = Numbering::new(nfa.sigma.iter());
        let edges = nfa.delta.iter().filter_map(|(from, symbol, to)| {
            let symbol = match symbol {
                Some(symbol) => Some(symbols.number(symbol)?),
                None => None,
            };
            Some(Edge { from: states.number(from)?, symbol, to: states.number(to)? })
        });
        let mut finals = vec![false; states.names.len()];
        for state in states.numbers(&nfa.fs) {
            finals[state as usize] = true;
        }
        let start = states.numbers[&nfa.q0];
        Self {
            automaton: Automaton::new(symbols.names.len(), start, finals, edges.collect()),
            states,
            symbols,
        }
    }
}

impl NamedAutomaton {
    /// `None` if two states display alike.
    pub(crate) fn of_nfa<Q: Clone + Eq + Hash + Display>(nfa: &Nfa<Q>) -> Option<Self> {
        let Numbered { automaton, states, symbols } = Numbered::new(nfa, &[]);
        let texts = Vec::from_iter(states.names.iter().map(Q::to_string));
        let are_distinct = Numbering::new(texts.iter()).names.len() == texts.len();
        let name = |text: String| match text.parse::<i64>() {
            Ok(number) if number.to_string() == text => Name::Int(number),
            _ => Name::Text(text),
        };
        let names = texts.into_iter().map(name).collect();
        are_distinct.then(|| Self::named(automaton, symbols.names, names))
    }

    pub(crate) fn to_nfa(&self) -> Nfa<String> {
        let names = self.names.iter().map(Name::to_string).collect();
        Nfa::from_automaton(&self.automaton, self.sigma.clone(), names)
    }
}

impl Matcher {
    /// A matcher for the strings that a machine accepts.
    pub fn new<Q: Clone + Eq + Hash>(nfa: &Nfa<Q>) -> Self {
        let Numbered { automaton, symbols, .. } = Numbered::new(nfa, &[]);
        Self::of(automaton, &symbols.names)
    }
}
