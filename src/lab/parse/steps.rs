//! A parse as the steps that a student would write down.

use std::collections::VecDeque;

use super::Parsed;
use crate::diagnostic::wording::abridged;
use crate::draw::table::table;
use crate::lab::derivation::{Derivation, Step};
use crate::lab::grammar::{Grammar, ProductionId, Symbol};

/// On either side of the point of work. With no limit, the output would be quadratic.
const MOST_SYMBOLS_SHOWN: usize = 16;

fn near(words: impl Iterator<Item = String>) -> VecDeque<String> {
    let mut words = VecDeque::from_iter(words.take(MOST_SYMBOLS_SHOWN + 1));
    if let Some(last) = words.get_mut(MOST_SYMBOLS_SHOWN) {
        *last = "…".into();
    }
    words
}

fn spell(grammar: &Grammar, symbol: Symbol) -> String {
    match symbol {
        Symbol::Terminal(terminal)
            if grammar[terminal].name().trim() == grammar[terminal].name() =>
        {
            abridged(&grammar[terminal].name())
        }
        _ => abridged(&grammar.spell(symbol)),
    }
}

/// The last few, and then the first few of `after`, which is a stack.
fn form(grammar: &Grammar, before: &[Symbol], after: &[Symbol]) -> String {
    let words =
        |symbols: &[Symbol]| near(symbols.iter().rev().map(|&symbol| spell(grammar, symbol)));
    Vec::from_iter(words(before).into_iter().rev().chain(words(after))).join(" ")
}

impl Parsed<'_> {
    pub fn leftmost_derivation(&self, tree: &Derivation) -> String {
        let grammar = self.grammar;
        let (mut matched, mut pending) = (Vec::new(), vec![tree.symbol(grammar, 0)]);
        let mut rows = vec![vec![String::new(), form(grammar, &[], &pending)]];
        for step in &tree.steps {
            pending.pop();
            match *step {
                Step::Leaf(symbol) => matched.push(symbol),
                Step::Expand(id) => {
                    pending.extend(grammar[id].symbols.iter().rev());
                    let form =
                        Some(form(grammar, &matched, &pending)).filter(|form| !form.is_empty());
                    rows.push(vec![
                        "⇒".into(),
                        form.unwrap_or("ε".into()),
                        grammar.spell_production(id),
                    ]);
                }
            }
        }
        table(&rows)
    }

    pub fn shifts_and_reductions(&self, tree: &Derivation) -> String {
        let grammar = self.grammar;
        let mut rows = vec![Vec::from(["stack", "input", "action"].map(String::from))];
        let mut row = |stack: &[Symbol], read: usize, action: String| {
            let input = self.tokens[read..].iter().map(|&span| abridged(self.source.slice(span)));
            rows.push(vec![
                form(grammar, stack, &[]),
                Vec::from(near(input.chain(["$".into()]))).join(" "),
                action,
            ]);
        };
        let (mut stack, mut read) = (Vec::new(), 0);
        // Each production that has begun, and how high the stack is when it can be reduced.
        let mut open: Vec<(ProductionId, usize)> = Vec::new();
        for step in &tree.steps {
            match *step {
                Step::Expand(id) => open.push((id, stack.len() + grammar[id].symbols.len())),
                Step::Leaf(symbol) => {
                    row(&stack, read, "shift".into());
                    stack.push(symbol);
                    read += 1;
                }
            }
            while let Some((id, height)) = open.pop_if(|&mut (_, height)| height == stack.len()) {
                row(&stack, read, format!("reduce {}", grammar.spell_production(id)));
                stack.truncate(height - grammar[id].symbols.len());
                stack.push(Symbol::Rule(grammar[id].rule));
            }
        }
        row(&stack, read, "accept".into());
        table(&rows)
    }
}
