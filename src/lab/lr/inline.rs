//! Putting each `#[inline]` rule, group, `?` and `*` in the places where it is used.

use crate::diagnostic::wording::{counted, quoted};
use crate::diagnostic::{Code, Diagnostic};
use crate::lab::grammar::{Grammar, Production, RuleId};
use crate::stack::descend;

/// Each `?` in an alternative doubles it.
const MOST_SYMBOLS: usize = 500_000;

#[derive(Clone)]
enum Progress {
    Waiting,
    Begun,
    Done(Vec<Production>),
}

struct Inliner<'a> {
    grammar: &'a Grammar,
    rules: Vec<Progress>,
    symbols: usize,
}

pub(super) fn inlined(grammar: &Grammar) -> Result<Grammar, Box<Diagnostic>> {
    let mut inliner =
        Inliner { grammar, rules: vec![Progress::Waiting; grammar.rules.len()], symbols: 0 };
    let mut productions = Vec::new();
    for rule in grammar.rule_ids() {
        let flat = inliner.flatten(rule)?;
        productions.extend(flat.into_iter().filter(|_| !grammar[rule].is_inline));
    }
    Ok(grammar.with_productions(productions))
}

impl Inliner<'_> {
    fn flatten(&mut self, rule: RuleId) -> Result<Vec<Production>, Box<Diagnostic>> {
        let grammar = self.grammar;
        match std::mem::replace(&mut self.rules[rule.0], Progress::Begun) {
            Progress::Waiting => {}
            Progress::Begun => {
                let message =
                    format!("{} would have to be inlined into itself", quoted(&grammar[rule].name));
                return Err(Diagnostic::meaning(
                    Code::MalformedGrammar,
                    grammar.place(grammar[rule].span),
                    message,
                )
                .into());
            }
            Progress::Done(flat) => {
                self.rules[rule.0] = Progress::Done(flat.clone());
                return Ok(flat);
            }
        }
        let mut flat = Vec::new();
        for production in grammar.alternatives(rule) {
            flat.extend(descend(|| self.variants(production))?);
        }
        self.rules[rule.0] = Progress::Done(flat.clone());
        Ok(flat)
    }

    /// One for each way to choose among the alternatives of what it inlines.
    fn variants(&mut self, production: &Production) -> Result<Vec<Production>, Box<Diagnostic>> {
        let mut variants =
            vec![Production { symbols: Vec::new(), spans: Vec::new(), ..*production }];
        for (&symbol, &span) in production.symbols.iter().zip(&production.spans) {
            let choices = match symbol.rule().filter(|&rule| self.grammar[rule].is_inline) {
                Some(rule) => {
                    self.flatten(rule)?.into_iter().map(|choice| choice.symbols).collect()
                }
                None => vec![vec![symbol]],
            };
            for variant in std::mem::take(&mut variants) {
                let copies = std::iter::repeat_n(variant, choices.len());
                for (index, (mut variant, choice)) in copies.zip(&choices).enumerate() {
                    self.symbols +=
                        choice.len() + if index > 0 { 1 + variant.symbols.len() } else { 0 };
                    if self.symbols > MOST_SYMBOLS {
                        let limit = counted(MOST_SYMBOLS, "symbol");
                        let error =
                            self.grammar.too_large(&format!("inlining gives more than {limit}"));
                        let advice = "each `?`, `*` or inlined rule multiplies an alternative";
                        return Err(error.label(production.span, advice).into());
                    }
                    variant.symbols.extend(choice);
                    variant.spans.resize(variant.symbols.len(), span);
                    variants.push(variant);
                }
            }
        }
        Ok(variants)
    }
}
