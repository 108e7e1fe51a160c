//! From a grammar as it is written to plain productions, made just as LALRPOP makes them: whether
//! there is a conflict depends on that.

use std::collections::{HashMap, VecDeque};

use regex_automata::nfa::thompson::pikevm::PikeVM;

use super::attributes::{Side, levels};
use super::names::{Meaning, Names};
use super::terminals::Terminals;
use super::written::{
    Alternative, Comparison, Condition, Definition, Item, ItemKind, Name, Repetition, Written,
    attribute,
};
use crate::diagnostic::wording::{counted, quoted};
use crate::diagnostic::{Code, Diagnostic};
use crate::lab::grammar::{Grammar, Notation, Origin, Production, RuleId, Symbol, Terminal};
use crate::source::Span;
use crate::stack::descend;

/// A macro that calls itself with ever larger arguments soon passes one of these.
const LONGEST_NAME: usize = 2000;
const MOST_SYMBOLS: usize = 200_000;
const MOST_TERMINALS: usize = 4000;

/// What an item stands for. A terminal that only a condition looks at is never declared.
#[derive(Clone)]
enum Value {
    Terminal(Terminal),
    Rule(RuleId),
}

#[derive(Default)]
struct Scope<'a> {
    arguments: HashMap<&'a str, Value>,
    /// For each use of a rule inside itself, the level of precedence that it means.
    levels: HashMap<Span, RuleId>,
}

struct Expander<'a> {
    grammar: Grammar,
    names: &'a Names<'a>,
    terminals: Terminals,
    /// Each rule by its name. Two items share a rule only if they are written alike.
    rules: HashMap<String, RuleId>,
    instances: VecDeque<(RuleId, &'a Definition, Scope<'a>)>,
    symbols: usize,
    errors: Vec<Diagnostic>,
}

/// The work was stopped.
type Expanded<T> = Result<T, Box<Diagnostic>>;

pub(super) fn expand<'a>(
    mut grammar: Grammar,
    written: &'a Written,
    names: &'a Names<'a>,
    found: &mut Vec<Diagnostic>,
) -> Option<Grammar> {
    let mut expander = Expander {
        terminals: Terminals::declare(&mut grammar, written),
        grammar,
        names,
        rules: HashMap::new(),
        instances: VecDeque::new(),
        symbols: 0,
        errors: Vec::new(),
    };
    let result = expander.run(written);
    found.extend(expander.terminals.errors.into_iter().chain(expander.errors));
    result.map_err(|error| found.push(*error)).ok().map(|()| expander.grammar)
}

impl<'a> Expander<'a> {
    fn run(&mut self, written: &'a Written) -> Expanded<()> {
        let plain = || written.definitions.iter().filter(|each| each.parameters.is_empty());
        let mut rules = Vec::new();
        for definition in plain() {
            let Name { text, span } = &definition.name;
            let (rule, _) = self.rule(text.clone(), *span, Origin::Written)?;
            let is_first = self.grammar.notation != Notation::Lalrpop && rules.is_empty();
            if definition.is_public || is_first {
                self.grammar.starts.push(rule);
            }
            rules.push(rule);
        }
        for (definition, rule) in plain().zip(rules) {
            self.define(rule, definition, Scope::default())?;
            while let Some((rule, definition, scope)) = self.instances.pop_front() {
                self.define(rule, definition, scope)?;
            }
        }
        Ok(())
    }

    /// The rule of this name, and whether it is new.
    fn rule(&mut self, name: String, span: Span, origin: Origin) -> Expanded<(RuleId, bool)> {
        if let Some(&rule) = self.rules.get(&name) {
            return Ok((rule, false));
        }
        if name.len() > LONGEST_NAME {
            let message = "this is nested too deeply, or its macro calls itself without end";
            return Err(
                Diagnostic::meaning(Code::GrammarLimit, self.grammar.place(span), message).into()
            );
        }
        self.count(1 + name.len() / 64)?;
        let rule = self.grammar.add_rule(name.clone(), span, origin);
        self.rules.insert(name, rule);
        Ok((rule, true))
    }

    fn count(&mut self, symbols: usize) -> Expanded<()> {
        self.symbols += symbols;
        let limit = match (self.symbols, self.grammar.terminals.len()) {
            (MOST_SYMBOLS.., _) => counted(MOST_SYMBOLS, "symbol"),
            (_, MOST_TERMINALS..) => counted(MOST_TERMINALS, "terminal"),
            _ => return Ok(()),
        };
        Err(self.grammar.too_large(&format!("it expands to more than {limit}")).into())
    }

