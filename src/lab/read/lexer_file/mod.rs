//! Reading the files of flex, ocamllex and ANTLR. The three share their tokens and the tree of a pattern.
//! The code in them is never run: `actions` only looks at its words.

mod actions;
mod antlr;
pub(crate) mod build;
mod flex;
mod ocamllex;
mod parser;
pub(crate) mod pattern;
mod rules;
pub(crate) mod token;
mod words;

pub(super) use antlr::{Antlr, is_antlr};
pub(super) use parser::highlight_antlr;

use crate::diagnostic::Diagnostic;
use crate::lab::grammar::Grammar;
use crate::source::{Files, Source};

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
    files: &Files,
) -> Vec<Diagnostic> {
    let (generator, mut found) = (Generator::of(source), Vec::new());
    if generator == Generator::Antlr {
        Antlr::read(source, None, files, &mut found).inspect(|it| it.attach(grammar, &mut found));
    } else if let Some(file) = parser::read(source, generator, &mut found) {
        rules::attach(grammar, declared, &file, generator, &mut found);
    }
    // A fix would be applied to the grammar's own file.
    found.iter_mut().for_each(|it| it.fixes.clear());
    found
}
