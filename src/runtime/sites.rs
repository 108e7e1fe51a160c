//! From a resolved node back to the syntax that it came from, at the cost of four bytes a node.

use std::sync::Arc;

use super::Machine;
use crate::source::Place;
use crate::syntax::{NodeId, Tree};

/// What a tree counts toward the memory limit, with its resolved nodes: for itself, and for each node.
const TREE_BYTES: (usize, usize) = (256, 96);

/// One syntax node among all the trees that a session has run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Site(u32);

impl Site {
    /// The site of a tree's node, given that of its first.
    pub fn of(self, node: NodeId) -> Self {
        Self(self.0 + node.index() as u32)
    }
}

/// The trees that a session has run, so that an error can point into an earlier input.
pub(crate) struct Sites<K> {
    trees: Vec<(Site, Arc<Tree<K>>)>,
}

impl<K> Default for Sites<K> {
    fn default() -> Self {
        Self { trees: Vec::new() }
    }
}

impl<K> Sites<K> {
    /// Numbers the nodes of a tree, and returns the site of its first.
    pub fn add(&mut self, tree: &Arc<Tree<K>>, machine: &mut Machine) -> Site {
        let first = match self.trees.last() {
            Some((first, last)) if Arc::ptr_eq(tree, last) => return *first,
            Some((first, last)) => first.of(NodeId::new(last.nodes().len())),
            None => Site::default(),
        };
        machine.code_bytes += TREE_BYTES.0 + TREE_BYTES.1 * tree.nodes().len();
        self.trees.push((first, Arc::clone(tree)));
        first
    }

    pub fn find(&self, site: Site) -> (&Arc<Tree<K>>, NodeId) {
        let (first, tree) =
            &self.trees[self.trees.partition_point(|(first, _)| first.0 <= site.0) - 1];
        (tree, NodeId::new((site.0 - first.0) as usize))
    }

    pub fn place(&self, site: Site) -> Place {
        let (tree, id) = self.find(site);
        tree.place(id)
    }
}
