//! The item sets of an LR automaton.

use serde_json::{Map, Value, json};

use crate::diagnostic::Diagnostic;
use crate::diagnostic::wording::{counted, visible};
use crate::draw::cards::{self, Card};
use crate::draw::table::table;
use crate::lab::grammar::{Symbol, TerminalId};
use crate::lab::lr::{Entry, Item, LrTable, Numbered};

const MOST_DRAWN: usize = 2000;

#[derive(Clone, Copy)]
pub(crate) enum StatesFormat {
    Text,
    Json,
    Dot,
    Svg,
}

impl LrTable {
    pub fn render(&self, format: StatesFormat) -> Result<String, Box<Diagnostic>> {
        Ok(match format {
            StatesFormat::Text => {
                Vec::from_iter((0..self.states.len()).map(|number| self.text(number))).join("\n")
            }
            StatesFormat::Json => format!(
                "{}\n",
                Value::from_iter((0..self.states.len()).map(|number| self.json(number)))
            ),
            StatesFormat::Svg if self.states.len() > MOST_DRAWN => {
                return Err(self
                    .grammar
                    .too_large(&format!(
                        "it has more than {} to draw",
                        counted(MOST_DRAWN, "state")
                    ))
                    .into());
            }
            StatesFormat::Svg => cards::svg(&self.cards()),
            StatesFormat::Dot => cards::dot(&self.cards()),
        })
    }

    /// With no end of the input.
    fn symbols(&self, item: &Item) -> &[Symbol] {
        let symbols = &self.grammar[item.production].symbols;
        symbols.strip_suffix(&[Symbol::Terminal(TerminalId::END)]).unwrap_or(symbols)
    }

    fn spell(&self, terminal: TerminalId) -> String {
        self.grammar.spell(Symbol::Terminal(terminal))
    }

    /// `A -> b • C`, and its lookaheads.
    fn item(&self, item: &Item) -> Vec<String> {
        let mut words = Vec::from_iter(self.symbols(item).iter().map(|&it| self.grammar.spell(it)));
        words.insert(item.position, "•".into());
        let core = format!(
            "{} -> {}",
            self.grammar[self.grammar[item.production].rule].name,
            words.join(" ")
        );
        let lookaheads = item.lookaheads.iter().map(|all| {
            format!("[{}]", Vec::from_iter(all.iter().map(|&it| self.spell(it))).join(" "))
        });
        [core].into_iter().chain(lookaheads).collect()
    }

    fn item_lines(&self, number: usize) -> Vec<String> {
        table(&Vec::from_iter(self.states[number].items.iter().map(|it| self.item(it))))
            .lines()
            .map(String::from)
            .collect()
    }

    fn conflicts_in(&self, number: usize) -> impl Iterator<Item = (TerminalId, Vec<String>)> {
        let several = self.states[number].actions.iter().filter(|(_, all)| all.len() > 1);
        several.map(|(&terminal, all)| {
            (terminal, all.iter().map(|it| it.in_words(&self.grammar)).collect())
        })
    }

    fn accepts(&self, number: usize) -> bool {
        self.states[number]
            .actions
            .get(&TerminalId::END)
            .is_some_and(|all| all.contains(&Entry::Accept))
    }

    fn text(&self, number: usize) -> String {
        let mut lines = self.item_lines(number);
        let moves =
            Vec::from_iter(self.states[number].transitions.iter().map(|&(symbol, target)| {
                format!("on {} go to {target}", self.grammar.spell(symbol))
            }));
        lines.extend(moves.into_iter().chain(self.accepts(number).then(|| "on $ accept".into())));
        lines.extend(
            self.conflicts_in(number)
                .map(|(it, all)| format!("conflict on {}: {}", self.spell(it), all.join(", or "))),
        );
        format!(
            "state {number}\n{}",
            String::from_iter(lines.iter().map(|line| format!("  {}\n", visible(line))))
        )
    }

    fn json(&self, number: usize) -> Value {
        let (grammar, state) = (&self.grammar, &self.states[number]);
        let name = |terminal| grammar.bare_name(Symbol::Terminal(terminal));
        let items = state.items.iter().enumerate().map(|(index, item)| {
            json!({
                "text": self.item(item)[0],
                "rule": grammar[grammar[item.production].rule].name,
                "symbols": Vec::from_iter(self.symbols(item).iter().map(|&it| grammar.bare_name(it))),
                "dot": item.position,
                "lookaheads": item.lookaheads.as_ref().map(|all| Vec::from_iter(all.iter().copied().map(name))),
                "kernel": index < state.kernel_size,
            })
        });
        json!({
            "state": number,
            "items": Vec::from_iter(items),
            "transitions": Map::from_iter(state.transitions.iter().map(|&(it, target)| (grammar.bare_name(it), json!(target)))),
            "accepts": self.accepts(number),
            "conflicts": Vec::from_iter(self.conflicts_in(number).map(|(terminal, _)| name(terminal))),
        })
    }

    fn cards(&self) -> Vec<Card> {
        let card = |(number, state): (usize, &Numbered)| {
            let conflicts =
                Vec::from_iter(self.conflicts_in(number).map(|(terminal, _)| self.spell(terminal)));
            let mut title = format!("I{number}");
            if self.accepts(number) {
                title.push_str(", accepts on $");
            }
            if !conflicts.is_empty() {
                title.push_str(&format!(", conflict on {}", conflicts.join(" ")));
            }
            Card {
                title,
                lines: self.item_lines(number),
                main_lines: state.kernel_size,
                is_marked: !conflicts.is_empty(),
                arrows: state
                    .transitions
                    .iter()
                    .map(|&(symbol, target)| (self.grammar.spell(symbol), target))
                    .collect(),
            }
        };
        self.states.iter().enumerate().map(card).collect()
    }
}
