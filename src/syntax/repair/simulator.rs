//! Runs a generated parser's tables without its actions, from any earlier point.

type State = i16;

/// A generated parser, as `build.rs` opens it up.
pub(crate) trait Generated {
    type Token;

    const TABLES: Tables<Self::Token>;
}

pub(crate) struct Tables<T> {
    /// For a terminal, or `None` at the end: `n + 1` shifts to state `n`, `-n - 1` reduces by rule
    /// `n`, and 0 is an error.
    pub action: fn(State, Option<usize>) -> i16,
    /// How many states a rule pops and which nonterminal it gives, or `None` if it accepts.
    pub reduction: fn(i16) -> Option<(usize, usize)>,
    pub goto: fn(State, usize) -> State,
    pub terminal: fn(&T) -> Option<usize>,
    /// As the grammar file spells them.
    pub names: &'static [&'static str],
}

/// A stack that has been saved. Saved stacks share their common parts.
#[derive(Clone, Copy, Default)]
pub(super) struct Snapshot(u32);

struct Cell {
    state: State,
    below: Snapshot,
    /// Of this state and all below it.
    hash: u32,
}

/// A saved stack, and what has been pushed on it since.
#[derive(Clone, Default)]
pub(super) struct Stack {
    base: Snapshot,
    top: Vec<State>,
}

impl From<Snapshot> for Stack {
    fn from(base: Snapshot) -> Self {
        Self { base, top: Vec::new() }
    }
}

impl Stack {
    pub fn reset(&mut self, base: Snapshot) {
        self.base = base;
        self.top.clear();
    }
}

pub(super) struct Simulator<T> {
    pub tables: Tables<T>,
    cells: Vec<Cell>,
    /// How many actions it has taken, which is what bounds a search.
    pub work: usize,
}

fn mix(hash: u32, state: State) -> u32 {
    (hash.rotate_left(13) ^ state as u32).wrapping_add(1).wrapping_mul(0x9E37_79B1)
}

impl<T> Simulator<T> {
    /// The default snapshot is the parser's start.
    pub fn new(tables: Tables<T>) -> Self {
        Self {
            tables,
            cells: vec![Cell { state: 0, below: Snapshot::default(), hash: 0 }],
            work: 0,
        }
    }

    fn cell(&self, snapshot: Snapshot) -> &Cell {
        &self.cells[snapshot.0 as usize]
    }

    fn state(&self, stack: &Stack) -> State {
        stack.top.last().copied().unwrap_or_else(|| self.cell(stack.base).state)
    }

    /// Whether the parser takes a token, or with `None` accepts. If not, the stack is spoiled.
    pub fn feed(&mut self, stack: &mut Stack, token: Option<&T>) -> bool {
        match token.map(self.tables.terminal) {
            Some(None) => false,
            terminal => self.feed_terminal(stack, terminal.flatten()),
        }
    }

    fn feed_terminal(&mut self, stack: &mut Stack, terminal: Option<usize>) -> bool {
        loop {
            self.work += 1;
            let action = (self.tables.action)(self.state(stack), terminal);
            if action >= 0 {
                stack.top.extend((action > 0).then_some(action - 1));
                return action > 0;
            }
            let Some((popped, nonterminal)) = (self.tables.reduction)(-action - 1) else {
                return terminal.is_none();
            };
            for _ in 0..popped {
                if stack.top.pop().is_none() {
                    stack.base = self.cell(stack.base).below;
                }
            }
            stack.top.push((self.tables.goto)(self.state(stack), nonterminal));
        }
    }

    pub fn save(&mut self, stack: &mut Stack) -> Snapshot {
        for state in stack.top.drain(..) {
            let hash = mix(self.cell(stack.base).hash, state);
            self.cells.push(Cell { state, below: stack.base, hash });
            stack.base = Snapshot(self.cells.len() as u32 - 1);
        }
        stack.base
    }

    /// Frees the stacks that were saved after this one.
    pub fn forget_after(&mut self, snapshot: Snapshot) {
        self.cells.truncate(snapshot.0 as usize + 1);
    }

    /// Equal for equal stacks, which will take the same tokens.
    pub fn fingerprint(&self, stack: &Stack) -> u32 {
        stack.top.iter().fold(self.cell(stack.base).hash, |hash, &state| mix(hash, state))
    }

    /// The names of the terminals that could come next.
    pub fn expected(&mut self, snapshot: Snapshot) -> Vec<&'static str> {
        let names = self.tables.names;
        (0..names.len())
            .filter(|&terminal| self.feed_terminal(&mut snapshot.into(), Some(terminal)))
            .map(|terminal| names[terminal])
            .collect()
    }
}
