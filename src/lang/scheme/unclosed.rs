//! Where a missing `)` most likely belongs, judged by indentation and by `;;`.

use super::lexer::{Kind, Token, is_terminator};
use crate::diagnostic::{Certainty, Code, Diagnostic, Edit};
use crate::source::{Source, Span};

const TAB_STOP: usize = 8;
/// Forms whose body people indent from the start of the line, wherever on it the form opens.
const HANGING: &[&str] =
    &["lambda", "let", "let*", "letrec", "begin", "cond", "case", "if", "when", "unless"];

/// Where a token stands on its line.
#[derive(Clone, Copy)]
struct Stance {
    column: usize,
    /// The column of its line's first token.
    indentation: usize,
}

/// `tokens` leave at least one parenthesis open.
pub(super) fn unclosed_parenthesis(source: &Source, tokens: &[Token]) -> Option<Diagnostic> {
    let stances = stances(source, tokens);
    let outermost = *still_open(tokens).first()?;
    let gap_before =
        |index: usize| &source.text()[tokens[index - 1].span.end()..tokens[index].span.start()];
    let follows_terminator = |index: usize| {
        gap_before(index).lines().next().is_some_and(|rest| is_terminator(rest.trim_start()))
    };
    let starts_line = |index: usize| stances[index].column == stances[index].indentation;

    // Someone who ends expressions with `;;` may not indent at all.
    let by_terminator = (outermost + 1..tokens.len()).find(|&index| follows_terminator(index));
    let is_next_form = |&index: &usize| {
        starts_line(index)
            && tokens[index].kind != Kind::RParen
            && stances[index].column <= stances[outermost].indentation
    };
    let is_terminated = by_terminator.is_some()
        || source.text()[tokens.last()?.span.end()..].trim_start().starts_with(";;");
    let by_indentation =
        (outermost + 1..tokens.len()).find(is_next_form).filter(|_| !is_terminated);
    let end = by_terminator.or(by_indentation).unwrap_or(tokens.len());

    let mut open = vec![outermost];
    for index in outermost + 1..end {
        let innermost = *open.last()?;
        let (here, opener) = (stances[index], stances[innermost]);
        let hangs = here.column > opener.indentation
            && HANGING.contains(&source.slice(tokens[innermost + 1].span));
        let is_outdented =
            here.column <= opener.column && here.column > stances[outermost].indentation;
        match tokens[index].kind {
            Kind::RParen => drop(open.pop()),
            _ if starts_line(index) && is_outdented && !hangs => {
                let error = missing(source, tokens[innermost].span, tokens[index - 1].span, 1);
                return Some(
                    error.label(tokens[index].span, "this is indented as if it were closed"),
                );
            }
            Kind::LParen => open.push(index),
            _ => {}
        }
    }
    Some(missing(source, tokens[*open.last()?].span, tokens[end - 1].span, open.len()))
}

fn missing(source: &Source, opener: Span, last: Span, count: usize) -> Diagnostic {
    let closers = ")".repeat(count);
    let message = if count == 1 {
        "a `)` is missing".into()
    } else {
        format!("{count} closing parentheses are missing")
    };
    Diagnostic::syntax(Code::UnclosedParenthesis, source.place(last.after()), message)
        .marked("most likely here")
        .label(opener, "this `(` is still open")
        .fix(Certainty::Guess, "close it there", vec![Edit::replace(last.after(), closers)])
}

/// The indices of the parentheses that are open at the end, outermost first.
fn still_open(tokens: &[Token]) -> Vec<usize> {
    let mut open = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        match token.kind {
            Kind::LParen => open.push(index),
            Kind::RParen => drop(open.pop()),
            _ => {}
        }
    }
    open
}

fn stances(source: &Source, tokens: &[Token]) -> Vec<Stance> {
    let (mut column, mut indentation, mut counted_to) = (0, None, 0);
    let stance = |token: &Token| {
        for character in source.text()[counted_to..token.span.start()].chars() {
            match character {
                '\n' | '\r' => (column, indentation) = (0, None),
                '\t' => column += TAB_STOP - column % TAB_STOP,
                _ => column += 1,
            }
        }
        counted_to = token.span.start();
        Stance { column, indentation: *indentation.get_or_insert(column) }
    };
    tokens.iter().map(stance).collect()
}
