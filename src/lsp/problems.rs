//! Diagnostics, quick fixes and formatting.

use serde_json::{Value, json};

use super::document::Open;
use crate::api::Document;
use crate::diagnostic::{Code, Diagnostic, Edit, Setting, Severity};
use crate::sort::StableSort;
use crate::source::Span;

/// An editor slows down with more, and nobody reads them.
const MOST_PUBLISHED: usize = 1000;
const UNNECESSARY: u8 = 1;

impl Open {
    pub fn published(&self) -> Value {
        self.analysis
            .diagnostics()
            .iter()
            .take(MOST_PUBLISHED)
            .map(|found| self.diagnostic(found))
            .collect()
    }

    fn diagnostic(&self, found: &Diagnostic) -> Value {
        let found = &found.worded(setting_in_editor);
        let helps = found.fixes.iter().map(|fix| &fix.message);
        let elsewhere =
            if self.is_own(found) { String::new() } else { format!("{}: ", found.primary.place) };
        let message = elsewhere + &found.message;
        let lines = Vec::from_iter(
            [&message].into_iter().chain(&found.notes).chain(helps).map(String::as_str),
        );
        let labels = found.labels.iter().filter(|label| label.place.source == *self.source());
        let related = labels.map(
            |label| json!({"location": self.location(label.place.span), "message": label.message}),
        );
        let is_unused = matches!(found.code, Code::UnusedBinding | Code::UnreachableRule);
        json!({
            "range": self.range(self.span_of(found)),
            "severity": if found.severity == Severity::Error { 1 } else { 2 },
            "code": found.code.name(),
            "source": "terp",
            "message": lines.join("\n"),
            "relatedInformation": Vec::from_iter(related),
            "tags": Vec::from_iter(is_unused.then_some(UNNECESSARY)),
        })
    }

    /// An error in a file that this one loads is shown on the `load`.
    fn span_of(&self, found: &Diagnostic) -> Span {
        let mut places =
            [&found.primary].into_iter().chain(found.labels.iter().rev()).map(|it| &it.place);
        places
            .find(|place| place.source == *self.source())
            .map_or(Span::default(), |place| place.span)
    }

    fn is_own(&self, found: &Diagnostic) -> bool {
        found.primary.place.source == *self.source()
    }

    /// The fixes for the diagnostics on the lines of a span, those that touch it first.
    pub fn code_actions(&self, span: Span) -> Value {
        let line = |offset| self.source().position(offset).line;
        let is_near = |found: &&Diagnostic| {
            let own = self.span_of(found);
            self.client.takes_code_actions
                && self.is_own(found)
                && line(own.start()) <= line(span.end())
                && line(span.start()) <= line(own.end())
        };
        let mut near =
            Vec::from_iter(self.analysis.diagnostics().iter().filter(is_near).take(MOST_PUBLISHED));
        near.stable_sort_by_key(|found| {
            found.span().end() < span.start() || span.end() < found.span().start()
        });
        let actions = near.into_iter().flat_map(|found| {
            found.fixes.iter().map(|fix| {
                json!({
                    "title": fix.message,
                    "kind": "quickfix",
                    "diagnostics": [self.diagnostic(found)],
                    "isPreferred": fix.is_safe(),
                    "edit": self.workspace_edit(&fix.edits),
                })
            })
        });
        actions.collect()
    }

    /// Nothing for a grammar, or for a program with a syntax error.
    pub fn formatting(&self) -> Value {
        let Document::Program(program) = &self.analysis.document else { return Value::Null };
        program
            .format()
            .map_or(Value::Null, |new| self.text_edits(&changes(self.source().text(), new.text())))
    }
}

/// An editor's user can choose the options that the server is started with.
fn setting_in_editor(setting: &Setting) -> Option<String> {
    match setting {
        Setting::Language(name) => Some(format!("`terp lsp --lang {name}`")),
        Setting::Start(_) => Some("moving this rule to the top".into()),
        _ => None,
    }
}

/// They leave each U+FFFD alone, for the editor may have something else there.
fn changes(old: &str, new: &str) -> Vec<Edit> {
    const UNKNOWN: char = char::REPLACEMENT_CHARACTER;
    if old.matches(UNKNOWN).count() != new.matches(UNKNOWN).count() {
        return Vec::new();
    }
    let (mut edits, mut start) = (Vec::new(), 0);
    for (old, new) in old.split(UNKNOWN).zip(new.split(UNKNOWN)) {
        if old != new {
            edits.push(Edit::replace((start..start + old.len()).into(), new));
        }
        start += old.len() + UNKNOWN.len_utf8();
    }
    edits
}
