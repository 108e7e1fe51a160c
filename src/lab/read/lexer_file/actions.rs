//! What an action of flex or ocamllex does, as far as its words show: the token that it returns and the mode
//! that it goes on in.

use std::collections::HashMap;

use super::words::{Helpers, Word, names};
use crate::lab::grammar::Terminal;
use crate::lab::grammar::lexer::{ModeChange, ModeId};

/// How many words may lie between a keyword in quotes and its token.
const KEYWORD_REACH: usize = 9;
const MOST_HELPERS: usize = 20;
const CONDITIONS: &[&str] = &["if", "switch", "match", "try", "function"];

#[derive(Default)]
pub(super) struct Action {
    pub outcome: Outcome,
    /// The words that it looks up, each with its token.
    pub keywords: Vec<(String, Terminal)>,
    pub ignores_case: bool,
    pub changes: Vec<ModeChange>,
    /// The way out of its mode, if it takes that only sometimes.
    pub exit: Option<ModeChange>,
    /// What it does that cannot be followed.
    pub doubt: Option<Doubt>,
}

#[derive(Clone, Default, PartialEq)]
pub(super) enum Outcome {
    #[default]
    Skip,
    More,
    Token(Terminal),
    /// It returns its token after another entry point has read the rest of that.
    Begin(Terminal),
    /// `return yytext[0]`
    Character,
    Error,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Doubt {
    SeveralTokens,
    NoToken,
    Mode,
    ReadsInput,
    PutsBack,
}

pub(super) struct Reader<'a> {
    /// The grammar's, by name.
    pub tokens: HashMap<String, Terminal>,
    pub modes: Vec<&'a str>,
    pub helpers: Helpers<'a>,
}

