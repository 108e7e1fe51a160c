//! What Rube's operations do to values that are known only in part.

use std::cell::Cell;

use rustc_hash::FxHashMap;

use crate::diagnostic::wording::{all_of, counted, quoted};
use crate::diagnostic::{Code, Diagnostic, Exception};
use crate::flow::{self, Callee, FunctionId, OperandError, Rules, Shape};
use crate::lang::rube::syntax::ast::Ast;
use crate::lang::rube::syntax::builtin::{Builtin, Type};
use crate::lang::rube::syntax::dialect::Dialect;
use crate::lang::rube::syntax::hints::syntax::NO_CONSTRUCTORS;
use crate::runtime::{Int, Symbol};
use crate::source::Span;

/// How far up the superclasses a method is looked for. A longer chain is taken to have it.
const LONGEST_ANCESTRY: usize = 64;
const MOST_RECEIVERS: usize = 8;
const MOST_SUGGESTIONS: usize = 200;

#[derive(Clone, Copy)]
pub(super) enum Operation {
    /// Checks the guard of an `if` in rube06.
    Guard,
    /// Checks that what has a field read or written is an object.
    Field(Span),
    Invoke {
        method: Span,
        name: Symbol,
        call: Span,
    },
}

#[derive(Clone, Copy)]
pub(super) struct MethodInfo {
    pub function: FunctionId,
    pub arity: usize,
    pub heading: Span,
}

pub(super) struct ClassInfo<'a> {
    name: Option<&'a str>,
    place: Span,
    /// `None` if it names one that is not defined.
    superclass: Option<u32>,
    subclasses: Vec<u32>,
    methods: FxHashMap<&'a str, MethodInfo>,
}

impl<'a> ClassInfo<'a> {
    pub fn new(name: Option<&'a str>, place: Span) -> Self {
        Self {
            name,
            place,
            superclass: Some(0),
            subclasses: Vec::new(),
            methods: FxHashMap::default(),
        }
    }
}

/// Class 0 is `Object`, and the class of rube08's top level.
pub(super) struct RubeRules<'a> {
    ast: &'a Ast,
    pub dialect: Dialect,
    /// Whether a guessed repair may have cost a class some of its methods.
    is_damaged: bool,
    classes: Vec<ClassInfo<'a>>,
    by_name: FxHashMap<&'a str, Vec<MethodInfo>>,
    owners: FxHashMap<FunctionId, u32>,
    suggestions: Cell<usize>,
}

type At<'a> = flow::Operation<'a, Operation>;

fn type_of(shape: Shape) -> Option<Type> {
    Some(match shape {
        Shape::Int(_) => Type::Int,
        Shape::Bool(_) => Type::Bool,
        Shape::String(_) => Type::String,
        Shape::Nil => Type::Nil,
        Shape::Regex => Type::Regexp,
        Shape::Object(_) => Type::Object,
        Shape::Class(_) => Type::Class,
        _ => return None,
    })
}

impl<'a> RubeRules<'a> {
    pub fn new(ast: &'a Ast, dialect: Dialect, is_damaged: bool) -> Self {
        let root =
            ClassInfo::new((dialect == Dialect::Rube06).then_some("Object"), Span::default());
        Self {
            ast,
            dialect,
            is_damaged,
            classes: vec![root],
            by_name: FxHashMap::default(),
            owners: FxHashMap::default(),
            suggestions: Cell::new(0),
        }
    }

    pub fn add_class(&mut self, class: ClassInfo<'a>) -> u32 {
        self.classes.push(class);
        self.classes.len() as u32 - 1
    }

    pub fn set_superclass(&mut self, class: u32, superclass: Option<u32>) {
        self.classes[class as usize].superclass = superclass;
        superclass
            .into_iter()
            .for_each(|parent| self.classes[parent as usize].subclasses.push(class));
    }

    pub fn add_method(&mut self, class: u32, name: &'a str, method: MethodInfo) {
        self.classes[class as usize].methods.entry(name).or_insert(method);
        self.by_name.entry(name).or_default().push(method);
        self.owners.insert(method.function, class);
    }

    /// A class and those above it. It ends in class 0 unless it is broken.
    fn ancestry(&self, class: u32) -> Vec<u32> {
        let parent = |&class: &u32| self.classes[class as usize].superclass.filter(|_| class != 0);
        std::iter::successors(Some(class), parent).take(LONGEST_ANCESTRY).collect()
    }

