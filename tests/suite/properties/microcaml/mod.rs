//! Properties of generated programs.

mod generate;

use std::cell::Cell;

use proptest::prelude::*;
use terp::Limits;
use terp::microcaml::Expr;
use terp::testing::{Variant, run, run_plainly};

use super::{assert_drawn, for_all, language, laws, source};

#[test]
fn printing_then_parsing_gives_the_same_tree() {
    for_all(2000, generate::any_expression(), |text| {
        let tree: Expr = text.parse().unwrap();
        let printed = tree.to_source();
        assert_eq!(printed.parse::<Expr>().unwrap(), tree, "{printed}");
    });
}

const MOST_STEPS: u64 = 500;

#[test]
fn the_plain_evaluator_gives_a_value_or_says_why_not() {
    for (program, expected) in [
        ("let x = 1 in let f = fun y -> x + y in let x = 10 in f 2", Ok("3\n")),
        ("let rec f = fun n -> if n = 0 then 1 else n * f (n - 1) in f 5", Ok("120\n")),
        ("1 + true", Err("Add cannot take 1 and true")),
        ("if 1 then 2 else 3", Err("1 is not a boolean")),
        ("f 1", Err("f is not bound")),
        ("{a = 1}.b", Err("the record has no field b")),
    ] {
        let result = run_plainly(&source(program), MOST_STEPS).map_err(|(_, message)| message);
        assert_eq!(result.as_deref().map_err(String::as_str), expected);
    }
}

/// Returns how many of the programs gave a value, and how many raised an exception.
fn compare_with_reference(cases: u32, programs: impl Strategy<Value = String>) -> (u32, u32) {
    let (values, exceptions) = (Cell::new(0), Cell::new(0));
    for_all(cases, programs, |text| {
        let (source, limits) = (source(&text), Limits::default().max_steps(MOST_STEPS));
        let expected = run_plainly(&source, MOST_STEPS).map_err(|(exception, _)| exception);
        if expected != Err(None) {
            let run = run(language("microcaml"), &source, limits, Variant::AlwaysCollecting);
            let error = run.diagnostics.iter().find(|it| it.is_error());
            assert_eq!(error.map_or(Ok(run.output), |it| Err(it.exception)), expected, "{text}");
            let tally = if expected.is_ok() { &values } else { &exceptions };
            tally.set(tally.get() + 1);
        }
    });
    (values.get(), exceptions.get())
}

#[test]
fn well_typed_programs_give_the_specified_value() {
    let (values, _) = compare_with_reference(3000, generate::typed_expression());
    assert!(values > 2000, "only {values} programs ran to a value");
}

#[test]
fn ill_typed_programs_raise_the_specified_exception() {
    let (_, exceptions) = compare_with_reference(3000, generate::any_expression());
    assert!(exceptions > 1000, "only {exceptions} programs raised");
}

#[test]
fn any_text_gets_a_drawn_message_and_safe_fixes_move_the_error_on() {
    for_all(5000, generate::token_soup(), |text| {
        for language in [language("microcaml"), language("microcaml").strict()] {
            let program = language.program(source(&text));
            assert_drawn(program.check());
            let identity = |it: &terp::Diagnostic| (it.code, it.primary.place.range());
            for error in program.check() {
                for fix in error.fixes.iter().filter(|fix| fix.is_safe()) {
                    let fixed = language.program(fix.apply().unwrap());
                    assert!(fixed.check().iter().all(|next| identity(next) != identity(error)));
                }
            }
        }
    });
}

#[test]
fn formatting() {
    let comments = ["(* @ *)", "(* @\n   (* more *) *)"];
    let directives = (generate::typed_expression(), generate::any_expression())
        .prop_map(|(first, second)| format!("def x = {first} ;; {second} ;;"));
    let programs = prop_oneof![generate::any_expression(), directives];
    laws::formatting_keeps_the_tree_and_the_comments_and_settles(
        language("microcaml"),
        &comments,
        programs,
    );
}

#[test]
fn tracing() {
    let programs = prop_oneof![generate::typed_expression(), generate::any_expression()];
    laws::a_trace_ends_as_the_run_does(language("microcaml"), programs);
}

#[test]
fn fast_paths() {
    let programs = prop_oneof![generate::typed_expression(), generate::any_expression()];
    laws::fast_paths_change_nothing(language("microcaml"), programs);
    let loops = proptest::sample::select(&[
        "def f = fun n -> if n < 2 then n else f (n - 1) + f (n - 2);; f 3;; f true",
        "def f = fun n -> fun t -> if n = 0 then 1 / n else (f (n - 1)) (t * 4611686018427387903);; (f 5) 2",
    ]);
    laws::fast_paths_change_nothing(language("microcaml"), loops.prop_map(String::from));
}

#[test]
fn interpreting_the_grammar() {
    let texts = prop_oneof![3 => generate::any_expression().prop_map(|it| format!("def f = {it};; {it}")), 1 => generate::token_soup()];
    laws::its_grammar_means_the_same_when_it_is_interpreted("microcaml", texts);
}
