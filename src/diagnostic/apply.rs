//! Applying the fixes that are safe.

use super::{Diagnostic, Edit};
use crate::source::{Source, Span};

/// One fix may uncover the next, or overlap it and so wait for a later round.
const MOST_ROUNDS: usize = 40;

/// A text after all its safe fixes, as [`Program::fix`](crate::Program::fix) gives it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fixed {
    /// The new text, under the old name.
    pub source: Source,
    /// How many mistakes were fixed.
    pub count: usize,
    /// What is still wrong with the new text.
    pub remaining: Vec<Diagnostic>,
}

/// `found` is what `check` says of `source`. Returns `None` if nothing is safe to fix.
pub(crate) fn apply_safe_fixes(
    source: &Source,
    found: &[Diagnostic],
    check: impl Fn(&Source) -> Vec<Diagnostic>,
) -> Option<Fixed> {
    let (source, fixes) = round(source, found)?;
    let mut fixed = Fixed { remaining: check(&source), source, count: fixes };
    for _ in 1..MOST_ROUNDS {
        let Some((source, fixes)) = round(&fixed.source, &fixed.remaining) else {
            return Some(fixed);
        };
        fixed = Fixed { remaining: check(&source), source, count: fixed.count + fixes };
    }
    // Fixes that never come to an end were not safe.
    None
}

/// The text after those safe fixes that lie apart, and how many they are.
fn round(source: &Source, found: &[Diagnostic]) -> Option<(Source, usize)> {
    let safe =
        found.iter().filter_map(|diagnostic| diagnostic.fixes.iter().find(|fix| fix.is_safe()));
    let (mut edits, mut fixes): (Vec<Edit>, usize) = (Vec::new(), 0);
    let mut taken_to = None;
    for fix in safe {
        if fix.edits.first().map(|edit| edit.span.start()) > taken_to {
            edits.extend(fix.edits.iter().cloned());
            fixes += 1;
        }
        // A fix may count on the one before it, as in `a - b - c - d`. So it waits if that does.
        taken_to = taken_to.max(fix.edits.last().map(|edit| edit.span.end()));
    }
    if fixes == 0 {
        return None;
    }
    let text = Edit::apply(&edits, source, Span::from(0..source.text().len()));
    Some((Source::new(source.name(), text).ok()?, fixes))
}
