//! What every lexer and parser shares.

mod driver;
mod expected;
pub(crate) mod lexical;
mod nesting;
mod repair;
mod stuck;
pub(crate) mod term;
mod token;
mod tree;

pub(crate) use driver::{
    Construct, Feed, Grammar, ParseError, Recovered, is_unfinished, parse, recognise, recover,
};
pub(crate) use expected::Phrase;
pub(crate) use repair::{Damage, Generated, Tables};
pub(crate) use stuck::{Explanation, Stuck};
pub(crate) use token::{Lexed, Token, TokenClass, TokenKind};
pub(crate) use tree::{NodeId, Tree};

/// Whether our extensions to the published languages are accepted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    Extended,
    Strict,
}
