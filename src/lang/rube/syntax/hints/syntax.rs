//! Messages for what is right in Ruby, and a syntax error in Rube.

use super::dialect::Construct;
use crate::diagnostic::wording::{quoted, snippet};
use crate::diagnostic::{Certainty, Code, Diagnostic, Edit};
use crate::lang::rube::syntax::dialect::Dialect;
use crate::lang::rube::syntax::token::{Kind, Token, operand_length};
use crate::source::{Place, Span};
use crate::syntax::{Explanation, Stuck};

const NO_COMPARISON: &str = "rube06 has no comparison; `n.to_s().match(/0/)` tests for zero";
pub(crate) const NO_CONSTRUCTORS: &str =
    "there are no constructors; call a method that sets the fields";

pub(crate) fn explain(stuck: &Stuck<'_, Kind>, dialect: Dialect) -> Option<Explanation> {
    let kinds = [stuck.back(1), stuck.back(0)].map(|token| Some(token?.kind));
    let is_field_write = kinds == [Some(Kind::Id), Some(Kind::Equal)];
    match stuck.after.first() {
        Some(_)
            if is_field_write
                && dialect == Dialect::Rube06
                && is_double_equals(stuck).is_none() =>
        {
            bare_field_value(stuck)
        }
        _ => ruby_syntax(stuck, dialect).map(Explanation::from),
    }
}

fn ruby_syntax(stuck: &Stuck<'_, Kind>, dialect: Dialect) -> Option<Diagnostic> {
    use Kind::*;
    let last = stuck.back(0)?;
    let error = |code, span: Span, message: &str| {
        Diagnostic::syntax(code, stuck.source.place(span), message)
    };
    let append = |text: &str| vec![Edit::replace(last.span.after(), text)];
    let is_after_expression = stuck.expected.contains(";");
    let found = stuck.after.first();
    let is_on_new_line = found.is_some_and(|found| {
        stuck.source.slice(last.span.after().to(found.span.before())).contains(['\n', '\r'])
    });
    // Elsewhere, a `(` is more likely missing than both.
    let is_bare = is_on_new_line
        || found.is_none_or(|found| matches!(found.kind, Semi | Dot | End | Then | Else));
    let is_operator = found.is_some_and(|found| matches!(stuck.text(found), "+" | "-" | "*" | "/"));

    Some(match (stuck.back(1).map(|token| token.kind), last.kind, found.map(|token| token.kind)) {
        (_, Semi, None | Some(End | Else | RParen | RBrace)) => {
            let error = error(
                Code::TrailingSemicolon,
                last.span,
                "a `;` separates expressions, and none follows this one",
            );
            error.fix(Certainty::Safe, "remove it", vec![Edit::replace(last.span, "")])
        }
        (Some(Class), Id, Some(Def | End)) => {
            error(Code::MissingSuperclass, last.span, "a class must name its superclass").fix(
                Certainty::Safe,
                format!("write `{} < Object`", snippet(stuck.text(last))),
                append(" < Object"),
            )
        }
        (Some(Def), Id, _) if is_on_new_line || !has_closer(stuck.after) => {
            let message = "a method's definition needs its `()`, even with no parameters";
            let certainty = if is_on_new_line { Certainty::Safe } else { Certainty::Guess };
            error(Code::MissingParentheses, last.span, message).fix(
                certainty,
                format!("write `{}()`", snippet(stuck.text(last))),
                append("()"),
            )
        }
        (Some(Dot), Id, Some(_))
            if dialect == Dialect::Rube08 && (is_bare || is_operator || found?.kind == Comma) =>
        {
            missing_call_parentheses(stuck, last)
        }
        (Some(Dot), Id, None) if dialect == Dialect::Rube08 => {
            missing_call_parentheses(stuck, last)
        }
        (Some(Dot), Id, Some(RParen))
            if dialect == Dialect::Rube08 && is_inside_parentheses(stuck) =>
        {
            missing_call_parentheses(stuck, last)
        }
        (_, _, Some(Equal)) if is_double_equals(stuck).is_some() => {
            return comparison(stuck, dialect);
        }

        (_, RParen, Some(Dot)) if is_after_expression && !has_stray_closer(stuck.after) => error(
            Code::MissingParentheses,
            stuck.place().span,
            "a field write ends at its closing parenthesis",
        )
        .marked("this `.` could apply to the value or to the whole write")
        .note("write `e.f = ((x).m())` or `(e.f = (x)).m()`"),
        (_, _, Some(Less))
            if is_after_expression && !stuck.after.get(2).is_some_and(|it| it.kind == Def) =>
        {
            ordering(stuck.place(), dialect)
        }
        (Some(New), Id, Some(LParen)) => return constructor_call(stuck),
        (before, Id, Some(LParen))
            if is_after_expression && before != Some(Dot) && !is_on_new_line =>
        {
            bare_call(stuck, last)
        }
        (_, Id | Field, Some(Id))
            if is_operator && stuck.after.get(1).is_some_and(|next| next.kind == Equal) =>
        {
            return update(stuck, dialect);
        }
        (_, _, Some(Id)) if is_after_expression && is_operator => return infix(stuck),
        (_, _, Some(_))
            if stuck.expected.contains("then")
                && is_on_new_line
                && operand_length(stuck.after) > 0 =>
        {
            let error = error(
                Code::MissingKeyword,
                last.span.after(),
                "an `if` needs a `then` after its condition",
            );
            error.marked("expected `then`").fix(Certainty::Guess, "add `then`", append(" then"))
        }
        _ => return None,
    })
}

