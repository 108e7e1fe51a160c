//! From the right sides of BNF to tokens. Every sign but `|` is a terminal.

use super::characters::LONGEST_QUOTED;
use super::layout::{Layout, by_rule};
use super::token::Kind;
use super::words::{Vocabulary, is_word_character};
use crate::syntax::Lexed;

pub(super) fn lex(layout: &Layout<'_>) -> Lexed<Kind> {
    let mut vocabulary = layout.vocabulary();
    // Any run of characters with no space in it is one `Terminal` for now.
    let words = by_rule(layout, |rest, _| {
        if let Some(length) = quoted_length(rest) {
            (Kind::Quoted, length)
        } else if let Some(length) = vocabulary.bracketed_name_length(rest) {
            (Kind::Name, length)
        } else if rest.starts_with('|') && !rest.starts_with("||") {
            (Kind::Bar, 1)
        } else {
            (Kind::Terminal, word_length(rest, &vocabulary))
        }
    });
    vocabulary.study(layout.source, &words);
    let mut lexed = Lexed::new(layout.source);
    for token in words {
        match token.kind {
            Kind::Terminal => vocabulary.split(&mut lexed, token.span),
            _ => lexed.tokens.push(token),
        }
    }
    lexed
}

/// The length of the quoted terminal that `text` begins with: `"a"`, `'a'`, `` `a` `` or `` *`a`* ``.
fn quoted_length(text: &str) -> Option<usize> {
    const QUOTES: [(&str, &str); 4] = [("*`", "`*"), ("`", "`"), ("\"", "\""), ("'", "'")];
    // An editor that curls quotes may curl both the same way.
    if text.starts_with(['“', '”', '‘']) {
        return super::characters::quoted_length(text);
    }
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
