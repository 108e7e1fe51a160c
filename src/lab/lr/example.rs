//! Whole sentences, with their trees, that lead a parser through a conflict.

use super::automaton::{Automaton, StateId};
use super::conflict::{Conflict, OtherAction};
use crate::lab::derivation::{Derivation, Step};
use crate::lab::frontier::DijkstraQueue;
use crate::lab::grammar::{Grammar, Origin, ProductionId, Symbol, TerminalId};
use crate::lab::sets::members;

const MOST_REDUCTIONS_TRIED: usize = 5000;

#[derive(Clone, Copy)]
pub(super) enum Action {
    /// A rule is shifted whole, and stands for its shortest sentence.
    Shift(Symbol),
    Reduce(ProductionId),
}

pub(super) struct Example {
    /// The first takes the conflict's reduction, and the second its rival.
    pub trees: [Derivation; 2],
    /// How many tokens come before the conflict.
    pub position: usize,
    /// Whether the two are trees of one sentence.
    pub is_ambiguous: bool,
}

impl Example {
    pub fn length(&self) -> usize {
        self.trees[0].covered(0).len()
    }

    /// The productions at which the two trees of an ambiguous sentence part.
    pub fn fork(&self) -> [ProductionId; 2] {
        let node = self.trees[0].fork(&self.trees[1]);
        self.trees.each_ref().map(|tree| tree.production(node).unwrap_or(ProductionId(0)))
    }

    /// The nodes of the first tree over the token before the conflict, from the root down.
    fn spine(&self) -> impl Iterator<Item = (usize, ProductionId)> {
        let tree = &self.trees[0];
        let is_over = |node: &usize| tree.covered(*node).contains(&self.position.wrapping_sub(1));
        (0..tree.steps().len())
            .filter(is_over)
            .filter_map(|node| Some((node, tree.production(node)?)))
    }

    /// The production in the first tree that has the tokens on both sides of the conflict, and
    /// which of its symbols has the later one.
    pub fn seam(&self) -> Option<(ProductionId, usize)> {
        let tree = &self.trees[0];
        let goes_on = |node: usize| tree.covered(node).end > self.position;
        let (node, production) = self.spine().filter(|&(node, _)| goes_on(node)).last()?;
        Some((production, tree.children(node).position(goes_on)?))
    }

    /// The productions of the first tree that end at the conflict, the outermost first.
    pub fn endings(&self) -> impl Iterator<Item = ProductionId> {
        self.spine()
            .filter(|&(node, _)| self.trees[0].covered(node).end == self.position)
            .map(|(_, id)| id)
    }

    /// The first of those that ends with a rule, and has something before that.
    pub fn open_end(&self, grammar: &Grammar) -> Option<ProductionId> {
        self.endings().find(|&id| matches!(grammar[id].symbols[..], [_, .., Symbol::Rule(_)]))
    }
}

