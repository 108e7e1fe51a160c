//! `terp regex`

mod answers;
mod args;
mod grade;
mod operand;

pub(super) use args::RegexArgs;
use args::{CombineArgs, PairArgs, RegexCommand, ShowArgs, ViewArgs};
use operand::Loader;

use super::formats::{AutomatonFormat, Method, PatternNotation};
use super::lines::read_line;
use super::options::Common;
use super::outcome::{Abort, Outcome, Status};
use super::output::{Output, choose_format, require_plain_text};
use super::report::{Reporter, to_stderr};
use crate::api::{
    Automaton, Claim, Combination, Construction, Conventions, Failure, Mode, Operation,
};

pub(super) fn regex(args: &RegexArgs, common: &Common) -> Outcome {
    if common.mode() == Mode::Strict && args.notation == Some(PatternNotation::Textbook) {
        let why = "`--notation textbook` is an extension, and `--strict` allows none";
        return Err(why.to_string().into());
    }
    let conventions = Conventions {
        mode: common.mode(),
        notation: args.notation.map(Into::into),
        alphabet: args.alphabet.clone(),
    };
    let loader = Loader { common, conventions, max_states: args.max_states };
    let spellings = match &args.command {
        RegexCommand::Grade(args) => return grade::grade(args, &loader),
        RegexCommand::Ast { pattern } => vec![pattern],
        RegexCommand::Equiv(PairArgs { first, second })
        | RegexCommand::Subset(PairArgs { first, second })
        | RegexCommand::Union(CombineArgs { pair: PairArgs { first, second }, .. })
        | RegexCommand::Intersect(CombineArgs { pair: PairArgs { first, second }, .. })
        | RegexCommand::Minus(CombineArgs { pair: PairArgs { first, second }, .. }) => {
            vec![&first.spelling, second]
        }
        RegexCommand::Nfa(ShowArgs { machine, .. })
        | RegexCommand::Dfa(ShowArgs { machine, .. })
        | RegexCommand::Min(ShowArgs { machine, .. })
        | RegexCommand::Complement(ShowArgs { machine, .. })
        | RegexCommand::Reverse(ShowArgs { machine, .. })
        | RegexCommand::Match { machine, .. }
        | RegexCommand::Closure { machine, .. }
        | RegexCommand::Move { machine, .. }
        | RegexCommand::Pattern { machine, .. }
        | RegexCommand::Examples { machine, .. } => vec![&machine.spelling],
    };

    if !writes_machine(&args.command) {
        require_plain_text(common)?;
    }
    let automata: Vec<Automaton> =
        spellings.iter().map(|it| loader.load(it)).collect::<Outcome<_>>()?;
    let mut output = Output::open(common, spellings.iter().filter_map(|it| operand::path(it)))?;
    let (automaton, reporter) = (&automata[0], Reporter::new(common));
    let unanswered = |failure: Failure| Abort::from(failure).unanswered();
    let mut show = |operation, view| show(automaton, operation, view, common, &mut output);
    let with_second = |combination| Operation::Combine(combination, &automata[1]);
    let text = match &args.command {
        RegexCommand::Nfa(args) => show(Operation::Same(Construction::Nfa), &args.view)?,
        RegexCommand::Dfa(args) => show(Operation::Same(Construction::Dfa), &args.view)?,
        RegexCommand::Min(args) => show(Operation::Same(Construction::Minimal), &args.view)?,
        RegexCommand::Complement(args) => show(Operation::Complement, &args.view)?,
        RegexCommand::Reverse(args) => show(Operation::Reverse, &args.view)?,
        RegexCommand::Union(args) => show(with_second(Combination::Union), &args.view)?,
        RegexCommand::Intersect(args) => show(with_second(Combination::Intersection), &args.view)?,
        RegexCommand::Minus(args) => show(with_second(Combination::Difference), &args.view)?,
        RegexCommand::Ast { pattern } => {
            let no_tree = || {
                format!("`{pattern}` is an automaton; `terp regex pattern` gives a pattern for it")
            };
            automaton.pattern_tree().ok_or_else(no_tree)?.map_err(unanswered)? + "\n"
        }
        RegexCommand::Closure { states, .. } => answers::state_list(&automaton.closure(states)?),
        RegexCommand::Move { symbol, states, .. } => {
            answers::state_list(&automaton.move_on(symbol, states)?)
        }
        RegexCommand::Pattern { steps, .. } => {
            let (working, pattern) = automaton.pattern(*steps)?;
            format!("{working}{pattern}\n")
        }
        RegexCommand::Examples { count, .. } => {
            let count = usize::from(*count);
            answers::examples(automaton.examples(count)?, count, &automaton.symbol_labels())
        }
        RegexCommand::Match { machine, strings, .. }
            if strings.is_empty() && machine.spelling == "@-" =>
        {
            let why = "standard input gave the machine, so give the strings as arguments";
            return Err(why.to_string().into());
        }
        RegexCommand::Match { strings, steps, .. } => {
            return match_strings(automaton, strings, *steps, reporter, output);
        }
        command => {
            let claim = if matches!(command, RegexCommand::Subset(_)) {
                Claim::Subset
            } else {
                Claim::Equal
            };
            let (witness, warning) = automaton.compare(&automata[1], claim).map_err(unanswered)?;
            reporter.report(warning.as_slice());
            let status = if witness.is_none() { Status::Success } else { Status::Rejected };
            return output.answer(&answers::comparison(claim, witness.as_ref()), status);
        }
    };
    output.answer(&text, Status::Success)
}

