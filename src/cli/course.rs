//! `terp course`

use super::Outcome;
use super::args::{Common, CourseArgs};
use super::host::{Echo, StandardHost};
use super::output::Output;
use super::report::Reporter;
use crate::syntax::Mode;

pub(super) fn course(args: &CourseArgs, common: &Common) -> Outcome {
    let mut host =
        StandardHost::new(Output::open(common, [])?, Reporter::new(common), Echo::Values);
    let result = (args.program.run)(args.limits.run_options(Mode::Strict), &mut host);
    let status = host.conclude(result)?;
    host.output.finish(status)
}
