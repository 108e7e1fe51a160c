//! Transition tables as people type them.

use super::{assert_language, regex, regex_on};
use crate::support::{Folder, assert_transcript};

#[test]
fn one_nfa_in_many_hands() {
    for table in [
        "      a       b\n-> p  {p, q}  p\n   q  -       r\n*  r  ∅       {}",
        "δ a b\n→p p, q p\nq – r\nr* - -",
        "state    a      b\n->p      p,q    p\n  q             r\n *r",
        "\ta\tb\r\n->p\tp,q\tp\r\nq\t\tr\r\n*r\t\t\r\n",
        ",State,a,b\n->,p,\"p,q\",p\n,q,,r\n*,r,,\n,,,",
        "Q;a;b\n>p;{p;q};p\nq;;r\n*r",
        "a,b\n->p,{p,q},p\nq,-,r\n*r,-,-",
        "| | `a` | `b` |\n|:-:|---|---|\n| **→ p** | p, q | p |\n| q | | r |\n| \\*r | — | — |",
        "| $\\delta$ | Input $a$ | δ(q, b) |\n|---|---|---|\n| $\\to p$ | $\\{p, q\\}$ | $p$ |\n| $q$ | $\\emptyset$ | $r$ |\n| $*r$ | | |",
        "```\nProblem three\n     | a     b\n-----+--------\n=> p | {p q} p\n   q | -     r\n<- r | -     -\n```",
        "┌───┬─────┬───┐\n│ Q │ a │ b │\n├───┼─────┼───┤\n│ p (start) │ p or q │ p │ (no a yet)\n│ q │ - │ r │\n│ r (final) │ - │ - │",
        "# ends in ab\nstate | a | b | Accepting? | meaning\nr | | | yes | done\n->p | p q | p | no\nq | | r | no",
        "start: p\nF = {r}\n   b  a\nr  -  -\np  p  p,q\nq  r  -",
        "      a,b  a  b  eps\n->s   -    -  -  p\n  p   p    q  -  -\n  q   -    -  r  -\n *r   -    -  -  -",
    ] {
        assert_language(table, "(a|b)*ab");
    }
}

#[test]
fn a_blank_last_column_shifts_no_heading() {
    for table in [
        ",y,z\n->p,q,\n*q,p,",
        "\ty\tz\n->p\tq\n*q\tp",
        "| | y | z |\n| ->p | q |\n| *q | p |",
        "     y  z\n->p  q\n*q   p",
        "Q,y,z\n->p,q,\n*q,p,",
        "y,z\n->p,q,\n*q,p,",
    ] {
        assert_language(table, "y(yy)*");
    }
    assert_language("| | ε | 0 | 1 |\n| ->p | q | | |\n| *q | | q | |", "0*");
    assert_language("     +  -\n->p  q  p\n*q   q  q", r"-*\+[+-]*");
}

#[test]
fn a_remark_may_mark_its_row() {
    for remark in ["<- final", "←", "(accepting state)", "(final)", "# the final state"] {
        assert_language(&format!("     a\n->p  q\n  q  p  {remark}"), "a(aa)*");
    }
    assert_language("# Problem 2\nab*\n", "ab*");
}

#[test]
fn a_state_may_be_named_as_a_set() {
    let table = "  0  1\n->{p}  {p, q}  ∅\n*{p,q}  {p,q}  {p}\n∅  ∅  ∅";
    assert_language(table, "0(0|10)*");
    assert_eq!(regex_on(table, &["nfa", "@-", "--stats"]).ok(), "3 states, 6 transitions\n");
}

#[test]
fn our_own_tables_read_back() {
    for command in ["nfa", "dfa", "min"] {
        for pattern in [r"(a|,|\ε| )*[|'*-]\n", "E"] {
            let table = regex(&[command, pattern]);
            assert_eq!(regex_on(table.ok(), &["nfa", "@-"]).ok(), table.ok());
        }
    }
}

