//! Chooses among repairs that parse equally well, as a person would. Each is made in a copy of the
//! text, and judged by layout, by how usual its forms are, and by what the checker then finds.

use std::cell::{Cell, RefCell};
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::indentation::{LinePosition, line_positions, misfit};
use super::search::EDIT;
use crate::diagnostic::{Code, Diagnostic, Edit, Phase};
use crate::sort::StableSort;
use crate::source::{Source, Span};
use crate::syntax::{Grammar, Lexed, Token, TokenClass, TokenKind};

/// In bytes checked, for a file. Lexing alone counts a quarter.
const BUDGET: usize = 1_500_000;
const COST_OF_REPAIR: usize = 1_000;
/// In bytes. A longer file is checked only around the repairs.
const LONGEST_CHECKED_WHOLE: usize = 8_000;
/// In tokens: how far the part that is looked at may reach beyond the repairs.
const CONTEXT: usize = 200;
const MOST_CHECKED: usize = 32;
/// Of two mistakes: how many of the best repairs of one are tried with every repair of the other.
pub(crate) const FIRSTS_FOLLOWED: usize = 10;

// Costs, on the scale of `EDIT`. An oddity is counted twice: near the repair, and in the excerpt.
const ERROR: usize = 150;
const WARNING: usize = 50;
const ODDITY: usize = 15;
/// How much better in meaning than all so far a proposal may yet turn out.
const MOST_GAINED: usize = 300;
/// Behind the best: a proposal that is offered too, and one that casts doubt on what the checker finds.
const CLOSE: usize = 25;
const DOUBTFUL: usize = 400;

/// One way to repair an error.
pub(crate) struct Proposal {
    pub edits: Vec<Edit>,
    /// How unlikely it is as a mistake.
    pub penalty: usize,
}

impl Proposal {
    /// Of edits that were made apart, so that two may claim the same space between tokens.
    pub fn of_all(mut edits: Vec<Edit>, penalty: usize) -> Self {
        edits.stable_sort_by_key(|edit| (edit.span.start(), edit.span.end()));
        let mut end = 0;
        for edit in &mut edits {
            edit.span = (edit.span.start().max(end)..edit.span.end().max(end)).into();
            end = edit.span.end();
        }
        Self { edits, penalty }
    }
}

/// By their indices among the proposals.
pub(crate) struct Ranking {
    pub best: usize,
    /// Another program that is nearly as likely.
    pub second: Option<usize>,
    /// What the checker finds in the best, and not in all that come near it.
    pub doubts: Vec<Span>,
}

struct Trial {
    index: usize,
    cost: usize,
    /// Of its tokens' texts.
    hash: u64,
    /// At their places in the text as it stands.
    findings: Vec<(Code, Span)>,
}

/// What can be told of a text from its tokens alone.
struct Looks {
    misfit: usize,
    oddities: usize,
    /// Of its tokens' texts.
    hash: u64,
}

/// Where a token starts, and how unlike the start of a top-level item it is.
struct Start {
    offset: usize,
    is_inner: bool,
    column: usize,
}

pub(crate) struct Ranker<'a> {
    source: &'a Source,
    looks: Box<dyn Fn(&Source) -> Looks + 'a>,
    check: &'a dyn Fn(&Source) -> Vec<Diagnostic>,
    starts: Vec<Start>,
    budget: Cell<usize>,
    /// Whether the file has so many other errors that repairing them in each trial would cost too much.
    is_crowded: Cell<bool>,
    doubts: RefCell<Vec<Span>>,
}

impl<'a> Ranker<'a> {
    pub(in crate::syntax) fn new<G: Grammar>(
        source: &'a Source,
        tokens: &[Token<G::Kind>],
        lex: &'a dyn Fn(&Source) -> Lexed<G::Kind>,
        check: &'a dyn Fn(&Source) -> Vec<Diagnostic>,
    ) -> Self {
        let looks = |text: &Source| {
            let tokens = lex(text).tokens;
            let texts = tokens.iter().map(|token| text.slice(token.span));
            Looks {
                misfit: misfit(text, &tokens, G::CONSTRUCTS),
                oddities: G::oddities(text, &tokens),
                hash: texts.fold(0, |hash, token| FxBuildHasher.hash_one((hash, token))),
            }
        };
        let start = |(token, position): (&Token<G::Kind>, LinePosition)| {
            let mut later_parts = G::CONSTRUCTS.iter().flat_map(|parts| &parts[1..]);
            let is_inner = !position.starts_line()
                || later_parts.any(|part| part.0 == token.kind)
                || token.kind.class() == TokenClass::Operator;
            Start { offset: token.span.start(), is_inner, column: position.column }
        };
        Self {
            source,
            looks: Box::new(looks),
            check,
            starts: tokens.iter().zip(line_positions(source, tokens)).map(start).collect(),
            budget: Cell::new(BUDGET),
            is_crowded: Cell::new(false),
            doubts: RefCell::default(),
        }
    }

