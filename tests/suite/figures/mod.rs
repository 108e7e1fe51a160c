//! The figures of `docs/check.md`. To see them: `cargo test --test suite figures -- --nocapture`.
//! `TERP_CASES` and `TERP_SEED` choose another sample, and `TERP_MISSES=1` prints each miss.

#![allow(clippy::print_stdout)]

mod generate;
mod languages;
mod written;

use generate::{Generator, Syntax, Token, text_of};
use serde_json::Value;

use crate::support::{Folder, json_lines, terp};

fn setting(name: &str, default: usize) -> usize {
    std::env::var(name).map_or(default, |value| value.parse().unwrap())
}

fn start(syntax: &Syntax) -> (Generator<'_>, usize) {
    (Generator::new(syntax, setting("TERP_SEED", 330) as u64), setting("TERP_CASES", 200))
}

/// What `check` says of each program.
fn check(syntax: &Syntax, programs: &[String]) -> Vec<Vec<Value>> {
    let folder = Folder::with(&[]);
    let names = Vec::from_iter((0..programs.len()).map(|index| index.to_string()));
    names.iter().zip(programs).for_each(|(name, text)| folder.write(name, text));
    let ran = folder.terp(&format!(
        "check --lang {} --message-format json {}",
        syntax.name,
        names.join(" ")
    ));
    assert_eq!(ran.stderr, "");
    let mut found = vec![Vec::new(); programs.len()];
    for diagnostic in json_lines(&ran.stdout) {
        found[diagnostic["file"].as_str().unwrap().parse::<usize>().unwrap()].push(diagnostic);
    }
    found
}

fn syntax_errors(syntax: &Syntax, programs: &[String]) -> Vec<Vec<Value>> {
    let mut found = check(syntax, programs);
    for diagnostics in &mut found {
        diagnostics.retain(|found| found["phase"] == "syntax" && found["severity"] == "error");
    }
    found
}

/// Prints and returns the percentage of programs that pass.
fn share<'a>(
    syntax: &Syntax,
    what: &str,
    outcomes: impl Iterator<Item = (&'a String, bool)>,
) -> f64 {
    let (passed, missed): (Vec<_>, Vec<_>) = outcomes.partition(|&(_, passed)| passed);
    for (program, _) in missed.iter().filter(|_| setting("TERP_MISSES", 0) > 0) {
        println!("---- {} {what}\n{program}", syntax.name);
    }
    let total = passed.len() + missed.len();
    let percent = 100.0 * passed.len() as f64 / total as f64;
    println!("{}: {what}: {percent:.1}% of {total}", syntax.name);
    percent
}

/// One token dropped, added or replaced.
struct Mistake {
    place: usize,
    removed: usize,
    added: Option<&'static str>,
}

impl Mistake {
    fn new(generator: &mut Generator<'_>, syntax: &Syntax, places: std::ops::Range<usize>) -> Self {
        let (place, word) =
            (generator.random.usize(places), generator.pick(syntax.vocabulary.split(' ')));
        let (removed, added) = [(1, None), (0, word), (1, word)][generator.random.usize(..3)];
        Self { place, removed, added }
    }
}

/// The mistakes must be in order.
fn with_mistakes(tokens: &[Token], mistakes: &[&Mistake]) -> String {
    let mut tokens = tokens.to_vec();
    for mistake in mistakes.iter().rev() {
        let token = &mut tokens[mistake.place];
        let kept = Some(token.text.as_str()).filter(|_| mistake.removed == 0);
        token.text = Vec::from_iter(mistake.added.into_iter().chain(kept)).join(" ");
    }
    text_of(&tokens)
}

/// For each program and range, a mistake that by itself makes the program no longer parse.
fn breaking_mistakes(
    generator: &mut Generator<'_>,
    syntax: &Syntax,
    wanted: &[(&[Token], std::ops::Range<usize>)],
) -> Vec<Mistake> {
    let mut mistakes: Vec<Option<Mistake>> = wanted.iter().map(|_| None).collect();
    while mistakes.iter().any(Option::is_none) {
        let open = (0..wanted.len()).filter(|&index| mistakes[index].is_none());
        let tried = Vec::from_iter(
            open.map(|index| (index, Mistake::new(generator, syntax, wanted[index].1.clone()))),
        );
        let texts = Vec::from_iter(
            tried.iter().map(|(index, mistake)| with_mistakes(wanted[*index].0, &[mistake])),
        );
        for ((index, mistake), errors) in tried.into_iter().zip(syntax_errors(syntax, &texts)) {
            mistakes[index] = Some(mistake).filter(|_| !errors.is_empty());
        }
    }
    mistakes.into_iter().flatten().collect()
}

fn after_first_fix(program: &str, error: &Value) -> String {
    let mut text = program.to_string();
    for edit in error["fixes"][0]["edits"].as_array().into_iter().flatten().rev() {
        let offset = |key: &str| edit[key].as_u64().unwrap() as usize;
        text.replace_range(offset("start")..offset("end"), edit["text"].as_str().unwrap());
    }
    text
}

