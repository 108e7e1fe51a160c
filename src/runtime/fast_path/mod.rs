//! A quicker way through code that allocates nothing and prints nothing.
//!
//! Such code is made into a `CompiledExpr`, a tree whose nodes only compute. They need no places for
//! errors, no roots for the collector and no call chain, because on anything unusual a compiled expression just
//! gives up. What it has assigned is put back, and the walker runs the ordinary nodes from the start,
//! which report it.

mod call;
mod compile;
mod entry;
mod expr;
mod journal;

use std::cell::{Cell, OnceCell};

pub(crate) use call::{Budget, Callee, Closures, compile_call};
pub(crate) use compile::{CompileOperand, ExprCompiler, Relation};
pub(super) use entry::{call, expression, operand};
pub(super) use expr::choose;
pub(crate) use expr::{CompiledExpr, Context, Operand};
pub(crate) use journal::{Journal, Location};

use super::{LanguageNode, Machine, Node, Value};

/// A fast path that has given up is closed until the next of these begins.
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
    pub fn reopen_fast_paths(&mut self) {
        if self.epoch != Epoch::NEVER {
            self.epoch = Epoch(self.epoch.0.saturating_add(1));
        }
    }

    pub fn disable_fast_paths(&mut self) {
        self.epoch = Epoch::NEVER;
    }
}

/// The compiled expression for an expression or a function, made when it is first wanted.
pub(crate) struct FastPath<L: LanguageNode> {
    compiled: OnceCell<Operand<L>>,
    closed_in: Cell<Epoch>,
}

impl<L: LanguageNode> Default for FastPath<L> {
    fn default() -> Self {
        Self { compiled: OnceCell::new(), closed_in: Cell::new(Epoch::NEVER) }
    }
}

impl<L: LanguageNode> FastPath<L> {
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
    fn compiled(&self, node: &Node<L>, arity: usize) -> &Operand<L> {
        self.compiled.get_or_init(|| compile::function_body(node, arity))
    }

    /// The value of an expression that assigns nothing and makes no call.
    #[inline(always)]
    pub(super) fn value(
        &self,
        node: &Node<L>,
        frame: usize,
        context: &mut Context<'_, L>,
    ) -> Option<Value> {
        if !self.is_open(context.machine) {
            return None;
        }
        let value = match self.compiled(node, 0) {
            Operand::Offset(offset) => offset.of(context.machine.stack.get(frame..)?),
            Operand::Field(field) => {
                field.of(context.machine.stack.get(frame..)?, &context.machine.heap)
            }
            compiled => {
                let mut stack = std::mem::take(&mut context.machine.stack);
                let value = stack.get_mut(frame..).and_then(|slots| compiled.value(slots, context));
                // What was left in its place is empty.
                std::mem::forget(std::mem::replace(&mut context.machine.stack, stack));
                value
            }
        };
        value.or_else(|| self.give_up(context.machine))
    }
}

impl<L: LanguageNode> Node<L> {
    /// The same, with a fast path if it is an operation with no effect and no call anywhere in it.
    pub(super) fn with_fast_path(self) -> Self {
        let is_simple = |node: &Self| {
            matches!(node, Self::FastPath(_)) || compile::one_level(node, &mut |_| None).is_some()
        };
        // Only whether there is a compiled form matters here, so any operand will do.
        let stand_in = &mut |operand: &Self| is_simple(operand).then_some(ExprCompiler::slot(0));
        let is_other = match &self {
            Self::Language(own) => own.as_tail_call().is_some(),
            other => !matches!(other, Self::If(_)),
        };
        if is_other || is_simple(&self) || compile::one_level(&self, stand_in).is_none() {
            return self;
        }
        Self::FastPath(Box::new((FastPath::default(), self)))
    }
}
