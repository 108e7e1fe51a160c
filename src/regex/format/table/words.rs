//! What people write in the cells of a table.

use std::borrow::Cow;

use super::CAPTION_HEADING;
use crate::regex::alphabet::is_range;
use crate::regex::machine::symbol_of_label;
use crate::regex::pattern::textbook::{is_empty_set, names_empty_string};

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Marks {
    pub is_start: bool,
    pub is_final: bool,
}

impl Marks {
    pub const START: Self = Self { is_start: true, is_final: false };
    pub const FINAL: Self = Self { is_start: false, is_final: true };
    const BOTH: Self = Self { is_start: true, is_final: true };

    pub fn add(&mut self, other: Self) {
        self.is_start |= other.is_start;
        self.is_final |= other.is_final;
    }

    /// What `start`, `Accepting?` or `final states` says.
    pub fn named(words: &str) -> Option<Self> {
        let mut marks = Self::default();
        for word in words.split(|it: char| !it.is_alphanumeric()).filter(|word| !word.is_empty()) {
            marks.add(match word.to_lowercase().as_str() {
                "start" | "starting" | "initial" => Self::START,
                "final" | "finals" | "accept" | "accepts" | "accepting" => Self::FINAL,
                "state" | "states" | "is" | "and" | "the" | "this" => Self::default(),
                _ => return None,
            });
        }
        Some(marks).filter(|&marks| marks != Self::default())
    }
}

/// An arrow out of a row marks a final state in some courses.
const SIGNS: &[(Marks, &[&str])] = &[
    (Marks::BOTH, &["<->", "↔", "⇄"]),
    (Marks::START, &["-->", "->", "=>", ">", "→", "⟶", "⇒", "➔", "➜", "➡", "▶", "►", "▷"]),
    (Marks::START, &["–>", "—>", "−>", "＞"]),
    (Marks::FINAL, &["*", "∗", "＊", "★", "⋆", "<-", "<–", "<—", "<−", "←"]),
];

/// A state's name, less the marks around it. The name may be empty.
pub(super) fn unmarked(mut text: &str) -> (&str, Marks) {
    let mut marks = Marks::default();
    loop {
        text = text.trim();
        let signs =
            SIGNS.iter().flat_map(|&(marks, signs)| signs.iter().map(move |it| (marks, *it)));
        let signed = signs.into_iter().find_map(|(marks, sign)| {
            let behind = text.strip_suffix(sign).filter(|_| marks == Marks::FINAL);
            Some((text.strip_prefix(sign).or(behind)?, marks))
        });
        let remarked = || {
            let (name, remark) = text.strip_suffix(')')?.rsplit_once('(')?;
            Some((name, Marks::named(remark)?))
        };
        let Some((rest, found)) = signed.or_else(remarked) else { return (text, marks) };
        marks.add(found);
        text = rest;
    }
}

const MARKUP: &[(&str, &str)] = &[
    (r"\rightarrow", "→"),
    (r"\to", "→"),
    (r"\leftarrow", "←"),
    ("&rarr;", "→"),
    ("&gt;", ">"),
    ("&nbsp;", " "),
    (r"\ast", "*"),
    (r"\star", "*"),
    ("^*", "*"),
    (r"\*", "*"),
    (r"\phi", "∅"),
    (r"\delta", "δ"),
    (r"\{", "{"),
    (r"\}", "}"),
    (r"\|", "|"),
    ("<sub>", ""),
    ("</sub>", ""),
];

/// A cell less what CSV, Markdown and LaTeX have added.
pub(super) fn plain(cell: &str) -> Cow<'_, str> {
    if !cell.contains(['"', '*', '`', '$', '\\', '&', '<']) || cell.chars().nth(1).is_none() {
        return cell.into();
    }
    let mut text = match cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(quoted) => quoted.replace("\"\"", "\""),
        None => cell.into(),
    };
    for wrapper in ["**", "`", "$"] {
        while let Some((before, rest)) = text.split_once(wrapper)
            && let Some((inside, after)) = rest.rsplit_once(wrapper)
            && !inside.is_empty()
            && text.len() < LONGEST_WITH_MARKUP
        {
            text = [before, inside, after].concat();
        }
    }
    MARKUP
        .iter()
        .fold(text, |text, (markup, meant)| text.replace(markup, meant))
        .trim()
        .to_string()
        .into()
}

const LONGEST_WITH_MARKUP: usize = 1_000;

/// Whether a cell that names no state says that there is no transition.
pub(super) fn is_nowhere(text: &str) -> bool {
    text.chars().all(|it| "-–—−_/".contains(it))
        || is_empty_set(text)
        || ["none", "null", "nowhere", "n/a", "phi", "empty"]
            .iter()
            .any(|word| text.eq_ignore_ascii_case(word))
}

/// Whether the rest of a row, from this cell on, is said about it: `<- final`, `(seen one a)`.
pub(super) fn is_remark(text: &str) -> bool {
    let is_words = Marks::named(text).is_some() || (text.contains(' ') && !text.contains(','));
    ["#", "//", "<-", "←"].iter().any(|it| text.starts_with(it))
        || (text.starts_with('(') && is_words)
}

/// What a cell under `Accepting?` says.
pub(super) fn yes_or_no(text: &str) -> Option<bool> {
    match text.to_lowercase().as_str() {
        "yes" | "y" | "true" | "t" | "1" | "*" | "✓" | "✔" | "✅" => Some(true),
        "no" | "n" | "false" | "0" | "✗" | "✘" | "❌" => Some(false),
        _ => is_nowhere(text).then_some(false),
    }
}

#[derive(PartialEq)]
pub(super) enum Heading {
    /// `None` is ε.
    Symbols(Vec<Option<char>>),
    /// Over a column that says yes or no.
    Marks(Marks),
    Caption,
    Other,
}

/// `a`, `','`, `ε`, `0-9`, `a,b`, `on input a` or `δ(q, a)`
pub(super) fn heading(text: &str) -> Heading {
    let text = text.trim();
    let list = text.strip_prefix(['[', '{']).and_then(|it| it.strip_suffix([']', '}']));
    let listed = || {
        let items = list.unwrap_or(text).split(',').map(|item| symbols(item.trim()));
        Some(items.collect::<Option<Vec<_>>>()?.concat())
    };
    let in_phrase = || {
        let phrase = text.rsplit_once(',').filter(|_| text.ends_with(')')).map_or(text, |it| it.1);
        let words = phrase.split([' ', '=', ':', '(', ')']).filter(|it| !["/", "\\"].contains(it));
        let mut found = words.filter_map(symbols);
        found.next().filter(|_| found.next().is_none() && !text.contains(['Σ', '/', '\\']))
    };
    match Marks::named(text) {
        Some(marks) => Heading::Marks(marks),
        None if text == CAPTION_HEADING => Heading::Caption,
        None => symbols(text)
            .or_else(listed)
            .or_else(in_phrase)
            .map_or(Heading::Other, Heading::Symbols),
    }
}

fn symbols(word: &str) -> Option<Vec<Option<char>>> {
    if names_empty_string(word) {
        return Some(vec![None]);
    }
    match Vec::from_iter(word.chars().take(4))[..] {
        [low, '-' | '–', high] if is_range(low, high) => Some((low..=high).map(Some).collect()),
        _ => Some(vec![Some(symbol_of_label(word)?)]),
    }
}
