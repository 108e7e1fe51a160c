//! What Scheme's calls do to values that are known only in part.

use rustc_hash::FxHashMap;

use super::hints::{infix, is_operator};
use super::names::Procedure;
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Certainty, Code, Diagnostic, Edit};
use crate::flow::{self, Callee, FunctionId, OperandError, Rules, Shape};
use crate::lang::scheme::syntax::builtin::Builtin::{self, *};
use crate::lang::scheme::syntax::builtin::{Type, arguments_wanted};
use crate::lang::scheme::syntax::dialect::Dialect;
use crate::lang::scheme::syntax::expand::Environment;
use crate::lang::scheme::syntax::lacking::EQUALS_IS_FOR_NUMBERS;
use crate::runtime::{Comparison, Int};
use crate::source::{Source, Span};

/// The test of a `case` clause, as a procedure of the key and the constants.
pub(super) const IS_AMONG: Shape = Shape::Builtin(u32::MAX);
/// From this number on, what looks built in is a procedure of another file.
const FIRST_FOREIGN: u32 = 1 << 16;
/// The types that `flow` knows only by their numbers.
const OBJECTS: [Type; 3] = [Type::Char, Type::Vector, Type::Promise];

pub(super) struct SchemeRules<'a> {
    source: &'a Source,
    environment: &'a Environment,
    pub procedures: FxHashMap<FunctionId, Procedure>,
    foreign: Vec<Procedure>,
}

/// Every operation is a call. Only one that is written as such can be given a fix.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Notation {
    Written,
    Made,
}

type At<'a> = flow::Operation<'a, Notation>;

fn builtin_of(shape: Shape) -> Option<Builtin> {
    if let Shape::Builtin(number) = shape { Builtin::numbered(number) } else { None }
}

/// `Unknown` for a type that has several shapes, or none. In `sicp`, `INT` is any number.
pub(super) fn shape_of(kind: Type) -> Shape {
    match kind {
        Type::Number | Type::Integer | Type::Index => Shape::INT,
        Type::Bool => Shape::BOOL,
        Type::String => Shape::STRING,
        Type::Symbol => Shape::Symbol(None),
        Type::Pair | Type::StreamPair => Shape::Pair,
        Type::Nothing => Shape::Unspecified,
        Type::Never => Shape::Never,
        _ => OBJECTS
            .iter()
            .position(|&it| it == kind)
            .map_or(Shape::Unknown, |it| Shape::Object(it as u32)),
    }
}

fn may_be(shape: Shape, wanted: Type) -> bool {
    match wanted {
        _ if shape == Shape::Unknown => true,
        Type::List | Type::Spine | Type::Stream => matches!(shape, Shape::Pair | Shape::Nil),
        Type::Procedure => shape.is_function(),
        Type::Port | Type::Environment | Type::Table => false,
        _ => shape_of(wanted) == Shape::Unknown || shape.fits(shape_of(wanted)),
    }
}

fn want(builtin: Builtin, index: usize, count: usize) -> Type {
    match builtin {
        Append if index + 1 < count => Type::List,
        Apply if index + 1 == count => Type::List,
        _ => builtin.signature().parameter(index),
    }
}

/// `eqv?`, where that can be told.
fn are_same(a: Shape, b: Shape) -> Option<bool> {
    match (a, b) {
        (Shape::Unknown, _) | (_, Shape::Unknown) => None,
        _ if a.is_function() && b.is_function() => None,
        _ if a.general() != b.general() => Some(false),
        _ => (a.is_constant() && b.is_constant()).then_some(a == b),
    }
}

impl<'a> SchemeRules<'a> {
    pub fn new(source: &'a Source, environment: &'a Environment) -> Self {
        Self { source, environment, procedures: FxHashMap::default(), foreign: Vec::new() }
    }

    /// Of a procedure of another file, only its number of parameters is known.
    pub fn foreign(&mut self, procedure: Procedure) -> Shape {
        self.foreign.push(procedure);
        Shape::Builtin(FIRST_FOREIGN + self.foreign.len() as u32 - 1)
    }

    fn is_sicp(&self) -> bool {
        self.environment.dialect == Dialect::Sicp
    }

