//! Reading one tree, or two, out of a finished chart.

use super::earley::{Chart, ColumnId, TOKEN};
use crate::lab::derivation::{Derivation, Step};
use crate::lab::grammar::Symbol;

/// The tree of something empty can be exponential in the size of the grammar.
const MOST_STEPS: usize = 50_000_000;

enum Pending {
    Finished(u32),
    Token(Symbol),
}

impl Chart<'_> {
    /// A tree of the input, and a second if it has more. `end` is the column after its end.
    pub(super) fn trees(&self, end: ColumnId) -> Option<Vec<Derivation>> {
        let before_end = self.items[self.kernel(end).start as usize].link.previous;
        let root = self.items[before_end as usize].link.child;
        let mut trees = vec![self.tree(root, false)?];
        trees.extend(self.tree(root, true).filter(|second| *second != trees[0]));
        Some(trees)
    }

    /// Takes the first way everywhere, or the second at one place where there are two.
    fn tree(&self, root: u32, mut deviates: bool) -> Option<Derivation> {
        let analysis = self.analysis;
        let (mut steps, mut pending) = (Vec::new(), vec![Pending::Finished(root)]);
        while let Some(next) = pending.pop() {
            let finished = match next {
                Pending::Finished(index) if steps.len() < MOST_STEPS => {
                    self.finished[index as usize]
                }
                Pending::Finished(_) => return None,
                Pending::Token(symbol) => {
                    steps.push(Step::Leaf(symbol));
                    continue;
                }
            };
            let mut index =
                finished.second.filter(|_| std::mem::take(&mut deviates)).unwrap_or(finished.item);
            let production = analysis[self.items[index as usize].dot].production;
            steps.push(Step::Expand(production));
            for &symbol in analysis.grammar[production].symbols.iter().rev() {
                let item = self.items[index as usize];
                let is_second = item.has_second_link && std::mem::take(&mut deviates);
                let link = if is_second { self.second_links[&index] } else { item.link };
                pending.push(if link.child == TOKEN {
                    Pending::Token(symbol)
                } else {
                    Pending::Finished(link.child)
                });
                index = link.previous;
            }
        }
        Some(Derivation::new(&analysis.grammar, steps))
    }
}
