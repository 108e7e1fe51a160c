//! Quotes, ranges and classes of characters.

use std::ops::RangeInclusive;

use crate::syntax::escapes::C_ESCAPES;

/// In characters.
pub(super) const LONGEST_QUOTED: usize = 200;
/// A range that goes beyond ASCII is read whole if it is no larger than an alphabet.
const LARGEST_ALPHABET: u32 = 100;

/// The length of the quoted terminal of EBNF that a text begins with.
pub(super) fn quoted_length(text: &str) -> Option<usize> {
    let opener = text.chars().next()?;
    let closers = ["\"“”", "'‘’", "`"].into_iter().find(|family| family.contains(opener))?;
    let is_closer = |next: char| closers.contains(next) && (next.is_ascii() || !opener.is_ascii());
    let inside = &text[opener.len_utf8()..];
    let is_gap = |rest: &str| {
        rest.is_empty() || rest.starts_with(|it: char| it.is_whitespace() || "|)]},;".contains(it))
    };
    // With no escapes, a quote is written `"""` and a backslash `"\"`.
    if let Some(rest) = inside
        .strip_prefix(|it| is_closer(it) || it == '\\')
        .and_then(|it| it.strip_prefix(is_closer))
        && is_gap(rest)
    {
        return Some(text.len() - rest.len());
    }
    let mut is_escaped = false;
    let mut ahead = inside
        .char_indices()
        .take(LONGEST_QUOTED)
        .take_while(|&(_, next)| next != '\n' && next != '\r');
    let (at, closer) = ahead.find(|&(_, next)| {
        let was_escaped = is_escaped;
        is_escaped = next == '\\' && !was_escaped;
        is_closer(next) && !was_escaped
    })?;
    Some(opener.len_utf8() + at + closer.len_utf8())
}

pub(super) fn unquoted(token: &str) -> &str {
    let mut inside = token.strip_prefix('*').map_or(token, |rest| &rest[..rest.len() - 1]).chars();
    inside.next();
    inside.next_back();
    inside.as_str()
}

/// As `first_character`, and also W3C's `#x20`.
pub(super) fn character(text: &str) -> Option<(char, usize)> {
    let code_point = text.strip_prefix("#x").and_then(|rest| {
        let length = rest.find(|it: char| !it.is_ascii_hexdigit()).unwrap_or(rest.len());
        Some((char::from_u32(u32::from_str_radix(&rest[..length], 16).ok()?)?, 2 + length))
    });
    code_point.or_else(|| C_ESCAPES.first_character(text))
}

/// The one character that a token stands for, with quotes or with none.
pub(super) fn only_character(token: &str) -> Option<char> {
    let text = if quoted_length(token) == Some(token.len()) { unquoted(token) } else { token };
    character(text).filter(|&(_, length)| length == text.len()).map(|(character, _)| character)
}

/// Whether a range runs between two digits, two small letters or two capitals.
pub(super) fn is_natural(first: char, last: char) -> bool {
    let kinds = [char::is_numeric, char::is_lowercase, char::is_uppercase];
    first < last && kinds.iter().any(|is_kind| is_kind(first) && is_kind(last))
}

pub(super) struct Class {
    pub ranges: Vec<RangeInclusive<char>>,
    pub is_negated: bool,
}

impl Class {
    /// From what stands between the brackets of `['a'-'z' '_']`, as ocamllex and JavaCC write it.
    pub fn read_quoted(text: &str) -> Option<Self> {
        let negated = text.trim().strip_prefix('^');
        let (mut rest, mut ranges) = (negated.unwrap_or(text).trim(), Vec::new());
        let next = |text: &'_ str| {
            quoted_length(text).and_then(|it| Some((only_character(&text[..it])?, it)))
        };
        while !rest.is_empty() {
            let (first, length) = next(rest)?;
            rest = rest[length..].trim_start();
            let after_dash = rest.strip_prefix('-').map(str::trim_start);
            let (last, length) = after_dash.map_or(Some((first, 0)), next)?;
            rest = after_dash.unwrap_or(rest)[length..].trim_start_matches([' ', ',']);
            ranges.push(Some(first..=last).filter(|it| !it.is_empty())?);
        }
        // With no range, `['+' '-']` is as likely to be an option.
        let has_range = ranges.iter().any(|range| range.start() < range.end());
        has_range.then_some(Self { ranges, is_negated: negated.is_some() })
    }

    /// From what stands between the brackets of `[a-z_]`.
    pub fn read(text: &str) -> Self {
        if let Some(class) = Self::read_quoted(text) {
            return class;
        }
        let negated = text.strip_prefix('^').filter(|rest| !rest.is_empty());
        let (mut rest, mut ranges) = (negated.unwrap_or(text), Vec::new());
        let next = |text: &str| match (character(text)?, text.chars().nth(1)) {
            (('\\', 1), Some(sign)) if sign.is_ascii_punctuation() => Some((sign, 2)),
            (found, _) => Some(found),
        };
        while let Some((first, length)) = next(rest) {
            let named = [(r"\d", "09"), (r"\w", "09AZ__az"), (r"\s", "\t\n\r\r  ")]
                .into_iter()
                .find(|(name, _)| rest.starts_with(name));
            if let Some((name, ends)) = named {
                ranges.extend(
                    ends.as_bytes().chunks(2).map(|pair| char::from(pair[0])..=char::from(pair[1])),
                );
                rest = &rest[name.len()..];
                continue;
            }
            rest = &rest[length..];
            let end = ["-", ".."].into_iter().find_map(|dash| {
                let (last, length) = next(rest.strip_prefix(dash)?)?;
                (first <= last).then_some((last, dash.len() + length))
            });
            let (last, length) = end.unwrap_or((first, 0));
            ranges.push(first..=last);
            rest = &rest[length..];
        }
        Self { ranges, is_negated: negated.is_some() }
    }

    /// Whether it names characters that `members` leaves out.
    pub fn is_wide(&self) -> bool {
        !self.is_negated && self.ranges.iter().any(is_wide)
    }

    pub fn members(&self) -> Vec<char> {
        let has = |next: &char| self.ranges.iter().any(|range| range.contains(next));
        let ascii = "\t\n\r".chars().chain(' '..='~').filter(|next| has(next) != self.is_negated);
        let small = self.ranges.iter().filter(|range| !self.is_negated && !is_wide(range));
        let mut members = Vec::from_iter(ascii.chain(small.flat_map(RangeInclusive::clone)));
        members.sort_unstable();
        members.dedup();
        members
    }
}

fn is_wide(range: &RangeInclusive<char>) -> bool {
    !range.end().is_ascii()
        && u32::from(*range.end()) - u32::from(*range.start()) > LARGEST_ALPHABET
}
