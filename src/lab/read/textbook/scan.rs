//! The tokens that a file has if it is EBNF. A sign that cannot be an operator there is a terminal.

use super::characters::{Class, LONGEST_QUOTED, character, is_natural, quoted_length};
use super::idioms::mark_ranges;
use super::layout::{Layout, by_rule};
use super::token::{Bracket, Kind, Token, is_glued};
use super::words::{EMPTY, Vocabulary, is_word_character};

pub(super) fn scan(layout: &Layout<'_>) -> Vec<Token> {
    let vocabulary = layout.vocabulary();
    // Where `?` makes things optional, `[eE]` is no optional name.
    let ends_class = |it: &[u8]| matches!(*it, [first, b'-', last, b']'] if is_natural(first.into(), last.into()));
    let has_classes =
        layout.text.contains(")?") || layout.text.as_bytes().windows(4).any(ends_class);
    let scanner = Scanner { vocabulary: &vocabulary, has_classes };
    let mut tokens = by_rule(layout, |rest, before| {
        scanner.next(rest, before.last().is_some_and(|last| last.kind.ends_item()))
    });
    mark_ranges(layout.source, &mut tokens);
    for (open, close) in pairs(&tokens).0 {
        let inside = &tokens[open + 1..close];
        if inside.first().is_none_or(|it| {
            it.kind == Kind::Bar
                && inside.iter().all(|it| !it.kind.is_symbol() || it.kind == Kind::Terminal)
        }) {
            (tokens[open].kind, tokens[close].kind) = (Kind::Terminal, Kind::Terminal);
        }
    }
    for at in 1..tokens.len() {
        let (before, own, after) = (tokens[at - 1], tokens[at], tokens.get(at + 1).copied());
        let is_between =
            after.is_some_and(|next| next.kind.begins_item() && next.kind != Kind::Terminal);
        let text = layout.source.slice(own.span);
        tokens[at].kind = match own.kind {
            // ISO's one or more.
            Kind::Minus
                if before.kind == Kind::Close(Bracket::Curly)
                    && is_glued(&before, &own)
                    && !is_between =>
            {
                Kind::Postfix
            }
            Kind::Postfix | Kind::Minus | Kind::Comma
                if !before.kind.ends_item() || before.kind == Kind::Terminal =>
            {
                Kind::Terminal
            }
            Kind::Postfix if before.kind == Kind::Postfix && text != "?" => {
                tokens[at - 1].kind = Kind::Terminal;
                Kind::Terminal
            }
            Kind::Minus if !is_between => Kind::Terminal,
            kind => kind,
        };
    }
    tokens
}

/// The places of the brackets that pair within a rule, and of those that do not.
pub(super) fn pairs(tokens: &[Token]) -> (Vec<(usize, usize)>, Vec<usize>) {
    let (mut pairs, mut unpaired, mut open) = (Vec::new(), Vec::new(), Vec::<usize>::new());
    for (at, token) in tokens.iter().enumerate() {
        match token.kind {
            Kind::Head => unpaired.append(&mut open),
            Kind::Open(_) => open.push(at),
            Kind::Close(bracket) => match open.pop_if(|it| tokens[*it].kind == Kind::Open(bracket))
            {
                Some(opener) => pairs.push((opener, at)),
                None => unpaired.push(at),
            },
            _ => {}
        }
    }
    unpaired.append(&mut open);
    (pairs, unpaired)
}

struct Scanner<'a> {
    vocabulary: &'a Vocabulary<'a>,
    has_classes: bool,
}

fn run_length(text: &str, is_in: impl Fn(char) -> bool) -> usize {
    text.find(|it| !is_in(it)).unwrap_or(text.len())
}

/// Through the first `closer` after the opening sign that has no backslash before it.
fn enclosed_length(text: &str, closer: char) -> Option<usize> {
    let mut ahead = text.char_indices().skip(1).take(2 * LONGEST_QUOTED);
    // W3C's classes have no escapes: `[^"\]`.
    let is_last = |at: usize| {
        closer == ']'
            && text[at + 1..].chars().next().is_none_or(|it| " |)*".contains(it))
            && text.starts_with("[^")
    };
    let is_escaped =
        |at: usize| (at - text[..at].trim_end_matches('\\').len()) % 2 == 1 && !is_last(at);
    Some(ahead.find(|&(at, next)| next == closer && !is_escaped(at))?.0 + closer.len_utf8())
}

