//! A parse as the steps that a student would write down.

use std::collections::VecDeque;

use super::Parsed;
use crate::diagnostic::wording::abridged;
use crate::draw::table::table;
use crate::lab::derivation::{Derivation, Step};
use crate::lab::grammar::{Grammar, ProductionId, Symbol, TerminalId};
use crate::lab::lr::{Entry, LrTable};

/// On either side of the point of work. With no limit, the output would be quadratic.
const MOST_SYMBOLS_SHOWN: usize = 16;
const HEADINGS: [&str; 3] = ["stack", "input", "action"];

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

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum End {
    Left,
    Right,
}

impl Parsed<'_> {
    /// Each step replaces the rule that is nearest to one end.
    pub fn derivation(&self, tree: &Derivation, end: End) -> String {
        let grammar = self.grammar;
        let (mut matched, mut pending, mut nodes) =
            (Vec::new(), vec![tree.symbol(grammar, 0)], vec![0]);
        let mut rows = vec![vec![String::new(), form(grammar, &[], &pending)]];
        while let Some((node, symbol)) = nodes.pop().zip(pending.pop()) {
            let Some(id) = tree.production(node) else {
                matched.push(symbol);
                continue;
            };
            let start = nodes.len();
            nodes.extend(tree.children(node));
            if end == End::Left {
                nodes[start..].reverse();
            }
            pending.extend(nodes[start..].iter().map(|&child| tree.symbol(grammar, child)));
            let form = if end == End::Left {
                form(grammar, &matched, &pending)
            } else {
                form(grammar, &pending, &matched)
            };
            rows.push(vec![
                "⇒".into(),
                if form.is_empty() { "ε".into() } else { form },
                grammar.spell_production(id),
            ]);
        }
        table(&rows)
    }

    fn input_from(&self, read: usize) -> String {
        let input = self.tokens[read..].iter().map(|&span| match span.range().is_empty() {
            true => self.grammar.end_marker.map(|it| self.grammar[it].name()).unwrap_or_default(),
            false => abridged(self.source.slice(span)),
        });
        Vec::from(near(input.chain(["$".into()]))).join(" ")
    }

    /// The moves of a predictive parser. The top of its stack is on the left.
    pub fn predictions_and_matches(&self, tree: &Derivation) -> String {
        let (grammar, mut rows, mut read) =
            (self.grammar, vec![Vec::from(HEADINGS.map(String::from))], 0);
        let mut stack = vec![Symbol::Terminal(TerminalId::END), tree.symbol(grammar, 0)];
        for step in tree.steps() {
            let mut row = vec![form(grammar, &[], &stack), self.input_from(read)];
            stack.pop();
            row.push(match step {
                Step::Expand(id) => {
                    stack.extend(grammar[id].symbols.iter().rev());
                    grammar.spell_production(id)
                }
                Step::Leaf(symbol) => {
                    read += 1;
                    format!("match {}", spell(grammar, symbol))
                }
            });
            rows.push(row);
        }
        rows.push(vec![form(grammar, &[], &stack), self.input_from(read), "accept".into()]);
        table(&rows)
    }

    /// With a machine, its states stand between the symbols of the stack.
    pub fn shifts_and_reductions(&self, tree: &Derivation, machine: Option<&LrTable>) -> String {
        let (grammar, mut rows) = (self.grammar, vec![Vec::from(HEADINGS.map(String::from))]);
        let pushed = |stack: &[(Symbol, usize)], symbol: Symbol| {
            let transitions =
                machine.map(|it| &it.states[stack.last().map_or(0, |top| top.1)].transitions);
            (
                symbol,
                transitions.into_iter().flatten().find(|it| it.0 == symbol).map_or(0, |it| it.1),
            )
        };
        let mut row = |stack: &[(Symbol, usize)], read: usize, action: String| {
            let word = |&(symbol, state): &(Symbol, usize)| {
                spell(grammar, symbol) + &machine.map_or(String::new(), |_| format!(" {state}"))
            };
            let words = near(stack.iter().rev().map(word).chain(machine.map(|_| "0".into())));
            rows.push(vec![
                Vec::from_iter(words.into_iter().rev()).join(" "),
                self.input_from(read),
                action,
            ]);
        };
        let (mut stack, mut read) = (Vec::new(), 0);
        // Each production that has begun, and how high the stack is when it can be reduced.
        let mut open: Vec<(ProductionId, usize)> = Vec::new();
        for step in tree.steps() {
            match step {
                Step::Expand(id) => open.push((id, stack.len() + grammar[id].symbols.len())),
                Step::Leaf(symbol) => {
                    let top = pushed(&stack, symbol);
                    row(
                        &stack,
                        read,
                        machine.map_or("shift".into(), |_| Entry::Shift(top.1).in_words(grammar)),
                    );
                    stack.push(top);
                    read += 1;
                }
            }
            while let Some((id, height)) = open.pop_if(|&mut (_, height)| height == stack.len()) {
                row(&stack, read, Entry::Reduce(id).in_words(grammar));
                stack.truncate(height - grammar[id].symbols.len());
                stack.push(pushed(&stack, Symbol::Rule(grammar[id].rule)));
            }
        }
        row(&stack, read, "accept".into());
        table(&rows)
    }
}
