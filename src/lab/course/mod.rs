//! What a compilers course asks of a grammar: its class, its tables and its states.

mod classify;
mod states;
mod table;

pub(crate) use classify::{Classes, Flaw, Requirement, flaws};
pub(crate) use states::StatesFormat;
pub(crate) use table::{Table, TableFormat};

use super::lr::LrKind;

/// A way to build a parser.
#[derive(Clone, Copy, PartialEq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum ParserKind {
    Ll1,
    Lr0,
    Slr1,
    Lalr1,
    Lr1,
}

impl ParserKind {
    pub(super) const ALL: [Self; 5] = [Self::Ll1, Self::Lr0, Self::Slr1, Self::Lalr1, Self::Lr1];

    pub fn lr(self) -> Option<LrKind> {
        [None, Some(LrKind::Lr0), Some(LrKind::Slr1), Some(LrKind::Lalr1), Some(LrKind::Lr1)]
            [self as usize]
    }

    pub fn name(self) -> &'static str {
        ["LL(1)", "LR(0)", "SLR(1)", "LALR(1)", "LR(1)"][self as usize]
    }

    /// As flags and JSON have it.
    pub(super) fn key(self) -> &'static str {
        ["ll1", "lr0", "slr1", "lalr1", "lr1"][self as usize]
    }
}
