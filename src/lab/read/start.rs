//! Noticing that the first rule may not be the start symbol.

use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Code, Diagnostic, Setting};
use crate::lab::grammar::{Grammar, Notation, Origin};

/// Each trial walks the grammar.
const MOST_STARTS_TRIED: usize = 300;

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
