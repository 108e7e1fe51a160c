//! What is valid, and does not do what its author most likely thinks.

use super::rules::{Operation, on_integers};
use crate::diagnostic::wording::snippet;
use crate::diagnostic::{Certainty, Code, Detail, Diagnostic, Edit, Exception};
use crate::flow::{Builder, Shape};
use crate::lang::microcaml::syntax::ast::{Ast, ExprId, ExprKind, Op, Operator};
use crate::source::Span;

/// How much of an operand is searched for what makes a trap.
const NODES_SEARCHED: usize = 64;
/// Of a function whose calls of itself are looked at.
pub(super) const MOST_PARAMETERS: usize = 16;

/// `recursive` is the name of the function that the operator is in, if that can call itself and no
/// `if` stands between them.
pub(super) fn of_operator(ast: &Ast, id: ExprId, recursive: Option<Span>) -> Vec<Diagnostic> {
    let Some((operator, left, right)) = binop(ast, id) else { return Vec::new() };
    let warnings = match operator.op {
        Op::And | Op::Or => [no_short_circuit(ast, operator, left, right, recursive), None],
        _ => [right_grouping(ast, operator, left, right), zero_divisor(ast, operator, right)],
    };
    warnings.into_iter().flatten().map(Diagnostic::into_warning).collect()
}

fn binop(ast: &Ast, id: ExprId) -> Option<(Operator, ExprId, ExprId)> {
    if let ExprKind::Binop { operator, left, right } = ast[id].kind {
        Some((operator, left, right))
    } else {
        None
    }
}

fn literal(ast: &Ast, id: ExprId) -> Option<i64> {
    if let ExprKind::Int(value) = ast[id].kind {
        Some(value).filter(|_| !ast[id].span.range().is_empty())
    } else {
        None
    }
}

fn zero_divisor(ast: &Ast, operator: Operator, divisor: ExprId) -> Option<Diagnostic> {
    (operator.op == Op::Div && literal(ast, divisor) == Some(0)).then(|| {
        Diagnostic::meaning(Code::DivisionByZero, ast.place(divisor), "division by zero")
            .raising(Exception::DivByZeroError)
    })
}

/// `a - b - c`. A chain gets its warning at the first operator that makes a difference.
fn right_grouping(ast: &Ast, first: Operator, left: ExprId, right: ExprId) -> Option<Diagnostic> {
    let level = |op| match op {
        Op::Add | Op::Sub => Some(0),
        Op::Mult | Op::Div => Some(1),
        _ => None,
    };
    let link = |id: ExprId| {
        binop(ast, id).filter(|&(next, start, _)| {
            level(next.op) == level(first.op) && ast[id].span.start() == ast[start].span.start()
        })
    };
    let (second, middle, rest) = link(right).filter(|_| level(first.op).is_some())?;
    // A user's grammar may make such a tree of quite another text.
    let is_as_written = [ast[left].span, first.span, ast[middle].span, second.span]
        .is_sorted_by(|one, next| one.end() <= next.start());
    if !is_as_written
        || !matches!((first.op, second.op), (Op::Sub | Op::Div, _) | (Op::Mult, Op::Div))
    {
        return None;
    }
    let text_before = ast.source.text()[..ast[left].span.start()].trim_end();
    if text_before.ends_with(if first.op == Op::Sub { '-' } else { '/' }) {
        return None;
    }
    let apply = |op, a: Option<i64>, b: Option<i64>| {
        if let Shape::Int(value) = on_integers(op, a?, b?)? { value } else { None }
    };
    let [a, b, c] = [left, middle, rest].map(|operand| literal(ast, operand));
    let (ours, usual) =
        (apply(first.op, a, apply(second.op, b, c)), apply(second.op, apply(first.op, a, b), c));
    if c == Some(level(first.op)?) || (ours.is_some() && ours == usual) {
        return None;
    }
    let (front, whole) = (ast[left].span.to(ast[middle].span), ast[left].span.to(ast[right].span));
    let [reading, fixed] = [ast[right].span, front]
        .map(|group| snippet(&Edit::apply(&Edit::parenthesise(group), &ast.source, whole)));
    let mut warning = Diagnostic::meaning(
        Code::RightGrouping,
        ast.source.place(whole),
        format!("operators group to the right, so this is `{reading}`"),
    );
    if let Some((ours, usual)) = ours.zip(usual) {
        warning = warning.marked(format!("this is {ours}, not {usual}"));
    }
    Some(warning.fix(
        Certainty::Guess,
        format!("to group to the left, write `{fixed}`"),
        Edit::parenthesise(front),
    ))
}

/// The expressions that are sure to run when this one does.
fn eager_parts(ast: &Ast, root: ExprId) -> impl Iterator<Item = ExprId> {
    let mut pending = vec![root];
    let next = move || {
        let id = pending.pop()?;
        match ast[id].kind {
            ExprKind::Record(fields) => {
                pending.extend(ast.fields(fields).iter().take(NODES_SEARCHED).map(|it| it.value))
            }
            ExprKind::Not(only)
            | ExprKind::Select { record: only, .. }
            | ExprKind::If { guard: only, .. } => pending.push(only),
            ExprKind::Binop { left: a, right: b, .. }
            | ExprKind::Call { callee: a, argument: b }
            | ExprKind::Let { value: a, body: b, .. } => pending.extend([b, a]),
            _ => {}
        }
        Some(id)
    };
    std::iter::from_fn(next).take(NODES_SEARCHED)
}

