//! A machine that is typed as one transition on each line: `q0 a q1`, or `δ(q0, a) = q1`.

use std::collections::HashSet;

use indexmap::IndexMap;

use super::cells::{Line, lines, members};
use super::words::{Heading, Marks, heading, is_nowhere, plain, unmarked};
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Code, Diagnostic, Errors};
use crate::regex::automaton::State;
use crate::regex::format::{MOST_TRANSITIONS, malformed, too_many_transitions};
use crate::regex::machine::{Name, NamedAutomaton};
use crate::source::{Source, Span};

const ARROWS: &[&str] = &["-->", "->", "=>", "→", "⟶", "↦", "=", ":"];
const FORMS: &str = "write `q0 a q1` or `δ(q0, a) = q1`, and lines `start: q0` and `final: q1`";

enum Entry {
    Transition {
        from: String,
        symbols: Vec<Option<char>>,
        targets: Vec<String>,
        is_bare: bool,
    },
    States(Marks, Vec<String>),
    Alphabet(Vec<Option<char>>),
    /// Such as `transitions:`.
    Heading,
}

fn symbols(text: &str) -> Option<Vec<Option<char>>> {
    let is_one_word = !text.replace(", ", ",").trim().contains(' ');
    if let Heading::Symbols(symbols) = heading(text)
        && is_one_word
    {
        Some(symbols)
    } else {
        None
    }
}

fn names(text: &str) -> Vec<String> {
    let text = text.trim();
    if is_nowhere(text) {
        Vec::new()
    } else {
        members(text, ",; ").into_iter().map(String::from).collect()
    }
}

/// `start: q0`, `F = {q1, q2}` or `accept q1`
fn declaration(text: &str) -> Option<Entry> {
    let (key, value) =
        text.split_once([':', '=']).or(text.split_once([' ', '\t'])).unwrap_or((text, ""));
    let is_assignment = text.contains([':', '=']) && !value.trim().contains(['>', '→']);
    Some(match key.trim().to_lowercase().as_str() {
        "f" if is_assignment => Entry::States(Marks::FINAL, names(value)),
        "q0" | "s" if text.contains('=') && names(value).len() == 1 => {
            Entry::States(Marks::START, names(value))
        }
        "q" if is_assignment => Entry::States(Marks::default(), names(value)),
        "states" => Entry::States(Marks::default(), names(value)),
        "alphabet" | "sigma" | "σ" | "∑" | "symbols" => Entry::Alphabet(
            names(value).iter().map(|it| symbols(it)).collect::<Option<Vec<_>>>()?.concat(),
        ),
        "transitions" | "delta" | "δ" | "dfa" | "nfa" if value.trim().is_empty() => Entry::Heading,
        _ => Entry::States(Marks::named(key)?, names(value)),
    })
}

