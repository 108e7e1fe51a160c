//! Tokens and trees under the specification's constructor names.

use super::ast::{Ast, Directive, ExprId, ExprKind, Recursion};
use super::dialect::Edition;
use super::token::{Kind, Token, integer};
use crate::source::Source;
use crate::stack::descend;
use crate::syntax::lexical::plain_string;
use crate::syntax::term::Term;

pub(crate) fn token(source: &Source, token: Token) -> Term {
    let text = source.slice(token.span);
    let payload = match token.kind {
        Kind::Int => integer(text).map(Term::Int),
        Kind::Bool => Some(Term::Bool(text == "true")),
        Kind::String => Some(Term::string(plain_string(text))),
        Kind::Id | Kind::Added(_) => Some(Term::string(text)),
        _ => None,
    };
    Term::node(token_name(token.kind), token.span, Vec::from_iter(payload))
}

pub(crate) fn token_name(kind: Kind) -> String {
    match kind {
        Kind::Id => "Tok_ID".into(),
        Kind::Added(_) => "Tok_Added".into(),
        _ => format!("Tok_{kind:?}"),
    }
}

pub(crate) fn directive(ast: &Ast, directive: Directive, edition: Edition) -> Term {
    let expr = |id| expr(ast, id, edition);
    match directive {
        Directive::Def { keyword, name, value } => {
            let span = keyword.to(ast[value].span);
            Term::node("Def", span, [Term::string(ast.text(name)), expr(value)])
        }
        Directive::Expr(id) => Term::node("Expr", ast[id].span, [expr(id)]),
        Directive::BareExpr(id) => expr(id),
        Directive::NoOp(span) => Term::node("NoOp", span, []),
    }
}

pub(crate) fn expr(ast: &Ast, id: ExprId, edition: Edition) -> Term {
    let child = |id| descend(|| expr(ast, id, edition));
    let name = |span| Term::string(ast.text(span));
    let label = |span| Term::detail("Lab", [name(span)]);
    let literal = |constructor, contents| match edition {
        Edition::Of2021 => ("Value", vec![Term::detail(constructor, [contents])]),
        Edition::Of2024 => (constructor, vec![contents]),
    };
    let (constructor, arguments) = match ast[id].kind {
        ExprKind::Int(value) => literal("Int", Term::Int(value)),
        ExprKind::Bool(value) => literal("Bool", Term::Bool(value)),
        ExprKind::String(span) => literal("String", Term::string(plain_string(ast.text(span)))),
        ExprKind::Id(span) => ("ID", vec![name(span)]),
        ExprKind::Fun { parameter, body } => ("Fun", vec![name(parameter), child(body)]),
        ExprKind::Not(operand) => ("Not", vec![child(operand)]),
        ExprKind::Binop { operator, left, right } => (
            "Binop",
            vec![Term::detail(format!("{:?}", operator.op), []), child(left), child(right)],
        ),
        ExprKind::If { guard, then, otherwise } => {
            ("If", vec![child(guard), child(then), child(otherwise)])
        }
        ExprKind::Call { callee, argument } => {
            let constructor = if edition == Edition::Of2021 { "FunctionCall" } else { "App" };
            (constructor, vec![child(callee), child(argument)])
        }
        ExprKind::Record(fields) => {
            let fields =
                ast.fields(fields).iter().map(|it| Term::tuple([label(it.label), child(it.value)]));
            ("Record", vec![Term::list(fields)])
        }
        ExprKind::Select { record, label: selected } => {
            ("Select", vec![label(selected), child(record)])
        }
        ExprKind::Let { recursion, name: bound, value, body } => {
            let recursive = Term::Bool(recursion == Recursion::Recursive);
            ("Let", vec![name(bound), recursive, child(value), child(body)])
        }
    };
    Term::node(constructor, ast[id].span, arguments)
}
