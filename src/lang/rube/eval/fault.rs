//! How a run fails, and the message for each way. Every one is an `Eval_error`.

use super::object::{ClassId, DeadEnd};
use super::value::{ValuePrinter, type_of};
use crate::diagnostic::wording::{all_of, counted, quoted};
use crate::diagnostic::{Code, Diagnostic, Exception, Phase};
use crate::lang::rube::check::builtin_extension;
use crate::lang::rube::syntax::ast::{Ast, ExprKind};
use crate::lang::rube::syntax::builtin::{Builtin, Type};
use crate::lang::rube::syntax::dialect::Dialect;
use crate::lang::rube::syntax::hints::dialect::Construct;
use crate::runtime::{Site, Symbol, Value};
use crate::source::Span;
use crate::syntax::NodeId;

pub(super) enum Fault {
    Unbound,
    Unassigned,
    AssignmentToSelf,
    Guard(Value),
    UnknownClass,
    NotAnObject(Value),
    MissingField(Value),
    MissingMethod(Value),
    /// With no class, the method is built in.
    ArgumentCount {
        name: Symbol,
        class: Option<ClassId>,
        wanted: usize,
        given: usize,
    },
    Argument(Value, &'static str),
    DivisionByZero,
}

/// The expression that failed.
struct ErrorContext<'a> {
    printer: ValuePrinter<'a>,
    ast: &'a Ast,
    /// The variable, class, field or method that it names.
    name: Span,
    /// Its receiver, object or guard.
    subject: Span,
    /// Its first argument.
    argument: Span,
}

impl Fault {
    pub fn diagnostic(self, printer: ValuePrinter<'_>, site: Site) -> Diagnostic {
        let (ast, id) = printer.code.sites.find(site);
        let context = ErrorContext::new(printer, ast, id);
        let name = quoted(ast.text(context.name));
        let error = match self {
            Self::Unbound => context.unbound(),
            Self::Unassigned => context
                .error(
                    Code::UnboundVariable,
                    context.name,
                    format!("the local {name} has not been assigned yet"),
                )
                .marked("no assignment to it has run"),
            Self::AssignmentToSelf => context.error(
                Code::AssignmentToSelf,
                context.name,
                "`self` cannot be assigned to".into(),
            ),
            Self::Guard(found) => context.mismatch(
                context.subject,
                found,
                "`if` needs a boolean, but its condition is",
            ),
            Self::UnknownClass => context
                .error(Code::UnknownClass, context.name, format!("there is no class {name}"))
                .suggesting(
                    printer.code.classes.named().map(|(name, _)| printer.code.symbols.text(name)),
                ),
            Self::NotAnObject(found) => context.not_an_object(found),
            Self::MissingField(object) => context.missing_field(object),
            Self::MissingMethod(receiver) => context.missing_method(receiver),
            Self::ArgumentCount { name, class, wanted, given } => {
                let (text, wanted) =
                    (quoted(printer.code.symbols.text(name)), counted(wanted, "argument"));
                let message = format!("the method {text} takes {wanted}, but is given {given}");
                let error =
                    Diagnostic::runtime(Code::ArgumentCount, printer.code.place(site), message)
                        .marked(counted(given, "argument"));
                match class.and_then(|class| printer.code.classes.method(class, name)) {
                    Some(method) => {
                        error.label_at(method.heading.clone(), format!("defined with {wanted}"))
                    }
                    None => error,
                }
            }
            Self::Argument(found, wanted) => context.mismatch(
                context.argument,
                found,
                &format!("{name} needs {wanted}, but its argument is"),
            ),
            Self::DivisionByZero => context
                .error(Code::DivisionByZero, context.argument, "division by zero".into())
                .marked("this divisor is 0"),
        };
        error.raising(Exception::EvalError)
    }
}

impl<'a> ErrorContext<'a> {
    fn new(printer: ValuePrinter<'a>, ast: &'a Ast, id: NodeId) -> Self {
        let whole = ast[id].span;
        let (name, subject, argument) = match ast[id].kind {
            ExprKind::Local(name) | ExprKind::New(name) | ExprKind::LocalWrite { name, .. } => {
                (name, id, id)
            }
            ExprKind::If { guard, .. } => (whole, guard, id),
            ExprKind::Read { object, field } | ExprKind::Write { object, field, .. } => {
                (field, object, id)
            }
            ExprKind::Invoke { receiver, method, ref arguments, .. } => {
                (method, receiver, arguments.first().copied().unwrap_or(id))
            }
            _ => (whole, id, id),
        };
        Self { printer, ast, name, subject: ast[subject].span, argument: ast[argument].span }
    }

    fn name(&self) -> &str {
        self.ast.text(self.name)
    }

    fn error(&self, code: Code, span: Span, message: String) -> Diagnostic {
        Diagnostic::runtime(code, self.ast.source.place(span), message)
    }

    fn mismatch(&self, culprit: Span, found: Value, complaint: &str) -> Diagnostic {
        let found = self.printer.describe(found);
        self.error(Code::TypeMismatch, culprit, format!("{complaint} {found}"))
            .marked(format!("this is {found}"))
    }

