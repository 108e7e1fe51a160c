//! Messages for the keywords of other languages, which MicroCaml takes for names.

use super::syntax::{is_primary_end, primaries};
use crate::diagnostic::wording::{quoted, snippet};
use crate::diagnostic::{Certainty, Code, Diagnostic, Edit};
use crate::lang::microcaml::syntax::token::{Kind, Token};
use crate::source::{Place, Span};
use crate::syntax::{Explanation, Stuck};

const BINDERS: &[Kind] = &[Kind::Let, Kind::Rec, Kind::Def, Kind::Fun];
const INFIX: &[&str] = &["and", "or", "mod", "div", "elif", "elsif", "elseif"];
const LOOPS: &str =
    "a loop is written as a function that calls itself: `let rec loop = fun n -> ...`";
/// The first word of each construct, a later one, and our way.
const CONSTRUCTS: &[(&str, &str, &str)] = &[
    ("match", "with", "write `if ... then ... else ...`"),
    ("while", "do", LOOPS),
    ("for", "do", LOOPS),
    ("begin", "end", "parentheses group an expression: `( ... )`"),
    ("try", "with", "an error always ends the run"),
];
/// In tokens: how far from the error each of those words may lie.
const REACH: usize = 12;

pub(crate) fn explain(stuck: &Stuck<'_, Kind>) -> Option<Explanation> {
    floor_division(stuck)
        .or_else(|| stuck.foreign_comment(("(*", "*)")))
        .or_else(|| power(stuck))
        .or_else(|| construct(stuck))
        .or_else(|| infix(stuck))
        .or_else(|| own_infix(stuck))
        .or_else(|| returned_call(stuck))
}

fn error(stuck: &Stuck<'_, Kind>, code: Code, span: Span) -> Diagnostic {
    let message = format!("MicroCaml has no {}", quoted(stuck.source.slice(span)));
    Diagnostic::syntax(code, stuck.source.place(span), message)
}

fn respelled(stuck: &Stuck<'_, Kind>, span: Span, ours: &str, certainty: Certainty) -> Explanation {
    let edits = vec![Edit::replace(span, ours)];
    Explanation::firm(error(stuck, Code::ForeignSyntax, span).fix(
        certainty,
        format!("write `{ours}`"),
        edits,
    ))
}

/// `n // 2`, which is no comment.
fn floor_division(stuck: &Stuck<'_, Kind>) -> Option<Explanation> {
    let (left, first, [second, divisor, rest @ ..]) = (stuck.back(1)?, stuck.back(0)?, stuck.after)
    else {
        return None;
    };
    let both = first.span.to(second.span);
    let is_known = |name| stuck.before.iter().rev().take(200).any(|it| stuck.text(it) == name);
    let is_operand =
        matches!(divisor.kind, Kind::Int | Kind::LParen) || is_known(stuck.text(divisor));
    let is_alone =
        divisor.kind == Kind::LParen || rest.first().is_none_or(|next| next.kind != Kind::Id);
    let is_one_line = !stuck.source.slice(left.span.to(divisor.span)).contains(['\n', '\r']);
    (stuck.source.slice(both) == "//"
        && is_primary_end(left)
        && is_operand
        && is_alone
        && is_one_line)
        .then(|| respelled(stuck, both, "/", Certainty::Guess))
}

/// `x ** 2`
fn power(stuck: &Stuck<'_, Kind>) -> Option<Explanation> {
    let both = stuck.back(0)?.span.to(stuck.after.first()?.span);
    let error = || {
        error(stuck, Code::Unsupported, both)
            .note("multiply, or write a function that does so again and again")
    };
    (stuck.source.slice(both) == "**")
        .then(|| Explanation::standing_in(error(), vec![Edit::replace(both, "*")]))
}

/// `a and b`, `n mod 2` and `elif`
fn infix(stuck: &Stuck<'_, Kind>) -> Option<Explanation> {
    let (before, word, after) = stuck.foreign_word(INFIX, BINDERS)?;
    before.last().filter(|last| is_primary_end(last))?;
    let next = after.first()?;
    if !is_primary_end(next) && !matches!(next.kind, Kind::LParen | Kind::Not)
        || next.kind == Kind::RParen
    {
        return None;
    }
    let names = after.iter().take_while(|token| token.kind == Kind::Id).count();
    let is_name_new =
        !before.iter().rev().take(200).zip(before.iter().rev().skip(1)).any(|(name, binder)| {
            BINDERS.contains(&binder.kind) && stuck.text(name) == stuck.text(next)
        });
    let may_define = names > 0
        && after.get(names).is_some_and(|it| it.kind == Kind::Equal)
        && !stuck.expected.contains("then");
    let value = before.iter().rev().take(200).take_while(|it| !BINDERS.contains(&it.kind));
    let compares = value.filter(|it| stuck.text(it).starts_with(['=', '<', '>'])).count() > 1;
    let is_definition = may_define && (is_name_new || (stuck.expected.contains("in") && !compares));
    Some(match stuck.text(&word) {
        "and" if is_definition => {
            let ours = if stuck.expected.contains("in") { "in let" } else { ";; def" };
            let error = error(stuck, Code::Unsupported, word.span).note(
                "each name has a `let` or a `def` of its own, and sees only the earlier ones",
            );
            Explanation::standing_in(error, vec![Edit::replace(word.span, ours)])
        }
        "and" => respelled(
            stuck,
            word.span,
            "&&",
            if may_define { Certainty::Guess } else { Certainty::Safe },
        ),
        "or" => respelled(stuck, word.span, "||", Certainty::Safe),
        "div" => respelled(stuck, word.span, "/", Certainty::Guess),
        "mod" => Explanation::standing_in(
            remainder(stuck, before, word, after),
            vec![Edit::replace(word.span, "/")],
        ),
        _ => respelled(stuck, word.span, "else if", Certainty::Safe),
    })
}

