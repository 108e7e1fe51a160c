//! What keeps a grammar out of each LR class.

use super::automaton::Automaton;
use super::conflict::{Conflict, OtherAction};
use super::numbered::{LrKind, analysis};
use super::too_many_states;
use crate::diagnostic::Diagnostic;
use crate::diagnostic::wording::quoted;
use crate::lab::grammar::{Grammar, Policy, ProductionId, Symbol, TerminalId};
use crate::lab::sets::{end_last, members};

/// Why a grammar is not in a class.
pub(crate) enum Obstacle {
    /// After these tokens, and with another next, the parser has a choice.
    Choice {
        read: Vec<TerminalId>,
        next: Option<TerminalId>,
        words: String,
    },
    Ambiguous(Vec<TerminalId>),
}

/// Precedence plays no part, since a class is a matter of the rules alone.
pub(in crate::lab) fn obstacle(
    grammar: &Grammar,
    kind: LrKind,
) -> Result<Option<Obstacle>, Box<Diagnostic>> {
    let analysis = analysis(&Grammar { policy: Policy::default(), ..grammar.clone() })?;
    // The conflicts of LR(1) are those of LALR(1) that some one input has.
    let automaton =
        Automaton::of_kind(&analysis, if kind == LrKind::Lr1 { LrKind::Lalr1 } else { kind });
    let (mut conflicts, automaton) = automaton
        .and_then(|it| Some((it.conflicts()?, it)))
        .ok_or_else(|| too_many_states(grammar))?;
    conflicts.retain(|conflict| kind != LrKind::Lr1 || !conflict.is_merged);
    let examples = (kind == LrKind::Lr1)
        .then(|| automaton.causes(&conflicts))
        .into_iter()
        .flatten()
        .filter_map(|it| it.example);
    if let Some(example) = examples.filter(|it| it.is_ambiguous).min_by_key(|it| it.length()) {
        return Ok(Some(Obstacle::Ambiguous(
            example.trees[0].sentence().iter().filter_map(|it| it.terminal()).collect(),
        )));
    }
    Ok(conflicts.first().map(|conflict| automaton.choice(conflict, kind)))
}

impl Automaton<'_> {
    fn choice(&self, conflict: &Conflict, kind: LrKind) -> Obstacle {
        let (grammar, [reduced, rival]) = (&self.analysis.grammar, self.productions(conflict));
        let terminals = end_last(members(&conflict.terminals));
        let for_one = || {
            terminals.iter().find_map(|&it| {
                Some((self.stack_for(conflict.state, [Some(reduced), None], it, &mut 0)?, it))
            })
        };
        let is_exact = matches!(kind, LrKind::Lalr1 | LrKind::Lr1);
        let occasion = self
            .occasion(conflict, &mut 0)
            .or_else(|| for_one().filter(|_| matches!(conflict.rival, OtherAction::Reduce(_))));
        let (stack, next) = occasion
            .filter(|_| is_exact || matches!(conflict.rival, OtherAction::Reduce(_)))
            .unwrap_or_else(|| (self.way_to(conflict.state), terminals[0]));
        let symbols = Vec::from_iter(stack.iter().filter_map(|&state| self[state].symbol));
        let name = |id: ProductionId| quoted(&grammar[grammar[id].rule].name);
        let token = quoted(&grammar.spell(Symbol::Terminal(next)));
        let (other, followed) = match conflict.rival {
            OtherAction::Shift(_) if next == TerminalId::END => {
                ("accept".into(), format!("FOLLOW of {}", name(reduced)))
            }
            OtherAction::Shift(_) => {
                (format!("shift {token}"), format!("FOLLOW of {}", name(reduced)))
            }
            OtherAction::Reduce(_) => {
                (format!("by `{}`", grammar.spell_production(rival)), "FOLLOW of both".into())
            }
        };
        let number = self
            .in_textbook_order()
            .iter()
            .position(|it| it.0 == conflict.state)
            .unwrap_or_default();
        let actor =
            if kind == LrKind::Lr1 { "the parser".into() } else { format!("state {number}") };
        let why = match kind {
            LrKind::Lr0 => ", and has no lookahead to choose by".into(),
            LrKind::Slr1 => format!(", since {token} is in {followed}"),
            _ if conflict.is_merged => {
                ", since it merges states of LR(1) that have other lookaheads".into()
            }
            _ => String::new(),
        };
        let words = format!(
            "{actor} can reduce by `{}` or {other}{why}",
            grammar.spell_production(reduced)
        );
        let next = Some(next)
            .filter(|_| kind != LrKind::Lr0 || matches!(conflict.rival, OtherAction::Shift(_)));
        Obstacle::Choice {
            read: self.analysis.shortest.sentence(grammar, &symbols).unwrap_or_default(),
            next,
            words,
        }
    }
}
