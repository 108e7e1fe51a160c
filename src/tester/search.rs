//! Trying a stage's cases, shrinking those that fail, and grouping them by cause.
//!
//! Every bound here is on work done, never on time, so the findings do not depend on the machine's load.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;

use fastrand::Rng;

use super::finding::{Certainty, Finding, Symptom};
use super::report::Report;
use super::wire::{Limit, Reply, Solution, Timeout};
use crate::sort::StableSort;

const NOT_WRITTEN: &str = "It is still `failwith \"unimplemented\"`, so it was not tested.";
/// For shrinking the failures of one stage. Making one smaller case costs 1.
const BUDGET: usize = 100_000;
/// Of a question that gets no answer, and so takes all the time that it may.
const COST_OF_SILENCE: usize = 500;

#[derive(Clone, Copy)]
pub(crate) struct Effort {
    pub seed: u64,
    /// How many are generated for each stage, beside its fixed ones.
    pub cases: usize,
}

pub(super) type Ask<'a> = &'a mut dyn FnMut(&str) -> Reply;

pub(super) enum CaseResult {
    /// We do not ask this.
    NoCase,
    Right,
    Wrong(Box<Finding>),
}

impl From<Finding> for CaseResult {
    fn from(finding: Finding) -> Self {
        Self::Wrong(finding.into())
    }
}

impl CaseResult {
    fn finding(self) -> Option<Finding> {
        if let Self::Wrong(finding) = self { Some(*finding) } else { None }
    }

    pub fn is_fault(&self) -> bool {
        matches!(self, Self::Wrong(finding) if finding.is_certain())
    }
}

pub(super) trait Stage {
    type Case: Clone + Eq + Hash;

    /// Of one question, on the scale of `BUDGET`.
    const COST: usize = 1;

    fn name(&self) -> &'static str;

    /// The fixed ones first.
    fn cases(&self, random: &mut Rng, count: usize) -> Vec<Self::Case>;

    fn judge(&self, case: &Self::Case, ask: Ask<'_>) -> CaseResult;

    /// Cases that are strictly smaller, the smallest first.
    fn smaller(&self, case: &Self::Case) -> Vec<Self::Case>;

    /// Whether this one fails only because it calls a function that is already known to be `faulty`.
    fn is_inherited(&self, _case: &Self::Case, _faulty: &[&str], _ask: Ask<'_>) -> bool {
        false
    }
}

/// What is known of the cases of one stage.
struct Memory<C> {
    findings: HashMap<C, Option<Finding>>,
    shrunk: HashSet<C>,
}

pub(super) struct Search<'a> {
    solution: &'a mut dyn Solution,
    effort: Effort,
    budget: usize,
    pub report: Report,
}

impl<'a> Search<'a> {
    pub fn new(solution: &'a mut dyn Solution, effort: Effort) -> Self {
        Self { solution, effort, budget: 0, report: Report::default() }
    }

    pub fn run<S: Stage>(&mut self, stage: &S) {
        let mut memory = Memory { findings: HashMap::new(), shrunk: HashSet::new() };
        let failures = self.failures(stage, &mut memory);
        self.budget = BUDGET;
        let mut smallest = Vec::<(S::Case, Finding)>::new();
        for failure in most_unusual_first(failures) {
            if self.budget > 0 {
                smallest.extend(self.shrunk(stage, failure, &mut memory));
            } else if failure.1.is_certain() {
                self.report.unexamined += 1;
            }
        }
        smallest
            .stable_sort_by_key(|(_, it)| (!it.is_certain(), it.refusal.is_some(), it.input.len()));

        let faulty = self.report.faulty_functions();
        for (case, finding) in smallest {
            let findings = &self.report.findings;
            let cause = findings.iter().position(|it| it.shares_cause_with(&finding));
            if cause.is_some_and(|it| !findings[it].would_show(&finding))
                || stage.is_inherited(&case, &faulty, &mut |it| self.ask(it, Timeout::Short))
            {
                continue;
            } else if let Some(cause) = cause {
                self.report.findings[cause].alike.push(finding);
            } else if finding.symptom == Symptom::Stopped(Limit::Time) {
                let confirmed = self.judge(stage, &case, Timeout::Full).finding();
                self.report.findings.extend(confirmed);
            } else {
                self.report.findings.push(finding);
            }
        }
    }

