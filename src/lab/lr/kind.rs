//! Which of the usual mistakes a conflict is.

use super::automaton::Automaton;
use super::conflict::{Conflict, OtherAction};
use super::example::Example;
use crate::lab::grammar::{Grammar, Origin, Production, ProductionId, RuleId, Symbol};
use crate::source::Span;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    /// Two alternatives of one rule are the same.
    Repeated(Span, Span),
    DanglingElse(RuleId),
    /// This rule ends with a list, an item of which can end with the rule.
    DanglingItem(RuleId),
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
    /// No ambiguity was found, and this action stands in the middle of an alternative.
    Action(RuleId),
    /// Only LALR(1) has the conflict, over this rule.
    Merged(RuleId),
}

impl Kind {
    /// Whether fixing a mistake of another kind nearby would leave it as it is.
    pub fn has_own_cure(self) -> bool {
        matches!(
            self,
            Self::Repeated(..)
                | Self::DanglingElse(_)
                | Self::DanglingItem(_)
                | Self::Action(_)
                | Self::Merged(_)
                | Self::Precedence(_)
                | Self::OptionalPrefix(_)
        )
    }
}

impl Automaton<'_> {
    /// The one that is reduced, and its rival.
    pub fn productions(&self, conflict: &Conflict) -> [ProductionId; 2] {
        match conflict.rival {
            OtherAction::Shift(dot) => [conflict.reduction, self.analysis[dot].production],
            OtherAction::Reduce(other) => [conflict.reduction, other],
        }
    }

    /// What a conflict is if it is an ambiguity, where its two items alone tell.
    pub fn shape(&self, conflict: &Conflict) -> Option<Kind> {
        let grammar = &self.analysis.grammar;
        let [reduced, rival] = self.productions(conflict).map(|id| &grammar[id]);
        let OtherAction::Shift(dot) = conflict.rival else {
            let is_repeat = (reduced.rule, &reduced.symbols) == (rival.rule, &rival.symbols);
            return is_repeat.then_some(Kind::Repeated(reduced.span, rival.span));
        };
        if is_list(grammar, reduced.rule) || is_list(grammar, rival.rule) {
            return None;
        }
        let (read, rest) = rival.symbols.split_at(self.analysis[dot].position);
        let is_optional_tail = reduced.symbols.is_empty() && rest == [Symbol::Rule(reduced.rule)];
        let is_prefix = read == reduced.symbols
            && rest.last().is_some_and(|last| last.rule().is_some() || rest.len() > 1);
        let has_sign = rest.len() > 1 || rest[0].terminal().is_some();
        // After an alternative of one symbol, the sign may as well begin the next item of a list.
        let is_operator = reduced.symbols.last().is_some_and(|last| last.rule().is_some())
            && (reduced.symbols.len() > 1 || reduced.rule == rival.rule);
        match *read {
            [Symbol::Terminal(_), .., Symbol::Rule(_)] if is_prefix || is_optional_tail => {
                Some(Kind::DanglingElse(rival.rule))
            }
            [Symbol::Rule(operand)] if is_operator && has_sign => Some(Kind::Precedence(operand)),
            _ => None,
        }
    }

    pub fn kind(&self, conflict: &Conflict, example: Option<&Example>) -> Kind {
        let (grammar, in_conflict) = (&self.analysis.grammar, self.productions(conflict));
        if conflict.is_merged {
            return Kind::Merged(grammar[conflict.reduction].rule);
        }
        let Some(example) = example.filter(|example| example.is_ambiguous) else {
            let mut rules = in_conflict.iter().map(|&id| grammar[id].rule);
            if let Some(action) = rules.find(|&rule| grammar[rule].origin == Origin::Action) {
                return Kind::Action(action);
            }
            let is_optional = |id: &&ProductionId| {
                grammar[**id].symbols.is_empty() && !grammar.is_recursive(grammar[**id].rule)
            };
            let optional = in_conflict
                .iter()
                .find(is_optional)
                .map(|&id| Kind::OptionalPrefix(grammar[id].rule));
            return optional.unwrap_or(Kind::Lookahead(grammar[conflict.reduction].rule));
        };
        let at_fork = example.fork();
        let rule = grammar[at_fork[0]].rule;
        let has_neighbours = at_fork.iter().any(|&id| {
            grammar[id].symbols.windows(2).any(|pair| pair.iter().all(|it| it.rule().is_some()))
        });
        let is_about_list = is_list(grammar, rule)
            || (has_neighbours && in_conflict.iter().any(|&id| is_list(grammar, grammar[id].rule)));
        let is_direct = !has_neighbours || at_fork.iter().any(|id| in_conflict.contains(id));
        let list = grammar[in_conflict[1]].rule;
        let ends_with_list = |it: &&Production| {
            it.rule != list
                && matches!(it.symbols[..], [Symbol::Terminal(_), _, .., Symbol::Rule(last)] if last == list)
        };
        let seam = example.seam().map(|(id, _)| &grammar[id]);
        let is_taken_by_list = grammar.is_recursive(list)
            && seam.is_some_and(|it| it.rule == list || ends_with_list(&it));
        let holder = example.endings().map(|id| &grammar[id]).filter(ends_with_list).last();
        let dangling = holder.filter(|_| is_taken_by_list).map(|it| Kind::DanglingItem(it.rule));
        match self.shape(conflict).or(dangling) {
            Some(kind @ (Kind::Repeated(..) | Kind::DanglingItem(_))) => kind,

            _ if is_about_list => Kind::Lists(rule),
            Some(kind) if is_direct => kind,
            _ => Kind::Overlap(rule),
        }
    }
}

/// Whether a rule puts items in a row with nothing between them.
fn is_list(grammar: &Grammar, rule: RuleId) -> bool {
    let grows = |production: &Production| matches!(production.symbols[..], [Symbol::Rule(first), Symbol::Rule(second)] if first == rule || second == rule);
    let has_operators = || {
        let own = Some(&Symbol::Rule(rule));
        grammar.alternatives(rule).any(|it| it.symbols.len() > 2 && it.symbols.last() == own)
    };
    grammar[rule].origin == Origin::Plus
        || (grammar.alternatives(rule).any(grows) && !has_operators())
}
