//! The views of a program.

use serde::Deserialize;

use super::block::{Block, MOST_ROWS, Mark, Page};
use super::offsets::Offsets;
use crate::Limits;
use crate::api::{Failure, Node, Program, TraceFormat, TreeFormat};

const MOST_STEPS: u64 = 1_000_000_000;
const MOST_MIB: u64 = 256;

#[derive(Deserialize)]
#[serde(tag = "view", rename_all = "lowercase")]
pub(super) enum View {
    Output,
    Tokens,
    Tree { choice: Style },
    Derivation { choice: Style },
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Style {
    Outline,
    Picture,
}

pub(super) fn show(
    program: &Program,
    view: View,
    depth: u64,
    page: &mut Page,
) -> Result<(), Failure> {
    let limits = Limits::default().max_depth(depth).max_steps(MOST_STEPS).max_memory(MOST_MIB);
    let offsets = Offsets::new(program.source().text());
    match view {
        View::Output => {
            let run = program.run(limits);
            if !run.output.is_empty() {
                page.shortened(&run.output, |text| Block::Output { text });
            } else if run.diagnostics.is_empty() {
                page.note("The program has run, and printed nothing.");
            }
            page.messages(&run.diagnostics);
        }
        View::Tokens => {
            outline(program.tokens()?.iter(), &offsets, |marks| Block::Tokens { marks }, page)
        }
        View::Tree { choice: Style::Outline } => {
            outline(program.tree()?.roots(), &offsets, |marks| Block::Tree { marks }, page)
        }
        View::Tree { choice: Style::Picture } => {
            let tree = program.tree()?;
            page.picture("Syntax tree", tree.render(TreeFormat::Svg));
            outline(tree.roots(), &offsets, |marks| Block::Places { marks }, page);
        }
        View::Derivation { choice } => {
            let trace = program.trace(limits);
            match choice {
                _ if trace.is_empty() => {}
                Style::Outline => page.text(&trace.render(TraceFormat::Text)),
                Style::Picture => page.picture("Derivation", trace.render(TraceFormat::Svg)),
            }
            page.messages(&trace.diagnostics);
        }
    }
    Ok(())
}

fn outline<'a>(
    roots: impl Iterator<Item = Node<'a>>,
    offsets: &Offsets,
    block: fn(Vec<Mark>) -> Block,
    page: &mut Page,
) {
    let (mut marks, mut pending) = (Vec::new(), Vec::from_iter(roots.map(|root| (root, 0))));
    pending.reverse();
    while let Some((node, depth)) = pending.pop_if(|_| marks.len() < MOST_ROWS) {
        marks.push(Mark {
            label: node.label(),
            depth,
            range: node.place().map(|it| offsets.range(it.span)),
        });
        pending.extend(node.children().into_iter().rev().map(|child| (child, depth + 1)));
    }
    page.add(block(marks));
    if !pending.is_empty() {
        page.note_cut();
    }
}
