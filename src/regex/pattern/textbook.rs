//! The lexer for patterns as automata courses write them.

use super::compound::{self, Mistake, Read};
use super::lexer::{Kind, escaped, lex_with};
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Code, Setting, Task};
use crate::regex::alphabet::{Alphabet, is_range};
use crate::source::Place;
use crate::syntax::Lexed;

/// What a spelling stands for, if not for a symbol.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sign {
    Token(Kind),
    /// It only separates, so the parser never sees it.
    Concatenation,
    Any,
}

/// With the forms that come of pasting from a PDF or from LaTeX.
const SIGNS: &[(Sign, &[&str])] = &[
    (Sign::Token(Kind::Union), &["+", "|", "∪", "⋃", "∣", r"\cup", r"\mid"]),
    (Sign::Token(Kind::Star), &["*", "∗", "⋆", "^*", "^∗", "^{*}", r"^\ast", r"^{\ast}"]),
    (Sign::Token(Kind::Count), &["?"]),
    (Sign::Token(Kind::EmptyString), &["ε", "ϵ", "λ", "Λ", "ɛ", "Ɛ", "𝜀", "𝜖", "𝜆", "∈"]),
    (Sign::Token(Kind::EmptyString), &[r"\epsilon", r"\varepsilon", r"\lambda", r"\Lambda"]),
    (Sign::Token(Kind::EmptySet), &["∅", "Ø", "ø", "⌀", "φ", "ϕ", "Φ", "{}", "{ }"]),
    (Sign::Token(Kind::EmptySet), &[r"\emptyset", r"\varnothing"]),
    (Sign::Concatenation, &["·", "∘", "⋅", "◦", "∙", "•", r"\cdot", r"\circ"]),
    (Sign::Any, &["Σ", "∑", r"\Sigma", "."]),
];

/// The sign that a text begins with, and its length.
pub(super) fn sign(text: &str) -> Option<(Sign, usize)> {
    if text.starts_with(|first: char| first.is_ascii_alphanumeric()) {
        return None;
    }
    SIGNS.iter().find_map(|&(sign, spellings)| {
        // `\cdots` is another command than `\cdot`.
        let spelling =
            spellings.iter().find(|&&it| text.starts_with(it) && !text.starts_with(r"\cdots"))?;
        Some((sign, spelling.len()))
    })
}

pub(crate) fn is_empty_string(text: &str) -> bool {
    sign(text) == Some((Sign::Token(Kind::EmptyString), text.len()))
}

/// The longest first. In a pattern they are letters.
pub(super) const EMPTY_STRING_WORDS: [&str; 3] = ["epsilon", "lambda", "eps"];

/// For a label or a heading, where a word will do.
pub(crate) fn names_empty_string(text: &str) -> bool {
    is_empty_string(text) || EMPTY_STRING_WORDS.iter().any(|word| text.eq_ignore_ascii_case(word))
}

pub(crate) fn is_empty_set(text: &str) -> bool {
    sign(text) == Some((Sign::Token(Kind::EmptySet), text.len()))
}

/// Whether a character is read as itself wherever it stands.
pub(super) fn is_plain(character: char) -> bool {
    let mut lexer = Lexer { alphabet: None, open: Vec::new(), previous: Previous::Opener };
    let read = lexer.token(character.encode_utf8(&mut [0; 4]), 0);
    matches!(read, Ok((Some(Kind::Character), _))) && character != 'U'
}

/// Lexes as far as the first mistake. An operand that is left out is one, since a `+` that was
/// meant as "one or more" would else be a union with the empty string.
pub(super) fn lex(pattern: &Place, alphabet: Option<&Alphabet>) -> Lexed<Kind> {
    let mut lexer = Lexer { alphabet, open: Vec::new(), previous: Previous::Opener };
    let text = pattern.text();
    lex_with(pattern, |at| {
        let (kind, length) = lexer.token(&text[at..], at).map_err(|it| it.shifted(at))?;
        lexer.check_order(text, at, (kind, length))?;
        Ok((kind, length))
    })
}

#[derive(Clone, Copy)]
enum Previous {
    Opener,
    Operand,
    /// Where it lies.
    Infix(usize, usize),
}

struct Lexer<'a> {
    alphabet: Option<&'a Alphabet>,
    /// The brackets that are open, each as its offset and its closer.
    open: Vec<(usize, char)>,
    previous: Previous,
}

