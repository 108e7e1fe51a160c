//! From a resolved node back to the syntax that it came from, at the cost of four bytes a node.

use std::sync::Arc;

/// One syntax node among all the trees that a session has run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Site(u32);

impl Site {
    /// The site of a tree's node, given that of its first.
    pub fn offset(self, node: usize) -> Self {
        Self(self.0 + node as u32)
    }
}

/// The trees that a session has run, so that an error can point into an earlier input.
pub(crate) struct Sites<T> {
    trees: Vec<(Site, Arc<T>)>,
    next: Site,
}

impl<T> Default for Sites<T> {
    fn default() -> Self {
        Self { trees: Vec::new(), next: Site::default() }
    }
}

impl<T> Sites<T> {
    /// Numbers the nodes of a tree, and returns the site of its first.
    pub fn add(&mut self, tree: &Arc<T>, nodes: usize) -> Site {
        if let Some((first, last_tree)) = self.trees.last()
            && Arc::ptr_eq(tree, last_tree)
        {
            return *first;
        }
        let first = self.next;
        self.trees.push((first, Arc::clone(tree)));
        self.next = first.offset(nodes);
        first
    }

    /// The tree that a site lies in, and the index of its node there.
    pub fn find(&self, site: Site) -> (&Arc<T>, usize) {
        let (first, tree) =
            &self.trees[self.trees.partition_point(|(first, _)| first.0 <= site.0) - 1];
        (tree, (site.0 - first.0) as usize)
    }
}
