//! `terp grammar diff`

use serde::Serialize;

use super::args::{DiffArgs, GrammarArgs};
use crate::api::{Comparison, Grammar, GrammarFacts, GrammarFlaw, Requirement};
use crate::cli::files::expanded;
use crate::cli::formats::GradeFormat;
use crate::cli::grading::grade_all;
use crate::cli::options::Common;
use crate::cli::outcome::{Abort, Outcome, Status};
use crate::cli::output::{Output, choose_format};
use crate::cli::report::Reporter;
use crate::cli::sheet::{Columns, Row};
use crate::diagnostic::wording::{counted, visible};

pub(super) fn diff(all: &GrammarArgs, args: &DiffArgs, common: &Common) -> Outcome {
    let unanswered = |failure| Abort::from(failure).unanswered();
    let load = |path| {
        all.load(path, common)
            .inspect(|it| Reporter::new(common).report(&it.lost_precedence()))
            .map_err(Abort::unanswered)
    };
    let first = load(&args.first)?;
    let key = first.as_key(usize::from(args.max_length)).map_err(unanswered)?;
    let required = Vec::from_iter(args.require.iter().copied().map(Requirement::from));
    // `-o marks.csv` asks for a sheet, as `--format csv` does.
    let format = choose_format(args.format, common, GradeFormat::Table);
    let is_sheet =
        args.format.is_some() || matches!(format, Ok(GradeFormat::Csv | GradeFormat::Json));
    if let ([second], false) = (&expanded(&args.others)[..], is_sheet)
        && !second.is_dir()
    {
        let answer = load(second)?;
        let (comparison, flaws) = (
            key.compare(&answer).map_err(unanswered)?,
            answer.flaws(&required).map_err(unanswered)?,
        );
        let is_wrong = comparison.witness.is_some() || flaws.iter().any(|flaw| flaw.is_certain);
        let status = if is_wrong { Status::Rejected } else { Status::Success };
        let mut text =
            describe(comparison, [&args.first.to_string_lossy(), &second.to_string_lossy()]);
        for flaw in flaws {
            text += &(visible(&format!("{}: {}", second.display(), flaw.message)) + "\n");
        }
        return Output::open_text(common, [&*args.first, second])?.answer(&text, status);
    }
    let answers = Vec::from_iter(args.others.iter().map(|it| &**it));
    grade_all((Some(&args.first), &answers), format?, common, |name, source| {
        let answer = source.and_then(|source| all.configured(Grammar::load(source), common));
        let grade = answer.and_then(|answer| key.grade(&answer, &required));
        Row::new(name, grade, |GrammarFacts { agrees_up_to, flaws }| GrammarColumns {
            agrees_up_to,
            flaws,
        })
    })
}

fn describe(Comparison { witness, agreement }: Comparison, names: [&str; 2]) -> String {
    let agreed = |length: usize| match length.checked_sub(1) {
        Some(most) => format!("they agree on every sentence of up to {}\n", counted(most, "token")),
        None => "they are too large to compare\n".into(),
    };
    let Some((witness, tokens)) = witness else {
        return agreement.map_or("they accept the same sentences\n".into(), agreed);
    };
    let (name, note) =
        (witness.accepted_by.of(names), if tokens == 0 { " (the empty sentence)" } else { "" });
    let mut report = visible(&format!("only {name} accepts \"{}\"{note}", witness.text)) + "\n";
    if let Some(length) = agreement.filter(|&length| length < tokens) {
        report += &format!("there may be a shorter one: {}", agreed(length));
    }
    report
}

#[derive(Default, Serialize)]
struct GrammarColumns {
    agrees_up_to: Option<usize>,
    flaws: Vec<GrammarFlaw>,
}

impl Columns for GrammarColumns {
    const NAMES: &[&str] = &[];

    fn cells(&self) -> Vec<String> {
        Vec::new()
    }

    fn notes(&self) -> Vec<String> {
        let reach = self.agrees_up_to.map(|most| format!("as far as {}", counted(most, "token")));
        reach.into_iter().chain(self.flaws.iter().map(|flaw| flaw.message.clone())).collect()
    }
}
