//! The nodes of a compiled expression. Each is generic in its operation and in the shapes of its operands, so
//! the compiler makes `n - 1`, `a * b` or `if n < 2` into a few instructions with no dispatch inside.

use crate::runtime::{Function, Heap, Int, Kind, LanguageNode, Machine, Value};

/// What a tail call gives in place of a value, with its arguments in the frame: one of the function
/// that is running, and one of the context's `next`.
pub(super) const AGAIN: Value = Value::immediate(Kind::Cell, 1);
pub(super) const ONWARD: Value = Value::immediate(Kind::Cell, 2);

/// What a compiled expression works on.
pub(crate) struct Context<'a, L: LanguageNode> {
    pub machine: &'a mut Machine,
    pub functions: &'a L::Functions,
    pub state: &'a L::State,
    pub(super) next: Option<&'a Function<L>>,
}

impl<'a, L: LanguageNode> Context<'a, L> {
    #[inline(always)]
    pub fn new(machine: &'a mut Machine, functions: &'a L::Functions, state: &'a L::State) -> Self {
        Self { machine, functions, state, next: None }
    }
}

pub(crate) trait CompiledExpr<L: LanguageNode>: Send {
    /// `None` is giving up.
    fn value(&self, frame: &mut [Value], context: &mut Context<'_, L>) -> Option<Value>;

    /// The same for a whole body, which may take its own tail calls as a loop and count them.
    fn repeat(&self, frame: &mut [Value], context: &mut Context<'_, L>) -> Option<Value> {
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
pub(crate) fn keep_branch() {
    std::hint::black_box(());
}

pub(crate) struct Slot(pub u32);

impl Slot {
    #[inline(always)]
    fn of(&self, frame: &[Value]) -> Option<Value> {
        likely(frame.get(self.0 as usize).copied())
    }
}

impl<L: LanguageNode> CompiledExpr<L> for Slot {
    #[inline(always)]
    fn value(&self, frame: &mut [Value], _: &mut Context<'_, L>) -> Option<Value> {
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

impl<L: LanguageNode> CompiledExpr<L> for Offset {
    #[inline(always)]
    fn value(&self, frame: &mut [Value], _: &mut Context<'_, L>) -> Option<Value> {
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

impl<L: LanguageNode> CompiledExpr<L> for Field {
    #[inline(always)]
    fn value(&self, frame: &mut [Value], context: &mut Context<'_, L>) -> Option<Value> {
        self.of(frame, &context.machine.heap)
    }
}

impl<L: LanguageNode> CompiledExpr<L> for Value {
    #[inline(always)]
    fn value(&self, _: &mut [Value], _: &mut Context<'_, L>) -> Option<Value> {
        Some(*self)
    }
}

impl<L: LanguageNode> CompiledExpr<L> for Box<dyn CompiledExpr<L>> {
    #[inline(always)]
    fn value(&self, frame: &mut [Value], context: &mut Context<'_, L>) -> Option<Value> {
        likely((**self).value(frame, context))
    }
}

/// A compiled expression of any of those shapes.
pub(crate) enum Operand<L: LanguageNode> {
    Slot(Slot),
    Constant(Value),
    Offset(Offset),
    Field(Field),
    Nested(Box<dyn CompiledExpr<L>>),
}

/// Compiles `$body` once for each shape, with `$operand` standing for what the shape holds.
macro_rules! by_shape {
    ($operand:ident => $body:expr) => {
        match $operand {
            // In a browser the size of the download matters more, and in development the time to build.
            $operand if crate::stack::IS_IN_BROWSER || cfg!(development) => $body,
            Operand::Slot($operand) => $body,
            Operand::Constant($operand) => $body,
            Operand::Offset($operand) => $body,
            Operand::Field($operand) => $body,
            Operand::Nested($operand) => $body,
        }
    };
}
pub(super) use by_shape;

impl<L: LanguageNode> CompiledExpr<L> for Operand<L> {
    #[inline(always)]
    fn value(&self, frame: &mut [Value], context: &mut Context<'_, L>) -> Option<Value> {
        if let Self::Nested(compiled) = self {
            return (**compiled).value(frame, context);
        }
        keep_branch();
        if let Self::Slot(slot) = self {
            return slot.value(frame, context);
        }
        keep_branch();
        match self {
            Self::Offset(offset) => offset.value(frame, context),
            Self::Field(field) => field.value(frame, context),
            Self::Constant(value) => Some(*value),
            _ => None,
        }
    }

    #[inline(always)]
    fn repeat(&self, frame: &mut [Value], context: &mut Context<'_, L>) -> Option<Value> {
        if let Self::Nested(compiled) = self {
            (**compiled).repeat(frame, context)
        } else {
            self.value(frame, context)
        }
    }
}

pub(super) struct Operation<A, B, F> {
    pub left: A,
    pub right: B,
    pub apply: F,
}

impl<A, B, F> Operation<A, B, F> {
    #[inline(always)]
    fn result<L: LanguageNode, T>(
        &self,
        frame: &mut [Value],
        context: &mut Context<'_, L>,
    ) -> Option<T>
    where
        A: CompiledExpr<L>,
        B: CompiledExpr<L>,
        F: Fn(Value, Value, &mut Context<'_, L>) -> Option<T>,
    {
        likely((self.apply)(
            self.left.value(frame, context)?,
            self.right.value(frame, context)?,
            context,
        ))
    }
}

impl<L: LanguageNode, A: CompiledExpr<L>, B: CompiledExpr<L>, F> CompiledExpr<L>
    for Operation<A, B, F>
where
    F: Fn(Value, Value, &mut Context<'_, L>) -> Option<Value> + Send,
{
    fn value(&self, frame: &mut [Value], context: &mut Context<'_, L>) -> Option<Value> {
        self.result(frame, context)
    }
}

/// An `if` together with the comparison in its guard.
pub(super) struct Choice<L: LanguageNode, A, B, F> {
    pub guard: Operation<A, B, F>,
    pub then: Operand<L>,
    pub otherwise: Operand<L>,
}

impl<L: LanguageNode, A: CompiledExpr<L>, B: CompiledExpr<L>, F> CompiledExpr<L>
    for Choice<L, A, B, F>
where
    F: Fn(Value, Value, &mut Context<'_, L>) -> Option<bool> + Send,
{
    #[inline(always)]
    fn value(&self, frame: &mut [Value], context: &mut Context<'_, L>) -> Option<Value> {
        choose(self.guard.result(frame, context)?, &self.then, &self.otherwise)
            .value(frame, context)
    }

    fn repeat(&self, frame: &mut [Value], context: &mut Context<'_, L>) -> Option<Value> {
        loop {
            let value = likely(self.value(frame, context))?;
            if value != AGAIN {
                return Some(value);
            }
            context.machine.step_on_fast_path()?;
        }
    }
}

/// Picks an arm by a jump.
#[inline(always)]
pub(crate) fn choose<'a, N>(truth: bool, then: &'a N, otherwise: &'a N) -> &'a N {
    if truth {
        keep_branch();
        then
    } else {
        otherwise
    }
}

pub(super) struct Binding<L: LanguageNode> {
    pub slot: u32,
    pub value: Operand<L>,
    pub body: Operand<L>,
}

impl<L: LanguageNode> CompiledExpr<L> for Binding<L> {
    fn value(&self, frame: &mut [Value], context: &mut Context<'_, L>) -> Option<Value> {
        *frame.get_mut(self.slot as usize)? = self.value.value(frame, context)?;
        self.body.value(frame, context)
    }
}
