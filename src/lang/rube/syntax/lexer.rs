//! From text to tokens. What a character means depends on the dialect and on the token before it,
//! so this lexer is written by hand.

use std::sync::Arc;

use super::dialect::Dialect;
use super::grammar::additions;
use super::hints;
use super::hints::dialect::Construct;
use super::hints::keywords::instead_of_logic;
use super::hints::syntax::ordering;
use super::token::{Kind, Token};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Source, Span};
use crate::syntax::custom::Custom;
use crate::syntax::lexical::{self, extension};
use crate::syntax::pasted::SingleQuotes;
use crate::syntax::{Lexed, Mode};

pub(crate) fn lex(source: &Source, dialect: Dialect, mode: Mode) -> Lexed<Kind> {
    lex_for(source, dialect, mode, None)
}

pub(crate) fn lex_for(
    source: &Source,
    dialect: Dialect,
    mode: Mode,
    custom: Option<&Arc<Custom>>,
) -> Lexed<Kind> {
    lex_until(Lexed { custom: custom.cloned(), ..Lexed::new(source) }, dialect, mode, |_| false)
}

/// Gives up at so many errors.
pub(crate) fn try_lex(source: &Source, dialect: Dialect, most_errors: usize) -> Lexed<Kind> {
    lex_until(Lexed { most_errors, ..Lexed::new(source) }, dialect, Mode::Extended, Lexed::is_full)
}

fn lex_until(
    lexed: Lexed<Kind>,
    dialect: Dialect,
    mode: Mode,
    stops: impl Fn(&Lexed<Kind>) -> bool,
) -> Lexed<Kind> {
    let source = lexed.source.clone();
    let has_additions = lexed.custom.is_some() || !additions(dialect).is_empty();
    let mut lexer =
        Lexer { text: source.text(), dialect, mode, lexed, method: None, has_additions };
    let mut at = lexer.lexed.skip_shebang(mode);
    while at < source.text().len() && !stops(&lexer.lexed) {
        at = lexer.token(at);
    }
    lexer.lexed
}

struct Lexer<'a> {
    text: &'a str,
    dialect: Dialect,
    mode: Mode,
    lexed: Lexed<Kind>,
    method: Option<OpenMethod<'a>>,
    has_additions: bool,
}

/// In rube06 `-5` is a good name, so it is a number only where no parameter has that name.
struct OpenMethod<'a> {
    in_heading: bool,
    number_like_parameters: Vec<&'a str>,
    open_ifs: usize,
}

impl<'a> Lexer<'a> {
    fn previous(&self, back: usize) -> Option<Token> {
        self.lexed.tokens.iter().nth_back(back).copied()
    }

    fn follows(&self, kinds: &[Kind]) -> bool {
        self.previous(0).is_some_and(|token| kinds.contains(&token.kind))
    }

    /// From `start` through all the bytes after it that are wanted.
    fn run(&self, start: usize, is_wanted: impl Fn(u8) -> bool) -> Span {
        let length =
            self.text.as_bytes()[start + 1..].iter().take_while(|&&byte| is_wanted(byte)).count();
        (start..start + 1 + length).into()
    }

    fn starts_name(&self, byte: u8) -> bool {
        byte.is_ascii_alphabetic()
            || b"+-*_!?".contains(&byte)
            || (byte == b'/' && self.dialect == Dialect::Rube08)
    }

    fn name(&self, start: usize) -> Span {
        let whole = self.run(start, |byte| self.starts_name(byte) || byte.is_ascii_digit());
        // Once `+` is an operator, `a+b` is no name.
        let is_sign = |&at: &usize| {
            b"+-*/!?".contains(&self.text.as_bytes()[at]) && self.addition(at).is_some()
        };
        let end = self.has_additions.then(|| (start + 1..whole.end()).find(is_sign)).flatten();
        end.map_or(whole, |end| (start..end).into())
    }

    fn addition(&self, start: usize) -> Option<(Kind, usize)> {
        self.lexed.addition_at(start, additions(self.dialect))
    }

