//! From text to the terminals of a loaded grammar, and back.

mod advice;
mod borrowed;
mod given;
mod matcher;
mod overlaps;
pub(super) mod regex;
mod sample;
mod scan;
mod shared;
pub(super) mod spelled;
pub(super) mod usual;

use std::collections::HashSet;
use std::sync::OnceLock;

pub(crate) use given::Given;
use matcher::Matcher;
pub(super) use matcher::full_matcher;
pub(crate) use shared::{SharedToken, shared_tokens, unshared_gaps};

use super::grammar::lexer::{Basis, Effect, ModeChange, TokenRule, rank};
use super::grammar::{Grammar, Terminal, TerminalId};
use crate::diagnostic::{Diagnostic, Errors};
use crate::lang::Language;
use crate::source::{Source, Span};
use crate::syntax::{AnyKind, Lexed, Mode, TokenClass};

/// A language whose lexer stands in for the grammar's own.
#[derive(Clone, Copy)]
pub(crate) struct Borrowed {
    pub language: &'static dyn Language,
    pub mode: Mode,
}

pub(crate) struct Tokeniser<'a> {
    pub grammar: &'a Grammar,
    /// The initial mode comes first.
    modes: Vec<Matcher>,
    borrowed: Option<Borrowed>,
    /// What can stand between two tokens.
    pub separator: &'static str,
    /// The samples and the faults, which a text with no error has no need of.
    survey: OnceLock<(Vec<String>, Vec<Diagnostic>)>,
}

impl<'a> Tokeniser<'a> {
    pub fn new(grammar: &'a Grammar, borrowed: Option<Borrowed>) -> Result<Self, Errors> {
        let mut modes = vec![Vec::new()];
        for rule in token_rules(grammar) {
            let targets = rule.changes.iter().filter_map(|change| match change {
                ModeChange::Set(mode) | ModeChange::Push(mode) | ModeChange::Leave(mode) => {
                    Some(mode.0)
                }
                ModeChange::Pop => None,
            });
            modes
                .resize(targets.fold(rule.mode.0, usize::max).max(modes.len() - 1) + 1, Vec::new());
            modes[rule.mode.0].push(rule);
        }
        let modes = modes.into_iter().map(|rules| Matcher::new(grammar, rules));
        let modes = modes.collect::<Result<Vec<_>, _>>()?;
        let is_skipped = |text: &&str| {
            borrowed.is_some() || modes[0].whole(text).is_some_and(|it| it.effect == Effect::Skip)
        };
        let separator = [" ", "\t", "\n"].into_iter().find(is_skipped).unwrap_or_default();
        Ok(Self { grammar, modes, borrowed, separator, survey: OnceLock::new() })
    }

    fn survey(&self) -> &(Vec<String>, Vec<Diagnostic>) {
        self.survey.get_or_init(|| {
            let mut samples = Vec::from_iter(self.grammar.terminals.iter().map(Terminal::name));
            let faults = match self.grammar.lexer.basis {
                Basis::Lalrpop => {
                    overlaps::find_overlaps(self.grammar, &self.modes[0], &mut samples)
                }
                _ => self.find_samples(&mut samples),
            };
            if self.borrowed.is_some() {
                self.borrow_samples(&mut samples);
            }
            (samples, faults)
        })
    }

    /// For each terminal, a short text that is read as it, or else its name.
    pub fn samples(&self) -> &[String] {
        &self.survey().0
    }

    /// What is wrong with its patterns: two that overlap, or one that is of no use.
    pub fn faults(&self) -> &[Diagnostic] {
        &self.survey().1
    }

    /// What a message calls a terminal: its text if it has only one, and else its name.
    pub fn shown(&self, terminal: TerminalId) -> String {
        let mut patterns = self.grammar.lexer.rules_for(terminal);
        match (patterns.next(), patterns.next(), self.grammar.lexer.basis) {
            (
                Some(rule @ TokenRule { pattern: Terminal::Quoted(text), .. }),
                None,
                Basis::Names | Basis::Generator,
            ) if rule.is_plain() && text.trim() == text => text.clone(),
            _ => self.grammar[terminal].name(),
        }
    }

