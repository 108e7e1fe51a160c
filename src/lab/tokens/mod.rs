//! From text to the terminals of a loaded grammar, and back.

mod borrowed;
mod matcher;
mod overlaps;
mod sample;
mod shared;

use fastrand::Rng;
use matcher::{Match, Matcher};
pub(crate) use shared::{SharedToken, shared_tokens};

use super::grammar::{Grammar, Lexing, Notation, Terminal, TerminalId, TokenRule};
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Code, Diagnostic, Errors, Setting};
use crate::lang::Language;
use crate::source::{Source, Span};
use crate::syntax::{AnyKind, Lexed, Mode, TokenClass, TokenKind};

/// A language whose lexer stands in for the grammar's own.
#[derive(Clone, Copy)]
pub(crate) struct Borrowed {
    pub language: &'static dyn Language,
    pub mode: Mode,
}

pub(crate) struct Tokeniser<'a> {
    grammar: &'a Grammar,
    matcher: Matcher,
    borrowed: Option<Borrowed>,
    /// For each terminal, a short text that is read as it, or else its name.
    pub samples: Vec<String>,
    /// What can stand between two tokens.
    pub separator: &'static str,
    /// What is wrong with its patterns: two that overlap, or one that is of no use.
    pub faults: Vec<Diagnostic>,
}

impl<'a> Tokeniser<'a> {
    pub fn new(grammar: &'a Grammar, borrowed: Option<Borrowed>) -> Result<Self, Errors> {
        let matcher = Matcher::new(grammar, token_rules(grammar))?;
        let mut samples = Vec::from_iter(grammar.terminals.iter().map(Terminal::name));
        let faults = match grammar.lexing {
            Lexing::BuiltIn(_) => overlaps::find_overlaps(grammar, &matcher, &mut samples),
            Lexing::Names => Vec::new(),
        };
        let is_skipped =
            |text: &&str| matcher.longest(text).is_some_and(|found| found.terminal.is_none());
        let separator = [" ", "\t", "\n"].into_iter().find(is_skipped).unwrap_or_default();
        let mut tokeniser = Self { grammar, matcher, borrowed, samples, separator, faults };
        if borrowed.is_some() {
            tokeniser.borrow_samples();
        }
        Ok(tokeniser)
    }

    pub fn kind(&self, terminal: TerminalId) -> AnyKind {
        let sample = &self.samples[terminal.0];
        let is_fixed = *sample == self.grammar[terminal].name();
        let is_word = sample.starts_with(|first: char| first.is_alphabetic() || first == '_');
        let has_names =
            self.borrowed.is_some() || matches!(self.grammar.lexing, Lexing::BuiltIn(_));
        let class = match (is_word && has_names, is_fixed) {
            (true, true) => TokenClass::Keyword,
            (true, false) if sample.chars().count() == 1 => TokenClass::Name,
            (false, true) if !sample.contains(char::is_alphanumeric) => TokenClass::Punctuation,
            _ => TokenClass::Constant,
        };
        AnyKind { terminal: Some(terminal), class }
    }

    pub fn lex(&self, source: &Source) -> Lexed<AnyKind> {
        match self.borrowed {
            Some(borrowed) => self.lex_borrowed(borrowed, source),
            None => self.lex_own(source),
        }
    }

    fn lex_own(&self, source: &Source) -> Lexed<AnyKind> {
        let (mut lexed, text) = (Lexed::new(source), source.text());
        let kinds =
            Vec::from_iter((0..self.samples.len()).map(|index| self.kind(TerminalId(index))));
        let mut at = 0;
        while at < text.len() {
            at = match self.matcher.longest(&text[at..]) {
                Some(Match { length, terminal }) => {
                    terminal
                        .into_iter()
                        .for_each(|it| lexed.push(kinds[it.0], (at..at + length).into()));
                    at + length
                }
                None => self.stray(&mut lexed, at),
            };
        }
        lexed
    }