/// Whether the tokens go on as a list of parameters does.
fn has_closer(tokens: &[Token]) -> bool {
    tokens
        .iter()
        .find(|token| !matches!(token.kind, Kind::Id | Kind::Comma))
        .is_some_and(|token| token.kind == Kind::RParen)
}

/// Whether the `)` that was found has a `(` of its own, judged by those that come after it.
fn is_inside_parentheses(stuck: &Stuck<'_, Kind>) -> bool {
    let balance = |tokens: &mut dyn Iterator<Item = &Token>| -> i32 {
        tokens
            .take(2000)
            .map(|token| {
                i32::from(token.kind == Kind::LParen) - i32::from(token.kind == Kind::RParen)
            })
            .sum()
    };
    balance(&mut stuck.before.iter().rev()) + balance(&mut stuck.after.iter()) >= 0
}

/// `e.m` in rube08
fn missing_call_parentheses(stuck: &Stuck<'_, Kind>, method: &Token) -> Diagnostic {
    let error = Diagnostic::syntax(
        Code::MissingParentheses,
        stuck.source.place(method.span),
        "a call needs its `()`, even with no arguments",
    );
    let is_field_like = stuck.back(2).is_some_and(|receiver| stuck.text(receiver) == "self");
    let (certainty, error) = if is_field_like {
        (Certainty::Guess, error.note(Construct::DottedField.note()))
    } else if stuck.text(method).contains(['+', '-', '*', '/']) {
        // In `a.size+1` and `a.+ b`, an argument is meant.
        (Certainty::Guess, error)
    } else {
        (Certainty::Safe, error)
    };
    error.fix(
        certainty,
        format!("write `{}()`", snippet(stuck.text(method))),
        vec![Edit::replace(method.span.after(), "()")],
    )
}

/// `e.f = 1` in rube06
fn bare_field_value(stuck: &Stuck<'_, Kind>) -> Option<Explanation> {
    let (value, rest) = stuck.after.split_at(operand_length(stuck.after));
    let span = value.first()?.span.to(value.last()?.span);
    let is_whole = rest.first().is_none_or(|next| {
        let is_on_new_line = stuck.source.slice(span.after().to(next.span.before())).contains(['\n', '\r']);
match next.kind {
Kind::Semi | Kind::End | Kind::Else | Kind::Then | Kind::Comma | Kind::RBrace => true,
Kind::RParen => false,
_ => is_on_new_line,
} })
// Else it may be only the `(` that is missing.
&& !has_stray_closer(rest);
    // In `e.f = a + b` the operator is a mistake of its own, inside the parentheses.
    let operation =
        rest.split_first().filter(|(next, _)| matches!(stuck.text(next), "+" | "-" | "*"));
    let span = match operation.and_then(|(_, right)| right[..operand_length(right)].last()) {
        Some(last) => span.to(last.span),
        None if is_whole || (rest[0].kind == Kind::RParen && is_inside_parentheses(stuck)) => span,
        None => return None,
    };
    let message = "the value of a field write needs parentheses";
    let error = Diagnostic::syntax(Code::MissingParentheses, stuck.source.place(span), message)
        .fix(
            if is_whole { Certainty::Safe } else { Certainty::Guess },
            format!("write `= ({})`", snippet(stuck.source.slice(span))),
            Edit::parenthesise(span),
        );
    // No mistake elsewhere explains a value that is plainly whole.
    Some(Explanation { is_firm: is_whole, ..error.into() })
}

