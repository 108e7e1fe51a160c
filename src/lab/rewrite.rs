//! Left factoring, normal forms and the removal of left recursion. All keep the language, but not the trees.

use std::collections::{HashMap, HashSet};

use super::grammar::{Grammar, Origin, RuleId, Symbol};
use super::sets::Sets;
use crate::diagnostic::Diagnostic;
use crate::sort::StableSort;

const MOST_SYMBOLS: usize = 500_000;

type Alternatives = Vec<Vec<Symbol>>;
type Rewritten<T = ()> = Result<T, Box<Diagnostic>>;

#[derive(Clone)]
pub(crate) struct Rewriter {
    /// With no productions.
    grammar: Grammar,
    rules: Vec<Alternatives>,
    /// For each rule, the one of the original grammar that it is printed after.
    families: Vec<RuleId>,
    names: HashSet<String>,
    /// The last that was given to a new rule with each stem.
    numbers: HashMap<&'static str, usize>,
    symbols: usize,
}

impl Rewriter {
    pub fn new(grammar: &Grammar) -> Self {
        let mut grammar = grammar.with_right_recursive_lists();
        grammar.rules.iter_mut().for_each(|rule| rule.is_inline = false);
        let alternatives =
            |rule| grammar.alternatives(rule).map(|each| each.symbols.clone()).collect();
        Self {
            rules: grammar.rule_ids().map(alternatives).collect(),
            families: grammar.rule_ids().collect(),
            names: grammar
                .rules
                .iter()
                .map(|rule| rule.name.clone())
                .chain(grammar.terminals.iter().map(|it| it.name()))
                .collect(),
            grammar: grammar.with_productions([]),
            numbers: HashMap::new(),
            symbols: 0,
        }
    }

    /// Each new rule's productions come after those of the rule that it was made from.
    pub fn grammar(&self) -> Grammar {
        let mut grammar = self.grammar.clone();
        let mut order = Vec::from_iter(grammar.rule_ids());
        order.stable_sort_by_key(|rule| self.families[rule.0]);
        for rule in order {
            self.rules[rule.0]
                .iter()
                .for_each(|symbols| grammar.add_implied(rule, symbols.clone()));
        }
        grammar
    }

    /// A new rule named after another: `E'`, `E''`, and then `E'3`.
    fn offshoot(&mut self, of: RuleId, alternatives: Alternatives) -> RuleId {
        let family = self.families[of.0];
        let name = &self.grammar[family].name;
        let (stem, closer) = name
            .strip_suffix('>')
            .filter(|_| name.starts_with('<'))
            .map_or((name.as_str(), ""), |stem| (stem, ">"));
        let marks =
            ["'".into(), "''".into()].into_iter().chain((3..).map(|count| format!("'{count}")));
        let mut names = marks.map(|mark: String| format!("{stem}{mark}{closer}"));
        let name = names.find(|name| !self.names.contains(name)).unwrap_or_default();
        self.add(name, family, alternatives)
    }

    fn add(&mut self, name: String, family: RuleId, alternatives: Alternatives) -> RuleId {
        self.names.insert(name.clone());
        self.rules.push(alternatives);
        self.families.push(family);
        self.grammar.add_rule(name, self.grammar[family].span, Origin::Written)
    }

    fn count(&mut self, symbols: &[Symbol]) -> Rewritten {
        self.symbols += 1 + symbols.len();
        match self.symbols {
            ..MOST_SYMBOLS => Ok(()),
            _ => Err(self
                .grammar
                .too_large("rewritten so, it would have too many alternatives")
                .into()),
        }
    }

    /// `A -> x y | x z` becomes `A -> x A'` and `A' -> y | z`.
    pub fn left_factor(&mut self) {
        let mut index = 0;
        while index < self.rules.len() {
            let (mut groups, mut places): (Vec<Alternatives>, _) = (Vec::new(), HashMap::new());
            for symbols in distinct(std::mem::take(&mut self.rules[index])) {
                let place = *places.entry(symbols.first().copied()).or_insert(groups.len());
                groups.resize(groups.len().max(place + 1), Vec::new());
                groups[place].push(symbols);
            }
            for group in groups {
                let is_shared =
                    |at: &usize| group.iter().all(|symbols| symbols.get(*at) == group[0].get(*at));
                let length = (0..group[0].len()).take_while(is_shared).count();
                let mut prefix = group[0][..length].to_vec();
                if group.len() > 1 {
                    let rests = group.iter().map(|symbols| symbols[length..].to_vec());
                    prefix.push(Symbol::Rule(self.offshoot(RuleId(index), rests.collect())));
                }
                self.rules[index].push(prefix);
            }
            index += 1;
        }
    }

