//! The open nodes of a cheapest-first search, and the way to each.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::Hash;

use rustc_hash::FxHashSet;

/// Where a node lies among those found.
#[derive(Clone, Copy)]
pub(super) struct Visit(usize);

/// `N` is a node, and `M` a move from one to another.
pub(super) struct DijkstraQueue<N, M> {
    found: Vec<(N, Option<(Visit, M)>)>,
    open: BinaryHeap<Reverse<(u64, usize)>>,
    closed: FxHashSet<N>,
}

impl<N: Clone + Eq + Hash, M: Copy> DijkstraQueue<N, M> {
    pub fn new(starts: impl IntoIterator<Item = (u64, N)>) -> Self {
        let mut frontier =
            Self { found: Vec::new(), open: BinaryHeap::new(), closed: FxHashSet::default() };
        starts.into_iter().for_each(|(cost, node)| frontier.add(cost, node, None));
        frontier
    }

    pub fn push(&mut self, cost: u64, node: N, from: Visit, by: M) {
        if !self.closed.contains(&node) {
            self.add(cost, node, Some((from, by)));
        }
    }

    fn add(&mut self, cost: u64, node: N, way: Option<(Visit, M)>) {
        self.open.push(Reverse((cost, self.found.len())));
        self.found.push((node, way));
    }

    /// The cheapest node that has not been taken before. Of equals, the first found.
    pub fn pop(&mut self) -> Option<(u64, N, Visit)> {
        loop {
            let Reverse((cost, index)) = self.open.pop()?;
            if self.closed.insert(self.found[index].0.clone()) {
                return Some((cost, self.found[index].0.clone(), Visit(index)));
            }
        }
    }

    /// How many nodes have been found.
    pub fn work(&self) -> usize {
        self.found.len()
    }

    /// The moves that led to a node, in order.
    pub fn moves_to(&self, visit: Visit) -> Vec<M> {
        let ways = std::iter::successors(self.found[visit.0].1, |(from, _)| self.found[from.0].1);
        let mut moves = Vec::from_iter(ways.map(|(_, by)| by));
        moves.reverse();
        moves
    }
}
