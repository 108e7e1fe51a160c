//! The conflicts that are left in the automaton.
//!
//! LALR(1) finds all those of LR(1), but by merging states it can also make up a conflict between two
//! reductions. So each one is traced back through the automaton to an input that really has it.

use rustc_hash::FxHashSet;

use super::automaton::{Automaton, StateId};
use crate::lab::dots::Dot;
use crate::lab::frontier::DijkstraQueue;
use crate::lab::grammar::{ProductionId, RuleId, Symbol, TerminalId};
use crate::lab::sets::{TerminalSet, members};
use crate::sort::StableSort;

/// Past this many, more would only repeat the same causes.
const MOST_CONFLICTS: usize = 3000;
/// In pairs compared and nodes searched.
const MOST_WORK: usize = 30_000_000;

/// What the parser could do other than reduce.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum OtherAction {
    /// Go on with an item that it has begun.
    Shift(Dot),
    Reduce(ProductionId),
}

pub(super) struct Conflict {
    pub state: StateId,
    pub reduction: ProductionId,
    pub rival: OtherAction,
    /// The lookaheads on which the two meet.
    pub terminals: TerminalSet,
    /// Whether only LALR(1) has it.
    pub is_merged: bool,
}

/// What must yet be shown for a reduction to be right before a terminal.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Need {
    Nothing,
    /// That the terminal can follow this rule, which began so many states back.
    Follows(RuleId, usize),
}

impl Automaton<'_> {
    /// One for each two items that clash, the nearest to the start first, and those of LALR(1) alone
    /// last. `None` if it gave up.
    pub fn conflicts(&self) -> Option<Vec<Conflict>> {
        let (grammar, mut merged) = (&self.analysis.grammar, Vec::new());
        let mut states = Vec::from_iter(self.ids());
        states.stable_sort_by_key(|&state| self[state].distance);
        let (mut conflicts, mut known, mut work) = (Vec::new(), FxHashSet::default(), 0);
        for state in states {
            let reductions = &self[state].reductions;
            for (index, (reduction, lookahead)) in reductions.iter().enumerate() {
                let kernel = if lookahead.is_disjoint(&self[state].shiftable) {
                    &[]
                } else {
                    self[state].kernel()
                };
                let shifts =
                    kernel.iter().map(|&dot| (OtherAction::Shift(dot), &self.analysis[dot].first));
                let others = reductions[index + 1..]
                    .iter()
                    .map(|(other, set)| (OtherAction::Reduce(*other), set));
                for (rival, set) in shifts.chain(others) {
                    work += 1;
                    if work > MOST_WORK || conflicts.len() == MOST_CONFLICTS {
                        return Some(conflicts).filter(|conflicts| !conflicts.is_empty());
                    }
                    if set.is_disjoint(lookahead) || known.contains(&(*reduction, rival)) {
                        continue;
                    }
                    let mut conflict = Conflict {
                        state,
                        reduction: *reduction,
                        rival,
                        terminals: set & lookahead,
                        is_merged: false,
                    };
                    let is_real = match rival {
                        OtherAction::Shift(_) => {
                            let is_open = |next: &TerminalId| {
                                self[state].shiftable.contains(next.0)
                                    && grammar.ruling(*reduction, *next).is_none()
                            };
                            for next in
                                members(&conflict.terminals.clone()).filter(|next| !is_open(next))
                            {
                                conflict.terminals.remove(next.0);
                            }
                            !conflict.terminals.is_clear()
                        }
                        OtherAction::Reduce(_) => self.occasion(&conflict, &mut work).is_some(),
                    };
                    if is_real {
                        known.insert((*reduction, rival));
                        conflicts.push(conflict);
                    } else if matches!(rival, OtherAction::Reduce(_))
                        && merged.len() < MOST_CONFLICTS
                    {
                        merged.push(Conflict { is_merged: true, ..conflict });
                    }
                }
            }
        }
        conflicts.extend(merged.into_iter().filter(|it| known.insert((it.reduction, it.rival))));
        Some(conflicts)
    }

    /// A stack and a next token with which both actions are right, if there is one.
    pub fn occasion(
        &self,
        conflict: &Conflict,
        work: &mut usize,
    ) -> Option<(Vec<StateId>, TerminalId)> {
        let rival =
            if let OtherAction::Reduce(other) = conflict.rival { Some(other) } else { None };
        members(&conflict.terminals).find_map(|terminal| {
            Some((
                self.stack_for(conflict.state, [Some(conflict.reduction), rival], terminal, work)?,
                terminal,
            ))
        })
    }

    /// A shortest stack that ends in a state, and with which some reductions are right before a terminal.
    pub fn stack_for(
        &self,
        top: StateId,
        reductions: [Option<ProductionId>; 2],
        terminal: TerminalId,
        work: &mut usize,
    ) -> Option<Vec<StateId>> {
        let analysis = self.analysis;
        let need = |id: ProductionId| {
            Need::Follows(analysis.grammar[id].rule, analysis.grammar[id].symbols.len())
        };
        let start = (top, reductions.map(|id| id.map_or(Need::Nothing, need)));
        let mut frontier = DijkstraQueue::new([(self[top].distance, start)]);
        while let Some((cost, (state, needs), visit)) = frontier.pop() {
            let due = needs.iter().position(|need| matches!(need, Need::Follows(_, 0)));
            if let Some(which) = due
                && let Need::Follows(rule, _) = needs[which]
            {
                *work += self[state].items.len() / 8;
                for &dot in self[state]
                    .items
                    .iter()
                    .filter(|&&dot| analysis[dot].next == Some(Symbol::Rule(rule)))
                {
                    let (rest, mut needs) = (&analysis[dot.advanced()], needs);
                    needs[which] = match rest.first.contains(terminal.0) {
                        true => Need::Nothing,
                        false if rest.is_nullable => {
                            Need::Follows(rest.rule, analysis[dot].position)
                        }
                        false => continue,
                    };
                    frontier.push(cost, (state, needs), visit, None);
                }
            } else if needs == [Need::Nothing; 2] {
                let mut stack = self.way_to(state);
                stack.extend(frontier.moves_to(visit).into_iter().rev().flatten());
                return Some(stack);
            } else {
                let needs = needs.map(|need| match need {
                    Need::Follows(rule, depth) => Need::Follows(rule, depth - 1),
                    Need::Nothing => need,
                });
                for &earlier in &self[state].predecessors {
                    frontier.push(
                        cost + self.detour(earlier, state),
                        (earlier, needs),
                        visit,
                        Some(state),
                    );
                }
            }
            *work += 1;
        }
        None
    }

    /// How much longer the shortest input to a state becomes if it must come from `earlier`.
    pub fn detour(&self, earlier: StateId, state: StateId) -> u64 {
        let read = self[state].symbol.map_or(0, |symbol| self.analysis.weight(symbol));
        self[earlier].distance + read - self[state].distance
    }
}
