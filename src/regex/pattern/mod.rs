//! Patterns: their tree, and the ways to read and write one.

mod compound;
mod doubts;
pub(crate) mod lexer;
pub(crate) mod parser;
mod print;
mod read;
pub(crate) mod textbook;

use std::fmt;
use std::ops::RangeInclusive;
use std::sync::Arc;

pub(crate) use print::Style;
pub(crate) use read::{Pattern, read};

use super::alphabet::Alphabet;
use crate::sort::StableSort;
use crate::stack::{Deep, descend};
use crate::syntax::Mode;
use crate::syntax::term::Term;

/// The most that a count in `{m,n}` may be.
pub(crate) const LARGEST_COUNT: u32 = 10_000;
/// The most symbols and operators that a pattern may have once its counts are written out.
pub(crate) const LARGEST_PATTERN: u64 = 2_000_000;

#[derive(Clone, Copy, Debug, PartialEq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Notation {
    /// The specification's, with what other engines add to it.
    Regex,
    /// As automata courses write patterns, with `+` for union.
    Textbook,
}

/// What a user has said of how patterns are written.
#[derive(Clone, Default)]
pub(crate) struct Conventions {
    pub mode: Mode,
    /// With none it is `Regex`, and what looks like the other gets a warning.
    pub notation: Option<Notation>,
    pub alphabet: Option<Alphabet>,
}

impl Conventions {
    pub fn style(&self) -> Style {
        match (self.notation, self.mode) {
            (Some(Notation::Textbook), _) => Style::Textbook,
            (_, Mode::Strict) => Style::Strict,
            (_, Mode::Extended) => Style::Extended,
        }
    }
}

/// The specification's `regexp_t`. Clones share their nodes.
///
/// `Display` gives the specification's notation, in which `a+`, `a?`, `a{2}` and `[ab]` are
/// written out, and `==` compares that.
///
/// ```
/// use terp::regex::{Regexp, string_to_regexp};
///
/// let built = Regexp::char('a').union(Regexp::empty_string()).star();
/// assert_eq!(built, string_to_regexp("(a|E)*")?);
/// assert_eq!(built.to_string(), "Star (Union (Char 'a', Empty_String))");
/// assert_eq!(built.to_pattern(), "(a|E)*");
/// # Ok::<(), terp::Error>(())
/// ```
#[derive(Clone)]
pub struct Regexp(Arc<Node>);

struct Node {
    shape: Deep<Shape>,
    /// What its automaton costs.
    size: u64,
    /// Its size in the specification's constructors, where `r+` holds `r` twice.
    written_size: u64,
}

#[derive(Default)]
pub(crate) enum Shape {
    #[default]
    EmptySet,
    EmptyString,
    Char(char),
    /// Sorted, apart and not empty.
    Class(Vec<RangeInclusive<char>>),
    Union(Regexp, Regexp),
    Concat(Regexp, Regexp),
    Star(Regexp),
    Repeat(Regexp, Count),
}

/// `{min,max}`. `+` and `?` are counts too.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Count {
    pub min: u32,
    pub max: Option<u32>,
}

impl Count {
    pub const ONE_OR_MORE: Self = Self { min: 1, max: None };
    pub const OPTIONAL: Self = Self { min: 0, max: Some(1) };
}

impl Regexp {
    pub(crate) fn new(shape: Shape) -> Self {
        let measure = |size: fn(&Node) -> u64, loop_copies: u32| match &shape {
            Shape::EmptySet | Shape::EmptyString | Shape::Char(_) => 1,
            Shape::Class(ranges) => ranges.iter().map(|range| range.clone().count() as u64).sum(),
            Shape::Union(left, right) | Shape::Concat(left, right) => {
                size(&left.0).saturating_add(size(&right.0)).saturating_add(1)
            }
            Shape::Star(body) => size(&body.0).saturating_add(1),
            Shape::Repeat(body, count) => {
                let copies = count.max.unwrap_or(count.min + loop_copies).max(1);
                size(&body.0).saturating_add(1).saturating_mul(copies.into())
            }
        };
        let (size, written_size) =
            (measure(|node| node.size, 0), measure(|node| node.written_size, 1));
        Self(Arc::new(Node { shape: Deep(shape), size, written_size }))
    }

    /// `Empty_String`
    pub fn empty_string() -> Self {
        Self::new(Shape::EmptyString)
    }

