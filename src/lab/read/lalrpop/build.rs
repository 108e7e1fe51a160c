//! The constructors that the grammar of LALRPOP's notation calls.

use super::lexer::{Kind, Token};
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Code, Diagnostic};
use crate::lab::grammar::Terminal;
use crate::lab::read::written::{
    Alternative, Attribute, Comparison, Condition, Definition, ExternBlock, Item, ItemKind,
    MatchBlock, MatchEntry, Name, Pattern, Written, attribute,
};
use crate::source::{Source, Span};
use crate::stack::Deep;
use crate::syntax::escapes::{Escapes, Number};

pub(crate) struct Builder<'a> {
    source: &'a Source,
    pub(super) written: Written,
    pub(super) errors: Vec<Diagnostic>,
    pub(super) header: Span,
}

/// What follows the name of an attribute.
pub(crate) enum Setting {
    Nothing,
    Value(Token),
    Arguments(Vec<Attribute>),
}

/// A list, and the token that closes it.
type Closed<T> = (Vec<T>, Token);
type Enum = Vec<(Vec<Attribute>, Item)>;

impl<'a> Builder<'a> {
    pub(super) fn new(source: &'a Source) -> Self {
        Self { source, written: Written::default(), errors: Vec::new(), header: Span::default() }
    }

    pub fn header(&mut self, attributes: Vec<Attribute>, keyword: Token, end: Token) {
        self.written.attributes = attributes;
        self.header = keyword.span.to(end.span);
    }

    pub fn definition(
        &mut self,
        attributes: Vec<Attribute>,
        is_public: bool,
        (name, parameters): (Name, Vec<Name>),
        colon: Option<Token>,
        is: Token,
        (alternatives, end): Closed<Alternative>,
    ) {
        let span = name.span.to(end.span);
        let is_inline = attribute(&attributes, "inline").is_some();
        let definition = Definition {
            attributes,
            is_public,
            is_inline,
            parameters,
            span,
            declared_type: colon.map(|it| it.span.after().to(is.span.before())),
            ..Definition::new(name, alternatives)
        };
        self.written.definitions.push(definition);
    }

    pub fn alternative(
        &self,
        attributes: Vec<Attribute>,
        items: Vec<Item>,
        condition: Option<Condition>,
        action: Option<Token>,
    ) -> Alternative {
        let whole = items.first().zip(items.last()).map(|(first, last)| first.span.to(last.span));
        let arrow = |Token { span, .. }| match self.source.slice(span).starts_with("=>") {
            true => Span::from(span.start()..span.start() + 2),
            false => span,
        };
        let span = whole.or(action.map(arrow)).unwrap_or_default();
        Alternative {
            is_right: false,
            attributes,
            items,
            condition,
            action: action.map(|it| it.span),
            hands_on: action.is_none(),
            span,
        }
    }

    pub fn condition(&mut self, parameter: Name, comparison: Comparison, text: Token) -> Condition {
        Condition { parameter, comparison, text: Name { text: self.string(text), span: text.span } }
    }

    pub fn bound(&self, open: Token, names: Vec<Name>, item: Item, close: Token) -> Item {
        Item::new(ItemKind::Bound(names), vec![item], open.span.to(close.span))
    }

    pub fn call(&self, name: Name, arguments: Vec<Item>, close: Token) -> Item {
        Item { span: name.span.to(close.span), kind: ItemKind::Call(name), parts: Deep(arguments) }
    }

    pub fn group(&self, open: Token, items: Vec<Item>, close: Token) -> Item {
        Item { kind: ItemKind::Group, parts: Deep(items), span: open.span.to(close.span) }
    }

    pub fn name(&self, token: Token) -> Name {
        Name { text: self.source.slice(token.span).trim_matches('`').into(), span: token.span }
    }

    pub fn pattern(&mut self, token: Token) -> Pattern {
        let terminal = match token.kind {
            Kind::Regex => Terminal::Regex(self.between_quotes(token).into()),
            _ => Terminal::Quoted(self.string(token)),
        };
        Pattern { terminal, span: token.span }
    }

    pub fn attribute(&mut self, name: Name, setting: Setting) -> Attribute {
        let (value, arguments) = match setting {
            Setting::Nothing => (None, Vec::new()),
            Setting::Value(value) => (Some(self.string(value)), Vec::new()),
            Setting::Arguments(arguments) => (None, arguments),
        };
        Attribute { name, value, arguments: Deep(arguments) }
    }

    pub fn match_block(
        &mut self,
        keyword: Token,
        first: Closed<MatchEntry>,
        others: Vec<Closed<MatchEntry>>,
    ) {
        let span = keyword.span.to(others.last().unwrap_or(&first).1.span);
        let tiers = [first].into_iter().chain(others).map(|(entries, _)| entries).collect();
        self.written.matches.push(MatchBlock { keyword: keyword.span, span, tiers });
    }

    pub fn extern_block(
        &mut self,
        keyword: Token,
        mut types: Vec<Name>,
        rest: Option<(Enum, Vec<Name>)>,
        close: Token,
    ) {
        let (terminals, later) = rest.unzip();
        types.extend(later.into_iter().flatten());
        let span = keyword.span.to(close.span);
        self.written.externs.push(ExternBlock { keyword: keyword.span, span, types, terminals });
    }

    /// Empty for a token that a repair inserted.
    fn between_quotes(&self, token: Token) -> &'a str {
        let rest = self.source.slice(token.span).split_once('"').unwrap_or_default().1;
        rest.rsplit_once('"').unwrap_or_default().0
    }

    fn string(&mut self, token: Token) -> String {
        const ESCAPES: Escapes = Escapes {
            single: r#"nrt0\""#,
            numbers: &[Number("x", 16, 2..=2, "")],
            largest: '\x7F',
        };
        let text = self.between_quotes(token);
        let start = token.span.end() - text.len() - 1;
        ESCAPES.unescape(text, |backslash| self.unknown_escape(start + backslash))
    }

    fn unknown_escape(&mut self, backslash: usize) {
        let span = Span::at(backslash).to(self.source.character_at(backslash + 1).span);
        let message = format!("{} is not an escape", quoted(self.source.slice(span)));
        let error = Diagnostic::syntax(Code::UnknownEscape, self.source.place(span), message);
        self.errors.push(error.note(r#"a regex is written with an `r` in front: `r"\d+"`"#));
    }
}
