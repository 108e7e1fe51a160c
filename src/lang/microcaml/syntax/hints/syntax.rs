//! Messages for what is right in OCaml, or in C, and a syntax error in MicroCaml.

use super::characters::foreign_operator;
use crate::diagnostic::wording::{quoted, snippet};
use crate::diagnostic::{Certainty, Code, Diagnostic, Edit};
use crate::lang::microcaml::syntax::ast::ExprId;
use crate::lang::microcaml::syntax::grammar::{CONSTRUCTS, parse_prefix};
use crate::lang::microcaml::syntax::token::{Kind, Token};
use crate::sort::StableSort;
use crate::source::{Source, Span};
use crate::syntax::{EDIT, Explanation, Proposal, Stuck};

pub(crate) fn explain(stuck: &Stuck<'_, Kind>) -> Option<Explanation> {
    let takes_primary = stuck.expected.contains("(");
    let is_after_expression = stuck.expected.contains("+");
    let (last, found) =
        (stuck.back(0).map(|token| token.kind), stuck.after.first().map(|token| token.kind));
    let diagnostic = match (last, found) {
        (_, Some(Kind::Dot)) if is_after_expression => loose_selection(stuck),
        (Some(Kind::Semi), Some(Kind::RCurly)) => last_semicolon(stuck),
        (Some(Kind::Def), Some(Kind::Rec)) => Some(def_rec(stuck)),
        (Some(Kind::Equal), Some(Kind::Equal)) => double_equals(stuck),
        (_, Some(Kind::Equal)) if stuck.expected.contains("->") => double_arrow(stuck),
        (Some(Kind::Id), Some(Kind::Id)) if !is_after_expression => parameters(stuck),
        (Some(Kind::Id | Kind::Fun), Some(Kind::LParen)) if !is_after_expression => {
            parameter_list(stuck)
        }
        (Some(Kind::Equal), Some(Kind::Let | Kind::If | Kind::Fun)) if takes_primary => {
            bare_definition(stuck).or_else(|| missing_parentheses(stuck))
        }
        (_, Some(Kind::Sub)) if takes_primary => negative_number(stuck),
        (_, None | Some(Kind::DoubleSemi | Kind::Def)) if stuck.expected.contains("in") => {
            return top_level_let(stuck);
        }
        (_, Some(Kind::Let | Kind::If | Kind::Fun)) if takes_primary => missing_parentheses(stuck),
        _ if is_after_expression && !takes_primary => curried_call(stuck),
        _ => None,
    };
    diagnostic.map(Explanation::from)
}

/// The text of `within` after some edits, in backquotes.
fn preview(edits: &[Edit], source: &Source, within: Span) -> String {
    format!("`{}`", snippet(&Edit::apply(edits, source, within)))
}

/// `f r.x` and `r.a.b`
fn loose_selection(stuck: &Stuck<'_, Kind>) -> Option<Diagnostic> {
    let label = stuck.after.get(1).filter(|label| label.kind == Kind::Id)?.span;
    let is_chained = stuck.back(1)?.kind == Kind::Dot && stuck.back(0)?.kind == Kind::Id;
    let before = stuck.before.iter().rev().skip(if is_chained { 2 } else { 0 });
    let record = primaries(before, Kind::RParen).next()?;
    let (inner, message) = match is_chained {
        true => {
            (record.to(stuck.back(0)?.span), "a selection needs parentheses to be selected from")
        }
        false => (record.to(label), "a selection needs parentheses to be an argument"),
    };
    let edits = Edit::parenthesise(inner);
    let help = format!("write {}", preview(&edits, stuck.source, record.to(label)));
    Some(Diagnostic::syntax(Code::MissingParentheses, stuck.place(), message).fix(
        Certainty::Guess,
        help,
        edits,
    ))
}

/// `{a = 1;}`
fn last_semicolon(stuck: &Stuck<'_, Kind>) -> Option<Diagnostic> {
    let sign = stuck.back(0)?.span;
    let error = Diagnostic::syntax(
        Code::ForeignSyntax,
        stuck.source.place(sign),
        "a record's last field has no `;` after it",
    );
    Some(error.fix(Certainty::Safe, "remove it", vec![Edit::replace(sign, "")]))
}

/// Takes the spaces before it too, but no comment and no line break.
fn without_word(source: &Source, word: Span) -> Edit {
    let start = source.text()[..word.start()].trim_end_matches([' ', '\t']).len();
    let is_spaced = source.text()[word.end()..].starts_with(char::is_whitespace);
    Edit::replace(if is_spaced { (start..word.end()).into() } else { word }, "")
}