/// The edits that turn an operator and the operand after it into a call.
pub(crate) fn as_call(
    stuck: &Stuck<'_, Kind>,
    operator: Span,
    method: &str,
    right: &[Token],
) -> Option<(String, Vec<Edit>)> {
    let left = stuck.before.iter().rfind(|token| token.span.end() <= operator.start())?.span;
    let operand = right.first()?.span.to(right[..operand_length(right)].last()?.span);
    let mut edits = vec![Edit::replace(left.after().to(operator.before()), ".")];
    if stuck.source.slice(operator) != method {
        edits.push(Edit::replace(operator, method));
    }
    edits.extend([
        Edit::replace(operator.after().to(operand.before()), "("),
        Edit::replace(operand.after(), ")"),
    ]);
    Some((format!("write {}", quoted(&Edit::apply(&edits, stuck.source, left.to(operand)))), edits))
}

/// Whether Ruby would read a name, such as `lo+1`, as an operation, or a number as octal.
fn differs_in_ruby(stuck: &Stuck<'_, Kind>, token: &Token) -> bool {
    let text = stuck.text(token);
    matches!(token.kind, Kind::Id | Kind::Field)
        && text.len() > 1
        && text.contains(['+', '-', '*', '/'])
        || text.len() > 1 && text.starts_with('0')
}

/// `a + b`
fn infix(stuck: &Stuck<'_, Kind>) -> Option<Diagnostic> {
    let (operator, right) = stuck.after.split_first()?;
    let (mut help, mut edits) = as_call(stuck, operator.span, stuck.text(operator), right)?;
    // In `a+(b).m()` only the `.` is missing.
    let is_call = right[0].kind == Kind::LParen && right[0].span.start() == operator.span.end();
    let is_chained =
        is_call && closer(right) != right[..operand_length(right)].last().map(|it| it.span);
    if is_call {
        edits.truncate(1);
        help = format!("write `.{}(...)`", stuck.text(operator));
    }
    // Calls go from left to right, so what follows must bind no more tightly. A gap may hold a comment.
    let (operand, rest) = right.split_at(operand_length(right));
    let is_last_or_looser = rest.first().is_none_or(|next| match stuck.text(next) {
        "*" | "/" => matches!(stuck.text(operator), "*" | "/"),
        text => {
            matches!(text, "+" | "-" | ";" | "," | ")" | "}" | "end" | "then" | "else" | "=")
                || text.starts_with(['<', '>'])
        }
    });
    let is_of_statement = |it: &&Token| !matches!(it.kind, Kind::Semi | Kind::Def);
    let neighbours = stuck.before.iter().rev().take(200).take_while(is_of_statement).chain(operand);
    let is_plain = !is_chained
        && is_last_or_looser
        && !neighbours.into_iter().any(|token| differs_in_ruby(stuck, token))
        && edits.iter().all(|edit| stuck.source.slice(edit.span).trim_matches(' ').is_empty());
    let message = format!("Rube has no operators: `{}` is a method", stuck.text(operator));
    Some(Diagnostic::syntax(Code::InfixOperator, stuck.place(), message).fix(
        if is_plain { Certainty::Safe } else { Certainty::Guess },
        help,
        edits,
    ))
}

/// The span of a `==`, and the tokens after it.
fn is_double_equals<'a>(stuck: &Stuck<'a, Kind>) -> Option<(Span, &'a [Token])> {
    let starts = [(stuck.back(0)?.span, 1), (stuck.after.first()?.span, 2)];
    let spans = starts.into_iter().filter_map(|(first, length)| {
        Some((first.to(stuck.after.get(length - 1)?.span), &stuck.after[length..]))
    });
    spans.into_iter().find(|&(span, _)| stuck.source.slice(span) == "==")
}

