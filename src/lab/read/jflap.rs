//! JFLAP's grammars. In version 7 each character is a symbol, and a capital letter is a rule.
//! Version 8 lists its symbols, which may be longer, and writes them with nothing in between.

use std::collections::HashMap;
use std::ops::Range;

use roxmltree::Node;

use super::textbook::parser::not_context_free;
use super::written::{Alternative, Definition, Item, ItemKind, Name, Written};
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Code, Errors};
use crate::lab::grammar::Terminal;
use crate::sort::StableSort;
use crate::source::{Source, Span};
use crate::syntax::jflap::{JflapFile, Structure, Subject, Version, children, part, text};
use crate::syntax::pasted::with_plain_spaces;

/// In characters. A longer one is cut into its characters.
const LONGEST_SYMBOL: usize = 64;

pub(super) fn read(source: &Source) -> Result<Written, Errors> {
    let source = &with_plain_spaces(source);
    let file = JflapFile::new(source, Code::MalformedGrammar);
    let document = file.open()?;
    let Structure { version, element: root, .. } =
        file.structure(&document, &[Subject::Grammar])?;
    let listed = |kind, role| {
        let symbols = part(root, kind).into_iter().flat_map(|list| children(list, "symbol"));
        symbols.map(move |symbol| (text(symbol), role))
    };
    let roles = listed("terminal_alph", Role::Terminal).chain(listed("variable_alph", Role::Rule));
    let reader = ProductionReader { file, roles: roles.collect() };
    let (holder, sides) = match version {
        Version::Seven => (root, ["left", "right"]),
        Version::Eight => (file.required_part(root, "production_set")?, ["lhs", "rhs"]),
    };
    let productions =
        children(holder, "production").map(|element| reader.definition(element, sides));
    let mut definitions =
        Vec::from_iter(productions.collect::<Result<Vec<_>, _>>()?.into_iter().flatten());
    if definitions.is_empty() {
        return Err(file.error(root, "this grammar has no `<production>`"));
    }
    // Version 8 saves productions in any order, and the first rule is our start.
    if let Some(element) = part(root, "start_var").and_then(|it| children(it, "value").next()) {
        let start = text(element);
        definitions.stable_sort_by_key(|definition| definition.name.text != start);
        if definitions[0].name.text != start {
            let message = match start.is_empty() {
                true => "this grammar has no start variable".into(),
                false => format!("the start variable {} has no production", quoted(&start)),
            };
            return Err(file.error(element, message));
        }
    }
    Ok(Written { definitions, ..Written::default() })
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Rule,
    Terminal,
}

struct ProductionReader<'a> {
    file: JflapFile<'a>,
    /// The symbols that the file lists.
    roles: HashMap<String, Role>,
}

impl ProductionReader<'_> {
    /// `None` for the blank row at the foot of JFLAP's table.
    fn definition(
        &self,
        production: Node<'_, '_>,
        [left, right]: [&'static str; 2],
    ) -> Result<Option<Definition>, Errors> {
        let file = self.file;
        let (left, right) = (file.required(production, left)?, file.required(production, right)?);
        let (head, items) = (self.symbols(left), self.symbols(right));
        let name = match &head[..] {
            [] if items.is_empty() => return Ok(None),
            [Item { kind: ItemKind::Name(name), .. }] => name.clone(),
            _ => return Err(vec![not_context_free(file.source, file.place(left).span)]),
        };
        Ok(Some(Definition::new(name, vec![Alternative::new(items, file.place(right).span)])))
    }

    fn symbols(&self, element: Node<'_, '_>) -> Vec<Item> {
        let (contents, place) = (text(element), self.file.place(element));
        if matches!(contents.trim(), "λ" | "ε") {
            return Vec::new();
        }
        // With an entity in it, the text is not in the file as it stands.
        let start =
            place.text().find(&format!(">{contents}<")).map(|at| place.span.start() + at + 1);
        let item = |range: Range<usize>| {
            let within = |start: usize| Span::from(start + range.start..start + range.end);
            let (text, span) =
                (contents[range.clone()].to_string(), start.map_or(place.span, within));
            let by_case =
                if text.starts_with(char::is_uppercase) { Role::Rule } else { Role::Terminal };
            match self.roles.get(&text).copied().unwrap_or(by_case) {
                Role::Rule => Item::name(Name { text, span }),
                Role::Terminal => Item::leaf(ItemKind::Terminal(Terminal::Quoted(text)), span),
            }
        };
        let pieces = self.pieces(&contents).into_iter();
        pieces.filter(|range| !contents[range.clone()].trim().is_empty()).map(item).collect()
    }

    /// Cuts as JFLAP 8 does: to leave the fewest characters unlisted, and then into the fewest symbols.
    fn pieces(&self, text: &str) -> Vec<Range<usize>> {
        let cuts = Vec::from_iter(text.char_indices().map(|(at, _)| at).chain([text.len()]));
        let longest = if self.roles.is_empty() { 1 } else { LONGEST_SYMBOL };
        // For each cut: the two counts for the text from there on, and the next cut.
        let mut best = vec![((0, 0), cuts.len()); cuts.len()];
        for from in (0..cuts.len() - 1).rev() {
            let ways = (from + 1..cuts.len()).take(longest).filter_map(|to| {
                let (unlisted, symbols) = best[to].0;
                match self.roles.contains_key(&text[cuts[from]..cuts[to]]) {
                    true => Some(((unlisted, symbols + 1), to)),
                    false => (to == from + 1).then_some(((unlisted + 1, symbols), to)),
                }
            });
            best[from] = ways.rev().min_by_key(|&(counts, _)| counts).unwrap_or_default();
        }
        let chosen = std::iter::successors(Some(0), |&from| Some(best.get(from)?.1));
        let chosen = Vec::from_iter(chosen.map_while(|index| cuts.get(index).copied()));
        chosen.windows(2).map(|pair| pair[0]..pair[1]).collect()
    }
}
