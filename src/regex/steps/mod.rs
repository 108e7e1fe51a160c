//! The working of each construction, set out as a course would.

mod elimination;
mod minimisation;

pub(crate) use elimination::{MOST_STATES_ELIMINATED, elimination};
pub(crate) use minimisation::{Method, minimisation, preparation};

use super::automaton::{State, StateSet, Subsets, Symbol, thompson};
use super::machine::{NamedAutomaton, symbol_label};
use super::pattern::{Regexp, Shape, Style};
use crate::diagnostic::wording::{abridged, visible};
use crate::draw::table::table;

/// The working for a larger machine is more than anyone will read, and can be quadratic.
pub(crate) const MOST_STATES_SHOWN: usize = 1_000;

fn row<const N: usize>(cells: [&str; N]) -> Vec<String> {
    cells.map(String::from).into()
}

pub(crate) fn thompson(regexp: &Regexp, style: Style) -> String {
    let mut rows = vec![row(["rule", "part", "entry", "exit"])];
    for thompson::Fragment { regexp, entry, exit } in thompson::fragments(regexp) {
        let rule = match regexp.shape() {
            Shape::EmptySet => "empty set",
            Shape::EmptyString => "empty string",
            Shape::Char(_) => "symbol",
            Shape::Class(_) => "class",
            Shape::Union(..) => "union",
            Shape::Concat(..) => "concatenation",
            Shape::Star(_) => "star",
            Shape::Repeat(..) => "repetition",
        };
        rows.push(row([
            rule,
            &abridged(&regexp.pattern_in(if regexp.can_be_written_out() {
                style
            } else {
                Style::Extended
            })),
            &entry.to_string(),
            &exit.to_string(),
        ]));
    }
    format!("Thompson's construction:\n{}", table(&rows))
}

pub(crate) fn subset_construction(nfa: &NamedAutomaton, subsets: &Subsets<'_>) -> String {
    let automaton = &nfa.automaton;
    let mut rows = vec![row(["state", "NFA states", "symbol", "move", "ε-closure", "next"])];
    let mut moved = StateSet::new(automaton);
    let mut newest = 0;
    for state in subsets.dfa().states() {
        let subset = subsets.subset(state);
        let accepts = if subsets.dfa().is_final(state) { " *" } else { "" };
        let mut heading = [format!("{state}{accepts}"), nfa.set(&subset)];
        for ((&next, &character), symbol) in
            subsets.dfa().row(state).iter().zip(&nfa.sigma).zip(0..)
        {
            moved.assign_move(automaton, &subset, Some(symbol));
            let arrival = if next > newest { format!("{next} (new)") } else { next.to_string() };
            newest = newest.max(next);
            let work = [
                symbol_label(character),
                nfa.set(&moved.sorted()),
                nfa.set(&subsets.subset(next)),
                arrival,
            ];
            rows.push(std::mem::take(&mut heading).into_iter().chain(work).collect());
        }
        if nfa.sigma.is_empty() {
            rows.push(heading.into());
        }
    }
    let start = visible(&format!(
        "ε-closure({}) = {}",
        nfa.set(&[automaton.start]),
        nfa.set(&subsets.subset(0))
    ));
    format!("The subset construction starts from {start}:\n{}", table(&rows))
}

/// Gives `show` a line for the states after each character, and then for how the run ended.
pub(crate) fn run<E>(
    machine: &NamedAutomaton,
    text: &str,
    mut show: impl FnMut(&str) -> Result<(), E>,
) -> Result<(), E> {
    let automaton = &machine.automaton;
    let mut show = |line: String| show(&visible(&line));
    let mut each = live_states(machine, text.chars());
    let mut states = each.next().unwrap_or_default();
    show(format!("  start  {}", machine.set(&states)))?;
    for ((character, position), next) in text.chars().zip(1..).zip(each) {
        let symbol = machine.symbol(character);
        states = next;
        let label = symbol_label(character);
        show(format!("  {label:<5}  {}", machine.set(&states)))?;
        if states.is_empty() {
            let why = if symbol.is_some() {
                "has no edge from any of those states"
            } else {
                "is not in the alphabet"
            };
            return show(format!("  died at character {position}: {label} {why}"));
        }
    }
    show(match states.iter().find(|&&state| automaton.is_final(state)) {
        Some(&state) => format!("  ends in the final state {}", machine.name(state)),
        None => "  ends in no final state".into(),
    })
}

/// Those at the start, and those after each character.
pub(crate) fn live_states(
    machine: &NamedAutomaton,
    mut text: impl Iterator<Item = char>,
) -> impl Iterator<Item = Vec<State>> {
    let (automaton, mut set) = (&machine.automaton, StateSet::new(&machine.automaton));
    let first = set.assign(&[automaton.start]).close(automaton).sorted();
    std::iter::successors(Some(first), move |states| {
        let symbol = machine.symbol(text.next()?).or(Some(Symbol::MAX));
        Some(set.assign_move(automaton, states, symbol).close(automaton).sorted())
    })
}
