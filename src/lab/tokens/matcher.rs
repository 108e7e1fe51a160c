//! The rules of one mode: the longest match wins, and of those the highest rank.

use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::nfa::thompson::{Compiler, Config, NFA, WhichCaptures};
use regex_automata::util::pool::Pool;
use regex_automata::{Anchored, Input, MatchKind};
use regex_syntax::hir::{Hir, HirKind, Look};
use smallvec::SmallVec;

use super::regex::{beyond_lalrpop, is_lazy, parsed, parts};
use crate::diagnostic::{Code, Diagnostic, Errors};
use crate::lab::grammar::lexer::{Basis, TokenRule};
use crate::lab::grammar::{Grammar, Terminal};
use crate::sort::StableSort;

/// In bytes.
const LARGEST_NFA: usize = 8 << 20;
const CACHE: usize = 48 << 20;

pub(super) struct Match {
    pub end: usize,
    /// The rules that match so far, in rising order of rank.
    pub rules: SmallVec<[usize; 4]>,
    /// The last of those.
    pub winner: usize,
}

type NewCaches = Box<dyn Fn() -> Vec<Cache> + Send + Sync>;

pub(super) struct Matcher {
    /// In rising order of rank.
    pub rules: Vec<TokenRule>,
    pub patterns: Vec<Hir>,
    pub dfa: DFA,
    /// A rule with a lazy repetition takes its first match and not its longest, so it runs alone.
    lazy: Vec<(usize, DFA)>,
    /// For each rule that looks ahead, what finds the end of its token.
    cutters: Vec<(usize, PikeVM)>,
    /// For `dfa`, and then for each of `lazy`.
    caches: Pool<Vec<Cache>, NewCaches>,
}

fn nfa(patterns: &[&Hir], captures: WhichCaptures) -> Option<NFA> {
    let config = Config::new().which_captures(captures).nfa_size_limit(Some(LARGEST_NFA));
    Compiler::new().configure(config).build_many_from_hir(patterns).ok()
}

fn dfa(patterns: &[&Hir], kind: MatchKind) -> Option<DFA> {
    let config = DFA::config().match_kind(kind).cache_capacity(CACHE);
    DFA::builder().configure(config).build_from_nfa(nfa(patterns, WhichCaptures::None)?).ok()
}

impl Matcher {
    pub fn new(grammar: &Grammar, mut rules: Vec<TokenRule>) -> Result<Self, Errors> {
        rules.stable_sort_by_key(|rule| (rule.rank, rule.pattern.clone()));
        let (mut patterns, mut errors) = (Vec::new(), Vec::new());
        for rule in &rules {
            let is_lalrpops =
                grammar.lexer.basis == Basis::Lalrpop && !rule.place.range().is_empty();
            match pattern(&rule.pattern, is_lalrpops) {
                Ok(pattern) => patterns.push(pattern),
                Err(message) => errors.push(Diagnostic::meaning(
                    Code::MalformedPattern,
                    rule.place.clone(),
                    message,
                )),
            }
        }
        if !errors.is_empty() {
            errors.stable_sort_by_key(Diagnostic::span);
            return Err(errors);
        }
        Self::compiled(rules, patterns)
            .ok_or_else(|| vec![grammar.too_large("its token patterns are too big")])
    }

    fn compiled(rules: Vec<TokenRule>, patterns: Vec<Hir>) -> Option<Self> {
        let (never, mut greedy, mut lazy, mut cutters) =
            (Hir::fail(), Vec::new(), Vec::new(), Vec::new());
        for (index, pattern) in patterns.iter().enumerate() {
            greedy.push(if is_lazy(pattern) { &never } else { pattern });
            if is_lazy(pattern) {
                lazy.push((index, dfa(&[pattern], MatchKind::LeftmostFirst)?));
            }
            if parts(pattern).any(|it| matches!(it, HirKind::Capture(group) if group.name.as_deref() == Some("token"))) {
                let whole = Hir::concat(vec![pattern.clone(), Hir::look(Look::End)]);
                cutters.push((index, PikeVM::new_from_nfa(nfa(&[&whole], WhichCaptures::All)?).ok()?));
            }
        }
        let dfa = dfa(&greedy, MatchKind::All)?;
        let all = Vec::from_iter([&dfa].into_iter().chain(lazy.iter().map(|it| &it.1)).cloned());
        let caches =
            Pool::new(Box::new(move || all.iter().map(DFA::create_cache).collect()) as NewCaches);
        Some(Self { rules, patterns, dfa, lazy, cutters, caches })
    }

