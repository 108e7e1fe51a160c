//! The tables of a LALRPOP grammar with no conflict, as a generated parser has them.

use super::automaton::Automaton;
use super::inline::InlinedFrom;
use super::{flattened, too_many_states};
use crate::diagnostic::Diagnostic;
use crate::lab::grammar::{Grammar, ProductionId, Symbol, TerminalId};
use crate::lab::precedence::Counts;
use crate::lab::sets::members;
use crate::syntax::dense::{Dense, Reduction};

const MOST_CELLS: usize = 30_000_000;

/// `column` gives each terminal one of `width` columns. It fails if there is a conflict, too.
pub(in crate::lab) fn dense(
    grammar: &Grammar,
    width: usize,
    column: impl Fn(TerminalId) -> usize,
) -> Result<Dense, Box<Diagnostic>> {
    let (analysis, recipes) = flattened(grammar)?;
    let automaton =
        Automaton::new(&analysis).and_then(|it| match it.counts() == Counts::default() {
            true => Some(it),
            false => {
                it.conflicts()?.iter().all(|conflict| conflict.is_merged).then(|| it.split())?
            }
        });
    let fits = |it: &Automaton<'_>| {
        it.states.len().max(analysis.grammar.productions.len()) < i16::MAX as usize
            && it.states.len() * (width + grammar.rules.len()) < MOST_CELLS
    };
    let automaton = automaton.filter(fits).ok_or_else(|| too_many_states(grammar))?;
    let rows = automaton.states.iter().map(|state| {
        let (mut actions, mut gotos) = (vec![0; width], vec![0; analysis.grammar.rules.len()]);
        for &(symbol, target) in &state.transitions {
            match symbol {
                Symbol::Terminal(terminal) => actions[column(terminal)] = target.0 as i16 + 1,
                Symbol::Rule(rule) => gotos[rule.0] = target.0 as i16,
            }
        }
        for (id, lookahead) in &state.reductions {
            members(lookahead).for_each(|terminal| actions[column(terminal)] = -(id.0 as i16) - 1);
        }
        (actions, gotos)
    });
    let (actions, gotos) = rows.unzip();
    let reductions =
        analysis.grammar.productions.iter().zip(&recipes).map(|(production, recipe)| Reduction {
            popped: production.symbols.len(),
            rule: production.rule.0,
            steps: postfix(grammar, recipe),
        });
    Ok(Dense { actions, gotos, reductions: reductions.collect() })
}

fn postfix(grammar: &Grammar, recipe: &InlinedFrom) -> Vec<Option<usize>> {
    // Each production that has begun, and how many of its symbols are still to come.
    let (mut steps, mut open) = (Vec::new(), Vec::<(ProductionId, usize)>::new());
    for &part in recipe {
        open.last_mut().into_iter().for_each(|(_, left)| *left -= 1);
        match part {
            Some(id) => open.push((id, grammar[id].symbols.len())),
            None => steps.push(None),
        }
        while let Some((id, _)) = open.pop_if(|(_, left)| *left == 0) {
            steps.push(Some(id.0));
        }
    }
    steps
}
