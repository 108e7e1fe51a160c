//! Which files a path stands for.

use std::path::{Path, PathBuf};

use glob::MatchOptions;
use walkdir::WalkDir;

use crate::api::Language;
use crate::cli::input::{cannot_read, extensions_of};
use crate::cli::outcome::reason;

/// Expands `*` and `?`, which the shells of Windows leave to the program. A path that exists, or
/// that matches nothing, stays as it is.
pub(super) fn expanded(paths: &[impl AsRef<Path>]) -> Vec<PathBuf> {
    let options = MatchOptions {
        case_sensitive: !cfg!(windows),
        require_literal_separator: true,
        require_literal_leading_dot: true,
    };
    let matches = |path: &Path| {
        let pattern = path.to_str().filter(|it| it.contains(['*', '?']) && !path.exists())?;
        let found = glob::glob_with(&pattern.replace('[', "[[]"), options).ok()?;
        // What cannot be searched is kept, so that reading it says why.
        let found = Vec::from_iter(found.map(|it| it.unwrap_or_else(|error| error.path().into())));
        (!found.is_empty()).then_some(found)
    };
    let paths = paths.iter().map(AsRef::as_ref);
    paths.flat_map(|path| matches(path).unwrap_or_else(|| vec![path.into()])).collect()
}

/// Each file itself, and the programs under each folder in the order of their names, less hidden ones.
pub(super) fn files_in(paths: &[PathBuf], asked: Option<Language>) -> Vec<Result<PathBuf, String>> {
    expanded(paths).iter().flat_map(|path| programs_in(path, asked)).collect()
}

fn programs_in(path: &Path, asked: Option<Language>) -> Vec<Result<PathBuf, String>> {
    if !path.is_dir() {
        return vec![Ok(path.to_path_buf())];
    }
    let languages =
        || Language::all().filter(|it| asked.is_none_or(|asked| asked.name() == it.name()));
    let is_wanted = |file: &Path| {
        let extension = file.extension().and_then(|it| it.to_str()).unwrap_or_default();
        languages().any(|language| language.has_extension(extension))
    };
    files_under(path, is_wanted, &format!("{} file", extensions_of(languages())))
}

/// `what` says which files are wanted, for the error if there is none.
pub(super) fn files_under(
    path: &Path,
    is_wanted: impl Fn(&Path) -> bool,
    what: &str,
) -> Vec<Result<PathBuf, String>> {
    let entries = WalkDir::new(path).sort_by_file_name().into_iter().filter_entry(|entry| {
        entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
    });
    let files: Vec<_> = entries
        .filter_map(|entry| match entry {
            Ok(entry) => {
                (is_wanted(entry.path()) && !entry.path().is_dir()).then(|| Ok(entry.into_path()))
            }
            Err(error) => {
                let why = error.io_error().map_or_else(|| error.to_string(), reason);
                Some(Err(cannot_read(error.path().unwrap_or(path).display(), why)))
            }
        })
        .collect();
    if files.is_empty() {
        return vec![Err(format!("there is no {what} under `{}`", path.display()))];
    }
    files
}
