//! The automaton of each construction as a textbook has it: its states numbered in the order in which
//! they are found, and none for the end of the input.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::automaton::{Automaton, StateId};
use super::{flattened, too_many_states};
use crate::diagnostic::Diagnostic;
use crate::lab::dots::{Analysis, Dot};
use crate::lab::grammar::{Grammar, Origin, ProductionId, Symbol, TerminalId};
use crate::lab::sets::{TerminalSet, end_last, members};
use crate::sort::StableSort;

/// Nobody reads more, and a table has a cell for each state and symbol.
const MOST_STATES: usize = 20_000;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum LrKind {
    Lr0,
    Slr1,
    Lalr1,
    Lr1,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Entry {
    Shift(usize),
    Accept,
    Reduce(ProductionId),
}

pub(crate) struct Item {
    pub production: ProductionId,
    pub position: usize,
    /// In LALR(1) and LR(1).
    pub lookaheads: Option<Vec<TerminalId>>,
}

pub(crate) struct Numbered {
    /// The kernel comes first.
    pub items: Vec<Item>,
    pub kernel_size: usize,
    pub transitions: Vec<(Symbol, usize)>,
    pub actions: BTreeMap<TerminalId, Vec<Entry>>,
}

pub(crate) struct LrTable {
    /// Its last production is `S' -> S $`.
    pub grammar: Grammar,
    pub states: Vec<Numbered>,
}

/// For the first start symbol, and with its groups and options written out.
pub(super) fn analysis(grammar: &Grammar) -> Result<Analysis, Box<Diagnostic>> {
    let (mut analysis, _) = flattened(&grammar.of_first_start())?;
    let rules = &mut analysis.grammar.rules;
    let whole = analysis.grammar.starts[0].0;
    while rules[..whole].iter().any(|rule| rule.name == rules[whole].name) {
        let name = &mut rules[whole].name;
        name.insert(name.len() - usize::from(name.starts_with('<')), '\'');
    }
    Ok(analysis)
}

impl<'a> Automaton<'a> {
    pub(super) fn of_kind(analysis: &'a Analysis, kind: LrKind) -> Option<Self> {
        let mut automaton = Self::unsettled(analysis)?;
        let mut used = analysis.sets.none();
        used.extend(analysis.dots.iter().filter_map(|it| Some(it.next?.terminal()?.0)));
        for (id, lookahead) in automaton.states.iter_mut().flat_map(|state| &mut state.reductions) {
            match kind {
                LrKind::Lr0 => lookahead.clone_from(&used),
                LrKind::Slr1 => {
                    lookahead.clone_from(&analysis.sets.follow[analysis.grammar[*id].rule.0])
                }
                LrKind::Lalr1 | LrKind::Lr1 => break,
            }
        }
        Some(if kind == LrKind::Lr1 { automaton.split()? } else { automaton }.settled())
    }

    /// Each state with its items, in the order in which a student would come upon both.
    pub(super) fn in_textbook_order(&self) -> Vec<(StateId, Vec<Dot>)> {
        let analysis = self.analysis;
        let (mut order, mut is_found) = (
            vec![(StateId(0), self[StateId(0)].kernel().to_vec())],
            vec![false; self.states.len()],
        );
        let mut index = 0;
        while let Some((id, mut items)) = order.get(index).cloned() {
            let (mut at, mut predicted) = (0, HashSet::new());
            let mut targets = HashMap::new();
            while let Some(&dot) = items.get(at) {
                let next = analysis[dot].next.filter(|&it| it != Symbol::Terminal(TerminalId::END));
                if let Some(Symbol::Rule(rule)) = next.filter(|&it| predicted.insert(it)) {
                    items.extend(analysis.predictions(rule));
                }
                if let Some(target) = next.and_then(|symbol| self[id].after(symbol)) {
                    if !std::mem::replace(&mut is_found[target.0 as usize], true) {
                        targets.insert(target, order.len());
                        order.push((target, Vec::new()));
                    }
                    targets
                        .get(&target)
                        .into_iter()
                        .for_each(|&new| order[new].1.push(dot.advanced()));
                }
                at += 1;
            }
            order[index].1 = items;
            index += 1;
        }
        order
    }
}

impl LrTable {
    pub fn new(grammar: &Grammar, kind: LrKind) -> Result<Self, Box<Diagnostic>> {
        let analysis = analysis(grammar)?;
        let automaton = Automaton::of_kind(&analysis, kind)
            .filter(|it| it.states.len() <= MOST_STATES)
            .ok_or_else(|| too_many_states(grammar))?;
        let order = automaton.in_textbook_order();
        let numbers = HashMap::<StateId, usize>::from_iter(order.iter().map(|it| it.0).zip(0..));
        let lookaheads =
            matches!(kind, LrKind::Lalr1 | LrKind::Lr1).then(|| automaton.item_lookaheads());
        let states = order.iter().map(|(id, dots)| {
            let (state, mut seen) = (&automaton[*id], HashSet::new());
            let sets = lookaheads.as_ref().map(|all| {
                HashMap::<Dot, &TerminalSet>::from_iter(
                    state.items.iter().copied().zip(&all[id.0 as usize]),
                )
            });
            let item = |&dot: &Dot| {
                let is_whole = analysis.grammar[analysis[dot].rule].origin == Origin::Whole;
                let lookaheads = sets.as_ref().map(|sets| {
                    if is_whole { vec![TerminalId::END] } else { end_last(members(sets[&dot])) }
                });
                Item {
                    production: analysis[dot].production,
                    position: analysis[dot].position,
                    lookaheads,
                }
            };
            let symbols =
                dots.iter().filter_map(|&dot| analysis[dot].next).filter(|&it| seen.insert(it));
            let target = |symbol| numbers.get(&state.after(symbol)?).copied();
            let mut actions: BTreeMap<_, Vec<_>> = BTreeMap::new();
            for terminal in members(&state.shiftable) {
                actions.insert(
                    terminal,
                    vec![target(Symbol::Terminal(terminal)).map_or(Entry::Accept, Entry::Shift)],
                );
            }
            let mut reductions = Vec::from_iter(&state.reductions);
            reductions.stable_sort_by_key(|it| it.0);
            for (id, lookahead) in reductions {
                members(lookahead)
                    .filter(|it| !state.forbidden.contains(it))
                    .for_each(|it| actions.entry(it).or_default().push(Entry::Reduce(*id)));
            }
            let transitions =
                symbols.filter_map(|symbol| Some((symbol, target(symbol)?))).collect();
            Numbered {
                items: dots.iter().map(item).collect(),
                kernel_size: state.kernel_size,
                transitions,
                actions,
            }
        });
        Ok(Self { states: states.collect(), grammar: analysis.grammar.clone() })
    }

    /// Each state and terminal that has several actions.
    pub fn conflicts(&self) -> impl Iterator<Item = (usize, TerminalId, &[Entry])> {
        self.states.iter().enumerate().flat_map(|(number, state)| {
            state
                .actions
                .iter()
                .filter(|(_, all)| all.len() > 1)
                .map(move |(&terminal, all)| (number, terminal, &all[..]))
        })
    }

    /// What it was made of, with no `S'`.
    pub fn plain_grammar(&self) -> Grammar {
        let (others, whole) = self.grammar.productions.split_at(self.grammar.productions.len() - 1);
        Grammar {
            starts: whole[0].symbols.iter().filter_map(|it| it.rule()).collect(),
            ..self.grammar.with_productions(others.iter().cloned())
        }
    }
}
