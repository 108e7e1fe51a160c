//! Reading BNF as textbooks write it, and EBNF.
//!
//! `layout` finds the rules, `evidence` decides what their brackets are, `plain` or `extended` cuts
//! their right sides into tokens, and one parser takes both.

pub(crate) mod build;
mod characters;
mod comments;
mod evidence;
mod extended;
mod heading;
mod idioms;
mod layout;
pub(crate) mod lexer;
pub(super) mod parser;
mod plain;
mod remarks;
mod resolve;
mod scan;
pub(crate) mod token;
mod words;

pub(super) use heading::{Arrow, first_arrow};
