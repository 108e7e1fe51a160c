//! Which rules can be empty, and FIRST and FOLLOW.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;

use super::grammar::{Grammar, Symbol, TerminalId};
use crate::sort::StableSort;

pub(crate) type TerminalSet = FixedBitSet;

pub(crate) fn members(set: &TerminalSet) -> impl Iterator<Item = TerminalId> + '_ {
    set.ones().map(TerminalId)
}

/// As tables list them.
pub(crate) fn end_last(terminals: impl Iterator<Item = TerminalId>) -> Vec<TerminalId> {
    let mut terminals = Vec::from_iter(terminals);
    terminals.stable_sort_by_key(|&terminal| terminal == TerminalId::END);
    terminals
}

/// Grows the sets until each holds all those that have an edge to it.
pub(super) fn propagate(sets: &mut [TerminalSet], edges: &[Vec<usize>]) {
    let mut pending = VecDeque::from_iter(0..sets.len());
    let mut is_pending = vec![true; sets.len()];
    while let Some(from) = pending.pop_front() {
        is_pending[from] = false;
        for &to in &edges[from] {
            if let Ok([source, target]) = sets.get_disjoint_mut([from, to])
                && !source.is_subset(target)
            {
                target.union_with(source);
                if !std::mem::replace(&mut is_pending[to], true) {
                    pending.push_back(to);
                }
            }
        }
    }
}

/// Each is indexed by rule.
pub(crate) struct Sets {
    pub nullable: Vec<bool>,
    pub first: Vec<TerminalSet>,
    pub follow: Vec<TerminalSet>,
    terminals: usize,
}

impl Sets {
    pub fn new(grammar: &Grammar) -> Self {
        let terminals = grammar.terminals.len();
        let empty = vec![TerminalSet::with_capacity(terminals); grammar.rules.len()];
        let mut sets =
            Self { nullable: nullable(grammar), first: empty.clone(), follow: empty, terminals };
        sets.find_first(grammar);
        sets.find_follow(grammar);
        sets
    }

    pub fn none(&self) -> TerminalSet {
        TerminalSet::with_capacity(self.terminals)
    }

    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        symbol.rule().is_some_and(|rule| self.nullable[rule.0])
    }

    /// The symbols that can come first, if those before them are empty.
    pub fn leading<'a>(&self, symbols: &'a [Symbol]) -> &'a [Symbol] {
        let solid = symbols.iter().position(|&symbol| !self.is_nullable(symbol));
        solid.map_or(symbols, |last| &symbols[..=last])
    }

    /// FIRST of each suffix of some symbols and whether it can be empty, the shortest first.
    pub fn of_suffixes(&self, symbols: &[Symbol]) -> Vec<(TerminalSet, bool)> {
        let mut suffixes = vec![(self.none(), true)];
        for (index, &symbol) in symbols.iter().rev().enumerate() {
            let mut suffix = if self.is_nullable(symbol) {
                suffixes[index].clone()
            } else {
                (self.none(), false)
            };
            match symbol {
                Symbol::Terminal(terminal) => suffix.0.insert(terminal.0),
                Symbol::Rule(rule) => suffix.0.union_with(&self.first[rule.0]),
            }
            suffixes.push(suffix);
        }
        suffixes
    }

    fn find_first(&mut self, grammar: &Grammar) {
        let mut edges = vec![Vec::new(); grammar.rules.len()];
        for production in &grammar.productions {
            for &symbol in self.leading(&production.symbols) {
                match symbol {
                    Symbol::Terminal(terminal) => self.first[production.rule.0].insert(terminal.0),
                    Symbol::Rule(rule) => edges[rule.0].push(production.rule.0),
                }
            }
        }
        propagate(&mut self.first, &edges);
    }

    fn find_follow(&mut self, grammar: &Grammar) {
        let mut edges = vec![Vec::new(); grammar.rules.len()];
        grammar.starts.iter().for_each(|start| self.follow[start.0].insert(TerminalId::END.0));
        for production in &grammar.productions {
            let rests = self.of_suffixes(&production.symbols);
            for (symbol, (first, is_nullable)) in production.symbols.iter().rev().zip(rests) {
                if let Symbol::Rule(rule) = symbol {
                    self.follow[rule.0].union_with(&first);
                    if is_nullable {
                        edges[production.rule.0].push(rule.0);
                    }
                }
            }
        }
        propagate(&mut self.follow, &edges);
    }
}

fn nullable(grammar: &Grammar) -> Vec<bool> {
    let shortest = super::shortest::Shortest::new(grammar);
    grammar.rule_ids().map(|rule| shortest.length(Symbol::Rule(rule)) == Some(0)).collect()
}
