//! Putting each `#[inline]` rule, group, `?` and `*` in the places where it is used.

use crate::diagnostic::wording::{counted, quoted};
use crate::diagnostic::{Code, Diagnostic};
use crate::lab::grammar::{Grammar, Notation, Production, ProductionId, RuleId};
use crate::sort::StableSort;
use crate::stack::descend;

/// Each `?` in an alternative doubles it.
const MOST_SYMBOLS: usize = 500_000;

/// How a production was put together: the original ones from the top down, and `None` for each symbol.
pub(super) type InlinedFrom = Vec<Option<ProductionId>>;

type Flat = Vec<(Production, InlinedFrom)>;

#[derive(Clone)]
enum Progress {
    Waiting,
    Begun,
    Done(Flat),
}

struct Inliner<'a> {
    grammar: &'a Grammar,
    rules: Vec<Progress>,
    symbols: usize,
}

/// With a recipe for each production.
pub(super) fn inlined(grammar: &Grammar) -> Result<(Grammar, Vec<InlinedFrom>), Box<Diagnostic>> {
    let mut inliner =
        Inliner { grammar, rules: vec![Progress::Waiting; grammar.rules.len()], symbols: 0 };
    let mut productions = Vec::new();
    for rule in grammar.rule_ids() {
        let flat = inliner.flatten(rule)?;
        productions.extend(flat.into_iter().filter(|_| !grammar[rule].is_inline));
    }
    // Yacc settles a conflict between reductions by their order in the file, and tables number them so.
    if grammar.notation != Notation::Lalrpop {
        productions.stable_sort_by_key(|(_, recipe)| recipe[0]);
    }
    let (productions, recipes): (Vec<_>, _) = productions.into_iter().unzip();
    Ok((grammar.with_productions(productions), recipes))
}

impl Inliner<'_> {
    fn flatten(&mut self, rule: RuleId) -> Result<Flat, Box<Diagnostic>> {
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
        for &production in &grammar[rule].productions {
            flat.extend(descend(|| self.variants(production))?);
        }
        self.rules[rule.0] = Progress::Done(flat.clone());
        Ok(flat)
    }

    /// One for each way to choose among the alternatives of what it inlines.
    fn variants(&mut self, id: ProductionId) -> Result<Flat, Box<Diagnostic>> {
        let production = &self.grammar[id];
        let mut variants = vec![(
            Production { symbols: Vec::new(), spans: Vec::new(), ..*production },
            vec![Some(id)],
        )];
        for (&symbol, &span) in production.symbols.iter().zip(&production.spans) {
            let choices = match symbol.rule().filter(|&rule| self.grammar[rule].is_inline) {
                Some(rule) => self.flatten(rule)?,
                None => {
                    vec![(Production::implied(production.rule, vec![symbol], span), vec![None])]
                }
            };
            for variant in std::mem::take(&mut variants) {
                let copies = std::iter::repeat_n(variant, choices.len());
                for (index, ((mut variant, mut recipe), (choice, parts))) in
                    copies.zip(&choices).enumerate()
                {
                    self.symbols += parts.len().div_ceil(2).max(choice.symbols.len())
                        + if index > 0 {
                            1 + variant.symbols.len().max(recipe.len() / 2)
                        } else {
                            0
                        };
                    if self.symbols > MOST_SYMBOLS {
                        let limit = counted(MOST_SYMBOLS, "symbol");
                        let error =
                            self.grammar.too_large(&format!("inlining gives more than {limit}"));
                        let advice = "each `?`, `*` or inlined rule multiplies an alternative";
                        return Err(error.label(production.span, advice).into());
                    }
                    variant.symbols.extend(&choice.symbols);
                    variant.precedence = variant.precedence.or(choice.precedence);
                    recipe.extend(parts);
                    variant.spans.resize(variant.symbols.len(), span);
                    variants.push((variant, recipe));
                }
            }
        }
        Ok(variants)
    }
}
