//! A grammar's tokens, in a notation other than the one that they were given in.

use indexmap::IndexMap;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use crate::diagnostic::{Code, Diagnostic};
use crate::lab::grammar::lexer::{Basis, Effect, TokenRule};
use crate::lab::grammar::{Grammar, Notation, Terminal, TerminalId};
use crate::lab::tokens::regex::{Regex, beyond_lalrpop, parsed};
use crate::lab::tokens::usual;
use crate::sort::StableSort;

/// The same text with no lazy repetition, for `a.*?b` where `b` is one character or two that differ.
fn without_laziness(whole: &Hir) -> Option<Hir> {
    let HirKind::Concat(parts) = whole.kind() else { return None };
    let [before @ .., run, last] = &parts[..] else { return None };
    let (HirKind::Repetition(run), HirKind::Literal(closer)) = (run.kind(), last.kind()) else {
        return None;
    };
    let HirKind::Class(Class::Unicode(class)) = run.sub.kind() else { return None };
    let but = |characters: &[char]| {
        let mut left = class.clone();
        left.difference(&ClassUnicode::new(
            characters.iter().map(|&it| ClassUnicodeRange::new(it, it)),
        ));
        Regex::class(&left).text
    };
    let text = |character: char| Regex::literal(&character.to_string()).text;
    let rest = match Vec::from_iter(str::from_utf8(&closer.0).ok()?.chars())[..] {
        _ if run.greedy || run.min > 0 || run.max.is_some() => return None,
        [only] => format!("{}*{}", but(&[only]), text(only)),
        [one, two] if one != two => format!(
            "(?:{}|{first}+{})*{first}+{}",
            but(&[one]),
            but(&[one, two]),
            text(two),
            first = text(one)
        ),
        _ => return None,
    };
    Some(Hir::concat(before.iter().cloned().chain([parsed(&rest).ok()?]).collect()))
}

/// `None` if the notation cannot say it.
fn pattern(rule: &TokenRule, notation: Notation) -> Option<Terminal> {
    let Terminal::Regex(text) = &rule.pattern else {
        return rule.is_plain().then(|| rule.pattern.clone());
    };
    let whole = parsed(text).ok().filter(|_| rule.is_plain())?;
    if notation != Notation::Lalrpop || beyond_lalrpop(&whole).is_none() {
        return Some(rule.pattern.clone());
    }
    let plain = without_laziness(&whole).filter(|it| beyond_lalrpop(it).is_none())?;
    Some(Terminal::Regex(String::from_iter(plain.to_string().chars().map(
        |it| match it.is_control() || !it.is_ascii() {
            true => crate::lab::tokens::regex::escaped(it),
            false => it.into(),
        },
    ))))
}

/// LALRPOP's own blocks are copied as they are.
fn is_translated(grammar: &Grammar) -> bool {
    grammar.lexer.basis != Basis::Lalrpop && !grammar.lexer.rules.is_empty()
}

/// A warning if some rules of its lexer cannot be written in a notation.
pub(crate) fn lost_tokens(grammar: &Grammar, notation: Notation) -> Option<Diagnostic> {
    let rules = grammar.lexer.rules.iter().filter(|it| {
        is_translated(grammar)
            && it.effect != Effect::Error
            && it.pattern != Terminal::Regex(r"\z".into())
    });
    let mut lost = rules.filter(|it| pattern(it, notation).is_none());
    let (place, message) = match (lost.next(), grammar.lexer.ties.first()) {
        (Some(first), _) => (
            first.place.clone(),
            format!(
                "{} cannot say this rule of the lexer, so it is left out, with {} more",
                notation.name(),
                lost.count()
            ),
        ),
        (_, Some((tie, members))) => (
            grammar.place(grammar.first_use(members[0])),
            format!(
                "some text can be {}, and the new lexer always takes one of them",
                grammar[*tie].name()
            ),
        ),
        _ => return None,
    };
    Some(Diagnostic::meaning(Code::GrammarReading, place, message).into_warning())
}

