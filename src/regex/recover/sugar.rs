//! Writes a recovered pattern with `+`, `?`, counts and classes where they read better.

use super::algebra::{Form, Id, Simplifier};
use crate::regex::pattern::{Count, LARGEST_COUNT, Regexp};
use crate::stack::descend;

/// Fewer characters than this read better as a union.
const SMALLEST_CLASS: usize = 3;
/// A repetition that mentions fewer characters than this reads better written out.
const SMALLEST_COUNTED: usize = 5;

pub(in crate::regex) fn regexp(algebra: &Simplifier, id: Id) -> Regexp {
    descend(|| match algebra.form(id) {
        Form::Char(character) => Regexp::char(*character),
        Form::Star(body) => regexp(algebra, *body).star(),
        Form::Union(alternatives) => union(algebra, alternatives),
        Form::Concat(factors) => concat(algebra, factors),
    })
}

fn union(algebra: &Simplifier, alternatives: &[Id]) -> Regexp {
    let mut characters = Vec::new();
    let mut others = Vec::new();
    for &alternative in alternatives.iter().filter(|&&alternative| alternative != Id::EMPTY_STRING)
    {
        match algebra.form(alternative) {
            Form::Char(character) => characters.push(*character),
            _ => others.push(regexp(algebra, alternative)),
        }
    }
    characters.sort_unstable();
    let singles: Vec<Regexp> = if characters.len() >= SMALLEST_CLASS {
        vec![Regexp::class(characters.into_iter().map(|character| character..=character).collect())]
    } else {
        characters.into_iter().map(Regexp::char).collect()
    };
    let joined = Regexp::join(singles.into_iter().chain(others), Regexp::union)
        .unwrap_or_else(Regexp::empty_set);
    if alternatives.contains(&Id::EMPTY_STRING) { joined.repeat(Count::OPTIONAL) } else { joined }
}

fn concat(algebra: &Simplifier, factors: &[Id]) -> Regexp {
    // Each factor, or for `x x*` and `x* x` the `x` and a mark that it repeats.
    let mut items: Vec<(Id, bool)> = Vec::new();
    let mut rest = factors;
    while let Some((&factor, later)) = rest.split_first() {
        rest = later;
        let Some(body) = algebra.starred(factor) else {
            items.push((factor, false));
            continue;
        };
        let once = algebra.factors(body);
        let plain: Vec<_> = once.iter().map(|&part| (part, false)).collect();
        if items.ends_with(&plain) {
            items.truncate(items.len() - plain.len());
            items.push((body, true));
        } else if let Some(after) = rest.strip_prefix(&*once) {
            rest = after;
            items.push((body, true));
        } else {
            items.push((factor, false));
        }
    }
    let runs = items.chunk_by(|a, b| a == b).flat_map(|run| run.chunks(LARGEST_COUNT as usize));
    let parts = runs.flat_map(|run| {
        let (id, repeats) = run[0];
        let part = if repeats {
            regexp(algebra, id).repeat(Count::ONE_OR_MORE)
        } else {
            regexp(algebra, id)
        };
        if run.len() > 1 && run.len() * algebra.size(id) >= SMALLEST_COUNTED {
            vec![part.repeat(Count { min: run.len() as u32, max: Some(run.len() as u32) })]
        } else {
            vec![part; run.len()]
        }
    });
    Regexp::join(parts.collect::<Vec<_>>().into_iter(), Regexp::concat)
        .unwrap_or_else(Regexp::empty_string)
}