impl Automaton<'_> {
    /// `None` if the stack is too short, or this is the last reduction of a parse.
    pub fn reduced(&self, stack: &[StateId], id: ProductionId) -> Option<(usize, StateId)> {
        let production = &self.analysis.grammar[id];
        let kept = stack.len().checked_sub(production.symbols.len())?;
        Some((kept, self[*stack[..kept].last()?].after(Symbol::Rule(production.rule))?))
    }

    /// The fewest tokens that finish a parse, and the actions that read them.
    pub fn completion(&self, stack: &[StateId]) -> Option<(u64, Vec<Action>)> {
        let analysis = self.analysis;
        // A node is a part of the stack with one state on it, or `None` for the end.
        let mut frontier = DijkstraQueue::new([(0, Some((stack.len() - 1, *stack.last()?)))]);
        loop {
            let (cost, node, visit) = frontier.pop()?;
            let Some((below, top)) = node else {
                let actions = frontier.moves_to(visit).into_iter().flat_map(|dot| {
                    let shifts = analysis.rest(dot).iter().map(|&symbol| Action::Shift(symbol));
                    shifts.chain([Action::Reduce(analysis[dot].production)])
                });
                return Some((cost, actions.collect()));
            };
            for &dot in self[top].kernel() {
                let (rule, kept) = (analysis[dot].rule, below + 1 - analysis[dot].position);
                let next = match analysis.grammar[rule].origin {
                    Origin::Whole => None,
                    _ => Some((kept, self[stack[kept - 1]].after(Symbol::Rule(rule))?)),
                };
                frontier.push(cost + analysis[dot].length, next, visit, dot);
            }
        }
    }

    /// The example in which two parsers start from one stack, and each acts to the end.
    pub fn example(
        &self,
        stack: &[StateId],
        actions: [Vec<Action>; 2],
        is_ambiguous: bool,
    ) -> Example {
        let (grammar, shortest) = (&self.analysis.grammar, &self.analysis.shortest);
        let symbols = stack.iter().filter_map(|&state| self[state].symbol);
        let begun = Vec::from_iter(symbols.map(|symbol| shortest.derivation(grammar, symbol)));
        let position = begun.iter().flatten().filter_map(|step| step.leaf()).count();
        let trees = actions.map(|actions| {
            let mut trees = begun.clone();
            for action in actions {
                let tree = match action {
                    Action::Shift(symbol) => shortest.derivation(grammar, symbol),
                    Action::Reduce(id) if grammar[grammar[id].rule].origin == Origin::Whole => {
                        break;
                    }
                    Action::Reduce(id) => {
                        let parts = trees.drain(trees.len() - grammar[id].symbols.len()..);
                        [Step::Expand(id)].into_iter().chain(parts.flatten()).collect()
                    }
                };
                trees.push(tree);
            }
            Derivation::new(grammar, trees.swap_remove(0))
        });
        Example { trees, position, is_ambiguous }
    }

    /// Two sentences that are the same up to the conflict and for one token more.
    pub fn diverging_example(&self, conflict: &Conflict) -> Option<Example> {
        let (stack, terminal) = self.occasion(conflict, &mut 0)?;
        let rival =
            if let OtherAction::Reduce(other) = conflict.rival { Some(other) } else { None };
        let [first, second] =
            [Some(conflict.reduction), rival].map(|due| self.go_on(&stack, due, terminal));
        Some(self.example(&stack, [first?, second?], false))
    }

    /// For a conflict of LALR(1) alone: a sentence for each reduction, which begin differently.
    pub fn merged_example(&self, conflict: &Conflict) -> Option<Example> {
        let terminal = members(&conflict.terminals).next()?;
        let [first, second] = self.productions(conflict).map(|id| {
            let stack = self.stack_for(conflict.state, [Some(id), None], terminal, &mut 0)?;
            let actions = self.go_on(&stack, Some(id), terminal)?;
            Some(self.example(&stack, [actions.clone(), actions], false))
        });
        let (mut example, mut other) = (first?, second?);
        std::mem::swap(&mut example.trees[1], &mut other.trees[1]);
        Some(example)
    }

    /// Reduces by `due`, reads `terminal` and finishes.
    fn go_on(
        &self,
        stack: &[StateId],
        due: Option<ProductionId>,
        terminal: TerminalId,
    ) -> Option<Vec<Action>> {
        let reduce = |stack: &[StateId], id| {
            self.reduced(stack, id).map(|(kept, top)| [&stack[..kept], &[top]].concat())
        };
        let start = due.map_or(Some(stack.to_vec()), |id| reduce(stack, id))?;
        let mut frontier = DijkstraQueue::new([(0, start)]);
        while let Some((cost, mut stack, visit)) =
            frontier.pop().filter(|_| frontier.work() < MOST_REDUCTIONS_TRIED)
        {
            let top = &self[*stack.last()?];
            if let Some(next) = top.after(Symbol::Terminal(terminal)) {
                stack.push(next);
                let reductions =
                    due.into_iter().chain(frontier.moves_to(visit)).map(Action::Reduce);
                let shift = Action::Shift(Symbol::Terminal(terminal));
                return Some(reductions.chain([shift]).chain(self.completion(&stack)?.1).collect());
            }
            for &(id, _) in
                top.reductions.iter().filter(|(_, lookahead)| lookahead.contains(terminal.0))
            {
                frontier.push(cost + 1, reduce(&stack, id)?, visit, id);
            }
        }
        None
    }
}
