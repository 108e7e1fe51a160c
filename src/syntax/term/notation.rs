//! A term on one line, as OCaml's toplevel would print it.

use std::fmt::{self, Write};

use super::{Constructor, Spelling, Term};
use crate::diagnostic::wording::visible;
use crate::stack::descend;

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Int(value) => write!(f, "{value}"),
            Self::Bool(value) => write!(f, "{value}"),
            Self::String(text) => write_quoted(f, text, '"'),
            Self::Char(character) => write_quoted(f, character.encode_utf8(&mut [0; 4]), '\''),
            Self::Tuple(parts) => write_all(f, "(", &parts.0, ", ", ")"),
            Self::List(items) => write_all(f, "[", &items.0, "; ", "]"),
            Self::Constructor(Constructor { spelling: Spelling::Verbatim(text), .. }) => {
                f.write_str(&visible(text))
            }
            Self::Constructor(Constructor { spelling: Spelling::Tuple, arguments, .. }) => {
                write_all(f, "(", &arguments.0, ", ", ")")
            }
            Self::Constructor(Constructor {
                spelling: Spelling::Transparent, arguments, ..
            }) => write_all(f, "", &arguments.0, "", ""),
            Self::Constructor(Constructor { name, arguments, .. }) => {
                f.write_str(&visible(name))?;
                match &arguments.0[..] {
                    [] => Ok(()),
                    [only] if only.is_atomic() => write!(f, " {only}"),
                    all => write_all(f, " (", all, ", ", ")"),
                }
            }
        }
    }
}

impl Term {
    /// Whether it can follow a constructor's name with no parentheses.
    pub(super) fn is_atomic(&self) -> bool {
        match self {
            Self::Int(value) => *value >= 0,
            Self::Constructor(Constructor { spelling: Spelling::Transparent, .. }) => true,
            Self::Constructor(constructor) => constructor.arguments.0.is_empty(),
            _ => true,
        }
    }
}

fn write_all(
    f: &mut fmt::Formatter<'_>,
    open: &str,
    terms: &[Term],
    separator: &str,
    close: &str,
) -> fmt::Result {
    f.write_str(open)?;
    for (index, term) in terms.iter().enumerate() {
        if index > 0 {
            f.write_str(separator)?;
        }
        descend(|| fmt::Display::fmt(term, f))?;
    }
    f.write_str(close)
}

/// As an OCaml literal.
pub(crate) fn quoted_string(text: &str) -> String {
    Term::string(text).to_string()
}

pub(crate) fn write_quoted(f: &mut impl Write, text: &str, quote: char) -> fmt::Result {
    f.write_char(quote)?;
    for character in text.chars() {
        match character {
            '\n' => f.write_str("\\n")?,
            '\r' => f.write_str("\\r")?,
            '\t' => f.write_str("\\t")?,
            '\x08' => f.write_str("\\b")?,
            _ if character == quote || character == '\\' => write!(f, "\\{character}")?,
            _ if character.is_control() => {
                for byte in character.encode_utf8(&mut [0; 4]).bytes() {
                    write!(f, "\\{byte:03}")?;
                }
            }
            _ => f.write_char(character)?,
        }
    }
    f.write_char(quote)
}
