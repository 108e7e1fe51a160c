//! Questions about a machine's language that go beyond the specification.

use std::hash::Hash;

use super::nfa::{Nfa, Numbered};
use crate::regex::automaton::{Bounds, Claim, shortest_examples, shortest_witness};
use crate::regex::recover::recover;
use crate::regex::{DEFAULT_MAX_STATES, Regexp, TooLarge};

/// The minimal complete DFA over the machine's `sigma`, numbered breadth first from 0.
///
/// ```
/// use terp::regex::{minimize, string_to_nfa};
///
/// assert_eq!(minimize(&string_to_nfa("(a|b)*abb")?)?.qs.len(), 4);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// As for [`nfa_to_dfa`](crate::regex::nfa_to_dfa).
pub fn minimize<Q, S>(nfa: &Nfa<Q, S>) -> Result<Nfa<usize, S>, TooLarge>
where
    Q: Clone + Eq + Hash,
    S: Clone + Eq + Hash,
{
    let Numbered { automaton, symbols, .. } = Numbered::new(nfa, &[]);
    let (minimal, _) = automaton.determinised(DEFAULT_MAX_STATES)?.minimized();
    Ok(Nfa::numbered(&minimal.to_automaton(), symbols.names()))
}

/// A shortest string that only one of two machines accepts, or `None` if they are equivalent.
///
/// ```
/// use terp::regex::{difference, string_to_nfa};
///
/// assert_eq!(difference(&string_to_nfa("a(ba)*")?, &string_to_nfa("(ab)*a")?)?, None);
/// assert_eq!(difference(&string_to_nfa("a*")?, &string_to_nfa("a?")?)?, Some(vec!['a', 'a']));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If the parts of the two DFAs that it needs pass the limits of [`nfa_to_dfa`](crate::regex::nfa_to_dfa).
pub fn difference<P, Q, S>(
    first: &Nfa<P, S>,
    second: &Nfa<Q, S>,
) -> Result<Option<Vec<S>>, TooLarge>
where
    P: Clone + Eq + Hash,
    Q: Clone + Eq + Hash,
    S: Clone + Eq + Hash,
{
    let (first, second) = (Numbered::new(first, &[]), Numbered::new(second, &[]));
    shortest_witness(
        Claim::Equal,
        (&first.automaton, &first.symbols.names()),
        (&second.automaton, &second.symbols.names()),
        Bounds::of_states(DEFAULT_MAX_STATES),
    )
}

/// A simplified pattern for the machine's language. It need not be the shortest there is.
///
/// ```
/// use terp::regex::{minimize, nfa_to_regexp, string_to_nfa};
///
/// let dfa = minimize(&string_to_nfa("(a*b*)*abb")?)?;
/// assert_eq!(nfa_to_regexp(&dfa)?.to_pattern(), "(a|b)*abb");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If no pattern of at most 100,000 symbols is found.
pub fn nfa_to_regexp<Q: Clone + Eq + Hash>(nfa: &Nfa<Q>) -> Result<Regexp, TooLarge> {
    let Numbered { automaton, symbols, .. } = Numbered::new(nfa, &[]);
    recover(&automaton, &symbols.names(), None)
}

/// Strings over a machine's `sigma`, shortest first and then in the order of `sigma`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Examples<S = char> {
    /// Strings that it accepts.
    pub accepted: Vec<Vec<S>>,
    /// Strings that it rejects.
    pub rejected: Vec<Vec<S>>,
}

/// The first `count` strings that a machine accepts and rejects, or all if there are fewer.
///
/// ```
/// use terp::regex::{examples, string_to_nfa};
///
/// let found = examples(&string_to_nfa("(aa)*")?, 2)?;
/// assert_eq!(found.accepted, [vec![], vec!['a'; 2]]);
/// assert_eq!(found.rejected, [vec!['a'], vec!['a'; 3]]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// As for [`nfa_to_dfa`](crate::regex::nfa_to_dfa), unless enough examples turn up first.
pub fn examples<Q, S>(nfa: &Nfa<Q, S>, count: usize) -> Result<Examples<S>, TooLarge>
where
    Q: Clone + Eq + Hash,
    S: Clone + Eq + Hash,
{
    let Numbered { automaton, symbols, .. } = Numbered::new(nfa, &[]);
    shortest_examples(&automaton, &symbols.names(), count, DEFAULT_MAX_STATES)
}
