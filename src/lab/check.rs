//! Everything that can be wrong with a grammar.

use super::grammar::{Grammar, Lexing, Notation, Origin, RuleId, Symbol, Terminal, TerminalId};
use super::lr;
use super::read::Reading;
use super::shortest::Shortest;
use super::tokens::Tokeniser;
use crate::diagnostic::Setting;
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Code, Diagnostic};

/// Each trial walks the grammar.
const MOST_STARTS_TRIED: usize = 300;

impl Reading {
    /// In source order. Conflicts are looked for only in a grammar that has no other error.
    pub fn check(&self) -> Vec<Diagnostic> {
        let mut found = self.diagnostics.clone();
        if let Some(grammar) = self.sound_grammar() {
            // The rules that a likelier start leads to need no warning each.
            let hints = found.iter().filter(|it| it.code == Code::UnreachableRule);
            let roots = hints.filter_map(|hint| {
                grammar.rule_ids().find(|&rule| grammar[rule].span == hint.span())
            });
            let roots = roots.chain(grammar.starts.iter().copied()).collect();
            found.extend(useless_rules(grammar, roots));
            let mut samples = Vec::from_iter(grammar.terminals.iter().map(Terminal::name));
            if let Some(error) = grammar.terminals.iter().position(|it| *it == Terminal::Error) {
                samples[error] = grammar.spell(Symbol::Terminal(TerminalId(error)));
            }
            if matches!(grammar.lexing, Lexing::BuiltIn(_)) {
                match Tokeniser::new(grammar, None) {
                    Ok(tokeniser) => {
                        found.extend(tokeniser.faults);
                        samples = tokeniser.samples;
                    }
                    Err(errors) => found.extend(errors),
                }
            }
            found.extend(lr::check(grammar, &samples));
        }
        found.sort_by_key(|diagnostic| diagnostic.span().start());
        found
    }
}

pub(crate) fn unproductive(grammar: &Grammar, rule: RuleId) -> Diagnostic {
    let message =
        format!("{} is unproductive: it derives no sentence", quoted(&grammar[rule].name));
    Diagnostic::meaning(Code::UnproductiveRule, grammar.place(grammar[rule].span), message)
        .note("each of its alternatives needs a rule that never ends; it may lack a base case")
}

/// Where the first rule is the start, a warning if another leads to that and to more.
pub(super) fn likelier_start(grammar: &Grammar) -> Option<Diagnostic> {
    let &[start] = &grammar.starts[..] else { return None };
    let mut is_covered = grammar.reachable_from(vec![start]);
    let written = || grammar.rule_ids().filter(|&rule| grammar[rule].origin == Origin::Written);
    let count = |is_reached: &[bool]| written().filter(|rule| is_reached[rule.0]).count();
    let own = count(&is_covered);
    let candidates =
        written().filter(|_| grammar.notation != Notation::Lalrpop).filter_map(|rule| {
            let is_reached = (!is_covered[rule.0]).then(|| grammar.reachable_from(vec![rule]))?;
            is_covered
                .iter_mut()
                .zip(&is_reached)
                .for_each(|(covered, reached)| *covered |= reached);
            Some((count(&is_reached), is_reached[start.0], rule))
        });
    let candidates = candidates
        .take(MOST_STARTS_TRIED)
        .filter(|&(count, has_start, _)| has_start || count > 2 * own);
    let (reached, _, best) = candidates.min_by_key(|&(count, _, _)| std::cmp::Reverse(count))?;
    let (name, first) = (&grammar[best].name, quoted(&grammar[start].name));
    let share = if reached == written().count() { "all the others" } else { "the most" };
    let message = format!(
        "{} is unreachable from {first}, but is the rule that leads to {share}",
        quoted(name)
    );
    let setting = Setting::Start(name.trim_matches(['<', '>']).into());
    let warning =
        Diagnostic::meaning(Code::UnreachableRule, grammar.place(grammar[best].span), message)
            .advise_in_message(setting, "makes it the start symbol");
    Some(warning.label(grammar[start].span, "the first rule is the start symbol").into_warning())
}

fn useless_rules(grammar: &Grammar, roots: Vec<RuleId>) -> Vec<Diagnostic> {
    let (is_reached, shortest) = (grammar.reachable_from(roots), Shortest::new(grammar));
    let mut found = Vec::new();
    for rule in grammar.rule_ids().filter(|&rule| grammar[rule].origin == Origin::Written) {
        if !shortest.is_productive(rule) {
            let error = unproductive(grammar, rule);
            // LALRPOP takes a `pub` rule with no alternatives.
            let is_blank =
                grammar.notation == Notation::Lalrpop && grammar[rule].productions.is_empty();
            found.push(if grammar.starts.contains(&rule) && !is_blank {
                error
            } else {
                error.into_warning()
            });
        }
        if !is_reached[rule.0] {
            let start = match grammar.starts[..] {
                [only] => quoted(&grammar[only].name),
                _ if grammar.notation == Notation::Lalrpop => "any `pub` rule".into(),
                _ => "any start symbol".into(),
            };
            let message = format!("{} is unreachable from {start}", quoted(&grammar[rule].name));
            found.push(
                Diagnostic::meaning(
                    Code::UnreachableRule,
                    grammar.place(grammar[rule].span),
                    message,
                )
                .into_warning(),
            );
        }
    }
    found
}
