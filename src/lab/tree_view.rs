//! A derivation as the tree that a user sees, with the nodes left out that would only be in the way.

use std::ops::Range;

use super::derivation::Derivation;
use super::grammar::{Grammar, Notation, ProductionId, Symbol, Terminal};
use crate::source::Span;
use crate::syntax::term::{Level, Spelling, Term, TermView};

/// Which nodes a tree shows.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Detail {
    /// None for a group or a repetition, or for an alternative that only hands on a value.
    Usual,
    /// None for a group, a repetition or any alternative that is one rule.
    Least,
    Full,
}

impl Detail {
    fn hides(self, grammar: &Grammar, id: ProductionId) -> bool {
        let production = &grammar[id];
        let is_anonymous = grammar[production.rule].origin.is_anonymous();
        match self {
            Self::Usual => is_anonymous || production.is_passage,
            Self::Least => is_anonymous || matches!(production.symbols[..], [Symbol::Rule(_)]),
            Self::Full => false,
        }
    }
}

/// The text of a leaf and where it lies, by its number.
pub(crate) trait Leaves {
    fn leaf(&self, index: usize) -> (&str, Span);
}

/// For a sentence that stands in no file.
impl Leaves for Vec<&str> {
    fn leaf(&self, index: usize) -> (&str, Span) {
        (self[index], Span::default())
    }
}

pub(crate) struct TreeView<'a> {
    grammar: &'a Grammar,
    tree: &'a Derivation,
    detail: Detail,
    leaves: &'a dyn Leaves,
    terminal_names: Vec<String>,
}

impl<'a> TreeView<'a> {
    pub fn new(
        grammar: &'a Grammar,
        tree: &'a Derivation,
        detail: Detail,
        leaves: &'a dyn Leaves,
    ) -> Self {
        Self {
            grammar,
            tree,
            detail,
            leaves,
            terminal_names: grammar.terminals.iter().map(Terminal::name).collect(),
        }
    }

    pub fn node(&self, node: usize) -> ViewNode<'_> {
        ViewNode::Step(self, node)
    }

    /// Two trees from a node down, in as little detail as shows a difference.
    pub fn contrast(
        trees: [&Derivation; 2],
        grammar: &Grammar,
        node: usize,
        least: Detail,
        leaves: &dyn Leaves,
    ) -> [Term; 2] {
        let terms = |detail| {
            trees.map(|tree| TreeView::new(grammar, tree, detail, leaves).node(node).to_term())
        };
        let [first, second] = terms(least);
        if first.to_string() == second.to_string() { terms(Detail::Full) } else { [first, second] }
    }

    fn span(&self, node: usize) -> Span {
        let (covered, span) = (self.tree.covered(node), |leaf| self.leaves.leaf(leaf).1);
        match covered.clone().next_back() {
            Some(last) => span(covered.start).to(span(last)),
            None => covered.start.checked_sub(1).map_or(Span::default(), |last| span(last).after()),
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) enum ViewNode<'a> {
    Step(&'a TreeView<'a>, usize),
    Text(&'a str),
    Epsilon,
}

#[derive(Clone)]
pub(crate) enum Children<'a> {
    /// Those that are shown, among some steps.
    Among(&'a TreeView<'a>, Range<usize>),
    Only(Option<ViewNode<'a>>),
}

impl<'a> Iterator for Children<'a> {
    type Item = ViewNode<'a>;

    fn next(&mut self) -> Option<ViewNode<'a>> {
        match self {
            Self::Only(child) => child.take(),
            Self::Among(view, steps) => {
                // The children of a hidden node follow it, and take its place.
                let is_hidden = |id| view.detail.hides(view.grammar, id);
                let child =
                    steps.find(|&step| !view.tree.production(step).is_some_and(is_hidden))?;
                steps.start = view.tree.end(child);
                Some(ViewNode::Step(view, child))
            }
        }
    }
}

impl<'a> TermView<'a> for ViewNode<'a> {
    type Parts = Children<'a>;

    fn level(self) -> Level<'a, Children<'a>> {
        let mut spelling = &Spelling::Applied;
        let (view, node) = match self {
            Self::Step(view, node) => (view, node),
            Self::Text(text) => return Level::String(text),
            Self::Epsilon => {
                return Level::Constructor {
                    name: "ε",
                    spelling,
                    span: None,
                    arguments: Children::Only(None),
                };
            }
        };
        let TreeView { grammar, tree, leaves, .. } = *view;
        let (name, arguments) = match tree.symbol(grammar, node) {
            Symbol::Terminal(terminal) => {
                let (name, text) =
                    (&view.terminal_names[terminal.0], leaves.leaf(tree.covered(node).start).0);
                // A terminal's name is shown only where it says more than the text.
                if name == text || matches!(grammar[terminal], Terminal::Regex(_)) {
                    spelling = &Spelling::Transparent;
                }
                (name, Children::Only(Some(Self::Text(text))))
            }
            Symbol::Rule(rule) => {
                let children = Children::Among(view, node + 1..tree.end(node));
                let is_epsilon = grammar.notation != Notation::Lalrpop
                    && tree.production(node).is_some()
                    && children.clone().next().is_none();
                (
                    &grammar[rule].name,
                    if is_epsilon { Children::Only(Some(Self::Epsilon)) } else { children },
                )
            }
        };
        Level::Constructor { name, spelling, span: Some(view.span(node)), arguments }
    }

    fn is_node(self) -> bool {
        matches!(self, Self::Step(..))
    }
}
