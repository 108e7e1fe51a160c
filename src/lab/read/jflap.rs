//! JFLAP's grammars. Each character is a symbol, and a capital letter is a rule.

use roxmltree::Node;

use super::textbook::parser::not_context_free;
use super::written::{Alternative, Definition, Item, ItemKind, Name, Written};
use crate::diagnostic::{Code, Errors};
use crate::lab::grammar::Terminal;
use crate::source::{Source, Span};
use crate::syntax::jflap::{JflapFile, children, text};
use crate::syntax::pasted::with_plain_spaces;

pub(super) fn read(source: &Source) -> Result<Written, Errors> {
    let source = &with_plain_spaces(source);
    let file = JflapFile::new(source, Code::MalformedGrammar);
    let document = file.open(&["grammar"], "a grammar")?;
    let root = document.root_element();
    let productions = children(root, "production").map(|element| definition(file, element));
    let definitions =
        Vec::from_iter(productions.collect::<Result<Vec<_>, _>>()?.into_iter().flatten());
    if definitions.is_empty() {
        return Err(file.error(root, "this grammar has no `<production>`"));
    }
    Ok(Written { definitions, ..Written::default() })
}

/// `None` for the blank row at the foot of JFLAP's table.
fn definition(file: JflapFile<'_>, production: Node<'_, '_>) -> Result<Option<Definition>, Errors> {
    let (left, right) = (file.required(production, "left")?, file.required(production, "right")?);
    let (head, items) = (symbols(file, left), symbols(file, right));
    let name = match &head[..] {
        [] if items.is_empty() => return Ok(None),
        [Item { kind: ItemKind::Name(name), .. }] => name.clone(),
        _ => return Err(vec![not_context_free(file.source, file.place(left).span)]),
    };
    let whole = items.first().zip(items.last()).map(|(first, last)| first.span.to(last.span));
    let span = whole.unwrap_or(file.place(right).span);
    Ok(Some(Definition {
        attributes: Vec::new(),
        is_public: false,
        span: name.span,
        name,
        parameters: Vec::new(),
        alternatives: vec![Alternative { items, span, ..Alternative::default() }],
    }))
}

fn symbols(file: JflapFile<'_>, element: Node<'_, '_>) -> Vec<Item> {
    let (contents, place) = (text(element), file.place(element));
    if matches!(contents.trim(), "λ" | "ε") {
        return Vec::new();
    }
    // With an entity in it, the text is not in the file as it stands.
    let start = place.text().find(&format!(">{contents}<")).map(|at| place.span.start() + at + 1);
    let characters = contents.char_indices().filter(|(_, character)| !character.is_whitespace());
    let item = |(at, character): (usize, char)| {
        let within = |start: usize| Span::from(start + at..start + at + character.len_utf8());
        let (text, span) = (character.to_string(), start.map_or(place.span, within));
        match character.is_uppercase() {
            true => Item::name(Name { text, span }),
            false => Item::leaf(ItemKind::Terminal(Terminal::Quoted(text)), span),
        }
    };
    characters.map(item).collect()
}
