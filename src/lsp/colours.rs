//! Semantic tokens.

use serde_json::{Value, json};

use super::document::Open;
use crate::api::{Colour, SymbolKind, TokenClass};

const TYPES: [&str; 13] = [
    "keyword",
    "variable",
    "number",
    "string",
    "operator",
    "comment",
    "enumMember",
    "parameter",
    "function",
    "class",
    "method",
    "property",
    "type",
];
const DECLARATION: usize = 1;

pub(super) fn legend() -> Value {
    json!({"tokenTypes": TYPES, "tokenModifiers": ["declaration"]})
}

fn type_name(class: TokenClass, kind: Option<SymbolKind>) -> Option<&'static str> {
    Some(match (kind, class) {
        (Some(SymbolKind::Parameter), _) => "parameter",
        (Some(SymbolKind::Function), _) => "function",
        (Some(SymbolKind::Class), _) => "class",
        (Some(SymbolKind::Method), _) => "method",
        (Some(SymbolKind::Field), _) => "property",
        (Some(SymbolKind::Rule), _) => "type",
        (Some(SymbolKind::Terminal), _) | (None, TokenClass::Constant) => "enumMember",
        (Some(SymbolKind::Variable), _) | (None, TokenClass::Name) => "variable",
        (None, TokenClass::Keyword) => "keyword",
        (None, TokenClass::Number) => "number",
        (None, TokenClass::String) => "string",
        (None, TokenClass::Operator) => "operator",
        (None, TokenClass::Comment) => "comment",
        (None, TokenClass::Punctuation | TokenClass::Invalid) => return None,
    })
}

impl Open {
    /// A token that spans lines is one for each line.
    pub fn semantic_tokens(&self) -> Value {
        let (text, mut data) = (self.source().text(), Vec::new());
        let (mut last_line, mut last_start) = (1, 0);
        for Colour { span, class, kind, is_declaration } in self.analysis.colours() {
            let name = type_name(class, kind);
            let Some(number) = TYPES.iter().position(|&known| Some(known) == name) else {
                continue;
            };
            let modifiers = if is_declaration { DECLARATION } else { 0 };
            for line in
                self.source().position(span.start()).line..=self.source().position(span.end()).line
            {
                let Some(whole) = self.source().line_range(line) else { continue };
                let part = whole.start.max(span.start())..whole.end.min(span.end());
                if !part.is_empty() {
                    let from = if line == last_line { last_start } else { whole.start };
                    let mark = if line == 1 && data.is_empty() { self.mark() } else { "" };
                    let [mark, shift, length] =
                        [mark, &text[from..part.start], &text[part.clone()]]
                            .map(|it| self.client.encoding.length(it));
                    data.extend([line - last_line, mark + shift, length, number, modifiers]);
                    (last_line, last_start) = (line, part.start);
                }
            }
        }
        json!({"data": data})
    }
}
