//! Each subcommand's output and exit code.

use serde_json::json;

use super::{regex, regex_on};
use crate::support::{Folder, json_lines};

const NFA_EX: &str =
    "{ sigma = ['a']; qs = [0; 1; 2]; q0 = 0; fs = [2]; delta = [(0, Some 'a', 1); (1, None, 2)] }";

fn answer(input: &str, arguments: &[&str]) -> (i32, String) {
    let ran = regex_on(input, arguments);
    assert_eq!(ran.stderr, "");
    (ran.code, ran.stdout.trim_end().replace('\n', " / "))
}

#[test]
fn match_takes_arguments_or_lines() {
    assert_eq!(answer("", &["match", "a*", "aa", ""]), (0, "accept / accept".into()));
    assert_eq!(
        answer("", &["match", "-?[0-9]+", "-12", "x", "3"]),
        (1, "accept / reject / accept".into())
    );
    assert_eq!(
        answer("\u{feff}a\r\n\nb \nb", &["match", "a|b"]),
        (1, "accept / reject / reject / accept".into())
    );
}

#[test]
fn closure_and_move() {
    for (arguments, states) in [
        (&["closure", "@-", "1", "0"][..], "[0; 1; 2]"),
        (&["closure", "@-", "q2"], "[2]"),
        (&["move", "@-", "a", "0", "1"], "[1]"),
        (&["move", "@-", "E", "1"], "[2]"),
        (&["move", "@-", "ε", "0"], "[]"),
        (&["move", "@-", "z", "0"], "[]"),
    ] {
        assert_eq!(answer(NFA_EX, arguments), (0, states.into()));
    }
    regex_on(NFA_EX, &["closure", "@-", "7"]).fails(2, "no state `7`; the states are [0; 1; 2]");
    regex_on(NFA_EX, &["move", "@-", "ab", "0"]).fails(2, "one character");
}

#[test]
fn equiv_gives_a_shortest_witness_over_both_alphabets() {
    assert_eq!(answer(NFA_EX, &["equiv", "@-", "a|b∅"]), (0, "equivalent".into()));
    let witness = |a, b| answer("", &["equiv", a, b]);
    assert_eq!(
        witness("a*", "a+"),
        (1, "different: the first accepts \"\" and the second does not".into())
    );
    assert_eq!(
        witness("a*", "a*|a\""),
        (1, "different: the second accepts \"a\\\"\" and the first does not".into())
    );
    assert!(
        witness("(a|b)*a(a|b){40}", "b").1.contains("\"b\""),
        "an early difference needs no whole DFA"
    );
}

#[test]
fn comparing_needs_no_whole_dfa() {
    let late = "(a|b)*a(a|b){24}";
    assert_eq!(answer("", &["equiv", late, "(b|a)*a(b|a){24}"]), (0, "equivalent".into()));
    assert_eq!(answer("", &["equiv", "(a|b)*(a(a|b){24}|b(a|b){24})", "(a|b){25,}"]).0, 0);
    assert_eq!(answer("", &["subset", "(a|b)*aa(a|b){23}", late]).0, 0);
    let (code, said) = answer("", &["subset", late, "(a|b)*a(a|b){23}b|a(a|b){24}"]);
    assert_eq!((code, said.split('"').nth(1).map(str::len)), (1, Some(26)), "{said}");
}

#[test]
fn subset_gives_a_string_of_the_first() {
    assert_eq!(answer("", &["subset", "(aa)*", "a*|b"]).0, 0);
    let said = "not a subset: the first accepts \"b\" and the second does not";
    assert_eq!(answer("", &["subset", "aa|b", "a*"]), (1, said.into()));
}

#[test]
fn operations_print_the_minimal_dfa_over_all_the_symbols() {
    for (operation, same) in [
        (&["complement", "a*"][..], "a∅"),
        (&["complement", "a*", "--alphabet", "ab"], "a*b(a|b)*"),
        (&["reverse", "ab*"], "b*a"),
        (&["union", "a", "b*"], "a|b*"),
        (&["intersect", "a*b", "(aa)*(b|c)"], "(aa)*b|c∅"),
        (&["minus", "(a|b)*", "a*"], "a*b(a|b)*"),
    ] {
        assert_eq!(answer("", operation), answer("", &["min", same]), "{operation:?}");
    }
    regex(&["intersect", "(a{3})*", "(a{5})*", "--max-states", "10"])
        .fails(1, "limit of 10 states");
}

#[test]
fn the_working_of_each_method() {
    let dfa = "     a  b\n->A  B  C\n  B  A  D\n *C  E  -\n *D  E  -\n *E  E  -\n  F  A  A";
    let commands = [
        &["min", "@-", "--method", "table"][..],
        &["pattern", "@-", "--steps", "--notation", "textbook"],
        &["minus", "@-", "ba*", "--steps"],
    ];
    insta::assert_snapshot!(
        commands.map(|arguments| regex_on(dfa, arguments).ok().to_string()).join("========\n")
    );
}

#[test]
fn sizes() {
    for (arguments, stats) in [
        (&["nfa", "(a|b)*abb"][..], "11 states, 13 transitions"),
        (&["dfa", "(a|b)*abb"], "5 states, 10 transitions"),
        (&["min", "(a|b)*abb"], "4 states, 8 transitions"),
        (&["min", "ab"], "4 states, 8 transitions"),
        (&["min", "ab", "--no-dead"], "3 states, 2 transitions"),
        (&["min", "a∅", "--no-dead"], "1 states, 0 transitions"),
        (&["min", "E"], "1 states, 0 transitions"),
        (&["min", "(a|b)*a(a|b){9}"], "1024 states, 2048 transitions"),
    ] {
        assert_eq!(answer("", &[arguments, &["--stats"]].concat()), (0, stats.into()));
    }
}

