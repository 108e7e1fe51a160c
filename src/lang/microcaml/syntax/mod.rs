//! From text to a tree, and back.

pub(super) mod ast;
pub(super) mod build;
pub(super) mod dialect;
pub(super) mod format;
pub(super) mod grammar;
pub(super) mod hints;
pub(super) mod label;
pub(super) mod lexer;
pub(super) mod notation;
mod oddities;
pub(super) mod parser;
pub(super) mod print;
pub(super) mod token;