/// `def rec f`
fn def_rec(stuck: &Stuck<'_, Kind>) -> Diagnostic {
    let rec = stuck.place();
    let edit = without_word(stuck.source, rec.span);
    Diagnostic::syntax(Code::NeedlessRec, rec, "a `def` is always recursive, and takes no `rec`")
        .fix(Certainty::Safe, "remove `rec`", vec![edit])
}

/// `a == b`
fn double_equals(stuck: &Stuck<'_, Kind>) -> Option<Diagnostic> {
    let both = stuck.back(0)?.span.to(stuck.after.first()?.span);
    (stuck.source.slice(both) == "==").then(|| foreign_operator(stuck.source, both, "="))
}

/// `fun x => ...`
fn double_arrow(stuck: &Stuck<'_, Kind>) -> Option<Diagnostic> {
    let both = stuck.after.first()?.span.to(stuck.after.get(1)?.span);
    (stuck.source.slice(both) == "=>").then(|| foreign_operator(stuck.source, both, "->"))
}

/// `let f x y =` and `fun x y ->`
fn parameters(stuck: &Stuck<'_, Kind>) -> Option<Diagnostic> {
    let count = stuck.after.iter().take_while(|token| token.kind == Kind::Id).count();
    let (names, end) = (&stuck.after[..count], stuck.after.get(count)?);
    let (keyword, first) = (stuck.back(1)?, stuck.back(0)?);
    let is_fun = keyword.kind == Kind::Fun;
    // `let rce f =` is a misspelling, and `let f f =` a doubled word.
    let is_other_mistake = stuck.text(first) == stuck.text(&names[0])
        || (keyword.kind == Kind::Let && strsim::osa_distance(stuck.text(first), "rec") == 1);
    if end.kind != if is_fun { Kind::Arrow } else { Kind::Equal } || is_other_mistake {
        return None;
    }
    let opening = |index| if index == 0 && !is_fun { "= fun " } else { "-> fun " };
    let mut edits: Vec<Edit> = names
        .iter()
        .enumerate()
        .map(|(index, name)| Edit::replace(name.span.before(), opening(index)))
        .collect();
    if !is_fun {
        edits.push(Edit::replace(end.span, "->"));
    }
    let message = if is_fun {
        "a `fun` takes one parameter in MicroCaml"
    } else {
        "MicroCaml has no shorthand for defining a function"
    };
    let help = format!(
        "write {}",
        preview(&edits, stuck.source, (if is_fun { keyword } else { first }).span.to(end.span))
    );
    let place = stuck.source.place(names[0].span.to(names[count - 1].span));
    Some(
        Diagnostic::syntax(Code::FunctionParameters, place, message)
            .marked("each parameter needs a `fun` of its own")
            .fix(Certainty::Safe, help, edits),
    )
}

/// `fun (a, b) ->` and `def f(a, b) =`
fn parameter_list(stuck: &Stuck<'_, Kind>) -> Option<Diagnostic> {
    let is_inside = |token: &&Token| token.kind == Kind::Id || stuck.text(token) == ",";
    let (inside, rest) =
        stuck.after[1..].split_at(stuck.after[1..].iter().take_while(is_inside).count());
    let ([close @ Token { kind: Kind::RParen, .. }, end, ..], [_, ..]) = (rest, inside) else {
        return None;
    };
    let (opening, whole) = match (stuck.back(0)?.kind, stuck.text(end)) {
        (Kind::Fun, "->") => ("", stuck.back(0)?.span.to(end.span)),
        (Kind::Id, "=" | ":") if stuck.expected.contains("=") => {
            (" = ", stuck.back(0)?.span.after().to(end.span))
        }
        _ => return None,
    };
    let names = inside.iter().filter(|token| token.kind == Kind::Id);
    let funs = Vec::from_iter(names.map(|name| format!("fun {} ->", stuck.text(name)))).join(" ");
    let edits = vec![Edit::replace(whole, format!("{opening}{funs}"))];
    let help = format!("write {}", preview(&edits, stuck.source, stuck.back(0)?.span.to(end.span)));
    let place = stuck.source.place(stuck.after[0].span.to(close.span));
    let error =
        Diagnostic::syntax(Code::FunctionParameters, place, "MicroCaml has no list of parameters");
    Some(error.marked("each parameter needs a `fun` of its own").fix(Certainty::Guess, help, edits))
}

