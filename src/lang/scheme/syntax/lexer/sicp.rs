//! Real Scheme's tokens. A word runs to the next delimiter.
//!
//! The syntax of other Schemes is read too, so that it can be laid out, and refused by name.

use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Certainty, Code, Diagnostic, Edit};
use crate::lang::scheme::syntax::dialect::Dialect;
use crate::lang::scheme::syntax::literal::{character, string_contents, unknown_escape};
use crate::lang::scheme::syntax::number::is_number;
use crate::lang::scheme::syntax::token::{Kind, closer_of};
use crate::sort::StableSort;
use crate::source::{Source, Span};
use crate::syntax::lexical::nested_comment_length;
use crate::syntax::pasted::{LINE_SEPARATORS, SingleQuotes, disguises, fence};
use crate::syntax::{Lexed, Mode};

const KNOWN_LANGUAGES: [&str; 8] =
    ["sicp", "planet neil/sicp", "racket", "racket/base", "scheme", "scheme/base", "r5rs", "r7rs"];
/// What pasting makes of our punctuation, or leaves unseen. No name is meant to have one.
const PASTED: &str = "“”„‘’（）\u{FEFF}\u{200B}\u{AD}\x1A";

pub(crate) fn is_delimiter(character: char) -> bool {
    character.is_whitespace() || matches!(character, '(' | ')' | '[' | ']' | '"' | ';')
}

fn word_length(text: &str) -> usize {
    text.find(is_delimiter).unwrap_or(text.len())
}

fn line_length(text: &str) -> usize {
    text.find(['\n', '\r']).unwrap_or(text.len())
}

