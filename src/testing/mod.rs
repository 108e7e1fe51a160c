//! What the property tests and the fuzzer need beyond the public API. A release build has none of it.

#[cfg(test)]
pub(crate) mod for_all;
pub mod fuzz;

use crate::diagnostic::Exception;
use crate::lang::microcaml::generate::{Generator, Literals};
use crate::lang::{RunOptions, Unit, microcaml, scheme};
use crate::runtime::{Machine, Recorder};
use crate::{Grammar, Language, Limits, Run, Session, Source};

/// A way to run a program. All of them must give the same result.
#[derive(Clone, Copy)]
pub enum Variant {
    /// As `terp run` does.
    Usual,
    /// With the fast path turned off.
    NoFastPaths,
    /// With a garbage collection before every allocation.
    AlwaysCollecting,
    /// As the REPL does, so that it could be traced.
    Traceable,
    /// As one entry of many, so that a later one could redefine what is built in.
    Entry,
}

/// Runs a program in one of those ways.
pub fn run(language: Language, source: &Source, limits: Limits, variant: Variant) -> Run {
    let mut options = RunOptions::new(language.mode(), limits);
    match variant {
        Variant::Usual => {}
        Variant::NoFastPaths => options.adjust = Machine::disable_fast_paths,
        Variant::AlwaysCollecting => options.adjust = |machine| machine.collect_always = true,
        Variant::Traceable => options.recorder = Some(Recorder::default()),
        Variant::Entry => options.unit = Unit::Entry,
    }
    Session::with_options(language, None, options).run(source)
}

/// Runs a MicroCaml program with the plain evaluator, and gives what it prints.
///
/// # Errors
///
/// The exception and the message. A limit or a syntax error has no exception.
pub fn run_plainly(source: &Source, max_steps: u64) -> Result<String, (Option<Exception>, String)> {
    microcaml::run_plainly(source, max_steps)
}

/// A MicroCaml expression that is likely to be well typed, with these literals in it.
pub fn typed_microcaml(
    choices: Vec<u8>,
    integers: &'static [&'static str],
    strings: &'static [&'static str],
) -> String {
    Generator::new(choices, Literals { integers, strings, has_records: true }).program(6)
}

/// The keywords of a Scheme, and then its built-in procedures.
pub fn scheme_names(language: Language) -> [Vec<&'static str>; 2] {
    scheme::testing::names(language.name() == "sicp")
}

/// For the first three numbers of arguments that a procedure of `sicp` takes, the names of their types.
pub fn sicp_signatures(procedure: &str) -> Vec<Vec<String>> {
    scheme::testing::signatures(procedure)
}

/// The verdict of [`Grammar::check`] on conflicts, without the search for examples.
pub fn is_lr1(grammar: &Grammar) -> bool {
    grammar.is_lr1()
}