    pub fn kind(&self, terminal: TerminalId) -> AnyKind {
        let sample = &self.samples()[terminal.0];
        let is_fixed = sample.eq_ignore_ascii_case(&self.shown(terminal));
        let is_word = sample.starts_with(|first: char| first.is_alphabetic() || first == '_');
        let has_names = self.borrowed.is_some() || self.grammar.lexer.has_patterns();
        let class = match (is_word && has_names, is_fixed) {
            (true, true) => TokenClass::Keyword,
            (true, false) if sample.chars().count() == 1 => TokenClass::Name,
            (false, true) if !sample.contains(char::is_alphanumeric) => TokenClass::Punctuation,
            _ => TokenClass::Constant,
        };
        AnyKind { terminal: Some(terminal), class }
    }

    /// Its tokens have no true class until `classify` gives them one.
    pub fn lex(&self, source: &Source) -> Lexed<AnyKind> {
        match self.borrowed {
            Some(borrowed) => self.lex_borrowed(borrowed, source),
            None => self.lex_own(source),
        }
    }

    pub fn classify(&self, lexed: &mut Lexed<AnyKind>) {
        let kinds = Vec::from_iter(
            (0..self.grammar.terminals.len()).map(|index| self.kind(TerminalId(index))),
        );
        for token in &mut lexed.tokens {
            token.kind = token.kind.terminal.map_or(token.kind, |terminal| kinds[terminal.0]);
        }
    }

    /// The terminals of a text that has no error.
    pub fn terminals(&self, text: &str) -> Option<Vec<TerminalId>> {
        let tokens = self.lex(&Source::new("", text).ok()?).into_tokens().ok()?;
        tokens.iter().map(|token| token.kind.terminal).collect()
    }
}

pub(super) fn unclassified(terminal: TerminalId) -> AnyKind {
    AnyKind { terminal: Some(terminal), class: TokenClass::Constant }
}

/// The terminals that are typed as their names.
fn named_terminals(grammar: &Grammar) -> impl Iterator<Item = TerminalId> {
    let lexer = &grammar.lexer;
    let others =
        lexer.rules.iter().filter_map(TokenRule::terminal).chain(lexer.unread.iter().copied());
    let others = HashSet::<TerminalId>::from_iter(others);
    grammar.token_ids().filter(move |id| lexer.basis == Basis::Names && !others.contains(id))
}

/// The grammar's own rules, and those that its basis implies.
fn token_rules(grammar: &Grammar) -> Vec<TokenRule> {
    let rule = |pattern, rank, effect| {
        TokenRule::new(pattern, grammar.place(Span::default()), rank, effect)
    };
    let spaces = |regex: &str, rank| rule(Terminal::Regex(regex.into()), rank, Effect::Skip);
    let mut rules = grammar.lexer.rules.clone();
    match grammar.lexer.basis {
        Basis::Generator => {}
        Basis::Lalrpop
            if rules.iter().any(|it| it.effect == Effect::Skip && !it.place.range().is_empty()) => {
        }
        Basis::Lalrpop => rules.push(spaces(r"\s+", usize::MAX)),
        Basis::Names => {
            let has_blank = !rules.is_empty()
                || grammar.token_ids().any(|id| grammar[id].name().trim().is_empty());
            rules.push(spaces(if has_blank { r"\s" } else { r"\s+" }, rank::SPACE));
            for id in named_terminals(grammar) {
                let aliases = grammar
                    .aliases
                    .iter()
                    .filter(|it| it.1 == id)
                    .map(|it| Terminal::Quoted(it.0.clone()));
                for (spelling, is_own) in
                    [(grammar[id].clone(), true)].into_iter().chain(aliases.map(|it| (it, false)))
                {
                    let mut add = |text, rank| {
                        rules.push(rule(Terminal::Quoted(text), rank, Effect::Token(id)))
                    };
                    add(spelling.name(), rank::KEYWORD + usize::from(is_own));
                    // With patterns the text is real, and quotes make a string.
                    if !grammar.lexer.has_patterns() {
                        add(spelling.to_string(), rank::KEYWORD);
                    }
                }
            }
        }
    }
    rules
}
