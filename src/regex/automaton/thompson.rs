//! Thompson's construction. States are numbered from left to right, as in the textbooks.

use super::{Automaton, Edge, State, Symbol};
use crate::regex::pattern::{Count, Regexp, Shape};
use crate::stack::descend;

/// The part of the machine that was built for a part of the pattern.
pub(crate) struct Fragment {
    pub regexp: Regexp,
    pub entry: State,
    pub exit: State,
}

/// The machine for a pattern, and its alphabet: the pattern's characters in order.
pub(crate) fn construct(regexp: &Regexp) -> (Automaton, Vec<char>) {
    let mut builder = Builder::default();
    let exit = builder.fragment(regexp, 0);
    let mut sigma: Vec<char> =
        builder.edges.iter().filter_map(|&(_, character, _)| character).collect();
    sigma.sort_unstable();
    sigma.dedup();
    let number = |character: char| sigma.partition_point(|&earlier| earlier < character) as Symbol;
    let edges = builder.edges.iter().map(|&(from, character, to)| Edge {
        from,
        symbol: character.map(number),
        to,
    });
    let finals = (0..=builder.last_state).map(|state| state == exit).collect();
    (Automaton::new(sigma.len(), 0, finals, edges.collect()), sigma)
}

/// The fragments of that machine, in the order that they are finished.
pub(crate) fn fragments(regexp: &Regexp) -> Vec<Fragment> {
    let mut builder = Builder { fragments: Some(Vec::new()), ..Builder::default() };
    builder.fragment(regexp, 0);
    builder.fragments.unwrap_or_default()
}

/// No fragment has an edge into its entry or out of its exit, so a concatenation can share one
/// state between its parts.
#[derive(Default)]
struct Builder {
    last_state: State,
    edges: Vec<(State, Option<char>, State)>,
    fragments: Option<Vec<Fragment>>,
}

impl Builder {
    fn new_state(&mut self) -> State {
        self.last_state += 1;
        self.last_state
    }

    /// A new state, with an ε edge to it from each of `sources`.
    fn after(&mut self, sources: &[State]) -> State {
        let state = self.new_state();
        self.edges.extend(sources.iter().map(|&source| (source, None, state)));
        state
    }

    fn reading(&mut self, entry: State, characters: impl IntoIterator<Item = char>) -> State {
        let exit = self.new_state();
        self.edges.extend(characters.into_iter().map(|character| (entry, Some(character), exit)));
        exit
    }

    /// Builds a pattern on from `entry`, and returns its exit.
    fn fragment(&mut self, regexp: &Regexp, entry: State) -> State {
        let exit = descend(|| match regexp.shape() {
            Shape::EmptySet => self.new_state(),
            Shape::EmptyString => self.after(&[entry]),
            Shape::Char(character) => self.reading(entry, [*character]),
            Shape::Class(ranges) => self.reading(entry, ranges.iter().cloned().flatten()),
            Shape::Union(left, right) => {
                let exits = [left, right].map(|branch| {
                    let branch_entry = self.after(&[entry]);
                    self.fragment(branch, branch_entry)
                });
                self.after(&exits)
            }
            Shape::Concat(left, right) => {
                let middle = self.fragment(left, entry);
                self.fragment(right, middle)
            }
            Shape::Star(body) => self.repetition(body, Count { min: 0, max: None }, entry),
            Shape::Repeat(body, count) => self.repetition(body, *count, entry),
        });
        if let Some(fragments) = &mut self.fragments {
            fragments.push(Fragment { regexp: regexp.clone(), entry, exit });
        }
        exit
    }

    fn repetition(&mut self, body: &Regexp, Count { min, max }: Count, entry: State) -> State {
        // With no upper bound, the last copy that is required is also the loop.
        let plain_copies = if max.is_some() { min } else { min.saturating_sub(1) };
        let mut reached = (0..plain_copies).fold(entry, |reached, _| self.fragment(body, reached));
        let mut ways_out = Vec::new();
        match max {
            Some(max) if max == min && max > 0 => return reached,
            Some(max) => {
                for _ in min..max {
                    ways_out.push(reached);
                    reached = self.fragment(body, reached);
                }
            }
            None => {
                if min == 0 {
                    ways_out.push(reached);
                }
                let top = self.after(&[reached]);
                reached = self.fragment(body, top);
                self.edges.push((reached, None, top));
            }
        }
        ways_out.push(reached);
        self.after(&ways_out)
    }
}
