//! What is valid, and does not do what its author most likely thinks.

use rustc_hash::FxHashMap;

use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Code, Diagnostic, Exception};
use crate::lang::rube::syntax::ast::{Ast, ExprKind};
use crate::lang::rube::syntax::dialect::Dialect;
use crate::source::Span;
use crate::syntax::NodeId;

/// How far into a value a read of its field is looked for.
const DEEPEST: usize = 4;

pub(super) fn of(ast: &Ast, dialect: Dialect) -> Vec<Diagnostic> {
    let warning = |span, message: &str| {
        Diagnostic::meaning(Code::ForeignSyntax, ast.source.place(span), message).into_warning()
    };
    let as_in_ruby = ast.nodes().iter().filter_map(|node| match node.kind {
        ExprKind::String(literal)
            if ast.text(literal).split_once("#{").is_some_and(|it| it.1.contains('}')) =>
        {
            Some(warning(
                literal,
                "`#{...}` is plain text in Rube, which puts no values into strings",
            ))
        }
        ExprKind::If { guard, .. } => {
            let (ExprKind::LocalWrite { value, .. } | ExprKind::FieldWrite { value, .. }) =
                ast[guard].kind
            else {
                return None;
            };
            matches!(ast[value].kind, ExprKind::Int(..) | ExprKind::String(_)).then(|| {
                warning(ast[guard].span, "this `=` assigns, so the condition is always true")
                    .note("to compare, write `a.equal?(b)`")
            })
        }
        _ => None,
    });
    as_in_ruby.chain(never_started(ast, dialect)).collect()
}

/// `@size = @size.+(1)`, where every write of `@size` is of that kind.
fn never_started(ast: &Ast, dialect: Dialect) -> Vec<Diagnostic> {
    let mut needs: FxHashMap<&str, Option<Span>> = FxHashMap::default();
    for node in ast.nodes() {
        if let ExprKind::Write { field, value, .. } | ExprKind::FieldWrite { field, value } =
            node.kind
        {
            let read = arithmetic_on(ast, ast.text(field), value, DEEPEST);
            let first = needs.entry(ast.text(field)).or_insert(read);
            *first = read.and(*first);
        }
    }
    // A program that tests the field may never get to the write.
    for node in ast.nodes() {
        if let ExprKind::If { guard, .. } = node.kind
            && let Some(field) = tested(ast, guard, DEEPEST)
        {
            needs.remove(ast.text(field));
        }
    }
    let error = |read: Span| {
        let name = ast.text(read);
        let (start, write) = match dialect {
            Dialect::Rube06 => ("has no value", format!("self.{name} = (0)")),
            Dialect::Rube08 => ("is `nil`", format!("{name} = 0")),
        };
        let message = format!(
            "every write of {} needs its earlier value, and at first it {start}",
            quoted(name)
        );
        Diagnostic::meaning(Code::MissingField, ast.source.place(read), message)
            .raising(Exception::EvalError)
            .marked(format!("this {start} the first time"))
            .note(format!("call a method first that starts it, as with {}", quoted(&write)))
    };
    // A write whose name is missing may be of any field.
    let is_unsure = needs.contains_key("");
    needs.into_values().flatten().filter(|_| !is_unsure).map(error).collect()
}

/// The read of a field on which an expression is sure to do arithmetic.
fn arithmetic_on(ast: &Ast, name: &str, id: NodeId, depth: usize) -> Option<Span> {
    let ExprKind::Invoke { receiver, method, ref arguments, .. } = ast[id].kind else {
        return None;
    };
    let read = |id: NodeId| match ast[id].kind {
        ExprKind::Field(field) | ExprKind::Read { field, .. } if ast.text(field) == name => {
            Some(field)
        }
        _ => None,
    };
    // A class's own `+` may well take `nil`.
    let is_on_integer = matches!(ast[receiver].kind, ExprKind::Int(..));
    let direct = read(receiver).or_else(|| read(*arguments.first().filter(|_| is_on_integer)?));
    let direct = direct.filter(|_| matches!(ast.text(method), "+" | "-" | "*" | "/"));
    direct.or_else(|| arithmetic_on(ast, name, receiver, depth.checked_sub(1)?))
}

/// The field that a condition is, or compares with something.
fn tested(ast: &Ast, guard: NodeId, depth: usize) -> Option<Span> {
    match ast[guard].kind {
        ExprKind::Field(field) => Some(field),
        ExprKind::Invoke { receiver, method, .. }
            if matches!(ast.text(method), "equal?" | "to_s") =>
        {
            tested(ast, receiver, depth.checked_sub(1)?)
        }
        _ => None,
    }
}
