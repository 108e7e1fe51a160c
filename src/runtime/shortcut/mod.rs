//! A quicker way through code that allocates nothing and prints nothing.
//!
//! Such code is made into a `Formula`, a tree whose nodes only compute. They need no places for
//! errors, no roots for the collector and no call chain, because on anything unusual a formula just
//! gives up. What it has assigned is put back, and the walker runs the ordinary nodes from the start,
//! which report it.

mod call;
mod draft;
mod entry;
mod formula;
mod journal;

use std::cell::{Cell, OnceCell};

pub(crate) use call::{Allowance, Callee, Closures, draft_call};
pub(crate) use draft::{Draft, Lower, Relation};
pub(super) use entry::{call, expression, operand};
pub(super) use formula::choose;
pub(crate) use formula::{Context, Formula, Operand};
pub(crate) use journal::{Journal, Location};

use super::{Machine, Node, Own, Value};

/// A shortcut that has given up is closed until the next of these begins.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) struct Epoch(u32);

impl Epoch {
    const NEVER: Self = Self(0);
}

impl Default for Epoch {
    fn default() -> Self {
        Self(1)
    }
}

impl Machine {
    /// For when something has changed that may have made them give up.
    pub fn reopen_shortcuts(&mut self) {
        if self.epoch != Epoch::NEVER {
            self.epoch = Epoch(self.epoch.0.saturating_add(1));
        }
    }

    pub fn close_shortcuts_for_good(&mut self) {
        self.epoch = Epoch::NEVER;
    }
}

/// The formula for an expression or a function, made when it is first wanted.
pub(crate) struct Shortcut<O: Own> {
    formula: OnceCell<Operand<O>>,
    closed_in: Cell<Epoch>,
}

impl<O: Own> Default for Shortcut<O> {
    fn default() -> Self {
        Self { formula: OnceCell::new(), closed_in: Cell::new(Epoch::NEVER) }
    }
}

impl<O: Own> Shortcut<O> {
    #[inline(always)]
    pub fn is_open(&self, machine: &Machine) -> bool {
        self.closed_in.get() < machine.epoch
    }

    /// Each gives up at most once in an epoch, which bounds the work that is done twice.
    #[cold]
    fn give_up(&self, machine: &Machine) -> Option<Value> {
        self.closed_in.set(machine.epoch);
        None
    }

    #[inline(always)]
    fn formula(&self, node: &Node<O>, arity: usize) -> &Operand<O> {
        self.formula.get_or_init(|| draft::formula(node, arity))
    }

    /// The value of an expression that assigns nothing and makes no call.
    #[inline(always)]
    pub(super) fn value(
        &self,
        node: &Node<O>,
        frame: usize,
        context: &mut Context<'_, O>,
    ) -> Option<Value> {
        if !self.is_open(context.machine) {
            return None;
        }
        let value = match self.formula(node, 0) {
            Operand::Offset(offset) => offset.of(context.machine.stack.get(frame..)?),
            Operand::Field(field) => {
                field.of(context.machine.stack.get(frame..)?, &context.machine.heap)
            }
            formula => {
                let mut stack = std::mem::take(&mut context.machine.stack);
                let value = stack.get_mut(frame..).and_then(|slots| formula.value(slots, context));
                // What was left in its place is empty.
                std::mem::forget(std::mem::replace(&mut context.machine.stack, stack));
                value
            }
        };
        value.or_else(|| self.give_up(context.machine))
    }
}

impl<O: Own> Node<O> {
    /// The same, with a shortcut if it is an operation with no effect and no call anywhere in it.
    pub(super) fn with_shortcut(self) -> Self {
        let is_simple = |node: &Self| {
            matches!(node, Self::Shortcut(_)) || draft::of(node, &mut |_| None).is_some()
        };
        // Only whether there is a draft matters here, so any operand will do.
        let stand_in = &mut |operand: &Self| is_simple(operand).then_some(Draft::slot(0));
        let is_other = match &self {
            Self::Own(own) => own.as_tail_call().is_some(),
            other => !matches!(other, Self::If(_)),
        };
        if is_other || is_simple(&self) || draft::of(&self, stand_in).is_none() {
            return self;
        }
        Self::Shortcut(Box::new((Shortcut::default(), self)))
    }
}
