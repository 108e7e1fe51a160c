//! Regular expressions in the syntax of the `regex` crate, put together from parts.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use crate::lab::grammar::Terminal;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Choice,
    Sequence,
    Atom,
}

#[derive(Clone, PartialEq)]
pub(crate) struct Regex {
    pub text: String,
    binding: Binding,
    /// If it is no more than this text.
    literal: Option<String>,
}

/// As it is written in a class or outside one.
pub(crate) fn escaped(character: char) -> String {
    match character {
        '\n' | '\r' | '\t' => character.escape_default().collect(),
        '/' => r"\/".into(),
        _ if character.is_ascii_graphic() || character == ' ' || character.is_alphanumeric() => {
            regex_syntax::escape(character.encode_utf8(&mut [0; 4]))
        }
        _ => format!(r"\x{{{:X}}}", u32::from(character)),
    }
}

impl Regex {
    /// For a text that needs no parentheses before a `*`.
    pub fn atom(text: impl Into<String>) -> Self {
        Self { text: text.into(), binding: Binding::Atom, literal: None }
    }

    /// For any text that a user has written.
    pub fn written(text: &str) -> Self {
        let (mut ascii, mut characters) = (String::new(), text.chars());
        while let Some(character) = characters.next() {
            // A DFA cannot find the ends of words in all of Unicode.
            match (character, (character == '\\').then(|| characters.next()).flatten()) {
                (_, Some(letter @ ('b' | 'B'))) => ascii += &format!(r"(?-u:\{letter})"),
                (first, second) => ascii.extend([first].into_iter().chain(second)),
            }
        }
        let literal = match regex_syntax::parse(&ascii).map(Hir::into_kind) {
            Ok(HirKind::Literal(literal)) => String::from_utf8(literal.0.into()).ok(),
            _ => None,
        };
        Self { text: ascii, binding: Binding::Choice, literal }
    }

    pub fn literal(text: &str) -> Self {
        let binding = if text.chars().count() == 1 { Binding::Atom } else { Binding::Sequence };
        Self { text: text.chars().map(escaped).collect(), binding, literal: Some(text.into()) }
    }

    pub fn nothing() -> Self {
        Self::atom("[a&&b]")
    }

    pub fn class(class: &ClassUnicode) -> Self {
        let range = |range: &ClassUnicodeRange| match (range.start(), range.end()) {
            (first, last) if first == last => escaped(first),
            (first, last) => format!("{}-{}", escaped(first), escaped(last)),
        };
        match String::from_iter(class.iter().map(range)) {
            inside if inside.is_empty() => Self::nothing(),
            inside => Self::atom(format!("[{inside}]")),
        }
    }

    pub fn sequence(parts: Vec<Self>) -> Self {
        let parts = match <[Self; 1]>::try_from(parts) {
            Ok([only]) => return only,
            Err(parts) => parts,
        };
        Self {
            text: parts.iter().map(|part| part.bound(Binding::Sequence)).collect(),
            binding: Binding::Sequence,
            literal: parts.into_iter().map(|part| part.literal).collect(),
        }
    }

    pub fn choice(mut parts: Vec<Self>) -> Self {
        if parts.len() < 2 {
            return parts.pop().unwrap_or_else(Self::nothing);
        }
        let text = Vec::from_iter(parts.into_iter().map(|part| part.text)).join("|");
        Self { text, binding: Binding::Choice, literal: None }
    }

    /// `mark` is such as `*`, `+?` or `{2,4}`.
    pub fn repeated(&self, mark: &str) -> Self {
        Self { text: self.bound(Binding::Atom) + mark, binding: Binding::Sequence, literal: None }
    }

    /// `flags` is such as `i` or `-s`.
    pub fn with_flags(self, flags: &str) -> Self {
        let has_no_case = |text: &String| !text.contains(char::is_alphabetic);
        match flags == "i" && self.literal.as_ref().is_some_and(has_no_case) {
            true => self,
            false => Self::atom(format!("(?{flags}:{})", self.text)),
        }
    }

    fn bound(&self, least: Binding) -> String {
        if self.binding >= least { self.text.clone() } else { format!("(?:{})", self.text) }
    }

    /// If it matches single characters only, those.
    pub fn characters(&self) -> Option<ClassUnicode> {
        let (whole, mut all) = (regex_syntax::parse(&self.text).ok()?, ClassUnicode::empty());
        let mut pending = vec![&whole];
        while let Some(part) = pending.pop() {
            match part.kind() {
                HirKind::Class(Class::Unicode(class)) => all.union(class),
                HirKind::Class(Class::Bytes(class)) => all.union(&class.to_unicode_class()?),
                HirKind::Literal(literal) => {
                    let only = str::from_utf8(&literal.0).ok()?.parse().ok()?;
                    all.push(ClassUnicodeRange::new(only, only));
                }
                kind @ (HirKind::Alternation(_) | HirKind::Capture(_)) => {
                    pending.extend(kind.subs())
                }
                _ => return None,
            }
        }
        Some(all)
    }

    pub fn into_pattern(self) -> Terminal {
        self.literal.map_or(Terminal::Regex(self.text), Terminal::Quoted)
    }

    pub fn of_pattern(pattern: &Terminal) -> Self {
        match pattern {
            Terminal::Regex(text) => Self::written(text),
            other => Self::literal(&other.name()),
        }
    }
}

/// The error says why it is no regular expression.
pub(crate) fn parsed(text: &str) -> Result<Hir, String> {
    regex_syntax::parse(text).map_err(|error| match error {
        regex_syntax::Error::Parse(error) => error.kind().to_string(),
        regex_syntax::Error::Translate(error) => error.kind().to_string(),
        _ => error.to_string(),
    })
}

/// It and all its parts.
pub(crate) fn parts(whole: &Hir) -> impl Iterator<Item = &HirKind> {
    let mut pending = vec![whole];
    std::iter::from_fn(move || pending.pop().map(Hir::kind).inspect(|it| pending.extend(it.subs())))
}

pub(crate) fn is_lazy(whole: &Hir) -> bool {
    parts(whole).any(|part| matches!(part, HirKind::Repetition(it) if !it.greedy))
}

/// What it has that LALRPOP's lexer does not take.
pub(crate) fn beyond_lalrpop(whole: &Hir) -> Option<&'static str> {
    parts(whole).find_map(|part| match part {
        HirKind::Look(_) => Some(r"`^`, `$`, `\b` or other anchors"),
        HirKind::Repetition(repetition) if !repetition.greedy => {
            Some("lazy repetitions such as `*?`")
        }
        HirKind::Capture(capture) if capture.name.is_some() => Some("named groups"),
        _ => None,
    })
}
