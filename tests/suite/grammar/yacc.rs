//! Yacc, Bison, ocamlyacc and Menhir.

use std::process::Command;

use fastrand::Rng;

use crate::support::{Folder, assert_transcript, run, terp};

const CALCULATOR: &str = "examples/grammars/calculator.y";
const DANGLING: &str = "%token IF THEN ELSE X\n%%\ns: IF X THEN s | IF X THEN s ELSE s | X";
const NOT_LALR: &str = "%%\ns: 'a' x 'c' | 'a' y 'd' | 'b' x 'd' | 'b' y 'c'\nx: 'z'\ny: 'z'";
const MENHIR: &str = r#"%token <int> N
%token PLUS "+" TIMES "*" COMMA EOF
%left "+"
%left TIMES
%start <int list> main
%%
main: all = separated_list(COMMA, e) EOF { all } (* a comment *)
e: n = N { n } | a = e; f = op; b = e { f a b }
%inline op: "+" { (+) } | TIMES { fun a b -> a * b }
"#;

#[test]
fn each_cure_is_in_the_generators_own_terms() {
    assert_transcript!(
        "grammar check -",
        [
            "%token N\n%left '+'\n%%\ne: e '+' e | e '*' e | N",
            "%%\ns: { open(); } 'a' 'b' | 'a' 'c'",
            NOT_LALR,
            &MENHIR.replace("%inline ", ""),
            "%expect 2\n%token N\n%%\ne: N",
            "%token A\n%lefft A\n%%\ns: A B | %empty A",
        ]
    );
}

#[test]
fn the_cures_work() {
    terp("grammar check -", DANGLING)
        .fails(1, "`%nonassoc THEN`, and on a later line `%nonassoc ELSE`");
    for (grammar, tool) in [
        (format!("%nonassoc THEN\n%nonassoc ELSE\n{DANGLING}"), "Bison"),
        (format!("%expect 1\n{DANGLING}"), "Bison"),
        (format!("%define lr.type ielr\n{NOT_LALR}"), "Bison"),
        (MENHIR.into(), "Menhir"),
        (
            "%token <int> N\n%start e\n%type <int> e\n%%\ne: | N { $1 } | e N { '}' }".into(),
            "ocamlyacc",
        ),
    ] {
        assert_eq!(
            terp("grammar check -", &grammar).stderr,
            format!("checked 1 file: no errors; read as {tool}\n")
        );
    }
}

#[test]
fn parse_does_what_the_generators_parser_would() {
    let tree = |grammar: &str, input: &str| {
        Folder::with(&[("g", grammar)]).terp_with_input("grammar parse g --format text", input)
    };
    let sums = "%nonassoc '<'\n%left '-'\n%right '^'\n%%\ne: e '<' e | e '-' e | e '^' e | 'x'";
    assert_eq!(tree(sums, "x-x-x").ok(), "e (e (e \"x\", \"-\", e \"x\"), \"-\", e \"x\")\n");
    assert_eq!(tree(sums, "x^x^x").ok(), "e (e \"x\", \"^\", e (e \"x\", \"^\", e \"x\"))\n");
    tree(sums, "x<x<x").fails(1, "`%nonassoc` keeps these operators");
    tree(sums, "x-").fails(1, "expected `x`");
    let nearest = tree(DANGLING, "IF X THEN IF X THEN X ELSE X");
    assert!(
        nearest.stdout.ends_with("\"ELSE\", s \"X\"))\n")
            && nearest.stderr.contains("has a conflict here")
    );
    tree(NOT_LALR, "a z d").fails(1, "a conflict has led the parser another way");
    tree(&format!("%define lr.type ielr\n{NOT_LALR}"), "a z d").ok();
    let listed = tree(MENHIR, "N + N * N COMMA N");
    assert!(
        listed.ok().starts_with(
            r#"main (e (e "N", op (PLUS "+"), e (e "N", op (TIMES "*"), e "N")), "COMMA""#
        ),
        "{}",
        listed.stdout
    );
    tree(MENHIR, "N +").fails(1, "expected `N`");
}

