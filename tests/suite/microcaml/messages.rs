//! What a user reads.

use crate::support::assert_transcript;

const RUN: &str = "run --lang microcaml";

#[test]
fn lexical_errors() {
    assert_transcript!(
        RUN,
        [
            "def s = \"abc;;",
            "def a = \"one;;\ndef b = \"two!\";;",
            "1 (* a (* b *)",
            "1 $$ 2 “",
            "\t\"日本\x1b[2J\" \x1b",
            "1;;\r\n2;;\r  @\r\n",
            "(-4611686018427387905)",
        ]
    );
}

#[test]
fn syntax_errors() {
    assert_transcript!(
        RUN,
        [
            "1 + ;;",
            "1 +\n\n",
            "f x )",
            "(1 + (2 * 3);;",
            "let x = 1\nlet y = 2 in y",
            "let x = f a\nx + 1",
            "if a then (if b then 1 else 2)",
            "if a else 1",
            "let 1 = 2 in 3",
            "fun x y -> x",
            "in",
        ]
    );
}

#[test]
fn habits_from_ocaml() {
    assert_transcript!(
        RUN,
        [
            "add 1 2",
            "1 + (fold f) (g 0) \"s\"\n  last",
            "1 + if a then 2 else 3 + 4;;",
            "not let x = in x",
            "map fun x -> x + 1",
            "3 * -1",
            "f ( -1 )",
            "-f x + 1",
        ]
    );
}

#[test]
fn run_time_errors() {
    assert_transcript!(
        RUN,
        [
            "let s = \"a\" in s + 1",
            "\"n = \" ^ (1 + 2)",
            "true && (fun x -> x)",
            "not 0",
            "if \"a very long string, which no message needs the whole of\" then 1 else 2",
            "1 = true",
            "(fun x -> x) <> 1",
            "let add = fun x -> fun y -> x + y in ((add 1) 2) 3",
            "let x = 1 in (y)",
            "10 / 2 / 5",
            "10 / (2 / 5)",
            "4611686018427387903 + 1",
        ]
    );
}

#[test]
fn call_chains() {
    assert_transcript!(
        RUN,
        [
            "def c = fun x -> x + true;;\ndef b = fun x -> c x;;\ndef a = fun x -> b x;;\na 1;;",
            "def f = fun n -> if n = 0 then y else f (n - 1);;\nf 5000;;",
            "def f = fun n -> 1 + f n;;\nf 0;;",
            "def g = fun k -> fun n -> 1 + k (n - 1);;\ndef f = fun n -> 9 / n + (g f) n;;\nf 100;;",
            "def g = fun k -> fun n -> k (n - 1);;\ndef f = fun n -> if n = 0 then y else (g f) n;;\nf 100;;",
            "def f = fun n ->\n  if n = 1 then y\n  else if n = (n / 2) * 2 then 1 + f (n / 2)\n  else 1 + f (3 * n + 1);;\nf 27;;",
        ]
    );
}
