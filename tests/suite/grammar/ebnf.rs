//! EBNF in its flavours, and the line between it and BNF.

use crate::support::{Folder, terp};

/// What was read, in one spelling, and the warnings.
#[track_caller]
fn read(options: &str, grammar: &str) -> (String, String) {
    let ran = terp(&format!("grammar rewrite - --format ebnf {options}"), grammar);
    assert_eq!(ran.code, 0, "{grammar}\n{}", ran.stderr);
    (ran.stdout.trim_end().replace('\n', "; "), ran.stderr)
}

#[test]
fn the_flavours_mean_the_same() {
    for grammar in [
        "list ::= item { \",\" item }\nitem ::= \"x\" [ \"!\" ]",
        "list = item, { \",\", item };\nitem = 'x', [ '!' ];",
        "list = item {\",\" item}. item = \"x\" [\"!\"].",
        "list: item (',' item)*  # one or more\nitem: 'x' '!'?",
        "(* a list *) list := item (“,” item)* ; /* its\nitems */ item := ‘x’ (‘!’ | \"\") ; // done",
        "1. list → <item> {',' <item>}*\n2. item → 'x' ('!' / <empty>)",
        "list\n  : item ( ',' item ) *\n  ;\r\n\r\nitem\r\n  : 'x' ('!' | eps)\n  ;",
    ] {
        let expected = r#"list ::= item { "," item }; item ::= "x" [ "!" ]"#;
        assert_eq!(read("", grammar), (expected.into(), String::new()), "{grammar}");
    }
}

