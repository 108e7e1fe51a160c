//! A grammar as EBNF, with its groups and repetitions in their places.

use super::Printer;
use crate::lab::grammar::{Origin, RuleId, Symbol, Terminal};
use crate::stack::descend;

enum Shape<'a> {
    Optional(&'a [Symbol]),
    Star(&'a [Symbol]),
    Plus(&'a [Symbol]),
    Group,
}

impl Printer<'_> {
    /// Every terminal is in quotes, so that it is read as EBNF again.
    pub(super) fn extended(&self) -> String {
        let named = self.rules.iter().filter(|(rule, _)| self.shape(*rule).is_none());
        named.map(|(rule, _)| self.rule(*rule, "::=", &self.choices(*rule))).collect()
    }

    fn choices(&self, rule: RuleId) -> Vec<String> {
        self.grammar.alternatives(rule).map(|it| self.enclosed(&it.symbols)).collect()
    }

    /// For a rule that can be written in its place.
    fn shape(&self, rule: RuleId) -> Option<Shape<'_>> {
        let rows = Vec::from_iter(self.grammar.alternatives(rule).map(|it| &it.symbols[..]));
        let own = Symbol::Rule(rule);
        Some(match rows[..] {
            _ if !self.grammar[rule].origin.is_anonymous() => return None,
            [[], [element @ .., last]] | [[element @ .., last], []]
                if *last == own && !element.contains(&own) =>
            {
                Shape::Star(element)
            }
            [once, [first, again @ ..]] | [once, [again @ .., first]]
                if *first == own && once == again && !once.contains(&own) =>
            {
                Shape::Plus(once)
            }
            _ if self.grammar.is_recursive(rule) => return None,
            [[Symbol::Rule(part)], []] if self.grammar[rule].origin == Origin::Star => {
                match self.shape(*part) {
                    Some(Shape::Plus(element)) => Shape::Star(element),
                    _ => Shape::Optional(rows[0]),
                }
            }
            [row, []] | [[], row] => Shape::Optional(row),
            _ => Shape::Group,
        })
    }

    fn extended_row(&self, symbols: &[Symbol]) -> String {
        let words = symbols.iter().map(|&symbol| descend(|| self.extended_symbol(symbol)));
        if symbols.is_empty() { "ε".into() } else { Vec::from_iter(words).join(" ") }
    }

    /// With no parentheses of its own, since it stands in some.
    fn enclosed(&self, symbols: &[Symbol]) -> String {
        match symbols {
            [Symbol::Rule(rule)] if matches!(self.shape(*rule), Some(Shape::Group)) => {
                self.group(*rule)
            }
            _ => self.extended_row(symbols),
        }
    }

    fn group(&self, rule: RuleId) -> String {
        if self.grammar[rule].origin != Origin::Class {
            return self.choices(rule).join(" | ");
        }
        let members =
            self.grammar.alternatives(rule).filter_map(|it| it.symbols.first()?.terminal());
        let members = Vec::from_iter(members.map(|id| self.grammar[id].name()));
        let follows = |one: &String, next: &String| matches!((one.parse::<char>(), next.parse::<char>()), (Ok(one), Ok(next)) if one as u32 + 1 == next as u32);
        let quoted = |text: &String| Terminal::Quoted(text.clone()).to_string();
        let runs = members.chunk_by(follows).map(|run| match run {
            [first, _, .., last] => format!("{}..{}", quoted(first), quoted(last)),
            _ => Vec::from_iter(run.iter().map(quoted)).join(" | "),
        });
        Vec::from_iter(runs).join(" | ")
    }

    fn extended_symbol(&self, symbol: Symbol) -> String {
        let rule = match symbol {
            Symbol::Rule(rule) => rule,
            Symbol::Terminal(id) => {
                let token = super::tokens::in_textbook(self.grammar, &self.grammar[id]);
                return token
                    .unwrap_or_else(|| Terminal::Quoted(self.grammar[id].name()).to_string());
            }
        };
        match self.shape(rule) {
            None => self.names[rule.0].clone(),
            Some(Shape::Optional(row)) => format!("[ {} ]", self.enclosed(row)),
            Some(Shape::Star(row)) => format!("{{ {} }}", self.enclosed(row)),
            Some(Shape::Plus(row @ [only]))
                if only.rule().is_none_or(|it| self.shape(it).is_none()) =>
            {
                self.extended_row(row) + "+"
            }
            Some(Shape::Plus(row)) => format!("( {} )+", self.enclosed(row)),
            Some(Shape::Group) => match self.group(rule) {
                only if self.grammar[rule].productions.len() == 1 || !only.contains(" | ") => only,
                several => format!("( {several} )"),
            },
        }
    }
}
