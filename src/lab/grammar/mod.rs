//! A context-free grammar with no macros left in it.

pub(crate) mod lexer;

use std::collections::{HashMap, HashSet};
use std::fmt;
use std::ops::Index;
use std::sync::Arc;

use lexer::{Lexer, Spelling};
use rustc_hash::FxHashMap;

pub(crate) use super::notation::{Notation, Tool};
use super::precedence::{Construction, Counts, Precedence};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Place, Source, Span};
pub(crate) use crate::syntax::TerminalId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct RuleId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ProductionId(pub usize);

impl TerminalId {
    /// The end of the input.
    pub const END: Self = Self(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Symbol {
    Terminal(TerminalId),
    Rule(RuleId),
}

impl Symbol {
    pub fn rule(self) -> Option<RuleId> {
        if let Self::Rule(rule) = self { Some(rule) } else { None }
    }

    pub fn terminal(self) -> Option<TerminalId> {
        if let Self::Terminal(terminal) = self { Some(terminal) } else { None }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Terminal {
    End,
    Quoted(String),
    /// Yacc's `'+'`, which is not its `"+"`.
    Character(char),
    Regex(String),
    Bare(String),
    /// LALRPOP's `!` or Yacc's `error`, which stands for a syntax error and matches no token.
    Error,
}

impl Terminal {
    /// With no quotes, unless it is a regex.
    pub fn name(&self) -> String {
        match self {
            Self::Quoted(text) => text.clone(),
            Self::Character(character) => character.to_string(),
            _ => self.to_string(),
        }
    }
}

/// As its generator reads it.
impl fmt::Display for Terminal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::End => f.write_str("$"),
            Self::Error => f.write_str("!"),
            Self::Bare(name) => f.write_str(name),
            Self::Character(character) => write!(f, "{character:?}"),
            Self::Quoted(text) => {
                let escaped = text.chars().map(|character| match character {
                    '"' | '\\' => format!("\\{character}"),
                    '\n' | '\r' | '\t' => character.escape_default().to_string(),
                    '\0'..' ' | '\x7F' => format!("\\x{:02x}", character as u8),
                    _ => character.to_string(),
                });
                write!(f, "\"{}\"", String::from_iter(escaped))
            }
            Self::Regex(text) => {
                let mut hashes = String::new();
                while text.contains(&format!("\"{hashes}")) {
                    hashes.push('#');
                }
                write!(f, "r{hashes}\"{text}\"{hashes}")
            }
        }
    }
}

/// Why a rule is in the grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Written,
    /// A level of a rule with `#[precedence]`, other than its loosest.
    Level(RuleId),
    /// A macro with its arguments.
    Instance,
    /// The same, from Menhir's standard library.
    Standard,
    /// An action in the middle of a Yacc rule, which matches nothing.
    Action,
    /// `[a-z]`, with an alternative for each character.
    Class,
    Group,
    Optional,
    Star,
    Plus,
    /// A start symbol and then the end of the input.
    Whole,
}

impl Origin {
    /// Whether the user wrote it as a part of an alternative, and not as a rule.
    pub fn is_anonymous(self) -> bool {
        !matches!(self, Self::Written | Self::Level(_) | Self::Instance | Self::Whole)
    }

    /// Whether several places share its productions, which therefore stand in none of them.
    pub fn is_shared(self) -> bool {
        matches!(self, Self::Plus | Self::Standard | Self::Class)
    }
}

#[derive(Clone)]
pub(crate) struct Rule {
    pub name: String,
    /// Its name where it is defined, or if it has no definition, its first use.
    pub span: Span,
    pub origin: Origin,
    pub is_inline: bool,
    pub productions: Vec<ProductionId>,
}

#[derive(Clone)]
pub(crate) struct Production {
    pub rule: RuleId,
    pub symbols: Vec<Symbol>,
    /// Where each symbol is written.
    pub spans: Vec<Span>,
    pub span: Span,
    /// Whether it only hands on the value of one other rule.
    pub is_passage: bool,
    /// What a `%prec` gives it.
    pub precedence: Option<Precedence>,
}

