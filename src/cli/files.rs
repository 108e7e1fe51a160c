//! Which files a path stands for.

use std::io::ErrorKind::PermissionDenied;
use std::path::{Component, Path, PathBuf};

use glob::{MatchOptions, Pattern};
use walkdir::WalkDir;

use crate::api::Language;
use crate::cli::input::{cannot_read, extensions_of};
use crate::cli::outcome::reason;

const WILDCARDS: [char; 2] = ['*', '?'];

/// Expands `*` and `?`, which the shells of Windows leave to the program. A path that exists, or
/// that matches nothing, stays as it is.
pub(super) fn expanded(paths: &[impl AsRef<Path>]) -> Vec<PathBuf> {
    let matches = |path: &Path| {
        let extend = |found: Vec<PathBuf>, part| {
            Vec::from_iter(found.iter().flat_map(|folder| entries_like(folder, part)))
        };
        let mut found = path.components().fold(vec![PathBuf::new()], extend);
        found.retain(|it| {
            it.symlink_metadata().err().is_none_or(|it| it.kind() == PermissionDenied)
        });
        found
    };
    let each = paths.iter().map(AsRef::as_ref).map(|path| {
        let has_wildcard = path.to_string_lossy().contains(WILDCARDS) && !path.exists();
        let found = has_wildcard.then(|| matches(path)).filter(|found| !found.is_empty());
        found.unwrap_or_else(|| vec![path.into()])
    });
    each.flatten().collect()
}

/// `glob`'s own walk panics at a name that is not UTF-8, and follows links without end.
fn entries_like(folder: &Path, part: Component<'_>) -> Vec<PathBuf> {
    let word = part.as_os_str().to_string_lossy();
    if !matches!(part, Component::Normal(_)) || !word.contains(WILDCARDS) {
        return vec![folder.join(part)];
    }
    let mut characters = Vec::from_iter(word.replace('[', "[[]").chars());
    characters.dedup_by(|one, next| [*one, *next] == ['*'; 2]);
    let Ok(pattern) = Pattern::new(&String::from_iter(characters)) else { return Vec::new() };
    let options = MatchOptions {
        case_sensitive: !cfg!(windows),
        require_literal_separator: true,
        require_literal_leading_dot: true,
    };
    let entries = match Path::new(".").join(folder).read_dir() {
        Ok(entries) => entries.flatten(),
        // What cannot be searched is kept, so that reading it says why.
        Err(error) if error.kind() == PermissionDenied => return vec![folder.into()],
        Err(_) => return Vec::new(),
    };
    let mut names = Vec::from_iter(entries.map(|entry| entry.file_name()));
    names.retain(|name| pattern.matches_with(&name.to_string_lossy(), options));
    names.sort_unstable();
    Vec::from_iter(names.iter().map(|name| folder.join(name)))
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
