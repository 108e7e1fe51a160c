//! `terp check`

use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use super::args::{CheckArgs, Common, MessageFormat};
use super::input::{Origin, cannot_read, known_extensions, language_of, reason};
use super::output::{Output, choose_format};
use super::report::{Reporter, to_stderr};
use super::{Outcome, Status};
use crate::diagnostic::Severity;
use crate::diagnostic::human::Color;
use crate::diagnostic::wording::counted;

pub(super) fn check(args: &CheckArgs, common: &Common) -> Outcome {
    let files: Vec<Result<PathBuf, String>> =
        args.paths.iter().flat_map(|path| files_in(path, common)).collect();
    let mut reporter = Reporter::new(common);
    reporter.format = choose_format(common.message_format, common, MessageFormat::Human)?;
    let output = Output::open(common, files.iter().flatten().map(PathBuf::as_path))?;
    let mut checker = Checker {
        common,
        reporter,
        output,
        status: Status::Success,
        files: 0,
        errors: 0,
        warnings: 0,
    };

    let on_disk = files.iter().map(|file| file.as_deref().map(Origin::of_path));
    let mut origins = on_disk.chain(args.text.as_deref().map(Origin::Argument).map(Ok));
    let checked = origins.try_for_each(|origin| checker.check(origin));
    let Checker { output, mut status, files, errors, warnings, .. } = checker;
    if errors > 0 || (args.deny_warnings && warnings > 0) {
        status = status.max(Status::Rejected);
    }
    output.finish(status.despite_closed_pipe(checked)?)?;
    if reporter.format == MessageFormat::Human && files > 0 {
        let found = if errors == 0 { "no errors".into() } else { counted(errors, "error") };
        let warned = if warnings == 0 {
            String::new()
        } else {
            format!(", {}", counted(warnings, "warning"))
        };
        to_stderr(&format!("checked {}: {found}{warned}\n", counted(files, "file")));
    }
    Ok(status)
}

struct Checker<'a> {
    common: &'a Common,
    reporter: Reporter,
    output: Output,
    status: Status,
    files: usize,
    errors: usize,
    warnings: usize,
}

impl Checker<'_> {
    fn check(&mut self, origin: Result<Origin<'_>, &String>) -> Outcome<()> {
        let (language, source) =
            match origin.map_err(String::clone).and_then(|origin| origin.load(self.common)) {
                Ok(program) => program,
                Err(message) => {
                    self.reporter.complain(&message);
                    self.status = Status::Incomplete;
                    return Ok(());
                }
            };
        let diagnostics = language.check(&source, self.common.mode());
        let errors = diagnostics.iter().filter(|found| found.severity == Severity::Error).count();
        self.files += 1;
        self.errors += errors;
        self.warnings += diagnostics.len() - errors;
        if self.reporter.format == MessageFormat::Human && self.common.output.is_none() {
            self.reporter.report(&diagnostics);
            return Ok(());
        }
        self.output.write(&Reporter { color: Color::Plain, ..self.reporter }.render(&diagnostics))
    }
}

/// A file itself, or the programs under a folder in the order of their names, less hidden ones.
fn files_in(path: &Path, common: &Common) -> Vec<Result<PathBuf, String>> {
    if !path.is_dir() {
        return vec![Ok(path.to_path_buf())];
    }
    let is_wanted = |file: &Path| {
        language_of(file).is_some_and(|found| {
            common.lang.is_none_or(|asked| asked.extension() == found.extension())
        })
    };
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
        let extensions =
            common.lang.map_or_else(known_extensions, |asked| format!("`.{}`", asked.extension()));
        return vec![Err(format!("there is no {extensions} file under `{}`", path.display()))];
    }
    files
}
