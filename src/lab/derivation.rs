//! Parse trees, each kept as the steps of its leftmost derivation, in twelve bytes a node.

use std::ops::Range;

use super::grammar::{Grammar, ProductionId, RuleId, Symbol, TerminalId};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Step {
    Expand(ProductionId),
    Leaf(Symbol),
}

/// The low two bits say which kind of step it is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct PackedStep(u32);

impl Step {
    pub fn leaf(self) -> Option<Symbol> {
        if let Self::Leaf(symbol) = self { Some(symbol) } else { None }
    }

    pub fn packed(self) -> PackedStep {
        PackedStep(match self {
            Self::Expand(ProductionId(id)) => id << 2,
            Self::Leaf(Symbol::Terminal(TerminalId(id))) => id << 2 | 1,
            Self::Leaf(Symbol::Rule(RuleId(id))) => id << 2 | 2,
        } as u32)
    }
}

impl PackedStep {
    pub fn unpacked(self) -> Step {
        let id = (self.0 >> 2) as usize;
        match self.0 & 3 {
            0 => Step::Expand(ProductionId(id)),
            1 => Step::Leaf(Symbol::Terminal(TerminalId(id))),
            _ => Step::Leaf(Symbol::Rule(RuleId(id))),
        }
    }
}

/// A node is the index of its step.
#[derive(PartialEq)]
pub(crate) struct Derivation {
    steps: Vec<PackedStep>,
    /// For each node, the first step after its subtree.
    ends: Vec<u32>,
    /// For each step, how many leaves come before it.
    leaves: Vec<u32>,
}

impl Derivation {
    pub fn new(grammar: &Grammar, steps: impl IntoIterator<Item = Step>) -> Self {
        let steps = Vec::from_iter(steps.into_iter().map(Step::packed));
        let mut ends = vec![0; steps.len()];
        for (node, step) in steps.iter().enumerate().rev() {
            let children =
                if let Step::Expand(id) = step.unpacked() { grammar[id].symbols.len() } else { 0 };
            ends[node] = (0..children).fold(node as u32 + 1, |child, _| ends[child as usize]);
        }
        let mut leaves = vec![0; steps.len() + 1];
        for (index, step) in steps.iter().enumerate() {
            leaves[index + 1] = leaves[index] + u32::from(step.unpacked().leaf().is_some());
        }
        Self { steps, ends, leaves }
    }

    pub fn steps(&self) -> impl ExactSizeIterator<Item = Step> {
        self.steps.iter().map(|step| step.unpacked())
    }

    /// The first step after a node's subtree.
    pub fn end(&self, node: usize) -> usize {
        self.ends[node] as usize
    }

    pub fn production(&self, node: usize) -> Option<ProductionId> {
        if let Step::Expand(production) = self.steps[node].unpacked() {
            Some(production)
        } else {
            None
        }
    }

    pub fn symbol(&self, grammar: &Grammar, node: usize) -> Symbol {
        match self.steps[node].unpacked() {
            Step::Expand(production) => Symbol::Rule(grammar[production].rule),
            Step::Leaf(symbol) => symbol,
        }
    }

    pub fn children(&self, node: usize) -> impl Iterator<Item = usize> {
        let inside = move |child: usize| Some(child).filter(|&child| child < self.end(node));
        std::iter::successors(inside(node + 1), move |&child| inside(self.end(child)))
    }

    /// The node above, and which of its children this is.
    pub fn parent(&self, node: usize) -> Option<(usize, usize)> {
        let parent = (0..node).rfind(|&above| self.end(above) > node)?;
        Some((parent, self.children(parent).position(|child| child == node)?))
    }

    /// The numbers of the leaves under a node.
    pub fn covered(&self, node: usize) -> Range<usize> {
        self.leaves[node] as usize..self.leaves[self.end(node)] as usize
    }

    pub fn sentence(&self) -> Vec<Symbol> {
        self.steps().filter_map(Step::leaf).collect()
    }

    /// The lowest node outside of which two trees of one sentence are the same.
    pub fn fork(&self, other: &Self) -> usize {
        let same = |(own, others): &(&PackedStep, &PackedStep)| own == others;
        let prefix = self.steps.iter().zip(&other.steps).take_while(same).count();
        let suffix = self.steps.iter().rev().zip(other.steps.iter().rev()).take_while(same).count();
        let encloses = |&node: &usize| {
            let after = self.steps.len() - self.end(node);
            after <= suffix
                && after == other.steps.len() - other.end(node)
                && self.end(node).min(other.end(node)) > prefix
        };
        (0..=prefix.min(self.steps.len() - 1).min(other.steps.len() - 1))
            .rfind(encloses)
            .unwrap_or(0)
    }
}
