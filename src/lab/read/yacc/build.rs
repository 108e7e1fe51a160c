//! The constructors that the grammars of Yacc's notations call.

use super::lexer::{Kind, Token};
use crate::diagnostic::{Code, Diagnostic};
use crate::lab::grammar::{Terminal, Tool};
use crate::lab::read::written::{Alternative, Definition, Item, ItemKind, Name, Written};
use crate::source::{Source, Span};
use crate::syntax::escapes::C_ESCAPES;

pub(crate) struct Builder<'a> {
    pub(super) source: &'a Source,
    pub(super) tool: Tool,
    pub(super) written: Written,
    pub(super) found: Vec<Diagnostic>,
    /// The directives with their arguments. They are read last, since any may follow the rules.
    pub(super) directives: Vec<(Token, Vec<Token>)>,
    /// The names after `%prec`.
    pub(super) precedence_names: Vec<Name>,
}

/// What an alternative is made of.
pub(crate) enum Part {
    Symbol(Token),
    Item(Item),
    Action(Token),
    /// `%prec` and its token.
    Precedence(Token, Token),
    Empty(Token),
    Remark,
}

impl<'a> Builder<'a> {
    pub(super) fn new(source: &'a Source, tool: Tool) -> Self {
        let (written, found, directives, precedence_names) = Default::default();
        Self { source, tool, written, found, directives, precedence_names }
    }

    pub(super) fn error(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::meaning(Code::MalformedGrammar, self.source.place(span), message)
    }

    pub fn declaration(&mut self, directive: Token, arguments: Vec<Token>) {
        self.directives.push((directive, arguments));
    }

    pub fn rule(&mut self, head: Token, first: Alternative, others: Vec<Option<Alternative>>) {
        let alternatives = [first].into_iter().chain(others.into_iter().flatten()).collect();
        self.written.definitions.push(Definition::new(self.name(head), alternatives));
    }

    pub fn alternative(&mut self, opener: Token, parts: Vec<Part>) -> Alternative {
        self.row(opener.span, parts)
    }

    /// An action counts as a symbol unless it is the last thing.
    pub(super) fn row(&mut self, mut blank: Span, parts: Vec<Part>) -> Alternative {
        let (mut items, mut action, mut precedence, mut empty) = (Vec::new(), None, None, None);
        for part in parts {
            if matches!(part, Part::Symbol(_) | Part::Item(_) | Part::Action(_)) {
                items.extend(action.take().map(|span| Item::leaf(ItemKind::Action, span)));
            }
            match part {
                Part::Symbol(token) => items.push(self.symbol(token)),
                Part::Item(item) => items.push(item),
                Part::Action(token) => action = Some(token.span),
                Part::Precedence(keyword, token) => {
                    if precedence.replace(self.precedence(keyword, token)).is_some() {
                        self.found.push(self.error(keyword.span, "an alternative has one `%prec`"));
                    }
                }
                Part::Empty(token) => (empty, blank) = (Some(token.span), token.span),
                Part::Remark => {}
            }
        }
        if let Some(span) = empty.filter(|_| !items.is_empty()) {
            self.found.push(self.error(span, "this alternative says `%empty`, but is not"));
        }
        let mut alternative =
            Alternative { hands_on: action.is_none(), ..Alternative::new(items, blank) };
        alternative.items.extend(precedence);
        alternative
    }

    fn precedence(&mut self, keyword: Token, token: Token) -> Item {
        if token.kind == Kind::Name {
            self.precedence_names.push(self.name(token));
        }
        Item::new(ItemKind::Precedence, vec![self.symbol(token)], keyword.span.to(token.span))
    }

    pub(super) fn name(&self, token: Token) -> Name {
        Name { text: self.source.slice(token.span).into(), span: token.span }
    }

    pub fn symbol(&self, token: Token) -> Item {
        let text = self.source.slice(token.span);
        let unquoted = || {
            C_ESCAPES.unescape(text.get(1..text.len().saturating_sub(1)).unwrap_or_default(), drop)
        };
        let kind = match token.kind {
            Kind::String => ItemKind::Terminal(Terminal::Quoted(unquoted())),
            // Generators for other languages than C put strings in single quotes.
            Kind::Character => ItemKind::Terminal(
                unquoted()
                    .parse()
                    .map_or_else(|_| Terminal::Quoted(unquoted()), Terminal::Character),
            ),
            _ if text == "error" => ItemKind::Error,
            _ => ItemKind::Name(self.name(token)),
        };
        Item::leaf(kind, token.span)
    }
}
