//! MicroCaml's five types, and how their values are shown.

use crate::diagnostic::wording::{abridged, clipped};
use crate::runtime::{Heap, Int, Kind, LONGEST_VALUE, Value};
use crate::syntax::term::Term;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum View {
    Int(Int),
    Bool(bool),
    String,
    Function,
    /// Its labels, as one string with a space after each, and then its values.
    Record,
}

#[inline(always)]
pub(crate) fn view(value: Value) -> View {
    match (value.as_int(), value.as_bool()) {
        (Some(integer), _) => View::Int(integer),
        (_, Some(truth)) => View::Bool(truth),
        _ if value.is(Kind::String) => View::String,
        _ if value.is(Kind::Object) => View::Record,
        _ => View::Function,
    }
}

/// A record's labels, in order.
pub(crate) fn labels(heap: &Heap, record: Value) -> impl Iterator<Item = &str> {
    heap.text(heap.field(record, 0)).split_terminator(' ')
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Style {
    /// As `run` prints it: `{x = -1}`
    Plain,
    /// As OCaml would: `Record [(Lab "x", Int (-1))]`
    Constructed,
}

/// The error is the beginning of a record that takes more than `limit` bytes.
pub(crate) fn show_within(
    heap: &Heap,
    value: Value,
    style: Style,
    limit: usize,
) -> Result<String, String> {
    let [open, before_label, after_label, after_field, close] = match style {
        Style::Plain => ["{", "", " = ", "", "}"],
        Style::Constructed => ["Record [", "(Lab \"", "\", ", ")", "]"],
    };
    let (mut text, mut next, mut unfinished) = (String::new(), Some(value), Vec::new());
    loop {
        match next.take() {
            Some(record) if view(record) == View::Record => {
                text += open;
                unfinished.push((record, labels(heap, record), 0));
            }
            Some(value) => text += &show_simple(heap, value, style),
            None => {}
        }
        let Some((record, labels, shown)) = unfinished.last_mut() else { return Ok(text) };
        if text.len() > limit {
            return Err(text);
        }
        text += if *shown > 0 { after_field } else { "" };
        if let Some(label) = labels.next() {
            text.extend([if *shown > 0 { "; " } else { "" }, before_label, label, after_label]);
            *shown += 1;
            next = Some(heap.field(*record, *shown));
        } else {
            text += close;
            unfinished.pop();
        }
    }
}

fn show_simple(heap: &Heap, value: Value, style: Style) -> String {
    match (view(value), style) {
        (View::Int(integer), Style::Plain) => integer.to_string(),
        (View::Bool(truth), Style::Plain) => truth.to_string(),
        (View::String, Style::Plain) => ["\"", heap.text(value), "\""].concat(),
        (View::Int(integer), _) => Term::detail("Int", [Term::Int(integer.get())]).to_string(),
        (View::Bool(truth), _) => format!("Bool {truth}"),
        (View::String, _) => Term::detail("String", [Term::string(heap.text(value))]).to_string(),
        _ => "<fun>".into(),
    }
}

/// As `run` prints it, but a long record is cut short.
pub(crate) fn show(heap: &Heap, value: Value) -> String {
    show_within(heap, value, Style::Plain, LONGEST_VALUE).unwrap_or_else(|start| {
        format!("{}...", clipped(&start, LONGEST_VALUE).trim_end_matches(['.', '…']))
    })
}

/// A value on one short line.
pub(crate) fn show_abridged(heap: &Heap, value: Value) -> String {
    match view(value) {
        View::String => format!("\"{}\"", abridged(heap.text(value))),
        View::Record => abridged(&show(heap, value)).to_string(),
        _ => show(heap, value),
    }
}

/// What a message says of a value.
pub(crate) struct ValueDescription {
    pub view: View,
    text: String,
}

impl ValueDescription {
    pub fn new(heap: &Heap, value: Value) -> Self {
        Self { view: view(value), text: show_abridged(heap, value) }
    }
}

/// "the integer 3", "a function"
impl std::fmt::Display for ValueDescription {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.view {
            View::Int(_) => write!(f, "the integer {}", self.text),
            View::Bool(_) => write!(f, "the boolean {}", self.text),
            View::String => write!(f, "the string {}", self.text),
            View::Function => write!(f, "a function"),
            View::Record => write!(f, "the record {}", self.text),
        }
    }
}
