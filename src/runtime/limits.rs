//! What stops a run from outside the program.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::diagnostic::wording::counted;
use crate::diagnostic::{Code, Diagnostic, Setting};
use crate::source::Place;

/// How often a run looks at the step limit and for an interrupt.
pub(super) const STEPS_BETWEEN_POLLS: u64 = 1 << 14;

/// How much a run may use before it is stopped with an error.
///
/// ```
/// use terp::microcaml::{Environment, eval_expr};
///
/// let mut environment = Environment::with_limits(terp::Limits::default().max_steps(1000));
/// let endless = "let rec f = fun x -> f x in f 0".parse()?;
/// assert_eq!(eval_expr(&mut environment, &endless).unwrap_err().code(), "step-limit");
/// # Ok::<(), terp::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    pub(super) depth: u64,
    pub(super) steps: Option<u64>,
    memory_mib: u64,
}

impl Limits {
    pub(crate) const DEFAULT_DEPTH: u64 = 2_000_000;
    pub(crate) const DEFAULT_MEMORY_MIB: u64 = 1024;
    /// What the trees of an ordinary program take.
    const BYTES_PER_TOKEN: usize = 128;

    /// Sets how many calls may be waiting for a result at once. The default is 2,000,000.
    #[must_use]
    pub fn max_depth(self, calls: u64) -> Self {
        Self { depth: calls, ..self }
    }

    /// Sets how many calls a run may make. By default there is no limit.
    #[must_use]
    pub fn max_steps(self, calls: u64) -> Self {
        Self { steps: Some(calls), ..self }
    }

    /// Sets how many MiB a run's code, values and stacks may take. The default is 1024.
    #[must_use]
    pub fn max_memory(self, mib: u64) -> Self {
        Self { memory_mib: mib, ..self }
    }

    /// The most bytes that a text built outside the heap may have.
    pub(crate) fn longest_text(self) -> usize {
        self.memory_bytes() / 4
    }

    /// The error for a run whose output was to be kept, and is longer than that.
    pub(crate) fn too_much_output(self, place: Place) -> Diagnostic {
        Limit::Memory
            .diagnostic(self, place)
            .note("its output is kept, and may fill a quarter of that")
    }

    /// How many tokens a program may have, before anything is made of them.
    pub(crate) fn most_tokens(self) -> usize {
        self.memory_bytes() / Self::BYTES_PER_TOKEN
    }

    pub(crate) fn too_much_code(self, place: Place) -> Diagnostic {
        let most = counted(self.most_tokens(), "token");
        Limit::Memory
            .diagnostic(self, place)
            .note(format!("a program's own trees count, so it may have {most}"))
    }

    pub(super) fn memory_bytes(self) -> usize {
        usize::try_from(self.memory_mib.saturating_mul(1 << 20)).unwrap_or(usize::MAX)
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self { depth: Self::DEFAULT_DEPTH, steps: None, memory_mib: Self::DEFAULT_MEMORY_MIB }
    }
}

/// A flag that a signal handler raises to stop the run in progress.
#[derive(Clone, Default)]
pub(crate) struct Interrupt(pub Arc<AtomicBool>);

impl Interrupt {
    pub(super) fn is_raised(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }

    /// Lowers the flag, and says whether it was raised.
    pub fn take(&self) -> bool {
        self.0.swap(false, Ordering::Relaxed)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Limit {
    Depth,
    Steps,
    Memory,
    /// The system refused memory before our own limit was reached.
    SystemMemory,
    Interrupted,
    OutputClosed,
}

impl Limit {
    pub fn diagnostic(self, limits: Limits, place: Place) -> Diagnostic {
        let stopped =
            |code, message: &str| Diagnostic::runtime(code, place, message).marked("stopped here");
        match self {
            Self::Depth => {
                let depth = counted(limits.depth, "call");
                stopped(Code::DepthLimit, &format!("the recursion is more than {depth} deep"))
                    .advise(Setting::MaxDepth, "raises the limit, if the recursion does end")
            }
            Self::Steps => {
                let steps = counted(limits.steps.unwrap_or(u64::MAX), "step");
                stopped(Code::StepLimit, &format!("the run took more than {steps}"))
                    .advise(Setting::MaxSteps, "sets the limit; a step is one call")
            }
            Self::Memory => {
                let message =
                    format!("the run needs more than {} MiB of memory", limits.memory_mib);
                stopped(Code::MemoryLimit, &message).advise(Setting::MaxMemory, "raises the limit")
            }
            Self::SystemMemory => stopped(
                Code::MemoryLimit,
                "the system has no more memory to give",
            )
            .note(format!("the limit on the run would have allowed {} MiB", limits.memory_mib)),
            Self::OutputClosed => stopped(Code::Interrupted, "the output was closed"),
            Self::Interrupted => stopped(Code::Interrupted, "the evaluation was interrupted"),
        }
    }
}
