//! From an automaton to a pattern, by eliminating states.
//!
//! The result depends much on the machine that one starts from, so several machines for the same
//! language are tried and the most readable pattern wins.

mod algebra;
mod network;
mod sugar;

use algebra::{Id, Simplifier};
use network::{Arrow, Direction, Gnfa};

use super::TooLarge;
use super::automaton::{Automaton, State, Subsets};
use super::pattern::{Count, Regexp, Shape};
use crate::stack::descend;

/// A DFA larger than this gives no readable pattern, unless the NFA was as large.
const LARGEST_DFA_TRIED: usize = 2_000;
const LONGEST_LABEL_SHOWN: usize = 200;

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

/// A node of the machine as its states are eliminated.
#[derive(Clone, Copy)]
pub(crate) enum End {
    Entry,
    State(State),
    Exit,
}

pub(crate) enum Label {
    Pattern(Regexp),
    /// Only its length, since nobody would read it.
    Long(usize),
}

pub(crate) struct Step {
    /// `None` for the machine as it begins.
    pub removed: Option<State>,
    /// The loop on that state.
    pub around: Option<Label>,
    /// Those that are new or have changed.
    pub arrows: Vec<(End, End, Label)>,
}

/// Eliminates the states of this very machine, and tells how.
pub(crate) fn eliminate(
    automaton: &Automaton,
    sigma: &[char],
) -> Result<(Vec<Step>, Regexp), TooLarge> {
    let mut algebra = Simplifier::new();
    let network = Gnfa::new(automaton, sigma, Direction::Forward, &mut algebra);
    let states = network.states.clone();
    let end = |node: usize| match states.get(node) {
        Some(&state) => End::State(state),
        None if node == states.len() => End::Entry,
        None => End::Exit,
    };
    let mut log = vec![(None, None, network.arrows())];
    let result = network
        .eliminate_all(|node, around, arrows| log.push((Some(states[node]), around, arrows)));
    let result = sugar::regexp(&algebra, result.ok_or(TooLarge::Pattern)?);
    let label = |id| match algebra.size(id) {
        ..=LONGEST_LABEL_SHOWN => Label::Pattern(sugar::regexp(&algebra, id)),
        size => Label::Long(size),
    };
    let step = |(removed, around, arrows): (_, Option<Id>, Vec<Arrow>)| Step {
        removed,
        around: around.map(label),
        arrows: arrows.into_iter().map(|(from, to, id)| (end(from), end(to), label(id))).collect(),
    };
    Ok((log.into_iter().map(step).collect(), result))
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
