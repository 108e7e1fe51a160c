//! Whether a grammar is LR(1), and if not, why.

mod ambiguity;
mod automaton;
mod cause;
mod conflict;
mod example;
mod inline;
mod kind;
mod report;

use automaton::Automaton;
use cause::Cause;
use kind::Kind;
use report::Reporter;

use super::dots::Analysis;
use super::grammar::{Grammar, Notation, Origin, RuleId};
use crate::diagnostic::Diagnostic;

/// Each trial builds the automaton again.
const MOST_INLININGS_TRIED: usize = 4;

/// A diagnostic for each cause of conflicts. `samples` has the text of each terminal.
pub(super) fn check(grammar: &Grammar, samples: &[String]) -> Vec<Diagnostic> {
    let analysis = match inline::inlined(grammar) {
        Ok(flat) => Analysis::new(flat),
        Err(error) => return vec![*error],
    };
    let Some((conflicts, automaton)) =
        Automaton::new(&analysis).and_then(|it| Some((it.conflicts()?, it)))
    else {
        return vec![grammar.too_large("its parser has too many states")];
    };
    let reporter = Reporter { automaton: &automaton, samples };
    let mut trials = 0..MOST_INLININGS_TRIED;
    let report = |cause: &Cause<'_>| {
        let mut candidates =
            inlinable(grammar, &automaton, cause).take_while(|_| trials.next().is_some());
        let inlining = candidates.find(|&rule| {
            let mut changed = grammar.clone();
            changed.rules[rule.0].is_inline = true;
            conflict_count(&changed)
                .is_some_and(|count| count + cause.conflicts.len() <= conflicts.len())
        });
        reporter.report(cause, inlining)
    };
    automaton.causes(&conflicts).iter().map(report).collect()
}

pub(crate) fn is_lr1(grammar: &Grammar) -> bool {
    conflict_count(grammar) == Some(0)
}

fn conflict_count(grammar: &Grammar) -> Option<usize> {
    let analysis = Analysis::new(inline::inlined(grammar).ok()?);
    Some(Automaton::new(&analysis)?.conflicts()?.len())
}

/// The rules that `#[inline]` might be the cure for.
fn inlinable<'a>(
    grammar: &'a Grammar,
    automaton: &Automaton<'_>,
    cause: &Cause<'_>,
) -> impl Iterator<Item = RuleId> + use<'a> {
    let conflict = cause.conflicts[0];
    let mut rules =
        Vec::from(automaton.productions(conflict).map(|id| automaton.analysis.grammar[id].rule));
    rules.dedup();
    let may_help = grammar.notation == Notation::Lalrpop
        && matches!(cause.kind, Kind::OptionalPrefix(_) | Kind::Lookahead(_));
    rules.into_iter().filter(move |rule| {
        may_help
            && !grammar.starts.contains(rule)
            && grammar.rules.get(rule.0).is_some_and(|rule| rule.origin == Origin::Written)
    })
}
