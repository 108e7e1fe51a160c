//! Which terminals a grammar has, and how its lexer tells them apart.

use std::collections::HashMap;

use super::written::{Declarations, MatchEntry, Pattern, Written};
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Code, Diagnostic};
use crate::lab::grammar::lexer::{Basis, Effect, TokenRule};
use crate::lab::grammar::{Grammar, Notation, Terminal, TerminalId};
use crate::lab::precedence::Precedence;
use crate::source::Span;

pub(super) struct Terminals<'a> {
    declarations: &'a Declarations,
    /// The name that each alias is of.
    aliased: HashMap<&'a str, &'a str>,
    ids: HashMap<Terminal, TerminalId>,
    undeclared: Undeclared,
    pub errors: Vec<Diagnostic>,
}

/// What becomes of a terminal that no block declares.
#[derive(Clone, Copy)]
enum Undeclared {
    Named,
    /// It joins the lexer at this tier.
    Matched(usize),
    /// The block's keyword.
    Refused(Span),
    /// The same, unless it could be a new keyword or sign.
    Added(Span),
}

impl<'a> Terminals<'a> {
    /// Reads the `match` and `extern` blocks.
    pub fn declare(grammar: &mut Grammar, written: &'a Written) -> Self {
        let declarations = &written.declarations;
        let aliased =
            declarations.aliases.iter().map(|(name, alias)| (&**alias, &**name)).collect();
        grammar.policy.construction =
            declarations.construction.unwrap_or(grammar.policy.construction);
        grammar.policy.expected = declarations.expected;
        grammar.policy.is_marker_the_end = declarations.is_marker_the_end;
        grammar.policy.needs_prec = declarations.needs_prec;
        grammar.policy.is_glr = declarations.is_glr;
        let mut terminals = Self {
            declarations,
            aliased,
            ids: HashMap::new(),
            undeclared: Undeclared::Named,
            errors: Vec::new(),
        };
        let external = written.externs.iter().find(|block| block.terminals.is_some());
        let keywords = Vec::from_iter(written.matches.iter().map(|block| block.keyword));
        let extra_match = keywords.get(usize::from(external.is_none())).copied();
        for keyword in extra_match.into_iter().chain(written.externs.get(1).map(|it| it.keyword)) {
            let message = "a grammar has one `extern` and one `match`, and no `match` if the `extern` has an `enum`";
            terminals.errors.push(Diagnostic::meaning(
                Code::MalformedGrammar,
                grammar.place(keyword),
                message,
            ));
        }
        grammar.token_blocks.extend(written.matches.iter().map(|block| block.span));
        grammar.token_blocks.extend(written.externs.iter().map(|block| block.span));
        if let Some(block) = external {
            for (_, item) in block.terminals.iter().flatten() {
                terminals.add(grammar, item.declared());
            }
            terminals.undeclared = if written.adds_terminals {
                Undeclared::Added(block.keyword)
            } else {
                Undeclared::Refused(block.keyword)
            };
        } else if grammar.notation == Notation::Lalrpop {
            grammar.lexer.basis = Basis::Lalrpop;
            terminals.undeclared = Undeclared::Matched(0);
            if let Some(block) = written.matches.first() {
                terminals.undeclared = Undeclared::Refused(block.keyword);
                terminals.read_tiers(grammar, &block.tiers);
            }
        }
        terminals
    }

    fn read_tiers(&mut self, grammar: &mut Grammar, tiers: &[Vec<MatchEntry>]) {
        let mut seen = HashMap::new();
        for (entries, tier) in tiers.iter().zip((0..tiers.len()).rev()) {
            for entry in entries {
                let (Pattern { terminal: pattern, span }, terminal) = match entry {
                    MatchEntry::Rest => {
                        self.undeclared = Undeclared::Matched(tier);
                        continue;
                    }
                    MatchEntry::Token(pattern, item) => {
                        (pattern, Some(self.add(grammar, item.declared())))
                    }
                    MatchEntry::Skip(pattern) => (pattern, None),
                };
                if let Some(first) = seen.insert(pattern, *span) {
                    let message = format!("{} is matched twice", quoted(&pattern.to_string()));
                    let error =
                        Diagnostic::meaning(Code::DuplicateName, grammar.place(*span), message);
                    self.errors.push(error.label(first, "it is first matched here"));
                }
                add_token_rule(grammar, pattern, *span, tier, terminal);
            }
        }
    }

