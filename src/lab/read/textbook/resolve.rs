//! The names and exceptions of EBNF, which can be read only once all the rules are known.

use std::collections::HashMap;

use super::assumptions::Assumption;
use super::build::terminal;
use super::patterns::{PatternLine, regex_of};
use super::words::Vocabulary;
use crate::diagnostic::wording::{nearest, quoted};
use crate::diagnostic::{Code, Diagnostic};
use crate::lab::grammar::{Notation, Terminal};
use crate::lab::read::written::{Definition, Item, ItemKind, Name, Pattern, Written};
use crate::lab::tokens::{Given, usual};
use crate::source::{Source, Span};
use crate::stack::descend;

/// How far rules are followed to find the terminals that they choose among, and how many those may be.
const DEEPEST_CHOICE: usize = 5;
const LARGEST_CHOICE: usize = 1000;
/// Each search for a near name looks at every rule.
const MOST_SUGGESTIONS: usize = 50;

/// For each rule that is a choice of single terminals, those.
type Choices = HashMap<String, Vec<Terminal>>;

fn each_item(definitions: &mut [Definition], mut visit: impl FnMut(&mut Item)) {
    let alternatives = definitions.iter_mut().flat_map(|it| &mut it.alternatives);
    let mut pending = Vec::from_iter(alternatives.flat_map(|it| &mut it.items).rev());
    while let Some(item) = pending.pop() {
        visit(item);
        pending.extend(item.parts.0.iter_mut().rev());
    }
}

/// The lines that have a regex, and then the regexes inside rules. Returns a warning for each that is malformed.
pub(super) fn read_patterns(
    source: &Source,
    lines: &[PatternLine],
    written: &mut Written,
    assumptions: &mut Vec<(Assumption, Span)>,
) -> Vec<Diagnostic> {
    let (Written { definitions, patterns, declarations, .. }, mut warnings) = (written, Vec::new());
    for line in lines {
        let (span, name) = (Span::from(line.regex.clone()), line.name.clone().map(Span::from));
        let name = name.map(|span| Name { text: source.slice(span).into(), span });
        match regex_of(source.slice(span)) {
            Some(Ok(regex)) => patterns.push((
                name.as_ref().map(|it| Terminal::Bare(it.text.clone())),
                Pattern { terminal: regex.into_pattern(), span },
            )),
            malformed => {
                let why = malformed.and_then(Result::err).unwrap_or_default();
                let warning = Diagnostic::meaning(
                    Code::MalformedPattern,
                    source.place(span),
                    format!("this is not a regular expression, and is passed over: {why}"),
                );
                warnings.push(warning.into_warning());
            }
        }
        declarations.tokens.extend(name);
    }
    each_item(definitions, |item| {
        if let ItemKind::Terminal(own @ Terminal::Bare(_)) = &mut item.kind
            && let Some(Ok(regex)) = regex_of(&own.name())
        {
            *own = Terminal::Regex(regex.text);
            assumptions.retain(|it| *it != (Assumption::Prose, item.span));
            if !patterns.iter().any(|it| it.0.as_ref() == Some(own)) {
                patterns
                    .push((Some(own.clone()), Pattern { terminal: own.clone(), span: item.span }));
            }
        }
    });
    warnings
}

