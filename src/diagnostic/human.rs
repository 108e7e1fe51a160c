//! Diagnostics as people read them.

use codespan_reporting::diagnostic as codespan;
use codespan_reporting::term::termcolor::Buffer;
use codespan_reporting::term::{self};

use super::excerpt::Excerpts;
use super::wording::visible;
use super::{Diagnostic, Label, Severity};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Color {
    Plain,
    Ansi,
}

/// The message with its source lines, notes and fixes.
pub(crate) fn full(diagnostic: &Diagnostic, color: Color) -> String {
    let labels: Vec<&Label> = [&diagnostic.primary].into_iter().chain(&diagnostic.labels).collect();
    let places: Vec<_> = labels.iter().map(|label| &label.place).collect();
    let (excerpts, ranges) = Excerpts::new(&places);
    let styles = [codespan::LabelStyle::Primary]
        .into_iter()
        .chain(std::iter::repeat(codespan::LabelStyle::Secondary));
    let labels = labels.iter().zip(ranges).zip(styles).map(|((label, (file, range)), style)| {
        codespan::Label::new(style, file, range).with_message(visible(&label.message))
    });
    let severity = match diagnostic.severity {
        Severity::Error => codespan::Severity::Error,
        Severity::Warning => codespan::Severity::Warning,
    };
    let drawn = codespan::Diagnostic::new(severity)
        .with_code(diagnostic.code.name())
        .with_message(visible(&diagnostic.message))
        .with_labels_iter(labels)
        .with_notes(footer(diagnostic));
    let mut buffer = match color {
        Color::Plain => Buffer::no_color(),
        Color::Ansi => Buffer::ansi(),
    };
    match term::emit_to_write_style(&mut buffer, &term::Config::default(), &excerpts, &drawn) {
        Ok(()) => String::from_utf8_lossy(buffer.as_slice()).into_owned(),
        Err(_) => short(diagnostic),
    }
}

/// One line: `file:line:column: error[code]: message`.
pub(crate) fn short(diagnostic: &Diagnostic) -> String {
    let Diagnostic { severity, code, message, primary, .. } = diagnostic;
    let line = format!("{}: {}[{}]: {message}", primary.place, severity.name(), code.name());
    visible(&line) + "\n"
}

fn footer(diagnostic: &Diagnostic) -> Vec<String> {
    let exception =
        diagnostic.exception.map(|exception| format!("exception: {}", exception.name()));
    let notes = diagnostic.notes.iter().map(|note| format!("note: {note}"));
    let fixes = diagnostic.fixes.iter().map(|fix| format!("help: {}", fix.message));
    let lines = exception.into_iter().chain(notes).chain(fixes);
    lines.map(|text| text.split('\n').map(visible).collect::<Vec<_>>().join("\n")).collect()
}
