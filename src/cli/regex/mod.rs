//! `terp regex`

mod args;
mod operand;
mod query;
mod show;

pub(super) use args::RegexArgs;
use args::RegexCommand;
use operand::Operand;
use show::Construction;

use super::args::Common;
use super::output::Output;
use super::{Outcome, Status};

/// What every subcommand works with.
struct Workbench<'a> {
    common: &'a Common,
    max_states: usize,
    output: Output,
}

pub(super) fn regex(args: &RegexArgs, common: &Common) -> Outcome {
    let spellings = match &args.command {
        RegexCommand::Ast { pattern } => vec![pattern],
        RegexCommand::Equiv { first, second } => vec![&first.spelling, second],
        RegexCommand::Nfa(show) | RegexCommand::Dfa(show) | RegexCommand::Min(show) => {
            vec![&show.machine.spelling]
        }
        RegexCommand::Match { machine, .. }
        | RegexCommand::Closure { machine, .. }
        | RegexCommand::Move { machine, .. }
        | RegexCommand::Pattern(machine)
        | RegexCommand::Examples { machine, .. } => vec![&machine.spelling],
    };
    let operands: Vec<Operand> =
        spellings.iter().map(|spelling| Operand::load(spelling, common)).collect::<Outcome<_>>()?;
    let output =
        Output::open(common, spellings.iter().filter_map(|spelling| operand::path(spelling)))?;
    let mut bench = Workbench { common, max_states: args.max_states, output };
    let operand = &operands[0];
    let status = match &args.command {
        RegexCommand::Ast { .. } => bench.ast(operand),
        RegexCommand::Match { strings, steps, .. } => bench.match_strings(operand, strings, *steps),
        RegexCommand::Nfa(show) => bench.show(operand, Construction::Nfa, show),
        RegexCommand::Dfa(show) => bench.show(operand, Construction::Dfa, show),
        RegexCommand::Min(show) => bench.show(operand, Construction::Minimal, show),
        RegexCommand::Closure { states, .. } => bench.closure(operand, states),
        RegexCommand::Move { symbol, states, .. } => bench.move_on(operand, symbol, states),
        RegexCommand::Equiv { .. } => bench.equiv(operand, &operands[1]),
        RegexCommand::Pattern(_) => bench.pattern(operand),
        RegexCommand::Examples { count, .. } => bench.examples(operand, usize::from(*count)),
    }?;
    bench.output.finish(status)
}

impl Workbench<'_> {
    fn answer(&mut self, line: &str) -> Outcome {
        self.output.line(line).map(|()| Status::Success)
    }
}
