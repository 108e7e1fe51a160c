//! Grammars that are loaded at run time, and what can be asked of them.

mod check;
pub(crate) mod course;
pub(crate) mod custom;
mod derivation;
pub(crate) mod diff;
mod dots;
mod frontier;
mod generate;
pub(crate) mod grammar;
mod index;
mod lr;
mod notation;
mod parse;
mod precedence;
mod print;
pub(crate) mod railroad;
pub(crate) mod read;
mod rewrite;
mod sets;
mod shortest;
mod tokens;
mod top_down;
mod tree_view;

pub(crate) use check::unproductive;
pub(crate) use generate::Generator;
pub(crate) use index::index;
pub(crate) use lr::{LrTable, is_lr1, levelled, unlevelled};
pub(crate) use parse::{End, Parsed, Parser};
pub(crate) use print::{lost_tokens, print};
pub(crate) use read::{Asked, LoadedGrammar, Request, highlight};
pub(crate) use rewrite::Rewriter;
pub(crate) use tokens::{Borrowed, Given, SharedToken, Tokeniser, shared_tokens, unshared_gaps};
pub use top_down::RuleSets;
pub(crate) use top_down::TopDown;
pub(crate) use tree_view::Detail;

use crate::lang::{LANGUAGES, Language};

/// A grammar that this binary was built from.
pub(crate) struct BuiltIn {
    pub name: &'static str,
    pub text: &'static str,
    pub language: Option<&'static dyn Language>,
}

pub(crate) fn built_in() -> impl Iterator<Item = BuiltIn> {
    let languages = LANGUAGES.iter().filter_map(|&language| {
        Some(BuiltIn { name: language.name(), text: language.grammar()?, language: Some(language) })
    });
    languages.chain([BuiltIn {
        name: "regex",
        text: include_str!("../../grammars/regex.lalrpop"),
        language: None,
    }])
}

pub(crate) fn is_grammar_extension(extension: &str) -> bool {
    ["lalrpop", "cfg", "bnf", "ebnf", "y", "yy", "ypp", "mly", "g4"]
        .iter()
        .any(|known| extension.eq_ignore_ascii_case(known))
}
