//! What the page's text boxes show.

use serde_json::{Value, json};

use super::offsets::{Offsets, Range};
use super::settings::control;
use crate::api::{Analysis, Colour, Document, SymbolKind, TokenClass};
use crate::diagnostic::wording::snippet;
use crate::diagnostic::{Diagnostic, Edit};
use crate::source::Source;

const MOST_PROBLEMS: usize = 100;

fn style(colour: &Colour) -> Option<&'static str> {
    Some(match (colour.kind, colour.class) {
        (
            Some(SymbolKind::Function | SymbolKind::Method | SymbolKind::Class | SymbolKind::Rule),
            _,
        ) => "function",
        (Some(SymbolKind::Terminal), _) | (_, TokenClass::Number | TokenClass::Constant) => {
            "constant"
        }
        (_, TokenClass::Keyword) => "keyword",
        (_, TokenClass::String) => "string",
        (_, TokenClass::Comment) => "comment",
        _ => return None,
    })
}

pub(super) fn analysed(analysis: &Analysis, found: &[Diagnostic], offsets: &Offsets) -> Value {
    let colours = analysis.colours().filter_map(|colour| {
        let Range { from, to } = offsets.range(colour.span);
        style(&colour).filter(|_| from < to).map(|style| (from, to, style))
    });
    json!({"colours": Vec::from_iter(colours), "problems": problems(found, analysis.source(), offsets)})
}

pub(super) fn problems(found: &[Diagnostic], source: &Source, offsets: &Offsets) -> Value {
    let edit = |edit: &Edit| {
        let Range { from, to } = offsets.range(edit.span);
        json!({"from": from, "to": to, "insert": edit.text})
    };
    let problem = |found: &Diagnostic| {
        // A pattern inside a JFLAP file is a text of its own.
        let is_own = found.primary.place.source.text() == source.text();
        let found = &found.worded(control);
        let Range { from, to } =
            offsets.range(if is_own { found.span() } else { Default::default() });
        // By itself, the primary label only repeats the message.
        let labels = found
            .labels
            .first()
            .map(|_| &found.primary)
            .into_iter()
            .chain(&found.labels)
            .filter(|it| !it.message.is_empty())
            .map(|label| format!("`{}`: {}", snippet(label.place.text()), label.message));
        let fixes = found.fixes.iter().filter(|_| is_own).map(|fix| {
            json!({"message": fix.message, "edits": Vec::from_iter(fix.edits.iter().map(edit))})
        });
        json!({
            "from": from,
            "to": to,
            "severity": if found.is_error() { "error" } else { "warning" },
            "code": found.code.name(),
            "message": found.message,
            "notes": Vec::from_iter(labels.chain(found.notes.iter().cloned())),
            "fixes": Vec::from_iter(fixes),
        })
    };
    found.iter().take(MOST_PROBLEMS).map(problem).collect()
}

pub(super) fn hover(analysis: &Analysis, at: usize, offsets: &Offsets) -> Value {
    analysis.hover(offsets.offset(analysis.source().text(), at)).map_or(
        Value::Null,
        |(span, text)| {
            let Range { from, to } = offsets.range(span);
            json!({"from": from, "to": to, "text": text})
        },
    )
}

pub(super) fn completions(analysis: &Analysis, at: usize, offsets: &Offsets) -> Value {
    let (typed, all) = analysis.completions(offsets.offset(analysis.source().text(), at));
    let options = all.iter().map(|it| json!({"label": it.name, "detail": it.detail}));
    json!({"from": offsets.range(typed).from, "options": Vec::from_iter(options)})
}

/// Null for a grammar, or for a program with a syntax error.
pub(super) fn formatted(analysis: &Analysis) -> Value {
    let Document::Program(program) = &analysis.document else { return Value::Null };
    program.format().map_or(Value::Null, |formatted| formatted.text().into())
}
