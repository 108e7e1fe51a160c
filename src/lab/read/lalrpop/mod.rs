//! Reading LALRPOP's notation.

pub(crate) mod build;
pub(crate) mod lexer;
pub(super) mod parser;
mod validate;

pub(super) use validate::only_for_generator;
