//! A grammar as its file has it, in any notation.

use crate::lab::grammar::Terminal;
use crate::source::Span;
use crate::stack::Deep;

#[derive(Default)]
pub(crate) struct Written {
    pub attributes: Vec<Attribute>,
    pub definitions: Vec<Definition>,
    pub matches: Vec<MatchBlock>,
    pub externs: Vec<ExternBlock>,
}

#[derive(Clone)]
pub(crate) struct Name {
    pub text: String,
    pub span: Span,
}

/// A quoted terminal, or a regex.
#[derive(Clone)]
pub(crate) struct Pattern {
    pub terminal: Terminal,
    pub span: Span,
}

pub(crate) struct Definition {
    pub attributes: Vec<Attribute>,
    pub is_public: bool,
    pub name: Name,
    pub parameters: Vec<Name>,
    pub alternatives: Vec<Alternative>,
    pub span: Span,
}

#[derive(Default)]
pub(crate) struct Alternative {
    pub attributes: Vec<Attribute>,
    pub items: Vec<Item>,
    pub condition: Option<Condition>,
    /// Whether it has no action, and so hands on the value of what it matched.
    pub hands_on: bool,
    /// Its items, or if it has none, what stands for them.
    pub span: Span,
}

pub(crate) struct Condition {
    pub parameter: Name,
    pub comparison: Comparison,
    pub text: Name,
}

#[derive(Clone, Copy)]
pub(crate) enum Comparison {
    Equal,
    Unequal,
    Matching,
    NotMatching,
}

pub(crate) struct Item {
    pub kind: ItemKind,
    pub parts: Deep<Vec<Item>>,
    pub span: Span,
}

pub(crate) enum ItemKind {
    /// A rule, a macro's parameter, or a terminal with no quotes.
    Name(Name),
    Terminal(Terminal),
    Call(Name),
    Group,
    Repeated(Repetition),
    /// In angle brackets.
    Bound,
    /// `@L` or `@R`.
    Position,
    Error,
}

#[derive(Clone, Copy)]
pub(crate) enum Repetition {
    Optional,
    Star,
    Plus,
}

impl Item {
    pub fn leaf(kind: ItemKind, span: Span) -> Self {
        Self { kind, parts: Deep::default(), span }
    }

    pub fn name(name: Name) -> Self {
        let span = name.span;
        Self::leaf(ItemKind::Name(name), span)
    }

    pub fn pattern(pattern: Pattern) -> Self {
        Self::leaf(ItemKind::Terminal(pattern.terminal), pattern.span)
    }

    pub fn repeated(self, repetition: Repetition, mark: Span) -> Self {
        let span = self.span.to(mark);
        Self { kind: ItemKind::Repeated(repetition), parts: Deep(vec![self]), span }
    }

    /// The terminal that it declares, in a `match` or an `extern` block.
    pub fn declared(&self) -> Terminal {
        match &self.kind {
            ItemKind::Name(name) => Terminal::Bare(name.text.clone()),
            ItemKind::Terminal(terminal) => terminal.clone(),
            _ => Terminal::Error,
        }
    }
}

impl Alternative {
    /// Every item at any depth, from left to right.
    pub fn walk(&self) -> impl Iterator<Item = &Item> {
        let mut pending = Vec::from_iter(self.items.iter().rev());
        std::iter::from_fn(move || {
            pending.pop().inspect(|item| pending.extend(item.parts.0.iter().rev()))
        })
    }
}

/// `name`, `name = "value"` or `name(arguments)`.
pub(crate) struct Attribute {
    pub name: Name,
    pub value: Option<String>,
    pub arguments: Deep<Vec<Attribute>>,
}

pub(crate) fn attribute<'a>(attributes: &'a [Attribute], name: &str) -> Option<&'a Attribute> {
    attributes.iter().find(|attribute| attribute.name.text == name)
}

pub(crate) struct MatchBlock {
    pub keyword: Span,
    pub span: Span,
    /// The first has the highest precedence.
    pub tiers: Vec<Vec<MatchEntry>>,
}

pub(crate) enum MatchEntry {
    /// `_`
    Rest,
    Token(Pattern, Item),
    Skip(Pattern),
}

pub(crate) struct ExternBlock {
    pub keyword: Span,
    pub span: Span,
    /// `None` if it has no `enum`.
    pub terminals: Option<Vec<(Vec<Attribute>, Item)>>,
}
