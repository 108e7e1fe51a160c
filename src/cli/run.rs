//! `terp run`

use std::mem::ManuallyDrop;

use super::Outcome;
use super::args::{Common, RunArgs};
use super::host::{Echo, StandardHost};
use super::output::Output;
use super::report::Reporter;
use crate::diagnostic::Phase;
use crate::lang::Stop;

pub(super) fn run(args: &RunArgs, common: &Common) -> Outcome {
    let origin = args.input.origin();
    let (language, source) = origin.load(common)?;
    let echo = if args.quiet { Echo::Nothing } else { Echo::Values };
    let mut host =
        StandardHost::new(Output::open(common, origin.path())?, Reporter::new(common), echo);
    // The process is about to end, and freeing a large program takes a while.
    let mut session = ManuallyDrop::new(language.session(args.limits.run_options(common.mode())));
    let result = session.run(&source, &mut host);
    let refused = matches!(&result, Err(Stop::Failed(errors)) if errors[0].phase != Phase::Runtime);
    let status = host.conclude(result)?;
    // A program that never started leaves the file of `-o` as it was.
    if refused { Ok(status) } else { host.output.finish(status) }
}
