//! Where a missing `)` most likely belongs, judged by indentation and by `;;`.

use super::lexer::is_terminator;
use super::token::{Kind, Token, closer_of};
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Certainty, Code, Diagnostic, Edit};
use crate::source::{Source, Span};
use crate::syntax::{
    EDIT, Explanation, FIRSTS_FOLLOWED, LinePosition, Proposal, Ranker, Stuck, line_positions,
    spaced,
};

const MOST_AT_ONCE: usize = 10_000;
/// In tokens: how far from where indentation puts it the `)` is looked for.
const REACH: usize = 150;
/// Forms whose body people indent from the start of the line, wherever on it the form opens.
const HANGING: &[&str] = &[
    "lambda",
    "let",
    "let*",
    "letrec",
    "begin",
    "cond",
    "case",
    "if",
    "when",
    "unless",
    "do",
    "λ",
    "syntax-rules",
];

/// At least one parenthesis is open. Each top-level form that leaves one so gets an error.
pub(crate) fn unclosed_parentheses(stuck: &Stuck<'_, Kind>) -> Option<Explanation> {
    let (source, tokens) = (stuck.source, stuck.before);
    let line_positions = line_positions(source, tokens);
    let is_terminated = |&index: &usize| {
        let rest = &source.text()[tokens[index - 1].span.end()..];
        let gap = &rest[..tokens.get(index).map_or(rest.len(), |next| {
            next.span.start().saturating_sub(tokens[index - 1].span.end())
        })];
        gap.lines().next().is_some_and(|rest| is_terminator(rest.trim_start()))
    };
    let terminators = Vec::from_iter((1..=tokens.len()).filter(is_terminated));
    let unclosed = still_open(tokens);

    let (mut errors, mut end) = (Vec::new(), 0);
    for (number, &outermost) in unclosed.iter().enumerate() {
        if outermost < end || errors.len() == MOST_AT_ONCE {
            continue;
        }
        let terminator = terminators.get(terminators.partition_point(|&index| index <= outermost));
        let (mut depth, limit) = (0, terminator.map_or(tokens.len(), |&next| next));
        let is_next_form = |&index: &usize| {
            depth += usize::from(tokens[index - 1].kind == Kind::LParen);
            depth -= usize::from(tokens[index - 1].kind == Kind::RParen && depth > 0);
            let is_define =
                tokens.get(index + 1).is_some_and(|next| source.slice(next.span) == "define");
            // Someone who ends expressions with `;;` may not indent at all.
            line_positions[index].starts_line()
                && line_positions[index].column <= line_positions[outermost].indentation
                && tokens[index].kind != Kind::RParen
                && (is_define
                    || (terminator.is_none()
                        && depth == unclosed[number..].partition_point(|&at| at < index)))
        };
        end = (outermost + 1..limit).find(is_next_form).unwrap_or(limit);
        let Some(error) = unclosed_form(source, &tokens[..end], &line_positions, outermost) else {
            continue;
        };
        let form = &tokens[outermost..end];
        let is_flat = |it: &LinePosition| {
            it.starts_line() && it.column <= line_positions[outermost].indentation
        };
        // Then the `;;` is all there is to go by.
        let has_no_layout =
            terminator.is_some() && line_positions[outermost + 1..end].iter().any(is_flat);
        let ranker = stuck.ranker.filter(|ranker| !has_no_layout && !ranker.is_spent());
        errors.extend(
            ranker
                .and_then(|ranker| as_read(source, form, &error, ranker))
                .unwrap_or_else(|| vec![error]),
        );
    }
    let repair =
        Proposal::of_all(errors.iter().flat_map(|error| error.fixes[0].edits.clone()).collect(), 0)
            .edits;
    let mut errors = errors.into_iter();
    Some(Explanation { diagnostic: errors.next()?, later: errors.collect(), repair, is_firm: true })
}

