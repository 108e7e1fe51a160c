//! Earley's parser, which takes any grammar. It looks one token ahead to keep its sets small.
//!
//! A column is never changed once made, so parsing can go on from any earlier one.

use std::collections::hash_map::Entry;
use std::hash::BuildHasher;
use std::ops::Range;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::lab::dots::{Analysis, Dot};
use crate::lab::frontier::DijkstraQueue;
use crate::lab::grammar::{Origin, RuleId, Symbol, TerminalId};
use crate::lab::sets::TerminalSet;

/// The parser's state after some tokens.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(in crate::lab) struct ColumnId(pub u32);

/// How an item was reached: from the item before it, over a token or a finished rule.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub previous: u32,
    /// An index into `finished`, or `TOKEN`.
    pub child: u32,
}

pub(super) const TOKEN: u32 = u32::MAX;
const PREDICTED: Link = Link { previous: u32::MAX, child: TOKEN };

#[derive(Clone, Copy)]
pub(super) struct Item {
    pub dot: Dot,
    /// The column that the first token of its production made.
    pub origin: ColumnId,
    /// The first way found, which never leads back to the item itself.
    pub link: Link,
    pub has_second_link: bool,
}

/// A rule that matches some tokens: by the first item found, and perhaps by another.
#[derive(Clone, Copy)]
pub(super) struct Finished {
    pub item: u32,
    pub second: Option<u32>,
}

struct Column {
    /// The items that waited for a rule before its token, in order of the rule.
    waiting: Range<u32>,
    /// The items that read its token.
    kernel: Range<u32>,
    finished: u32,
    /// How many tokens lead to it.
    position: u32,
    fingerprint: u64,
    /// Of the column before.
    context: u64,
}

/// What is known while one column is made.
#[derive(Default)]
struct Scratch {
    items: FxHashMap<(Dot, ColumnId), u32>,
    finished: FxHashMap<(RuleId, ColumnId), u32>,
    /// For each rule, the items that wait for it.
    waiting: Vec<Vec<u32>>,
    awaited: Vec<RuleId>,
    /// The items that wait for a terminal.
    scanning: Vec<u32>,
}

pub(in crate::lab) struct Chart<'a> {
    pub analysis: &'a Analysis,
    /// For each dot, the tokens that can come next.
    viable: Vec<TerminalSet>,
    /// For each dot, a hash of its rule and of what it has still to read.
    futures: Vec<u64>,
    pub(super) items: Vec<Item>,
    pub(super) second_links: FxHashMap<u32, Link>,
    pub(super) finished: Vec<Finished>,
    columns: Vec<Column>,
    waiting: Vec<(u32, u32)>,
    scratch: Scratch,
    /// In items tried.
    pub work: usize,
    /// Past this much work it takes no more tokens.
    pub limit: usize,
}

const MOST_ITEMS: usize = 60_000_000;
const MOST_END_MARKERS: usize = 4;

impl<'a> Chart<'a> {
    /// For the grammar's first start symbol.
    pub fn new(analysis: &'a Analysis, limit: usize) -> Self {
        let viable = analysis.dots.iter().map(|dotted| {
            let mut next = match dotted.is_nullable {
                true => &dotted.first | &analysis.sets.follow[dotted.rule.0],
                false => dotted.first.clone(),
            };
            for (tie, members) in &analysis.grammar.lexer.ties {
                next.set(tie.0, members.iter().any(|it| next.contains(it.0)));
            }
            next
        });
        let mut futures = vec![0; analysis.dots.len()];
        for (index, dotted) in analysis.dots.iter().enumerate().rev() {
            futures[index] = match dotted.next {
                Some(symbol) => mix((symbol, futures[index + 1])),
                None => mix(dotted.rule),
            };
        }
        let first = analysis.predictions(analysis.grammar.starts[0]);
        let items = first.map(|dot| Item {
            dot,
            origin: ColumnId(0),
            link: PREDICTED,
            has_second_link: false,
        });
        Self {
            analysis,
            viable: viable.collect(),
            futures,
            items: items.collect(),
            second_links: FxHashMap::default(),
            finished: Vec::new(),
            columns: vec![Column {
                waiting: 0..0,
                kernel: 0..1,
                finished: 0,
                position: 0,
                fingerprint: 1,
                context: 0,
            }],
            waiting: Vec::new(),
            scratch: Scratch {
                waiting: vec![Vec::new(); analysis.grammar.rules.len()],
                ..Scratch::default()
            },
            work: 0,
            limit,
        }
    }

    pub fn is_exhausted(&self) -> bool {
        self.work > self.limit || self.items.len() > MOST_ITEMS
    }

    fn column(&self, id: ColumnId) -> &Column {
        &self.columns[id.0 as usize]
    }

    /// Equal for columns that take the same tokens for the same reasons.
    pub fn fingerprint(&self, column: ColumnId) -> u64 {
        self.column(column).fingerprint
    }

