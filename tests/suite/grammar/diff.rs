//! `terp grammar diff`

use std::collections::BTreeSet;

use fastrand::Rng;
use serde_json::{Value, json};
use terp::{Grammar, Source};

use crate::support::{Folder, json_lines};

const BALANCED: &str = "S -> ( S ) S | ε";

fn row(key: &str, answer: &str, flags: &str) -> Value {
    let ran = Folder::with(&[("key", key), ("answer", answer)])
        .terp(&format!("grammar diff key answer --format json {flags}"));
    let row = json_lines(&ran.stdout).pop().unwrap_or_else(|| panic!("{ran:?}"));
    assert_eq!(ran.code, i32::from(row["verdict"] != "right"), "{ran:?}");
    row
}

#[test]
fn other_names_and_another_order_are_seen_at_once() {
    let same = row(BALANCED, "B -> ε | ( C ) B\nC -> ( B ) C | ε", "");
    assert_eq!((&same["verdict"], &same["agrees_up_to"]), (&json!("right"), &Value::Null));
}

#[test]
fn a_small_budget_still_reaches_long_sentences() {
    assert_eq!(row(BALANCED, "S -> S S | ( S ) | ε", "")["agrees_up_to"], 30);
    let nested = String::from_iter(
        (0..11).map(|depth| format!("S{depth} -> ( S{} ) S{depth} | ε\n", depth + 1)),
    );
    let shallow = row(BALANCED, &(nested + "S11 -> ε"), "");
    assert_eq!(
        shallow["witness"].as_str().unwrap().replace(' ', ""),
        "(".repeat(12) + &")".repeat(12)
    );
}

#[test]
fn tokens_are_compared_by_what_they_match() {
    let plain = |regex: &str| format!("grammar; pub S = {{ r\"{regex}\", S \"+\" r\"{regex}\" }};");
    let named = |regex: &str| {
        format!("grammar; match {{ r\"{regex}\" => NUM, \"+\" }} pub S = {{ NUM, S \"+\" NUM }};")
    };
    assert_eq!(row(&plain("[0-9]+"), &plain("[0-9][0-9]*"), "")["verdict"], "right");
    assert_eq!(row(&plain("[0-9]+"), &named("[0-9]+"), "")["verdict"], "right");
    let wider = row(&named("[0-9]+"), &named("[0-9a-f]+"), "");
    assert_eq!((&wider["witness"], &wider["accepted_by"]), (&json!("a"), &json!("answer")));
    assert_eq!(row(&named("[0-9]+"), &named("[0-9]"), "")["witness"], "11");
    // A keyword is a name to a grammar that lacks it.
    let names = "grammar; pub S = r\"[a-z]+\";";
    assert_eq!(row(names, "grammar; pub S = { r\"[a-z]+\", \"if\" };", "")["verdict"], "right");
    assert_eq!(row(names, "grammar; pub S = { r\"[a-z]+\", \"if\" \"!\" };", "")["witness"], "if");
    // These cut `11` differently and both accept it, so it is no witness.
    assert_eq!(
        row("grammar; pub S = r\"[0-9]+\"+;", "grammar; pub S = r\"[0-9]\"+;", "")["witness"],
        Value::Null
    );
}

#[test]
fn an_answer_can_be_required_to_be_in_a_class() {
    let flaw = |key, answer, required: &str| {
        let row = row(key, answer, &format!("--require {required}"));
        (row["verdict"].clone(), row["flaws"][0]["certain"].clone())
    };
    let (left, palindromes) = ("S -> S ( S ) | ε", "S -> a S a | b S b | ε");
    assert_eq!(
        flaw(BALANCED, "S -> S S | ( S ) | ε", "unambiguous"),
        (json!("wrong"), json!(true))
    );
    assert_eq!(flaw(BALANCED, left, "unambiguous,slr1,lalr1,lr1"), (json!("right"), Value::Null));
    assert_eq!(flaw(BALANCED, left, "ll1"), (json!("wrong"), json!(true)));
    assert_eq!(flaw(palindromes, palindromes, "unambiguous"), (json!("right"), json!(false)));
    let ran = Folder::with(&[("a", BALANCED), ("b", left)]).terp("grammar diff a b --require ll1");
    assert!(ran.code == 1 && ran.stdout.contains("b: it is not LL(1)"), "{ran:?}");
}

#[test]
fn a_conflict_says_whether_it_is_a_proven_ambiguity() {
    for (text, is_ambiguous) in [("E -> E + E | n", true), ("S -> a S a | ε", false)] {
        let ran =
            Folder::with(&[("g.cfg", text)]).terp("grammar check g.cfg --message-format json");
        assert_eq!(json_lines(&ran.stdout)[0]["ambiguous"], is_ambiguous);
    }
}

#[test]
fn gradescope_gets_a_test_for_each_answer() {
    let folder = Folder::with(&[
        ("key", "S -> a S | b"),
        ("class/1", "T -> b | a T"),
        ("class/2", "S -> b"),
        ("one.txt", "a*"),
    ]);
    let results =
        |command: &str| serde_json::from_str::<Value>(&folder.terp(command).stdout).unwrap();
    let grammars = results("grammar diff key class --format gradescope");
    let wrong = json!("wrong\nonly the key accepts \"a b\"");
    assert_eq!(
        (&grammars["tests"][0]["score"], &grammars["tests"][1]["output"]),
        (&json!(1), &wrong)
    );
    assert_eq!(grammars["test_output_format"], "text");
    assert_eq!(
        results("regex grade a*a* one.txt --format gradescope")["tests"][0]["status"],
        "passed"
    );
}

/// The judge is the parser, on every string of up to five tokens.
#[test]
fn the_witness_is_a_shortest_sentence_of_only_one() {
    let mut random = Rng::with_seed(330);
    let mut alternative = || match random.usize(..4) {
        0 => "ε".into(),
        length => {
            Vec::from_iter((0..length).map(|_| ["a", "b", "S", "A"][random.usize(..4)])).join(" ")
        }
    };
    let strings = (0..=5).flat_map(|length| {
        (0..1 << length).map(move |bits| {
            Vec::from_iter((0..length).map(|at| ["a", "b"][bits >> at & 1])).join(" ")
        })
    });
    for _ in 0..60 {
        let shared =
            format!("S -> a b | {} | {}\nA -> b | {}", alternative(), alternative(), alternative());
        let texts = [format!("{shared} | {}", alternative()), shared];
        let [first, second] = texts.each_ref().map(|text| {
            let grammar = Grammar::load(Source::new("g.cfg", text.as_str()).unwrap());
            BTreeSet::from_iter(
                strings
                    .clone()
                    .filter(|it| grammar.parse(&Source::new("", it.as_str()).unwrap()).is_ok()),
            )
        });
        let witness =
            row(&texts[0], &texts[1], "--max-length 5")["witness"].as_str().map(String::from);
        match first.symmetric_difference(&second).map(String::len).min() {
            Some(least) => assert!(
                witness.is_some_and(
                    |it| it.len() == least && first.contains(&it) != second.contains(&it)
                ),
                "{texts:?}"
            ),
            None => assert!(witness.is_none_or(|it| it.len() > 9), "{texts:?}"),
        }
    }
}
