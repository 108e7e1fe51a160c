//! Reading real text for a grammar with the lexer of a built-in language.

use std::collections::HashMap;

use super::{Borrowed, Tokeniser, unclassified};
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Code, Diagnostic};
use crate::lab::grammar::TerminalId;
use crate::source::Source;
use crate::syntax::term::{Constructor, Term};
use crate::syntax::{AnyKind, Lexed, Terminals, Token, TokenClass, TokenKind};

/// One of these is a token of each kind that has no fixed spelling.
const SAMPLES: &[&str] = &["x", "1", "true", "#t", "\"s\"", "/a/", "@x"];

impl Tokeniser<'_> {
    pub(super) fn borrow_samples(&self, samples: &mut [String]) {
        let mut is_sampled = vec![false; samples.len()];
        for sample in SAMPLES {
            if let Some([terminal]) = self.terminals(sample).as_deref()
                && !std::mem::replace(&mut is_sampled[terminal.0], true)
            {
                samples[terminal.0] = sample.to_string();
            }
        }
    }

    /// A token is the terminal that the language's own grammar calls it, or that its specification
    /// does. A name or a stray sign that the grammar has as a terminal is that, so new keywords
    /// and operators need no new lexer.
    pub(super) fn lex_borrowed(
        &self,
        Borrowed { language, mode }: Borrowed,
        source: &Source,
    ) -> Lexed<AnyKind> {
        let ids: HashMap<String, TerminalId> = self
            .grammar
            .token_ids()
            .filter(|id| !self.grammar.lexer.unread.contains(id))
            .map(|id| (self.grammar[id].name(), id))
            .collect();
        let Terminals { lexed: theirs, names } = language.terminals(source, mode);
        let constructors = language.tokens(source, mode).unwrap_or_default();
        let mut lexed = Lexed { errors: theirs.errors, ..Lexed::new(source) };
        let mut tokens = theirs.tokens.iter().enumerate().peekable();
        while let Some((index, &Token { kind, mut span })) = tokens.next() {
            let their_name = kind.terminal.map(|terminal| names[terminal.0]);
            let is_new = |text: &str| ids.contains_key(text) && !names.contains(&text);
            let mut is_joined = false;
            while let Some((_, next)) = tokens.next_if(|(_, next)| {
                next.span.start() == span.end() && is_new(source.slice(span.to(next.span)))
            }) {
                (span, is_joined) = (span.to(next.span), true);
            }
            let text = source.slice(span);
            let is_own = is_joined
                || (is_new(text)
                    && (kind.class != TokenClass::Number
                        || their_name.is_none_or(|name| !ids.contains_key(name))));
            let constructor = match constructors.get(index) {
                Some(Term::Constructor(Constructor { name, .. })) => Some(name.as_ref()),
                _ => None,
            };
            let mut candidates =
                [is_own.then_some(text), their_name, constructor].into_iter().flatten();
            let matched = || self.modes[0].whole(text)?.terminal();
            if let Some(terminal) =
                candidates.find_map(|name| ids.get(name).copied()).or_else(matched)
            {
                lexed.push(unclassified(terminal), span);
                if is_own {
                    lexed.errors.retain(|error| !span.range().contains(&error.span().start()));
                }
                continue;
            }
            lexed.push(AnyKind::INVALID, span);
            if let Some(name) = their_name {
                let message = format!("this grammar has no terminal for {}", quoted(text));
                let error = Diagnostic::syntax(Code::UnexpectedToken, source.place(span), message);
                lexed.report(
                    error.note(format!("the lexer of {} calls it `{name}`", language.name())),
                );
            }
        }
        lexed
    }
}
