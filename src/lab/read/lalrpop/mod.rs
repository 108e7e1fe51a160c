//! Reading LALRPOP's notation.

pub(crate) mod build;
mod code;
pub(crate) mod lexer;
pub(super) mod parser;
