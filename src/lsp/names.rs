//! Names, in the protocol's terms.

use serde_json::{Value, json};

use super::document::Open;
use crate::api::{Heading, SymbolKind};

const KEYWORD: u8 = 14;

/// The protocol's numbers for a kind: in an outline, and in a completion. Every client knows these.
fn numbers(kind: SymbolKind) -> (u8, u8) {
    match kind {
        SymbolKind::Variable | SymbolKind::Parameter => (13, 6),
        SymbolKind::Function | SymbolKind::Rule => (12, 3),
        SymbolKind::Class => (5, 7),
        SymbolKind::Method => (6, 2),
        SymbolKind::Field => (8, 5),
        SymbolKind::Terminal => (14, 12),
    }
}

impl Open {
    pub fn hover(&self, offset: usize) -> Option<Value> {
        let (span, text) = self.analysis.hover(offset)?;
        Some(json!({"contents": {"kind": "plaintext", "value": text}, "range": self.range(span)}))
    }

    /// The mentions of the name at an offset. `is_wanted` is told whether each is a declaration.
    pub fn locations(&self, offset: usize, is_wanted: impl Fn(bool) -> bool) -> Option<Value> {
        let wanted = self.analysis.mentions(offset)?.filter(|&(_, declares)| is_wanted(declares));
        Some(wanted.map(|(span, _)| self.location(span)).collect())
    }

    pub fn completions(&self, offset: usize) -> Value {
        let (typed, completions) = self.analysis.completions(offset);
        let range = self.range(typed);
        let items = completions.into_iter().map(|it| {
            json!({
                "label": it.name,
                "kind": it.kind.map_or(KEYWORD, |kind| numbers(kind).1),
                "detail": it.detail,
                "textEdit": {"range": range, "newText": it.name},
            })
        });
        items.collect()
    }

    pub fn outline(&self) -> Value {
        let headings = self.analysis.outline();
        if self.client.nests_symbols { self.nested(&headings) } else { self.flat(&headings) }
    }

    fn flat(&self, headings: &[Heading<'_>]) -> Value {
        let mut pending = Vec::from_iter(headings.iter().rev().map(|heading| (heading, None)));
        let mut entries = Vec::new();
        while let Some((heading, container)) = pending.pop() {
            let mut entry = json!({
                "name": heading.name,
                "kind": numbers(heading.kind).0,
                "location": self.location(heading.whole),
            });
            if let Some(name) = container {
                entry["containerName"] = json!(name);
            }
            entries.push(entry);
            pending.extend(heading.children.iter().rev().map(|child| (child, Some(heading.name))));
        }
        entries.into()
    }

    fn nested(&self, headings: &[Heading<'_>]) -> Value {
        let entries = headings.iter().map(|heading| {
            json!({
                "name": heading.name,
                "kind": numbers(heading.kind).0,
                "range": self.range(heading.whole),
                "selectionRange": self.range(heading.name_span),
                "children": self.nested(&heading.children),
            })
        });
        entries.collect()
    }
}
