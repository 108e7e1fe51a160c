//! Tables and pictures. A user's text is escaped here, wherever it goes.

pub(crate) mod cards;
pub(crate) mod dot;
pub(crate) mod gradescope;
pub(crate) mod grid;
mod latex;
mod layout;
pub(crate) mod proof;
pub(crate) mod svg;
pub(crate) mod table;
pub(crate) mod tikz;
pub(crate) mod tree;
pub(crate) mod xml;

pub(crate) use layout::Point;

/// A state diagram.
pub(crate) struct Diagram {
    pub nodes: Vec<Node>,
    /// At most one from any node to any other.
    pub arrows: Vec<Arrow>,
    pub start: usize,
    pub arrangement: Arrangement,
}

/// What is known of where the nodes should go.
#[derive(Clone)]
pub(crate) enum Arrangement {
    Free,
    /// Best read in layers, while that fits a slide.
    LeftToRight,
    /// Where their author put them, at any scale.
    Given(Vec<Point>),
    /// In units of the distance between neighbours. Arrows with no arch are straight.
    Planned {
        points: Vec<Point>,
        arches: Vec<Arch>,
    },
}

/// A symmetric curve between two level nodes.
#[derive(Clone)]
pub(crate) struct Arch {
    pub from: usize,
    pub to: usize,
    /// From the first node to the first control point.
    pub lift: Point,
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
    pub fn positions(&self) -> Vec<Point> {
        if self.is_drawable() {
            return layout::Layout::new(self).grid_positions();
        }
        let columns = self.nodes.len().isqrt() + 1;
        (0..self.nodes.len())
            .map(|index| Point { x: (index % columns) as f64, y: (index / columns) as f64 })
            .collect()
    }
}
