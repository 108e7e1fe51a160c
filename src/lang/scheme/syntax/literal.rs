//! Strings, characters and odd symbols: what their spellings stand for.

use std::borrow::Cow;

use super::dialect::Dialect;
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Source, Span};
use crate::syntax::escapes::{Escapes, Number};

const COURSE_ESCAPES: Escapes =
    Escapes { single: r#"ntrabfv0"\"#, numbers: &[Number("x", 16, 2..=2, "")], largest: char::MAX };
const SICP_ESCAPES: Escapes = Escapes {
    single: r#"ntrabfv0"\|("#,
    numbers: &[
        Number("x", 16, 1..=usize::MAX, ";"),
        Number("x", 16, 2..=2, ""),
        Number("u", 16, 4..=4, ""),
    ],
    largest: char::MAX,
};

/// The first name of each is the one that is written.
pub(crate) const CHARACTER_NAMES: [(&str, char); 15] = [
    ("space", ' '),
    ("newline", '\n'),
    ("tab", '\t'),
    ("return", '\r'),
    ("null", '\0'),
    ("alarm", '\x07'),
    ("backspace", '\x08'),
    ("delete", '\x7F'),
    ("escape", '\x1B'),
    ("page", '\x0C'),
    ("nul", '\0'),
    ("linefeed", '\n'),
    ("esc", '\x1B'),
    ("altmode", '\x1B'),
    ("rubout", '\x7F'),
];

pub(super) fn unknown_escape(source: &Source, backslash: usize) -> Diagnostic {
    let place = source.place(Span::at(backslash).to(source.character_at(backslash + 1).span));
    let message = format!("{} is not an escape", quoted(place.text()));
    Diagnostic::syntax(Code::UnknownEscape, place, message)
        .note(r#"the escapes are \n \t \r \a \b \f \v \0 \" \\ and \x41"#)
}

fn code_point(digits: &str) -> Option<char> {
    char::from_u32(u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))?)
}

/// The character that the escape at the start of a text stands for, if any, and its length.
fn escape(text: &str, dialect: Dialect) -> Option<(Option<char>, usize)> {
    let (escapes, blanks): (_, &[char]) =
        if dialect == Dialect::Sicp { (SICP_ESCAPES, &[' ', '\t']) } else { (COURSE_ESCAPES, &[]) };
    // A backslash at the end of a line joins it to the next.
    let rest = text[1..].trim_start_matches(blanks);
    match ["\r\n", "\r", "\n"].into_iter().find_map(|end| rest.strip_prefix(end)) {
        Some(next_line) => Some((None, text.len() - next_line.trim_start_matches(blanks).len())),
        None => escapes.decode(text).map(|(character, length)| (Some(character), length)),
    }
}

/// What a string literal stands for, or the offset of an escape that means nothing.
pub(crate) fn string_contents(literal: &str, dialect: Dialect) -> Result<String, usize> {
    let mut contents = String::new();
    let mut rest = &literal[1..literal.len() - 1];
    while let Some((plain, escaped)) = rest.find('\\').map(|at| rest.split_at(at)) {
        let (character, length) =
            escape(escaped, dialect).ok_or(literal.len() - escaped.len() - 1)?;
        contents += &plain.replace("\r\n", "\n");
        contents.extend(character);
        rest = &escaped[length..];
    }
    Ok(contents + &rest.replace("\r\n", "\n"))
}

/// What `#\a`, `#\space` or `#\x41` stands for.
pub(crate) fn character(literal: &str) -> Option<char> {
    let name = literal.strip_prefix("#\\")?;
    let named = || CHARACTER_NAMES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
    name.parse().ok().or_else(|| Some(named()?.1)).or_else(|| code_point(name.strip_prefix('x')?))
}

/// An identifier less its bars, or the name that a mark such as `'` stands for.
pub(crate) fn symbol_text(word: &str) -> Cow<'_, str> {
    match word.as_bytes() {
        b"'" => "quote".into(),
        b"`" => "quasiquote".into(),
        b"," => "unquote".into(),
        b",@" => "unquote-splicing".into(),
        b"#'" => "syntax".into(),
        b"#`" => "quasisyntax".into(),
        b"#," => "unsyntax".into(),
        b"#,@" => "unsyntax-splicing".into(),
        [b'|', .., b'|'] => string_contents(word, Dialect::Sicp).map_or(word.into(), Cow::from),
        _ => word.into(),
    }
}
