//! What an editor asks about the names in a text.

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};

use super::Document;
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Diagnostic, Edit, Phase};
use crate::sort::StableSort;
use crate::source::{Source, Span};
use crate::syntax::TokenClass;
use crate::syntax::index::{Index, Mention, SymbolKind};

/// Deeper declarations are listed beside their parents.
const DEEPEST_OUTLINE: usize = 30;

/// A document with its names, which are found when they are first needed.
pub(crate) struct Analysis {
    pub document: Document,
    index: OnceCell<Index>,
}

pub(crate) struct Colour {
    pub span: Span,
    pub class: TokenClass,
    /// If it is a name that is known.
    pub kind: Option<SymbolKind>,
    pub is_declaration: bool,
}

pub(crate) struct Completion<'a> {
    pub name: &'a str,
    /// `None` for a keyword.
    pub kind: Option<SymbolKind>,
    pub detail: &'a str,
}

/// A declaration, with those that lie in it.
pub(crate) struct Heading<'a> {
    pub name: &'a str,
    pub kind: SymbolKind,
    pub whole: Span,
    pub name_span: Span,
    pub children: Vec<Self>,
}

impl SymbolKind {
    fn name(self) -> &'static str {
        match self {
            Self::Variable => "variable",
            Self::Parameter => "parameter",
            Self::Function => "function",
            Self::Class => "class",
            Self::Method => "method",
            Self::Field => "field",
            Self::Rule => "rule",
            Self::Terminal => "terminal",
        }
    }
}

impl Analysis {
    pub fn new(document: Document) -> Self {
        Self { document, index: OnceCell::new() }
    }

    pub fn source(&self) -> &Source {
        self.document.source()
    }

    pub fn whole(&self) -> Span {
        (0..self.source().text().len()).into()
    }

    fn index(&self) -> &Index {
        self.index.get_or_init(|| self.document.index())
    }

    pub fn diagnostics(&self) -> &[Diagnostic] {
        // The pass that finds a program's names keeps its diagnostics.
        if matches!(self.document, Document::Program(_)) {
            self.index();
        }
        self.document.check()
    }

    /// The same document after some edits, which are in order.
    fn edited(&self, edits: &[Edit]) -> Result<Self, String> {
        let text = Edit::apply(edits, self.source(), self.whole());
        let source = Source::new(self.source().name(), text).map_err(|why| why.to_string())?;
        Ok(Self::new(self.document.with_source(source)))
    }

    /// Every token and comment.
    pub fn colours(&self) -> impl Iterator<Item = Colour> {
        self.document.highlight().into_iter().map(|(span, class)| {
            let mention = self.index().at(span.start()).filter(|mention| mention.span == span);
            let kind = mention.map(|mention| self.index().symbol(mention).kind);
            let is_declaration = mention.is_some_and(|mention| mention.declaration.is_some());
            Colour { span, class, kind, is_declaration }
        })
    }

    /// The name at an offset, and what is known of it.
    pub fn hover(&self, offset: usize) -> Option<(Span, String)> {
        let mention = self.index().at(offset)?;
        let symbol = self.index().symbol(mention);
        let known =
            if mention.description.is_empty() { &symbol.description } else { &mention.description };
        let text = format!("{} {}\n{known}", symbol.kind.name(), symbol.name);
        Some((mention.span, text.trim_end().into()))
    }

    /// Everywhere that the name at an offset means the same, and whether it is declared there.
    pub fn mentions(&self, offset: usize) -> Option<impl Iterator<Item = (Span, bool)>> {
        let mentions = self.index().mentions_of(self.index().at(offset)?.symbol);
        Some(mentions.map(|mention| (mention.span, mention.declaration.is_some())))
    }

    /// The name at an offset, or why it cannot be renamed.
    pub fn renamable(&self, offset: usize) -> Result<&Mention, String> {
        let mention =
            self.index().at(offset).ok_or("there is no name here that the file declares")?;
        let symbol = self.index().symbol(mention);
        if symbol.is_built_in {
            Err(format!("{} is built in", quoted(&symbol.name)))
        } else {
            Ok(mention)
        }
    }

    /// It is refused if it would change what any name refers to.
    pub fn rename(&self, offset: usize, name: &str) -> Result<Vec<Edit>, String> {
        let mention = self.renamable(offset)?;
        let old = self.source().slice(mention.span);
        // The marks of `@field` and `<rule>` need not be typed.
        let name = match (old.chars().next(), name.starts_with(['@', '<']), &self.document) {
            (Some('@'), false, _) => format!("@{name}"),
            (Some('<'), false, Document::Grammar(_)) => format!("<{name}>"),
            _ => name.to_string(),
        };
        let edits = Vec::from_iter(
            self.index().mentions_of(mention.symbol).map(|it| Edit::replace(it.span, &name)),
        );
        let renamed = self.edited(&edits)?;
        let classes = |it: &Self| Vec::from_iter(it.colours().map(|colour| colour.class));
        let syntax_errors = |it: &Self| {
            it.diagnostics().iter().filter(|found| found.phase == Phase::Syntax).count()
        };
        if name.trim() != name
            || classes(&renamed) != classes(self)
            || syntax_errors(&renamed) > syntax_errors(self)
        {
            return Err(format!("{} cannot be a name here", quoted(&name)));
        }
        if renamed.sharing() != self.sharing() {
            return Err(format!(
                "{} is taken: with it, some name would mean something else",
                quoted(&name)
            ));
        }
        Ok(edits)
    }

