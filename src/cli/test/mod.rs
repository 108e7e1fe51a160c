//! `terp test`

mod family;
mod ocaml;
mod process;
mod projects;
mod running;
mod stop;

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use clap::Args;

use super::files::expanded;
use super::formats::{ReportFormat, TestedProgram};
use super::options::Common;
use super::outcome::{Outcome, Status};
use super::output::{Output, choose_format};
use super::pool;
use super::progress::Progress;
use super::report::Reporter;
use crate::tester::{self, Effort, Report};

const USUAL_CASES: u32 = 300;

#[derive(Args)]
pub(super) struct TestArgs {
    /// A project in OCaml, its src/, or a folder with several
    #[arg(value_name = "DIR", required_unless_present = "program", conflicts_with = "program")]
    folders: Vec<PathBuf>,
    /// Test COMMAND as this program of the Scheme course, or as an interpreter of Rube
    #[arg(long, value_name = "NAME", requires = "command")]
    program: Option<TestedProgram>,
    #[arg(last = true, requires = "program")]
    command: Vec<OsString>,
    /// For the generated cases
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// How many cases to generate for each function, beside the fixed ones
    #[arg(long, value_name = "N", default_value_t = USUAL_CASES, value_parser = clap::value_parser!(u32).range(..=100_000))]
    cases: u32,
    /// The processor time for one case
    #[arg(long, value_name = "SECONDS", default_value = "1", value_parser = seconds)]
    timeout: Duration,
    /// Give one record for each folder, in place of the findings
    #[arg(long)]
    summary: bool,
    #[arg(long)]
    format: Option<ReportFormat>,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|it| (0.01..=3600.0).contains(it));
    seconds.map(Duration::from_secs_f64).ok_or("it must be a number from 0.01 to 3600")
}

pub(super) fn test(args: &TestArgs, common: &Common) -> Outcome {
    stop::catch_signals().map_err(|error| format!("cannot catch Ctrl-C: {error}"))?;
    let outcome = test_and_report(args, common);
    stop::obey();
    outcome
}

fn test_and_report(args: &TestArgs, common: &Common) -> Outcome {
    let format = choose_format(args.format, common, ReportFormat::Text)?;
    let effort = Effort { seed: args.seed, cases: args.cases as usize };
    let found =
        Vec::from_iter(expanded(&args.folders).iter().flat_map(|folder| projects::under(folder)));
    let files = Vec::from_iter(found.iter().flat_map(projects::Found::files));
    let output = Output::open(common, files.iter().map(PathBuf::as_path))?;
    let entries = match args.program {
        Some(program) => {
            let name = Vec::from_iter(args.command.iter().map(|it| it.to_string_lossy())).join(" ");
            let program = tester::TestedProgram::from(program);
            let solution = process::Filter::start(&args.command, program.sample(), args.timeout);
            vec![(name, solution.map(|mut solution| program.test(&mut solution, effort)))]
        }
        None => test_all(&found, effort, args.timeout)?,
    };
    if stop::is_requested() {
        return Ok(Status::Incomplete);
    }
    let reporter = Reporter::new(common);
    let statuses = entries.iter().map(|(folder, report)| match report {
        Ok(report) if report.is_unfinished => {
            reporter.complain(&format!("{folder}: the machine is too busy to finish the cases"));
            Status::Incomplete
        }
        Ok(report) if report.has_fault() => Status::Rejected,
        Ok(report) if report.has_tested_nothing() => Status::Incomplete,
        Ok(_) => Status::Success,
        Err(why) => {
            reporter.complain_at_length(&format!("{folder}: {why}"));
            Status::Incomplete
        }
    });
    let status = statuses.max().unwrap_or(Status::Incomplete);
    output.answer(&Report::render(&entries, format.into(), args.summary), status)
}

fn test_all(
    found: &[projects::Found],
    effort: Effort,
    timeout: Duration,
) -> Outcome<Vec<(String, Result<Report, String>)>> {
    if found.iter().any(|it| it.project.is_ok()) {
        ocaml::require_compiler()?;
    }
    let test = |found: &projects::Found| {
        let (project, sources) = found.project.as_ref().map_err(String::clone)?;
        if stop::is_requested() {
            return Ok(Report::default());
        }
        let built = ocaml::build(project, sources)?;
        Ok(project.test(&mut process::Driver::start(built.path(), timeout)?, effort))
    };
    let progress = Progress::new("testing", "project", false);
    Ok(pool::map(found, progress, |found| (found.name.clone(), test(found))))
}
