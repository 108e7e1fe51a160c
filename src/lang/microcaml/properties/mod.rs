//! Properties of generated programs.

mod generate;

use std::cell::Cell;
use std::sync::Arc;

use proptest::prelude::*;

use super::eval::reference;
use super::eval::session::Toplevel;
use super::eval::value::Style;
use super::syntax::ast::{Ast, Directive, ExprId};
use super::syntax::lexer::lex;
use super::syntax::parser::Parser;
use super::{Expr, MicroCaml};
use crate::diagnostic::human::{self, Color};
use crate::diagnostic::{Certainty, Edit, Exception};
use crate::lang::{Language, RunOptions, laws};
use crate::source::{Files, Source};
use crate::syntax::{Mode, parse};
use crate::testing::for_all;

#[test]
fn printing_then_parsing_gives_the_same_tree() {
    for_all(2000, generate::any_expression(), |text| {
        let tree: Expr = text.parse().unwrap();
        let printed = tree.to_source();
        assert_eq!(printed.parse::<Expr>().unwrap(), tree, "{printed}");
    });
}

const MOST_STEPS: u64 = 500;

/// The value as `run` prints it, or the exception. A limit has none.
type Ending = Result<String, Option<Exception>>;

/// Runs the evaluator, collecting at every allocation.
fn evaluate(ast: &Arc<Ast>, root: ExprId) -> Ending {
    let limits = crate::Limits::default().max_steps(MOST_STEPS);
    let mut toplevel = Toplevel::new(RunOptions::new(Mode::Strict, limits));
    toplevel.machine.collect_always = true;
    match toplevel.evaluate(ast, root) {
        Ok(value) => Ok(toplevel.show(value, Style::Plain, ast.place(root)).unwrap()),
        Err(errors) => Err(errors[0].exception),
    }
}

/// Returns how many of the programs gave a value, and how many raised an exception.
fn compare_with_reference(cases: u32, programs: impl Strategy<Value = String>) -> (u32, u32) {
    let (values, exceptions) = (Cell::new(0), Cell::new(0));
    for_all(cases, programs, |text| {
        let source = Source::new("test", text.as_str()).unwrap();
        let (ast, root) = parse::<Parser<ExprId>>(lex(&source, Mode::Extended)).unwrap();
        let mut plain = reference::Evaluator { ast: &ast, steps_left: MOST_STEPS };
        let expected = plain
            .program(&[Directive::Expr(root)])
            .map(|values| values[0].to_string())
            .map_err(|error| error.exception());
        if expected != Err(None) {
            assert_eq!(evaluate(&ast, root), expected, "{text}");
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
        let source = Source::new("test", text.as_str()).unwrap();
        for mode in [Mode::Extended, Mode::Strict] {
            for error in MicroCaml::SHIPPED.check(&source, mode, &Files::default(), None) {
                assert!(human::full(&error, Color::Plain).contains("┌─ test:"), "{text:?}");
                for fix in error.fixes.iter().filter(|fix| fix.certainty == Certainty::Safe) {
                    let fixed = Edit::apply(&fix.edits, &source, (0..text.len()).into());
                    let later = MicroCaml::SHIPPED.check(
                        &Source::new("test", fixed).unwrap(),
                        mode,
                        &Files::default(),
                        None,
                    );
                    assert!(
                        later
                            .iter()
                            .all(|next| (next.code, next.span()) != (error.code, error.span()))
                    );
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
        &MicroCaml::SHIPPED,
        &comments,
        programs,
    );
}

#[test]
fn tracing() {
    let programs = prop_oneof![generate::typed_expression(), generate::any_expression()];
    laws::a_trace_ends_as_the_run_does(&MicroCaml::SHIPPED, programs);
}

#[test]
fn fast_paths() {
    let programs = prop_oneof![generate::typed_expression(), generate::any_expression()];
    laws::fast_paths_change_nothing(&MicroCaml::SHIPPED, programs);
    let loops = proptest::sample::select(&[
        "def f = fun n -> if n < 2 then n else f (n - 1) + f (n - 2);; f 3;; f true",
        "def f = fun n -> fun t -> if n = 0 then 1 / n else (f (n - 1)) (t * 4611686018427387903);; (f 5) 2",
    ]);
    laws::fast_paths_change_nothing(&MicroCaml::SHIPPED, loops.prop_map(String::from));
}

#[test]
fn interpreting_the_grammar() {
    let texts = prop_oneof![3 => generate::any_expression().prop_map(|it| format!("def f = {it};; {it}")), 1 => generate::token_soup()];
    laws::its_grammar_means_the_same_when_it_is_interpreted("microcaml", texts);
}
