//! A diagram for Graphviz.

use super::Diagram;
use crate::diagnostic::wording::visible;

pub(crate) fn dot(diagram: &Diagram) -> String {
    let mut text = "digraph automaton {\n  rankdir=LR;\n  node [shape=circle];\n".to_string();
    text += "  start [shape=point, style=invis];\n";
    for (index, node) in diagram.nodes.iter().enumerate() {
        let caption = if node.caption.is_empty() {
            String::new()
        } else {
            format!("\\n{}", escape(&node.caption))
        };
        let shape = if node.is_double { ", shape=doublecircle" } else { "" };
        text += &format!("  {index} [label=\"{}{caption}\"{shape}];\n", escape(&node.name));
    }
    text += &format!("  start -> {};\n", diagram.start);
    for arrow in &diagram.arrows {
        text +=
            &format!("  {} -> {} [label=\"{}\"];\n", arrow.from, arrow.to, escape(&arrow.label));
    }
    text + "}\n"
}

/// Graphviz reads HTML entities in labels as well as its own backslash escapes.
pub(super) fn escape(text: &str) -> String {
    visible(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
