//! Which symbols a word with no spaces in it stands for: `Expr`, `id`, `(S)`, `aSb`.

use std::collections::HashSet;

use super::token::{Kind, Token};
use crate::diagnostic::wording::{nearest, quoted};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Source, Span};
use crate::syntax::Lexed;

/// These stay whole even where every other letter is a terminal of its own.
const USUAL_WORDS: &[&str] =
    &["id", "num", "int", "if", "then", "else", "true", "false", "not", "and", "or", "eps"];
pub(super) const EMPTY: &[&str] =
    &["ε", "ϵ", "ɛ", "𝜀", "𝜖", "epsilon", "Epsilon", "EPSILON", "%empty"];
/// In bytes.
const LONGEST_NAME: usize = 80;
/// With more rules than this, looking for a near name for every word would be slow.
const MOST_RULES_COMPARED: usize = 500;

pub(super) fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '\'' | '′' | '’')
}

fn is_prime(character: char) -> bool {
    matches!(character, '\'' | '′' | '’')
}

/// `S`, `S'` or `A1`.
fn is_letter_name(name: &str) -> bool {
    let rest = name.strip_prefix(char::is_uppercase);
    rest.is_some_and(|rest| !rest.contains(char::is_alphabetic))
}

pub(super) struct Vocabulary<'a> {
    heads: HashSet<&'a str>,
    has_brackets: bool,
    has_capitals: bool,
    pub has_only_letters: bool,
    pub has_only_capitals: bool,
    has_spaces: bool,
    /// Whether no alternative has a space between two symbols.
    is_unspaced: bool,
    /// The characters that stand alone, or next to a rule's name.
    lone: HashSet<char>,
}

impl<'a> Vocabulary<'a> {
    pub fn new(heads: impl Iterator<Item = &'a str>) -> Self {
        let heads = HashSet::from_iter(heads);
        Self {
            has_brackets: heads.iter().any(|head| head.starts_with('<')),
            has_capitals: heads.iter().any(|head| head.starts_with(char::is_uppercase)),
            has_only_letters: heads.iter().all(|head| is_letter_name(head)),
            has_only_capitals: heads.iter().all(|head| !head.contains(char::is_lowercase)),
            has_spaces: heads.iter().any(|head| head.contains(' ')),
            heads,
            is_unspaced: false,
            lone: HashSet::new(),
        }
    }

