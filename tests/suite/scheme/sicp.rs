//! The second dialect: when it is chosen, and what the commands say of it.

use terp::{Program, Source};

use crate::support::{Folder, assert_transcript, json_lines, terp};

fn dialect(name: &str, text: &str) -> &'static str {
    Program::new(Source::new(name, text).unwrap()).unwrap().language().name()
}

#[test]
fn a_file_stays_in_the_courses_scheme_unless_it_needs_more() {
    for text in [
        "(display (/ 1 3))",
        "(define (square x) (* x x)) (square 2)",
        "(define (f) (first 1)) (define (first x) x)",
        "(define (f true) true) '(sqrt load do)",
        "(define 1/2 4) 1/2",
        "; 1.5 #\\a [x]\n\"1.5\"",
        "(define (f expr) (car exp))",
        "(list 1, 2)",
        "(display \"a\" 1)",
        "(hashq-ref 1 2)",
    ] {
        assert_eq!(dialect("a.scm", text), "scheme", "{text}");
    }
    for text in [
        "1.5",
        "'(1/2)",
        "-4611686018427387905",
        "#lang sicp\n1",
        "(let ([x 1]) x)",
        "#T",
        "`a",
        "true",
        "(define (f x) (square x))",
        "(define old sqrt) (define (sqrt x) x)",
        "(do () (#t))",
        "(define (f l) (map exp l))",
        "(number->string 5 2)",
        "'(hello, world)",
        "(define ((f a) b) a)",
        "(define (f) (when #t (define x 1) x))",
        "#:key",
    ] {
        assert_eq!(dialect("a.scm", text), "sicp", "{text}");
    }
    assert_eq!([dialect("a.ss", "1"), dialect("a.RKT", "1")], ["sicp"; 2]);
    Folder::with(&[("a.scm", "1.5")]).terp("run --strict a.scm").fails(1, "unsupported");
}

#[test]
fn a_dropped_remainder_is_reported_once_if_the_program_uses_an_extension() {
    let ran = terp("run --lang scheme --message-format json", "(display (* 6 (/ 1 3))) (/ 5 2)");
    let found = json_lines(&ran.stderr);
    assert_eq!((ran.code, ran.stdout.as_str(), found.len()), (0, "0\n2\n", 1));
    assert_eq!((&found[0]["code"], &found[0]["column"]), (&"dropped-remainder".into(), &15.into()));
    assert!(found[0]["message"].as_str().unwrap().contains("--lang sicp"));
    for quiet in ["(/ 7 2);;\n(/ 9 2);;", "(display (/ 6 3))", "(display (quotient 7 2))"] {
        terp("run --lang scheme", quiet).ok();
    }
}

#[test]
fn a_seed_makes_a_run_repeatable() {
    let numbers = |options: &str| {
        terp(&format!("run --lang sicp {options}"), "(random (expt 10 30)) (runtime)")
            .ok()
            .to_string()
    };
    assert_eq!(numbers("--seed 1"), numbers("--seed 1"));
    assert_ne!(numbers("--seed 1"), numbers("--seed 2"));
    assert_ne!(numbers(""), numbers(""));
}

#[test]
fn all_that_is_endless_meets_a_limit() {
    let ones = "(define ones (cons-stream 1 ones))";
    for (limit, program, code) in [
        ("--max-steps 1000", "(expt 3 1000000)".to_string(), "step-limit"),
        ("--max-steps 1000", format!("{ones} (stream-filter even? ones)"), "step-limit"),
        ("--max-memory 2", format!("{ones} (stream->list ones)"), "memory-limit"),
        (
            "--max-memory 2",
            "(let loop ((all '())) (loop (cons (expt 2 99999) all)))".into(),
            "memory-limit",
        ),
        ("--max-memory 2", "(let loop () (eval '(lambda () 1)) (loop))".into(), "memory-limit"),
        ("--max-memory 2", "(let loop () (gensym) (loop))".into(), "memory-limit"),
        ("--max-depth 9999", "(define e '(eval e)) (eval e)".into(), "depth-limit"),
        ("--max-depth 9999", "(define p (delay (force p))) (force p)".into(), "depth-limit"),
    ] {
        terp(&format!("run --lang sicp {limit}"), program).fails(1, code);
    }
    let far = "(define (from n) (cons-stream n (from (+ n 1)))) (stream-ref (from 0) 300000)";
    assert_eq!(terp("run --lang sicp --max-memory 2", far).ok(), "300000\n");
}

