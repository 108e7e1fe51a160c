//! Source texts and places in them.

mod decode;
mod lines;
mod span;

use std::fmt;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

pub(crate) use decode::{Unreadable, decode, decode_lines, encode_like, splits_at_line_feeds};
use lines::Lines;
pub(crate) use lines::Position;
pub(crate) use span::Span;

pub(crate) const MAX_SOURCE_BYTES: usize = 64 << 20;

/// A named text. Clones share it, so trees and diagnostics keep their source at hand.
#[derive(Clone)]
pub(crate) struct Source(Arc<Contents>);

struct Contents {
    name: String,
    text: String,
    /// Built on demand: a run with no diagnostic never needs it.
    lines: OnceLock<Lines>,
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Result<Self, Unreadable> {
        let text = text.into();
        if text.len() > MAX_SOURCE_BYTES {
            return Err(Unreadable::TooLarge);
        }
        Ok(Self(Arc::new(Contents { name: name.into(), text, lines: OnceLock::new() })))
    }

    pub fn empty(name: &str) -> Self {
        Self(Arc::new(Contents { name: name.into(), text: String::new(), lines: OnceLock::new() }))
    }

    pub fn name(&self) -> &str {
        &self.0.name
    }

    pub fn text(&self) -> &str {
        &self.0.text
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.text()[span.range()]
    }

    pub fn place(&self, span: Span) -> Place {
        Place { source: self.clone(), span }
    }

    /// The character that a byte lies in, or the end of its line.
    pub fn character_at(&self, offset: usize) -> Place {
        let text = self.text();
        let start =
            (0..=offset.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
        self.place(
            (start
                ..start
                    + text[start..]
                        .chars()
                        .next()
                        .filter(|next| !['\n', '\r'].contains(next))
                        .map_or(0, char::len_utf8))
                .into(),
        )
    }

    pub fn position(&self, offset: usize) -> Position {
        self.lines().position(self.text(), offset)
    }

    /// The bytes of a line, counted from 1, without its line end.
    pub fn line_range(&self, line: usize) -> Option<Range<usize>> {
        self.lines().range(self.text(), line)
    }

    /// That of its first line.
    pub fn line_end(&self) -> &'static str {
        let text = self.text();
        let rest = &text[text.find(['\n', '\r']).unwrap_or(text.len())..];
        ["\r\n", "\r"].into_iter().find(|end| rest.starts_with(end)).unwrap_or("\n")
    }

    fn lines(&self) -> &Lines {
        self.0.lines.get_or_init(|| Lines::new(self.text()))
    }
}

/// Two sources are equal only if one is a clone of the other.
impl PartialEq for Source {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// A span together with the source that it lies in.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Place {
    pub source: Source,
    pub span: Span,
}

impl Place {
    pub fn position(&self) -> Position {
        self.source.position(self.span.start())
    }

    pub fn text(&self) -> &str {
        self.source.slice(self.span)
    }
}

/// `file:line:column`
impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Position { line, column } = self.position();
        write!(f, "{}:{line}:{column}", self.source.name())
    }
}
