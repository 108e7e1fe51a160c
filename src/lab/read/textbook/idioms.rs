//! What people write in both BNF and EBNF, and no definition has: dots, words for nothing, and prose.

use std::collections::{HashMap, HashSet};

use super::assumptions::Assumption;
use super::characters::{is_natural, only_character, quoted_length, unquoted};
use super::layout::Layout;
use super::token::{Kind, Token, is_glued, rules};
use crate::source::{Source, Span};

/// Each is the empty string when it is a whole alternative, and has no rule.
const NOTHING: &[&str] = &["λ", "Λ", "eps", "Eps", "EPS", "∈", "∊", "Є", "є", "€", "Ɛ", "ℇ", "Ε"];
const NAMES_OF_NOTHING: &[&str] =
    &["empty", "epsilon", "lambda", "nothing", "blank", "empty string", "ε"];
/// Some people mean the empty string by each, and some a terminal.
const PERHAPS_NOTHING: &[&str] = &[
    "e", "E", "∅", "ø", "Ø", "~", "&", "^", "#", "@", "$", "_", "null", "NULL", "nil", "none",
    "NONE",
];
const OPENERS_OF_PROSE: &[&str] =
    &["any", "anything", "all", "every", "an", "a", "the", "one", "some", "sequence"];

fn is_dots(text: &str) -> bool {
    text == "…" || text.len() > 1 && text.chars().all(|it| it == '.' || it == ' ')
}

/// Makes `Dots` of what joins the ends of `a..z`, `0-9` or `a | b | ... | z`.
pub(super) fn mark_ranges(source: &Source, tokens: &mut Vec<Token>) {
    let is_dot = |token: &Token| {
        token.kind == Kind::Terminal
            && source.slice(token.span).ends_with('.')
            && source.slice(token.span).starts_with('.')
    };
    tokens.dedup_by(|next, last| {
        let is_joined = is_dot(last) && is_dot(next) && next.span.start() <= last.span.end() + 1;
        last.span = if is_joined { last.span.to(next.span) } else { last.span };
        is_joined
    });
    let mut marked: Vec<Token> = Vec::new();
    let mut rest = &tokens[..];
    while let [own, after @ ..] = rest {
        let (text, is_bar) = (source.slice(own.span), |token: Option<&Token>| {
            token.is_some_and(|it| it.kind == Kind::Bar)
        });
        let is_between_bars = is_bar(marked.last()) && is_bar(after.first());
        let has_dots = is_dots(text)
            || is_between_bars && quoted_length(text).is_some() && is_dots(unquoted(text));
        let skip = usize::from(is_between_bars && has_dots);
        let ends = marked.iter().nth_back(skip).zip(after.get(skip));
        let is_range = ends
            .filter(|(first, last)| first.kind.is_symbol() && last.kind.is_symbol())
            .is_some_and(|(first, last)| {
                let Some((from, to)) = only_character(source.slice(first.span))
                    .zip(only_character(source.slice(last.span)))
                else {
                    return false;
                };
                let is_quoted = [first, last]
                    .iter()
                    .all(|it| matches!(it.kind, Kind::Quoted | Kind::Escaped | Kind::Class));
                let is_whole_alphabet = ["09", "19", "07", "az", "AZ", "af", "AF"]
                    .contains(&&*String::from_iter([from, to]))
                    && is_glued(first, own);
                let is_free =
                    marked.iter().nth_back(skip + 1).is_none_or(|it| it.kind != Kind::Dots);
                is_free
                    && match text {
                        "-" | "–" => {
                            is_whole_alphabet
                                || is_quoted
                                    && (is_natural(from, to) || from < to && is_glued(first, own))
                        }
                        _ => {
                            has_dots
                                && (is_natural(from, to) || is_dots(text) && is_quoted && from < to)
                        }
                    }
            });
        marked.truncate(marked.len() - if is_range { skip } else { 0 });
        marked.push(Token { kind: if is_range { Kind::Dots } else { own.kind }, ..*own });
        rest = &after[if is_range { skip } else { 0 }..];
    }
    *tokens = marked;
}

fn parts_alternatives(token: &Token) -> bool {
    matches!(token.kind, Kind::Head | Kind::Arrow | Kind::Bar | Kind::Open(_) | Kind::Close(_))
}

