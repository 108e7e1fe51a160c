//! Whether a grammar's generator takes it, and if not, why.

mod ambiguity;
mod automaton;
mod cause;
mod conflict;
mod cure;
mod dense;
mod driver;
mod example;
mod inline;
mod kind;
mod levels;
mod lookahead;
mod numbered;
mod obstacle;
mod report;
mod settle;

use automaton::Automaton;
use cause::Cause;
use conflict::Conflict;
pub(super) use dense::dense;
pub(super) use driver::{Driver, Guess, Refusal};
use inline::InlinedFrom;
use kind::Kind;
pub(crate) use levels::{levelled, unlevelled};
pub(crate) use numbered::{Entry, Item, LrKind, LrTable, Numbered};
pub(super) use obstacle::{Obstacle, obstacle};
use report::Reporter;

use super::dots::Analysis;
use super::grammar::{Grammar, Notation, Origin, RuleId, Symbol, Tool};
use super::precedence::{Construction, Counts};
use crate::diagnostic::{Code, Diagnostic};

/// Each trial builds the automaton again.
const MOST_INLININGS_TRIED: usize = 4;

/// The productions that the generator makes its parser of.
fn flattened(grammar: &Grammar) -> Result<(Analysis, Vec<InlinedFrom>), Box<Diagnostic>> {
    let (flat, recipes) = match inline::inlined(grammar) {
        // Nobody asked for it in EBNF, where it only spares conflicts.
        Err(_) if matches!(grammar.notation, Notation::Ebnf | Notation::Antlr) => {
            let mut plain = grammar.clone();
            plain.rules.iter_mut().for_each(|rule| rule.is_inline &= rule.productions.len() == 1);
            inline::inlined(&plain)?
        }
        inlined => inlined?,
    };
    Ok((Analysis::new(flat), recipes))
}

/// With no useless rule, and with the token that stands for the end of the input after its start.
fn as_bison_has_it(grammar: &Grammar) -> Grammar {
    let mut grammar = grammar.ending().reachable();
    if let Some(marker) = grammar.end_marker.filter(|_| grammar.policy.is_marker_the_end) {
        let start = grammar.starts[0];
        grammar.starts[0] =
            grammar.add_rule(grammar[start].name.clone(), grammar[start].span, Origin::Written);
        grammar.add_implied(grammar.starts[0], vec![Symbol::Rule(start), Symbol::Terminal(marker)]);
    }
    grammar
}

fn too_many_states(grammar: &Grammar) -> Diagnostic {
    grammar.too_large("its parser has too many states")
}

/// A diagnostic for each cause of conflicts. `samples` has the text of each terminal.
pub(super) fn check(grammar: &Grammar, samples: &[String]) -> Vec<Diagnostic> {
    let is_bison = grammar.notation == Notation::Yacc(Tool::Bison);
    let flattened =
        if is_bison { flattened(&as_bison_has_it(grammar)) } else { flattened(grammar) };
    let mut analysis = match flattened {
        Ok((analysis, _)) => analysis,
        Err(error) => return vec![*error],
    };
    for rule in grammar.rule_ids() {
        analysis.grammar.rules[rule.0].name = grammar.written_name(rule).into();
    }
    let Some(automaton) = Automaton::new(&analysis) else { return vec![too_many_states(grammar)] };
    let Some(mut conflicts) = automaton.conflicts() else { return vec![too_many_states(grammar)] };
    let is_lalr = grammar.policy.construction == Construction::Lalr;
    // LALRPOP's lane tables take most grammars that LALR(1) does not.
    let is_doubtful = !is_lalr && conflicts.first().is_some_and(|first| first.is_merged);
    match is_doubtful && grammar.notation == Notation::Lalrpop {
        true => conflicts.truncate(1),
        false => conflicts.retain(|conflict| is_lalr || !conflict.is_merged),
    }
    let counts = if conflicts.is_empty() { Counts::default() } else { automaton.counts() };
    let mut found = Vec::new();
    if let Some((expected, span)) = grammar.policy.expected {
        // Splitting states splits their conflicts too, and we do not count those.
        if counts == expected
            || (!is_lalr && counts != Counts::default() && expected != Counts::default())
        {
            return found;
        }
        let message = format!("this expects {expected}, but the grammar has {counts}");
        found.push(Diagnostic::meaning(Code::Conflict, grammar.place(span), message));
    }
    let reports = reports(grammar, Reporter { automaton: &automaton, samples }, &conflicts);
    found.extend(reports.into_iter().map(|report| {
        match grammar.policy.is_glr {
            true => report
                .into_warning()
                .note("a GLR parser tries both ways, and fails only on an input with two trees"),
            false if is_doubtful => report.into_warning(),
            false => report,
        }
    }));
    if let Some(last) = found
        .iter_mut()
        .max_by_key(|it| it.span().start())
        .filter(|_| is_bison && is_lalr && grammar.policy.expected.is_none())
    {
        let advice = if counts.reduce_reduce == 0 {
            format!(", which `%expect {}` accepts", counts.shift_reduce)
        } else {
            String::new()
        };
        last.notes.push(format!("in all, Bison counts {counts}{advice}"));
    }
    found
}

fn reports(grammar: &Grammar, reporter: Reporter<'_>, conflicts: &[Conflict]) -> Vec<Diagnostic> {
    let mut trials = 0..MOST_INLININGS_TRIED;
    let report = |cause: &Cause<'_>| {
        let mut candidates =
            inlinable(grammar, reporter.automaton, cause).take_while(|_| trials.next().is_some());
        let inlining = candidates.find(|&rule| {
            let mut changed = grammar.clone();
            changed.rules[rule.0].is_inline = true;
            conflict_count(&changed)
                .is_some_and(|count| count + cause.conflicts.len() <= conflicts.len())
        });
        reporter.report(cause, inlining)
    };
    reporter.automaton.causes(conflicts).iter().map(report).collect()
}

/// After precedence, if it has any.
pub(crate) fn is_lr1(grammar: &Grammar) -> bool {
    conflict_count(grammar) == Some(0)
}

fn conflict_count(grammar: &Grammar) -> Option<usize> {
    let (analysis, _) = flattened(grammar).ok()?;
    Some(Automaton::new(&analysis)?.conflicts()?.iter().filter(|it| !it.is_merged).count())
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
    let may_help = cure::inline_mark(grammar.notation).is_some()
        && matches!(cause.kind, Kind::OptionalPrefix(_) | Kind::Lookahead(_));
    rules.into_iter().filter(move |rule| {
        may_help
            && !grammar.starts.contains(rule)
            && grammar.rules.get(rule.0).is_some_and(|rule| rule.origin == Origin::Written)
    })
}
