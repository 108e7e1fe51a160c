//! The calls that are being followed, and the budget for following them.

use super::FunctionId;
use super::value::{Fact, Value};
use crate::source::Span;

/// In steps: for a program, and for each of its own.
const BUDGET: (usize, usize) = (200_000, 4);
const TRIAL_BUDGET: usize = 1_500;

/// Whether a call that is reached runs a certain function.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Likelihood {
    Sure,
    OnSomePath,
    /// No path on which it does is known.
    Doubtful,
}

impl Likelihood {
    /// `chosen` are those facts of the callee that lead to the function.
    pub fn of(chosen: &[Fact], callee: &Value) -> Self {
        if chosen.len() == callee.facts.len() {
            Self::Sure
        } else if chosen.iter().all(|fact| fact.condition.is_vague) {
            Self::Doubtful
        } else {
            Self::OnSomePath
        }
    }
}

pub(super) struct Active {
    pub likelihood: Likelihood,
    pub function: FunctionId,
    pub signature: u64,
    pub undecided: usize,
    pub is_widening: bool,
    /// What a repeat of this call gives: nothing, until its other paths have been followed.
    pub summary: Option<Value>,
    pub is_repeated: bool,
}

pub(super) struct Calls {
    pub active: Vec<Active>,
    pub outermost: Span,
    pub steps: usize,
    pub budget: usize,
}

impl Calls {
    pub fn new(program_size: usize, is_trial: bool) -> Self {
        Self {
            active: Vec::new(),
            outermost: Span::default(),
            steps: 0,
            budget: if is_trial { TRIAL_BUDGET } else { BUDGET.0 } + BUDGET.1 * program_size,
        }
    }

    pub fn is_following(&self) -> bool {
        !self.active.is_empty()
    }

    pub fn is_doubtful(&self) -> bool {
        self.active.iter().any(|call| call.likelihood == Likelihood::Doubtful)
    }

    pub fn is_widening(&self) -> bool {
        self.active.last().is_some_and(|call| call.is_widening)
    }

    pub fn count_step(&mut self) {
        self.steps += 1;
        self.charge(usize::from(self.is_following()));
    }

    /// Returns whether the budget could pay.
    pub fn charge(&mut self, steps: usize) -> bool {
        let could = self.budget >= steps || steps <= 4;
        self.budget = self.budget.saturating_sub(steps);
        could
    }

    /// Whether no branch has been undecided since the outermost call began.
    pub fn is_sure_to_get_here(&self, undecided: usize) -> bool {
        self.active.first().is_none_or(|outermost| outermost.undecided == undecided)
    }

    /// Its place, and how many calls are being followed.
    pub fn outermost(&self) -> Option<(Span, usize)> {
        self.is_following().then_some((self.outermost, self.active.len()))
    }
}
