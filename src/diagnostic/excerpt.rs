//! The parts of a source that one diagnostic shows, made fit for a terminal.
//!
//! codespan prints lines as it finds them. An excerpt gives it only the lines near a label,
//! with huge ones cut to a window and control characters made visible.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use codespan_reporting::files::{Error, Files};
use unicode_width::UnicodeWidthChar;

use super::wording::visible_char;
use crate::source::{Place, Source};

/// More lines than codespan shows next to either end of a label.
const CONTEXT_LINES: usize = 5;
const LONGEST_WHOLE_LINE: usize = 240;
const WINDOW_RADIUS: usize = 50;

struct Excerpt {
    source: Source,
    text: String,
    lines: Vec<Line>,
    /// Each end of a label: from its offset in the source to its offset in `text`.
    marks: BTreeMap<usize, usize>,
}

struct Line {
    number: usize,
    range: Range<usize>,
}

impl Excerpt {
    fn new(source: &Source, marks: BTreeSet<usize>) -> Self {
        let numbers: BTreeSet<usize> = marks
            .iter()
            .map(|&mark| source.position(mark).line)
            .flat_map(|line| line.saturating_sub(CONTEXT_LINES)..=line + CONTEXT_LINES)
            .collect();
        let mut excerpt = Self {
            source: source.clone(),
            text: String::new(),
            lines: Vec::new(),
            marks: marks.into_iter().map(|mark| (mark, 0)).collect(),
        };
        for number in numbers {
            if let Some(range) = source.line_range(number) {
                excerpt.add_line(number, range);
            }
        }
        excerpt
    }

    fn add_line(&mut self, number: usize, range: Range<usize>) {
        let source = self.source.clone();
        // A mark may lie inside a CRLF, one past the line's text.
        let marks: Vec<usize> = self
            .marks
            .range(range.start..=range.end + 1)
            .map(|(&mark, _)| mark)
            .filter(|&mark| source.position(mark).line == number)
            .collect();
        let start = self.text.len();
        let mut shown_to = range.start;
        for window in windows(source.text(), &range, &marks) {
            if window.start > shown_to {
                self.text.push('…');
            }
            let from = window.start.max(shown_to);
            for (offset, character) in source.text()[from..window.end].char_indices() {
                self.note_mark(from + offset);
                // A caret needs something to stand under.
                let is_unseen = character.width() == Some(0) && marks.contains(&(from + offset));
                self.text.push(if is_unseen {
                    char::REPLACEMENT_CHARACTER
                } else {
                    visible_char(character)
                });
            }
            shown_to = window.end;
        }
        if shown_to < range.end {
            self.text.push('…');
        }
        for &mark in marks.iter().filter(|&&mark| mark >= range.end) {
            self.note_mark(mark);
        }
        self.text.push('\n');
        self.lines.push(Line { number, range: start..self.text.len() });
    }

    fn note_mark(&mut self, offset: usize) {
        if let Some(shown_at) = self.marks.get_mut(&offset) {
            *shown_at = self.text.len();
        }
    }
}

/// The parts of a line to show, in order. They may overlap.
fn windows(text: &str, line: &Range<usize>, marks: &[usize]) -> Vec<Range<usize>> {
    if line.len() <= LONGEST_WHOLE_LINE {
        return vec![line.clone()];
    }
    let boundary = |offset: usize| {
        let offset = offset.clamp(line.start, line.end);
        (line.start..=offset).rfind(|&at| text.is_char_boundary(at)).unwrap_or(line.start)
    };
    let around = |&mark: &usize| {
        boundary(mark.saturating_sub(WINDOW_RADIUS))..boundary(mark + WINDOW_RADIUS)
    };
    match marks {
        [] => vec![around(&(line.start + WINDOW_RADIUS))],
        _ => marks.iter().map(around).collect(),
    }
}

/// One excerpt for each source that a diagnostic points into.
pub(super) struct Excerpts(Vec<Excerpt>);

impl Excerpts {
    /// Returns the excerpts, and each place as a file and a range in them.
    pub fn new(places: &[&Place]) -> (Self, Vec<(usize, Range<usize>)>) {
        let mut excerpts: Vec<Excerpt> = Vec::new();
        let mut ranges = Vec::new();
        for Place { source, span } in places {
            let known = excerpts.iter().position(|excerpt| excerpt.source == *source);
            let file = known.unwrap_or_else(|| {
                let here = places.iter().filter(|place| place.source == *source);
                let marks = here.flat_map(|place| [place.span.start(), place.span.end()]);
                excerpts.push(Excerpt::new(source, marks.collect()));
                excerpts.len() - 1
            });
            let marks = &excerpts[file].marks;
            ranges.push((file, marks[&span.start()]..marks[&span.end()]));
        }
        (Self(excerpts), ranges)
    }

    fn line(&self, file: usize, index: usize) -> Result<&Line, Error> {
        let lines = &self.0[file].lines;
        lines.get(index).ok_or(Error::LineTooLarge { given: index, max: lines.len() })
    }
}

impl<'a> Files<'a> for Excerpts {
    type FileId = usize;
    type Name = String;
    type Source = &'a str;

    fn name(&self, file: usize) -> Result<String, Error> {
        Ok(super::wording::visible(self.0[file].source.name()))
    }

    fn source(&'a self, file: usize) -> Result<&'a str, Error> {
        Ok(&self.0[file].text)
    }

    fn line_index(&self, file: usize, offset: usize) -> Result<usize, Error> {
        Ok(self.0[file].lines.partition_point(|line| line.range.end <= offset))
    }

    fn line_number(&self, file: usize, index: usize) -> Result<usize, Error> {
        Ok(self.line(file, index)?.number)
    }

    fn line_range(&self, file: usize, index: usize) -> Result<Range<usize>, Error> {
        Ok(self.line(file, index)?.range.clone())
    }

    fn column_number(&self, file: usize, _line: usize, offset: usize) -> Result<usize, Error> {
        let Excerpt { source, marks, .. } = &self.0[file];
        let mark = marks.iter().find(|&(_, &shown_at)| shown_at == offset);
        let (&original, _) = mark.ok_or(Error::InvalidCharBoundary { given: offset })?;
        Ok(source.position(original).column)
    }
}
