//! Measures terp against the targets of `docs/performance.md`.
//!
//! `cargo bench` runs every part, and `cargo bench -- programs` one of them. Each figure is the
//! median ratio of two measurements that were taken in turn, so that a busy machine affects both.

#![allow(clippy::print_stdout)]

mod automata;
mod editor;
mod front_end;
mod grammars;
mod measure;
mod memory;
mod programs;

fn main() {
    let parts: [(&str, fn()); 11] = [
        ("programs", programs::against_lua),
        ("sicp", programs::against_guile),
        ("repl", programs::in_the_repl),
        ("minimising", automata::against_foma),
        ("matching", automata::against_the_regex_crate),
        ("startup", front_end::startup),
        ("parsing", front_end::parsing),
        ("scaling", front_end::scaling),
        ("grammars", grammars::against_lark_and_antlr),
        ("editor", editor::rechecking),
        ("memory", memory::garbage),
    ];
    let wanted: Vec<String> =
        std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    for (name, part) in parts {
        if wanted.is_empty() || wanted.iter().any(|word| word == name) {
            println!("\n== {name}");
            part();
        }
    }
}