    pub fn is_spent(&self) -> bool {
        self.budget.get() == 0
    }

    /// Has the checker keep quiet about what may be the work of a wrong choice.
    pub fn accept(&self, ranking: &Ranking) {
        self.doubts.borrow_mut().extend(&ranking.doubts);
    }

    pub(super) fn take_doubts(&self) -> Vec<Span> {
        self.doubts.take()
    }

    /// By layout and usage alone, the best first. Of those that make the same text, only one is given.
    pub fn in_order_of_looks(&self, proposals: &[Proposal]) -> Vec<usize> {
        let edited = span_of(proposals.iter().flat_map(|proposal| &proposal.edits));
        let trials = edited.map(|edited| self.by_looks(proposals, edited));
        trials.into_iter().flatten().map(|trial| trial.index).collect()
    }

    /// Of equals, the earlier wins. `None` if there is no choice, or the budget is spent.
    pub fn choose(&self, proposals: &[Proposal]) -> Option<Ranking> {
        let edited = span_of(proposals.iter().flat_map(|proposal| &proposal.edits))?;
        if proposals.len() < 2 || self.is_spent() {
            return None;
        }
        let waiting = self.by_looks(proposals, edited);
        let (excerpt, mut tried) = (self.excerpt(edited), Vec::<Trial>::new());
        // What the checker finds in all of them is the file's other mistakes.
        let (mut least, mut best) = (usize::MAX / 2, usize::MAX / 2);
        for mut trial in waiting.into_iter().take(MOST_CHECKED) {
            let hope = trial.cost + least.saturating_sub(MOST_GAINED).min(best);
            if !tried.is_empty() && (self.is_spent() || hope > best + EDIT) {
                break;
            }
            let (cost, findings) = self.by_meaning(&proposals[trial.index].edits, excerpt);
            (trial.cost, trial.findings) = (trial.cost + cost, findings);
            (least, best) = (least.min(cost), best.min(trial.cost));
            tried.push(trial);
        }
        tried.stable_sort_by_key(|trial| (trial.cost, trial.index));
        let (best, others) = tried.split_first()?;
        let within = |margin| {
            others.iter().filter(move |it| it.hash != best.hash && it.cost <= best.cost + margin)
        };
        let is_shared = |(code, span): &(Code, Span)| {
            within(DOUBTFUL)
                .all(|other| other.findings.iter().any(|it| it.0 == *code && it.1.touches(*span)))
        };
        let second = within(CLOSE).find(|it| it.findings.len() <= best.findings.len());
        Some(Ranking {
            best: best.index,
            second: second.map(|it| it.index),
            doubts: best.findings.iter().filter(|it| !is_shared(it)).map(|it| it.1).collect(),
        })
    }

    /// Whether a fix would make a call that cannot succeed.
    pub fn rejects(&self, edits: &[Edit]) -> bool {
        let Some(edited) = span_of(edits.iter()).filter(|_| !self.is_spent()) else { return false };
        self.by_meaning(edits, self.excerpt(edited)).1.iter().any(|(code, span)| {
            matches!(code, Code::NotAFunction | Code::ArgumentCount | Code::MissingMethod)
                && span.touches(edited)
        })
    }