fn has(words: &[Word<'_>], wanted: &[&str]) -> bool {
    names(words).any(|name| wanted.contains(&name))
}

fn fails(words: &[Word<'_>]) -> bool {
    let is_failure = |name: &str| {
        ["error", "fail", "illegal", "invalid"].iter().any(|it| name.to_lowercase().contains(it))
    };
    has(words, &["raise", "exit", "abort", "throw", "assert", "stderr", "cerr"])
        || names(words).any(is_failure)
}

impl<'a> Reader<'a> {
    fn mode(&self, name: &str) -> Option<ModeId> {
        self.modes.iter().position(|it| *it == name).map(ModeId)
    }

    /// Bison's C++ has `make_NAME`, and may put a prefix before each name.
    fn token(&self, word: &Word<'_>) -> Option<Terminal> {
        let Word::Name(name) = *word else { return None };
        let unprefixed = || {
            name.split_once('_')
                .filter(|it| ["make", "tok", "t", "token", "tk"].contains(&&*it.0.to_lowercase()))
        };
        self.tokens.get(name).or_else(|| self.tokens.get(unprefixed()?.1)).cloned()
    }

    /// The bodies of the helpers that some words use, and of those that they use.
    fn used(&self, words: &[Word<'a>], only_macros: bool) -> Vec<Word<'a>> {
        let (mut seen, mut pending, mut bodies) =
            (Vec::new(), Vec::from_iter(names(words)), Vec::new());
        while let Some(name) = pending.pop().filter(|_| seen.len() < MOST_HELPERS) {
            if let Some(helper) = self
                .helpers
                .get(name)
                .filter(|it| !seen.contains(&name) && (it.is_macro || !only_macros))
            {
                seen.push(name);
                pending.extend(names(&helper.body));
                bodies.extend(helper.body.iter().cloned().chain([Word::Sign(';')]));
            }
        }
        bodies
    }

    /// The keywords in some words, and each other token in the order of its last mention.
    fn mentioned(&self, words: &[Word<'_>]) -> (Vec<(String, Terminal)>, Vec<Terminal>) {
        let (mut keywords, mut others, mut open, mut last) =
            (Vec::new(), Vec::new(), Vec::new(), 0);
        for (index, word) in words.iter().enumerate() {
            let is_between_strings =
                matches!(words.get(index + 1), Some(Word::String(_))) && index == last + 1;
            if index > last + KEYWORD_REACH
                || matches!(word, Word::Sign(';' | '}'))
                || *word == Word::Sign('|') && !is_between_strings
            {
                open.clear();
            }
            if let Word::String(text) = word {
                open.push(text);
                last = index;
            } else if let Some(token) = self.token(word) {
                if open.is_empty() {
                    others.retain(|it| *it != token);
                    others.push(token.clone());
                }
                keywords.extend(open.drain(..).map(|text| (text.clone(), token.clone())));
            }
        }
        (keywords, others)
    }

    /// Decides among the tokens in the words that give an action's value. `all` may hold its keywords.
    fn choose(&self, action: &mut Action, value: &[Word<'a>], all: &[Word<'a>]) {
        let (mut own, mut tokens) = self.mentioned(value);
        if tokens.is_empty() && !has(all, CONDITIONS) {
            tokens.extend(own.drain(..).map(|it| it.1));
        }
        if tokens.is_empty() || has(all, CONDITIONS) {
            let helpers = self.used(all, false);
            let (keywords, others) = self.mentioned(&[all, &helpers].concat());
            tokens = if tokens.is_empty() { others } else { tokens };
            tokens.retain(|token| keywords.iter().all(|it| it.1 != *token));
            action.ignores_case = names(all).chain(names(&helpers)).any(|it| {
                ["lower", "upper", "casecmp", "icmp"].iter().any(|part| it.contains(part))
            });
            action.keywords = keywords;
        }
        if tokens.len() > 1 {
            tokens.retain(|it| !fails(&[Word::Name(&it.name())]));
            action.doubt = (tokens.len() > 1).then_some(Doubt::SeveralTokens);
        }
        action.outcome = tokens.pop().map_or(Outcome::Error, Outcome::Token);
    }

    pub fn of_flex(&self, own: &[Word<'a>]) -> Action {
        let (mut action, words) = (Action::default(), [own, &self.used(own, true)].concat());
        let is_conditional = has(own, CONDITIONS);
        for (index, word) in words.iter().enumerate() {
            let change: fn(ModeId) -> ModeChange = match word {
                Word::Name("BEGIN") => ModeChange::Set,
                Word::Name("yy_push_state") => ModeChange::Push,
                Word::Name("yy_pop_state") => |_| ModeChange::Pop,
                _ => continue,
            };
            let target = names(&words[index + 1..])
                .next()
                .and_then(|it| if it == "0" { Some(ModeId::INITIAL) } else { self.mode(it) });
            match change(target.unwrap_or_default()) {
                ModeChange::Set(mode)
                    if is_conditional && has(&words[..index], CONDITIONS) && !fails(&words) =>
                {
                    action.exit = Some(ModeChange::Leave(mode))
                }
                change => action.changes.push(change),
            }
        }
        let statements = words.split(|it| *it == Word::Sign(';'));
        let value = statements
            .filter_map(|it| Some(&it[it.iter().position(|it| *it == Word::Name("return"))?..]));
        let value = Vec::from_iter(value.flatten().cloned());
        // A macro returns its argument.
        let value = if !value.is_empty() && !has(own, &["return"]) {
            [own, &value].concat()
        } else {
            value
        };
        let literal = value.windows(2).find_map(|it| match it {
            [Word::Name("return") | Word::Sign('(' | ')'), Word::Character(it)] => Some(*it),
            _ => None,
        });
        let is_text = |it: &[Word<'_>]| {
            matches!(
                it,
                [Word::Name("yytext"), Word::Sign('[')] | [Word::Sign('*'), Word::Name("yytext")]
            )
        };
        if value.is_empty() {
            let is_error = (fails(own) || has(own, &["yyterminate"])) && !is_conditional;
            action.outcome = if is_error {
                Outcome::Error
            } else if has(own, &["yymore"]) {
                Outcome::More
            } else {
                Outcome::Skip
            };
        } else if value.iter().all(|it| self.token(it).is_none())
            && (literal.is_some() || value.windows(2).any(is_text))
        {
            action.outcome =
                literal.map_or(Outcome::Character, |it| Outcome::Token(Terminal::Character(it)));
        } else {
            self.choose(&mut action, &value, own);
            let first = own.iter().position(|it| *it == Word::Name("return")).unwrap_or(0);
            let is_only_sometimes = has(&own[..first], CONDITIONS)
                && names(own).filter(|it| *it == "return").count() == 1
                && is_nested(own, first);
            if action.outcome == Outcome::Error && !fails(own) {
                action.doubt = Some(Doubt::NoToken);
            } else if is_only_sometimes && action.exit.is_none() {
                action.doubt = Some(Doubt::SeveralTokens);
            }
        }
        if has(&[own, &self.used(own, false)].concat(), &["input", "yyinput"]) {
            action.doubt = Some(Doubt::ReadsInput);
        } else if has(own, &["yyless", "unput", "REJECT"]) {
            action.doubt = Some(Doubt::PutsBack);
        }
        action
    }

    /// An entry point is a mode. One that calls no other returns to its caller.
    pub fn of_ocamllex(&self, words: &[Word<'a>], own: ModeId) -> Action {
        let mut action = Action::default();
        // A function is called if something follows it that can be an argument.
        let calls = words.windows(3).filter_map(|it| match it {
            [before, Word::Name(name), after]
                if *before != Word::Sign('.')
                    && !matches!(after, Word::Sign(')' | ';' | '}' | '=' | ',' | '^' | '-')) =>
            {
                self.mode(name)
            }
            _ => None,
        });
        let mut calls = Vec::from_iter(calls);
        let is_conditional = has(words, CONDITIONS);
        if calls.is_empty() || words.iter().any(|it| self.token(it).is_some()) {
            self.choose(&mut action, words, words);
        }
        match (action.outcome.clone(), &calls[..]) {
            (Outcome::Error, _) if fails(words) || has(words, &["End_of_file"]) => {}
            (Outcome::Error, _) if own == ModeId::INITIAL => action.doubt = Some(Doubt::NoToken),
            (Outcome::Error, _) => {
                (action.outcome, action.changes) = (Outcome::Skip, vec![ModeChange::Pop])
            }
            (Outcome::Token(token), &[first, ..]) if first != own && first != ModeId::INITIAL => {
                (action.outcome, action.changes) =
                    (Outcome::Begin(token), vec![ModeChange::Push(first)]);
            }
            (Outcome::Token(_), _) => {
                action.doubt = action.doubt.or((!calls.is_empty()).then_some(Doubt::SeveralTokens));
                action.changes.extend((own != ModeId::INITIAL).then_some(ModeChange::Pop));
            }
            _ if is_conditional && own != ModeId::INITIAL && calls.contains(&own) => {
                action.exit = Some(
                    calls
                        .iter()
                        .find(|&&it| it != own)
                        .map_or(ModeChange::Pop, |&it| ModeChange::Leave(it)),
                );
            }
            _ => {
                if is_conditional {
                    calls.dedup();
                    action.doubt = (calls.len() > 1).then_some(Doubt::Mode);
                    calls.truncate(1);
                }
                action.changes.extend(calls.pop().filter(|&last| last != own).map(ModeChange::Set));
                action.changes.extend(calls.into_iter().rev().map(ModeChange::Push));
            }
        }
        action
    }
}

/// Whether a word lies in a branch: in more braces than the first word, or just after a condition.
fn is_nested(words: &[Word<'_>], at: usize) -> bool {
    let count = |sign| words[..at].iter().filter(|it| **it == Word::Sign(sign)).count();
    count('{') > count('}') + usize::from(words.first() == Some(&Word::Sign('{')))
        || at > 0 && words[at - 1] == Word::Sign(')')
}
