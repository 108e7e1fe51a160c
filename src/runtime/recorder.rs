//! The derivation of a run, kept to a readable size as it grows.
//!
//! A judgment that begins after the size limit has been reached is recorded all the same, and loses
//! its premises only when it succeeds. So the way to a failure is there, however late that comes.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::Site;
use crate::diagnostic::wording::clipped;
use crate::source::Place;
use crate::stack::Deep;

/// In characters.
pub(crate) const LONGEST_VALUE: usize = 200;
/// Judgments that will not be shown are recorded only within these. Past them, the run goes on
/// unwatched, with its tail calls and at nearly its usual speed.
const MOST_RECORDED: usize = 1_000_000;
const DEEPEST_RECORDED: usize = 50_000;
/// Past the size limit: how many premises a judgment may still get, and how many levels over a
/// failure are kept.
const SPARE_PREMISES: usize = 8;
const LEVELS_OVER_FAILURE: usize = 8;

/// The name of a rule of the semantics.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Rule(pub &'static str);

/// Defines a language's rules as constants, and tests that the manual has each.
macro_rules! rules {
    ($($constant:ident = $name:literal),* $(,)?) => {
        $(pub(super) const $constant: crate::runtime::Rule = crate::runtime::Rule($name);)*

        #[test]
        fn the_manual_lists_each_rule() {
            let page = include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/trace.md"));
            $(assert!(page.contains(concat!("`", $name, "`")), "{}", $name);)*
        }
    };
}
pub(crate) use rules;

/// `environment; place ⇒ value`
pub(crate) struct Judgment {
    pub rule: Rule,
    pub environment: Vec<(String, String)>,
    pub place: Place,
    /// `None` if the evaluation failed.
    pub value: Option<String>,
    /// What it printed, together with any premises that were left out.
    pub output: String,
    pub premises: Deep<Vec<Judgment>>,
    /// Whether premises were left out.
    pub is_elided: bool,
}

impl Judgment {
    pub(super) fn new(rule: Rule, place: Place) -> Self {
        Self {
            rule,
            environment: Vec::new(),
            place,
            value: None,
            output: String::new(),
            premises: Deep::default(),
            is_elided: false,
        }
    }

    /// Whether this is where a run failed.
    pub fn is_stuck(&self) -> bool {
        self.value.is_none() && !self.is_elided && self.failed_premise().is_none()
    }

    fn failed_premise(&self) -> Option<&Self> {
        self.premises.0.last().filter(|last| last.value.is_none())
    }

    fn print(&mut self, text: &str) {
        if !text.is_empty() && self.output.len() <= 4 * LONGEST_VALUE {
            self.output = clipped(
                &(std::mem::take(&mut self.output) + &clipped(text, LONGEST_VALUE)),
                LONGEST_VALUE,
            );
        }
    }

    /// Keeps only what a premise printed.
    fn absorb(&mut self, mut premise: Self) {
        premise.elide();
        self.print(&premise.output);
        self.is_elided = true;
    }

    fn elide(&mut self) {
        let own = std::mem::take(&mut self.output);
        for premise in std::mem::take(&mut self.premises.0) {
            self.absorb(premise);
        }
        self.print(&own);
    }
}

#[derive(Clone, Copy)]
pub(crate) struct TraceLimits {
    /// In levels.
    pub depth: usize,
    /// In judgments, for each expression of the top level.
    pub size: usize,
}

impl TraceLimits {
    pub const USUAL: Self = Self { depth: usize::MAX, size: 500 };
}

struct Open {
    judgment: Judgment,
    site: Site,
    /// Whether it will be shown even if it succeeds, and whether its premises will.
    is_shown: bool,
    is_expanded: bool,
    has_premise: bool,
    /// How many levels of failed premises it has.
    failed_levels: usize,
}

#[derive(Default)]
struct Recording {
    limits: Option<TraceLimits>,
    open: Vec<Open>,
    roots: Vec<Judgment>,
    shown: usize,
    recorded: usize,
}