fn writes_machine(command: &RegexCommand) -> bool {
    use RegexCommand::*;
    match command {
        Nfa(args) | Dfa(args) | Min(args) | Complement(args) | Reverse(args) => !args.view.stats,
        Union(args) | Intersect(args) | Minus(args) => !args.view.stats,
        _ => false,
    }
}

/// Writes the working, and returns the machine.
fn show(
    automaton: &Automaton,
    operation: Operation<'_>,
    args: &ViewArgs,
    common: &Common,
    output: &mut Output,
) -> Outcome<String> {
    let format = choose_format(args.format, common, AutomatonFormat::Table)?;
    let method = args.method.or(args.steps.then_some(Method::Rounds)).map(Into::into);
    let mut derived = automaton.derive(operation, (!args.stats).then(|| format.into()), method)?;
    if args.no_dead {
        derived.remove_dead_states();
    }
    let text = match args.stats {
        true => format!("{} states, {} transitions\n", derived.states(), derived.transitions()),
        false => derived.write(format.into(), super::settings::flag)?,
    };
    if format == AutomatonFormat::Jff && !args.stats {
        Reporter::new(common).report(&derived.jflap_warnings());
    }
    let working = String::from_iter(derived.working.iter().map(|stage| format!("{stage}\n")));
    if format == AutomatonFormat::Table {
        output.write(&working)?;
    } else {
        // Anything else in the output would spoil it for the program that reads it.
        to_stderr(&working);
    }
    Ok(text)
}

/// With no strings, each line of standard input.
fn match_strings(
    automaton: &Automaton,
    strings: &[String],
    shows_steps: bool,
    reporter: Reporter,
    mut output: Output,
) -> Outcome {
    let (mut tester, mut status) = (automaton.tester(), Status::Success);
    let mut answer = |output: &mut Output, text: &str| {
        let (accepted, warning) = tester.try_text(text);
        if let Some(warning) = warning {
            reporter.report(&[warning]);
        }
        status = if accepted { status } else { Status::Rejected };
        if shows_steps {
            automaton.show_run(text, |line| output.line(line))?;
        }
        output.line(if accepted { "accept" } else { "reject" })
    };
    let judged = match strings {
        [] => for_each_line(&mut output, answer),
        _ => strings.iter().try_for_each(|text| answer(&mut output, text)),
    };
    output.finish(status.despite_closed_pipe(judged)?)
}

fn for_each_line(
    output: &mut Output,
    mut handle: impl FnMut(&mut Output, &str) -> Outcome<()>,
) -> Outcome<()> {
    while let Some(line) = read_line(|| output.flush())? {
        let line = line.strip_suffix('\n').unwrap_or(&line);
        handle(output, line.strip_suffix('\r').unwrap_or(line))?;
    }
    Ok(())
}
