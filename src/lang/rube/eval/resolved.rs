//! The tree that the evaluator walks. Names have become slots and numbers, and each call and
//! field access remembers what it found last time.

use std::cell::{Cell, RefCell};
use std::ops::Index;

use super::object::{ClassId, Classes, SHAPE, STORAGE, Shape, Shapes};
use crate::diagnostic::Errors;
use crate::lang::rube::syntax::ast::ExprKind;
use crate::lang::rube::syntax::builtin::Builtin;
use crate::lang::rube::syntax::dialect::Dialect;
use crate::regex::Matcher;
use crate::runtime::{
    self, Callee, Comparison, Context, Draft, Formula, GlobalId, Int, Kind, Location, Lower,
    Operand, Position, Site, Sites, Spot, Symbol, Symbols, Value, draft_call,
};
use crate::source::Place;
use crate::syntax::Mode;

/// Each is a level of a formula, and no more would fit in its frame.
const MOST_LOCALS_DRAFTED: usize = 12;

pub(crate) type Function = runtime::Function<Own>;
pub(crate) type Node = runtime::Node<Own>;
pub(crate) type If = runtime::If<Own>;

pub(crate) enum Own {
    /// A local of rube08, which may not have been assigned yet.
    Variable(u32, Site),
    /// A string literal or a variable of the top level.
    Global(GlobalId, Site),
    Unbound(Site),
    BadRegex(Box<Errors>),
    Assign(Box<Assign>),
    /// Marks the slots of a method's locals as unassigned.
    Prologue(std::ops::Range<u32>),
    New(ClassId, Spot),
    Class(ClassId, Spot),
    Read(Box<Field>),
    Write(Box<Field>),
    /// A call of one argument that needs no frame if its receiver is an integer.
    Operator(Box<Call>, Builtin),
}

impl runtime::Own for Own {
    type Call = Call;
    type Functions = Code;
    type State = Shapes;

    #[inline(always)]
    fn spot(call: &Call) -> Spot {
        call.spot
    }

    #[inline(always)]
    fn as_tail_call(&self) -> Option<&Call> {
        match self {
            Self::Operator(call, _) if call.position == Position::Tail => Some(call),
            _ => None,
        }
    }