impl Production {
    /// One that nobody wrote symbol by symbol.
    pub fn implied(rule: RuleId, symbols: Vec<Symbol>, span: Span) -> Self {
        let spans = vec![span; symbols.len()];
        Self { rule, symbols, spans, span, is_passage: false, precedence: None }
    }
}

#[derive(Clone)]
pub(crate) struct Grammar {
    pub source: Source,
    pub notation: Notation,
    pub terminals: Vec<Terminal>,
    pub rules: Vec<Rule>,
    pub productions: Vec<Production>,
    pub starts: Vec<RuleId>,
    pub lexer: Lexer,
    pub spelling: Option<Arc<Spelling>>,
    /// Its `match` and `extern` blocks.
    pub token_blocks: Vec<Span>,
    /// Other spellings of terminals: the `"+"` of `%token PLUS "+"`.
    pub aliases: Vec<(String, TerminalId)>,
    /// A token such as `EOF`, which a lexer gives at the end of the input.
    pub end_marker: Option<TerminalId>,
    pub policy: Policy,
}

macro_rules! indexed_by {
    ($id:ty, $field:ident: $item:ty) => {
        impl Index<$id> for Grammar {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$field[id.0]
            }
        }
    };
}

indexed_by!(TerminalId, terminals: Terminal);
indexed_by!(RuleId, rules: Rule);
indexed_by!(ProductionId, productions: Production);

impl Grammar {
    pub fn new(source: &Source, notation: Notation) -> Self {
        Self {
            source: source.clone(),
            notation,
            terminals: vec![Terminal::End],
            rules: Vec::new(),
            productions: Vec::new(),
            starts: Vec::new(),
            lexer: Lexer::default(),
            spelling: None,
            token_blocks: Vec::new(),
            aliases: Vec::new(),
            end_marker: None,
            policy: Policy::of(notation),
        }
    }

    pub fn add_rule(&mut self, name: String, span: Span, origin: Origin) -> RuleId {
        let is_inline = matches!(origin, Origin::Group | Origin::Optional | Origin::Star);
        self.rules.push(Rule { name, span, origin, is_inline, productions: Vec::new() });
        RuleId(self.rules.len() - 1)
    }

    pub fn add(&mut self, production: Production) {
        self.rules[production.rule.0].productions.push(ProductionId(self.productions.len()));
        self.productions.push(production);
    }

    /// Adds a production that nobody wrote, and so stands where its rule does.
    pub fn add_implied(&mut self, rule: RuleId, symbols: Vec<Symbol>) {
        self.add(Production::implied(rule, symbols, self[rule].span));
    }

    /// The same rules and terminals, with other productions.
    pub fn with_productions(&self, productions: impl IntoIterator<Item = Production>) -> Self {
        let emptied = |rule: &Rule| Rule { productions: Vec::new(), ..rule.clone() };
        let mut grammar = Self {
            terminals: self.terminals.clone(),
            rules: self.rules.iter().map(emptied).collect(),
            starts: self.starts.clone(),
            lexer: self.lexer.clone(),
            spelling: self.spelling.clone(),
            token_blocks: self.token_blocks.clone(),
            aliases: self.aliases.clone(),
            end_marker: self.end_marker,
            policy: self.policy.clone(),
            ..Self::new(&self.source, self.notation)
        };
        productions.into_iter().for_each(|production| grammar.add(production));
        grammar
    }

    /// Each start symbol gives way to a rule for it and the end of the input.
    pub fn augmented(mut self) -> Self {
        for index in 0..self.starts.len() {
            let start = self.starts[index];
            let whole = self.add_rule(self[start].name.clone(), self[start].span, Origin::Whole);
            self.add_implied(whole, vec![Symbol::Rule(start), Symbol::Terminal(TerminalId::END)]);
            self.starts[index] = whole;
        }
        self
    }

