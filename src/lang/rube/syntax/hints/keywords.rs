//! Messages for Ruby's keywords, which Rube takes for names.

use super::syntax::as_call;
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Certainty, Code, Diagnostic, Edit};
use crate::lang::rube::syntax::dialect::Dialect;
use crate::lang::rube::syntax::token::{Kind, Token, operand_length};
use crate::source::Span;
use crate::syntax::{Explanation, Stuck};

const WORDS: &[&str] = &[
    "and", "elif", "elsif", "for", "mod", "not", "or", "print", "puts", "return", "unless",
    "until", "while",
];
const LOOPS: &[&str] = &["for", "until", "while"];
/// In tokens.
const LONGEST_BLOCK: usize = 2000;

pub(crate) fn explain(stuck: &Stuck<'_, Kind>, dialect: Dialect) -> Option<Explanation> {
    stuck.foreign_comment(("#", "")).or_else(|| function(stuck)).or_else(|| keyword(stuck, dialect))
}

/// A `def` at the margin, with no class before it.
fn function(stuck: &Stuck<'_, Kind>) -> Option<Explanation> {
    let (def, rest) = stuck
        .after
        .split_first()
        .filter(|it| it.0.kind == Kind::Def && stuck.place().column() == 1)?;
    let is_alone = stuck.back(0).is_none_or(|last| last.kind == Kind::Semi);
    if !is_alone
        || stuck.before.iter().rev().take(LONGEST_BLOCK).any(|token| token.kind == Kind::Class)
    {
        return None;
    }
    let error = Diagnostic::syntax(
        Code::ForeignSyntax,
        stuck.place(),
        "Rube has no functions: a `def` must be inside a class",
    )
    .note("make it a method, and call it on an object of that class");
    Some(Explanation::standing_in(
        error,
        vec![Edit::replace(def.span.to(block_end(stuck, rest)?), "x;")],
    ))
}

