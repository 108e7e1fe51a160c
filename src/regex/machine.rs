//! An automaton with the names that its user knows it by.

use std::fmt;

use super::automaton::{Automaton, State, Symbol, thompson};
use super::pattern::Regexp;
use crate::diagnostic::wording::visible_char;

pub(crate) struct Machine {
    pub automaton: Automaton,
    pub sigma: Vec<char>,
    /// No two display alike.
    pub names: Vec<Name>,
    /// What each state stands for, such as its subset. Empty if there is nothing to say.
    pub captions: Vec<String>,
}

#[derive(Clone, PartialEq)]
pub(crate) enum Name {
    Int(i64),
    Text(String),
    /// As the subset construction gives.
    List(Vec<Name>),
    /// As a product construction gives.
    Tuple(Vec<Name>),
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let joined =
            |parts: &[Name]| parts.iter().map(Name::to_string).collect::<Vec<_>>().join(",");
        match self {
            Self::Int(number) => number.fmt(f),
            Self::Text(text) => text.fmt(f),
            Self::List(parts) => write!(f, "{{{}}}", joined(parts)),
            Self::Tuple(parts) => write!(f, "({})", joined(parts)),
        }
    }
}

impl Machine {
    pub fn numbered(automaton: Automaton, sigma: Vec<char>) -> Self {
        let names = automaton.states().map(|state| Name::Int(state.into())).collect();
        Self { automaton, sigma, names, captions: Vec::new() }
    }

    pub fn of_regexp(regexp: &Regexp) -> Self {
        let (automaton, sigma) = thompson::construct(regexp);
        Self::numbered(automaton, sigma)
    }

    pub fn name(&self, state: State) -> &Name {
        &self.names[state as usize]
    }

    pub fn caption(&self, state: State) -> &str {
        self.captions.get(state as usize).map_or("", String::as_str)
    }

    /// `{0,1}`
    pub fn set(&self, states: &[State]) -> String {
        Name::List(states.iter().map(|&state| self.name(state).clone()).collect()).to_string()
    }

    /// `{0–3,5}`
    pub fn set_with_ranges(&self, states: &[State]) -> String {
        let are_consecutive = |&a: &State, &b: &State| matches!((self.name(a), self.name(b)), (Name::Int(a), Name::Int(b)) if *a >= 0 && a.checked_add(1) == Some(*b));
        let parts = states.chunk_by(are_consecutive).flat_map(|run| match *run {
            [first, _, .., last] => {
                vec![Name::Text(format!("{}–{}", self.name(first), self.name(last)))]
            }
            _ => run.iter().map(|&state| self.name(state).clone()).collect(),
        });
        Name::List(parts.collect()).to_string()
    }

    /// The state that a user means. `q3` and `3` stand for each other, and `[0; 1]` for `{0,1}`.
    pub fn state_named(&self, typed: &str) -> Option<State> {
        let as_set = typed.replace(' ', "").replace('[', "{").replace(']', "}").replace(';', ",");
        let spellings =
            [typed, &as_set, &format!("q{typed}"), typed.strip_prefix('q').unwrap_or(typed)];
        let find = |spelling| {
            self.automaton.states().find(|&state| self.name(state).to_string() == spelling)
        };
        spellings.into_iter().find_map(find)
    }

    pub fn symbol(&self, character: char) -> Option<Symbol> {
        self.sigma.iter().position(|&known| known == character).map(|index| index as Symbol)
    }

    /// Without the states from which nothing is accepted.
    pub fn without_dead_states(&self) -> Self {
        let (automaton, kept) = self.automaton.restricted_to(&self.automaton.alive());
        Self {
            automaton,
            sigma: self.sigma.clone(),
            names: kept.iter().map(|&state| self.name(state).clone()).collect(),
            captions: kept
                .iter()
                .filter_map(|&state| self.captions.get(state as usize).cloned())
                .collect(),
        }
    }
}

/// A symbol as tables and pictures show it: quoted if it could be missed or mistaken.
pub(crate) fn symbol_label(symbol: char) -> String {
    match symbol {
        ' ' | ',' | '.' | 'ε' | '–' => format!("'{symbol}'"),
        _ if symbol.is_whitespace() || visible_char(symbol) != symbol => {
            symbol.escape_default().to_string()
        }
        _ => symbol.to_string(),
    }
}
