//! `terp fmt`

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use clap::Args;
use diffy::DiffOptions;

use super::files::files_in;
use super::input::Origin;
use super::options::Common;
use super::outcome::{Outcome, Status};
use super::output::Output;
use super::report::Reporter;
use super::save::save;
use crate::diagnostic::wording::visible;
use crate::source::Source;

#[derive(Args)]
pub(super) struct FmtArgs {
    /// Files to rewrite, folders to search, or `-` to print standard input formatted
    #[arg(value_name = "PATH", required_unless_present = "text")]
    paths: Vec<PathBuf>,
    /// Take the program from the command line, and print it formatted
    #[arg(short = 'e', value_name = "TEXT", conflicts_with = "paths", allow_hyphen_values = true)]
    text: Option<String>,
    /// Change nothing; show a diff and exit with 1 if a file is not formatted
    #[arg(long)]
    check: bool,
}

pub(super) fn fmt(args: &FmtArgs, common: &Common) -> Outcome {
    let files = files_in(&args.paths, common.language());
    if common.output.is_some() && files.len() > 1 && !args.check {
        return Err(
            String::from("`-o` takes the result for one program, and there are several").into()
        );
    }
    let mut output = Output::open_text(common, files.iter().flatten().map(PathBuf::as_path))?;
    let on_disk = files.iter().map(|file| file.as_deref().map(Origin::of_path));
    let mut status = Status::Success;
    for origin in on_disk.chain(args.text.as_deref().map(Origin::Argument).map(Ok)) {
        let formatted = origin
            .map_err(|message| message.clone().into())
            .and_then(|it| format_one(it, args, common));
        let (text, verdict) = formatted
            .unwrap_or_else(|abort| (String::new(), Reporter::new(common).explain(Err(abort))));
        status = status.max(verdict).despite_closed_pipe(output.write_promptly(&text))?;
    }
    // A program that could not be formatted leaves the file of `-o` as it was.
    if status == Status::Success || args.check || common.output.is_none() {
        output.finish(status)
    } else {
        Ok(status)
    }
}

/// Returns what there is to print.
fn format_one(origin: Origin<'_>, args: &FmtArgs, common: &Common) -> Outcome<(String, Status)> {
    let program = origin.load(common)?;
    let (old, new) = (program.source(), program.format()?);
    let is_changed = old.text() != new.text();
    match origin.path() {
        _ if args.check && is_changed => return Ok((diff(old, &new), Status::Rejected)),
        _ if args.check => {}
        Some(path) if common.output.is_none() => {
            let saved = if is_changed { save(path, old, &new) } else { Ok(()) };
            saved.map_err(|why| format!("cannot format `{}`: {why}", path.display()))?;
        }
        _ => return Ok((new.text().into(), Status::Success)),
    }
    Ok((String::new(), Status::Success))
}

/// In the unified format, which `patch` takes.
fn diff(old: &Source, new: &Source) -> String {
    let mut options = DiffOptions::new();
    options
        .set_original_filename(old.name().to_string())
        .set_modified_filename(new.name().to_string());
    let patch = options.create_patch(old.text(), new.text());
    let diff =
        diffy::PatchFormatter::new().suppress_blank_empty(false).fmt_patch(&patch).to_string();
    match io::stdout().is_terminal() {
        true => diff.lines().map(|line| visible(line) + "\n").collect(),
        false => diff,
    }
}
