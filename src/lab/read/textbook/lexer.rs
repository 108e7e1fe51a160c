//! From the lines of a textbook grammar to tokens. What a word is depends on which rules there are,
//! so the heads of the rules are found first.

use super::words::{Vocabulary, is_word_character};
use crate::diagnostic::Exception;
use crate::source::{Source, Span};
use crate::syntax::{self, Lexed, TokenClass, TokenKind};

pub(crate) type Token = syntax::Token<Kind>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Head,
    Arrow,
    Bar,
    Name,
    Terminal,
    Quoted,
    Epsilon,
    Invalid,
}

impl TokenKind for Kind {
    const INVALID: Self = Self::Invalid;
    const EXCEPTION: Option<Exception> = None;
    const INSERTABLE: &[Self] = &[Self::Arrow, Self::Head];

    fn class(self) -> TokenClass {
        match self {
            Self::Head | Self::Name => TokenClass::Name,
            Self::Arrow | Self::Bar => TokenClass::Operator,
            Self::Terminal | Self::Quoted => TokenClass::String,
            Self::Epsilon => TokenClass::Constant,
            Self::Invalid => TokenClass::Invalid,
        }
    }
}

/// In characters.
const LONGEST_QUOTED: usize = 200;
const ARROWS: &[&str] = &["::=", ":=", "-->", "->", "→", "⟶", "=>", "⇒"];

/// The name and the arrow that a line begins with, after any bullet.
fn heading(line: &str) -> Option<(Span, Span)> {
    let offset = |rest: &str| line.len() - rest.len();
    let text = line.trim_start();
    let bullet = text.strip_prefix(['-', '*', '•']).filter(|rest| rest.starts_with([' ', '\t']));
    let text = bullet.unwrap_or(text).trim_start();
    let arrow =
        |rest: &str| ARROWS.iter().find(|arrow| rest.starts_with(*arrow)).map(|it| it.len());
    let length = match text.chars().next()? {
        '<' => text.find('>')? + 1,
        first if first.is_alphabetic() || first == '_' => {
            let ends_name = |&(at, next): &(usize, char)| {
                !is_word_character(next) && (next != '-' || arrow(&text[at..]).is_some())
            };
            text.char_indices().find(ends_name)?.0
        }
        _ => return None,
    };
    let rest = text[length..].trim_start();
    let (name, arrow_start) = (offset(text), offset(rest));
    Some(((name..name + length).into(), (arrow_start..arrow_start + arrow(rest)?).into()))
}

pub(crate) fn begins_rule(line: &str) -> bool {
    heading(line).is_some()
}

/// The length of the quoted terminal that `text` begins with: `"a"`, `'a'`, `` `a` `` or `` *`a`* ``.
fn quoted_length(text: &str) -> Option<usize> {
    const QUOTES: [(&str, &str); 6] =
        [("*`", "`*"), ("`", "`"), ("\"", "\""), ("'", "'"), ("“", "”"), ("‘", "’")];
    QUOTES.iter().find_map(|(opener, closer)| {
        let inside = text.strip_prefix(opener)?;
        let ahead = inside.char_indices().take(LONGEST_QUOTED);
        let length = ahead.map(|(at, _)| at).find(|&at| inside[at..].starts_with(closer))?;
        // In `S -> " S "` the quotes are terminals themselves.
        let contents = &inside[..length];
        let is_padded = contents.trim() != contents && !contents.trim().is_empty();
        (!is_padded).then_some(opener.len() + length + closer.len())
    })
}

pub(super) fn unquoted(token: &str) -> &str {
    let mut inside = token.strip_prefix('*').map_or(token, |rest| &rest[..rest.len() - 1]).chars();
    inside.next();
    inside.next_back();
    inside.as_str()
}

pub(crate) fn lex(source: &Source) -> Lexed<Kind> {
    let text = source.text();
    let mut start = 0;
    let lines = Vec::from_iter(text.split(['\n', '\r']).map(|line| {
        start += line.len() + 1;
        (start - line.len() - 1, line)
    }));
    let heads = lines.iter().filter_map(|(_, line)| Some(&line[heading(line)?.0.range()]));
    let mut vocabulary = Vocabulary::new(heads);
    let mut rough = Lexed::new(source);
    for (start, line) in lines {
        split_line(&mut rough, start, line, &vocabulary);
    }
    let words = std::mem::take(&mut rough.tokens);
    vocabulary.study(source, &words);
    for token in words {
        match token.kind {
            Kind::Terminal => vocabulary.split(&mut rough, token.span),
            _ => rough.tokens.push(token),
        }
    }
    mark_lone_lambdas(&mut rough);
    rough
}

/// Any run of characters with no space in it is one `Terminal` for now.
fn split_line(lexed: &mut Lexed<Kind>, start: usize, line: &str, vocabulary: &Vocabulary<'_>) {
    let mut rest = line.trim_start();
    if let Some((name, arrow)) = heading(line) {
        let moved = |span: Span| Span::from(start + span.start()..start + span.end());
        lexed.push(Kind::Head, moved(name));
        lexed.push(Kind::Arrow, moved(arrow));
        rest = line[arrow.end()..].trim_start();
    }
    // Only after the last `|` can a comment be told from a terminal.
    let mut comment_from = Some(line.rfind('|').unwrap_or(0));
    while !rest.is_empty() {
        let offset = line.len() - rest.len();
        let span = |length: usize| Span::from(start + offset..start + offset + length);
        let is_first = line[..offset].trim_end().is_empty();
        if rest.starts_with('#') || rest.starts_with("//") {
            let is_candidate = comment_from.take_if(|from| *from <= offset).is_some();
            if is_first || (is_candidate && vocabulary.is_prose(rest)) {
                return lexed.comments.push(span(rest.len()));
            }
        }
        // The fence of a grammar that was pasted from Markdown.
        if is_first && rest.starts_with("```") {
            return;
        }
        let (kind, length) = if let Some(length) = quoted_length(rest) {
            (Kind::Quoted, length)
        } else if let Some(length) = vocabulary.bracketed_name_length(rest) {
            (Kind::Name, length)
        } else if rest.starts_with('|') && !rest.starts_with("||") {
            (Kind::Bar, 1)
        } else {
            (Kind::Terminal, word_length(rest, vocabulary))
        };
        lexed.push(kind, span(length));
        rest = rest[length..].trim_start();
    }
}

fn word_length(text: &str, vocabulary: &Vocabulary<'_>) -> usize {
    let ends_word = |&(at, next): &(usize, char)| {
        let (before, rest) = text.split_at(at);
        let is_prime = next == '\'' && before.ends_with(is_word_character);
        next.is_whitespace()
            || (next == '|' && !rest.starts_with("||") && !before.ends_with('|'))
            || (!is_prime && quoted_length(rest).is_some())
            || vocabulary.bracketed_name_length(rest).is_some()
    };
    text.char_indices().skip(1).find(ends_word).map_or(text.len(), |(at, _)| at)
}

/// Alone, `λ` is the empty string. Beside other symbols it is a terminal, as in `λ x . E`.
fn mark_lone_lambdas(lexed: &mut Lexed<Kind>) {
    let separates = |token: &Token| matches!(token.kind, Kind::Head | Kind::Arrow | Kind::Bar);
    for alternative in lexed.tokens.split_mut(separates) {
        if let [only] = alternative
            && only.kind == Kind::Terminal
            && matches!(lexed.source.slice(only.span), "λ" | "Λ" | "eps")
        {
            only.kind = Kind::Epsilon;
        }
    }
}
