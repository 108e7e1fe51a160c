//! The tokens that a grammar has without saying so: rules that spell them out, and names with a usual meaning.
//!
//! Sets, tables and trees are of the grammar as it is written. Lexing, parsing and conflicts are of
//! `by_tokens`, in which each such rule has one terminal in place of its characters.

mod shape;

use std::collections::BTreeSet;
use std::sync::Arc;

use shape::Shapes;

use super::matcher::Matcher;
use super::overlaps::walk;
use super::{Given, full_matcher, usual};
use crate::lab::grammar::lexer::{Assumed, Basis, Effect, Spelling, TokenRule, rank};
use crate::lab::grammar::{
    Grammar, Notation, Origin, Production, RuleId, Symbol, Terminal, TerminalId,
};
use crate::source::Span;

/// The rules that are tokens, and the terminals that occur outside those.
#[derive(Default)]
struct Division {
    tokens: Vec<(RuleId, Terminal, Vec<TerminalId>)>,
    outside: BTreeSet<TerminalId>,
    /// Whether a space may stand inside what would be a token.
    has_spaces: bool,
    obstacle: Option<Span>,
}

/// From the start symbol down, the first rule that is a token hides those under it.
fn divided(grammar: &Grammar, given: &[Given], mut shapes: Option<&mut Shapes<'_>>) -> Division {
    let (mut division, mut pending) = (Division::default(), grammar.starts.clone());
    let mut is_seen = vec![false; grammar.rules.len()];
    while let Some(rule) = pending.pop() {
        if std::mem::replace(&mut is_seen[rule.0], true) {
            continue;
        }
        if let Some(regex) = Given::for_rule(given, grammar, rule) {
            division.tokens.push((rule, regex.into_pattern(), Vec::new()));
        } else if let Some(shape) = shapes.as_mut().and_then(|it| it.token(rule)) {
            // A start symbol that is one word, and is not called one, is a list.
            let is_list =
                grammar.starts.contains(&rule) && !usual::is_literals_name(&grammar[rule].name);
            division.has_spaces |= shape.has_space() || is_list;
            division.tokens.push((rule, shape.regex.into_pattern(), shape.assumed));
        } else {
            for production in grammar.alternatives(rule) {
                pending.extend(production.symbols.iter().filter_map(|it| it.rule()));
                division.outside.extend(production.symbols.iter().filter_map(|it| it.terminal()));
                let Some(shapes) = &mut shapes else { continue };
                let is_word = |pair: &[Symbol]| {
                    pair[1].rule().is_some_and(|it| {
                        grammar[it].origin.is_anonymous() && shapes.token(it).is_some()
                    }) && shapes.symbol(pair[0]).is_some_and(|it| it.is_range())
                };
                let at = production.symbols.windows(2).position(is_word);
                division.obstacle = division
                    .obstacle
                    .or(at.map(|at| production.spans[at].covering(production.spans[at + 1])));
            }
        }
    }
    division.tokens.sort_unstable_by_key(|it| it.0);
    division
}

