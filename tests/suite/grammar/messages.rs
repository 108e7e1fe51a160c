//! What the lab says of wrong grammars and wrong input.

use crate::support::{assert_transcript, json_lines, terp};

#[test]
fn each_usual_cause_of_conflicts_is_named() {
    assert_transcript!(
        "grammar check -",
        [
            "E -> E + E | E * E | - E | id",
            "S -> if b then S Else | s\nElse -> else S | ε",
            "S -> a b | c | a b",
            "S -> A | B\nA -> x\nB -> x",
            "S -> A a x | B a y\nA -> c\nB -> c",
            "S -> aSa | bSb | ε",
            "grammar;\npub Text = Line*;\nLine = r\"[a-z]+\"+;",
            "grammar;\npub Item = {\n    Public \"fn\" \"name\",\n    \"fn\" \"(\",\n};\nPublic = { \"pub\", => () };",
            "grammar;\npub Call = \"(\" Commas<\"x\"> Commas<\"x\"> \")\";\nCommas<T> = (<T> \",\")* T?;",
        ]
    );
}

#[test]
fn mistakes_in_a_grammar_are_placed() {
    assert_transcript!(
        "grammar check - --message-format short",
        [
            "",
            "a S -> b",
            "S -> a B\na B -> c",
            "S -> a A | b\nA -> a A\nC -> c",
            "S -> aABb\nA -> a\nB -> b\nAB -> c",
            "<s> ::= <term> | <trem>\n<term> ::= x",
            "grammar;\npub S = { \"a\" => f(1)\n \"b\" => 2 };",
            "grammar;\npub S = \"a\" => f(1;",
            "grammar;\npub S = A\nA = \"a\";",
            "grammar;\npub S = \"a\" | \"b\";",
            "grammar;\npub S = \"\\d\";",
            "grammar;\npub S = { r\"(\", r\"a+?\", r\"^a\" };",
            "grammar;\npub S = M<\"a\", \"b\"> M S<\"a\">;\nM<T> = T;\nS = \"c\";",
            "grammar;\npub S = A;\n#[inline]\nA = \"a\" A?;",
            "grammar;\npub S = { #[precedence(level=\"0\")] #[assoc(side=\"left\")] S \"a\" };",
            "grammar;\npub S = \"a\" \"b\";\nmatch { \"a\" }",
            "grammar;\npub S = \"a\" \"b\";\nextern { enum T { \"a\" => T::A } }",
            "grammar;\nmatch { r\"\\s*\" => { }, _ }\npub S = { r\"[0-9]*\", r\"[a-z]+\", r\"\\w\\w\" };",
            "<structure><type>fa</type></structure>",
            "<structure><type>grammar</type><production><left>aS</left><right/></production></structure>",
        ]
    );
}

#[test]
fn errors_in_the_input_are_repaired_and_all_reported() {
    assert_transcript!(
        "grammar parse examples/grammars/json.lalrpop",
        ["[1 2, {\"a\": [3, 4}, {\"b\" 5}]", "[1, @]", "{\"a\":", "1 2"]
    );
}

#[test]
fn one_mistake_is_one_report_however_many_conflicts_it_makes() {
    let statements = "P -> St P | ε\nSt -> id = E | E\nE -> E + T | E - T | T\nT -> T * U | U\nU -> - U | F\nF -> F ( E ) | ( E ) | id";
    let operators = "E -> A | M | id\nA -> E + E | E - E\nM -> E * E | E / E";
    let both = "S -> if E then S | if E then S else S | E\nE -> E + E | E * E | id";
    for (grammar, reports) in [(statements, 1), (operators, 1), (both, 2)] {
        let found = json_lines(&terp("grammar check - --message-format json", grammar).stdout);
        assert_eq!(found.len(), reports, "{found:#?}");
        assert!(found.iter().all(|it| it["message"].as_str().unwrap().contains("two trees")));
    }
}

#[test]
fn merging_states_makes_no_false_conflict() {
    let grammar = "S -> a E c | a F d | b F c | b E d\nE -> e E | e\nF -> e F | e";
    assert_eq!(terp("grammar check - --message-format short", grammar).ok(), "");
}

#[test]
fn what_lalrpops_generator_refuses_is_a_warning_that_stops_no_command() {
    let external = r#"extern { enum T { "a" => T::A } }"#;
    for (rest, words) in [
        (r#"; pub S: u8 = { "{" <l:"l"> , "}" => 1 };"#, "a named symbol needs an action"),
        (r#"; pub S: () = <a:"a"> <"b"> => ();"#, "both name symbols and select"),
        (r#"; pub S: () = <a:"a"> <(a, b):"b"> => ();"#, "`a` is bound twice"),
        (r#"; pub S: () = (<a:"a">)* => ();"#, "only at the top of an alternative"),
        (r#"; pub S: P = <"a"> => P {<>};"#, "`{<>}` stands for fields"),
        (r#"; pub S: P = "a" "b" "c" => P(<>, <>);"#, "this has 2 for 3"),
        (r#"; pub A: (u8, u8) = B => (<>, <>); B: u8 = "b" => 1;"#, "LALRPOP 0.22 and earlier"),
        (&format!(r#"; pub S = @L "a"; {external}"#), "`type Location"),
        (r#"; pub S = "a"; extern { type Place = u8; }"#, "`Location` and `Error`"),
        (r#"; pub S = A; #[inline] #[inline] A = "a";"#, "`inline` is given twice"),
        (r#"; pub S = "a"; #[cfg(any())] A = "a";"#, "a condition is `feature"),
        (r#"(input: &str); pub S = "a";"#, "takes the names `input`"),
    ] {
        for command in ["check", "sets", "draw"] {
            let ran = terp(&format!("grammar {command} -"), format!("grammar{rest}"));
            let is_said = ran.stderr.contains(words) && ran.stderr.contains("LALRPOP 0.23 refuses");
            assert!(
                is_said && (ran.code == 0 || ran.stderr.contains("error[conflict]")),
                "{}",
                ran.stderr
            );
        }
    }
}

#[test]
fn a_cure_for_lalrpop_is_one_that_can_be_followed() {
    let levels = r#"pub E: () = { #[precedence(level="0")] "x" => (), #[precedence(level="1")]"#;
    for (rules, code, words) in [
        (
            &*format!(r#"{levels} Sum<"+"> => () }}; Sum<O>: () = E O E => ();"#),
            1,
            "do not reach into a macro's body",
        ),
        (
            &format!(r#"{levels} E "+" E => (), #[precedence(level="2")] "-" E => () }};"#),
            1,
            "`E` is ambiguous",
        ),
        (r#"pub E = { "x", "match" E Arm+ }; Arm = "|" E;"#, 1, "the dangling else"),
        (r#"pub B = { "0", "1", r"[0-1]" };"#, 0, "is never produced"),
        (r#"pub B = r"[0-9]*";"#, 0, "matches the empty string"),
        (r#"pub B: () = {};"#, 0, "derives no sentence"),
        (
            r#"pub S = { "p" M, "p" N "k", "q" N, "q" M "k" }; M = "z"; N = "z";"#,
            0,
            "LALRPOP_LANE_TABLE=disabled",
        ),
        ("pub A = {\n  \"a\" => f(1,\n};\nB = \"b\" \"c\"\nC = \"d\";", 1, "2 errors"),
    ] {
        let ran = terp("grammar check -", format!("grammar;\n{rules}"));
        assert!(
            ran.code == code && ran.stderr.contains(words) && !ran.stderr.contains("E1"),
            "{}",
            ran.stderr
        );
    }
}