    fn define(
        &mut self,
        rule: RuleId,
        definition: &'a Definition,
        mut scope: Scope<'a>,
    ) -> Expanded<()> {
        let is_inline = attribute(&definition.attributes, "inline").is_some();
        self.grammar.rules[rule.0].is_inline = is_inline;
        let levels = levels(&self.grammar.source, definition)?;
        if levels.is_empty() {
            return definition
                .alternatives
                .iter()
                .try_for_each(|each| self.alternative(rule, each, &scope));
        }
        let Name { text: name, span } = &definition.name;
        let mut tighter = None;
        for (index, (number, alternatives)) in levels.iter().enumerate() {
            let level = if index + 1 == levels.len() { rule } else { self.level(rule, *number)? };
            self.grammar.rules[level.0].is_inline = is_inline;
            for &(alternative, side) in alternatives {
                let is_own =
                    |item: &&Item| matches!(&item.kind, ItemKind::Name(used) if used.text == *name);
                let uses = Vec::from_iter(alternative.walk().filter(is_own));
                let levels = uses.iter().enumerate().map(|(index, item)| {
                    let stays = match side {
                        Side::Left => index == 0,
                        Side::Right => index + 1 == uses.len(),
                        Side::Neither => false,
                        Side::All => true,
                    };
                    (item.span, tighter.filter(|_| !stays).unwrap_or(level))
                });
                scope.levels = levels.collect();
                self.alternative(level, alternative, &scope)?;
            }
            if let Some(tighter) = tighter.replace(level) {
                let (symbols, spans) = (vec![Symbol::Rule(tighter)], vec![*span]);
                self.grammar.add(Production {
                    rule: level,
                    symbols,
                    spans,
                    span: *span,
                    is_passage: true,
                });
            }
        }
        Ok(())
    }

    fn level(&mut self, of: RuleId, number: u32) -> Expanded<RuleId> {
        let (name, span) = (format!("{}{number}", self.grammar[of].name), self.grammar[of].span);
        let (level, is_new) = self.rule(name.clone(), span, Origin::Level(of))?;
        if !is_new {
            let message = format!(
                "LALRPOP calls a level of this rule {}, and that name is taken",
                quoted(&name)
            );
            let error = Diagnostic::meaning(Code::DuplicateName, self.grammar.place(span), message);
            return Err(error.label(self.grammar[level].span, "it is defined here").into());
        }
        Ok(level)
    }

    fn alternative(
        &mut self,
        rule: RuleId,
        alternative: &'a Alternative,
        scope: &Scope<'a>,
    ) -> Expanded<()> {
        if alternative.condition.as_ref().is_some_and(|condition| !self.holds(condition, scope)) {
            return Ok(());
        }
        let (mut symbols, mut spans) = (Vec::new(), Vec::new());
        for item in &alternative.items {
            let (value, _) = self.value(item, scope)?;
            symbols.push(self.symbol(&value, item));
            spans.push(item.span);
        }
        self.count(1 + symbols.len())?;
        let is_passage = alternative.hands_on && matches!(symbols[..], [Symbol::Rule(_)]);
        self.grammar.add(Production { rule, symbols, spans, span: alternative.span, is_passage });
        Ok(())
    }

    fn holds(
        &mut self,
        Condition { parameter, comparison, text }: &Condition,
        scope: &Scope<'_>,
    ) -> bool {
        let mut refuse = |span, message: &str| {
            self.errors.push(Diagnostic::meaning(
                Code::MalformedGrammar,
                self.grammar.place(span),
                message,
            ));
            false
        };
        let given = match scope.arguments.get(parameter.text.as_str()) {
            Some(Value::Terminal(Terminal::Quoted(given))) => given,
            Some(_) => {
                return refuse(
                    parameter.span,
                    "a condition needs a string, and this is given something else",
                );
            }
            None => return false,
        };
        match comparison {
            Comparison::Equal => *given == text.text,
            Comparison::Unequal => *given != text.text,
            Comparison::Matching | Comparison::NotMatching => match PikeVM::new(&text.text) {
                Ok(regex) => {
                    regex.is_match(&mut regex.create_cache(), given)
                        == matches!(comparison, Comparison::Matching)
                }
                Err(_) => refuse(text.span, "this is not a regular expression"),
            },
        }
    }

