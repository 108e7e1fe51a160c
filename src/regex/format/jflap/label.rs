//! What a transition's label means to each version of JFLAP, and what its author may have meant.

use std::ops::RangeInclusive;

use crate::diagnostic::wording::{abridged, counted};
use crate::regex::alphabet::is_range;
use crate::regex::pattern::textbook::names_empty_string;
use crate::syntax::jflap::Version;

pub(super) enum LabelMeaning {
    /// It may be empty.
    AnyOf(RangeInclusive<char>),
    String(Vec<char>),
}

pub(super) struct LabelWarning {
    pub message: String,
    pub advice: &'static str,
}

const ONE_EACH: &str = "draw one transition for each symbol";
const LEAVE_EMPTY: &str = "for the empty string, leave the label empty";
const RANGE_RULE: &str = "JFLAP 7 takes the first and third characters after `[` as a range, and \
                          ignores the rest; draw one transition for each single range, as `[a-z]`";

pub(super) fn read(label: &str, version: Version) -> (LabelMeaning, Option<LabelWarning>) {
    let warning = |reading: String, advice| {
        Some(LabelWarning { message: format!("`{}` {reading}", abridged(label)), advice })
    };
    let mut symbols = Vec::from_iter(label.chars());
    let bracket = symbols.iter().position(|&symbol| symbol == '[');
    if version == Version::Eight {
        symbols.retain(|&symbol| symbol != ' ');
    } else if let Some(at) = bracket {
        let [low, _, high, ..] = symbols[at + 1..] else {
            let advice = "JFLAP 7 fails on a `[` that begins no range; `[[-[]` is a bracket there";
            return (LabelMeaning::String(symbols), warning("is read literally".into(), advice));
        };
        let ends = format!("`{}` to `{}`", abridged(&low.to_string()), abridged(&high.to_string()));
        let warning = match symbols[..] {
            _ if low > high => {
                warning(format!("matches nothing, as it runs from {ends}"), RANGE_RULE)
            }
            ['[', _, '-', _, ']'] => None,
            _ => warning(format!("is read as one symbol from {ends}"), RANGE_RULE),
        };
        return (LabelMeaning::AnyOf(low..=high), warning);
    }
    let literally = match symbols.len() {
        0 => "is read as the empty string".into(),
        1 => "is read literally, as a symbol".into(),
        length => format!("is read literally, as a string of {}", counted(length, "symbol")),
    };
    let warning = advice(label, &symbols).and_then(|advice| warning(literally, advice));
    (LabelMeaning::String(symbols), warning)
}

/// For a label that is matched character by character, if that is unlikely to be meant.
fn advice(label: &str, symbols: &[char]) -> Option<&'static str> {
    let has_range = |dots: &[char]| {
        symbols
            .windows(dots.len() + 2)
            .any(|part| part[1..=dots.len()] == *dots && is_range(part[0], part[dots.len() + 1]))
    };
    Some(match *symbols {
        [] if !label.is_empty() => "JFLAP 8 skips spaces, so it has no transition on one",
        _ if names_empty_string(label.trim()) => LEAVE_EMPTY,
        [' '] => LEAVE_EMPTY,
        ['Σ' | '∑'] => "JFLAP has no \"any symbol\"; draw one transition for each",
        ['∅'] => "for no transition, draw none",
        [] | [_] => return None,
        _ if label.contains('[') && label.contains(']') => {
            "JFLAP 8 has no ranges; draw one transition for each symbol"
        }
        _ if label.contains(',') => {
            "a comma does not mean \"or\"; draw one transition for each symbol"
        }
        _ if [&['-'][..], &['–'], &['…'], &['.'; 2], &['.'; 3]].into_iter().any(has_range) => {
            "a range is `[0-9]` in JFLAP 7; in JFLAP 8, draw one transition for each symbol"
        }
        [.., '*'] if symbols[0].is_alphanumeric() || symbols[0] == '(' => {
            "a label is not a pattern; a loop repeats"
        }
        [first, ';' | '/', last] if first.is_alphanumeric() && last.is_alphanumeric() => ONE_EACH,
        _ if symbols.iter().any(|symbol| " +|∪Σλεϵ".contains(*symbol)) => {
            "every character of a label must be matched, in turn"
        }
        _ => return None,
    })
}
