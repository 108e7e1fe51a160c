//! From the cases of flex or ocamllex to the rules of a lexer.

use std::collections::{BTreeMap, HashMap};

use super::Generator;
use super::actions::{Action, Doubt, Outcome, Reader};
use super::build::{Case, File};
use super::pattern::Translator;
use super::words::{add_helpers, names, words};
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Code, Diagnostic, Setting};
use crate::lab::grammar::lexer::{Basis, Effect, Lexer, ModeChange, ModeId, TokenRule, rank};
use crate::lab::grammar::{Grammar, Terminal};
use crate::lab::tokens::regex::Regex;
use crate::lab::tokens::{Given, full_matcher};
use crate::source::Place;

const MOST_OTHERS_MARKED: usize = 5;
/// What a comment that an action reads for itself is taken to be, by its opener.
const COMMENTS: &[(&str, &str)] = &[
    ("/*", r"(?s:.)*?\*/"),
    ("(*", r"(?s:.)*?\*\)"),
    ("{", r"[^}]*\}"),
    ("//", ".*"),
    ("#", ".*"),
    ("--", ".*"),
];
const QUOTED: &[(&str, &str)] =
    &[("\"", r#"(?:[^"\\]|\\(?s:.))*""#), ("'", r"(?:[^'\\]|\\(?s:.))*'")];

/// A case in one of its modes.
struct Rule<'a> {
    case: &'a Case,
    regex: Regex,
    mode: ModeId,
    action: Action,
}

pub(super) fn attach(
    grammar: &mut Grammar,
    declared: Vec<String>,
    file: &File,
    generator: Generator,
    given: &[Given],
    found: &mut Vec<Diagnostic>,
) {
    let named = grammar
        .token_ids()
        .map(|id| (grammar[id].name(), grammar[id].clone()))
        .filter(|it| matches!(it.1, Terminal::Bare(_)) || grammar.notation.tool().is_none());
    let tokens =
        declared.into_iter().map(|it| (it.clone(), Terminal::Bare(it))).chain(named).collect();
    let mut reader = Reader { tokens, modes: Vec::new(), helpers: HashMap::new() };
    file.code.iter().for_each(|code| {
        add_helpers(&mut reader.helpers, code.text().trim_start_matches(['%', '{']), generator)
    });
    let shared = if generator == Generator::Flex {
        start_conditions(file, &mut reader.modes)
    } else {
        entry_points(file, &mut reader)
    };
    let is_caseless = file
        .directives
        .iter()
        .any(|it| ["case-insensitive", "caseless"].iter().any(|option| it.text().contains(option)));
    let mut translator = Translator::new(
        generator,
        file.definitions.iter().map(|it| (it.name.text(), &it.pattern)).collect(),
    );
    let (mut rules, mut code) = (Vec::new(), "");
    for case in file.cases.iter().rev() {
        // flex's `|` means the action of the next rule.
        code = if case.action.text().starts_with('|') { code } else { case.action.text() };
        let regex = match translator.regex(&case.pattern) {
            Ok(regex) if is_caseless => regex.with_flags("i"),
            Ok(regex) => regex,
            Err(error) => return found.push(*error),
        };
        if let Some(unknown) =
            case.modes.iter().find(|it| *it != "*" && !reader.modes.contains(&it.as_str()))
        {
            let message = format!("the start condition {} is not declared", quoted(unknown));
            return found.push(Diagnostic::meaning(
                Code::UndefinedRule,
                case.pattern.place.clone(),
                message,
            ));
        }
        let is_in = |mode: &ModeId| {
            case.modes.iter().any(|it| it == "*" || it == reader.modes[mode.0])
                || case.modes.is_empty() && shared.contains(mode)
        };
        rules.extend((0..reader.modes.len()).map(ModeId).filter(is_in).map(|mode| {
            let words = words(code, generator);
            let action = if generator == Generator::Flex {
                reader.of_flex(&words)
            } else {
                reader.of_ocamllex(&words, mode)
            };
            Rule { case, regex: regex.clone(), mode, action }
        }));
    }
    rules.reverse();
    (1..reader.modes.len()).for_each(|mode| settle_nesting(&mut rules, ModeId(mode)));
    for Rule { regex, action, .. } in &mut rules {
        if let Some(exit) = action.exit.take().filter(|it| *it != ModeChange::Pop) {
            action.doubt = Some(Doubt::Mode);
            action.changes.push(exit);
        }
        let usual = if action.outcome == Outcome::Skip { COMMENTS } else { QUOTED };
        if let Some((_, rest)) = usual.iter().find(|it| {
            action.doubt == Some(Doubt::ReadsInput) && Regex::literal(it.0).text == regex.text
        }) {
            *regex = Regex::sequence(vec![regex.clone(), Regex::atom(*rest)]);
        }
    }
    for Rule { action, .. } in &mut rules {
        let is_replaced = matches!(&action.outcome, Outcome::Token(token) if given.iter().any(|it| it.is_for(&token.name())));
        action.doubt.take_if(|_| is_replaced);
    }
    found.extend(warnings(&rules));
    grammar.lexer = Lexer { basis: Basis::Generator, ..Lexer::default() };
    rules.iter().enumerate().for_each(|(index, rule)| add(grammar, rule, rank::in_order(index)));
    // flex passes over what no rule matches. In the initial mode, only white space is surely meant so.
    for mode in (0..reader.modes.len()).map(ModeId).filter(|_| generator == Generator::Flex) {
        let pattern = Terminal::Regex(if shared.contains(&mode) { r"\s" } else { "(?s:.)" }.into());
        grammar.lexer.rules.push(TokenRule {
            mode,
            ..TokenRule::new(pattern, grammar.place(Default::default()), rank::SPACE, Effect::Skip)
        });
    }
    join_pieces(&mut grammar.lexer.rules);
}

/// Returns those in which a rule with no condition applies.
fn start_conditions<'a>(file: &'a File, modes: &mut Vec<&'a str>) -> Vec<ModeId> {
    let mut shared = vec![ModeId::INITIAL];
    modes.push("INITIAL");
    for directive in &file.directives {
        let words = words(directive.text(), Generator::Flex);
        let mut names = names(&words);
        let Some(kind) = names.next().filter(|it| it.starts_with(['s', 'S', 'x', 'X'])) else {
            continue;
        };
        for name in names {
            shared.extend(kind.starts_with(['s', 'S']).then_some(ModeId(modes.len())));
            modes.push(name);
        }
    }
    shared
}

