//! A changed copy of a language's grammar, made ready to run its programs.

mod actions;
pub(crate) mod code;
mod compile;
mod types;

use std::sync::Arc;

use actions::Actions;
use types::{described, joined};

use super::grammar::{Grammar, Notation, RuleId, Symbol, Terminal, TerminalId};
use super::lr;
use super::read::LoadedGrammar;
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Code, Diagnostic, Errors, Setting, Task};
use crate::lang::{LANGUAGES, Language};
use crate::sort::StableSort;
use crate::source::Span;
use crate::syntax::custom::{Addition, Custom, Role, Vocabulary};

/// Of the languages that take a grammar, the one whose terminals this has the most of.
pub(crate) fn likeliest_language(grammar: &Grammar) -> Option<&'static dyn Language> {
    let shared = |language: &&'static dyn Language| {
        let own = language.vocabulary()?.terminals;
        let count = own
            .iter()
            .filter(|name| grammar.terminals.iter().any(|it| it.name() == **name))
            .count();
        Some((100 * count / own.len(), *language))
    };
    // Of several with one grammar, the first.
    LANGUAGES.iter().rev().filter_map(shared).max_by_key(|it| it.0).map(|it| it.1)
}

/// A language, and the warnings of its grammar.
type Customised = (Arc<dyn Language>, Vec<Diagnostic>);

/// `None` if the language takes no grammar.
pub(crate) fn customised(
    reading: &LoadedGrammar,
    language: &dyn Language,
) -> Option<Result<Customised, Errors>> {
    let vocabulary = language.vocabulary()?;
    let Some(grammar) = reading.sound_grammar() else {
        return Some(Err(reading.diagnostics.clone()));
    };
    if grammar.notation != Notation::Lalrpop {
        let message = format!(
            "this is {}, which has no actions to build a program with",
            grammar.notation.name()
        );
        let error =
            Diagnostic::meaning(Code::MalformedGrammar, grammar.source.character_at(0), message);
        return Some(Err(vec![error.advise(
            Setting::Task(Task::ShowGrammar(language.name())),
            "gives a grammar to start from",
        )]));
    }
    let mut actions = Actions::new(grammar, &reading.written, &vocabulary.words);
    let reducers = Arc::from(actions.reducers());
    let starts = vocabulary.starts.0.map(|name| start(grammar, name, &vocabulary));
    let mut found = [reading.check(), std::mem::take(&mut actions.found)].concat();
    for start in starts
        .into_iter()
        .filter(|start| joined(&actions.types[start.0], &vocabulary.starts.1).is_none())
    {
        let message = format!(
            "{} is the start, so it must be {}",
            quoted(&grammar[start].name),
            described(&vocabulary.starts.1)
        );
        found.push(Diagnostic::meaning(
            Code::MalformedAction,
            grammar.place(grammar[start].span),
            message,
        ));
    }
    let additions = additions(grammar, &vocabulary, &mut found);
    found.stable_sort_by_key(Diagnostic::span);
    found.dedup_by(|one, other| (one.span(), &one.message) == (other.span(), &other.message));
    if found.iter().any(Diagnostic::is_error) {
        return Some(Err(found));
    }
    let (own_terminals, words) = (vocabulary.terminals.len(), Arc::from(vocabulary.words));
    let names = Vec::from_iter(
        vocabulary.terminals.iter().copied().chain(additions.iter().map(String::as_str)),
    );
    let columns = Vec::from_iter(grammar.terminals.iter().map(|terminal| {
        names
            .iter()
            .rposition(|name| *terminal == Terminal::Quoted(name.to_string()))
            .unwrap_or(names.len())
    }));
    let mut roles = vec![Role::Unused; names.len() + 1];
    for symbols in grammar.productions.iter().map(|production| &production.symbols) {
        for (at, column) in
            symbols.iter().enumerate().filter_map(|(at, it)| Some((at, columns[it.terminal()?.0])))
        {
            roles[column] = roles[column].max(if at > 1 && at + 1 == symbols.len() {
                Role::Closer
            } else {
                Role::Used
            });
        }
    }
    roles.pop();
    let custom = |start: RuleId| {
        let grammar = Grammar { starts: vec![start], ..grammar.clone() };
        let tables = lr::dense(&grammar, names.len() + 1, |TerminalId(id)| columns[id])
            .map_err(|error| vec![*error])?;
        Ok(Arc::new(Custom {
            source: grammar.source.clone(),
            own_terminals,
            additions: additions.clone(),
            roles: roles.clone(),
            tables,
            reducers: Arc::clone(&reducers),
            words: Arc::clone(&words),
        }))
    };
    let both = custom(starts[0]).and_then(|first| {
        Ok([first.clone(), if starts[0] == starts[1] { first } else { custom(starts[1])? }])
    });
    both.map(|both| Some((language.with_grammar(both)?, found))).transpose()
}

/// The `pub` rule of this name, or else that for a program, or else the first.
fn start(grammar: &Grammar, name: &str, vocabulary: &Vocabulary) -> RuleId {
    let named =
        |name: &str| grammar.starts.iter().copied().find(|&start| grammar[start].name == name);
    named(name).or_else(|| named(vocabulary.starts.0[0])).unwrap_or(grammar.starts[0])
}

/// The terminals that the lexer must learn.
fn additions(
    grammar: &Grammar,
    vocabulary: &Vocabulary,
    found: &mut Vec<Diagnostic>,
) -> Vec<String> {
    let uses = grammar
        .productions
        .iter()
        .flat_map(|production| production.symbols.iter().zip(&production.spans));
    let (mut additions, mut refused) = (Vec::new(), Vec::new());
    for (id, &span) in
        uses.filter_map(|(symbol, span): (&Symbol, &Span)| Some((symbol.terminal()?, span)))
    {
        let name = grammar[id].name();
        let is_own = vocabulary.terminals.contains(&&*name)
            && !vocabulary.compiled_additions.contains(&&*name);
        let fault = match &grammar[id] {
            Terminal::Quoted(_) if is_own || additions.contains(&name) => continue,
            Terminal::Quoted(_) if name.is_empty() || name.contains(char::is_whitespace) => {
                "a new terminal is one word or one sign; write each word in its own quotes"
            }
            Terminal::Quoted(_)
                if name.starts_with(|it: char| it.is_ascii_digit() || it == '"') =>
            {
                "a new terminal cannot begin as a number or a string does"
            }
            Terminal::Quoted(_) if additions.len() >= Addition::MOST => {
                "this grammar has too many new terminals"
            }
            Terminal::Quoted(_) => {
                additions.push(name);
                continue;
            }
            Terminal::Error => {
                "a language's grammar cannot use `!`: syntax errors are repaired without it"
            }
            _ => {
                "the language's own lexer is used, so a terminal is a keyword or a sign in plain quotes"
            }
        };
        if !refused.contains(&id) {
            refused.push(id);
            found.push(Diagnostic::meaning(Code::MalformedGrammar, grammar.place(span), fault));
        }
    }
    additions
}
