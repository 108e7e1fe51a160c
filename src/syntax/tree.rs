//! A syntax tree. Its nodes live in one array, so that no depth makes it costly to drop.

use std::ops::Index;

use super::Token;
use crate::source::{Place, Source, Span};

/// `K` is a language's kinds of node. The language adds the constructors that its grammar calls.
pub(crate) struct Tree<K> {
    pub source: Source,
    nodes: Vec<Node<K>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct NodeId(u32);

impl NodeId {
    pub fn new(index: usize) -> Self {
        Self(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

pub(crate) struct Node<K> {
    pub kind: K,
    /// Includes any parentheses around it.
    pub span: Span,
}

impl<K> Index<NodeId> for Tree<K> {
    type Output = Node<K>;

    fn index(&self, id: NodeId) -> &Node<K> {
        &self.nodes[id.index()]
    }
}

impl<K> Tree<K> {
    pub fn new(source: &Source) -> Self {
        Self { source: source.clone(), nodes: Vec::new() }
    }

    /// Every node, children before their parents.
    pub fn nodes(&self) -> &[Node<K>] {
        &self.nodes
    }

    pub fn text(&self, span: Span) -> &str {
        self.source.slice(span)
    }

    pub fn place(&self, id: NodeId) -> Place {
        self.source.place(self[id].span)
    }

    pub fn add(&mut self, span: Span, kind: K) -> NodeId {
        self.nodes.push(Node { kind, span });
        NodeId::new(self.nodes.len() - 1)
    }

    /// Adds a node that reaches from `first` to the end of `last`.
    pub fn add_through(&mut self, first: Span, last: NodeId, kind: K) -> NodeId {
        self.add(first.to(self[last].span), kind)
    }

    pub fn parenthesised<T>(&mut self, open: Token<T>, inner: NodeId, close: Token<T>) -> NodeId {
        self.nodes[inner.index()].span = open.span.to(close.span);
        inner
    }
}