    fn check_count(
        &self,
        procedure: Shape,
        given: usize,
        at: Span,
        culprit: usize,
    ) -> Result<(), OperandError> {
        let own = match procedure {
            Shape::Closure(function, _) => self.procedures.get(&function),
            Shape::Builtin(number) => {
                number.checked_sub(FIRST_FOREIGN).and_then(|it| self.foreign.get(it as usize))
            }
            _ => None,
        };
        let builtin = builtin_of(procedure);
        let counts = own.map(|it| it.counts.clone()).or(builtin.map(Builtin::counts));
        let Some(counts) = counts.filter(|counts| !counts.contains(&given)) else { return Ok(()) };
        let name = own
            .and_then(|it| Some(self.environment.symbols.text(it.name?)))
            .or(builtin.map(Builtin::name));
        let (name, wanted) =
            (name.map_or("this procedure".into(), quoted), arguments_wanted(&counts));
        let message = format!("{name} takes {wanted}, but is given {given}");
        let error = Diagnostic::meaning(Code::ArgumentCount, self.source.place(at), message);
        let error = own.into_iter().fold(error, |error, it| {
            error.label_at(it.heading.clone(), format!("defined with {wanted}"))
        });
        Err(OperandError::new(error, culprit))
    }

    fn blame(
        &self,
        code: Code,
        at: &At<'_>,
        shapes: &[Shape],
        culprit: usize,
        message: String,
    ) -> OperandError {
        let error = Diagnostic::meaning(code, self.source.place(at.operands[culprit]), message);
        OperandError::new(error.found(self.describe(shapes[culprit])), culprit)
    }

    fn not_a_procedure(&self, at: &At<'_>, found: Shape) -> OperandError {
        let head = at.operands[0];
        if let [_, operator, _, ..] = *at.operands
            && at.op == Notation::Written
            && is_operator(self.source.slice(operator))
        {
            return OperandError::new(
                infix(self.source, at.span, head, operator, at.operands.len() - 1),
                0,
            );
        }
        let mut complaint = self.blame(
            Code::NotAFunction,
            at,
            &[found],
            0,
            format!("a call needs a procedure, but this calls {}", self.describe(found)),
        );
        if at.op == Notation::Made {
            return complaint;
        }
        let error = *complaint.diagnostic;
        let (open, close) = (at.span.before().to(head.before()), head.after().to(at.span.after()));
        *complaint.diagnostic =
            match (self.source.slice(open).trim(), self.source.slice(close).trim()) {
                ("(", ")") | ("[", "]") => {
                    let edits = vec![Edit::replace(open, ""), Edit::replace(close, "")];
                    error.note("parentheses do not group in Scheme: each pair is a call").fix(
                        Certainty::Guess,
                        format!("write {}", quoted(self.source.slice(head))),
                        edits,
                    )
                }
                _ if self.source.slice(head).starts_with('(') => {
                    error.note("to run several expressions in turn, write `(begin ...)`")
                }
                _ if found.is_constant() => {
                    error.note("for a list of values, write `'(...)` or `(list ...)`")
                }
                _ => error,
            };
        complaint
    }

    fn compare(
        &self,
        at: &At<'_>,
        builtin: Builtin,
        shapes: &[Shape],
    ) -> Result<Shape, OperandError> {
        let is_equality = matches!(builtin, Equal | NotEqual);
        for index in 2..shapes.len() {
            let (left, right) = (shapes[index - 1], shapes[index]);
            let is_ordered = |shape: Shape| {
                matches!(
                    shape,
                    Shape::Unknown | Shape::Int(_) | Shape::String(_) | Shape::Bool(_) | Shape::Nil
                )
            };
            let is_same_type = left.general() == right.general()
                || (left.is_function() && right.is_function())
                || [left, right].contains(&Shape::Unknown);
            if if is_equality {
                !is_same_type && ![left, right].contains(&Shape::Nil)
            } else {
                !is_same_type || !is_ordered(left) || !is_ordered(right)
            } {
                let message = format!(
                    "`{}` cannot compare {} with {}",
                    builtin.name(),
                    self.describe(left),
                    self.describe(right)
                );
                return Err(self.blame(
                    Code::IncomparableValues,
                    at,
                    shapes,
                    if is_ordered(left) { index } else { index - 1 },
                    message,
                ));
            }
        }
        Ok(Self::verdict(builtin, &shapes[1..]))
    }

