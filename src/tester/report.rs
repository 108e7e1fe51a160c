//! What was found in one implementation, in each format.

use serde::Serialize;

use super::finding::Finding;
use crate::diagnostic::json::to_string;
use crate::diagnostic::wording::{clipped, counted, visible};
use crate::draw::gradescope::{self, Test};
use crate::draw::table::{csv, table};

/// In characters: a solution may answer at any length.
const LONGEST_ANSWER: usize = 2000;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ReportFormat {
    Text,
    Json,
    Csv,
    Gradescope,
}

#[derive(Default)]
pub(crate) struct Report {
    pub(super) findings: Vec<Finding>,
    pub(super) unwritten: Vec<Finding>,
    /// The functions that a student who sent single files has not sent.
    pub(super) absent: Vec<&'static str>,
    pub(super) tested: Vec<&'static str>,
    pub(super) tried: usize,
    /// How many failing cases were not shrunk, because so many others were.
    pub(super) unexamined: usize,
    /// Whether it was given up before every case was tried.
    pub is_unfinished: bool,
    /// The course's files that the solution lacked.
    pub(super) supplied: Vec<String>,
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
    also: Vec<Alike<'a>>,
}

#[derive(Serialize)]
struct Alike<'a> {
    input: &'a str,
    expected: &'a str,
    got: String,
}

#[derive(Serialize)]
struct Summary<'a> {
    folder: &'a str,
    verdict: &'a str,
    faults: usize,
    open: usize,
    cases: usize,
    finished: bool,
    tested: &'a [&'static str],
    not_written: Vec<&'static str>,
    supplied: &'a [String],
    error: Option<&'a str>,
}

/// An input may have a real backslash, so escapes would be unclear.
fn on_one_line(text: &str) -> String {
    text.replace('\n', "<line break>").replace('\t', "<tab>")
}

impl Report {
    /// Each has a name of its own, so that they can be pasted side by side. Dune would refuse one
    /// that is not yet used, or that opens more than it needs.
    fn ounit(&self, finding: &Finding) -> Option<String> {
        let body = finding.test.as_ref().filter(|_| finding.is_certain())?.replace('\n', "\n  ");
        let earlier = self.findings.iter().take_while(|it| !std::ptr::eq(*it, finding));
        let number =
            1 + earlier.filter(|it| it.is_certain() && it.function == finding.function).count();
        Some(format!(
            "let test_{}_{number} _ =\n  {body}\n[@@warning \"-32-33\"]",
            finding.function
        ))
    }

    pub fn has_fault(&self) -> bool {
        self.findings.iter().any(Finding::is_certain)
    }