/// Each token, or each skipped text, with one pattern. The highest rank comes first.
fn entries(grammar: &Grammar, notation: Notation) -> Vec<(Option<TerminalId>, Terminal)> {
    let mut rules = Vec::from_iter(
        grammar
            .lexer
            .rules
            .iter()
            .filter(|it| is_translated(grammar) && it.effect != Effect::Error),
    );
    rules.stable_sort_by_key(|it| {
        (std::cmp::Reverse(it.rank), matches!(it.pattern, Terminal::Regex(_)))
    });
    let (mut entries, mut seen) =
        (IndexMap::<_, Vec<Regex>>::new(), std::collections::HashSet::new());
    for (index, rule) in rules
        .into_iter()
        .enumerate()
        .filter(|it| it.1.terminal().is_none_or(|id| Some(id) != grammar.end_marker))
    {
        if let Some(pattern) = pattern(rule, notation).filter(|it| seen.insert(it.clone())) {
            entries
                .entry(rule.terminal().ok_or(index))
                .or_default()
                .push(Regex::of_pattern(&pattern));
        }
    }
    entries
        .into_iter()
        .map(|(id, patterns)| (id.ok(), Regex::choice(patterns).into_pattern()))
        .collect()
}

/// `NAME = /regex/` and `%ignore /regex/`, with an arrow.
pub(super) fn pattern_lines(grammar: &Grammar, arrow: &str) -> String {
    let line = |(id, pattern): (Option<TerminalId>, Terminal)| {
        let regex = slashed(&pattern);
        match id.map(|id| &grammar[id]) {
            Some(Terminal::Bare(name)) => format!("{name} {arrow} {regex}\n"),
            Some(_) => String::new(),
            None => format!("%ignore {regex}\n"),
        }
    };
    entries(grammar, Notation::Ebnf).into_iter().map(line).collect()
}

fn slashed(pattern: &Terminal) -> String {
    format!(
        "/{}/",
        Regex::of_pattern(pattern)
            .text
            .replace(r"\\", "\0")
            .replace(r"\/", "/")
            .replace('/', r"\/")
            .replace('\0', r"\\")
    )
}

/// How BNF and EBNF write a terminal that has a pattern.
pub(super) fn in_textbook(grammar: &Grammar, terminal: &Terminal) -> Option<String> {
    let has_pattern = is_translated(grammar)
        && grammar
            .lexer
            .rules
            .iter()
            .any(|it| it.terminal().is_some_and(|id| grammar[id] == *terminal));
    let is_end = grammar.end_marker.is_some_and(|id| grammar[id] == *terminal);
    let has_lexer = grammar.has_lexer() && grammar.lexer.basis != Basis::Lalrpop;
    match terminal {
        Terminal::Bare(name) if has_pattern => Some(name.clone()),
        // In quotes these would be keywords.
        _ if is_end && has_lexer => Some("EOF".into()),
        Terminal::Bare(name) if has_lexer && usual::token(name).is_some() => Some(name.clone()),
        Terminal::Regex(_) if has_pattern => Some(slashed(terminal)),
        _ => None,
    }
}

/// `spelled` gives a terminal as the rules have it.
pub(super) fn match_block(
    grammar: &Grammar,
    spelled: impl Fn(&Terminal) -> String,
) -> Option<String> {
    let mut entries = entries(grammar, Notation::Lalrpop);
    entries.first()?;
    if grammar.lexer.basis == Basis::Names {
        entries.push((None, Terminal::Regex(r"\s".into())));
    }
    let are_words = |one: &(_, Terminal), next: &(_, Terminal)| {
        matches!((&one.1, &next.1), (Terminal::Quoted(_), Terminal::Quoted(_)))
    };
    let entry =
        |(id, pattern): &(Option<TerminalId>, Terminal)| match id.map(|id| spelled(&grammar[id])) {
            Some(name) if name == pattern.to_string() => format!("    {name},\n"),
            Some(name) => format!("    {pattern} => {name},\n"),
            None => format!("    {pattern} => {{}},\n"),
        };
    // Two patterns of one tier must not overlap. The keywords, which `_` stands for, come first.
    let tiers = entries.chunk_by(are_words).map(|tier| String::from_iter(tier.iter().map(entry)));
    Some(format!("match {{\n    _\n}} else {{\n{}}}\n", Vec::from_iter(tiers).join("} else {\n")))
}
