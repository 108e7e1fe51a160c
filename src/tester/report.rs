//! What was found in one implementation, in each format.

use serde::Serialize;

use super::finding::Finding;
use crate::diagnostic::json::to_string;
use crate::diagnostic::wording::{clipped, counted, visible};
use crate::draw::table::{csv, table};

/// In characters: a solution may answer at any length.
const LONGEST_ANSWER: usize = 2000;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ReportFormat {
    Text,
    Json,
    Csv,
}

#[derive(Default)]
pub(crate) struct Report {
    pub(super) findings: Vec<Finding>,
    pub(super) unwritten: Vec<Finding>,
    pub(super) tested: Vec<&'static str>,
    pub(super) tried: usize,
    /// For lack of time.
    pub(super) untried: usize,
}

/// A folder, and its report or why it has none.
type Entry = (String, Result<Report, String>);

#[derive(Serialize)]
struct Line<'a> {
    folder: &'a str,
    stage: &'a str,
    function: &'a str,
    certain: bool,
    input: &'a str,
    expected: &'a str,
    got: String,
    difference: Option<&'a str>,
    hint: &'a str,
    test: Option<String>,
}

impl Report {
    /// Each has a name of its own, so that they can be pasted side by side.
    fn ounit(&self, finding: &Finding) -> Option<String> {
        let body = finding.test.as_ref().filter(|_| finding.is_certain())?.replace('\n', "\n  ");
        let earlier = self.findings.iter().take_while(|it| !std::ptr::eq(*it, finding));
        let number =
            1 + earlier.filter(|it| it.is_certain() && it.function == finding.function).count();
        Some(format!("let test_{}_{number} _ =\n  {body}", finding.function))
    }

    pub fn has_fault(&self) -> bool {
        self.findings.iter().any(Finding::is_certain)
    }

    pub fn has_tested_nothing(&self) -> bool {
        self.tested.is_empty()
    }

    fn count(&self, is_certain: bool) -> usize {
        self.findings.iter().filter(|it| it.is_certain() == is_certain).count()
    }

    fn verdict(&self) -> &'static str {
        match (self.has_fault(), self.has_tested_nothing()) {
            (true, _) => "faulty",
            (false, true) => "not written",
            (false, false) => "no fault found",
        }
    }

    /// What was left out.
    fn gaps(&self) -> Vec<String> {
        let names = Vec::from_iter(self.unwritten.iter().map(|it| it.function));
        let unwritten = (!names.is_empty()).then(|| format!("not written: {}", names.join(", ")));
        let untried = (self.untried > 0)
            .then(|| format!("no time for {}", counted(self.untried, "more case")));
        unwritten.into_iter().chain(untried).collect()
    }

    fn in_full(&self, folder: &str) -> String {
        let mut text = String::new();
        let [certain, open] = [true, false]
            .map(|wanted| self.findings.iter().filter(move |it| it.is_certain() == wanted));
        for finding in certain.chain(open) {
            let (kind, ours) = if finding.is_certain() {
                ("fault in", "expected")
            } else {
                ("open question in", "terp")
            };
            text += &format!("{kind} {}\n", finding.function);
            let fields = [
                ("input", Some(finding.input.replace('\n', "\\n").replace('\t', "\\t"))),
                (ours, Some(finding.expected.clone())),
                ("got", Some(clipped(&finding.got, LONGEST_ANSWER))),
                ("differs", finding.difference.as_deref().map(|it| clipped(it, LONGEST_ANSWER))),
                ("rule", Some(finding.rule.into())),
                ("test", self.ounit(finding)),
            ];
            for (name, value) in fields {
                let Some(value) = value else { continue };
                let lines = if value.is_empty() {
                    vec!["(nothing)".into()]
                } else {
                    Vec::from_iter(value.lines().map(visible))
                };
                text += &format!("  {name:<9} {}\n", lines.join("\n            "));
            }
            text.push('\n');
        }
        let faults = if self.has_fault() {
            counted(self.count(true), "fault")
        } else {
            self.verdict().into()
        };
        let open = (self.count(false) > 0).then(|| counted(self.count(false), "open question"));
        let found = Vec::from_iter([faults].into_iter().chain(open)).join(" and ");
        let scope = match self.has_tested_nothing() {
            true => String::new(),
            false => format!(" in {} ({})", counted(self.tried, "case"), self.tested.join(", ")),
        };
        let summary = Vec::from_iter([found + &scope].into_iter().chain(self.gaps()));
        text + &format!("{}: {}\n", visible(folder), summary.join("; "))
    }

    fn lines<'a>(&'a self, folder: &'a str) -> impl Iterator<Item = Line<'a>> {
        self.findings.iter().chain(&self.unwritten).map(move |finding| Line {
            folder,
            stage: finding.stage,
            function: finding.function,
            certain: finding.is_certain(),
            input: &finding.input,
            expected: &finding.expected,
            got: clipped(&finding.got, LONGEST_ANSWER),
            difference: finding.difference.as_deref(),
            hint: finding.rule,
            test: self.ounit(finding),
        })
    }

    fn row((folder, report): &Entry) -> Vec<String> {
        let report = match report {
            Ok(report) => report,
            Err(why) => {
                let why = why.lines().next().unwrap_or_default().trim_end_matches(':');
                return [folder, "not tested", "", "", why].map(visible).into();
            }
        };
        let certain = report.findings.iter().filter(|it| it.is_certain());
        let notes = certain
            .map(|it| format!("{}: {}", it.function, clipped(&it.input, 40)))
            .chain(report.gaps());
        let [faults, open] = [true, false].map(|it| report.count(it).to_string());
        [folder, report.verdict(), &faults, &open, &Vec::from_iter(notes).join(" | ")]
            .map(visible)
            .into()
    }

    /// As text, one folder gets its findings in full, and several get a row each.
    pub fn render(entries: &[Entry], format: ReportFormat) -> String {
        let heading = ["folder", "verdict", "faults", "open", "notes"].map(String::from).to_vec();
        let rows = [heading].into_iter().chain(entries.iter().map(Self::row));
        let reports =
            entries.iter().filter_map(|(folder, report)| Some((folder, report.as_ref().ok()?)));
        match format {
            ReportFormat::Json => {
                let lines = reports.flat_map(|(folder, report)| report.lines(folder));
                lines.map(|line| to_string(&line) + "\n").collect()
            }
            ReportFormat::Csv => csv(rows),
            ReportFormat::Text if entries.len() > 1 => table(&Vec::from_iter(rows)),
            ReportFormat::Text => reports.map(|(folder, report)| report.in_full(folder)).collect(),
        }
    }
}
