//! The search for a shortest sentence that has two trees because of a conflict.
//!
//! Two parsers start at the conflict, and each takes one side. They read the same symbols, and
//! between symbols each reduces as it likes. If their stacks ever agree again, any way to finish
//! the input has two trees. What lies deeper in the stack is chosen only when a reduction needs it.

use std::rc::Rc;

use smallvec::SmallVec;

use super::automaton::{Automaton, StateId};
use super::conflict::{Conflict, OtherAction};
use super::example::{Action, Example};
use crate::lab::frontier::{DijkstraQueue, Visit};
use crate::lab::grammar::Symbol;
use crate::lab::sets::TerminalSet;

/// The cost of a token. A move that seldom leads anywhere costs something too, so it is tried later.
const TOKEN: u64 = 4;
const DOUBT: u64 = 3;
/// In nodes, spent on a shorter sentence after one has been found.
const AFTERTHOUGHT: usize = 4000;
const STATES_IN_A_NODE: usize = 24;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Side {
    First,
    Second,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Pair {
    stacks: [SmallVec<[StateId; 8]>; 2],
    /// Whose turn it is to reduce. After the second's, both shift.
    turn: Side,
    /// What each must do first.
    due: [Option<OtherAction>; 2],
    /// The next tokens with which all the reductions since the last shift are right.
    lookahead: Rc<TerminalSet>,
}

#[derive(Clone, Copy)]
enum Move {
    Act(Side, Action),
    Shift(Symbol),
    /// Puts this state at the bottom of both stacks.
    Deepen(StateId),
    Pass,
}

struct Search<'a> {
    automaton: &'a Automaton<'a>,
    frontier: DijkstraQueue<Pair, Move>,
    everything: Rc<TerminalSet>,
    given: &'a [StateId],
    /// In nodes, where one with deep stacks counts as several.
    work: usize,
}

impl Automaton<'_> {
    /// `stack` is as much of the stack as is given. Takes its work from `budget`, and looks at no more than `most` nodes.
    pub fn ambiguous_example(
        &self,
        conflict: &Conflict,
        stack: &[StateId],
        most: usize,
        budget: &mut usize,
    ) -> Option<Example> {
        let start = Pair {
            stacks: [stack.into(), stack.into()],
            turn: Side::First,
            due: [Some(OtherAction::Reduce(conflict.reduction)), Some(conflict.rival)],
            lookahead: Rc::new(conflict.terminals.clone()),
        };
        let mut everything = self.analysis.sets.none();
        everything.insert_range(..);
        let read = stack[1..]
            .iter()
            .filter_map(|&state| self[state].symbol)
            .map(|it| self.analysis.weight(it));
        let cost = TOKEN * (self[stack[0]].distance + read.sum::<u64>() + self.owed(&start));
        let mut search = Search {
            automaton: self,
            frontier: DijkstraQueue::new([(cost, start)]),
            everything: Rc::new(everything),
            given: stack,
            work: 0,
        };
        let (mut best, mut most): (Option<Example>, _) = (None, most.min(*budget));
        while let Some((cost, pair, visit)) = search.frontier.pop().filter(|_| search.work < most) {
            if best.as_ref().is_some_and(|best| cost >= TOKEN * best.length() as u64 + 4 * DOUBT) {
                break;
            } else if pair.due == [None; 2] && pair.stacks[0] == pair.stacks[1] {
                let found = search.finish(&pair, visit);
                best = best.into_iter().chain(found).min_by_key(Example::length);
                most = most.min(search.work + AFTERTHOUGHT).saturating_sub(AFTERTHOUGHT / 40);
            } else {
                search.expand(cost - TOKEN * self.owed(&pair), &pair, visit);
            }
        }
        *budget = budget.saturating_sub(search.work);
        best
    }

    /// At least this many tokens are still to come.
    fn owed(&self, pair: &Pair) -> u64 {
        let owed = |stack: &[StateId]| {
            self[stack[stack.len() - 1]].kernel().iter().map(|&dot| self.analysis[dot].length).min()
        };
        owed(&pair.stacks[0]).max(owed(&pair.stacks[1])).unwrap_or(0)
    }
}

