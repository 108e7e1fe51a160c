//! What every lexer and parser shares.

mod driver;
mod expected;
pub(crate) mod lexical;
pub(crate) mod term;
mod token;
mod tree;

pub(crate) use driver::{
    Construct, Feed, Grammar, ParseError, Stuck, is_unfinished, parse, recognise,
};
pub(crate) use expected::Phrase;
pub(crate) use token::{Lexed, Token, TokenClass, TokenKind};
pub(crate) use tree::{NodeId, Tree};

/// Whether our extensions to the published languages are accepted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    Extended,
    Strict,
}