    pub fn start(&self, cache: &mut Cache) -> Option<LazyStateID> {
        self.dfa.start_state_forward(cache, &Input::new("").anchored(Anchored::Yes)).ok()
    }

    /// The rules that match in a state.
    pub fn matching(&self, cache: &Cache, state: LazyStateID) -> impl Iterator<Item = usize> {
        let count = if state.is_match() { self.dfa.match_len(cache, state) } else { 0 };
        (0..count).map(move |index| self.dfa.match_pattern(cache, state, index).as_usize())
    }

    /// From an offset of a text. A match of nothing is none.
    pub fn longest(&self, text: &str, from: usize) -> Option<Match> {
        let (mut caches, input) =
            (self.caches.get(), Input::new(text).range(from..).anchored(Anchored::Yes));
        let (cache, others) = caches.split_first_mut()?;
        let mut state = self.dfa.start_state_forward(cache, &input).ok()?;
        let (mut end, mut rules) = (from, SmallVec::<[usize; 4]>::new());
        // The automaton reports a match one byte late.
        for at in from..=text.len() {
            state = match text.as_bytes().get(at) {
                Some(&byte) => self.dfa.next_state(cache, state, byte).ok()?,
                None => self.dfa.next_eoi_state(cache, state).ok()?,
            };
            if state.is_match() {
                (end, rules) = (at, self.matching(cache, state).collect());
            } else if state.is_dead() {
                break;
            }
        }
        for ((rule, dfa), cache) in self.lazy.iter().zip(others) {
            if let Some(found) =
                dfa.try_search_fwd(cache, &input).ok()?.filter(|it| it.offset() >= end)
            {
                if std::mem::replace(&mut end, found.offset()) < found.offset() {
                    rules.clear();
                }
                rules.push(*rule);
            }
        }
        rules.sort_unstable();
        let winner = *rules.last()?;
        if let Some((_, cutter)) = self.cutters.iter().find(|it| it.0 == winner) {
            let (mut groups, input) =
                (cutter.create_captures(), Input::new(&text[from..end]).anchored(Anchored::Yes));
            cutter.captures(&mut cutter.create_cache(), input, &mut groups);
            end = groups.get_group_by_name("token").map_or(end, |token| from + token.end);
        }
        (end > from).then_some(Match { end, rules, winner })
    }

    /// The rule that wins on all of a text.
    pub fn whole(&self, text: &str) -> Option<&TokenRule> {
        self.longest(text, 0)
            .filter(|found| found.end == text.len())
            .map(|found| &self.rules[found.winner])
    }
}

pub(super) fn pattern(terminal: &Terminal, is_lalrpops: bool) -> Result<Hir, String> {
    let Terminal::Regex(text) = terminal else {
        return Ok(Hir::literal(terminal.name().into_bytes()));
    };
    let pattern =
        parsed(text).map_err(|reason| format!("this is not a regular expression: {reason}"))?;
    match beyond_lalrpop(&pattern).filter(|_| is_lalrpops) {
        Some(refused) => Err(format!("LALRPOP's lexer does not take {refused}")),
        None => Ok(pattern),
    }
}

/// Tells whether a pattern matches all of a text. One that is malformed matches none.
pub(crate) fn full_matcher(terminal: &Terminal) -> impl Fn(&str) -> bool + use<> {
    let whole = pattern(terminal, false).map(|it| Hir::concat(vec![it, Hir::look(Look::End)]));
    let machine =
        whole.ok().and_then(|it| PikeVM::new_from_nfa(nfa(&[&it], WhichCaptures::None)?).ok());
    move |text| {
        let input = Input::new(text).anchored(Anchored::Yes);
        machine.as_ref().is_some_and(|it| it.is_match(&mut it.create_cache(), input))
    }
}
