//! From an automaton to a pattern, by eliminating states.
//!
//! The result depends much on the machine that one starts from, so several machines for the same
//! language are tried and the most readable pattern wins.

pub(super) mod algebra;
pub(super) mod network;
pub(super) mod sugar;

use algebra::Simplifier;
use network::{Direction, Gnfa};

use super::TooLarge;
use super::automaton::{Automaton, Subsets};
use super::pattern::{Count, Regexp, Shape};
use crate::stack::descend;

/// A DFA larger than this gives no readable pattern, unless the NFA was as large.
const LARGEST_DFA_TRIED: usize = 2_000;

/// `original` is the pattern that the machine was made from, if there is one.
pub(crate) fn recover(
    automaton: &Automaton,
    sigma: &[char],
    original: Option<&Regexp>,
) -> Result<Regexp, TooLarge> {
    let minimal = |automaton: &Automaton| {
        Some(
            Subsets::complete(automaton, LARGEST_DFA_TRIED)
                .ok()?
                .dfa()
                .minimized()
                .0
                .to_automaton(),
        )
    };
    let machines = [
        (Some(automaton.clone()), Direction::Forward),
        (minimal(automaton), Direction::Forward),
        (minimal(&automaton.reversed()), Direction::Backward),
    ];
    let recovered = machines.into_iter().filter_map(|(machine, direction)| {
        let mut algebra = Simplifier::new();
        let pattern =
            Gnfa::new(&machine?, sigma, direction, &mut algebra).eliminate_all(|_, _, _| ())?;
        Some(sugar::regexp(&algebra, pattern))
    });
    let candidates = original.cloned().into_iter().chain(recovered);
    candidates.min_by_key(|regexp| effort(regexp, 0)).ok_or(TooLarge::Pattern)
}

/// How hard a pattern is to read: long is bad, and a loop inside a loop is worse.
fn effort(regexp: &Regexp, enclosing_loops: usize) -> usize {
    descend(|| match regexp.shape() {
        Shape::EmptySet | Shape::EmptyString | Shape::Char(_) => 2,
        Shape::Class(ranges) => 2 * ranges.len() + 2,
        Shape::Concat(left, right) => {
            effort(left, enclosing_loops) + effort(right, enclosing_loops)
        }
        Shape::Union(left, right) => {
            effort(left, enclosing_loops) + effort(right, enclosing_loops) + 1
        }
        Shape::Repeat(body, Count { max: Some(_), .. }) => effort(body, enclosing_loops) + 4,
        Shape::Star(body) | Shape::Repeat(body, _) => {
            effort(body, enclosing_loops + 1) + 3 * (enclosing_loops + 1)
        }
    })
}