    /// Paull's algorithm, on only the rules that need it. That is not enough where the recursion
    /// hides behind something empty or a rule derives itself, and then those go first.
    pub fn remove_left_recursion(&mut self) -> Rewritten {
        let mut plain = self.clone();
        if plain.substitute().is_ok() && plain.left_recursive_groups().is_empty() {
            *self = plain;
            return Ok(());
        }
        self.remove_empty_alternatives()?;
        self.merge_cycles();
        self.substitute()
    }

    /// The sets of rules that can each begin with the others.
    fn left_recursive_groups(&self) -> Vec<Vec<RuleId>> {
        let sets = Sets::new(&self.grammar());
        self.cycles(|symbols| sets.leading(symbols))
    }

    fn cycles<'a>(&'a self, successors: impl Fn(&'a [Symbol]) -> &'a [Symbol]) -> Vec<Vec<RuleId>> {
        let mut graph =
            petgraph::graphmap::DiGraphMap::<RuleId, (), rustc_hash::FxBuildHasher>::default();
        for (rule, alternatives) in self.grammar.rule_ids().zip(&self.rules) {
            let next = alternatives.iter().flat_map(|symbols| successors(symbols));
            graph.extend(next.filter_map(|symbol| Some((rule, symbol.rule()?))));
        }
        let mut groups = petgraph::algo::kosaraju_scc(&graph);
        groups.retain(|group| group.len() > 1 || graph.contains_edge(group[0], group[0]));
        groups.iter_mut().for_each(|group| group.sort_unstable());
        groups.sort_unstable();
        groups
    }

    fn substitute(&mut self) -> Rewritten {
        for group in self.left_recursive_groups() {
            for (index, &rule) in group.iter().enumerate() {
                for &earlier in &group[..index] {
                    for symbols in std::mem::take(&mut self.rules[rule.0]) {
                        let Some(rest) = symbols.strip_prefix(&[Symbol::Rule(earlier)]) else {
                            self.rules[rule.0].push(symbols);
                            continue;
                        };
                        for opening in self.rules[earlier.0].clone() {
                            let joined = [&opening, rest].concat();
                            self.count(&joined)?;
                            self.rules[rule.0].push(joined);
                        }
                    }
                }
                self.remove_direct_recursion(rule);
            }
        }
        Ok(())
    }

    /// `A -> A x | y` becomes `A -> y A'` and `A' -> x A' | ε`.
    fn remove_direct_recursion(&mut self, rule: RuleId) {
        let own = [Symbol::Rule(rule)];
        let alternatives =
            distinct(std::mem::take(&mut self.rules[rule.0])).filter(|symbols| *symbols != own);
        let (recursive, bases): (Alternatives, _) =
            alternatives.partition(|symbols| symbols.starts_with(&own));
        self.rules[rule.0] = bases;
        if !recursive.is_empty() && !self.rules[rule.0].is_empty() {
            let tail = Symbol::Rule(RuleId(self.rules.len()));
            let steps = recursive.iter().map(|symbols| [&symbols[1..], &[tail]].concat());
            self.offshoot(rule, steps.chain([Vec::new()]).collect());
            self.rules[rule.0].iter_mut().for_each(|symbols| symbols.push(tail));
        }
    }

    /// Afterwards only a start symbol can be empty, and then no alternative has it.
    pub fn remove_empty_alternatives(&mut self) -> Rewritten {
        let sets = Sets::new(&self.grammar());
        let empty_starts = Vec::from_iter(
            self.grammar.starts.iter().copied().filter(|start| sets.nullable[start.0]),
        );
        for index in 0..self.rules.len() {
            let mut all = Vec::new();
            for symbols in std::mem::take(&mut self.rules[index]) {
                let mut variants = vec![Vec::new()];
                for symbol in symbols {
                    let without =
                        if sets.is_nullable(symbol) { variants.clone() } else { Vec::new() };
                    without.iter().try_for_each(|variant| self.count(variant))?;
                    variants.iter_mut().for_each(|variant| variant.push(symbol));
                    variants.extend(without);
                }
                all.extend(variants);
            }
            self.rules[index] = distinct(all)
                .filter(|symbols| !symbols.is_empty() && *symbols != [Symbol::Rule(RuleId(index))])
                .collect();
        }
        for start in empty_starts {
            self.free(start);
            self.rules[start.0].push(Vec::new());
        }
        Ok(())
    }