    fn error(&self, code: Code, span: Span, message: String) -> Diagnostic {
        Diagnostic::meaning(code, self.ast.source.place(span), message)
            .raising(Exception::EvalError)
    }

    fn mismatch(
        &self,
        at: &At<'_>,
        shapes: &[Shape],
        culprit: usize,
        complaint: &str,
    ) -> OperandError {
        let found = self.describe(shapes[culprit]);
        OperandError::new(
            self.error(Code::TypeMismatch, at.operands[culprit], format!("{complaint} {found}"))
                .found(found),
            culprit,
        )
    }

    fn miscounted(
        &self,
        at: &At<'_>,
        method: Span,
        call: Span,
        wanted: usize,
        heading: Option<Span>,
    ) -> OperandError {
        let (name, wanted) = (quoted(self.ast.text(method)), counted(wanted, "argument"));
        let error = self.error(
            Code::ArgumentCount,
            call,
            format!("the method {name} takes {wanted}, but is given {}", at.operands.len() - 1),
        );
        let error = match (self.ast.text(method), heading) {
            ("new", None) => error.note(NO_CONSTRUCTORS),
            _ => error,
        };
        OperandError::new(
            heading.into_iter().fold(error, |error, heading| {
                error.label(heading, format!("defined with {wanted}"))
            }),
            0,
        )
    }