fn transition(text: &str) -> Option<Entry> {
    // A start state may have an arrow before it.
    let (start, name) =
        text.split_at(text.len() - text.trim_start_matches(['-', '>', '→', '*', ' ']).len());
    let call = name
        .split_once('(')
        .filter(|(function, _)| !function.trim().contains([' ', ',']))
        .and_then(|it| it.1.rsplit_once(')'));
    let is_separator = |it: char| it.is_whitespace() || it == ',';
    let (from, rest) =
        call.map_or(name, |it| it.0).trim().split_once(|it| is_separator(it) || it == '-')?;
    let rest = rest.trim_start_matches(is_separator);
    let arrow =
        |text: &str| ARROWS.iter().find_map(|it| text.trim().strip_prefix(it)).map(String::from);
    let (label, to) = match call.filter(|it| !it.1.trim().is_empty()) {
        Some((_, after)) => (rest, arrow(after)?),
        None => {
            // A label is at least one character, so it may itself be `=` or `>`.
            let first = rest.chars().next()?.len_utf8();
            let pointed =
                ARROWS.iter().find_map(|it| Some((first + rest[first..].find(it)?, it.len())));
            let has_spaces = rest.contains(char::is_whitespace) && !rest.contains(", ");
            let gap = || {
                Some((
                    first
                        + rest[first..]
                            .find(|it: char| it.is_whitespace() || it == ',' && !has_spaces)?,
                    0,
                ))
            };
            let (end, length) = pointed.or_else(gap)?;
            let label = rest[..end].trim();
            let between_dashes = Some(label.trim_matches('-').trim()).filter(|it| !it.is_empty());
            (
                between_dashes.unwrap_or(label),
                rest[end + length..].trim_start_matches(is_separator).into(),
            )
        }
    };
    let is_bare = call.is_none() && !ARROWS.iter().any(|it| name.contains(it));
    let (to, from) = (to.trim(), from.trim_end_matches(':'));
    // In `q0, a, b, q1` nothing says where the symbols end.
    let is_cut_by_commas = is_bare && name[from.len()..].trim_start().starts_with(',');
    let is_whole = !to.is_empty()
        && !from.contains(['{', '['])
        && (to.starts_with('{') && to.ends_with('}')
            || members(to, ",;").iter().all(|it| !it.contains(' '))
                && (!is_cut_by_commas || names(to).len() < 2));
    is_whole.then_some(Entry::Transition {
        from: format!("{start}{from}"),
        symbols: symbols(label)?,
        targets: names(to),
        is_bare,
    })
}

/// A state may be called `accept` or `start`. `is_target` says whether some transition leads to a name.
fn entry(line: &str, is_target: &dyn Fn(&str) -> bool) -> Option<Entry> {
    let read = |text: &str| {
        let text = text.trim().trim_end_matches([';', ',', '.']);
        let first = text.split([' ', '\t', ',']).next().unwrap_or_default();
        match declaration(text) {
            Some(Entry::States(marks, names))
                if is_target(first) && !text.contains(" = ")
                    || marks.is_start && names.len() > 1 =>
            {
                transition(text).or(Some(Entry::States(marks, names)))
            }
            declared => declared.or_else(|| transition(text)),
        }
    };
    // In `q0 # q1` the `#` is a symbol.
    let comment = [" #", "\t#", " //", "\t//"].iter().filter_map(|it| line.rfind(it)).min();
    comment.and_then(|at| read(&line[..at])).or_else(|| read(line))
}

/// `None` if the lines are not mostly transitions, or may be the rows of a table.
pub(super) fn read(
    source: &Source,
    warnings: &mut Vec<Diagnostic>,
) -> Option<Result<NamedAutomaton, Errors>> {
    let lines = lines(source.text());
    let texts = Vec::from_iter(lines.iter().map(|line| plain(line.text)));
    let targets = texts.iter().filter_map(|text| match entry(text, &|_| false)? {
        Entry::Transition { targets, .. } => Some(targets),
        _ => None,
    });
    let targets = HashSet::<String>::from_iter(targets.flatten());
    let entries = texts.iter().map(|text| entry(text, &|name| targets.contains(name)));
    let entries = Vec::from_iter(entries.zip(lines.iter().map(Line::span)));
    let transitions = Vec::from_iter(entries.iter().filter_map(|(entry, _)| match entry {
        Some(Entry::Transition { from, symbols, is_bare, .. }) => {
            Some((unmarked(from).0, symbols, *is_bare))
        }
        _ => None,
    }));
    // A table has one row for each state, and its cells name states.
    let sources = indexmap::IndexSet::<&str>::from_iter(transitions.iter().map(|it| it.0));
    let is_row = |(_, symbols, is_bare): &(_, &Vec<Option<char>>, bool)| {
        *is_bare
            && symbols
                .iter()
                .flatten()
                .any(|it| *it == '-' || sources.contains(it.to_string().as_str()))
    };
    let declares_start = texts.iter().zip(&entries).any(|(text, (entry, _))| {
        text.contains(':') && matches!(entry, Some(Entry::States(marks, _)) if marks.is_start)
    });
    let may_be_table =
        !declares_start && sources.len() == transitions.len() && transitions.iter().any(is_row);
    let unread = entries.iter().filter(|it| it.0.is_none()).count();
    (transitions.len() > unread && entries.len() > 1 && !may_be_table)
        .then(|| machine(source, entries, warnings).map_err(|it| vec![*it]))
}

