//! A grammar as text that loads again.

mod extended;
mod tokens;

use std::collections::HashSet;

pub(crate) use tokens::lost_tokens;

use super::grammar::lexer::Basis;
use super::grammar::{Grammar, Notation, Origin, Rule, RuleId, Symbol, Terminal};
use super::read::textbook::lexer::is_plain_bnf;
use super::shortest::Shortest;
use crate::sort::StableSort;

const WIDTH: usize = 100;

struct Printer<'a> {
    grammar: &'a Grammar,
    /// The start first, then in the order of their productions, each with its alternatives.
    rules: Vec<(RuleId, Vec<&'a [Symbol]>)>,
    names: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
enum Quoting {
    WhereNeeded,
    /// Bare brackets might be taken for those of EBNF.
    Everywhere,
}

/// `None` if its start symbol derives nothing.
pub(crate) fn print(grammar: &Grammar, notation: Notation) -> Option<String> {
    let shortest = Shortest::new(grammar);
    let live =
        grammar.productions.iter().filter(|each| shortest.length_of_all(&each.symbols).is_some());
    // LALRPOP's own lexer has no token for the end.
    let marker =
        grammar.end_marker.filter(|_| notation == Notation::Lalrpop && grammar.has_lexer());
    let mut grammar = grammar.with_productions(live.cloned().map(|mut each| {
        each.symbols.retain(|it| marker.is_none() || it.terminal() != marker);
        each
    }));
    if notation != Notation::Lalrpop {
        grammar = grammar.productive();
    }
    let written = grammar
        .rule_ids()
        .filter(|&rule| grammar[rule].origin == Origin::Written || grammar.starts.contains(&rule));
    let is_wanted = grammar.reachable_from(written.collect());
    let has_alternatives = |rule: RuleId| !grammar[rule].productions.is_empty();
    let mut order = Vec::from_iter(
        grammar.rule_ids().filter(|&rule| is_wanted[rule.0] && has_alternatives(rule)),
    );
    order.stable_sort_by_key(|&rule| (rule != grammar.starts[0], grammar[rule].productions[0]));
    order.first().filter(|&&first| first == grammar.starts[0])?;
    let rules = order
        .into_iter()
        .map(|rule| (rule, grammar.alternatives(rule).map(|each| &each.symbols[..]).collect()));
    let printer =
        Printer { grammar: &grammar, rules: rules.collect(), names: names(&grammar, notation) };
    Some(match notation {
        Notation::Lalrpop => printer.lalrpop(),
        Notation::Ebnf => printer.extended() + &tokens::pattern_lines(&grammar, "::="),
        _ => Some(printer.textbook(Quoting::WhereNeeded))
            .filter(|text| is_plain_bnf(text))
            .unwrap_or_else(|| printer.textbook(Quoting::Everywhere)),
    })
}

/// A name for each rule that the notation can hold.
fn names(grammar: &Grammar, notation: Notation) -> Vec<String> {
    let is_bare = |terminal: &&Terminal| matches!(terminal, Terminal::Bare(_));
    let mut taken: HashSet<String> =
        grammar.terminals.iter().filter(is_bare).map(Terminal::name).collect();
    let has_own_name = |rule: &Rule| {
        rule.origin == Origin::Written
            && (!rule.name.contains([' ', '.']) || rule.name.starts_with('<'))
            && rule.name.starts_with(|it: char| it.is_alphabetic() || "<_".contains(it))
            && !rule.name.contains(['(', '[', '{', '*', '+', '?', '"'])
    };
    let keeps_names = notation != Notation::Lalrpop && grammar.notation != Notation::Lalrpop;
    taken.extend(
        grammar
            .rules
            .iter()
            .filter(|rule| keeps_names && has_own_name(rule))
            .map(|rule| rule.name.clone()),
    );
    let name = |rule: &Rule| {
        let given = &rule.name;
        if keeps_names && has_own_name(rule) {
            return given.to_string();
        }
        let suffix = match rule.origin {
            Origin::Star if given.starts_with('{') => "Star",
            Origin::Plus if given.starts_with('{') => "Plus",
            Origin::Optional if given.starts_with('[') => "Opt",
            _ => "",
        };
        // In ANTLR a `'` is a quote, and no prime.
        let given = if grammar.notation == Notation::Antlr && rule.origin.is_anonymous() {
            &given.replace('\'', " ")
        } else {
            given
        };
        let words = given
            .split(|it: char| !it.is_alphanumeric() && !"_'*+?".contains(it))
            .filter(|word| !word.is_empty());
        let given = Vec::from_iter(words).join(if grammar.notation == Notation::Lalrpop {
            ""
        } else {
            "_"
        }) + suffix;
        let spelt = given
            .replace('\'', "Tail")
            .replace('*', "Star")
            .replace('+', "Plus")
            .replace('?', "Opt");
        let stem = String::from_iter(
            spelt
                .chars()
                .filter(|it| it.is_alphabetic() || it.is_ascii_digit() || *it == '_')
                .take(60),
        );
        let is_keyword = [
            "use", "grammar", "pub", "if", "mut", "match", "else", "extern", "enum", "type", "in",
            "for", "where", "dyn", "epsilon",
        ]
        .contains(&stem.as_str());
        let stem = if stem.starts_with(char::is_alphabetic) && !is_keyword {
            stem
        } else {
            format!("Rule{stem}")
        };
        let mut names =
            [stem.clone()].into_iter().chain((2..).map(|count| format!("{stem}{count}")));
        names.find(|name| taken.insert(name.clone())).unwrap_or_default()
    };
    grammar.rules.iter().map(name).collect()
}

impl Printer<'_> {
    fn textbook(&self, quoting: Quoting) -> String {
        let symbols = || self.rules.iter().flat_map(|(_, alternatives)| alternatives);
        let is_spaced = symbols().any(|symbols| symbols.len() > 1);
        let terminal = |terminal: &Terminal| {
            if let Some(token) = tokens::in_textbook(self.grammar, terminal) {
                return token;
            }
            let text = terminal.name();
            let is_sign = text.chars().count() == 1
                && !text.contains(|it: char| it.is_alphanumeric() || it.is_whitespace());
            let is_word = text.chars().all(|it| it.is_ascii_lowercase() || it.is_ascii_digit())
                && (is_spaced || text.len() == 1);
            let is_special = [
                "|", "#", "\"", "'", "`", "“", "‘", "<", "∈", "eps", "epsilon", "empty", "lambda",
                "nothing", "any",
            ]
            .contains(&text.as_str());
            if quoting == Quoting::WhereNeeded
                && (is_sign || is_word)
                && !is_special
                && !self.names.contains(&text)
            {
                return text;
            }
            let (open, close) = [('"', '"'), ('\'', '\''), ('`', '`')]
                .into_iter()
                .find(|(_, close)| !text.contains(*close))
                .unwrap_or(('“', '”'));
            format!("{open}{text}{close}")
        };
        let mut text = String::new();
        for (rule, alternatives) in &self.rules {
            let spelt = Vec::from_iter(
                alternatives
                    .iter()
                    .map(|symbols| self.row(symbols, terminal).unwrap_or("ε".into())),
            );
            text += &self.rule(*rule, "->", &spelt);
        }
        text + &tokens::pattern_lines(self.grammar, "->")
    }

    fn rule(&self, rule: RuleId, arrow: &str, alternatives: &[String]) -> String {
        let name = &self.names[rule.0];
        let line = format!("{name} {arrow} {}\n", alternatives.join(" | "));
        if line.chars().count() <= WIDTH {
            line
        } else {
            format!("{name} {arrow} {}\n", alternatives.join("\n    | "))
        }
    }

    fn lalrpop(&self) -> String {
        let grammar = self.grammar;
        let mut parts = vec!["grammar;\n".to_string()];
        // Only a LALRPOP file has the block that a bare name needs.
        let terminal = |terminal: &Terminal| match terminal {
            Terminal::Bare(_) | Terminal::Character(_)
                if grammar.notation != Notation::Lalrpop
                    || grammar.lexer.basis != Basis::Lalrpop && grammar.has_lexer() =>
            {
                Terminal::Quoted(terminal.name()).to_string()
            }
            _ => terminal.to_string(),
        };
        for (rule, alternatives) in &self.rules {
            let row = |symbols: &&[Symbol]| {
                format!(
                    "    {}=> (),\n",
                    self.row(symbols, terminal).map_or(String::new(), |row| row + " ")
                )
            };
            let visibility = if grammar.starts.contains(rule) {
                "pub "
            } else if grammar[*rule].is_inline {
                "#[inline]\n"
            } else {
                ""
            };
            parts.push(format!(
                "{visibility}{}: () = {{\n{}}};\n",
                self.names[rule.0],
                String::from_iter(alternatives.iter().map(row))
            ));
        }
        if let Some(block) = tokens::match_block(grammar, terminal) {
            parts.push(block);
            return parts.join("\n");
        }
        let blocks = grammar.token_blocks.iter().map(|&block| grammar.source.slice(block));
        parts.extend(blocks.map(|block| block.replace("\r\n", "\n") + "\n"));
        // A pattern that no alternative is left with still decides how the input is cut up.
        if grammar.lexer.basis == Basis::Lalrpop && grammar.token_blocks.is_empty() {
            let used: HashSet<_> =
                self.rules.iter().flat_map(|(_, all)| all).flat_map(|symbols| *symbols).collect();
            let unused = grammar.lexer.rules.iter().filter(|rule| {
                rule.terminal().is_some_and(|id| !used.contains(&Symbol::Terminal(id)))
            });
            let entries = String::from_iter(unused.map(|rule| format!("{}, ", rule.pattern)));
            if !entries.is_empty() {
                parts.push(format!("match {{ {entries}_ }}\n"));
            }
        }
        parts.join("\n")
    }

    /// `None` if it is empty.
    fn row(&self, symbols: &[Symbol], terminal: impl Fn(&Terminal) -> String) -> Option<String> {
        let words = symbols.iter().map(|symbol| match *symbol {
            Symbol::Rule(rule) => self.names[rule.0].clone(),
            Symbol::Terminal(id) => terminal(&self.grammar[id]),
        });
        Some(Vec::from_iter(words).join(" ")).filter(|row| !row.is_empty())
    }
}
