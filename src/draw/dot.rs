//! A diagram for Graphviz.

use super::{Diagram, MOST_NODES_DRAWN, Node};
use crate::diagnostic::wording::{clipped, visible};

const LONGEST_IN_LEGEND: usize = 100;
/// In characters. Graphviz cannot lay out a node or an edge of any size.
const LONGEST_LABEL: usize = 2_000;
const LONGEST_LINE: usize = 100;
/// In bytes. Graphviz refuses a string of 16 KiB, but joins shorter ones.
const LONGEST_STRING: usize = 4_000;

/// Inside its circle a caption would make it huge, so captions are tooltips, and a legend.
pub(crate) fn dot(diagram: &Diagram) -> String {
    let mut text = "digraph automaton {\n  rankdir=LR;\n  node [shape=circle];\n".to_string();
    let entry = |node: &Node| {
        let entry = clipped(&format!("{} = {}", node.name, node.caption), LONGEST_IN_LEGEND);
        (!node.caption.is_empty()).then(|| format!("\"{}\\l\"", escape(&entry)))
    };
    let legend = Vec::from_iter(diagram.nodes.iter().filter_map(entry).take(MOST_NODES_DRAWN + 1));
    if (1..=MOST_NODES_DRAWN).contains(&legend.len()) {
        text += &format!("  labeljust=l;\n  label={};\n", legend.join("\n    + "));
    }
    text += "  start [shape=point, style=invis];\n";
    for (index, node) in diagram.nodes.iter().enumerate() {
        let tooltip = match node.caption.as_str() {
            "" => String::new(),
            caption => format!(", tooltip={}", label(caption)),
        };
        let shape = if node.is_double { ", shape=doublecircle" } else { "" };
        text += &format!("  {index} [label={}{tooltip}{shape}];\n", label(&node.name));
    }
    text += &format!("  start -> {};\n", diagram.start);
    for arrow in &diagram.arrows {
        text += &format!("  {} -> {} [label={}];\n", arrow.from, arrow.to, label(&arrow.label));
    }
    text + "}\n"
}

/// A text of any length, as a string of DOT.
pub(super) fn label(text: &str) -> String {
    let characters = Vec::from_iter(clipped(text, LONGEST_LABEL).chars());
    let lines = characters.chunks(LONGEST_LINE).enumerate().map(|(index, line)| {
        format!("{}{}", if index == 0 { "" } else { "\\n" }, escape(&String::from_iter(line)))
    });
    joined(lines)
}

/// Short lines, set flush left, as a string of DOT.
pub(super) fn left_lines(lines: impl Iterator<Item = String>) -> String {
    joined(lines.map(|line| escape(&line) + "\\l"))
}

fn joined(pieces: impl Iterator<Item = String>) -> String {
    let (mut text, mut opened_at) = (String::from('"'), 0);
    for piece in pieces {
        if text.len() - opened_at > LONGEST_STRING {
            text += "\"\n    + \"";
            opened_at = text.len();
        }
        text += &piece;
    }
    text + "\""
}

/// Graphviz reads HTML entities in labels as well as its own backslash escapes.
fn escape(text: &str) -> String {
    visible(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