/// The errors for a form that leaves one or two parentheses open, wherever in it they read best.
fn as_read(
    source: &Source,
    form: &[Token],
    by_indentation: &Diagnostic,
    ranker: &Ranker<'_>,
) -> Option<Vec<Diagnostic>> {
    let count = Some(still_open(form).len()).filter(|count| (1..=2).contains(count))?;
    let likely = form.partition_point(|token| token.span.end() < by_indentation.span().start());
    let kind = |index: Option<usize>| Some(form.get(index?)?.kind);
    // Each is the index of a token, and the `(` that a `)` after it would close. With none, it goes.
    let (mut mistakes, mut proposals, mut open) = (Vec::new(), Vec::new(), Vec::new());
    for (index, token) in form.iter().enumerate() {
        let (previous, next) = (kind(index.checked_sub(1)), kind(Some(index + 1)));
        let (edit, penalty, opener) = match token.kind {
            Kind::LParen => {
                open.push(token.span);
                let penalty = if previous == Some(Kind::LParen) || next == Some(Kind::LParen) {
                    EDIT
                } else {
                    EDIT + 70
                };
                (spaced(source, token.span, ""), penalty, None)
            }
            Kind::Quote | Kind::Dot => continue,
            _ => {
                open.pop_if(|_| token.kind == Kind::RParen);
                let opener = *open.last()?;
                // Any of a run of them may be the one that was left out.
                let is_in_run = token.kind == Kind::RParen || next == Some(Kind::RParen);
                let edit = Edit::replace(token.span.after(), closer_of(source.slice(opener)));
                (edit, if is_in_run { EDIT - 20 } else { EDIT }, Some(opener))
            }
        };
        if !token.span.range().is_empty() && (index.abs_diff(likely) <= REACH || index < 2) {
            mistakes.push((token.span, opener));
            proposals.push(Proposal { edits: vec![edit], penalty });
        }
    }
    // Of a run, the last is meant.
    mistakes.reverse();
    proposals.reverse();
    let error = |index: usize| match mistakes[index] {
        (last, Some(_)) if count == 1 && last.after() == by_indentation.span() => {
            by_indentation.clone()
        }
        (last, Some(opener)) => missing(source, &[opener], last),
        (extra, None) => {
            let message = format!(
                "this `{}` is never closed, and seems to be one too many",
                source.slice(extra)
            );
            Diagnostic::syntax(Code::UnclosedParenthesis, source.place(extra), message).fix(
                Certainty::Guess,
                "remove it",
                proposals[index].edits.clone(),
            )
        }
    };
    if count == 2 {
        let [later, earlier] = likeliest_pair(&proposals, ranker)?;
        let edits = [earlier, later].map(|it| proposals[it].edits.clone()).concat();
        let spans = edits.iter().chain(&by_indentation.fixes[0].edits).map(|edit| edit.span);
        let changed = spans.reduce(|all, span| {
            (all.start().min(span.start())..all.end().max(span.end())).into()
        })?;
        let text = |edits: &[Edit]| Edit::apply(edits, source, changed);
        let is_as_indented =
            text(&Proposal::of_all(edits, 0).edits) == text(&by_indentation.fixes[0].edits);
        return (!is_as_indented).then(|| vec![error(earlier), error(later)]);
    }
    let ranking = ranker.choose(&proposals)?;
    ranker.accept(&ranking);
    Some(vec![ranking.second.into_iter().fold(error(ranking.best), |error, second| {
        let (span, opener) = mistakes[second];
        let (text, place) = (quoted(source.slice(span)), source.position(span.start()));
        let action = if opener.is_some() { "close it after" } else { "remove" };
        let help =
            format!("or {action} the {text} at line {}, column {}", place.line, place.column);
        error.fix(Certainty::Guess, help, proposals[second].edits.clone())
    })])
}

/// As indices in order. A `)` may be added twice in one place, but a `(` can be removed only once.
fn likeliest_pair(singles: &[Proposal], ranker: &Ranker<'_>) -> Option<[usize; 2]> {
    let firsts = ranker.in_order_of_looks(singles).into_iter().take(FIRSTS_FOLLOWED);
    let pairs = firsts.flat_map(|first| {
        (0..singles.len()).map(move |other| [first.min(other), first.max(other)])
    });
    let pairs = Vec::from_iter(
        pairs.filter(|&[one, other]| one != other || singles[one].edits[0].range().is_empty()),
    );
    let together = |pair: &[usize; 2]| {
        Proposal::of_all(
            pair.map(|it| singles[it].edits.clone()).concat(),
            pair.iter().map(|&it| singles[it].penalty).sum(),
        )
    };
    let ranking = ranker.choose(&Vec::from_iter(pairs.iter().map(together)))?;
    ranker.accept(&ranking);
    Some(pairs[ranking.best])
}

/// The form runs from `outermost` to the last token.
fn unclosed_form(
    source: &Source,
    tokens: &[Token],
    line_positions: &[LinePosition],
    outermost: usize,
) -> Option<Diagnostic> {
    let end = tokens.len();

    let mut open = vec![outermost];
    for index in outermost + 1..end {
        let innermost = *open.last()?;
        let (here, opener) = (line_positions[index], line_positions[innermost]);
        let hangs = here.column > opener.indentation
            && HANGING.contains(&source.slice(tokens[innermost + 1].span));
        let is_outdented =
            here.column <= opener.column && here.column > line_positions[outermost].indentation;
        match tokens[index].kind {
            Kind::RParen => drop(open.pop()),
            _ if here.starts_line() && is_outdented && !hangs => {
                let error = missing(source, &[tokens[innermost].span], tokens[index - 1].span);
                return Some(
                    error.label(tokens[index].span, "this is indented as if it were closed"),
                );
            }
            Kind::LParen => open.push(index),
            _ => {}
        }
    }
    let openers = Vec::from_iter(open.iter().rev().map(|&index| tokens[index].span));
    (!openers.is_empty()).then(|| missing(source, &openers, tokens[end - 1].span))
}

/// `openers` has the innermost first.
fn missing(source: &Source, openers: &[Span], last: Span) -> Diagnostic {
    let closers = String::from_iter(openers.iter().map(|&it| closer_of(source.slice(it))));
    let (opener, count) = (openers[0], openers.len());
    let message = if count == 1 {
        format!("a `{closers}` is missing")
    } else {
        format!("{count} closing parentheses are missing")
    };
    Diagnostic::syntax(Code::UnclosedParenthesis, source.place(last.after()), message)
        .marked("most likely here")
        .label(opener, format!("this `{}` is still open", source.slice(opener)))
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
