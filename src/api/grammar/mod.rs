//! The grammar lab.

mod compare;
mod derive;
mod loaded;
mod parse;
mod tokens;

pub(crate) use compare::{Comparison, GrammarFacts};
pub(crate) use derive::Rewrite;
pub use derive::Sets;
pub use loaded::Grammar;
pub(crate) use loaded::Work;
pub use parse::Parse;
pub(crate) use parse::Steps;

pub(crate) use crate::lab::grammar::Tool;
pub(crate) use crate::lab::{Asked, Detail};
