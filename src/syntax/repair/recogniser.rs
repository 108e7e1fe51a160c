//! What repair needs of a parser, whether it was generated or loaded at run time.

use std::ops::Range;
use std::rc::Rc;

use crate::source::Span;
use crate::syntax::stuck::General;
use crate::syntax::{AnyKind, Expected, Explanation, Stuck, Token};

/// A parser's state that has been saved. The default is its start.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Snapshot(pub u32);

/// A saved state, and what has been pushed on it since.
#[derive(Clone, Default)]
pub(crate) struct Stack {
    pub base: Snapshot,
    pub(super) top: Vec<i16>,
}

impl From<Snapshot> for Stack {
    fn from(base: Snapshot) -> Self {
        Self { base, top: Vec::new() }
    }
}

impl Stack {
    pub(super) fn reset(&mut self, base: Snapshot) {
        self.base = base;
        self.top.clear();
    }
}

/// A parser that builds nothing, and can go on from any earlier point.
pub(crate) trait Recogniser {
    /// Whether it takes a token, or with `None` accepts. If not, the stack is spoiled.
    fn feed(&mut self, stack: &mut Stack, token: Option<&Token<AnyKind>>) -> bool;

    fn save(&mut self, stack: &mut Stack) -> Snapshot;

    /// Frees the states that were saved after this one.
    fn forget_after(&mut self, snapshot: Snapshot);

    /// Equal for equal stacks, which will take the same tokens.
    fn fingerprint(&self, stack: &Stack) -> u32;

    /// How many steps it has taken, which is what bounds a search.
    fn work(&self) -> usize;

    /// What a repair may insert, the likeliest first.
    fn insertable(&self) -> Rc<[AnyKind]>;

    /// The text of an inserted token.
    fn spelling(&self, kind: AnyKind) -> &str;

    fn skips_spaces(&self) -> bool;

    /// The first of the tokens that finish what is open, each with the state after it.
    fn completion(&mut self, start: Snapshot, longest: usize) -> Vec<(AnyKind, Snapshot)>;

    /// The terminals that could come next.
    fn expected(&mut self, snapshot: Snapshot) -> Expected;

    /// The message that needs nothing but the grammar.
    fn general(&mut self, stuck: &Stuck<'_, AnyKind>, snapshot: Snapshot) -> General;

    /// A better message than the general one, for a mistake that this language knows.
    fn explain(&mut self, _: &Stuck<'_, AnyKind>) -> Option<Explanation> {
        None
    }

    /// Where the last construct that is open before a token begins, and the terminal that it waits for.
    fn innermost_open(&mut self, _token: usize) -> Option<(Span, &'static str)> {
        None
    }

    /// Is told of each change that is made to the tokens.
    fn splice(&mut self, _: Range<usize>, _: &[Token<AnyKind>]) {}

    /// The tokens in the text of a fix.
    fn lex(&self, text: &str) -> Vec<AnyKind>;

    fn after(&mut self, snapshot: Snapshot, kind: AnyKind) -> Option<Snapshot> {
        let mut stack = snapshot.into();
        self.feed(&mut stack, Some(&Token::blank(kind))).then(|| self.save(&mut stack))
    }
}
