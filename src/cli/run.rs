//! `terp run`

use clap::Args;

use super::custom::ProgramArgs;
use super::host::{Echo, StandardHost};
use super::options::{Common, LimitArgs};
use super::outcome::Outcome;
use super::output::Output;
use super::report::Reporter;

#[derive(Args)]
pub(super) struct RunArgs {
    #[command(flatten)]
    program: ProgramArgs,
    /// Show only what the program itself prints
    #[arg(short, long)]
    quiet: bool,
    #[command(flatten)]
    limits: LimitArgs,
}

pub(super) fn run(args: &RunArgs, common: &Common) -> Outcome {
    let echo = if args.quiet { Echo::Nothing } else { Echo::Values };
    args.program.each_time(common, |program, read| {
        let output = Output::open(common, read.iter().copied())?;
        let mut host = StandardHost::new(output, Reporter::new(common), echo, args.limits.seed);
        host.refusal = super::output::require_plain_text(common).err();
        let mut session = program.session(args.limits.limits());
        let result = program.run_on(&mut session, &mut host);
        args.program.watch.discard(session);
        host.finish(result)
    })
}
