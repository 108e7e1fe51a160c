//! Properties of generated programs.

mod generate;
mod reference;

use std::cell::Cell;

use terp::rube::Dialect;
use terp::testing::{Variant, run};
use terp::{Exception, Limits, TreeFormat};

use super::{assert_drawn, for_all, language, laws, source};
use crate::support::terp;

const DIALECTS: [(&str, Dialect); 2] = [("rube06", Dialect::Rube06), ("rube08", Dialect::Rube08)];

#[test]
fn unparsing_then_parsing_gives_the_same_tree() {
    for (name, dialect) in DIALECTS {
        let tree = |text: &str| format!("{:?}", language(name).program(source(text)).tree());
        for_all(1000, generate::program(dialect), |text| {
            let expr = |text: &str| terp::rube::parse_program(text, dialect).unwrap().1;
            assert_eq!(expr(&expr(&text).to_source()), expr(&text));
        });
        // Only the course's program unparses classes that have names.
        for_all(50, generate::program(dialect), |text| {
            // It has no negative literals.
            let text = text.replace("-7", "7");
            let printed = terp(&format!("course rube --lang {name} --max-steps 100"), &text).stdout;
            if let Some((unparsed, _)) = printed.split_once("\n\nEvaluates to:") {
                assert_eq!(tree(unparsed), tree(&text));
            } else {
                assert_eq!(dialect, Dialect::Rube08, "{text}");
            }
        });
    }
}

#[test]
fn the_evaluator_agrees_with_the_rules_while_collecting_at_every_allocation() {
    for (name, dialect) in DIALECTS {
        let (values, failures) = (Cell::new(0), Cell::new(0));
        for_all(1000, generate::program(dialect), |text| {
            let tree = language(name).program(source(&text)).tree().unwrap();
            let tree: serde_json::Value =
                serde_json::from_str(&tree.render(TreeFormat::Json)).unwrap();
            let Some(expected) = reference::run(&tree[0], dialect) else { return };
            let limits = Limits::default().max_steps(reference::FUEL);
            let run = run(language(name), &source(&text), limits, Variant::AlwaysCollecting);
            assert_drawn(&run.diagnostics);
            let mut errors = run.diagnostics.iter().filter(|it| it.is_error());
            assert!(errors.all(|it| it.exception == Some(Exception::EvalError)), "{text}");
            let tally = if run.succeeded() { &values } else { &failures };
            tally.set(tally.get() + 1);
            assert_eq!((run.succeeded(), run.output), expected, "{text}");
        });
        assert!(
            values.get() > 200 && failures.get() > 100,
            "{values:?} values, {failures:?} failures"
        );
    }
}

#[test]
fn any_text_gets_a_drawn_message() {
    for_all(2000, generate::token_soup(), |text| {
        for language in ["rube", "rube06", "rube08"].map(language) {
            for language in [language, language.strict()] {
                assert_drawn(language.program(source(&text)).check());
            }
        }
    });
}

#[test]
fn formatting() {
    for (name, dialect) in DIALECTS {
        laws::formatting_keeps_the_tree_and_the_comments_and_settles(
            language(name),
            &["# @\n"],
            generate::program(dialect),
        );
    }
}

#[test]
fn tracing() {
    for (name, dialect) in DIALECTS {
        laws::a_trace_ends_as_the_run_does(language(name), generate::program(dialect));
    }
}

#[test]
fn fast_paths() {
    for (name, dialect) in DIALECTS {
        laws::fast_paths_change_nothing(language(name), generate::program(dialect));
    }
    let looping = "class def add(k) t = k.*(2); @n = @n.+(t) end def done() @n.to_s() end
  def up(k) if k.gt?(3) then self.done() else self.add(k); self.up(k.+(1)) end end
  def go() @n = 0; self.up(1) end end.new().go()";
    laws::fast_paths_change_nothing(language("rube08"), proptest::strategy::Just(looping.into()));
}

#[test]
fn interpreting_the_grammar() {
    for (name, dialect) in DIALECTS {
        let texts =
            proptest::prop_oneof![3 => generate::program(dialect), 1 => generate::token_soup()];
        laws::its_grammar_means_the_same_when_it_is_interpreted(name, texts);
    }
}
