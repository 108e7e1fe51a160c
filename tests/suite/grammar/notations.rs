//! Grammars as people write them.

use crate::support::{Folder, terp};

/// A grammar in the one spelling that `rewrite` prints.
#[track_caller]
fn plain(grammar: &str) -> String {
    terp("grammar rewrite - --no-left-recursion --format cfg", grammar).ok().into()
}

#[test]
fn textbook_spellings_mean_the_same() {
    let jflap = "<?xml version=\"1.0\"?><structure><type>grammar</type>\
        <production><left>S</left><right>aSb</right></production>\
        <production><left>S</left><right/></production></structure>";
    for grammar in [
        "S -> a S b | ε",
        "S → aSb | λ",
        "S ::= 'a' S \"b\" | epsilon",
        "# nested pairs\nS->aSb|   // may be empty",
        "S -> a S b\n   |",
        "S -> a S b\r\nS ->\r\n",
        "```\n- S -> *`a`* S `b` | \"\"\n```",
        jflap,
    ] {
        assert_eq!(plain(grammar), "S -> a S b | ε\n", "{grammar}");
    }
}

#[test]
fn words_are_split_only_where_that_has_one_reading() {
    for (grammar, expected) in [
        ("S -> (S)S | id | ab", "S -> ( S ) S | id | a b\n"),
        ("S -> aS'\nS' -> SS' | 01", "S -> a S'\nS' -> S S' | 0 1\n"),
        ("Sum -> NUM+Sum | NUM", "Sum -> \"NUM\" + Sum | \"NUM\"\n"),
        ("S -> while b do S | x || y | x # y", "S -> while b do S | x \"||\" y | x \"#\" y\n"),
        ("E -> λ x -> E | x", "E -> \"λ\" x \"->\" E | x\n"),
        ("<if stmt> ::= if <e> < <e>\n<e> ::= x", "<if stmt> -> if <e> \"<\" <e>\n<e> -> x\n"),
    ] {
        assert_eq!(plain(grammar), expected);
        assert_eq!(plain(expected), expected);
    }
}

const EVERYTHING: &str = r##"
#![allow(clippy::all)]
use std::{str::FromStr, fmt};

#[LALR]
grammar<'s, T, F>(sink: &'s mut Vec<T>, f: F) where F: for<'a> Fn(&'a str) -> T + 's, T: Into<u8>;

extern { type Error = Box<dyn std::error::Error>; }

match {
    r"(?i)let" => LET,
    r"\s*" => { },
    r"//[^\n]*" => { },
} else {
    r#"[a-z]+|"[^"]*""# => "word",
    _
}

pub(crate) Block: Vec<(usize, &'input str)> = <mut all:List<List<Item<"any">, ",">, ";">> => { all.concat() };

pub Sum: i32 = {
    #[precedence(level="0")]
    r"[0-9]+" =>? i32::from_str(<>).map_err(|_| "bad }".into()), /* /* nested */ } */
    #[precedence(level="1")] #[assoc(side="left")]
    <l:Sum> "-" <r:Sum> => l - r,
    #[precedence(level="2")] #[assoc(side="none")]
    <l:Sum> "<" <r:Sum> => (l < r) as i32,
};

Item<Kind>: (usize, &'input str) = {
    <at:@L> LET <(name, _n):Pair> @R if Kind ~~ "^a" => (at, name),
    "never" if Kind == "none" => ('}' as usize, r#"),"#),
    #[cfg(all(feature = "loud", not(feature = "quiet")))]
    "!" => (0, "!"),
    ! => (0, ""),
};

#[inline]
Pair = <"word"> "=" <Sum>;

List<T, S>: Vec<T> = <first:T> <rest:(S <T>)*> => std::iter::once(first).chain(rest).collect();
"##;

#[test]
fn every_part_of_lalrpops_notation_is_read() {
    let folder = Folder::with(&[("g.lalrpop", EVERYTHING)]);
    assert_eq!(folder.terp("grammar check g.lalrpop --message-format short").ok(), "");
    let parse = |options: &str, input| {
        folder.terp_with_input(&format!("grammar parse g.lalrpop --format text {options}"), input)
    };
    parse("", "LeT a = 1, let \"b c\" = 2; // note\nlet lets = 3").ok();
    assert_eq!(
        parse("--start Sum", "1-2-3").ok(),
        "Sum (Sum1 (Sum1 (Sum0 \"1\", \"-\", Sum0 \"2\"), \"-\", Sum0 \"3\"))\n"
    );
    parse("--start Sum", "1 < 2 < 3").fails(1, "found `<`");
    parse("", "never").fails(1, "expected");
    parse("", "!").fails(1, "does not start any token");
    parse("--features loud", "!").ok();
    parse("--features loud,quiet", "!").fails(1, "does not start any token");
}

#[test]
fn items_share_a_rule_only_if_they_are_written_alike() {
    let check = |second| {
        terp(
            "grammar check -",
            format!(r#"grammar; pub S = {{ (<"a"> ",")+ "x", {second}+ "y" }};"#),
        )
        .code
    };
    assert_eq!([check(r#"(<"a"> ",")"#), check(r#"("a" ",")"#)], [0, 1]);
}

#[test]
fn a_huge_or_deep_grammar_gets_an_answer() {
    let deep = format!("grammar; pub S = {}\"a\"{};", "(".repeat(50_000), ")".repeat(50_000));
    terp("grammar check -", deep).fails(1, "grammar-limit");
    terp("grammar check -", format!("grammar; pub S = {};", "\"a\"? ".repeat(40)))
        .fails(1, "grammar-limit");
    let doubling =
        String::from_iter((0..60).map(|n| format!("A{n} -> A{0} A{0}\n", n + 1))) + "A60 -> a";
    assert_eq!(terp("grammar check -", &doubling).code, 0);
    terp("grammar generate -", &doubling).fails(2, "the shortest sentence has");
}

#[test]
fn a_line_may_begin_with_any_arrow() {
    for arrow in ["->", "→", "⟶", "::=", "–>", "—>"] {
        assert_eq!(plain(&format!("S {arrow} a S\n  {arrow} b\n")), plain("S -> a S | b"));
    }
}

#[test]
fn two_names_before_any_arrow_do_not_join_the_rule_above() {
    for arrow in ["->", "-->", "→", "⟶", "::="] {
        terp("grammar check -", format!("S {arrow} a A | c\nS A {arrow} b\nA {arrow} c\n"))
            .fails(1, "one name on its left");
    }
}
