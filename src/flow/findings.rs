//! The failures that the analysis has met, and which of them are worth a diagnostic.

use std::collections::BTreeMap;

use super::value::Origin;
use crate::diagnostic::{Certainty, Code, Detail, Diagnostic, Label, Phase, Severity};
use crate::sort::StableSort;
use crate::source::Span;

pub(super) struct Finding {
    pub diagnostic: Diagnostic,
    /// Where the offending value came from, and what it is.
    pub origin: Option<(Origin, String)>,
    pub is_certain: bool,
    /// The outermost call that was being followed, and how many were.
    pub call: Option<(Span, usize)>,
}

/// For each place and each origin of the value, only the surest and most direct finding.
#[derive(Default)]
pub(super) struct Findings(BTreeMap<(Span, Span), Finding>);

impl Finding {
    fn rank(&self) -> (bool, usize) {
        (!self.is_certain, self.call.map_or(0, |(_, depth)| depth))
    }

    fn origin_span(&self) -> Span {
        self.origin
            .as_ref()
            .map_or(Span::default(), |&(Origin::MadeAt(span) | Origin::NeededAt(span), _)| span)
    }

    fn into_diagnostic(self) -> Diagnostic {
        let origin_span = self.origin_span();
        let Self { mut diagnostic, origin, is_certain, call } = self;
        diagnostic.phase = Phase::Static;
        diagnostic.severity = if is_certain { Severity::Error } else { Severity::Warning };
        let (at_fault, source) = (diagnostic.span(), diagnostic.primary.place.source.clone());
        let is_marked =
            |span: Span| span.start() <= origin_span.start() && origin_span.end() <= span.end();
        if !is_certain || call.is_some() {
            diagnostic.fixes.iter_mut().for_each(|fix| fix.certainty = Certainty::Guess);
        }
        // How the operation itself is written is at fault here, whatever led to it.
        let is_misspelt = diagnostic.code == Code::InfixOperator;
        let is_explained = is_misspelt
            || (diagnostic.code == Code::ArgumentCount && !diagnostic.labels.is_empty());
        let (origin, call) = (origin.filter(|_| !is_explained), call.filter(|_| !is_misspelt));
        if let Some((origin, what)) =
            origin.filter(|_| !origin_span.range().is_empty() && !is_marked(at_fault))
        {
            diagnostic.labels.retain(|label| label.place.span != origin_span);
            diagnostic = diagnostic.label(
                origin_span,
                match origin {
                    Origin::MadeAt(_) => format!("{what} comes from here"),
                    Origin::NeededAt(_) => format!("this use needs it to be {what}"),
                },
            );
        }
        // The function may be sound for other callers, so it is the call that fails.
        if let Some((call, _)) = call {
            let (verb, mark) = if is_certain {
                ("fails", "this call fails")
            } else {
                ("may fail", "this call may fail")
            };
            let mut need = std::mem::replace(
                &mut diagnostic.primary,
                Label { place: source.place(call), message: mark.into() },
            );
            need.message =
                if need.message.is_empty() { "it fails here".into() } else { need.message };
            diagnostic.labels.insert(0, need);
            diagnostic.message = format!("this call {verb}: {}", diagnostic.message);
            diagnostic.fixes.clear();
        } else if !is_certain {
            diagnostic.message = format!("on some path, {}", diagnostic.message);
            if let Detail::Found(what) = &diagnostic.detail {
                diagnostic.primary.message = format!("this may be {what}");
            }
        }
        diagnostic
    }
}

impl Findings {
    pub fn add(&mut self, finding: Finding) {
        let key = (finding.diagnostic.span(), finding.origin_span());
        if self.0.get(&key).is_none_or(|earlier| finding.rank() < earlier.rank()) {
            self.0.insert(key, finding);
        }
    }

    /// A place that fails whoever calls it, and a call that fails, are each reported once.
    pub fn into_diagnostics(self) -> Vec<Diagnostic> {
        let mut findings: Vec<Finding> = self.0.into_values().collect();
        findings.stable_sort_by_key(Finding::rank);
        let mut reported: BTreeMap<Span, bool> = BTreeMap::new();
        findings.retain(|finding| {
            let at_fault = finding.diagnostic.span();
            let is_covered = reported
                .get(&at_fault)
                .is_some_and(|&is_certain| is_certain || !finding.is_certain);
            !is_covered
                && reported
                    .insert(finding.call.map_or(at_fault, |(call, _)| call), finding.is_certain)
                    .is_none()
        });
        findings.into_iter().map(Finding::into_diagnostic).collect()
    }
}
