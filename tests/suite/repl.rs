//! The REPL with piped input.

use crate::support::{Folder, Ran, json_lines, terp};

fn repl(input: &str) -> Ran {
    terp("repl microcaml --message-format json", input)
}

#[test]
fn an_unfinished_entry_continues() {
    let input = "def f = fun x ->\n\n  x + 1;;\nlet a = 1 in\nf a\n\"a\n:quit\"\n(* x\n*) 3\n4;; 5";
    assert_eq!(repl(input).ok(), "f = <fun>\n2\n\"a\n:quit\"\n3\n4\n5\n");
}

#[test]
fn an_error_keeps_the_bindings_and_points_into_the_earlier_input() {
    let ran = repl(
        "def x = 1;;\ndef f = fun n ->\n  n + true;;\nf x\n1 +)\ndef x = 1 / 0;;\ndef y = y y;;\n:env\n",
    );
    assert_eq!((ran.code, ran.stdout.as_str()), (0, "x = 1\nf = <fun>\nx = 1\nf = <fun>\n"));
    let errors = json_lines(&ran.stderr);
    assert_eq!(errors.len(), 4);
    let first = &errors[0];
    assert_eq!(
        format!("{}:{}:{}", first["file"], first["line"], first["column"]),
        "\"<input 2>\":2:7"
    );
    assert!(first["notes"][0].as_str().unwrap().contains("`f x` at <input 3>:1:1"));
}

#[test]
fn an_entry_left_unfinished_is_reported() {
    for input in ["let x = 1 in", "let x = 1 in\n:quit\n2\n"] {
        let ran = repl(input);
        assert_eq!(
            (ran.stdout.as_str(), &json_lines(&ran.stderr)[0]["code"]),
            ("", &"unexpected-end".into())
        );
    }
}

#[test]
fn an_entry_that_cannot_be_fixed_by_more_text_is_reported_at_once() {
    let ran = repl("1 + ) \"a\n2\n");
    assert_eq!(ran.stdout, "2\n");
}

#[test]
fn commands() {
    let folder = Folder::with(&[("my lib.mc", "def double = fun x -> 2 * x;; double 1;;")]);
    let input = ":load my lib.mc\ndouble 4\n:ast\n:tokens 1 (-1)\n:ast def x = y;;\n:q\n5\n";
    assert_eq!(
        folder.terp_with_input("repl microcaml", input).ok(),
        "double = <fun>\n2\n8\nFunctionCall (ID \"double\", Value (Int 4))\n[Tok_Int 1; Tok_Int (-1)]\nDef (\"x\", ID \"y\")\n"
    );
    let help = repl(":help\n").stdout;
    assert!(
        [":load", ":ast", ":tokens", ":env", ":quit"].iter().all(|command| help.contains(command))
    );
}

#[test]
fn a_bad_command_does_not_end_the_dialogue() {
    for (command, complaint) in [
        (":nope", "no command `:nope`"),
        (":load", "needs"),
        (":load x.mc", "cannot read"),
        (":ast", "nothing"),
    ] {
        let ran = repl(&format!("{command}\n1\n"));
        ran.fails(0, complaint);
        assert_eq!(ran.stdout, "1\n");
    }
}

#[test]
fn each_entry_has_its_own_limits() {
    let input = "def f = fun n -> if n = 0 then 0 else 1 + f (n - 1);;\nf 100\nf 9\nf 9\n";
    let ran = terp("repl microcaml --max-steps 10 --max-depth 10", input);
    ran.fails(0, "-limit]");
    assert_eq!(ran.stdout, "f = <fun>\n9\n9\n");
}

#[test]
fn a_built_in_procedure_that_is_redefined_changes_in_earlier_definitions_too() {
    let entries = "(define (f n) (if (= n 0) 0 (+ (abs n) (f (- n 1)))))\n(f 3)\n(define (abs n) 10)\n(f 3)\n(set! + *)\n(f 3)\n";
    let printed = terp("repl scheme", entries).stdout;
    assert_eq!(Vec::from_iter(printed.lines().filter_map(|it| it.parse::<u32>().ok())), [6, 30, 0]);
    let mutual = "(define (ev? n) (if (= n 0) #t (odd? (- n 1))))\n(define (odd? n) (if (= n 0) #f (ev? (- n 1))))\n(ev? 1000)\n";
    assert!(terp("repl sicp --max-depth 10", mutual).ok().ends_with("#t\n"));
    let by_eval =
        "(define (f) (eval '(define (car x) 7) system-global-environment) (car '(1))) (f)";
    assert_eq!(terp("run --lang sicp", by_eval).ok(), "7\n");
}

#[test]
fn a_trace_sees_the_same_constants_as_earlier_entries() {
    let entries =
        "(define (f) (list (lambda (x) x) '(1)))\n(define a (f))\n:trace (map eq? a (f))\n";
    assert!(terp("repl sicp", entries).ok().contains("(map eq? a (f)) ⇒ (#t #t)"));
}