    fn verdict(builtin: Builtin, arguments: &[Shape]) -> Shape {
        Shape::Bool(match (builtin, arguments) {
            (Equal | NotEqual, &[a, b]) => are_same(a, b).map(|same| same == (builtin == Equal)),
            (_, &[Shape::Int(Some(a)), Shape::Int(Some(b))]) => Some(matches!(
                (builtin, a.cmp(&b) as i8),
                (Less, -1) | (LessEqual, ..=0) | (Greater, 1) | (GreaterEqual, 0..)
            )),
            _ => None,
        })
    }

    fn result(&self, builtin: Builtin, arguments: &[Shape]) -> Shape {
        let first = arguments.first().copied().unwrap_or(Shape::Unknown);
        let is = |holds: bool| Shape::Bool((first != Shape::Unknown).then_some(holds));
        let integer = |shape: &Shape| if let Shape::Int(value) = *shape { value } else { None };
        let test = |holds: fn(i64) -> bool| Shape::Bool(integer(&first).map(holds));
        let arithmetic = |operation: fn(Int, Int) -> Option<(Int, bool)>| match arguments {
            [a, b] => Shape::Int(
                integer(a)
                    .zip(integer(b))
                    .and_then(|(a, b)| operation(Int::new(a), Int::new(b)))
                    .filter(|&(_, wrapped)| !wrapped || !self.is_sicp())
                    .map(|(result, _)| result.get()),
            ),
            _ => Shape::INT,
        };
        match builtin {
            Add => arithmetic(|a, b| Some(a.add(b))),
            Subtract => arithmetic(|a, b| Some(a.subtract(b))),
            Multiply => arithmetic(|a, b| Some(a.multiply(b))),
            Divide if self.is_sicp() => Shape::INT,
            Divide | Quotient => arithmetic(Int::divide),
            Remainder => arithmetic(|a, b| Some((a.remainder(b)?, false))),
            _ if builtin.comparison().is_some() => Self::verdict(builtin, arguments),
            IsBoolean => is(first.general() == Shape::BOOL),
            IsNumber => is(first.general() == Shape::INT),
            IsString => is(first.general() == Shape::STRING),
            IsSymbol => is(first.general() == Shape::Symbol(None)),
            IsNull => is(first == Shape::Nil),
            IsPair => is(first == Shape::Pair),
            IsProcedure => is(first.is_function()),
            IsList if first == Shape::Pair => Shape::BOOL,
            IsList => is(first == Shape::Nil),
            Not => Shape::Bool(self.truth(first).map(|truth| !truth)),
            IsEq | IsEqv if first.general() == Shape::STRING => Shape::BOOL,
            IsEq | IsEqv | IsEqual => Shape::Bool(are_same(first, arguments[1])),
            IsZero => test(|value| value == 0),
            IsEven => test(|value| value % 2 == 0),
            IsOdd => test(|value| value % 2 != 0),
            IsPositive => test(|value| value > 0),
            IsNegative => test(|value| value < 0),
            IsChar => is(first == shape_of(Type::Char)),
            IsVector => is(first == shape_of(Type::Vector)),
            IsPromise => is(first == shape_of(Type::Promise)),
            IsStreamNull | IsEmptyStream => is(first == Shape::Nil),
            _ if (IsInteger..=IsExactNonnegativeInteger).contains(&builtin)
                && !first.fits(Shape::INT) =>
            {
                is(false)
            }
            IsStreamPair if !first.fits(Shape::Pair) => is(false),
            List if arguments.is_empty() => Shape::Nil,
            List => Shape::Pair,
            Reverse => first,
            Map if arguments.len() == 2 || !self.is_sicp() => arguments[1],
            _ => shape_of(builtin.signature().result),
        }
    }
}

