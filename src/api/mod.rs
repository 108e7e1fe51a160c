//! The front door: all that terp does, as plain data and with no I/O.
//!
//! What is `pub` here is public for ever. What is `pub(crate)` serves the command line and the
//! language server, which reach the layers below in no other way.

mod automaton;
mod custom;
mod document;
mod failure;
mod grade;
mod grammar;
mod hindsight;
mod language;
mod names;
mod program;
mod report;
mod run;
mod session;

mod trace;
mod tree;

pub use automaton::{Automaton, AutomatonFormat, Construction};
pub use custom::CustomLanguage;
pub use failure::Failure;
pub use grammar::{Grammar, Parse, Sets};
pub use language::Language;
pub use program::Program;
pub use report::MessageFormat;
pub use run::Run;
pub use session::Session;
pub use trace::{Trace, TraceFormat};
pub use tree::{Node, Tokens, TokensFormat, Tree, TreeFormat};

pub(crate) use {
    crate::draw::table::{csv, table},
    crate::lab::course::{ParserKind, StatesFormat, TableFormat},
    crate::lab::grammar::Notation,
    crate::lang::{Console, Host, HostClosed, Stop},
    crate::regex::DEFAULT_MAX_STATES,
    crate::regex::Examples,
    crate::regex::alphabet::Alphabet,
    crate::regex::automaton::{Claim, Combination},
    crate::regex::pattern::{Conventions, Notation as PatternNotation},
    crate::regex::quality::Quality,
    crate::regex::steps::Method,
    crate::runtime::{Interrupt, TraceLimits},
    crate::syntax::index::SymbolKind,
    crate::syntax::term::quoted_string,
    crate::syntax::{Mode, TokenClass},
    automaton::{Display, Listing, MachineFacts, Operation, Written},
    document::Document,
    grade::{Grade, Side, Witness},
    grammar::{Asked, Comparison, Detail, Request, Rewrite, Shown, Steps, Tool},
    language::CourseProgram,
    names::{Analysis, Colour, Heading},
};

pub use crate::lab::RuleSets;
pub use crate::lang::Binding;
