//! Runs a generated parser's tables without its actions, from any earlier point.

use std::marker::PhantomData;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Recogniser, Snapshot, Stack};
use crate::source::Source;
use crate::syntax::custom::{Addition, Custom, Role};
use crate::syntax::expected::unquoted;
use crate::syntax::{
    Expected, Explanation, General, Grammar, Lexed, Stuck, Token, TokenClass, TokenKind, recognise,
};

type State = i16;

/// What stands for a missing name or expression in a fix.
const PLACEHOLDER: &str = "x";

/// In reductions for one token.
const LONG_UNWINDING: usize = 24;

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

impl<T> Tables<T> {
    /// With no quotes.
    pub fn terminals(&self) -> Vec<&'static str> {
        self.names.iter().map(|name| unquoted(name)).collect()
    }
}

struct Cell {
    state: State,
    below: Snapshot,
    /// Of this state and all below it.
    hash: u32,
}

/// A saved stack with one state on it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Waypoint {
    base: Snapshot,
    hash: u32,
    top: State,
}

/// Its saved stacks share their common parts.
pub(crate) struct Simulator<G> {
    grammar: PhantomData<G>,
    /// Its tables stand in for those of `G`.
    custom: Option<Arc<Custom>>,
    cells: Vec<Cell>,
    /// Where the reductions for a terminal end. In a long chain, such as `a; b; c`, trying a closing
    /// token would otherwise cost the chain's length at each error.
    unwindings: FxHashMap<(Waypoint, Option<usize>), Waypoint>,
    work: usize,
}

fn mix(hash: u32, state: State) -> u32 {
    (hash.rotate_left(13) ^ state as u32).wrapping_add(1).wrapping_mul(0x9E37_79B1)
}

impl<G: Grammar> Simulator<G> {
    pub fn new(custom: Option<Arc<Custom>>) -> Self {
        Self {
            custom,
            grammar: PhantomData,
            cells: vec![Cell { state: 0, below: Snapshot::default(), hash: 0 }],
            unwindings: FxHashMap::default(),
            work: 0,
        }
    }

    fn cell(&self, snapshot: Snapshot) -> &Cell {
        &self.cells[snapshot.0 as usize]
    }

    fn state(&self, stack: &Stack) -> State {
        stack.top.last().copied().unwrap_or_else(|| self.cell(stack.base).state)
    }

    fn feed_terminal(&mut self, stack: &mut Stack, terminal: Option<usize>) -> bool {
        let mut passed: Vec<Waypoint> = Vec::new();
        let mut reductions = 0;
        let is_taken = loop {
            self.work += 1;
            let action = match &self.custom {
                Some(custom) => custom.action(self.state(stack), terminal),
                None => (G::TABLES.action)(self.state(stack), terminal),
            };
            if action >= 0 {
                if action > 0 {
                    stack.top.push(action - 1);
                }
                break action > 0;
            }
            let reduction = match self
                .custom
                .as_ref()
                .map(|it| &it.tables.reductions[(-action - 1) as usize])
            {
                Some(reduction) => Some((reduction.popped, reduction.rule)),
                None => (G::TABLES.reduction)(-action - 1),
            };
            let Some((popped, nonterminal)) = reduction else {
                break terminal.is_none();
            };
            for _ in 0..popped {
                if stack.top.pop().is_none() {
                    stack.base = self.cell(stack.base).below;
                }
            }
            stack.top.push(match &self.custom {
                Some(custom) => custom.tables.gotos[self.state(stack) as usize][nonterminal],
                None => (G::TABLES.goto)(self.state(stack), nonterminal),
            });
            reductions += 1;
            if reductions > LONG_UNWINDING && stack.top.len() == 1 {
                passed.push(self.waypoint(stack));
                // Freed cells are used again, so an entry may be out of date.
                let is_current = |end: &&Waypoint| {
                    self.cells.get(end.base.0 as usize).is_some_and(|cell| cell.hash == end.hash)
                };
                if let Some(&end) =
                    self.unwindings.get(&(self.waypoint(stack), terminal)).filter(is_current)
                {
                    (stack.base, stack.top[0]) = (end.base, end.top);
                    passed.push(end);
                }
            }
        };
        if let Some(end) = passed.pop() {
            // A few are enough, for a later unwinding passes through many.
            let kept = passed
                .into_iter()
                .enumerate()
                .filter(|&(index, _)| index < LONG_UNWINDING || index % LONG_UNWINDING == 0);
            self.unwindings.extend(kept.map(|(_, waypoint)| ((waypoint, terminal), end)));
        }
        is_taken
    }

    fn terminal(&self, token: &Token<G::Kind>) -> Option<usize> {
        self.custom
            .as_ref()
            .map_or_else(|| (G::TABLES.terminal)(token), |it| it.terminal(&G::TABLES, token))
    }

    fn additions(&self) -> &[String] {
        self.custom.as_ref().map_or(&[], |custom| &custom.additions)
    }

    fn name(&self, terminal: usize) -> &str {
        let own = G::TABLES.names;
        own.get(terminal)
            .map_or_else(|| &*self.additions()[terminal - own.len()], |name| unquoted(name))
    }

