//! What an editor is told of a grammar.

use std::collections::HashMap;

use super::read::{LoadedGrammar, Request};
use super::top_down::TopDown;
use crate::source::Source;
use crate::syntax::index::{Index, Symbol, SymbolKind};

pub(crate) fn index(source: &Source) -> Index {
    let LoadedGrammar { written, grammar, links, .. } =
        LoadedGrammar::new(source, &Request::default());
    let mut summaries = HashMap::new();
    if let Some(grammar) = &grammar {
        let sets = TopDown::new(grammar);
        summaries
            .extend(grammar.named_rules().map(|rule| (grammar[rule].span, sets.summary(rule))));
    }
    let mut declared = HashMap::new();
    for definition in written.definitions.iter().filter(|it| !it.is_standard) {
        declared.insert(definition.name.span, (SymbolKind::Rule, definition.span));
        declared.extend(
            definition
                .parameters
                .iter()
                .map(|it| (it.span, (SymbolKind::Parameter, definition.span))),
        );
    }
    let (mut index, mut symbols) = (Index::default(), HashMap::new());
    for (span, first) in links {
        let (kind, extent) = declared.get(&first).copied().unwrap_or((SymbolKind::Terminal, first));
        let symbol = *symbols.entry(first).or_insert_with(|| {
            let (scope, description) = (
                (kind == SymbolKind::Parameter).then_some(extent),
                summaries.remove(&first).unwrap_or_default(),
            );
            index.add(Symbol { scope, description, ..Symbol::new(source.slice(first), kind) })
        });
        let declaration = match declared.get(&span) {
            Some(&(SymbolKind::Rule, whole)) => Some(whole),
            _ => (span == first).then_some(span),
        };
        index.mention(span, symbol, declaration);
    }
    index.finished()
}
