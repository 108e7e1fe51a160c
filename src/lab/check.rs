//! Everything that can be wrong with a grammar.

use super::grammar::{Grammar, Notation, Origin, RuleId, Symbol, Terminal, TerminalId};
use super::lr;
use super::read::LoadedGrammar;
use super::shortest::Shortest;
use super::tokens::Tokeniser;
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Code, Diagnostic};
use crate::sort::StableSort;

impl LoadedGrammar {
    /// In source order. Conflicts are looked for only in a grammar that has no other error.
    pub fn check(&self) -> Vec<Diagnostic> {
        let mut found = self.diagnostics.clone();
        if let Some(grammar) = self.sound_grammar() {
            found.extend(self.useless_rules());
            let grammar = &grammar.by_tokens();
            let mut samples = Vec::from_iter(grammar.terminals.iter().map(Terminal::name));
            if let Some(error) = grammar.terminals.iter().position(|it| *it == Terminal::Error) {
                samples[error] = grammar.spell(Symbol::Terminal(TerminalId(error)));
            }
            match self
                .grammar
                .as_ref()
                .is_some_and(Grammar::has_lexer)
                .then(|| Tokeniser::new(grammar, None))
            {
                Some(Ok(tokeniser)) => {
                    found.extend_from_slice(tokeniser.faults());
                    samples = tokeniser.samples().into();
                }
                Some(Err(errors)) => found.extend(errors),
                None => {}
            }
            // ANTLR takes the first alternative that fits, so it knows no conflicts.
            if grammar.notation != Notation::Antlr {
                found.extend(lr::check(grammar, &samples));
            }
        }
        found.stable_sort_by_key(|diagnostic| diagnostic.span().start());
        found
    }

    /// The rules that derive nothing, and those that are unreachable.
    pub fn useless_rules(&self) -> Vec<Diagnostic> {
        let Some(grammar) = self.sound_grammar() else { return Vec::new() };
        // The rules that a likelier start leads to need no warning each.
        let hints = self.diagnostics.iter().filter(|it| it.code == Code::UnreachableRule);
        let roots = hints
            .filter_map(|hint| grammar.rule_ids().find(|&rule| grammar[rule].span == hint.span()));
        useless_rules(grammar, roots.chain(grammar.starts.iter().copied()).collect())
    }
}

pub(crate) fn unproductive(grammar: &Grammar, rule: RuleId) -> Diagnostic {
    let message =
        format!("{} is unproductive: it derives no sentence", quoted(&grammar[rule].name));
    Diagnostic::meaning(Code::UnproductiveRule, grammar.place(grammar[rule].span), message)
        .note("each of its alternatives needs a rule that never ends; it may lack a base case")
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
