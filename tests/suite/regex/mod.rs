mod commands;
mod files;
mod grade;
mod jflap8;
mod notation;
mod outside;
mod patterns;
mod pictures;
mod spec;
mod tables;

use std::process::Command;

use crate::support::{Ran, TERP, run};

/// `terp regex`, with some standard input for `@-` to read.
fn regex_on(input: &str, arguments: &[&str]) -> Ran {
    run(Command::new(TERP).arg("regex").args(arguments), input)
}

fn regex(arguments: &[&str]) -> Ran {
    regex_on("", arguments)
}

#[track_caller]
fn assert_language(file: &str, pattern: &str) {
    assert_eq!(
        regex_on(file, &["equiv", "@-", pattern, "--notation=regex"]).ok(),
        "equivalent\n",
        "{file}"
    );
}

/// A JFLAP file. A state is `id name flags`, and a transition `from to read`.
fn jflap(states: &[&str], transitions: &[&str]) -> String {
    let state = |state: &&str| {
        let words: Vec<_> = state.split(' ').collect();
        let flags: String = words[2..].iter().map(|flag| format!("<{flag}/>")).collect();
        format!("<state id=\"{}\" name=\"{}\">{flags}</state>\n", words[0], words[1])
    };
    let transition = |transition: &&str| {
        let words: Vec<_> = transition.splitn(3, ' ').collect();
        format!(
            "<transition><from>{}</from><to>{}</to><read>{}</read></transition>\n",
            words[0], words[1], words[2]
        )
    };
    let body: String = states.iter().map(state).chain(transitions.iter().map(transition)).collect();
    format!("<structure><type>fa</type><automaton>\n{body}</automaton></structure>")
}
