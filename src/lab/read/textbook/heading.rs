//! The name and the arrow that begin a rule.

use std::ops::Range;

use super::words::is_word_character;

/// In bytes.
const LONGEST_HEADING: usize = 300;
const MOST_WORDS: usize = 10;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::lab::read) struct Arrow(&'static str);

const ARROWS: &[&str] = &[
    "::== ", "::=", ":== ", ":=", "--->", "-->", "->", "–>", "—>", "−>", "→", "⟶", "==>", "=>",
    "⇒", "<-", "←", "::-", "::", ":-", "=", ":",
];

/// Those that are hardly ever a grammar's own terminals.
pub(super) const SURE_ARROWS: [&str; 8] = ["::=", "->", "-->", "–>", "—>", "−>", "→", "⟶"];

impl Arrow {
    /// Where someone has written `|` before the first alternative, and no arrow.
    pub const BAR: Self = Self("|");

    pub fn at_start_of(text: &str) -> Option<Self> {
        let is_other_sign =
            ["==", "://"].iter().any(|sign| text.starts_with(sign)) && !text.starts_with("==>");
        ARROWS
            .iter()
            .find(|arrow| text.starts_with(**arrow) && !is_other_sign)
            .map(|arrow| Self(arrow.trim_end()))
    }

    pub fn text(self) -> &'static str {
        self.0
    }

    /// Whether it is also a usual sign of prose and programs.
    pub fn is_weak(self) -> bool {
        ["<-", "←", "::-", "::", ":-", "=", ":"].contains(&self.0)
    }
}

#[derive(Clone)]
pub(super) struct Heading {
    pub name: Range<usize>,
    pub arrow: Arrow,
    /// Where the arrow ends.
    pub end: usize,
}

/// The arrow of the rule that a line begins.
pub(in crate::lab::read) fn first_arrow(line: &str) -> Option<Arrow> {
    Some(heading(line, line.len() - line.trim_start().len())?.arrow)
}

/// Less any bullet or number: `-`, `1.`, `(2)`, `[3a]`.
fn unnumbered(text: &str) -> &str {
    let word = text.split([' ', '\t', '<']).next().unwrap_or_default();
    let is_number = word.trim_start_matches(['(', '[']).starts_with(|it: char| it.is_ascii_digit())
        && word.ends_with(|it: char| it.is_ascii_digit() || ".)]:".contains(it));
    if is_number || ["-", "*", "•"].contains(&word) {
        text[word.len()..].trim_start_matches([' ', '\t'])
    } else {
        text
    }
}

/// The heading at an offset. Its arrow may stand on the next line.
pub(super) fn heading(whole: &str, start: usize) -> Option<Heading> {
    let window = (start..=whole.len().min(start + LONGEST_HEADING))
        .rev()
        .find_map(|end| whole.get(start..end))?;
    let offset = |rest: &str| start + window.len() - rest.len();
    let text = unnumbered(window);
    let mut rest = text;
    for _ in 0..MOST_WORDS {
        let length = match rest.chars().next()? {
            '<' if rest == text => {
                rest.find(['>', '\n', '\r']).filter(|&at| rest[at..].starts_with('>'))? + 1
            }
            first if first.is_alphabetic() || first == '_' => {
                let ends_name = |&(at, next): &(usize, char)| {
                    !is_word_character(next)
                        && (next != '-' || Arrow::at_start_of(&rest[at..]).is_some())
                };
                rest.char_indices().find(ends_name)?.0
            }
            _ => return None,
        };
        let (name, after) = (offset(text)..offset(rest) + length, rest[length..].trim_start());
        if let Some(arrow) = Arrow::at_start_of(after) {
            return Some(Heading { name, arrow, end: offset(after) + arrow.0.len() });
        }
        rest = rest[length..].strip_prefix(' ').filter(|_| !text.starts_with('<'))?;
    }
    None
}
