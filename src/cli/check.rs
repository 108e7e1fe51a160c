//! `terp check`

use std::collections::{BTreeSet, HashSet};
use std::path::{Path, PathBuf};

use clap::Args;

use super::custom::GrammarOption;
use super::files::files_in;
use super::input::{Origin, is_grammar};
use super::options::{Common, MessageFormat};
use super::outcome::{Abort, Outcome, Status};
use super::output::{Output, choose_format};
use super::pool;
use super::progress::Progress;
use super::report::{Reporter, to_stderr};
use super::sarif;
use super::save::save;
use super::watch::Watch;
use crate::api::{CustomLanguage, Document};
use crate::diagnostic::human::Color;
use crate::diagnostic::wording::counted;
use crate::diagnostic::{Diagnostic, Severity};

#[derive(Args)]
pub(super) struct CheckArgs {
    /// Files, folders to search, or `-` for standard input
    #[arg(value_name = "PATH", required_unless_present = "text")]
    paths: Vec<PathBuf>,
    /// Take the program from the command line
    #[arg(short = 'e', value_name = "TEXT", conflicts_with = "paths", allow_hyphen_values = true)]
    text: Option<String>,
    #[command(flatten)]
    verdict: CheckOptions,
    #[command(flatten)]
    grammar: GrammarOption,
    #[command(flatten)]
    watch: Watch,
}

/// What is done with the findings of a check.
#[derive(Args)]
pub(super) struct CheckOptions {
    /// Apply the fixes that are certain, in the files themselves
    #[arg(long)]
    fix: bool,
    /// Exit with 1 if there is a warning
    #[arg(long)]
    deny_warnings: bool,
}