/// Of a text that begins with a mark, as far as the next such mark that is not escaped.
fn quoted_length(text: &str) -> Option<usize> {
    let (bytes, mut at) = (text.as_bytes(), 1);
    while *bytes.get(at)? != bytes[0] {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    Some(at + 1)
}

/// The error for a `#lang` line that names a language which is not this one.
pub(crate) fn unknown_language(source: &Source) -> Option<Diagnostic> {
    if !source.text().contains("#lang ") && !source.text().contains("#reader") {
        return None;
    }
    let is_unknown = |&comment: &Span| {
        let line = source
            .slice(comment)
            .split(|it| it == ';' || LINE_SEPARATORS.contains(&it))
            .next()
            .unwrap_or_default();
        let words = line.strip_prefix("#lang").map(|it| Vec::from_iter(it.split_whitespace()));
        line.starts_with("#reader")
            || words.is_some_and(|words| !KNOWN_LANGUAGES.contains(&words.join(" ").as_str()))
    };
    let place = source.place(lex(source).comments.into_iter().find(is_unknown)?);
    if let Some(error) =
        disguises(source, place.span, "").next().filter(|_| !place.text().contains(';'))
    {
        return Some(error);
    }
    let message = format!("{} is not supported", quoted(place.text()));
    let error = Diagnostic::syntax(Code::Unsupported, place, message);
    Some(error.note("terp reads `#lang sicp`, and as much of `#lang racket` as is Scheme"))
}

enum Lexeme {
    Token(Kind),
    Space,
    Comment,
    /// `#;`
    Skip,
}

/// A `#;` whose datum has not ended yet.
struct Skip {
    mark: Span,
    first_token: usize,
    depth: isize,
}

pub(super) fn lex(source: &Source) -> Lexed<Kind> {
    let (mut lexed, text) = (Lexed::new(source), source.text());
    let (mut at, mut depth, mut skips) = (0, 0, Vec::<Skip>::new());
    while at < text.len() {
        let (lexeme, length) = next(&mut lexed, at);
        let span = Span::from(at..at + length);
        at += length;
        let kind = match lexeme {
            Lexeme::Token(kind) => kind,
            Lexeme::Space => continue,
            Lexeme::Comment => {
                lexed.comments.push(span);
                continue;
            }
            Lexeme::Skip => {
                skips.push(Skip { mark: span, first_token: lexed.tokens.len(), depth });
                continue;
            }
        };
        lexed.push(kind, span);
        depth += isize::from(kind == Kind::LParen) - isize::from(kind == Kind::RParen);
        while let Some(Skip { mark, .. }) = skips.pop_if(|skip| depth < skip.depth) {
            let message = "this `#;` has no expression after it to comment out";
            lexed.report(Diagnostic::syntax(Code::UnexpectedToken, source.place(mark), message));
        }
        let ends_datum = !matches!(kind, Kind::Quote | Kind::LParen);
        if let Some(Skip { mark, first_token, .. }) =
            skips.pop_if(|it| ends_datum && depth == it.depth)
        {
            lexed.tokens.truncate(first_token);
            while lexed.comments.pop_if(|comment| comment.start() > mark.start()).is_some() {}
            lexed.comments.push(mark.to(span));
        }
    }
    if let Some(Skip { mark, first_token, .. }) = skips.first() {
        let message = "the expression that this `#;` comments out never ends";
        lexed.tokens.truncate(*first_token);
        lexed.report(Diagnostic::syntax(Code::UnclosedComment, source.place(*mark), message));
    }
    match_brackets(&mut lexed, depth);
    lexed
}

/// What begins at an offset, and its length.
fn next(lexed: &mut Lexed<Kind>, at: usize) -> (Lexeme, usize) {
    let source = lexed.source.clone();
    let rest = &source.text()[at..];
    let (kind, length) = match rest.chars().next().unwrap_or_default() {
        first if first.is_whitespace() => {
            return (Lexeme::Space, rest.len() - rest.trim_start().len());
        }
        ';' => return (Lexeme::Comment, line_length(rest)),
        '#' => return after_hash(lexed, at),
        '(' | '[' => (Kind::LParen, 1),
        ')' | ']' => (Kind::RParen, 1),
        ',' if rest.starts_with(",@") => (Kind::Quote, 2),
        '\'' | '`' | ',' if fence(&source, at).is_none() => (Kind::Quote, 1),
        first if first == '`' || PASTED.contains(first) => {
            let end = lexed.stray(at, "Scheme", SingleQuotes::Prefix, Mode::Extended);
            return (Lexeme::Space, end - at);
        }
        '"' => {
            let Some(length) = quoted_length(rest) else {
                lexed.unclosed_string((at..at + rest.len()).into());
                return (Lexeme::Space, rest.len());
            };
            if let Err(offset) = string_contents(&rest[..length], Dialect::Sicp) {
                lexed.report(unknown_escape(&source, at + offset));
            }
            (Kind::String, length)
        }
        // A bar with no partner on its line is a name, as in a grammar that is quoted.
        '|' if !rest[1..].starts_with(is_delimiter) => {
            let barred =
                quoted_length(rest).filter(|&length| line_length(&rest[..length]) == length);
            (Kind::Id, barred.unwrap_or_else(|| word_length(rest)))
        }
        _ => match &rest[..word_length(rest)] {
            "." => (Kind::Dot, 1),
            word if is_number(word) => (Kind::Int, word.len()),
            word => (Kind::Id, word.len()),
        },
    };
    (Lexeme::Token(kind), length)
}

fn after_hash(lexed: &mut Lexed<Kind>, at: usize) -> (Lexeme, usize) {
    let source = lexed.source.clone();
    let rest = &source.text()[at..];
    let starts = |prefixes: &[&str]| Some(prefixes.iter().find(|it| rest.starts_with(**it))?.len());
    if let Some(length) = starts(&["#,@", "#,", "#'", "#`", "#?="]) {
        return (Lexeme::Token(Kind::Quote), length);
    }
    let (kind, length) = match rest.as_bytes().get(1) {
        Some(b';') => return (Lexeme::Skip, 2),
        Some(b'|') => {
            let Some(length) = nested_comment_length(&rest[2..], "#|", "|#") else {
                lexed.unclosed_comment((at..at + 2).into(), "|#");
                return (Lexeme::Space, rest.len());
            };
            return (Lexeme::Comment, 2 + length);
        }
        // Guile ends the header of a script with `!#`.
        Some(b'!') if at == 0 && !rest[2..].starts_with(char::is_alphabetic) => {
            return (Lexeme::Comment, rest.find("\n!#").map_or(line_length(rest), |end| end + 3));
        }
        Some(b'\\') => {
            let first = rest[2..].chars().next();
            let end = 2 + first.map_or(0, char::len_utf8);
            let length =
                end + if first.is_some_and(is_delimiter) { 0 } else { word_length(&rest[end..]) };
            if character(&rest[..length]).is_none() {
                let place = source.place((at..at + length).into());
                let message = format!("{} is not a character", quoted(place.text()));
                let error = Diagnostic::syntax(Code::UnknownEscape, place, message);
                lexed.report(
                    error.note(r"a character is written `#\a`, `#\space`, `#\newline` or `#\x41`"),
                );
            }
            (Kind::Hashed, length)
        }
        _ => {
            let (word, after) = rest.split_at(word_length(rest));
            match word.to_ascii_lowercase().as_str() {
                "#lang" | "#reader" => return (Lexeme::Comment, line_length(rest)),
                "#!r6rs" | "#!r7rs" | "#!no-fold-case" => return (Lexeme::Comment, word.len()),
                "#t" | "#f" | "#true" | "#false" => (Kind::Hashed, word.len()),
                _ if is_number(word) => (Kind::Int, word.len()),
                _ if word.starts_with("#%") => (Kind::Id, word.len()),
                _ if after.starts_with(['(', '[']) => (Kind::LParen, word.len() + 1),
                _ if after.starts_with('"') => {
                    (Kind::Hashed, word.len() + quoted_length(after).unwrap_or(0))
                }
                _ => (Kind::Hashed, word.len()),
            }
        }
    };
    (Lexeme::Token(kind), length)
}

/// To the grammar a bracket is a parenthesis. `surplus` is how many more open than close.
fn match_brackets(lexed: &mut Lexed<Kind>, mut surplus: isize) {
    let source = lexed.source.clone();
    let (mut open, mut is_lost) = (Vec::<Span>::new(), false);
    let closes =
        |opener: Span, closer: Span| closer_of(source.slice(opener)) == source.slice(closer);
    for token in std::mem::take(&mut lexed.tokens) {
        if token.kind == Kind::LParen {
            open.push(token.span);
        } else if let Some(opener) = open.pop_if(|_| token.kind == Kind::RParen)
            && !closes(opener, token.span)
            && !is_lost
        {
            let (due, found) = (closer_of(source.slice(opener)), source.slice(token.span));
            let message = format!("expected `{due}`, found `{found}`");
            let error =
                Diagnostic::syntax(Code::UnexpectedToken, source.place(token.span), message)
                    .label(opener, "this is still open");
            let fix = |error: Diagnostic, advice: String, span, text: &str| {
                error.fix(Certainty::Guess, advice, vec![Edit::replace(span, text)])
            };
            if surplus > 0 && open.last().is_some_and(|&outer| closes(outer, token.span)) {
                lexed.report(fix(
                    error,
                    format!("put `{due}` before it"),
                    token.span.before(),
                    due,
                ));
                lexed.push(Kind::RParen, token.span.before());
                (surplus, _) = (surplus - 1, open.pop());
            } else if surplus < 0 {
                lexed.report(fix(error, "remove it".into(), token.span, ""));
                open.push(opener);
                surplus += 1;
                continue;
            } else if surplus == 0 {
                lexed.report(fix(error, format!("write `{due}`"), token.span, due));
            } else {
                // The parser will find what is missing, and each later pair would seem wrong.
                is_lost = true;
            }
        }
        lexed.tokens.push(token);
    }
    lexed.errors.stable_sort_by_key(Diagnostic::span);
}
