//! Calls within a compiled expression. They count the steps that the walker would, and give up well within its
//! limit on depth.

use super::compile::{CompileOperand, ExprCompiler};
use super::expr::{AGAIN, CompiledExpr, Context, ONWARD, Operand, likely};
use crate::runtime::limits::STEPS_BETWEEN_POLLS;
use crate::runtime::{Frame, Function, GlobalId, Kind, LanguageNode, Machine, Node, Value};

/// The frame of a function that runs as a compiled expression. It lies on the native stack.
type Slots = [Value; 12];
const EMPTY: Slots = [Value::ZERO; 12];

/// What the function that is running as a compiled expression has used, and may use.
#[derive(Default)]
pub(crate) struct Budget {
    steps_taken: u64,
    /// The lowest address on the native stack at which it may make a call.
    floor: usize,
}

impl Machine {
    #[inline(always)]
    pub(super) fn step_on_fast_path(&mut self) -> Option<()> {
        self.budget.steps_taken += 1;
        let taken = self.budget.steps_taken;
        (!taken.is_multiple_of(STEPS_BETWEEN_POLLS) || self.may_take(taken)).then_some(())
    }
}

impl<L: LanguageNode> Function<L> {
    /// Runs a call that the walker has begun.
    #[inline(always)]
    pub(in crate::runtime) fn by_fast_path<'a>(
        &'a self,
        frame: Frame,
        context: &mut Context<'a, L>,
    ) -> Option<Value> {
        let (machine, mut slots) = (&mut *context.machine, EMPTY);
        if machine.is_recording() || machine.native_stack_is_low() {
            return None;
        }
        if self.arity >= slots.len() {
            return self.fast_path.give_up(machine);
        }
        for (offset, slot) in slots.iter_mut().enumerate().take(self.arity + 1) {
            *slot = machine.stack[frame + offset];
        }
        // Each call has its slots on the native stack, so a floor there bounds the depth too.
        machine.budget =
            Budget { steps_taken: 0, floor: machine.floor_for_calls(size_of::<Slots>()) };
        let value = self.run(&mut slots, context);
        let (steps, machine) = (context.machine.budget.steps_taken, &mut *context.machine);
        if value.is_none() || !machine.has_steps(steps) {
            machine.undo_changes();
            return self.fast_path.give_up(machine);
        }
        machine.keep_changes();
        machine.count_steps(steps);
        value
    }

    #[inline(always)]
    fn run<'a>(&'a self, frame: &mut Slots, context: &mut Context<'a, L>) -> Option<Value> {
        let (mut function, mut has_looped) = (self, false);
        while function.fast_path.is_open(context.machine) {
            let body = function.fast_path.compiled(&function.body, function.arity);
            let result =
                if has_looped { body.repeat(frame, context) } else { body.value(frame, context) };
            let Some(value) = likely(result) else { break };
            if value != AGAIN && value != ONWARD {
                return result;
            }
            has_looped = value == AGAIN;
            function = context.next.take().unwrap_or(function);
            if context.machine.step_on_fast_path().is_none() {
                break;
            }
        }
        function.fast_path.give_up(context.machine);
        self.fast_path.give_up(context.machine)
    }
}

/// How a call finds what it runs.
pub(crate) trait Callee<L: LanguageNode>: Send + 'static {
    /// What goes into slot 0: the closure or the receiver.
    fn head(&self, frame: &mut [Value], context: &mut Context<'_, L>) -> Option<Value>;

    fn function<'a>(&self, head: Value, context: &mut Context<'a, L>) -> Option<&'a Function<L>>;

    /// Whether this head means one function at every call, and hands it the arguments as they are.
    fn always_means_one(_head: Value) -> bool {
        false
    }
}

/// The callee in a language whose functions are values.
pub(crate) enum Closures<L: LanguageNode> {
    Global(GlobalId),
    Other(Operand<L>),
}

impl<L: LanguageNode> Callee<L> for Closures<L> {
    #[inline(always)]
    fn always_means_one(head: Value) -> bool {
        head.is(Kind::Closure)
    }