impl Scanner<'_> {
    fn next(&self, text: &str, is_after_item: bool) -> (Kind, usize) {
        let first = text.chars().next().unwrap_or_default();
        let sign = |kind| (kind, first.len_utf8());
        self.enclosed(text, first, is_after_item).unwrap_or_else(|| match first {
            '|' if !text.starts_with("||") => sign(Kind::Bar),
            '(' => sign(Kind::Open(Bracket::Round)),
            '[' => sign(Kind::Open(Bracket::Square)),
            '{' => sign(Kind::Open(Bracket::Curly)),
            ')' => sign(Kind::Close(Bracket::Round)),
            ']' => sign(Kind::Close(Bracket::Square)),
            '}' => sign(Kind::Close(Bracket::Curly)),
            '*' | '+' | '?' if !text[1..].starts_with('=') => sign(Kind::Postfix),
            '-' if !text[1..].starts_with(['-', '=', '>']) => sign(Kind::Minus),
            ',' => sign(Kind::Comma),
            ';' => sign(Kind::Terminal),
            _ if first.is_alphanumeric() || first == '_' => self.word(text),
            _ => {
                let rest = &text[first.len_utf8()..];
                let is_joined = |next: char| {
                    "=<>!&|:.-+*/%^~@$".contains(next) && (next == first || "=>".contains(next))
                };
                let length = if "@#$".contains(first) && rest.starts_with(char::is_alphabetic) {
                    run_length(rest, is_word_character)
                } else {
                    run_length(rest, is_joined)
                };
                (Kind::Terminal, first.len_utf8() + length)
            }
        })
    }

    /// A token that has signs on both sides.
    fn enclosed(&self, text: &str, first: char, is_after_item: bool) -> Option<(Kind, usize)> {
        let inside = |length: &usize| &text[1..length - 1];
        let is_tight =
            |length: &usize| !inside(length).is_empty() && inside(length).trim() == inside(length);
        match first {
            '*' if text.starts_with("*`") => Some((Kind::Quoted, text[2..].find("`*")? + 4)),
            'r' if text[1..].starts_with(['"', '\'']) => {
                Some((Kind::Prose, 1 + quoted_length(&text[1..])?))
            }
            '#' if text.starts_with("#x") => {
                Some((Kind::Class, character(text).filter(|it| it.1 > 1)?.1))
            }
            '\\' => Some((Kind::Class, character(text).filter(|it| it.1 > 1)?.1)),
            '/' => enclosed_length(text, '/')
                .filter(|it| {
                    is_tight(it)
                        && inside(it).contains(['[', '\\', '+', '*', '.'])
                        && !inside(it).starts_with('|')
                })
                .map(|it| (Kind::Prose, it)),
            '?' if !is_after_item => text
                .strip_prefix("? ")
                .and_then(|it| Some(it.find(" ?")? + 4))
                .or_else(|| enclosed_length(text, '?'))
                .filter(|it| {
                    inside(it).contains(char::is_alphanumeric)
                        && !inside(it).trim_start().starts_with('|')
                })
                .map(|it| (Kind::Prose, it)),
            '<' => enclosed_length(text, '>')
                .filter(|it| {
                    inside(it).trim().starts_with(char::is_alphanumeric)
                        && is_tight(it)
                        && !inside(it).contains('<')
                        || self.vocabulary.head_for(&text[..*it]).is_some()
                })
                .map(|it| (Kind::Name, it)),
            '[' => enclosed_length(text, ']')
                .filter(|it| self.is_class(inside(it)))
                .map(|it| (Kind::Class, it)),
            '{' if is_after_item => {
                let length = 2 + run_length(&text[1..], |it| it.is_ascii_digit() || it == ',');
                (text[1..].starts_with(|it: char| it.is_ascii_digit())
                    && text[length - 1..].starts_with('}'))
                .then_some((Kind::Postfix, length))
            }
            _ => quoted_length(text).map(|length| (Kind::Escaped, length)),
        }
    }

    /// Whether what stands in square brackets is characters, and not something optional.
    fn is_class(&self, inside: &str) -> bool {
        if Class::read_quoted(inside).is_some() {
            return true;
        }
        let Class { ranges, is_negated } = Class::read(inside);
        let has_name =
            inside.trim().starts_with(['<', '(', '{', '[']) && inside.contains(char::is_alphabetic);
        if inside.trim().is_empty()
            || has_name
            || quoted_length(inside.trim()).is_some()
            || self.vocabulary.head_for(inside.trim()).is_some()
        {
            return false;
        }
        let singles =
            ranges.iter().filter(|range| range.start() == range.end()).map(|range| *range.start());
        let letters = Vec::from_iter(singles.filter(|it| it.is_alphabetic()));
        let is_word = match letters[..] {
            [] => false,
            [one, other] => !one.eq_ignore_ascii_case(&other),
            _ => true,
        };
        let has_range = ranges.iter().any(|range| is_natural(*range.start(), *range.end()));
        let is_of_signs = ranges.iter().any(|range| range.start() < range.end())
            && !inside.contains(char::is_alphanumeric);
        let has_items = inside.contains(" | ")
            || inside.contains([' ', '\t']) && inside.contains(['"', '\'']) && !has_range;
        let is_tight = !inside.contains([' ', '|']);
        is_negated
            || inside.starts_with("#x")
            || !has_items && letters.len() < 3 && (has_range || inside.contains('\\'))
            || is_tight && !is_word && (self.has_classes || is_of_signs)
    }

    fn word(&self, text: &str) -> (Kind, usize) {
        let digits = run_length(text, |it| it.is_ascii_digit());
        if let Some(rest) = text[digits..].trim_start().strip_prefix('*').filter(|_| digits > 0)
            && rest.starts_with(' ') == text[digits..].starts_with(' ')
            && rest.trim_start().starts_with(|it: char| it.is_alphabetic() || "\"'[({".contains(it))
        {
            return (Kind::Times, text.len() - rest.len());
        }
        let mut length = run_length(text, is_word_character);
        // A quote that opens a terminal is no prime.
        if let Some(quote) = text[..length].find('\'').filter(|&at| {
            self.vocabulary.head_for(&text[..length]).is_none()
                && quoted_length(&text[at..]).is_some()
        }) {
            length = quote;
        }
        // `if-part` and `KEYWORD:IF` are one word, but `a-z` and `x-y` are not.
        while let Some(rest) = text[length..].strip_prefix(['-', ':'])
            && let more @ 1.. = run_length(rest, |it| it.is_alphanumeric() || it == '_')
            && (length > 1 && more > 1
                || self.vocabulary.head_for(&text[..length + 1 + more]).is_some()
                || length + more > 3 && text[length..].starts_with('-'))
        {
            length += 1 + more;
        }
        let length = self.vocabulary.spaced_name_length(text).unwrap_or(length);
        let is_empty =
            EMPTY.contains(&&text[..length]) && self.vocabulary.head_for(&text[..length]).is_none();
        (if is_empty { Kind::Epsilon } else { Kind::Name }, length)
    }
}
