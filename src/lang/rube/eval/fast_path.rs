//! What Rube's own nodes compute on the fast path.

use std::cell::Cell;

use super::object::{SHAPE, STORAGE, Shapes};
use super::resolved::{Call, Code, FieldCache, Function, MethodName, RubeNode, Target};
use crate::lang::rube::syntax::builtin::Builtin;
use crate::lang::rube::syntax::dialect::Dialect;
use crate::runtime::{
    self, CallSite, Callee, Comparison, CompileOperand, CompiledExpr, Context, ExprCompiler, Int,
    Kind, Location, Operand, Position, Symbol, Value, compile_call,
};

/// Each is a level of a compiled expression, and no more would fit in its frame.
const MOST_LOCALS_COMPILED: usize = 12;

impl runtime::LanguageNode for RubeNode {
    type Call = Call;
    type Functions = Code;
    type State = Shapes;

    #[inline(always)]
    fn call_site(call: &Call) -> CallSite {
        call.call_site
    }

    #[inline(always)]
    fn as_tail_call(&self) -> Option<&Call> {
        match self {
            Self::Operator(call, _) if call.position == Position::Tail => Some(call),
            _ => None,
        }
    }

    fn compile(&self, lower: CompileOperand<'_, Self>) -> Option<ExprCompiler<Self>> {
        match self {
            Self::Variable(slot, _) => Some(ExprCompiler::slot(*slot).if_assigned()),
            Self::Global(id, _) => Some(ExprCompiler::global(*id)),
            Self::Read(field) => {
                Some(with_field(lower(&field.object)?, field.name, |context, found| match found {
                    Some((storage, slot)) => Some(context.machine.heap.field(storage, slot)),
                    None => (context.functions.dialect == Dialect::Rube08).then_some(Value::NIL),
                }))
            }
            Self::Operator(call, builtin) => {
                on_integers(*builtin, lower(&call.receiver)?, lower(&call.arguments[0])?)
            }
            _ => None,
        }
    }

    fn compile_assignment(&self, lower: CompileOperand<'_, Self>) -> Option<ExprCompiler<Self>> {
        Some(match self {
            Self::Prologue(locals) if locals.len() <= MOST_LOCALS_COMPILED => {
                locals.clone().fold(Value::NIL.into(), |rest, slot| {
                    ExprCompiler::from(Value::UNASSIGNED).bound(slot, rest)
                })
            }
            Self::Assign(assign) => match assign.target {
                Target::Slot(slot) => lower(&assign.value)?.bound(slot, ExprCompiler::slot(slot)),
                Target::Global(_) | Target::Receiver(_) => return None,
            },
            Self::Write(field) => {
                // A new field might need room, so only one that the object has will do.
                let location = |_: &Context<'_, Self>, found: Option<(Value, usize)>| {
                    found.map(|(storage, slot)| Location::field(storage, slot).packed())
                };
                with_field(lower(&field.object)?, field.name, location).store(lower(&field.value)?)
            }
            _ => return None,
        })
    }

    fn compile_call(
        call: &Call,
        replaces: Option<usize>,
        lower: CompileOperand<'_, Self>,
    ) -> Option<ExprCompiler<Self>> {
        // Most likely it is the built-in method, and that has no compiled expression.
        if call.builtin.is_some() {
            return None;
        }
        let callee = (lower(&call.receiver)?.operand(), call.method.clone());
        compile_call(callee, call.arguments.iter(), replaces, lower)
    }
}

fn on_integers(
    builtin: Builtin,
    left: ExprCompiler<RubeNode>,
    right: ExprCompiler<RubeNode>,
) -> Option<ExprCompiler<RubeNode>> {
    let truths = [Int::new(1).into(), Value::NIL];
    Some(match builtin {
        Builtin::Add => left.plus(right),
        Builtin::Subtract => left.minus(right),
        Builtin::Multiply => left.times(right),
        Builtin::Divide => left.division(right, |[quotient, ..], _| Some(quotient)),
        Builtin::Mod => left.division(right, |[_, remainder, _], _| Some(remainder)),
        Builtin::Equal => left.compared(Comparison::Equal, right, truths),
        Builtin::Less => left.compared(Comparison::Less, right, truths),
        Builtin::LessEqual => left.compared(Comparison::LessEqual, right, truths),
        Builtin::Greater => left.compared(Comparison::Greater, right, truths),
        Builtin::GreaterEqual => left.compared(Comparison::GreaterEqual, right, truths),
        _ => return None,
    })
}

/// What `then` makes of the storage and the slot of an object's field, if it has that field.
fn with_field(
    object: ExprCompiler<RubeNode>,
    name: Symbol,
    then: impl Fn(&Context<'_, RubeNode>, Option<(Value, usize)>) -> Option<Value> + Send + 'static,
) -> ExprCompiler<RubeNode> {
    let cache = Cell::new(FieldCache::EMPTY);
    object.map(
        #[inline(always)]
        move |object, context| {
            let heap = &context.machine.heap;
            let shape = object.is(Kind::Object).then(|| heap.field(object, SHAPE))?;
            if shape != cache.get().shape {
                let Some(slot) = context.state.slot(shape, name) else {
                    return then(context, None);
                };
                cache.set(FieldCache { shape, slot, next_shape: shape });
            }
            then(context, Some((heap.field(object, STORAGE), cache.get().slot as usize)))
        },
    )
}

impl Callee<RubeNode> for (Operand<RubeNode>, MethodName) {
    #[inline(always)]
    fn head(&self, frame: &mut [Value], context: &mut Context<'_, RubeNode>) -> Option<Value> {
        self.0.value(frame, context)
    }

    #[inline(always)]
    fn function<'a>(
        &self,
        receiver: Value,
        context: &mut Context<'a, RubeNode>,
    ) -> Option<&'a Function> {
        self.1.function_for(receiver, context.functions)
    }
}
