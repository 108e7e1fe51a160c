//! Whole-string matching on a DFA that is built as the strings need it.

use std::collections::HashMap;
use std::fmt;

use super::subsets::SetNumbers;
use super::{Automaton, State, StateSet, Symbol};

/// The cache is emptied when its subsets and rows reach this many four-byte entries.
const CACHE_ENTRIES: usize = 4 << 20;
/// What a cached state costs beside its subset and its row.
const ENTRIES_PER_STATE: usize = 8;

/// Symbols that no edge tells apart are one class, and share a column.
type Class = u32;
const NO_EDGES: Class = 0;
/// That of a byte in the middle of a character. Its column leads each state to itself.
const UNFINISHED: Class = 1;

/// What a byte of UTF-8 comes to: a class, and where in the list of steps the next byte counts from.
#[derive(Clone, Copy)]
struct Step {
    class: Class,
    next: u32,
}

const NO_CHARACTER: Step = Step { class: NO_EDGES, next: 0 };
/// The bytes after a character's first.
const CONTINUATIONS: std::ops::Range<usize> = 0x80..0xC0;

/// A DFA state, as the index in the table at which its row begins.
type Row = u32;
const UNKNOWN: Row = Row::MAX;
const DEAD: Row = Row::MAX - 1;

/// Tests many strings against one machine, in time linear in each and in bounded memory.
///
/// ```
/// use terp::regex::{Matcher, string_to_nfa};
///
/// let mut matcher = Matcher::new(&string_to_nfa("(a*)*b")?);
/// assert!(matcher.is_match("aab"));
/// assert!(!matcher.is_match(&"a".repeat(1_000_000)));
/// # Ok::<(), terp::Error>(())
/// ```
#[derive(Clone)]
pub struct Matcher {
    automaton: Automaton,
    /// A trie of the alphabet's bytes, which tells characters apart with no branch to guess wrong.
    steps: Vec<Step>,
    /// A symbol of each class.
    representatives: Vec<Symbol>,
    scratch: StateSet,
    sets: SetNumbers,
    /// A column for each class, then one that is 1 for a final state. The start's row is first.
    table: Vec<Row>,
    cache_entries: usize,
}

impl Matcher {
    pub(crate) fn of(automaton: Automaton, sigma: &[char]) -> Self {
        let mut edges_on = vec![Vec::new(); sigma.len()];
        for edge in automaton.edges() {
            if let Some(symbol) = edge.symbol {
                edges_on[symbol as usize].push((edge.from, edge.to));
            }
        }
        let mut matcher = Self {
            steps: vec![NO_CHARACTER; 256],
            representatives: vec![Symbol::MAX; 2],
            scratch: StateSet::new(&automaton),
            sets: SetNumbers::new(),
            table: Vec::new(),
            cache_entries: CACHE_ENTRIES,
            automaton,
        };
        let mut classes = HashMap::new();
        for ((&character, edges), symbol) in sigma.iter().zip(edges_on).zip(0..) {
            let class = *classes.entry(edges).or_insert_with(|| {
                matcher.representatives.push(symbol);
                matcher.representatives.len() as Class - 1
            });
            matcher.add_character(character, class);
        }
        matcher.empty_cache();
        matcher
    }

    fn add_character(&mut self, character: char, class: Class) {
        let mut buffer = [0; 4];
        let bytes = character.encode_utf8(&mut buffer).as_bytes();
        let mut at = usize::from(bytes[0]);
        for &byte in &bytes[1..] {
            if self.steps[at].class != UNFINISHED {
                let next = (self.steps.len() - CONTINUATIONS.start) as u32;
                self.steps[at] = Step { class: UNFINISHED, next };
                self.steps.extend(CONTINUATIONS.map(|_| NO_CHARACTER));
            }
            at = self.steps[at].next as usize + usize::from(byte);
        }
        self.steps[at] = Step { class, next: 0 };
    }

    #[cfg(test)]
    pub(crate) fn with_no_cache(self) -> Self {
        Self { cache_entries: 0, ..self }
    }

    /// Whether the machine accepts the whole of `text`.
    pub fn is_match(&mut self, text: &str) -> bool {
        let (mut row, mut step): (Row, _) = (0, NO_CHARACTER);
        for byte in text.bytes() {
            step = self.steps[step.next as usize + usize::from(byte)];
            let class = step.class;
            let mut next = self.table[row as usize + class as usize];
            if next >= DEAD {
                if next == UNKNOWN {
                    next = self.explore(row, class);
                }
                if next == DEAD {
                    return false;
                }
            }
            row = next;
        }
        self.table[row as usize + self.representatives.len()] == 1
    }

    fn row_length(&self) -> usize {
        self.representatives.len() + 1
    }

    #[cold]
    fn explore(&mut self, row: Row, class: Class) -> Row {
        let states = self.sets.members(row / self.row_length() as Row);
        let symbol = self.representatives[class as usize];
        self.scratch.assign_move(&self.automaton, states, Some(symbol)).close(&self.automaton);
        if self.sets.total_members() + self.table.len() + ENTRIES_PER_STATE * self.sets.len()
            > self.cache_entries
        {
            let states: Vec<State> = self.scratch.members().to_vec();
            self.empty_cache();
            self.scratch.assign(&states);
            return self.row_of_scratch();
        }
        let next = if self.scratch.members().is_empty() { DEAD } else { self.row_of_scratch() };
        self.table[row as usize + class as usize] = next;
        next
    }

    fn empty_cache(&mut self) {
        self.sets = SetNumbers::new();
        self.table.clear();
        self.scratch.assign(&[self.automaton.start]).close(&self.automaton);
        self.row_of_scratch();
    }

    fn row_of_scratch(&mut self) -> Row {
        let row = self.sets.number(&self.scratch) as usize * self.row_length();
        if row == self.table.len() {
            self.table.resize(row + self.representatives.len(), UNKNOWN);
            self.table[row + UNFINISHED as usize] = row as Row;
            self.table.push(self.automaton.any_final(self.scratch.members()).into());
        }
        row as Row
    }
}

impl fmt::Debug for Matcher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matcher").field("states", &self.automaton.len()).finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::regex::string_to_nfa;

    #[test]
    fn the_cache_stays_under_its_cap_when_the_dfa_is_huge() {
        let mut matcher = Matcher {
            cache_entries: 10_000,
            ..Matcher::new(&string_to_nfa("(a|b)*a(a|b){40}").unwrap())
        };
        let mut random = fastrand::Rng::with_seed(1);
        let text: String = (0..20_000).map(|_| if random.bool() { 'a' } else { 'b' }).collect();
        for end in 19_990..20_000 {
            assert_eq!(matcher.is_match(&text[..end]), text.as_bytes()[end - 41] == b'a');
            assert!(matcher.sets.total_members() + matcher.table.len() < 10_500);
        }
    }
}