    fn add(&mut self, grammar: &mut Grammar, terminal: Terminal) -> TerminalId {
        let id = TerminalId(grammar.terminals.len());
        let known = *self.ids.entry(terminal.clone()).or_insert(id);
        if known == id {
            if let precedence @ Precedence::Level(..) = self.precedence(&terminal) {
                grammar.policy.precedences.insert(id, precedence);
            }
            grammar.aliases.extend(self.alias(&terminal).map(|alias| (alias.clone(), id)));
            if self.declarations.end_marker.as_ref() == Some(&terminal) {
                grammar.end_marker = Some(id);
            }
            grammar.terminals.push(terminal);
        }
        known
    }

    fn alias(&self, terminal: &Terminal) -> Option<&'a String> {
        if let Terminal::Bare(name) = terminal { self.declarations.aliases.get(name) } else { None }
    }

    /// The token that a terminal is an alias of, or else itself.
    pub fn meant(&self, terminal: &Terminal) -> Terminal {
        let name =
            if let Terminal::Quoted(text) = terminal { self.aliased.get(&**text) } else { None };
        name.map_or_else(|| terminal.clone(), |name| Terminal::Bare(name.to_string()))
    }

    pub fn precedence(&self, terminal: &Terminal) -> Precedence {
        let levels = &self.declarations.precedences;
        let of_alias = || levels.get(&Terminal::Quoted(self.alias(terminal)?.clone()));
        levels.get(terminal).or_else(of_alias).copied().unwrap_or(Precedence::Missing)
    }

    /// For a terminal that an alternative has.
    pub fn used(&mut self, grammar: &mut Grammar, terminal: &Terminal, span: Span) -> TerminalId {
        if let Some(&id) = self.ids.get(terminal) {
            return id;
        }
        let id = self.add(grammar, terminal.clone());
        match (terminal, self.undeclared) {
            (Terminal::Bare(_) | Terminal::Error, _) | (_, Undeclared::Named) => {}
            (_, Undeclared::Matched(tier)) => {
                add_token_rule(grammar, terminal, span, tier, Some(id))
            }
            (Terminal::Quoted(text), Undeclared::Added(_)) if !text.starts_with("Tok_") => {}
            (_, Undeclared::Refused(keyword) | Undeclared::Added(keyword)) => {
                let block = grammar.source.slice(keyword);
                let message = format!(
                    "the terminal {} is not in the `{block}` block",
                    quoted(&terminal.to_string())
                );
                let advice = if block == "match" {
                    "add it to this block, or add `_`"
                } else {
                    "add it to this block"
                };
                let declared =
                    Vec::from_iter(grammar.terminals.iter().take(500).map(Terminal::to_string));
                let rivals =
                    declared.iter().map(String::as_str).filter(|_| terminal.name().len() > 3);
                let error = Diagnostic::meaning(Code::UndefinedRule, grammar.place(span), message);
                self.errors.push(error.label(keyword, advice).suggesting(rivals));
            }
        }
        id
    }
}

fn add_token_rule(
    grammar: &mut Grammar,
    pattern: &Terminal,
    span: Span,
    tier: usize,
    terminal: Option<TerminalId>,
) {
    // Within a tier, a quoted terminal beats a regex.
    let rank = 2 * tier + usize::from(matches!(pattern, Terminal::Quoted(_)));
    let effect = terminal.map_or(Effect::Skip, Effect::Token);
    grammar.lexer.rules.push(TokenRule::new(pattern.clone(), grammar.place(span), rank, effect));
}
