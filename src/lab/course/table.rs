//! The LL(1) table, and ACTION and GOTO.

use std::collections::BTreeSet;

use serde_json::{Map, Value, json};

use super::ParserKind;
use crate::diagnostic::wording::counted;
use crate::diagnostic::{Code, Diagnostic};
use crate::draw::grid::{Cell, Grid};
use crate::lab::grammar::{Grammar, Origin, ProductionId, RuleId, Symbol, TerminalId};
use crate::lab::lr::{Entry, LrTable};
use crate::lab::sets::end_last;
use crate::lab::top_down::TopDown;

const MOST_CELLS: usize = 3_000_000;
const MOST_CONFLICTS_LISTED: usize = 50;

#[derive(Clone, Copy)]
pub(crate) enum TableFormat {
    Table,
    Json,
    Markdown,
    Latex,
}

enum Rows {
    Rules(TopDown),
    States(LrTable),
}

pub(crate) struct Table {
    kind: ParserKind,
    rows: Rows,
}

/// A cell with several entries.
struct Conflict {
    /// Its row, in JSON.
    row: (&'static str, Value),
    place: String,
    terminal: TerminalId,
    entries: Vec<Value>,
    choices: Vec<String>,
    production: ProductionId,
}

impl Entry {
    pub(super) fn short(self) -> String {
        match self {
            Self::Shift(state) => format!("s{state}"),
            Self::Reduce(id) => format!("r{}", id.0 + 1),
            Self::Accept => "acc".into(),
        }
    }

    pub(in crate::lab) fn in_words(self, grammar: &Grammar) -> String {
        match self {
            Self::Shift(state) => format!("shift {state}"),
            Self::Reduce(id) => format!("reduce {}", grammar.spell_production(id)),
            Self::Accept => "accept".into(),
        }
    }
}

impl Table {
    pub fn new(grammar: &Grammar, kind: ParserKind) -> Result<Self, Box<Diagnostic>> {
        let rows = match kind.lr() {
            Some(kind) => Rows::States(LrTable::new(grammar, kind)?),
            None => Rows::Rules(TopDown::new(&grammar.of_first_start().without_actions())),
        };
        Ok(Self { kind, rows })
    }

    fn grammar(&self) -> &Grammar {
        match &self.rows {
            Rows::Rules(top_down) => &top_down.grammar,
            Rows::States(machine) => &machine.grammar,
        }
    }

    /// The grammar whose steps it takes, and its states if it has any.
    pub fn parser(&self) -> (Grammar, Option<&LrTable>) {
        let (mut grammar, machine) = match &self.rows {
            Rows::Rules(top_down) => (top_down.grammar.clone(), None),
            Rows::States(machine) => (machine.plain_grammar(), Some(machine)),
        };
        grammar.rules.iter_mut().for_each(|rule| rule.is_inline = false);
        (grammar, machine)
    }

    /// Numbered from 1.
    fn productions(&self) -> impl Iterator<Item = ProductionId> {
        let grammar = self.grammar();
        (0..grammar.productions.len())
            .map(ProductionId)
            .filter(|&id| grammar[grammar[id].rule].origin != Origin::Whole)
    }

    fn rules(&self) -> Vec<RuleId> {
        let mut seen = BTreeSet::new();
        self.productions()
            .map(|id| self.grammar()[id].rule)
            .filter(|&rule| seen.insert(rule))
            .collect()
    }

    fn terminals(&self) -> Vec<TerminalId> {
        let used = self
            .grammar()
            .productions
            .iter()
            .flat_map(|it| &it.symbols)
            .filter_map(|it| it.terminal());
        end_last(BTreeSet::from_iter(used.chain([TerminalId::END])).into_iter())
    }

    fn conflicts(&self) -> Vec<Conflict> {
        let grammar = self.grammar();
        match &self.rows {
            Rows::States(machine) => {
                Vec::from_iter(machine.conflicts().map(|(state, terminal, all)| Conflict {
                    row: ("state", json!(state)),
                    place: format!("state {state}"),
                    terminal,
                    entries: all.iter().map(|it| json!(it.short())).collect(),
                    choices: all.iter().map(|it| it.in_words(grammar)).collect(),
                    production: if let [.., Entry::Reduce(id)] = all {
                        *id
                    } else {
                        ProductionId(0)
                    },
                }))
            }
            Rows::Rules(top_down) => Vec::from_iter(self.rules().into_iter().flat_map(|rule| {
                top_down.selected(rule).into_iter().filter(|(_, all)| all.len() > 1).map(
                    move |(terminal, all)| Conflict {
                        row: ("rule", json!(grammar[rule].name)),
                        place: grammar[rule].name.clone(),
                        terminal,
                        entries: all.iter().map(|id| json!(id.0 + 1)).collect(),
                        choices: all.iter().map(|&id| grammar.spell_production(id)).collect(),
                        production: all[0],
                    },
                )
            })),
        }
    }

    fn described(&self, Conflict { place, terminal, choices, .. }: &Conflict) -> String {
        format!(
            "{place} on {}: {}",
            self.grammar().spell(Symbol::Terminal(*terminal)),
            choices.join(", or ")
        )
    }

    /// For a parse that is shown by this table.
    pub fn warning(&self) -> Option<Diagnostic> {
        let (grammar, conflict) = (self.grammar(), self.conflicts().into_iter().next()?);
        let message = format!(
            "the grammar is not {}; where its table has a choice, these steps take the one that succeeds",
            self.kind.name()
        );
        let warning = Diagnostic::meaning(
            Code::Conflict,
            grammar.place(grammar[conflict.production].span),
            message,
        );
        Some(
            warning
                .note(format!("its first conflict is {}", self.described(&conflict)))
                .into_warning(),
        )
    }

