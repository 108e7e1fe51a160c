//! An automaton whose edges carry patterns, and the removal of its states.

use std::collections::{BTreeMap, BTreeSet};

use super::algebra::{Id, Simplifier};
use crate::regex::automaton::{Automaton, State};
use crate::regex::too_large::LONGEST_RECOVERED_PATTERN;

#[derive(Clone, Copy, PartialEq)]
pub(in crate::regex) enum Direction {
    Forward,
    Backward,
}

/// From a node, to a node.
pub(in crate::regex) type Arrow = (usize, usize, Id);

/// Its last two nodes are its only entry and exit.
pub(in crate::regex) struct Gnfa<'a> {
    /// The automaton's state for each of the others.
    pub states: Vec<State>,
    algebra: &'a mut Simplifier,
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

impl<'a> Gnfa<'a> {
    pub fn new(
        automaton: &Automaton,
        sigma: &[char],
        direction: Direction,
        algebra: &'a mut Simplifier,
    ) -> Self {
        let useful: Vec<bool> =
            automaton.reachable().iter().zip(automaton.alive()).map(|(a, b)| *a && b).collect();
        let (automaton, states) = automaton.restricted_to(&useful);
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
        let mut network = Self { states, algebra, nodes: vec![Node::default(); exit + 1] };
        for ((from, to), symbols) in labels {
            let label = network.algebra.union(symbols);
            let (from, to) = if direction == Direction::Forward { (from, to) } else { (to, from) };
            network.connect(from, to, label);
        }
        network
    }

    /// Those from the entry come first.
    pub fn arrows(&self) -> Vec<Arrow> {
        let entry = self.states.len();
        let from = |from: usize| {
            let Node { outgoing, self_loop, .. } = &self.nodes[from];
            let onward = outgoing.iter().map(|(&to, &label)| (to, label));
            self_loop
                .map(|label| (from, label))
                .into_iter()
                .chain(onward)
                .map(move |(to, label)| (from, to, label))
        };
        [entry].into_iter().chain(0..entry).flat_map(from).collect()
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

    /// Adds an alternative to an edge, and returns its new label.
    fn connect(&mut self, from: usize, to: usize, label: Id) -> Id {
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
        label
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
    /// `removed` is told each node, its loop, and the arrows that take its place.
    pub fn eliminate_all(
        mut self,
        mut removed: impl FnMut(usize, Option<Id>, Vec<Arrow>),
    ) -> Option<Id> {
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
            let mut changed = Vec::new();
            for from in incoming {
                let arriving = self.disconnect(from, index)?;
                for (&to, &leaving) in &outgoing {
                    let detour = self.algebra.concat(vec![arriving, around, leaving]);
                    let label = self.connect(from, to, detour);
                    changed.push((from, to, label));
                    if self.algebra.size(label) > LONGEST_RECOVERED_PATTERN
                        || self.algebra.is_exhausted()
                    {
                        return None;
                    }
                }
            }
            removed(index, self_loop, changed);
            queue.extend(neighbours.into_iter().map(|neighbour| self.cost(neighbour)));
        }
        Some(self.disconnect(entry, exit).unwrap_or(Id::EMPTY_SET))
    }
}
