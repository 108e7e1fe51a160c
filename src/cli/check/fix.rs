//! `--fix`: writing a mended text back as its file was saved.

use std::fs;
use std::path::Path;

use crate::cli::input::reason;
use crate::cli::output::replace_file;
use crate::diagnostic::Diagnostic;
use crate::diagnostic::mend::mend;
use crate::source::{Source, decode, encode_like};

/// Returns how many fixes it applied, and leaves the diagnostics that remain. If it fails, the file
/// and the diagnostics are as they were.
pub(super) fn mend_file(
    path: &Path,
    source: &Source,
    diagnostics: &mut Vec<Diagnostic>,
    check: impl Fn(&Source) -> Vec<Diagnostic>,
) -> Result<usize, String> {
    let Some(mended) = mend(source, diagnostics, check) else { return Ok(0) };
    save(path, source, &mended.source)
        .map_err(|why| format!("cannot mend `{}`: {why}", path.display()))?;
    *diagnostics = mended.remaining;
    Ok(mended.fixes)
}

fn save(path: &Path, old: &Source, new: &Source) -> Result<(), String> {
    let metadata = fs::metadata(path).map_err(|error| reason(&error))?;
    if !metadata.is_file() {
        return Err("it is not an ordinary file".into());
    }
    if metadata.permissions().readonly() {
        return Err("it is read-only".into());
    }
    let saved = fs::read(path).map_err(|error| reason(&error))?;
    let bytes = encode_like(&saved, new.text());
    if decode(saved).as_deref() != Ok(old.text()) {
        return Err("it changed while it was being checked".into());
    }
    let bytes = bytes.ok_or("its encoding cannot hold the mended text")?;
    replace_file(path, &bytes).map_err(|error| reason(&error))
}
