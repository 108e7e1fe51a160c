//! The parser that a generator would make, run on some tokens.

use super::automaton::{Automaton, State, StateId};
use super::inline::InlinedFrom;
use super::{flattened, too_many_states};
use crate::diagnostic::Diagnostic;
use crate::lab::derivation::{Derivation, PackedStep, Step};
use crate::lab::dots::Analysis;
use crate::lab::grammar::{Grammar, ProductionId, Symbol, TerminalId};
use crate::lab::precedence::Construction;

/// Between two tokens, beyond those that shorten the stack.
const MOST_REDUCTIONS: usize = 100_000;
const MOST_REDUCTIONS_FORESEEN: usize = 1000;
/// Few tokens take more.
const REDUCTIONS_UNWATCHED: usize = 32;

/// For a grammar's first start symbol.
pub(in crate::lab) struct Driver {
    analysis: Analysis,
    states: Vec<State>,
    recipes: Vec<InlinedFrom>,
    /// As it was given, with nothing inlined.
    grammar: Grammar,
}

/// A choice that nothing settles, made as Yacc makes it.
#[derive(Clone, Copy)]
pub(in crate::lab) struct Guess {
    /// How many tokens came before it.
    pub position: usize,
    /// The reduction that lost.
    pub passed_over: ProductionId,
    pub is_shift: bool,
}

pub(in crate::lab) struct Run {
    /// By the productions of the grammar as it was given.
    pub tree: Derivation,
    pub guess: Option<Guess>,
}

pub(in crate::lab) struct Refusal {
    /// How many tokens were taken.
    pub position: usize,
    pub is_by_nonassoc: bool,
    pub guess: Option<Guess>,
}

/// A node of the tree, each after those under it.
#[derive(Clone, Copy)]
struct Node {
    step: PackedStep,
    /// Where its subtree begins.
    first: u32,
}

/// With conflicts, a parser can reduce for ever. This notices, between two tokens.
struct ReductionLoop {
    /// In a stack that has grown by more, some state has led to itself.
    most_growth: usize,
    first_height: usize,
    reductions: usize,
    /// Brent's method: a height, and the states on top, moved on at each power of two.
    landmark: (usize, Vec<StateId>),
}

impl ReductionLoop {
    fn new(first_height: usize, states: usize) -> Self {
        Self { most_growth: 2 * states, first_height, reductions: 0, landmark: (0, Vec::new()) }
    }

    fn is_reached(&mut self, stack: &[(StateId, usize)]) -> bool {
        let top = || stack.iter().rev().take(self.most_growth).map(|&(state, _)| state);
        let is_repeated =
            stack.len() == self.landmark.0 && top().eq(self.landmark.1.iter().copied());
        self.reductions += 1;
        if self.reductions >= REDUCTIONS_UNWATCHED && self.reductions.is_power_of_two() {
            self.landmark = (stack.len(), top().collect());
        }
        is_repeated
            || stack.len() > self.first_height + self.most_growth
            || self.reductions > MOST_REDUCTIONS + self.first_height * self.most_growth
    }
}

impl Driver {
    pub fn new(grammar: &Grammar) -> Result<Self, Box<Diagnostic>> {
        let (analysis, recipes) = flattened(grammar)?;
        let states = Automaton::new(&analysis).ok_or_else(|| too_many_states(grammar))?.states;
        Ok(Self { analysis, states, recipes, grammar: grammar.clone() })
    }

    fn state(&self, id: StateId) -> &State {
        &self.states[id.0 as usize]
    }

    fn reductions(&self, state: StateId, next: TerminalId) -> impl Iterator<Item = ProductionId> {
        self.state(state)
            .reductions
            .iter()
            .filter(move |(_, lookahead)| lookahead.contains(next.0))
            .map(|&(id, _)| id)
    }

