//! Applying the fixes that are safe.

use super::{Certainty, Diagnostic, Edit};
use crate::source::{Source, Span};

/// One fix may uncover the next, or overlap it and so wait for a later round.
const MOST_ROUNDS: usize = 16;

pub(crate) struct Mended {
    pub source: Source,
    pub fixes: usize,
    pub remaining: Vec<Diagnostic>,
}

/// `found` is what `check` says of `source`. Returns `None` if nothing is safe to mend.
pub(crate) fn mend(
    source: &Source,
    found: &[Diagnostic],
    check: impl Fn(&Source) -> Vec<Diagnostic>,
) -> Option<Mended> {
    let (source, fixes) = round(source, found)?;
    let mut mended = Mended { remaining: check(&source), source, fixes };
    for _ in 1..MOST_ROUNDS {
        let Some((source, fixes)) = round(&mended.source, &mended.remaining) else {
            return Some(mended);
        };
        mended = Mended { remaining: check(&source), source, fixes: mended.fixes + fixes };
    }
    // Fixes that never come to an end were not safe.
    None
}

/// The text after those safe fixes that lie apart, and how many they are.
fn round(source: &Source, found: &[Diagnostic]) -> Option<(Source, usize)> {
    let safe = found.iter().filter_map(|diagnostic| {
        diagnostic.fixes.iter().find(|fix| fix.certainty == Certainty::Safe)
    });
    let (mut edits, mut fixes): (Vec<Edit>, usize) = (Vec::new(), 0);
    for fix in safe {
        let start = fix.edits.first().map(|edit| edit.span.start());
        if start > edits.last().map(|edit| edit.span.end()) {
            edits.extend(fix.edits.iter().cloned());
            fixes += 1;
        }
    }
    if fixes == 0 {
        return None;
    }
    let text = Edit::apply(&edits, source, Span::from(0..source.text().len()));
    Some((Source::new(source.name(), text).ok()?, fixes))
}
