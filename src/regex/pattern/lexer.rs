//! From a pattern's text to the tokens of its grammar.

use super::compound::{self, Mistake, Read, Symbols, WHOLE_STRING};
use crate::diagnostic::{Diagnostic, Exception};
use crate::regex::alphabet::Alphabet;
use crate::source::{Place, Source, Span};
use crate::syntax::lexical::extension;
use crate::syntax::{self, Lexed, Mode, TokenClass, TokenKind};

pub(crate) type Token = syntax::Token<Kind>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Character,
    Class,
    EmptyString,
    EmptySet,
    Union,
    Star,
    Count,
    Open,
    Close,
    Invalid,
}

impl TokenKind for Kind {
    const INVALID: Self = Self::Invalid;
    const EXCEPTION: Option<Exception> = Some(Exception::IllegalExpression);
    const INSERTABLE: &[Self] = &[Self::Close, Self::Open];
    const SKIPS_SPACES: bool = false;

    fn class(self) -> TokenClass {
        match self {
            Self::Character | Self::Class | Self::EmptyString | Self::EmptySet => {
                TokenClass::Constant
            }
            Self::Union | Self::Star | Self::Count => TokenClass::Operator,
            Self::Open | Self::Close => TokenClass::Punctuation,
            Self::Invalid => TokenClass::Invalid,
        }
    }
}

/// Lexes a notation in which every token is one character.
pub(crate) fn lex_characters(
    source: &Source,
    within: Span,
    kind_of: fn(char) -> Kind,
) -> Lexed<Kind> {
    let mut lexed = Lexed::new(source);
    for (offset, character) in source.slice(within).char_indices() {
        let start = within.start() + offset;
        lexed.push(kind_of(character), (start..start + character.len_utf8()).into());
    }
    lexed
}

/// Lexes as far as the first mistake. `token` is given an offset in the pattern, and may find
/// something to skip.
pub(super) fn lex_with(
    pattern: &Place,
    mut token: impl FnMut(usize) -> Read<Option<Kind>>,
) -> Lexed<Kind> {
    let (mut lexed, start) = (Lexed::new(&pattern.source), pattern.span.start());
    let mut at = 0;
    while at < pattern.text().len() {
        match token(at) {
            Ok((kind, length)) => {
                let span = Span::from(start + at..start + at + length);
                lexed.tokens.extend(kind.map(|kind| Token { kind, span }));
                at += length;
            }
            Err(mistake) => {
                let Mistake { code, range, message, note, advice } = mistake.shifted(start);
                let place = pattern.source.place(range.into());
                lexed.push(Kind::Invalid, place.span);
                let mut error = Diagnostic::syntax(code, place, message);
                error.advice.extend(advice.map(|it| *it));
                lexed.report(if note.is_empty() { error } else { error.note(note) });
                break;
            }
        }
    }
    lexed
}

/// Lexes terp's own notation.
pub(super) fn lex(pattern: &Place, mode: Mode, alphabet: Option<&Alphabet>) -> Lexed<Kind> {
    let text = pattern.text();
    let mut lexed = lex_with(pattern, |at| match token(&text[at..], alphabet) {
        Ok((kind, length)) => Ok((Some(kind), length)),
        Err(mistake) => Err(mistake.shifted(at)),
    });
    if mode == Mode::Strict && lexed.errors.is_empty() {
        report_extensions(&mut lexed, pattern.span);
    }
    lexed
}

pub(super) fn escaped(text: &str, alphabet: Option<&Alphabet>) -> Read<Kind> {
    let (symbols, length) = compound::escape(text, alphabet)?;
    Ok((if matches!(symbols, Symbols::One(_)) { Kind::Character } else { Kind::Class }, length))
}

