//! Recursion that never ends: a call that repeats the one in progress, or a function with no base case.

use super::builder::OwnCall;
use super::{Builder, Step, StepId, Variable};
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::stack::descend;

/// In one function.
const MOST_CALLS: usize = 16;

impl<Op: Copy> Builder<'_, Op> {
    /// Says which variables a call of the current function would pass, itself or its receiver first.
    pub fn repeats_with(&mut self, operands: Vec<Variable>) {
        if let Some(function) = self.open.last_mut() {
            function.repeat = operands;
        }
    }

    /// Notes that from here on the current function may have changed something.
    pub fn effect(&mut self) {
        self.repeats_with(Vec::new());
    }

    pub fn variable_read_by(&self, step: StepId) -> Option<Variable> {
        if let Step::Read(variable) = self.steps[step].kind { Some(variable) } else { None }
    }

    /// Notes a call of `name`, and gives the warning if it repeats the one in progress. `step` is the
    /// span of its step, and `call` what to point at.
    pub fn endless(
        &mut self,
        [step, call]: [Span; 2],
        name: &str,
        operands: &[Option<Variable>],
    ) -> Option<Diagnostic> {
        let function = self.open.last_mut()?;
        if function.repeat.len() != operands.len()
            || function.repeat.first() != operands[0].as_ref()
        {
            return None;
        }
        let is_repeat = function.repeat.iter().copied().map(Some).eq(operands.iter().copied());
        function.own_calls.push(OwnCall { step, call, name: name.into(), is_repeat });
        is_repeat.then(|| {
            let message = format!(
                "{} calls itself with nothing changed, so this call never returns",
                quoted(name)
            );
            Diagnostic::meaning(Code::EndlessRecursion, self.source.place(call), message)
                .marked("the same call again")
                .into_warning()
        })
    }

    /// Warns if every way through a function's body leads to one of its calls of itself.
    pub(super) fn require_base_case(&mut self, body: StepId, calls: &[OwnCall]) {
        // A call that repeats has a warning of its own.
        let [first, others @ ..] = calls else { return };
        if calls.len() > MOST_CALLS
            || calls.iter().any(|it| it.is_repeat)
            || !self.always_makes(body, calls)
        {
            return;
        }
        let message = format!(
            "{} has no base case: every path calls it again, so no path ends",
            quoted(&first.name)
        );
        let warning =
            Diagnostic::meaning(Code::EndlessRecursion, self.source.place(first.call), message)
                .marked("it calls itself here");
        let warning =
            others.iter().fold(warning, |warning, other| warning.label(other.call, "and here"));
        self.report(
            warning
                .note("test for the simplest input first, and give its answer with no call")
                .into_warning(),
        );
    }

    fn always_makes(&self, step: StepId, calls: &[OwnCall]) -> bool {
        let makes = |part: &StepId| descend(|| self.always_makes(*part, calls));
        match &self.steps[step].kind {
            Step::Constant(_) | Step::Read(_) | Step::Function(_) => false,
            Step::Define(_, value) | Step::Assign(_, value) => makes(value),
            Step::If { guard, then, otherwise } => makes(guard) || makes(then) && makes(otherwise),
            Step::Operate(..) if calls.iter().any(|call| call.step == self.steps[step].span) => {
                true
            }
            Step::Sequence(parts) | Step::Record(_, parts) | Step::Operate(_, parts) => {
                parts.iter().any(makes)
            }
        }
    }
}
