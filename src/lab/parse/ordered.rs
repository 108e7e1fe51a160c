//! The tree that ANTLR's parser makes. At each choice it takes the first alternative with which the whole
//! input parses, and in a left-recursive rule an earlier alternative binds tighter.
//!
//! For a rule and a position, this finds every place where the rule can end, each with its first tree, in
//! the order of those trees. It remembers the answers, and looks one token ahead to keep them few.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use crate::lab::derivation::{Derivation, Step};
use crate::lab::dots::{Analysis, Dot};
use crate::lab::grammar::{Origin, ProductionId, RuleId, Symbol, TerminalId};
use crate::lab::precedence::{Associativity, Precedence};
use crate::stack::descend;

const NONE: u32 = u32::MAX;
const MOST_LINKS: usize = 40_000_000;

/// The last of some children, or all of them together with their production.
#[derive(Clone, Copy)]
enum Link {
    /// The link before it, and its own tree, which is `NONE` for a token.
    Child(u32, u32),
    Tree(u32, u32),
}

/// A position in the input, and a link for what led there.
type Way = (u32, u32);
type Ways = SmallVec<[Way; 4]>;

struct Search<'a> {
    analysis: &'a Analysis,
    tokens: &'a [TerminalId],
    /// For each rule, its alternatives that do not begin with it, and those that do. Each has its precedence.
    alternatives: &'a [[Vec<(Dot, u32)>; 2]],
    links: Vec<Link>,
    ends: Vec<Way>,
    known: FxHashMap<(u32, u32, u32), Range<u32>>,
    /// In steps.
    work_left: usize,
}

/// What `first_tree` needs to know of a grammar.
pub(super) struct Order(Vec<[Vec<(Dot, u32)>; 2]>);

impl Order {
    pub fn new(analysis: &Analysis) -> Self {
        let grammar = &analysis.grammar;
        let of_rule = |rule: RuleId| {
            let (own, count) = (Some(&Symbol::Rule(rule)), grammar[rule].productions.len() as u32);
            let all = analysis.predictions(rule).zip((1..=count).rev());
            let (mut operators, others): (Vec<_>, Vec<_>) =
                all.partition(|it| analysis.rest(it.0).first() == own);
            // ANTLR tries binary operators before suffixes.
            operators.sort_unstable_by_key(|it| (analysis.rest(it.0).last() != own, it.0));
            [others, operators]
        };
        Self(grammar.rule_ids().map(of_rule).collect())
    }

    /// The end marker is read as often as the grammar asks for it.
    pub fn first_tree(
        &self,
        analysis: &Analysis,
        tokens: &[TerminalId],
        limit: usize,
    ) -> Option<Derivation> {
        let (links, ends, known) = Default::default();
        let mut search = Search {
            analysis,
            tokens,
            alternatives: &self.0,
            links,
            ends,
            known,
            work_left: limit,
        };
        let start =
            analysis.grammar.alternatives(analysis.grammar.starts[0]).next()?.symbols[0].rule()?;
        let ends = search.rule(start, 0, 0);
        let &(_, root) = search.ends[ends].iter().find(|way| way.0 as usize == tokens.len())?;
        (search.work_left > 0).then(|| search.derivation(root))?
    }
}

