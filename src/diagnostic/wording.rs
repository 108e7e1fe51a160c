//! Pieces of sentences, and a user's text made fit to stand in one.

const SNIPPET_CHARACTERS: usize = 48;
const NAMES_LISTED: usize = 16;
const LONGEST_NAME_COMPARED: usize = 100;

/// Swaps a character that would steer a terminal for a visible one.
pub(crate) fn visible_char(character: char) -> char {
    match character {
        '\t' => character,
        '\0'..='\x1F' => char::from_u32(0x2400 + character as u32).unwrap_or('\u{FFFD}'),
        '\x7F' => '␡',
        '\u{80}'..='\u{9F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => '\u{FFFD}',
        _ => character,
    }
}

pub(crate) fn visible(text: &str) -> String {
    text.chars().map(visible_char).collect()
}

/// A character as a message names it. One that may look like another also gets its code point.
pub(crate) fn character_name(character: char) -> String {
    let shown = visible(character.encode_utf8(&mut [0; 4]));
    match character {
        '!'..='~' => format!("`{shown}`"),
        _ => format!("`{shown}` (U+{:04X})", character as u32),
    }
}

/// The start of a text, on one line, with `…` for the rest.
pub(crate) fn abridged(text: &str) -> String {
    abridge(text.chars())
}

/// At most so many characters of a text, with `…` for the rest.
pub(crate) fn clipped(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}

/// The start of some code, with its layout reduced to single spaces.
pub(crate) fn snippet(code: &str) -> String {
    abridge(code.split_whitespace().flat_map(|word| [' '].into_iter().chain(word.chars())).skip(1))
}

/// A snippet in backquotes.
pub(crate) fn quoted(code: &str) -> String {
    format!("`{}`", snippet(code))
}

fn abridge(mut characters: impl Iterator<Item = char>) -> String {
    let mut text: String = characters.by_ref().take(SNIPPET_CHARACTERS).map(visible_char).collect();
    if characters.next().is_some() {
        text.push('…');
    }
    text
}

/// "a", "a or b", "a, b or c".
pub(crate) fn one_of(items: &[impl AsRef<str>]) -> String {
    joined(items, "or")
}

/// "`a`, `b` and `c`", or of a long list the first few and a count.
pub(crate) fn all_of(names: &[&str]) -> String {
    let mut items: Vec<String> = names.iter().take(NAMES_LISTED).map(|name| quoted(name)).collect();
    items.extend(
        names
            .len()
            .checked_sub(NAMES_LISTED)
            .filter(|&more| more > 0)
            .map(|more| counted(more, "other")),
    );
    joined(&items, "and")
}

/// The name that `typed` is most likely a misspelling of. Case does not count.
pub(crate) fn nearest<'a>(
    typed: &str,
    names: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let length = typed.chars().count();
    let allowed = if length < 3 { 0 } else { (length + 1) / 3 };
    let lower = typed.to_lowercase();
    let plausible = |name: &&str| {
        *name != typed
            && length < LONGEST_NAME_COMPARED
            && name.len().abs_diff(typed.len()) <= 4 * allowed
    };
    let distances = names
        .into_iter()
        .filter(plausible)
        .map(|name| (strsim::osa_distance(&lower, &name.to_lowercase()), name));
    distances.filter(|&(distance, _)| distance <= allowed).min().map(|(_, name)| name)
}

fn joined(items: &[impl AsRef<str>], conjunction: &str) -> String {
    let items: Vec<&str> = items.iter().map(AsRef::as_ref).collect();
    match items.split_last() {
        None => String::new(),
        Some((only, [])) => only.to_string(),
        Some((last, others)) => format!("{} {conjunction} {last}", others.join(", ")),
    }
}

/// "1 file", "2,000 files".
pub(crate) fn counted(count: impl TryInto<u64>, noun: &str) -> String {
    let count = count.try_into().unwrap_or(u64::MAX);
    let digits = count.to_string();
    let mut text = String::new();
    for (index, digit) in digits.char_indices() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    format!("{text} {noun}{}", if count == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_snippet_is_one_short_line() {
        assert_eq!(snippet("f\n   (x\t+ 1)"), "f (x + 1)");
        assert_eq!(snippet(&"é".repeat(49)), "é".repeat(48) + "…");
        assert_eq!(abridged("a\n\x1B[2J\u{202E}"), "a␊␛[2J\u{FFFD}");
    }

    #[test]
    fn counts_and_lists_read_as_english() {
        assert_eq!(counted(1, "call"), "1 call");
        assert_eq!(counted(1_234_567, "call"), "1,234,567 calls");
        assert_eq!(one_of(&["a", "b", "c"]), "a, b or c");
    }
}
