//! Mistakes that show without running the program.

mod declarations;

mod lints;
mod members;
mod rules;

use std::sync::Arc;

pub(super) use declarations::{builtin_extension, redefinitions_of_object};
use rules::{ClassInfo, MethodInfo, Operation, RubeRules};
use rustc_hash::{FxHashMap, FxHashSet};

use super::syntax::ast::{Ast, ExprKind, Method, Program};
use super::syntax::builtin::Builtin;
use super::syntax::dialect::Dialect;
use super::syntax::hints::dialect::Construct;
use super::syntax::{later, parser};
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Certainty, Code, Diagnostic, Edit, Exception};
use crate::flow::{Builder, Mutability, Shape, Step, StepId, Variable};
use crate::source::{Source, Span};
use crate::stack::descend;
use crate::syntax::custom::Custom;
use crate::syntax::index::Index;
use crate::syntax::lexical::plain_string;
use crate::syntax::{Mode, NodeId, Trial};

pub(super) fn check(
    source: &Source,
    dialect: Dialect,
    mode: Mode,
    custom: Option<&Arc<Custom>>,
    index: Option<&mut Index>,
) -> Vec<Diagnostic> {
    let trial = |fixed: &Source| findings(fixed, dialect, mode, custom, None, None);
    findings(source, dialect, mode, custom, Some(&trial), index)
}

fn findings(
    source: &Source,
    dialect: Dialect,
    mode: Mode,
    custom: Option<&Arc<Custom>>,
    trial: Option<Trial<'_>>,
    mut index: Option<&mut Index>,
) -> Vec<Diagnostic> {
    parser::recover(source, dialect, mode, custom, trial).with_meaning(|(ast, program), damage| {
        let mut builder = Builder::new(source, damage).with_aliases(&ast.aliases);
        declarations::check(ast, program, dialect, mode)
            .into_iter()
            .chain(lints::of(ast, dialect))
            .for_each(|found| builder.report(found));
        let written = ast.nodes().iter().filter_map(|node| match node.kind {
            ExprKind::Write { field, .. } | ExprKind::FieldWrite { field, .. } => {
                Some(ast.text(field))
            }
            _ => None,
        });
        let anonymous = ast.nodes().iter().flat_map(|node| {
            if let ExprKind::Class(methods) = &node.kind { &methods[..] } else { &[] }
        });
        let methods = program.classes.iter().flat_map(|class| &class.methods).chain(anonymous);
        let method_names = methods.map(|method| ast.text(method.name)).collect();
        let rules = RubeRules::new(ast, dialect, !damage.spans().is_empty());
        let mut lowering = Lowering {
            ast,
            builder,
            rules,
            written: written.collect(),
            method_names,
            this: None,
            method: "",
            named: FxHashMap::default(),
        };
        let root = lowering.program(program);
        index.iter_mut().for_each(|index| members::index(ast, program, dialect, index));
        lowering.builder.finish(root, &lowering.rules, index)
    })
}

struct Lowering<'a> {
    ast: &'a Ast,
    builder: Builder<'a, Operation>,
    rules: RubeRules<'a>,
    /// Every field that something writes.
    written: FxHashSet<&'a str>,
    method_names: FxHashSet<&'a str>,
    this: Option<Variable>,
    /// The name of the method that is being lowered.
    method: &'a str,
    /// The classes of rube06.
    named: FxHashMap<&'a str, u32>,
}

impl<'a> Lowering<'a> {
    fn error(&self, code: Code, span: Span, message: String) -> Diagnostic {
        Diagnostic::meaning(code, self.ast.source.place(span), message)
            .raising(Exception::EvalError)
    }

