//! State elimination, a state at a time.

use crate::diagnostic::wording::{counted, visible};
use crate::draw::table::table;
use crate::regex::TooLarge;
use crate::regex::automaton::State;
use crate::regex::machine::NamedAutomaton;
use crate::regex::pattern::{Regexp, Style};
use crate::regex::recover::{End, Label, eliminate};

/// Each step can rewrite an arrow for every pair of states.
pub(crate) const MOST_STATES_ELIMINATED: usize = 100;

/// Also returns the pattern that it arrives at.
pub(crate) fn elimination(
    machine: &NamedAutomaton,
    style: Style,
) -> Result<(String, Regexp), TooLarge> {
    let (steps, result) = eliminate(&machine.automaton, &machine.sigma)?;
    let (entry, exit) = (machine.unused_name("in"), machine.unused_name("out"));
    let name = |end: End| match end {
        End::Entry => entry.to_string(),
        End::Exit => exit.to_string(),
        End::State(state) => machine.name(state).to_string(),
    };
    let written = |label: &Label| match label {
        Label::Pattern(regexp) if regexp.can_be_written_out() => regexp.pattern_in(style),
        Label::Pattern(regexp) => format!("({})", counted(regexp.size(), "symbol")),
        Label::Long(symbols) => format!("({})", counted(*symbols, "symbol")),
    };
    let mut text = String::from("State elimination:\n");
    let is_removed = |state: &State| steps.iter().any(|step| step.removed == Some(*state));
    let useless = Vec::from_iter(machine.automaton.states().filter(|state| !is_removed(state)));
    if !useless.is_empty() {
        let useless = visible(&machine.set(&useless));
        text += &format!("on no way from the start to a final state, and so dropped: {useless}\n");
    }
    for step in &steps {
        let heading = match (step.removed, &step.around) {
            (None, _) => {
                format!("with a new start `{entry}` and a new final state `{exit}`, the arrows are")
            }
            (Some(state), None) => format!("removing {} leaves", machine.name(state)),
            (Some(state), Some(around)) => {
                format!(
                    "removing {}, whose loop is {}, leaves",
                    machine.name(state),
                    written(around)
                )
            }
        };
        let row = |(from, to, label): &(End, End, Label)| {
            vec![format!("  {}", name(*from)), "→".into(), name(*to), written(label)]
        };
        let rows = Vec::from_iter(step.arrows.iter().map(row));
        text +=
            &format!("{}{}\n", visible(&heading), if rows.is_empty() { " no arrow" } else { "" });
        text += &table(&rows);
    }
    Ok((text, result))
}