#[test]
fn messages() {
    assert_transcript!(
        "regex nfa @- --stats",
        [
            "    a  b\n->p  p  z\n *q  q  q",
            "    a  b\n->p  p  q  p\n *q  q  q",
            "a b\n->p p q\n*q p",
            "    a\n->p  p\n *p  p",
            "    a\n->p  q\n->*q  p",
            "state,a,digit\n->p,p,q\n*q,q,q",
            "->p  p  q\n *q  q  q",
            "   a  e\np  p  q\nq  q  -",
            "    a\n->*p  p\n*final",
            "      Σ\n->*p  p",
        ]
    );
}

#[test]
fn what_pasting_adds_to_a_table_changes_nothing() {
    let table = "      a  b\n-> p  q  p\n*  q  q  p\n";
    for pasted in [
        table.replace('\n', "\u{200B}\n"),
        table.replace('\n', "\u{2028}"),
        table.replace('-', "–"),
        table.replace("->", "➡\u{FE0F}").replace('*', "＊"),
    ] {
        assert_language(&pasted, "(a|b)*a");
    }
    assert_language("# Ann\u{2028}ab*\n", "ab*");
    let wrong = "  a\u{2028}->p\u{200B} zz\n";
    let found = regex_on(wrong, &["min", "@-", "--message-format=json"]).stderr;
    assert!(found.contains(&format!("\"start\":{}", wrong.find("zz").unwrap())), "{found}");
    let invisible = r"\u{200B}a";
    assert_language(regex(&["min", invisible]).ok(), invisible);
}

#[test]
fn a_spreadsheet_with_only_its_header_is_no_pattern() {
    let folder = Folder::with(&[("header.csv", "state,a,b\n"), ("pattern.csv", "ab*\n")]);
    folder.terp("regex min @header.csv").fails(2, "this table has no rows");
    assert_eq!(folder.terp("regex equiv @pattern.csv ab*").ok(), "equivalent\n");
}

#[test]
fn a_machine_may_be_typed_as_one_transition_on_each_line() {
    for text in [
        "start: q0\nfinal: q1\nq0 a q1\nq1 b q0\nq0 ε q0",
        "q0, a, q1\nq1,b,q0\naccept q1\nstart q0",
        "Q = {q0, q1}\nΣ = {a, b}\nq0 = q0\nF = {q1}\nδ(q0, a) = q1\nδ(q1,b) = {q0}\nδ(q0, b) = ∅",
        "-> q0 -a-> q1\n*q1 --b--> q0",
        "start: 0\nfinal: 1\ntransitions:\n(0, a) -> 1\n(1, b, 0)",
        "start: start\nfinal: accept # the only one\nstart a accept.\naccept b start // back",
        "start: S\nfinal: F\nS: a -> F\nF: b -> S",
        "start: A\r\nfinal: B\r\nA a -> B\r\nB b → A\r\n",
    ] {
        assert_eq!(
            super::regex_on(text, &["equiv", "@-", "a(ba)*"]).ok(),
            "equivalent\n",
            "{text}"
        );
    }
    super::regex_on("q0 a q1\nq1 b q0", &["nfa", "@-"]).fails(0, "no state is marked as final");
    super::regex_on("q0 a q1\nq1 b q0\nq1 ab q0", &["nfa", "@-"])
        .fails(2, "this line is not a transition");
    let digits = "start: 0\nfinal: 1\n0 1 1\n1 0 0";
    assert_eq!(super::regex_on(digits, &["equiv", "@-", "1(01)*"]).ok(), "equivalent\n");
    for unclear in ["q1, a, b, q0", "q0 a q1, q0 b q0", "δ({q0}, a) = {q0,q1}"] {
        super::regex_on(&format!("q0 a q1\nq1 b q0\n{unclear}"), &["nfa", "@-"])
            .fails(2, "this line is not a transition");
    }
    // A table with a mistake is still a table.
    super::regex_on("δ A B\nA B A\nB A X", &["nfa", "@-"]).fails(2, "has no row");
}
