//! Sorts the brackets and stars of a file by whether they look like terminals or like EBNF's operators.

use std::collections::HashSet;

use super::characters::unquoted;
use super::layout::Layout;
use super::scan::pairs;
use super::token::{Bracket, Kind, Token, is_glued, rules};
use super::words::Vocabulary;
use crate::source::Span;

#[derive(Default)]
pub(super) struct Evidence {
    pub quoted: usize,
    /// Those of them that are no words.
    pub quoted_signs: usize,
    /// Signs with no quotes that can only be terminals.
    pub bare: usize,
    /// What would be an operator of BNF's arithmetic: `E * T`, `( E )`, `a , b`.
    pub likely_bare: usize,
    /// What means little in BNF: `(a | b)`, `item*`, `[0-9]`.
    pub sure: Vec<Span>,
    /// What is more usual in EBNF: `{ , item }`.
    pub likely: Vec<Span>,
    /// What is as usual in both: `{ list }`.
    pub even: Vec<Span>,
    pub unpaired: Vec<Span>,
    /// Each `*` or `+` between two things, and each `(` before a quote.
    pub infix: Vec<Span>,
    pub has_class: bool,
    /// Whether its commas are ISO's.
    pub has_commas: bool,
    pub has_closers: bool,
    pub has_weak_arrows: bool,
    pub has_only_letters: bool,
    /// Whether it has a word such as `aSb`, which only BNF cuts up.
    pub has_run_together: bool,
}

impl Evidence {
    pub fn gather(layout: &Layout<'_>, tokens: &[Token]) -> Self {
        let (vocabulary, text) =
            (layout.vocabulary(), |token: &Token| layout.source.slice(token.span));
        let quoted =
            tokens.iter().filter(|it| matches!(it.kind, Kind::Quoted | Kind::Escaped)).map(text);
        let quoted = Vec::from_iter(
            quoted.map(unquoted).filter(|it| it.trim() == *it || it.trim().is_empty()),
        );
        let mut evidence = Self {
            quoted: quoted.len(),
            quoted_signs: quoted
                .iter()
                .filter(|it| !it.is_empty() && !it.contains(char::is_alphanumeric))
                .count(),
            has_closers: !layout.closers.is_empty(),
            has_weak_arrows: layout.has_weak_arrows(),
            has_only_letters: vocabulary.has_only_letters,
            ..Self::default()
        };
        let is_joint = |pair: &&[Token]| {
            pair[0].kind.ends_item()
                && pair[1].kind.begins_item()
                && pair.iter().any(|it| it.kind != Kind::Name)
        };
        let commas = tokens.iter().filter(|token| token.kind == Kind::Comma).count();
        let is_flanked = |it: &[Token]| {
            [Kind::Comma, Kind::Escaped, Kind::Comma] == [0, 1, 2].map(|at| it[at].kind)
        };
        evidence.has_commas = tokens.windows(3).any(is_flanked) && evidence.quoted_signs > 0
            || commas > 0
                && match evidence.has_closers || evidence.has_weak_arrows {
                    true => {
                        quoted.contains(&",")
                            || commas >= tokens.windows(2).filter(is_joint).count()
                                && (evidence.quoted > 0 || evidence.has_closers)
                    }
                    false => {
                        quoted.contains(&",")
                            && commas >= tokens.windows(2).filter(is_joint).count()
                    }
                };
        let mentions_itself =
            |rule: &&[Token]| rule[1..].iter().any(|it| text(it) == text(&rule[0]));
        let recursive = HashSet::<&str>::from_iter(
            rules(tokens).filter(mentions_itself).map(|rule| text(&rule[0])),
        );
        for rule in rules(tokens) {
            (1..rule.len()).for_each(|at| evidence.weigh_token(layout, &vocabulary, rule, at));
            let (pairs, unpaired) = pairs(rule);
            evidence.unpaired.extend(unpaired.iter().map(|&at| rule[at].span));
            for (open, close) in pairs {
                let is_keyword = |it: &Token| {
                    it.kind == Kind::Name
                        && vocabulary.head_for(text(it)).is_none()
                        && text(it).chars().all(char::is_lowercase)
                        && text(it).len() > 1
                };
                let is_clause =
                    rule[open].kind == Kind::Open(Bracket::Square) && is_keyword(&rule[open + 1]);
                let has_list = !is_clause
                    && rule[open..close]
                        .iter()
                        .take(MOST_LOOKED_AT)
                        .any(|it| recursive.contains(text(it)));
                let is_name = |it: &Token| vocabulary.head_for(text(it)).is_some();
                let is_index = rule[open].kind == Kind::Open(Bracket::Square)
                    && rule[open - 1].kind.ends_item()
                    && close == open + 2
                    && !is_name(&rule[open + 1]);
                evidence.weigh_pair(rule, open, close, has_list || is_index, quoted.contains(&"("));
            }
        }
        evidence
    }

