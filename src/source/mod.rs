//! Source texts and places in them.

mod decode;
mod files;
mod lines;
mod span;
mod uri;

use std::fmt;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

pub use decode::Unreadable;
#[cfg(feature = "cli")]
pub(crate) use decode::without_marks;
pub(crate) use decode::{decode, decode_lines, encode_like, splits_at_line_feeds};
pub(crate) use files::Files;
use lines::Lines;
pub(crate) use lines::Position;
pub(crate) use span::Span;
pub(crate) use uri::{PathStyle, Uri};

pub(crate) const MAX_SOURCE_BYTES: usize = 64 << 20;

/// A named text. Clones share it, so trees and diagnostics keep their source at hand.
///
/// ```
/// let source = terp::Source::decode("sum.mc", b"\xEF\xBB\xBF1 + 2".to_vec())?;
/// assert_eq!((source.name(), source.text()), ("sum.mc", "1 + 2"));
/// # Ok::<(), terp::Unreadable>(())
/// ```
#[derive(Clone)]
pub struct Source(Arc<Contents>);

struct Contents {
    name: String,
    text: String,
    /// Built on demand: a run with no diagnostic never needs it.
    lines: OnceLock<Lines>,
}

impl Source {
    /// The name is what messages call it. A text of more than 64 MiB is refused.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Result<Self, Unreadable> {
        let text = text.into();
        if text.len() > MAX_SOURCE_BYTES {
            return Err(Unreadable::TooLarge);
        }
        Ok(Self(Arc::new(Contents { name: name.into(), text, lines: OnceLock::new() })))
    }

    /// The text of a file as an editor saved it: in UTF-8, UTF-16 or Windows-1252.
    pub fn decode(name: impl Into<String>, bytes: Vec<u8>) -> Result<Self, Unreadable> {
        Self::new(name, decode(bytes)?)
    }

    pub(crate) fn empty(name: &str) -> Self {
        Self(Arc::new(Contents { name: name.into(), text: String::new(), lines: OnceLock::new() }))
    }

    /// What messages call it.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// All of it.
    pub fn text(&self) -> &str {
        &self.0.text
    }

    pub(crate) fn slice(&self, span: Span) -> &str {
        &self.text()[span.range()]
    }

    pub(crate) fn place(&self, span: Span) -> Place {
        Place { source: self.clone(), span }
    }

    pub(crate) fn whole(&self) -> Place {
        self.place((0..self.text().len()).into())
    }

    /// The character that a byte lies in, or the end of its line.
    pub(crate) fn character_at(&self, offset: usize) -> Place {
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

    pub(crate) fn position(&self, offset: usize) -> Position {
        self.lines().position(self.text(), offset)
    }

    /// The bytes of a line, counted from 1, without its line end.
    pub(crate) fn line_range(&self, line: usize) -> Option<Range<usize>> {
        self.lines().range(self.text(), line)
    }

    /// That of its first line.
    pub(crate) fn line_end(&self) -> &'static str {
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

/// A part of a source.
///
/// ```
/// let program = terp::Program::new(terp::Source::new("a.mc", "1 +\n  oops")?)?;
/// let place = &program.check()[0].primary.place;
/// assert_eq!((place.line(), place.column(), place.range(), place.text()), (2, 3, 6..10, "oops"));
/// assert_eq!(place.to_string(), "a.mc:2:3");
/// # Ok::<(), terp::Failure>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    pub(crate) source: Source,
    pub(crate) span: Span,
}

impl Place {
    pub(crate) fn position(&self) -> Position {
        self.source.position(self.span.start())
    }

    /// The source that it lies in.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// Its bytes in the source's text.
    pub fn range(&self) -> Range<usize> {
        self.span.range()
    }

    /// The line on which it begins, from 1.
    pub fn line(&self) -> usize {
        self.position().line
    }

    /// The column at which it begins, in characters from 1.
    pub fn column(&self) -> usize {
        self.position().column
    }

    /// What is written there.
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
