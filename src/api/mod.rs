//! The public API: all that terp does, as plain data and with no I/O.
//!
//! What is `pub` here is public for ever. What is `pub(crate)` serves the command line and the
//! language server, which reach the layers below in no other way.

mod automaton;
mod custom;
mod document;
mod explain_failure;
mod failure;
mod grade;
mod grammar;
mod language;
mod names;
mod program;
mod report;
mod run;
mod safe_fixes;
mod session;
mod trace;
mod tree;

pub use automaton::{Automaton, AutomatonFormat, Construction};
pub(crate) use automaton::{MachineFacts, Operation};
pub use custom::CustomLanguage;
pub(crate) use document::Document;
pub use failure::Failure;
pub(crate) use grade::{Grade, Side, Witness};
pub(crate) use grammar::{Asked, Comparison, Detail, GrammarFacts, Rewrite, Steps, Tool, Work};
pub use grammar::{Grammar, Parse, Sets};
pub(crate) use language::CourseProgram;
pub use language::Language;
pub(crate) use names::{Analysis, Colour, Heading};
pub use program::Program;
pub use report::MessageFormat;
pub use run::Run;
pub use session::Session;
pub use trace::{Trace, TraceFormat};
pub use tree::{Node, Tokens, TokensFormat, Tree, TreeFormat};

pub(crate) use crate::draw::gradescope;
pub(crate) use crate::draw::table::{csv, table};
pub use crate::lab::RuleSets;
pub(crate) use crate::lab::course::{
    Flaw as GrammarFlaw, ParserKind, Requirement, StatesFormat, TableFormat,
};
pub(crate) use crate::lab::grammar::Notation;
pub use crate::lang::Binding;
pub(crate) use crate::lang::{Console, Host, HostClosed, Stop};
pub(crate) use crate::regex::alphabet::Alphabet;
pub(crate) use crate::regex::automaton::{Claim, Combination};
pub(crate) use crate::regex::pattern::{Conventions, Notation as PatternNotation};
pub(crate) use crate::regex::quality::Quality;
pub(crate) use crate::regex::steps::Method;
pub(crate) use crate::regex::{DEFAULT_MAX_STATES, Examples};
pub(crate) use crate::runtime::{Interrupt, TraceLimits};
pub(crate) use crate::syntax::index::SymbolKind;
pub(crate) use crate::syntax::term::quoted_string;
pub(crate) use crate::syntax::{Mode, TokenClass};
