//! What a predictive parser needs: the sets of each rule, and the LL(1) conflicts.

use std::collections::BTreeMap;

use serde_json::{Map, Value, json};

use super::grammar::{Grammar, ProductionId, RuleId, Symbol, Terminal, TerminalId};
use super::sets::{Sets, TerminalSet, members};
use crate::diagnostic::wording::{counted, visible};
use crate::draw::table::table;

/// Alternatives of one rule that the same next tokens select.
struct Clash {
    productions: Vec<ProductionId>,
    terminals: Vec<TerminalId>,
}

pub(crate) struct TopDown {
    grammar: Grammar,
    sets: Sets,
}

impl TopDown {
    pub fn new(grammar: &Grammar) -> Self {
        let grammar = grammar.with_right_recursive_lists();
        Self { sets: Sets::new(&grammar), grammar }
    }

    fn clashes(&self) -> Vec<Clash> {
        let mut clashes = Vec::new();
        for rule in self.grammar.rule_ids() {
            let mut selected: BTreeMap<TerminalId, Vec<ProductionId>> = BTreeMap::new();
            for &id in &self.grammar[rule].productions {
                let (mut selectors, is_nullable) =
                    self.sets.of_suffixes(&self.grammar[id].symbols).pop().unwrap_or_default();
                if is_nullable {
                    selectors.union_with(&self.sets.follow[rule.0]);
                }
                members(&selectors)
                    .for_each(|terminal| selected.entry(terminal).or_default().push(id));
            }
            let mut shared: BTreeMap<Vec<ProductionId>, Vec<TerminalId>> = BTreeMap::new();
            for (terminal, productions) in selected.into_iter().filter(|(_, all)| all.len() > 1) {
                shared.entry(productions).or_default().push(terminal);
            }
            clashes.extend(
                shared.into_iter().map(|(productions, terminals)| Clash { productions, terminals }),
            );
        }
        clashes
    }

    /// With the end of the input last.
    fn in_order(terminals: impl Iterator<Item = TerminalId>) -> Vec<TerminalId> {
        let mut terminals = Vec::from_iter(terminals);
        terminals.sort_by_key(|&terminal| terminal == TerminalId::END);
        terminals
    }

    fn words(&self, terminals: impl Iterator<Item = TerminalId>) -> String {
        let spell = |terminal| self.grammar.spell(Symbol::Terminal(terminal));
        Vec::from_iter(Self::in_order(terminals).into_iter().map(spell)).join(" ")
    }

    /// FIRST and FOLLOW of one rule, a line each.
    pub fn summary(&self, rule: RuleId) -> String {
        let empty = if self.sets.nullable[rule.0] { " ε" } else { "" };
        let [first, follow] =
            [&self.sets.first, &self.sets.follow].map(|sets| self.words(members(&sets[rule.0])));
        format!("FIRST: {}\nFOLLOW: {follow}", (first + empty).trim_start())
    }

    pub fn table(&self) -> String {
        let mut rows = vec![Vec::from(["rule", "nullable", "FIRST", "FOLLOW"].map(String::from))];
        rows.extend(self.grammar.named_rules().map(|rule| {
            let nullable = if self.sets.nullable[rule.0] { "yes" } else { "no" };
            let [first, follow] = [&self.sets.first, &self.sets.follow]
                .map(|sets| self.words(members(&sets[rule.0])));
            vec![self.grammar[rule].name.clone(), nullable.into(), first, follow]
        }));
        let clashes = self.clashes();
        let mut lines = vec![match clashes.len() {
            0 => "The grammar is LL(1).".into(),
            count => format!("The grammar is not LL(1): it has {}.", counted(count, "conflict")),
        }];
        for Clash { productions, terminals } in clashes {
            lines.extend([String::new(), format!("on {}", self.words(terminals.into_iter()))]);
            lines.extend(
                productions.iter().map(|&id| format!("  {}", self.grammar.spell_production(id))),
            );
        }
        table(&rows) + "\n" + &String::from_iter(lines.iter().map(|line| visible(line) + "\n"))
    }

    pub fn json(&self) -> String {
        let grammar = &self.grammar;
        let name = |symbol: Symbol| match symbol {
            Symbol::Terminal(id) if grammar[id] != Terminal::Quoted("$".into()) => {
                grammar[id].name()
            }
            _ => grammar.spell(symbol),
        };
        let names = |terminals: Vec<TerminalId>| {
            Vec::from_iter(terminals.into_iter().map(Symbol::Terminal).map(name))
        };
        let by_rule = |sets: &[TerminalSet]| {
            Map::from_iter(self.grammar.named_rules().map(|rule| {
                (grammar[rule].name.clone(), json!(names(Self::in_order(members(&sets[rule.0])))))
            }))
        };
        let conflicts = self.clashes().into_iter().map(|Clash { productions, terminals }| {
            let alternatives = productions
                .iter()
                .map(|&id| Vec::from_iter(grammar[id].symbols.iter().copied().map(name)));
            json!({
                "rule": grammar[grammar[productions[0]].rule].name,
                "terminals": names(Self::in_order(terminals.into_iter())),
                "alternatives": Vec::from_iter(alternatives),
            })
        });
        let conflicts: Vec<Value> = conflicts.collect();
        let nullable = self.grammar.named_rules().filter(|rule| self.sets.nullable[rule.0]);
        let document = json!({
            "nullable": Vec::from_iter(nullable.map(|rule| &grammar[rule].name)),
            "first": by_rule(&self.sets.first),
            "follow": by_rule(&self.sets.follow),
            "ll1": conflicts.is_empty(),
            "conflicts": conflicts,
        });
        format!("{document}\n")
    }
}