    pub fn render(&self, format: TableFormat) -> Result<String, Box<Diagnostic>> {
        let height = if let Rows::States(machine) = &self.rows {
            machine.states.len()
        } else {
            self.rules().len()
        };
        if height * (self.terminals().len() + self.rules().len()) > MOST_CELLS {
            return Err(self
                .grammar()
                .too_large(&format!("its table has more than {}", counted(MOST_CELLS, "cell")))
                .into());
        }
        Ok(match format {
            TableFormat::Json => format!("{}\n", self.json()),
            TableFormat::Table => self.grid().text(),
            TableFormat::Markdown => self.grid().markdown(),
            TableFormat::Latex => self.grid().latex(),
        })
    }

    fn grid(&self) -> Grid {
        let (grammar, terminals, rules, conflicts) =
            (self.grammar(), self.terminals(), self.rules(), self.conflicts());
        let heading = |corner: &str, rules: &[RuleId]| {
            let symbols = terminals
                .iter()
                .copied()
                .map(Symbol::Terminal)
                .chain(rules.iter().copied().map(Symbol::Rule));
            Vec::from_iter(
                [corner.into()]
                    .into_iter()
                    .chain(symbols.map(|it| grammar.spell(it)))
                    .map(Cell::plain),
            )
        };
        let cell = |entries: Vec<String>, separator| Cell {
            is_marked: entries.len() > 1,
            text: entries.join(separator),
        };
        let (mut rows, mut groups, mut before) = (Vec::new(), Vec::new(), Vec::new());
        match &self.rows {
            Rows::Rules(top_down) => {
                rows.push(heading("rule", &[]));
                rows.extend(rules.iter().map(|&rule| {
                    let row = top_down.selected(rule);
                    let entries = |it| {
                        row.get(it)
                            .into_iter()
                            .flatten()
                            .map(|&id| grammar.spell_production(id))
                            .collect()
                    };
                    [Cell::plain(grammar[rule].name.clone())]
                        .into_iter()
                        .chain(terminals.iter().map(|it| cell(entries(it), " / ")))
                        .collect()
                }));
            }
            Rows::States(machine) => {
                before.extend(
                    self.productions()
                        .map(|id| format!("({}) {}", id.0 + 1, grammar.spell_production(id))),
                );
                groups.extend([("", 1), ("ACTION", terminals.len()), ("GOTO", rules.len())]);
                rows.push(heading("state", &rules));
                rows.extend(machine.states.iter().enumerate().map(|(number, state)| {
                    let actions = terminals.iter().map(|it| {
                        cell(
                            state
                                .actions
                                .get(it)
                                .into_iter()
                                .flatten()
                                .map(|it| it.short())
                                .collect(),
                            "/",
                        )
                    });
                    let goto = |&rule| {
                        state
                            .transitions
                            .iter()
                            .find(|it| it.0 == Symbol::Rule(rule))
                            .map(|it| it.1.to_string())
                    };
                    let gotos =
                        rules.iter().map(|rule| Cell::plain(goto(rule).unwrap_or_default()));
                    [Cell::plain(number.to_string())]
                        .into_iter()
                        .chain(actions)
                        .chain(gotos)
                        .collect()
                }));
            }
        }
        let mut after = vec![match conflicts.len() {
            0 => format!("The {} table has no conflict.", self.kind.name()),
            count => format!("The {} table has {}:", self.kind.name(), counted(count, "conflict")),
        }];
        after.extend(conflicts.iter().take(MOST_CONFLICTS_LISTED).map(|it| self.described(it)));
        if conflicts.len() > MOST_CONFLICTS_LISTED {
            after.push("…".into());
        }
        Grid { before, groups, rows, after }
    }

    fn json(&self) -> Value {
        let (grammar, rules) = (self.grammar(), self.rules());
        let name = |terminal| grammar.bare_name(Symbol::Terminal(terminal));
        let productions = self.productions().map(|id| {
            let symbols = Vec::from_iter(grammar[id].symbols.iter().map(|&it| grammar.bare_name(it)));
            json!({ "number": id.0 + 1, "rule": grammar[grammar[id].rule].name, "symbols": symbols })
        });
        let conflicts = self.conflicts().into_iter().map(|it| json!({ it.row.0: it.row.1, "terminal": name(it.terminal), "entries": it.entries }));
        let mut document = json!({
            "kind": self.kind.key(),
            "productions": Vec::from_iter(productions),
            "terminals": Vec::from_iter(self.terminals().into_iter().map(name)),
            "rules": Vec::from_iter(rules.iter().map(|&rule| &grammar[rule].name)),
            "conflicts": Vec::from_iter(conflicts),
        });
        match &self.rows {
            Rows::Rules(top_down) => {
                let row = |rule| {
                    Map::from_iter(
                        top_down
                            .selected(rule)
                            .into_iter()
                            .map(|(it, all)| (name(it), all.iter().map(|id| id.0 + 1).collect())),
                    )
                };
                document["table"] = Map::from_iter(
                    rules.iter().map(|&rule| (grammar[rule].name.clone(), row(rule).into())),
                )
                .into();
            }
            Rows::States(LrTable { states, .. }) => {
                let actions =
                    states.iter().map(|state| {
                        Map::from_iter(state.actions.iter().map(|(&it, all)| {
                            (name(it), all.iter().map(|it| it.short()).collect())
                        }))
                    });
                let gotos = states.iter().map(|state| {
                    Map::from_iter(state.transitions.iter().filter_map(|&(it, target)| {
                        Some((grammar[it.rule()?].name.clone(), json!(target)))
                    }))
                });
                (document["action"], document["goto"]) = (actions.collect(), gotos.collect());
            }
        }
        document
    }
}