#[test]
fn precedence_becomes_levels_or_a_warning() {
    let ported = terp(&format!("grammar rewrite {CALCULATOR} --format lalrpop"), "");
    assert!(ported.ok().contains("sum \"+\" sum1 => ()"), "{}", ported.stdout);
    assert_eq!(terp("grammar check -", ported.ok()).code, 0);
    terp(&format!("grammar diff {CALCULATOR} - --max-length 6"), ported.ok()).ok();
    let split = terp("grammar rewrite - --format lalrpop", format!("%expect 1\n{DANGLING}"));
    assert_eq!(terp("grammar check -", split.ok()).code, 0);
    let lost =
        terp("grammar rewrite - --format lalrpop", "%left 'a'\n%%\ns: t 'a' | 'a' 'a' 'b'\nt: 'a'");
    assert!(lost.stderr.contains("levels cannot say where this alternative ends"));
}

fn random_grammar(random: &mut Rng) -> String {
    let mut tokens = ["A", "B", "C", "D"];
    random.shuffle(&mut tokens);
    let mut text = "%token A B C D\n".to_string();
    for level in tokens[..random.usize(..=4)].chunks(random.usize(1..=2)) {
        text += &format!(
            "%{} {}\n",
            ["left", "right", "nonassoc", "precedence"][random.usize(..4)],
            level.join(" ")
        );
    }
    let rules = &["s", "t", "u"][..random.usize(1..=3)];
    let symbols = [&tokens[..], rules, rules, &["{}"]].concat();
    text += "%%\n";
    for rule in rules {
        text += &format!("{rule}: {}\n", tokens[random.usize(..4)]);
        for _ in 0..random.usize(..4) {
            let row = Vec::from_iter(
                (0..random.usize(..4)).map(|_| symbols[random.usize(..symbols.len())]),
            );
            text += &format!(
                "| {} {}\n",
                row.join(" "),
                if random.usize(..5) == 0 { "%prec A" } else { "" }
            );
        }
    }
    text
}

/// The numbers before `shift/reduce` and `reduce/reduce`.
fn counts(report: &str) -> Vec<(&str, &str)> {
    let words = Vec::from_iter(report.split_whitespace());
    let pairs = words.windows(2).map(|pair| (pair[0], pair[1]));
    pairs
        .filter(|(count, kind)| count.parse::<u32>().is_ok() && kind.ends_with("/reduce"))
        .collect()
}

#[test]
#[ignore = "needs bison"]
fn conflicts_are_counted_as_bison_counts_them() {
    let (mut random, folder) = (Rng::with_seed(1), Folder::with(&[]));
    let mut clean = 0;
    for _ in 0..200 {
        let grammar = random_grammar(&mut random);
        folder.write("g.y", &grammar);
        let theirs = run(
            Command::new("bison").env("LC_ALL", "C").arg("g.y").current_dir(folder.path("")),
            "",
        );
        let ours = folder.terp("grammar check g.y");
        assert_eq!((theirs.code, counts(&ours.stderr)), (0, counts(&theirs.stderr)), "{grammar}");
        assert_eq!(ours.code == 0, counts(&theirs.stderr).is_empty(), "{grammar}");
        clean += usize::from(ours.code == 0);
    }
    assert!((50..170).contains(&clean), "{clean}");
}

#[test]
fn generate_gives_only_what_the_parser_takes() {
    let grammar = "%token A B\n%left A\n%%\ns: x A B | A A\nx: %empty %prec A";
    assert_eq!(terp("grammar generate - -n 3", grammar).ok(), "A B\n".repeat(3));
}

#[test]
fn rarer_declarations_and_code_are_read() {
    terp("grammar check -", "%token END 0\n%token A\n%%\ns: A END | A").fails(1, "1 shift/reduce");
    terp("grammar check -", "%no-default-prec\n%left '+'\n%%\ne: e '+' e | 'x'")
        .fails(1, "1 shift/reduce");
    let actions = "%token A\n%start s\n%type <t> s\n%%\ns: A { \"\" (* \"*)\" *) } | A A { {|}|} }";
    assert_eq!(terp("grammar check - --notation ocamlyacc", actions).code, 0);
}

#[test]
fn a_parser_that_would_reduce_for_ever_refuses_the_text() {
    let endless = "%token A\n%define lr.type canonical-lr\n%%\ns: | s s s | A A;";
    let folder = Folder::with(&[("g.y", endless)]);
    folder.terp("grammar parse g.y -e AAAA").fails(1, "a conflict has led the parser another way");
    let folder = Folder::with(&[("g.y", "%token A B\n%start s\n%%\ne: ;\ns: e s B | f A;\nf: ;")]);
    folder.terp("grammar parse g.y -e A").fails(1, "conflict");
}
