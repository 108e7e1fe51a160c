//! Both parsers read every prefix, the shortest first. Prefixes that leave both in the same state
//! have the same future, so one of them is enough.

use rustc_hash::FxHashSet;

use super::{Comparison, Difference};
use crate::lab::dots::Analysis;
use crate::lab::grammar::TerminalId;
use crate::lab::parse::earley::{Chart, ColumnId};
use crate::lab::tokens::SharedToken;

struct Prefix {
    columns: [ColumnId; 2],
    /// The one before it, and its last token.
    way: Option<(usize, usize)>,
}

struct Search<'a> {
    charts: [Chart<'a>; 2],
    tokens: &'a [SharedToken],
    prefixes: Vec<Prefix>,
    best: Option<Difference>,
}

/// `budget` is in items tried, for each grammar.
pub(super) fn compare(
    analyses: [&Analysis; 2],
    tokens: &[SharedToken],
    longest: usize,
    budget: usize,
) -> Comparison {
    let charts = analyses.map(|analysis| Chart::new(analysis, budget));
    let prefixes = vec![Prefix { columns: Default::default(), way: None }];
    let mut search = Search { charts, tokens, prefixes, best: None };
    let agreement = search.run(longest);
    Comparison { difference: search.best, agreement }
}

impl Search<'_> {
    /// Returns the least length that has not been searched in full.
    fn run(&mut self, longest: usize) -> Option<usize> {
        let (mut level, mut seen) = (0..1, FxHashSet::default());
        for length in 0..=longest {
            if self.best.as_ref().is_some_and(|best| best.sentence.len() <= length) {
                return Some(length);
            }
            for index in level.clone() {
                if self.extend(index, &mut seen).is_none() {
                    return Some(length);
                }
            }
            level = level.end..self.prefixes.len();
            if level.is_empty() {
                return self.best.as_ref().map(|best| best.sentence.len());
            }
        }
        Some(longest + 1)
    }

    /// `None` if the work ran out.
    fn extend(&mut self, index: usize, seen: &mut FxHashSet<[u64; 2]>) -> Option<()> {
        let columns = self.prefixes[index].columns;
        let expected = [0, 1].map(|side| self.charts[side].expected(columns[side]));
        self.has_work_left()?;
        let ends = expected.each_ref().map(|it| it.contains(TerminalId::END.0));
        if ends[0] != ends[1] {
            self.keep(usize::from(ends[1]), index, Vec::new());
        }
        for (token, shared) in self.tokens.iter().enumerate() {
            let fitting = [0, 1]
                .map(|side| shared.terminals[side].filter(|it| expected[side].contains(it.0)));
            match fitting {
                [Some(first), Some(second)] => {
                    let next = [
                        self.charts[0].advance(columns[0], first)?,
                        self.charts[1].advance(columns[1], second)?,
                    ];
                    if seen.insert([0, 1].map(|side| self.charts[side].fingerprint(next[side]))) {
                        self.prefixes.push(Prefix { columns: next, way: Some((index, token)) });
                    } else {
                        (0..2).for_each(|side| {
                            self.charts[side].forget_after(ColumnId(next[side].0 - 1))
                        });
                    }
                }
                [None, None] => {}
                [first, _] => {
                    let side = usize::from(first.is_none());
                    // With no way to finish it, we cannot say that they agree beyond here.
                    let ending = self.ending(side, columns[side], token)?;
                    self.keep(side, index, ending);
                }
            }
        }
        self.has_work_left()
    }

    fn has_work_left(&self) -> Option<()> {
        self.charts.iter().all(|chart| !chart.is_exhausted()).then_some(())
    }

    /// A token, and the fewest that finish a sentence after it.
    fn ending(&mut self, side: usize, column: ColumnId, token: usize) -> Option<Vec<usize>> {
        let chart = &mut self.charts[side];
        let next = chart.advance(column, self.tokens[token].terminals[side]?)?;
        let spelled =
            |terminal| self.tokens.iter().position(|it| it.terminals[side] == Some(terminal));
        [Some(token)].into_iter().chain(chart.completion(next)?.into_iter().map(spelled)).collect()
    }

    /// Only one grammar accepts a prefix with this ending.
    fn keep(&mut self, side: usize, index: usize, ending: Vec<usize>) {
        let ways = std::iter::successors(self.prefixes[index].way, |&(before, _)| {
            self.prefixes[before].way
        });
        let mut sentence = Vec::from_iter(ways.map(|(_, token)| token));
        sentence.reverse();
        sentence.extend(ending);
        let new = Difference { side, sentence };
        self.best = self.best.take().into_iter().chain([new]).min_by_key(|it| it.sentence.len());
    }
}
