//! Our extensions to the syntax, what is refused, and limits.

use terp::regex::{accept, minimize, nfa_to_regexp, string_to_nfa, string_to_regexp};

use super::{regex, regex_on};

#[test]
fn extensions() {
    for (pattern, accepted, rejected) in [
        ("", &[""][..], &["a"][..]),
        ("A 1é", &["A 1é"], &["A1é"]),
        (r"\E\*\\\.", &[r"E*\."], &[""]),
        ("aε|∅b", &["a"], &["b", ""]),
        ("a(|b)", &["a", "ab"], &["b"]),
        ("a**", &["", "aa"], &["b"]),
        ("a+b?", &["a", "aab"], &["b", "abb"]),
        ("a{2}b{1,2}c{2,}d{,1}", &["aabcc", "aabbcccd"], &["abcc", "aabbbcc", "aabc", "aabccdd"]),
        ("[a-cE0-9-]", &["b", "E", "7", "-"], &["d", ""]),
        (r"[.*\]\d]", &[".", "*", "]", "4"], &["a"]),
        (r"\d\w\s\t\x41\u{e9}", &["1_ \tAé"], &["dws\tAé"]),
        ("(?:ab)+?", &["ab", "abab"], &[""]),
    ] {
        let nfa = string_to_nfa(pattern).unwrap();
        assert!(accepted.iter().all(|text| accept(&nfa, text)), "{pattern}");
        assert!(!rejected.iter().any(|text| accept(&nfa, text)), "{pattern}");
    }
    let tree = "Concat (Concat (Char 'a', Star (Char 'a')), Union (Union (Char '\\'', Char 'c'), Empty_String))\n";
    assert_eq!(regex(&["ast", "a+['c]?"]).ok(), tree);
}

#[test]
fn messages() {
    let patterns = [
        "(a|(b)",
        "a)",
        "*a",
        "a|+",
        "a\\",
        "[ab",
        "[]",
        "[z-a]",
        "a{",
        "a{3,2}",
        r"\x4",
        "a.b",
        "^a",
        "a$",
        "[^a]",
        r"(a)\1",
        r"\bx",
        r"\D",
        r"\q",
        "(?=a)",
        "(?<n>a)",
        "(?i)a",
        "[[:alpha:]]",
        "a*+b",
        "a{10001}",
        "(a{1000}){10000}",
    ];
    let said = patterns.map(|pattern| {
        let ran = regex(&["nfa", pattern]);
        ran.fails(2, "IllegalExpression");
        ran.stderr.lines().map(|line| line.trim_end().to_string() + "\n").collect::<String>()
    });
    insta::assert_snapshot!(said.concat());
}

#[test]
fn strict_mode_names_each_extension() {
    for (pattern, name) in [
        ("", "empty alternatives"),
        ("a|", "empty alternatives"),
        ("(|a)", "empty alternatives"),
        ("a()", "empty alternatives"),
        ("a**", "repeated stars"),
        ("aB", "other than `a` to `z`"),
        ("0", "other than `a` to `z`"),
        ("a+", "`+`"),
        ("a{2}", "counts"),
        ("[ab]", "classes"),
        (r"\*", "escapes"),
        ("ε", "`ε`"),
    ] {
        let ran = regex(&["match", pattern, "a", "--strict"]);
        ran.fails(2, name);
        ran.fails(2, "IllegalExpression");
    }
    assert_eq!(regex(&["match", "--strict", "((a*)*|E)z", "aaz"]).ok(), "accept\n");
}

#[test]
fn matching_needs_no_backtracking_and_no_whole_dfa() {
    let text = "a".repeat(1_000_000);
    assert_eq!(regex_on(&text, &["match", "(a*)*b"]).stdout, "reject\n");
    assert_eq!(regex_on(&text, &["match", "(a|b)*a(a|b){60}"]).ok(), "accept\n");
    let nested_plus = "(".repeat(60) + "a" + &")+".repeat(60);
    assert_eq!(regex_on(&text, &["match", &nested_plus]).ok(), "accept\n");
    regex(&["ast", &nested_plus]).fails(2, "pattern-too-large");
}

#[test]
fn deep_patterns_work() {
    let deep = 100_000;
    for pattern in
        ["(".repeat(deep) + "a" + &")*".repeat(deep), "a".repeat(deep), "a|".repeat(deep) + "b"]
    {
        let tree = string_to_regexp(&pattern).unwrap();
        assert!(tree.to_string().len() > deep && tree.to_pattern().len() >= deep);
        let nfa = string_to_nfa(&pattern).unwrap();
        assert!(minimize(&nfa).unwrap().qs.len() <= deep + 2);
        assert!(nfa_to_regexp(&nfa).unwrap().to_pattern().len() < 100);
    }
}
