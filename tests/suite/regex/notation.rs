//! The textbook's notation, alphabets, and warnings for a pattern in the other notation.

use super::{regex, regex_on};
use crate::support::json_lines;

#[track_caller]
fn assert_means(arguments: &[&str], pattern: &str, ours: &str) {
    let machine = regex(&[&["nfa", pattern, "--format", "json"], arguments].concat());
    super::assert_language(machine.ok(), ours);
}

fn warnings(arguments: &[&str]) -> Vec<String> {
    let ran = regex(&[arguments, &["--message-format", "json"]].concat());
    assert!(ran.code < 2, "{ran:?}");
    json_lines(&ran.stderr).iter().map(|found| found["message"].as_str().unwrap().into()).collect()
}

#[test]
fn what_textbooks_write() {
    for (pattern, ours) in [
        ("a + ab", "a|ab"),
        ("(a ∪ λ)·b^* | Ø", "a?b*"),
        ("{0, 10}⁺ E {}*", r"(0|10)+\E"),
        ("[a(b+c)]^2 1³", "(a[bc]){2}111"),
        (r"(0 \cup \varepsilon)^{*} \cdot 1^{+}", "0*1+"),
        (r"(\+ + -)[0-9]∗\ ", r"[+-][0-9]* "),
    ] {
        assert_means(&["--notation", "textbook"], pattern, ours);
    }
}

#[test]
fn an_alphabet_gives_meaning_to_any_symbol() {
    for (pattern, ours) in
        [("Σ*a", "[ab1]*a"), (".[^a]", "[ab1][b1]"), (r"\D\w", "[ab][ab1]"), ("[^ab1]", "∅")]
    {
        assert_means(&["--alphabet", "ab1"], pattern, ours);
    }
    assert_means(&["--alphabet", "Σa"], "Σ", "Σ");
    assert_eq!(
        regex(&["min", "a*", "--alphabet", "{b,a}"]).ok(),
        "    state  b  a\n→*  0      1  0\n    1      1  1\n"
    );
    let file = regex(&["min", "a*", "--format", "json"]);
    assert_eq!(
        regex_on(file.ok(), &["dfa", "@-", "--alphabet", "a-c", "--stats"]).ok(),
        "2 states, 6 transitions\n"
    );
    regex_on(file.ok(), &["dfa", "@-", "--alphabet", "01"])
        .fails(2, "`a` is not in the alphabet {0,1}");
    regex(&["nfa", "ab[x-z]", "--alphabet", "ab"]).fails(2, "error[outside-alphabet]");
}

#[test]
fn a_pattern_that_looks_like_a_textbooks_gets_one_warning() {
    for pattern in [
        "(a+b)*", "a+ab", "a∪b", "(a|λ)", "ϵ", "Λ", "Σ*", "a·b", "a∘b", "Ø", "a | b", "a* b",
        "1{0,1}*", "a⁺", "(a+b)+", "a U b",
    ] {
        assert_eq!(warnings(&["nfa", pattern]).len(), 1, "{pattern}");
        regex(&["nfa", pattern]).fails(0, "--notation textbook");
        assert_eq!(warnings(&["nfa", pattern, "--notation", "regex"]), [""; 0]);
    }
    for pattern in [
        "[a-z]+@[a-z]+",
        r"\d+x",
        "a+b|c",
        "a+",
        "a b",
        "a *b",
        "(a| )b",
        "[a-z]* [a-z]*",
        r"\λ[∪]",
        "ε∅",
    ] {
        assert_eq!(warnings(&["nfa", pattern]), [""; 0], "{pattern}");
    }
}

#[test]
fn the_other_verdict_is_given_only_when_it_differs() {
    let last = |arguments: &[&str]| warnings(arguments).pop().unwrap();
    assert!(last(&["equiv", "(a+b)*", "(b+a)*"]).contains("they are equivalent"));
    assert!(last(&["equiv", "a+ab", "aa+b"]).contains("only the first accepts \"a\""));
    assert!(last(&["subset", "b", "a+b"]).contains("the first is a subset"));
    assert!(last(&["match", "a+b", "c", "a"]).contains("\"a\" is accepted"));
    assert_eq!(warnings(&["equiv", "a+b", "c"]).len(), 1);
    assert_eq!(warnings(&["match", "a+b", "c"]).len(), 1);
    assert_eq!(regex(&["equiv", "a+ab", "aa+b"]).stdout, "equivalent\n");
}

#[test]
fn a_typed_epsilon_is_a_symbol_to_match() {
    regex(&["match", "a*", "ε"]).fails(1, "an empty line, and is accepted");
    assert_eq!(regex(&["match", r"\ε", "ε"]).ok(), "accept\n");
}

#[test]
fn messages() {
    let ours = ["(a+b)*", "a^*", "{a,b}*", "{0,1}*", "a*+b", "Σ*"].map(|it| (it, "--color=never"));
    let textbooks = [
        "a+", "(+a)", "a·*", "(a+b]", "{a,b", "(a,b)", "[ab]", "a^n", "0^21", "Σa", "a∩b", "aUb",
        "a+lambda", " ", "(0+1){3}", "$a$",
    ];
    let cases = ours.into_iter().chain(textbooks.map(|it| (it, "--notation=textbook")));
    let said = cases.map(|(pattern, flag)| {
        let ran = regex(&["ast", pattern, flag]);
        format!("======== exit {}\n", ran.code)
            + &String::from_iter(ran.stderr.lines().map(|it| it.trim_end().to_string() + "\n"))
    });
    insta::assert_snapshot!(String::from_iter(said));
    regex(&["ast", "a", "--notation", "textbook", "--strict"]).fails(2, "extension");
}
