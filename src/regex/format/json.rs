//! Automata as JSON. This format has no version: a field once written is always read.

use std::fmt;

use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::datum::{Datum, Field, Value};
use super::record::DEEPEST_NAME;
use crate::diagnostic::json::to_string;
use crate::diagnostic::{Code, Diagnostic, Errors};
use crate::regex::automaton::{Edge, State};
use crate::regex::machine::{Name, NamedAutomaton};
use crate::source::{Source, Span};
use crate::stack::Deep;
use crate::syntax::pasted::blame;

pub(crate) fn write(machine: &NamedAutomaton) -> String {
    let automaton = &machine.automaton;
    let name = |state: State| write_name(machine.name(state));
    let transition = |edge: &Edge| {
        let symbol = edge.symbol.map(|symbol| machine.sigma[symbol as usize]);
        array([name(edge.from), to_string(&symbol), name(edge.to)])
    };
    format!(
        "{{\"sigma\": {}, \"qs\": {}, \"q0\": {}, \"fs\": {}, \"delta\": {}}}\n",
        array(machine.sigma.iter().map(to_string)),
        array(automaton.states().map(name)),
        name(automaton.start),
        array(automaton.states().filter(|&state| automaton.is_final(state)).map(name)),
        array(automaton.edges().iter().map(transition)),
    )
}

fn array(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", Vec::from_iter(items).join(", "))
}

fn write_name(name: &Name) -> String {
    match name {
        Name::Int(number) => number.to_string(),
        Name::Text(text) => to_string(text),
        Name::List(parts) | Name::Tuple(parts) => array(parts.iter().map(write_name)),
    }
}

/// serde keeps no places, but a raw value is a slice of the text, and its address gives one.
pub(super) fn read(source: &Source) -> Result<Datum, Errors> {
    let text = source.text();
    let mut deserializer = serde_json::Deserializer::from_str(text);
    let entries = deserializer
        .deserialize_map(Entries)
        .and_then(|entries| deserializer.end().map(|()| entries));
    let field = |(key, value): (&RawValue, &RawValue)| Field {
        key: serde_json::from_str(key.get()).unwrap_or_default(),
        key_span: span_of(key, text),
        // A name lies two levels down, in a transition in a list.
        value: datum(value, text, DEEPEST_NAME + 2),
    };
    let fields = entries
        .map_err(|error| vec![syntax_error(source, &error)])?
        .into_iter()
        .map(field)
        .collect();
    Ok(Datum {
        span: (text.len() - text.trim_start().len()..text.len()).into(),
        value: Value::Record(Deep(fields)),
    })
}

/// An object's entries in order, repeated keys included.
struct Entries;

impl<'de> Visitor<'de> for Entries {
    type Value = Vec<(&'de RawValue, &'de RawValue)>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        std::iter::from_fn(|| map.next_entry().transpose()).collect()
    }
}

fn span_of(raw: &RawValue, text: &str) -> Span {
    let start = raw.get().as_ptr().addr() - text.as_ptr().addr();
    (start..start + raw.get().len()).into()
}

fn datum(raw: &RawValue, text: &str, depth: usize) -> Datum {
    let json = raw.get();
    let value = match json.as_bytes().first() {
        Some(b'n') => Some(Value::Nothing),
        Some(b'"') => serde_json::from_str(json).ok().map(Value::Text),
        Some(b'[') if depth > 0 => serde_json::from_str::<Vec<&RawValue>>(json).ok().map(|items| {
            Value::List(Deep(items.into_iter().map(|item| datum(item, text, depth - 1)).collect()))
        }),
        _ => json.parse().ok().map(Value::Int),
    };
    Datum { span: span_of(raw, text), value: value.unwrap_or(Value::Other) }
}

fn syntax_error(source: &Source, error: &serde_json::Error) -> Diagnostic {
    let text = source.text();
    let line_start: usize =
        text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
    let (code, offset) = match error.is_eof() {
        true => (Code::UnexpectedEnd, text.trim_end().len()),
        false => (Code::UnexpectedToken, line_start + error.column().saturating_sub(1)),
    };
    let described = error.to_string();
    let reason =
        described.rsplit_once(" at line ").map_or(described.as_str(), |(reason, _)| reason);
    let place = source.character_at(offset);
    blame(&place).unwrap_or_else(|| {
        Diagnostic::syntax(code, place, format!("this is not valid JSON: {reason}"))
    })
}
