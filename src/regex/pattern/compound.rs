//! The tokens of a pattern that are longer than a character: escapes, classes and counts.
//!
//! Each reader is given the text from the token on. The lexer takes the length, and the parser,
//! reading the token again, the meaning.

use std::ops::{Range, RangeInclusive};

use super::{Count, LARGEST_COUNT};
use crate::diagnostic::wording::{counted, quoted};
use crate::diagnostic::{Advice, Code, Setting};
use crate::regex::alphabet::Alphabet;
use crate::syntax::escapes::{Escapes, Number};

/// What is wrong, with a range in the text that the reader was given.
pub(super) struct Mistake {
    pub code: Code,
    pub range: Range<usize>,
    pub message: String,
    /// Empty if there is no more to say.
    pub note: String,
    pub advice: Option<Box<Advice>>,
}

impl Mistake {
    pub fn malformed(range: Range<usize>, message: impl Into<String>, note: &str) -> Self {
        Self {
            code: Code::MalformedPattern,
            range,
            message: message.into(),
            note: note.into(),
            advice: None,
        }
    }

    /// Syntax of other engines: the first `length` bytes of `text`.
    pub fn unsupported(text: &str, length: usize, name: &str, note: &str) -> Self {
        let message = format!("{} ({name}) is not supported", quoted(&text[..length]));
        Self { code: Code::Unsupported, ..Self::malformed(0..length, message, note) }
    }

    /// The same for what has a meaning only over a known alphabet.
    pub fn needs_alphabet(text: &str, length: usize, name: &str, note: &str) -> Self {
        let message = format!("{} ({name}) needs an alphabet", quoted(&text[..length]));
        Self {
            message,
            advice: Some(alphabet_advice().into()),
            ..Self::unsupported(text, length, name, note)
        }
    }

    pub fn shifted(self, by: usize) -> Self {
        Self { range: self.range.start + by..self.range.end + by, ..self }
    }
}

/// A meaning, and the length of its text.
pub(super) type Read<T> = Result<(T, usize), Mistake>;

pub(super) enum Symbols {
    One(char),
    Class(Vec<RangeInclusive<char>>),
}

pub(super) const WHOLE_STRING: &str = "a pattern always matches the whole string";
const LIST_THEM: &str = "list the characters: `[a-z]`";

const ESCAPES: Escapes = Escapes {
    single: "nrtfv",
    numbers: &[
        Number("x", 16, 2..=2, ""),
        Number("u", 16, 4..=4, ""),
        Number("x{", 16, 1..=usize::MAX, "}"),
        Number("u{", 16, 1..=usize::MAX, "}"),
    ],
    largest: char::MAX,
};

pub(super) fn alphabet_advice() -> Advice {
    Setting::Alphabet.advice("lets you list the symbols, such as `ab`")
}

/// The symbols of the alphabet that lie in none of some ranges. `text[..length]` asks for them.
fn all_but(
    ranges: &[RangeInclusive<char>],
    alphabet: Option<&Alphabet>,
    (text, length): (&str, usize),
) -> Result<Vec<RangeInclusive<char>>, Mistake> {
    let alphabet = alphabet
        .ok_or_else(|| Mistake::needs_alphabet(text, length, "a negated class", LIST_THEM))?;
    Ok(alphabet.ranges_where(|symbol| !ranges.iter().any(|range| range.contains(&symbol))))
}

pub(super) fn escape(text: &str, alphabet: Option<&Alphabet>) -> Read<Symbols> {
    if let Some((character, length)) = ESCAPES.decode(text) {
        return Ok((Symbols::One(character), length));
    }
    let Some(letter) = text[1..].chars().next() else {
        return Err(Mistake::malformed(
            0..1,
            "this `\\` has nothing to quote",
            "write `\\\\` for a backslash",
        ));
    };
    let length = 1 + letter.len_utf8();
    let refuse = |name, advice| Err(Mistake::unsupported(text, length, name, advice));
    let symbols = match letter {
        'd' | 'w' | 's' => Symbols::Class(named_class(letter)),
        'D' | 'W' | 'S' => Symbols::Class(all_but(&named_class(letter), alphabet, (text, 2))?),
        'x' | 'u' => {
            let advice = "write `\\x41` or `\\u{3b1}`";
            return Err(Mistake::malformed(0..2, "this escape names no character", advice));
        }
        'p' | 'P' => return refuse("a Unicode class", LIST_THEM),
        'b' | 'B' => return refuse("a word boundary", WHOLE_STRING),
        'A' | 'z' | 'Z' | 'G' => return refuse("an anchor", WHOLE_STRING),
        '1'..='9' | 'k' | 'g' => {
            return refuse("a backreference", "no finite automaton can do that");
        }
        _ if letter.is_ascii_alphanumeric() && !matches!(letter, 'E' | 'U') => {
            return refuse(
                "an escape of other engines",
                "for the character itself, leave out the `\\`",
            );
        }
        _ => Symbols::One(letter),
    };
    Ok((symbols, length))
}

fn named_class(letter: char) -> Vec<RangeInclusive<char>> {
    match letter.to_ascii_lowercase() {
        'd' => vec!['0'..='9'],
        'w' => vec!['0'..='9', 'A'..='Z', '_'..='_', 'a'..='z'],
        _ => vec!['\t'..='\r', ' '..=' '],
    }
}

