//! What must hold of every language. Each one's property tests supply the programs.

use std::cell::Cell;

use fastrand::Rng;
use proptest::prelude::*;

use super::{Language, RunOptions, Stop, Transcript, Unit, trace};
use crate::draw::proof::Proof;
use crate::runtime::{Limits, Recorder, TraceLimits};
use crate::source::Source;
use crate::syntax::{Mode, TokenClass};
use crate::testing::for_all;

fn source(text: impl Into<String>) -> Source {
    Source::new("test", text).unwrap()
}

/// The same tokens, with line breaks and comments strewn between them. `@` in a comment is a number.
fn strewn(language: &dyn Language, text: &str, comments: &[&str], seed: u64) -> Source {
    let (plain, mut random) = (source(text), Rng::with_seed(seed));
    let rarity = random.usize(4..40);
    let (mut strewn, mut end) = (String::new(), 0);
    let tokens = language.highlight(&plain).into_iter().map(|(span, _)| span.range());
    for (number, token) in tokens.chain(std::iter::once(text.len()..text.len())).enumerate() {
        strewn += &text[end..token.start];
        if end < token.start || end == 0 || token.is_empty() {
            while random.usize(..rarity) < 2 {
                strewn += random.choice([" ", " ", "\n", "\n\n\n", "\t"]).unwrap();
                let comment = random.choice(comments).filter(|_| random.bool());
                strewn.extend(comment.map(|it| it.replace('@', &number.to_string())));
            }
        }
        end = token.end;
        strewn += &text[token];
    }
    source(strewn)
}

pub fn formatting_keeps_the_tree_and_the_comments_and_settles(
    language: &dyn Language,
    comments: &[&str],
    programs: impl Strategy<Value = String>,
) {
    let trees = |source: &Source| {
        let trees = language.trees(source, Mode::Extended, Unit::Program);
        Vec::from_iter(trees.unwrap().iter().map(ToString::to_string))
    };
    let comments_of = |source: &Source| {
        let all = language.highlight(source).into_iter().filter(|it| it.1 == TokenClass::Comment);
        Vec::from_iter(all.map(|(span, _)| source.slice(span).trim_end().to_string()))
    };
    let kept = Cell::new(0);
    for_all(600, (programs, any::<u64>()), |(text, seed)| {
        let old = strewn(language, &text, comments, seed);
        let new = source(language.layout(&old).unwrap());
        let both = format!("{}\n--------\n{}", old.text(), new.text());
        assert_eq!(trees(&new), trees(&old), "{both}");
        assert_eq!(comments_of(&new), comments_of(&old), "{both}");
        assert_eq!(language.layout(&new).unwrap(), new.text(), "{both}");
        assert!(new.text().lines().all(|line| line == line.trim_end()), "{both}");
        kept.set(kept.get() + comments_of(&new).len());
    });
    assert!(kept.get() > 200, "only {kept:?} comments");
}

fn stuck_rules(proof: &Proof) -> usize {
    usize::from(proof.is_stuck) + proof.premises.0.iter().map(stuck_rules).sum::<usize>()
}

pub fn a_trace_ends_as_the_run_does(
    language: &dyn Language,
    programs: impl Strategy<Value = String>,
) {
    let options = RunOptions::new(Mode::Extended, Limits::default().max_steps(2000));
    let failure = |result: Result<(), Stop>| match result {
        Err(Stop::Failed(errors)) => Some((errors[0].code, errors[0].span())),
        _ => None,
    };
    let (values, failures) = (Cell::new(0), Cell::new(0));
    for_all(1000, programs, |text| {
        let (source, mut printed) = (source(&text), Transcript::default());
        let expected = failure(language.session(options.clone()).run(&source, &mut printed));
        let recorder = Recorder::default();
        let mut session =
            language.session(RunOptions { recorder: Some(recorder.clone()), ..options.clone() });
        let limits = TraceLimits { depth: usize::MAX, size: 200 };
        let (proofs, result) =
            trace(language, &mut *session, &recorder, &source, limits, &mut Transcript::default());
        if expected.is_some_and(|(code, _)| code == crate::diagnostic::Code::StepLimit) {
            return;
        }
        assert_eq!(failure(result), expected, "{text}");
        let stuck: usize = proofs.iter().map(stuck_rules).sum();
        assert!(stuck <= usize::from(expected.is_some()), "{text}");
        failures.set(failures.get() + stuck);
        // Objects and functions are shown in more detail in a trace.
        let value = proofs.last().and_then(|proof| proof.value.as_ref());
        if let Some(value) = value.filter(|it| expected.is_none() && it.parse::<i64>().is_ok()) {
            assert!(printed.output.ends_with(&format!("{value}\n")), "{text}");
            values.set(values.get() + 1);
        }
    });
    assert!(values.get() > 20 && failures.get() > 20, "{values:?} values, {failures:?} failures");
}

/// Under limits that many runs meet.
pub fn fast_paths_change_nothing(language: &dyn Language, programs: impl Strategy<Value = String>) {
    let failures = Cell::new(0);
    for_all(600, (programs, 0..12u64, 1..5u64), |(text, steps, depth)| {
        let tight = Limits::default().max_steps(steps).max_depth(depth);
        for limits in [tight, Limits::default().max_steps(2000)] {
            let options = RunOptions::new(Mode::Extended, limits);
            let source = source(&text);
            let runs = crate::fuzz::run_each_way(language, &source, &options);
            crate::fuzz::assert_alike(&runs, &source);
            let failed =
                runs[0].diagnostics.iter().any(|it| it.phase == crate::diagnostic::Phase::Runtime);
            failures.set(failures.get() + usize::from(failed));
        }
    });
    assert!(failures.get() > 5, "{failures:?}");
}

/// Trees with their places, and for a broken text, the place of its first error.
pub fn its_grammar_means_the_same_when_it_is_interpreted(
    name: &str,
    texts: impl Strategy<Value = String>,
) {
    let custom = crate::Grammar::built_in(name).unwrap().language().unwrap();
    let trees = Cell::new(0);
    for_all(300, texts, |text| {
        let [compiled, interpreted] =
            [custom.base().program(source(&text)), custom.program(source(&text))].map(|program| {
                program
                    .tree()
                    .map(|tree| tree.render(crate::TreeFormat::Json))
                    .map_err(|failure| failure.diagnostics()[0].span())
            });
        assert_eq!(interpreted, compiled, "{text}");
        trees.set(trees.get() + usize::from(compiled.is_ok()));
    });
    assert!((100..290).contains(&trees.get()), "{trees:?}");
}
