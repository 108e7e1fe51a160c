//! A machine as a state diagram.

use std::collections::BTreeMap;

use crate::draw::{Arrow, Diagram, Flow, Node};
use crate::regex::machine::{Machine, symbol_label};

/// Fewer consecutive symbols than this are listed, not given as a range.
const SHORTEST_RANGE: usize = 4;

pub(crate) fn diagram(machine: &Machine) -> Diagram {
    let automaton = &machine.automaton;
    let mut parallel: BTreeMap<_, Vec<Option<char>>> = BTreeMap::new();
    for edge in automaton.edges() {
        let symbol = edge.symbol.map(|symbol| machine.sigma[symbol as usize]);
        parallel.entry((edge.from as usize, edge.to as usize)).or_default().push(symbol);
    }
    let node = |state| Node {
        name: machine.name(state).to_string(),
        caption: machine.caption(state).into(),
        is_double: automaton.is_final(state),
    };
    Diagram {
        nodes: automaton.states().map(node).collect(),
        arrows: parallel
            .into_iter()
            .map(|((from, to), symbols)| Arrow { from, to, label: label(&symbols) })
            .collect(),
        start: automaton.start as usize,
        flow: if automaton.has_epsilon_edges() { Flow::LeftToRight } else { Flow::Free },
    }
}

/// `ε,a,b,0–9`
fn label(symbols: &[Option<char>]) -> String {
    let mut characters: Vec<char> = symbols.iter().flatten().copied().collect();
    characters.sort_unstable();
    let mut parts = Vec::from_iter(symbols.contains(&None).then(|| "ε".to_string()));
    for run in characters.chunk_by(|&a, &b| a as u32 + 1 == b as u32) {
        match *run {
            [first, .., last] if run.len() >= SHORTEST_RANGE => {
                parts.push(format!("{}–{}", symbol_label(first), symbol_label(last)));
            }
            _ => parts.extend(run.iter().copied().map(symbol_label)),
        }
    }
    parts.join(if characters.iter().all(|symbol| symbol.is_alphanumeric()) { "," } else { ", " })
}
