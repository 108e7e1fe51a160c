//! Mistakes that show without running the program.

mod hints;
mod lints;
mod lower;
mod names;
mod needs;
mod rules;

pub(super) use hints::{hidden_expressions, infix, is_operator};
use lower::lower;
use names::Program;
pub(super) use needs::needs_sicp;
use rustc_hash::{FxHashMap, FxHashSet};

use super::syntax::dialect::Dialect;
use super::syntax::expanded::{ExpandedProgram, File};
use crate::diagnostic::{Certainty, Code, Detail, Diagnostic, Fix, Label};
use crate::sort::StableSort;
use crate::source::{Files, Source};
use crate::syntax::index::Index;

/// Of the later uses of a name that is not bound.
const MOST_LABELLED: usize = 20;

/// The file's own diagnostics, and then the errors of those that it loads.
pub(super) fn check(
    source: &Source,
    dialect: Dialect,
    files: &Files,
    mut index: Option<&mut Index>,
) -> Vec<Diagnostic> {
    let expanded = ExpandedProgram::reread(source, dialect, files, Some(trial));
    let program = Program::new(&expanded);
    let mut found = Vec::new();
    for (number, file) in expanded.files.iter().enumerate() {
        let Some(call) = &file.loaded_by else {
            found.splice(0..0, check_file(&program, number, file, index.take()));
            continue;
        };
        let errors =
            check_file(&program, number, file, None).into_iter().filter(Diagnostic::is_error);
        found.extend(errors.map(|mut error| {
            // `--fix` changes only the files that it is given.
            error.fixes.iter_mut().for_each(|fix| fix.certainty = Certainty::Guess);
            error.label_at(call.clone(), "loaded here")
        }));
    }
    found
}

/// What a repair would leave. Loads are not followed, so a name that they define counts against
/// every repair alike.
fn trial(fixed: &Source, dialect: Dialect) -> Vec<Diagnostic> {
    let mut expanded = ExpandedProgram::new(fixed, dialect, &Files::default());
    expanded.is_partial = false;
    let errors = expanded.files.iter().flat_map(|file| file.errors.clone());
    errors.chain(lower(&Program::new(&expanded), 0, None)).collect()
}

fn check_file(
    program: &Program<'_>,
    number: usize,
    file: &File,
    index: Option<&mut Index>,
) -> Vec<Diagnostic> {
    let hidden = hidden_expressions(&file.data.ast.source, file.data.dialect);
    let mut found = [
        file.errors.clone(),
        file.refusals.clone(),
        hidden,
        lints::with_causes(lower(program, number, index)),
    ]
    .concat();
    // What is unused in a broken file is often used by the part that is broken.
    found.retain(|it| file.errors.is_empty() || it.code != Code::UnusedBinding);
    found.stable_sort_by_key(|it| it.span().start());
    // A macro may repeat what it is given.
    let mut seen = FxHashSet::default();
    found.retain(|it| seen.insert((it.span(), it.message.clone())));
    once_for_each_name(lints::without_foreign_comments(found))
}

/// The later uses of a name that is not bound become labels of the first.
fn once_for_each_name(found: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let mut merged: Vec<Diagnostic> = Vec::new();
    let mut firsts: FxHashMap<(Code, String), (usize, usize)> = FxHashMap::default();
    for next in found {
        let known = match &next.detail {
            Detail::UnknownName(name) if next.labels.is_empty() => {
                Some(firsts.entry((next.code, name.clone())).or_insert((merged.len(), 0)))
            }
            _ => None,
        };
        let Some((at, count)) = known.filter(|(at, _)| *at < merged.len()) else {
            merged.push(next);
            continue;
        };
        let first = &mut merged[*at];
        *count += 1;
        let new_text = |fix: &Fix| fix.edits.first().map(|edit| edit.text.clone());
        for fix in &mut first.fixes {
            let same = next.fixes.iter().find(|other| new_text(other) == new_text(fix));
            fix.edits.extend(same.into_iter().flat_map(|other| other.edits.clone()));
        }
        if *count <= MOST_LABELLED {
            first.labels.push(Label { message: "also here".into(), ..next.primary });
        } else if *count == MOST_LABELLED + 1 {
            first
                .notes
                .push(format!("only the first {MOST_LABELLED} of its other uses are marked"));
        }
    }
    merged
}

/// Whether a text goes beyond the published language.
pub(super) fn uses_extension(source: &Source) -> bool {
    check(source, Dialect::Published, &Files::default(), None)
        .iter()
        .any(|it| it.code == Code::Extension)
}