    fn program(&mut self, program: &'a Program) -> StepId {
        let ast = self.ast;
        self.named.insert("Object", 0);
        let ids: Vec<u32> = program
            .classes
            .iter()
            .map(|class| {
                self.rules.add_class(ClassInfo::new(Some(ast.text(class.name)), class.name))
            })
            .collect();
        for (class, &id) in program.classes.iter().zip(&ids) {
            self.named.entry(ast.text(class.name)).or_insert(id);
        }
        let mut steps = Vec::new();
        for (class, &id) in program.classes.iter().zip(&ids) {
            self.rules.set_superclass(id, self.named.get(ast.text(class.superclass)).copied());
            steps.extend(self.methods(id, &class.methods));
        }
        if let Some(main) = program.main {
            let span = ast[main].span;
            if self.rules.dialect == Dialect::Rube08 {
                let (this, object) = (
                    self.builder.variable(span, Mutability::Fixed),
                    self.builder.constant(span, Shape::Object(0)),
                );
                steps.push(self.builder.add(span, Step::Define(this, object)));
                self.this = Some(this);
            }
            steps.push(self.body(main));
        }
        self.builder.sequence(Span::default(), steps)
    }

    fn methods(&mut self, class: u32, methods: &'a [Method]) -> Vec<StepId> {
        let lower = |method: &'a Method| {
            let function = self.builder.reserve_function();
            self.rules.add_method(
                class,
                self.ast.text(method.name),
                MethodInfo { function, arity: method.parameters.len(), heading: method.heading },
            );
            self.builder.enter_function();
            let this = self.builder.variable(method.name, Mutability::Fixed);
            let outer = self.this.replace(this);
            // Bound from the right, so that the leftmost of two wins.
            let mut parameters: Vec<Variable> = method
                .parameters
                .iter()
                .rev()
                .map(|&name| self.builder.bind(name, Mutability::Fixed))
                .collect();
            parameters.push(this);
            parameters.reverse();
            self.builder.repeats_with(parameters.clone());
            let enclosing = std::mem::replace(&mut self.method, self.ast.text(method.name));
            let body = self.body(method.body);
            self.method = enclosing;
            method.parameters.iter().for_each(|&name| self.builder.unbind(name));
            self.this = outer;
            self.builder.leave_function(function, method.span, parameters, body)
        };
        methods.iter().map(lower).collect()
    }

    fn local(&self, name: &str) -> Option<Variable> {
        self.builder.lookup(name).filter(|&variable| self.builder.is_of_current_function(variable))
    }

    fn body(&mut self, body: NodeId) -> StepId {
        let mut locals = Vec::new();
        for name in self.ast.assigned_locals(body) {
            if self.local(self.ast.text(name)).is_none() && self.ast.text(name) != "self" {
                locals.push((name, self.builder.bind(name, Mutability::Fixed)));
            }
        }
        let step = self.expr(body);
        let rest = |&id: &NodeId| {
            if let ExprKind::Sequence(_, rest) = self.ast[id].kind { Some(rest) } else { None }
        };
        let last = std::iter::successors(Some(body), rest).last().unwrap_or(body);
        for (name, variable) in locals {
            self.builder.unbind(name);
            // A last assignment is the result, which is a use.
            if !matches!(self.ast[last].kind, ExprKind::LocalWrite { name: last, .. } if last == name)
            {
                self.builder.warn_if_unread(variable);
            }
        }
        step
    }

    fn expr(&mut self, id: NodeId) -> StepId {
        let (ast, span) = (self.ast, self.ast[id].span);
        let step = descend(|| match ast[id].kind {
            ExprKind::Int(value, _) => self.builder.constant(span, Shape::Int(Some(value))),
            ExprKind::Bool(value) => self.builder.constant(span, Shape::Bool(Some(value))),
            ExprKind::Nil => self.builder.constant(span, Shape::Nil),
            ExprKind::String(literal) => {
                self.builder.string(span, &plain_string(ast.text(literal)))
            }
            ExprKind::Regexp(literal) => self.builder.constant(literal, Shape::Regex),
            ExprKind::Local(name) => self.variable(name, span),
            ExprKind::LocalWrite { name, value } => {
                let value = match &ast[value].kind {
                    ExprKind::Class(methods) => {
                        self.class(Some(ast.text(name)), ast[value].span, methods)
                    }
                    _ => self.expr(value),
                };
                match self.local(ast.text(name)) {
                    Some(variable) if ast.text(name) != "self" => {
                        self.builder.mention(name, span, variable);
                        self.builder.add(span, Step::Assign(variable, value))
                    }
                    _ => {
                        self.builder.report(self.error(
                            Code::AssignmentToSelf,
                            name,
                            "`self` cannot be assigned to".into(),
                        ));
                        value
                    }
                }
            }
            ExprKind::If { guard, then, otherwise } => {
                let condition = self.expr(guard);
                let guard = if self.rules.dialect == Dialect::Rube06 {
                    self.builder.operate(ast[guard].span, Operation::Guard, [condition])
                } else {
                    condition
                };
                let step =
                    Step::If { guard, then: self.expr(then), otherwise: self.expr(otherwise) };
                self.builder.add(span, step)
            }
            ExprKind::Sequence(first, rest) => {
                let parts = [self.expr(first), self.expr(rest)];
                self.builder.sequence(span, parts)
            }
            ExprKind::New(name) => match self.named.get(ast.text(name)) {
                Some(&class) => self.builder.constant(span, Shape::Object(class)),
                None => {
                    let error = self.error(
                        Code::UnknownClass,
                        name,
                        format!("there is no class {}", quoted(ast.text(name))),
                    );
                    let error =
                        if ast.text(name) == "Map" { error.note(later::MAP) } else { error };
                    self.builder.report_unknown_name(error, self.named.keys().copied());
                    self.builder.unknown(span)
                }
            },
            ExprKind::Class(ref methods) => self.class(None, span, methods),
            ExprKind::Read { object, field } => {
                self.check_written(field);
                let object = self.expr(object);
                self.builder.operate(span, Operation::Field(field), [object])
            }
            ExprKind::Write { object, field, value } => {
                let object = self.expr(object);
                let parts = [
                    self.builder.operate(
                        ast[id].span.before().to(field),
                        Operation::Field(field),
                        [object],
                    ),
                    self.expr(value),
                ];
                self.builder.sequence(span, parts)
            }
            ExprKind::Field(field) => {
                self.check_written(field);
                self.builder.unknown(span)
            }
            ExprKind::FieldWrite { value, .. } => self.expr(value),
            ExprKind::Invoke { receiver, method, ref arguments, call } => {
                if let ([divisor], "/" | "mod") = (&arguments[..], ast.text(method))
                    && matches!(ast[*divisor].kind, ExprKind::Int(0, _))
                    && (matches!(ast[receiver].kind, ExprKind::Int(..))
                        || !self.method_names.contains(ast.text(method)))
                {
                    self.builder.report(
                        self.error(
                            Code::DivisionByZero,
                            ast[*divisor].span,
                            "division by zero".into(),
                        )
                        .into_warning(),
                    );
                }
                let operands: Vec<StepId> =
                    [receiver].iter().chain(arguments).map(|&operand| self.expr(operand)).collect();
                let read =
                    Vec::from_iter(operands.iter().map(|&it| self.builder.variable_read_by(it)));
                if ast.text(method) == self.method
                    && let Some(warning) = self.builder.endless([span, call], self.method, &read)
                {
                    self.builder.report(warning);
                }
                let name = self.builder.texts.intern(ast.text(method));
                self.builder.operate(span, Operation::Invoke { method, name, call }, operands)
            }
        });
        let has_effect = match ast[id].kind {
            ExprKind::Write { .. } | ExprKind::FieldWrite { .. } | ExprKind::LocalWrite { .. } => {
                true
            }
            ExprKind::Invoke { method, .. } => {
                matches!(ast.text(method), "print" | "puts")
                    || self.method_names.contains(ast.text(method))
            }
            _ => false,
        };
        if has_effect {
            self.builder.effect();
        }
        step
    }

    fn class(&mut self, name: Option<&'a str>, span: Span, methods: &'a [Method]) -> StepId {
        let keyword = Span::from(span.start()..span.end().min(span.start() + "class".len()));
        let keyword = if self.ast.source.text().get(keyword.range()) == Some("class") {
            keyword
        } else {
            span
        };
        let class = self.rules.add_class(ClassInfo::new(name, keyword));
        let mut steps = self.methods(class, methods);
        steps.push(self.builder.constant(keyword, Shape::Class(class)));
        self.builder.sequence(span, steps)
    }

    fn check_written(&mut self, field: Span) {
        let name = self.ast.text(field);
        if self.written.contains(name) || self.written.contains("") {
            return;
        }
        let error = self.error(
            Code::MissingField,
            field,
            format!("nothing writes the field {}", quoted(name)),
        );
        let is_method =
            self.method_names.contains(name) || Builtin::named(name, Dialect::Rube06).is_some();
        let error = match self.rules.dialect {
            Dialect::Rube06 if is_method => error.fix(
                Certainty::Guess,
                format!("to call the method, write `{name}()`"),
                vec![Edit::replace(field.after(), "()")],
            ),
            Dialect::Rube06 => error,
            Dialect::Rube08 => Diagnostic {
                exception: None,
                ..error.marked("so this is always `nil`").into_warning()
            },
        };
        self.builder.report_unknown_name(error, self.written.iter().copied());
    }

    fn variable(&mut self, name: Span, span: Span) -> StepId {
        let text = self.ast.text(name);
        if let Some(variable) = if text == "self" { self.this } else { self.local(text) } {
            self.builder.mention(name, span, variable);
            return self.builder.read(span, variable);
        }
        let error = self.error(
            Code::UnboundVariable,
            name,
            format!("the name {} is not bound", quoted(text)),
        );
        let is_older = self.rules.dialect == Dialect::Rube06;
        let field = if is_older { text.to_string() } else { format!("@{text}") };
        let operation = text.char_indices().skip(1).find(|&(index, character)| {
            "+-*/".contains(character) && self.local(&text[..index]).is_some()
        });
        let error = match (
            self.builder.lookup(text),
            Construct::mistaken_for_name(text, self.rules.dialect),
            operation,
        ) {
            (Some(outer), ..) => {
                self.builder.mark_read(outer);
                Diagnostic { message: format!("a method cannot see the outer variable {}", quoted(text)), ..error }
                    .label(self.builder.declaration(outer), "it is bound outside the method")
                    .note("pass it as an argument, or keep it in a field; a method's own class is `self.class_of()`")
            }
            (_, Some(construct), _) => error.note(construct.note()),
            (.., Some((index, operator))) if index + 1 < text.len() => {
                let (left, right) = (&text[..index], &text[index + 1..]);
                [left, right]
                    .into_iter()
                    .filter_map(|part| self.local(part))
                    .collect::<Vec<_>>()
                    .into_iter()
                    .for_each(|used| self.builder.mark_read(used));
                let is_plain =
                    self.local(right).is_some() || right.bytes().all(|byte| byte.is_ascii_digit());
                // Beside another operator, the call would group otherwise than Ruby does.
                let (whole, operators) = (self.ast.source.text(), ['.', '+', '-', '*', '/', '%']);
                let is_alone = !whole[name.end()..].trim_start().starts_with(operators)
                    && !whole[..name.start()].trim_end().ends_with(operators);
                let call = format!("{left}.{operator}({right})");
                let certainty =
                    if is_plain && is_alone { Certainty::Safe } else { Certainty::Guess };
                error.marked("this is one name").fix(
                    certainty,
                    format!("to do arithmetic, write {}", quoted(&call)),
                    vec![Edit::replace(name, call)],
                )
            }
            _ if self.written.contains(field.as_str()) && self.this.is_some() => {
                let access = if is_older { format!("self.{text}") } else { field };
                error.fix(
                    Certainty::Guess,
                    format!("for the field, write {}", quoted(&access)),
                    vec![Edit::replace(name, access)],
                )
            }
            _ if self.named.contains_key(text) && is_older => error.fix(
                Certainty::Guess,
                format!("for an object of the class, write `new {text}`"),
                vec![Edit::replace(name, format!("(new {text})"))],
            ),
            _ if text == "Map" => error.note(later::MAP),
            _ if is_older => {
                error.note("the only variables are `self` and parameters; a field is `self.name`")
            }
            _ => error,
        };
        self.builder
            .report_unknown_name(error, ["self"].into_iter().filter(|_| self.this.is_some()));
        self.builder.unknown(span)
    }
}
