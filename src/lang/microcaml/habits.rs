//! Messages for what is right in OCaml and a syntax error in MicroCaml.

use super::ast::ExprId;
use super::lexer::{Kind, Token};
use super::parser::parse_prefix;
use crate::diagnostic::wording::snippet;
use crate::diagnostic::{Certainty, Code, Diagnostic, Edit};
use crate::source::{Source, Span};
use crate::syntax::Stuck;

pub(super) fn explain(stuck: &Stuck<'_, Kind>) -> Option<Diagnostic> {
    let takes_primary = stuck.expected.contains("(");
    match stuck.after.first()?.kind {
        Kind::Sub if takes_primary => negative_number(stuck),
        Kind::Let | Kind::If | Kind::Fun if takes_primary => missing_parentheses(stuck),
        _ if !takes_primary && stuck.expected.contains("+") => curried_call(stuck),
        _ => None,
    }
}

/// `-1` and `( -1 )`
fn negative_number(stuck: &Stuck<'_, Kind>) -> Option<Diagnostic> {
    let [minus, operand, rest @ ..] = stuck.after else { return None };
    let operand_text = stuck.source.slice(operand.span);
    let error = |span: Span, message: &str| {
        Diagnostic::syntax(Code::NegativeNumber, stuck.source.place(span), message)
            .marked("this `-` has nothing to subtract from")
    };
    if operand.kind == Kind::Int && !operand_text.starts_with('(') {
        let whole = match (stuck.before.last(), rest.first()) {
            (Some(open), Some(close))
                if (open.kind, close.kind) == (Kind::LParen, Kind::RParen) =>
            {
                open.span.to(close.span)
            }
            _ => minus.span.to(operand.span),
        };
        let literal = format!("(-{operand_text})");
        let help = format!("write `{}`", snippet(&literal));
        let message = "a negative number is written in parentheses, with no spaces";
        return Some(error(minus.span, message).fix(
            Certainty::Safe,
            help,
            vec![Edit::replace(whole, literal)],
        ));
    }
    let negated = primaries(stuck.after[1..].iter(), Kind::LParen).take(2).last()?;
    let negated = operand.span.to(negated);
    let help = format!("subtract from zero: `(0 - {})`", snippet(stuck.source.slice(negated)));
    let edits = vec![Edit::replace(minus.span, "(0 - "), Edit::replace(negated.after(), ")")];
    Some(error(minus.span, "MicroCaml has no unary minus").fix(Certainty::Guess, help, edits))
}

/// `1 + if ...` and `f fun ...`
fn missing_parentheses(stuck: &Stuck<'_, Kind>) -> Option<Diagnostic> {
    let (previous, keyword) = (stuck.before.last()?, stuck.after.first()?);
    let (role, certainty) = if stuck.expected.contains("not") {
        ("an operand", Certainty::Safe)
    } else if previous.kind == Kind::Id
        && keyword.kind != Kind::Let
        && continues_line(stuck.source, previous.span, keyword.span)
    {
        ("an argument", Certainty::Guess)
    } else {
        // More likely, an `in` or a `;;` is missing.
        return None;
    };
    let word = stuck.source.slice(keyword.span);
    let message = format!("`{word}` needs parentheses to be {role}");
    let error = Diagnostic::syntax(Code::MissingParentheses, stuck.place(), message)
        .marked(format!("{role} cannot start with `{word}`"));
    let Some((ast, expr, _)) = parse_prefix::<ExprId>(stuck.source, stuck.after) else {
        return Some(error);
    };
    let span = ast[expr].span;
    let help = format!("write `({})`", snippet(stuck.source.slice(span)));
    Some(error.fix(certainty, help, Edit::parenthesise(span)))
}

/// `f a b`
fn curried_call(stuck: &Stuck<'_, Kind>) -> Option<Diagnostic> {
    let source = stuck.source;
    let mut earlier = primaries(stuck.before.iter().rev(), Kind::RParen);
    let (argument, callee) = (earlier.next()?, earlier.next()?);
    let extra: Vec<Span> = primaries(stuck.after.iter(), Kind::LParen)
        .take_while(|&extra| continues_line(source, callee, extra))
        .collect();
    let (&second, &last) = (extra.first()?, extra.last()?);
    if source.slice(callee).starts_with(|first: char| first == '"' || first.is_ascii_digit()) {
        return None;
    }

    let mut edits = vec![Edit::replace(callee.before(), "(".repeat(extra.len()))];
    let closed = [argument].into_iter().chain(extra.iter().copied()).take(extra.len());
    edits.extend(closed.map(|span| Edit::replace(span.after(), ")")));
    let mended = Edit::apply(&edits, source, callee.to(last));
    let message = "a call takes one argument in MicroCaml";
    Some(
        Diagnostic::syntax(Code::CurriedCall, source.place(second), message)
            .marked("a second argument")
            .label(callee.to(argument), "this call ends here")
            .fix(
                Certainty::Guess,
                format!("call the result instead: `{}`", snippet(&mended)),
                edits,
            ),
    )
}

/// Whether `later` is on the line of `earlier`, or is indented under it.
fn continues_line(source: &Source, earlier: Span, later: Span) -> bool {
    let indentation = |line: usize| {
        let text = source.line_range(line).map_or("", |range| &source.text()[range]);
        text.len() - text.trim_start().len()
    };
    let lines = [earlier, later].map(|span| source.position(span.start()).line);
    lines[0] == lines[1] || indentation(lines[1]) > indentation(lines[0])
}

/// The spans of the primary expressions that `tokens` begin with, read in either direction.
/// `entering` is the parenthesis that is met first.
fn primaries<'a>(
    mut tokens: impl Iterator<Item = &'a Token>,
    entering: Kind,
) -> impl Iterator<Item = Span> {
    let next = move || {
        let first = tokens.next()?;
        if first.kind != entering {
            let is_atom = matches!(first.kind, Kind::Int | Kind::Bool | Kind::String | Kind::Id);
            return is_atom.then_some(first.span);
        }
        let mut depth = 1;
        let last = tokens.find(|token| {
            if matches!(token.kind, Kind::LParen | Kind::RParen) {
                depth += if token.kind == entering { 1 } else { -1 };
            }
            depth == 0
        })?;
        Some(first.span.min(last.span).to(first.span.max(last.span)))
    };
    std::iter::from_fn(next).fuse()
}
