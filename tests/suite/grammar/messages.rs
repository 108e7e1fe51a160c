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
