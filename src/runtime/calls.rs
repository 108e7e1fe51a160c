//! The calls that led to an error. They are gathered as the error unwinds, so a run that
//! succeeds pays almost nothing for them.

use super::Site;
use crate::diagnostic::Diagnostic;
use crate::diagnostic::wording::{counted, snippet, visible};
use crate::source::Place;

const TAIL_RUNS_KEPT: usize = 8;
const LONGEST_CYCLE: usize = 8;
const INNER_GROUPS_SHOWN: usize = 8;
const OUTER_GROUPS_SHOWN: usize = 4;

/// The latest tail calls of one activation. They leave no frame, so they are noted here.
pub(crate) struct TailCalls {
    /// A ring of runs: a site, and how many times in a row it was called.
    sites: [Site; TAIL_RUNS_KEPT],
    repeats: [u64; TAIL_RUNS_KEPT],
    runs: usize,
}

impl TailCalls {
    #[inline(always)]
    pub fn new(first: Site) -> Self {
        Self { sites: [first; TAIL_RUNS_KEPT], repeats: [0; TAIL_RUNS_KEPT], runs: 0 }
    }

    #[inline(always)]
    pub fn record(&mut self, site: Site) {
        if self.sites[self.runs % TAIL_RUNS_KEPT] == site {
            self.repeats[self.runs % TAIL_RUNS_KEPT] += 1;
        } else {
            self.runs += 1;
            self.sites[self.runs % TAIL_RUNS_KEPT] = site;
            self.repeats[self.runs % TAIL_RUNS_KEPT] = 1;
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Entry {
    Calls { site: Site, times: u64 },
    ForgottenTailCalls,
}

/// Innermost first.
#[derive(Default)]
pub(super) struct CallChain(Vec<Entry>);

/// Entries that occur `times` times in a row.
struct Group<'a> {
    entries: &'a [Entry],
    times: usize,
}

impl CallChain {
    pub fn push(&mut self, site: Site) {
        self.push_repeated(site, 1);
    }

    pub fn push_tail_calls(&mut self, calls: &TailCalls) {
        for run in (0..=calls.runs).rev().take(TAIL_RUNS_KEPT) {
            self.push_repeated(
                calls.sites[run % TAIL_RUNS_KEPT],
                calls.repeats[run % TAIL_RUNS_KEPT],
            );
        }
        if calls.runs >= TAIL_RUNS_KEPT {
            self.0.push(Entry::ForgottenTailCalls);
        }
    }

    fn push_repeated(&mut self, site: Site, times: u64) {
        match self.0.last_mut() {
            Some(Entry::Calls { site: last, times: total }) if *last == site => *total += times,
            _ if times > 0 => self.0.push(Entry::Calls { site, times }),
            _ => {}
        }
    }

    /// Adds the chain to a diagnostic as a note.
    pub fn annotate(&self, diagnostic: Diagnostic, locate: impl Fn(Site) -> Place) -> Diagnostic {
        if self.0.is_empty() {
            return diagnostic;
        }
        let groups = self.fold();
        let inner = INNER_GROUPS_SHOWN.min(groups.len());
        let outer = groups.len().saturating_sub(OUTER_GROUPS_SHOWN).max(inner);
        let mut lines = vec!["the calls that led here, latest first:".to_string()];
        lines.extend(groups[..inner].iter().flat_map(|group| group.lines(&locate)));
        if inner < outer {
            let hidden: u64 = groups[inner..outer].iter().map(Group::calls).sum();
            lines.push(format!("… {} …", counted(hidden, "more call")));
        }
        lines.extend(groups[outer..].iter().flat_map(|group| group.lines(&locate)));
        diagnostic.note(lines.join("\n  "))
    }

    /// Cuts the chain into groups, taking at each point the cycle that covers the most.
    fn fold(&self) -> Vec<Group<'_>> {
        let mut groups = Vec::new();
        let mut rest = &self.0[..];
        while !rest.is_empty() {
            let mut best = Group { entries: &rest[..1], times: 1 };
            for period in 2..=LONGEST_CYCLE.min(rest.len() / 2) {
                let entries = &rest[..period];
                let times = rest.chunks_exact(period).take_while(|&next| next == entries).count();
                if times > 1 && period * times > best.len() {
                    best = Group { entries, times };
                }
            }
            rest = &rest[best.len()..];
            groups.push(best);
        }
        groups
    }
}

impl Group<'_> {
    fn len(&self) -> usize {
        self.entries.len() * self.times
    }

    fn calls(&self) -> u64 {
        let calls = |entry: &Entry| match *entry {
            Entry::Calls { times, .. } => times,
            Entry::ForgottenTailCalls => 0,
        };
        self.entries.iter().map(calls).sum::<u64>() * self.times as u64
    }

    fn lines(&self, locate: impl Fn(Site) -> Place) -> Vec<String> {
        let line = |entry: &Entry| match *entry {
            Entry::ForgottenTailCalls => "… earlier tail calls, which leave no trace …".to_string(),
            Entry::Calls { site, times } => {
                let place = locate(site);
                let call =
                    format!("`{}` at {}", snippet(place.text()), visible(&place.to_string()));
                if times > 1 { format!("{call} ({})", counted(times, "time")) } else { call }
            }
        };
        let mut lines: Vec<String> = self.entries.iter().map(line).collect();
        if self.times > 1 {
            let again = counted(self.times - 1, "more time");
            lines.push(format!("… the {} lines above, {again} …", self.entries.len()));
        }
        lines
    }
}