    /// If an alternative has a start symbol, a new rule takes over all that it does.
    fn free(&mut self, start: RuleId) {
        if self.rules.iter().flatten().flatten().any(|&symbol| symbol == Symbol::Rule(start)) {
            let alternatives = std::mem::take(&mut self.rules[start.0]);
            let inner = self.offshoot(start, alternatives);
            self.rename(&[start], inner);
            self.rules[start.0] = vec![vec![Symbol::Rule(inner)]];
        }
    }

    /// Each alternative becomes two rules or one terminal. The start symbol is in none, and only it can be empty.
    pub fn chomsky(&mut self) -> Rewritten {
        self.grammar.starts.clone().into_iter().for_each(|start| self.free(start));
        let (mut of_terminal, mut of_pair) = (HashMap::new(), HashMap::new());
        // Pairs come first, since removing what is empty doubles an alternative for each symbol.
        for rule in self.grammar.rule_ids() {
            let mut alternatives = std::mem::take(&mut self.rules[rule.0]);
            for symbols in alternatives.iter_mut().filter(|symbols| symbols.len() > 1) {
                for symbol in symbols.iter_mut().filter(|symbol| symbol.terminal().is_some()) {
                    *symbol = *of_terminal
                        .entry(*symbol)
                        .or_insert_with(|| self.rule_for_terminal(*symbol));
                }
                while symbols.len() > 2 {
                    let pair = symbols.split_off(symbols.len() - 2);
                    symbols.push(
                        *of_pair
                            .entry(pair.clone())
                            .or_insert_with(|| self.numbered("X", rule, pair)),
                    );
                }
            }
            self.rules[rule.0] = alternatives;
        }
        self.remove_empty_alternatives()?;
        self.remove_units()
    }

    fn rule_for_terminal(&mut self, terminal: Symbol) -> Symbol {
        let (word, last) = (
            self.grammar.bare_name(terminal),
            self.families.iter().copied().max().unwrap_or(RuleId(0)),
        );
        let name = self.bracketed(format!("T_{word}"));
        match word.chars().all(|it| it.is_ascii_alphanumeric() || it == '_')
            && !self.names.contains(&name)
        {
            true => Symbol::Rule(self.add(name, last, vec![vec![terminal]])),
            false => self.numbered("T", last, vec![terminal]),
        }
    }

    fn numbered(&mut self, stem: &'static str, of: RuleId, symbols: Vec<Symbol>) -> Symbol {
        loop {
            let number = *self.numbers.entry(stem).and_modify(|it| *it += 1).or_insert(1);
            let name = self.bracketed(format!("{stem}{number}"));
            if !self.names.contains(&name) {
                return Symbol::Rule(self.add(name, self.families[of.0], vec![symbols]));
            }
        }
    }

    /// In the style of the start symbol's name.
    fn bracketed(&self, name: String) -> String {
        if self.grammar[self.grammar.starts[0]].name.starts_with('<') {
            format!("<{name}>")
        } else {
            name
        }
    }

    /// An alternative that is one rule gives way to those of that rule.
    fn remove_units(&mut self) -> Rewritten {
        let old = self.rules.clone();
        for index in 0..old.len() {
            let (mut all, mut seen, mut pending) = (
                Vec::new(),
                HashSet::from([RuleId(index)]),
                Vec::from_iter(old[index].iter().rev()),
            );
            while let Some(symbols) = pending.pop() {
                self.count(symbols)?;
                match symbols[..] {
                    [Symbol::Rule(only)] => pending.extend(
                        seen.insert(only).then(|| old[only.0].iter().rev()).into_iter().flatten(),
                    ),
                    _ => all.push(symbols.clone()),
                }
            }
            self.rules[index] = distinct(all).collect();
        }
        Ok(())
    }

    /// Rules that derive one another have one language, so the first of them can serve for all.
    fn merge_cycles(&mut self) {
        for group in self.cycles(|symbols| if symbols.len() == 1 { symbols } else { &[] }) {
            for other in &group[1..] {
                let alternatives = std::mem::take(&mut self.rules[other.0]);
                self.rules[group[0].0].extend(alternatives);
                self.rules[other.0] = vec![vec![Symbol::Rule(group[0])]];
            }
            self.rename(&group[1..], group[0]);
        }
    }

    fn rename(&mut self, old: &[RuleId], new: RuleId) {
        let uses = self.rules.iter_mut().flatten().flatten();
        uses.filter(|symbol| symbol.rule().is_some_and(|rule| old.contains(&rule)))
            .for_each(|symbol| *symbol = Symbol::Rule(new));
    }
}

fn distinct(alternatives: Alternatives) -> impl Iterator<Item = Vec<Symbol>> {
    let mut seen = HashSet::new();
    alternatives.into_iter().filter(move |symbols| seen.insert(symbols.clone()))
}
