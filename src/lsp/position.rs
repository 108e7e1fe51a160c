//! Offsets as the protocol counts them.

use serde::{Deserialize, Serialize};

use crate::source::Source;

#[derive(Clone, Copy, Default, Deserialize, Serialize)]
pub(super) struct Position {
    pub line: usize,
    pub character: usize,
}

#[derive(Clone, Copy, Deserialize, Serialize)]
pub(super) struct Range {
    pub start: Position,
    pub end: Position,
}

/// What a position's `character` counts.
#[derive(Clone, Copy, Default, Deserialize, Serialize)]
pub(super) enum Encoding {
    #[serde(rename = "utf-8")]
    Utf8,
    #[default]
    #[serde(rename = "utf-16")]
    Utf16,
    #[serde(rename = "utf-32")]
    Utf32,
}

impl Encoding {
    fn units(self, character: char) -> usize {
        match self {
            Self::Utf8 => character.len_utf8(),
            Self::Utf16 => character.len_utf16(),
            Self::Utf32 => 1,
        }
    }

    pub fn length(self, text: &str) -> usize {
        if text.is_ascii() {
            text.len()
        } else {
            text.chars().map(|character| self.units(character)).sum()
        }
    }

    pub fn position(self, source: &Source, offset: usize) -> Position {
        let line = source.position(offset).line;
        let range = source.line_range(line).unwrap_or(offset..offset);
        Position {
            line: line - 1,
            character: self.length(&source.text()[range.start..offset.min(range.end)]),
        }
    }

    /// A position past the end of its line, or of the text, is that end. One inside a character is its start.
    pub fn offset(self, source: &Source, position: Position) -> usize {
        let Some(line) = source.line_range(position.line.saturating_add(1)) else {
            return source.text().len();
        };
        let mut units = 0;
        let mut characters = source.text()[line.clone()].char_indices();
        let found = characters.find(|&(_, character)| {
            units += self.units(character);
            units > position.character
        });
        found.map_or(line.end, |(at, _)| line.start + at)
    }

    /// A source after an edit. Half of a surrogate pair that the edit leaves behind is U+FFFD.
    pub fn edited(self, source: &Source, range: Range, new: &str) -> String {
        let halved = |position: Position| {
            let offset = self.offset(source, position);
            let is_inside = matches!(self, Self::Utf16)
                && source.text()[offset..].starts_with(|it: char| it.len_utf16() == 2)
                && self.position(source, offset).character < position.character;
            (offset, if is_inside { "\u{FFFD}" } else { "" })
        };
        let mut ends = [range.start, range.end].map(halved);
        ends.sort_unstable();
        let [(start, first_half), (end, second_half)] = ends;
        let rest = &source.text()[end + if second_half.is_empty() { 0 } else { 4 }..];
        [&source.text()[..start], first_half, new, second_half, rest].concat()
    }
}