pub(super) fn mark_others(
    layout: &Layout<'_>,
    tokens: &mut Vec<Token>,
    assumptions: &mut Vec<(Assumption, Span)>,
) {
    let (vocabulary, text) = (layout.vocabulary(), |token: &Token| layout.source.slice(token.span));
    let is_loose = |token: &Token| {
        matches!(token.kind, Kind::Name | Kind::Terminal)
            && vocabulary.head_for(text(token)).is_none()
    };
    for rule in tokens.chunk_by_mut(|_, next| next.kind != Kind::Head) {
        // `∈` is an operator among operators.
        let has_only_signs = rule.iter().skip(2).all(|it| {
            it.kind == Kind::Bar
                || it.kind == Kind::Terminal && !text(it).contains(char::is_alphanumeric)
        }) && rule.len() > 5;
        for alternative in rule.split_mut(parts_alternatives) {
            // `#blank#` and its like.
            if let [first, rest @ .., last] = alternative
                && !rest.is_empty()
                && let whole = layout.source.slice(first.span.to(last.span))
                && whole.starts_with(['#', '%', '$', '_'])
                && NAMES_OF_NOTHING
                    .contains(&whole.trim_matches(|it: char| it.is_ascii_punctuation()))
            {
                alternative.iter_mut().for_each(|token| token.kind = Kind::Epsilon);
            }
            match alternative {
                [only] if is_loose(only) && !has_only_signs => {
                    let name = text(only).trim_matches(['<', '>']).to_lowercase();
                    if NOTHING.contains(&text(only)) || NAMES_OF_NOTHING.contains(&&*name) {
                        let is_doubtful = text(only).len() == name.len()
                            && ["lambda", "empty", "nothing", "blank"].contains(&&*name);
                        if is_doubtful {
                            assumptions.push((Assumption::Empty, only.span));
                        }
                        only.kind = Kind::Epsilon;
                    }
                }
                [first, others @ ..]
                    if is_loose(first)
                        && OPENERS_OF_PROSE.contains(&&*text(first).to_lowercase()) =>
                {
                    let is_word = |it: &&Token| {
                        is_loose(it)
                            && text(it).len() > 1
                            && text(it).starts_with(char::is_alphabetic)
                    };
                    let least =
                        if text(first).len() == 3 && text(first).ends_with('y') { 1 } else { 3 };
                    if let Some(last) =
                        others.last().filter(|_| others.iter().take_while(is_word).count() >= least)
                    {
                        *first = Token { kind: Kind::Prose, span: first.span.to(last.span) };
                        others.iter_mut().for_each(|token| token.kind = Kind::Invalid);
                    }
                }
                _ => {}
            }
        }
    }
    tokens.retain(|token| token.kind != Kind::Invalid);
    assumptions.retain(|&(assumption, span)| {
        assumption != Assumption::Unquoted
            || tokens
                .binary_search_by_key(&span, |it| it.span)
                .is_ok_and(|at| tokens[at].kind == Kind::Terminal)
    });
    assumptions.extend(
        tokens.iter().filter(|it| it.kind == Kind::Prose).map(|it| (Assumption::Prose, it.span)),
    );
    let has_quotes = tokens.iter().any(|it| matches!(it.kind, Kind::Quoted | Kind::Escaped));
    let is_stray = |it: &&Token| {
        it.kind == Kind::Terminal && is_dots(text(it)) && (has_quotes || text(it) != "..")
    };
    assumptions.extend(tokens.iter().filter(is_stray).map(|it| (Assumption::Dots, it.span)));
    assumptions.extend(lone_comments(layout, tokens).map(|span| (Assumption::OnlyComment, span)));
    for (word, spans) in lone_ends(layout.source, tokens) {
        let uses = |word: &str| tokens.iter().filter(|it| text(it) == word).count();
        let is_telling =
            spans.len() > 1 || is_sign(word) || word == "e" && uses("d") == 0 && uses("a") > 0;
        if is_telling && spans.len() == uses(word) {
            // Where terminals are letters, `e` may well be one.
            let is_empty = !vocabulary.has_only_letters && word.eq_ignore_ascii_case("e");
            assumptions.extend(spans.iter().map(|&span| {
                (if is_empty { Assumption::Empty } else { Assumption::LikeEmpty }, span)
            }));
            tokens
                .iter_mut()
                .filter(|it| is_empty && text(it) == word)
                .for_each(|it| it.kind = Kind::Epsilon);
        }
    }
}

/// Those that are a whole alternative, and do not say that it is empty.
fn lone_comments(layout: &Layout<'_>, tokens: &[Token]) -> impl Iterator<Item = Span> {
    layout.comments.iter().copied().filter(|&comment| {
        let (at, words) = (
            tokens.partition_point(|it| it.span < comment),
            layout.source.slice(comment).to_lowercase(),
        );
        let is_first = tokens[..at].last().is_some_and(|it| {
            matches!(it.kind, Kind::Arrow | Kind::Bar)
                && layout
                    .source
                    .slice(it.span.after().to(comment.before()))
                    .trim_matches([' ', '\t'])
                    .is_empty()
        });
        let is_last = tokens.get(at).is_none_or(|it| matches!(it.kind, Kind::Head | Kind::Bar));
        is_first
            && is_last
            && !["empty", "eps", "nothing", "null", "lambda", "ε"]
                .iter()
                .any(|it| words.contains(it))
    })
}

fn is_sign(word: &str) -> bool {
    !word.contains(char::is_alphanumeric)
}

/// Where each doubtful sign is an alternative, beside a longer one or a name.
fn lone_ends<'a>(source: &'a Source, tokens: &[Token]) -> HashMap<&'a str, Vec<Span>> {
    let mut places: HashMap<_, Vec<_>> = HashMap::new();
    let heads = HashSet::<&str>::from_iter(rules(tokens).map(|rule| source.slice(rule[0].span)));
    for rule in rules(tokens) {
        let alternatives = rule[2..].split(|token| token.kind == Kind::Bar);
        let loose = Vec::from_iter(alternatives.filter(|it| {
            it.len() < 2 && it.iter().all(|it| !heads.contains(source.slice(it.span)))
        }));
        // Beside letters a sign stands out, but beside other signs it is one more operator.
        let signs = loose.iter().filter(|it| {
            it.iter().all(|it| it.kind == Kind::Epsilon || is_sign(source.slice(it.span)))
        });
        let signs = Vec::from_iter(signs.copied());
        if let [[only]] = if signs.is_empty() { &loose[..] } else { &signs[..] }
            && PERHAPS_NOTHING.contains(&source.slice(only.span))
        {
            places.entry(source.slice(only.span)).or_default().push(only.span);
        }
    }
    places
}
