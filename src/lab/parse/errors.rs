//! A chart as a parser that syntax repair can drive, with words for its errors taken from the grammar.

use std::rc::Rc;

use super::earley::{Chart, ColumnId};
use crate::diagnostic::wording::abridged;
use crate::lab::dots::Dot;
use crate::lab::grammar::{Grammar, Origin, RuleId, Symbol, TerminalId};
use crate::lab::sets::members;
use crate::lab::tokens::Tokeniser;
use crate::sort::StableSort;
use crate::syntax::{
    AnyKind, Expected, General, Recogniser, Snapshot, Stack, Stuck, Token, TokenClass, TokenKind,
};

/// More expected terminals than this are summed up by the names of rules.
const MOST_LISTED_PLAINLY: usize = 5;
const MOST_LISTED: usize = 12;
/// In items tried, on top of what it took to reach the first error.
const REPAIR_LIMIT: usize = 150_000_000;

pub(super) struct Repairable<'a> {
    chart: Chart<'a>,
    tokeniser: &'a Tokeniser<'a>,
    insertable: Rc<[AnyKind]>,
    /// The work of reading as far as the first error, which is none of the repair's.
    allowance: usize,
}

impl<'a> Repairable<'a> {
    /// `chart` has read as far as the first error.
    pub fn new(mut chart: Chart<'a>, tokeniser: &'a Tokeniser<'a>) -> Self {
        let grammar = &chart.analysis.grammar;
        let mut closes = vec![false; grammar.terminals.len()];
        for production in &grammar.productions {
            if let [_, .., Symbol::Terminal(last)] = production.symbols[..] {
                closes[last.0] = true;
            }
        }
        let mut insertable = Vec::from_iter(
            grammar.token_ids().filter(|&id| is_typed(grammar, id)).map(|id| tokeniser.kind(id)),
        );
        insertable.stable_sort_by_key(|kind| {
            (!kind.terminal.is_some_and(|id| closes[id.0]), kind.class() != TokenClass::Name)
        });
        let allowance = 2 * chart.work;
        chart.limit = allowance + REPAIR_LIMIT;
        Self { chart, tokeniser, insertable: insertable.into(), allowance }
    }

    fn name(&self, terminal: TerminalId) -> String {
        abridged(&self.tokeniser.shown(terminal))
    }

    fn choices(&mut self, awaiting: &[(Dot, usize)], column: ColumnId) -> Vec<String> {
        let (analysis, mut left) = (self.chart.analysis, self.chart.expected(column));
        left.remove(TerminalId::END.0);
        if let Some(marker) = analysis.grammar.end_marker.filter(|_| left.count_ones(..) > 1) {
            left.remove(marker.0);
        }
        let is_named = |rule: &RuleId| {
            matches!(analysis.grammar[*rule].origin, Origin::Written | Origin::Level(_))
        };
        let mut rules = Vec::from_iter(
            awaiting.iter().filter_map(|&(dot, _)| analysis[dot].next?.rule()).filter(is_named),
        );
        rules.stable_sort_by_key(|rule| {
            std::cmp::Reverse(analysis.sets.first[rule.0].count_ones(..))
        });
        let mut words = Vec::new();
        for rule in rules {
            let first = &analysis.sets.first[rule.0];
            let is_long = !words.is_empty() || left.count_ones(..) > MOST_LISTED_PLAINLY;
            if is_long && first.count_ones(..) > 2 && first.is_subset(&left) {
                left.difference_with(first);
                let name = abridged(analysis.grammar.written_name(rule));
                let article = if name.starts_with(|first: char| "aeiouAEIOU".contains(first)) {
                    "an"
                } else {
                    "a"
                };
                words.push(format!("{article} `{name}`"));
            }
        }
        words.extend(members(&left).map(|terminal| format!("`{}`", self.name(terminal))));
        if words.len() > MOST_LISTED {
            let more = words.drain(MOST_LISTED - 1..).count();
            words.push(format!("one of {more} others"));
        }
        words
    }
}

fn is_typed(grammar: &Grammar, terminal: TerminalId) -> bool {
    grammar.end_marker != Some(terminal) && !grammar.lexer.unread.contains(&terminal)
}

fn column(snapshot: Snapshot) -> ColumnId {
    ColumnId(snapshot.0)
}

impl Recogniser for Repairable<'_> {
    fn feed(&mut self, stack: &mut Stack, token: Option<&Token<AnyKind>>) -> bool {
        let Some(token) = token else {
            return self.chart.tries(|it| it.finish(column(stack.base)).is_some());
        };
        let next = token.kind.terminal.and_then(|it| self.chart.advance(column(stack.base), it));
        next.inspect(|next| stack.base = Snapshot(next.0)).is_some()
    }

    fn save(&mut self, stack: &mut Stack) -> Snapshot {
        stack.base
    }

    fn forget_after(&mut self, snapshot: Snapshot) {
        self.chart.forget_after(column(snapshot));
    }

    fn fingerprint(&self, stack: &Stack) -> u32 {
        self.chart.fingerprint(column(stack.base)) as u32
    }

    fn work(&self) -> usize {
        if self.chart.is_exhausted() {
            usize::MAX
        } else {
            self.chart.work.saturating_sub(self.allowance)
        }
    }

    fn insertable(&self) -> Rc<[AnyKind]> {
        self.insertable.clone()
    }

    fn spelling(&self, kind: AnyKind) -> &str {
        kind.terminal.map_or("", |terminal| &self.tokeniser.samples()[terminal.0])
    }

    fn skips_spaces(&self) -> bool {
        self.tokeniser.separator == " "
    }

    fn completion(&mut self, start: Snapshot, longest: usize) -> Vec<(AnyKind, Snapshot)> {
        let terminals = self.chart.completion(column(start)).unwrap_or_default();
        let (mut current, grammar) = (start, &self.chart.analysis.grammar);
        let steps =
            terminals.into_iter().take(longest).take_while(|&it| is_typed(grammar, it)).map_while(
                |terminal| {
                    let kind = self.tokeniser.kind(terminal);
                    current = self.after(current, kind)?;
                    Some((kind, current))
                },
            );
        steps.collect()
    }

    fn expected(&mut self, snapshot: Snapshot) -> Expected {
        let expected = self.chart.expected(column(snapshot));
        Expected(members(&expected).map(|terminal| self.name(terminal).into()).collect())
    }

    fn general(&mut self, stuck: &Stuck<'_, AnyKind>, snapshot: Snapshot) -> General {
        let (analysis, awaiting) = (self.chart.analysis, self.chart.awaiting(column(snapshot)));
        let open = awaiting.iter().filter_map(|&(dot, began)| {
            let (missing, opener) = (analysis[dot].next?.terminal()?, stuck.before.get(began)?);
            let is_opened =
                analysis.grammar[analysis[dot].production].symbols[0].terminal().is_some();
            (is_opened && opener.kind.class != TokenClass::Name && !opener.span.range().is_empty())
                .then(|| (opener.span, self.name(missing)))
        });
        let mut open = Vec::from_iter(open);
        open.sort_unstable();
        open.dedup();
        // Where it could go on in several ways, it lacks none of them in particular.
        let innermost =
            open.pop().filter(|(span, _)| open.last().is_none_or(|other| other.0 != *span));
        General {
            error: stuck.unexpected(&self.choices(&awaiting, column(snapshot))),
            open: innermost,
        }
    }

    fn lex(&self, text: &str) -> Vec<AnyKind> {
        self.tokeniser
            .terminals(text)
            .into_iter()
            .flatten()
            .map(|it| self.tokeniser.kind(it))
            .collect()
    }
}
