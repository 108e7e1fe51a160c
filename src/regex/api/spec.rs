//! The functions that the specification names.

use std::hash::Hash;

use super::nfa::{Nfa, Numbered, Transition};
use crate::Error;
use crate::regex::automaton::{StateSet, Subsets, Symbol, thompson};
use crate::regex::pattern::parser;
use crate::regex::{DEFAULT_MAX_STATES, Matcher, Regexp, TooLarge};
use crate::syntax::Mode;

/// The specification's `string_to_regexp`, with terp's extensions to the syntax.
///
/// ```
/// let regexp = terp::regex::string_to_regexp("ab")?;
/// assert_eq!(regexp.to_string(), "Concat (Char 'a', Char 'b')");
/// # Ok::<(), terp::Error>(())
/// ```
///
/// # Errors
///
/// `IllegalExpression` for a pattern that is malformed or too large.
pub fn string_to_regexp(pattern: &str) -> Result<Regexp, Error> {
    parser::parse(&Error::source_of(pattern)?, Mode::Extended).map_err(Error::first)
}

/// The specification's `regexp_to_nfa`, by Thompson's construction. States are numbered from 0.
///
/// ```
/// use terp::regex::{Regexp, regexp_to_nfa};
///
/// assert_eq!(regexp_to_nfa(&Regexp::char('a')).delta, [(0, Some('a'), 1)]);
/// ```
pub fn regexp_to_nfa(regexp: &Regexp) -> Nfa<usize> {
    let (automaton, sigma) = thompson::construct(regexp);
    Nfa::numbered(&automaton, sigma)
}

/// The specification's `string_to_nfa`.
///
/// ```
/// assert_eq!(terp::regex::string_to_nfa("b*a")?.sigma, ['a', 'b']);
/// # Ok::<(), terp::Error>(())
/// ```
///
/// # Errors
///
/// As for [`string_to_regexp`].
pub fn string_to_nfa(pattern: &str) -> Result<Nfa<usize>, Error> {
    string_to_regexp(pattern).map(|regexp| regexp_to_nfa(&regexp))
}

/// The specification's `move`, a keyword in Rust: where one transition on `symbol` leads.
///
/// ```
/// use terp::regex::{move_on, string_to_nfa};
///
/// assert_eq!(move_on(&string_to_nfa("ab")?, &[0, 1], Some('b')), [2]);
/// # Ok::<(), terp::Error>(())
/// ```
pub fn move_on<Q, S>(nfa: &Nfa<Q, S>, states: &[Q], symbol: Option<S>) -> Vec<Q>
where
    Q: Clone + Eq + Hash,
    S: Clone + Eq + Hash,
{
    let Numbered { automaton, states: names, symbols } = Numbered::new(nfa, states);
    let symbol = symbol.map(|symbol| symbols.number(&symbol).unwrap_or(Symbol::MAX));
    names.names_of(
        &StateSet::new(&automaton).assign_move(&automaton, &names.numbers(states), symbol).sorted(),
    )
}

/// The specification's `e_closure`: where any number of ε transitions lead.
///
/// ```
/// use terp::regex::{e_closure, string_to_nfa};
///
/// assert_eq!(e_closure(&string_to_nfa("a*")?, &[0]), [0, 1, 3]);
/// # Ok::<(), terp::Error>(())
/// ```
pub fn e_closure<Q, S>(nfa: &Nfa<Q, S>, states: &[Q]) -> Vec<Q>
where
    Q: Clone + Eq + Hash,
    S: Clone + Eq + Hash,
{
    let Numbered { automaton, states: names, .. } = Numbered::new(nfa, states);
    names.names_of(
        &StateSet::new(&automaton).assign(&names.numbers(states)).close(&automaton).sorted(),
    )
}

/// The specification's `accept`. For many strings, keep a [`Matcher`].
///
/// ```
/// use terp::regex::{accept, string_to_nfa};
///
/// assert!(accept(&string_to_nfa("(ab)*")?, "abab"));
/// # Ok::<(), terp::Error>(())
/// ```
pub fn accept<Q: Clone + Eq + Hash>(nfa: &Nfa<Q>, text: &str) -> bool {
    Matcher::new(nfa).is_match(text)
}

/// The specification's `new_states`: for each symbol of `sigma`, the ε-closure of the move on it.
///
/// ```
/// use terp::regex::{new_states, string_to_nfa};
///
/// assert_eq!(new_states(&string_to_nfa("ab")?, &[0]), [vec![1], vec![]]);
/// # Ok::<(), terp::Error>(())
/// ```
pub fn new_states<Q, S>(nfa: &Nfa<Q, S>, states: &[Q]) -> Vec<Vec<Q>>
where
    Q: Clone + Eq + Hash,
    S: Clone + Eq + Hash,
{
    new_trans(nfa, states).into_iter().map(|(_, _, to)| to).collect()
}

/// The specification's `new_trans`: the DFA's transitions from `states`, in the order of `sigma`.
///
/// ```
/// use terp::regex::{new_trans, string_to_nfa};
///
/// assert_eq!(new_trans(&string_to_nfa("a")?, &[0]), [(vec![0], Some('a'), vec![1])]);
/// # Ok::<(), terp::Error>(())
/// ```
pub fn new_trans<Q, S>(nfa: &Nfa<Q, S>, states: &[Q]) -> Vec<Transition<Vec<Q>, S>>
where
    Q: Clone + Eq + Hash,
    S: Clone + Eq + Hash,
{
    let Numbered { automaton, states: names, symbols } = Numbered::new(nfa, states);
    let (from, mut to) = (names.numbers(states), StateSet::new(&automaton));
    let transition = |(symbol, number)| {
        to.assign_move(&automaton, &from, Some(number)).close(&automaton);
        (states.to_vec(), Some(symbol), names.names_of(&to.sorted()))
    };
    symbols.names().into_iter().zip(0..).map(transition).collect()
}

/// The specification's `new_finals`: `[states]` if one of them is final, else nothing.
///
/// ```
/// use terp::regex::{new_finals, string_to_nfa};
///
/// assert_eq!(new_finals(&string_to_nfa("a")?, &[0, 1]), [[0, 1]]);
/// # Ok::<(), terp::Error>(())
/// ```
pub fn new_finals<Q: Clone + Eq, S>(nfa: &Nfa<Q, S>, states: &[Q]) -> Vec<Vec<Q>> {
    Vec::from_iter(states.iter().any(|state| nfa.fs.contains(state)).then(|| states.to_vec()))
}

/// The specification's `nfa_to_dfa`: the subset construction, with its dead state `[]`.
///
/// ```
/// use terp::regex::{nfa_to_dfa, string_to_nfa};
///
/// assert_eq!(nfa_to_dfa(&string_to_nfa("a")?)?.qs, [vec![0], vec![1], vec![]]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If the DFA has more than 1,000,000 states, or its table is too large.
pub fn nfa_to_dfa<Q, S>(nfa: &Nfa<Q, S>) -> Result<Nfa<Vec<Q>, S>, TooLarge>
where
    Q: Clone + Eq + Hash,
    S: Clone + Eq + Hash,
{
    let Numbered { automaton, states, symbols } = Numbered::new(nfa, &[]);
    let subsets = Subsets::complete(&automaton, DEFAULT_MAX_STATES)?;
    let names =
        subsets.dfa().states().map(|state| states.names_of(&subsets.subset(state))).collect();
    Ok(Nfa::from_automaton(&subsets.dfa().to_automaton(), symbols.names(), names))
}
