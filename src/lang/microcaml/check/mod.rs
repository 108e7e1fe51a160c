//! Mistakes that show without running the program.

mod lints;
mod rules;

use rules::{MicroCamlRules, Operation};
use rustc_hash::FxHashMap;

use super::syntax::ast::{Ast, Directive, ExprId, ExprKind, Field, Op, Operator, Recursion};
use super::syntax::dialect::Dialect;
use super::syntax::hints::characters::instead_of_builtin;
use super::syntax::hints::keywords::needless_return;
use super::syntax::lexer;
use super::syntax::parser::Parser;
use super::syntax::token::KEYWORDS;
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Certainty, Code, Diagnostic, Edit, Exception};
use crate::flow::{Builder, Mutability, Shape, Step, StepId, Variable};
use crate::lang::microcaml::syntax::token::Kind;
use crate::source::{Source, Span};
use crate::stack::descend;
use crate::syntax::index::Index;
use crate::syntax::lexical::{false_escape, plain_string};
use crate::syntax::{self, Lexed, Trial};

pub(super) fn check(
    source: &Source,
    dialect: &Dialect,
    index: Option<&mut Index>,
) -> Vec<Diagnostic> {
    let lex = |text: &Source| lexer::lex_for(text, dialect);
    let trial = |fixed: &Source| findings(fixed, &lex, None, None);
    findings(source, &lex, Some(&trial), index)
}

fn findings(
    source: &Source,
    lex: &dyn Fn(&Source) -> Lexed<Kind>,
    trial: Option<Trial<'_>>,
    index: Option<&mut Index>,
) -> Vec<Diagnostic> {
    syntax::reread::<Parser<Vec<Directive>>>(source, lex, trial).with_meaning(
        |(ast, directives), damage| {
            let mut lowering = Lowering {
                ast,
                builder: Builder::new(source, damage).with_aliases(&ast.aliases),
                defining: Vec::new(),
                functions: 0,
                branches: 0,
                directives,
                curried: None,
            };
            let steps: Vec<StepId> =
                directives.iter().filter_map(|&directive| lowering.directive(directive)).collect();
            let root = lowering.builder.sequence(Span::default(), steps);
            lints::without_cascading_errors(lowering.builder.finish(
                root,
                &MicroCamlRules { ast },
                index,
            ))
        },
    )
}

struct Lowering<'a> {
    ast: &'a Ast,
    directives: &'a [Directive],
    builder: Builder<'a, Operation>,
    /// The bindings whose right-hand sides enclose the current point.
    defining: Vec<Definition>,
    functions: usize,
    branches: usize,
    /// The value of a recursive binding, or the body of a `fun` that is: the name, and the parameters so far.
    curried: Option<(ExprId, Vec<Variable>)>,
}

#[derive(Clone, Copy)]
struct Definition {
    name: Span,
    /// `None` for a `let` with no `rec`.
    variable: Option<Variable>,
    is_function: bool,
    /// How many functions, and how many arms of an `if`, enclose it.
    functions: usize,
    branches: usize,
}

/// Looking for a name among the enclosing definitions stops after this many.
const DEFINITIONS_SEARCHED: usize = 50;

