//! Names, as the numbers that stand for them while a program runs.

use rustc_hash::FxHashMap;

use super::{GlobalId, Machine, Value};
use crate::sort::StableSort;

/// A name that can be compared without looking at its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Symbol(pub u32);

#[derive(Default)]
pub(crate) struct Symbols {
    texts: Vec<Box<str>>,
    numbers: FxHashMap<Box<str>, Symbol>,
}

impl Symbols {
    pub fn intern(&mut self, text: &str) -> Symbol {
        self.find(text).unwrap_or_else(|| {
            let symbol = Symbol(self.texts.len() as u32);
            self.texts.push(text.into());
            self.numbers.insert(text.into(), symbol);
            symbol
        })
    }

    pub fn count(&self) -> usize {
        self.texts.len()
    }

    pub fn find(&self, text: &str) -> Option<Symbol> {
        self.numbers.get(text).copied()
    }

    pub fn text(&self, symbol: Symbol) -> &str {
        &self.texts[symbol.0 as usize]
    }
}

/// The variables of a top level.
#[derive(Default)]
pub(crate) struct Globals(FxHashMap<Box<str>, GlobalId>);

impl Globals {
    pub fn get(&self, name: &str) -> Option<GlobalId> {
        self.0.get(name).copied()
    }

    /// Returns the slot that the name had before.
    pub fn bind(&mut self, name: &str, slot: GlobalId) -> Option<GlobalId> {
        self.0.insert(name.into(), slot)
    }

    pub fn unbind(&mut self, name: &str) -> Option<GlobalId> {
        self.0.remove(name)
    }

    /// Those that have a value, oldest first.
    pub fn assigned<'a>(&'a self, machine: &'a Machine) -> impl Iterator<Item = (&'a str, Value)> {
        let mut all: Vec<_> = self.0.iter().collect();
        all.stable_sort_by_key(|&(_, &slot)| slot);
        all.into_iter()
            .map(|(name, &slot)| (&**name, machine.global(slot)))
            .filter(|&(_, value)| value != Value::UNASSIGNED)
    }
}
