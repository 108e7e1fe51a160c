//! Reading automata.

use super::{jflap, regex, regex_on};
use crate::support::{assert_transcript, files_under};

#[track_caller]
fn assert_language(file: &str, pattern: &str) {
    assert_eq!(regex_on(file, &["equiv", "@-", pattern]).ok(), "equivalent\n", "{file}");
}

/// These files were written by terp. They must never be rewritten to suit the reader.
#[test]
fn stored_files_keep_opening() {
    let expected = regex(&["dfa", "a*[b<é]", "--format", "json"]);
    for path in files_under("tests/automata") {
        assert_eq!(
            regex(&["nfa", &format!("@{}", path.display()), "--format", "json"]).ok(),
            expected.ok(),
            "{path:?}"
        );
    }
}

#[test]
fn ocaml_records_as_people_write_them() {
    for file in [
        "{ delta = [(0, Some 'a', 1)]; fs = [1]; q0 = 0; qs = [0; 1]; sigma = ['a'] }",
        "(* a (* nested *) comment *)\nlet m' = {sigma=['a';];qs=[0;1;1];q0=0;fs=[1];delta=[0,Some('\\097'),1];};;\n",
        "let m : (int, char) Nfa.nfa_t = {Nfa.sigma = ['a']; qs = [-1; 0]; q0 = (-1); fs = [0]; delta = [(-1, Some 'a', 0)]}",
        "- : (int list, 'a) nfa_t =\n{sigma = ['a']; qs = [[0]; [1; 2]; []]; q0 = [0]; fs = [[1; 2]]; delta = [([0], Some 'a', [1; 2])]}",
        "val m : t = {sigma = [\"a\"]; qs = [(A, \"x\"); (B, \"y\")]; q0 = (A, \"x\"); fs = [B, \"y\"]; delta = [((A, \"x\"), Some \"a\", (B, \"y\"))]}",
        "nfa_ex = { sigma = ['a']; qs = [0; 1; 2]; q0 = 0; fs = [2]; delta = [(0, Some 'a', 1); (1, None, 2)] }",
    ] {
        assert_language(file, "a");
        for format in ["json", "ocaml", "jff"] {
            assert_language(regex_on(file, &["nfa", "@-", "--format", format]).ok(), "a");
        }
    }
    let subsets =
        "{sigma = []; qs = [[0]; [1; 2]]; q0 = [0]; fs = []; delta = [([0], None, [1; 2])]}";
    assert_eq!(regex_on(subsets, &["closure", "@-", "[0]"]).ok(), "[{0}; {1,2}]\n");
    assert!(
        regex_on(subsets, &["nfa", "@-", "--format", "ocaml"]).ok().contains("qs = [[0]; [1; 2]];")
    );
}

#[test]
fn ill_formed_records() {
    assert_transcript!(
        "regex nfa @-",
        [
            "",
            "(a|b)*",
            "{ sigma = ['a']; qs = [0; 1]; q0 = 2;\n  fs = [3];\n  delta = [(0, Some 'b', 1); (0, Some 'a', 5); (0, 1)] }",
            "{ sigma = ['a']; qs = [0]; qo = 0; fs = []; delta = [] }",
            "{ sigma = ['a']; qs = [0]; q0 = 0; qs = []; delta = [] }",
            "{ sigma = ['a', 'b']; qs = 0; q0 = 0; fs = []; delta = [] }",
            "{ sigma = ['a']; qs = [0; 1 q0 = 0 }",
            "let a = { q0 = 0 }\nlet b = { q0 = 1 }",
            "{\"sigma\": [\"a\"], \"qs\": [0], \"q0\": 1, \"fs\": [],\n \"delta\": [[0, \"\", 0], [0, \"b\", 0.5]]}",
            "{\"sigma\": [\"é\"] \"qs\": []}",
            "{\"sigma\": [\n",
        ]
    );
}

#[test]
fn jflap_files_as_students_save_them() {
    let untidy = "\n<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?><!--Created with JFLAP 6.4.--><structure>&#13;
        <type>fa</type>&#13;
        <!--The list of states.-->&#13;
        <transition>&#13;\n<from> 7 </from>&#13;<to>3</to><controlx>1</controlx><controly>2</controly><read>&lt;</read></transition>
        <state id=\"3\" name=\"q1\">&#13;<x>1.0</x><y>2.0</y><label>seen one</label></state>
        <state id=\"7\" name=\"q1\"><initial/></state>
        <state id=\"1\"><final/></state>
        <transition><from>3</from><to>1</to><read/></transition>
        <transition><from>1</from><to>1</to><read> </read></transition>
        <note><text>my homework</text><x>5</x><y>5</y></note>
    </structure>";
    assert_language(untidy, "< *");
    let table = regex_on(untidy, &["nfa", "@-"]);
    assert!(
        ["q1 ", "q1_2", "q1_3", "seen one"].iter().all(|word| table.ok().contains(word)),
        "{}",
        table.stdout
    );
}

#[test]
fn what_a_jflap_transition_reads() {
    let file =
        |read: &str| jflap(&["0 q0 initial", "1 q1 final"], &[&format!("0 1 {read}"), "1 1 z"]);
    assert_language(&file("abc"), "abcz*");
    assert_language(&file("[0-9]"), "[0-9]z*");
    assert_language(&file(","), ",z*");
    for (read, string, warning) in [
        ("a,b", "a,b", "does not mean \"or\""),
        ("[abc]", "[abc]", "as a string of 5 symbols"),
        ("[a-zA-Z]", "[a-zA-Z]", "single range"),
        ("[9-0]", "[9-0]", "single range"),
        ("λ", "λ", "leave the label empty"),
    ] {
        let ran = regex_on(&file(read), &["match", "@-", string]);
        ran.fails(0, warning);
        assert_eq!(ran.stdout, "accept\n");
    }
}

#[test]
fn jflap_expressions() {
    let file = |expression: &str| {
        format!("<structure><type>re</type>&#13;<expression>{expression}</expression></structure>")
    };
    assert_language(&file("(a+b)*(!+c)(λ+E.)&amp;"), r"(a|b)*c?(\E\.)?&");
    assert_language(&file(""), "E");
    assert_eq!(regex_on(&file("a+!"), &["ast", "@-"]).ok(), "Union (Char 'a', Empty_String)\n");
}

#[test]
fn jflap_messages() {
    let states = ["0 q0 initial", "1 q1 final"];
    assert_transcript!(
        "regex nfa @- --stats",
        [
            &jflap(&states, &["0 1 a,b"]),
            &jflap(&["0 q0 final"], &[]),
            &jflap(&["0 q0 initial", "1 q1 initial"], &[]),
            &jflap(&["0 q0 initial", "0 q1"], &[]),
            &jflap(&states, &["0 2 a"]),
            "<structure><type>pda</type></structure>",
            "<structure><automaton/></structure>",
            "<structure><type>re</type><expression>(a | b</expression></structure>",
            "<structure>\n<type>é</typo>",
            "<structure><type>fa</type>",
            "<html/>",
        ]
    );
}

#[test]
fn deep_nesting_in_a_file_is_an_error() {
    let (open, close) = ("[".repeat(100_000), "]".repeat(100_000));
    for file in [
        format!("{{sigma = []; qs = {open}{close}; q0 = 0; fs = []; delta = []}}"),
        format!("{{\"sigma\": [], \"qs\": {open}{close}, \"q0\": 0, \"fs\": [], \"delta\": []}}"),
        "<structure>".repeat(100_000) + &"</structure>".repeat(100_000),
    ] {
        regex_on(&file, &["nfa", "@-"]).fails(2, "error[");
    }
}
