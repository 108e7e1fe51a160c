//! From text to tokens, for each of the three notations.

pub(super) mod antlr;
pub(super) mod flex;
pub(super) mod ocamllex;