    fn draft(&self, lower: Lower<'_, Self>) -> Option<Draft<Self>> {
        match self {
            Self::Variable(slot, _) => Some(Draft::slot(*slot).if_assigned()),
            Self::Global(id, _) => Some(Draft::global(*id)),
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

    fn draft_assignment(&self, lower: Lower<'_, Self>) -> Option<Draft<Self>> {
        Some(match self {
            Self::Prologue(locals) if locals.len() <= MOST_LOCALS_DRAFTED => {
                locals.clone().fold(Value::NIL.into(), |rest, slot| {
                    Draft::from(Value::UNASSIGNED).bound(slot, rest)
                })
            }
            Self::Assign(assign) => match assign.target {
                Target::Slot(slot) => lower(&assign.value)?.bound(slot, Draft::slot(slot)),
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

    fn draft_call(
        call: &Call,
        replaces: Option<usize>,
        lower: Lower<'_, Self>,
    ) -> Option<Draft<Self>> {
        // Most likely it is the built-in method, and that has no formula.
        if call.builtin.is_some() {
            return None;
        }
        let callee = (lower(&call.receiver)?.operand(), call.method.clone());
        draft_call(callee, call.arguments.iter(), replaces, lower)
    }
}

fn on_integers(builtin: Builtin, left: Draft<Own>, right: Draft<Own>) -> Option<Draft<Own>> {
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
    object: Draft<Own>,
    name: Symbol,
    then: impl Fn(&Context<'_, Own>, Option<(Value, usize)>) -> Option<Value> + Send + 'static,
) -> Draft<Own> {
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

impl Callee<Own> for (Operand<Own>, MethodName) {
    #[inline(always)]
    fn head(&self, frame: &mut [Value], context: &mut Context<'_, Own>) -> Option<Value> {
        self.0.value(frame, context)
    }

    #[inline(always)]
    fn function<'a>(
        &self,
        receiver: Value,
        context: &mut Context<'a, Own>,
    ) -> Option<&'a Function> {
        self.1.function_for(receiver, context.functions)
    }
}

/// All that a session has resolved. A run only reads it.
pub(crate) struct Code {
    pub dialect: Dialect,
    pub mode: Mode,
    pub symbols: Symbols,
    pub classes: Classes,
    pub functions: Vec<Function>,
    pub regexps: Vec<RegexLiteral>,
    pub sites: Sites<ExprKind>,
    pub to_s: Symbol,
}

impl Code {
    pub fn new(dialect: Dialect, mode: Mode) -> Self {
        let mut symbols = Symbols::default();
        let (classes, to_s) = (Classes::new(symbols.intern("Object")), symbols.intern("to_s"));
        Self {
            dialect,
            mode,
            symbols,
            classes,
            to_s,
            functions: Vec::new(),
            regexps: Vec::new(),
            sites: Sites::default(),
        }
    }

    /// A call is shown from its method's name on: its receiver may be a long chain.
    pub fn place(&self, site: Site) -> Place {
        let (ast, id) = self.sites.find(site);
        match ast[id].kind {
            ExprKind::Invoke { call, .. } => ast.source.place(call),
            _ => ast.place(id),
        }
    }
}

impl Index<usize> for Code {
    type Output = Function;

    fn index(&self, number: usize) -> &Function {
        &self.functions[number]
    }
}

pub(crate) struct RegexLiteral {
    pub pattern: String,
    pub matcher: RefCell<Matcher>,
}

pub(crate) struct Assign {
    pub target: Target,
    pub value: Node,
}

pub(crate) enum Target {
    Slot(u32),
    Global(GlobalId),
    /// `self = ...`, which fails.
    Receiver(Site),
}

pub(crate) struct Field {
    pub object: Node,
    pub name: Symbol,
    /// Unused by a read.
    pub value: Node,
    pub spot: Spot,
    pub cache: Cell<FieldCache>,
}

#[derive(Clone, Copy)]
pub(crate) struct FieldCache {
    pub shape: Shape,
    pub slot: u32,
    /// For a write, the object's shape afterwards.
    pub next_shape: Shape,
}

impl FieldCache {
    pub const EMPTY: Self = Self { shape: Value::NIL, slot: 0, next_shape: Value::NIL };
}

pub(crate) struct Call {
    pub receiver: Node,
    pub arguments: Box<[Node]>,
    pub method: MethodName,
    /// What the name means if the receiver's class does not define it.
    pub builtin: Option<Builtin>,
    pub position: Position,
    pub spot: Spot,
}

/// A name in a call, with what it meant for the last few classes of receiver.
#[derive(Clone)]
pub(crate) struct MethodName {
    pub symbol: Symbol,
    /// A class, the generation of the classes, and a function's number.
    found: [Cell<(ClassId, u32, u32)>; 4],
}

impl MethodName {
    /// No function has this number.
    const NONE: u32 = u32::MAX;

    pub fn new(symbol: Symbol) -> Self {
        Self {
            symbol,
            found: std::array::from_fn(|_| Cell::new((ClassId(u32::MAX), 0, Self::NONE))),
        }
    }

    /// `None` unless the receiver is an object whose class defines it.
    #[inline(always)]
    pub fn function_for<'a>(&self, receiver: Value, code: &'a Code) -> Option<&'a Function> {
        let class = receiver.is(Kind::Object).then(|| ClassId::of(receiver))?;
        let (found, generation) =
            (&self.found[class.0 as usize % self.found.len()], code.classes.generation);
        if (found.get().0, found.get().1) != (class, generation) {
            found.set((
                class,
                generation,
                code.classes.function(class, self.symbol).unwrap_or(Self::NONE),
            ));
        }
        code.functions.get(found.get().2 as usize)
    }
}