    /// The pattern that matches nothing, `∅`. It displays as `Empty_Set`.
    pub fn empty_set() -> Self {
        Self::new(Shape::EmptySet)
    }

    /// `Char c`
    pub fn char(character: char) -> Self {
        Self::new(Shape::Char(character))
    }

    /// `Union (self, other)`
    #[must_use]
    pub fn union(self, other: Self) -> Self {
        Self::new(Shape::Union(self, other))
    }

    /// `Concat (self, other)`
    #[must_use]
    pub fn concat(self, other: Self) -> Self {
        Self::new(Shape::Concat(self, other))
    }

    /// `Star self`
    #[must_use]
    pub fn star(self) -> Self {
        Self::new(Shape::Star(self))
    }

    pub(crate) fn repeat(self, count: Count) -> Self {
        Self::new(Shape::Repeat(self, count))
    }

    /// Any one character of some ranges, which may overlap and be in any order.
    pub(crate) fn class(mut ranges: Vec<RangeInclusive<char>>) -> Self {
        ranges.stable_sort_by_key(|range| *range.start());
        ranges.dedup_by(|next, kept| {
            let touches = *next.start() as u32 <= *kept.end() as u32 + 1;
            if touches {
                *kept = *kept.start()..=*kept.end().max(next.end());
            }
            touches
        });
        if ranges.is_empty() { Self::empty_set() } else { Self::new(Shape::Class(ranges)) }
    }

    /// Joins parts with `union` or `concat`, nesting to the right.
    pub(crate) fn join(
        parts: impl DoubleEndedIterator<Item = Self>,
        with: fn(Self, Self) -> Self,
    ) -> Option<Self> {
        parts.rev().reduce(|right, left| with(left, right))
    }

    pub(crate) fn shape(&self) -> &Shape {
        &self.0.shape.0
    }

    pub(crate) fn size(&self) -> u64 {
        self.0.size
    }

    /// The tree in the specification's notation, unless writing it out would make it too large.
    pub(crate) fn notation(&self) -> Option<Term> {
        self.can_be_written_out().then(|| self.term())
    }

    pub(crate) fn can_be_written_out(&self) -> bool {
        self.0.written_size <= 2 * LARGEST_PATTERN
    }

    fn term(&self) -> Term {
        descend(|| match self.shape() {
            Shape::EmptySet => Term::detail("Empty_Set", []),
            Shape::EmptyString => Term::detail("Empty_String", []),
            // An OCaml `char` is a byte, so this is what matches the character in an OCaml string.
            Shape::Char(character) => {
                let bytes = character.to_string().into_bytes().into_iter().rev();
                let chars = bytes.map(|byte| Term::detail("Char", [Term::byte(byte)]));
                chars
                    .reduce(|rest, first| Term::detail("Concat", [first, rest]))
                    .expect("a character has a byte")
            }
            Shape::Union(left, right) => Term::detail("Union", [left.term(), right.term()]),
            Shape::Concat(left, right) => Term::detail("Concat", [left.term(), right.term()]),
            Shape::Star(body) => Term::detail("Star", [body.term()]),
            Shape::Class(_) | Shape::Repeat(..) => self.written_out().term(),
        })
    }

    /// A class or a count in terms of union, concatenation and star.
    fn written_out(&self) -> Self {
        let joined = match self.shape() {
            Shape::Class(ranges) => {
                Self::join(ranges.iter().cloned().flatten().map(Self::char), Self::union)
            }
            Shape::Repeat(body, Count { min, max }) => {
                let mut parts = vec![body.clone(); *min as usize];
                match max {
                    Some(max) => {
                        parts.resize(*max as usize, body.clone().union(Self::empty_string()))
                    }
                    None => parts.push(body.clone().star()),
                }
                Self::join(parts.into_iter(), Self::concat)
            }
            _ => Some(self.clone()),
        };
        joined.unwrap_or_else(Self::empty_string)
    }
}

/// A tree that is too large to write out displays as its pattern.
impl fmt::Display for Regexp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.notation() {
            Some(term) => term.fmt(f),
            None => f.write_str(&self.to_pattern()),
        }
    }
}

impl fmt::Debug for Regexp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl PartialEq for Regexp {
    fn eq(&self, other: &Self) -> bool {
        self.to_string() == other.to_string()
    }
}

impl Eq for Regexp {}