    /// An error at the name, which the subject lacks.
    fn lacks(&self, code: Code, subject: Value, what: &str) -> Diagnostic {
        let subject = self.printer.describe(subject);
        self.error(code, self.name, format!("{subject} has no {what} {}", quoted(self.name())))
            .marked(format!("no such {what}"))
            .label(self.subject, format!("this is {subject}"))
    }

    fn unbound(&self) -> Diagnostic {
        let (name, dialect) = (self.name(), self.printer.code.dialect);
        let error = self.error(
            Code::UnboundVariable,
            self.name,
            format!("the name {} is not bound", quoted(name)),
        );
        error.note(match (Construct::mistaken_for_name(name, dialect), dialect) {
            (Some(construct), _) => construct.note(),
            _ if name.chars().skip(1).any(|it| "+-*/".contains(it)) => "operators are part of a name; to subtract, write `x.-(1)`".into(),
            (_, Dialect::Rube06) => "a method sees only `self` and its parameters, and the top level has no variables".into(),
            (_, Dialect::Rube08) => "a method sees only `self`, its parameters and its own locals; its class is `self.class_of()`".into(),
        })
    }

    fn not_an_object(&self, found: Value) -> Diagnostic {
        let complaint = format!("the field {} needs an object, but this is", quoted(self.name()));
        let error = self.mismatch(self.subject, found, &complaint);
        if self.builtins(found).any(|name| name == self.name()) {
            self.call_it(error)
        } else {
            error
        }
    }

    fn call_it(&self, error: Diagnostic) -> Diagnostic {
        error.note(format!("to call the method, write `{}()`", self.name()))
    }

    fn missing_field(&self, object: Value) -> Diagnostic {
        let ValuePrinter { code, heap, shapes } = self.printer;
        let fields: Vec<&str> = shapes
            .contents(heap, object)
            .into_iter()
            .map(|(name, _)| code.symbols.text(name))
            .collect();
        let error = self.lacks(Code::MissingField, object, "field").note(match fields.len() {
            0 => "none of its fields has been written yet".into(),
            _ => format!("its fields are {}", all_of(&fields)),
        });
        let method = code
            .symbols
            .find(self.name())
            .and_then(|name| code.classes.method(ClassId::of(object), name));
        if method.is_some() { self.call_it(error) } else { error.suggesting(fields) }
    }

    fn builtins(&self, receiver: Value) -> impl Iterator<Item = &'static str> {
        let (dialect, mode) = (self.printer.code.dialect, self.printer.code.mode);
        let applies = move |&(_, builtin): &(_, Builtin)| {
            builtin.applies_to(type_of(receiver), dialect) && builtin.is_allowed_in(mode)
        };
        Builtin::all(dialect).filter(applies).map(|(name, _)| name)
    }

    fn missing_method(&self, receiver: Value) -> Diagnostic {
        let ValuePrinter { code, .. } = self.printer;
        let is_builtin_in = |dialect| {
            Builtin::named(self.name(), dialect)
                .is_some_and(|builtin| builtin.applies_to(type_of(receiver), dialect))
        };
        if is_builtin_in(code.dialect) {
            return builtin_extension(self.ast.source.place(self.name), Phase::Runtime);
        }
        let mut error = self.lacks(Code::MissingMethod, receiver, "method");
        let mut known: Vec<&str> = self.builtins(receiver).collect();
        if type_of(receiver) == Type::Object {
            let (chain, end) = code.classes.ancestry(ClassId::of(receiver));
            known.extend(chain.iter().flat_map(|&class| self.printer.method_names(class)));
            error = self.searched(error, &chain, end);
        } else if known.is_empty() {
            error = error.note("it has no methods at all");
        } else {
            error = error.note(format!("its methods are {}", all_of(&known)));
        }
        if is_builtin_in(code.dialect.other()) {
            error = error.note(format!(
                "{} is built in for it in {}",
                quoted(self.name()),
                code.dialect.other().name()
            ));
        }
        error.suggesting(known)
    }

    fn searched(&self, error: Diagnostic, chain: &[ClassId], end: DeadEnd) -> Diagnostic {
        let code = self.printer.code;
        let names: Vec<&str> = chain.iter().map(|&class| self.printer.class_name(class)).collect();
        let error = match (code.dialect, chain) {
            (Dialect::Rube08, &[class]) => error.note(format!(
                "searched {} and the built-in methods",
                self.printer.describe_class(class)
            )),
            _ => error.note(format!("searched {}", all_of(&names))),
        };
        let last = chain.last().and_then(|&class| code.classes.get(class).definition.clone());
        let (code, problem) = match end {
            DeadEnd::Top => return error,
            DeadEnd::Undefined(class) => (
                Code::UnknownClass,
                format!("there is no class {}", quoted(self.printer.class_name(class))),
            ),
            DeadEnd::Cycle => {
                (Code::CyclicInheritance, "the classes inherit from each other in a cycle".into())
            }
        };
        let error = Diagnostic {
            code,
            message: format!(
                "the search for the method {} cannot go on: {problem}",
                quoted(self.name())
            ),
            ..error
        };
        last.into_iter().fold(error, |error, place| {
            error.label_at(place, "the search stopped at this class's superclass")
        })
    }
}
