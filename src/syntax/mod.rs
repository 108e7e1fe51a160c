//! What every lexer and parser shares.

pub(crate) mod custom;
pub(crate) mod dense;
mod driver;
pub(crate) mod escapes;
mod expected;
pub(crate) mod index;
pub(crate) mod jflap;
pub(crate) mod layout;
pub(crate) mod lexical;
mod nesting;
pub(crate) mod pasted;
mod repair;
mod stuck;
pub(crate) mod term;
mod token;
mod tree;

pub(crate) use driver::{
    Construct, Feed, Grammar, ParseError, Recovered, Trial, feed, is_unfinished, parse, recognise,
    recover, reread,
};
pub(crate) use expected::{Expected, Phrase};
pub(crate) use repair::{
    Damage, EDIT, Effort, FIRSTS_FOLLOWED, Generated, LinePosition, Proposal, Ranker, Recogniser,
    Snapshot, Stack, Tables, line_positions, repair, spaced,
};
pub(crate) use stuck::{END_OF_INPUT, Explanation, General, Stuck};
pub(crate) use token::{
    AnyKind, Lexed, MOST_ERRORS, TerminalId, Terminals, Token, TokenClass, TokenKind, closers,
};
pub(crate) use tree::{Aliases, Builder, Field, Fields, Node, NodeId, Tree};

/// Whether our extensions to the published languages are accepted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Mode {
    #[default]
    Extended,
    Strict,
}