#[test]
fn each_construct_is_read_with_no_warning() {
    for (grammar, expected) in [
        (r#"n ::= ("0".."9")+"#, r#"n ::= ( "0".."9" )+"#),
        ("n ::= [a-c_] [#x30-#x32]*", r#"n ::= ( "_" | "a".."c" ) { "0".."2" }"#),
        ("<d> ::= 0 | 1 | ... | 9", r#"<d> ::= "0" | "1".."9""#),
        (
            "two digits = 2 * a digit; a digit = '0' | '1';",
            r#"two_digits ::= a_digit a_digit; a_digit ::= "0" | "1""#,
        ),
        ("s = v - 'e'; v = 'a' | 'e' | 'i';", r#"s ::= "a" | "i"; v ::= "a" | "e" | "i""#),
        (r#"s ::= "x"{2,} '\'' "\n""#, r#"s ::= "x" "x" { "x" } "'" "\n""#),
        (
            "sum: ID ((PLUS | MINUS) ID)*\n   : LET",
            r#"sum ::= "ID" { ( "PLUS" | "MINUS" ) "ID" } | "LET""#,
        ),
        ("S -> a S / b / ∈", r#"S ::= "a" S | "b" | ε"#),
        ("S -> (a|b)* c", r#"S ::= { "a" | "b" } "c""#),
        (
            "n = [ '-' ] [ d ] [ID] [ '\\n' ]; d = [0-2] [.];",
            r#"n ::= [ "-" ] [ d ] [ "ID" ] [ "\n" ]; d ::= "0".."2" ".""#,
        ),
        ("s = 'x' { 'y' }? [!-#];", r##"s ::= "x" [ { "y" } ] "!".."#""##),
        ("s ::= 'x' ( 'a' / 'b' ) | 'c'", r#"s ::= "x" ( "a" | "b" ) | "c""#),
        ("<s> :== b <s> | #blank#", r#"<s> ::= "b" <s> | ε"#),
        ("s = 'a' | '...' | 'z';", r#"s ::= "a".."z""#),
        ("S -> A A; A -> a", r#"S ::= A A; A ::= "a""#),
        ("S ::= ‘(‘ S ‘)’ | “”", r#"S ::= "(" S ")" | ε"#),
        ("S -> a S\nS | b", r#"S ::= "a" S | "b""#),
    ] {
        assert_eq!(read("", grammar), (expected.into(), String::new()), "{grammar}");
        assert_eq!(read("", &expected.replace("; ", "\n")).0, expected);
    }
}

#[test]
fn brackets_and_stars_among_bare_terminals_are_terminals() {
    for (grammar, expected) in [
        ("E -> E * x | ( E ) | x", r#"E ::= E "*" "x" | "(" E ")" | "x""#),
        ("S -> SS+ | SS* | a", r#"S ::= S S "+" | S S "*" | "a""#),
        ("S -> [S]S | ε", r#"S ::= "[" S "]" S | ε"#),
        (
            "block -> { body }\nbody -> block body | x ;",
            r#"block ::= "{" body "}"; body ::= block body | "x" ";""#,
        ),
        ("S -> #open ( S )\nS -> x", r##"S ::= "#open" "(" S ")" | "x""##),
    ] {
        assert_eq!(read("", grammar), (expected.into(), String::new()), "{grammar}");
        assert!(terp("grammar check -", grammar).stderr.ends_with("; read as BNF\n"));
    }
}

#[test]
fn mixed_evidence_keeps_bnf_and_names_the_flag() {
    let grammar = "E -> T { + T }\nT -> x | ( E )";
    let (text, warning) = read("", grammar);
    assert!(text.starts_with(r#"E ::= T "{" "+" T "}""#) && warning.contains("`--notation ebnf`"));
    assert_eq!(read("--notation bnf", grammar), (text, String::new()));
    assert_eq!(
        read("--notation ebnf", grammar),
        (r#"E ::= T { "+" T }; T ::= "x" | "(" E ")""#.into(), String::new())
    );
}

#[test]
fn a_doubtful_reading_is_said() {
    for (grammar, words) in [
        ("s = 'a', ? any character ?;", "describes text"),
        ("letter -> any small letter", "describes text"),
        ("list = itemm {',' item}\nitem = 'x'", "did you mean `item`"),
        ("digit = '0' | '1';\nnumber = digit {digit};", "`--start number`"),
        ("My grammar\n\nS -> a", "is no rule"),
        ("S -> a S | lambda", "read as the empty string"),
        ("<a> ::= <b> | E\n<b> ::= x <a> | E", "read as the empty string"),
        ("s = (* any character *);", "only a comment"),
        ("s ::= 'x' 'y'... | 'z'", "these dots"),
        ("<s> ::= x <s> | y ; some words here", "not as a comment"),
        ("<s> ::= if x then <s> [ else <s> ] | x", "read as BNF"),
        ("S -> a S b | e", "not as the empty string"),
        ("s = 'a' = 'b' {'c'} '+' '-';", "has no quotes"),
        ("s = {'a'} - 'aa';", "exception is passed over"),
        ("s ::=\n | 'a'\n | 'b'", "only opening the first"),
        ("s:\n  'a'\n  'b'", "another alternative"),
        ("list ::= 'x' { ',' 'x'", "read as BNF"),
    ] {
        let (_, warning) = read("", grammar);
        assert!(warning.contains(words), "{grammar}\n{warning}");
    }
    assert_eq!(read("--start number", "digit = '0';\nnumber = digit {digit};").1, "");
}

#[test]
fn other_notations_are_refused_by_name() {
    for (grammar, name) in [
        ("number = 1*DIGIT", "ABNF"),
        ("sum = { term ~ \"+\" ~ term }", "pest"),
        ("?sum: term\n%ignore \" \"", "Lark"),
        ("Sum <- Term ('+' Term)*", "PEG"),
        ("<i>S</i> is the start", "expected a rule"),
    ] {
        terp("grammar check -", grammar).fails(1, name);
    }
}

#[test]
fn trees_and_reports_have_only_what_was_written() {
    let tree = terp("grammar parse examples/grammars/lists.ebnf --format text", "[1, [20]]");
    assert_eq!(
        tree.ok(),
        "list (\"[\", item (number \"1\"), \",\", item (list (\"[\", item (number (\"2\", \"0\")), \"]\")), \"]\")\n"
    );
    terp("grammar check -", "s = { 'a' { 'a' } };").fails(1, "`{ 'a' { 'a' } }` is ambiguous");
    let folder = Folder::with(&[("g", "s = 'say' '\"' [^\"]* '\"';")]);
    let spaced = folder.terp_with_input("grammar parse g --format text", "say \"a b\"");
    assert!(spaced.ok().contains(r#""a", " ", "b""#));
}

#[test]
fn the_manuals_own_grammars_load() {
    let mut count = 0;
    for page in ["microcaml", "rube", "scheme"] {
        let text = std::fs::read_to_string(format!("docs/{page}.md")).unwrap();
        let blocks = text.split("```text").skip(1).filter_map(|rest| rest.split("```").next());
        for block in blocks.filter(|block| block.split_whitespace().nth(1) == Some("=")) {
            assert!(terp("grammar check -", block).stderr.ends_with("read as EBNF\n"), "{block}");
            assert_eq!(terp("grammar generate - -n 3", block).stdout.lines().count(), 3);
            count += 1;
        }
    }
    assert_eq!(count, 4);
}
