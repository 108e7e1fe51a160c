//! Backslash escapes. Each notation describes its own, and one decoder reads them all.

use std::ops::RangeInclusive;

/// The control character that a letter stands for, in every notation that has the letter.
pub(crate) const CONTROL_LETTERS: [(char, char); 8] = [
    ('n', '\n'),
    ('t', '\t'),
    ('r', '\r'),
    ('a', '\x07'),
    ('b', '\x08'),
    ('f', '\x0C'),
    ('v', '\x0B'),
    ('0', '\0'),
];

pub(crate) struct Escapes {
    /// Each stands for its control character, or for itself if it has none.
    pub single: &'static str,
    pub numbers: &'static [Number],
    /// The last character that a number may stand for.
    pub largest: char,
}

/// A character given by its code: what comes before the digits, their base and their count, and what comes after.
pub(crate) struct Number(pub &'static str, pub u32, pub RangeInclusive<usize>, pub &'static str);

/// Yacc and EBNF follow these.
pub(crate) const C_ESCAPES: Escapes = Escapes {
    single: r#"abtnvfr\"'"#,
    numbers: &[Number("x", 16, 1..=2, ""), Number("u", 16, 1..=4, ""), Number("", 8, 1..=3, "")],
    largest: char::MAX,
};

impl Escapes {
    /// The character for the escape that a text begins with, and the escape's length.
    pub fn decode(&self, text: &str) -> Option<(char, usize)> {
        let escape = text.strip_prefix('\\')?;
        let number = |Number(before, radix, count, after): &Number| {
            let rest = escape.strip_prefix(before)?;
            let digits =
                rest.chars().take(*count.end()).take_while(|it| it.is_digit(*radix)).count();
            let code = char::from_u32(u32::from_str_radix(&rest[..digits], *radix).ok()?)?;
            (count.contains(&digits) && rest[digits..].starts_with(after))
                .then_some((code, 1 + before.len() + digits + after.len()))
        };
        self.numbers.iter().find_map(number).filter(|it| it.0 <= self.largest).or_else(|| {
            let letter = escape.chars().next().filter(|&it| self.single.contains(it))?;
            let control = CONTROL_LETTERS.iter().find(|it| it.0 == letter);
            Some((control.map_or(letter, |it| it.1), 2))
        })
    }

    /// The same for any text. A backslash that begins no escape stands for itself.
    pub fn first_character(&self, text: &str) -> Option<(char, usize)> {
        self.decode(text).or_else(|| text.chars().next().map(|first| (first, first.len_utf8())))
    }

    /// `unknown` is given the offset of each backslash that begins no escape.
    pub fn unescape(&self, text: &str, mut unknown: impl FnMut(usize)) -> String {
        let (mut contents, mut at) = (String::new(), 0);
        while let Some((character, length)) = self.first_character(&text[at..]) {
            if (character, length) == ('\\', 1) {
                unknown(at);
            }
            contents.push(character);
            at += length;
        }
        contents
    }
}