fn keyword(stuck: &Stuck<'_, Kind>, dialect: Dialect) -> Option<Explanation> {
    let (before, word, after) = stuck.foreign_word(WORDS, &[])?;
    let (name, next, last) = (stuck.text(&word), after.first()?, before.last());
    // A method may have any of these names, and so may a variable.
    let is_operand = operand_length(after) > 0 || next.kind == Kind::New;
    let is_variable = before.windows(2).rev().take(LONGEST_BLOCK).any(|pair| {
        stuck.text(&pair[0]) == name
            && matches!(pair[1].kind, Kind::Equal | Kind::Comma | Kind::RParen)
    });
    if last.is_some_and(|last| matches!(last.kind, Kind::Dot | Kind::Def))
        || !is_operand
        || is_variable
    {
        return None;
    }
    let place = stuck.source.place(word.span);
    let error =
        |code| Diagnostic::syntax(code, place.clone(), format!("Rube has no {}", quoted(name)));
    let is_refused = stuck.after.first() == Some(&word);
    let stand_in = |end: Span| {
        let follower = after.iter().position(|token| token.span > end);
        let is_unparted = follower.is_some_and(|at| operand_length(&after[at..]) > 0);
        let text =
            [if is_refused { "; x" } else { "x" }, if is_unparted { ";" } else { "" }].concat();
        vec![Edit::replace(word.span.to(end), text)]
    };
    let through_space = word.span.to(next.span.before());
    Some(match name {
        "elsif" | "elif" => {
            let end = block_end(stuck, after)?;
            let edits =
                vec![Edit::replace(word.span, "else if"), Edit::replace(end.after(), " end")];
            let help = "write `else if`, which needs an `end` of its own";
            Explanation::firm(error(Code::ForeignSyntax).fix(Certainty::Safe, help, edits))
        }
        "and" | "or" | "mod" if is_refused => {
            let (help, edits) = as_call(stuck, word.span, name, after)?;
            let error = match (name, dialect) {
                ("mod", Dialect::Rube08) => {
                    error(Code::InfixOperator).fix(Certainty::Guess, help, edits.clone())
                }
                ("mod", _) => error(Code::Unsupported).note("`a.-(a./(b).*(b))` is the remainder"),
                _ => error(Code::Unsupported).note(instead_of_logic(name == "and", dialect)),
            };
            Explanation::standing_in(error, edits)
        }
        _ if LOOPS.contains(&name) => {
            let error =
                error(Code::Unsupported).note("a loop is written as a method that calls itself");
            Explanation::standing_in(error, stand_in(block_end(stuck, after)?))
        }
        // The `;` that is missing before it comes first.
        _ if is_refused => {
            let end = last
                .filter(|_| stuck.expected.contains(";") && !stuck.expected.contains("then"))?
                .span
                .after();
            stuck.source.slice(end.to(word.span)).find(['\n', '\r'])?;
            let message = "a line's end does not part two expressions: a `;` is missing";
            let error = Diagnostic::syntax(Code::UnexpectedToken, stuck.source.place(end), message);
            Explanation::firm(error.fix(Certainty::Guess, "add `;`", vec![Edit::replace(end, ";")]))
        }
        "unless" => {
            let error =
                error(Code::Unsupported).note("write `if`, with its two branches exchanged");
            Explanation::standing_in(error, stand_in(block_end(stuck, after)?))
        }
        "not" => {
            let truth = if dialect == Dialect::Rube06 { "true" } else { "1" };
            let note = format!("write `if a then {} else {truth} end`", falsity(dialect));
            Explanation::standing_in(
                error(Code::Unsupported).note(note),
                vec![Edit::replace(through_space, "")],
            )
        }
        "return" => {
            let message = "Rube has no `return`: a method gives the value of its body";
            let error = Diagnostic::syntax(Code::ForeignSyntax, place, message);
            Explanation::firm(error.fix(
                Certainty::Guess,
                "remove it",
                vec![Edit::replace(through_space, "")],
            ))
        }
        "puts" | "print" if dialect == Dialect::Rube06 => {
            let error = error(Code::Unsupported)
                .note("rube06 has no output; the value of the program is shown");
            Explanation::standing_in(error, vec![Edit::replace(through_space, "")])
        }
        "puts" | "print" => {
            let length = sum_length(stuck, after);
            let operand = after[..length].last()?.span;
            let [open, close] = if length > operand_length(after) { ["(", ")"] } else { ["", ""] };
            let edits = vec![
                Edit::replace(through_space, open),
                Edit::replace(operand.after(), format!("{close}.{name}()")),
            ];
            let message = format!("`{name}` is a method in Rube: a value prints itself");
            let help = format!(
                "write {}",
                quoted(&Edit::apply(&edits, stuck.source, word.span.to(operand)))
            );
            Explanation::firm(Diagnostic::syntax(Code::ForeignSyntax, place, message).fix(
                Certainty::Guess,
                help,
                edits,
            ))
        }
        _ => return None,
    })
}

/// How many tokens make operands with operators between them, as Ruby would read them.
fn sum_length(stuck: &Stuck<'_, Kind>, tokens: &[Token]) -> usize {
    let mut length = operand_length(tokens);
    while let [operator, right @ ..] = &tokens[length..]
        && matches!(stuck.text(operator), "+" | "-" | "*" | "/")
        && operand_length(right) > 0
    {
        length += 1 + operand_length(right);
    }
    length
}

/// How to do without "and", or else without "or".
pub(crate) fn instead_of_logic(is_and: bool, dialect: Dialect) -> String {
    match is_and {
        true => format!("write `if a then b else {} end`", falsity(dialect)),
        false => "write `if a then a else b end`".into(),
    }
}

fn falsity(dialect: Dialect) -> &'static str {
    if dialect == Dialect::Rube06 { "false" } else { "nil" }
}

/// The `end` of the block that some tokens are inside.
fn block_end(stuck: &Stuck<'_, Kind>, tokens: &[Token]) -> Option<Span> {
    let mut depth = 1;
    let end = tokens.iter().take(LONGEST_BLOCK).find(|token| {
        let opens = matches!(token.kind, Kind::If | Kind::Def | Kind::Class)
            || LOOPS.contains(&stuck.text(token));
        depth += i32::from(opens) - i32::from(token.kind == Kind::End);
        depth == 0
    });
    end.map(|token| token.span)
}
