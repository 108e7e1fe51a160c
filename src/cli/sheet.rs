//! The sheet that has a row for each student's answer.

use serde::Serialize;

use super::formats::GradeFormat;
use super::settings::flag;
use crate::api::{Failure, Grade, csv, gradescope, quoted_string, table};
use crate::diagnostic::Diagnostic;
use crate::diagnostic::json::to_string;
use crate::diagnostic::wording::{counted, visible};

/// A student may have made one mistake everywhere.
const MOST_WARNINGS_IN_A_CELL: usize = 2;

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Mark {
    Right,
    Wrong,
    Unreadable,
}

impl Mark {
    fn name(self) -> &'static str {
        match self {
            Self::Right => "right",
            Self::Wrong => "wrong",
            Self::Unreadable => "unreadable",
        }
    }
}

/// The columns that one kind of answer adds. The default is for an answer that cannot be read.
pub(super) trait Columns: Serialize + Default + Send {
    const NAMES: &[&str];

    /// One for each name.
    fn cells(&self) -> Vec<String>;

    fn notes(&self) -> Vec<String>;
}

/// Its fields are those of the JSON.
#[derive(Serialize)]
pub(super) struct Row<C> {
    file: String,
    pub verdict: Mark,
    witness: Option<String>,
    accepted_by: Option<&'static str>,
    #[serde(flatten)]
    columns: C,
    error: Option<String>,
    warnings: Vec<String>,
}

impl<C: Columns> Row<C> {
    pub fn new<D>(file: &str, grade: Result<Grade<D>, Failure>, columns: impl Fn(D) -> C) -> Self {
        let file = file.into();
        match grade {
            Ok(Grade { is_right, witness, details, warnings }) => Self {
                file,
                verdict: if is_right { Mark::Right } else { Mark::Wrong },
                accepted_by: witness.as_ref().map(|it| it.accepted_by.of(["key", "answer"])),
                witness: witness.map(|it| it.text),
                columns: columns(details),
                error: None,
                warnings: warnings.iter().map(sentence).collect(),
            },
            Err(failure) => {
                let (errors, warnings): (Vec<_>, _) =
                    failure.diagnostics().iter().partition(|it| it.is_error());
                Self {
                    file,
                    verdict: Mark::Unreadable,
                    witness: None,
                    accepted_by: None,
                    columns: C::default(),
                    error: Some(
                        errors.first().map_or_else(|| failure.to_string(), |it| sentence(it)),
                    ),
                    warnings: warnings.into_iter().map(sentence).collect(),
                }
            }
        }
    }

    fn notes(&self) -> Vec<String> {
        let mut notes = Vec::from_iter(self.error.clone());
        notes.extend(self.columns.notes());
        let (shown, more) =
            self.warnings.split_at(self.warnings.len().min(MOST_WARNINGS_IN_A_CELL));
        notes.extend(shown.iter().map(|warning| format!("warning: {warning}")));
        if !more.is_empty() {
            notes.push(counted(more.len(), "more warning"));
        }
        notes
    }

    fn test(&self) -> gradescope::Test {
        let witness = self.witness.as_deref().zip(self.accepted_by);
        let witness =
            witness.map(|(text, side)| format!("only the {side} accepts {}", quoted_string(text)));
        let lines = [self.verdict.name().into()].into_iter().chain(witness).chain(self.notes());
        gradescope::Test {
            name: self.file.clone(),
            is_passed: self.verdict == Mark::Right,
            output: Vec::from_iter(lines).join("\n"),
        }
    }

    /// The witness is in quotes, so that a spreadsheet keeps the zeros of `"007"` and shows `""`.
    fn cells(&self) -> Vec<String> {
        let common = vec![
            visible(&self.file),
            self.verdict.name().into(),
            self.witness.as_deref().map(quoted_string).unwrap_or_default(),
            self.accepted_by.unwrap_or_default().into(),
        ];
        [common, self.columns.cells(), vec![visible(&self.notes().join("; "))]].concat()
    }
}

fn sentence(diagnostic: &Diagnostic) -> String {
    let message = diagnostic.worded(flag).message;
    match diagnostic.primary.place.line() {
        1 => message,
        line => format!("line {line}: {message}"),
    }
}

pub(super) fn sheet<C: Columns>(rows: &[Row<C>], format: GradeFormat) -> String {
    let names = [&["file", "verdict", "witness", "accepted_by"], C::NAMES, &["notes"]].concat();
    let cells = [names.into_iter().map(String::from).collect()]
        .into_iter()
        .chain(rows.iter().map(Row::cells));
    match format {
        GradeFormat::Table => table(&Vec::from_iter(cells)),
        GradeFormat::Csv => csv(cells),
        GradeFormat::Gradescope => gradescope::results(rows.iter().map(Row::test)),
        GradeFormat::Json => rows.iter().map(|row| to_string(row) + "\n").collect(),
    }
}

/// Whether a text begins as a sheet does, in any format.
pub(super) fn is_sheet(text: &str) -> bool {
    let words = text.split(|it: char| !it.is_alphabetic()).filter(|word| !word.is_empty());
    words.take(2).eq(["file", "verdict"])
        || text.starts_with("{\"file\":")
        || text.starts_with("{\n  \"test_name_format\"")
}

pub(super) fn summary<C>(rows: &[Row<C>]) -> String {
    let count = |mark: Mark| {
        let count = rows.iter().filter(|row| row.verdict == mark).count();
        (count > 0).then(|| format!("{count} {}", mark.name()))
    };
    let counts = [Mark::Right, Mark::Wrong, Mark::Unreadable].into_iter().filter_map(count);
    format!("graded {}: {}\n", counted(rows.len(), "file"), Vec::from_iter(counts).join(", "))
}