    pub(super) fn faulty_functions(&self) -> Vec<&'static str> {
        self.findings.iter().filter(|it| it.is_certain()).map(|it| it.function).collect()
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
            _ if self.is_unfinished => "not finished",
            (false, true) => "not written",
            (false, false) => "no fault found",
        }
    }

    fn not_written(&self) -> Vec<&'static str> {
        self.unwritten.iter().map(|it| it.function).chain(self.absent.iter().copied()).collect()
    }

    /// What was left out.
    fn gaps(&self) -> Vec<String> {
        let mut gaps = Vec::new();
        let names = self.not_written();
        if !names.is_empty() {
            gaps.push(format!("not written: {}", names.join(", ")));
        }
        if self.is_unfinished {
            gaps.push("some cases were not tried, because the machine is too busy".into());
        }
        if self.unexamined > 0 {
            let cases = counted(self.unexamined, "more failing case");
            gaps.push(format!("{cases} may have other causes, so test again after you fix these"));
        }
        if !self.supplied.is_empty() {
            gaps.push(format!("terp supplied {}", self.supplied.join(", ")));
        }
        gaps
    }

    /// The findings in the functions that are wanted, the faults first.
    fn described(&self, is_wanted: impl Fn(&str) -> bool) -> String {
        let mut text = String::new();
        let [certain, open] = [true, false]
            .map(|wanted| self.findings.iter().filter(move |it| it.is_certain() == wanted));
        for finding in certain.chain(open).filter(|it| is_wanted(it.function)) {
            let (kind, ours) = if finding.is_certain() {
                ("fault in", "expected")
            } else {
                ("open question in", "terp")
            };
            text += &format!("{kind} {}\n", finding.function);
            let alike = finding.alike.iter().map(|it| {
                let [input, got, expected] =
                    [&it.input, &it.got, &it.expected].map(|part| clipped(&on_one_line(part), 200));
                format!("`{input}` gives `{got}`, not `{expected}`\n")
            });
            let fields = [
                ("input", Some(on_one_line(&finding.input))),
                (ours, Some(finding.expected.clone())),
                ("got", Some(clipped(&finding.got, LONGEST_ANSWER))),
                ("differs", finding.difference.as_deref().map(|it| clipped(it, LONGEST_ANSWER))),
                ("rule", Some(finding.rule.into())),
                ("also", (!finding.alike.is_empty()).then(|| alike.collect())),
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
        text
    }

    fn in_full(&self, folder: &str) -> String {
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
        self.described(|_| true) + &format!("{}: {}\n", visible(folder), summary.join("; "))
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
            also: Vec::from_iter(finding.alike.iter().map(|it| Alike {
                input: &it.input,
                expected: &it.expected,
                got: clipped(&it.got, LONGEST_ANSWER),
            })),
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

    fn summary((folder, report): &Entry) -> String {
        let nothing = Self::default();
        let (error, report) = (report.as_ref().err(), report.as_ref().unwrap_or(&nothing));
        let summary = Summary {
            folder,
            verdict: if error.is_some() { "not tested" } else { report.verdict() },
            faults: report.count(true),
            open: report.count(false),
            cases: report.tried,
            finished: error.is_none() && !report.is_unfinished,
            tested: &report.tested,
            not_written: report.not_written(),
            supplied: &report.supplied,
            error: error.map(String::as_str),
        };
        to_string(&summary) + "\n"
    }

    /// One for each function, and one that fails if some could not be tested.
    fn gradescope_tests((folder, report): &Entry, is_alone: bool) -> Vec<Test> {
        let test = |name: &str, is_passed, output| Test {
            name: if is_alone { name.into() } else { format!("{folder}: {name}") },
            is_passed,
            output,
        };
        let report = match report {
            Ok(report) => report,
            Err(why) => return vec![test("build", false, why.clone())],
        };
        let faulty = report.faulty_functions();
        let tested = report
            .tested
            .iter()
            .map(|name| test(name, !faulty.contains(name), report.described(|it| it == *name)));
        let unwritten = report.unwritten.iter().map(|it| test(it.function, false, it.rule.into()));
        let unfinished =
            report.is_unfinished.then(|| test("finish", false, report.gaps().join("\n")));
        let absent = report.absent.iter().map(|it| test(it, false, "It was not sent.".into()));
        tested.chain(unwritten).chain(absent).chain(unfinished).collect()
    }

    /// As text, one folder gets its findings in full, and several get a row each.
    pub fn render(entries: &[Entry], format: ReportFormat, is_summary: bool) -> String {
        let heading = ["folder", "verdict", "faults", "open", "notes"].map(String::from).to_vec();
        let rows = [heading].into_iter().chain(entries.iter().map(Self::row));
        let reports =
            entries.iter().filter_map(|(folder, report)| Some((folder, report.as_ref().ok()?)));
        match format {
            ReportFormat::Gradescope => gradescope::results(
                entries.iter().flat_map(|it| Self::gradescope_tests(it, entries.len() == 1)),
            ),
            ReportFormat::Json if is_summary => entries.iter().map(Self::summary).collect(),
            ReportFormat::Json => {
                let lines = reports.flat_map(|(folder, report)| report.lines(folder));
                lines.map(|line| to_string(&line) + "\n").collect()
            }
            ReportFormat::Csv => csv(rows),
            ReportFormat::Text if is_summary || entries.len() > 1 => table(&Vec::from_iter(rows)),
            ReportFormat::Text => reports.map(|(folder, report)| report.in_full(folder)).collect(),
        }
    }
}
