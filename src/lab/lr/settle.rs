//! How each generator lets precedence settle conflicts, and how Bison counts those that are left.

use std::cmp::Ordering;

use super::automaton::{Automaton, State};
use crate::lab::grammar::{Grammar, ProductionId, TerminalId, Tool};
use crate::lab::precedence::{Associativity, Counts, Precedence, Resolution};
use crate::lab::sets::members;
use crate::sort::StableSort;

impl State {
    pub(super) fn settle(&mut self, grammar: &Grammar) {
        let Some(tool) = grammar.notation.tool().filter(|_| !self.reductions.is_empty()) else {
            return;
        };
        // Of two reductions, the one that is written first comes first.
        self.reductions.stable_sort_by_key(|&(id, _)| id);
        for next in members(&self.shiftable.clone()) {
            self.settle_token(grammar, tool, next);
        }
    }

    /// The generators differ only where a shift meets several reductions.
    fn settle_token(&mut self, grammar: &Grammar, tool: Tool, next: TerminalId) {
        let rivals = self.reductions.iter_mut().filter(|(_, lookahead)| lookahead.contains(next.0));
        let rivals =
            Vec::from_iter(rivals.map(|(id, lookahead)| (grammar.ruling(*id, next), lookahead)));
        if tool == Tool::Menhir && rivals.iter().any(|(ruling, _)| *ruling != rivals[0].0) {
            return;
        }
        let is_open = tool == Tool::Ocamlyacc && rivals.iter().any(|(ruling, _)| ruling.is_none());
        for (ruling, lookahead) in rivals {
            if matches!(ruling, Some(Resolution::Shift | Resolution::Neither)) {
                lookahead.remove(next.0);
            }
            if matches!(ruling, Some(Resolution::Reduce | Resolution::Neither)) && !is_open {
                self.shiftable.remove(next.0);
                if ruling == Some(Resolution::Neither) {
                    self.forbidden.push(next);
                }
                if ruling == Some(Resolution::Reduce) || tool == Tool::Bison {
                    break;
                }
            }
        }
    }
}

impl Automaton<'_> {
    pub fn counts(&self) -> Counts {
        let mut counts = Counts::default();
        for state in &self.states {
            let mut reducible = self.analysis.sets.none();
            for (_, lookahead) in &state.reductions {
                counts.reduce_reduce += reducible.intersection_count(lookahead);
                reducible.union_with(lookahead);
            }
            counts.shift_reduce += reducible.intersection_count(&state.shiftable);
        }
        counts
    }
}

impl Grammar {
    pub fn precedence_of_terminal(&self, terminal: TerminalId) -> Precedence {
        self.policy.precedences.get(&terminal).copied().unwrap_or(Precedence::Missing)
    }

    /// With no `%prec` it is that of the last terminal, even if only an earlier one has any.
    pub fn precedence_of(&self, production: ProductionId) -> Precedence {
        let last = self[production].symbols.iter().rev().find_map(|symbol| symbol.terminal());
        let of_last = || {
            last.filter(|_| !self.policy.needs_prec)
                .map(|terminal| self.precedence_of_terminal(terminal))
        };
        self[production].precedence.or_else(of_last).unwrap_or(Precedence::Missing)
    }

    /// `None` if precedence leaves the choice open.
    pub fn ruling(&self, reduction: ProductionId, next: TerminalId) -> Option<Resolution> {
        let Precedence::Level(theirs, side) = self.precedence_of_terminal(next) else {
            return None;
        };
        let Precedence::Level(own, _) = self.precedence_of(reduction) else { return None };
        match (own.cmp(&theirs), side) {
            (Ordering::Greater, _) | (Ordering::Equal, Associativity::Left) => {
                Some(Resolution::Reduce)
            }
            (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => {
                Some(Resolution::Shift)
            }
            (Ordering::Equal, Associativity::Neither) => Some(Resolution::Neither),
            (Ordering::Equal, Associativity::Unstated) => None,
        }
    }
}
