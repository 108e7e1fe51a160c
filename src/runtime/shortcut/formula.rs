//! The nodes of a formula. Each is generic in its operation and in the shapes of its operands, so
//! the compiler makes `n - 1`, `a * b` or `if n < 2` into a few instructions with no dispatch inside.

use crate::runtime::{Function, Heap, Int, Kind, Machine, Own, Value};

/// What a tail call gives in place of a value, with its arguments in the frame: one of the function
/// that is running, and one of the context's `next`.
pub(super) const AGAIN: Value = Value::immediate(Kind::Cell, 1);
pub(super) const ONWARD: Value = Value::immediate(Kind::Cell, 2);

/// What a formula works on.
pub(crate) struct Context<'a, O: Own> {
    pub machine: &'a mut Machine,
    pub functions: &'a O::Functions,
    pub state: &'a O::State,
    pub(super) next: Option<&'a Function<O>>,
}

impl<'a, O: Own> Context<'a, O> {
    #[inline(always)]
    pub fn new(machine: &'a mut Machine, functions: &'a O::Functions, state: &'a O::State) -> Self {
        Self { machine, functions, state, next: None }
    }
}

pub(crate) trait Formula<O: Own>: Send {
    /// `None` is giving up.
    fn value(&self, frame: &mut [Value], context: &mut Context<'_, O>) -> Option<Value>;

    /// The same for a whole body, which may take its own tail calls as a loop and count them.
    fn repeat(&self, frame: &mut [Value], context: &mut Context<'_, O>) -> Option<Value> {
        self.value(frame, context)
    }
}

/// Keeps the way on straight, by telling the compiler that giving up is rare.
#[inline(always)]
pub(super) fn likely<T>(result: Option<T>) -> Option<T> {
    #[cold]
    fn rare() {}
    if result.is_none() {
        rare();
    }
    result
}

/// Keeps the compiler from merging a branch with its neighbours, into a conditional move or a jump
/// through a table. The processor guesses plain branches far more cheaply.
#[inline(always)]
pub(crate) fn apart() {
    std::hint::black_box(());
}

pub(crate) struct Slot(pub u32);

impl Slot {
    #[inline(always)]
    fn of(&self, frame: &[Value]) -> Option<Value> {
        likely(frame.get(self.0 as usize).copied())
    }
}

impl<O: Own> Formula<O> for Slot {
    #[inline(always)]
    fn value(&self, frame: &mut [Value], _: &mut Context<'_, O>) -> Option<Value> {
        self.of(frame)
    }
}

/// A slot's integer plus a constant.
pub(crate) struct Offset(pub Slot, pub Int);

impl Offset {
    #[inline(always)]
    pub(super) fn of(&self, frame: &[Value]) -> Option<Value> {
        let (sum, wrapped) = likely(self.0.of(frame)?.as_int())?.add(self.1);
        likely((!wrapped).then_some(sum.into()))
    }
}

impl<O: Own> Formula<O> for Offset {
    #[inline(always)]
    fn value(&self, frame: &mut [Value], _: &mut Context<'_, O>) -> Option<Value> {
        self.of(frame)
    }
}

/// A field of a slot's object, which must be of a kind.
pub(crate) struct Field(pub Slot, pub Kind, pub u32);

impl Field {
    #[inline(always)]
    pub(super) fn of(&self, frame: &[Value], heap: &Heap) -> Option<Value> {
        likely(heap.field_of(self.0.of(frame)?, self.1, self.2 as usize))
    }
}

impl<O: Own> Formula<O> for Field {
    #[inline(always)]
    fn value(&self, frame: &mut [Value], context: &mut Context<'_, O>) -> Option<Value> {
        self.of(frame, &context.machine.heap)
    }
}

impl<O: Own> Formula<O> for Value {
    #[inline(always)]
    fn value(&self, _: &mut [Value], _: &mut Context<'_, O>) -> Option<Value> {
        Some(*self)
    }
}

impl<O: Own> Formula<O> for Box<dyn Formula<O>> {
    #[inline(always)]
    fn value(&self, frame: &mut [Value], context: &mut Context<'_, O>) -> Option<Value> {
        likely((**self).value(frame, context))
    }
}

/// A formula of any of those shapes.
pub(crate) enum Operand<O: Own> {
    Slot(Slot),
    Constant(Value),
    Offset(Offset),
    Field(Field),
    Nested(Box<dyn Formula<O>>),
}

/// Compiles `$body` once for each shape, with `$operand` standing for what the shape holds.
macro_rules! by_shape {
    ($operand:ident => $body:expr) => {
        match $operand {
            // In a browser, the size of the download matters more.
            $operand if crate::stack::IS_IN_BROWSER => $body,
            Operand::Slot($operand) => $body,
            Operand::Constant($operand) => $body,
            Operand::Offset($operand) => $body,
            Operand::Field($operand) => $body,
            Operand::Nested($operand) => $body,
        }
    };
}
pub(super) use by_shape;

impl<O: Own> Formula<O> for Operand<O> {
    #[inline(always)]
    fn value(&self, frame: &mut [Value], context: &mut Context<'_, O>) -> Option<Value> {
        if let Self::Nested(formula) = self {
            return (**formula).value(frame, context);
        }
        apart();
        if let Self::Slot(slot) = self {
            return slot.value(frame, context);
        }
        apart();
        match self {
            Self::Offset(offset) => offset.value(frame, context),
            Self::Field(field) => field.value(frame, context),
            Self::Constant(value) => Some(*value),
            _ => None,
        }
    }

