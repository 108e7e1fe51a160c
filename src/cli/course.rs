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
    // `--lang` chooses among languages that have a program of this name.
    let mut of_language = common.lang.into_iter().flat_map(|language| language.course_programs());
    let program =
        of_language.find(|program| program.name == args.program.name).unwrap_or(args.program);
    let result = (program.run)(args.limits.run_options(Mode::Strict), &mut host);
    let status = host.conclude(result)?;
    host.output.finish(status)
}
