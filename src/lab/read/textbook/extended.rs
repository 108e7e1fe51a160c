//! Which signs of a file in EBNF are terminals after all.

use super::assumptions::Assumption;
use super::evidence::{Evidence, has_choice};
use super::layout::Layout;
use super::scan::pairs;
use super::token::{Bracket, Kind, Token, is_glued};
use crate::source::Span;

pub(super) fn settle(
    layout: &Layout<'_>,
    evidence: &Evidence,
    is_asked: bool,
    tokens: &mut Vec<Token>,
    assumptions: &mut Vec<(Assumption, Span)>,
) {
    let is_careless = !evidence.quotes_signs()
        && (evidence.bare > 0 || !is_asked && evidence.quoted == 0 && has_arithmetic(tokens));
    if is_careless {
        spare_terminals(layout, tokens);
    }
    if evidence.has_commas {
        join_names(layout, tokens);
        tokens.retain(|token| layout.source.slice(token.span) != ",");
    }
    for token in tokens {
        if token.kind == Kind::Comma {
            token.kind = Kind::Terminal;
        }
        let is_usual = ["$", "∈"].contains(&layout.source.slice(token.span));
        if token.kind == Kind::Terminal && !is_usual && !is_careless {
            assumptions.push((Assumption::Unquoted, token.span));
        }
    }
}

fn has_arithmetic(tokens: &[Token]) -> bool {
    tokens.windows(3).any(|it| {
        matches!(it[1].kind, Kind::Postfix | Kind::Minus)
            && it[0].kind == Kind::Name
            && !is_glued(&it[0], &it[1])
            && it[2].kind.begins_item()
    })
}

/// Where signs go with no quotes, one is an operator only if it looks like nothing else.
fn spare_terminals(layout: &Layout<'_>, tokens: &mut [Token]) {
    for at in 1..tokens.len() {
        let (before, own) = (&tokens[at - 1], &tokens[at]);
        let is_infix = before.kind == Kind::Name
            && tokens
                .get(at + 1)
                .is_some_and(|next| next.kind == Kind::Name && is_glued(own, next));
        let has_colon = || {
            tokens[at..]
                .iter()
                .take_while(|it| it.kind != Kind::Head)
                .any(|it| layout.source.slice(it.span) == ":")
        };
        let is_optional = layout.source.slice(own.span) == "?" && !has_colon();
        if matches!(own.kind, Kind::Minus | Kind::Times)
            || own.kind == Kind::Postfix && (is_infix || !is_glued(before, own) && !is_optional)
        {
            tokens[at].kind = Kind::Terminal;
        }
    }
    let uses = |sign: &str| {
        tokens.iter().any(|it| it.kind == Kind::Postfix && layout.source.slice(it.span) == sign)
    };
    let (has_stars, has_queries) = (uses("*"), uses("?"));
    let (pairs, mut terminals) = pairs(tokens);
    for (open, close) in pairs {
        let has_no_use = match tokens[open].kind {
            Kind::Open(Bracket::Curly) => has_stars,
            Kind::Open(Bracket::Square) => has_queries,
            _ => true,
        };
        let is_repeated = tokens.get(close + 1).is_some_and(|next| next.kind == Kind::Postfix);
        if has_no_use
            && tokens[open + 1].kind != Kind::Prose
            && !is_repeated
            && !has_choice(&tokens[open + 1..close])
        {
            terminals.extend([open, close]);
        }
    }
    terminals.into_iter().for_each(|at| tokens[at].kind = Kind::Terminal);
}

/// Between ISO's commas, words that name no rule are one name.
fn join_names(layout: &Layout<'_>, tokens: &mut Vec<Token>) {
    let vocabulary = layout.vocabulary();
    let is_loose = |token: &Token| {
        let word = layout.source.slice(token.span);
        token.kind == Kind::Name
            && word.starts_with(char::is_lowercase)
            && vocabulary.head_for(word).is_none()
    };
    tokens.dedup_by(|next, last| {
        let is_joined =
            last.span.end() + 1 == next.span.start() && is_loose(last) && is_loose(next);
        if is_joined {
            last.span = last.span.to(next.span);
        }
        is_joined
    });
}
