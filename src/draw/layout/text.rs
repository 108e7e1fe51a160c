//! Text broken into lines and measured, as well as can be done without the font.

use unicode_width::UnicodeWidthChar;

use super::geometry::{Point, Rectangle};
use crate::diagnostic::wording::visible_char;

const LINE_HEIGHT: f64 = 1.15;
const MOST_CHARACTERS: usize = 72;

#[derive(Clone)]
pub(crate) struct TextBlock {
    lines: Vec<String>,
    pub font_size: f64,
    pub centre: Point,
}

impl TextBlock {
    /// Breaks after commas and spaces where it can, into lines of about `line_length` characters.
    pub(super) fn new(text: &str, font_size: f64, line_length: usize) -> Self {
        let mut characters: Vec<char> =
            text.chars().take(MOST_CHARACTERS + 1).map(visible_char).collect();
        if let Some(last) = characters.get_mut(MOST_CHARACTERS) {
            *last = '…';
        }
        let mut lines: Vec<Vec<char>> = Vec::new();
        let words = characters.split_inclusive(|character| matches!(character, ',' | ' '));
        for word in words.flat_map(|word| word.chunks(line_length + 3)) {
            match lines.last_mut() {
                Some(line) if line.len() + word.len() <= line_length => line.extend(word),
                _ => lines.push(word.to_vec()),
            }
        }
        Self {
            lines: lines.into_iter().map(String::from_iter).collect(),
            font_size,
            centre: Point::default(),
        }
    }

    pub(super) fn at(&self, centre: Point) -> Self {
        Self { centre, ..self.clone() }
    }

    pub(super) fn size(&self) -> Point {
        let ems = |character: char| match character {
            ',' | '.' | ' ' | '\'' | '{' | '}' | '(' | ')' | 'i' | 'l' => 0.34,
            'A'..='Z' | 'm' | 'w' => 0.76,
            _ => 0.6 * character.width().unwrap_or(1) as f64,
        };
        let widest = self.lines.iter().map(|line| line.chars().map(ems).sum()).fold(0.0, f64::max);
        Point { x: widest, y: LINE_HEIGHT * self.lines.len() as f64 } * self.font_size
    }

    pub(super) fn bounds(&self) -> Rectangle {
        let half = self.size() * 0.5;
        Rectangle { min: self.centre - half, max: self.centre + half }
    }

    /// Each line, with the middle of its baseline.
    pub fn baselines(&self) -> impl Iterator<Item = (&str, Point)> {
        let top = self.bounds().min.y;
        self.lines.iter().zip(0..).map(move |(line, index)| {
            let y = top + (LINE_HEIGHT * f64::from(index) + 0.9) * self.font_size;
            (line.as_str(), Point { x: self.centre.x, y })
        })
    }
}