/// `a == b`
fn comparison(stuck: &Stuck<'_, Kind>, dialect: Dialect) -> Option<Diagnostic> {
    let (operator, right) = is_double_equals(stuck)?;
    let error =
        Diagnostic::syntax(Code::InfixOperator, stuck.source.place(operator), "Rube has no `==`");
    Some(match (dialect, as_call(stuck, operator, "equal?", right)) {
        (Dialect::Rube08, Some((help, edits))) => error.fix(Certainty::Guess, help, edits),
        (Dialect::Rube08, None) => error.note("write `a.equal?(b)`"),
        (Dialect::Rube06, _) => error.note(NO_COMPARISON),
    })
}

/// `a < b`
pub(crate) fn ordering(operator: Place, dialect: Dialect) -> Diagnostic {
    let message = format!("Rube has no operator `{}`", operator.text());
    let (method, relation) = match operator.text() {
        ">" => ("gt?", "greater than"),
        ">=" => ("ge?", "at least"),
        "<=" => ("le?", "at most"),
        _ => ("lt?", "less than"),
    };
    Diagnostic::syntax(Code::InfixOperator, operator, message).note(match dialect {
        Dialect::Rube06 => NO_COMPARISON.into(),
        Dialect::Rube08 => format!("`a.{method}(b)` says whether `a` is {relation} `b`"),
    })
}

/// `x += 1`
fn update(stuck: &Stuck<'_, Kind>, dialect: Dialect) -> Option<Diagnostic> {
    let ([operator, equal, right @ ..], target) = (stuck.after, stuck.back(0)?) else {
        return None;
    };
    let (both, operand) = (
        operator.span.to(equal.span),
        right.first()?.span.to(right[..operand_length(right)].last()?.span),
    );
    let error = Diagnostic::syntax(
        Code::InfixOperator,
        stuck.source.place(both),
        format!("Rube has no `{}=`", stuck.text(operator)),
    );
    if dialect == Dialect::Rube06 {
        return Some(
            error.note(format!("write `self.name = (self.name.{}(...))`", stuck.text(operator))),
        );
    }
    let call = format!("= {}.{}(", stuck.text(target), stuck.text(operator));
    let edits =
        vec![Edit::replace(both.to(operand.before()), call), Edit::replace(operand.after(), ")")];
    let help =
        format!("write {}", quoted(&Edit::apply(&edits, stuck.source, target.span.to(operand))));
    Some(error.fix(Certainty::Guess, help, edits))
}

/// `m(x)`
fn bare_call(stuck: &Stuck<'_, Kind>, method: &Token) -> Diagnostic {
    let error = Diagnostic::syntax(
        Code::ForeignSyntax,
        stuck.source.place(method.span),
        "a call needs a receiver, even if that is `self`",
    );
    let edits = vec![Edit::replace(method.span.before(), "self.")];
    let shown = method.span.to(closer(stuck.after).unwrap_or(method.span));
    error.fix(
        Certainty::Guess,
        format!("write {}", quoted(&Edit::apply(&edits, stuck.source, shown))),
        edits,
    )
}

/// `new A(x)`
fn constructor_call(stuck: &Stuck<'_, Kind>) -> Option<Diagnostic> {
    let arguments = stuck.after.first()?.span.to(closer(stuck.after)?);
    let error = Diagnostic::syntax(
        Code::ForeignSyntax,
        stuck.source.place(arguments),
        "`new` takes no arguments, and no `()`",
    );
    let error = error.note(NO_CONSTRUCTORS);
    Some(error.fix(Certainty::Guess, "remove them", vec![Edit::replace(arguments, "")]))
}

/// The `)` that matches the `(` that some tokens begin with, if it is near.
fn closer(tokens: &[Token]) -> Option<Span> {
    let mut depth = 0;
    let close = tokens.iter().take(200).find(|token| {
        depth += i32::from(token.kind == Kind::LParen) - i32::from(token.kind == Kind::RParen);
        depth == 0
    });
    close.map(|token| token.span)
}

/// Whether a `)` comes before the end of the method with no `(` among the tokens.
fn has_stray_closer(tokens: &[Token]) -> bool {
    let mut depth = 0;
    let mut inside =
        tokens.iter().take(200).take_while(|token| !matches!(token.kind, Kind::Def | Kind::Class));
    inside.any(|token| {
        depth += i32::from(token.kind == Kind::LParen) - i32::from(token.kind == Kind::RParen);
        depth < 0
    })
}