    fn by_looks(&self, proposals: &[Proposal], edited: Span) -> Vec<Trial> {
        let window = self.widened(edited, 0);
        let mut seen = FxHashSet::default();
        let trial = |(index, proposal): (usize, &Proposal)| {
            let copy = self.copy(&proposal.edits, window);
            if self.is_spent() || !seen.insert(FxBuildHasher.hash_one(copy.text())) {
                return None;
            }
            self.charge(copy.text().len() / 4);
            let Looks { misfit, oddities, hash } = (self.looks)(&copy);
            let cost = proposal.penalty + misfit + ODDITY * oddities;
            Some(Trial { index, cost, hash, findings: Vec::new() })
        };
        let mut trials = Vec::from_iter(proposals.iter().enumerate().filter_map(trial));
        trials.stable_sort_by_key(|trial| trial.cost);
        trials
    }

    fn by_meaning(&self, edits: &[Edit], excerpt: Span) -> (usize, Vec<(Code, Span)>) {
        let copy = self.copy(edits, excerpt);
        self.charge(copy.text().len() + 500);
        let mut cost = ODDITY * (self.looks)(&copy).oddities;
        let (mut findings, mut unbound) = (Vec::new(), FxHashSet::default());
        let all = (self.check)(&copy);
        let errors = all.iter().filter(|it| it.phase == Phase::Syntax).count();
        self.charge(errors * COST_OF_REPAIR);
        self.is_crowded.set(self.is_crowded.get() || errors > 2);
        for found in all {
            let [start, end] = [found.span().start(), found.span().end()]
                .map(|at| before_edits(edits, excerpt.start() + at));
            cost += match found.code {
                // It stands for whatever is missing.
                Code::UnboundVariable if start == end => continue,
                Code::UnboundVariable | Code::Unsupported
                    if !unbound.insert(found.primary.place.text().to_string()) =>
                {
                    EDIT / 10
                }
                // Nothing inside it has been checked.
                Code::MalformedForm => 3 * EDIT,

                _ if found.is_error() => ERROR,
                _ => WARNING,
            };
            if found.phase != Phase::Syntax {
                findings.push((found.code, Span::from(start..end)));
            }
        }
        (cost, findings)
    }

    fn charge(&self, bytes: usize) {
        self.budget.set(self.budget.get().saturating_sub(bytes));
    }

    fn copy(&self, edits: &[Edit], part: Span) -> Source {
        let (name, text) = (self.source.name(), Edit::apply(edits, self.source, part));
        Source::new(name, text).unwrap_or_else(|_| Source::empty(name))
    }

    fn excerpt(&self, edited: Span) -> Span {
        match self.source.text().len() {
            _ if self.is_crowded.get() => self.widened(edited, 0),
            length @ ..=LONGEST_CHECKED_WHOLE => (0..length).into(),
            _ => self.widened(edited, CONTEXT / 2),
        }
    }

    /// Some more tokens on either side, and then out to where top-level items seem to begin.
    fn widened(&self, span: Span, more: usize) -> Span {
        let index = |offset| self.starts.partition_point(|start| start.offset < offset);
        let (first, last) = (index(span.start()).saturating_sub(more), index(span.end()) + more);
        let outermost = |indices: &mut dyn Iterator<Item = usize>| {
            let near = indices.take(CONTEXT);
            near.min_by_key(|&at| {
                self.starts.get(at).map(|it| (it.is_inner, it.column)).unwrap_or_default()
            })
        };
        let start = outermost(&mut (0..first).rev()).map_or(0, |at| {
            let before = &self.source.text()[..self.starts[at].offset];
            before.trim_end_matches([' ', '\t']).len()
        });
        // The line after an insertion shows whether it fits, so that is inside.
        let end = outermost(&mut (last + 1..)).and_then(|at| self.starts.get(at));
        let end = end.map_or(self.source.text().len(), |start| start.offset);
        (start.min(span.start())..end.max(span.end())).into()
    }
}

fn span_of<'a>(edits: impl Iterator<Item = &'a Edit> + Clone) -> Option<Span> {
    let spans = edits.map(|edit| edit.span);
    Some((spans.clone().map(Span::start).min()?..spans.map(Span::end).max()?).into())
}

/// Where an offset in the edited text was. Within an edit, that is where the edit begins.
fn before_edits(edits: &[Edit], mut offset: usize) -> usize {
    for edit in edits {
        match offset.checked_sub(edit.span.start()) {
            None => break,
            Some(within) if within < edit.text.len() => return edit.span.start(),
            Some(_) => offset = offset - edit.text.len() + edit.span.range().len(),
        }
    }
    offset
}