/// `f = fun x -> ...`, with no `def` or `let`
fn bare_definition(stuck: &Stuck<'_, Kind>) -> Option<Diagnostic> {
    let name = stuck.back(1).filter(|name| name.kind == Kind::Id)?.span;
    let keywords: &[&str] = match stuck.back(2).map(|token| token.kind) {
        None | Some(Kind::DoubleSemi) => &["def ", "let "],
        Some(Kind::In | Kind::Arrow) => &["let "],
        _ => return None,
    };
    let reading = |&keyword: &&str| Proposal {
        edits: vec![Edit::replace(name.before(), keyword)],
        penalty: 0,
    };
    let mut readings = Vec::from_iter(keywords.iter().map(reading));
    let is_bound = stuck
        .before
        .iter()
        .rev()
        .skip(2)
        .take(5000)
        .any(|it| stuck.text(it) == stuck.source.slice(name));
    // `x = if ...` may be a comparison, but no function can be compared.
    if is_bound && stuck.after[0].kind != Kind::Fun {
        return None;
    }
    let best = stuck.ranker.and_then(|ranker| ranker.choose(&readings)).map_or(0, |it| it.best);
    let keyword = keywords[best].trim_end();
    let error = Diagnostic::syntax(
        Code::MissingKeyword,
        stuck.source.place(name),
        format!("a definition begins with `{keyword}`"),
    );
    Some(error.marked("without it, the `=` compares").fix(
        Certainty::Guess,
        format!("add `{keyword}`"),
        readings.swap_remove(best).edits,
    ))
}

