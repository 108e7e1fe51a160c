//! The answers that textbooks give.

use serde_json::{Value, json};

use crate::support::{Folder, assert_transcript, terp};

const SUMS: &str = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id";
const PREDICTIVE: &str = "E -> T E'\nE' -> + T E' | ε\nT -> id | ( E )";
const ASSIGNMENTS: &str = "S -> L = R | R\nL -> * R | id\nR -> L";
const PAIRS: &str = "S -> C C\nC -> c C | d";
const NOT_LALR: &str = "S -> a A d | b B d | a B e | b A e\nA -> c\nB -> c";
const DANGLING: &str = "S -> i S R | a\nR -> e S | ε";

fn answer(command: &str, grammar: &str) -> Value {
    serde_json::from_str(terp(&format!("grammar {command} - --format json"), grammar).ok()).unwrap()
}

#[test]
fn each_grammar_is_in_its_classes() {
    for (grammar, expected) in [
        (PAIRS, "ll1 lr0 slr1 lalr1 lr1"),
        (PREDICTIVE, "ll1 slr1 lalr1 lr1"),
        ("S -> S a | a", "lr0 slr1 lalr1 lr1"),
        (SUMS, "slr1 lalr1 lr1"),
        ("S -> A a A b | B b B a\nA -> ε\nB -> ε", "ll1 lalr1 lr1"),
        (ASSIGNMENTS, "lalr1 lr1"),
        (NOT_LALR, "lr1"),
        (DANGLING, ""),
    ] {
        let classes = answer("classify", grammar);
        let held = ["ll1", "lr0", "slr1", "lalr1", "lr1"]
            .into_iter()
            .filter(|&kind| classes[kind] == true);
        assert_eq!(Vec::from_iter(held).join(" "), expected, "{grammar}");
    }
}

#[test]
fn each_no_has_a_reason() {
    assert_transcript!("grammar classify -", [ASSIGNMENTS, NOT_LALR, DANGLING, "S -> a S a | ε"]);
}

#[test]
fn states_are_counted_and_numbered_as_in_the_dragon_book() {
    for (grammar, kind, count) in [
        (SUMS, "lr0", 12),
        (SUMS, "lalr1", 12),
        (SUMS, "lr1", 22),
        (ASSIGNMENTS, "slr1", 10),
        (PAIRS, "lr1", 10),
        (PAIRS, "lalr1", 7),
    ] {
        assert_eq!(
            answer(&format!("states --kind {kind}"), grammar).as_array().unwrap().len(),
            count
        );
    }
    let sums = answer("states --kind lr0", SUMS);
    assert_eq!(sums[0]["transitions"], json!({ "E": 1, "T": 2, "F": 3, "(": 4, "id": 5 }));
    assert_eq!(
        (&sums[8]["transitions"], &sums[10]["items"][0]["text"]),
        (&json!({ ")": 11, "+": 6 }), &json!("T -> T * F •"))
    );
    assert_eq!(answer("states --kind lr1", PAIRS)[7]["items"][0]["lookaheads"], json!(["$"]));
    assert_eq!(
        answer("states --kind lalr1", PAIRS)[4]["items"][0]["lookaheads"],
        json!(["c", "d", "$"])
    );
}

#[test]
fn tables_have_the_textbooks_entries() {
    let sums = answer("table --kind slr1", SUMS);
    assert_eq!(sums["action"][9], json!({ "+": ["r1"], "*": ["s7"], ")": ["r1"], "$": ["r1"] }));
    assert_eq!(
        (&sums["action"][1]["$"], &sums["goto"][6]),
        (&json!(["acc"]), &json!({ "T": 9, "F": 3 }))
    );
    assert_eq!(
        answer("table --kind slr1", ASSIGNMENTS)["conflicts"],
        json!([{ "state": 2, "terminal": "=", "entries": ["s6", "r5"] }])
    );
    assert_eq!(
        answer("table --kind ll1", PREDICTIVE)["table"]["E'"],
        json!({ "+": [2], ")": [3], "$": [3] })
    );
    assert_eq!(
        answer("table --kind ll1", DANGLING)["conflicts"],
        json!([{ "rule": "R", "terminal": "e", "entries": [3, 4] }])
    );
}

