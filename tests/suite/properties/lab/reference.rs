//! Slow and plain definitions, for the tests to compare the lab with.

use std::collections::{BTreeMap, BTreeSet};

/// Each production is a rule and its symbols. The first rule is the start, and a symbol with no
/// rule is a terminal of one character.
#[derive(Clone)]
pub struct Cfg(pub Vec<(String, Vec<String>)>);

impl Cfg {
    /// From lines such as `S -> a S | ε`.
    pub fn read(text: &str) -> Self {
        let (mut productions, mut rule) = (Vec::new(), "");
        for line in text.lines() {
            let (name, right) = line.split_once("->").or(line.split_once('|')).unwrap();
            rule = if name.trim().is_empty() { rule } else { name.trim() };
            for row in right.split('|') {
                let symbols = row.split_whitespace().filter(|&it| it != "ε").map(String::from);
                productions.push((rule.into(), symbols.collect()));
            }
        }
        Self(productions)
    }

    pub fn text(&self) -> String {
        self.0.iter().map(|(rule, symbols)| format!("{rule} -> {}\n", symbols.join(" "))).collect()
    }

    pub fn start(&self) -> &str {
        &self.0[0].0
    }

    pub fn is_rule(&self, symbol: &str) -> bool {
        self.0.iter().any(|(rule, _)| rule == symbol)
    }

    /// The least set of rules that has each one with an alternative that `qualifies` by that set.
    fn least(&self, qualifies: impl Fn(&[String], &BTreeSet<&str>) -> bool) -> BTreeSet<&str> {
        let mut set = BTreeSet::new();
        while let Some((rule, _)) =
            self.0.iter().find(|(rule, row)| !set.contains(&**rule) && qualifies(row, &set))
        {
            set.insert(&**rule);
        }
        set
    }

    pub fn is_productive(&self) -> bool {
        let ends = |it: &str, set: &BTreeSet<&str>| !self.is_rule(it) || set.contains(it);
        let productive = self.least(|row, set| row.iter().all(|it| ends(it, set)));
        self.0.iter().all(|(rule, _)| productive.contains(&**rule))
    }

    pub fn reachable(&self) -> Self {
        let mut rules = BTreeSet::from([self.start()]);
        for (rule, row) in self.0.iter().cycle().take(self.0.len() * self.0.len()) {
            if rules.contains(&**rule) {
                rules.extend(row.iter().map(String::as_str));
            }
        }
        Self(self.0.iter().filter(|(rule, _)| rules.contains(&**rule)).cloned().collect())
    }

    /// The symbols that can come first in what a row derives, and whether it can be empty.
    fn first<'a>(&'a self, row: &'a [String]) -> (BTreeSet<&'a str>, bool) {
        let nullable = self.least(|row, set| row.iter().all(|it| set.contains(&**it)));
        let leading = |row: &'a [String]| {
            let solid = row.iter().position(|it| !nullable.contains(&**it));
            row[..solid.map_or(row.len(), |at| at + 1)].iter().map(String::as_str)
        };
        let (mut seen, mut pending) = (BTreeSet::new(), Vec::from_iter(leading(row)));
        while let Some(symbol) = pending.pop() {
            if seen.insert(symbol) {
                let own = self.0.iter().filter(|(rule, _)| rule == symbol);
                pending.extend(own.flat_map(|(_, row)| leading(row)));
            }
        }
        (seen, row.iter().all(|it| nullable.contains(&**it)))
    }

    pub fn is_left_recursive(&self) -> bool {
        self.0.iter().any(|(rule, row)| self.first(row).0.contains(&**rule))
    }

    /// Each sentence of up to `longest` tokens, and how many trees it has, up to two.
    pub fn sentences(&self, longest: usize) -> BTreeMap<String, usize> {
        let mut known = BTreeMap::<&str, BTreeMap<String, usize>>::new();
        loop {
            let mut next = BTreeMap::<&str, BTreeMap<_, _>>::new();
            for (rule, symbols) in &self.0 {
                let mut rows = vec![(String::new(), 1)];
                for symbol in symbols {
                    let ends = match self.is_rule(symbol) {
                        true => known.get(&**symbol).cloned().unwrap_or_default(),
                        false => [(symbol.clone(), 1)].into(),
                    };
                    let longer = rows.iter().flat_map(|(row, trees)| {
                        let fitting = ends.iter().filter(|it| row.len() + it.0.len() <= longest);
                        fitting
                            .map(move |(end, more)| (format!("{row}{end}"), (trees * more).min(2)))
                    });
                    rows = longer.collect();
                }
                for (row, trees) in rows {
                    let count = next.entry(rule).or_default().entry(row).or_insert(0);
                    *count = (*count + trees).min(2);
                }
            }
            if next == known {
                return known.remove(self.start()).unwrap_or_default();
            }
            known = next;
        }
    }

    /// Knuth's canonical construction, for a grammar in which every rule is productive.
    pub fn is_lr1(&self) -> bool {
        let whole = ("whole".into(), vec![self.start().into(), "$".into()]);
        let productions = [&[whole], &self.0[..]].concat();
        let firsts = Vec::from_iter(productions.iter().map(|(_, row)| {
            Vec::from_iter((1..=row.len()).map(|after| self.first(&row[after..])))
        }));
        let (mut seen, mut kernels) = (BTreeSet::new(), vec![BTreeSet::from([(0, 0, "$")])]);
        while let Some(mut items) = kernels.pop() {
            let (mut moves, mut reductions) = (BTreeMap::<_, BTreeSet<_>>::new(), Vec::new());
            let mut pending = Vec::from_iter(items.clone());
            while let Some((production, dot, after)) = pending.pop() {
                let Some(next) = productions[production].1.get(dot) else {
                    reductions.push(after);
                    continue;
                };
                moves.entry(&**next).or_default().insert((production, dot + 1, after));
                let (first, is_nullable) = &firsts[production][dot];
                let terminals = first.iter().copied().filter(|it| !self.is_rule(it));
                for lookahead in terminals.chain(is_nullable.then_some(after)) {
                    let own = (0..productions.len()).filter(|&id| productions[id].0 == *next);
                    pending.extend(own.map(|id| (id, 0, lookahead)).filter(|&it| items.insert(it)));
                }
            }
            let clashes = |(index, next): (usize, &&str)| {
                moves.contains_key(next) || reductions[..index].contains(next)
            };
            if reductions.iter().enumerate().any(clashes) {
                return false;
            }
            kernels.extend(moves.into_values().filter(|kernel| seen.insert(kernel.clone())));
        }
        true
    }
}
