//! The lexical forms and mistakes that languages have in common.

use std::borrow::Cow;

use super::pasted::{curly_closer, lookalike};
use super::{Lexed, Mode, TokenClass, TokenKind};
use crate::diagnostic::wording::{character_name, quoted};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Place, Span};

/// The error for something that `--strict` refuses. `what` is plural: "comments".
pub(crate) fn extension(place: Place, what: &str) -> Diagnostic {
    let message = format!("{what} are an extension, and this is strict mode");
    Diagnostic::syntax(Code::Extension, place, message).marked("not in the published language")
}

/// The length of a comment that nests, given the text after its opener. `None` if it never closes.
pub(crate) fn nested_comment_length(rest: &str, opener: &str, closer: &str) -> Option<usize> {
    let bytes = rest.as_bytes();
    let mut open = 1;
    let mut at = 0;
    while open > 0 {
        let here = bytes.get(at..).filter(|here| !here.is_empty())?;
        if here.starts_with(closer.as_bytes()) {
            open -= 1;
            at += closer.len();
        } else if here.starts_with(opener.as_bytes()) {
            open += 1;
            at += opener.len();
        } else {
            at += 1;
        }
    }
    Some(at)
}

/// What a string literal with no escapes stands for.
pub(crate) fn plain_string(literal: &str) -> Cow<'_, str> {
    let contents = &literal[1..literal.len() - 1];
    if contents.contains('\r') { contents.replace("\r\n", "\n").into() } else { contents.into() }
}

impl<K: TokenKind> Lexed<K> {
    /// Takes a first line `#!...` as a comment, and returns where lexing should begin.
    pub fn skip_shebang(&mut self, mode: Mode) -> usize {
        let text = self.source.text();
        if !text.starts_with("#!") {
            return 0;
        }
        let end = text.find(['\n', '\r']).unwrap_or(text.len());
        self.comment((0..end).into(), mode, "`#!` lines");
        end
    }

    pub fn comment(&mut self, span: Span, mode: Mode, what: &str) {
        self.comments.push(span);
        if mode == Mode::Strict {
            self.report(extension(self.source.place(span), what));
        }
    }

    /// A comment that opens at `opener` and takes the rest of the text.
    pub fn unclosed_comment(&mut self, opener: Span, closer: &str) {
        let rest = Span::from(opener.start()..self.source.text().len());
        let opening = self.source.slice(opener);
        let message = format!("this comment is never closed with `{closer}`");
        let mut error =
            Diagnostic::syntax(Code::UnclosedComment, self.source.place(opener), message)
                .marked("it opens here");
        if self.source.slice(rest).contains(closer) {
            error = error.note(format!("comments nest: each `{opening}` needs its own `{closer}`"));
        }
        self.push(K::INVALID, rest);
        self.report(error);
    }

    /// A string that opens at the start of `rest` and takes the rest of the text.
    pub fn unclosed_string(&mut self, rest: Span) {
        let quote = |span: Span| Span::from(span.start()..span.start() + 1);
        // One missing quote turns every later string inside out, so blame the first that looks so.
        let runaway = self.tokens.iter().position(|token| {
            token.kind.class() == TokenClass::String
                && self.source.slice(token.span).contains(['\n', '\r'])
        });
        let opener = quote(runaway.map_or(rest, |index| self.tokens[index].span));
        let message = "this string is never closed with `\"`";
        let mut error =
            Diagnostic::syntax(Code::UnclosedString, self.source.place(opener), message)
                .marked("it opens here");
        if let Some(index) = runaway {
            error.message = "a closing `\"` is missing, most likely in this string".into();
            error = error
                .marked("this string runs past the end of its line")
                .label(quote(rest), "this last quote is left with no partner");
            self.tokens.truncate(index);
            self.comments.retain(|comment| comment.start() < opener.start());
            self.errors.retain(|error| error.span().start() < opener.start());
        }
        self.push(K::INVALID, opener.to(rest));
        self.report(curly_closer(&self.source, opener).unwrap_or(error));
    }

    /// A character that begins no token. A run of them is one mistake, unless each has its own fix.
    pub fn stray_character(&mut self, span: Span, language: &str) {
        if let Some(error) = lookalike(&self.source, span.start()) {
            self.push(K::INVALID, error.span());
            return self.report(error);
        }
        if let Some(last) = self.tokens.last_mut()
            && last.kind == K::INVALID
            && last.span.end() == span.start()
        {
            last.span = last.span.to(span);
            return;
        }
        let character = self.source.slice(span).chars().next().unwrap_or_default();
        let span = Span::from(span.start()..span.start() + character.len_utf8());
        let name = character_name(character);
        let message = format!("{name} does not start any token in {language}");
        self.push(K::INVALID, span);
        self.report(
            Diagnostic::syntax(Code::StrayCharacter, self.source.place(span), message)
                .marked("unexpected character"),
        );
    }

    pub fn integer_out_of_range(&mut self, span: Span) {
        self.report(out_of_range(self.source.place(span)));
    }
}

/// The warning for a `\n` in a string of a language that has no escapes.
pub(crate) fn false_escape(literal: Place, language: &str) -> Option<Diagnostic> {
    let mut pairs = literal.text().as_bytes().windows(2);
    let start = literal.span.start()
        + pairs.position(|pair| matches!(pair, [b'\\', b'n' | b't' | b'r']))?;
    let place = literal.source.place((start..start + 2).into());
    let message = format!("{language} has no escapes, so `{}` is two characters", place.text());
    let warning = Diagnostic::meaning(Code::NoEscapes, place, message).into_warning();
    Some(warning.note("a string may hold a real line break or tab"))
}

pub(crate) fn out_of_range(literal: Place) -> Diagnostic {
    let message = format!("the integer {} does not fit in 63 bits", quoted(literal.text()));
    Diagnostic::syntax(Code::IntegerOutOfRange, literal, message)
        .marked("out of range")
        .note(format!("integers run from {SMALLEST_INTEGER} to {LARGEST_INTEGER}"))
}

pub(crate) const LARGEST_INTEGER: i64 = i64::MAX >> 1;
pub(crate) const SMALLEST_INTEGER: i64 = i64::MIN >> 1;

/// The value of decimal digits with an optional sign, if it fits in 63 bits.
pub(crate) fn integer(digits: &str) -> Option<i64> {
    digits.parse().ok().filter(|value| (SMALLEST_INTEGER..=LARGEST_INTEGER).contains(value))
}
