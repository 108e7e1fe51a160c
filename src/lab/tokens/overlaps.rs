//! A walk over all the states of a lexer, for a sample of each terminal and for overlaps.

use std::collections::{BTreeMap, HashSet};

use super::matcher::Matcher;
use crate::diagnostic::wording::{abridged, quoted};
use crate::diagnostic::{Code, Diagnostic};
use crate::lab::grammar::{Grammar, Terminal};
use crate::sort::StableSort;

const MOST_STATES: usize = 100_000;

/// Fills in `samples`, and returns an error for each two patterns that overlap and a warning for each that is useless.
pub(super) fn find_overlaps(
    grammar: &Grammar,
    matcher: &Matcher,
    samples: &mut [String],
) -> Vec<Diagnostic> {
    let mut is_sampled = vec![false; samples.len()];
    let mut overlaps = BTreeMap::new();
    // For each rule: whether it ever wins, and if not, one that beats it.
    let (mut wins, mut beaten_by) = (vec![false; matcher.rules.len()], BTreeMap::new());
    let mut nullable = None;
    let finished = walk(matcher, |text, matching| {
        if nullable.is_none() {
            nullable = Some(matching.to_vec());
        } else if let Some((&best, others)) = matching.split_last() {
            wins[best] = true;
            others.iter().for_each(|&other| _ = beaten_by.entry(other).or_insert(best));
        }
        let Some((&best, others)) = matching.split_last() else { return };
        if let Some(terminal) = matcher.rules[best].terminal().filter(|it| !is_sampled[it.0]) {
            samples[terminal.0] = text();
            is_sampled[terminal.0] = !samples[terminal.0].is_empty();
        }
        for &other in
            others.iter().filter(|&&other| matcher.rules[other].rank == matcher.rules[best].rank)
        {
            let mut pair = [other, best];
            pair.stable_sort_by_key(|&rule| matcher.rules[rule].place.span);
            overlaps.entry(pair).or_insert_with(text);
        }
    });
    let is_sound = overlaps.is_empty() && finished.is_some();
    let warning = |rule: usize, fault: &str| {
        let message = format!("{} {fault}", quoted(&matcher.rules[rule].pattern.to_string()));
        Diagnostic::meaning(
            Code::UselessToken,
            grammar.place(matcher.rules[rule].place.span),
            message,
        )
        .into_warning()
    };
    let is_token = |rule: &usize| is_sound && matcher.rules[*rule].terminal().is_some();
    let empty = nullable.into_iter().flatten().filter(is_token).map(|rule| {
        warning(rule, "matches the empty string").note("LALRPOP's lexer can then make a token of nothing, again and again; use `+` in place of `*`")
    });
    let hidden = beaten_by.into_iter().filter(|(rule, _)| is_token(rule) && !wins[*rule]).map(
        |(rule, winner)| {
            let warning =
                warning(rule, "is never produced: another token wins on all that it matches");
            match matcher.rules[winner].place.span {
                span if span.range().is_empty() => {
                    warning.note("white space is skipped, unless a `match` block says what is")
                }
                span => warning.label(span, "this is one").note(
                    "a quoted terminal beats a regex, and an earlier `match` tier a later one",
                ),
            }
        },
    );
    let errors = overlaps.into_iter().map(|(pair, text)| {
        let [first, second] = pair.map(|rule| &matcher.rules[rule]);
        let [earlier, later] = [first, second].map(|rule| quoted(&rule.pattern.to_string()));
        let shown = if text.is_empty() {
            "the empty string".into()
        } else {
            abridged(&Terminal::Quoted(text).to_string())
        };
        let message = format!("{earlier} and {later} both match {shown}");
        Diagnostic::meaning(Code::TokenOverlap, grammar.place(second.place.span), message)
            .marked(format!("this matches {shown}"))
            .label(first.place.span, "so does this")
            .note("make the patterns disjoint, or say which wins with `match { ... } else { ... }`")
    });
    let excess = finished.is_none().then(|| grammar.too_large("its lexer has too many states"));
    errors.chain(excess).chain(empty).chain(hidden).collect()
}

/// Visits each state with a shortest text that leads to it, and the rules that match there in order.
pub(super) fn walk(
    matcher: &Matcher,
    mut visit: impl FnMut(&dyn Fn() -> String, &[usize]),
) -> Option<()> {
    // One byte of each class, the most readable first.
    let readable =
        (b'x'..=b'z').chain(b'a'..b'x').chain(b'1'..=b'9').chain(b'A'..=b'Z').chain(b'!'..=b'~');
    let mut classes = HashSet::new();
    let bytes = readable.chain([b' ']).chain(0..=u8::MAX);
    let bytes =
        Vec::from_iter(bytes.filter(|&byte| classes.insert(matcher.dfa.byte_classes().get(byte))));
    let cache = &mut matcher.dfa.create_cache();
    // Each state, with the one before it and the byte between them.
    let mut states = vec![(matcher.start(cache)?, None::<(usize, u8)>)];
    let mut seen = HashSet::new();
    let mut index = 0;
    while let Some(&(state, way)) = states.get(index) {
        let ended = matcher.dfa.next_eoi_state(cache, state).ok()?;
        let mut matching = Vec::from_iter(matcher.matching(cache, ended));
        matching.sort_unstable();
        let text = || {
            let mut bytes = Vec::from_iter(
                std::iter::successors(way, |&(before, _)| states[before].1).map(|(_, byte)| byte),
            );
            bytes.reverse();
            String::from_utf8_lossy(&bytes).into_owned()
        };
        visit(&text, &matching);
        for &byte in &bytes {
            // Emptying the cache makes every earlier state meaningless.
            if cache.clear_count() > 0 || states.len() > MOST_STATES {
                return None;
            }
            let next = matcher.dfa.next_state(cache, state, byte).ok()?;
            if !next.is_dead() && seen.insert(next) {
                states.push((next, Some((index, byte))));
            }
        }
        index = Some(index + 1).filter(|_| cache.clear_count() == 0)?;
    }
    Some(())
}