/// The one that mentions most tokens comes first.
fn entry_points<'a>(file: &'a File, reader: &mut Reader<'a>) -> Vec<ModeId> {
    let entries = Vec::from_iter(file.cases.chunk_by(|one, next| one.modes == next.modes));
    let has_token = |case: &&Case| {
        names(&words(case.action.text(), Generator::Ocamllex))
            .any(|it| reader.tokens.contains_key(it))
    };
    let main =
        (0..entries.len()).rev().max_by_key(|&at| entries[at].iter().filter(has_token).count());
    reader.modes = entries.iter().flat_map(|it| &it[0].modes).map(String::as_str).collect();
    main.inspect(|&main| reader.modes.swap(0, main));
    Vec::new()
}

/// A mode that is left only sometimes, and has a rule for its own opener, counts how deep it is.
fn settle_nesting(rules: &mut [Rule<'_>], mode: ModeId) {
    let enters = |it: &&Rule<'_>| {
        it.mode != mode
            && it
                .action
                .changes
                .iter()
                .any(|it| [ModeChange::Set(mode), ModeChange::Push(mode)].contains(it))
    };
    let openers = Vec::from_iter(rules.iter().filter(enters).map(|it| it.regex.text.clone()));
    let mut own = Vec::from_iter(rules.iter_mut().filter(|it| it.mode == mode));
    let is_opener = |it: &Rule<'_>| {
        openers.contains(&it.regex.text) && it.action.exit.is_none() && it.action.changes.is_empty()
    };
    if own.iter().any(|it| is_opener(it)) && own.iter().any(|it| it.action.exit.is_some()) {
        for rule in &mut own {
            let change = if is_opener(rule) {
                Some(ModeChange::Push(mode))
            } else {
                rule.action.exit.take()
            };
            rule.action.changes.extend(change);
        }
    }
}

