//! Syntax trees as pictures, growing downwards.

use std::collections::HashSet;
use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

use super::dot::label as dot_label;
use super::svg::{INK, MONOSPACE_WIDTH, monospace_document};
use super::xml::escape;
use crate::diagnostic::wording::abridged;
use crate::source::Span;
use crate::syntax::term::Term;

const ROW: f64 = 56.0;
const BOX_HEIGHT: f64 = 26.0;
const PADDING: f64 = 7.0;
const GAP: f64 = 12.0;
/// Between two trees of one text.
const RIVALS_GAP: f64 = 72.0;
const MARK: &str = "#c62828";

struct Node {
    label: String,
    depth: usize,
    children: Vec<usize>,
    span: Option<Span>,
    /// Whether a rival tree has no such node.
    is_marked: bool,
}

/// Parents come before their children. The first node is no part of the picture, and has the roots.
fn nodes(trees: &[Term], are_rivals: bool) -> Vec<Node> {
    let mut nodes = vec![Node {
        label: String::new(),
        depth: 0,
        children: Vec::new(),
        span: None,
        is_marked: false,
    }];
    let mut pending = Vec::from_iter(trees.iter().rev().map(|tree| (tree, 0)));
    while let Some((term, parent)) = pending.pop() {
        let (label, children) = term.heading_and_children();
        let index = nodes.len();
        nodes[parent].children.push(index);
        let span = if let Term::Constructor(constructor) = term { constructor.span } else { None };
        nodes.push(Node {
            label,
            depth: nodes[parent].depth + 1,
            children: Vec::new(),
            span,
            is_marked: false,
        });
        pending.extend(children.into_iter().rev().map(|child| (child, index)));
    }
    if let (&[_, second], true) = (&nodes[0].children[..], are_rivals) {
        mark_differences(&mut nodes, second);
    }
    nodes
}

/// A node is shared if the other tree has one with its label over the same text, cut up in the same way.
fn mark_differences(nodes: &mut [Node], second: usize) {
    let key = |node: &Node| {
        (
            node.label.clone(),
            node.span,
            Vec::from_iter(
                node.children.iter().map(|&it| (nodes[it].label.clone(), nodes[it].span)),
            ),
        )
    };
    let keys = Vec::from_iter(nodes.iter().map(key));
    let sides = [&keys[1..second], &keys[second..]].map(HashSet::<_>::from_iter);
    for (index, node) in nodes.iter_mut().enumerate().skip(1) {
        node.is_marked = !sides[usize::from(index < second)].contains(&keys[index]);
    }
}

pub(crate) fn dot(trees: &[Term], are_rivals: bool) -> String {
    let mut text = "digraph tree {\n  ordering=out;\n".to_string();
    text += "  node [shape=box, style=rounded];\n  edge [arrowhead=none];\n";
    for (index, node) in nodes(trees, are_rivals).iter().enumerate().skip(1) {
        if are_rivals && node.depth == 1 {
            let (closer, title) =
                if index == 1 { ("", "one tree") } else { ("  }\n", "the other") };
            let _ = writeln!(text, "{closer}  subgraph cluster{index} {{\n  label=\"{title}\";");
        }
        let mark =
            if node.is_marked { format!(", color=\"{MARK}\", penwidth=2") } else { String::new() };
        let _ = writeln!(text, "  {index} [label={}{mark}];", dot_label(&node.label));
        for child in &node.children {
            let _ = writeln!(text, "  {index} -> {child};");
        }
    }
    text + if are_rivals { "  }\n}\n" } else { "}\n" }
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

pub(crate) fn svg(trees: &[Term], are_rivals: bool) -> String {
    let nodes = nodes(trees, are_rivals);
    let labels = Vec::from_iter(nodes.iter().map(|node| abridged(&node.label)));
    let widths = Vec::from_iter(
        labels.iter().map(|label| label.width() as f64 * MONOSPACE_WIDTH + 2.0 * PADDING),
    );
    let mut centres = centres(&nodes, &widths);
    let mut divider = None;
    if let (&[_, second], true) = (&nodes[0].children[..], are_rivals) {
        let right = (1..second).map(|it| centres[it] + widths[it] / 2.0).fold(f64::MIN, f64::max);
        let left =
            (second..nodes.len()).map(|it| centres[it] - widths[it] / 2.0).fold(f64::MAX, f64::min);
        centres[second..].iter_mut().for_each(|centre| *centre += right + RIVALS_GAP - left);
        divider = Some(right + RIVALS_GAP / 2.0);
    }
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
        let stroke = if node.is_marked {
            format!(r#"stroke="{MARK}" stroke-width="3""#)
        } else {
            format!(r#"stroke="{INK}""#)
        };
        let (title, label) = (escape(&node.label), escape(&labels[index]));
        let _ = writeln!(
            body,
            r#"<g class="node"><title>{title}</title><rect x="{left:.1}" y="{top}" width="{width:.1}" height="{BOX_HEIGHT}" rx="6" fill="{fill}" {stroke}/><text x="{x:.1}" y="{baseline}" text-anchor="middle">{label}</text></g>"#
        );
        (right, bottom) = (right.max(left + width), bottom.max(foot));
    }
    if let Some(x) = divider.map(|x| x - origin) {
        let _ = writeln!(
            body,
            r#"<path d="M{x:.1} 0 V{bottom}" stroke="{INK}" stroke-dasharray="3 6"/>"#
        );
    }
    monospace_document(right, bottom, &body)
}
