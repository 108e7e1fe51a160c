//! From ordinary nodes to a compiled expression.

use super::expr::{
    Binding, Choice, CompiledExpr, Context, Field, Offset, Operand, Operation, Slot, by_shape,
    likely,
};
use super::journal::Location;
use crate::runtime::{Comparison, Divisor, GlobalId, Int, Kind, LanguageNode, Node, Truth, Value};

/// A compiled expression in the making.
pub(crate) enum ExprCompiler<L: LanguageNode> {
    Done(Operand<L>),
    /// Two operands and two arms. It stays open, so that an `if` around it can take its place.
    Choice(Relation, Box<[Self; 4]>),
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Relation {
    /// Of integers.
    Less,
    /// Of integers.
    Greater,
    /// Of integers.
    Equal,
    /// Of any two words.
    Same,
    /// Of any two booleans.
    SameBoolean,
    /// Whether the left is of this kind.
    Is(Kind),
}

/// Makes the compiled form of an operand. `None` if there is none.
pub(crate) type CompileOperand<'a, L> = &'a mut dyn FnMut(&Node<L>) -> Option<ExprCompiler<L>>;

/// For a node in a function of `arity` parameters. It always gives up if the node has no compiled form.
#[cold]
pub(super) fn function_body<L: LanguageNode>(node: &Node<L>, arity: usize) -> Operand<L> {
    fn whole<L: LanguageNode>(node: &Node<L>, arity: usize) -> Option<ExprCompiler<L>> {
        let lower = &mut |operand: &Node<L>| whole(operand, arity);
        match node {
            Node::Call(call) => L::compile_call(call, None, lower),
            Node::TailCall(call) => L::compile_call(call, Some(arity), lower),
            Node::Language(own) => own.compile_assignment(lower).or_else(|| own.compile(lower)),
            _ => one_level(node, lower),
        }
    }
    whole(node, arity).unwrap_or_else(|| ExprCompiler::reading(|_| None)).operand()
}

/// One level, unless that is a call or an assignment.
pub(super) fn one_level<L: LanguageNode>(
    node: &Node<L>,
    lower: CompileOperand<'_, L>,
) -> Option<ExprCompiler<L>> {
    Some(match *node {
        Node::Constant(value) => value.into(),
        Node::Local(slot) => ExprCompiler::slot(slot),
        Node::Captured(index) => ExprCompiler::slot(0).field(Kind::Closure, index),
        Node::FastPath(ref fast_path) => lower(&fast_path.1)?,
        Node::Checkpoint(ref checkpoint) => lower(checkpoint.unwatched()?)?,
        Node::If(ref choice) => {
            let (then, otherwise) = (lower(&choice.then)?, lower(&choice.otherwise)?);
            let (relation, falsehood) = match choice.truth {
                Truth::OfBooleans => (Relation::SameBoolean, Value::FALSE),
                Truth::AllBut(falsehood) => (Relation::Same, falsehood),
            };
            ExprCompiler::choice(
                relation,
                [lower(&choice.guard)?, falsehood.into(), otherwise, then],
            )
        }
        Node::Let(ref binding) => lower(&binding.value)?.bound(binding.slot, lower(&binding.body)?),
        Node::Language(ref own) => own.compile(lower)?,
        Node::Closure(_) | Node::Call(_) | Node::TailCall(_) => return None,
    })
}

impl<L: LanguageNode> From<Value> for ExprCompiler<L> {
    fn from(value: Value) -> Self {
        Self::Done(Operand::Constant(value))
    }
}

/// The value of a variable, unless it has none yet.
#[inline(always)]
fn assigned(value: Value) -> Option<Value> {
    (value != Value::UNASSIGNED).then_some(value)
}

impl<L: LanguageNode> ExprCompiler<L> {
    pub fn slot(slot: u32) -> Self {
        Self::Done(Operand::Slot(Slot(slot)))
    }

    pub(super) fn nested(compiled: impl CompiledExpr<L> + 'static) -> Self {
        Self::Done(Operand::Nested(Box::new(compiled)))
    }

