use std::fmt::Display;
use std::hash::Hash;

use indexmap::IndexSet;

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
pub(super) struct Numbering<'a, T>(IndexSet<&'a T>);

impl<T: Clone + Eq + Hash> Numbering<'_, T> {
    pub fn names(&self) -> Vec<T> {
        self.0.iter().copied().cloned().collect()
    }

    pub fn number(&self, name: &T) -> Option<u32> {
        self.0.get_index_of(name).map(|index| index as u32)
    }

    pub fn numbers(&self, names: &[T]) -> Vec<u32> {
        names.iter().filter_map(|name| self.number(name)).collect()
    }

    pub fn names_of(&self, numbers: &[u32]) -> Vec<T> {
        numbers.iter().map(|&number| self.0[number as usize].clone()).collect()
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
        let states = Numbering(
            nfa.qs
                .iter()
                .chain([&nfa.q0])
                .chain(&nfa.fs)
                .chain(on_edges)
                .chain(asked_about)
                .collect(),
        );
        let symbols = Numbering(nfa.sigma.iter().collect());
        let edges = nfa.delta.iter().filter_map(|(from, symbol, to)| {
            let symbol = match symbol {
                Some(symbol) => Some(symbols.number(symbol)?),
                None => None,
            };
            Some(Edge { from: states.number(from)?, symbol, to: states.number(to)? })
        });
        let mut finals = vec![false; states.0.len()];
        for state in states.numbers(&nfa.fs) {
            finals[state as usize] = true;
        }
        let start = states.number(&nfa.q0).unwrap_or_default();
        Self {
            automaton: Automaton::new(symbols.0.len(), start, finals, edges.collect()),
            states,
            symbols,
        }
    }
}

impl NamedAutomaton {
    /// `None` if two states display alike.
    pub(crate) fn of_nfa<Q: Clone + Eq + Hash + Display>(nfa: &Nfa<Q>) -> Option<Self> {
        let Numbered { automaton, states, symbols } = Numbered::new(nfa, &[]);
        let texts = Vec::from_iter(states.0.iter().copied().map(Q::to_string));
        let are_distinct = IndexSet::<&String>::from_iter(&texts).len() == texts.len();
        let name = |text: String| match text.parse::<i64>() {
            Ok(number) if number.to_string() == text => Name::Int(number),
            _ => Name::Text(text),
        };
        let names = texts.into_iter().map(name).collect();
        are_distinct.then(|| Self::named(automaton, symbols.names(), names))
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
        Self::of(automaton, &symbols.names())
    }
}
