//! Comparing the languages of two grammars, as far as that can be done.
//!
//! Both parsers read every prefix, the shortest first. Prefixes that leave both in the same state
//! have the same future, so one of them is enough.

use std::collections::{BTreeSet, HashMap};

use rustc_hash::FxHashSet;

use super::dots::Analysis;
use super::generate::Generator;
use super::grammar::{Grammar, TerminalId};
use super::parse::earley::{Chart, ColumnId};
use super::sets::members;

/// In items tried, for each grammar.
const SEARCH_LIMIT: usize = 25_000_000;
const SAMPLING_LIMIT: usize = 10_000_000;
const SAMPLES: usize = 2000;
const LONGEST_SAMPLE: u32 = 60;

pub(crate) struct Difference {
    /// Which of the two grammars accepts it.
    pub side: usize,
    /// In that grammar's terminals.
    pub sentence: Vec<TerminalId>,
}

pub(crate) struct Comparison {
    pub difference: Option<Difference>,
    /// They agree on all sentences shorter than this. `None` if they agree on all.
    pub agreement: Option<usize>,
}

struct Prefix {
    columns: [ColumnId; 2],
    /// The one before it, and its last token in each grammar.
    way: Option<(usize, [TerminalId; 2])>,
}

struct Search<'a> {
    charts: [Chart<'a>; 2],
    /// For each grammar's terminals, the one of the same name in the other.
    twins: [Vec<Option<TerminalId>>; 2],
    prefixes: Vec<Prefix>,
    best: Option<Difference>,
}

/// Compares the first start symbols on sentences of up to `longest` tokens.
pub(crate) fn compare(grammars: [&Grammar; 2], longest: usize) -> Comparison {
    let analyses = grammars.map(|grammar| Analysis::new(grammar.productive()));
    let twins = [0, 1].map(|side| {
        let others = grammars[1 - side];
        let ids: HashMap<_, _> = others.token_ids().map(|id| (others[id].name(), id)).collect();
        grammars[side].terminals.iter().map(|terminal| ids.get(&terminal.name()).copied()).collect()
    });
    let charts = analyses.each_ref().map(|analysis| Chart::new(analysis, SEARCH_LIMIT));
    let prefixes = vec![Prefix { columns: Default::default(), way: None }];
    let mut search = Search { charts, twins, prefixes, best: None };
    let agreement = search.run(longest);
    if agreement.is_some_and(|length| {
        length <= longest && search.best.as_ref().is_none_or(|best| best.sentence.len() > length)
    }) {
        (0..2).for_each(|side| search.sample(side, grammars[side], longest));
    }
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
        let mut shared = BTreeSet::new();
        self.has_work_left()?;
        for side in 0..2 {
            for terminal in members(&expected[side]) {
                let twin = if terminal == TerminalId::END {
                    Some(terminal)
                } else {
                    self.twins[side][terminal.0]
                };
                match twin.filter(|twin| expected[1 - side].contains(twin.0)) {
                    Some(twin) => shared.extend(
                        (side == 0 && terminal != TerminalId::END).then_some([terminal, twin]),
                    ),
                    None => self.found(index, side, terminal),
                }
            }
        }
        for terminals in shared {
            let [first, second] =
                [0, 1].map(|side| self.charts[side].advance(columns[side], terminals[side]));
            let next = [first?, second?];
            if seen.insert([0, 1].map(|side| self.charts[side].fingerprint(next[side]))) {
                self.prefixes.push(Prefix { columns: next, way: Some((index, terminals)) });
            } else {
                (0..2).for_each(|side| self.charts[side].forget_after(ColumnId(next[side].0 - 1)));
            }
        }
        self.has_work_left()
    }

    fn has_work_left(&self) -> Option<()> {
        self.charts.iter().all(|chart| !chart.is_exhausted()).then_some(())
    }

    /// After a prefix, only one grammar can go on with a terminal.
    fn found(&mut self, index: usize, side: usize, terminal: TerminalId) {
        let ways = std::iter::successors(self.prefixes[index].way, |&(before, _)| {
            self.prefixes[before].way
        });
        let mut sentence = Vec::from_iter(ways.map(|(_, terminals)| terminals[side]));
        sentence.reverse();
        if terminal != TerminalId::END {
            let chart = &mut self.charts[side];
            let next = chart.advance(self.prefixes[index].columns[side], terminal);
            let Some(ending) = next.and_then(|next| chart.completion(next)) else { return };
            sentence.extend([terminal].into_iter().chain(ending));
        }
        self.keep(Difference { side, sentence });
    }

    fn keep(&mut self, new: Difference) {
        self.best = self.best.take().into_iter().chain([new]).min_by_key(|it| it.sentence.len());
    }

    /// Tries random sentences of one grammar on the other, which reaches further than the search.
    fn sample(&mut self, side: usize, grammar: &Grammar, longest: usize) {
        let mut chart = Chart::new(self.charts[1 - side].analysis, SAMPLING_LIMIT);
        let mut generator = Generator::new(grammar, 0);
        for _ in 0..SAMPLES {
            let most =
                self.best.as_ref().map_or(longest, |best| best.sentence.len().saturating_sub(1));
            let Some(sentence) = generator.sentence(LONGEST_SAMPLE.min(most as u32)) else {
                return;
            };
            let mut twins = sentence.iter().map(|terminal| self.twins[side][terminal.0]);
            let end =
                twins.try_fold(ColumnId::default(), |column, twin| chart.advance(column, twin?));
            if !end.is_some_and(|end| chart.accepts(end)) && !chart.is_exhausted() {
                self.keep(Difference { side, sentence });
            }
            chart.forget_after(ColumnId::default());
        }
    }
}
