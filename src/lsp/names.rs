//! What an editor asks about names.

use std::collections::{HashMap, HashSet};

use serde_json::{Value, json};

use super::document::{Document, Kind};
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Edit, Phase};
use crate::source::Span;
use crate::syntax::TokenClass;
use crate::syntax::index::{Mention, SymbolKind};

/// Deeper declarations are listed beside their parents.
const DEEPEST_OUTLINE: usize = 30;
const KEYWORD: u8 = 14;

impl SymbolKind {
    /// Its name, and the protocol's numbers for it in an outline and in a completion.
    fn protocol(self) -> (&'static str, u8, u8) {
        match self {
            Self::Variable => ("variable", 13, 6),
            Self::Parameter => ("parameter", 13, 6),
            Self::Function => ("function", 12, 3),
            Self::Class => ("class", 5, 7),
            Self::Method => ("method", 6, 2),
            Self::Field => ("field", 8, 5),
            Self::Rule => ("rule", 12, 3),
            Self::Terminal => ("terminal", 14, 21),
        }
    }
}

impl Document {
    pub fn hover(&self, offset: usize) -> Option<Value> {
        let mention = self.index().at(offset)?;
        let symbol = self.index().symbol(mention);
        let known =
            if mention.description.is_empty() { &symbol.description } else { &mention.description };
        let text = format!("{} {}\n{known}", symbol.kind.protocol().0, symbol.name);
        Some(
            json!({"contents": {"kind": "plaintext", "value": text.trim_end()}, "range": self.range(mention.span)}),
        )
    }

    /// The places of the mentions that are wanted, of the name at an offset.
    pub fn locations(&self, offset: usize, is_wanted: impl Fn(&Mention) -> bool) -> Option<Value> {
        let mentions = self.index().mentions_of(self.index().at(offset)?.symbol);
        Some(
            mentions
                .filter(|mention| is_wanted(mention))
                .map(|mention| self.location(mention.span))
                .collect(),
        )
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
    pub fn rename(&self, offset: usize, name: &str) -> Result<Value, String> {
        let mention = self.renamable(offset)?;
        let old = self.source.slice(mention.span);
        // The marks of `@field` and `<rule>` need not be typed.
        let name = match (old.chars().next(), name.starts_with(['@', '<'])) {
            (Some('@'), false) => format!("@{name}"),
            (Some('<'), false) if matches!(self.kind, Kind::Grammar) => format!("<{name}>"),
            _ => name.to_string(),
        };
        let edits = Vec::from_iter(
            self.index().mentions_of(mention.symbol).map(|it| Edit::replace(it.span, &name)),
        );
        let renamed = self.edited(&edits)?;
        let classes =
            |document: &Self| Vec::from_iter(document.tokens().into_iter().map(|(_, class)| class));
        let syntax_errors = |document: &Self| {
            document.diagnostics().iter().filter(|it| it.phase == Phase::Syntax).count()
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
        Ok(self.workspace_edit(&edits))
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

    pub fn completions(&self, offset: usize) -> Value {
        let (text, tokens) = (self.source.text(), self.tokens());
        let typed = tokens.iter().find(|(span, _)| span.start() < offset && offset <= span.end());
        let start = match typed {
            Some((_, TokenClass::Comment)) => return json!([]),
            Some((span, TokenClass::String)) if offset < span.end() => return json!([]),
            Some((span, _))
                if self.source.slice(*span).starts_with(|it: char| !"().,;=<>|".contains(it)) =>
            {
                span.start()
            }
            _ => offset,
        };
        let gap = Span::from(text[..start].trim_end().len()..offset);
        let after_dot = text[..gap.start()].ends_with('.')
            && self.index().symbols.iter().any(|it| it.is_member);
        let mut symbols = Vec::from_iter(
            self.index().visible(gap).filter(|symbol| symbol.is_member == after_dot),
        );
        // Of two with one name, the inner is the one that it means.
        symbols.sort_by_key(|symbol| std::cmp::Reverse(symbol.scope.map(Span::start)));
        let symbols = symbols
            .into_iter()
            .map(|it| (it.name.as_str(), it.kind.protocol().2, it.description.lines().next()));
        let keywords = match self.kind {
            Kind::Program(language, _) if !after_dot => language.keywords(),
            _ => Vec::new(),
        };
        let (mut seen, range) = (HashSet::new(), self.range((start..offset).into()));
        let all = symbols.chain(keywords.into_iter().map(|word| (word, KEYWORD, None)));
        let items = all.filter(|&(name, ..)| seen.insert(name)).map(|(name, kind, detail)| {
            json!({"label": name, "kind": kind, "detail": detail.unwrap_or_default(), "textEdit": {"range": range, "newText": name}})
        });
        items.collect()
    }

    /// The declarations, each under the one that it lies in.
    pub fn outline(&self) -> Value {
        let index = self.index();
        let listed = index.mentions.iter().filter(|it| {
            !matches!(index.symbol(it).kind, SymbolKind::Parameter | SymbolKind::Field)
        });
        let mut open = vec![(self.whole(), json!({}), Vec::new())];
        let close = |open: &mut Vec<(Span, Value, Vec<Value>)>| {
            if let (Some((_, mut entry, children)), Some(parent)) = (open.pop(), open.last_mut()) {
                entry["children"] = children.into();
                parent.2.push(entry);
            }
        };
        for (mention, whole) in listed.filter_map(|mention| Some((mention, mention.declaration?))) {
            while open.len() > DEEPEST_OUTLINE
                || (open.len() > 1 && open[open.len() - 1].0.end() < whole.end())
            {
                close(&mut open);
            }
            let symbol = index.symbol(mention);
            let (range, name) = (self.range(whole), self.range(mention.span));
            let entry = json!({"name": symbol.name, "kind": symbol.kind.protocol().1, "range": range, "selectionRange": name});
            open.push((whole, entry, Vec::new()));
        }
        (1..open.len()).for_each(|_| close(&mut open));
        open.swap_remove(0).2.into()
    }
}
