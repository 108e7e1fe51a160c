//! Properties of generated text, and of the collector.

use proptest::prelude::*;
use proptest::sample::select;

use super::Scheme;
use super::eval::session::Toplevel;
use super::syntax::builtin::{Builtin, Type};
use super::syntax::dialect::Dialect;
use super::syntax::keyword::Keyword;
use crate::Limits;
use crate::diagnostic::human::{self, Color};
use crate::lang::{Language, RunOptions, Session, Stop, Transcript, Unit, laws};
use crate::source::{Files, Source};
use crate::syntax::Mode;
use crate::syntax::index::Index;
use crate::testing::for_all;

/// What a program prints, followed by its error if it has one.
fn run(dialect: Dialect, source: &Source, unit: Unit, collect_always: bool) -> String {
    let limits = Limits::default().max_steps(200_000).max_depth(1000);
    let mut toplevel =
        Toplevel::new(dialect, &RunOptions { unit, ..RunOptions::new(Mode::Extended, limits) });
    toplevel.machine.collect_always = collect_always;
    let mut printed = Transcript::default();
    match toplevel.run(source, &mut printed) {
        Err(Stop::Failed(errors)) => printed.output + &human::full(&errors[0], Color::Plain),
        _ => printed.output,
    }
}

#[test]
fn collecting_at_every_allocation_changes_nothing() {
    for (dialect, text) in [
        (Dialect::Course, include_str!("../../../tests/programs/scheme/forms.scm")),
        (Dialect::Course, include_str!("../../../tests/programs/scheme/procedures.scm")),
        (Dialect::Course, include_str!("../../../examples/scheme/derivative.scm")),
        (Dialect::Course, include_str!("../../../examples/scheme/evaluator.scm")),
        (Dialect::Course, include_str!("../../../examples/scheme/huffman.scm")),
        (Dialect::Sicp, include_str!("../../../tests/programs/sicp/numbers.scm")),
        (Dialect::Sicp, include_str!("../../../tests/programs/sicp/macros.scm")),
        (Dialect::Sicp, include_str!("../../../tests/programs/sicp/procedures.scm")),
        (Dialect::Sicp, include_str!("../../../examples/sicp/streams.scm")),
    ] {
        let expected: String = text
            .lines()
            .filter_map(|line| Some(format!("{}\n", line.strip_prefix("; => ")?)))
            .collect();
        assert_eq!(
            run(dialect, &Source::new("test", text).unwrap(), Unit::Program, true),
            expected
        );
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
    let keywords = || Keyword::names(Dialect::Course);
    let heads = keywords().chain(keywords()).chain(Builtin::names(Dialect::Course).take(60));
    let heads = heads.chain(["f", "x", "else", "", "+", "*", "and"]);
    let leaves = r#"x  f  0  n  n  p  -2  "s"  #f  '(1 (2) . 3)  '(4 5)  ()  (x)  ((x 1))  (x . f)  list  =>"#;
    s_expressions(heads, leaves, 3).prop_map(|text| {
        format!("(define x (list 1 2)) (define (f . x) x) (let ((n 3) (p x)) {text})")
    })
}

#[test]
fn formatting() {
    laws::formatting_keeps_the_tree_and_the_comments_and_settles(
        &Scheme::Course,
        &["; @\n"],
        any_program(),
    );
}

#[test]
fn tracing() {
    laws::a_trace_ends_as_the_run_does(&Scheme::Course, any_program());
}

#[test]
fn fast_paths() {
    laws::fast_paths_change_nothing(&Scheme::Course, any_program());
    let loops = proptest::sample::select(&[
        "(define (odd n) (if (= n 0) #f (even (- n 1)))) (define (even n) (or (= n 0) (odd (- n 1)))) (even 7) (even (list))",
        "(define (f n) (if (< n 1) (/ 7 2) (+ 1 n (f (modulo (- n 1) 9))))) (f 3) (f -20)",
"(define (f n . rest) (if (= n 0) rest (f (- n 1) 5))) (f 3 1)",
"(define n 0) (define p (cons 0 0)) (define (next) (set! n (+ n 1)) (set-car! p (+ n (car p))) n)
 (define (f k) (if (> (next) (next)) 0 (if (= k 0) (g) (f (- k 1))))) (define (g) (list n p)) (f 2) (f 1)",
    ]);
    laws::fast_paths_change_nothing(&Scheme::Course, loops.prop_map(String::from));
}

#[test]
fn any_s_expression_gives_a_value_or_a_message() {
    for_all(10_000, any_program(), |text| {
        let source = Source::new("test", text).unwrap();
        let said = run(Dialect::Course, &source, Unit::Program, true);
        // An entry gets none of the fast paths for built-in procedures.
        assert_eq!(said, run(Dialect::Course, &source, Unit::Entry, false));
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
    for_all(10_000, prop::collection::vec(pieces, 0..12), |pieces| {
        for (scheme, mode) in [
            (Scheme::Course, Mode::Extended),
            (Scheme::Course, Mode::Strict),
            (Scheme::Sicp, Mode::Extended),
        ] {
            for error in scheme.check(
                &Source::new("test", pieces.concat()).unwrap(),
                mode,
                &Files::default(),
                None,
            ) {
                assert!(human::full(&error, Color::Plain).contains("┌─ test:"));
            }
        }
    });
}

/// Each built-in procedure on arguments that are mostly of its types, and so reach its code.
#[test]
fn any_call_of_a_built_in_procedure_survives_the_collector_and_agrees_with_check() {
    let samples = |wanted| match wanted {
        Type::Number => "0 -3 2.5 1/3 (big) +inf.0 +nan.0 -0.0",
        Type::Integer | Type::Index => "0 1 2 3",
        Type::Char => r"#\a #\é",
        Type::String => r#""" "12" (string-copy-of) "~a""#,
        Type::Symbol => "'a 'b",
        Type::Bool => "#t #f",
        Type::Pair | Type::List | Type::Spine => r"'() (items) '((a.1)) '(#\a)",
        Type::Vector => r"#() (vector-of) #(#\a)",
        Type::Table => "(make-hash-table)",
        Type::Procedure => "list (boxer) values <",
        Type::Promise | Type::Stream | Type::StreamPair => "'() (naturals) (cdr(naturals))",
        _ => r#"1 2.5 "s" (items) (vector-of) (boxer) #f"#,
    };
    let prelude = r#"(define (big) (expt 2 70)) (define (items) (list 1.5 (list 2) "x"))
        (define (string-copy-of) (string-copy "aéc")) (define (vector-of) (vector 1.5 "x" '(1)))
        (define (boxer) (let ((box (list 0))) (lambda all (cons box all))))
        (define (naturals) (stream 1.5 2.5 3.5))"#;
    let mut random = fastrand::Rng::with_seed(330);
    for name in Builtin::names(Dialect::Sicp)
        .filter(|name| !name.ends_with("time") && !name.starts_with("current-"))
    {
        let builtin = Builtin::named(name, Dialect::Sicp).unwrap();
        for _ in 0..12 {
            let (least, most) = builtin.counts().into_inner();
            let arguments = (0..random.usize(least..=most.min(least + 2))).map(|index| {
                let wanted = if random.u8(..8) == 0 {
                    Type::Any
                } else {
                    builtin.signature().parameter(index)
                };
                random.choice(Vec::from_iter(samples(wanted).split(' '))).unwrap()
            });
            let text = format!("{prelude}\n({name} {})", Vec::from_iter(arguments).join(" "));
            let source = Source::new("test", &text).unwrap();
            let said = run(Dialect::Sicp, &source, Unit::Program, true);
            assert_eq!(said, run(Dialect::Sicp, &source, Unit::Entry, false), "{text}");
            let found = Scheme::Sicp.check(&source, Mode::Extended, &Files::default(), None);
            assert!(said.contains("error[") || !found.iter().any(|it| it.is_error()), "{text}");
        }
    }
}

fn any_sicp() -> impl Strategy<Value = String> {
    let heads =
        Keyword::names(Dialect::Sicp).chain(["m", "m", "list", "call/cc", "eval", "_", "x", ""]);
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
        let source = Source::new("test", text).unwrap();
        assert_eq!(
            run(Dialect::Sicp, &source, Unit::Program, true),
            run(Dialect::Sicp, &source, Unit::Entry, false)
        );
        for error in Scheme::Sicp.check(
            &source,
            Mode::Extended,
            &Files::default(),
            Some(&mut Index::default()),
        ) {
            assert!(human::full(&error, Color::Plain).contains("┌─ test:"));
        }
    });
}

#[test]
fn formatting_sicp() {
    laws::formatting_keeps_the_tree_and_the_comments_and_settles(
        &Scheme::Sicp,
        &["; @\n", " #;(@) "],
        any_sicp(),
    );
}