    /// A terminal of the grammar's own, unless it is a method's name or begins a longer token here.
    fn added_token(&self, start: usize) -> Option<(Kind, usize)> {
        let ((kind, length), first) = (self.addition(start)?, self.text.as_bytes()[start]);
        let is_name = self.starts_name(first) || first == b'/';
        let next = self.text.as_bytes().get(start + length).copied().unwrap_or_default();
        let is_after_operand = self.follows(&[
            Kind::Int,
            Kind::String,
            Kind::Regexp,
            Kind::Id,
            Kind::Field,
            Kind::True,
            Kind::False,
            Kind::Nil,
            Kind::RParen,
            Kind::End,
        ]);
        let is_longer = match first {
            b'-' if length == 1 => next.is_ascii_digit() && !is_after_operand,
            b'/' => self.dialect == Dialect::Rube06 && !is_after_operand,
            b'@' => length == 1 && self.starts_name(next),
            _ => first.is_ascii_alphabetic() && self.name(start).range().len() > length,
        };
        let is_method = is_name && self.follows(&[Kind::Dot, Kind::Def]);
        (!is_longer && !is_method).then_some((kind, length))
    }

    fn extension(&mut self, span: Span, what: &str) {
        if self.mode == Mode::Strict {
            self.lexed.report(extension(self.lexed.source.place(span), what));
        }
    }

    fn push(&mut self, kind: Kind, span: Span) -> usize {
        match (&mut self.method, kind) {
            (_, Kind::Def) if self.dialect == Dialect::Rube06 => {
                self.method = Some(OpenMethod {
                    in_heading: true,
                    number_like_parameters: Vec::new(),
                    open_ifs: 0,
                });
            }
            (Some(method), Kind::RParen) => method.in_heading = false,
            (Some(method), Kind::If) => method.open_ifs += 1,
            (Some(OpenMethod { open_ifs: 0, .. }), Kind::End) => self.method = None,
            (Some(method), Kind::End) => method.open_ifs -= 1,
            _ => {}
        }
        self.lexed.push(kind, span);
        span.end()
    }

    /// Lexes what begins at `start`, and returns where it ends.
    fn token(&mut self, start: usize) -> usize {
        if let Some((kind, length)) = self.has_additions.then(|| self.added_token(start)).flatten()
        {
            return self.push(kind, (start..start + length).into());
        }
        let bytes = self.text.as_bytes();
        let is_older = self.dialect == Dialect::Rube06;
        let one = Span::from(start..start + 1);
        let kind = match bytes[start] {
            b' ' | b'\t' | b'\r' | b'\n' => return start + 1,
            b'#' => {
                let comment = self.run(start, |byte| byte != b'\n' && byte != b'\r');
                self.lexed.comment(comment, self.mode, "comments");
                return comment.end();
            }
            b'0'..=b'9' => return self.integer(self.run(start, |byte| byte.is_ascii_digit())),
            b'"' => return self.delimited(start, Kind::String),
            b'/' if is_older && self.follows(&[Kind::Dot, Kind::Def]) => Kind::Id,
            b'/' if is_older => return self.delimited(start, Kind::Regexp),
            byte if self.starts_name(byte) => return self.word(self.name(start)),
            b'@' if bytes.get(start + 1).is_some_and(|&next| self.starts_name(next)) => {
                return self.field(self.name(start));
            }
            b'(' => Kind::LParen,
            b')' => Kind::RParen,
            b'.' => Kind::Dot,
            b',' => Kind::Comma,
            b';' => Kind::Semi,
            b'=' => Kind::Equal,
            b'<' if is_older => Kind::Less,
            b'{' if is_older => {
                self.extension(one, "classes in braces");
                Kind::LBrace
            }
            b'}' if is_older => Kind::RBrace,
            _ => return self.stray(start),
        };
        self.push(kind, one)
    }

    fn integer(&mut self, span: Span) -> usize {
        if lexical::integer(&self.text[span.range()]).is_none() {
            self.lexed.integer_out_of_range(span);
        }
        self.push(Kind::Int, span)
    }

    /// A string or a regex literal.
    fn delimited(&mut self, start: usize, kind: Kind) -> usize {
        let delimiter = self.text.as_bytes()[start];
        let end = self.run(start, |byte| byte != delimiter).end();
        if end < self.text.len() {
            return self.push(kind, (start..end + 1).into());
        }
        if kind == Kind::String {
            self.lexed.unclosed_string((start..end).into());
            return end;
        }
        let place = self.lexed.source.character_at(start);
        let error =
            Diagnostic::syntax(Code::UnclosedRegex, place, "this regex is never closed with `/`");
        self.lexed.report(error.note("a `/` divides only as a method: `a./(b)`"));
        self.push(Kind::Invalid, (start..end).into())
    }

