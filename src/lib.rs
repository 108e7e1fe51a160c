//! A compiler front end for the small languages that programming-language courses teach with.
//!
//! | to | start from |
//! |---|---|
//! | check, fix, run, trace or format a program | [`Program`] |
//! | run code a piece at a time | [`Session`] |
//! | check a grammar, and parse with it | [`Grammar`] |
//! | read, write and draw an automaton | [`Automaton`] |
//! | call the functions that a specification names | [`microcaml`], [`rube`], [`regex`] |
//!
//! Nothing here does I/O, or panics on a user's text.
//!
//! ```
//! use terp::{Limits, MessageFormat, Program, Source};
//!
//! let program = Program::new(Source::new("sum.mc", "let n = 20 in n + (n + 2)")?)?;
//! assert_eq!(MessageFormat::Short.render(program.check()), "");
//! assert_eq!(program.run(Limits::default().max_steps(1000)).output, "42\n");
//! # Ok::<(), terp::Failure>(())
//! ```
//!
//! The default feature `cli` is the `terp` command. A library's user turns it off, and then builds
//! none of its crates.

// Some of `api` is there only for one front end. A build with all of them still finds what is dead.
#![cfg_attr(not(all(feature = "cli", feature = "playground")), allow(dead_code, unused_imports))]

mod api;
#[cfg(feature = "cli")]
mod cli;
mod diagnostic;
mod draw;
mod flow;
mod lab;
mod lang;
#[cfg(feature = "cli")]
mod lsp;
#[cfg(any(feature = "playground", test))]
mod playground;
pub mod regex;
mod runtime;
mod sort;
mod source;
mod stack;
mod syntax;
#[cfg(feature = "cli")]
mod tester;
#[cfg(any(development, test))]
#[doc(hidden)]
pub mod testing;

pub use api::{
    Automaton, AutomatonFormat, Binding, Construction, CustomLanguage, Failure, Grammar, Language,
    MessageFormat, Node, Parse, Program, RuleSets, Run, Session, Sets, Tokens, TokensFormat, Trace,
    TraceFormat, Tree, TreeFormat,
};
/// The `terp` binary's entry point, and no part of the library's interface.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::main as cli_main;
pub use diagnostic::{
    Code, Diagnostic, Edit, Error, Exception, Fix, Fixed, Label, Phase, Severity,
};
pub use lang::{microcaml, rube};
#[cfg(feature = "playground")]
#[doc(hidden)]
pub use playground::Playground;
pub use runtime::Limits;
pub use source::{Place, Source, Unreadable};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