/// `n mod 2`, where the program has a function of that name.
fn own_infix(stuck: &Stuck<'_, Kind>) -> Option<Explanation> {
    let (before, word, after) = stuck.foreign_word(&["mod", "div"], &[])?;
    let mut earlier = primaries(before.iter().rev(), Kind::RParen);
    let (left, None) = (earlier.next()?, earlier.next()) else { return None };
    primaries(after.iter(), Kind::LParen).next()?;
    let call = format!("({} {})", stuck.text(&word), stuck.source.slice(left));
    let message = format!("`{}` is a function, and comes before its arguments", stuck.text(&word));
    let help = format!("write `{} ...`", snippet(&call));
    let error = Diagnostic::syntax(Code::InfixOperator, stuck.source.place(word.span), message);
    Some(error.fix(Certainty::Guess, help, vec![Edit::replace(left.to(word.span), call)]).into())
}

fn remainder(
    stuck: &Stuck<'_, Kind>,
    before: &[Token],
    word: Token,
    after: &[Token],
) -> Diagnostic {
    let error = error(stuck, Code::Unsupported, word.span);
    let left = Vec::from_iter(primaries(before.iter().rev(), Kind::RParen).take(2));
    let right = Vec::from_iter(primaries(after.iter(), Kind::LParen).take(2));
    let is_in_product =
        |left: Span| stuck.source.text()[..left.start()].trim_end().ends_with(['*', '/']);
    match (&left[..], &right[..]) {
        (&[left], &[right]) if !is_in_product(left) => {
            let (a, b) = (stuck.source.slice(left), stuck.source.slice(right));
            let text = format!("({a} - ({a} / {b}) * {b})");
            let help = format!("the remainder is `{}`", snippet(&text));
            error.fix(Certainty::Guess, help, vec![Edit::replace(left.to(right), text)])
        }
        _ => error.note("`a - (a / b) * b` is the remainder"),
    }
}

/// `return f x`. With only a name after it, it is a call, and the checker's to find.
fn returned_call(stuck: &Stuck<'_, Kind>) -> Option<Explanation> {
    let at = (0..2).find(|&at| stuck.back(at).is_some_and(|it| stuck.text(it) == "return"))?;
    if stuck.binds(stuck.before, "return", BINDERS) {
        return None;
    }
    Some(Explanation::firm(needless_return(
        stuck.source.place(stuck.back(at)?.span),
        Code::ForeignSyntax,
    )))
}

pub(crate) fn needless_return(word: Place, code: Code) -> Diagnostic {
    let spaces = word.source.text()[word.span.end()..].bytes().take_while(|&it| it == b' ').count();
    let edit = Edit::replace((word.span.start()..word.span.end() + spaces).into(), "");
    Diagnostic::syntax(
        code,
        word,
        "MicroCaml has no `return`: a function gives the value of its body",
    )
    .fix(Certainty::Guess, "remove it", vec![edit])
}

/// `match x with ...` and its like read as a call until it is too late.
fn construct(stuck: &Stuck<'_, Kind>) -> Option<Explanation> {
    let is_word = |token: &Token, word| token.kind == Kind::Id && stuck.text(token) == word;
    let from =
        |back: usize| stuck.before[stuck.before.len() - 1 - back..].iter().chain(stuck.after);
    let (start, advice) = CONSTRUCTS.iter().find_map(|&(first, later, advice)| {
        let start =
            stuck.before.iter().rev().take(REACH).position(|token| is_word(token, first))?;
        from(start)
            .take(start + REACH)
            .any(|token| is_word(token, later))
            .then_some((start, advice))
    })?;
    let mut depth = 0;
    let inside = from(start).take_while(|token| {
        depth += i32::from(matches!(token.kind, Kind::LParen | Kind::Let))
            - i32::from(matches!(token.kind, Kind::RParen | Kind::In));
        depth >= 0 && !matches!(token.kind, Kind::DoubleSemi | Kind::Def)
    });
    let keyword = stuck.back(start)?.span;
    let repair = vec![Edit::replace(keyword.to(inside.last()?.span), "x")];
    Some(Explanation::standing_in(error(stuck, Code::Unsupported, keyword).note(advice), repair))
}
