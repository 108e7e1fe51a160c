//! A term as an indented tree, a node a line.

use std::fmt::{self, Write};

use super::notation::{is_atomic, write_notation, write_visible};
use super::view::{Level, TermView};
use super::{Spelling, Term};

/// Deeper nodes show their depth as a number, so that output stays linear in the size of the tree.
const DEEPEST_INDENT: usize = 40;

/// Any tree. `open` writes the line for a node, and adds the nodes under it to a list.
pub(crate) fn write_outline<N>(
    out: &mut dyn Write,
    root: N,
    open: impl Fn(&mut dyn Write, N, &mut Vec<N>) -> fmt::Result,
) -> fmt::Result {
    // Each node, with its depth, the length of its margin, and whether it is its parent's last.
    let (mut pending, mut children, mut margin) =
        (vec![(root, 0, 0, true)], Vec::new(), String::new());
    while let Some((node, depth, width, is_last)) = pending.pop() {
        margin.truncate(width);
        if depth > 0 {
            out.write_str(&margin)?;
            out.write_str(if is_last { "└─ " } else { "├─ " })?;
        }
        match depth {
            0 => {}
            1..=DEEPEST_INDENT => margin += if is_last { "   " } else { "│  " },
            _ => write!(out, "[depth {depth}] ")?,
        }
        open(out, node, &mut children)?;
        out.write_char('\n')?;
        let last_first = children.drain(..).rev().enumerate();
        pending
            .extend(last_first.map(|(index, child)| (child, depth + 1, margin.len(), index == 0)));
    }
    Ok(())
}

/// Writes a node's name with its details, and adds the nodes under it to `children`.
pub(crate) fn write_heading<'a, T: TermView<'a>>(
    out: &mut dyn Write,
    term: T,
    children: &mut Vec<T>,
) -> fmt::Result {
    let Level::Constructor { name, spelling, arguments, .. } = term.level() else {
        return write_notation(out, term);
    };
    if matches!(spelling, Spelling::Transparent) {
        return write_notation(out, term);
    }
    write_visible(out, name)?;
    for argument in arguments {
        if argument.is_node() {
            children.push(argument);
        } else if let Level::List(items) = argument.level()
            && items.clone().any(T::is_node)
        {
            children.extend(items);
        } else {
            let [open, close] = if is_atomic(argument) { [" ", ""] } else { [" (", ")"] };
            out.write_str(open)?;
            write_notation(out, argument)?;
            out.write_str(close)?;
        }
    }
    Ok(())
}

pub(crate) fn outline(root: &Term) -> String {
    let mut text = String::new();
    let _ = write_outline(&mut text, root, write_heading);
    text
}

impl Term {
    pub fn heading_and_children(&self) -> (String, Vec<&Term>) {
        let (mut heading, mut children) = (String::new(), Vec::new());
        let _ = write_heading(&mut heading, self, &mut children);
        (heading, children)
    }
}
