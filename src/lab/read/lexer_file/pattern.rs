//! The tree of a pattern, and the regex that it stands for.

use std::collections::HashMap;

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use super::Generator;
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Code, Diagnostic};
use crate::lab::tokens::regex::{Regex, escaped, parsed};
use crate::source::Place;
use crate::stack::{Deep, descend};
use crate::syntax::escapes::{C_ESCAPES, Escapes, Number};

/// In bytes.
const LONGEST_REGEX: usize = 1 << 20;
const MOST_STEPS: usize = 2_000_000;
/// How often a rule of ANTLR is written out inside itself: the first of these that is not too large.
const DEPTHS: [usize; 5] = [16, 8, 4, 2, 1];
const LONGEST_UNROLLED: usize = 20_000;

const OCAML_ESCAPES: Escapes = Escapes {
    single: r#"btnr \"'"#,
    numbers: &[
        Number("x", 16, 2..=2, ""),
        Number("o", 8, 3..=3, ""),
        Number("u{", 16, 1..=6, "}"),
        Number("", 10, 3..=3, ""),
    ],
    largest: char::MAX,
};
const ANTLR_ESCAPES: Escapes = Escapes {
    single: "btnrf",
    numbers: &[Number("u{", 16, 1..=6, "}"), Number("u", 16, 4..=4, "")],
    largest: char::MAX,
};

pub(crate) struct Pattern {
    pub(super) kind: PatternKind,
    pub(super) parts: Deep<Vec<Pattern>>,
    pub(super) place: Place,
}

pub(super) enum PatternKind {
    Literal(String),
    Regex(Regex),
    Any,
    End,
    Name(String),
    Sequence,
    Choice,
    /// With its mark, such as `*?`.
    Repeated(String),
    Flagged(String),
    Not,
    /// From its first part to its second.
    Range,
    Difference,
    /// Its first part, where its second follows.
    Followed,
}

impl Generator {
    /// The first character of a text in quotes or brackets, and its length there.
    fn first_character(self, text: &str) -> Option<(char, usize)> {
        let escapes = match self {
            Self::Flex => &C_ESCAPES,
            Self::Ocamllex => &OCAML_ESCAPES,
            Self::Antlr => &ANTLR_ESCAPES,
        };
        match (escapes.first_character(text)?, text.chars().nth(1)) {
            // Half of a pair of UTF-16, which no text has.
            (('\\', 1), Some('u'))
                if text.get(2..6).is_some_and(|it| u16::from_str_radix(it, 16).is_ok()) =>
            {
                Some(('\u{D7FF}', 6))
            }
            (('\\', 1), Some(next)) => Some((next, 1 + next.len_utf8())),
            (found, _) => Some(found),
        }
    }

    pub(super) fn unescape(self, mut text: &str) -> String {
        String::from_iter(std::iter::from_fn(|| {
            self.first_character(text).map(|(first, length)| {
                text = &text[length..];
                first
            })
        }))
    }

    /// For what stands between the brackets of `[a-z]`.
    pub(super) fn class(self, inside: &str) -> Regex {
        let negated = inside.strip_prefix('^').filter(|_| self == Self::Flex);
        let (mut rest, mut members) = (negated.unwrap_or(inside), String::new());
        while let Some((first, length)) = self.first_character(rest) {
            let property = rest.find('}').filter(|_| {
                self == Self::Antlr
                    && rest.get(..3).is_some_and(|it| it.eq_ignore_ascii_case(r"\p{"))
            });
            if let Some(named) = property
                .map(|end| &rest[..=end])
                .or(named_class(rest).filter(|_| self == Self::Flex))
            {
                members += named;
                rest = &rest[named.len()..];
                continue;
            }
            rest = &rest[length..];
            let (last, length) = rest
                .strip_prefix('-')
                .and_then(|it| self.first_character(it))
                .map_or((first, 0), |it| (it.0, it.1 + 1));
            rest = &rest[length..];
            members += &if first == last {
                escaped(first)
            } else {
                format!("{}-{}", escaped(first), escaped(self.widened(last)))
            };
        }
        Regex::atom(format!("[{}{members}]", if negated.is_some() { "^" } else { "" }))
    }

    /// flex and ocamllex read bytes, so a range up to the last byte takes all that is not ASCII.
    fn widened(self, last: char) -> char {
        if self != Self::Antlr && last == '\u{FF}' { char::MAX } else { last }
    }
}

/// The `[:alpha:]` that a text begins with.
pub(super) fn named_class(text: &str) -> Option<&str> {
    let name = text
        .strip_prefix("[:")?
        .trim_start_matches('^')
        .trim_start_matches(|it: char| it.is_ascii_lowercase());
    Some(&text[..text.len() - name.strip_prefix(":]")?.len()])
}

type Translated = Result<Regex, Box<Diagnostic>>;

