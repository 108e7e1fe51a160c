//! One wrong answer.

use std::collections::BTreeSet;

use super::wire::{Limit, Reply};

/// A rule of the specification, in our words. Failures with one rule have one cause.
pub(super) type Rule = &'static str;

pub(super) const ENDS: Rule = "Every input has an answer. Look for a recursion or a loop that can come round again with nothing consumed or changed.";
pub(super) const UNFINISHED: Rule = "This case is still `failwith \"unimplemented\"`.";

/// Shrinking never moves down this order, where another bug might be waiting.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Certainty {
    /// The specification leaves the answer open.
    Open,
    /// The input is to be refused.
    BadInput,
    Settled,
}

#[derive(Clone)]
pub(super) struct Finding {
    pub stage: &'static str,
    pub function: &'static str,
    pub certainty: Certainty,
    pub input: String,
    pub expected: String,
    pub got: String,
    /// Where they first differ, if that is not plain to see.
    pub difference: Option<String>,
    pub rule: Rule,
    /// For OUnit: the body of a test.
    pub test: Option<String>,
    pub symptom: Symptom,
    /// The constructs of the input. With none, it explains no other finding.
    pub constructs: BTreeSet<String>,
    /// The kinds of the operands, if the input is one operation.
    pub operands: Option<String>,
}

#[derive(Clone, PartialEq)]
pub(super) enum Symptom {
    WrongValue,
    Raised(String),
    NotWritten,
    Stopped(Limit),
}

impl Finding {
    pub fn new(
        (stage, function): (&'static str, &'static str),
        input: &str,
        expected: String,
        reply: &Reply,
        (rule, certainty): (Rule, Certainty),
    ) -> Self {
        let is_stub = |message: &str| {
            let message = message.to_lowercase();
            ["unimplemented", "not implemented"].iter().any(|words| message.contains(words))
        };
        let (symptom, rule) = match reply {
            Reply::Value(_) => (Symptom::WrongValue, rule),
            Reply::Raised { exception, message } if exception == "Failure" && is_stub(message) => {
                (Symptom::NotWritten, UNFINISHED)
            }
            Reply::Raised { exception, .. } if exception == "Stack_overflow" => {
                (Symptom::Raised(exception.clone()), ENDS)
            }
            Reply::Raised { exception, .. } => (Symptom::Raised(exception.clone()), rule),
            Reply::Stopped(limit) => (Symptom::Stopped(*limit), ENDS),
        };
        let got = reply.to_string();
        Self {
            stage,
            function,
            certainty,
            input: input.into(),
            difference: first_difference(&expected, &got)
                .filter(|_| symptom == Symptom::WrongValue),
            expected,
            got,
            rule,
            test: None,
            symptom,
            constructs: BTreeSet::new(),
            operands: None,
        }
    }

    pub fn is_certain(&self) -> bool {
        self.certainty != Certainty::Open
    }

    /// By its rule, or by going wrong alike on the same kinds of operand, whatever the operator.
    pub fn shares_cause_with(&self, other: &Self) -> bool {
        let kinds = |it: &Self| {
            let answer = it.got.split(' ').next()?.to_string();
            Some((it.operands.clone()?, it.expected.clone(), answer))
        };
        self.rule == other.rule || kinds(self).is_some_and(|it| Some(it) == kinds(other))
    }

    /// Whether the other goes wrong in the same way, with all that this one needs to and more.
    pub fn explains(&self, other: &Self) -> bool {
        !self.constructs.is_empty()
            && self.constructs.len() < other.constructs.len()
            && self.constructs.is_subset(&other.constructs)
            && self.symptom == other.symptom
            && self.certainty >= other.certainty
    }
}

fn first_difference(expected: &str, got: &str) -> Option<String> {
    let pieces = |text| str::split_inclusive(text, [';', ',', '(', '[']);
    let (ours, theirs) = pieces(expected).zip(pieces(got)).find(|(ours, theirs)| ours != theirs)?;
    let [ours, theirs] = [ours, theirs].map(|it| it.trim_matches([' ', ';', ',', '(', '[']));
    let is_useful = ours != theirs && ours != expected && !ours.is_empty() && !theirs.is_empty();
    let closed = |it: &str| {
        if it == "]" { "the end".into() } else { format!("`{}`", it.trim_end_matches([')', ']'])) }
    };
    is_useful.then(|| format!("{} where {} should be", closed(theirs), closed(ours)))
}
