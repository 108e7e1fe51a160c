//! From text to a tree and back, and from the tree to a few core forms.

pub(super) mod ast;
pub(super) mod atom;
pub(super) mod builtin;
pub(super) mod data;
pub(super) mod dialect;
pub(super) mod elsewhere;
pub(super) mod expand;
pub(super) mod expanded;
pub(super) mod form;
pub(super) mod format;
pub(super) mod keyword;
pub(super) mod lacking;
pub(super) mod lexer;
pub(super) mod literal;
pub(super) mod load;
pub(super) mod notation;
pub(super) mod number;
mod oddities;
pub(super) mod parser;
pub(super) mod token;
mod unclosed;
