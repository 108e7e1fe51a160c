//! The tree that the evaluator walks. Names have become slots and numbers, and each call and
//! field access remembers what it found last time.

use std::cell::{Cell, RefCell};
use std::ops::Index;

use super::object::{ClassId, Classes, Shape};
use crate::diagnostic::Errors;
use crate::lang::rube::syntax::ast::ExprKind;
use crate::lang::rube::syntax::builtin::Builtin;
use crate::lang::rube::syntax::dialect::Dialect;
use crate::regex::Matcher;
use crate::runtime::{
    self, CallSite, GlobalId, Kind, Position, Site, Sites, Symbol, Symbols, Value,
};
use crate::source::Place;
use crate::syntax::Mode;

pub(crate) type Function = runtime::Function<RubeNode>;
pub(crate) type Node = runtime::Node<RubeNode>;
pub(crate) type If = runtime::If<RubeNode>;

pub(crate) enum RubeNode {
    /// A local of rube08, which may not have been assigned yet.
    Variable(u32, Site),
    /// A string literal or a variable of the top level.
    Global(GlobalId, Site),
    Unbound(Site),
    BadRegex(Box<Errors>),
    Assign(Box<Assign>),
    /// Marks the slots of a method's locals as unassigned.
    Prologue(std::ops::Range<u32>),
    New(ClassId, CallSite),
    Class(ClassId, CallSite),
    Read(Box<Field>),
    Write(Box<Field>),
    /// A call of one argument that needs no frame if its receiver is an integer.
    Operator(Box<Call>, Builtin),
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
    pub call_site: CallSite,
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
    pub call_site: CallSite,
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
