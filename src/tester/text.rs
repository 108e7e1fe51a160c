//! Pieces of a text, and smaller versions of it.

use std::ops::Range;

use fastrand::Rng;

use crate::syntax::closers;

/// How many neighbouring pieces one step may drop.
const LONGEST_CUT: usize = 6;

pub(super) fn characters(text: &str) -> Vec<Range<usize>> {
    text.char_indices().map(|(at, it)| at..at + it.len_utf8()).collect()
}

/// Each `(` among the pieces, up to its `)`.
pub(super) fn bracketed(text: &str, pieces: &[Range<usize>]) -> Vec<Range<usize>> {
    let closers = closers(pieces.iter().map(|piece| &text[piece.clone()]));
    let pairs = pieces.iter().zip(closers);
    pairs.filter_map(|(opener, closer)| Some(opener.start..pieces[closer?].end)).collect()
}

pub(super) fn pick(random: &mut Rng, items: &[&'static str]) -> &'static str {
    items[random.usize(..items.len())]
}

/// Without a run of its pieces, or with only its first or its last ones.
pub(super) fn cuts(text: &str, pieces: &[Range<usize>]) -> Vec<String> {
    let mut cuts = Vec::new();
    for (index, first) in pieces.iter().enumerate() {
        cuts.extend(
            [&text[..first.start], &text[first.start..], &text[first.clone()]].map(String::from),
        );
        cuts.extend(
            pieces[index..]
                .iter()
                .take(LONGEST_CUT)
                .map(|last| replaced(text, first.start..last.end, "")),
        );
    }
    cuts
}

/// With a node alone, or with something in the place of a node: one inside it, or one of `atoms`.
pub(super) fn prunings(text: &str, nodes: &[Range<usize>], atoms: &[&str]) -> Vec<String> {
    let mut prunings = Vec::new();
    for node in nodes {
        let inner =
            nodes.iter().filter(|it| *it != node && node.start <= it.start && it.end <= node.end);
        // An atom in the place of the whole text would be another case, and not a smaller one.
        let atoms = atoms.iter().copied().filter(|_| node.len() < text.trim_end_matches(';').len());
        let substitutes = inner.map(|it| &text[it.clone()]).chain(atoms);
        prunings.extend(substitutes.map(|it| replaced(text, node.clone(), it)));
        prunings.push(text[node.clone()].into());
    }
    prunings
}

pub(super) fn replaced(text: &str, range: Range<usize>, with: &str) -> String {
    [&text[..range.start], with, &text[range.end..]].concat()
}

/// Those that measure less than `text`, the smallest first.
pub(super) fn below<M: Ord>(
    text: &str,
    mut candidates: Vec<String>,
    measure: impl Fn(&str) -> M,
) -> Vec<String> {
    candidates.sort_unstable();
    candidates.dedup();
    let size = measure(text);
    let mut sized = Vec::from_iter(
        candidates.into_iter().map(|it| (measure(&it), it)).filter(|it| it.0 < size),
    );
    sized.sort_unstable();
    sized.into_iter().map(|it| it.1).collect()
}

/// With one space for each run of them, and none inside brackets or at the ends.
pub(super) fn tidied(text: &str) -> String {
    let words = Vec::from_iter(text.split(' ').filter(|word| !word.is_empty()));
    words
        .join(" ")
        .replace("( ", "(")
        .replace(" )", ")")
        .replace(" ;", ";")
        .replace(";;;;", ";; ;;")
}
