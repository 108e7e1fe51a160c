//! Reading the files of flex, ocamllex and ANTLR. The three share their tokens and the tree of a pattern.
//! The code in them is never run: `actions` only looks at its words.

mod actions;
mod antlr;
pub(crate) mod build;
mod parser;
pub(crate) mod pattern;
mod rules;
mod scan;
pub(crate) mod token;
mod words;

pub(super) use antlr::{Antlr, is_antlr};
pub(super) use parser::highlight_antlr;

use super::Request;
use crate::diagnostic::wording::all_of;
use crate::diagnostic::{Code, Diagnostic, Setting};
use crate::lab::Given;
use crate::lab::grammar::lexer::Basis;
use crate::lab::grammar::{Grammar, Terminal};
use crate::source::Source;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Generator {
    Flex,
    Ocamllex,
    Antlr,
}

impl Generator {
    fn of_extension(extension: &str) -> Option<Self> {
        match extension.to_lowercase().as_str() {
            "l" | "ll" | "lex" | "flex" | "lpp" => Some(Self::Flex),
            "mll" => Some(Self::Ocamllex),
            "g4" => Some(Self::Antlr),
            _ => None,
        }
    }

    fn of(source: &Source) -> Self {
        let by_text = || match source.text().lines().any(|line| line.starts_with("%%")) {
            true => Self::Flex,
            false if is_antlr(source) => Self::Antlr,
            false => Self::Ocamllex,
        };
        Self::of_extension(source.name().rsplit('.').next().unwrap_or_default())
            .unwrap_or_else(by_text)
    }
}

/// Gives a grammar the lexer of a file. `declared` has the names of all its tokens, used or not.
pub(super) fn attach(
    grammar: &mut Grammar,
    declared: Vec<String>,
    source: &Source,
    Request { files, given, .. }: &Request,
) -> Vec<Diagnostic> {
    let (generator, mut found) = (Generator::of(source), Vec::new());
    if generator == Generator::Antlr {
        Antlr::read(source, None, files, &mut found).inspect(|it| it.attach(grammar, &mut found));
    } else if let Some(file) = parser::read(source, generator, &mut found) {
        rules::attach(grammar, declared, &file, generator, given, &mut found);
        found.extend(
            never_given(grammar, source, given).filter(|_| grammar.lexer.basis == Basis::Generator),
        );
    }
    // A fix would be applied to the grammar's own file.
    found.iter_mut().for_each(|it| it.fixes.clear());
    found
}

/// A warning for the tokens that a lexer's code mentions in a way that could not be followed.
fn never_given(grammar: &Grammar, source: &Source, given: &[Given]) -> Option<Diagnostic> {
    let words = words::words(source.text(), Generator::of(source));
    let lost = grammar.token_ids().filter(|&id| grammar.lexer.rules_for(id).next().is_none());
    let lost = Vec::from_iter(lost.filter_map(|id| match &grammar[id] {
        Terminal::Bare(name)
            if grammar.end_marker != Some(id) && !given.iter().any(|it| it.is_for(name)) =>
        {
            words::names(&words).any(|it| it == name).then_some((id, &**name))
        }
        _ => None,
    }));
    let (&(first, name), names) =
        (lost.first()?, all_of(&Vec::from_iter(lost.iter().map(|it| it.1))));
    let message = format!("only code that is not run gives {names}, so no text is read as that");
    let warning =
        Diagnostic::meaning(Code::IgnoredCode, grammar.place(grammar.first_use(first)), message);
    Some(warning.into_warning().advise(Setting::Token(name.into(), "REGEX"), "gives it a pattern"))
}