/// Sets `grammar.spelling`, if it has any such token.
pub(in crate::lab) fn find_tokens(grammar: &mut Grammar, given: &[Given]) {
    let is_textbook = grammar.notation.is_textbook() && grammar.lexer.basis == Basis::Names;
    let has_words = grammar
        .named_rules()
        .any(|rule| grammar[rule].name.matches(char::is_alphabetic).count() > 1);
    let has_class = grammar.notation == Notation::Ebnf
        && grammar.rules.iter().any(|it| it.origin == Origin::Class);
    let mut shapes = (is_textbook && (has_words || has_class)).then(|| Shapes::new(grammar, given));
    let mut division = divided(grammar, given, shapes.as_mut());
    let obstacle = division.obstacle;
    let spells_spaces = division.has_spaces
        || division
            .outside
            .iter()
            .any(|&id| matches!(&grammar[id], Terminal::Quoted(it) if it == " " || it == "\t"));
    if spells_spaces || obstacle.is_some() {
        (division, shapes) = (divided(grammar, given, None), None);
    }
    let obstacle = obstacle.filter(|_| !spells_spaces);
    let mut spelling = Spelling {
        terminals: grammar.terminals.clone(),
        lexer: grammar.lexer.clone(),
        productions: Vec::new(),
        given: grammar
            .rule_ids()
            .filter(|&it| Given::for_rule(given, grammar, it).is_some())
            .collect(),
    };
    spelling.lexer.unjoined = obstacle;
    let assumed_in =
        |token, terminal| Assumed { terminal, token, span: grammar.first_use(terminal) };
    let rule_at =
        |pattern, span, effect| TokenRule::new(pattern, grammar.place(span), rank::GUESSED, effect);
    for id in usual::undefined_terminals(grammar)
        .into_iter()
        .filter(|id| is_textbook && division.outside.contains(id))
    {
        let Some(regex) = usual::token(&grammar[id].name()) else { continue };
        spelling.lexer.rules.push(rule_at(
            Terminal::Regex(regex.into()),
            grammar.first_use(id),
            Effect::Token(id),
        ));
        spelling.lexer.assumed.push(assumed_in(id, id));
    }
    for (rule, pattern, assumed) in division.tokens {
        let (id, span) = (TerminalId(spelling.terminals.len()), grammar[rule].span);
        spelling.terminals.push(Terminal::Bare(grammar[rule].name.clone()));
        spelling.productions.push(Production::implied(rule, vec![Symbol::Terminal(id)], span));
        if full_matcher(&pattern)("") {
            spelling.productions.push(Production::implied(rule, Vec::new(), span));
        }
        spelling.lexer.rules.push(rule_at(pattern, span, Effect::Token(id)));
        spelling.lexer.assumed.extend(assumed.into_iter().map(|it| assumed_in(id, it)));
    }
    if spelling.lexer.rules.len() == grammar.lexer.rules.len() {
        grammar.spelling = obstacle.map(|_| Arc::new(spelling));
        return;
    }
    let is_reached = grammar.reachable_from(grammar.starts.clone());
    for rule in grammar
        .rule_ids()
        .filter(|rule| !is_reached[rule.0] && grammar[*rule].origin == Origin::Written)
    {
        let shapes =
            shapes.as_mut().filter(|_| grammar[rule].name.to_lowercase().contains("comment"));
        let comment = shapes.and_then(|it| it.token(rule));
        spelling.lexer.rules.extend(
            comment.map(|it| rule_at(it.regex.into_pattern(), grammar[rule].span, Effect::Skip)),
        );
    }
    if is_textbook {
        spelling.settle_characters(grammar, &division.outside);
    }
    grammar.spelling = Some(Arc::new(spelling));
}

impl Spelling {
    /// A letter or digit that is a terminal is no keyword: it may also be a name or a number.
    fn settle_characters(&mut self, grammar: &Grammar, outside: &BTreeSet<TerminalId>) {
        if !self.productions.is_empty() {
            self.lexer.unread = grammar.token_ids().filter(|id| !outside.contains(id)).collect();
            self.lexer
                .rules
                .retain(|it| it.terminal().is_none_or(|id| !self.lexer.unread.contains(&id)));
        }
        for &id in outside {
            if matches!(&grammar[id], Terminal::Quoted(text) if text.parse().is_ok_and(char::is_alphanumeric))
            {
                let place = grammar.place(grammar.first_use(id));
                self.lexer.rules.push(TokenRule::new(
                    grammar[id].clone(),
                    place,
                    rank::GUESSED,
                    Effect::Token(id),
                ));
            }
        }
        let equals = self.lexer.rules.iter().filter(|it| it.rank == rank::GUESSED).cloned();
        let Ok(matcher) = Matcher::new(grammar, equals.collect()) else { return };
        let (mut ties, mut is_start) = (BTreeSet::new(), true);
        walk(&matcher, |_, matching| {
            let terminals =
                BTreeSet::from_iter(matching.iter().filter_map(|&it| matcher.rules[it].terminal()));
            if !std::mem::take(&mut is_start) && terminals.len() > 1 {
                ties.insert(Vec::from_iter(terminals));
            }
        });
        for members in ties {
            let (id, names) = (
                TerminalId(self.terminals.len()),
                members.iter().map(|it| self.terminals[it.0].name()),
            );
            self.terminals.push(Terminal::Bare(Vec::from_iter(names).join(" or ")));
            self.lexer.unread.push(id);
            self.lexer.ties.push((id, members));
        }
    }
}
