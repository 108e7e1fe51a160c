//! What Scheme's own nodes, and the built-in procedures that allocate nothing, compute on the fast path.

use super::resolved::{Assign, Call, Functions, Node, Purpose, SchemeNode, Target};
use super::value::{Object, are_equal, are_same, is_number};
use crate::lang::scheme::syntax::builtin::Builtin::{self, *};
use crate::runtime::{
    self, CallSite, Closures, Comparison, CompileOperand, ExprCompiler, Heap, Int, Kind, Location,
    Relation, Site, Value, compile_call,
};

/// Each operand of a sum or a product is a level of its compiled expression.
const MOST_OPERANDS: usize = 8;
const ZERO: Int = Int::new(0);
const BOOLEANS: [Value; 2] = [Value::TRUE, Value::FALSE];

/// What is done when `/` leaves a remainder.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Division {
    /// In `sicp` it makes a fraction, and otherwise it is noted.
    #[default]
    Watched,
    Dropped(Site, [Int; 2]),
    Quiet,
}

/// From a remainder with the sign of the dividend, the one with the sign of the divisor.
#[inline(always)]
pub(super) fn modulo(remainder: Int, divisor: Int) -> Int {
    let is_opposed = remainder != ZERO && (remainder < ZERO) != (divisor < ZERO);
    if is_opposed { remainder.add(divisor).0 } else { remainder }
}

/// The field of a vector that an index means, if both are what they should be.
#[inline(always)]
pub(super) fn vector_index(heap: &Heap, vector: Value, index: Value) -> Option<usize> {
    let index = usize::try_from(index.as_int()?.get()).ok()?;
    (Object::Vector.includes(vector) && index < heap.length(vector)).then_some(index)
}

impl runtime::LanguageNode for SchemeNode {
    type Call = Call;
    type Functions = Functions;
    type State = Division;

    #[inline(always)]
    fn call_site(call: &Call) -> CallSite {
        call.call_site
    }

    fn compile(&self, lower: CompileOperand<'_, Self>) -> Option<ExprCompiler<Self>> {
        match self {
            Self::Global(id, _) => Some(ExprCompiler::global(*id)),
            Self::CellContents(cell, _) => Some(lower(cell)?.cell_contents()),
            Self::Boolean(guard, _) => {
                Some(lower(guard)?.map(|value, _| value.as_bool().and(Some(value))))
            }
            Self::Builtin(builtin, call) => of_builtin(*builtin, &call.arguments, lower),
            Self::Malformed(_) | Self::Assign(_) | Self::IsAmong(..) | Self::Cell(_) => None,
        }
    }

    fn compile_assignment(&self, lower: CompileOperand<'_, Self>) -> Option<ExprCompiler<Self>> {
        let (assignment, purpose) = match self {
            Self::Builtin(builtin, call) => {
                (of_mutator(*builtin, &call.arguments, lower)?, Purpose::Set)
            }
            Self::Assign(assign) => (assign.compile(lower)?, assign.purpose),
            _ => return None,
        };
        Some(match purpose {
            Purpose::Define => assignment,
            Purpose::Set => assignment.map(|_, _| Some(Value::UNSPECIFIED)),
        })
    }

    fn compile_call(
        call: &Call,
        replaces: Option<usize>,
        lower: CompileOperand<'_, Self>,
    ) -> Option<ExprCompiler<Self>> {
        let callee = match call.callee {
            Node::Language(Self::Global(id, _)) => Closures::Global(id),
            ref other => Closures::Other(lower(other)?.operand()),
        };
        compile_call(callee, call.arguments.iter(), replaces, lower)
    }
}

impl Assign {
    fn compile(&self, lower: CompileOperand<'_, SchemeNode>) -> Option<ExprCompiler<SchemeNode>> {
        let location = match self.target {
            Target::Slot(slot) => {
                return Some(lower(&self.value)?.bound(slot, ExprCompiler::slot(slot)));
            }
            Target::Cell(ref cell) => {
                lower(cell)?.map(|cell, _| Some(Location::field(cell, 0).packed()))
            }
            // The walker must see a built-in procedure being redefined.
            Target::Global(id) => ExprCompiler::global(id)
                .map(move |old, _| (!old.is(Kind::Builtin)).then(|| Location::global(id).packed())),
        };
        Some(location.store(lower(&self.value)?))
    }
}

fn of_builtin(
    builtin: Builtin,
    arguments: &[Node],
    lower: CompileOperand<'_, SchemeNode>,
) -> Option<ExprCompiler<SchemeNode>> {
    match arguments {
        // `of_mutator` has tried their operands. A second try at each level would be exponential.
        _ if matches!(builtin, SetCar | SetCdr) => None,
        [only] => of_one(builtin, lower(only)?),
        [first, second] => of_two(builtin, lower(first)?, lower(second)?),
        [first, rest @ ..]
            if matches!(builtin, Add | Subtract | Multiply) && rest.len() < MOST_OPERANDS =>
        {
            rest.iter().try_fold(lower(first)?, |total, next| of_two(builtin, total, lower(next)?))
        }
        _ => None,
    }
}