fn machine(
    source: &Source,
    entries: Vec<(Option<Entry>, Span)>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<NamedAutomaton, Box<Diagnostic>> {
    let first_line = entries[0].1;
    let (mut sigma, mut transitions) = (Vec::new(), Vec::new());
    // Each with the line that first names it, and whether anything but a mark does.
    let mut states = IndexMap::<String, (Marks, Span, bool)>::new();
    let mut state = |written: &str, given: Marks, line: Span| {
        let (name, marks) = unmarked(written);
        let entry = states.entry(name.into());
        let (number, known) = (entry.index(), entry.or_insert((marks, line, false)));
        [marks, given].into_iter().for_each(|it| known.0.add(it));
        known.2 |= given == Marks::default();
        number as State
    };
    for (entry, line) in entries {
        match entry {
            None => {
                return Err(malformed(source.place(line), "this line is not a transition")
                    .note(FORMS)
                    .into());
            }
            Some(Entry::Heading) => {}
            Some(Entry::Alphabet(symbols)) => sigma.extend(symbols.into_iter().flatten()),
            Some(Entry::States(marks, names)) => {
                names.iter().for_each(|name| _ = state(name, marks, line))
            }
            Some(Entry::Transition { from, symbols, targets, .. }) => {
                let from = state(&from, Marks::default(), line);
                sigma.extend(symbols.iter().flatten());
                for target in targets {
                    let to = state(&target, Marks::default(), line);
                    transitions.extend(symbols.iter().map(|&symbol| (from, symbol, to)));
                    if transitions.len() > MOST_TRANSITIONS {
                        return Err(too_many_transitions(source.place(line)).into());
                    }
                }
            }
        }
    }
    let mut warn = |line: Span, message: String, advice: &str| {
        warnings.push(
            Diagnostic::meaning(Code::TableReading, source.place(line), message)
                .into_warning()
                .note(advice),
        );
    };
    for (name, (_, line, _)) in states.iter().filter(|it| !it.1.2) {
        warn(
            *line,
            format!("the state {} is in no transition", quoted(name)),
            "check its spelling",
        );
    }
    if let Some(letter) =
        sigma.iter().find(|it| "eE&$^#".contains(**it)).filter(|_| !sigma.contains(&'d'))
    {
        warn(
            first_line,
            format!("`{letter}` is read as a symbol, not as ε"),
            "write `ε` or `eps` for that",
        );
    }
    let starts = Vec::from_iter(states.values().zip(0..).filter(|it| it.0.0.is_start));
    let start = match starts[..] {
        [(_, only)] => only,
        [] => {
            warn(
                first_line,
                "no state is marked as the start, so the first is taken".into(),
                "add a line such as `start: q0`",
            );
            transitions.first().map_or(0, |it| it.0)
        }
        [_, (second, _), ..] => {
            let error = malformed(source.place(second.1), "this machine has two start states");
            return Err(error.note("add one that leads to the others on `ε`").into());
        }
    };
    let finals = Vec::from_iter(states.values().map(|it| it.0.is_final));
    if !finals.contains(&true) {
        warn(
            first_line,
            "no state is marked as final, so nothing is accepted".into(),
            "add a line such as `final: q1, q2`",
        );
    }
    Ok(NamedAutomaton::of_transitions(
        sigma,
        Name::all(states.into_keys().collect()),
        start,
        finals,
        &transitions,
    ))
}