    /// `X+` as `X X*`, and `X*` as `X X*` or nothing, which a top-down parser can follow.
    pub fn with_right_recursive_lists(&self) -> Self {
        let is_list = |rule: RuleId| matches!(self[rule].origin, Origin::Plus | Origin::Star);
        let first_symbol = |rule| self.alternatives(rule).next()?.symbols.first().copied();
        let with_origin = |origin| self.rule_ids().filter(move |&rule| self[rule].origin == origin);
        let stars: HashMap<_, _> = with_origin(Origin::Star)
            .filter_map(|star| Some((first_symbol(star)?.rule()?, star)))
            .collect();
        let others = self.productions.iter().filter(|production| !is_list(production.rule));
        let elements = with_origin(Origin::Plus).filter_map(first_symbol);
        let used: HashSet<_> =
            others.clone().flat_map(|it| it.symbols.iter().copied()).chain(elements).collect();
        let mut grammar = self.with_productions(others.cloned());
        for plus in with_origin(Origin::Plus) {
            let Some(element) = first_symbol(plus) else { continue };
            let star = stars.get(&plus).copied().unwrap_or_else(|| {
                let name = format!("{}*", self.spell(element));
                grammar.add_rule(name, self[plus].span, Origin::Star)
            });
            let row = vec![element, Symbol::Rule(star)];
            if used.contains(&Symbol::Rule(plus)) {
                grammar.add_implied(plus, row.clone());
            }
            grammar.add_implied(star, row);
            grammar.add_implied(star, Vec::new());
        }
        grammar
    }

    /// With no trace of Yacc's actions.
    pub fn without_actions(&self) -> Self {
        let is_action =
            |symbol: Symbol| symbol.rule().is_some_and(|it| self[it].origin == Origin::Action);
        self.with_productions(self.productions.iter().map(|production| {
            let parts = production.symbols.iter().zip(&production.spans);
            let (symbols, spans) = parts.filter(|(symbol, _)| !is_action(**symbol)).unzip();
            Production { symbols, spans, ..*production }
        }))
    }

    /// Those that have a name of the user's, and some alternative.
    pub fn named_rules(&self) -> impl Iterator<Item = RuleId> {
        self.rule_ids()
            .filter(|&rule| !self[rule].origin.is_anonymous() && !self[rule].productions.is_empty())
    }

    /// One of the user's own rules. The marks of `<rule>` need not be typed.
    pub fn written_rule(&self, name: &str) -> Option<RuleId> {
        let is_called = |own: &str| {
            own == name || own.strip_prefix('<').and_then(|it| it.strip_suffix('>')) == Some(name)
        };
        self.rule_ids()
            .find(|&rule| self[rule].origin == Origin::Written && is_called(&self[rule].name))
    }

    pub fn rule_ids(&self) -> impl Iterator<Item = RuleId> + use<> {
        (0..self.rules.len()).map(RuleId)
    }

    /// Those that a token can be.
    pub fn token_ids(&self) -> impl Iterator<Item = TerminalId> {
        (1..self.terminals.len()).map(TerminalId).filter(|&id| self[id] != Terminal::Error)
    }

    pub fn alternatives(&self, rule: RuleId) -> impl Iterator<Item = &Production> {
        self[rule].productions.iter().map(|&id| &self[id])
    }

    /// Whether one of its own alternatives has it.
    pub fn is_recursive(&self, rule: RuleId) -> bool {
        self.alternatives(rule).any(|production| production.symbols.contains(&Symbol::Rule(rule)))
    }

    /// For each rule, whether any of some rules leads to it.
    pub fn reachable_from(&self, mut pending: Vec<RuleId>) -> Vec<bool> {
        let mut is_reached = vec![false; self.rules.len()];
        while let Some(rule) = pending.pop() {
            if !std::mem::replace(&mut is_reached[rule.0], true) {
                let symbols = self.alternatives(rule).flat_map(|production| &production.symbols);
                pending.extend(symbols.filter_map(|symbol| symbol.rule()));
            }
        }
        is_reached
    }

