//! What a teacher may ask of a machine, beside its language.

use std::collections::HashMap;

use super::automaton::{State, Subsets};
use super::machine::{NamedAutomaton, symbol_label};
use crate::diagnostic::wording::abridged;

/// Each of the last two takes the first for granted.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Quality {
    /// It has no ε edge and no choice. It may lack edges.
    Dfa,
    /// It has an edge from each state on each symbol.
    Complete,
    /// Each state can be reached, and no two accept the same strings. It may lack a dead state.
    Minimal,
}

impl Quality {
    pub const ALL: [Self; 3] = [Self::Dfa, Self::Complete, Self::Minimal];

    pub fn name(self) -> &'static str {
        match self {
            Self::Dfa => "dfa",
            Self::Complete => "complete",
            Self::Minimal => "minimal",
        }
    }
}

pub(crate) struct Flaw {
    pub lacks: Quality,
    /// The state that shows it.
    pub state: String,
    /// A sentence about that state.
    pub message: String,
}

impl NamedAutomaton {
    /// One for each quality that it lacks, or only the first if it is no DFA.
    pub fn flaws(&self, alphabet: &[char]) -> Vec<Flaw> {
        let flaw = |lacks, found: Option<(State, String)>| {
            let (state, what) = found?;
            let state = self.name(state).to_string();
            Some(Flaw { lacks, message: format!("{} {what}", abridged(&state)), state })
        };
        match flaw(Quality::Dfa, self.nondeterminism()) {
            Some(flaw) => vec![flaw],
            None => {
                [flaw(Quality::Complete, self.gap(alphabet)), flaw(Quality::Minimal, self.spare())]
                    .into_iter()
                    .flatten()
                    .collect()
            }
        }
    }

    fn nondeterminism(&self) -> Option<(State, String)> {
        let edges = self.automaton.edges();
        edges.iter().enumerate().find_map(|(index, edge)| {
            let next = edges.get(index + 1).filter(|next| next.from == edge.from);
            let what = match edge.symbol {
                _ if edge.to as usize >= self.drawn_states() => {
                    "has a label of several symbols".into()
                }
                None => "has a transition on ε".into(),
                Some(symbol) if next?.symbol == edge.symbol => {
                    format!("has a choice on {}", symbol_label(self.sigma[symbol as usize]))
                }
                Some(_) => return None,
            };
            Some((edge.from, what))
        })
    }

    fn gap(&self, alphabet: &[char]) -> Option<(State, String)> {
        let numbers: HashMap<char, _> = self.sigma.iter().copied().zip(0..).collect();
        self.automaton.states().find_map(|state| {
            let leads = |&number| self.automaton.targets(state, Some(number)).next().is_some();
            let missing = alphabet.iter().find(|symbol| !numbers.get(symbol).is_some_and(leads))?;
            Some((state, format!("has no transition on {}", symbol_label(*missing))))
        })
    }

    /// A state that a DFA could do without.
    fn spare(&self) -> Option<(State, String)> {
        if let Some(&state) = self.unreachable().first() {
            return Some((state, "cannot be reached".into()));
        }
        let subsets = Subsets::complete(&self.automaton, usize::MAX).ok()?;
        let mut first_of_group = HashMap::new();
        subsets.dfa().states().zip(subsets.dfa().minimized().1).find_map(|(subset, group)| {
            let &state = subsets.members(subset).first()?;
            let first = self.name(first_of_group.insert(group, state)?).to_string();
            Some((state, format!("accepts the same strings as {}", abridged(&first))))
        })
    }

    pub fn unreachable(&self) -> Vec<State> {
        let reachable = self.automaton.reachable();
        (0..self.drawn_states()).filter(|&state| !reachable[state]).map(|it| it as State).collect()
    }
}
