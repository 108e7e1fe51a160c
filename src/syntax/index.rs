//! The names of a text and what each refers to, for an editor.

use crate::sort::StableSort;
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum SymbolKind {
    Variable,
    Parameter,
    Function,
    Class,
    Method,
    Field,
    Rule,
    Terminal,
}

/// Something that has a name. It may be declared in several places, or in none.
pub(crate) struct Symbol {
    pub name: String,
    pub kind: SymbolKind,
    /// Where its name means it. `None` for everywhere.
    pub scope: Option<Span>,
    /// Whether the language gives its name a meaning, so that it cannot be renamed.
    pub is_built_in: bool,
    /// Whether it is written after a `.`.
    pub is_member: bool,
    /// What is known of it everywhere. May be empty.
    pub description: String,
}

impl Symbol {
    pub fn new(name: &str, kind: SymbolKind) -> Self {
        Self {
            name: name.into(),
            kind,
            scope: None,
            is_built_in: false,
            is_member: false,
            description: String::new(),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct SymbolId(pub usize);

/// A name where it stands.
pub(crate) struct Mention {
    pub span: Span,
    pub symbol: SymbolId,
    /// If it declares its symbol, the whole declaration.
    pub declaration: Option<Span>,
    /// What is known of it just here. May be empty.
    pub description: String,
}

#[derive(Default)]
pub(crate) struct Index {
    pub symbols: Vec<Symbol>,
    /// In order, once it is finished.
    pub mentions: Vec<Mention>,
    /// The bodies that see no variable from outside themselves.
    pub enclosures: Vec<Span>,
}

impl Index {
    pub fn add(&mut self, symbol: Symbol) -> SymbolId {
        self.symbols.push(symbol);
        SymbolId(self.symbols.len() - 1)
    }

    pub fn mention(&mut self, span: Span, symbol: SymbolId, declaration: Option<Span>) {
        self.mentions.push(Mention { span, symbol, declaration, description: String::new() });
    }

    /// Leaves one mention for each name that is really in the text.
    pub fn finished(mut self) -> Self {
        self.mentions.retain(|mention| !mention.span.range().is_empty());
        self.mentions.stable_sort_by_key(|mention| (mention.span, mention.declaration.is_none()));
        self.mentions.dedup_by_key(|mention| mention.span);
        self
    }

    pub fn symbol(&self, mention: &Mention) -> &Symbol {
        &self.symbols[mention.symbol.0]
    }

    /// The name that an offset lies in, or else just after.
    pub fn at(&self, offset: usize) -> Option<&Mention> {
        let begun = self.mentions.partition_point(|mention| mention.span.start() <= offset);
        self.mentions[..begun].last().filter(|mention| offset <= mention.span.end())
    }

    pub fn mentions_of(&self, symbol: SymbolId) -> impl Iterator<Item = &Mention> {
        self.mentions.iter().filter(move |mention| mention.symbol == symbol)
    }

    /// Those that can be named at an offset. `gap` is the white space around it.
    pub fn visible(&self, gap: Span) -> impl Iterator<Item = &Symbol> {
        let enclosure = |offset: usize| {
            let around = self
                .enclosures
                .iter()
                .filter(move |body| body.start() <= offset && offset < body.end());
            around.max_by_key(|body| body.start())
        };
        let here = enclosure(gap.start());
        self.symbols.iter().filter(move |symbol| {
            let sees = |scope: Span| {
                scope.start() <= gap.end()
                    && gap.start() <= scope.end()
                    && enclosure(scope.start()) == here
            };
            !symbol.name.is_empty() && symbol.scope.is_none_or(sees)
        })
    }
}
