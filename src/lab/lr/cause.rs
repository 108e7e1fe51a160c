//! From many conflicts to the few mistakes that cause them.

use std::collections::HashMap;

use super::automaton::Automaton;
use super::conflict::{Conflict, Rival};
use super::example::Example;
use crate::lab::grammar::{Grammar, Origin, Production, ProductionId, RuleId, Symbol};
use crate::source::Span;

/// In nodes of the search for an ambiguous sentence: for one conflict, and for a grammar.
const SEARCH_FOR_ONE: usize = 60_000;
const SEARCH_IN_ALL: usize = 600_000;
/// How many conflicts that look alike are searched.
const ATTEMPTS: usize = 3;
const MOST_CAUSES: usize = 100;

/// Conflicts of one kind about the same rule have one cause, and one cure.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    /// Two alternatives of one rule are the same.
    Repeated(Span, Span),
    DanglingElse(RuleId),
    /// Operators that take this rule as their operand.
    Precedence(RuleId),
    /// The items of this list can run together.
    Lists(RuleId),
    /// Two alternatives of this rule derive the same tokens in some other way.
    Overlap(RuleId),
    /// No ambiguity was found, and this rule is reduced from nothing.
    OptionalPrefix(RuleId),
    /// No ambiguity was found.
    Lookahead(RuleId),
}

pub(super) struct Cause<'a> {
    pub kind: Kind,
    /// The example is of the first.
    pub conflicts: Vec<&'a Conflict>,
    pub example: Option<Example>,
    /// The alternatives at which the trees of its ambiguous examples part.
    forks: Vec<[Span; 2]>,
}

