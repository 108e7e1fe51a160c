//! The tokens of two grammars, side by side.

use indexmap::IndexMap;

use super::Tokeniser;
use super::matcher::Matcher;
use super::overlaps::walk;
use super::regex::is_lazy;
use super::sample::a_match;
use crate::diagnostic::Errors;
use crate::lab::grammar::TerminalId;
use crate::lab::grammar::lexer::{Effect, TokenRule};

/// All the texts that the first grammar reads as one terminal, and the second as one terminal.
#[derive(Clone)]
pub(crate) struct SharedToken {
    /// `None` where that grammar reads them as no single token.
    pub terminals: [Option<TerminalId>; 2],
    /// One of the shortest.
    pub text: String,
}

impl Tokeniser<'_> {
    /// Whether it has patterns, and one automaton tells all that they do.
    pub fn is_comparable(&self) -> bool {
        let is_simple = |mode: &Matcher| {
            mode.rules
                .iter()
                .zip(&mode.patterns)
                .all(|it| it.0.terminal().is_none() || !is_lazy(it.1))
        };
        self.grammar.lexer.has_patterns() && matches!(&self.modes[..], [only] if is_simple(only))
    }
}

/// Short texts that one of two lexers skips and the other does not, each after the side that does.
pub(crate) fn unshared_gaps(both: [&Tokeniser<'_>; 2]) -> Vec<(usize, String)> {
    let (mut texts, random) =
        (vec![" ".to_string(), "\n".into(), "\t".into()], &mut fastrand::Rng::with_seed(0));
    let rules = both.iter().flat_map(|it| it.modes[0].rules.iter().zip(&it.modes[0].patterns));
    for (_, pattern) in rules.filter(|it| it.0.effect == Effect::Skip) {
        texts.extend(
            a_match(pattern, None)
                .into_iter()
                .chain((0..8).filter_map(|_| a_match(pattern, Some(random)))),
        );
    }
    let sides = texts.into_iter().filter_map(|text| {
        let [first, second] = both.map(|it| it.terminals(&text).is_some_and(|it| it.is_empty()));
        (first != second).then_some((usize::from(second), text))
    });
    sides.collect()
}

/// Tokens that have patterns are compared by what they match, and others by their names.
pub(crate) fn shared_tokens(both: [&Tokeniser<'_>; 2]) -> Result<Vec<SharedToken>, Errors> {
    if both.iter().all(|it| it.is_comparable()) {
        let mut tokens = by_patterns(both)?;
        tokens.sort_unstable_by_key(|it| (it.terminals[0].is_none(), it.terminals));
        return Ok(tokens);
    }
    let mut by_name = IndexMap::<_, SharedToken>::new();
    for (side, tokeniser) in both.into_iter().enumerate() {
        for id in tokeniser.grammar.token_ids() {
            // Yacc's `'+'` and `"+"` have one name, and are two terminals.
            let mut key = (tokeniser.grammar[id].name(), 0);
            while by_name.get(&key).is_some_and(|it| it.terminals[side].is_some()) {
                key.1 += 1;
            }
            let new = SharedToken { terminals: [None; 2], text: tokeniser.samples()[id.0].clone() };
            by_name.entry(key).or_insert(new).terminals[side] = Some(id);
        }
    }
    Ok(by_name.into_values().collect())
}

/// One lexer with the patterns of both has a state for each way in which the two can differ.
fn by_patterns(both: [&Tokeniser<'_>; 2]) -> Result<Vec<SharedToken>, Errors> {
    // The even numbers are the first grammar's. `END` stands for skipped text.
    let rules = both.iter().enumerate().flat_map(|(side, tokeniser)| {
        tokeniser.modes[0].rules.iter().map(move |rule| {
            let number = 2 * rule.terminal().unwrap_or(TerminalId::END).0 + side;
            let place = rule.place.source.place(Default::default());
            TokenRule { effect: Effect::Token(TerminalId(number)), place, ..rule.clone() }
        })
    });
    let (matcher, mut found) = (Matcher::new(both[1].grammar, rules.collect())?, IndexMap::new());
    let mut is_start = true;
    let finished = walk(&matcher, |text, matching| {
        let terminals = [0, 1].map(|side| {
            let mut numbers = matching.iter().filter_map(|&rule| matcher.rules[rule].terminal());
            let winner = numbers.rfind(|number| number.0 % 2 == side)?;
            Some(TerminalId(winner.0 / 2)).filter(|&it| it != TerminalId::END)
        });
        if !std::mem::take(&mut is_start) && terminals != [None; 2] {
            found.entry(terminals).or_insert_with(text);
        }
    });
    finished.ok_or_else(|| vec![both[1].grammar.too_large("its lexer has too many states")])?;
    Ok(found.into_iter().map(|(terminals, text)| SharedToken { terminals, text }).collect())
}
