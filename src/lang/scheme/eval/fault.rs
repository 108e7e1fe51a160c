//! How a run fails, and the message for each way.

use std::ops::RangeInclusive;

use dashu_base::BitTest;

use super::arithmetic::Undefined;
use super::printer::ValuePrinter;
use super::value::as_number;
use crate::diagnostic::wording::{counted, quoted};
use crate::diagnostic::{Code, Diagnostic, Phase};
use crate::lang::scheme::check::{infix, is_operator};
use crate::lang::scheme::syntax::builtin::{Builtin, Type, arguments_wanted};
use crate::lang::scheme::syntax::form::{Form, Forms, Reference};
use crate::lang::scheme::syntax::lacking::{
    EQUALS_IS_FOR_NUMBERS, explain_unbound, macro_as_value, only_in_sicp, undefined, unsupported,
};
use crate::lang::scheme::syntax::number::{LARGEST, Number};
use crate::runtime::{Site, Value};
use crate::source::Span;
use crate::syntax::NodeId;
use crate::syntax::lexical::extension;

/// An argument of a built-in procedure, counted from 0.
#[derive(Clone, Copy)]
pub(super) struct Operand {
    pub builtin: Builtin,
    pub index: usize,
    pub value: Value,
}

pub(super) enum Fault {
    Unbound,
    NotDefinedYet,
    GuardInStrictMode(Value),
    NotAProcedure(Value),
    ArgumentCount {
        procedure: Value,
        wanted: RangeInclusive<usize>,
        given: usize,
    },
    WrongType(Operand, &'static str),
    /// What the procedure needs, and what it has met inside the operand.
    WrongItem(Operand, &'static str, Value),
    /// This operand, and the one before it.
    Incomparable(Operand, Value),
    DivisionByZero(Operand),
    NegativeExponent(Operand),
    IndexOutOfRange(Operand, Value),
    StreamEnded(Operand),
    /// A continuation is called after its `call/cc` has returned.
    Reentry,
    UnequalLengths(Operand),
    /// With the operand that is to blame.
    Undefined(Operand, Undefined),
    /// An accessor, the type that it is for, and what it was given.
    WrongRecord([Value; 3]),
    /// What is not supported, in the plural.
    Unsupported(&'static str),
    /// The program called `error`.
    Raised(String),
}

/// The form that failed.
struct ErrorContext<'a> {
    printer: ValuePrinter<'a>,
    forms: &'a Forms,
    id: NodeId,
}

impl Fault {
    pub fn diagnostic(self, printer: ValuePrinter<'_>, site: Site) -> Diagnostic {
        let (forms, id) = printer.code.sites.find(site);
        let context = ErrorContext { printer, forms, id };
        let error = match self {
            Self::Unbound => context.unbound(),
            Self::NotDefinedYet => {
                let (name, span) = context.name();
                let message = format!("{} is used before its definition has run", quoted(name));
                context.error(Code::UnboundVariable, span, message)
            }
            Self::GuardInStrictMode(found) => {
                extension(forms.place(id), "conditions that are not booleans")
                    .marked(format!("this is {}", printer.describe(found)))
            }
            Self::NotAProcedure(found) => {
                let (callee, found) =
                    (context.part(None).unwrap_or(forms[id].span), printer.describe(found));
                let error = context
                    .error(
                        Code::NotAFunction,
                        callee,
                        format!("a call needs a procedure, but this calls {found}"),
                    )
                    .marked(format!("this is {found}"));
                match (
                    &forms[id].kind,
                    context.part(Some(0)).filter(|&it| is_operator(forms.text(it))),
                ) {
                    (Form::Call { arguments, is_written: true, .. }, Some(operator))
                        if arguments.len() > 1 =>
                    {
                        let Diagnostic { message, fixes, .. } =
                            infix(&forms.source, forms[id].span, callee, operator, arguments.len());
                        Diagnostic { fixes, ..error.note(message) }
                    }
                    _ => error,
                }
            }
            Self::ArgumentCount { procedure, wanted, given } => {
                context.argument_count(procedure, &wanted, given)
            }
            Self::WrongType(operand, wanted) => {
                let (name, found) = (operand.builtin.name(), printer.describe(operand.value));
                let error = context.at_operand(
                    Code::TypeMismatch,
                    operand,
                    format!("`{name}` needs {wanted}, but is given {found}"),
                );
                let is_big = matches!(as_number(printer.heap, operand.value), Some(Number::Integer(it)) if it.bit_len() > 62);
                let parameter = operand.builtin.signature().parameter(operand.index);
                if is_big && matches!(parameter, Type::Index | Type::Integer) {
                    error.note("this one is too large to be an index or a count")
                } else if operand.builtin == Builtin::Equal {
                    error.note(EQUALS_IS_FOR_NUMBERS)
                } else {
                    error
                }
            }
            Self::WrongItem(operand, wanted, item) => {
                let (name, found) = (operand.builtin.name(), printer.describe(item));
                context.error(
                    Code::TypeMismatch,
                    forms[id].span,
                    format!("`{name}` needs {wanted}, but meets {found}"),
                )
            }
            Self::Incomparable(operand, earlier) => {
                let (name, this, that) = (
                    operand.builtin.name(),
                    printer.describe(operand.value),
                    printer.describe(earlier),
                );
                let error = context.at_operand(
                    Code::IncomparableValues,
                    operand,
                    format!("`{name}` cannot compare {that} with {this}"),
                );
                let earlier = context.operand(Operand { index: operand.index - 1, ..operand });
                earlier
                    .into_iter()
                    .fold(error, |error, span| error.label(span, format!("this is {that}")))
            }
            Self::DivisionByZero(operand) => {
                context.at_operand(Code::DivisionByZero, operand, "division by zero".into())
            }
            Self::NegativeExponent(operand) => {
                let place = forms.source.place(context.operand(operand).unwrap_or(forms[id].span));
                only_in_sicp(place, "fractions")
                    .marked(format!("a power of {} would be one", printer.abridged(operand.value)))
            }
            Self::IndexOutOfRange(operand, list) => {
                let message = format!(
                    "there is no item {} in {}",
                    printer.abridged(operand.value),
                    printer.describe(list)
                );
                context
                    .at_operand(Code::IndexOutOfRange, operand, message)
                    .note("items are counted from 0")
            }
            Self::Reentry => context
                .error(
                    Code::Unsupported,
                    forms[id].span,
                    "re-entering a continuation is not supported".into(),
                )
                .marked("its `call/cc` has already returned")
                .note("a continuation can only escape from a call that is in progress"),
            Self::StreamEnded(operand) => context.at_operand(
                Code::IndexOutOfRange,
                operand,
                "the stream ends too soon for this".into(),
            ),
            Self::UnequalLengths(operand) => context.at_operand(
                Code::TypeMismatch,
                operand,
                format!("`{}` needs lists of one length", operand.builtin.name()),
            ),
            Self::Undefined(operand, Undefined::DivisionByZero) => {
                let message = if operand.builtin.name().starts_with("log") {
                    "0 has no logarithm"
                } else {
                    "division by zero"
                };
                context.at_operand(Code::DivisionByZero, operand, message.into())
            }
            Self::Undefined(operand, Undefined::Complex) => {
                let message = format!(
                    "this `{}` would be a complex number, and those are not supported",
                    operand.builtin.name()
                );
                context.at_operand(Code::Unsupported, operand, message)
            }
            Self::Undefined(_, Undefined::TooLarge) => {
                let limit = counted(LARGEST * 3 / 10 / 1_000_000 * 1_000_000, "digit");
                context.error(Code::MemoryLimit, forms[id].span, "this number would be too large".into())
.note(format!("an integer may have {limit}, and a fraction an eighth of that; no flag raises this limit"))
            }
            Self::WrongRecord([accessor, wanted, found]) => {
                let (accessor, wanted) =
                    (printer.abridged(accessor), quoted(printer.type_name(wanted, 0)));
                let message = format!(
                    "`{accessor}` needs a record of type {wanted}, but is given {}",
                    printer.describe(found)
                );
                context.error(Code::TypeMismatch, forms[id].span, message)
            }
            Self::Unsupported(what) => unsupported(forms.place(id), what),
            Self::Raised(message) => context
                .error(Code::UserError, forms[id].span, message)
                .marked("the program raised this error"),
        };
        Diagnostic { phase: Phase::Runtime, ..error }
    }
}

impl ErrorContext<'_> {
    fn error(&self, code: Code, span: Span, message: String) -> Diagnostic {
        Diagnostic::runtime(code, self.forms.source.place(span), message)
    }

    /// The variable that is read or set, and where it is written.
    fn name(&self) -> (&str, Span) {
        let span = self.forms[self.id].span;
        match self.forms[self.id].kind {
            Form::Set { name, .. } => (self.printer.symbol(name.symbol), name.span),
            Form::Variable(Reference::Global(name)) => (self.printer.symbol(name), span),
            _ => (self.forms.text(span), span),
        }
    }

    fn unbound(&self) -> Diagnostic {
        let (environment, (name, span)) = (&self.printer.code.environment, self.name());
        let place = self.forms.source.place(span);
        match environment.symbols.find(name).is_some_and(|it| environment.is_macro(it)) {
            true => macro_as_value(name, place),
            false => explain_unbound(name, place.clone(), environment.dialect)
                .unwrap_or_else(|| undefined(name, place, environment.dialect)),
        }
    }

    /// A call's argument, or with `None` its callee.
    fn part(&self, index: Option<usize>) -> Option<Span> {
        let Form::Call { callee, arguments, .. } = &self.forms[self.id].kind else { return None };
        Some(self.forms[*index.map_or(Some(callee), |index| arguments.get(index))?].span)
    }

    /// Where an operand is written, unless the procedure was reached through another.
    fn operand(&self, operand: Operand) -> Option<Span> {
        let Form::Call { callee, .. } = self.forms[self.id].kind else { return None };
        let is_direct = matches!(self.forms[callee].kind, Form::Variable(Reference::Global(name)) if self.printer.symbol(name) == operand.builtin.name());
        self.part(Some(operand.index)).filter(|_| is_direct)
    }

    fn at_operand(&self, code: Code, operand: Operand, message: String) -> Diagnostic {
        match self.operand(operand) {
            Some(span) => self
                .error(code, span, message)
                .marked(format!("this is {}", self.printer.describe(operand.value))),
            None => self
                .error(code, self.forms[self.id].span, message)
                .marked(format!("this calls `{}`", operand.builtin.name())),
        }
    }

    fn argument_count(
        &self,
        procedure: Value,
        wanted: &RangeInclusive<usize>,
        given: usize,
    ) -> Diagnostic {
        let (name, wanted) = (
            self.printer.name(procedure).map_or("this procedure".into(), quoted),
            arguments_wanted(wanted),
        );
        let error = self.error(
            Code::ArgumentCount,
            self.forms[self.id].span,
            format!("{name} takes {wanted}, but is given {given}"),
        );
        match self.printer.lambda(procedure) {
            Some((forms, lambda)) => {
                error.label_at(forms.source.place(lambda.heading), format!("defined with {wanted}"))
            }
            None => error,
        }
    }
}
