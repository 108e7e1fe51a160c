//! Terms as JSON.

use std::fmt::{self, Write};

use super::view::{Level, TermView};
use super::{Constructor, Term};
use crate::diagnostic::json::{Location, to_string};
use crate::source::{Source, Span};
use crate::stack::descend;

/// An array of trees. A constructor is `{"kind", "line", "column", "start", "end", "args"}`.
pub(crate) fn write_json<'a>(
    out: &mut dyn Write,
    source: &Source,
    trees: impl Iterator<Item: TermView<'a>>,
) -> fmt::Result {
    out.write_char('[')?;
    for (index, tree) in trees.enumerate() {
        if index > 0 {
            out.write_char(',')?;
        }
        descend(|| write_value(out, source, tree))?;
    }
    out.write_char(']')
}

/// An array of `{"kind", "text", "value", "line", "column", "start", "end"}`.
pub(crate) fn tokens_json(source: &Source, tokens: &[Term]) -> String {
    let object = |token: &Term| {
        let Term::Constructor(Constructor { name, span: Some(span), arguments, .. }) = token else {
            return None;
        };
        let mut object =
            format!(r#"{{"kind":{},"text":{}"#, to_string(name), to_string(source.slice(*span)));
        if let Some(value) = arguments.0.first() {
            object += r#","value":"#;
            write_value(&mut object, source, value).ok()?;
        }
        write_location(&mut object, source, *span).ok()?;
        Some(object + "}")
    };
    format!("[{}]", Vec::from_iter(tokens.iter().filter_map(object)).join(","))
}

fn write_value<'a>(out: &mut dyn Write, source: &Source, term: impl TermView<'a>) -> fmt::Result {
    match term.level() {
        Level::Int(value) => write!(out, "{value}"),
        Level::Bool(value) => write!(out, "{value}"),
        Level::String(text) => out.write_str(&to_string(text)),
        Level::Char(character) => out.write_str(&to_string(&character)),
        Level::List(items) | Level::Tuple(items) => write_json(out, source, items),
        Level::Constructor { name, span, arguments, .. } => {
            write!(out, r#"{{"kind":{}"#, to_string(name))?;
            span.map_or(Ok(()), |span| write_location(out, source, span))?;
            out.write_str(r#","args":"#)?;
            write_json(out, source, arguments)?;
            out.write_char('}')
        }
    }
}

fn write_location(out: &mut dyn Write, source: &Source, span: Span) -> fmt::Result {
    let Location { line, column, start, end } = Location::new(source, span);
    write!(out, r#","line":{line},"column":{column},"start":{start},"end":{end}"#)
}