#[test]
fn json_is_the_five_fields_and_stays_clean_beside_the_working() {
    let expected = json!({"sigma": ["a"], "qs": [0, 1, 2], "q0": 0, "fs": [1], "delta": [[0, "a", 1], [1, "a", 2], [2, "a", 2]]});
    let ran = regex_on(NFA_EX, &["dfa", "@-", "--format", "json", "--steps"]);
    assert_eq!(json_lines(&ran.stdout), [expected]);
    ran.fails(0, "subset construction");
}

#[test]
fn the_working_for_a_dfa_uses_its_own_names() {
    let dfa = r#"{"sigma": ["a"], "qs": ["x", "y", "z", "lost"], "q0": "x", "fs": ["y", "z"], "delta": [["x", "a", "y"], ["y", "a", "z"], ["z", "a", "y"]]}"#;
    let ran = regex_on(dfa, &["min", "@-", "--steps"]);
    assert!(
        ran.ok().starts_with("Minimisation:\nunreachable from the start, and so dropped: {lost}\nround 0, by whether a state accepts: {x} {y,z}\n"),
        "{}",
        ran.stdout
    );
    assert!(ran.stdout.ends_with("*  1      1  {y,z}\n"), "{}", ran.stdout);
}

#[test]
fn patterns_come_out_readable() {
    for pattern in [
        "(a|b)*abb",
        "(ab|ba)*",
        "a(b|c)*d+",
        r"-?[0-9]+(\.[0-9]+)?",
        "(a|b)*a(a|b){3}",
        "∅",
        "E",
        r"\@\E",
    ] {
        let minimal = regex(&["min", pattern, "--format", "json"]);
        assert_eq!(answer(minimal.ok(), &["pattern", "@-"]).1, pattern);
    }
    assert_eq!(answer("", &["pattern", "(a*|a|E)*(b|b)"]).1, "a*b");
    let minimal = regex(&["min", "a+[b-d]?", "--format", "json"]);
    assert_eq!(answer(minimal.ok(), &["pattern", "@-", "--strict"]).1, "aa*((b|c|d)|E)");
    regex_on(
        &minimal.stdout.replace('a', "A").replace("sigmA", "sigma").replace("deltA", "delta"),
        &["pattern", "@-", "--strict"],
    )
    .fails(2, "`a` to `z`");
}

#[test]
fn examples_say_when_there_are_no_more() {
    assert_eq!(
        answer("", &["examples", "a*", "-n", "2"]).1,
        "accept \"\" / accept \"a\" / (rejects no string over {a})"
    );
}

#[test]
fn limits_are_named() {
    assert_eq!(regex(&["dfa", "(a|b)*abb", "--max-states", "5", "--stats"]).code, 0);
    for command in ["dfa", "min", "examples"] {
        let ran = regex(&[command, "(a|b)*abb", "--max-states", "3"]);
        ran.fails(1, "limit of 3 states");
        ran.fails(1, "--max-states");
    }
    regex(&["equiv", "(a|b)*abb", "(b|a)*abb", "--max-states", "3"]).fails(2, "--max-states");
    regex(&["min", "(a|b)*a(a|b){10}", "--steps"]).fails(2, "up to 1,000 states");
    regex(&["min", "(a|b)*a(a|b){6}", "--format", "svg"]).fails(2, "too large to read");
}

#[test]
fn an_output_file_is_in_the_format_of_its_extension_and_never_an_input() {
    let folder = Folder::with(&[]);
    for (name, beginning) in [
        ("m.json", "{\""),
        ("m.ml", "{\n"),
        ("m.jff", "<?xml"),
        ("m.SVG", "<svg"),
        ("m.dot", "digraph"),
        ("m.tex", "\\documentclass"),
    ] {
        folder.terp(&format!("regex min ab -o {name}")).ok();
        assert!(folder.read(name).starts_with(beginning), "{name}");
    }
    folder.terp("regex min @m.jff -o m.jff").fails(2, "is an input");
    folder.terp("regex min ab -o m.png").fails(2, "cannot write `.png`");
    folder.terp("regex min m.jff").fails(2, "write `@m.jff`");
    folder.terp("regex min @none.jff").fails(2, "cannot read `none.jff`");
}

#[test]
fn a_symbol_is_typed_as_a_table_prints_it() {
    assert_eq!(answer("", &["move", "\\n|n", "\\n", "1"]), (0, "[2]".into()));
}

#[test]
fn a_pattern_in_a_file_may_look_like_the_start_of_another_format() {
    for (pattern, text) in [("<a>?", "<a"), (r"\{a=b", "{a=b")] {
        assert_eq!(answer(pattern, &["match", "@-", text]), (0, "accept".into()));
    }
}

#[test]
fn the_textbook_notation_is_kept_in_the_working_and_has_no_dots() {
    let working = answer("", &["nfa", "a+b", "--steps", "--notation=textbook"]).1;
    assert!(working.contains("a+b") && !working.contains("a|b"), "{working}");
    assert_eq!(regex(&["match", r"a\cdots b", "asb", "--notation=textbook"]).code, 2);
}
