//! Properties of generated text, and of the collector.

use proptest::prelude::*;
use proptest::sample::select;
use terp::testing::{self, Variant, scheme_names, sicp_signatures};
use terp::{Limits, Source};

use super::{assert_drawn, for_all, language, laws, source};

/// What a program prints, followed by its error if it has one.
fn run(dialect: &str, source: &Source, variant: Variant) -> String {
    let limits = Limits::default().max_steps(200_000).max_depth(1000);
    let run = testing::run(language(dialect), source, limits, variant);
    let error = run.diagnostics.iter().find(|it| it.is_error());
    run.output + &error.map(ToString::to_string).unwrap_or_default()
}

#[test]
fn collecting_at_every_allocation_changes_nothing() {
    for (dialect, text) in [
        ("scheme", include_str!("../../programs/scheme/forms.scm")),
        ("scheme", include_str!("../../programs/scheme/procedures.scm")),
        ("scheme", include_str!("../../../examples/scheme/derivative.scm")),
        ("scheme", include_str!("../../../examples/scheme/evaluator.scm")),
        ("scheme", include_str!("../../../examples/scheme/huffman.scm")),
        ("sicp", include_str!("../../programs/sicp/numbers.scm")),
        ("sicp", include_str!("../../programs/sicp/macros.scm")),
        ("sicp", include_str!("../../programs/sicp/procedures.scm")),
        ("sicp", include_str!("../../../examples/sicp/streams.scm")),
    ] {
        let expected: String = text
            .lines()
            .filter_map(|line| Some(format!("{}\n", line.strip_prefix("; => ")?)))
            .collect();
        assert_eq!(run(dialect, &source(text), Variant::AlwaysCollecting), expected);
    }
}

/// Lists of any shape, most of which are wrong in some way. Leaves are separated by two spaces.
fn s_expressions(
    heads: impl Iterator<Item = &'static str>,
    leaves: &'static str,
    width: usize,
) -> impl Strategy<Value = String> + Clone {
    let (heads, leaves) =
        (Vec::from_iter(heads), Vec::from_iter(leaves.split("  ").map(String::from)));
    select(leaves).prop_recursive(4, 30, width as u32, move |inner| {
        (select(heads.clone()), prop::collection::vec(inner, 0..=width))
            .prop_map(|(head, parts)| format!("({head} {})", parts.join(" ")))
    })
}

fn any_program() -> impl Strategy<Value = String> {
    let [keywords, procedures] = scheme_names(language("scheme"));
    let heads = keywords.repeat(2).into_iter().chain(procedures.into_iter().take(60));
    let heads = heads.chain(["f", "x", "else", "", "+", "*", "and"]);
    let leaves = r#"x  f  0  n  n  p  -2  "s"  #f  '(1 (2) . 3)  '(4 5)  ()  (x)  ((x 1))  (x . f)  list  =>"#;
    s_expressions(heads, leaves, 3).prop_map(|text| {
        format!("(define x (list 1 2)) (define (f . x) x) (let ((n 3) (p x)) {text})")
    })
}

#[test]
fn formatting() {
    laws::formatting_keeps_the_tree_and_the_comments_and_settles(
        language("scheme"),
        &["; @\n"],
        any_program(),
    );
}

#[test]
fn tracing() {
    laws::a_trace_ends_as_the_run_does(language("scheme"), any_program());
}

#[test]
fn fast_paths() {
    laws::fast_paths_change_nothing(language("scheme"), any_program());
    let loops = proptest::sample::select(&[
        "(define (odd n) (if (= n 0) #f (even (- n 1)))) (define (even n) (or (= n 0) (odd (- n 1)))) (even 7) (even (list))",
        "(define (f n) (if (< n 1) (/ 7 2) (+ 1 n (f (modulo (- n 1) 9))))) (f 3) (f -20)",
"(define (f n . rest) (if (= n 0) rest (f (- n 1) 5))) (f 3 1)",
"(define n 0) (define p (cons 0 0)) (define (next) (set! n (+ n 1)) (set-car! p (+ n (car p))) n)
 (define (f k) (if (> (next) (next)) 0 (if (= k 0) (g) (f (- k 1))))) (define (g) (list n p)) (f 2) (f 1)",
    ]);
    laws::fast_paths_change_nothing(language("scheme"), loops.prop_map(String::from));
}

#[test]
fn any_s_expression_gives_a_value_or_a_message() {
    for_all(3000, any_program(), |text| {
        let source = source(text);
        let said = run("scheme", &source, Variant::AlwaysCollecting);
        // An entry gets none of the fast paths for built-in procedures.
        assert_eq!(said, run("scheme", &source, Variant::Entry));
        assert_eq!(said.contains("error["), said.contains("┌─ test:"), "{said}");
    });
}

