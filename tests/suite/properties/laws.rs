//! What must hold of every language. Each one's property tests supply the programs.

use std::cell::Cell;
use std::ops::Range;

use fastrand::Rng;
use proptest::prelude::*;

use terp::testing::{Variant, run};
use terp::{Code, Diagnostic, Language, Limits, MessageFormat, Phase, Source, TraceFormat};

use super::{for_all, source};

fn token_ranges(language: Language, source: &Source) -> Vec<Range<usize>> {
    let tokens = language.program(source.clone()).tokens().unwrap();
    tokens.iter().map(|token| token.place().unwrap().range()).collect()
}

/// The words that lie between the tokens, which are those of the comments.
fn comment_words(language: Language, source: &Source) -> Vec<String> {
    let mut text = source.text().to_string();
    for token in token_ranges(language, source).into_iter().rev() {
        text.replace_range(token, " ");
    }
    text.split_whitespace().map(String::from).collect()
}

/// The same tokens, with line breaks and comments strewn between them. `@` in a comment is a number.
fn strewn(language: Language, text: &str, comments: &[&str], seed: u64) -> Source {
    let (plain, mut random) = (source(text), Rng::with_seed(seed));
    let rarity = random.usize(4..40);
    let (mut strewn, mut end) = (String::new(), 0);
    let tokens = token_ranges(language, &plain).into_iter();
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
    language: Language,
    comments: &[&str],
    programs: impl Strategy<Value = String>,
) {
    let trees = |source: &Source| format!("{:?}", language.program(source.clone()).tree().unwrap());
    let format = |source: &Source| language.program(source.clone()).format().unwrap();
    let comments_of = |source: &Source| comment_words(language, source);
    let kept = Cell::new(0);
    for_all(600, (programs, any::<u64>()), |(text, seed)| {
        let old = strewn(language, &text, comments, seed);
        let new = format(&old);
        let both = format!("{}\n--------\n{}", old.text(), new.text());
        assert_eq!(trees(&new), trees(&old), "{both}");
        assert_eq!(comments_of(&new), comments_of(&old), "{both}");
        assert_eq!(format(&new).text(), new.text(), "{both}");
        assert!(new.text().lines().all(|line| line == line.trim_end()), "{both}");
        kept.set(kept.get() + comments_of(&new).len());
    });
    assert!(kept.get() > 400, "only {kept:?} words of comments");
}

pub fn a_trace_ends_as_the_run_does(language: Language, programs: impl Strategy<Value = String>) {
    let limits = Limits::default().max_steps(2000);
    let failure = |found: &[Diagnostic]| {
        found.iter().find(|it| it.is_error()).map(|it| (it.code, it.primary.place.range()))
    };
    let (values, failures) = (Cell::new(0), Cell::new(0));
    for_all(1000, programs, |text| {
        let program = language.program(source(&text));
        let (run, trace) = (program.run(limits), program.trace(limits));
        let expected = failure(&run.diagnostics);
        if matches!(expected, Some((Code::StepLimit, _))) {
            return;
        }
        assert_eq!(failure(&trace.diagnostics), expected, "{text}");
        let derivation = trace.render(TraceFormat::Text);
        let stuck = derivation.matches("⇒ ✗").count();
        assert!(stuck <= usize::from(expected.is_some()), "{text}");
        failures.set(failures.get() + stuck);
        let last_root = derivation.lines().rfind(|line| !line.starts_with(['├', '└', '│', ' ']));
        let value = last_root.and_then(|line| line.rsplit_once("⇒ ")?.1.split(' ').next());
        // Objects and functions are shown in more detail in a trace.
        if let Some(value) = value.filter(|it| expected.is_none() && it.parse::<i64>().is_ok()) {
            assert!(run.output.ends_with(&format!("{value}\n")), "{text}");
            values.set(values.get() + 1);
        }
    });
    assert!(values.get() > 20 && failures.get() > 20, "{values:?} values, {failures:?} failures");
}

/// Under limits that many runs meet.
pub fn fast_paths_change_nothing(language: Language, programs: impl Strategy<Value = String>) {
    let failures = Cell::new(0);
    for_all(200, (programs, 0..12u64, 1..5u64), |(text, steps, depth)| {
        let tight = Limits::default().max_steps(steps).max_depth(depth);
        for limits in [tight, Limits::default().max_steps(2000)] {
            let runs = [Variant::NoFastPaths, Variant::Usual, Variant::Traceable]
                .map(|variant| run(language, &source(&text), limits, variant));
            let [plain, quick, traceable] = runs
                .each_ref()
                .map(|run| (&run.output, MessageFormat::Json.render(&run.diagnostics)));
            assert_eq!((&quick, &traceable), (&plain, &plain), "{text}");
            let failed = runs[0].diagnostics.iter().any(|it| it.phase == Phase::Runtime);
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
    let custom = terp::Grammar::built_in(name).unwrap().language().unwrap();
    let trees = Cell::new(0);
    for_all(300, texts, |text| {
        let [compiled, interpreted] =
            [custom.base().program(source(&text)), custom.program(source(&text))].map(|program| {
                program
                    .tree()
                    .map(|tree| tree.render(terp::TreeFormat::Json))
                    .map_err(|failure| failure.diagnostics()[0].primary.place.range())
            });
        assert_eq!(interpreted, compiled, "{text}");
        trees.set(trees.get() + usize::from(compiled.is_ok()));
    });
    assert!((100..290).contains(&trees.get()), "{trees:?}");
}