    pub(super) fn kernel(&self, column: ColumnId) -> Range<u32> {
        self.column(column).kernel.clone()
    }

    /// The column after one more token, if that can come next.
    pub fn advance(&mut self, from: ColumnId, terminal: TerminalId) -> Option<ColumnId> {
        self.close(from, Some(terminal));
        let (kernel_start, waiting_start) = (self.items.len() as u32, self.waiting.len() as u32);
        if self.scratch.scanning.is_empty() || self.is_exhausted() {
            self.forget_after(ColumnId(self.columns.len() as u32 - 1));
            return None;
        }
        let (context, position) = (self.column(from).fingerprint, self.column(from).position + 1);
        let mut fingerprint = 0_u64;
        for &previous in &self.scratch.scanning {
            let Item { dot, origin, .. } = self.items[previous as usize];
            let around =
                self.columns.get(origin.0 as usize).map_or(context, |column| column.context);
            fingerprint =
                fingerprint.wrapping_add(mix((self.futures[dot.advanced().0 as usize], around)));
            self.items.push(Item {
                dot: dot.advanced(),
                origin,
                link: Link { previous, child: TOKEN },
                has_second_link: false,
            });
        }
        self.scratch.awaited.sort_unstable();
        for rule in &self.scratch.awaited {
            self.waiting
                .extend(self.scratch.waiting[rule.0].iter().map(|&item| (rule.0 as u32, item)));
        }
        let (waiting, kernel) =
            (waiting_start..self.waiting.len() as u32, kernel_start..self.items.len() as u32);
        self.columns.push(Column {
            waiting,
            kernel,
            finished: self.finished.len() as u32,
            position,
            fingerprint,
            context,
        });
        Some(ColumnId(self.columns.len() as u32 - 1))
    }

    pub fn forget_after(&mut self, column: ColumnId) {
        self.columns.truncate(column.0 as usize + 1);
        let last = &self.columns[column.0 as usize];
        self.items.truncate(last.kernel.end as usize);
        self.waiting.truncate(last.waiting.end as usize);
        self.finished.truncate(last.finished as usize);
    }

    pub fn accepts(&mut self, column: ColumnId) -> bool {
        self.tries(|chart| chart.advance(column, TerminalId::END).is_some())
    }

    /// Forgets the columns that a trial makes.
    pub fn tries(&mut self, trial: impl FnOnce(&mut Self) -> bool) -> bool {
        let last = ColumnId(self.columns.len() as u32 - 1);
        let is_passed = trial(self);
        self.forget_after(last);
        is_passed
    }

    /// The column after the end of the input. The end marker is read first, as often as it must be.
    pub fn finish(&mut self, mut column: ColumnId) -> Option<ColumnId> {
        for _ in 0..MOST_END_MARKERS {
            if let Some(end) = self.advance(column, TerminalId::END) {
                return Some(end);
            }
            column = self.advance(column, self.analysis.grammar.end_marker?)?;
        }
        None
    }

    /// Each item that waits for a symbol after a column, with how many tokens come before its production.
    pub fn awaiting(&mut self, column: ColumnId) -> Vec<(Dot, usize)> {
        self.close(column, None);
        let Scratch { waiting, awaited, scanning, .. } = &self.scratch;
        let items = awaited.iter().flat_map(|rule| &waiting[rule.0]).chain(scanning);
        let awaiting = Vec::from_iter(items.map(|&index| {
            let Item { dot, origin, .. } = self.items[index as usize];
            let began = self.columns.get(origin.0 as usize).map(|it| it.position.saturating_sub(1));
            (dot, began.unwrap_or(self.column(column).position) as usize)
        }));
        self.forget_after(ColumnId(self.columns.len() as u32 - 1));
        awaiting
    }

    /// The terminals that can come after a column.
    pub fn expected(&mut self, column: ColumnId) -> TerminalSet {
        let mut expected = self.analysis.sets.none();
        let next = self
            .awaiting(column)
            .into_iter()
            .filter_map(|(dot, _)| self.analysis[dot].next?.terminal());
        expected.extend(next.map(|terminal| terminal.0));
        expected
    }