    fn weigh_token(
        &mut self,
        layout: &Layout<'_>,
        vocabulary: &Vocabulary<'_>,
        rule: &[Token],
        at: usize,
    ) {
        let (before, own, after) = (&rule[at - 1], &rule[at], rule.get(at + 1));
        let (text, operand) = (layout.source.slice(own.span), layout.source.slice(before.span));
        let is_run_together = |word: &str| {
            vocabulary.has_only_letters && word.len() > 1 && vocabulary.head_for(word).is_none()
        };
        match own.kind {
            Kind::Terminal if !["$", "∈", "...", "…"].contains(&text) => self.bare += 1,
            Kind::Comma if self.has_commas => self.sure.push(own.span),
            Kind::Minus if self.quoted_signs > 1 || self.quoted > 0 && self.has_closers => {
                self.even.push(own.span)
            }
            Kind::Comma | Kind::Minus => self.likely_bare += 1,
            Kind::Class if text.starts_with('[') => {
                self.has_class = true;
                self.sure.push(own.span);
            }
            Kind::Prose => self.sure.push(own.span),
            Kind::Name => {
                self.has_run_together |= is_run_together(text) && text.contains(char::is_uppercase)
            }
            Kind::Escaped
                if self.quoted > 2
                    && (text.len() > 3 && text.contains(r#"\""#)
                        || unquoted(text).trim() != unquoted(text)
                            && !unquoted(text).trim().is_empty()) =>
            {
                self.even.push(own.span)
            }
            Kind::Postfix => {
                let is_infix = after.is_some_and(|next| {
                    next.kind.begins_item() && is_glued(own, next) == is_glued(before, own)
                });
                let is_own = operand == layout.source.slice(rule[0].span);
                match before.kind {
                    Kind::Close(_) | Kind::Class if !is_infix && is_glued(before, own) => {
                        self.sure.push(own.span)
                    }
                    Kind::Escaped | Kind::Quoted if is_glued(before, own) => {
                        self.sure.push(own.span)
                    }
                    _ if is_own || before.kind == Kind::Name && is_run_together(operand) => {
                        self.likely_bare += 1
                    }
                    _ if is_infix => {
                        self.likely_bare += 1;
                        let recurs = after.is_some_and(|it| {
                            layout.source.slice(it.span) == layout.source.slice(rule[0].span)
                        });
                        if !recurs {
                            self.infix.push(own.span);
                        }
                    }
                    _ if !is_glued(before, own) => self.even.push(own.span),
                    _ if operand.chars().count() == 1 => self.likely.push(own.span),
                    _ => self.sure.push(own.span),
                }
            }
            _ => {}
        }
    }

    /// `is_usual` is whether programs have such brackets around what these hold.
    fn weigh_pair(
        &mut self,
        rule: &[Token],
        open: usize,
        close: usize,
        is_usual: bool,
        quotes_parentheses: bool,
    ) {
        let (span, first) = (rule[open].span, &rule[open + 1]);
        let is_tight = is_glued(&rule[open], first)
            && !is_glued(&rule[open - 1], &rule[open])
            && !self.has_only_letters;
        if has_choice(&rule[open + 1..close]) {
            self.sure.push(span);
        } else if rule[open].kind == Kind::Open(Bracket::Round) {
            let is_repeated = rule.get(close + 1).is_some_and(|next| next.kind == Kind::Postfix);
            if quotes_parentheses {
                self.even.push(span);
            }
            self.likely_bare += usize::from(!is_repeated && !quotes_parentheses);
            if first.kind == Kind::Escaped && close > open + 2 {
                self.infix.push(span);
            }
        } else if is_usual && first.kind != Kind::Terminal && !is_tight {
            self.even.push(span);
        } else {
            self.likely.push(span);
        }
    }

    /// Whether terminals that are signs are written in quotes, but for mistakes.
    pub fn quotes_signs(&self) -> bool {
        self.quoted_signs > 0 && 2 * self.bare <= self.quoted_signs
    }

    pub fn operators(&self) -> usize {
        self.sure.len() + self.likely.len()
    }

    pub fn has_no_bare_sign(&self) -> bool {
        self.bare + self.unpaired.len() + self.likely_bare == 0
    }

    pub fn has_ebnf_layout(&self) -> bool {
        self.has_closers || self.has_weak_arrows
    }
}

/// Whether a `|` stands between two things, and in no brackets of its own.
pub(super) fn has_choice(inside: &[Token]) -> bool {
    let mut depth = 0;
    inside.iter().enumerate().take(MOST_LOOKED_AT).any(|(at, token)| {
        depth += i32::from(matches!(token.kind, Kind::Open(_)))
            - i32::from(matches!(token.kind, Kind::Close(_)));
        token.kind == Kind::Bar && depth == 0 && at > 0 && at + 1 < inside.len()
    })
}

/// In tokens, so that deep brackets do not take quadratic time.
const MOST_LOOKED_AT: usize = 200;
