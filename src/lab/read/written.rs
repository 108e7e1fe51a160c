//! A grammar as its file has it, in any notation.

use std::collections::HashMap;

use crate::lab::grammar::Terminal;
use crate::lab::precedence::{Construction, Counts, Precedence};
use crate::source::Span;
use crate::stack::Deep;

#[derive(Default)]
pub(crate) struct Written {
    pub attributes: Vec<Attribute>,
    pub definitions: Vec<Definition>,
    pub matches: Vec<MatchBlock>,
    pub externs: Vec<ExternBlock>,
    /// The regexes of BNF and EBNF, each with its token. One with none is skipped.
    pub patterns: Vec<(Option<Terminal>, Pattern)>,
    pub declarations: Declarations,
    /// Whether it is for one of our languages, whose lexer learns any terminal that is not declared.
    pub adds_terminals: bool,
}

/// What a Yacc file says outside its rules.
#[derive(Default)]
pub(crate) struct Declarations {
    pub tokens: Vec<Name>,
    /// The quoted terminal that is another spelling of each name.
    pub aliases: HashMap<String, String>,
    pub precedences: HashMap<Terminal, Precedence>,
    pub starts: Vec<Name>,
    /// Other names, as after `%type`.
    pub mentions: Vec<Name>,
    pub end_marker: Option<Terminal>,
    pub is_marker_the_end: bool,
    pub needs_prec: bool,
    pub is_glr: bool,
    pub construction: Option<Construction>,
    pub expected: Option<(Counts, Span)>,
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
    pub is_inline: bool,
    /// Whether it is from Menhir's standard library, so that its spans are of another text.
    pub is_standard: bool,
    pub name: Name,
    pub parameters: Vec<Name>,
    /// In LALRPOP, after its `:`.
    pub declared_type: Option<Span>,
    pub alternatives: Vec<Alternative>,
    pub span: Span,
}

impl Definition {
    pub fn new(name: Name, alternatives: Vec<Alternative>) -> Self {
        Self {
            attributes: Vec::new(),
            is_public: false,
            is_inline: false,
            is_standard: false,
            span: alternatives.last().map_or(name.span, |last| name.span.to(last.span)),
            name,
            parameters: Vec::new(),
            declared_type: None,
            alternatives,
        }
    }
}

#[derive(Default)]
pub(crate) struct Alternative {
    pub attributes: Vec<Attribute>,
    pub items: Vec<Item>,
    pub condition: Option<Condition>,
    /// In LALRPOP, from its `=>`.
    pub action: Option<Span>,
    /// Whether it has no action, and so hands on the value of what it matched.
    pub hands_on: bool,
    /// ANTLR's `<assoc=right>`
    pub is_right: bool,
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
    /// Each part is a group, and one of its alternatives.
    Choice,
    /// Each part is a terminal that it may be.
    Class,
    Repeated(Repetition),
    /// ANTLR's `*?`, `+?` and `??`
    Lazy(Repetition),
    /// Its part, at least and at most so many times.
    Counted(usize, Option<usize>),
    /// Its first part, less what its second matches.
    Difference,
    /// In angle brackets, with the names that it binds.
    Bound(Vec<Name>),
    /// In the middle of a Yacc rule.
    Action,
    /// `%prec`, with its token as a part.
    Precedence,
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
    pub fn new(kind: ItemKind, parts: Vec<Self>, span: Span) -> Self {
        Self { kind, parts: Deep(parts), span }
    }

    pub fn choice(alternatives: Vec<Alternative>, span: Span) -> Self {
        let groups =
            alternatives.into_iter().map(|it| Self::new(ItemKind::Group, it.items, it.span));
        Self::new(ItemKind::Choice, groups.collect(), span)
    }

    pub fn leaf(kind: ItemKind, span: Span) -> Self {
        Self::new(kind, Vec::new(), span)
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
        Self::new(ItemKind::Repeated(repetition), vec![self], span)
    }

    /// The terminal that it declares, where it stands in a declaration.
    pub fn declared(&self) -> Terminal {
        match &self.kind {
            ItemKind::Name(name) => Terminal::Bare(name.text.clone()),
            ItemKind::Terminal(terminal) => terminal.clone(),
            _ => Terminal::Error,
        }
    }
}

impl Alternative {
    /// `blank` is its place if it has no items.
    pub fn new(items: Vec<Item>, blank: Span) -> Self {
        let whole = items.first().zip(items.last()).map(|(first, last)| first.span.to(last.span));
        Self { items, span: whole.unwrap_or(blank), ..Self::default() }
    }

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
    /// The names after `type`.
    pub types: Vec<Name>,
    /// `None` if it has no `enum`.
    pub terminals: Option<Vec<(Vec<Attribute>, Item)>>,
}