impl Search<'_> {
    fn link(&mut self, link: Link) -> u32 {
        self.links.push(link);
        if self.links.len() > MOST_LINKS {
            self.work_left = 0;
        }
        self.links.len() as u32 - 1
    }

    fn can_go_on(&self, dot: Dot, at: u32) -> bool {
        let Some(next) = self.tokens.get(at as usize) else { return true };
        let dotted = &self.analysis[dot];
        dotted.first.contains(next.0)
            || dotted.is_nullable && self.analysis.sets.follow[dotted.rule.0].contains(next.0)
    }

    /// The ways to end a rule, using no operator whose precedence is under `least`.
    fn rule(&mut self, rule: RuleId, least: u32, at: u32) -> Range<usize> {
        let key = (rule.0 as u32, least, at);
        // A rule that leads back to itself in another way, which ANTLR refuses, finds no end here.
        if let Some(known) = self.known.get(&key) {
            return known.start as usize..known.end as usize;
        }
        self.known.insert(key, 0..0);
        let ([others, operators], mut ways) = (&self.alternatives[rule.0], Ways::new());
        for &(dot, precedence) in others {
            self.finish(
                dot,
                (at, NONE),
                if operators.is_empty() { 0 } else { precedence },
                &mut ways,
            );
        }
        if operators.is_empty() {
            keep_firsts(&mut ways);
        } else {
            ways = self.with_operators(rule, least, ways);
        }
        let start = self.ends.len();
        self.ends.extend(ways);
        self.known.insert(key, start as u32..self.ends.len() as u32);
        start..self.ends.len()
    }

    /// A loop prefers to go round again, unless it is lazy.
    fn with_operators(&mut self, rule: RuleId, least: u32, operands: Ways) -> Ways {
        let (grammar, mut seen, mut ways) =
            (&self.analysis.grammar, FxHashSet::default(), Ways::new());
        let is_lazy = grammar.policy.lazy.contains(&rule);
        // Each with whether all that goes on from it has been tried.
        let mut pending = Vec::from_iter(operands.into_iter().rev().map(|way| (way, false)));
        while let Some(((at, tree), is_done)) = pending.pop() {
            if is_done {
                ways.push((at, tree));
            } else if seen.insert(at) {
                let mut longer = Ways::new();
                for &(dot, precedence) in
                    self.alternatives[rule.0][1].iter().filter(|it| it.1 >= least)
                {
                    if self.can_go_on(dot.advanced(), at) {
                        let is_right = matches!(
                            grammar[self.analysis[dot].production].precedence,
                            Some(Precedence::Level(_, Associativity::Right))
                        );
                        let first = self.link(Link::Child(NONE, tree));
                        self.finish(
                            dot.advanced(),
                            (at, first),
                            precedence + u32::from(!is_right),
                            &mut longer,
                        );
                    }
                }
                if is_lazy {
                    ways.push((at, tree))
                } else {
                    pending.push(((at, tree), true))
                }
                pending.extend(longer.into_iter().rev().map(|way| (way, false)));
            }
        }
        ways
    }

    /// Adds the ways to read the rest of a production. `least` is for its last symbol, if that is its own rule.
    fn finish(&mut self, mut dot: Dot, from: Way, least: u32, found: &mut Ways) {
        if self.work_left == 0 || !self.can_go_on(dot, from.0) {
            return;
        }
        let (analysis, mut ways): (_, Ways) = (self.analysis, smallvec![from]);
        while let Some(symbol) = analysis[dot].next.filter(|_| !ways.is_empty()) {
            dot = dot.advanced();
            for (at, before) in std::mem::take(&mut ways) {
                let (is_last, own) = (analysis[dot].next.is_none(), analysis[dot].rule);
                let steps: Ways = match (symbol, self.tokens.get(at as usize)) {
                    (Symbol::Terminal(wanted), Some(&next)) if wanted == next => {
                        smallvec![(at + 1, NONE)]
                    }
                    (Symbol::Terminal(wanted), None)
                        if Some(wanted) == analysis.grammar.end_marker =>
                    {
                        smallvec![(at, NONE)]
                    }
                    (Symbol::Terminal(_), _) => continue,
                    (Symbol::Rule(rule), _) => {
                        let is_operand = is_last
                            && rule == own
                            && analysis.grammar[rule].origin == Origin::Written;
                        let ends =
                            descend(|| self.rule(rule, if is_operand { least } else { 0 }, at));
                        self.ends[ends].into()
                    }
                };
                self.work_left = self.work_left.saturating_sub(1 + steps.len());
                for (end, tree) in steps {
                    if self.work_left > 0 && self.can_go_on(dot, end) {
                        ways.push((end, self.link(Link::Child(before, tree))));
                    }
                }
            }
            keep_firsts(&mut ways);
        }
        for (end, last) in ways {
            found.push((end, self.link(Link::Tree(analysis[dot].production.0 as u32, last))));
        }
    }

    fn derivation(&self, root: u32) -> Option<Derivation> {
        let (grammar, mut steps, mut pending) =
            (&self.analysis.grammar, Vec::new(), vec![Ok(root)]);
        while let Some(next) = pending.pop().filter(|_| steps.len() < MOST_LINKS) {
            match next.map(|tree| self.links[tree as usize]) {
                Ok(Link::Tree(production, mut last)) => {
                    let production = ProductionId(production as usize);
                    steps.push(Step::Expand(production));
                    for &symbol in grammar[production].symbols.iter().rev() {
                        let Link::Child(before, tree) = self.links[last as usize] else {
                            return None;
                        };
                        pending.push(if tree == NONE { Err(symbol) } else { Ok(tree) });
                        last = before;
                    }
                }
                Ok(Link::Child(..)) => return None,
                Err(token) => steps.push(Step::Leaf(token)),
            }
        }
        (steps.len() < MOST_LINKS).then(|| Derivation::new(grammar, steps))
    }
}

/// Of the ways to each position, only the first can be in the tree.
fn keep_firsts(ways: &mut Ways) {
    if ways.len() > 1 {
        let mut seen = FxHashSet::default();
        ways.retain(|way| seen.insert(way.0));
    }
}
