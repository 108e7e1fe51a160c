//! Seeded properties of generated programs and grammars.

mod fixes;
#[path = "../../../src/testing/for_all.rs"]
mod for_all;
mod fuzz;
mod lab;
mod laws;
mod microcaml;
mod rube;
mod scheme;

use for_all::for_all;
use terp::{Diagnostic, Language, Source};

fn language(name: &str) -> Language {
    Language::named(name).unwrap()
}

fn source(text: impl Into<String>) -> Source {
    Source::new("test", text).unwrap()
}

#[track_caller]
fn assert_drawn(found: &[Diagnostic]) {
    for diagnostic in found {
        assert!(diagnostic.to_string().contains("┌─ test:"), "{diagnostic}");
    }
}
