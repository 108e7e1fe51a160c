//! Positions in productions, which is what the states of any parser are made of.

use std::ops::Index;

use super::grammar::{Grammar, ProductionId, RuleId, Symbol};
use super::sets::{Sets, TerminalSet};
use super::shortest::Shortest;

/// What stands for the length of something that derives no sentence.
const ENDLESS: u32 = 10_000;

/// A production with a mark before one of its symbols, or at its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Dot(pub u32);

impl Dot {
    pub fn advanced(self) -> Self {
        Self(self.0 + 1)
    }
}

pub(crate) struct Dotted {
    pub production: ProductionId,
    pub rule: RuleId,
    /// How many symbols lie before the mark.
    pub position: usize,
    pub next: Option<Symbol>,
    /// FIRST of what lies after the mark.
    pub first: TerminalSet,
    pub is_nullable: bool,
    /// Of the shortest tokens for what lies after the mark.
    pub length: u64,
}

/// An augmented grammar, with all that a parser needs to know of it.
pub(crate) struct Analysis {
    pub grammar: Grammar,
    pub sets: Sets,
    pub shortest: Shortest,
    pub dots: Vec<Dotted>,
    beginnings: Vec<Dot>,
}

impl Index<Dot> for Analysis {
    type Output = Dotted;

    fn index(&self, dot: Dot) -> &Dotted {
        &self.dots[dot.0 as usize]
    }
}

impl Analysis {
    pub fn new(grammar: Grammar) -> Self {
        let grammar = grammar.augmented();
        let (sets, shortest) = (Sets::new(&grammar), Shortest::new(&grammar));
        let (mut dots, mut beginnings) = (Vec::new(), Vec::new());
        for (index, production) in grammar.productions.iter().enumerate() {
            beginnings.push(Dot(dots.len() as u32));
            let mut length =
                production.symbols.iter().map(|&symbol| weight(&shortest, symbol)).sum();
            let rests = sets.of_suffixes(&production.symbols).into_iter().rev();
            for (position, (first, is_nullable)) in rests.enumerate() {
                let next = production.symbols.get(position).copied();
                let (production, rule) = (ProductionId(index), production.rule);
                dots.push(Dotted { production, rule, position, next, first, is_nullable, length });
                length -= next.map_or(0, |symbol| weight(&shortest, symbol));
            }
        }
        Self { grammar, sets, shortest, dots, beginnings }
    }

    /// The start of each of a rule's productions.
    pub fn predictions(&self, rule: RuleId) -> impl Iterator<Item = Dot> {
        self.grammar[rule].productions.iter().map(|production| self.beginnings[production.0])
    }

    /// The symbols after the mark.
    pub fn rest(&self, dot: Dot) -> &[Symbol] {
        &self.grammar[self[dot].production].symbols[self[dot].position..]
    }

    /// The length of its shortest sentence, for searches that prefer short ones.
    pub fn weight(&self, symbol: Symbol) -> u64 {
        weight(&self.shortest, symbol)
    }
}

fn weight(shortest: &Shortest, symbol: Symbol) -> u64 {
    shortest.length(symbol).unwrap_or(ENDLESS).into()
}