/// `let x = 1;;`
fn top_level_let(stuck: &Stuck<'_, Kind>) -> Option<Explanation> {
    let (keyword, _) = stuck.innermost_open(CONSTRUCTS)?;
    let index = stuck.before.partition_point(|token| token.span.start() < keyword.start());
    let is_at_top =
        index.checked_sub(1).is_none_or(|before| stuck.before[before].kind == Kind::DoubleSemi);
    // With an expression on a later line at its margin, it is the `in` that is missing.
    let last = stuck.back(0)?.span;
    if !is_at_top || keyword.range().is_empty() || !continues_line(stuck.source, keyword, last) {
        return None;
    }
    let rec = stuck.before.get(index + 1).filter(|token| token.kind == Kind::Rec);
    let name = stuck.before.get(index + 1 + usize::from(rec.is_some()))?;
    // A `def` is recursive, which would change what its own name means in it.
    let mentions =
        stuck.before[index..].iter().filter(|token| stuck.text(token) == stuck.text(name)).count();
    let is_ended = stuck.after.first().is_some_and(|token| token.kind == Kind::DoubleSemi);
    let certainty = if is_ended && (rec.is_some() || mentions == 1) {
        Certainty::Safe
    } else {
        Certainty::Guess
    };
    let mut edits = vec![Edit::replace(keyword, "def")];
    edits.extend(rec.map(|rec| without_word(stuck.source, rec.span)));
    edits.extend(
        stuck.after.first().filter(|_| !is_ended).map(|_| Edit::replace(last.after(), ";;")),
    );
    let message = "a `let` needs an `in`; to define a name at the top level, use `def`";
    let error = Diagnostic::syntax(Code::TopLevelLet, stuck.place(), message)
        .marked("expected `in`")
        .label(keyword, "this `let` has no `in`");
    let is_name = |token: &&Token| stuck.text(token) == stuck.text(name);
    let is_redefined = stuck.before[..index].iter().rev().take(5000).any(|it| is_name(&it));
    if rec.is_some() || mentions == 1 || !is_redefined {
        return Some(error.fix(certainty, "write `def` in its place", edits).into());
    }
    let is_taken = |new: &String| stuck.source.text().contains(new.as_str());
    let new =
        (2..100).map(|number| format!("{}{number}", stuck.text(name))).find(|it| !is_taken(it))?;
    let renamed = [name].into_iter().chain(stuck.after.iter().filter(is_name));
    let mut renaming = edits.clone();
    renaming.extend(renamed.map(|token| Edit::replace(token.span, new.as_str())));
    renaming.stable_sort_by_key(|edit| edit.span);
    let help = format!("write `def`, and call the new value {} from here on", quoted(&new));
    let error = error
        .note(format!(
            "in a `def` of {0}, {0} means the new binding and not the earlier one",
            quoted(stuck.text(name))
        ))
        .fix(Certainty::Guess, help, renaming);
    Some(Explanation::standing_in(error, edits))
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
                if (open.kind, close.kind) == (Kind::LParen, Kind::RParen)
                    && !stuck.source.slice(open.span.to(close.span)).contains("(*") =>
            {
                open.span.to(close.span)
            }
            _ => minus.span.to(operand.span),
        };
        let literal = format!("(-{operand_text})");
        let help = format!("write `{}`", snippet(&literal));
        let message = "a negative number is written in parentheses, with no spaces";
        // `-0x1F` and `-1e3` are one number each.
        let goes_on = stuck.source.text()[operand.span.end()..].starts_with(char::is_alphabetic);
        return Some(error(minus.span, message).fix(
            if goes_on { Certainty::Guess } else { Certainty::Safe },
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
    let Some((ast, expr, length)) = parse_prefix::<ExprId>(stuck.source, stuck.after) else {
        // The construct has an error of its own, unless the keyword is merely stray.
        let kinds = |count: usize| stuck.after.iter().skip(1).take(count).map(|token| token.kind);
        let is_begun = match keyword.kind {
            Kind::If => kinds(100)
                .position(|kind| matches!(kind, Kind::Then | Kind::If))
                .is_some_and(|at| at > 0 && stuck.after[at + 1].kind == Kind::Then),
            _ => kinds(5).any(|kind| matches!(kind, Kind::Equal | Kind::Arrow)),
        };
        return is_begun.then_some(error);
    };
    let span = ast[expr].span;
    let help = format!("write `({})`", snippet(stuck.source.slice(span)));
    // If another mistake has stopped the parser, the expression may be meant to go on.
    let is_whole = stuck.after.get(length).is_none_or(|next| {
        use Kind::*;
        matches!(next.kind, RParen | RCurly | DoubleSemi | Semi | In | Then | Else)
    });
    Some(error.fix(
        if is_whole { certainty } else { Certainty::Guess },
        help,
        Edit::parenthesise(span),
    ))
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
    let mut readings = vec![Proposal { edits, penalty: 0 }];
    let is_repeated = source.slice(callee) == source.slice(argument);
    let opened = [argument].into_iter().chain(extra.iter().copied()).take(extra.len());
    let mut nested = Vec::from_iter(opened.map(|span| Edit::replace(span.before(), "(")));
    nested.push(Edit::replace(last.after(), ")".repeat(extra.len())));
    readings.push(Proposal { edits: nested, penalty: if is_repeated { 0 } else { EDIT } });
    let order = match stuck.ranker.and_then(|ranker| ranker.choose(&readings)) {
        Some(verdict) => [Some(verdict.best), verdict.second],
        None => [Some(0), (is_repeated && extra.len() == 1).then_some(1)],
    };
    let message = "a call takes one argument in MicroCaml";
    let error = Diagnostic::syntax(Code::CurriedCall, source.place(second), message)
        .marked("a second argument")
        .label(callee.to(argument), "this call ends here");
    Some(order.into_iter().flatten().zip(["", "or "]).fold(error, |error, (index, or)| {
        let edits = readings[index].edits.clone();
        let advice = ["call the result instead", "pass the result of a call"][index];
        let help = format!("{or}{advice}: {}", preview(&edits, source, callee.to(last)));
        error.fix(Certainty::Guess, help, edits)
    }))
}

pub(crate) fn is_primary_end(token: &Token) -> bool {
    matches!(
        token.kind,
        Kind::Int | Kind::Bool | Kind::String | Kind::Id | Kind::RParen | Kind::RCurly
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
pub(crate) fn primaries<'a>(
    mut tokens: impl Iterator<Item = &'a Token>,
    entering: Kind,
) -> impl Iterator<Item = Span> {
    let next = move || {
        let first = tokens.next()?;
        let step = |token: &Token| match token.kind {
            Kind::LParen | Kind::LCurly => {
                if entering == Kind::LParen {
                    1
                } else {
                    -1
                }
            }
            Kind::RParen | Kind::RCurly => {
                if entering == Kind::LParen {
                    -1
                } else {
                    1
                }
            }
            _ => 0,
        };
        if step(first) != 1 {
            let is_atom = matches!(first.kind, Kind::Int | Kind::Bool | Kind::String | Kind::Id);
            return is_atom.then_some(first.span);
        }
        let mut depth = 1;
        let last = tokens.find(|token| {
            depth += step(token);
            depth == 0
        })?;
        Some(first.span.min(last.span).to(first.span.max(last.span)))
    };
    std::iter::from_fn(next).fuse()
}
