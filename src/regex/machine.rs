//! An automaton with the names that its user knows it by.

use std::collections::HashMap;
use std::fmt;

use super::alphabet::Alphabet;
use super::automaton::{Automaton, Edge, State, Symbol, thompson};
use super::pattern::{Regexp, textbook};
use super::structure;
use crate::diagnostic::wording::visible_char;
use crate::draw::Arrangement;
use crate::syntax::pasted::is_invisible;

#[derive(Clone)]
pub(crate) struct NamedAutomaton {
    pub automaton: Automaton,
    pub sigma: Vec<char>,
    /// No two display alike.
    pub names: Vec<Name>,
    /// What each state stands for, such as its subset. Empty if there is nothing to say.
    pub captions: Vec<String>,
    /// How many of its last states lie inside labels of several symbols. Each has one edge out.
    pub inner_states: usize,
    pub arrangement: Arrangement,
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

impl Name {
    /// Names that are all integers become integers.
    pub fn all(texts: Vec<String>) -> Vec<Self> {
        let integer =
            |text: &String| text.parse().ok().filter(|number: &i64| number.to_string() == *text);
        let integers: Option<_> = texts.iter().map(|text| integer(text).map(Self::Int)).collect();
        integers.unwrap_or_else(|| texts.into_iter().map(Self::Text).collect())
    }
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

impl NamedAutomaton {
    pub fn named(automaton: Automaton, sigma: Vec<char>, names: Vec<Name>) -> Self {
        let (captions, arrangement) = (Vec::new(), Arrangement::Free);
        Self { automaton, sigma, names, captions, inner_states: 0, arrangement }
    }

    pub fn numbered(automaton: Automaton, sigma: Vec<char>) -> Self {
        let names = automaton.states().map(|state| Name::Int(state.into())).collect();
        Self::named(automaton, sigma, names)
    }

    pub fn of_regexp(regexp: &Regexp) -> Self {
        let (automaton, sigma) = thompson::construct(regexp);
        let arrangement = structure::arrangement(regexp, &automaton);
        Self { arrangement, ..Self::numbered(automaton, sigma) }
    }

    /// `sigma` has every symbol of the transitions, and may repeat some.
    pub fn of_transitions(
        sigma: Vec<char>,
        names: Vec<Name>,
        start: State,
        finals: Vec<bool>,
        transitions: &[(State, Option<char>, State)],
    ) -> Self {
        let sigma = Alphabet::from_iter(sigma).symbols().to_vec();
        let numbers: HashMap<char, Symbol> = sigma.iter().copied().zip(0..).collect();
        let edge = |&(from, symbol, to): &(State, Option<char>, State)| Edge {
            from,
            symbol: symbol.map(|symbol| numbers[&symbol]),
            to,
        };
        let edges = transitions.iter().map(edge).collect();
        Self::named(Automaton::new(sigma.len(), start, finals, edges), sigma, names)
    }

    /// Over these symbols, followed by any others that its edges have.
    pub fn over(&self, symbols: &[char]) -> Self {
        let edges = self.automaton.edges().iter();
        let used = edges.filter_map(|edge| Some(self.sigma[edge.symbol? as usize]));
        let sigma = Alphabet::from_iter(symbols.iter().copied().chain(used)).symbols().to_vec();
        let numbers: HashMap<char, Symbol> = sigma.iter().copied().zip(0..).collect();
        let renamed =
            Vec::from_iter(self.sigma.iter().map(|it| numbers.get(it).map_or(0, |&it| it)));
        Self {
            automaton: self.automaton.over_alphabet(sigma.len(), &renamed),
            sigma,
            ..self.clone()
        }
    }

    /// For the strings spelled backward.
    pub fn reversed(&self) -> Self {
        let names = self.names.iter().cloned().chain([self.unused_name("start")]).collect();
        Self::named(self.automaton.reversed(), self.sigma.clone(), names)
    }

    /// For a state that a construction adds.
    pub fn unused_name(&self, wanted: &str) -> Name {
        let mut name = wanted.to_string();
        while self.names.iter().any(|taken| matches!(taken, Name::Text(taken) if *taken == name)) {
            name.push('\'');
        }
        Name::Text(name)
    }

    /// Those that its author would count.
    pub fn drawn_states(&self) -> usize {
        self.automaton.len() - self.inner_states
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
            inner_states: kept.iter().filter(|&&it| it as usize >= self.drawn_states()).count(),
            arrangement: match &self.arrangement {
                Arrangement::Given(points) => {
                    Arrangement::Given(kept.iter().map(|&state| points[state as usize]).collect())
                }
                whole if kept.len() == self.automaton.len() => whole.clone(),
                _ => Arrangement::Free,
            },
        }
    }
}

/// A symbol as tables and pictures show it: quoted if it could be missed or mistaken.
pub(crate) fn symbol_label(symbol: char) -> String {
    match symbol {
        ' ' | ',' | '.' | '–' => format!("'{symbol}'"),
        _ if textbook::is_empty_string(symbol.encode_utf8(&mut [0; 4])) => format!("'{symbol}'"),
        _ if symbol.is_whitespace() || is_invisible(symbol) || visible_char(symbol) != symbol => {
            symbol.escape_default().to_string()
        }
        _ => symbol.to_string(),
    }
}

/// The inverse of `symbol_label`.
pub(crate) fn symbol_of_label(label: &str) -> Option<char> {
    let between = |quote| label.strip_prefix(quote)?.strip_suffix(quote);
    let by_number = || {
        let digits = label.strip_prefix("\\u{")?.strip_suffix('}')?;
        char::from_u32(u32::from_str_radix(digits, 16).ok()?)
    };
    let by_name = || ['\t', '\n', '\r'].into_iter().find(|&symbol| symbol_label(symbol) == label);
    let text = between('\'').or_else(|| between('"')).unwrap_or(label);
    text.parse().ok().or_else(by_number).or_else(by_name)
}