pub(super) struct Translator<'a> {
    generator: Generator,
    definitions: HashMap<&'a str, &'a Pattern>,
    known: HashMap<&'a str, Regex>,
    /// The names that are being written out.
    open: Vec<&'a str>,
    depth: usize,
    /// How often a name was left out for being too deep inside itself.
    cuts: usize,
    steps: usize,
    pub warnings: Vec<Diagnostic>,
}

impl<'a> Translator<'a> {
    pub fn new(generator: Generator, definitions: HashMap<&'a str, &'a Pattern>) -> Self {
        let (known, open, warnings) = Default::default();
        Self { generator, definitions, known, open, depth: 0, cuts: 0, steps: 0, warnings }
    }

    pub fn regex(&mut self, pattern: &'a Pattern) -> Translated {
        let mut outcome = Ok(Regex::nothing());
        for depth in DEPTHS {
            (self.depth, self.cuts) = (depth, 0);
            outcome = self.translated(pattern);
            if self.cuts == 0 {
                break;
            } else if outcome.as_ref().is_ok_and(|it| parsed(&it.text).is_ok()) {
                let message =
                    format!("this token holds itself, and is read to a depth of only {depth}");
                self.warnings.push(
                    Diagnostic::meaning(Code::GrammarReading, pattern.place.clone(), message)
                        .into_warning(),
                );
                break;
            }
        }
        outcome
    }

    fn translated(&mut self, pattern: &'a Pattern) -> Translated {
        let error = |code, message: &str| {
            Box::new(Diagnostic::meaning(code, pattern.place.clone(), message))
        };
        let mut parts = pattern
            .parts
            .0
            .iter()
            .map(|it| descend(|| self.translated(it)))
            .collect::<Result<Vec<_>, _>>()?;
        let class = |at: usize| {
            parts[at]
                .characters()
                .ok_or_else(|| error(Code::MalformedPattern, "this needs single characters"))
        };
        let regex = match &pattern.kind {
            PatternKind::Literal(text) => Regex::literal(text),
            PatternKind::Regex(regex) => regex.clone(),
            PatternKind::Any => {
                Regex::atom(if self.generator == Generator::Flex { "." } else { "(?s:.)" })
            }
            PatternKind::End => Regex::atom(r"\z"),
            PatternKind::Name(name) => self.named(name, &pattern.place)?,
            PatternKind::Sequence => Regex::sequence(parts),
            PatternKind::Choice => Regex::choice(parts),
            PatternKind::Repeated(mark) => parts[0].repeated(mark),
            PatternKind::Flagged(flags) => parts.swap_remove(0).with_flags(flags),
            // The case of letters must be ignored before the class is turned round.
            PatternKind::Not => Regex::atom(format!("[^{}]", Regex::class(&class(0)?).text)),
            PatternKind::Range => {
                let [first, last] = [class(0)?, class(1)?]
                    .map(|it| it.ranges().first().map_or('\0', ClassUnicodeRange::start));
                Regex::class(&ClassUnicode::new([ClassUnicodeRange::new(
                    first,
                    self.generator.widened(last),
                )]))
            }
            PatternKind::Difference => {
                let mut left = class(0)?;
                left.difference(&class(1)?);
                Regex::class(&left)
            }
            PatternKind::Followed => Regex::sequence(vec![
                Regex::atom(format!("(?<token>{})", parts[0].text)),
                parts.swap_remove(1),
            ]),
        };
        self.steps += 1;
        let is_small = self.steps < MOST_STEPS
            && regex.text.len() < if self.cuts > 0 { LONGEST_UNROLLED } else { LONGEST_REGEX };
        if is_small {
            Ok(regex)
        } else {
            Err(error(
                Code::GrammarLimit,
                "this pattern is too large once its names are written out",
            ))
        }
    }

    fn named(&mut self, name: &'a str, place: &Place) -> Translated {
        let error = |code, fault: &str| {
            Diagnostic::meaning(code, place.clone(), format!("{} {fault}", quoted(name)))
        };
        let Some(&pattern) = self.definitions.get(name) else {
            return Err(error(Code::UndefinedRule, "is not defined")
                .suggesting(self.definitions.keys().copied())
                .into());
        };
        let depth = self.open.iter().filter(|&&it| it == name).count();
        if let Some(regex) = self.known.get(name) {
            return Ok(regex.clone());
        } else if depth > 0 && self.generator != Generator::Antlr {
            return Err(error(Code::MalformedPattern, "is defined by itself").into());
        } else if depth >= self.depth {
            self.cuts += 1;
            return Ok(Regex::nothing());
        }
        let cuts = self.cuts;
        self.open.push(name);
        let regex = self.translated(pattern);
        self.open.pop();
        regex.inspect(|regex| self.known.extend((cuts == self.cuts).then(|| (name, regex.clone()))))
    }
}
