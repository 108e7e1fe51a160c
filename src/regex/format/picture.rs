//! A machine as a state diagram.

use std::collections::BTreeMap;

use crate::draw::{Arrangement, Arrow, Diagram, Node};
use crate::regex::automaton::Edge;
use crate::regex::machine::{NamedAutomaton, symbol_label};

/// Fewer consecutive symbols than this are listed, not given as a range.
const SHORTEST_RANGE: usize = 4;

/// A label of several symbols is one arrow, as its author drew it.
pub(crate) fn diagram(machine: &NamedAutomaton) -> Diagram {
    diagram_of(machine, machine.drawn_states())
}

/// Of so many states. The others must lie inside labels.
pub(super) fn diagram_of(machine: &NamedAutomaton, states: usize) -> Diagram {
    let automaton = &machine.automaton;
    let mut parallel: BTreeMap<_, Vec<Vec<char>>> = BTreeMap::new();
    for edge in automaton.edges().iter().filter(|edge| (edge.from as usize) < states) {
        let is_inside = |edge: &Edge| edge.to as usize >= states;
        let onward =
            |edge: &&Edge| automaton.edges_from(edge.to).first().filter(|_| is_inside(edge));
        let path = Vec::from_iter(std::iter::successors(Some(edge), onward));
        let word = path.iter().filter_map(|edge| Some(machine.sigma[edge.symbol? as usize]));
        let ends = (edge.from as usize, path[path.len() - 1].to as usize);
        parallel.entry(ends).or_default().push(word.collect());
    }
    let node = |state| Node {
        name: machine.name(state).to_string(),
        caption: machine.caption(state).into(),
        is_double: automaton.is_final(state),
    };
    Diagram {
        nodes: automaton.states().take(states).map(node).collect(),
        arrows: parallel
            .into_iter()
            .map(|((from, to), words)| Arrow { from, to, label: label(&words) })
            .collect(),
        start: automaton.start as usize,
        arrangement: match &machine.arrangement {
            Arrangement::Given(points) => Arrangement::Given(points[..states].into()),
            Arrangement::Free if automaton.has_epsilon_edges() => Arrangement::LeftToRight,
            other => other.clone(),
        },
    }
}

/// `ε,a,b,0–9,if`
fn label(words: &[Vec<char>]) -> String {
    let mut characters =
        Vec::from_iter(words.iter().filter(|word| word.len() == 1).map(|it| it[0]));
    characters.sort_unstable();
    let mut parts = Vec::from_iter(words.iter().any(Vec::is_empty).then(|| "ε".to_string()));
    for run in characters.chunk_by(|&a, &b| a as u32 + 1 == b as u32) {
        match *run {
            [first, .., last] if run.len() >= SHORTEST_RANGE => {
                parts.push(format!("{}–{}", symbol_label(first), symbol_label(last)));
            }
            _ => parts.extend(run.iter().copied().map(symbol_label)),
        }
    }
    let is_plain = |word: &[char]| word.iter().all(|&it| it.is_alphanumeric() && it != 'ε');
    parts.extend(words.iter().filter(|word| word.len() > 1).map(|word| match is_plain(word) {
        true => String::from_iter(word),
        false => format!("'{}'", String::from_iter(word)),
    }));
    parts.join(if words.iter().flatten().all(|symbol| symbol.is_alphanumeric()) {
        ","
    } else {
        ", "
    })
}