#[test]
fn any_text_gets_a_drawn_message() {
    let pieces = select(Vec::from_iter(
        "( ( ) ) . ' a 1 - # t | \\ x \" ; ;; é \n \r \t , [ ] ` #; #( @ \u{FEFF}"
            .split(' ')
            .chain([" "; 4]),
    ));
    for_all(3000, prop::collection::vec(pieces, 0..12), |pieces| {
        for scheme in [language("scheme"), language("scheme").strict(), language("sicp")] {
            assert_drawn(scheme.program(source(pieces.concat())).check());
        }
    });
}

/// Each built-in procedure on arguments that are mostly of its types, and so reach its code.
#[test]
fn any_call_of_a_built_in_procedure_survives_the_collector_and_agrees_with_check() {
    let samples = |wanted: &str| match wanted {
        "Number" => "0 -3 2.5 1/3 (big) +inf.0 +nan.0 -0.0",
        "Integer" | "Index" => "0 1 2 3",
        "Char" => r"#\a #\é",
        "String" => r#""" "12" (string-copy-of) "~a""#,
        "Symbol" => "'a 'b",
        "Bool" => "#t #f",
        "Pair" | "List" | "Spine" => r"'() (items) '((a.1)) '(#\a)",
        "Vector" => r"#() (vector-of) #(#\a)",
        "Table" => "(make-hash-table)",
        "Procedure" => "list (boxer) values <",
        "Promise" | "Stream" | "StreamPair" => "'() (naturals) (cdr(naturals))",
        _ => r#"1 2.5 "s" (items) (vector-of) (boxer) #f"#,
    };
    let prelude = r#"(define (big) (expt 2 70)) (define (items) (list 1.5 (list 2) "x"))
        (define (string-copy-of) (string-copy "aéc")) (define (vector-of) (vector 1.5 "x" '(1)))
        (define (boxer) (let ((box (list 0))) (lambda all (cons box all))))
        (define (naturals) (stream 1.5 2.5 3.5))"#;
    let mut random = fastrand::Rng::with_seed(330);
    let [_, procedures] = scheme_names(language("sicp"));
    for name in procedures.iter().filter(|it| !it.ends_with("time") && !it.starts_with("current-"))
    {
        let signatures = sicp_signatures(name);
        for _ in 0..12 {
            let arguments = random.choice(&signatures).unwrap().iter().map(|wanted| {
                let wanted = if random.u8(..8) == 0 { "Any" } else { wanted };
                random.choice(Vec::from_iter(samples(wanted).split(' '))).unwrap()
            });
            let text = format!("{prelude}\n({name} {})", Vec::from_iter(arguments).join(" "));
            let source = source(&text);
            let said = run("sicp", &source, Variant::AlwaysCollecting);
            assert_eq!(said, run("sicp", &source, Variant::Entry), "{text}");
            let is_faulted =
                language("sicp").program(source).check().iter().any(|it| it.is_error());
            assert!(said.contains("error[") || !is_faulted, "{text}");
        }
    }
}

fn any_sicp() -> impl Strategy<Value = String> {
    let [keywords, _] = scheme_names(language("sicp"));
    let heads = keywords.into_iter().chain(["m", "m", "list", "call/cc", "eval", "_", "x", ""]);
    let leaves = r"x  m  ...  _  1.5  #\)  #(x)  ()  (x)  ([x 1])  `(,x ,@x . ,x)  '(m x)  #:k";
    let expression = s_expressions(heads, leaves, 4);
    (expression.clone(), expression).prop_map(|(template, text)| {
        let pattern = ["(m x ...)", "(m y ...)", "(m x . y)"][text.len() % 3];
        format!("(define x '(1)) (define-syntax-rule {pattern} {template}) (let ((n 3)) {text})")
    })
}

#[test]
fn any_form_of_sicp_gives_a_value_or_a_message() {
    for_all(2000, any_sicp(), |text| {
        let source = source(text);
        assert_eq!(
            run("sicp", &source, Variant::AlwaysCollecting),
            run("sicp", &source, Variant::Entry)
        );
        assert_drawn(language("sicp").program(source).check());
    });
}

#[test]
fn formatting_sicp() {
    laws::formatting_keeps_the_tree_and_the_comments_and_settles(
        language("sicp"),
        &["; @\n", " #;(@) "],
        any_sicp(),
    );
}
