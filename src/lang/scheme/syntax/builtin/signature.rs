//! What a built-in procedure takes and gives. The checker and the evaluator both go by it.

use std::ops::RangeInclusive;

use crate::diagnostic::wording::counted;

pub(crate) const MANY: usize = usize::MAX;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Type {
    Any,
    Number,
    Integer,
    /// An exact integer that is not negative.
    Index,
    Bool,
    Char,
    String,
    Symbol,
    Pair,
    List,
    /// A list, which is looked at only as far as is needed.
    Spine,
    Vector,
    Table,
    Procedure,
    Promise,
    Stream,
    StreamPair,
    Port,
    Environment,
    /// The result of what is run for its effect.
    Nothing,
    /// The result of what does not return.
    Never,
}

impl Type {
    pub fn in_words(self) -> &'static str {
        match self {
            Self::Any | Self::Nothing | Self::Never => "a value",
            Self::Number => "a number",
            Self::Integer => "an integer",
            Self::Index => "an exact integer that is not negative",
            Self::Bool => "a boolean",
            Self::Char => "a character",
            Self::String => "a string",
            Self::Symbol => "a symbol",
            Self::Pair => "a pair",
            Self::List | Self::Spine => "a list",
            Self::Vector => "a vector",
            Self::Table => "a hash table",
            Self::Procedure => "a procedure",
            Self::Promise => "a promise",
            Self::Stream => "a stream",
            Self::StreamPair => "a stream that is not empty",
            Self::Port => "the output port",
            Self::Environment => "an environment",
        }
    }
}

pub(crate) struct Signature {
    needed: &'static [Type],
    optional: &'static [Type],
    rest: Option<Type>,
    most: usize,
    pub result: Type,
}

impl Signature {
    pub(super) const fn new(
        needed: &'static [Type],
        optional: &'static [Type],
        rest: &'static [Type],
        result: Type,
    ) -> Self {
        let most = if rest.is_empty() { needed.len() + optional.len() } else { MANY };
        Self { needed, optional, rest: rest.first().copied(), most, result }
    }

    #[inline(always)]
    pub fn counts(&self) -> RangeInclusive<usize> {
        self.needed.len()..=self.most
    }

    pub fn parameter(&self, index: usize) -> Type {
        let fixed = self.needed.iter().chain(self.optional).nth(index);
        fixed.copied().or(self.rest).unwrap_or(Type::Any)
    }
}

/// "2 arguments", "at least 1 argument", "1 or 2 arguments"
pub(crate) fn arguments_wanted(counts: &RangeInclusive<usize>) -> String {
    match (*counts.start(), *counts.end()) {
        (least, MANY) => format!("at least {}", counted(least, "argument")),
        (least, most) if least == most => counted(least, "argument"),
        (least, most) if least + 1 == most => format!("{least} or {}", counted(most, "argument")),
        (least, most) => format!("{least} to {most} arguments"),
    }
}
