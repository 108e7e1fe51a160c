//! Trying a stage's cases, shrinking those that fail, and keeping one for each cause.

use std::collections::HashMap;
use std::hash::Hash;
use std::time::{Duration, Instant};

use fastrand::Rng;

use super::finding::{Certainty, Finding, Symptom};
use super::report::Report;
use super::wire::{Limit, Reply, Solution, Timeout};
use crate::sort::StableSort;

const NOT_WRITTEN: &str = "It is still `failwith \"unimplemented\"`, so it was not tested.";

#[derive(Clone, Copy)]
pub(crate) struct Effort {
    pub seed: u64,
    /// How many are generated for each stage, beside its fixed ones.
    pub cases: usize,
    /// For all the stages.
    pub time: Duration,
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

pub(super) trait Stage {
    type Case: Clone + Eq + Hash;

    fn name(&self) -> &'static str;

    /// The fixed ones first.
    fn cases(&self, random: &mut Rng, count: usize) -> Vec<Self::Case>;

    fn judge(&self, case: &Self::Case, ask: Ask<'_>) -> CaseResult;

    /// Cases that are strictly smaller, the smallest first.
    fn smaller(&self, case: &Self::Case) -> Vec<Self::Case>;

    /// Whether a function that this one is built on is already wrong here.
    fn is_inherited(&self, _case: &Self::Case, _ask: Ask<'_>) -> bool {
        false
    }
}

pub(super) struct Search<'a> {
    solution: &'a mut dyn Solution,
    effort: Effort,
    end: Instant,
    stages_left: u32,
    pub report: Report,
}

impl<'a> Search<'a> {
    pub fn new(solution: &'a mut dyn Solution, effort: Effort, stages: usize) -> Self {
        let end = Instant::now() + effort.time;
        Self { solution, effort, end, stages_left: stages as u32, report: Report::default() }
    }

    pub fn run<S: Stage>(&mut self, stage: &S) {
        let start = Instant::now();
        // Most stages take next to nothing, so a slow one may have more than an even share.
        let share = self.end.saturating_duration_since(start) * 2 / (self.stages_left + 1).max(2);
        self.stages_left = self.stages_left.saturating_sub(1);
        let mut failures = self.failures(stage, start + share / 2);
        failures.stable_sort_by_key(|(_, finding)| finding.input.len());

        let (mut known, mut kept) = (HashMap::new(), Vec::<(S::Case, Finding)>::new());
        for failure in failures {
            let shrunk = self.shrunk(stage, failure, &mut known, start + share);
            // What could not be shrunk in time is most likely a known cause in a longer dress.
            if Instant::now() > start + share && !kept.is_empty() {
                break;
            }
            let Some(rival) = kept.iter_mut().find(|it| it.1.shares_cause_with(&shrunk.1)) else {
                kept.push(shrunk);
                continue;
            };
            let rank = |it: &Finding| (!it.is_certain(), it.input.len());
            if rank(&shrunk.1) < rank(&rival.1) {
                *rival = shrunk;
            }
        }
        for (case, finding) in &kept {
            let is_explained = kept.iter().any(|other| other.1.explains(finding))
                || stage.is_inherited(case, &mut |it| self.solution.ask(it, Timeout::Short));
            if is_explained {
                continue;
            }
            if finding.symptom != Symptom::Stopped(Limit::Time) {
                self.report.findings.push(finding.clone());
            } else if let CaseResult::Wrong(finding) = self.judge(stage, case, Timeout::Full) {
                self.report.findings.push(*finding);
            }
        }
    }

    fn judge<S: Stage>(&mut self, stage: &S, case: &S::Case, timeout: Timeout) -> CaseResult {
        stage.judge(case, &mut |question| self.solution.ask(question, timeout))
    }

    fn failures<S: Stage>(&mut self, stage: &S, end: Instant) -> Vec<(S::Case, Finding)> {
        let cases = stage.cases(&mut Rng::with_seed(self.effort.seed), self.effort.cases);
        let (mut failures, mut tried) = (Vec::new(), 0);
        for (index, case) in cases.iter().enumerate() {
            if Instant::now() > end && tried > 0 {
                self.report.untried += cases.len() - index;
                break;
            }
            match self.judge(stage, case, Timeout::Short) {
                CaseResult::NoCase => continue,
                CaseResult::Right => {}
                CaseResult::Wrong(finding) => failures.push((case.clone(), *finding)),
            }
            tried += 1;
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

    fn shrunk<S: Stage>(
        &mut self,
        stage: &S,
        (mut case, mut finding): (S::Case, Finding),
        known: &mut HashMap<S::Case, Option<Finding>>,
        end: Instant,
    ) -> (S::Case, Finding) {
        loop {
            let mut candidates =
                stage.smaller(&case).into_iter().take_while(|_| Instant::now() < end);
            let smaller = candidates.find_map(|candidate| {
                let found = known.entry(candidate.clone()).or_insert_with(|| {
                    match self.judge(stage, &candidate, Timeout::Short) {
                        CaseResult::Wrong(finding) => Some(*finding),
                        _ => None,
                    }
                });
                Some((candidate, found.clone().filter(|it| it.certainty >= finding.certainty)?))
            });
            let Some(smaller) = smaller else { return (case, finding) };
            (case, finding) = smaller;
        }
    }
}