type Loader<'a> = &'a (dyn Fn(Origin<'_>) -> Result<Document, String> + Sync);

pub(super) fn check(args: &CheckArgs, common: &Common) -> Outcome {
    let files = |language| files_in(&args.paths, language);
    let watched = files(common.language());
    let mut origins = Vec::from_iter(watched.iter().flatten().map(|file| Origin::of_path(file)));
    origins.dedup_by(|one, next| matches!([one, next], [Origin::Stdin, Origin::Stdin]));
    origins.extend(args.grammar.origin());
    let grammar = args.grammar.path();
    args.watch.repeat(&origins, common, || {
        let custom = match args.grammar.load(common.language(), common) {
            Err(Abort::Diagnosed(errors, _)) => {
                return check_all((grammar, &errors), &[], &args.verdict, common, &|_| {
                    Err(String::new())
                });
            }
            custom => custom?,
        };
        let warnings = custom.as_ref().map_or(&[][..], CustomLanguage::warnings);
        let files = files(custom.as_ref().map(CustomLanguage::base).or(common.language()));
        let on_disk = files.iter().map(|file| file.as_deref().map(Origin::of_path));
        let origins =
            Vec::from_iter(on_disk.chain(args.text.as_deref().map(Origin::Argument).map(Ok)));
        check_all((grammar, warnings), &origins, &args.verdict, common, &|origin| {
            Ok(match common.language().is_none() && origin.path().is_some_and(is_grammar) {
                true => Document::grammar(origin.grammar()?),
                false => Document::Program(origin.load_by(custom.as_ref(), common)?),
            })
        })
    })
}

/// An origin that is an error is a path that could not be searched. The first pair is the file of the
/// grammar that they are read by, and what was found in it.
pub(super) fn check_all(
    (grammar, of_grammar): (Option<&Path>, &[Diagnostic]),
    origins: &[Result<Origin<'_>, &String>],
    args: &CheckOptions,
    common: &Common,
    load: Loader<'_>,
) -> Outcome {
    let mut origins = origins.to_vec();
    if args.fix {
        if origins.iter().flatten().any(|origin| origin.path().is_none()) {
            return Err(String::from("`--fix` changes files, so it cannot take `-` or `-e`").into());
        }
        // Two threads must not fix one file.
        let mut seen = HashSet::new();
        let real_path = |origin: Origin<'_>| origin.path()?.canonicalize().ok();
        origins
            .retain(|origin| origin.ok().and_then(real_path).is_none_or(|path| seen.insert(path)));
    }

    let mut reporter = Reporter::new(common);
    reporter.format = choose_format(common.message_format, common, MessageFormat::Human)?;
    let is_for_stderr = reporter.format == MessageFormat::Human && common.output.is_none();
    let renderer =
        if is_for_stderr { reporter } else { Reporter { color: Color::Plain, ..reporter } };
    let inputs = origins.iter().flatten().filter_map(|origin| origin.path());
    let mut output = Output::open(common, inputs.chain(grammar))?;
    let reads_stdin = origins.iter().any(|origin| matches!(origin, Ok(Origin::Stdin)));
    let mut progress = Progress::new("checking", "file", reads_stdin);
    let (mut tally, mut written) = (Tally::default(), Ok(()));
    let mut take = |report: Report, progress: &mut Progress| {
        tally.add(&report);
        if report.failure.is_some() || !report.diagnostics.is_empty() {
            progress.erase();
        }
        report.failure.inspect(|message| reporter.complain(message));
        let text = renderer.render(&report.diagnostics);
        if is_for_stderr {
            to_stderr(&text);
        } else if written.is_ok() {
            written = output.write_promptly(&text);
        }
    };
    if !of_grammar.is_empty() {
        let report =
            Report { is_checked: true, diagnostics: of_grammar.into(), ..Report::default() };
        take(report, &mut progress);
    }
    let check = |origin: &Result<Origin<'_>, &String>| {
        let report = origin.map_err(String::clone).and_then(|it| check_one(it, args, load));
        report.unwrap_or_else(|why| Report { failure: Some(why), ..Report::default() })
    };
    pool::in_order(&origins, progress, check, take);
    if reporter.format == MessageFormat::Sarif {
        written = output.write(&sarif::take());
    }
    let status = output.finish(tally.status(args).despite_closed_pipe(written)?)?;
    if reporter.format == MessageFormat::Human && tally.files > 0 {
        to_stderr(&tally.summary());
    }
    Ok(status)
}

/// What there is to say of one file.
#[derive(Default)]
struct Report {
    is_checked: bool,
    diagnostics: Vec<Diagnostic>,
    fixed: usize,
    notation: Option<&'static str>,
    /// Why it could not be read or fixed.
    failure: Option<String>,
}

fn check_one(origin: Origin<'_>, args: &CheckOptions, load: Loader<'_>) -> Result<Report, String> {
    let document = load(origin)?;
    let mut report = Report {
        is_checked: true,
        diagnostics: document.check().into(),
        notation: document.chosen_notation(),
        ..Report::default()
    };
    if let Some(path) = origin.path().filter(|_| args.fix)
        && let Some(fixed) = document.fix()
    {
        match save(path, document.source(), &fixed.source) {
            Ok(()) => (report.fixed, report.diagnostics) = (fixed.count, fixed.remaining),
            Err(why) => report.failure = Some(format!("cannot fix `{}`: {why}", path.display())),
        }
    }
    Ok(report)
}

#[derive(Default)]
struct Tally {
    files: usize,
    failures: usize,
    errors: usize,
    warnings: usize,
    fixed: usize,
    fixable: usize,
    notations: BTreeSet<&'static str>,
}

impl Tally {
    fn add(&mut self, report: &Report) {
        self.files += usize::from(report.is_checked);
        self.failures += usize::from(report.failure.is_some());
        self.fixed += report.fixed;
        self.notations.extend(report.notation);
        for diagnostic in &report.diagnostics {
            match diagnostic.severity {
                Severity::Error => self.errors += 1,
                Severity::Warning => self.warnings += 1,
            }
            self.fixable += usize::from(diagnostic.fixes.iter().any(|fix| fix.is_safe()));
        }
    }

    fn status(&self, args: &CheckOptions) -> Status {
        if self.failures > 0 {
            Status::Incomplete
        } else if self.errors > 0 || (args.deny_warnings && self.warnings > 0) {
            Status::Rejected
        } else {
            Status::Success
        }
    }

    fn summary(&self) -> String {
        let errors =
            if self.errors == 0 { "no errors".into() } else { counted(self.errors, "error") };
        let extras = [
            (self.warnings, format!(", {}", counted(self.warnings, "warning"))),
            (
                self.notations.len(),
                format!("; read as {}", Vec::from_iter(self.notations.iter().copied()).join(", ")),
            ),
            (self.fixed, format!("; fixed {}", counted(self.fixed, "mistake"))),
            (self.fixable, format!("; `terp check --fix` can fix {}", self.fixable)),
        ];
        let extras: String =
            extras.into_iter().filter(|&(count, _)| count > 0).map(|(_, words)| words).collect();
        format!("checked {}: {errors}{extras}\n", counted(self.files, "file"))
    }
}
