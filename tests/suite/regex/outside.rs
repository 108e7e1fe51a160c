//! What we write for OCaml and Graphviz, at the edges of what they take.

use std::process::Command;

use super::{regex, regex_on};
use crate::support::{Folder, run, terp};

const HUGE_STATE: &str =
    r#"{"sigma": ["a"], "qs": [0, 4611686018427387904], "q0": 0, "fs": [0], "delta": []}"#;

fn record(machine: &str) -> String {
    regex_on(machine, &["nfa", "@-", "--format", "ocaml"]).ok().into()
}

#[test]
fn a_character_outside_ascii_is_its_bytes() {
    assert_eq!(regex(&["ast", "é*"]).ok(), "Star (Concat (Char '\\195', Char '\\169'))\n");
}

#[test]
fn states_are_strings_if_one_is_too_large_for_an_int() {
    assert!(record(HUGE_STATE).contains(r#"qs = ["0"; "4611686018427387904"]"#));
    assert!(record(&HUGE_STATE.replace("904", "903")).contains("qs = [0; 4611686018427387903]"));
}

#[test]
#[ignore = "needs OCaml"]
fn ocaml_compiles_trees_and_records() {
    let types = "type r = Char of char | Concat of r * r | Union of r * r | Star of r
        type ('q, 's) t = {sigma: 's list; qs: 'q list; q0: 'q; fs: 'q list; delta: ('q * 's option * 'q) list}";
    let values = [
        regex(&["ast", "é|😀*|\u{85}|\\'"]).ok().into(),
        record(HUGE_STATE),
        record(&HUGE_STATE.replace("461", "-461")),
        record(
            r#"{"sigma": [], "qs": [[0], [-4611686018427387905]], "q0": [0], "fs": [], "delta": []}"#,
        ),
    ];
    let folder =
        Folder::with(&[("a.ml", &format!("{types}\nlet _ = {}", values.join("let _ = ")))]);
    run(Command::new("ocaml").arg(folder.path("a.ml")), "").ok();
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_draws_labels_of_any_length() {
    let (long, unseen) = ("q\"".repeat(10_000), "\u{200B}".repeat(20_000));
    let machine = serde_json::json!({"sigma": ["a"], "qs": [long, unseen], "q0": long, "fs": [], "delta": [[long, "a", unseen]]});
    let scattered = String::from_iter(('一'..).step_by(2).take(7_000));
    let rules = String::from_iter((0..300).map(|it| format!("S -> {}{it}\n", "word".repeat(20))));
    for (command, input) in [
        ("regex nfa @-", machine.to_string()),
        ("regex dfa @-", machine.to_string()),
        ("regex nfa @-", format!("[{scattered}]")),
        ("ast --lang microcaml", format!("\"{}\"", "x".repeat(20_000))),
        ("grammar states -", rules),
    ] {
        let written = terp(&format!("{command} --format dot"), input);
        assert_eq!(written.code, 0, "{command}: {}", written.stderr);
        let drawn = run(Command::new("dot").arg("-Tsvg"), written.stdout);
        assert!(drawn.code == 0 && drawn.stdout.contains("<text"), "{command}: {}", drawn.stderr);
    }
}