    fn lexed(&self, text: &str) -> Option<Lexed<G::Kind>> {
        let source = Source::new("", text).ok()?;
        Some(self.custom.as_ref().map_or_else(|| G::lex(&source), |it| G::lex_custom(&source, it)))
    }

    /// Whether an explanation says that the language lacks what a user's grammar has, or advises
    /// what that has not.
    fn contradicts(&self, custom: &Custom, Explanation { diagnostic, .. }: &Explanation) -> bool {
        let is_newly_allowed = |text: &&str| {
            self.lexed(text).is_some_and(|Lexed { source, tokens, errors, .. }| {
                let own = G::lex(&source);
                let was_allowed =
                    own.errors.is_empty() && recognise::<G>(&source, &own.tokens).is_ok();
                !was_allowed
                    && errors.is_empty()
                    && G::parse_custom(&source, custom, &tokens).is_ok()
            })
        };
        let mut probes =
            G::LACKS.iter().filter(|(code, _)| *code == diagnostic.code).flat_map(|it| it.1);
        let edits = diagnostic.fixes.iter().flat_map(|fix| &fix.edits);
        let mut advised = edits.filter_map(|edit| self.lexed(&edit.text)).flat_map(|it| it.tokens);
        custom.additions.iter().any(|it| it == diagnostic.primary.place.text())
            || probes.any(is_newly_allowed)
            || advised.any(|token| {
                self.terminal(&token).is_some_and(|it| custom.roles[it] == Role::Unused)
            })
    }

    fn waypoint(&self, stack: &Stack) -> Waypoint {
        Waypoint { base: stack.base, hash: self.cell(stack.base).hash, top: self.state(stack) }
    }
}

impl<G: Grammar> Recogniser for Simulator<G> {
    type Kind = G::Kind;

    fn feed(&mut self, stack: &mut Stack, token: Option<&Token<G::Kind>>) -> bool {
        match token.map(|token| self.terminal(token)) {
            Some(None) => false,
            terminal => self.feed_terminal(stack, terminal.flatten()),
        }
    }

    fn save(&mut self, stack: &mut Stack) -> Snapshot {
        for state in stack.top.drain(..) {
            let hash = mix(self.cell(stack.base).hash, state);
            self.cells.push(Cell { state, below: stack.base, hash });
            stack.base = Snapshot(self.cells.len() as u32 - 1);
        }
        stack.base
    }

    fn forget_after(&mut self, snapshot: Snapshot) {
        self.cells.truncate(snapshot.0 as usize + 1);
    }

    fn fingerprint(&self, stack: &Stack) -> u32 {
        stack.top.iter().fold(self.cell(stack.base).hash, |hash, &state| mix(hash, state))
    }

    fn work(&self) -> usize {
        self.work
    }

    fn insertable(&self) -> Rc<[G::Kind]> {
        let own = G::Kind::INSERTABLE.iter().copied();
        let added = |role: Role| {
            let has_role = move |&(index, _): &(usize, _)| {
                self.custom.as_ref().is_some_and(|it| it.roles[it.own_terminals + index] == role)
            };
            self.additions()
                .iter()
                .enumerate()
                .filter(has_role)
                .map(|(index, it)| G::Kind::added(Addition::new(index, it)))
        };
        added(Role::Closer).chain(own).chain(added(Role::Used)).collect()
    }

    fn spelling(&self, kind: G::Kind) -> &str {
        self.terminal(&Token::blank(kind))
            .filter(|_| kind.class() != TokenClass::Name)
            .map_or(PLACEHOLDER, |terminal| self.name(terminal))
    }

    fn skips_spaces(&self) -> bool {
        G::Kind::SKIPS_SPACES
    }

    fn completion(&mut self, start: Snapshot, longest: usize) -> Vec<(G::Kind, Snapshot)> {
        let mut steps = Vec::new();
        let (mut current, insertable) = (start, self.insertable());
        while steps.len() < longest && !self.feed(&mut current.into(), None) {
            let mut kinds = insertable.iter();
            let Some(step) = kinds.find_map(|&kind| Some((kind, self.after(current, kind)?)))
            else {
                break;
            };
            current = step.1;
            steps.push(step);
        }
        steps
    }

    fn expected(&mut self, snapshot: Snapshot) -> Expected {
        let (own, all) = (G::TABLES.names, 0..G::TABLES.names.len() + self.additions().len());
        let taken =
            Vec::from_iter(all.filter(|&it| self.feed_terminal(&mut snapshot.into(), Some(it))));
        let name = |it: usize| {
            own.get(it)
                .map_or_else(|| self.name(it).to_string().into(), |name| unquoted(name).into())
        };
        Expected(taken.into_iter().map(name).collect())
    }

    fn general(&mut self, stuck: &Stuck<'_, G::Kind>, _: Snapshot) -> General {
        stuck.general::<G>()
    }

    fn explain(&self, stuck: &Stuck<'_, G::Kind>) -> Option<Explanation> {
        G::explain(stuck)
            .filter(|it| self.custom.as_ref().is_none_or(|custom| !self.contradicts(custom, it)))
    }

    fn lex(&self, text: &str) -> Vec<G::Kind> {
        self.lexed(text).iter().flat_map(|it| &it.tokens).map(|token| token.kind).collect()
    }
}
