//! The tests that use terp from outside, as one binary so that they link once.

mod architecture;
mod check;
mod cli;
mod explain;
mod figures;
mod files;
mod fmt;
mod grammar;
mod library;
mod limits;
mod lsp;
mod manual;
mod microcaml;
mod programs;
#[cfg(development)]
mod properties;
mod regex;
#[allow(clippy::type_complexity)]
mod released;
mod repl;
mod rube;
mod sarif;
mod scheme;
mod shells;
mod support;
#[cfg(unix)]
mod terminal;
mod tester;
mod trace;
mod tutorials;
