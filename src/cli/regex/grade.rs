//! `terp regex grade`

use serde::Serialize;

use super::args::GradeArgs;
use super::operand::{self, Loader};
use crate::api::{Automaton, MachineFacts, Quality};
use crate::cli::formats::GradeFormat;
use crate::cli::grading::grade_all;
use crate::cli::outcome::Outcome;
use crate::cli::output::choose_format;
use crate::cli::sheet::{Columns, Row};

pub(super) fn grade(args: &GradeArgs, loader: &Loader<'_>) -> Outcome {
    let format = choose_format(args.format, loader.common, GradeFormat::Table)?;
    let (key, required) =
        (loader.load(&args.key)?, Vec::from_iter(args.require.iter().copied().map(Quality::from)));
    let paths = args.paths.iter().map(|path| {
        path.to_str().and_then(operand::path).filter(|_| !path.exists()).unwrap_or(path)
    });
    grade_all(
        (operand::path(&args.key), &Vec::from_iter(paths)),
        format,
        loader.common,
        |name, source| {
            let answer = source.and_then(|source| Automaton::read_as(&source, &loader.conventions));
            Row::new(
                name,
                answer.and_then(|answer| key.grade(&answer, &required)),
                AutomatonColumns::new,
            )
        },
    )
}

#[derive(Default, Serialize)]
struct AutomatonColumns {
    states: Option<usize>,
    dfa: Option<bool>,
    complete: Option<bool>,
    minimal: Option<bool>,
    flaws: Vec<Flaw>,
}

#[derive(Serialize)]
struct Flaw {
    lacks: &'static str,
    state: Option<String>,
    message: String,
}

impl AutomatonColumns {
    fn new(facts: Option<MachineFacts>) -> Self {
        let [dfa, complete, minimal] =
            Quality::ALL.map(|it| Some(facts.as_ref().is_some_and(|facts| facts.has(it))));
        let states = facts.as_ref().map(|facts| facts.states);
        let flaws = match facts {
            Some(facts) => Vec::from_iter(facts.flaws.into_iter().map(|flaw| Flaw {
                lacks: flaw.lacks.name(),
                state: Some(flaw.state),
                message: flaw.message,
            })),
            None => vec![Flaw {
                lacks: Quality::Dfa.name(),
                state: None,
                message: "it is a pattern".into(),
            }],
        };
        Self { states, dfa, complete, minimal, flaws }
    }
}

impl Columns for AutomatonColumns {
    const NAMES: &[&str] = &["states", "dfa", "complete", "minimal"];

    fn cells(&self) -> Vec<String> {
        let yes_or_no =
            |has: Option<bool>| has.map_or("", |has| if has { "yes" } else { "no" }).into();
        let states = self.states.map(|states| states.to_string()).unwrap_or_default();
        vec![states, yes_or_no(self.dfa), yes_or_no(self.complete), yes_or_no(self.minimal)]
    }

    fn notes(&self) -> Vec<String> {
        self.flaws.iter().map(|flaw| flaw.message.clone()).collect()
    }
}