    fn reading(read: impl Fn(&mut Context<'_, L>) -> Option<Value> + Send + 'static) -> Self {
        let apply = move |_, _, context: &mut Context<'_, L>| read(context);
        Self::nested(Operation { left: Value::ZERO, right: Value::ZERO, apply })
    }

    pub fn global(id: GlobalId) -> Self {
        Self::reading(move |context| assigned(context.machine.global(id)))
    }

    /// Puts its value in a slot, and then gives that of `body`.
    pub fn bound(self, slot: u32, body: Self) -> Self {
        Self::nested(Binding { slot, value: self.operand(), body: body.operand() })
    }

    /// Puts a value in the location that this one has packed, and gives the value.
    pub fn store(self, value: Self) -> Self {
        self.with(value, |location, value, context| {
            context.machine.store(Location::unpacked(location), value).map(|()| value)
        })
    }

    pub fn if_assigned(self) -> Self {
        self.map(|value, _| assigned(value))
    }

    pub fn cell_contents(self) -> Self {
        self.map(|cell, context| assigned(context.machine.heap.field(cell, 0)))
    }

    /// A field of an object, which must be of a kind.
    pub fn field(self, kind: Kind, index: u32) -> Self {
        match self {
            Self::Done(Operand::Slot(slot)) => Self::Done(Operand::Field(Field(slot, kind, index))),
            other => other.map(move |value, context| {
                context.machine.heap.field_of(value, kind, index as usize)
            }),
        }
    }

    pub fn map(
        self,
        apply: impl Fn(Value, &mut Context<'_, L>) -> Option<Value> + Send + 'static,
    ) -> Self {
        let (left, right) = (self.operand(), Value::ZERO);
        let apply = move |value, _, context: &mut Context<'_, L>| apply(value, context);
        by_shape!(left => Self::nested(Operation { left, right, apply }))
    }

    pub fn with(
        self,
        other: Self,
        apply: impl Fn(Value, Value, &mut Context<'_, L>) -> Option<Value> + Send + 'static,
    ) -> Self {
        let (left, right) = (self.operand(), other.operand());
        Self::nested(Operation { left, right, apply })
    }

    /// The same, compiled for each pair of shapes, as the commonest operations deserve.
    fn with_shapes(
        self,
        other: Self,
        apply: impl Fn(Value, Value, &mut Context<'_, L>) -> Option<Value> + Send + 'static,
    ) -> Self {
        let (left, right) = (self.operand(), other.operand());
        by_shape!(left => by_shape!(right => Self::nested(Operation { left, right, apply })))
    }

    pub fn plus(self, other: Self) -> Self {
        match (self, other.as_constant().and_then(Value::as_int)) {
            (Self::Done(Operand::Slot(slot)), Some(step)) => {
                Self::Done(Operand::Offset(Offset(slot, step)))
            }
            (left, _) => left.arithmetic(other, Int::add),
        }
    }

    pub fn minus(self, other: Self) -> Self {
        match other.as_constant().and_then(Value::as_int).map(|step| Int::new(0).subtract(step)) {
            Some((negated, false)) => self.plus(Value::from(negated).into()),
            _ => self.arithmetic(other, Int::subtract),
        }
    }

    pub fn times(self, other: Self) -> Self {
        self.arithmetic(other, Int::multiply)
    }

    /// An operation on two integers, which says whether it wrapped around.
    fn arithmetic(
        self,
        other: Self,
        apply: impl Fn(Int, Int) -> (Int, bool) + Send + 'static,
    ) -> Self {
        self.with_shapes(other, move |left, right, context| {
            let (result, wrapped) = apply(likely(left.as_int())?, likely(right.as_int())?);
            let is_quiet =
                likely((!wrapped).then_some(())).is_some() || context.machine.has_overflowed();
            is_quiet.then_some(result.into())
        })
    }

    /// What `pick` makes of a quotient toward zero, its remainder and the divisor.
    pub fn division(
        self,
        divisor: Self,
        pick: impl Fn([Int; 3], &mut Context<'_, L>) -> Option<Int> + Send + 'static,
    ) -> Self {
        if let Some(by) = divisor.as_constant().and_then(Value::as_int)
            && let Some(divisor) = Divisor::new(by)
        {
            return self.map(move |left, context| {
                let (quotient, remainder) = divisor.divide(left.as_int()?);
                pick([quotient, remainder, by], context).map(Value::from)
            });
        }
        self.with_shapes(divisor, move |left, right, context| {
            let (left, right) = (left.as_int()?, right.as_int()?);
            let (quotient, false) = left.divide(right)? else { return None };
            pick([quotient, left.remainder(right)?, right], context).map(Value::from)
        })
    }

    /// Compares two integers, and gives the first of two values if the comparison holds.
    pub fn compared(self, comparison: Comparison, other: Self, [yes, no]: [Value; 2]) -> Self {
        let (yes, no) = (yes.into(), no.into());
        match comparison {
            Comparison::Equal => Self::choice(Relation::Equal, [self, other, yes, no]),
            Comparison::NotEqual => Self::choice(Relation::Equal, [self, other, no, yes]),
            Comparison::Less => Self::choice(Relation::Less, [self, other, yes, no]),
            Comparison::GreaterEqual => Self::choice(Relation::Less, [self, other, no, yes]),
            Comparison::Greater => Self::choice(Relation::Greater, [self, other, yes, no]),
            Comparison::LessEqual => Self::choice(Relation::Greater, [self, other, no, yes]),
        }
    }

    /// Whether a relation holds, as a boolean.
    pub fn is(self, relation: Relation, other: Self) -> Self {
        Self::choice(relation, [self, other, Value::TRUE.into(), Value::FALSE.into()])
    }

    fn as_constant(&self) -> Option<Value> {
        if let Self::Done(Operand::Constant(value)) = self { Some(*value) } else { None }
    }

    /// `if (if a < b then true else false) then x else y` becomes `if a < b then x else y`.
    fn choice(relation: Relation, [left, right, then, otherwise]: [Self; 4]) -> Self {
        let holds = |arm: &Self| relation.holds(arm.as_constant()?, right.as_constant()?);
        match left {
            Self::Choice(inner, parts)
                if holds(&parts[2]).zip(holds(&parts[3])).is_some_and(|(a, b)| a != b) =>
            {
                let arms = if holds(&parts[2]) == Some(true) {
                    (then, otherwise)
                } else {
                    (otherwise, then)
                };
                let [left, right, ..] = *parts;
                Self::Choice(inner, Box::new([left, right, arms.0, arms.1]))
            }
            _ => Self::Choice(relation, Box::new([left, right, then, otherwise])),
        }
    }

    pub fn operand(self) -> Operand<L> {
        fn choice<L: LanguageNode>(
            [left, right, then, otherwise]: [Operand<L>; 4],
            holds: impl Fn(Value, Value) -> Option<bool> + Send + 'static,
        ) -> Operand<L> {
            let apply = move |left, right, _: &mut Context<'_, L>| holds(left, right);
            Operand::Nested(by_shape!(left => by_shape!(right => {
                Box::new(Choice { guard: Operation { left, right, apply }, then, otherwise })
            })))
        }
        let (relation, parts) = match self {
            Self::Done(operand) => return operand,
            Self::Choice(relation, parts) => (relation, parts.map(Self::operand)),
        };
        match relation {
            Relation::Less => choice(parts, |a, b| Relation::Less.holds(a, b)),
            Relation::Greater => choice(parts, |a, b| Relation::Greater.holds(a, b)),
            Relation::Equal => choice(parts, |a, b| Relation::Equal.holds(a, b)),
            Relation::Same => choice(parts, |a, b| Relation::Same.holds(a, b)),
            _ => {
                let [left, right, then, otherwise] = parts;
                let apply = move |left, right, _: &mut Context<'_, L>| relation.holds(left, right);
                Operand::Nested(Box::new(Choice {
                    guard: Operation { left, right, apply },
                    then,
                    otherwise,
                }))
            }
        }
    }
}

impl Relation {
    #[inline(always)]
    fn holds(self, left: Value, right: Value) -> Option<bool> {
        let are_integers = left.bits() & right.bits() & 1 == 1;
        match self {
            Self::Less => are_integers.then_some((left.bits() as i64) < right.bits() as i64),
            Self::Greater => are_integers.then_some(left.bits() as i64 > right.bits() as i64),
            Self::Equal => are_integers.then_some(left == right),
            Self::Same => Some(left == right),
            Self::SameBoolean => {
                (left.is(Kind::Bool) && right.is(Kind::Bool)).then_some(left == right)
            }
            Self::Is(kind) => Some(left.is(kind)),
        }
    }
}
