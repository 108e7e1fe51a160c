//! The subcommands that answer a question about a machine.

use super::Workbench;
use super::operand::Operand;
use crate::cli::lines::read_line;
use crate::cli::{Abort, Outcome, Status};
use crate::diagnostic::wording::{abridged, visible};
use crate::regex::automaton::{State, StateSet, Symbol, shortest_difference, shortest_examples};
use crate::regex::machine::{Machine, symbol_label};
use crate::regex::pattern::parser::{self, too_large};
use crate::regex::recover::recover;
use crate::regex::{Matcher, TooLarge, steps};
use crate::source::Source;
use crate::syntax::Mode;
use crate::syntax::term::Term;

impl Workbench<'_> {
    pub(super) fn ast(&mut self, operand: &Operand) -> Outcome {
        let no_tree = || {
            format!(
                "`{}` is an automaton; `terp regex pattern` gives a pattern for it",
                operand.spelling
            )
        };
        let tree = operand.regexp.as_ref().ok_or_else(no_tree)?.notation();
        let tree = tree.ok_or_else(|| {
            Abort::Diagnosed(too_large(operand.place.clone()), Status::Incomplete)
        })?;
        self.answer(&tree.to_string())
    }

    pub(super) fn match_strings(
        &mut self,
        operand: &Operand,
        strings: &[String],
        show_steps: bool,
    ) -> Outcome {
        let machine = &operand.machine;
        if strings.is_empty() && operand.spelling == "@-" {
            return Err("standard input gave the machine, so give the strings as arguments"
                .to_string()
                .into());
        }
        let mut matcher = Matcher::of(machine.automaton.clone(), &machine.sigma);
        let mut status = Status::Success;
        let mut judge = |bench: &mut Self, text: &str| {
            let accepted = matcher.is_match(text);
            status = if accepted { status } else { Status::Rejected };
            if show_steps {
                bench.output.line(&Term::string(text).to_string())?;
                steps::run(machine, text, |line| bench.output.line(line))?;
            }
            bench.output.line(if accepted { "accept" } else { "reject" })
        };
        let judged = match strings {
            [] => self.for_each_line(&mut judge),
            _ => strings.iter().try_for_each(|text| judge(self, text)),
        };
        status.despite_closed_pipe(judged)
    }

    fn for_each_line(
        &mut self,
        mut handle: impl FnMut(&mut Self, &str) -> Outcome<()>,
    ) -> Outcome<()> {
        while let Some(line) = read_line(|| self.output.flush())? {
            let line = line.strip_suffix('\n').unwrap_or(&line);
            handle(self, line.strip_suffix('\r').unwrap_or(line))?;
        }
        Ok(())
    }

    pub(super) fn closure(&mut self, operand: &Operand, names: &[String]) -> Outcome {
        let machine = &operand.machine;
        let mut set = StateSet::new(&machine.automaton);
        set.assign(&states(machine, names)?).close(&machine.automaton);
        self.answer(&state_list(machine, &set.sorted()))
    }

    pub(super) fn move_on(&mut self, operand: &Operand, symbol: &str, names: &[String]) -> Outcome {
        let machine = &operand.machine;
        let character = |text: &str| text.parse::<char>().ok();
        let symbol =
            match (symbol, character(symbol).or_else(|| character(symbol.strip_prefix('\\')?))) {
                (_, Some(character)) if machine.sigma.contains(&character) => {
                    machine.symbol(character)
                }
                ("" | "E" | "ε" | "None" | "null", _) => None,
                // A symbol outside the alphabet leads nowhere.
                (_, Some(_)) => Some(Symbol::MAX),
                (_, None) => {
                    return Err(format!(
                        "a symbol is one character, or `E` for ε; `{symbol}` is neither"
                    )
                    .into());
                }
            };
        let mut set = StateSet::new(&machine.automaton);
        set.assign_move(&machine.automaton, &states(machine, names)?, symbol);
        self.answer(&state_list(machine, &set.sorted()))
    }

    pub(super) fn equiv(&mut self, first: &Operand, second: &Operand) -> Outcome {
        let (a, b) = (&first.machine, &second.machine);
        let difference = shortest_difference(
            (&a.automaton, &a.sigma),
            (&b.automaton, &b.sigma),
            self.max_states,
        );
        // Exit code 1 would say that they differ.
        let unanswered = |limit: TooLarge| {
            let error = limit
                .diagnostic(first.place.clone())
                .label_at(second.place.clone(), "compared with this");
            Abort::Diagnosed(vec![error], Status::Incomplete)
        };
        let Some(witness) = difference.map_err(unanswered)? else {
            return self.answer("equivalent");
        };
        let witness = String::from_iter(witness);
        let (accepting, rejecting) =
            match Matcher::of(a.automaton.clone(), &a.sigma).is_match(&witness) {
                true => ("first", "second"),
                false => ("second", "first"),
            };
        let line = format!(
            "different: the {accepting} accepts {} and the {rejecting} does not",
            Term::string(witness)
        );
        Status::Rejected.despite_closed_pipe(self.output.line(&line))
    }

    pub(super) fn pattern(&mut self, operand: &Operand) -> Outcome {
        let machine = &operand.machine;
        let mode = self.common.mode();
        let regexp = recover(&machine.automaton, &machine.sigma, operand.regexp.as_ref());
        let regexp = regexp.map_err(|limit| operand.hit_limit(limit))?;
        if mode == Mode::Strict && regexp.notation().is_none() {
            return Err(operand.hit_limit(TooLarge::Pattern));
        }
        let pattern = regexp.pattern_in(mode);
        if mode == Mode::Strict
            && Source::new("", pattern.as_str())
                .is_ok_and(|text| parser::parse(&text, mode).is_err())
        {
            return Err("strict patterns have only `a` to `z` and no `∅`, so there is none for this machine".to_string().into());
        }
        self.answer(&pattern)
    }

    pub(super) fn examples(&mut self, operand: &Operand, count: usize) -> Outcome {
        let machine = &operand.machine;
        let found = shortest_examples(&machine.automaton, &machine.sigma, count, self.max_states);
        let found = found.map_err(|limit| operand.hit_limit(limit))?;
        let alphabet = abridged(
            &machine.sigma.iter().copied().map(symbol_label).collect::<Vec<_>>().join(","),
        );
        for (verdict, strings) in [("accept", found.accepted), ("reject", found.rejected)] {
            for string in &strings {
                self.output
                    .line(&format!("{verdict} {}", Term::string(String::from_iter(string))))?;
            }
            if strings.len() < count {
                let other = if strings.is_empty() { "" } else { " other" };
                self.output.line(&format!("({verdict}s no{other} string over {{{alphabet}}})"))?;
            }
        }
        Ok(Status::Success)
    }
}

fn states(machine: &Machine, names: &[String]) -> Result<Vec<State>, String> {
    let state = |name: &String| {
        machine.state_named(name).ok_or_else(|| {
            let some: Vec<State> = machine.automaton.states().take(30).collect();
            format!(
                "there is no state `{name}`; the states are {}",
                abridged(&state_list(machine, &some))
            )
        })
    };
    names.iter().map(state).collect()
}

/// `[0; 1]`
fn state_list(machine: &Machine, states: &[State]) -> String {
    visible(&format!(
        "[{}]",
        Vec::from_iter(states.iter().map(|&state| machine.name(state).to_string())).join("; ")
    ))
}