/// `n <> 0 && m / n > 1` and `n = 0 || f (n - 1)`
fn no_short_circuit(
    ast: &Ast,
    operator: Operator,
    left: ExprId,
    right: ExprId,
    recursive: Option<Span>,
) -> Option<Diagnostic> {
    let name = |id: ExprId| {
        if let ExprKind::Id(name) = ast[id].kind { Some(ast.text(name)) } else { None }
    };
    let tested: Vec<&str> = eager_parts(ast, left)
        .filter_map(|part| binop(ast, part))
        .filter(|(test, ..)| test.op.comparison().is_some())
        .filter_map(|(_, a, b)| {
            [(a, b), (b, a)].into_iter().find_map(|(variable, bound)| {
                name(variable).filter(|_| matches!(literal(ast, bound), Some(0 | 1)))
            })
        })
        .collect();
    let is_hidden = |own: Span| {
        eager_parts(ast, right).any(|part| {
            matches!(ast[part].kind, ExprKind::Let { name, .. } if ast.text(name) == ast.text(own))
        })
    };
    let recursive = recursive.filter(|&own| !is_hidden(own));
    let danger = |id: ExprId| match ast[id].kind {
        ExprKind::Binop { operator: Operator { op: Op::Div, .. }, right: divisor, .. }
            if name(divisor).is_some_and(|name| tested.contains(&name)) =>
        {
            Some((
                id,
                "this division runs even when the left side says no",
                Some(Exception::DivByZeroError),
            ))
        }
        ExprKind::Call { callee, .. }
            if recursive.is_some_and(|own| name(callee) == Some(ast.text(own))) =>
        {
            Some((id, "this recursive call always runs, so the recursion never stops", None))
        }
        _ => None,
    };
    let (culprit, consequence, exception) = eager_parts(ast, right).find_map(danger)?;
    let symbol = ast.text(operator.span);
    let (before, after) = (ast[left].span, ast[right].span);
    let [then, otherwise] =
        if operator.op == Op::And { ["then", " else false)"] } else { ["then true else", ")"] };
    let edits = vec![
        Edit::replace(before.before(), "(if "),
        Edit::replace(operator.span, format!(" {then} ")),
        Edit::replace(after.after(), otherwise),
    ];
    let warning = Diagnostic::meaning(
        Code::NoShortCircuit,
        ast.source.place(operator.span),
        format!("`{symbol}` does not short-circuit: both of its sides always run"),
    );
    Some(Diagnostic { exception, ..warning }.label(ast[culprit].span, consequence).fix(
        Certainty::Guess,
        "use an `if`",
        edits,
    ))
}

/// `f n` inside `f`, which is most often what `f n-1` begins with.
pub(super) fn endless_call(
    ast: &Ast,
    call: ExprId,
    builder: &mut Builder<'_, Operation>,
) -> Option<Diagnostic> {
    let name = |id: ExprId| if let ExprKind::Id(name) = ast[id].kind { Some(name) } else { None };
    let (mut names, mut rest) = (Vec::new(), call);
    while let ExprKind::Call { callee, argument } = ast[rest].kind
        && names.len() < MOST_PARAMETERS
    {
        names.push(name(argument));
        rest = callee;
    }
    let function = name(rest)?;
    let operands = [Some(function)].into_iter().chain(names.iter().rev().copied());
    let operands = Vec::from_iter(operands.map(|it| builder.lookup(ast.text(it?))));
    let warning = builder.endless([ast[call].span; 2], ast.text(function), &operands)?;
    let last = (*names.first()?)?;
    let after = ast.source.text()[last.end()..].trim_start_matches(' ');
    let Some(operand) =
        after.strip_prefix(['+', '-', '*', '/']).map(|it| it.trim_start_matches(' '))
    else {
        return Some(warning);
    };
    let length = operand.bytes().take_while(u8::is_ascii_alphanumeric).count();
    if length == 0 {
        return Some(warning);
    }
    let meant = Span::from(last.start()..ast.source.text().len() - operand.len() + length);
    let edits = Edit::parenthesise(meant);
    let (call, operator, operand) = (ast[call].span, &after[..1], &operand[..length]);
    let message = format!(
        "this is `({}) {operator} {operand}`: {}",
        snippet(ast.text(call)),
        warning.message
    );
    let help = format!("write `{}`", snippet(&Edit::apply(&edits, &ast.source, call.to(meant))));
    Some(Diagnostic { message, ..warning }.fix(Certainty::Guess, help, edits))
}

/// The grouping of `f n-1 + 2` is no mistake of its own. Nor is a `def`'s use of its name that comes
/// of a missing `;;`, which has made the next directive an argument.
pub(super) fn without_cascading_errors(mut found: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let calls = found.iter().filter(|it| it.detail == Detail::MissingSeparator);
    let mut calls = Vec::from_iter(calls.map(Diagnostic::span));
    calls.sort_unstable();
    let misread =
        found.iter().filter(|it| it.code == Code::EndlessRecursion && !it.fixes.is_empty());
    let misread = Vec::from_iter(misread.map(Diagnostic::span).take(NODES_SEARCHED));
    found.retain(|it| {
        it.code != Code::RightGrouping
            || !misread.iter().any(|call| it.span().range().contains(&call.start()))
    });
    // Where `||` is why there is no base case, its own warning says more.
    let eager = found.iter().filter(|it| it.code == Code::NoShortCircuit).flat_map(|it| &it.labels);
    let eager = Vec::from_iter(eager.map(|label| label.place.span).take(NODES_SEARCHED));
    found.retain(|it| {
        it.code != Code::EndlessRecursion || !eager.iter().any(|call| call.touches(it.span()))
    });
    found.retain(|it| {
        let last_call = calls[..calls.partition_point(|&call| call < it.span())].last();
        it.code != Code::PlaceholderRead
            || last_call.is_none_or(|&call| call < it.labels[0].place.span)
    });
    found
}