    fn word(&mut self, span: Span) -> usize {
        let word = &self.text[span.range()];
        let kind = match (word, self.dialect) {
            ("class", _) => Kind::Class,
            ("def", _) => Kind::Def,
            ("if", _) => Kind::If,
            ("then", _) => Kind::Then,
            ("else", _) => Kind::Else,
            ("end", _) => Kind::End,
            ("true", Dialect::Rube06) => Kind::True,
            ("false", Dialect::Rube06) => Kind::False,
            ("new", Dialect::Rube06) => Kind::New,
            ("nil", Dialect::Rube08) => Kind::Nil,
            _ if self.is_negative_literal(word) => {
                self.extension(span, "negative literals");
                return self.integer(span);
            }
            _ => {
                self.check_digits(span);
                Kind::Id
            }
        };
        self.push(kind, span)
    }

    fn is_negative_literal(&mut self, word: &'a str) -> bool {
        let digits = word.strip_prefix('-').unwrap_or_default();
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return false;
        }
        if self.dialect == Dialect::Rube06
            && self.follows(&[Kind::Dot, Kind::Def, Kind::New, Kind::Class, Kind::Less])
        {
            return false;
        }
        let Some(method) = &mut self.method else { return true };
        if method.in_heading {
            method.number_like_parameters.push(word);
        }
        !method.number_like_parameters.contains(&word)
    }

    fn check_digits(&mut self, name: Span) {
        let is_checked = self.dialect == Dialect::Rube08 && self.mode == Mode::Strict;
        if is_checked && self.text[name.range()].bytes().any(|byte| byte.is_ascii_digit()) {
            self.extension(name, "digits in names");
        }
    }

    fn field(&mut self, span: Span) -> usize {
        if self.dialect == Dialect::Rube06 {
            return self.of_other_dialect(Construct::Field, span);
        }
        self.check_digits(span);
        self.push(Kind::Field, span)
    }

    fn of_other_dialect(&mut self, construct: Construct, span: Span) -> usize {
        self.lexed
            .report(hints::dialect::of_other_dialect(construct, self.lexed.source.place(span)));
        self.push(Kind::Invalid, span)
    }

    fn lacking(&mut self, range: std::ops::Range<usize>, message: &str, advice: String) -> usize {
        let place = self.lexed.source.place(range.clone().into());
        self.lexed.report(Diagnostic::syntax(Code::StrayCharacter, place, message).note(advice));
        self.push(Kind::Invalid, range.into())
    }

    /// A character that begins no token here, though in the other dialect it may.
    fn stray(&mut self, start: usize) -> usize {
        let span = self.lexed.source.character_at(start).span;
        let kinds = [1, 0].map(|back| self.previous(back).map(|token| token.kind));
        let last = self.previous(0).map_or(span, |token| token.span);
        let closing_slash = || self.text[start..].bytes().take(200).position(|byte| byte == b'/');
        match (self.dialect, &self.text[span.range()], kinds) {
            (Dialect::Rube08, "<", [Some(Kind::Class), Some(Kind::Id)]) => {
                self.lexed.tokens.pop();
                self.of_other_dialect(Construct::NamedClass, last.to(span))
            }
            (Dialect::Rube08, "|", [_, Some(Kind::Id)])
                if self.text[last.range()].starts_with('/') =>
            {
                let end = closing_slash().map_or(span.end(), |length| start + length + 1);
                self.lexed.tokens.pop();
                self.of_other_dialect(Construct::Regexp, (last.start()..end).into())
            }
            (_, "<" | ">", [_, Some(Kind::Id | Kind::Int | Kind::Field | Kind::RParen)]) => {
                let span = Span::from(
                    start..span.end() + usize::from(self.text[span.end()..].starts_with('=')),
                );
                self.lexed.report(ordering(self.lexed.source.place(span), self.dialect));
                self.push(Kind::Invalid, span)
            }
            (_, mark @ ("&" | "|"), _) if self.text[span.end()..].starts_with(mark) => {
                let message = format!("Rube has no `{mark}{mark}`");
                self.lacking(
                    start..start + 2,
                    &message,
                    instead_of_logic(mark == "&", self.dialect),
                )
            }
            (_, "[", _) => {
                let line = self.text[start..].bytes().take(200).take_while(|&byte| byte != b'\n');
                let length =
                    line.enumerate().filter(|it| it.1 == b']').last().map_or(1, |(at, _)| at + 1);
                self.lacking(
                    start..start + length,
                    "Rube has no arrays",
                    "objects that hold one another can make a list".into(),
                )
            }
            _ => self.lexed.stray(start, "Rube", SingleQuotes::Unused, self.mode),
        }
    }
}
