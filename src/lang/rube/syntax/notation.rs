//! Tokens and trees as OCaml values. rube06's tree has the specification's names; the rest are ours.

use super::ast::{Ast, Class, ExprKind, Method, Program};
use super::token::{Kind, Token};
use crate::source::{Source, Span};
use crate::stack::descend;
use crate::syntax::NodeId;
use crate::syntax::lexical::{integer, plain_string};
use crate::syntax::term::Term;

pub(crate) fn token(source: &Source, Token { kind, span }: Token) -> Term {
    let text = source.slice(span);
    let (name, payload) = match kind {
        Kind::Int => ("INT", integer(text).map(Term::Int)),
        Kind::String => ("STR", Some(Term::string(plain_string(text)))),
        Kind::Regexp => ("REGEXP", Some(Term::string(plain_string(text)))),
        Kind::Id => ("ID", Some(Term::string(text))),
        Kind::Field => ("FIELD", Some(Term::string(text))),
        Kind::Added(_) => ("ADDED", Some(Term::string(text))),
        _ => return Term::node(format!("{kind:?}").to_uppercase(), span, []),
    };
    Term::node(name, span, Vec::from_iter(payload))
}

/// The pair of classes and expression. Where there is only one of those, it stands bare.
pub(crate) fn program(ast: &Ast, program: &Program) -> Vec<Term> {
    let classes = program.classes.iter().map(|definition| class(ast, definition));
    match (program.classes.first(), program.main) {
        (Some(first), Some(main)) => {
            vec![Term::record(
                "Program",
                first.span.to(ast[main].span),
                [Term::list(classes), expr(ast, main)],
            )]
        }
        (_, main) => classes.chain(main.map(|main| expr(ast, main))).collect(),
    }
}

fn name(ast: &Ast, span: Span) -> Term {
    Term::string(ast.text(span))
}

fn class(ast: &Ast, class: &Class) -> Term {
    Term::record(
        "Class",
        class.span,
        [name(ast, class.name), name(ast, class.superclass), methods(ast, &class.methods)],
    )
}

fn methods(ast: &Ast, methods: &[Method]) -> Term {
    Term::list(methods.iter().map(|definition| method(ast, definition)))
}

pub(crate) fn method(ast: &Ast, method: &Method) -> Term {
    let parameters = Term::list(method.parameters.iter().map(|&parameter| name(ast, parameter)));
    Term::record(
        "Method",
        method.span,
        [name(ast, method.name), parameters, expr(ast, method.body)],
    )
}

pub(crate) fn expr(ast: &Ast, id: NodeId) -> Term {
    let child = |id| expr(ast, id);
    let name = |span| name(ast, span);
    let contents = |span| Term::string(plain_string(ast.text(span)));
    let (constructor, arguments) = descend(|| match ast[id].kind {
        ExprKind::Int(value, _) => ("EInt", vec![Term::Int(value)]),
        ExprKind::String(span) => ("EString", vec![contents(span)]),
        ExprKind::Local(span) => ("ELocal", vec![name(span)]),
        ExprKind::If { guard, then, otherwise } => {
            ("EIf", vec![child(guard), child(then), child(otherwise)])
        }
        ExprKind::Sequence(first, rest) => ("ESeq", vec![child(first), child(rest)]),
        ExprKind::Invoke { receiver, method, ref arguments, .. } => (
            "EInvoke",
            vec![child(receiver), name(method), Term::list(arguments.iter().copied().map(child))],
        ),
        ExprKind::Bool(value) => ("EBool", vec![Term::Bool(value)]),
        ExprKind::Regexp(span) => ("ERegexp", vec![contents(span)]),
        ExprKind::New(class) => ("ENew", vec![name(class)]),
        ExprKind::Read { object, field } => ("ERead", vec![child(object), name(field)]),
        ExprKind::Write { object, field, value } => {
            ("EWrite", vec![child(object), name(field), child(value)])
        }
        ExprKind::Nil => ("ENil", Vec::new()),
        ExprKind::LocalWrite { name: local, value } => {
            ("ELocalWrite", vec![name(local), child(value)])
        }
        ExprKind::Field(field) => ("EField", vec![name(field)]),
        ExprKind::FieldWrite { field, value } => ("EFieldWrite", vec![name(field), child(value)]),
        ExprKind::Class(ref definitions) => ("EClass", vec![methods(ast, definitions)]),
    });
    Term::node(constructor, ast[id].span, arguments)
}