impl Automaton<'_> {
    pub fn rival_production(&self, conflict: &Conflict) -> ProductionId {
        match conflict.rival {
            Rival::Shift(dot) => self.analysis[dot].production,
            Rival::Reduce(production) => production,
        }
    }

    pub fn causes<'c>(&self, conflicts: &'c [Conflict]) -> Vec<Cause<'c>> {
        let grammar = &self.analysis.grammar;
        let (mut places, mut alike) = (HashMap::new(), Vec::<Vec<&Conflict>>::new());
        for conflict in conflicts {
            let rules =
                [conflict.reduction, self.rival_production(conflict)].map(|id| grammar[id].rule);
            let place = *places.entry((self.shape(conflict), rules)).or_insert(alike.len());
            alike.resize_with(alike.len().max(place + 1), Vec::new);
            alike[place].push(conflict);
        }
        let (mut causes, mut budget) = (Vec::<Cause<'c>>::new(), SEARCH_IN_ALL);
        // A quick look at each comes first, so that a hard one cannot starve the others.
        for most in [SEARCH_FOR_ONE / 20, SEARCH_FOR_ONE] {
            let mut unexplained = Vec::new();
            for mut conflicts in alike {
                let examples =
                    conflicts.iter().take(ATTEMPTS).enumerate().filter_map(|(index, conflict)| {
                        Some((index, self.ambiguous_example(conflict, most, &mut budget)?))
                    });
                match examples.min_by_key(|(_, example)| length(example)) {
                    Some((index, example)) => {
                        conflicts.swap(0, index);
                        merge(&mut causes, self.ambiguous_cause(conflicts, example));
                    }
                    None => unexplained.push(conflicts),
                }
            }
            alike = unexplained;
        }
        for conflicts in alike {
            self.add_unexplained(&mut causes, conflicts);
        }
        causes
    }

    /// What a conflict is if it is an ambiguity, where its two items alone tell.
    fn shape(&self, conflict: &Conflict) -> Option<Kind> {
        let grammar = &self.analysis.grammar;
        let (reduced, rival) =
            (&grammar[conflict.reduction], &grammar[self.rival_production(conflict)]);
        let Rival::Shift(dot) = conflict.rival else {
            let is_repeat = (reduced.rule, &reduced.symbols) == (rival.rule, &rival.symbols);
            return is_repeat.then_some(Kind::Repeated(reduced.span, rival.span));
        };
        let read = &rival.symbols[..self.analysis[dot].position];
        let is_open =
            |symbols: &[Symbol]| matches!(symbols, [Symbol::Terminal(_), .., Symbol::Rule(_)]);
        let is_optional_tail =
            reduced.symbols.is_empty() && self.analysis.rest(dot) == [Symbol::Rule(reduced.rule)];
        let is_list = |production: &Production| is_list(grammar, production.rule);
        if is_open(read) && (read == reduced.symbols || is_optional_tail) && !is_list(rival) {
            return Some(Kind::DanglingElse(rival.rule));
        }
        let operand = if let [Symbol::Rule(operand)] = *read { Some(operand) } else { None };
        let is_operator = reduced.symbols.last().is_some_and(|last| last.rule().is_some());
        let has_sign = rival.symbols.len() > 2
            || self.analysis[dot].next.is_some_and(|next| next.terminal().is_some());
        let is_plain = !is_list(reduced) && !is_list(rival);
        // With a unit alternative, the sign may as well begin the next item of a list.
        let is_whole = reduced.symbols.len() > 1 || reduced.rule == rival.rule;
        operand.filter(|_| is_operator && has_sign && is_plain && is_whole).map(Kind::Precedence)
    }

    fn ambiguous_cause<'c>(&self, conflicts: Vec<&'c Conflict>, example: Example) -> Cause<'c> {
        let (grammar, conflict) = (&self.analysis.grammar, conflicts[0]);
        let fork = example.trees[0].fork(&example.trees[1]);
        let at_fork = example
            .trees
            .each_ref()
            .map(|tree| tree.production(fork).unwrap_or(conflict.reduction));
        let in_conflict = [conflict.reduction, self.rival_production(conflict)];
        let rule = grammar[at_fork[0]].rule;
        let has_neighbours = at_fork.iter().any(|&id| {
            grammar[id].symbols.windows(2).any(|pair| pair.iter().all(|it| it.rule().is_some()))
        });
        let is_about_list = is_list(grammar, rule)
            || (has_neighbours && in_conflict.iter().any(|&id| is_list(grammar, grammar[id].rule)));
        let is_direct = !has_neighbours || at_fork.iter().any(|id| in_conflict.contains(id));
        let kind = match self.shape(conflict) {
            Some(kind @ Kind::Repeated(..)) => kind,
            _ if is_about_list => Kind::Lists(rule),
            Some(kind) if is_direct => kind,
            _ => Kind::Overlap(rule),
        };
        let mut spans = at_fork.map(|id| grammar[id].span);
        spans.sort();
        Cause { kind, conflicts, example: Some(example), forks: vec![spans] }
    }

    /// A conflict that shares a rule with a known cause is taken to have that cause.
    fn add_unexplained<'c>(&self, causes: &mut Vec<Cause<'c>>, mut conflicts: Vec<&'c Conflict>) {
        let grammar = &self.analysis.grammar;
        let reduced = |conflict: &Conflict| {
            let rival =
                if let Rival::Reduce(other) = conflict.rival { other } else { conflict.reduction };
            [conflict.reduction, rival].map(|id| grammar[id].rule)
        };
        let (first, rules) = (conflicts[0], reduced(conflicts[0]));
        let is_related = |other: &&Conflict| {
            other.state == first.state && !other.terminals.is_disjoint(&first.terminals)
                || reduced(other).iter().any(|rule| rules.contains(rule))
        };
        let is_ambiguous =
            |cause: &Cause<'_>| cause.example.as_ref().is_some_and(|it| it.is_ambiguous);
        let is_same = |cause: &&mut Cause<'_>| match is_ambiguous(cause) {
            true => cause
                .conflicts
                .iter()
                .any(|it| !it.terminals.is_disjoint(&first.terminals) && is_related(it)),
            false => cause.conflicts.iter().any(is_related),
        };
        if let Some(cause) = causes.iter_mut().find(is_same) {
            return cause.conflicts.append(&mut conflicts);
        }
        let mut reductions = [
            Some(first.reduction),
            matches!(first.rival, Rival::Reduce(_)).then(|| self.rival_production(first)),
        ]
        .into_iter()
        .flatten();
        let empty = reductions
            .find(|&id| grammar[id].symbols.is_empty() && !grammar.is_recursive(grammar[id].rule));
        let kind =
            empty.map_or(Kind::Lookahead(rules[0]), |id| Kind::OptionalPrefix(grammar[id].rule));
        if causes.len() < MOST_CAUSES {
            causes.push(Cause {
                kind,
                conflicts,
                example: self.diverging_example(first),
                forks: Vec::new(),
            });
        }
    }
}

/// Whether a rule puts items in a row with nothing between them.
fn is_list(grammar: &Grammar, rule: RuleId) -> bool {
    let grows = |production: &Production| matches!(production.symbols[..], [Symbol::Rule(first), Symbol::Rule(second)] if first == rule || second == rule);
    let has_operators = grammar.alternatives(rule).any(|production| {
        production.symbols.len() > 2
            && [production.symbols.first(), production.symbols.last()]
                == [Some(&Symbol::Rule(rule)); 2]
    });
    grammar[rule].origin == Origin::Plus
        || (grammar.alternatives(rule).any(grows) && !has_operators)
}

fn length(example: &Example) -> usize {
    example.trees[0].covered(0).len()
}

/// Keeps the shorter example, and the kind that says more.
fn merge<'c>(causes: &mut Vec<Cause<'c>>, mut new: Cause<'c>) {
    let is_same =
        |known: &&mut Cause<'_>| known.kind == new.kind || known.forks.contains(&new.forks[0]);
    if let Some(known) = causes.iter_mut().find(is_same) {
        if new.example.as_ref().map(length) < known.example.as_ref().map(length) {
            std::mem::swap(known, &mut new);
        }
        if let Kind::Overlap(_) = known.kind {
            known.kind = new.kind;
        }
        known.conflicts.append(&mut new.conflicts);
        known.forks.append(&mut new.forks);
    } else if causes.len() < MOST_CAUSES {
        causes.push(new);
    }
}
