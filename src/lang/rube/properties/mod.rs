//! Properties of generated programs.

mod generate;
mod reference;

use std::cell::Cell;

use super::Rube;
use super::eval::session::Interpreter;
use super::syntax::dialect::Dialect;
use super::syntax::parser::parse;
use super::syntax::{notation, print};
use crate::Limits;
use crate::diagnostic::Exception;
use crate::diagnostic::human::{self, Color};
use crate::lang::{Language, RunOptions, Transcript, Unit, laws};
use crate::source::{Files, Source};
use crate::syntax::Mode;
use crate::testing::for_all;

const DIALECTS: [Dialect; 2] = [Dialect::Rube06, Dialect::Rube08];

fn source(text: &str) -> Source {
    Source::new("test", text).unwrap()
}

#[test]
fn unparsing_then_parsing_gives_the_same_tree() {
    for dialect in DIALECTS {
        for_all(1000, generate::program(dialect), |text| {
            let read = |text: &str| {
                let (ast, program) =
                    parse(&source(text), dialect, Mode::Extended, Unit::Program).unwrap();
                (notation::program(&ast, &program)[0].to_string(), print::program(&ast, &program))
            };
            let (tree, unparsed) = read(&text);
            assert_eq!(read(&unparsed), (tree, unparsed));
        });
    }
}

#[test]
fn the_evaluator_agrees_with_the_rules_while_collecting_at_every_allocation() {
    for dialect in DIALECTS {
        let (values, failures) = (Cell::new(0), Cell::new(0));
        for_all(3000, generate::program(dialect), |text| {
            let (ast, program) =
                parse(&source(&text), dialect, Mode::Extended, Unit::Program).unwrap();
            let Some(expected) = reference::run(&ast, &program, dialect) else { return };
            let mut interpreter = Interpreter::new(
                dialect,
                &RunOptions::new(Mode::Extended, Limits::default().max_steps(reference::FUEL)),
            );
            interpreter.machine.collect_always = true;
            interpreter.define_classes(&ast, &program).unwrap();
            let mut printed = Transcript::default();
            let result =
                interpreter.run(&ast, program.main.unwrap(), &mut printed).map(|(text, _)| text);
            if let Err(errors) = &result {
                assert_eq!(errors[0].exception, Some(Exception::EvalError), "{text}");
                assert!(human::full(&errors[0], Color::Plain).contains("┌─ test:"));
            }
            let tally = if result.is_ok() { &values } else { &failures };
            tally.set(tally.get() + 1);
            assert_eq!((printed.output, result.ok()), expected, "{text}");
        });
        assert!(
            values.get() > 600 && failures.get() > 300,
            "{values:?} values, {failures:?} failures"
        );
    }
}

#[test]
fn any_text_gets_a_drawn_message() {
    for_all(5000, generate::token_soup(), |text| {
        for language in [Rube::EITHER, Rube::OF_2006, Rube::OF_2008] {
            for mode in [Mode::Extended, Mode::Strict] {
                for error in language.check(&source(&text), mode, &Files::default(), None) {
                    assert!(human::full(&error, Color::Plain).contains("┌─ test:"), "{text:?}");
                }
            }
        }
    });
}

#[test]
fn formatting() {
    for (language, dialect) in [Rube::OF_2006, Rube::OF_2008].iter().zip(DIALECTS) {
        let programs = generate::program(dialect);
        laws::formatting_keeps_the_tree_and_the_comments_and_settles(
            language,
            &["# @\n"],
            programs,
        );
    }
}

#[test]
fn tracing() {
    for (language, dialect) in [Rube::OF_2006, Rube::OF_2008].iter().zip(DIALECTS) {
        laws::a_trace_ends_as_the_run_does(language, generate::program(dialect));
    }
}

#[test]
fn fast_paths() {
    for (language, dialect) in [Rube::OF_2006, Rube::OF_2008].iter().zip(DIALECTS) {
        laws::fast_paths_change_nothing(language, generate::program(dialect));
    }
    let looping = "class def add(k) t = k.*(2); @n = @n.+(t) end def done() @n.to_s() end
  def up(k) if k.gt?(3) then self.done() else self.add(k); self.up(k.+(1)) end end
  def go() @n = 0; self.up(1) end end.new().go()";
    laws::fast_paths_change_nothing(&Rube::OF_2008, proptest::strategy::Just(looping.into()));
}

#[test]
fn interpreting_the_grammar() {
    for dialect in DIALECTS {
        let texts =
            proptest::prop_oneof![3 => generate::program(dialect), 1 => generate::token_soup()];
        laws::its_grammar_means_the_same_when_it_is_interpreted(dialect.name(), texts);
    }
}
