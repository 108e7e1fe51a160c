//! The general commands on Scheme.

use crate::support::{json_lines, terp};

#[test]
fn tokens_and_trees() {
    let output = |command: &str| {
        terp(&format!("{command} --lang scheme"), "(f -1 'a . \"s\") ; c\n#t 2;;").ok().to_string()
    };
    assert_eq!(output("tokens"), "[(; f; -1; '; a; .; \"s\"; ); #t; 2]\n");
    assert_eq!(
        output("ast"),
        "Dotted ([Id \"f\"; Id \"-1\"; Quote (Id \"a\")], String \"s\")\nBool true\nInt 2\n"
    );
    assert_eq!(json_lines(&output("tokens --format json"))[0][1]["text"], "f");
}

#[test]
fn strict_mode_names_each_extension() {
    for (program, name) in [
        ("1 ; c", "comments"),
        ("#| c |# 1", "comments"),
        ("1;; 2;;", "comments"),
        ("1\n2;;", "no `;;` between"),
        ("'a", "quotations"),
        ("\"a, b\"", "strings with characters"),
        ("(define a_b 1)", "identifiers with characters"),
        ("-3", "signed literals"),
        ("(+)", "with 0 operands"),
        ("(< 1 2 3)", "with 3 operands"),
        ("(lambda (x) x)", "`lambda` forms"),
        ("(define (f) 1)", "definitions of procedures"),
        ("(list 1)", "such as `list`"),
    ] {
        assert_eq!(terp("run --lang scheme", program).code, 0, "{program}");
        for command in ["run", "check -"] {
            let ran = terp(&format!("{command} --strict --lang scheme"), program);
            ran.fails(1, "error[extension]");
            ran.fails(1, name);
        }
    }
    terp("run --strict --lang scheme", "(if 0 1 2)").fails(1, "conditions that are not booleans");
    let published = "(define list\n4);;\r\n(define -3 1);;\n(+ list -3)";
    assert_eq!(terp("run --strict --lang scheme", published).ok(), "5\n");
    assert_eq!(terp("check - --strict --lang scheme --message-format short", published).ok(), "");
}

#[test]
fn an_expression_hidden_behind_a_terminator_gets_a_warning() {
    for command in ["run", "check -"] {
        terp(&format!("{command} --lang scheme"), "1;; 2;;").fails(0, "warning[hidden-expression]");
    }
    assert_eq!(terp("run --lang scheme", ";; A title ;;\n1 ;; a remark\n2;;;;").ok(), "1\n2\n");
}

/// `•` marks where the first missing parenthesis belongs.
#[test]
fn an_unclosed_parenthesis_is_reported_where_it_belongs() {
    for marked in [
        "(define (f x)\n  (+ x 1)•\n\n; next\n(define y 2)\n(f y)",
        "(define (f x•\n  (+ x 1))\n(f 1)",
        "(define (f n)\n  (if (= n 0•\n      1\n      (f (- n 1))))\n(f 1)",
        "(let ((a 1)\n      (b 2)•\n  (+ a b))\n1",
        "(cond ((= 1 2) 3•\n      (else 4))",
        "(define f (lambda (x)\n  (display x•\n  x))\n(f 1)",
        "(define (f)\n\t(g 1•\n        (h))",
        "(+ 1\n2\n(* 3 4)•;;\n(+ 5 6);;",
        "  (list 1•\n  (list 2)",
        "(+ 1 (* 2 3•",
    ] {
        let ran = terp("check - --lang scheme --message-format json", marked.replace('•', ""));
        let error = &json_lines(&ran.stdout)[0];
        assert_eq!(
            (&error["code"], &error["start"]),
            (&"unclosed-parenthesis".into(), &marked.find('•').unwrap().into()),
            "{marked}"
        );
    }
    terp("run --strict --lang scheme", "1;;\n(+ 1\n2;;\n3;;").fails(1, "<stdin>:3:2");
}

#[test]
fn the_repl_waits_for_parentheses_unless_a_terminator_ends_the_entry() {
    let input = "(define (f x)\n(car x))\n(+ 1 2;;\n(display (f '(7)))\n(set! car cdr)\n(f '(7))\n(f 1)\n:env\n";
    let ran = terp("repl scheme --message-format short", input);
    assert_eq!(
        ran.stdout,
        "f = #<procedure f (x)>\n7\nnil\ncar = #<procedure cdr (_)>\nf = #<procedure f (x)>\n"
    );
    let places: Vec<_> = ran.stderr.lines().map(|line| line.split("]").next().unwrap()).collect();
    assert_eq!(
        places,
        ["<input 2>:1:7: error[unclosed-parenthesis", "<input 1>:2:1: error[type-mismatch"]
    );
}

#[test]
fn a_million_items_print_whether_long_or_deep() {
    let build = "(define (build n step all) (if (= n 0) all (build (- n 1) step (step all))))";
    let long = terp(
        "run --lang scheme",
        format!("{build} (display (build 1000000 (lambda (rest) (cons 7 rest)) '()))"),
    );
    assert_eq!(long.ok(), format!("({}7)", "7 ".repeat(999_999)));
    let deep = terp(
        "run --lang scheme",
        format!("{build} (define (deep) (build 1000000 list 7)) (equal? (deep) (deep)) (deep)"),
    );
    assert_eq!(deep.ok(), format!("#t\n{}7{}\n", "(".repeat(1_000_000), ")".repeat(1_000_000)));
}

#[test]
fn deep_nesting_runs() {
    let nest =
        |open: &str, core: &str, close: &str| open.repeat(100_000) + core + &close.repeat(100_000);
    for (program, value) in [
        (nest("(+ 1 ", "0", ")"), "100000"),
        (nest("(let ((x 1)) ", "x", ")"), "1"),
        ("((lambda (x) ".repeat(50_000) + "x" + &") 1)".repeat(50_000), "1"),
        (format!("(begin {})", nest("(define (f) ", "1", ") (f)")), "1"),
        (format!("(cond {})", nest("(#f 1) ", "(else 2)", "")), "2"),
        (format!("(or {})", nest("#f ", "3", "")), "3"),
        (format!("(length '{})", nest("(", "", ")")), "1"),
    ] {
        assert_eq!(
            terp("run --lang scheme", &program).ok().trim_end(),
            value,
            "{}",
            &program[..20]
        );
    }
}

#[test]
fn rings_are_reclaimed_and_endless_builtins_are_stopped() {
    let rings = "(let loop ((n 500000)) (let ((ring (list n))) (set-cdr! ring ring) (if (= n 0) 0 (loop (- n 1)))))";
    assert_eq!(terp("run --lang scheme --max-memory 1", rings).ok(), "0\n");
    for endless in [
        "(define r (list 1)) (set-cdr! r r) (list-ref r 4000000000000)",
        "(define a (list apply 0)) (set-car! (cdr a) a) (apply apply a)",
    ] {
        terp("run --lang scheme --max-steps 1000", endless).fails(1, "step-limit");
    }
    let mapping = "(define a (list apply (list map) 0)) (set-car! (cddr a) (list a)) (apply map a)";
    terp("run --lang scheme --max-depth 100000", mapping).fails(1, "depth-limit");
}
