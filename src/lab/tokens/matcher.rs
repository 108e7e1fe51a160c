//! LALRPOP's built-in lexer: the longest match wins, and of those the highest rank.

use std::cell::RefCell;

use fastrand::Rng;
use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson::{Compiler, Config, WhichCaptures};
use regex_automata::{Anchored, Input, MatchKind};
use regex_syntax::hir::{Hir, HirKind};

use super::sample;
use crate::diagnostic::{Code, Diagnostic, Errors};
use crate::lab::grammar::{Grammar, Terminal, TerminalId, TokenRule};
use crate::sort::StableSort;

/// In bytes.
const LARGEST_NFA: usize = 8 << 20;
const CACHE: usize = 48 << 20;
const RANDOM_ATTEMPTS: usize = 8;

pub(super) struct Match {
    pub length: usize,
    /// `None` if it is skipped.
    pub terminal: Option<TerminalId>,
}

pub(super) struct Matcher {
    /// In rising order of rank.
    pub rules: Vec<TokenRule>,
    patterns: Vec<Hir>,
    pub dfa: DFA,
    cache: RefCell<Cache>,
}

impl Matcher {
    pub fn new(grammar: &Grammar, mut rules: Vec<TokenRule>) -> Result<Self, Errors> {
        rules.stable_sort_by_key(|rule| (rule.rank, rule.pattern.clone()));
        let (mut patterns, mut errors) = (Vec::new(), Vec::new());
        for rule in &rules {
            match pattern(&rule.pattern) {
                Ok(pattern) => patterns.push(pattern),
                Err(message) => errors.push(Diagnostic::meaning(
                    Code::MalformedPattern,
                    grammar.place(rule.span),
                    message,
                )),
            }
        }
        if !errors.is_empty() {
            errors.stable_sort_by_key(Diagnostic::span);
            return Err(errors);
        }
        let config =
            Config::new().which_captures(WhichCaptures::None).nfa_size_limit(Some(LARGEST_NFA));
        let nfa = Compiler::new().configure(config).build_many_from_hir(&patterns).ok();
        let config = DFA::config().match_kind(MatchKind::All).cache_capacity(CACHE);
        let dfa = nfa.and_then(|nfa| DFA::builder().configure(config).build_from_nfa(nfa).ok());
        let dfa = dfa.ok_or_else(|| vec![grammar.too_large("its token patterns are too big")])?;
        Ok(Self { rules, patterns, cache: dfa.create_cache().into(), dfa })
    }

    pub fn start(&self, cache: &mut Cache) -> Option<LazyStateID> {
        self.dfa.start_state_forward(cache, &Input::new("").anchored(Anchored::Yes)).ok()
    }

    /// The rules that match in a state.
    pub fn matching(&self, cache: &Cache, state: LazyStateID) -> impl Iterator<Item = usize> {
        let count = if state.is_match() { self.dfa.match_len(cache, state) } else { 0 };
        (0..count).map(move |index| self.dfa.match_pattern(cache, state, index).as_usize())
    }

    /// At the front of a text. A match of nothing is none.
    pub fn longest(&self, text: &str) -> Option<Match> {
        let cache = &mut *self.cache.borrow_mut();
        let (mut state, mut best) = (self.start(cache)?, None);
        // The automaton reports a match one byte late.
        for (length, byte) in text.bytes().map(Some).chain([None]).enumerate() {
            state = match byte {
                Some(byte) => self.dfa.next_state(cache, state, byte).ok()?,
                None => self.dfa.next_eoi_state(cache, state).ok()?,
            };
            if state.is_match() {
                best = self
                    .matching(cache, state)
                    .max()
                    .map(|rule| Match { length, terminal: self.rules[rule].terminal });
            } else if state.is_dead() {
                break;
            }
        }
        best.filter(|best| best.length > 0)
    }

    /// A text on one line that is read as a terminal, if the terminal has a regex.
    pub fn random_text(&self, terminal: TerminalId, random: &mut Rng) -> Option<String> {
        let is_own = |rule: &TokenRule| {
            rule.terminal == Some(terminal) && matches!(rule.pattern, Terminal::Regex(_))
        };
        let own =
            Vec::from_iter(self.rules.iter().zip(&self.patterns).filter(|(rule, _)| is_own(rule)));
        let (_, pattern) = random.choice(own)?;
        (0..RANDOM_ATTEMPTS).filter_map(|_| sample::random_match(pattern, random)).find(|text| {
            self.longest(text)
                .is_some_and(|found| found.length == text.len() && found.terminal == Some(terminal))
        })
    }
}

fn pattern(terminal: &Terminal) -> Result<Hir, String> {
    let Terminal::Regex(text) = terminal else {
        return Ok(Hir::literal(terminal.name().into_bytes()));
    };
    let pattern = regex_syntax::parse(text).map_err(|error| {
        let reason = match error {
            regex_syntax::Error::Parse(error) => error.kind().to_string(),
            regex_syntax::Error::Translate(error) => error.kind().to_string(),
            _ => error.to_string(),
        };
        format!("this is not a regular expression: {reason}")
    })?;
    let mut pending = vec![&pattern];
    while let Some(part) = pending.pop() {
        let refused = match part.kind() {
            HirKind::Look(_) => r"`^`, `$`, `\b` or other anchors",
            HirKind::Repetition(repetition) if !repetition.greedy => {
                "lazy repetitions such as `*?`"
            }
            HirKind::Capture(capture) if capture.name.is_some() => "named groups",
            kind => {
                pending.extend(kind.subs());
                continue;
            }
        };
        return Err(format!("LALRPOP's lexer does not take {refused}"));
    }
    Ok(pattern)
}
