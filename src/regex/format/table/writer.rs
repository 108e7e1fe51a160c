//! A machine as a transition table.

use super::cells::members;
use super::{CAPTION_HEADING, STATE_HEADING};
use crate::draw::table::table;
use crate::regex::automaton::{State, Symbol};
use crate::regex::machine::{Name, NamedAutomaton, symbol_label};

/// An NFA's table is mostly empty, so a small pattern can make a huge one.
const MOST_CELLS: usize = 16 << 20;

/// `→` marks the start and `*` a final state. Fails with the limit on cells if it has too many.
pub(crate) fn write(machine: &NamedAutomaton) -> Result<String, usize> {
    let automaton = &machine.automaton;
    let columns: Vec<Option<Symbol>> = (0..machine.sigma.len() as Symbol)
        .map(Some)
        .chain(automaton.has_epsilon_edges().then_some(None))
        .collect();
    if automaton.len() * columns.len() > MOST_CELLS {
        return Err(MOST_CELLS);
    }
    let is_deterministic = automaton.is_deterministic();
    let has_captions = machine.captions.iter().any(|caption| !caption.is_empty());

    let heading = |symbol: &Option<Symbol>| {
        symbol.map_or("ε".into(), |symbol| symbol_label(machine.sigma[symbol as usize]))
    };
    let mut header = vec![String::new(), STATE_HEADING.into()];
    header.extend(columns.iter().map(heading).chain(has_captions.then(|| CAPTION_HEADING.into())));
    let member = |&state: &State| match machine.name(state) {
        Name::Text(name) if members(&format!("{{{name},}}"), ",;") != [name] => {
            Name::Text(format!("\"{name}\""))
        }
        name => name.clone(),
    };
    let row = |state: State| {
        let start = if state == automaton.start { "→" } else { "" };
        let accepts = if automaton.is_final(state) { "*" } else { "" };
        let cell =
            |&symbol: &Option<Symbol>| match Vec::from_iter(automaton.targets(state, symbol))[..] {
                [] => "-".into(),
                [only] if is_deterministic => machine.name(only).to_string(),
                ref targets => Name::List(targets.iter().map(member).collect()).to_string(),
            };
        let mut row = vec![[start, accepts].concat(), machine.name(state).to_string()];
        row.extend(columns.iter().map(cell).chain([machine.caption(state).into()]));
        row
    };
    Ok(table(&[header].into_iter().chain(automaton.states().map(row)).collect::<Vec<_>>()))
}
