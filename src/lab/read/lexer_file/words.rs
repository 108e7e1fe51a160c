//! Code in C or OCaml as a row of words, and the helpers that it defines.

use std::collections::HashMap;

use super::Generator;
use super::token::{name_length, quoted_length, through};
use crate::lab::read::code::ocaml_comment_length;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Word<'a> {
    /// Or a number.
    Name(&'a str),
    String(String),
    Character(char),
    Sign(char),
}

/// Each with its offset. Comments are left out.
fn located(text: &str, generator: Generator) -> Vec<(usize, Word<'_>)> {
    let (mut words, mut rest, is_ocaml) =
        (Vec::new(), text.trim_start(), generator == Generator::Ocamllex);
    while let Some(first) = rest.chars().next() {
        let quoted = "\"'"
            .contains(first)
            .then(|| {
                quoted_length(
                    if first == '"' { rest } else { rest.get(..8).unwrap_or(rest) },
                    first,
                )
            })
            .flatten();
        let inside = quoted.map(|length| generator.unescape(&rest[1..length - 1]));
        let (word, length) = match (first, inside) {
            ('/', _) if !is_ocaml && rest.starts_with("//") => (None, rest.find(['\n', '\r'])),
            ('/', _) if !is_ocaml && rest.starts_with("/*") => (None, through(rest, "*/")),
            ('(', _) if is_ocaml && rest.starts_with("(*") => (None, ocaml_comment_length(rest)),
            ('"', Some(inside)) => (Some(Word::String(inside)), quoted),
            ('\'', Some(inside)) if inside.chars().count() == 1 => {
                (inside.parse().ok().map(Word::Character), quoted)
            }
            _ => match name_length(rest) {
                0 => (Some(Word::Sign(first)), Some(first.len_utf8())),
                length => (Some(Word::Name(&rest[..length])), Some(length)),
            },
        };
        words.extend(word.map(|word| (text.len() - rest.len(), word)));
        rest = rest[length.unwrap_or(rest.len())..].trim_start();
    }
    words
}

pub(super) fn words(text: &str, generator: Generator) -> Vec<Word<'_>> {
    located(text, generator).into_iter().map(|it| it.1).collect()
}

pub(super) fn names<'a>(words: &[Word<'a>]) -> impl Iterator<Item = &'a str> {
    words.iter().filter_map(|word| if let Word::Name(name) = *word { Some(name) } else { None })
}

#[derive(Default)]
pub(super) struct Helper<'a> {
    pub body: Vec<Word<'a>>,
    /// A macro's `return` leaves the action that uses it.
    pub is_macro: bool,
}

pub(super) type Helpers<'a> = HashMap<&'a str, Helper<'a>>;

/// The macros, functions and tables that some code defines.
pub(super) fn add_helpers<'a>(helpers: &mut Helpers<'a>, text: &'a str, generator: Generator) {
    let words = located(text, generator);
    let column = |at: usize| at - text[..at].rfind(['\n', '\r']).map_or(0, |it| it + 1);
    // The helper that words are added to, where it ends if it is a macro, and how many brackets are open.
    let (mut current, mut macro_end, mut depth, mut margin) = (None, None, 0, usize::MAX);
    for (index, (at, word)) in words.iter().enumerate() {
        let ahead = |count: usize| words.get(index + count).map(|it| &it.1);
        if macro_end.take_if(|end| *at >= *end).is_some() {
            current = None;
        }
        match (word, ahead(1), ahead(2)) {
            (Word::Name("let"), Some(Word::Name("rec")), Some(next))
            | (Word::Name("let"), Some(next), _)
                if generator == Generator::Ocamllex && column(*at) <= margin =>
            {
                margin = if margin == usize::MAX { column(*at).max(2) } else { margin };
                // `let _ = ...` fills the table above it.
                if let Word::Name(name) = *next
                    && name != "_"
                {
                    current = Some(name);
                }
            }
            _ if generator == Generator::Ocamllex => {}
            (Word::Sign('#'), Some(Word::Name("define")), Some(&Word::Name(name)))
                if depth == 0 =>
            {
                let mut ends = text[*at..].match_indices('\n').map(|it| at + it.0);
                macro_end = Some(
                    ends.find(|&end| !text[..end].trim_end_matches('\r').ends_with('\\'))
                        .unwrap_or(text.len()),
                );
                current = Some(name);
                helpers.entry(name).or_default().is_macro = true;
            }
            _ if macro_end.is_some() => {}
            (&Word::Name(name), Some(Word::Sign('(' | '[' | '=')), _) if depth == 0 => {
                current = Some(name)
            }
            (Word::Sign('{' | '('), ..) => depth += 1,
            (Word::Sign('}' | ')'), ..) => depth = usize::max(depth, 1) - 1,
            _ => {}
        }
        if let Some(name) = current {
            helpers.entry(name).or_default().body.push(word.clone());
        }
        if depth == 0
            && macro_end.is_none()
            && generator == Generator::Flex
            && matches!(word, Word::Sign(';' | '}'))
        {
            current = None;
        }
    }
}
