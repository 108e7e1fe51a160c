//! Hopcroft's minimisation, in O(k n log n) for n states and k symbols.

use super::{Dfa, State};

type Block = u32;

impl Dfa {
    /// The minimal DFA, numbered breadth first, and the state there of each state here.
    pub fn minimized(&self) -> (Dfa, Vec<State>) {
        let partition = self.equivalence_classes();
        let mut number_of_block = vec![None; partition.blocks.len()];
        let mut representatives: Vec<State> = Vec::new();
        let mut number = |state: State, representatives: &mut Vec<State>| {
            *number_of_block[partition.places[state as usize].block as usize].get_or_insert_with(
                || {
                    representatives.push(state);
                    representatives.len() as State - 1
                },
            )
        };
        number(0, &mut representatives);
        let mut minimal = Dfa { symbols: self.symbols, finals: Vec::new(), table: Vec::new() };
        while let Some(&state) = representatives.get(minimal.len()) {
            minimal.finals.push(self.is_final(state));
            minimal
                .table
                .extend(self.row(state).iter().map(|&to| number(to, &mut representatives)));
        }
        (minimal, self.states().map(|state| number(state, &mut representatives)).collect())
    }

    fn equivalence_classes(&self) -> Partition {
        let predecessors = Predecessors::new(self);
        let mut partition = Partition::new(self.len());
        let mut splitters = Vec::new();
        self.states().filter(|&state| self.is_final(state)).for_each(|state| partition.mark(state));
        partition.split_marked(&mut splitters);

        let mut splitter = Vec::new();
        while let Some(block) = splitters.pop().filter(|_| partition.blocks.len() < self.len()) {
            // A copy, because the block may itself be split.
            splitter.clear();
            splitter.extend(partition.members(block));
            for symbol in 0..self.symbols {
                for &target in &splitter {
                    predecessors.of(target, symbol).iter().for_each(|&state| partition.mark(state));
                }
                partition.split_marked(&mut splitters);
            }
        }
        partition
    }
}

/// The transition table backward.
struct Predecessors {
    symbols: usize,
    starts: Vec<u32>,
    states: Vec<State>,
}

impl Predecessors {
    fn new(dfa: &Dfa) -> Self {
        let cells = |from| {
            dfa.row(from).iter().enumerate().map(|(symbol, &to)| to as usize * dfa.symbols + symbol)
        };
        let mut starts = vec![0; dfa.table.len() + 1];
        dfa.states().flat_map(cells).for_each(|cell| starts[cell] += 1);
        for cell in 1..starts.len() {
            starts[cell] += starts[cell - 1];
        }
        let mut states = vec![0; dfa.table.len()];
        for from in dfa.states() {
            for cell in cells(from) {
                starts[cell] -= 1;
                states[starts[cell] as usize] = from;
            }
        }
        Self { symbols: dfa.symbols, starts, states }
    }

    fn of(&self, target: State, symbol: usize) -> &[State] {
        let cell = target as usize * self.symbols + symbol;
        &self.states[self.starts[cell] as usize..self.starts[cell + 1] as usize]
    }
}

/// States laid out so that each block is one stretch, with its marked members in front.
struct Partition {
    states: Vec<State>,
    places: Vec<Place>,
    blocks: Vec<Stretch>,
    with_marks: Vec<Block>,
}

/// Where a state is. These lie together, since each look at one is a miss of the cache.
#[derive(Clone, Copy)]
struct Place {
    block: Block,
    /// `ALONE` once its block can be split no more.
    position: u32,
}

const ALONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Stretch {
    start: u32,
    first_unmarked: u32,
    end: u32,
}

impl Stretch {
    fn unmarked(start: u32, end: u32) -> Self {
        Self { start, first_unmarked: start, end }
    }
}

impl Partition {
    fn new(size: usize) -> Self {
        let states: Vec<State> = (0..size as State).collect();
        let blocks = vec![Stretch::unmarked(0, size as u32)];
        Self {
            places: states.iter().map(|&position| Place { block: 0, position }).collect(),
            states,
            blocks,
            with_marks: Vec::new(),
        }
    }

    fn members(&self, block: Block) -> &[State] {
        let Stretch { start, end, .. } = self.blocks[block as usize];
        &self.states[start as usize..end as usize]
    }

    /// The state must not be marked already. In a DFA, one symbol leads from it to only one target.
    fn mark(&mut self, state: State) {
        let Place { block, position: from } = self.places[state as usize];
        if from == ALONE {
            return;
        }
        let stretch = &mut self.blocks[block as usize];
        if stretch.first_unmarked == stretch.start {
            self.with_marks.push(block);
        }
        let to = stretch.first_unmarked;
        stretch.first_unmarked += 1;
        self.places[self.states[to as usize] as usize].position = from;
        self.places[state as usize].position = to;
        self.states.swap(from as usize, to as usize);
    }

    /// Parts marked states from unmarked ones. The smaller part becomes the new block, and it is
    /// enough to split by that: hence the logarithm.
    fn split_marked(&mut self, splitters: &mut Vec<Block>) {
        while let Some(block) = self.with_marks.pop() {
            let Stretch { start, first_unmarked: middle, end } = self.blocks[block as usize];
            let (front, back) = (Stretch::unmarked(start, middle), Stretch::unmarked(middle, end));
            let (smaller, larger) =
                if middle - start <= end - middle { (front, back) } else { (back, front) };
            self.blocks[block as usize] = larger;
            if smaller.start < smaller.end {
                let new = self.blocks.len() as Block;
                for &state in &self.states[smaller.start as usize..smaller.end as usize] {
                    self.places[state as usize].block = new;
                }
                self.blocks.push(smaller);
                splitters.push(new);
            }
            for part in [smaller, larger].into_iter().filter(|part| part.end - part.start == 1) {
                self.places[self.states[part.start as usize] as usize].position = ALONE;
            }
        }
    }
}
