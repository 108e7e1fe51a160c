//! `terp course`

use clap::Args;

use super::host::{Echo, StandardHost};
use super::options::{Common, LimitArgs, choice_parser};
use super::outcome::Outcome;
use super::output::Output;
use super::report::Reporter;
use crate::api::CourseProgram;

#[derive(Args)]
pub(super) struct CourseArgs {
    /// Which course program to act as; it reads standard input
    #[arg(value_parser = choice_parser(CourseProgram::all().collect(), CourseProgram::name))]
    program: CourseProgram,
    #[command(flatten)]
    limits: LimitArgs,
}

pub(super) fn course(args: &CourseArgs, common: &Common) -> Outcome {
    let mut host = StandardHost::new(
        Output::open_text(common, [])?,
        Reporter::new(common),
        Echo::Values,
        args.limits.seed,
    );
    let result = args.program.run(common.language(), args.limits.limits(), &mut host);
    let status = host.conclude(result)?;
    host.output.finish(status)
}