    /// For each mention, the first of the same symbol, and whether that is built in.
    fn sharing(&self) -> Vec<(usize, bool)> {
        let mut firsts = HashMap::new();
        let mentions = self.index().mentions.iter().enumerate();
        mentions
            .map(|(at, it)| {
                (*firsts.entry(it.symbol).or_insert(at), self.index().symbol(it).is_built_in)
            })
            .collect()
    }

    /// What has been typed of a word at an offset, and the words that may stand there.
    pub fn completions(&self, offset: usize) -> (Span, Vec<Completion<'_>>) {
        let (text, tokens) = (self.source().text(), self.document.highlight());
        let typed = tokens.iter().find(|(span, _)| span.start() < offset && offset <= span.end());
        let start = match typed {
            Some((_, TokenClass::Comment)) => return (Span::at(offset), Vec::new()),
            Some((span, TokenClass::String)) if offset < span.end() => {
                return (Span::at(offset), Vec::new());
            }
            Some((span, TokenClass::Invalid)) if text[span.range()].starts_with('"') => {
                return (Span::at(offset), Vec::new());
            }
            Some((
                span,
                TokenClass::Name | TokenClass::Keyword | TokenClass::Constant | TokenClass::Invalid,
            )) if text[span.range()].starts_with(|it| !"().,;=<>|\"".contains(it))
                && !text[span.range()].contains(['\n', '\r']) =>
            {
                span.start()
            }
            _ => offset,
        };
        let replaced = self.begun_rule_name(start, offset).unwrap_or((start..offset).into());
        let gap = Span::from(text[..start].trim_end().len()..offset);
        let after_dot = text[..gap.start()].ends_with('.')
            && self.index().symbols.iter().any(|it| it.is_member);
        let mut symbols = Vec::from_iter(
            self.index().visible(gap).filter(|symbol| symbol.is_member == after_dot),
        );
        // Of two with one name, the inner is the one that it means.
        symbols.stable_sort_by_key(|symbol| std::cmp::Reverse(symbol.scope.map(Span::start)));
        let symbols = symbols.into_iter().map(|symbol| Completion {
            name: &symbol.name,
            kind: Some(symbol.kind),
            detail: symbol.description.lines().next().unwrap_or_default(),
        });
        let keywords = match &self.document {
            Document::Program(program) if !after_dot => program.language().keywords(),
            _ => Vec::new(),
        };
        let keywords = keywords.into_iter().map(|name| Completion { name, kind: None, detail: "" });
        let mut seen = HashSet::new();
        (replaced, symbols.chain(keywords).filter(|it| seen.insert(it.name)).collect())
    }

    /// Half of `<if part>` or `if-part` is several tokens, of which the last begins at `token`.
    fn begun_rule_name(&self, token: usize, offset: usize) -> Option<Span> {
        let Document::Grammar(_) = self.document else { return None };
        let (before, after) = self.source().text().split_at(offset);
        let names = self.index().symbols.iter().map(|symbol| &symbol.name);
        let begun =
            names.flat_map(|name| name.char_indices().map(|(at, it)| &name[..at + it.len_utf8()]));
        let is_typed = |begun: &&str| {
            before.strip_suffix(begun).is_some_and(|rest| !rest.ends_with(char::is_alphanumeric))
        };
        let typed = begun.filter(is_typed).max_by_key(|begun| begun.len())?;
        let is_closed = typed.starts_with('<') && !typed.ends_with('>') && after.starts_with('>');
        let start = offset - typed.len();
        (start <= token).then(|| (start..offset + usize::from(is_closed)).into())
    }

    /// The declarations, each under the one that it lies in.
    pub fn outline(&self) -> Vec<Heading<'_>> {
        fn close<'a>(open: &mut Vec<Heading<'a>>, roots: &mut Vec<Heading<'a>>) {
            let closed = open.pop();
            open.last_mut().map_or(roots, |parent| &mut parent.children).extend(closed);
        }
        let (mut open, mut roots) = (Vec::<Heading<'_>>::new(), Vec::new());
        for mention in &self.index().mentions {
            let symbol = self.index().symbol(mention);
            let is_listed = !matches!(symbol.kind, SymbolKind::Parameter | SymbolKind::Field);
            let Some(whole) = mention.declaration.filter(|_| is_listed) else { continue };
            while open.len() >= DEEPEST_OUTLINE
                || open.last().is_some_and(|last| last.whole.end() < whole.end())
            {
                close(&mut open, &mut roots);
            }
            let (name, kind, name_span) = (symbol.name.as_str(), symbol.kind, mention.span);
            open.push(Heading { name, kind, whole, name_span, children: Vec::new() });
        }
        (0..open.len()).for_each(|_| close(&mut open, &mut roots));
        roots
    }
}