    fn suggesting<'b>(
        &self,
        error: Diagnostic,
        names: impl Iterator<Item = &'b str>,
    ) -> Diagnostic {
        if self.suggestions.replace(self.suggestions.get() + 1) < MOST_SUGGESTIONS {
            error.suggesting(names)
        } else {
            error
        }
    }

    /// With the receiver unknown, the call is wrong only if it is wrong for every class.
    fn on_unknown_receiver(
        &self,
        at: &At<'_>,
        method: Span,
        call: Span,
    ) -> Result<Callee, OperandError> {
        let (name, given) = (self.ast.text(method), at.operands.len() - 1);
        let (builtin, defined) = (
            Builtin::named(name, self.dialect),
            self.by_name.get(name).map_or(&[][..], Vec::as_slice),
        );
        if self.is_damaged
            || builtin.is_some_and(|builtin| builtin.arity() == given)
            || defined.len() > 64
            || defined.iter().any(|each| each.arity == given)
        {
            return Ok(Callee::Primitive);
        }
        if let Some(wanted) =
            defined.first().map(|first| first.arity).or(builtin.map(Builtin::arity))
        {
            return Err(self.miscounted(
                at,
                method,
                call,
                wanted,
                defined.first().map(|first| first.heading),
            ));
        }
        let error = self.error(
            Code::MissingMethod,
            method,
            format!("no class has a method {}", quoted(name)),
        );
        let known =
            self.by_name.keys().copied().chain(Builtin::all(self.dialect).map(|(name, _)| name));
        Err(OperandError::new(self.suggesting(self.noting_other_dialect(error, name), known), 0))
    }

    fn noting_other_dialect(&self, error: Diagnostic, name: &str) -> Diagnostic {
        match Builtin::named(name, self.dialect.other())
            .filter(|_| Builtin::named(name, self.dialect).is_none())
        {
            Some(_) => error.note(format!(
                "{} is built in only in {}",
                quoted(name),
                self.dialect.other().name()
            )),
            None => error,
        }
    }

    fn invoke(
        &self,
        at: &At<'_>,
        method: Span,
        call: Span,
        receiver: Shape,
    ) -> Result<Callee, OperandError> {
        let (name, given) = (self.ast.text(method), at.operands.len() - 1);
        let Some(kind) = type_of(receiver).filter(|_| !name.is_empty()) else {
            return if name.is_empty() {
                Ok(Callee::Primitive)
            } else {
                self.on_unknown_receiver(at, method, call)
            };
        };
        let ancestry =
            if let Shape::Object(class) = receiver { self.ancestry(class) } else { Vec::new() };
        let tables = || ancestry.iter().map(|&class| &self.classes[class as usize].methods);
        let builtins = || {
            Builtin::all(self.dialect)
                .filter(move |(_, builtin)| builtin.applies_to(kind, self.dialect))
        };
        match (
            tables().find_map(|methods| methods.get(name)),
            builtins().find(|&(known, _)| known == name),
        ) {
            (Some(found), _) if found.arity == given => Ok(Callee::Method(found.function)),
            (Some(_), _) if self.is_damaged => Ok(Callee::Primitive),
            (Some(found), _) => {
                Err(self.miscounted(at, method, call, found.arity, Some(found.heading)))
            }
            (_, Some((_, builtin))) if builtin.arity() == given => Ok(Callee::Primitive),
            (_, Some((_, builtin))) => {
                Err(self.miscounted(at, method, call, builtin.arity(), None))
            }
            // A broken chain of superclasses has an error of its own.
            _ if ancestry.last().is_some_and(|&top| top != 0 || self.is_damaged) => {
                Ok(Callee::Primitive)
            }
            _ => {
                let what = self.describe(receiver);
                let mut error = self
                    .error(
                        Code::MissingMethod,
                        method,
                        format!("{what} has no method {}", quoted(name)),
                    )
                    .marked("no such method");
                error = self.noting_other_dialect(
                    error.label(at.operands[0], format!("this is {what}")),
                    name,
                );
                if let (Shape::Class(class), true) = (receiver, kind == Type::Class)
                    && self.classes[class as usize].methods.contains_key(name)
                {
                    error = error.note("its objects have that method; make one with `.new()`");
                }
                if self.dialect == Dialect::Rube06 && !ancestry.is_empty() {
                    error = error.note(format!(
                        "searched {}",
                        all_of(&Vec::from_iter(
                            ancestry.iter().filter_map(|&class| self.classes[class as usize].name)
                        ))
                    ));
                }
                let known = tables()
                    .flat_map(|methods| methods.keys().copied())
                    .chain(builtins().map(|(name, _)| name));
                Err(OperandError::new(self.suggesting(error, known), 0))
            }
        }
    }

    fn builtin(&self, at: &At<'_>, name: &str, shapes: &[Shape]) -> Result<Shape, OperandError> {
        let is_applicable = |builtin: &Builtin| {
            type_of(shapes[0]).is_none_or(|kind| builtin.applies_to(kind, self.dialect))
                && builtin.arity() + 1 == shapes.len()
        };
        // Of an unknown receiver, a class's own method might be meant.
        let is_ours =
            shapes[0] != Shape::Unknown || !(self.is_damaged || self.by_name.contains_key(name));
        let Some(builtin) =
            Builtin::named(name, self.dialect).filter(|builtin| is_ours && is_applicable(builtin))
        else {
            return Ok(Shape::Unknown);
        };
        let (receiver, argument) = (shapes[0], shapes.get(1).copied().unwrap_or(Shape::Unknown));
        let wanted = match builtin {
            Builtin::ToS => return Ok(Shape::STRING),
            Builtin::Print | Builtin::Puts => return Ok(Shape::Nil),
            Builtin::Length => return Ok(Shape::INT),
            Builtin::New => {
                return Ok(if let Shape::Class(class) = receiver {
                    Shape::Object(class)
                } else {
                    Shape::Unknown
                });
            }
            Builtin::ClassOf => {
                return Ok(if let Shape::Object(class) = receiver {
                    Shape::Class(class)
                } else {
                    Shape::Unknown
                });
            }
            Builtin::Equal if receiver.is_constant() && argument.is_constant() => {
                return Ok(one_or_nil(receiver == argument));
            }
            Builtin::Equal
                if type_of(receiver).zip(type_of(argument)).is_some_and(|(a, b)| a != b) =>
            {
                return Ok(Shape::Nil);
            }
            Builtin::Equal => return Ok(Shape::Unknown),
            Builtin::Match => Shape::Regex,
            Builtin::Add
                if self.dialect == Dialect::Rube08
                    && receiver == Shape::Unknown
                    && argument.general() != Shape::INT =>
            {
                if argument == Shape::Unknown {
                    return Ok(Shape::Unknown);
                }
                Shape::STRING
            }
            _ if receiver.general() == Shape::STRING => Shape::STRING,
            _ => Shape::INT,
        };
        if !argument.fits(wanted) {
            let mut complaint = self.mismatch(
                at,
                shapes,
                1,
                &format!("{} needs {}, but its argument is", quoted(name), wanted.in_words()),
            );
            if wanted == Shape::STRING {
                complaint.diagnostic.notes.push("`.to_s()` makes a string of any value".into());
            }
            return Err(complaint);
        }
        let known = if let (Shape::Int(Some(a)), Shape::Int(Some(b))) = (receiver, argument) {
            Some((Int::new(a), Int::new(b)))
        } else {
            None
        };
        let arithmetic = |operation: fn(Int, Int) -> Option<(Int, bool)>| {
            Shape::Int(known.and_then(|(a, b)| operation(a, b)).map(|(result, _)| result.get()))
        };
        let comparison = |holds: fn(&Int, &Int) -> bool| {
            known.map_or(Shape::Unknown, |(a, b)| one_or_nil(holds(&a, &b)))
        };
        Ok(match builtin {
            Builtin::Match => Shape::BOOL,
            _ if wanted == Shape::STRING => Shape::STRING,
            Builtin::Add => arithmetic(|a, b| Some(a.add(b))),
            Builtin::Subtract => arithmetic(|a, b| Some(a.subtract(b))),
            Builtin::Multiply => arithmetic(|a, b| Some(a.multiply(b))),
            Builtin::Divide => arithmetic(Int::divide),
            Builtin::Mod => arithmetic(|a, b| Some((a.remainder(b)?, false))),
            Builtin::Less => comparison(Int::lt),
            Builtin::LessEqual => comparison(Int::le),
            Builtin::Greater => comparison(Int::gt),
            _ => comparison(Int::ge),
        })
    }
}