    /// The fewest tokens that finish the input, unless they are unreasonably many.
    pub fn completion(&mut self, column: ColumnId) -> Option<Vec<TerminalId>> {
        let analysis = self.analysis;
        let cost = |item: u32, dot: Dot| {
            (analysis[dot].length, Some((dot, self.items[item as usize].origin)))
        };
        let mut frontier = DijkstraQueue::new([(0, None)]);
        let (_, _, start) = frontier.pop()?;
        for item in self.kernel(column) {
            let dot = self.items[item as usize].dot;
            frontier.push(cost(item, dot).0, cost(item, dot).1, start, dot);
        }
        let end = loop {
            let (spent, node, visit) = frontier.pop()?;
            let (dot, origin) = node?;
            if analysis.grammar[analysis[dot].rule].origin == Origin::Whole {
                break visit;
            }
            for &(_, item) in &self.waiting[self.waiting_for(analysis[dot].rule, origin)] {
                let dot = self.items[item as usize].dot.advanced();
                frontier.push(spent + cost(item, dot).0, cost(item, dot).1, visit, dot);
            }
        };
        self.work += frontier.work();
        let symbols = Vec::from_iter(
            frontier.moves_to(end).into_iter().flat_map(|dot| analysis.rest(dot)).copied(),
        );
        analysis.shortest.sentence(&analysis.grammar, &symbols)
    }

    fn waiting_for(&self, rule: RuleId, origin: ColumnId) -> Range<usize> {
        let Range { start, end } = self.column(origin).waiting;
        let all = &self.waiting[start as usize..end as usize];
        let bound = |rule: usize| {
            start as usize + all.partition_point(|&(other, _)| (other as usize) < rule)
        };
        bound(rule.0)..bound(rule.0 + 1)
    }

    /// Finds all the items after a column that can go on with `next`, or with anything.
    fn close(&mut self, from: ColumnId, next: Option<TerminalId>) {
        let scratch = &mut self.scratch;
        scratch.awaited.drain(..).for_each(|rule| scratch.waiting[rule.0].clear());
        scratch.scanning.clear();
        // Clearing a table takes as long as it once was large.
        if scratch.items.capacity() > 8 * scratch.items.len() + 1000 {
            (scratch.items, scratch.finished) = Default::default();
        }
        scratch.items.clear();
        scratch.finished.clear();
        let mut index = self.items.len();
        for item in self.kernel(from) {
            self.work += 1;
            if self.is_viable(self.items[item as usize].dot, next) {
                self.follow(item, next);
            }
        }
        while index < self.items.len() && !self.is_exhausted() {
            self.follow(index as u32, next);
            index += 1;
        }
    }

    fn is_viable(&self, dot: Dot, next: Option<TerminalId>) -> bool {
        next.is_none_or(|terminal| self.viable[dot.0 as usize].contains(terminal.0))
    }

    fn follow(&mut self, index: u32, next: Option<TerminalId>) {
        let (analysis, here) = (self.analysis, ColumnId(self.columns.len() as u32));
        let Item { dot, origin, .. } = self.items[index as usize];
        match analysis[dot].next {
            Some(Symbol::Terminal(_)) => self.scratch.scanning.push(index),
            Some(Symbol::Rule(rule)) => {
                if self.scratch.waiting[rule.0].is_empty() {
                    self.scratch.awaited.push(rule);
                    analysis.predictions(rule).for_each(|dot| self.add(dot, here, PREDICTED, next));
                }
                self.scratch.waiting[rule.0].push(index);
                if analysis.sets.nullable[rule.0]
                    && let Some(&empty) = self.scratch.finished.get(&(rule, here))
                {
                    self.step_over(index, empty, next);
                }
            }
            None => {
                let (rule, child) = (analysis[dot].rule, self.finished.len() as u32);
                let known = *self.scratch.finished.entry((rule, origin)).or_insert(child);
                if known != child {
                    self.finished[known as usize].second.get_or_insert(index);
                    return;
                }
                self.finished.push(Finished { item: index, second: None });
                if origin == here {
                    (0..self.scratch.waiting[rule.0].len()).for_each(|at| {
                        self.step_over(self.scratch.waiting[rule.0][at], child, next)
                    });
                } else {
                    self.waiting_for(rule, origin)
                        .for_each(|at| self.step_over(self.waiting[at].1, child, next));
                }
            }
        }
    }

    fn step_over(&mut self, previous: u32, child: u32, next: Option<TerminalId>) {
        let Item { dot, origin, .. } = self.items[previous as usize];
        self.add(dot.advanced(), origin, Link { previous, child }, next);
    }

    fn add(&mut self, dot: Dot, origin: ColumnId, link: Link, next: Option<TerminalId>) {
        self.work += 1;
        if !self.is_viable(dot, next) {
            return;
        }
        match self.scratch.items.entry((dot, origin)) {
            Entry::Vacant(entry) => {
                entry.insert(self.items.len() as u32);
                self.items.push(Item { dot, origin, link, has_second_link: false });
            }
            Entry::Occupied(entry) => {
                if !std::mem::replace(&mut self.items[*entry.get() as usize].has_second_link, true)
                {
                    self.second_links.insert(*entry.get(), link);
                }
            }
        }
    }
}

/// Fx is nearly linear, so sums of its hashes would collide.
fn mix(value: impl std::hash::Hash) -> u64 {
    fastrand::Rng::with_seed(FxBuildHasher.hash_one(value)).u64(..)
}