impl Rules for SchemeRules<'_> {
    type Op = Notation;

    fn truth(&self, guard: Shape) -> Option<bool> {
        match guard {
            Shape::Bool(truth) => truth,
            Shape::Unknown => None,
            _ => Some(true),
        }
    }

    fn callee(&self, at: &At<'_>, first: Shape) -> Result<Callee, OperandError> {
        if !first.is_function() && first != Shape::Unknown {
            return Err(self.not_a_procedure(at, first));
        }
        self.check_count(first, at.operands.len() - 1, at.span, 0)?;
        Ok(if let Shape::Closure(..) = first { Callee::Closure } else { Callee::Primitive })
    }

    fn primitive(&self, at: &At<'_>, shapes: &[Shape]) -> Result<Shape, OperandError> {
        if shapes[0] == IS_AMONG {
            let verdicts = || shapes[2..].iter().map(|&constant| are_same(shapes[1], constant));
            return Ok(Shape::Bool(if verdicts().any(|same| same == Some(true)) {
                Some(true)
            } else {
                verdicts().all(|same| same.is_some()).then_some(false)
            }));
        }
        let Some(builtin) = builtin_of(shapes[0]) else { return Ok(Shape::Unknown) };
        if builtin.comparison().is_some() && !self.is_sicp() {
            return self.compare(at, builtin, shapes);
        }
        let arguments = &shapes[1..];
        for (index, &shape) in arguments.iter().enumerate() {
            let wanted = match want(builtin, index, arguments.len()) {
                wanted if may_be(shape, wanted) => continue,
                Type::Number if !self.is_sicp() => Type::Integer.in_words(),
                wanted => wanted.in_words(),
            };
            let message = format!(
                "`{}` needs {wanted}, but is given {}",
                builtin.name(),
                self.describe(shape)
            );
            let mut complaint = self.blame(Code::TypeMismatch, at, shapes, index + 1, message);
            *complaint.diagnostic =
                complaint.diagnostic.label(at.operands[0], format!("this needs {wanted}"));
            if builtin == Equal {
                complaint.diagnostic.notes.push(EQUALS_IS_FOR_NUMBERS.into());
            }
            return Err(complaint);
        }
        if matches!(builtin, Map | Filter | ForEach) && arguments[1] != Shape::Nil {
            self.check_count(arguments[0], arguments.len() - 1, at.operands[1], 1)?;
        }
        Ok(self.result(builtin, arguments))
    }

    fn need(&self, _: Notation, shapes: &[Shape], index: usize) -> Option<Shape> {
        let Some(argument) = index.checked_sub(1) else { return Some(Shape::Function) };
        match (builtin_of(shapes[0])?, &shapes[1..]) {
            (Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual, pair @ [_, _])
                if !self.is_sicp() =>
            {
                Some(pair[1 - argument].general()).filter(|&other| other == Shape::INT)
            }
            (builtin, _) if builtin.comparison().is_some() && !self.is_sicp() => None,
            (builtin, arguments) => Some(shape_of(want(builtin, argument, arguments.len())))
                .filter(|&it| it != Shape::Unknown),
        }
    }

    fn comparison(&self, _: Notation, callee: Shape, count: usize) -> Option<Comparison> {
        builtin_of(callee).filter(|_| count == 3).and_then(Builtin::comparison)
    }

    fn identity(&self, _: Notation) -> u32 {
        0
    }

    fn is_sentinel(&self, shape: Shape) -> bool {
        matches!(shape, Shape::Nil | Shape::Bool(Some(false)) | Shape::Unspecified)
    }

    fn describe(&self, shape: Shape) -> String {
        match shape {
            Shape::Nil => "the empty list",
            Shape::Unspecified => "the unspecified result of an effect",
            Shape::Int(None) if self.is_sicp() => "a number",
            Shape::Object(number) => OBJECTS[number as usize].in_words(),
            _ if shape.is_function() => "a procedure",
            _ => shape.in_words(),
        }
        .into()
    }

    fn unassigned(&self, name: Span) -> Diagnostic {
        let message =
            format!("{} is used before its definition has run", quoted(self.source.slice(name)));
        Diagnostic::meaning(Code::UnboundVariable, self.source.place(name), message)
    }
}