fn add(grammar: &mut Grammar, Rule { case, regex, mode, action }: &Rule<'_>, rank: usize) {
    let pattern = regex.clone().into_pattern();
    let is_match = (!action.keywords.is_empty()
        || action.outcome == Outcome::Character
        || regex.text.contains(r"\z"))
    .then(|| full_matcher(&pattern));
    let is_match = |text: &str| is_match.as_ref().is_some_and(|it| it(text));
    let mut words =
        Vec::from_iter(action.keywords.iter().filter(|it| is_match(&it.0)).map(|(text, token)| {
            let word = Regex::literal(text);
            (
                if action.ignores_case { word.with_flags("i") } else { word }.into_pattern(),
                grammar.terminal_id(token),
            )
        }));
    let effect = match &action.outcome {
        Outcome::Token(token) | Outcome::Begin(token) => {
            // A grammar may write Yacc's `'+'` in double quotes.
            let quoted = grammar.token_ids().find(|&id| {
                matches!(token, Terminal::Character(_)) && grammar[id].name() == token.name()
            });
            let id = quoted
                .filter(|_| !grammar.terminals.contains(token))
                .unwrap_or_else(|| grammar.terminal_id(token));
            if *mode == ModeId::INITIAL && is_match("") && regex.text.contains(r"\z") {
                grammar.end_marker = Some(id);
            }
            if matches!(action.outcome, Outcome::Begin(_)) {
                Effect::Begin(id)
            } else {
                Effect::Token(id)
            }
        }
        Outcome::Character => {
            let is_character = |terminal: &Terminal| {
                !matches!(terminal, Terminal::Bare(_))
                    && terminal.name().chars().count() == 1
                    && is_match(&terminal.name())
            };
            words.extend(
                grammar
                    .token_ids()
                    .filter(|&id| is_character(&grammar[id]))
                    .map(|id| (Terminal::Quoted(grammar[id].name()), id)),
            );
            Effect::Error
        }
        // What a last `.` does with a character is mostly to complain of it.
        Outcome::Skip
            if *mode == ModeId::INITIAL
                && regex.text == "."
                && case.action.text().contains('(') =>
        {
            Effect::Error
        }
        Outcome::Skip => Effect::Skip,
        Outcome::More => Effect::More,
        Outcome::Error => Effect::Error,
    };
    let rule = |pattern, rank, effect| TokenRule {
        mode: *mode,
        changes: action.changes.clone(),
        ..TokenRule::new(pattern, case.pattern.place.clone(), rank, effect)
    };
    grammar
        .lexer
        .rules
        .extend(words.into_iter().map(|(word, id)| rule(word, rank + 255, Effect::Token(id))));
    // Windows ends its lines with a character that many lexers have no rule for.
    let is_for_return =
        *mode == ModeId::INITIAL && effect == Effect::Error && full_matcher(&pattern)("\r");
    grammar
        .lexer
        .rules
        .extend(is_for_return.then(|| rule(Terminal::Quoted("\r".into()), rank + 1, Effect::Skip)));
    grammar.lexer.rules.push(rule(pattern, rank, effect));
}

/// In a mode that each token leaves, such as one for strings, what is skipped is a part of that token.
fn join_pieces(rules: &mut [TokenRule]) {
    let has_tokens = Vec::from_iter(
        rules
            .iter()
            .filter(|it| it.terminal().is_some() && it.changes.is_empty())
            .map(|it| it.mode),
    );
    for rule in rules.iter_mut().filter(|it| it.effect == Effect::Skip) {
        let after = match rule.changes.last() {
            None => rule.mode,
            Some(ModeChange::Set(mode) | ModeChange::Push(mode)) => *mode,
            Some(ModeChange::Pop | ModeChange::Leave(_)) => ModeId::INITIAL,
        };
        if after != ModeId::INITIAL && !has_tokens.contains(&after) {
            rule.effect = Effect::More;
        }
    }
}

/// One for each kind of doubt.
fn warnings(rules: &[Rule<'_>]) -> Vec<Diagnostic> {
    let mut doubts = BTreeMap::<Doubt, Vec<(&Place, &Outcome)>>::new();
    for rule in rules.iter().filter(|it| {
        it.regex.text != r"\z" && (it.regex.text != "." || it.action.outcome != Outcome::Error)
    }) {
        let place = if rule.case.action.text().is_empty() {
            &rule.case.pattern.place
        } else {
            &rule.case.action
        };
        rule.action
            .doubt
            .inspect(|&doubt| doubts.entry(doubt).or_default().push((place, &rule.action.outcome)));
    }
    let warning = |(doubt, mut places): (Doubt, Vec<(&Place, &Outcome)>)| {
        places.dedup_by_key(|it| it.0.span);
        let message = match (doubt, places[0].1) {
            (Doubt::SeveralTokens, Outcome::Token(token) | Outcome::Begin(token)) => format!("this action decides as it runs, and is taken always to give {}", quoted(&token.name())),
            (Doubt::SeveralTokens | Doubt::NoToken, _) => "this action gives no token that the grammar has, so what it matches is an error".into(),
            (Doubt::Mode, _) => "this action decides as it runs whether to change mode, and is taken always to do so".into(),
            (Doubt::ReadsInput, _) => "this action reads more input itself, which is followed only for the usual comments and strings".into(),
            (Doubt::PutsBack, _) => "this action puts input back, which is not followed".into(),
        };
        let warning =
            Diagnostic::meaning(Code::IgnoredCode, places[0].0.clone(), message).into_warning();
        let warning = places[1..]
            .iter()
            .take(MOST_OTHERS_MARKED)
            .fold(warning, |it, other| it.label_at(other.0.clone(), "nor can this be followed"));
        warning.advise(Setting::Token("NAME".into(), "REGEX"), "gives a token another pattern")
    };
    doubts.into_iter().map(warning).collect()
}