    #[inline(always)]
    fn repeat(&self, frame: &mut [Value], context: &mut Context<'_, O>) -> Option<Value> {
        if let Self::Nested(formula) = self {
            (**formula).repeat(frame, context)
        } else {
            self.value(frame, context)
        }
    }
}

pub(super) struct Operation<L, R, F> {
    pub left: L,
    pub right: R,
    pub apply: F,
}

impl<L, R, F> Operation<L, R, F> {
    #[inline(always)]
    fn result<O: Own, T>(&self, frame: &mut [Value], context: &mut Context<'_, O>) -> Option<T>
    where
        L: Formula<O>,
        R: Formula<O>,
        F: Fn(Value, Value, &mut Context<'_, O>) -> Option<T>,
    {
        likely((self.apply)(
            self.left.value(frame, context)?,
            self.right.value(frame, context)?,
            context,
        ))
    }
}

impl<O: Own, L: Formula<O>, R: Formula<O>, F> Formula<O> for Operation<L, R, F>
where
    F: Fn(Value, Value, &mut Context<'_, O>) -> Option<Value> + Send,
{
    fn value(&self, frame: &mut [Value], context: &mut Context<'_, O>) -> Option<Value> {
        self.result(frame, context)
    }
}

/// An `if` together with the comparison in its guard.
pub(super) struct Choice<O: Own, L, R, F> {
    pub guard: Operation<L, R, F>,
    pub then: Operand<O>,
    pub otherwise: Operand<O>,
}

impl<O: Own, L: Formula<O>, R: Formula<O>, F> Formula<O> for Choice<O, L, R, F>
where
    F: Fn(Value, Value, &mut Context<'_, O>) -> Option<bool> + Send,
{
    #[inline(always)]
    fn value(&self, frame: &mut [Value], context: &mut Context<'_, O>) -> Option<Value> {
        choose(self.guard.result(frame, context)?, &self.then, &self.otherwise)
            .value(frame, context)
    }

    fn repeat(&self, frame: &mut [Value], context: &mut Context<'_, O>) -> Option<Value> {
        loop {
            let value = likely(self.value(frame, context))?;
            if value != AGAIN {
                return Some(value);
            }
            context.machine.step_in_formula()?;
        }
    }
}

/// Picks an arm by a jump.
#[inline(always)]
pub(crate) fn choose<'a, N>(truth: bool, then: &'a N, otherwise: &'a N) -> &'a N {
    if truth {
        apart();
        then
    } else {
        otherwise
    }
}

pub(super) struct Binding<O: Own> {
    pub slot: u32,
    pub value: Operand<O>,
    pub body: Operand<O>,
}

impl<O: Own> Formula<O> for Binding<O> {
    fn value(&self, frame: &mut [Value], context: &mut Context<'_, O>) -> Option<Value> {
        *frame.get_mut(self.slot as usize)? = self.value.value(frame, context)?;
        self.body.value(frame, context)
    }
}