    /// Reports text that is no token, and returns where it ends.
    fn stray(&self, lexed: &mut Lexed<AnyKind>, at: usize) -> usize {
        let source = lexed.source.clone();
        let is_of_word = |character: char| character.is_alphanumeric() || character == '_';
        let (before, rest) = source.text().split_at(at);
        let names = || self.samples.iter().map(String::as_str);
        let has_words = matches!(self.grammar.lexing, Lexing::Names)
            && names().any(|name| name.chars().count() > 1 && name.starts_with(is_of_word));
        if !has_words || !rest.starts_with(is_of_word) || lexed.is_full() {
            let length = rest.chars().next().map_or(1, char::len_utf8);
            lexed.stray_character((at..at + length).into(), "this grammar");
            return at + length;
        }
        let start = before.trim_end_matches(is_of_word).len();
        let word =
            Span::from(start..at + rest.find(|next| !is_of_word(next)).unwrap_or(rest.len()));
        while lexed.tokens.pop_if(|token| token.span.end() > start).is_some() {}
        let message = format!("{} is not a terminal of this grammar", quoted(source.slice(word)));
        let mut error = Diagnostic::syntax(Code::StrayCharacter, source.place(word), message)
            .suggesting(names());
        if self.grammar.notation == Notation::Lalrpop && lexed.errors.is_empty() {
            error = error
                .note("the grammar's lexer is external, so its input is the names of terminals")
                .advise(Setting::Lexer, "reads real text");
        }
        lexed.push(AnyKind::INVALID, word);
        lexed.report(error);
        word.end()
    }

    /// The terminals of a text that has no error.
    pub fn terminals(&self, text: &str) -> Option<Vec<TerminalId>> {
        let tokens = self.lex(&Source::new("", text).ok()?).into_tokens().ok()?;
        tokens.iter().map(|token| token.kind.terminal).collect()
    }

    /// A text that is read as this sentence, if one is found. With `random`, tokens vary.
    pub fn text(&self, sentence: &[TerminalId], mut random: Option<&mut Rng>) -> Option<String> {
        let words = sentence.iter().map(|&terminal| {
            let own = random.as_deref_mut().filter(|_| self.borrowed.is_none());
            let varied = own.and_then(|random| self.matcher.random_text(terminal, random));
            varied.unwrap_or_else(|| self.samples[terminal.0].clone())
        });
        let words = Vec::from_iter(words);
        let quoted_names =
            || Vec::from_iter(sentence.iter().map(|&terminal| self.grammar[terminal].to_string()));
        let mut texts = [words.join(self.separator)]
            .into_iter()
            .chain(std::iter::once_with(|| quoted_names().join(" ")));
        texts.find(|text| self.terminals(text).as_deref() == Some(sentence))
    }
}

/// White space is skipped unless the grammar says what is.
fn token_rules(grammar: &Grammar) -> Vec<TokenRule> {
    let rule =
        |pattern, rank, terminal| TokenRule { pattern, span: Span::default(), rank, terminal };
    let spaces = |rank| rule(Terminal::Regex(r"\s+".into()), rank, None);
    match &grammar.lexing {
        Lexing::BuiltIn(rules) if rules.iter().any(|rule| rule.terminal.is_none()) => rules.clone(),
        Lexing::BuiltIn(rules) => rules.iter().cloned().chain([spaces(usize::MAX)]).collect(),
        Lexing::Names => {
            let names = grammar.token_ids().flat_map(|id| {
                let spellings = [(grammar[id].name(), 2), (grammar[id].to_string(), 1)];
                spellings.map(|(text, rank)| rule(Terminal::Quoted(text), rank, Some(id)))
            });
            let aliases = grammar.aliases.iter().flat_map(|(alias, id)| {
                [alias.clone(), Terminal::Quoted(alias.clone()).to_string()]
                    .map(|text| rule(Terminal::Quoted(text), 1, Some(*id)))
            });
            let has_blank = grammar.token_ids().any(|id| grammar[id].name().trim().is_empty());
            let skipped =
                if has_blank { rule(Terminal::Regex(r"\s".into()), 0, None) } else { spaces(0) };
            names.chain(aliases).chain([skipped]).collect()
        }
    }
}