    fn symbol(&mut self, value: &Value, item: &Item) -> Symbol {
        let inner = if let ItemKind::Bound = item.kind { &item.parts.0[0] } else { item };
        match value {
            Value::Rule(rule) => Symbol::Rule(*rule),
            Value::Terminal(terminal) => {
                Symbol::Terminal(self.terminals.used(&mut self.grammar, terminal, inner.span))
            }
        }
    }

    /// What an item stands for, and how it is written in the name of a rule.
    fn value(&mut self, item: &'a Item, scope: &Scope<'a>) -> Expanded<(Value, String)> {
        let parts = item.parts.0.iter().map(|part| descend(|| self.value(part, scope)));
        let (mut values, spellings): (Vec<_>, Vec<_>) = parts.collect::<Expanded<_>>()?;
        let value = match &item.kind {
            ItemKind::Bound => return Ok((values.swap_remove(0), format!("<{}>", spellings[0]))),
            ItemKind::Terminal(terminal) => Value::Terminal(terminal.clone()),
            ItemKind::Error => Value::Terminal(Terminal::Error),
            ItemKind::Name(name) => self.named(name, scope),
            ItemKind::Call(name) => self.call(name, item, values, &spellings)?,
            ItemKind::Position | ItemKind::Group => {
                let name = match item.kind {
                    ItemKind::Group => format!("({})", spellings.join(" ")),
                    _ => self.grammar.source.slice(item.span).into(),
                };
                let (group, is_new) = self.rule(name, item.span, Origin::Group)?;
                if is_new {
                    let parts = values.iter().zip(&item.parts.0);
                    let symbols = parts.map(|(value, part)| self.symbol(value, part)).collect();
                    self.grammar.add_implied(group, symbols);
                }
                Value::Rule(group)
            }
            ItemKind::Repeated(repetition) => {
                let element = self.symbol(&values[0], &item.parts.0[0]);
                Value::Rule(self.repeated(element, &spellings[0], *repetition, item.span)?)
            }
        };
        let spelling = match &value {
            Value::Terminal(terminal) => terminal.to_string(),
            Value::Rule(rule) => self.grammar[*rule].name.clone(),
        };
        Ok((value, spelling))
    }

    /// A name with no meaning has been reported, and stands for a terminal so that work can go on.
    fn named(&self, name: &Name, scope: &Scope<'_>) -> Value {
        let rule = scope.levels.get(&name.span).or_else(|| self.rules.get(&name.text));
        let argument = scope.arguments.get(name.text.as_str()).cloned();
        let value = argument.or(rule.map(|&rule| Value::Rule(rule)));
        value.unwrap_or_else(|| Value::Terminal(Terminal::Bare(name.text.clone())))
    }

    fn call(
        &mut self,
        name: &Name,
        item: &Item,
        values: Vec<Value>,
        spellings: &[String],
    ) -> Expanded<Value> {
        let Some(&Meaning::Rule(definition)) = self.names.meanings.get(name.text.as_str()) else {
            return Ok(Value::Terminal(Terminal::Bare(name.text.clone())));
        };
        let spelling = format!("{}<{}>", name.text, spellings.join(", "));
        let (rule, is_new) = self.rule(spelling, item.span, Origin::Instance)?;
        if is_new {
            let parameters = definition.parameters.iter().map(|parameter| parameter.text.as_str());
            let scope = Scope { arguments: parameters.zip(values).collect(), ..Scope::default() };
            self.instances.push_back((rule, definition, scope));
        }
        Ok(Value::Rule(rule))
    }

    fn repeated(
        &mut self,
        element: Symbol,
        spelling: &str,
        repetition: Repetition,
        span: Span,
    ) -> Expanded<RuleId> {
        let (mark, origin) = match repetition {
            Repetition::Optional => ('?', Origin::Optional),
            Repetition::Star => ('*', Origin::Star),
            Repetition::Plus => ('+', Origin::Plus),
        };
        let (rule, is_new) = self.rule(format!("{spelling}{mark}"), span, origin)?;
        if is_new {
            let alternatives = match repetition {
                Repetition::Optional => [vec![element], vec![]],
                Repetition::Plus => [vec![element], vec![Symbol::Rule(rule), element]],
                Repetition::Star => [
                    vec![Symbol::Rule(self.repeated(element, spelling, Repetition::Plus, span)?)],
                    vec![],
                ],
            };
            alternatives.into_iter().for_each(|symbols| self.grammar.add_implied(rule, symbols));
        }
        Ok(rule)
    }
}
