//! Whether two grammars have the same rules, but for their names and their order.
//!
//! As in minimising a DFA, all rules begin in one group, and a group is split until its rules have
//! the same alternatives. Rules that stay together derive the same sentences.

use std::collections::{BTreeSet, HashMap};

use crate::lab::grammar::{Grammar, Symbol};
use crate::lab::tokens::SharedToken;

/// Each round looks at all the rules. A chain of more than this is left to the other methods.
const MOST_ROUNDS: usize = 100;

#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Part<'a> {
    Group(usize),
    /// The shared tokens that a terminal matches.
    Tokens(&'a [usize]),
}

pub(super) fn are_alike(grammars: [&Grammar; 2], tokens: &[SharedToken]) -> bool {
    let mut matched = grammars.map(|grammar| vec![Vec::new(); grammar.terminals.len()]);
    for (index, token) in tokens.iter().enumerate() {
        for (side, terminal) in token.terminals.into_iter().enumerate() {
            terminal.into_iter().for_each(|it| matched[side][it.0].push(index));
        }
    }
    let (mut groups, mut count) = (grammars.map(|grammar| vec![0; grammar.rules.len()]), 1);
    for _ in 0..MOST_ROUNDS {
        let mut numbers = HashMap::new();
        groups = [0, 1].map(|side| {
            let part = |symbol: &Symbol| match *symbol {
                Symbol::Rule(rule) => Part::Group(groups[side][rule.0]),
                Symbol::Terminal(terminal) => Part::Tokens(&matched[side][terminal.0]),
            };
            Vec::from_iter(grammars[side].rule_ids().map(|rule| {
                let alternatives = grammars[side]
                    .alternatives(rule)
                    .map(|it| Vec::from_iter(it.symbols.iter().map(part)));
                let fresh = numbers.len();
                *numbers
                    .entry((groups[side][rule.0], BTreeSet::from_iter(alternatives)))
                    .or_insert(fresh)
            }))
        });
        let [first, second] = [0, 1].map(|side| groups[side][grammars[side].starts[0].0]);
        if first != second || std::mem::replace(&mut count, numbers.len()) == numbers.len() {
            return first == second;
        }
    }
    false
}