impl Lowering<'_> {
    fn directive(&mut self, directive: Directive) -> Option<StepId> {
        match directive {
            Directive::Def { name, value, .. } => {
                Some(self.definition(Recursion::Recursive, name, value).1)
            }
            Directive::Expr(id) | Directive::BareExpr(id) => {
                Some(self.bare_definition(id).unwrap_or_else(|| self.expr(id)))
            }
            Directive::NoOp(_) => None,
        }
    }

    /// `x = 5;;`, where `x` is new, is taken for the `def` that was meant.
    fn bare_definition(&mut self, id: ExprId) -> Option<StepId> {
        let ExprKind::Binop { operator: Operator { op: Op::Equal, .. }, left, right } =
            self.ast[id].kind
        else {
            return None;
        };
        let ExprKind::Id(name) = self.ast[left].kind else { return None };
        let is_last = matches!(self.directives.last(), Some(&(Directive::Expr(last) | Directive::BareExpr(last))) if last == id);
        if is_last
            || name.start() != self.ast[id].span.start()
            || self.builder.lookup(self.ast.text(name)).is_some()
        {
            return None;
        }
        let error = self.unbound(name, None).note("`=` compares; a definition begins with `def`");
        self.builder.report(error.fix(
            Certainty::Guess,
            "add `def`",
            vec![Edit::replace(name.before(), "def ")],
        ));
        Some(self.definition(Recursion::Recursive, name, right).1)
    }

    fn definition(
        &mut self,
        recursion: Recursion,
        name: Span,
        value: ExprId,
    ) -> (Variable, StepId) {
        let early =
            (recursion == Recursion::Recursive).then(|| self.builder.bind(name, Mutability::Fixed));
        self.defining.push(Definition {
            name,
            variable: early,
            is_function: matches!(self.ast[value].kind, ExprKind::Fun { .. }),
            functions: self.functions,
            branches: self.branches,
        });
        self.curried = early.map(|own| (value, vec![own]));
        let value = self.expr(value);
        self.defining.pop();
        let variable = early.unwrap_or_else(|| self.builder.bind(name, Mutability::Fixed));
        let define = self.builder.add(name, Step::Define(variable, value));
        if early.is_none() {
            return (variable, define);
        }
        let placeholder = self.builder.constant(name, Shape::Int(Some(0)));
        let placeholder = self.builder.add(name, Step::Define(variable, placeholder));
        (variable, self.builder.sequence(name, [placeholder, define]))
    }

    fn expr(&mut self, id: ExprId) -> StepId {
        let (ast, span) = (self.ast, self.ast[id].span);
        descend(|| match ast[id].kind {
            ExprKind::Int(value) => self.builder.constant(span, Shape::Int(Some(value))),
            ExprKind::Bool(value) => self.builder.constant(span, Shape::Bool(Some(value))),
            ExprKind::String(literal) => {
                if let Some(warning) = false_escape(ast.source.place(literal), "MicroCaml") {
                    self.builder.report(warning);
                }
                self.builder.string(span, &plain_string(ast.text(literal)))
            }
            ExprKind::Id(name) => self.variable(name, span),
            ExprKind::Fun { parameter, body } => {
                let function = self.builder.reserve_function();
                self.builder.enter_function();
                self.functions += 1;
                let variable = self.builder.bind(parameter, Mutability::Fixed);
                if let Some((_, mut operands)) = self
                    .curried
                    .take()
                    .filter(|it| it.0 == id && it.1.len() < lints::MOST_PARAMETERS)
                {
                    operands.push(variable);
                    self.builder.repeats_with(operands.clone());
                    self.curried = Some((body, operands));
                }
                let body = self.expr(body);
                self.builder.unbind(parameter);
                self.functions -= 1;
                self.builder.leave_function(function, span, vec![variable], body)
            }
            ExprKind::Not(operand) => {
                let guard = self.guard(Operation::Not, operand);
                let [then, otherwise] = [false, true]
                    .map(|truth| self.builder.constant(span, Shape::Bool(Some(truth))));
                self.builder.add(span, Step::If { guard, then, otherwise })
            }
            ExprKind::Binop { operator, left, right } => {
                let recursive = self
                    .defining
                    .iter()
                    .rev()
                    .take(DEFINITIONS_SEARCHED)
                    .find(|definition| definition.variable.is_some());
                let recursive = recursive
                    .filter(|definition| {
                        definition.functions < self.functions
                            && definition.branches == self.branches
                    })
                    .map(|definition| definition.name);
                lints::of_operator(ast, id, recursive)
                    .into_iter()
                    .for_each(|warning| self.builder.report(warning));
                let operands = [self.expr(left), self.expr(right)];
                self.builder.operate(span, Operation::Binary(operator), operands)
            }
            ExprKind::If { guard, then, otherwise } => {
                let guard = self.guard(Operation::If, guard);
                self.branches += 1;
                let step =
                    Step::If { guard, then: self.expr(then), otherwise: self.expr(otherwise) };
                self.branches -= 1;
                self.builder.add(span, step)
            }
            ExprKind::Call { callee, argument } => {
                if let Some(warning) = lints::endless_call(ast, id, &mut self.builder) {
                    self.builder.report(warning);
                }
                let operands = [self.expr(callee), self.expr(argument)];
                self.builder.operate(span, Operation::Call, operands)
            }
            ExprKind::Record(fields) => self.record(id, ast.fields(fields)),
            ExprKind::Select { record, label } => {
                let record = self.expr(record);
                self.builder.operate(span, Operation::Select(label), [record])
            }
            ExprKind::Let { recursion, name, value, body } => {
                let (variable, definition) = self.definition(recursion, name, value);
                let body = self.expr(body);
                self.builder.unbind(name);
                self.builder.warn_if_unread(variable);
                self.builder.sequence(span, [definition, body])
            }
        })
    }

    fn record(&mut self, id: ExprId, fields: &[Field]) -> StepId {
        let (ast, mut first) = (self.ast, FxHashMap::default());
        for &Field { label, .. } in fields {
            let earlier = *first.entry(ast.text(label)).or_insert(label);
            if earlier != label {
                let message = format!("this record has two fields {}", quoted(ast.text(label)));
                let warning =
                    Diagnostic::meaning(Code::DuplicateName, ast.source.place(label), message);
                self.builder.report(
                    warning
                        .into_warning()
                        .marked("this one is never selected")
                        .label(earlier, "the first wins"),
                );
            }
        }
        let values = fields.iter().map(|field| self.expr(field.value)).collect();
        self.builder.add(ast[id].span, Step::Record(id.index() as u32, values))
    }

    fn guard(&mut self, operation: Operation, id: ExprId) -> StepId {
        let operand = self.expr(id);
        self.builder.operate(self.ast[id].span, operation, [operand])
    }

    fn variable(&mut self, name: Span, span: Span) -> StepId {
        let text = self.ast.text(name);
        let enclosing = self
            .defining
            .iter()
            .rev()
            .take(DEFINITIONS_SEARCHED)
            .find(|definition| self.ast.text(definition.name) == text)
            .copied();
        let Some(variable) = self.builder.lookup(text) else {
            // The lexer has said what there is to say of it.
            if text.contains('_') && instead_of_builtin(text).is_some() {
                return self.builder.unknown(span);
            }
            let error = self.unbound(name, enclosing);
            self.builder.report_unknown_name(
                error,
                KEYWORDS.iter().copied().filter(|word| matches!(*word, "true" | "false" | "not")),
            );
            return self.builder.unknown(span);
        };
        if let Some(definition) = enclosing.filter(|definition| {
            definition.variable == Some(variable) && definition.functions == self.functions
        }) {
            let message = format!("{} is still the placeholder 0 here", quoted(text));
            let warning =
                Diagnostic::meaning(Code::PlaceholderRead, self.ast.source.place(name), message)
                    .into_warning();
            let warning = warning.label(definition.name, "this is the binding that it means").note(
                "`let rec` and `def` are recursive: the name is bound before its value is known",
            );
            self.builder.report(warning);
        }
        self.builder.mention(name, span, variable);
        self.builder.read(span, variable)
    }

    fn unbound(&self, name: Span, enclosing: Option<Definition>) -> Diagnostic {
        let text = self.ast.text(name);
        let error = |code, message| {
            Diagnostic::meaning(code, self.ast.source.place(name), message)
                .raising(Exception::DeclareError)
        };
        let unbound =
            error(Code::UnboundVariable, format!("the name {} is not bound", quoted(text)));
        if let Some(definition) =
            enclosing.filter(|definition| definition.functions < self.functions)
        {
            return error(
                Code::MissingRec,
                format!("{} cannot see itself: its `let` has no `rec`", quoted(text)),
            )
            .marked("a recursive use")
            .label(definition.name, "it is bound only after the `in`")
            .fix(
                // Any other value might read the placeholder.
                if definition.is_function { Certainty::Safe } else { Certainty::Guess },
                "write `let rec`",
                vec![Edit::replace(definition.name.before(), "rec ")],
            );
        }
        let is_later_def = |directive: &&Directive| matches!(directive, Directive::Def { name: later, .. } if later.start() > name.start() && self.ast.text(*later) == text);
        match (text, self.directives.iter().take(10_000).find(is_later_def)) {
            (_, Some(Directive::Def { name: later, .. })) => unbound
                .label(*later, "it is defined only later")
                .note("a `def` sees itself and the `def`s before it"),
            ("True" | "False", _) => {
                let ours = text.to_lowercase();
                unbound.fix(
                    Certainty::Safe,
                    format!("the boolean is written `{ours}`"),
                    vec![Edit::replace(name, ours)],
                )
            }
            ("return", _) => {
                let Diagnostic { message, fixes, .. } =
                    needless_return(self.ast.source.place(name), Code::UnboundVariable);
                Diagnostic { message, fixes, ..unbound }
            }
            ("mod", _) => unbound
                .note("MicroCaml has no remainder operator; `a - (a / b) * b` is the remainder"),
            _ => instead_of_builtin(text).into_iter().fold(unbound, Diagnostic::note),
        }
    }
}