#[test]
fn one_mistake_gives_one_error_whose_fix_parses() {
    let figures = languages::ALL.map(|syntax| {
        let (mut generator, cases) = start(syntax);
        let sound = Vec::from_iter((0..cases).map(|_| generator.generate(syntax.program)));
        let wanted = Vec::from_iter(sound.iter().map(|tokens| (&tokens[..], 0..tokens.len())));
        let mistakes = breaking_mistakes(&mut generator, syntax, &wanted);
        let broken = Vec::from_iter(
            sound.iter().zip(&mistakes).map(|(tokens, mistake)| with_mistakes(tokens, &[mistake])),
        );
        let errors = syntax_errors(syntax, &broken);
        let fixed = Vec::from_iter(
            broken.iter().zip(&errors).map(|(text, errors)| after_first_fix(text, &errors[0])),
        );
        let left = syntax_errors(syntax, &fixed);
        (
            share(
                syntax,
                "one mistake, one error",
                broken.iter().zip(errors.iter().map(|errors| errors.len() == 1)),
            ),
            share(
                syntax,
                "its first fix parses",
                broken.iter().zip(left.iter().map(Vec::is_empty)),
            ),
        )
    });
    assert!(figures.iter().all(|&(one, parses)| one >= 95.0 && parses >= 85.0), "{figures:?}");
}

#[test]
fn three_mistakes_give_three_errors() {
    let figures = languages::ALL.map(|syntax| {
        let (mut generator, cases) = (start(syntax).0, setting("TERP_CASES", 40));
        let programs = std::iter::repeat_with(|| generator.generate(syntax.long_expression));
        let sound = Vec::from_iter(programs.filter(|tokens| tokens.len() >= 150).take(cases));
        // In the first, the middle and the last fifth.
        let fifths = sound.iter().flat_map(|tokens| {
            [0, 2, 4].map(|fifth| {
                (&tokens[..], fifth * tokens.len() / 5..(fifth + 1) * tokens.len() / 5)
            })
        });
        let mistakes = breaking_mistakes(&mut generator, syntax, &Vec::from_iter(fifths));
        let broken = sound
            .iter()
            .zip(mistakes.chunks(3))
            .map(|(tokens, three)| with_mistakes(tokens, &Vec::from_iter(three)));
        let broken = Vec::from_iter(broken);
        let errors = syntax_errors(syntax, &broken);
        share(
            syntax,
            "three mistakes, three errors",
            broken.iter().zip(errors.iter().map(|errors| errors.len() == 3)),
        )
    });
    // In Scheme, the last, a `)` too few and a `)` too many cancel out, and the text parses.
    assert!(figures[..3].iter().all(|&three| three >= 85.0), "{figures:?}");
}

#[test]
fn well_typed_programs_get_no_type_or_name_diagnostic() {
    for syntax in languages::ALL {
        let (mut generator, cases) = start(syntax);
        let forms = [syntax.program, syntax.long_expression].into_iter().cycle().take(cases);
        let programs = Vec::from_iter(forms.map(|form| text_of(&generator.generate(form))));
        for program in programs.iter().take(40) {
            let ran = terp(&format!("run --lang {}", syntax.name), program);
            assert_eq!(ran.code, 0, "{program}{}", ran.stderr);
        }
        // The generator does leave names unused.
        let found = check(syntax, &programs);
        let is_clean =
            found.iter().map(|found| found.iter().all(|found| found["code"] == "unused-binding"));
        assert_eq!(share(syntax, "well typed and clean", programs.iter().zip(is_clean)), 100.0);
    }
}

#[test]
fn what_dies_of_a_type_or_a_name_is_flagged_beforehand() {
    let syntax = &languages::MICROCAML;
    let (mut generator, cases) = start(syntax);
    generator.mistakes = 25;
    let programs = std::iter::repeat_with(|| text_of(&generator.generate(syntax.program)));
    let dying = programs.filter_map(|program| {
        let death =
            json_lines(&terp("run --lang microcaml --message-format json", &program).stderr)
                .pop()?;
        let exception = death["exception"].clone();
        (exception == "TypeError" || exception == "DeclareError").then_some((program, exception))
    });
    let (programs, exceptions): (Vec<_>, Vec<_>) = dying.take(cases).unzip();
    let found = check(syntax, &programs);
    let is_flagged = found
        .iter()
        .zip(&exceptions)
        .map(|(found, exception)| found.iter().any(|found| found["exception"] == *exception));
    assert!(share(syntax, "deaths foreseen", programs.iter().zip(is_flagged)) >= 95.0);
}

#[test]
fn the_examples_get_no_diagnostic() {
    assert_eq!(terp("check examples benches/programs --message-format short", "").ok(), "");
}
