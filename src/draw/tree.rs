//! Syntax trees as pictures, growing downwards.

use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

use super::dot::escape as dot_escape;
use super::svg::{INK, MONOSPACE_WIDTH, monospace_document};
use super::xml::escape;
use crate::diagnostic::wording::abridged;
use crate::syntax::term::Term;

const ROW: f64 = 56.0;
const BOX_HEIGHT: f64 = 26.0;
const PADDING: f64 = 7.0;
const GAP: f64 = 12.0;

struct Node {
    label: String,
    depth: usize,
    children: Vec<usize>,
}

/// Parents come before their children. The first node is no part of the picture, and has the roots.
fn nodes(trees: &[Term]) -> Vec<Node> {
    let mut nodes = vec![Node { label: String::new(), depth: 0, children: Vec::new() }];
    let mut pending = Vec::from_iter(trees.iter().rev().map(|tree| (tree, 0)));
    while let Some((term, parent)) = pending.pop() {
        let (label, children) = term.heading_and_children();
        let index = nodes.len();
        nodes[parent].children.push(index);
        nodes.push(Node { label, depth: nodes[parent].depth + 1, children: Vec::new() });
        pending.extend(children.into_iter().rev().map(|child| (child, index)));
    }
    nodes
}

pub(crate) fn dot(trees: &[Term]) -> String {
    let mut text = "digraph tree {\n  ordering=out;\n".to_string();
    text += "  node [shape=box, style=rounded];\n  edge [arrowhead=none];\n";
    for (index, node) in nodes(trees).iter().enumerate().skip(1) {
        let _ = writeln!(text, "  {index} [label=\"{}\"];", dot_escape(&node.label));
        for child in &node.children {
            let _ = writeln!(text, "  {index} -> {child};");
        }
    }
    text + "}\n"
}

/// The left and right edge of each row of a subtree, from its deepest row up, less `offset`.
#[derive(Default)]
struct Contour {
    rows: Vec<(f64, f64)>,
    offset: f64,
}

impl Contour {
    /// Puts `right` as close beside this as it fits, and returns how far that moved it.
    fn adjoin(&mut self, mut right: Self) -> f64 {
        let shared = self.rows.iter().rev().zip(right.rows.iter().rev());
        let overlaps =
            shared.map(|(own, other)| own.1 + self.offset + GAP - other.0 - right.offset);
        let shift = overlaps.reduce(f64::max).unwrap_or(0.0);
        right.offset += shift;
        if right.rows.len() > self.rows.len() {
            std::mem::swap(self, &mut right);
        }
        let moved = right.offset - self.offset;
        for (own, other) in self.rows.iter_mut().rev().zip(right.rows.iter().rev()) {
            *own = (own.0.min(other.0 + moved), own.1.max(other.1 + moved));
        }
        shift
    }
}

/// The middle of each node. A parent is centred over its children, which stand as close as they can.
fn centres(nodes: &[Node], widths: &[f64]) -> Vec<f64> {
    let mut centres = vec![0.0; nodes.len()];
    let mut contours = Vec::from_iter(nodes.iter().map(|_| Contour::default()));
    for (index, node) in nodes.iter().enumerate().rev() {
        let mut contour = Contour::default();
        for &child in &node.children {
            centres[child] = contour.adjoin(std::mem::take(&mut contours[child]));
        }
        let middle = node.children.last().map_or(0.0, |&last| centres[last] / 2.0);
        node.children.iter().for_each(|&child| centres[child] -= middle);
        contour.offset -= middle;
        let half = widths[index] / 2.0;
        contour.rows.push((-half - contour.offset, half - contour.offset));
        contours[index] = contour;
    }
    for (index, node) in nodes.iter().enumerate() {
        node.children.iter().for_each(|&child| centres[child] += centres[index]);
    }
    centres
}

pub(crate) fn svg(trees: &[Term]) -> String {
    let nodes = nodes(trees);
    let labels = Vec::from_iter(nodes.iter().map(|node| abridged(&node.label)));
    let widths = Vec::from_iter(
        labels.iter().map(|label| label.width() as f64 * MONOSPACE_WIDTH + 2.0 * PADDING),
    );
    let centres = centres(&nodes, &widths);
    let edges = centres.iter().zip(&widths);
    let origin = edges.map(|(centre, width)| centre - width / 2.0).fold(0.0, f64::min);
    let (mut body, mut right, mut bottom) = (String::new(), 0.0_f64, 0.0_f64);
    for (index, node) in nodes.iter().enumerate().skip(1) {
        let (x, top, width) =
            (centres[index] - origin, (node.depth - 1) as f64 * ROW, widths[index]);
        let (left, foot, baseline) = (x - width / 2.0, top + BOX_HEIGHT, top + 18.0);
        for &child in &node.children {
            let (to_x, to_y) = (centres[child] - origin, top + ROW);
            let _ =
                writeln!(body, r#"<path d="M{x:.1} {foot} L{to_x:.1} {to_y}" stroke="{INK}"/>"#);
        }
        let fill = if node.children.is_empty() { "#fdf3d8" } else { "#e8f0fb" };
        let (title, label) = (escape(&node.label), escape(&labels[index]));
        let _ = writeln!(
            body,
            r#"<g class="node"><title>{title}</title><rect x="{left:.1}" y="{top}" width="{width:.1}" height="{BOX_HEIGHT}" rx="6" fill="{fill}" stroke="{INK}"/><text x="{x:.1}" y="{baseline}" text-anchor="middle">{label}</text></g>"#
        );
        (right, bottom) = (right.max(left + width), bottom.max(foot));
    }
    monospace_document(right, bottom, &body)
}
