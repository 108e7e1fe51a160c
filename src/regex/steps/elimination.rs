//! State elimination, a state at a time.

use crate::diagnostic::wording::{counted, visible};
use crate::draw::table::table;
use crate::regex::TooLarge;
use crate::regex::machine::NamedAutomaton;
use crate::regex::pattern::{Regexp, Style};
use crate::regex::recover::algebra::Simplifier;
use crate::regex::recover::network::{Direction, Gnfa};
use crate::regex::recover::sugar;

/// Each step can rewrite an arrow for every pair of states.
pub(crate) const MOST_STATES_ELIMINATED: usize = 100;
const LONGEST_LABEL_SHOWN: usize = 200;

/// Also returns the pattern that it arrives at.
pub(crate) fn elimination(
    machine: &NamedAutomaton,
    style: Style,
) -> Result<(String, Regexp), TooLarge> {
    let mut algebra = Simplifier::new();
    let network = Gnfa::new(&machine.automaton, &machine.sigma, Direction::Forward, &mut algebra);
    // The node that is removed, its loop, and the arrows that are new or have changed.
    let (states, mut steps) = (network.states.clone(), vec![(None, None, network.arrows())]);
    let result = network.eliminate_all(|node, around, new| steps.push((Some(node), around, new)));
    let result = sugar::regexp(&algebra, result.ok_or(TooLarge::Pattern)?);
    let (entry, exit) = (machine.unused_name("in"), machine.unused_name("out"));
    let name = |node: usize| match states.get(node) {
        Some(&state) => machine.name(state).to_string(),
        None => if node == states.len() { &entry } else { &exit }.to_string(),
    };
    let written = |label| {
        let size = algebra.size(label);
        match (size <= LONGEST_LABEL_SHOWN).then(|| sugar::regexp(&algebra, label)) {
            Some(regexp) if regexp.can_be_written_out() => regexp.pattern_in(style),
            regexp => {
                format!("({})", counted(regexp.map_or(size, |it| it.size() as usize), "symbol"))
            }
        }
    };
    let mut text = String::from("State elimination:\n");
    let useless = Vec::from_iter(machine.automaton.states().filter(|it| !states.contains(it)));
    if !useless.is_empty() {
        let useless = visible(&machine.set(&useless));
        text += &format!("on no way from the start to a final state, and so dropped: {useless}\n");
    }
    for (removed, around, arrows) in steps {
        let heading = match (removed.map(name), around.map(written)) {
            (None, _) => {
                format!("with a new start `{entry}` and a new final state `{exit}`, the arrows are")
            }
            (Some(state), None) => format!("removing {state} leaves"),
            (Some(state), Some(around)) => {
                format!("removing {state}, whose loop is {around}, leaves")
            }
        };
        let rows = Vec::from_iter(arrows.into_iter().map(|(from, to, label)| {
            vec![format!("  {}", name(from)), "→".into(), name(to), written(label)]
        }));
        text +=
            &format!("{}{}\n", visible(&heading), if rows.is_empty() { " no arrow" } else { "" });
        text += &table(&rows);
    }
    Ok((text, result))
}
