//! Tables and pictures. A user's text is escaped here, wherever it goes.

pub(crate) mod dot;
mod layout;
pub(crate) mod proof;
pub(crate) mod svg;
pub(crate) mod table;
pub(crate) mod tree;
pub(crate) mod xml;

/// A state diagram.
pub(crate) struct Diagram {
    pub nodes: Vec<Node>,
    /// At most one from any node to any other.
    pub arrows: Vec<Arrow>,
    pub start: usize,
    pub flow: Flow,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Flow {
    /// Best read in layers, as textbooks draw the machine for a pattern, while that fits a slide.
    LeftToRight,
    Free,
}

pub(crate) struct Node {
    pub name: String,
    /// Smaller text under the name. May be empty.
    pub caption: String,
    pub is_double: bool,
}

pub(crate) struct Arrow {
    pub from: usize,
    pub to: usize,
    pub label: String,
}

/// Beyond either of these, a drawing is unreadable and slow to lay out.
pub(crate) const MOST_NODES_DRAWN: usize = 64;
pub(crate) const MOST_ARROWS_DRAWN: usize = 160;

impl Diagram {
    pub fn is_drawable(&self) -> bool {
        self.nodes.len() <= MOST_NODES_DRAWN && self.arrows.len() <= MOST_ARROWS_DRAWN
    }

    /// A place for each node, in units of the distance between neighbours.
    pub fn positions(&self) -> Vec<(f64, f64)> {
        if self.is_drawable() {
            return layout::Layout::new(self).grid_positions();
        }
        let columns = self.nodes.len().isqrt() + 1;
        (0..self.nodes.len())
            .map(|index| ((index % columns) as f64, (index / columns) as f64))
            .collect()
    }
}
