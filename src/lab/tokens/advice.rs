//! What a user needs to know of a lexer that is incomplete, or partly guessed.

use super::{Tokeniser, full_matcher, named_terminals, usual};
use crate::diagnostic::wording::{all_of, quoted};
use crate::diagnostic::{Code, Detail, Diagnostic, Setting};
use crate::lab::grammar::lexer::{Assumed, Basis};
use crate::lab::grammar::{Notation, Terminal, TerminalId};
use crate::source::Span;
use crate::syntax::{AnyKind, Lexed};

/// What opens each usual comment, and a regex for it.
const COMMENTS: &[(&str, &str)] = &[
    ("//", "//.*"),
    ("/*", r"(?s)/\*.*?\*/"),
    ("(*", r"(?s)\(\*.*?\*\)"),
    ("#", "#.*"),
    ("--", "--.*"),
    (";", ";.*"),
    ("%", "%.*"),
];

impl Tokeniser<'_> {
    /// Says why a text fails at `stuck`, if that is for lack of a token or of a comment. Returns whether the
    /// one error that is then left is all that is worth saying.
    pub fn explain(&self, lexed: &mut Lexed<AnyKind>, stuck: Span) -> bool {
        if self.borrowed.is_some() || lexed.is_cut {
            return false;
        }
        if let Some((opener, regex)) = self.comment_at(lexed, stuck.start()) {
            let code = lexed
                .errors
                .first()
                .filter(|it| it.span().start() <= stuck.start())
                .map_or(Code::UnexpectedToken, |it| it.code);
            let place = lexed.source.place(opener);
            let closed =
                format!("{}x{}", place.text(), if place.text() == "(*" { "*)" } else { "*/" });
            if self.terminals(&closed).is_some_and(|it| it.is_empty()) {
                let message = format!("this {} is never closed", quoted(place.text()));
                lexed.errors = vec![Diagnostic::syntax(Code::UnclosedComment, place, message)];
                return true;
            }
            let message = format!(
                "{} looks like a comment, and the grammar has no such comments",
                quoted(place.text())
            );
            lexed.errors = vec![
                Diagnostic::syntax(code, place, message).advise(Setting::Skip(regex), "skips them"),
            ];
            return true;
        }
        let grammar = self.grammar;
        let is_bare = |id: &TerminalId| {
            matches!(grammar[*id], Terminal::Bare(_)) && grammar.end_marker != Some(*id)
        };
        let is_external =
            grammar.notation == Notation::Lalrpop && grammar.lexer.basis == Basis::Names;
        let missing = Vec::from_iter(
            named_terminals(grammar)
                .filter(|id| is_bare(id) || is_external && !grammar.has_lexer()),
        );
        let Some(error) = lexed
            .errors
            .first()
            .filter(|it| it.code == Code::StrayCharacter && !missing.is_empty())
        else {
            return false;
        };
        let names = Vec::from_iter(missing.iter().map(|&id| grammar[id].name()));
        let text = lexed.source.text()[error.span().start()..].lines().next().unwrap_or_default();
        let fits = |regex: &&str| {
            let is_match = full_matcher(&Terminal::Regex(regex.to_string()));
            text.char_indices().take(80).any(|(at, last)| is_match(&text[..at + last.len_utf8()]))
        };
        let example =
            names.iter().find_map(|name| Some((name.clone(), usual::token(name).filter(fits)?)));
        let (name, regex) = example.unwrap_or(("NAME".into(), "REGEX"));
        let mut error = match grammar.notation.is_textbook() || grammar.has_lexer() {
            true => error.clone().note(format!(
                "these have no pattern, so each is typed as its name: {}",
                all_of(&Vec::from_iter(names.iter().map(String::as_str)))
            )),
            false => error
                .clone()
                .note("the grammar's lexer is external, so its input is the names of terminals")
                .advise(Setting::Lexer, "reads real text"),
        };
        error = error
            .advise(Setting::Token(name, regex), "gives a token a pattern")
            .with_detail(Detail::MissingTokens);
        lexed.errors[0] = error;
        let is_final = lexed.errors.len() > 1;
        lexed.errors.truncate(1);
        is_final
    }

    /// The opener and the regex of the comment that an offset lies in, unless the lexer skips that.
    fn comment_at(&self, lexed: &Lexed<AnyKind>, at: usize) -> Option<(Span, &'static str)> {
        let text = lexed.source.text();
        let line = text[..at].rfind(['\n', '\r']).map_or(0, |it| it + 1);
        let first = lexed.tokens.partition_point(|it| it.span.start() < line);
        let mut starts =
            lexed.tokens[first..].iter().map(|it| it.span.start()).take_while(|&it| it <= at + 1);
        starts.find_map(|start| {
            let (before, rest) = text.split_at(start);
            let &(opener, regex) = COMMENTS.iter().find(|it| rest.starts_with(it.0))?;
            let is_terminal = self.terminals(opener).is_some_and(|it| it.len() < 2);
            let is_apart =
                before.is_empty() || before.ends_with(|it: char| it.is_whitespace() || it == ';');
            // A lone sign is as likely a slip.
            let has_words = rest.lines().next()?.contains(char::is_alphabetic) || opener.len() > 1;
            let is_first = text[line..start].trim().is_empty();
            (!is_terminal
                && is_apart
                && has_words
                && (is_first || !";%".contains(opener) && opener != "--"))
                .then_some(((start..start + opener.len()).into(), regex))
        })
    }

    /// A warning that says what was guessed, if any token of a text rests on a guess.
    pub fn assumptions(&self, lexed: &Lexed<AnyKind>) -> Vec<Diagnostic> {
        let (grammar, lexer) = (self.grammar, &self.grammar.lexer);
        let is_assumed = |terminal: TerminalId| {
            lexer.assumed.iter().any(|it| lexer.meanings(&terminal).contains(&it.token))
        };
        let is_used = lexed.tokens.iter().filter_map(|it| it.kind.terminal).any(is_assumed);
        let mut seen = std::collections::HashSet::new();
        let mut assumed = lexer
            .assumed
            .iter()
            .filter(|it| is_used && seen.insert(it.terminal))
            .filter_map(|&Assumed { terminal, token, span }| {
                let name = grammar[terminal].name();
                let regex =
                    if terminal == token { usual::token(&name) } else { usual::character(&name) }?;
                Some((
                    token,
                    span,
                    format!("{} has no rule, so it is taken to be `{regex}`", quoted(&name)),
                ))
            });
        let warning = assumed.next().map(|(token, span, message)| {
            let warning = Diagnostic::meaning(Code::AssumedToken, grammar.place(span), message)
                .into_warning();
            let warning = assumed.fold(warning, |warning, other| warning.note(other.2));
            let name = grammar[token].name();
            warning
                .note(format!("a line `{name} = /REGEX/` gives it another meaning"))
                .advise(Setting::Token(name, "REGEX"), "does the same")
        });
        let split = lexer.unjoined.map(|span| {
            Diagnostic::meaning(Code::AssumedToken, grammar.place(span), "this spells out a word among other symbols, so each character is a token of its own")
                .note("spaces may then fall inside a word; give the word a rule of its own")
                .into_warning()
        });
        warning.into_iter().chain(split).collect()
    }
}
