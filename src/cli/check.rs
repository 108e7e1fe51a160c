//! `terp check`

use std::collections::{BTreeSet, HashSet};
use std::path::PathBuf;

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
use super::sarif::{new_log, render};
use super::save::save;
use super::watch::Watch;
use crate::api::{CustomLanguage, Document, Grammar};
use crate::diagnostic::human::Color;
use crate::diagnostic::wording::counted;
use crate::diagnostic::{Diagnostic, Severity, sarif};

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
    /// Fix the mistakes that have only one reading, in the files themselves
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
    args.watch.repeat(&origins, common, || {
        let custom = match args.grammar.load(common.language(), common) {
            Err(Abort::Diagnosed(errors, _)) => {
                return check_all(&errors, &[], &args.verdict, common, &|_| Err(String::new()));
            }
            custom => custom?,
        };
        let warnings = custom.as_ref().map_or(&[][..], CustomLanguage::warnings);
        let files = files(custom.as_ref().map(CustomLanguage::base).or(common.language()));
        let on_disk = files.iter().map(|file| file.as_deref().map(Origin::of_path));
        let origins =
            Vec::from_iter(on_disk.chain(args.text.as_deref().map(Origin::Argument).map(Ok)));
        check_all(warnings, &origins, &args.verdict, common, &|origin| {
            Ok(match common.language().is_none() && origin.path().is_some_and(is_grammar) {
                true => Document::grammar(Grammar::load(origin.read()?)),
                false => Document::Program(origin.load_by(custom.as_ref(), common)?),
            })
        })
    })
}

/// An origin that is an error is a path that could not be searched. `of_grammar` is what was found in the
/// grammar that they are read by.
pub(super) fn check_all(
    of_grammar: &[Diagnostic],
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
    let mut output =
        Output::open(common, origins.iter().flatten().filter_map(|origin| origin.path()))?;
    let (mut tally, mut log) = (Tally::default(), new_log());
    let mut progress = Progress::new(
        "checking",
        origins.len(),
        origins.iter().any(|origin| matches!(origin, Ok(Origin::Stdin))),
    );
    let mut written = Ok(());

    let mut take = |report: Report, progress: &mut Progress| {
        tally.add(&report.tally);
        if report.failure.is_some() || !report.text.is_empty() {
            progress.erase();
        }
        if let Some(message) = &report.failure {
            reporter.complain(message);
            log.add_failure(message);
        }
        log.append(report.log);
        if is_for_stderr {
            to_stderr(&report.text);
        } else if written.is_ok() {
            written = output.write_promptly(&report.text);
        }
    };
    if !of_grammar.is_empty() {
        take(Report::default().with(of_grammar, renderer), &mut progress);
    }
    pool::in_order(
        &origins,
        |origin| match origin {
            Ok(origin) => check_one(*origin, args, load, renderer),
            Err(message) => Report::failure(message.to_string()),
        },
        |report| {
            let Some(report) = report else { return progress.draw() };
            progress.advance();
            take(report, &mut progress);
        },
    );
    progress.erase();
    if reporter.format == MessageFormat::Sarif {
        written = output.write(&render(&log));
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
    tally: Tally,
    /// Its diagnostics, in any format but SARIF, where all files share one document.
    text: String,
    log: sarif::Log,
    /// Why it could not be read or fixed.
    failure: Option<String>,
}

impl Report {
    fn with(mut self, diagnostics: &[Diagnostic], reporter: Reporter) -> Self {
        self.tally.count(diagnostics);
        match reporter.format {
            MessageFormat::Sarif => {
                self.log = new_log();
                self.log.add(&super::report::worded(diagnostics));
            }
            _ => self.text = reporter.render(diagnostics),
        }
        self
    }

    fn failure(message: String) -> Self {
        let tally = Tally { failures: 1, ..Tally::default() };
        Self { tally, failure: Some(message), ..Self::default() }
    }
}

fn check_one(
    origin: Origin<'_>,
    args: &CheckOptions,
    load: Loader<'_>,
    reporter: Reporter,
) -> Report {
    let document = match load(origin) {
        Ok(document) => document,
        Err(message) => return Report::failure(message),
    };
    let (mut diagnostics, mut report) = (document.check(), Report::default());
    let fixed = origin.path().filter(|_| args.fix).and_then(|path| Some((path, document.fix()?)));
    if let Some((path, fixed)) = &fixed {
        match save(path, document.source(), &fixed.source) {
            Ok(()) => (report.tally.fixed, diagnostics) = (fixed.count, &fixed.remaining),
            Err(why) => report = Report::failure(format!("cannot fix `{}`: {why}", path.display())),
        }
    }
    report.tally.notations.extend(document.chosen_notation());
    report.with(diagnostics, reporter)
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
    fn count(&mut self, diagnostics: &[Diagnostic]) {
        self.files += 1;
        for diagnostic in diagnostics {
            match diagnostic.severity {
                Severity::Error => self.errors += 1,
                Severity::Warning => self.warnings += 1,
            }
            self.fixable += usize::from(diagnostic.fixes.iter().any(|fix| fix.is_safe()));
        }
    }

    fn add(&mut self, other: &Self) {
        self.files += other.files;
        self.failures += other.failures;
        self.errors += other.errors;
        self.warnings += other.warnings;
        self.fixed += other.fixed;
        self.fixable += other.fixable;
        self.notations.extend(&other.notations);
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
