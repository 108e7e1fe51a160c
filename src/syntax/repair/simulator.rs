//! Runs a generated parser's tables without its actions, from any earlier point.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Damage, Effort, GapBuffer, Ranker, Recogniser, Snapshot, Stack, repair};
use crate::diagnostic::Diagnostic;
use crate::source::{Source, Span};
use crate::syntax::custom::{Addition, Custom, Role};
use crate::syntax::expected::unquoted;
use crate::syntax::stuck::innermost_open;
use crate::syntax::{
    AnyKind, Expected, Explanation, General, Grammar, Lexed, Stuck, TerminalId, Token, TokenClass,
    TokenKind, recognise,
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
struct Simulator<G: Grammar> {
    /// The tokens that are being repaired, as the language's hints and parser need them.
    tokens: GapBuffer<Token<G::Kind>>,
    /// The kinds that a repair may insert. A hint's edit can add to them.
    known: RefCell<Vec<G::Kind>>,
    insertable: Rc<[AnyKind]>,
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

/// As `repair`, for a generated parser.
pub(in crate::syntax) fn repair_generated<G: Grammar>(
    lexed: &mut Lexed<G::Kind>,
    effort: Effort,
    ranker: Option<&Ranker<'_>>,
) -> Option<Damage> {
    let mut simulator = Simulator::<G>::new(lexed.custom.clone());
    let mut any = lexed.with_any_kinds(|kind| simulator.any(kind));
    simulator.tokens = GapBuffer::new(std::mem::take(&mut lexed.tokens));
    let damage = repair(&mut any, &mut simulator, effort, ranker);
    let raised = |error| Diagnostic { exception: G::Kind::EXCEPTION, ..error };
    lexed.errors = any.errors.into_iter().map(raised).collect();
    lexed.tokens = simulator.tokens.into_items();
    damage
}

impl<G: Grammar> Simulator<G> {
    fn new(custom: Option<Arc<Custom>>) -> Self {
        let added = |role: Role| {
            custom.iter().flat_map(move |custom| {
                let additions = custom.additions.iter().enumerate();
                additions
                    .filter(move |&(index, _)| custom.roles[custom.own_terminals + index] == role)
                    .map(|(index, it)| G::Kind::added(Addition::new(index, it)))
            })
        };
        let own = G::Kind::INSERTABLE.iter().copied();
        let insertable = Vec::from_iter(added(Role::Closer).chain(own).chain(added(Role::Used)));
        let mut simulator = Self {
            tokens: GapBuffer::new(Vec::new()),
            known: RefCell::default(),
            insertable: Rc::default(),
            custom,
            cells: vec![Cell { state: 0, below: Snapshot::default(), hash: 0 }],
            unwindings: FxHashMap::default(),
            work: 0,
        };
        simulator.insertable = insertable.iter().map(|&kind| simulator.any(kind)).collect();
        simulator.known = insertable.into();
        simulator
    }

    fn any(&self, kind: G::Kind) -> AnyKind {
        let token = Token::blank(kind);
        let terminal = match &self.custom {
            Some(custom) => custom.terminal(&G::TABLES, &token),
            None => (G::TABLES.terminal)(&token),
        };
        AnyKind { terminal: terminal.map(TerminalId), class: kind.class() }
    }

    fn own_stuck<'a>(&'a mut self, stuck: &Stuck<'a, AnyKind>) -> Stuck<'a, G::Kind> {
        let (before, after) = self.tokens.split_at(stuck.before.len());
        let expected = stuck.expected.clone();
        Stuck { source: stuck.source, before, after, expected, ranker: stuck.ranker }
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
                self.any(token.kind).terminal.is_some_and(|it| custom.roles[it.0] == Role::Unused)
            })
    }

    fn waypoint(&self, stack: &Stack) -> Waypoint {
        Waypoint { base: stack.base, hash: self.cell(stack.base).hash, top: self.state(stack) }
    }
}

impl<G: Grammar> Recogniser for Simulator<G> {
    fn feed(&mut self, stack: &mut Stack, token: Option<&Token<AnyKind>>) -> bool {
        match token.map(|token| token.kind.terminal) {
            Some(None) => false,
            terminal => self.feed_terminal(stack, terminal.flatten().map(|it| it.0)),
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

    fn insertable(&self) -> Rc<[AnyKind]> {
        self.insertable.clone()
    }

    fn spelling(&self, kind: AnyKind) -> &str {
        let terminal = kind.terminal.filter(|_| kind.class != TokenClass::Name);
        terminal.map_or(PLACEHOLDER, |terminal| self.name(terminal.0))
    }

    fn skips_spaces(&self) -> bool {
        G::Kind::SKIPS_SPACES
    }

    fn completion(&mut self, start: Snapshot, longest: usize) -> Vec<(AnyKind, Snapshot)> {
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

    fn general(&mut self, stuck: &Stuck<'_, AnyKind>, _: Snapshot) -> General {
        let open = self.innermost_open(stuck.before.len());
        stuck.general(G::PHRASES, open)
    }

    fn explain(&mut self, stuck: &Stuck<'_, AnyKind>) -> Option<Explanation> {
        let explanation = G::explain(&self.own_stuck(stuck))?;
        let is_wrong = self.custom.as_ref().is_some_and(|it| self.contradicts(it, &explanation));
        (!is_wrong).then_some(explanation)
    }

    fn innermost_open(&mut self, token: usize) -> Option<(Span, &'static str)> {
        innermost_open(self.tokens.split_at(token).0, G::CONSTRUCTS)
    }

    fn splice(&mut self, range: Range<usize>, tokens: &[Token<AnyKind>]) {
        let own = Vec::from_iter(tokens.iter().map(|token| {
            let kind = self.known.borrow().iter().copied().find(|&it| self.any(it) == token.kind);
            Token { kind: kind.unwrap_or(G::Kind::INVALID), span: token.span }
        }));
        self.tokens.splice(range, &own);
    }

    fn lex(&self, text: &str) -> Vec<AnyKind> {
        let mut known = self.known.borrow_mut();
        let tokens = self.lexed(text).map(|lexed| lexed.tokens).unwrap_or_default();
        for token in &tokens {
            if !known.contains(&token.kind) {
                known.push(token.kind);
            }
        }
        tokens.iter().map(|token| self.any(token.kind)).collect()
    }
}