fn token(text: &str, alphabet: Option<&Alphabet>) -> Read<Kind> {
    let first = text.chars().next().unwrap_or_default();
    let kind = match first {
        '\\' => return escaped(text, alphabet),
        '[' => return Ok((Kind::Class, compound::class(text, alphabet)?.1)),
        '*' => return repetition(text, Kind::Star, 1),
        '+' | '?' | '{' => return repetition(text, Kind::Count, compound::count(text)?.1),
        '(' => return group(text),
        '.' if alphabet.is_some() => Kind::Class,
        'Σ' if alphabet.is_some_and(|alphabet| !alphabet.contains(first)) => Kind::Class,
        '.' => {
            return Err(Mistake::needs_alphabet(text, 1, "any character", "`\\.` is a dot"));
        }
        '^' if text[1..].starts_with(['*', '+']) => {
            return Err(Mistake::unsupported(text, 2, "a textbook's closure", "leave out the `^`"));
        }
        '^' | '$' => {
            let advice = format!("{WHOLE_STRING}; `\\{first}` is the character");
            return Err(Mistake::unsupported(text, 1, "an anchor", &advice));
        }
        ')' => Kind::Close,
        '|' => Kind::Union,
        'E' | 'ε' => Kind::EmptyString,
        '∅' => Kind::EmptySet,
        _ => Kind::Character,
    };
    Ok((kind, first.len_utf8()))
}

fn repetition(text: &str, kind: Kind, length: usize) -> Read<Kind> {
    match text[length..].chars().next() {
        // A lazy repetition matches the same whole strings as a greedy one.
        Some('?') => Ok((kind, length + 1)),
        Some('+') => {
            let advice = "union is `|`; to repeat a repetition, put it in parentheses";
            Err(Mistake::unsupported(text, length + 1, "a possessive repetition", advice))
        }
        _ => Ok((kind, length)),
    }
}

fn group(text: &str) -> Read<Kind> {
    let refuse = |opener: &str, name| {
        Err(Mistake::unsupported(text, opener.len(), name, "only `(` and `(?:` open a group"))
    };
    let openers = ["(?:", "(?=", "(?!", "(?<=", "(?<!", "(?<", "(?P", "(?>", "(?"];
    match openers.into_iter().find(|&opener| text.starts_with(opener)) {
        None => Ok((Kind::Open, 1)),
        Some(opener @ "(?:") => Ok((Kind::Open, opener.len())),
        Some(opener @ ("(?=" | "(?!")) => refuse(opener, "a lookahead"),
        Some(opener @ ("(?<=" | "(?<!")) => refuse(opener, "a lookbehind"),
        Some(opener @ ("(?<" | "(?P")) => refuse(opener, "a named group"),
        Some(opener @ "(?>") => refuse(opener, "an atomic group"),
        Some(opener) => refuse(opener, "a group with flags"),
    }
}

/// Reports the first use of each extension.
fn report_extensions(lexed: &mut Lexed<Kind>, pattern: Span) {
    let source = lexed.source.clone();
    let end = Token { kind: Kind::Close, span: pattern.after() };
    let mut found: Vec<(&str, Span)> = Vec::new();
    let mut previous = Kind::Open;
    for token in lexed.tokens.iter().chain([&end]) {
        if let Some(name) = extension_name(previous, token.kind, source.slice(token.span))
            && found.iter().all(|&(seen, _)| seen != name)
        {
            found.push((name, token.span));
        }
        previous = token.kind;
    }
    for (name, span) in found {
        lexed.report(extension(source.place(span), name));
    }
}

fn extension_name(previous: Kind, kind: Kind, text: &str) -> Option<&'static str> {
    Some(match (previous, kind, text) {
        (Kind::Open | Kind::Union, Kind::Union | Kind::Close, _) => "empty alternatives",
        (Kind::Star, Kind::Star, _) => "repeated stars",
        (_, _, "" | "E" | "|" | "*" | "(" | ")") => return None,
        _ if text.len() == 1 && text.as_bytes()[0].is_ascii_lowercase() => return None,
        _ if text.starts_with('\\') => "escapes with `\\`",
        (_, Kind::Character, _) => "characters other than `a` to `z`",
        (_, Kind::Class, _) => "classes `[...]`",
        (_, Kind::EmptyString | Kind::EmptySet, _) => "`ε` and `∅`",
        (_, Kind::Open, _) => "groups `(?:...)`",
        _ => "`+`, `?` and counts `{m,n}`",
    })
}
