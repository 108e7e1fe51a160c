//! Files that the release wrote, in the formats that it was the first to read back.

use serde_json::Value;

use crate::support::terp;

const FILES: &str = "tests/suite/released/second/files";

#[test]
fn a_transition_table_opens_as_the_same_automaton() {
    for (file, wanted) in [
        (
            "nfa.txt",
            r#"{"sigma": [" ", ",", "a", "é"], "qs": ["start", "q 1", "007", "end"], "q0": "start",
                "fs": ["start", "end"], "delta": [["start", null, "007"], ["start", "a", "q 1"],
                ["start", "a", "end"], ["q 1", ",", "007"], ["007", " ", "end"], ["end", "é", "start"]]}"#,
        ),
        (
            "dfa.txt",
            r#"{"sigma": ["a", "b"], "qs": [0, 1, 2, 3], "q0": 0, "fs": [3], "delta": [[0, "a", 1],
                [0, "b", 2], [1, "a", 1], [1, "b", 3], [2, "a", 1], [2, "b", 2], [3, "a", 1], [3, "b", 2]]}"#,
        ),
    ] {
        let ran = terp(&format!("regex nfa @{FILES}/{file} --format json"), "");
        let [found, wanted] =
            [ran.ok(), wanted].map(|it| serde_json::from_str::<Value>(it).unwrap());
        for field in ["sigma", "qs", "q0", "fs", "delta"] {
            assert_eq!(found[field], wanted[field], "{field} of {file}");
        }
    }
}

#[test]
fn an_ebnf_file_opens_as_the_same_grammar() {
    let command = format!("grammar diff - {FILES}/sums.ebnf --max-length 6");
    terp(&command, "E -> E + T | T\nT -> ( E ) | n | ε\n").ok();
}