impl Search<'_> {
    fn push(&mut self, spent: u64, pair: Pair, from: Visit, by: Move) {
        self.work += 1 + (pair.stacks[0].len() + pair.stacks[1].len()) / STATES_IN_A_NODE;
        self.frontier.push(spent + TOKEN * self.automaton.owed(&pair), pair, from, by);
    }

    fn expand(&mut self, spent: u64, pair: &Pair, visit: Visit) {
        let (automaton, turn) = (self.automaton, pair.turn as usize);
        let stack = &pair.stacks[turn];
        let top = &automaton[stack[stack.len() - 1]];
        let mut needs_more = false;
        for (id, lookahead) in &top.reductions {
            if lookahead.is_disjoint(&pair.lookahead)
                || pair.due[turn].is_some_and(|due| due != OtherAction::Reduce(*id))
            {
                continue;
            }
            let Some((kept, state)) = automaton.reduced(stack, *id) else {
                needs_more = true;
                continue;
            };
            let mut next = narrowed(pair, lookahead);
            next.stacks[turn].truncate(kept);
            next.stacks[turn].push(state);
            next.due[turn] = None;
            self.push(
                spent + u64::from(kept == stack.len()),
                next,
                visit,
                Move::Act(pair.turn, Action::Reduce(*id)),
            );
        }
        let bottom = stack[0];
        for &earlier in automaton[bottom].predecessors.iter().filter(|_| needs_more) {
            let mut next = pair.clone();
            next.stacks.iter_mut().for_each(|stack| stack.insert(0, earlier));
            self.push(
                spent + TOKEN * automaton.detour(earlier, bottom),
                next,
                visit,
                Move::Deepen(earlier),
            );
        }
        match (pair.turn, pair.due[turn]) {
            (_, Some(OtherAction::Reduce(_))) => {}
            _ if top.shiftable.is_disjoint(&pair.lookahead) => {}
            (Side::First, _) => self.push(
                spent,
                Pair { turn: Side::Second, ..narrowed(pair, &top.shiftable) },
                visit,
                Move::Pass,
            ),
            (Side::Second, _) => self.shift(spent, pair, visit),
        }
    }

    fn shift(&mut self, spent: u64, pair: &Pair, visit: Visit) {
        let (automaton, analysis) = (self.automaton, self.automaton.analysis);
        let tops = pair.stacks.each_ref().map(|stack| &automaton[stack[stack.len() - 1]]);
        for &(symbol, first) in &tops[0].transitions {
            let is_allowed = match symbol {
                Symbol::Terminal(terminal) => {
                    pair.lookahead.contains(terminal.0) && tops[1].shiftable.contains(terminal.0)
                }
                // An empty rule is reduced, not shifted.
                Symbol::Rule(rule) => {
                    !analysis.sets.nullable[rule.0]
                        && !analysis.sets.first[rule.0].is_disjoint(&pair.lookahead)
                }
            };
            let Some(second) = tops[1].after(symbol).filter(|_| is_allowed) else { continue };
            let mut begun = tops.iter().flat_map(|top| top.kernel());
            let doubt = match begun.any(|&dot| analysis[dot].next == Some(symbol)) {
                true => 0,
                // Both would read it as the start of the same things, and could shift those whole.
                false if first == second && pair.due == [None; 2] => 4 * DOUBT,
                false => DOUBT,
            };
            let mut stacks = pair.stacks.clone();
            stacks[0].push(first);
            stacks[1].push(second);
            let next = Pair {
                stacks,
                turn: Side::First,
                due: [None; 2],
                lookahead: self.everything.clone(),
            };
            self.push(
                spent + TOKEN * analysis.weight(symbol) + doubt,
                next,
                visit,
                Move::Shift(symbol),
            );
        }
    }

    fn finish(&self, pair: &Pair, visit: Visit) -> Option<Example> {
        let (automaton, moves) = (self.automaton, self.frontier.moves_to(visit));
        let mut before = automaton.way_to(pair.stacks[0][0]);
        let (_, ending) = automaton.completion(&[&before[..], &pair.stacks[0][1..]].concat())?;
        before.pop();
        before.extend(
            moves
                .iter()
                .rev()
                .filter_map(|&by| if let Move::Deepen(state) = by { Some(state) } else { None }),
        );
        before.extend(self.given);
        let actions = [Side::First, Side::Second].map(|side| {
            let own = moves.iter().filter_map(|&by| match by {
                Move::Act(actor, action) if actor == side => Some(action),
                Move::Shift(symbol) => Some(Action::Shift(symbol)),
                _ => None,
            });
            own.chain(ending.iter().copied()).collect()
        });
        let example = automaton.example(&before, actions, true);
        // With a rule that derives nothing in it, it is no sentence.
        let is_sentence =
            example.trees[0].sentence().iter().all(|symbol| symbol.terminal().is_some());
        (is_sentence && example.trees[0] != example.trees[1]).then_some(example)
    }
}

fn narrowed(pair: &Pair, to: &TerminalSet) -> Pair {
    let mut pair = pair.clone();
    if !pair.lookahead.is_subset(to) {
        Rc::make_mut(&mut pair.lookahead).intersect_with(to);
    }
    pair
}
