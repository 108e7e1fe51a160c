//! `terp regex nfa`, `dfa` and `min`

use super::Workbench;
use super::args::{MachineFormat, ShowArgs};
use super::operand::Operand;
use crate::cli::output::choose_format;
use crate::cli::report::to_stderr;
use crate::cli::{Outcome, Status};
use crate::diagnostic::wording::counted;
use crate::draw::{MOST_ARROWS_DRAWN, MOST_NODES_DRAWN, dot::dot, svg::svg};
use crate::regex::automaton::{State, Subsets};
use crate::regex::format;
use crate::regex::machine::{Machine, Name};
use crate::regex::steps::{self, MOST_STATES_SHOWN};
use crate::source::MAX_SOURCE_BYTES;
use crate::syntax::lexical::character_name;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Construction {
    Nfa,
    Dfa,
    Minimal,
}

#[derive(Clone, Copy, PartialEq)]
enum Captions {
    None,
    Whole,
    /// Long subsets are shortened to fit in a circle.
    Compact,
}

const LARGEST_SUBSET_LISTED: usize = 9;

/// What is wanted beside the machine itself.
struct Extras {
    captions: Captions,
    /// The sections of the working, if it is wanted.
    working: Option<Vec<String>>,
}

impl Extras {
    /// Adds a section about a machine of some size.
    fn work(&mut self, states: usize, section: impl FnOnce() -> Outcome<String>) -> Outcome<()> {
        let Some(sections) = &mut self.working else { return Ok(()) };
        if states > MOST_STATES_SHOWN {
            let (limit, found) = (counted(MOST_STATES_SHOWN, "state"), counted(states, "state"));
            return Err(format!(
                "`--steps` shows machines of up to {limit}, and this one has {found}"
            )
            .into());
        }
        sections.push(section()?);
        Ok(())
    }
}

impl Workbench<'_> {
    pub(super) fn show(
        &mut self,
        operand: &Operand,
        construction: Construction,
        args: &ShowArgs,
    ) -> Outcome {
        let format = choose_format(args.format, self.common, MachineFormat::Table)?;
        let captions = match format {
            _ if args.stats => Captions::None,
            MachineFormat::Json | MachineFormat::Ocaml => Captions::None,
            MachineFormat::Svg => Captions::Compact,
            MachineFormat::Table | MachineFormat::Dot | MachineFormat::Jff => Captions::Whole,
        };
        let mut extras = Extras { captions, working: args.steps.then(Vec::new) };
        let built = self.construct(operand, construction, &mut extras)?;
        let whole = built.as_ref().unwrap_or(&operand.machine);
        let trimmed = args.no_dead.then(|| whole.without_dead_states());
        let machine = trimmed.as_ref().unwrap_or(whole);
        if args.stats {
            let automaton = &machine.automaton;
            return self.answer(&format!(
                "{} states, {} transitions",
                automaton.len(),
                automaton.edges().len()
            ));
        }
        let text = render(machine, format)?;
        let working: String =
            extras.working.iter().flatten().map(|section| format!("{section}\n")).collect();
        if format == MachineFormat::Table {
            self.output.write(&working)?;
        } else {
            // Anything else in the output would spoil it for the program that reads it.
            to_stderr(&working);
        }
        self.output.write(&text).map(|()| Status::Success)
    }

    /// `None` for the operand's own machine.
    fn construct(
        &self,
        operand: &Operand,
        construction: Construction,
        extras: &mut Extras,
    ) -> Outcome<Option<Machine>> {
        let nfa = &operand.machine;
        let size = nfa.automaton.len();
        if construction == Construction::Nfa {
            if let Some(regexp) = &operand.regexp {
                extras.work(size, || Ok(steps::thompson(regexp)))?;
            }
            return Ok(None);
        }
        let subsets = Subsets::complete(&nfa.automaton, self.max_states)
            .map_err(|limit| operand.hit_limit(limit))?;
        let dfa = subsets.dfa();
        // Someone who minimises their own DFA wants to hear about their own states.
        let is_own_dfa = construction == Construction::Minimal
            && operand.regexp.is_none()
            && nfa.automaton.is_deterministic();
        if !is_own_dfa {
            extras
                .work(size, || Ok(format!("The NFA:\n{}", render(nfa, MachineFormat::Table)?)))?;
            extras.work(dfa.len(), || Ok(steps::subset_construction(nfa, &subsets)))?;
        }
        if construction == Construction::Dfa {
            let mut machine = Machine::numbered(dfa.to_automaton(), nfa.sigma.clone());
            if extras.captions != Captions::None {
                let is_long = |state| subsets.subset(state).len() > LARGEST_SUBSET_LISTED;
                let shorten = extras.captions == Captions::Compact && dfa.states().any(is_long);
                let write = if shorten { Machine::set_with_ranges } else { Machine::set };
                machine.captions =
                    dfa.states().map(|state| write(nfa, &subsets.subset(state))).collect();
            }
            return Ok(Some(machine));
        }

        let name = |state: State| match is_own_dfa.then(|| subsets.subset(state)).as_deref() {
            None => Name::Int(state.into()),
            Some([own]) => nfa.name(*own).clone(),
            Some(_) => Name::Text("∅".into()),
        };
        extras.work(dfa.len(), || {
            Ok(steps::minimisation(dfa, &nfa.sigma, &Vec::from_iter(dfa.states().map(name))))
        })?;
        let (minimal, merged_into) = dfa.minimized();
        let mut machine = Machine::numbered(minimal.to_automaton(), nfa.sigma.clone());
        if extras.captions != Captions::None && (is_own_dfa || extras.working.is_some()) {
            let mut groups = vec![Vec::new(); minimal.len()];
            dfa.states()
                .zip(merged_into)
                .for_each(|(state, group)| groups[group as usize].push(name(state)));
            machine.captions =
                groups.into_iter().map(|group| Name::List(group).to_string()).collect();
        }
        Ok(Some(machine))
    }
}

fn render(machine: &Machine, format: MachineFormat) -> Result<String, String> {
    let stored = match format {
        MachineFormat::Json => format::json(machine),
        MachineFormat::Ocaml => format::ocaml(machine),
        MachineFormat::Jff => format::jflap(machine).map_err(|symbol| {
            format!("XML cannot hold the symbol {}; `--format json` can", character_name(symbol))
        })?,
        MachineFormat::Dot => return Ok(dot(&format::diagram(machine))),
        MachineFormat::Svg => return picture(machine),
        MachineFormat::Table => {
            let advice = "try `--stats` or `--format json`";
            return format::table(machine).map_err(|limit| {
                format!("this table is over the limit of {}; {advice}", counted(limit, "cell"))
            });
        }
    };
    // Whatever we write in these formats, we must be able to read.
    if stored.len() > MAX_SOURCE_BYTES {
        let limit = MAX_SOURCE_BYTES >> 20;
        return Err(format!(
            "this file would be over the limit of {limit} MiB for reading it back; try `--stats`"
        ));
    }
    Ok(stored)
}

fn picture(machine: &Machine) -> Result<String, String> {
    let diagram = format::diagram(machine);
    if diagram.is_drawable() {
        return Ok(svg(&diagram));
    }
    let (states, arrows) =
        (counted(diagram.nodes.len(), "state"), counted(diagram.arrows.len(), "arrow"));
    Err(format!(
        "a picture of {states} and {arrows} is too large to read (the limit is {MOST_NODES_DRAWN} and \
         {MOST_ARROWS_DRAWN}); try `terp regex min --no-dead`, `--format table`, or `--format dot` with Graphviz"
    ))
}
