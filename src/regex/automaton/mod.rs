//! Automata with numbered states and symbols, and the algorithms on them.

mod compare;
mod congruence;
mod determinise;
mod dfa;
mod epsilons;
mod examples;
mod matcher;
mod minimize;
mod state_set;
mod subsets;
pub(crate) mod thompson;

pub(crate) use compare::{Bounds, Claim, shortest_witness};
pub(crate) use dfa::{Combination, Dfa};
pub(crate) use examples::shortest_examples;
pub use matcher::Matcher;
pub(crate) use state_set::StateSet;
pub(crate) use subsets::Subsets;

pub(crate) type State = u32;
/// An index into an alphabet that the automaton's owner keeps.
pub(crate) type Symbol = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Edge {
    pub from: State,
    /// `None` is ε.
    pub symbol: Option<Symbol>,
    pub to: State,
}

/// A nondeterministic automaton.
#[derive(Clone, Debug)]
pub(crate) struct Automaton {
    pub symbols: usize,
    pub start: State,
    /// For each state, whether it accepts.
    pub finals: Vec<bool>,
    /// Sorted, so a state's edges are together with the ε ones first.
    edges: Vec<Edge>,
    first_edge: Vec<u32>,
}

impl Automaton {
    pub fn new(symbols: usize, start: State, finals: Vec<bool>, mut edges: Vec<Edge>) -> Self {
        edges.sort_unstable();
        edges.dedup();
        let mut first_edge = vec![0; finals.len() + 1];
        for edge in &edges {
            first_edge[edge.from as usize + 1] += 1;
        }
        for state in 0..finals.len() {
            first_edge[state + 1] += first_edge[state];
        }
        Self { symbols, start, finals, edges, first_edge }
    }

    pub fn len(&self) -> usize {
        self.finals.len()
    }

    pub fn states(&self) -> std::ops::Range<State> {
        0..self.len() as State
    }

    pub fn is_final(&self, state: State) -> bool {
        self.finals[state as usize]
    }

    pub fn any_final(&self, states: &[State]) -> bool {
        states.iter().any(|&state| self.is_final(state))
    }

    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    #[inline]
    pub fn edges_from(&self, state: State) -> &[Edge] {
        let state = state as usize;
        &self.edges[self.first_edge[state] as usize..self.first_edge[state + 1] as usize]
    }

    #[inline]
    pub fn targets(&self, state: State, symbol: Option<Symbol>) -> impl Iterator<Item = State> {
        let edges = self.edges_from(state);
        let first =
            if edges.len() > 4 { edges.partition_point(|edge| edge.symbol < symbol) } else { 0 };
        let from_symbol = edges[first..].iter().skip_while(move |edge| edge.symbol < symbol);
        from_symbol.take_while(move |edge| edge.symbol == symbol).map(|edge| edge.to)
    }

    pub fn has_epsilon_edges(&self) -> bool {
        self.edges.iter().any(|edge| edge.symbol.is_none())
    }

    /// Whether it has no ε edge and no choice. It may lack edges.
    pub fn is_deterministic(&self) -> bool {
        !self.has_epsilon_edges()
            && self
                .edges
                .windows(2)
                .all(|pair| (pair[0].from, pair[0].symbol) != (pair[1].from, pair[1].symbol))
    }

    /// The same machine over a larger alphabet, in which symbol `s` has become `renamed[s]`.
    pub fn over_alphabet(&self, symbols: usize, renamed: &[Symbol]) -> Self {
        let rename = |edge: &Edge| Edge {
            symbol: edge.symbol.map(|symbol| renamed[symbol as usize]),
            ..*edge
        };
        Self::new(symbols, self.start, self.finals.clone(), self.edges.iter().map(rename).collect())
    }

    /// Both machines as one that starts as this does. Also returns where the other starts in it.
    pub fn beside(&self, other: &Self) -> (Self, State) {
        let shift = self.len() as State;
        let shifted = |edge: &Edge| Edge { from: edge.from + shift, to: edge.to + shift, ..*edge };
        let edges = self.edges.iter().copied().chain(other.edges.iter().map(shifted)).collect();
        let finals = [&self.finals[..], &other.finals].concat();
        (Self::new(self.symbols.max(other.symbols), self.start, finals, edges), other.start + shift)
    }

    /// A machine for the strings spelled backward. Its start is a new, last state.
    pub fn reversed(&self) -> Self {
        let start = self.len() as State;
        let backward = self.edges.iter().map(|edge| Edge { from: edge.to, to: edge.from, ..*edge });
        let entries = self.states().filter(|&state| self.is_final(state));
        let edges =
            backward.chain(entries.map(|to| Edge { from: start, symbol: None, to })).collect();
        Self::new(
            self.symbols,
            start,
            (0..=start).map(|state| state == self.start).collect(),
            edges,
        )
    }

    /// For each state, whether some string leads to it.
    pub fn reachable(&self) -> Vec<bool> {
        let mut seen = vec![false; self.len()];
        let mut pending = vec![self.start];
        while let Some(state) = pending.pop() {
            if !std::mem::replace(&mut seen[state as usize], true) {
                pending.extend(self.edges_from(state).iter().map(|edge| edge.to));
            }
        }
        seen
    }

    /// For each state, whether some string leads from it to a final state.
    pub fn alive(&self) -> Vec<bool> {
        let mut alive = self.reversed().reachable();
        alive.pop();
        alive
    }

    /// Only the marked states and the edges between them. The start stays, if only on its own.
    /// Also returns the old number of each state.
    pub fn restricted_to(&self, marked: &[bool]) -> (Self, Vec<State>) {
        let kept: Vec<State> =
            self.states().filter(|&state| marked[state as usize] || state == self.start).collect();
        let renumber = |state: State| kept.partition_point(|&earlier| earlier < state) as State;
        let edges =
            self.edges.iter().filter(|edge| marked[edge.from as usize] && marked[edge.to as usize]);
        let edges = edges
            .map(|edge| Edge { from: renumber(edge.from), to: renumber(edge.to), ..*edge })
            .collect();
        let finals = kept.iter().map(|&state| self.is_final(state)).collect();
        (Self::new(self.symbols, renumber(self.start), finals, edges), kept)
    }
}
