//! `terp trace`

use serde_json::Value;

use crate::support::{assert_transcript, json_lines, terp};

#[test]
fn microcaml() {
    assert_transcript!(
        "trace --lang microcaml --message-format short",
        [
            "def k = 1;;\nlet unused = 0 in ((fun x -> fun y -> x) k) (* second *) \"s\";;",
            "let rec f = fun n -> if n = 0 then 1 / n else f (n - 1) in f 1",
            "if 1 then 2 else 3",
            "not (true || y)",
            "1 +",
        ]
    );
}

#[test]
fn rube() {
    assert_transcript!(
        "trace --lang rube --message-format short",
        [
            "class A < Object def m(x) self.f = (x); self.f end end\nif false then 0 else (new A).m(1) end",
            "c = class def m() @g; @f = 2; @f end end; c.new().m().print()",
            "x = 1; x.frob(2)",
        ]
    );
}

#[test]
fn scheme() {
    assert_transcript!(
        "trace --lang scheme --message-format short",
        [
            "(define (f x) (cond ((null? x) 0) (else (car x))))\n(display (f '(4)))",
            "(let* ((a 1)) (set! a 2) (and a (f)))",
        ]
    );
}

fn size_and_depth(judgment: &Value) -> (usize, usize) {
    let premises = judgment["premises"].as_array().unwrap().iter().map(size_and_depth);
    premises.fold((1, 1), |(size, depth), (more, below)| (size + more, depth.max(below + 1)))
}

#[test]
fn a_long_run_is_cut_short_and_keeps_its_value() {
    let fib = "let rec f = fun n -> if n < 2 then n else f (n - 1) + f (n - 2) in f 20";
    let root = |options: &str| {
        json_lines(terp(&format!("trace --lang microcaml --format json {options}"), fib).ok())[0][0]
            .clone()
    };
    assert_eq!((&root("")["value"], &root("")["rule"]), (&"6765".into(), &"LET-REC".into()));
    assert!((500..700).contains(&size_and_depth(&root("")).0));
    assert_eq!(size_and_depth(&root("--depth 3")).1, 3);
    assert!(size_and_depth(&root("--max-size 20")).0 < 50);
}

#[test]
fn a_deep_or_endless_run_ends_in_every_format() {
    for format in ["text", "json", "latex", "svg"] {
        let command = format!("trace --lang scheme --format {format} --max-steps 200000");
        let ran = terp(&command, "(define (f n) (f (+ n 1))) (f 0)");
        ran.fails(1, "step-limit");
        assert!((1000..1_000_000).contains(&ran.stdout.len()), "{format}: {}", ran.stdout.len());
    }
}

#[test]
fn a_string_stays_text_in_every_format() {
    let trace = |format| {
        terp(&format!("trace --lang microcaml --format {format}"), "\"<b>&\\end{x}%$\x1b\"")
    };
    let svg = trace("svg");
    let picture = roxmltree::Document::parse(svg.ok()).unwrap();
    assert!(
        picture
            .descendants()
            .filter_map(|node| node.text())
            .any(|it| it.contains("<b>&\\end{x}%$␛"))
    );
    assert!(
        trace("latex")
            .ok()
            .contains(r"<b>{\char38}{\char92}end{\char123}x{\char125}{\char37}{\char36}")
    );
    assert!(!trace("text").ok().contains('\x1b'));
}

#[test]
fn the_repl_traces_with_what_it_has_defined() {
    let ran = terp("repl microcaml", "def f = fun x -> x;;\n:trace f 1\n");
    assert!(ran.ok().contains("f:<fun>; f 1 ⇒ 1  [CALL]") && ran.ok().contains("x:1; x ⇒ 1  [ID]"));
}

#[test]
fn the_manual_has_the_current_picture() {
    let drawn =
        terp("trace --lang microcaml --format svg", "let x = 2 in if x > 1 then x * 3 else 0");
    assert_eq!(
        drawn.ok(),
        std::fs::read_to_string("docs/pictures/proof.svg").unwrap().replace('\r', "")
    );
}

#[test]
fn the_repl_traces_what_earlier_entries_defined_as_a_file_would() {
    let sessions = [
        (
            "microcaml",
            "def k = 3;;\ndef f = fun a -> fun b -> fun c -> a * k + c;;\ndef g = f 1;;\n",
            "(g 2) 3;;",
        ),
        (
            "scheme",
            "(define (adder n) (lambda (x) (+ x n)))\n(define g (adder 1))\n",
            "(map g '(1 2))",
        ),
        ("rube08", "o = class def m(n) n.+(1) end end.new();", "o.m(2)"),
    ];
    for (language, earlier, last) in sessions {
        let entries = format!("{}\n:trace {last}\n", earlier.strip_suffix(';').unwrap_or(earlier));
        let in_repl = terp(&format!("repl {language}"), entries).stdout;
        let whole = terp(&format!("trace --lang {language}"), [earlier, last].concat()).stdout;
        let rules = |text: &str| {
            Vec::from_iter(
                text.lines()
                    .filter(|it| it.contains('⇒'))
                    .map(|it| it.rsplit(' ').next().unwrap().to_string()),
            )
        };
        let (in_repl, whole) = (rules(&in_repl), rules(&whole));
        assert!(in_repl.len() > 5 && whole.ends_with(&in_repl), "{in_repl:?} {whole:?}");
    }
}
