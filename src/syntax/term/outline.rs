//! A term as an indented tree, a node a line.

use std::fmt::Write;

use super::{Constructor, Spelling, Term};
use crate::diagnostic::wording::visible;

/// Deeper nodes show their depth as a number, so that output stays linear in the size of the tree.
const DEEPEST_INDENT: usize = 40;

pub(crate) fn outline(root: &Term) -> String {
    indented(root, Term::heading_and_children)
}

/// Any tree, given the line for each node and the nodes under it.
pub(crate) fn indented<N>(root: N, open: impl Fn(N) -> (String, Vec<N>)) -> String {
    let mut text = String::new();
    // For the current node and each ancestor below the root: is it the last of its siblings?
    let mut is_last: Vec<bool> = Vec::new();
    let mut pending = vec![(root, 0, true)];
    while let Some((node, depth, last)) = pending.pop() {
        if depth > 0 {
            is_last.truncate(depth - 1);
            for &ancestor_is_last in is_last.iter().take(DEEPEST_INDENT) {
                text += if ancestor_is_last { "   " } else { "│  " };
            }
            text += if last { "└─ " } else { "├─ " };
            is_last.push(last);
        }
        if depth > DEEPEST_INDENT {
            let _ = write!(text, "[depth {depth}] ");
        }
        let (heading, children) = open(node);
        text += &heading;
        text.push('\n');
        let youngest_first = children.into_iter().rev().enumerate();
        pending.extend(youngest_first.map(|(index, child)| (child, depth + 1, index == 0)));
    }
    text
}

impl Term {
    /// A node's name with its details, and the nodes under it.
    pub fn heading_and_children(&self) -> (String, Vec<&Term>) {
        let (name, arguments) = match self {
            Self::Constructor(Constructor { name, arguments, spelling, .. })
                if !matches!(spelling, Spelling::Transparent) =>
            {
                (name, arguments)
            }
            _ => return (self.to_string(), Vec::new()),
        };
        let mut heading = visible(name);
        let mut children = Vec::new();
        for argument in &arguments.0 {
            match argument {
                _ if argument.is_node() => children.push(argument),
                Self::List(items) if items.0.iter().any(Self::is_node) => children.extend(&items.0),
                _ if argument.is_atomic() => heading += &format!(" {argument}"),
                _ => heading += &format!(" ({argument})"),
            }
        }
        (heading, children)
    }

    fn is_node(&self) -> bool {
        matches!(self, Self::Constructor(Constructor { span: Some(_), .. }))
    }
}
