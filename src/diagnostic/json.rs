//! Diagnostics as scripts read them. A released field never changes.

use serde::Serialize;

use super::{Code, Detail, Diagnostic, Exception};
use crate::source::{Place, Position, Source, Span};

/// Where something lies, as every JSON format of ours spells it.
#[derive(Serialize)]
pub(crate) struct Location {
    pub line: usize,
    pub column: usize,
    pub start: usize,
    pub end: usize,
}

impl Location {
    pub fn new(source: &Source, span: Span) -> Self {
        let Position { line, column } = source.position(span.start());
        Self { line, column, start: span.start(), end: span.end() }
    }

    fn of(place: &Place) -> Self {
        Self::new(&place.source, place.span)
    }
}

#[derive(Serialize)]
struct Record<'a> {
    file: &'a str,
    severity: &'a str,
    phase: &'a str,
    code: &'a str,
    exception: Option<&'a str>,
    message: &'a str,
    #[serde(flatten)]
    location: Location,
    labels: Vec<Label<'a>>,
    notes: &'a [String],
    fixes: Vec<Fix<'a>>,
    /// Only for a conflict: whether an input with two trees was found.
    #[serde(skip_serializing_if = "Option::is_none")]
    ambiguous: Option<bool>,
}

#[derive(Serialize)]
struct Label<'a> {
    file: &'a str,
    message: &'a str,
    #[serde(flatten)]
    location: Location,
}

#[derive(Serialize)]
struct Fix<'a> {
    message: &'a str,
    safe: bool,
    edits: Vec<Edit<'a>>,
}

#[derive(Serialize)]
struct Edit<'a> {
    start: usize,
    end: usize,
    text: &'a str,
}

impl<'a> From<&'a super::Label> for Label<'a> {
    fn from(super::Label { place, message }: &'a super::Label) -> Self {
        Self { file: place.source.name(), message, location: Location::of(place) }
    }
}

impl<'a> From<&'a super::Fix> for Fix<'a> {
    fn from(fix: &'a super::Fix) -> Self {
        let edit = |super::Edit { span, text }: &'a super::Edit| Edit {
            start: span.start(),
            end: span.end(),
            text,
        };
        Self {
            message: &fix.message,
            safe: fix.is_safe(),
            edits: fix.edits.iter().map(edit).collect(),
        }
    }
}

/// One object and a newline.
pub(crate) fn line(diagnostic: &Diagnostic) -> String {
    let place = &diagnostic.primary.place;
    let record = Record {
        file: place.source.name(),
        severity: diagnostic.severity.name(),
        phase: diagnostic.phase.name(),
        code: diagnostic.code.name(),
        exception: diagnostic.exception.map(Exception::name),
        message: &diagnostic.message,
        location: Location::of(place),
        labels: diagnostic.labels.iter().map(Label::from).collect(),
        notes: &diagnostic.notes,
        fixes: diagnostic.fixes.iter().map(Fix::from).collect(),
        ambiguous: (diagnostic.code == Code::Conflict)
            .then_some(matches!(diagnostic.detail, Detail::Ambiguity { .. })),
    };
    to_string(&record) + "\n"
}

/// Serialises data that has only strings for keys, which cannot fail.
pub(crate) fn to_string(data: &(impl Serialize + ?Sized)) -> String {
    serde_json::to_string(data).unwrap_or_default()
}
