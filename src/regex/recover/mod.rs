//! From an automaton to a pattern, by eliminating states.
//!
//! The result depends much on the machine that one starts from, so several machines for the same
//! language are tried and the most readable pattern wins.

mod algebra;
mod sugar;

use std::collections::{BTreeMap, BTreeSet};

use algebra::{Algebra, Id};

use super::TooLarge;
use super::automaton::{Automaton, Subsets};
use super::pattern::{Count, Regexp, Shape};
use super::too_large::LONGEST_RECOVERED_PATTERN;
use crate::stack::descend;

/// A DFA larger than this gives no readable pattern, unless the NFA was as large.
const LARGEST_DFA_TRIED: usize = 2_000;

#[derive(Clone, Copy, PartialEq)]
enum Direction {
    Forward,
    Backward,
}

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
        let mut algebra = Algebra::new();
        let pattern = Network::new(&machine?, sigma, direction, &mut algebra).eliminate_all()?;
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

/// An automaton whose edges carry patterns. Its last two nodes are its only entry and exit.
struct Network<'a> {
    algebra: &'a mut Algebra,
    nodes: Vec<Node>,
}

#[derive(Clone, Default)]
struct Node {
    outgoing: BTreeMap<usize, Id>,
    incoming: BTreeSet<usize>,
    /// The total size of the patterns on the edges out, and on those in.
    size_out: usize,
    size_in: usize,
    self_loop: Option<Id>,
}

impl<'a> Network<'a> {
    fn new(
        automaton: &Automaton,
        sigma: &[char],
        direction: Direction,
        algebra: &'a mut Algebra,
    ) -> Self {
        let useful: Vec<bool> =
            automaton.reachable().iter().zip(automaton.alive()).map(|(a, b)| *a && b).collect();
        let (automaton, _) = automaton.restricted_to(&useful);
        let (entry, exit) = (automaton.len(), automaton.len() + 1);
        let mut labels: BTreeMap<(usize, usize), Vec<Id>> = BTreeMap::new();
        for edge in automaton.edges() {
            let label = edge
                .symbol
                .map_or(Id::EMPTY_STRING, |symbol| algebra.character(sigma[symbol as usize]));
            labels.entry((edge.from as usize, edge.to as usize)).or_default().push(label);
        }
        let (before_start, after_final) =
            if direction == Direction::Forward { (entry, exit) } else { (exit, entry) };
        labels.insert((before_start, automaton.start as usize), vec![Id::EMPTY_STRING]);
        for state in automaton.states().filter(|&state| automaton.is_final(state)) {
            labels.insert((state as usize, after_final), vec![Id::EMPTY_STRING]);
        }
        let mut network = Self { algebra, nodes: vec![Node::default(); exit + 1] };
        for ((from, to), symbols) in labels {
            let label = network.algebra.union(symbols);
            let (from, to) = if direction == Direction::Forward { (from, to) } else { (to, from) };
            network.connect(from, to, label);
        }
        network
    }

    fn disconnect(&mut self, from: usize, to: usize) -> Option<Id> {
        if from == to {
            return self.nodes[from].self_loop.take();
        }
        let label = self.nodes[from].outgoing.remove(&to)?;
        self.nodes[from].size_out -= self.algebra.size(label);
        self.nodes[to].size_in -= self.algebra.size(label);
        self.nodes[to].incoming.remove(&from);
        Some(label)
    }

    /// Adds an alternative to an edge, and returns the edge's new size.
    fn connect(&mut self, from: usize, to: usize, label: Id) -> usize {
        let label = self
            .disconnect(from, to)
            .map_or(label, |earlier| self.algebra.union(vec![earlier, label]));
        let size = self.algebra.size(label);
        if from == to {
            self.nodes[from].self_loop = Some(label);
        } else {
            self.nodes[from].outgoing.insert(to, label);
            self.nodes[from].size_out += size;
            self.nodes[to].incoming.insert(from);
            self.nodes[to].size_in += size;
        }
        size
    }

    /// How much longer the patterns get if this node goes next; then, to keep a long chain cheap,
    /// how long they are.
    fn cost(&self, index: usize) -> (usize, usize, usize) {
        let node = &self.nodes[index];
        let (ins, outs) = (node.incoming.len(), node.outgoing.len());
        let looping = node.self_loop.map_or(0, |label| self.algebra.size(label));
        let growth = node.size_in * outs.saturating_sub(1)
            + node.size_out * ins.saturating_sub(1)
            + looping * (ins * outs).saturating_sub(1);
        (growth, node.size_in + node.size_out + ins * outs, index)
    }

    /// `None` if the pattern grows too long, or takes too much work.
    fn eliminate_all(mut self) -> Option<Id> {
        let (entry, exit) = (self.nodes.len() - 2, self.nodes.len() - 1);
        let mut queue: BTreeSet<_> = (0..entry).map(|index| self.cost(index)).collect();
        while let Some((_, _, index)) = queue.pop_first() {
            let Node { incoming, outgoing, self_loop, .. } = self.nodes[index].clone();
            let neighbours: Vec<usize> = incoming
                .iter()
                .chain(outgoing.keys())
                .copied()
                .filter(|&other| other < entry)
                .collect();
            for &neighbour in &neighbours {
                queue.remove(&self.cost(neighbour));
            }
            let around = self_loop.map_or(Id::EMPTY_STRING, |label| self.algebra.star(label));
            for &to in outgoing.keys() {
                self.disconnect(index, to);
            }
            for from in incoming {
                let arriving = self.disconnect(from, index)?;
                for (&to, &leaving) in &outgoing {
                    let detour = self.algebra.concat(vec![arriving, around, leaving]);
                    if self.connect(from, to, detour) > LONGEST_RECOVERED_PATTERN
                        || self.algebra.is_exhausted()
                    {
                        return None;
                    }
                }
            }
            queue.extend(neighbours.into_iter().map(|neighbour| self.cost(neighbour)));
        }
        Some(self.disconnect(entry, exit).unwrap_or(Id::EMPTY_SET))
    }
}