#[test]
fn a_conflict_is_marked_and_a_users_text_stays_text_in_each_format() {
    let grammar = "S -> S '|' S | '<b>' | '&%'";
    for (arguments, expected) in [
        ("table --kind slr1", "[s4/r1]!"),
        ("table --kind slr1 --format markdown", r"| state | \| | \<b\> | \&% |"),
        ("table --kind slr1 --format markdown", "**s4/r1**"),
        ("table --kind slr1 --format latex", r"\fbox{\texttt{s4/r1}}"),
        ("states --format svg", "&lt;b&gt;"),
        ("states --format dot", "conflict on |"),
    ] {
        let ran = terp(&format!("grammar {arguments} -"), grammar);
        assert!(ran.ok().contains(expected), "{}", ran.stdout);
    }
    let arrows = terp("grammar table --kind ll1 --format markdown -", "S ::= a '->' b");
    assert!(arrows.ok().contains(r"S → a -\> b"), "{}", arrows.stdout);
}

#[test]
fn steps_of_each_kind() {
    let folder = Folder::with(&[("sums", SUMS), ("predictive", PREDICTIVE)]);
    let steps =
        |arguments: &str| folder.terp_with_input(&format!("grammar parse {arguments}"), "id + id");
    let column = |arguments: &str, at: usize| {
        let ran = steps(arguments);
        let cells = ran
            .ok()
            .lines()
            .skip(1)
            .map(|line| line.split("  ").filter(|it| !it.is_empty()).nth(at).unwrap().trim());
        Vec::from_iter(cells).join("; ")
    };
    assert_eq!(
        column("sums --steps=rightmost", 1),
        "E + T; E + F; E + id; T + id; F + id; id + id"
    );
    assert_eq!(
        column("predictive --steps=ll", 0),
        "E $; T E' $; id E' $; E' $; + T E' $; T E' $; id E' $; E' $; $"
    );
    assert!(
        column("sums --steps=lr --kind slr1", 0).ends_with("0 E 1 + 6 F 3; 0 E 1 + 6 T 9; 0 E 1")
    );
    assert!(steps("sums --steps=ll").stderr.contains("not LL(1)"));
    steps("sums --steps=ll --kind lr1").fails(2, "`--steps=lr`");
}

#[test]
fn a_folder_of_answers_is_graded_against_a_key() {
    let folder = Folder::with(&[
        ("in/key.cfg", "S -> a S b | ε"),
        ("in/ann.txt", "s = [ 'a', s, 'b' ];"),
        ("in/bo.cfg", "S -> a S b | a b"),
        ("in/cy", "no idea"),
    ]);
    let ran = folder.terp("grammar diff in/key.cfg in --max-length 8 --format json");
    let rows = crate::support::json_lines(&ran.stdout);
    let fields = |name: &str| Value::from_iter(rows.iter().map(|row| row[name].clone()));
    assert_eq!((ran.code, fields("verdict")), (1, json!(["right", "wrong", "unreadable"])));
    assert_eq!(
        (fields("witness"), fields("accepted_by")),
        (json!([null, "", null]), json!([null, "key", null]))
    );
    assert_eq!(
        folder.terp("grammar diff in/key.cfg in/ann.txt --max-length 8 --format csv").code,
        0
    );
}

#[test]
fn rival_trees_are_drawn_apart_with_their_differences_marked() {
    let picture =
        terp("grammar parse examples/grammars/ambiguous.cfg --format svg", "id + id + id").stdout;
    assert_eq!(
        (
            picture.matches("stroke-width=\"3\"").count(),
            picture.matches("stroke-dasharray").count()
        ),
        (4, 1)
    );
}
