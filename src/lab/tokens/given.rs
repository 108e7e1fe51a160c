//! The tokens and the skipped text that a user gives beside a grammar.

use super::regex::{Regex, parsed};
use super::{full_matcher, sample};
use crate::lab::grammar::lexer::{Basis, Effect, ModeId, TokenRule, rank};
use crate::lab::grammar::{Grammar, RuleId, Terminal, TerminalId};
use crate::source::Span;

#[derive(Clone)]
pub(crate) struct Given {
    /// Of a terminal or a rule. `None` for text that is skipped.
    pub name: Option<String>,
    pattern: Terminal,
}

impl Given {
    /// The error says why the regex will not do.
    pub fn new(name: Option<&str>, regex: &str) -> Result<Self, String> {
        let regex = Regex::written(regex);
        match parsed(&regex.text)?.properties().maximum_len() {
            Some(0) => Err("it matches no character".into()),
            _ => Ok(Self { name: name.map(String::from), pattern: regex.into_pattern() }),
        }
    }

    /// The marks of `<name>` need not be typed.
    pub fn is_for(&self, name: &str) -> bool {
        let bare = |name: &'_ str| {
            name.strip_prefix('<').and_then(|it| it.strip_suffix('>')).unwrap_or(name).to_string()
        };
        self.name.as_deref().is_some_and(|own| bare(own) == bare(name))
    }

    pub fn terminal(&self, grammar: &Grammar) -> Option<TerminalId> {
        let named = || grammar.token_ids().filter(|&id| self.is_for(&grammar[id].name()));
        // A name is likelier meant than a keyword that is spelled the same.
        let is_rule = self.name.as_ref().is_some_and(|name| grammar.written_rule(name).is_some());
        named()
            .find(|&id| matches!(grammar[id], Terminal::Bare(_)))
            .or(named().next().filter(|_| !is_rule))
    }

    /// What some of them make of a rule.
    pub(super) fn for_rule(all: &[Self], grammar: &Grammar, rule: RuleId) -> Option<Regex> {
        let own = all
            .iter()
            .filter(|it| it.is_for(&grammar[rule].name) && it.terminal(grammar).is_none());
        let patterns = Vec::from_iter(own.map(|it| Regex::of_pattern(&it.pattern)));
        (!patterns.is_empty()).then(|| Regex::choice(patterns))
    }

    /// Each takes the place of the patterns that its terminal had.
    pub fn apply_all(all: &[Self], grammar: &mut Grammar) {
        let terminals = Vec::from_iter(all.iter().map(|it| it.terminal(grammar)));
        let (replaced, kept) =
            std::mem::take(&mut grammar.lexer.rules).into_iter().partition::<Vec<_>, _>(|rule| {
                rule.is_plain() && rule.terminal().is_some() && terminals.contains(&rule.terminal())
            });
        grammar.lexer.rules = kept;
        for (index, (given, terminal)) in all.iter().zip(terminals).enumerate() {
            let before =
                replaced.iter().filter(|it| it.terminal() == terminal).map(|it| it.rank).min();
            let rank = match (&given.name, terminal, &given.pattern) {
                (Some(_), None, _) => continue,
                (None, ..) => rank::KEYWORD - 1,
                (_, _, Terminal::Quoted(_)) => rank::KEYWORD,
                // Of two that are given, the first wins.
                _ => {
                    given.rival_rank(grammar).max(before.unwrap_or(0))
                        + usize::from(grammar.lexer.basis != Basis::Lalrpop)
                            * (all.len() - index).min(255)
                }
            };
            let effect = terminal.map_or(Effect::Skip, Effect::Token);
            grammar.lexer.rules.push(TokenRule::new(
                given.pattern.clone(),
                grammar.place(Span::default()),
                rank,
                effect,
            ));
        }
    }

    /// Of the best rule of the grammar's that takes such text too. Keywords stay above that.
    fn rival_rank(&self, grammar: &Grammar) -> usize {
        let hir = parsed(&Regex::of_pattern(&self.pattern).text).ok();
        let text = hir.and_then(|it| sample::a_match(&it, None)).unwrap_or_default();
        let rules = grammar
            .lexer
            .rules
            .iter()
            .filter(|it| it.mode == ModeId::INITIAL && !it.place.range().is_empty());
        let rivals = rules.filter(|it| {
            matches!(it.pattern, Terminal::Regex(_)) && full_matcher(&it.pattern)(&text)
        });
        rivals.map(|it| it.rank).max().unwrap_or(if grammar.lexer.basis == Basis::Lalrpop {
            0
        } else {
            rank::GUESSED
        })
    }
}
