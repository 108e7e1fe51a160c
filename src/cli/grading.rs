//! Grading files and folders of answers, in parallel.

use std::path::{Path, PathBuf};

use super::files::{expanded, files_under};
use super::formats::GradeFormat;
use super::input::{Origin, cannot_read};
use super::options::{Common, MessageFormat};
use super::outcome::{Outcome, Status, reason};
use super::output::Output;
use super::pool;
use super::progress::Progress;
use super::report::{Reporter, to_stderr};
use super::sheet::{self, Columns, Mark, Row};
use crate::api::Failure;
use crate::source::Source;

/// `grade` is given each file's name and text.
pub(super) fn grade_all<C: Columns>(
    (key_path, given): (Option<&Path>, &[&Path]),
    format: GradeFormat,
    common: &Common,
    grade: impl Fn(&str, Result<Source, Failure>) -> Row<C> + Sync,
) -> Outcome {
    // The key and an earlier sheet often lie among the answers.
    let is_sheet = |path: &&Path| {
        path.is_file()
            && Origin::of_path(path)
                .read()
                .is_ok_and(|it| it.text().is_empty() || sheet::is_sheet(it.text()))
    };
    let skipped =
        [key_path, common.output.as_deref().filter(is_sheet)].map(|path| path?.canonicalize().ok());
    let files = Vec::from_iter(expanded(given).iter().flat_map(|path| answers(path, &skipped)));
    let inputs = files.iter().flatten().map(PathBuf::as_path).chain(key_path);
    let output = Output::open(common, inputs)?;

    let (paths, failures): (Vec<_>, Vec<_>) = files.into_iter().partition(Result::is_ok);
    let reporter = Reporter::new(common);
    failures.iter().filter_map(|it| it.as_ref().err()).for_each(|why| reporter.complain(why));
    let paths = Vec::from_iter(paths.into_iter().flatten());

    let progress = Progress::new("grading", "file", paths.contains(&"-".into()));
    let grades = pool::map(&paths, progress, |path| {
        grade(&path.to_string_lossy(), Origin::of_path(path).read().map_err(Failure::Refused))
    });
    if grades.is_empty() {
        return Ok(Status::Incomplete);
    }
    let status = match grades.iter().all(|grade| grade.verdict == Mark::Right) {
        _ if !failures.is_empty() => Status::Incomplete,
        true => Status::Success,
        false => Status::Rejected,
    };
    let status = output.answer(&sheet::sheet(&grades, format), status)?;
    let is_for_reading = format == GradeFormat::Table || common.output.is_some();
    if is_for_reading && reporter.format == MessageFormat::Human {
        to_stderr(&sheet::summary(&grades));
    }
    Ok(status)
}

/// Every file gets a row, so that an answer in a form that we cannot read is not overlooked.
fn answers(path: &Path, skipped: &[Option<PathBuf>]) -> Vec<Result<PathBuf, String>> {
    match path.metadata() {
        Ok(metadata) if metadata.is_dir() => {}
        Err(error) if path != Path::new("-") => {
            return vec![Err(cannot_read(path.display(), reason(&error)))];
        }
        _ => return vec![Ok(path.into())],
    }
    let is_answer = |file: &Path| {
        // Reading a pipe would wait for ever. A broken link gets its row.
        file.metadata().map_or(true, |metadata| metadata.is_file())
            && !file.canonicalize().is_ok_and(|real| skipped.contains(&Some(real)))
    };
    files_under(path, is_answer, "file")
}
