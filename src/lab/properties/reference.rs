//! Slow and plain definitions, for the tests to compare the lab with.

use std::collections::{BTreeMap, BTreeSet};

use crate::lab::grammar::{Grammar, Symbol, TerminalId};
use crate::lab::sets::Sets;

/// Each sentence of up to `longest` one-letter tokens, and how many trees it has, up to two.
pub fn sentences(grammar: &Grammar, longest: usize) -> BTreeMap<String, usize> {
    let mut known = vec![BTreeMap::<String, usize>::new(); grammar.rules.len()];
    loop {
        let mut next = vec![BTreeMap::new(); grammar.rules.len()];
        for production in &grammar.productions {
            let mut rows = vec![(String::new(), 1)];
            for &symbol in &production.symbols {
                let ends = match symbol {
                    Symbol::Terminal(terminal) => [(grammar[terminal].name(), 1)].into(),
                    Symbol::Rule(rule) => known[rule.0].clone(),
                };
                let longer = rows.iter().flat_map(|(row, trees)| {
                    let fitting = ends.iter().filter(|(end, _)| row.len() + end.len() <= longest);
                    fitting.map(move |(end, more)| (format!("{row}{end}"), (trees * more).min(2)))
                });
                rows = longer.collect();
            }
            for (row, trees) in rows {
                let count = next[production.rule.0].entry(row).or_insert(0);
                *count = (*count + trees).min(2);
            }
        }
        if next == known {
            return known.swap_remove(grammar.starts[0].0);
        }
        known = next;
    }
}

/// Knuth's canonical construction, for a grammar in which every rule is productive.
pub fn is_lr1(grammar: &Grammar) -> bool {
    let grammar = grammar.clone().augmented();
    let sets = Sets::new(&grammar);
    let close = |mut items: BTreeSet<(usize, usize, usize)>| {
        let mut pending = Vec::from_iter(items.clone());
        while let Some((production, dot, after)) = pending.pop() {
            if let [Symbol::Rule(rule), rest @ ..] = &grammar.productions[production].symbols[dot..]
            {
                let (first, is_nullable) = sets.of_suffixes(rest).pop().unwrap();
                for next in first.ones().chain(is_nullable.then_some(after)) {
                    let predicted = grammar[*rule].productions.iter().map(|id| (id.0, 0, next));
                    pending.extend(predicted.filter(|&item| items.insert(item)));
                }
            }
        }
        items
    };
    let mut pending = vec![close([(grammar[grammar.starts[0]].productions[0].0, 0, 0)].into())];
    let mut seen = BTreeSet::new();
    while let Some(state) = pending.pop() {
        let (mut moves, mut reductions) = (BTreeMap::<_, BTreeSet<_>>::new(), Vec::new());
        for (production, dot, after) in state {
            match grammar.productions[production].symbols.get(dot) {
                Some(&symbol) => {
                    _ = moves.entry(symbol).or_default().insert((production, dot + 1, after))
                }
                None => reductions.push(Symbol::Terminal(TerminalId(after))),
            }
        }
        if reductions
            .iter()
            .enumerate()
            .any(|(index, next)| moves.contains_key(next) || reductions[..index].contains(next))
        {
            return false;
        }
        pending.extend(moves.into_values().filter(|kernel| seen.insert(kernel.clone())).map(close));
    }
    true
}

pub fn is_left_recursive(grammar: &Grammar) -> bool {
    let sets = Sets::new(grammar);
    let corners = |rule| {
        grammar
            .alternatives(rule)
            .flat_map(|it| sets.leading(&it.symbols))
            .filter_map(|it| it.rule())
    };
    grammar.rule_ids().any(|rule| {
        let (mut seen, mut pending) = (BTreeSet::new(), vec![rule]);
        while let Some(next) = pending.pop() {
            pending.extend(corners(next).filter(|&corner| seen.insert(corner)));
        }
        seen.contains(&rule)
    })
}
