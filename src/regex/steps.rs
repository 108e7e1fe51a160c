//! The working of each construction, set out as a course would.

use std::collections::HashMap;

use super::automaton::{Dfa, State, StateSet, Subsets, Symbol, thompson};
use super::machine::{Machine, Name, symbol_label};
use super::pattern::{Regexp, Shape};
use crate::diagnostic::wording::{abridged, visible};
use crate::draw::table::table;

/// The working for a larger machine is more than anyone will read, and can be quadratic.
pub(crate) const MOST_STATES_SHOWN: usize = 1_000;

fn row<const N: usize>(cells: [&str; N]) -> Vec<String> {
    cells.map(String::from).into()
}

pub(crate) fn thompson(regexp: &Regexp) -> String {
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
            &abridged(&regexp.to_pattern()),
            &entry.to_string(),
            &exit.to_string(),
        ]));
    }
    format!("Thompson's construction:\n{}", table(&rows))
}

pub(crate) fn subset_construction(nfa: &Machine, subsets: &Subsets<'_>) -> String {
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

/// Moore's rounds, which are what courses teach. They end in the same groups as Hopcroft's method.
pub(crate) fn minimisation(dfa: &Dfa, sigma: &[char], names: &[Name]) -> String {
    let name = |state: State| &names[state as usize];
    let set = |group: &[State]| {
        Name::List(group.iter().map(|&state| name(state).clone()).collect()).to_string()
    };
    let listed =
        |groups: &[Vec<State>]| groups.iter().map(|group| set(group)).collect::<Vec<_>>().join(" ");

    let mut groups = grouped(dfa.states(), |state| dfa.is_final(state));
    let mut lines = vec![
        "Minimisation:".into(),
        format!("round 0, by whether a state accepts: {}", listed(&groups)),
    ];
    for round in 1.. {
        let mut group_of = vec![0; dfa.len()];
        for (index, group) in groups.iter().enumerate() {
            group.iter().for_each(|&state| group_of[state as usize] = index);
        }
        let signature = |state: State| {
            dfa.row(state).iter().map(|&to| group_of[to as usize]).collect::<Vec<_>>()
        };
        let mut reasons = Vec::new();
        let mut refined = Vec::new();
        for group in &groups {
            let parts = grouped(group.iter().copied(), signature);
            for pair in parts.windows(2) {
                let (a, b) = (pair[0][0], pair[1][0]);
                let symbol =
                    signature(a).iter().zip(signature(b)).position(|(x, y)| *x != y).unwrap_or(0);
                let went = |state| format!("{} to {}", name(state), name(dfa.row(state)[symbol]));
                let label = symbol_label(sigma[symbol]);
                reasons.push(format!(
                    "  {label} takes {} and {}, which are in different groups",
                    went(a),
                    went(b)
                ));
            }
            refined.extend(parts);
        }
        if reasons.is_empty() {
            lines.push(format!("round {round}: no group splits, so each is one state"));
            break;
        }
        refined.sort();
        groups = refined;
        lines.push(format!("round {round}: {}", listed(&groups)));
        lines.extend(reasons);
    }
    lines.iter().map(|line| visible(line) + "\n").collect()
}

/// Groups of states with equal keys, in the order of their first members.
fn grouped<K: Eq + std::hash::Hash>(
    states: impl Iterator<Item = State>,
    key: impl Fn(State) -> K,
) -> Vec<Vec<State>> {
    let mut groups: Vec<Vec<State>> = Vec::new();
    let mut indices = HashMap::new();
    for state in states {
        let index = *indices.entry(key(state)).or_insert(groups.len());
        groups.resize(groups.len().max(index + 1), Vec::new());
        groups[index].push(state);
    }
    groups
}

/// Gives `show` a line for the states after each character, and then for how the run ended.
pub(crate) fn run<E>(
    machine: &Machine,
    text: &str,
    mut show: impl FnMut(&str) -> Result<(), E>,
) -> Result<(), E> {
    let automaton = &machine.automaton;
    let mut show = |line: String| show(&visible(&line));
    let mut set = StateSet::new(automaton);
    let mut states = set.assign(&[automaton.start]).close(automaton).sorted();
    show(format!("  start  {}", machine.set(&states)))?;
    for (character, position) in text.chars().zip(1..) {
        let symbol = machine.symbol(character);
        states = set
            .assign_move(automaton, &states, symbol.or(Some(Symbol::MAX)))
            .close(automaton)
            .sorted();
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