    #[inline(always)]
    fn head(&self, frame: &mut [Value], context: &mut Context<'_, L>) -> Option<Value> {
        match self {
            Self::Global(id) => Some(context.machine.global(*id)),
            Self::Other(operand) => operand.value(frame, context),
        }
    }

    #[inline(always)]
    fn function<'a>(&self, head: Value, context: &mut Context<'a, L>) -> Option<&'a Function<L>> {
        head.is(Kind::Closure).then(|| &context.functions[head.tag() as usize])
    }
}

struct Call<L: LanguageNode, C, const COUNT: usize> {
    callee: C,
    arguments: [Operand<L>; COUNT],
}

impl<L: LanguageNode, C: Callee<L>, const COUNT: usize> Call<L, C, COUNT> {
    #[inline(always)]
    fn arguments(
        &self,
        values: &mut [Value],
        frame: &mut [Value],
        context: &mut Context<'_, L>,
    ) -> Option<()> {
        for (value, argument) in values.iter_mut().zip(&self.arguments) {
            *value = likely(argument.value(frame, context))?;
        }
        Some(())
    }

    #[inline(always)]
    fn function<'a>(&self, head: Value, context: &mut Context<'a, L>) -> Option<&'a Function<L>> {
        likely(self.callee.function(head, context).filter(|function| function.arity == COUNT))
    }
}

impl<L: LanguageNode, C: Callee<L>, const COUNT: usize> CompiledExpr<L> for Call<L, C, COUNT> {
    fn value(&self, frame: &mut [Value], context: &mut Context<'_, L>) -> Option<Value> {
        let mut slots = EMPTY;
        slots[0] = self.callee.head(frame, context)?;
        self.arguments(&mut slots[1..], frame, context)?;
        likely((slots.as_ptr().addr() > context.machine.budget.floor).then_some(()))?;
        context.machine.step_on_fast_path()?;
        self.function(slots[0], context)?.run(&mut slots, context)
    }
}

struct TailCall<L: LanguageNode, C, const COUNT: usize> {
    call: Call<L, C, COUNT>,
    /// Whether it has as many arguments as the function that it is in.
    may_loop: bool,
}

impl<L: LanguageNode, C: Callee<L>, const COUNT: usize> CompiledExpr<L> for TailCall<L, C, COUNT> {
    fn value(&self, frame: &mut [Value], context: &mut Context<'_, L>) -> Option<Value> {
        let frame: &mut Slots = likely(frame.first_chunk_mut())?;
        let (head, mut arguments) = (self.call.callee.head(frame, context)?, [Value::ZERO; COUNT]);
        self.call.arguments(&mut arguments, frame, context)?;
        frame[1..=COUNT].copy_from_slice(&arguments);
        if self.may_loop && head == frame[0] && C::always_means_one(head) {
            return Some(AGAIN);
        }
        frame[0] = head;
        context.next = Some(self.call.function(head, context)?);
        Some(ONWARD)
    }
}

/// For a tail call, `replaces` is the arity of the function that it is in.
pub(crate) fn compile_call<'n, L: LanguageNode, C: Callee<L>>(
    callee: C,
    arguments: impl Iterator<Item = &'n Node<L>>,
    replaces: Option<usize>,
    lower: CompileOperand<'_, L>,
) -> Option<ExprCompiler<L>> {
    let arguments =
        arguments.map(|it| lower(it).map(ExprCompiler::operand)).collect::<Option<Vec<_>>>()?;
    macro_rules! by_count {
        ($($count:literal)*) => {
            match arguments.len() {
                $($count => {
                    let call = Call::<L, C, $count> { callee, arguments: arguments.try_into().ok()? };
                    Some(match replaces {
                        Some(arity) => ExprCompiler::nested(TailCall { call, may_loop: arity == $count }),
                        None => ExprCompiler::nested(call),
                    })
                })*
                _ => None,
            }
        };
    }
    by_count!(0 1 2 3 4 5 6 7)
}
