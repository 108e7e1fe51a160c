//! Everything that can be wrong with a grammar.

use super::grammar::{Grammar, Origin, RuleId, Terminal};
use super::lr;
use super::read::Reading;
use super::shortest::Shortest;
use super::tokens::Tokeniser;
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Code, Diagnostic};

impl Reading {
    /// In source order. Conflicts are looked for only in a grammar that has no other error.
    pub fn check(&self) -> Vec<Diagnostic> {
        let mut found = self.diagnostics.clone();
        if let Some(grammar) = self.sound_grammar() {
            found.extend(useless_rules(grammar));
            let samples = match Tokeniser::new(grammar, None) {
                Ok(tokeniser) => {
                    found.extend(tokeniser.overlaps);
                    tokeniser.samples
                }
                Err(errors) => {
                    found.extend(errors);
                    grammar.terminals.iter().map(Terminal::name).collect()
                }
            };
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

fn useless_rules(grammar: &Grammar) -> Vec<Diagnostic> {
    let (is_reached, shortest) =
        (grammar.reachable_from(grammar.starts.clone()), Shortest::new(grammar));
    let mut found = Vec::new();
    for rule in grammar.rule_ids().filter(|&rule| grammar[rule].origin == Origin::Written) {
        if !shortest.is_productive(rule) {
            let error = unproductive(grammar, rule);
            found.push(if grammar.starts.contains(&rule) { error } else { error.into_warning() });
        }
        if !is_reached[rule.0] {
            let start = match grammar.starts[..] {
                [only] => quoted(&grammar[only].name),
                _ => "any `pub` rule".into(),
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