fn one_or_nil(truth: bool) -> Shape {
    if truth { Shape::Int(Some(1)) } else { Shape::Nil }
}

impl Rules for RubeRules<'_> {
    type Op = Operation;

    fn truth(&self, guard: Shape) -> Option<bool> {
        match guard {
            Shape::Bool(truth) => truth,
            Shape::Unknown => None,
            _ => Some(guard != Shape::Nil),
        }
    }

    fn callee(&self, at: &At<'_>, first: Shape) -> Result<Callee, OperandError> {
        match at.op {
            Operation::Invoke { method, call, .. } => self.invoke(at, method, call, first),
            Operation::Guard | Operation::Field(_) => Ok(Callee::Primitive),
        }
    }

    fn primitive(&self, at: &At<'_>, shapes: &[Shape]) -> Result<Shape, OperandError> {
        match (at.op, shapes[0]) {
            (Operation::Invoke { method, .. }, _) => {
                self.builtin(at, self.ast.text(method), shapes)
            }
            (Operation::Guard, guard) if guard.fits(Shape::BOOL) => {
                Ok(Shape::Bool(self.truth(guard)))
            }
            (Operation::Guard, _) => {
                Err(self.mismatch(at, shapes, 0, "`if` needs a boolean, but its condition is"))
            }
            (Operation::Field(_), Shape::Unknown | Shape::Object(_)) => Ok(Shape::Unknown),
            (Operation::Field(name), _) => Err(self.mismatch(
                at,
                shapes,
                0,
                &format!("the field {} needs an object, but this is", quoted(self.ast.text(name))),
            )),
        }
    }

    fn identity(&self, op: Operation) -> u32 {
        if let Operation::Invoke { name, .. } = op { 1 + name.0 } else { 0 }
    }

    fn is_sentinel(&self, shape: Shape) -> bool {
        matches!(shape, Shape::Nil | Shape::Bool(Some(false)))
    }

    /// The method's own class and those below it, if they are few.
    fn receivers(&self, function: FunctionId) -> Vec<Shape> {
        let mut classes = Vec::from_iter(self.owners.get(&function).copied());
        let mut next = 0;
        while let Some(&class) = classes.get(next).filter(|_| classes.len() <= MOST_RECEIVERS) {
            classes.extend(self.classes[class as usize].subclasses.iter().take(MOST_RECEIVERS));
            next += 1;
        }
        if classes.len() > MOST_RECEIVERS {
            Vec::new()
        } else {
            classes.into_iter().map(Shape::Object).collect()
        }
    }

    fn describe(&self, shape: Shape) -> String {
        let class = |id: u32| match &self.classes[id as usize] {
            ClassInfo { name: Some(name), .. } => format!("the class {}", quoted(name)),
            _ if id == 0 => "the top level's class".into(),
            ClassInfo { place, .. } => format!("the class at {}", self.ast.source.place(*place)),
        };
        match shape {
            Shape::Object(id) => format!("an object of {}", class(id)),
            Shape::Class(id) => class(id),
            _ => shape.in_words().into(),
        }
    }

    fn unassigned(&self, name: Span) -> Diagnostic {
        self.error(
            Code::UnboundVariable,
            name,
            format!("the local {} has not been assigned yet", quoted(self.ast.text(name))),
        )
    }
}