/// Clones share one recording.
#[derive(Clone, Default)]
pub(crate) struct Recorder(Arc<(AtomicBool, Mutex<Recording>)>);

impl Recorder {
    fn recording(&self) -> MutexGuard<'_, Recording> {
        self.0.1.lock().unwrap_or_else(PoisonError::into_inner)
    }

    #[inline(always)]
    pub(super) fn is_listening(&self) -> bool {
        self.0.0.load(Ordering::Relaxed)
    }

    fn listen(&self, is_listening: bool) {
        self.0.0.store(is_listening, Ordering::Relaxed);
    }

    /// Runs something that is no part of the derivation.
    pub fn ignoring<T>(&self, run: impl FnOnce() -> T) -> T {
        let was_listening = self.is_listening();
        self.listen(false);
        let result = run();
        self.listen(was_listening);
        result
    }

    /// The derivation of each top-level expression that `run` evaluates.
    pub fn record<T>(&self, limits: TraceLimits, run: impl FnOnce() -> T) -> (Vec<Judgment>, T) {
        *self.recording() = Recording { limits: Some(limits), ..Recording::default() };
        self.listen(true);
        let result = run();
        self.listen(false);
        (std::mem::take(&mut self.recording().roots), result)
    }

    pub fn printed(&self, text: &str) {
        if let Some(open) = self.recording().open.last_mut() {
            open.judgment.print(text);
        }
    }

    pub(super) fn begin(&self, mut judgment: Judgment, site: Site) {
        let Recording { limits: Some(limits), open, shown, recorded, .. } = &mut *self.recording()
        else {
            return;
        };
        if open.is_empty() {
            *shown = 0;
        }
        let has_room = *shown < limits.size;
        let is_shown = open.last().is_none_or(|parent| {
            parent.is_expanded && (has_room || parent.judgment.premises.0.len() < SPARE_PREMISES)
        });
        *shown += usize::from(is_shown);
        *recorded += 1;
        if !is_shown && (*recorded > MOST_RECORDED || open.len() > DEEPEST_RECORDED) {
            judgment.is_elided = true;
            self.listen(false);
        }
        let is_expanded = is_shown && has_room && open.len() + 1 < limits.depth;
        open.push(Open {
            judgment,
            site,
            is_shown,
            is_expanded,
            has_premise: false,
            failed_levels: 0,
        });
    }

    /// `refine` gives the rule of the judgment that this one is the first premise of.
    pub(super) fn end(
        &self,
        value: Option<String>,
        is_implicit: bool,
        refine: impl FnOnce(Rule, Site) -> Rule,
    ) {
        self.listen(true);
        let Recording { limits: Some(limits), open, roots, .. } = &mut *self.recording() else {
            return;
        };
        let Some(Open { mut judgment, is_shown, is_expanded, failed_levels, .. }) = open.pop()
        else {
            return;
        };
        judgment.value = value;
        let has_failed = judgment.value.is_none();
        if !is_expanded && (!has_failed || open.len() + 1 >= limits.depth) {
            judgment.elide();
        } else if !is_expanded
            && failed_levels >= LEVELS_OVER_FAILURE
            && let Some(mut failed) = judgment.premises.0.pop()
        {
            judgment.elide();
            judgment.is_elided = true;
            // The levels between the last one shown and those over the failure are left out.
            let is_skipped = failed_levels > LEVELS_OVER_FAILURE;
            judgment.premises.0.extend(if is_skipped {
                failed.premises.0.pop()
            } else {
                Some(failed)
            });
        }
        let Some(parent) = open.last_mut() else { return roots.push(judgment) };
        let is_first = !std::mem::replace(&mut parent.has_premise, true);
        if is_first {
            parent.judgment.rule = refine(parent.judgment.rule, parent.site);
        }
        parent.failed_levels = if has_failed { failed_levels + 1 } else { 0 };
        if is_shown || has_failed || parent.judgment.premises.0.len() < SPARE_PREMISES {
            if !(is_first && is_implicit) {
                parent.judgment.premises.0.push(judgment);
            }
        } else {
            parent.judgment.absorb(judgment);
        }
    }
}