    /// The rule that a name means, whether or not either has angle brackets.
    pub fn head_for(&self, name: &str) -> Option<&'a str> {
        let other = || match name.strip_prefix('<').and_then(|it| it.strip_suffix('>')) {
            Some(inside) => self.heads.get(inside),
            None => self.has_brackets.then(|| self.heads.get(&*format!("<{name}>")))?,
        };
        self.heads.get(name).or_else(other).copied()
    }

    /// Of the longest name of a rule that a text begins with, if that has several words.
    pub fn spaced_name_length(&self, text: &str) -> Option<usize> {
        let ends = (1..=text.len().min(LONGEST_NAME)).rev().filter(|_| self.has_spaces);
        ends.filter(|&end| text.get(end..).is_some_and(|rest| !rest.starts_with(is_word_character)))
            .find(|&end| text[..end].contains(' ') && self.heads.contains(&text[..end]))
    }

    /// Learns how the grammar is written from its unsplit words.
    pub fn study(&mut self, source: &Source, tokens: &[Token]) {
        let is_symbol = |token: &Token| matches!(token.kind, Kind::Terminal | Kind::Quoted);
        self.is_unspaced = !tokens.windows(2).any(|pair| pair.iter().all(is_symbol));
        let words = tokens.iter().filter(|token| token.kind == Kind::Terminal);
        for word in words.map(|token| source.slice(token.span)) {
            if word.chars().count() == 1 || word.contains(char::is_uppercase) {
                self.lone.extend(word.chars());
            }
        }
    }

    /// Whether what follows a `#` or `//` reads as a comment and not as more symbols.
    pub fn is_prose(&self, text: &str) -> bool {
        text.split_whitespace().any(|word| {
            let word = word.trim_start_matches(['#', '/']).trim_end_matches(['.', ',']);
            word.len() >= 3
                && word.chars().all(char::is_alphabetic)
                && word.chars().skip(1).all(char::is_lowercase)
                && !self.heads.contains(word)
                && !USUAL_WORDS.contains(&word)
        })
    }

    /// Of the `<name>`, or the name of several words, that `text` begins with.
    pub fn bracketed_name_length(&self, text: &str) -> Option<usize> {
        let Some(inside) = text.strip_prefix('<') else { return self.spaced_name_length(text) };
        let length = inside.bytes().take(LONGEST_NAME).position(|byte| byte == b'>')?;
        let name = &inside[..length];
        let is_name = name.starts_with(char::is_alphabetic)
            && !name.ends_with(' ')
            && name.chars().all(|next| is_word_character(next) || " -".contains(next));
        let is_empty = ["empty", "epsilon"].contains(&name);
        (is_name && self.has_brackets
            || is_empty
            || name.len() > 1 && self.head_for(&text[..length + 2]).is_some()
            || self.heads.contains(&text[..length + 2]))
        .then_some(length + 2)
    }

    /// Adds the tokens that a word stands for.
    pub fn split(&self, lexed: &mut Lexed<Kind>, word: Span) {
        let source = lexed.source.clone();
        let mut start = word.start();
        while start < word.end() {
            let rest = &source.text()[start..word.end()];
            let span = Span::from(start..start + self.piece_length(rest));
            let piece = source.slice(span);
            if self.heads.contains(piece) {
                lexed.push(Kind::Name, span);
            } else if EMPTY.contains(&piece) {
                lexed.push(Kind::Epsilon, span);
            } else if self.is_run_together(piece) {
                self.split_letters(lexed, span);
            } else {
                lexed.push(
                    if self.is_meant_as_rule(piece) { Kind::Name } else { Kind::Terminal },
                    span,
                );
            }
            start = span.end();
        }
    }

    /// Of the name, bracket or operator that `text` begins with.
    fn piece_length(&self, text: &str) -> usize {
        let is_bracket = |character: char| "()[]{},;".contains(character);
        let until = |ends: &dyn Fn(char) -> bool| {
            text.char_indices()
                .skip(1)
                .find(|&(_, next)| ends(next))
                .map_or(text.len(), |(at, _)| at)
        };
        if let Some(word) = text.strip_prefix('#').filter(|word| {
            word.starts_with(char::is_lowercase)
                && word.len() > 2
                && word.chars().all(char::is_lowercase)
        }) {
            1 + word.len()
        } else if EMPTY.contains(&text) || text == ";;" {
            text.len()
        } else if text.starts_with(is_word_character) {
            let hyphenated = until(&|next| !is_word_character(next) && next != '-');
            let is_head = hyphenated <= LONGEST_NAME && self.heads.contains(&text[..hyphenated]);
            if is_head { hyphenated } else { until(&|next| !is_word_character(next)) }
        } else if text.starts_with(is_bracket) {
            1
        } else {
            until(&|next| is_word_character(next) || is_bracket(next))
        }
    }

    /// Whether a piece that is no rule's name is several symbols with no spaces between them.
    fn is_run_together(&self, piece: &str) -> bool {
        if !piece.starts_with(is_word_character) || piece.contains('_') || piece.chars().count() < 2
        {
            return false;
        }
        let capitals = Vec::from_iter(piece.matches(char::is_uppercase));
        if capitals.is_empty() {
            let letters = HashSet::from_iter(piece.chars());
            return self.has_only_letters
                && self.is_unspaced
                && !USUAL_WORDS.contains(&piece)
                && (letters.len() < 4 || letters.is_subset(&self.lone));
        }
        if !self.has_only_letters {
            return self.is_unspaced && self.readings(piece).0 > 0 && !self.is_misspelt(piece);
        }
        let known = capitals.iter().filter(|capital| self.heads.contains(*capital)).count();
        let is_capitalised = piece.len() > 3 && piece.chars().skip(1).all(char::is_lowercase);
        match (self.is_unspaced, capitals.len() == piece.len()) {
            // `NUM` is a terminal, but `SAB` with no rule for `B` is a mistake.
            (true, true) => 2 * known > capitals.len() || (known > 0 && piece.len() == 2),
            (true, false) => known > 0 || !is_capitalised,
            (false, _) => self.readings(piece).0 > 0 && !is_capitalised,
        }
    }

    /// In how many ways, up to two, a piece is a row of rules' names and small letters. Then, for
    /// each offset, the length of a name there that such a reading may have.
    fn readings(&self, piece: &str) -> (usize, Vec<usize>) {
        let (mut counts, mut lengths) = (vec![0; piece.len() + 1], vec![0; piece.len()]);
        counts[piece.len()] = 1;
        for (at, character) in piece.char_indices().rev() {
            if !character.is_uppercase() {
                counts[at] =
                    if is_prime(character) { 0 } else { counts[at + character.len_utf8()] };
                continue;
            }
            for end in at + 1..=piece.len().min(at + LONGEST_NAME) {
                if counts[end] > 0
                    && piece.get(at..end).is_some_and(|name| self.heads.contains(name))
                {
                    counts[at] = (counts[at] + counts[end]).min(2);
                    lengths[at] = end - at;
                }
            }
        }
        (counts[0], lengths)
    }

    fn split_letters(&self, lexed: &mut Lexed<Kind>, span: Span) {
        let source = lexed.source.clone();
        let piece = source.slice(span);
        let (count, lengths) = self.readings(piece);
        if count > 1 {
            let message =
                format!("{} can be split into symbols in more than one way", quoted(piece));
            let error = Diagnostic::syntax(Code::MalformedGrammar, source.place(span), message);
            lexed.report(error.note("put spaces between the symbols"));
        }
        let mut at = 0;
        while let Some(character) = piece[at..].chars().next() {
            let rest = &piece[at..];
            let is_whole_run = |word: &&&str| {
                !piece[..at].ends_with(char::is_lowercase)
                    && rest
                        .strip_prefix(**word)
                        .is_some_and(|it| !it.starts_with(char::is_lowercase))
            };
            let (kind, length) = if lengths[at] > 0 {
                (Kind::Name, lengths[at])
            } else if character.is_uppercase() {
                (
                    Kind::Name,
                    rest.len() - rest[character.len_utf8()..].trim_start_matches(is_prime).len(),
                )
            } else if let Some(word) = USUAL_WORDS.iter().find(is_whole_run) {
                (Kind::Terminal, word.len())
            } else {
                let is_empty = EMPTY.contains(&&rest[..character.len_utf8()]);
                (if is_empty { Kind::Epsilon } else { Kind::Terminal }, character.len_utf8())
            };
            lexed.push(kind, (span.start() + at..span.start() + at + length).into());
            at += length;
        }
    }

    fn is_misspelt(&self, piece: &str) -> bool {
        let rivals = self.heads.iter().copied().filter(|head| {
            !is_letter_name(head)
                && head.starts_with(char::is_uppercase) == piece.starts_with(char::is_uppercase)
                && head.contains(char::is_lowercase) == piece.contains(char::is_lowercase)
        });
        self.heads.len() <= MOST_RULES_COMPARED
            && piece.len() > 3
            && nearest(piece, rivals).is_some()
    }

    /// A word with no rule is a terminal, unless it is written as the rules' names are. `NUM` and
    /// `Tok_Int` are not.
    fn is_meant_as_rule(&self, piece: &str) -> bool {
        let is_name = piece.contains(char::is_lowercase) && !piece.contains('_');
        self.has_capitals
            && piece.starts_with(char::is_uppercase)
            && piece != "Λ"
            && (is_letter_name(piece) || is_name || self.is_misspelt(piece))
    }
}