    pub fn run(&self, tokens: impl Iterator<Item = TerminalId>) -> Result<Run, Refusal> {
        let grammar = &self.analysis.grammar;
        // Each state, and where the subtree of its symbol begins.
        let (mut stack, mut nodes, mut guess) = (vec![(StateId(0), 0)], Vec::new(), None);
        for (position, next) in tokens.chain([TerminalId::END]).enumerate() {
            let mut reduction_loop = ReductionLoop::new(stack.len(), self.states.len());
            let shifted = loop {
                let top = stack[stack.len() - 1].0;
                let is_by_nonassoc = self.state(top).forbidden.contains(&next);
                let is_shift = self.state(top).shiftable.contains(next.0);
                let [first, second] = self.choices(&stack, next);
                if let Some(id) = if is_shift { first } else { second } {
                    let passed_over = self.recipes[id.0][0].unwrap_or(id);
                    guess.get_or_insert(Guess { position, passed_over, is_shift });
                }
                let refusal = Refusal { position, is_by_nonassoc, guess };
                if is_shift {
                    break self.state(top).after(Symbol::Terminal(next)).ok_or(refusal)?;
                }
                let reduction =
                    first.filter(|_| !is_by_nonassoc && !reduction_loop.is_reached(&stack));
                let reduced = reduction.and_then(|id| {
                    let kept = stack.len() - grammar[id].symbols.len();
                    Some((
                        id,
                        kept,
                        self.state(stack[kept - 1].0).after(Symbol::Rule(grammar[id].rule))?,
                    ))
                });
                let (id, kept, state) = reduced.ok_or(refusal)?;
                let first = stack.get(kept).map_or(nodes.len(), |&(_, first)| first);
                stack.truncate(kept);
                stack.push((state, first));
                nodes.push(Node { step: Step::Expand(id).packed(), first: first as u32 });
            };
            stack.push((shifted, nodes.len()));
            nodes.push(Node {
                step: Step::Leaf(Symbol::Terminal(next)).packed(),
                first: nodes.len() as u32,
            });
        }
        Ok(Run { tree: Derivation::new(&self.grammar, self.leftmost_steps(nodes)), guess })
    }

    /// The first two reductions that are right. Those of LR(1) are those of LALR(1) that lead somewhere.
    fn choices(&self, stack: &[(StateId, usize)], next: TerminalId) -> [Option<ProductionId>; 2] {
        let all = || self.reductions(stack[stack.len() - 1].0, next);
        let is_sure = self.analysis.grammar.policy.construction == Construction::Lalr
            || all().nth(1).is_none();
        let mut right = all().filter(|&id| is_sure || self.leads_to_shift(stack, id, next));
        [right.next(), right.next()]
    }

    fn leads_to_shift(
        &self,
        stack: &[(StateId, usize)],
        id: ProductionId,
        next: TerminalId,
    ) -> bool {
        // So much of the stack, the states on top of that, and the reduction to try.
        let mut pending = vec![(stack.len(), Vec::new(), id)];
        for _ in 0..MOST_REDUCTIONS_FORESEEN {
            let Some((mut kept, mut added, id)) = pending.pop() else { return false };
            let production = &self.analysis.grammar[id];
            kept -= production.symbols.len().saturating_sub(added.len());
            added.truncate(added.len().saturating_sub(production.symbols.len()));
            let below = added.last().copied().unwrap_or(stack[kept - 1].0);
            let Some(top) = self.state(below).after(Symbol::Rule(production.rule)) else {
                continue;
            };
            // A search that grows or goes on too long is given the benefit of the doubt.
            if self.state(top).shiftable.contains(next.0) || added.len() > 2 * self.states.len() {
                return true;
            }
            added.push(top);
            pending.extend(self.reductions(top, next).map(|id| (kept, added.clone(), id)));
        }
        true
    }

    /// The last node is the end of the input, and the root comes before it.
    fn leftmost_steps(&self, nodes: Vec<Node>) -> impl Iterator<Item = Step> {
        enum Pending {
            Step(Step),
            Subtree(usize),
        }
        let mut pending = vec![Pending::Subtree(nodes.len() - 2)];
        std::iter::from_fn(move || {
            loop {
                let mut later = match pending.pop()? {
                    Pending::Step(step) => return Some(step),
                    Pending::Subtree(node) => node,
                };
                let id = match nodes[later].step.unpacked() {
                    Step::Expand(id) => id,
                    leaf => return Some(leaf),
                };
                for part in self.recipes[id.0].iter().rev() {
                    pending.push(part.map_or(Pending::Subtree(later.wrapping_sub(1)), |id| {
                        Pending::Step(Step::Expand(id))
                    }));
                    if part.is_none() {
                        later = nodes[later - 1].first as usize;
                    }
                }
            }
        })
    }
}
