//! The rules that choose between BNF and EBNF.

use super::assumptions::Assumption;
use super::evidence::Evidence;
use crate::lab::grammar::Notation;
use crate::source::Span;

type Rule = fn(&Evidence) -> bool;

/// If one of these holds, the file is EBNF.
const CERTAIN: [Rule; 4] = [quoted_signs, quoted_words, operators_only, closed_rules];
/// If one of these holds, it is EBNF with a warning. Otherwise it is BNF.
const PROBABLE: [Rule; 3] = [many_operators, character_class, programmers_arrow];

/// The notation, and if there is evidence for both, the first place that would be read differently.
pub(super) fn choose(it: &Evidence) -> (Notation, Option<(Assumption, Span)>) {
    let holds = |rules: &[Rule]| rules.iter().any(|rule| rule(it));
    if holds(&CERTAIN) {
        return (Notation::Ebnf, None);
    }
    let (notation, assumption) = match holds(&PROBABLE) {
        true => (Notation::Ebnf, Assumption::LooksPlain),
        false => (Notation::Bnf, Assumption::LooksExtended),
    };
    let has_quotes = it.quotes_signs() || it.quoted > 0 && it.bare == 0;
    let slighter = [&it.even, &it.unpaired, &it.infix].into_iter().flatten().filter(|_| has_quotes);
    let first = it.sure.iter().chain(&it.likely).min().or(slighter.min());
    (notation, first.map(|&span| (assumption, span)))
}

/// Signs that are terminals have quotes, so those with none are operators: `"(" { arg } ")"`.
fn quoted_signs(it: &Evidence) -> bool {
    it.quotes_signs() && (it.has_ebnf_layout() || it.operators() > 0 && it.quoted > 3 * it.bare)
}

/// Some terminals have quotes, and the signs look like operators: `"if" cond [ "else" body ]`.
fn quoted_words(it: &Evidence) -> bool {
    let mostly_operators = !it.quotes_signs() && it.bare == 0 && it.operators() > it.likely_bare;
    it.quoted > 0
        && (mostly_operators
            || it.has_no_bare_sign() && (it.has_ebnf_layout() || !it.even.is_empty()))
}

/// Nothing has quotes, and no sign has to be a terminal: `list -> item (COMMA item)*`.
fn operators_only(it: &Evidence) -> bool {
    // One `type*` may be a pointer.
    let needed = it.likely_bare.max(usize::from(!it.has_ebnf_layout()));
    it.quoted + it.bare + it.unpaired.len() == 0 && it.sure.len() > needed
}

/// Each rule ends in `;` or `.`, and its names are words: `list = item { item } .`
fn closed_rules(it: &Evidence) -> bool {
    it.quoted == 0 && it.has_no_bare_sign() && it.has_closers && !it.has_only_letters
}

/// Three sure operators outweigh any bare terminals. With none of those, one is enough.
fn many_operators(it: &Evidence) -> bool {
    let weight = 2 * it.sure.len() + it.likely.len();
    weight >= 6 || weight >= 2 && it.has_no_bare_sign() && !it.has_only_letters
}

/// `[a-z]`, in a file with no word such as `aSb`.
fn character_class(it: &Evidence) -> bool {
    it.has_class && !it.has_run_together
}

/// Its arrow is `=` or `:`, and it has something like an operator.
fn programmers_arrow(it: &Evidence) -> bool {
    it.has_weak_arrows && it.operators() > 0
}
