//! `scanner`, `parser` and `interpreter`, byte for byte.

use std::io::{Read, Write};
use std::process::{Command, Stdio};

use crate::support::{TERP, terp};

#[test]
fn the_sessions_in_the_specification() {
    assert_eq!(
        terp("course scanner", "3;;\n\"banana\";;\n(+ 2 3);;\n(+ 2 (* 3 4));;\n").ok(),
        "> [3]\n> [\"banana\"]\n> [(; +; 2; 3; )]\n> [(; +; 2; (; *; 3; 4; ); )]\n> "
    );
    assert_eq!(
        terp("course parser", "3;;\n\"banana\";;\n(+ 2 3;;\n())(;;\n").ok(),
        "> Valid.\n> Valid.\n> Invalid.\n> Invalid.\n> "
    );
    assert_eq!(
        terp("course interpreter", "3;;\n\"banana\";;\n(+ 330 351);;\n(= 100 101);;\n").ok(),
        "> 3\n> \"banana\"\n> 681\n> #f\n> "
    );
}

#[test]
fn the_scanner() {
    for (line, tokens) in [
        ("ice cream;;", "[ice; cream]"),
        ("icecream;;", "[icecream]"),
        (";;", "[]"),
        ("(f (g 3) 4 \"banana\");;", "[(; f; (; g; 3; ); 4; \"banana\"; )]"),
        ("#t ( 2 \"weird\" < <;;", "[#t; (; 2; \"weird\"; <; <]"),
        (
            "Cmsc set! <three <=\t3abc -3 007 99999999999999999999;;",
            "[Cmsc; set!; <three; <=; 3abc; -3; 007; 99999999999999999999]",
        ),
        ("a#fb\"( #)\"1#true;; \r", "[a; #f; b; \"( #)\"; 1; #t; rue]"),
    ] {
        assert_eq!(terp("course scanner", line).ok(), format!("> {tokens}\n> "));
    }
}

#[test]
fn each_line_has_a_prompt_and_lines_join_with_a_space() {
    assert_eq!(terp("course parser", "(+ 1\n2);;\n").ok(), "> > Valid.\n> ");
    assert_eq!(terp("course interpreter", "\n\"a\r\nb\"\n;;\n").ok(), "> > > > \"a b\"\n> ");
    assert_eq!(terp("course scanner", "").ok(), "> ");
    let unfinished = terp("course interpreter", "1");
    unfinished.fails(0, "no `;;`");
    assert_eq!(unfinished.stdout, "> > ");
}

#[test]
fn the_parser_wants_exactly_one_expression_and_knows_no_meaning() {
    let input = ";;\n1 2;;\n#t ( 2 \"weird\" < <;;\n'a;;\n1;; 2;;\n();;\n(1 (if) \"s\");;\n";
    assert_eq!(
        terp("course parser", input).ok(),
        "> Invalid.\n".repeat(5) + &"> Valid.\n".repeat(2) + "> "
    );
}

#[test]
fn the_interpreter_prints_definitions_and_goes_on_after_an_error() {
    let ran = terp(
        "course interpreter",
        "(define x 3);;\n(/ x 0);;\n(car nil);;\n;;\n(if #f x);;\nx;;\n",
    );
    assert_eq!((ran.code, ran.stdout.as_str()), (0, "> 3\n> > > > nil\n> 3\n> "));
    assert_eq!(ran.stderr.matches("error[").count(), 3);
}

#[test]
fn each_expression_is_answered_as_it_is_typed() {
    let mut child = Command::new(TERP)
        .args(["course", "interpreter"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut input, mut output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    for (typed, answer) in [("", "> "), ("(+ 1\n", "> "), ("2);;\n", "3\n> ")] {
        input.write_all(typed.as_bytes()).unwrap();
        let mut read = vec![0; answer.len()];
        output.read_exact(&mut read).unwrap();
        assert_eq!(read, answer.as_bytes());
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}