    fn ask(&mut self, question: &str, timeout: Timeout) -> Reply {
        if self.report.is_unfinished {
            return Reply::Stopped(Limit::Abandoned);
        }
        let reply = self.solution.ask(question, timeout);
        if let Reply::Stopped(limit) = reply {
            self.report.is_unfinished = limit == Limit::Abandoned;
            self.budget = self.budget.saturating_sub(COST_OF_SILENCE);
        }
        reply
    }

    fn judge<S: Stage>(&mut self, stage: &S, case: &S::Case, timeout: Timeout) -> CaseResult {
        let result = stage.judge(case, &mut |question| {
            self.budget = self.budget.saturating_sub(S::COST);
            self.ask(question, timeout)
        });
        if self.report.is_unfinished { CaseResult::NoCase } else { result }
    }

    fn failures<S: Stage>(
        &mut self,
        stage: &S,
        memory: &mut Memory<S::Case>,
    ) -> Vec<(S::Case, Finding)> {
        let (mut failures, mut tried) = (Vec::new(), 0);
        for case in stage.cases(&mut Rng::with_seed(self.effort.seed), self.effort.cases) {
            if self.report.is_unfinished || memory.findings.contains_key(&case) {
                continue;
            }
            let result = self.judge(stage, &case, Timeout::Short);
            tried += usize::from(!matches!(result, CaseResult::NoCase));
            let finding = result.finding();
            failures.extend(finding.clone().map(|finding| (case.clone(), finding)));
            memory.findings.insert(case, finding);
        }
        self.report.tried += tried;
        let stubs = failures.iter().filter(|it| it.1.symptom == Symptom::NotWritten).count();
        if stubs < tried {
            self.report.tested.push(stage.name());
        } else if let Some((_, first)) = std::mem::take(&mut failures).into_iter().next() {
            let stub = Finding {
                certainty: Certainty::Open,
                rule: NOT_WRITTEN,
                got: "not written".into(),
                test: None,
                ..first
            };
            self.report.unwritten.push(stub);
        }
        failures
    }

    /// `None` if it leads to a case that has been shrunk already.
    fn shrunk<S: Stage>(
        &mut self,
        stage: &S,
        (mut case, mut finding): (S::Case, Finding),
        memory: &mut Memory<S::Case>,
    ) -> Option<(S::Case, Finding)> {
        // Once begun, a case may overdraw the budget, since a half-shrunk one would mislead.
        let mut silences_left = BUDGET / COST_OF_SILENCE;
        while memory.shrunk.insert(case.clone()) {
            let candidates = stage.smaller(&case);
            self.budget = self.budget.saturating_sub(candidates.len());
            let smaller = candidates.into_iter().find_map(|candidate| {
                if !memory.findings.contains_key(&candidate) && silences_left > 0 {
                    let found = self.judge(stage, &candidate, Timeout::Short).finding();
                    let is_silent = |it: &Finding| matches!(it.symptom, Symptom::Stopped(_));
                    silences_left -= usize::from(found.as_ref().is_some_and(is_silent));
                    memory.findings.insert(candidate.clone(), found);
                }
                let found = memory.findings.get(&candidate)?.as_ref();
                Some((candidate, found.filter(|it| finding.may_shrink_to(it))?.clone()))
            });
            let Some(smaller) = smaller else { return Some((case, finding)) };
            (case, finding) = smaller;
        }
        None
    }
}

/// Faults come before open questions, and one failure of each kind before the second of any. So a
/// bug that fails many cases cannot use up the budget before a rare one is looked at.
fn most_unusual_first<C>(mut failures: Vec<(C, Finding)>) -> impl Iterator<Item = (C, Finding)> {
    failures.stable_sort_by_key(|(_, finding)| finding.input.len());
    let mut counts = HashMap::new();
    let mut ranked = Vec::from_iter(failures.into_iter().map(|(case, finding)| {
        let kind = (finding.rule, finding.operator.clone(), finding.symptom.clone());
        let count = counts.entry(kind).and_modify(|count| *count += 1).or_insert(0_usize);
        ((!finding.is_certain(), *count), (case, finding))
    }));
    ranked.stable_sort_by_key(|(rank, _)| *rank);
    ranked.into_iter().map(|(_, failure)| failure)
}
