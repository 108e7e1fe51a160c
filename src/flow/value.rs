//! What is known of a value: the things that it could be, each with the condition under which it is.

use smallvec::{SmallVec, smallvec};

use super::FunctionId;
use crate::runtime::Symbol;
use crate::source::Span;

const MOST_FACTS: usize = 8;
const MOST_LITERALS: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Activation(pub u32);

/// A type, and the value itself where that is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Shape {
    Unknown,
    /// The operation does not return.
    Never,
    Unassigned,
    Unspecified,
    Nil,
    Int(Option<i64>),
    Bool(Option<bool>),
    String(Option<Symbol>),
    Symbol(Option<Symbol>),
    Pair,
    Regex,
    /// Some function or other.
    Function,
    Closure(FunctionId, Activation),
    /// The numbers are the language's own.
    Builtin(u32),
    Object(u32),
    Class(u32),
    /// Its fields are the variables of an activation of its own.
    Record(u32, Activation),
}

impl Shape {
    pub const INT: Self = Self::Int(None);
    pub const BOOL: Self = Self::Bool(None);
    pub const STRING: Self = Self::String(None);

    /// Without its value.
    pub fn general(self) -> Self {
        match self {
            Self::Int(_) => Self::INT,
            Self::Bool(_) => Self::BOOL,
            Self::String(_) => Self::STRING,
            Self::Symbol(_) => Self::Symbol(None),
            _ => self,
        }
    }

    /// Whether it is of the type of `wanted`, or might be.
    pub fn fits(self, wanted: Self) -> bool {
        self == Self::Unknown || self.general() == wanted
    }

    pub fn is_function(self) -> bool {
        matches!(self, Self::Function | Self::Closure(..) | Self::Builtin(_))
    }

    /// Whether it keeps the variables of an activation in use.
    pub(super) fn captures(self) -> bool {
        matches!(self, Self::Closure(..) | Self::Record(..))
    }

    /// Its type, in the words that most languages use.
    pub fn in_words(self) -> &'static str {
        match self {
            Self::Int(_) => "an integer",
            Self::Bool(_) => "a boolean",
            Self::String(_) => "a string",
            Self::Symbol(_) => "a symbol",
            Self::Nil => "`nil`",
            Self::Pair => "a pair",
            Self::Regex => "a regex",
            Self::Object(_) => "an object",
            Self::Class(_) => "a class",
            Self::Record(..) => "a record",
            _ if self.is_function() => "a function",
            _ => "a value",
        }
    }

    pub fn is_constant(self) -> bool {
        self != self.general() || self == Self::Nil
    }
}

/// Values that are sure to be the same have the same identity.
pub(super) type Identity = u32;

/// That a value, taken as a guard, is true or is false.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Literal {
    pub guard: Identity,
    pub truth: bool,
}

impl Literal {
    pub fn opposite(self) -> Self {
        Self { truth: !self.truth, ..self }
    }
}

/// Literals that all hold.
#[derive(Clone, Copy, Default)]
pub(super) struct Condition {
    literals: [Literal; MOST_LITERALS],
    count: u8,
    /// Whether literals have been lost, so that it may hold on paths that it does not describe.
    pub is_vague: bool,
}

impl Condition {
    pub const VAGUE: Self = Self {
        literals: [Literal { guard: 0, truth: false }; MOST_LITERALS],
        count: 0,
        is_vague: true,
    };

    pub fn of(literal: Literal) -> Self {
        Self { literals: [literal; MOST_LITERALS], count: 1, is_vague: false }
    }

    pub fn literals(&self) -> &[Literal] {
        &self.literals[..self.count.into()]
    }

    /// `None` if the two contradict each other.
    pub fn and(mut self, literal: Literal) -> Option<Self> {
        match self.literals().iter().find(|known| known.guard == literal.guard) {
            Some(known) => return (*known == literal).then_some(self),
            None if self.literals().len() == MOST_LITERALS => self.is_vague = true,
            None => {
                self.literals[usize::from(self.count)] = literal;
                self.count += 1;
            }
        }
        Some(self)
    }

    pub fn and_all(mut self, other: &Self) -> Option<Self> {
        self.is_vague |= other.is_vague;
        other.literals().iter().try_fold(self, |all, &literal| all.and(literal))
    }

    pub fn without(&self, is_needless: impl Fn(Literal) -> bool) -> Self {
        let kept = self.literals().iter().copied().filter(|&literal| !is_needless(literal));
        kept.fold(Self { count: 0, ..*self }, |all, literal| all.and(literal).unwrap_or(all))
    }

    pub fn implies(&self, other: &Self) -> bool {
        other.literals().iter().all(|literal| self.literals().contains(literal))
    }
}

#[derive(Clone, Copy)]
pub(super) enum Origin {
    MadeAt(Span),
    /// It is known only from an earlier use that needed it so.
    NeededAt(Span),
}

#[derive(Clone, Copy)]
pub(super) struct Fact {
    pub shape: Shape,
    pub origin: Origin,
    /// A vague one is reported only if all the other facts fail too.
    pub condition: Condition,
}

impl Fact {
    pub fn new(shape: Shape, span: Span) -> Self {
        Self { shape, origin: Origin::MadeAt(span), condition: Condition::default() }
    }

    pub fn vague(mut self) -> Self {
        self.condition.is_vague = true;
        self
    }
}

/// Most values have one fact.
pub(super) type Facts = SmallVec<[Fact; 1]>;

/// With no facts, there is no such value: the code that makes it never returns.
pub(super) struct Value {
    pub identity: Identity,
    pub facts: Facts,
}

impl Clone for Value {
    /// `SmallVec`'s own `clone` goes an item at a time.
    fn clone(&self) -> Self {
        Self { identity: self.identity, facts: Facts::from_slice(&self.facts) }
    }
}

impl Value {
    /// Forgets detail if there are too many facts.
    pub fn new(identity: Identity, mut facts: Facts) -> Self {
        if facts.len() > MOST_FACTS {
            let mut kinds = Facts::new();
            for fact in facts {
                if kinds.len() <= MOST_FACTS
                    && kinds.iter().all(|kept| kept.shape != fact.shape.general())
                {
                    kinds.push(Fact {
                        shape: fact.shape.general(),
                        condition: Condition::VAGUE,
                        ..fact
                    });
                }
            }
            facts = if kinds.len() > MOST_FACTS {
                smallvec![Fact { shape: Shape::Unknown, ..kinds[0] }]
            } else {
                kinds
            };
        }
        Self { identity, facts }
    }

    pub fn is_never(&self) -> bool {
        self.facts.is_empty()
    }

    pub fn map(&self, change: impl FnMut(Fact) -> Fact) -> Self {
        Self { identity: self.identity, facts: self.facts.iter().copied().map(change).collect() }
    }

    /// The type that all its facts share, if they do.
    pub fn common_shape(&self) -> Option<Shape> {
        let first = self.facts.first()?.shape.general();
        self.facts.iter().all(|fact| fact.shape.general() == first).then_some(first)
    }
}

/// A list that is nearly always short enough to need no allocation.
pub(super) type SmallList<T> = SmallVec<[T; 3]>;

#[derive(Clone)]
pub(super) struct Binding {
    pub value: Value,
    /// When it was made, as a count of identities.
    pub time: Identity,
}
