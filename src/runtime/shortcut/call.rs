//! Calls within a formula. They count the steps that the walker would, and give up well within its
//! limit on depth.

use super::draft::{Draft, Lower};
use super::formula::{AGAIN, Context, Formula, ONWARD, Operand, likely};
use crate::runtime::limits::STEPS_BETWEEN_POLLS;
use crate::runtime::{Frame, Function, GlobalId, Kind, Machine, Node, Own, Value};

/// The frame of a function that runs as a formula. It lies on the native stack.
type Slots = [Value; 12];
const EMPTY: Slots = [Value::ZERO; 12];

/// What the function that is running as a formula has used, and may use.
#[derive(Default)]
pub(crate) struct Allowance {
    steps_taken: u64,
    /// The lowest address on the native stack at which it may make a call.
    floor: usize,
}

impl Machine {
    #[inline(always)]
    pub(super) fn step_in_formula(&mut self) -> Option<()> {
        self.allowance.steps_taken += 1;
        let taken = self.allowance.steps_taken;
        (!taken.is_multiple_of(STEPS_BETWEEN_POLLS) || self.may_take(taken)).then_some(())
    }
}

impl<O: Own> Function<O> {
    /// Runs a call that the walker has begun.
    #[inline(always)]
    pub(in crate::runtime) fn by_shortcut<'a>(
        &'a self,
        frame: Frame,
        context: &mut Context<'a, O>,
    ) -> Option<Value> {
        let (machine, mut slots) = (&mut *context.machine, EMPTY);
        if machine.is_recording() || machine.native_stack_is_low() {
            return None;
        }
        if self.arity >= slots.len() {
            return self.shortcut.give_up(machine);
        }
        for (offset, slot) in slots.iter_mut().enumerate().take(self.arity + 1) {
            *slot = machine.stack[frame + offset];
        }
        // Each call has its slots on the native stack, so a floor there bounds the depth too.
        machine.allowance =
            Allowance { steps_taken: 0, floor: machine.floor_for_calls(size_of::<Slots>()) };
        let value = self.run(&mut slots, context);
        let (steps, machine) = (context.machine.allowance.steps_taken, &mut *context.machine);
        if value.is_none() || !machine.has_steps(steps) {
            machine.undo_changes();
            return self.shortcut.give_up(machine);
        }
        machine.keep_changes();
        machine.count_steps(steps);
        value
    }

    #[inline(always)]
    fn run<'a>(&'a self, frame: &mut Slots, context: &mut Context<'a, O>) -> Option<Value> {
        let (mut function, mut has_looped) = (self, false);
        while function.shortcut.is_open(context.machine) {
            let body = function.shortcut.formula(&function.body, function.arity);
            let result =
                if has_looped { body.repeat(frame, context) } else { body.value(frame, context) };
            let Some(value) = likely(result) else { break };
            if value != AGAIN && value != ONWARD {
                return result;
            }
            has_looped = value == AGAIN;
            function = context.next.take().unwrap_or(function);
            if context.machine.step_in_formula().is_none() {
                break;
            }
        }
        function.shortcut.give_up(context.machine);
        self.shortcut.give_up(context.machine)
    }
}

/// How a call finds what it runs.
pub(crate) trait Callee<O: Own>: Send + 'static {
    /// What goes into slot 0: the closure or the receiver.
    fn head(&self, frame: &mut [Value], context: &mut Context<'_, O>) -> Option<Value>;

    fn function<'a>(&self, head: Value, context: &mut Context<'a, O>) -> Option<&'a Function<O>>;

    /// Whether this head means one function at every call, and hands it the arguments as they are.
    fn always_means_one(_head: Value) -> bool {
        false
    }
}

/// The callee in a language whose functions are values.
pub(crate) enum Closures<O: Own> {
    Global(GlobalId),
    Other(Operand<O>),
}

impl<O: Own> Callee<O> for Closures<O> {
    #[inline(always)]
    fn always_means_one(head: Value) -> bool {
        head.is(Kind::Closure)
    }

    #[inline(always)]
    fn head(&self, frame: &mut [Value], context: &mut Context<'_, O>) -> Option<Value> {
        match self {
            Self::Global(id) => Some(context.machine.global(*id)),
            Self::Other(operand) => operand.value(frame, context),
        }
    }

    #[inline(always)]
    fn function<'a>(&self, head: Value, context: &mut Context<'a, O>) -> Option<&'a Function<O>> {
        head.is(Kind::Closure).then(|| &context.functions[head.tag() as usize])
    }
}

struct Call<O: Own, C, const COUNT: usize> {
    callee: C,
    arguments: [Operand<O>; COUNT],
}

impl<O: Own, C: Callee<O>, const COUNT: usize> Call<O, C, COUNT> {
    #[inline(always)]
    fn arguments(
        &self,
        values: &mut [Value],
        frame: &mut [Value],
        context: &mut Context<'_, O>,
    ) -> Option<()> {
        for (value, argument) in values.iter_mut().zip(&self.arguments) {
            *value = likely(argument.value(frame, context))?;
        }
        Some(())
    }

    #[inline(always)]
    fn function<'a>(&self, head: Value, context: &mut Context<'a, O>) -> Option<&'a Function<O>> {
        likely(self.callee.function(head, context).filter(|function| function.arity == COUNT))
    }
}

impl<O: Own, C: Callee<O>, const COUNT: usize> Formula<O> for Call<O, C, COUNT> {
    fn value(&self, frame: &mut [Value], context: &mut Context<'_, O>) -> Option<Value> {
        let mut slots = EMPTY;
        slots[0] = self.callee.head(frame, context)?;
        self.arguments(&mut slots[1..], frame, context)?;
        likely((slots.as_ptr().addr() > context.machine.allowance.floor).then_some(()))?;
        context.machine.step_in_formula()?;
        self.function(slots[0], context)?.run(&mut slots, context)
    }
}

struct TailCall<O: Own, C, const COUNT: usize> {
    call: Call<O, C, COUNT>,
    /// Whether it has as many arguments as the function that it is in.
    may_loop: bool,
}

impl<O: Own, C: Callee<O>, const COUNT: usize> Formula<O> for TailCall<O, C, COUNT> {
    fn value(&self, frame: &mut [Value], context: &mut Context<'_, O>) -> Option<Value> {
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
pub(crate) fn draft_call<'n, O: Own, C: Callee<O>>(
    callee: C,
    arguments: impl Iterator<Item = &'n Node<O>>,
    replaces: Option<usize>,
    lower: Lower<'_, O>,
) -> Option<Draft<O>> {
    let arguments =
        arguments.map(|it| lower(it).map(Draft::operand)).collect::<Option<Vec<_>>>()?;
    macro_rules! by_count {
        ($($count:literal)*) => {
            match arguments.len() {
                $($count => {
                    let call = Call::<O, C, $count> { callee, arguments: arguments.try_into().ok()? };
                    Some(match replaces {
                        Some(arity) => Draft::nested(TailCall { call, may_loop: arity == $count }),
                        None => Draft::nested(call),
                    })
                })*
                _ => None,
            }
        };
    }
    by_count!(0 1 2 3 4 5 6 7)
}