#[test]
fn a_recursion_that_builds_a_list_is_not_taken_to_give_only_its_base_case() {
    let program = "(define (copy l) (if (null? l) '() (cons (car l) (copy (cdr l)))))
        (define (rest-of l) (cdr (copy l)))";
    for language in ["scheme", "sicp"] {
        assert_eq!(
            terp(&format!("check - --lang {language} --message-format short"), program).code,
            0
        );
    }
}

#[test]
fn one_fix_fixes_every_use_of_a_name() {
    let folder = Folder::with(&[("a.scm", &"true\n".repeat(40))]);
    assert_eq!(folder.terp("check --fix --lang scheme a.scm").code, 0);
    assert_eq!(folder.read("a.scm"), "#t\n".repeat(40));
}

#[test]
fn check() {
    assert_transcript!(
        "check - --lang sicp",
        [
            "(define (f x) (g (g x)))\n(g 1)",
            "(hashq-ref tabel 1)\n(for/list ([x 3]) x)\n(add1 2)",
            "(struct point (x y))\n(point-x (point 1 2))",
            "(define (value expr) (if (pair? exp) (car expr) 0))",
            "(vector-ref '(1 2) 0)\n(string-length #\\a)\n(substring \"a\")\n(= \"a\" \"b\")",
            "(define-syntax m (syntax-rules () ((_ a ...) (list a))))\n(m 1)",
            "(define-syntax m (syntax-rules () ((_ a) (helper a))))\n(m)\n(m 1)\n(map m '())",
            "(let ([x (+ 1 2]) x)\n(let ([y 1)) y)",
            "(list #\\spce #:key #u8(1))",
            "(list 1, 2 ,3)",
        ]
    );
}

#[test]
fn run_time_errors() {
    assert_transcript!(
        "run --lang sicp",
        [
            "(define-record-type box (box v) box? (v unbox))\n(unbox 5)",
            "(define k (call/cc (lambda (k) k)))\n(k 1)",
            "(define s (cons-stream 1 2))\n(stream-ref s 1)",
            "(list->string '(#\\a 1))",
            "(eval '(car nothing))",
            "(expt 10 (expt 10 10))",
        ]
    );
}

#[test]
fn the_courses_scheme_names_the_other() {
    assert_transcript!(
        "check - --lang scheme --message-format short",
        [
            "#lang sicp\n(let ([x 1] [y 2]) (+ x y))",
            "(round (frist 1))\n(first '(1))\n(load \"a.scm\")\n(first '(2))",
            "(define (f expr) (car exp))\n(define (g x) (exp x))",
        ]
    );
}

#[test]
fn layout() {
    assert_transcript!(
        "fmt - --lang scheme",
        [
            "#lang racket\n(define (f #:key [k 1.5]) `(,k ,@ '#(1  #\\( ) #;(no  way) #'x #hash((a . 1))))",
            "(define (sign x)\n(if (< x 0)\n-1\n1))\n(define (id x)\nx)\n(define (abs x) (if (< x 0) (- x)\nx))",
            "(define atom?\n(lambda (x)\n(cond\n((pair? x)\n#f)\n(else #t))))",
            "(do ((i 0 (+ i 1)) (j 0)) ((= i 3) j) (display i))\n(define-record-type p (p x) p? (x px))",
        ]
    );
}

#[test]
fn derivations() {
    assert_transcript!(
        "trace --lang sicp",
        [
            "(define-syntax-rule (twice e) (+ e e))\n(twice 1/4)",
            "(call/cc (lambda (k) (+ 1 (k #\\a))))",
            "(do ((i 0 (+ i 1))) ((= i 1) `(,i)))",
        ]
    );
}

#[test]
fn the_repl_keeps_macros_and_waits_for_brackets() {
    let input = "(define-syntax-rule (inc! x) (set! x (+ x 1)))\n(define n [+ 1\n1/2])\n(inc! n)\nn\n'()\n:env\n";
    assert_eq!(terp("repl sicp", input).ok(), "n = 3/2\n5/2\n()\nn = 5/2\n");
}

#[test]
fn a_symbol_with_bars_in_its_name_is_written_so_that_it_reads_back() {
    let written = terp("run --lang sicp", r#"(write (string->symbol "|a|"))"#).stdout;
    let again = terp("run --lang sicp", format!("(display (symbol->string '{written}))"));
    assert_eq!(again.ok().trim_end(), "|a|");
}
