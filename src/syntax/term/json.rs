//! Terms as JSON.

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::{Constructor, Term};
use crate::diagnostic::json::{Location, to_string};
use crate::source::Source;
use crate::stack::descend;

/// An array of trees. A constructor is `{"kind", "line", "column", "start", "end", "args"}`.
pub(crate) fn trees_json(source: &Source, trees: &[Term]) -> String {
    to_string(&Located::all(source, trees))
}

/// An array of `{"kind", "text", "value", "line", "column", "start", "end"}`.
pub(crate) fn tokens_json(source: &Source, tokens: &[Term]) -> String {
    #[derive(serde::Serialize)]
    struct Record<'a> {
        kind: &'a str,
        text: &'a str,
        #[serde(skip_serializing_if = "Option::is_none")]
        value: Option<Located<'a>>,
        #[serde(flatten)]
        location: Location,
    }
    let records = tokens.iter().filter_map(|token| match token {
        Term::Constructor(Constructor { name, span: Some(span), arguments, .. }) => Some(Record {
            kind: name,
            text: source.slice(*span),
            value: arguments.0.first().map(|term| Located { source, term }),
            location: Location::new(source, *span),
        }),
        _ => None,
    });
    to_string(&records.collect::<Vec<_>>())
}

struct Located<'a> {
    source: &'a Source,
    term: &'a Term,
}

impl<'a> Located<'a> {
    fn all(source: &'a Source, terms: &'a [Term]) -> Vec<Self> {
        terms.iter().map(|term| Self { source, term }).collect()
    }
}

impl Serialize for Located<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        descend(|| match self.term {
            Term::Int(value) => value.serialize(serializer),
            Term::Bool(value) => value.serialize(serializer),
            Term::String(text) => text.serialize(serializer),
            Term::Char(character) => character.serialize(serializer),
            Term::List(items) | Term::Tuple(items) => {
                Self::all(self.source, &items.0).serialize(serializer)
            }
            Term::Constructor(Constructor { name, span, arguments, .. }) => {
                let mut object = serializer.serialize_map(None)?;
                object.serialize_entry("kind", name)?;
                if let Some(span) = *span {
                    let Location { line, column, start, end } = Location::new(self.source, span);
                    let fields =
                        [("line", line), ("column", column), ("start", start), ("end", end)];
                    for (key, value) in fields {
                        object.serialize_entry(key, &value)?;
                    }
                }
                object.serialize_entry("args", &Self::all(self.source, &arguments.0))?;
                object.end()
            }
        })
    }
}
