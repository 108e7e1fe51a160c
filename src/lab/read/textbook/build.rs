//! The constructors that the grammar of BNF and EBNF calls.

use super::assumptions::Assumption;
use super::characters::{Class, only_character, unquoted};
use super::token::{Bracket, Kind, Token};
use crate::lab::grammar::Terminal;
use crate::lab::read::written::{Alternative, Definition, Item, ItemKind, Name, Repetition};
use crate::source::{Source, Span};
use crate::syntax::escapes::C_ESCAPES;

pub(crate) struct Builder<'a> {
    pub(super) source: &'a Source,
    pub(super) assumptions: Vec<(Assumption, Span)>,
    pub(super) has_starred_braces: bool,
}

pub(super) fn terminal(terminal: Terminal, span: Span) -> Item {
    Item::leaf(ItemKind::Terminal(terminal), span)
}

impl Builder<'_> {
    pub fn rule(&self, head: Token, first: Alternative, others: Vec<Alternative>) -> Definition {
        Definition::new(self.name(head), [first].into_iter().chain(others).collect())
    }

    fn name(&self, token: Token) -> Name {
        Name { text: self.source.slice(token.span).replace(['′', '’'], "'"), span: token.span }
    }

    /// `ε` has been a group of nothing until now.
    pub fn alternative(&self, opener: Token, items: Vec<Item>) -> Alternative {
        let mut alternative = Alternative::new(items, opener.span);
        alternative
            .items
            .retain(|item| !matches!(item.kind, ItemKind::Group) || !item.parts.0.is_empty());
        alternative
    }

    pub fn symbol(&mut self, token: Token) -> Item {
        let (written, span) = (self.source.slice(token.span), token.span);
        let text = match token.kind {
            Kind::Name => return Item::name(self.name(token)),
            Kind::Prose => return terminal(Terminal::Bare(written.into()), span),
            Kind::Class => {
                return self.class(
                    &Class::read(if written.starts_with('[') {
                        unquoted(written)
                    } else {
                        written
                    }),
                    span,
                );
            }
            Kind::Terminal => written.into(),
            Kind::Quoted => unquoted(written).into(),
            Kind::Escaped => C_ESCAPES.unescape(unquoted(written), drop),
            _ => String::new(),
        };
        if text.is_empty() {
            Item::leaf(ItemKind::Group, span)
        } else {
            terminal(Terminal::Quoted(text), span)
        }
    }

    pub fn range(&mut self, first: Token, last: Token) -> Item {
        let [from, to] = [first, last]
            .map(|end| only_character(self.source.slice(end.span)).unwrap_or_default());
        self.class(
            &Class { ranges: vec![from..=to.max(from)], is_negated: false },
            first.span.to(last.span),
        )
    }

    fn class(&mut self, class: &Class, span: Span) -> Item {
        let mut members = Vec::from_iter(
            class.members().iter().map(|it| terminal(Terminal::Quoted(it.to_string()), span)),
        );
        if members.is_empty() {
            self.assumptions.push((Assumption::Prose, span));
            return terminal(Terminal::Bare(self.source.slice(span).into()), span);
        }
        if class.is_wide() {
            self.assumptions.push((Assumption::Wide, span));
        }
        if members.len() == 1 {
            members.swap_remove(0)
        } else {
            Item::new(ItemKind::Class, members, span)
        }
    }

    pub fn brackets(
        &self,
        open: Token,
        items: Vec<Item>,
        others: Vec<Alternative>,
        close: Token,
    ) -> Item {
        let span = open.span.to(close.span);
        let mut alternatives =
            Vec::from_iter([self.alternative(open, items)].into_iter().chain(others));
        let inner = match &mut alternatives[..] {
            [only] if only.items.len() == 1 => only.items.swap_remove(0),
            _ => Item::choice(alternatives, span),
        };
        match open.kind {
            Kind::Open(Bracket::Square) => {
                Item::new(ItemKind::Repeated(Repetition::Optional), vec![inner], span)
            }
            Kind::Open(Bracket::Curly) => {
                Item::new(ItemKind::Repeated(Repetition::Star), vec![inner], span)
            }
            _ if matches!(inner.kind, ItemKind::Choice) => inner,
            _ => Item::new(ItemKind::Group, vec![inner], span),
        }
    }

    /// Some people write `{ a }*`, `{ a }+` and `{ a }?`, where the braces only group.
    pub fn postfix(&self, mut item: Item, mark: Token) -> Item {
        let (span, text) = (item.span.to(mark.span), self.source.slice(mark.span));
        let only_groups = self.source.slice(item.span).ends_with('}')
            && (text != "?" || self.has_starred_braces)
            || self.source.slice(item.span).ends_with(']') && matches!(text, "*" | "?");
        if matches!(item.kind, ItemKind::Repeated(_)) && only_groups {
            item = item.parts.0.swap_remove(0);
        }
        let repeated =
            |repetition, item| Item::new(ItemKind::Repeated(repetition), vec![item], span);
        let Some(counts) = text.strip_prefix('{').map(|it| it.trim_end_matches('}')) else {
            return repeated(
                match text {
                    "*" => Repetition::Star,
                    "?" => Repetition::Optional,
                    _ => Repetition::Plus,
                },
                item,
            );
        };
        let (least, most) = counts.split_once(',').unwrap_or((counts, counts));
        let least = least.parse().unwrap_or(usize::MAX);
        Item::new(
            ItemKind::Counted(least, most.parse().ok().map(|most: usize| most.max(least))),
            vec![item],
            span,
        )
    }

    pub fn times(&self, count: Token, item: Item) -> Item {
        let (span, times) = (
            count.span.to(item.span),
            self.source.slice(count.span).trim_end_matches([' ', '\t', '*']),
        );
        let times = times.parse().unwrap_or(usize::MAX);
        Item::new(ItemKind::Counted(times, Some(times)), vec![item], span)
    }

    pub fn difference(&self, whole: Item, part: Item) -> Item {
        let span = whole.span.to(part.span);
        Item::new(ItemKind::Difference, vec![whole, part], span)
    }
}
