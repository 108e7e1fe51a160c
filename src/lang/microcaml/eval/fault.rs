//! How a run fails, and the message for each way.

use super::value::{ValueDescription, View};
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Code, Diagnostic, Exception};
use crate::lang::microcaml::syntax::ast::{Ast, ExprId, ExprKind, Op, Operator};
use crate::lang::microcaml::syntax::label;

/// Which operand. The only one of a `not` or an `if` is its left.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Side {
    Left,
    Right,
}

/// In each of these, `id` is the operation that failed.
pub(super) fn missing_label(ast: &Ast, id: ExprId, labels: &[String]) -> Diagnostic {
    let label =
        if let ExprKind::Select { label, .. } = ast[id].kind { label } else { ast[id].span };
    let spans = (ast[operand(ast, id, Side::Left)].span, label);
    label::missing(Diagnostic::runtime, ast, spans, labels.iter().map(String::as_str).collect())
}

/// The expression that an operation takes on one side.
fn operand(ast: &Ast, id: ExprId, side: Side) -> ExprId {
    match (ast[id].kind, side) {
        (ExprKind::Binop { left, .. } | ExprKind::Call { callee: left, .. }, Side::Left) => left,
        (ExprKind::Binop { right, .. } | ExprKind::Call { argument: right, .. }, Side::Right) => {
            right
        }
        (
            ExprKind::Not(only)
            | ExprKind::Select { record: only, .. }
            | ExprKind::If { guard: only, .. },
            _,
        ) => only,
        _ => id,
    }
}

fn operator(ast: &Ast, id: ExprId) -> Option<Operator> {
    match ast[id].kind {
        ExprKind::Binop { operator, .. } => Some(operator),
        _ => None,
    }
}

fn type_error(
    code: Code,
    ast: &Ast,
    culprit: ExprId,
    found: &ValueDescription,
    message: String,
) -> Diagnostic {
    Diagnostic::runtime(code, ast.place(culprit), message)
        .raising(Exception::TypeError)
        .marked(format!("this is {found}"))
}

pub(super) fn unbound(ast: &Ast, id: ExprId) -> Diagnostic {
    let name = if let ExprKind::Id(name) = ast[id].kind { name } else { ast[id].span };
    let message = format!("the name {} is not bound", quoted(ast.text(name)));
    Diagnostic::runtime(Code::UnboundVariable, ast.source.place(name), message)
        .raising(Exception::DeclareError)
        .marked("no `let`, `def` or `fun` before this point binds it here")
}

pub(super) fn division_by_zero(ast: &Ast, id: ExprId) -> Diagnostic {
    let divisor = operand(ast, id, Side::Right);
    let error = Diagnostic::runtime(Code::DivisionByZero, ast.place(divisor), "division by zero")
        .raising(Exception::DivByZeroError)
        .marked("this divisor is 0");
    let is_bare_product = operator(ast, divisor)
        .is_some_and(|inner| matches!(inner.op, Op::Mult | Op::Div))
        && ast[divisor].span.start() == ast[operand(ast, divisor, Side::Left)].span.start();
    if is_bare_product {
        return error.note("operators group to the right: `a / b / c` is `a / (b / c)`");
    }
    error
}

pub(super) fn wrong_type(
    ast: &Ast,
    id: ExprId,
    side: Side,
    found: &ValueDescription,
) -> Diagnostic {
    let mismatch =
        |message| type_error(Code::TypeMismatch, ast, operand(ast, id, side), found, message);
    let Some(Operator { op, span }) = operator(ast, id) else {
        return mismatch(match ast[id].kind {
            ExprKind::If { .. } => format!("`if` needs a boolean, but its condition is {found}"),
            ExprKind::Select { .. } => format!("`.` needs a record, but its left side is {found}"),
            _ => format!("`not` needs a boolean, but its operand is {found}"),
        });
    };
    let (one, two) = match op {
        Op::Concat => ("a string", "two strings"),
        Op::And | Op::Or => ("a boolean", "two booleans"),
        _ => ("an integer", "two integers"),
    };
    let symbol = ast.text(span);
    let which = if side == Side::Left { "left" } else { "right" };
    let error = mismatch(format!("`{symbol}` needs {one}, but its {which} operand is {found}"))
        .label(span, format!("takes {two}"));
    match (op, found.view) {
        (Op::Add, View::String) => error.note("`^` joins strings"),
        _ => error,
    }
}

pub(super) fn incomparable(
    ast: &Ast,
    id: ExprId,
    left: &ValueDescription,
    right: &ValueDescription,
) -> Diagnostic {
    let symbol = operator(ast, id).map_or("=", |operator| ast.text(operator.span));
    let message = format!("`{symbol}` cannot compare {left} with {right}");
    let [(culprit, found), (other, other_found)] = match left.view {
        View::Function | View::Record => [(Side::Left, left), (Side::Right, right)],
        _ => [(Side::Right, right), (Side::Left, left)],
    };
    type_error(Code::IncomparableValues, ast, operand(ast, id, culprit), found, message)
        .label(ast[operand(ast, id, other)].span, format!("this is {other_found}"))
        .note(format!("`{symbol}` needs two integers, two booleans or two strings"))
}

pub(super) fn not_a_function(ast: &Ast, id: ExprId, found: &ValueDescription) -> Diagnostic {
    let message = format!("a call needs a function, but this calls {found}");
    type_error(Code::NotAFunction, ast, operand(ast, id, Side::Left), found, message)
        .label(ast[operand(ast, id, Side::Right)].span, "it is called with this argument")
}
