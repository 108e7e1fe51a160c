//! One wrong answer.

use std::collections::BTreeSet;

use super::wire::{Limit, Reply};

/// A rule of the specification, in our words.
pub(super) type Rule = &'static str;

pub(super) const ENDS: Rule = "Every input has an answer. Look for a recursion or a loop that can come round again with nothing consumed or changed.";
pub(super) const UNFINISHED: Rule = "This case is still `failwith \"unimplemented\"`.";

/// How many other inputs are shown beside a fault.
const MOST_ALIKE: usize = 4;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Certainty {
    /// The specification leaves the answer open.
    Open,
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
    /// The operator, if the input is one operation that has a value. Each has code of its own.
    pub operator: Option<String>,
    /// The error that is expected, if one is.
    pub refusal: Option<String>,
    /// What the input tries, such as its kinds of token.
    pub subject: String,
    /// Failures that seem to have the same cause, and yet try something else or go wrong in another way.
    pub alike: Vec<Finding>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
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
            operator: None,
            refusal: None,
            subject: String::new(),
            alike: Vec::new(),
        }
    }

    pub fn is_certain(&self) -> bool {
        self.certainty != Certainty::Open
    }

    /// A fault must not become an open question, nor a sound input a bad one: either is another bug.
    pub fn may_shrink_to(&self, smaller: &Self) -> bool {
        smaller.certainty >= self.certainty
            && (smaller.refusal.is_none() || smaller.refusal == self.refusal)
    }

    pub fn shares_cause_with(&self, later: &Self) -> bool {
        let has_same_rule = (self.rule, &self.operator) == (later.rule, &later.operator);
        if self.function != later.function {
            return has_same_rule
                && self.stage == later.stage
                && (self.symptom == later.symptom || !self.is_certain());
        }
        // One check of types often serves every operator.
        let has_same_check = self.operands.is_some()
            && (&self.operands, &self.refusal) == (&later.operands, &later.refusal)
            && (self.refusal.is_some() || self.symptom != Symptom::WrongValue);
        let is_part = !self.constructs.is_empty()
            && self.refusal == later.refusal
            && self.constructs.len() < later.constructs.len()
            && self.constructs.is_subset(&later.constructs);
        self.certainty == later.certainty
            && (has_same_rule || (self.symptom == later.symptom && (has_same_check || is_part)))
    }

    /// Grouping is a guess, so what is grouped is still shown, unless it only repeats.
    pub fn would_show(&self, other: &Self) -> bool {
        let shown = || self.alike.iter().chain([self]);
        let is_new_kind = shown().all(|it| (it.rule, &it.symptom) != (other.rule, &other.symptom));
        let is_new_subject = shown().all(|it| it.subject != other.subject);
        self.is_certain() && (is_new_kind || (is_new_subject && self.alike.len() < MOST_ALIKE))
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
