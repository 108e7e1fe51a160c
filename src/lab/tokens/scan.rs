//! Running a grammar's own lexer over a text.

use super::matcher::Match;
use super::{Tokeniser, named_terminals, unclassified};
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Code, Diagnostic};
use crate::lab::grammar::lexer::{Basis, Effect, ModeChange, ModeId};
use crate::lab::grammar::{Terminal, TerminalId};
use crate::source::{Source, Span};
use crate::syntax::{AnyKind, Lexed, TokenKind};

const QUOTES: [char; 3] = ['"', '\'', '`'];

fn change_mode(modes: &mut Vec<ModeId>, change: ModeChange) {
    match (change, &modes[..]) {
        (ModeChange::Leave(_), [.., outer, inner]) if outer == inner => drop(modes.pop()),
        (ModeChange::Set(mode) | ModeChange::Leave(mode), _) => {
            modes.pop();
            modes.push(mode);
        }
        (ModeChange::Push(mode), _) => modes.push(mode),
        (ModeChange::Pop, [_]) => modes[0] = ModeId::INITIAL,
        (ModeChange::Pop, _) => drop(modes.pop()),
    }
}

impl Tokeniser<'_> {
    pub(super) fn lex_own(&self, source: &Source) -> Lexed<AnyKind> {
        let (mut lexed, text) = (Lexed::new(source), source.text());
        let (mut modes, mut at) = (vec![ModeId::INITIAL], 0);
        // The first piece of a token or a comment that has not ended.
        let mut opener: Option<Span> = None;
        // The token that has been begun, where, and how many modes lay under its own.
        let mut begun: Option<(TerminalId, Span, usize)> = None;
        while at < text.len() {
            let (depth, mode) = (modes.len(), modes[modes.len() - 1]);
            let found = self.modes[mode.0]
                .longest(text, at)
                .map(|it| (&self.modes[mode.0].rules[it.winner], it));
            let Some((rule, found)) = found.filter(|(rule, _)| rule.effect != Effect::Error) else {
                at = match begun
                    .map(|it| it.1)
                    .or(opener)
                    .filter(|_| text[at..].starts_with(['\n', '\r']))
                {
                    Some(first) => {
                        (modes, opener, begun) = (vec![ModeId::INITIAL], None, None);
                        unclosed(&mut lexed, first, at)
                    }
                    None => self.stray(&mut lexed, at),
                };
                continue;
            };
            let first = opener.take().unwrap_or((at..found.end).into());
            at = found.end;
            rule.changes.iter().for_each(|&change| change_mode(&mut modes, change));
            match rule.effect {
                Effect::Token(own) => {
                    let terminal = self.tie(mode, &found).unwrap_or(own);
                    lexed.push(unclassified(terminal), (first.start()..at).into());
                }
                Effect::More => opener = Some(first),
                Effect::Begin(terminal) => begun = begun.or(Some((terminal, first, depth))),
                Effect::Skip | Effect::Error => {}
            }
            if let Some((terminal, first, _)) = begun.take_if(|it| modes.len() <= it.2) {
                opener = None;
                lexed.push(unclassified(terminal), (first.start()..at).into());
            }
        }
        // What a line break would end is ended by the end of the text too.
        let ending = self.modes[modes[modes.len() - 1].0].whole("\n");
        let is_ended = begun.is_none()
            && ending.is_some_and(|it| !matches!(it.effect, Effect::More | Effect::Error));
        if let Some(first) = begun.map(|it| it.1).or(opener).filter(|_| !is_ended) {
            unclosed(&mut lexed, first, at);
        }
        lexed
    }

    fn tie(&self, mode: ModeId, found: &Match) -> Option<TerminalId> {
        let (ties, rules) = (&self.grammar.lexer.ties, &self.modes[mode.0].rules);
        if ties.is_empty() || found.rules.len() < 2 {
            return None;
        }
        let equals = found
            .rules
            .iter()
            .map(|&it| &rules[it])
            .filter(|it| it.rank == rules[found.winner].rank);
        let mut terminals = Vec::from_iter(equals.filter_map(|it| it.terminal()));
        terminals.sort_unstable();
        terminals.dedup();
        ties.iter().find(|it| it.1 == terminals).map(|it| it.0)
    }

    /// Reports text that is no token, and returns where it ends.
    fn stray(&self, lexed: &mut Lexed<AnyKind>, at: usize) -> usize {
        let (source, grammar) = (lexed.source.clone(), self.grammar);
        let is_of_word = |character: char| character.is_alphanumeric() || character == '_';
        let (before, rest) = source.text().split_at(at);
        let first = rest.chars().next().unwrap_or_default();
        let line =
            &rest[..rest.bytes().take(1000).position(|it| b"\n\r".contains(&it)).unwrap_or(0)];
        let line = if line.is_empty() && rest.len() < 1000 { rest } else { line };
        if QUOTES.contains(&first)
            && line.matches(first).count() % 2 == 1
            && self.modes[0]
                .whole(&format!("{first}a{first}"))
                .is_some_and(|it| it.terminal().is_some())
        {
            return unclosed(lexed, (at..at + 1).into(), at + line.len());
        }
        let names = || grammar.terminals.iter().map(Terminal::name);
        if grammar.lexer.basis != Basis::Names
            || !is_of_word(first)
            || lexed.is_full()
            || !named_terminals(grammar)
                .map(|id| grammar[id].name())
                .any(|it| it.chars().count() > 1 && it.starts_with(is_of_word))
        {
            lexed.stray_character((at..at + first.len_utf8()).into(), "this grammar");
            return at + first.len_utf8();
        }
        let start = before.trim_end_matches(is_of_word).len();
        let word =
            Span::from(start..at + rest.find(|next| !is_of_word(next)).unwrap_or(rest.len()));
        while lexed.tokens.pop_if(|token| token.span.end() > start).is_some() {}
        let message = format!("{} is not a terminal of this grammar", quoted(source.slice(word)));
        let error = Diagnostic::syntax(Code::StrayCharacter, source.place(word), message);
        lexed.push(AnyKind::INVALID, word);
        lexed.report(error.suggesting(Vec::from_iter(names()).iter().map(String::as_str)));
        word.end()
    }
}

/// Returns `end`, which is where it was given up.
fn unclosed(lexed: &mut Lexed<AnyKind>, opener: Span, end: usize) -> usize {
    let place = lexed.source.place(opener);
    let (code, what) = match place.text().contains(QUOTES) {
        true => (Code::UnclosedString, "string".into()),
        false => (Code::UnclosedComment, quoted(place.text())),
    };
    lexed.push(AnyKind::INVALID, (opener.start()..end).into());
    lexed.report(Diagnostic::syntax(code, place, format!("this {what} is never closed")));
    end
}
