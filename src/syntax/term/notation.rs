//! A term on one line, as OCaml's toplevel would print it.

use std::fmt::{self, Write};

use super::view::{Level, TermView};
use super::{Spelling, Term};
use crate::diagnostic::wording::{visible, visible_char};
use crate::stack::descend;

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_notation(f, self)
    }
}

pub(crate) fn write_notation<'a>(out: &mut dyn Write, term: impl TermView<'a>) -> fmt::Result {
    match term.level() {
        Level::Int(value) => write!(out, "{value}"),
        Level::Bool(value) => write!(out, "{value}"),
        Level::String(text) => write_quoted(out, text, '"'),
        Level::Char(character) => write_quoted(out, character.encode_utf8(&mut [0; 4]), '\''),
        Level::Tuple(parts) => write_all(out, parts, ["(", ", ", ")"]),
        Level::List(items) => write_all(out, items, ["[", "; ", "]"]),
        Level::Constructor { name, spelling, arguments, .. } => match spelling {
            Spelling::Verbatim(text) => write_visible(out, text),
            Spelling::Tuple => write_all(out, arguments, ["(", ", ", ")"]),
            Spelling::Transparent => {
                arguments.into_iter().try_for_each(|only| write_notation(out, only))
            }
            Spelling::Applied => {
                write_visible(out, name)?;
                let mut ahead = arguments.clone();
                match (ahead.next(), ahead.next()) {
                    (None, _) => Ok(()),
                    (Some(only), None) if is_atomic(only) => {
                        write_all(out, arguments, [" ", "", ""])
                    }
                    _ => write_all(out, arguments, [" (", ", ", ")"]),
                }
            }
        },
    }
}

/// Whether it can follow a constructor's name with no parentheses.
pub(super) fn is_atomic<'a>(term: impl TermView<'a>) -> bool {
    match term.level() {
        Level::Int(value) => value >= 0,
        Level::Constructor { spelling: Spelling::Transparent, .. } => true,
        Level::Constructor { mut arguments, .. } => arguments.next().is_none(),
        _ => true,
    }
}

fn write_all<'a>(
    out: &mut dyn Write,
    terms: impl Iterator<Item: TermView<'a>>,
    [open, separator, close]: [&str; 3],
) -> fmt::Result {
    out.write_str(open)?;
    for (index, term) in terms.enumerate() {
        if index > 0 {
            out.write_str(separator)?;
        }
        descend(|| write_notation(out, term))?;
    }
    out.write_str(close)
}

pub(super) fn write_visible(out: &mut dyn Write, text: &str) -> fmt::Result {
    let is_visible = text.chars().all(|it| visible_char(it) == it);
    if is_visible { out.write_str(text) } else { out.write_str(&visible(text)) }
}

/// As an OCaml literal.
pub(crate) fn quoted_string(text: &str) -> String {
    Term::string(text).to_string()
}

fn write_quoted(out: &mut dyn Write, text: &str, quote: char) -> fmt::Result {
    out.write_char(quote)?;
    let mut written = 0;
    for (at, special) in text.match_indices(|it: char| it == quote || it == '\\' || it.is_control())
    {
        out.write_str(&text[written..at])?;
        written = at + special.len();
        match special {
            "\n" => out.write_str("\\n")?,
            "\r" => out.write_str("\\r")?,
            "\t" => out.write_str("\\t")?,
            "\x08" => out.write_str("\\b")?,
            "\\" | "\"" | "'" => write!(out, "\\{special}")?,
            _ => special.bytes().try_for_each(|byte| write!(out, "\\{byte:03}"))?,
        }
    }
    out.write_str(&text[written..])?;
    out.write_char(quote)
}