impl Lexer<'_> {
    fn token(&mut self, text: &str, at: usize) -> Read<Option<Kind>> {
        let first = text.chars().next().unwrap_or_default();
        let length = first.len_utf8();
        match sign(text) {
            Some((Sign::Token(kind), length)) => return Ok((Some(kind), length)),
            Some((Sign::Concatenation, length)) => return Ok((None, length)),
            Some((Sign::Any, length)) if self.alphabet.is_some() => {
                return Ok((Some(Kind::Class), length));
            }
            Some((Sign::Any, length)) => {
                let note = if first == '.' { "concatenation is `·`, or nothing" } else { "" };
                return Err(Mistake::needs_alphabet(text, length, "any symbol", note));
            }
            None => {}
        }
        let refuse = |name, task| {
            let advice = Some(Setting::Task(task).advice("makes one"));
            Err(Mistake {
                advice: advice.map(Box::new),
                ..Mistake::unsupported(text, length, name, "")
            })
        };
        let (kind, length) = match first {
            _ if first.is_whitespace() => return Ok((None, length)),
            '\\' => escaped(text, self.alphabet)?,
            _ if compound::is_power(first) => (Kind::Count, compound::count(text)?.1),
            '[' if is_class(text)? => (Kind::Class, compound::class(text, self.alphabet)?.1),
            '(' | '[' | '{' => {
                let closer = if first == '(' { ')' } else { (first as u8 + 2) as char };
                self.open.push((at, closer));
                (Kind::Open, 1)
            }
            ')' | ']' | '}' => match self.open.pop() {
                Some((_, closer)) if closer == first => (Kind::Close, 1),
                open => {
                    let message = match open {
                        Some((_, closer)) => format!("expected `{closer}`, found `{first}`"),
                        None => format!("this `{first}` closes nothing"),
                    };
                    let advice = format!("write `\\{first}` for the symbol");
                    return Err(Mistake::malformed(0..1, message, &advice));
                }
            },
            ',' if matches!(self.open.last(), Some((_, '}'))) => (Kind::Union, 1),
            ',' => {
                let advice = "write `{a,b}` or `(a+b)` for a union, or `\\,` for the symbol";
                return Err(Mistake::malformed(0..1, "this comma is not in braces", advice));
            }
            '∩' | '⋂' => return refuse("an intersection", Task::Intersect),
            '∖' => return refuse("a difference", Task::Subtract),
            '¬' | '‾' | '\u{304}' | '\u{305}' => {
                return refuse("a complement", Task::Complement);
            }
            _ => (Kind::Character, length),
        };
        Ok((Some(kind), length))
    }

    fn check_order(
        &mut self,
        text: &str,
        at: usize,
        (kind, length): (Option<Kind>, usize),
    ) -> Result<(), Mistake> {
        let (end, is_space) = (at + length, text[at..].starts_with(char::is_whitespace));
        let has_nothing = |start: usize, end: usize, side: &str| {
            let advice = match &text[start..end] {
                "+" => "here `+` is union; \"one or more\" is `^+`, and the symbol is `\\+`",
                _ => "the empty string is `ε`",
            };
            let message = format!("this {} has nothing {side} it", quoted(&text[start..end]));
            Err(Mistake::malformed(start..end, message, advice))
        };
        self.previous = match (kind, self.previous) {
            (None, previous) if is_space => previous,
            (Some(Kind::Open), _) => Previous::Opener,
            (Some(Kind::Character | Kind::Class | Kind::EmptyString | Kind::EmptySet), _) => {
                Previous::Operand
            }
            (_, Previous::Infix(start, end)) => return has_nothing(start, end, "after"),
            (_, Previous::Opener) => return has_nothing(at, end, "before"),
            (None | Some(Kind::Union), _) => Previous::Infix(at, end),
            _ => Previous::Operand,
        };
        match (self.previous, self.open.last()) {
            _ if end < text.len() => Ok(()),
            (Previous::Infix(start, end), _) => has_nothing(start, end, "after"),
            (_, Some(&(start, closer))) => {
                let opener = &text[start..=start];
                let message = format!("this `{opener}` is never closed with `{closer}`");
                let advice = format!("write `\\{opener}` for the symbol");
                let mistake = Mistake::malformed(start..start + 1, message, &advice);
                Err(Mistake { code: Code::UnexpectedEnd, ..mistake })
            }
            _ => Ok(()),
        }
    }
}

/// Textbooks group with square brackets, and other engines list symbols in them.
fn is_class(text: &str) -> Result<bool, Mistake> {
    let length = text[1..].find(|it: char| !it.is_alphanumeric() && it != '-');
    let inside = length.map(|length| text[1..].split_at(length));
    let Some((inside, _)) = inside.filter(|(_, rest)| rest.starts_with(']')) else {
        return Ok(text.starts_with("[^"));
    };
    let symbols = Vec::from_iter(inside.chars());
    if symbols.windows(3).any(|part| matches!(*part, [low, '-', high] if is_range(low, high))) {
        return Ok(true);
    }
    if symbols.len() < 2 {
        return Ok(false);
    }
    let whole = &text[..inside.len() + 2];
    let message = format!("{} could be a string or a choice of symbols", quoted(whole));
    Err(Mistake::malformed(0..whole.len(), message, "write `(ab)` or `{a,b}`"))
}
