//! Between our offsets, which count bytes, and the page's, which count UTF-16 units.

use serde::Serialize;

use crate::source::Span;

#[derive(Serialize)]
pub(super) struct Range {
    pub from: usize,
    pub to: usize,
}

/// The end of each character beyond ASCII, in bytes and in units.
pub(super) struct Offsets(Vec<(usize, usize)>);

impl Offsets {
    pub fn new(text: &str) -> Self {
        let ends = text.chars().scan((0, 0), |end, character| {
            *end = (end.0 + character.len_utf8(), end.1 + character.len_utf16());
            Some((!character.is_ascii()).then_some(*end))
        });
        Self([(0, 0)].into_iter().chain(ends.flatten()).collect())
    }

    pub fn range(&self, span: Span) -> Range {
        let [from, to] = [span.start(), span.end()].map(|offset| {
            let (bytes, units) = self.0[self.0.partition_point(|end| end.0 <= offset) - 1];
            units + offset - bytes
        });
        Range { from, to }
    }

    /// The place in the text that lies at these many units, or last before them.
    pub fn offset(&self, text: &str, at: usize) -> usize {
        let (bytes, units) = self.0[self.0.partition_point(|end| end.1 <= at) - 1];
        (0..=(bytes + (at - units)).min(text.len()))
            .rfind(|&it| text.is_char_boundary(it))
            .unwrap_or(0)
    }
}

#[test]
fn offsets_count_units_and_come_back() {
    let (text, offsets) = ("aé😀b", Offsets::new("aé😀b"));
    for (bytes, units) in [(0, 0), (1, 1), (3, 2), (7, 4), (8, 5)] {
        assert_eq!(
            (offsets.range(Span::at(bytes)).from, offsets.offset(text, units)),
            (units, bytes)
        );
    }
    assert_eq!([3, 99].map(|at| offsets.offset(text, at)), [3, 8]);
}