pub(super) fn class(text: &str, alphabet: Option<&Alphabet>) -> Read<Vec<RangeInclusive<char>>> {
    let is_negated = text.starts_with("[^");
    let mut at = 1 + usize::from(is_negated);
    if text[at..].starts_with(']') {
        return Err(Mistake::malformed(
            0..at + 1,
            "this class is empty",
            "write `∅` for no string, or `\\]` for a bracket",
        ));
    }
    let mut ranges = Vec::new();
    while !text[at..].starts_with(']') {
        let (first, mut end) = class_member(text, at, alphabet)?;
        let is_range = text[end..].starts_with('-') && !text[end..].starts_with("-]");
        match first {
            Symbols::Class(members) => ranges.extend(members),
            Symbols::One(only) if !is_range => ranges.push(only..=only),
            Symbols::One(low) => {
                let high;
                (high, end) = class_member(text, end + 1, alphabet)?;
                match high {
                    Symbols::One(high) if low <= high => ranges.push(low..=high),
                    _ => {
                        let message =
                            format!("the range {} does not run upward", quoted(&text[at..end]));
                        return Err(Mistake::malformed(
                            at..end,
                            message,
                            "write `\\-` for a hyphen",
                        ));
                    }
                }
            }
        }
        at = end;
    }
    Ok((if is_negated { all_but(&ranges, alphabet, (text, 2))? } else { ranges }, at + 1))
}

/// The member of a class at `at`, and where it ends.
fn class_member(class: &str, at: usize, alphabet: Option<&Alphabet>) -> Read<Symbols> {
    let text = &class[at..];
    let read = match text.chars().next() {
        None => {
            return Err(Mistake::malformed(
                0..1,
                "this `[` is never closed with `]`",
                "write `\\[` for a bracket",
            ));
        }
        Some('\\') => escape(text, alphabet),
        _ if text.starts_with("[:") => {
            Err(Mistake::unsupported(text, 2, "a POSIX class", LIST_THEM))
        }
        _ if text.starts_with("&&") => {
            Err(Mistake::unsupported(text, 2, "an intersection of classes", LIST_THEM))
        }
        Some(character) => Ok((Symbols::One(character), character.len_utf8())),
    };
    read.map(|(symbols, length)| (symbols, at + length)).map_err(|mistake| mistake.shifted(at))
}

/// `+`, `?`, `{n}`, `{m,n}`, `{m,}`, `{,n}`, or a textbook's power.
pub(super) fn count(text: &str) -> Read<Count> {
    if text.starts_with(is_power) {
        return power(text);
    }
    let Some(rest) = text.strip_prefix('{') else {
        return Ok((if text.starts_with('+') { Count::ONE_OR_MORE } else { Count::OPTIONAL }, 1));
    };
    let inside = rest
        .split(|character: char| !character.is_ascii_digit() && character != ',')
        .next()
        .unwrap_or("");
    let (min, max) = inside.split_once(',').unwrap_or((inside, inside));
    if !rest[inside.len()..].starts_with('}')
        || max.contains(',')
        || (min.is_empty() && max.is_empty())
    {
        let advice = "write `{3}`, `{2,5}` or `{2,}` with no spaces, or `\\{` for a brace";
        return Err(Mistake::malformed(0..1, "this `{` does not begin a count", advice));
    }
    let length = inside.len() + 2;
    let (min, max) = (number(min, length)?.unwrap_or(0), number(max, length)?);
    if max.is_some_and(|max| max < min) {
        return Err(Mistake::malformed(
            0..length,
            "this count runs backward",
            "the smaller number comes first",
        ));
    }
    Ok((Count { min, max }, length))
}

/// `length` is that of the whole count.
fn number(digits: &str, length: usize) -> Result<Option<u32>, Mistake> {
    match digits.parse() {
        _ if digits.is_empty() => Ok(None),
        Ok(number @ ..=LARGEST_COUNT) => Ok(Some(number)),
        _ => Err(Mistake {
            code: Code::PatternTooLarge,
            range: 0..length,
            message: format!(
                "this count is over the limit of {}",
                counted(LARGEST_COUNT, "repetition")
            ),
            note: "each repetition needs states of its own; `*` and `+` need none".into(),
            advice: None,
        }),
    }
}

const RAISED: [char; 11] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹', '⁺'];

/// Whether a character begins a power.
pub(super) fn is_power(character: char) -> bool {
    character == '^' || RAISED.contains(&character)
}

/// `^+`, `⁺`, `^3`, `^{12}` or `¹²`
fn power(text: &str) -> Read<Count> {
    let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    let (exponent, length): (String, usize) = if text.starts_with("^+") {
        ("+".into(), 2)
    } else if let Some(rest) = text.strip_prefix("^{") {
        rest.split_once('}').map_or((String::new(), 1), |(it, _)| (it.into(), it.len() + 3))
    } else if let Some(rest) = text.strip_prefix('^') {
        let exponent = &rest[..digits(rest)];
        if exponent.len() > 1 {
            let message = "it is not clear how many of these digits are the power";
            let advice = "write `^{21}`, or `^2 1`";
            return Err(Mistake::malformed(0..1 + exponent.len(), message, advice));
        }
        (exponent.into(), 1 + exponent.len())
    } else {
        let most = if text.starts_with('⁺') { 1 } else { usize::MAX };
        let raised = text.chars().take(most).map_while(|character| {
            let index = RAISED.iter().position(|&raised| raised == character)?;
            (index < 10 || most == 1).then(|| (b"0123456789+"[index] as char, character.len_utf8()))
        });
        raised.fold((String::new(), 0), |(text, length), (plain, bytes)| {
            (text + plain.encode_utf8(&mut [0; 4]), length + bytes)
        })
    };
    if exponent == "+" {
        return Ok((Count::ONE_OR_MORE, length));
    }
    match number(if digits(&exponent) == exponent.len() { &exponent } else { "" }, length)? {
        Some(times) => Ok((Count { min: times, max: Some(times) }, length)),
        None => {
            let advice = "write `^*`, `^+` or `^3`; the empty string is `ε`";
            Err(Mistake::malformed(0..length, "a power must be `*`, `+` or a number", advice))
        }
    }
}