    /// With only the productions that a start symbol leads to.
    pub fn reachable(&self) -> Self {
        let is_reached = self.reachable_from(self.starts.clone());
        self.with_productions(self.productions.iter().filter(|it| is_reached[it.rule.0]).cloned())
    }

    /// The terminal's number. It is added if the grammar lacks it.
    pub fn terminal_id(&mut self, terminal: &Terminal) -> TerminalId {
        TerminalId(self.terminals.iter().position(|it| it == terminal).unwrap_or_else(|| {
            self.terminals.push(terminal.clone());
            self.terminals.len() - 1
        }))
    }

    pub fn first_use(&self, terminal: TerminalId) -> Span {
        let uses = self.productions.iter().flat_map(|it| it.symbols.iter().zip(&it.spans));
        uses.filter(|it| *it.0 == Symbol::Terminal(terminal))
            .map(|it| *it.1)
            .min()
            .unwrap_or_default()
    }

    pub fn place(&self, span: Span) -> Place {
        self.source.place(span)
    }

    /// A level of precedence goes by the name of its rule.
    pub fn written_name(&self, rule: RuleId) -> &str {
        &self[if let Origin::Level(whole) = self[rule].origin { whole } else { rule }].name
    }

    /// As the grammar's own notation writes it.
    pub fn spell(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Rule(rule) => self[rule].name.clone(),
            Symbol::Terminal(id) => match &self[id] {
                Terminal::Error if self.notation.tool().is_some() => "error".into(),
                Terminal::Quoted(text)
                    if matches!(self.notation, Notation::Bnf | Notation::Jflap) =>
                {
                    let is_plain = !text.contains(char::is_whitespace) && !"$ε".contains(text);
                    if is_plain { text.clone() } else { self[id].to_string() }
                }
                terminal => terminal.to_string(),
            },
        }
    }

    /// With no quotes, unless it could then be taken for the end of the input.
    pub fn bare_name(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Terminal(id) if self[id] != Terminal::Quoted("$".into()) => self[id].name(),
            _ => self.spell(symbol),
        }
    }

    /// With only what the first start symbol leads to.
    pub fn of_first_start(&self) -> Self {
        Self { starts: vec![self.starts[0]], ..self.clone() }.reachable()
    }

    /// With `ε` for none.
    pub fn spell_all(&self, symbols: &[Symbol]) -> String {
        match symbols {
            [] => "ε".into(),
            _ => Vec::from_iter(symbols.iter().map(|&symbol| self.spell(symbol))).join(" "),
        }
    }

    /// `A -> b C`
    pub fn spell_production(&self, id: ProductionId) -> String {
        format!("{} -> {}", self[self[id].rule].name, self.spell_all(&self[id].symbols))
    }

    /// The error for work that was stopped. `what` is a clause: "it has too many states".
    pub fn too_large(&self, what: &str) -> Diagnostic {
        let span = self.starts.first().map_or(Span::default(), |&start| self[start].span);
        let message = format!("this grammar is too large: {what}");
        Diagnostic::meaning(Code::GrammarLimit, self.place(span), message)
    }
}

#[derive(Clone, Default)]
pub(crate) struct Policy {
    pub construction: Construction,
    pub precedences: FxHashMap<TerminalId, Precedence>,
    /// What `%expect` allows, and where.
    pub expected: Option<(Counts, Span)>,
    /// `%token END 0`
    pub is_marker_the_end: bool,
    /// `%no-default-prec`
    pub needs_prec: bool,
    /// `%glr-parser`: at a conflict, the parser tries every way.
    pub is_glr: bool,
    /// The repetitions that ANTLR ends as soon as it can.
    pub lazy: Vec<RuleId>,
}

impl Policy {
    pub fn of(notation: Notation) -> Self {
        let construction = match notation.tool() {
            Some(Tool::Bison | Tool::Ocamlyacc) => Construction::Lalr,
            _ => Construction::Lr1,
        };
        Self { construction, ..Self::default() }
    }
}