/// Lets `<name>` and `name` mean one rule. A name that has none is a terminal in EBNF, and in BNF if it is a usual token.
pub(super) fn resolve_names(
    source: &Source,
    notation: Notation,
    Written { definitions, declarations, .. }: &mut Written,
    given: &[Given],
    assumptions: &mut Vec<(Assumption, Span)>,
) -> Vec<Diagnostic> {
    let heads = Vec::from_iter(
        definitions.iter().map(|it| &it.name).chain(&declarations.tokens).map(|it| it.text.clone()),
    );
    let vocabulary = Vocabulary::new(heads.iter().map(String::as_str));
    let marks_names = definitions.iter().all(|it| it.name.text.starts_with('<'));
    let (mut seen, mut mistakes) = (std::collections::HashSet::new(), Vec::new());
    each_item(definitions, |item| {
        let ItemKind::Name(Name { text, span }) = &mut item.kind else { return };
        let is_given = given.iter().any(|it| it.is_for(text))
            || declarations.tokens.iter().any(|it| it.text == *text);
        let is_usual = usual::token(text).is_some() || usual::is_end(text);
        let is_keyword = marks_names
            && !text.starts_with('<')
            && !is_given
            && (!is_usual || text.contains(char::is_lowercase));
        if let Some(head) = vocabulary.head_for(text).filter(|_| !is_keyword) {
            *text = head.into();
            return;
        }
        if notation == Notation::Bnf && !is_given && !is_usual && usual::character(text).is_none() {
            return;
        }
        let is_token = !text.contains(char::is_lowercase)
            || vocabulary.has_only_letters && text.len() == 1
            || text.starts_with("Tok_");
        if !is_keyword
            && !is_given
            && !usual::is_end(text)
            && (!is_token
                || text.starts_with('<')
                || vocabulary.has_only_capitals && text.len() > 1)
            && seen.insert(text.clone())
        {
            let rivals = heads
                .iter()
                .map(String::as_str)
                .filter(|_| text.len() > 4 && seen.len() < MOST_SUGGESTIONS);
            match nearest(text, rivals) {
                Some(near) => {
                    let message =
                        format!("{} has no rule, and is read as a terminal", quoted(text));
                    mistakes.push(
                        Diagnostic::meaning(Code::UndefinedRule, source.place(*span), message)
                            .into_warning()
                            .suggesting([near]),
                    );
                }
                None if is_usual => assumptions.push((Assumption::Usual, *span)),
                None => assumptions.push((Assumption::Undefined, *span)),
            }
        }
        let text = std::mem::take(text);
        item.kind = ItemKind::Terminal(if is_keyword {
            Terminal::Quoted(text)
        } else {
            Terminal::Bare(text)
        });
    });
    mistakes
}

pub(super) fn apply_exceptions(
    definitions: &mut [Definition],
    assumptions: &mut Vec<(Assumption, Span)>,
) {
    let mut choices = Choices::new();
    for definition in std::iter::repeat_n(&*definitions, DEEPEST_CHOICE).flatten() {
        let rows = definition.alternatives.iter().map(|it| choice_of_one(&it.items, &choices));
        if let Some(terminals) = union(rows) {
            choices.insert(definition.name.text.clone(), terminals);
        }
    }
    each_item(definitions, |item| {
        if matches!(item.kind, ItemKind::Difference) {
            match choice(item, &choices) {
                Some(left) => {
                    *item = Item::new(
                        ItemKind::Class,
                        left.into_iter().map(|it| terminal(it, item.span)).collect(),
                        item.span,
                    )
                }
                None => assumptions.push((Assumption::Exception, item.span)),
            }
        }
    });
}

fn union(parts: impl Iterator<Item = Option<Vec<Terminal>>>) -> Option<Vec<Terminal>> {
    let mut all = parts.collect::<Option<Vec<_>>>()?.concat();
    all.sort_unstable();
    all.dedup();
    (all.len() <= LARGEST_CHOICE).then_some(all)
}

fn choice_of_one(items: &[Item], choices: &Choices) -> Option<Vec<Terminal>> {
    let [only] = items else { return None };
    descend(|| choice(only, choices))
}

fn choice(item: &Item, choices: &Choices) -> Option<Vec<Terminal>> {
    let parts = &item.parts.0;
    match &item.kind {
        ItemKind::Terminal(terminal @ Terminal::Quoted(_)) => Some(vec![terminal.clone()]),
        ItemKind::Name(name) => choices.get(&name.text).cloned(),
        ItemKind::Group => choice_of_one(parts, choices),
        ItemKind::Choice | ItemKind::Class => {
            union(parts.chunks(1).map(|part| choice_of_one(part, choices)))
        }
        ItemKind::Difference => {
            let (mut whole, taken) =
                (choice_of_one(&parts[..1], choices)?, choice_of_one(&parts[1..], choices)?);
            whole.retain(|terminal| !taken.contains(terminal));
            Some(whole)
        }
        _ => None,
    }
}