fn of_mutator(
    builtin: Builtin,
    arguments: &[Node],
    lower: CompileOperand<'_, SchemeNode>,
) -> Option<ExprCompiler<SchemeNode>> {
    let location = match (builtin, arguments) {
        (SetCar | SetCdr, [pair, _]) => lower(pair)?.map(move |pair, _| {
            pair.is(Kind::Pair).then(|| Location::field(pair, (builtin == SetCdr).into()).packed())
        }),
        (VectorSet, [vector, index, _]) => {
            lower(vector)?.with(lower(index)?, |vector, index, context| {
                vector_index(&context.machine.heap, vector, index)
                    .map(|index| Location::field(vector, index).packed())
            })
        }
        _ => return None,
    };
    Some(location.store(lower(arguments.last()?)?))
}

fn of_one(builtin: Builtin, operand: ExprCompiler<SchemeNode>) -> Option<ExprCompiler<SchemeNode>> {
    let number = |value| ExprCompiler::from(Value::from(Int::new(value)));
    let unwrapped = |(result, wrapped): (Int, bool)| (!wrapped).then_some(result.into());
    Some(match builtin {
        Car | Cdr | Caar | Cadr | Cdar | Cddr | Caddr | Cdddr => builtin
            .path()
            .fold(operand, |pair, letter| pair.field(Kind::Pair, (letter == b'd').into())),
        Not => operand.is(Relation::Same, Value::FALSE.into()),
        IsNull => operand.is(Relation::Same, Value::NIL.into()),
        IsPair => operand.is(Relation::Is(Kind::Pair), Value::NIL.into()),
        IsSymbol => operand.is(Relation::Is(Kind::Symbol), Value::NIL.into()),
        IsNumber => operand.map(|value, _| Some(Value::bool(is_number(value)))),
        IsZero => operand.compared(Comparison::Equal, number(0), BOOLEANS),
        IsPositive => operand.compared(Comparison::Greater, number(0), BOOLEANS),
        IsNegative => operand.compared(Comparison::Less, number(0), BOOLEANS),
        IsEven | IsOdd => {
            let parity = i64::from(builtin == IsOdd);
            operand.map(move |value, _| Some(Value::bool(value.as_int()?.get() & 1 == parity)))
        }
        Subtract => of_two(Subtract, number(0), operand)?,
        OnePlus | Inc => of_two(Add, operand, number(1))?,
        MinusOnePlus | OneMinus | Dec => of_two(Subtract, operand, number(1))?,
        Square => operand.map(move |value, _| unwrapped(value.as_int()?.multiply(value.as_int()?))),
        Abs => operand.map(move |value, _| {
            if value.as_int()? < ZERO {
                unwrapped(ZERO.subtract(value.as_int()?))
            } else {
                Some(value)
            }
        }),
        VectorLength => operand.map(|vector, context| {
            Object::Vector
                .includes(vector)
                .then(|| Int::new(context.machine.heap.length(vector) as i64).into())
        }),
        _ => return None,
    })
}

fn of_two(
    builtin: Builtin,
    left: ExprCompiler<SchemeNode>,
    right: ExprCompiler<SchemeNode>,
) -> Option<ExprCompiler<SchemeNode>> {
    Some(match builtin {
        Add => left.plus(right),
        Subtract => left.minus(right),
        Multiply => left.times(right),
        Min => left.with(right, |a, b, _| Some(a.as_int()?.min(b.as_int()?).into())),
        Max => left.with(right, |a, b, _| Some(a.as_int()?.max(b.as_int()?).into())),
        Quotient => left.division(right, |[quotient, ..], _| Some(quotient)),
        Remainder => left.division(right, |[_, remainder, _], _| Some(remainder)),
        Modulo => {
            left.division(right, |[_, remainder, divisor], _| Some(modulo(remainder, divisor)))
        }
        Divide => left.division(right, |[quotient, remainder, _], context| {
            (remainder == ZERO || *context.state != Division::Watched).then_some(quotient)
        }),
        IsEq => left.is(Relation::Same, right),
        IsEqv | IsEqual => {
            let holds = if builtin == IsEqv { are_same } else { are_equal };
            left.with(right, move |a, b, context| {
                Some(Value::bool(holds(&context.machine.heap, a, b)))
            })
        }
        VectorRef => left.with(right, |vector, index, context| {
            let heap = &context.machine.heap;
            vector_index(heap, vector, index).map(|index| heap.field(vector, index))
        }),
        _ => left.compared(builtin.comparison()?, right, BOOLEANS),
    })
}
