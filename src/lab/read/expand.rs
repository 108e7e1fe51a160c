//! From a grammar as it is written to plain productions, made just as its generator makes them: whether
//! there is a conflict depends on that.

use std::collections::{HashMap, VecDeque};

use regex_automata::nfa::thompson::pikevm::PikeVM;

use super::attributes::{Side, levels};
use super::names::{Meaning, Names};
use super::terminals::Terminals;
use super::written::{
    Alternative, Comparison, Condition, Definition, Item, ItemKind, Name, Repetition, Written,
};
use crate::diagnostic::wording::{counted, quoted, snippet};
use crate::diagnostic::{Code, Diagnostic};
use crate::lab::grammar::{Grammar, Notation, Origin, Production, RuleId, Symbol, Terminal};
use crate::lab::precedence::{Associativity, Precedence};
use crate::source::Span;
use crate::stack::descend;

/// A macro that calls itself with ever larger arguments soon passes one of these.
const LONGEST_NAME: usize = 2000;
const MOST_SYMBOLS: usize = 200_000;
const MOST_TERMINALS: usize = 4000;

/// What an item stands for. A terminal that only a condition looks at is never declared.
#[derive(Clone)]
enum Value<'a> {
    Terminal(Terminal),
    Rule(RuleId),
    /// Menhir lets one be the argument of another.
    Macro(&'a Definition),
    Precedence(Precedence),
}

#[derive(Default)]
struct Scope<'a> {
    arguments: HashMap<&'a str, Value<'a>>,
    /// Inside the standard library: the user's own call, which everything is put down to.
    caller: Option<RuleId>,
    /// For each use of a rule inside itself, the level of precedence that it means.
    levels: HashMap<Span, RuleId>,
}

struct Expander<'a> {
    grammar: Grammar,
    names: &'a Names<'a>,
    terminals: Terminals<'a>,
    /// Each rule by its key. Two items share a rule only if they are written alike.
    rules: HashMap<String, RuleId>,
    /// For each rule, how it is written once parameters are replaced.
    keys: Vec<String>,
    /// A number that stands for each in the keys around it.
    long_keys: HashMap<String, usize>,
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
        keys: Vec::new(),
        long_keys: HashMap::new(),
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
        let plain =
            || written.definitions.iter().filter(|it| it.parameters.is_empty() && !it.is_standard);
        let (mut rules, declared) = (Vec::new(), &written.declarations.starts);
        for definition in plain() {
            let Name { text, span } = &definition.name;
            let (rule, _) = self.rule(text.clone(), *span, Origin::Written)?;
            let is_first = self.grammar.notation != Notation::Lalrpop
                && rules.is_empty()
                && declared.is_empty();
            if definition.is_public || is_first {
                self.grammar.starts.push(rule);
            }
            rules.push(rule);
        }
        for &start in declared.iter().filter_map(|name| self.rules.get(&name.text)) {
            if !self.grammar.starts.contains(&start) {
                self.grammar.starts.push(start);
            }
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
        self.keys.push(name.clone());
        self.rules.insert(name, rule);
        Ok((rule, true))
    }

    /// As `rule`, for an item. It is named as the user wrote that, wherever that says enough.
    fn rule_for(
        &mut self,
        key: String,
        item: &Item,
        scope: &Scope<'_>,
        origin: Origin,
    ) -> Expanded<(RuleId, bool)> {
        let (rule, is_new) = self.rule(key, self.span(item.span, scope), origin)?;
        let is_as_written =
            self.grammar.notation != Notation::Lalrpop && scope.arguments.is_empty();
        let name = match scope.caller {
            _ if !is_new => return Ok((rule, false)),
            Some(caller) => self.grammar[caller].name.clone(),
            None if origin == Origin::Action => "{…}".into(),
            None if is_as_written => snippet(self.grammar.source.slice(item.span)),
            None => return Ok((rule, true)),
        };
        self.grammar.rules[rule.0].name = name;
        Ok((rule, true))
    }

    fn span(&self, written: Span, scope: &Scope<'_>) -> Span {
        scope.caller.map_or(written, |caller| self.grammar[caller].span)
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
        let is_inline = definition.is_inline;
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
                let passage = Production::implied(level, vec![Symbol::Rule(tighter)], *span);
                self.grammar.add(Production { is_passage: true, ..passage });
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
        let mut production = self.row(rule, &alternative.items, alternative.span, scope)?;
        production.is_passage =
            alternative.hands_on && matches!(production.symbols[..], [Symbol::Rule(_)]);
        if alternative.is_right {
            production.precedence = Some(Precedence::Level(0, Associativity::Right));
        }
        self.grammar.add(production);
        Ok(())
    }

    fn row(
        &mut self,
        rule: RuleId,
        items: &'a [Item],
        span: Span,
        scope: &Scope<'a>,
    ) -> Expanded<Production> {
        let mut production = Production::implied(rule, Vec::new(), self.span(span, scope));
        for item in items {
            let (value, _) = descend(|| self.value(item, scope))?;
            self.extend(&mut production, &value, item, scope);
        }
        self.count(1 + production.symbols.len())?;
        Ok(production)
    }

    fn extend(
        &mut self,
        production: &mut Production,
        value: &Value<'_>,
        item: &Item,
        scope: &Scope<'_>,
    ) {
        if let Value::Precedence(precedence) = value {
            production.precedence = Some(*precedence);
        } else {
            production.symbols.push(self.symbol(value, item, scope));
            production.spans.push(self.span(item.span, scope));
        }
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

    fn symbol(&mut self, value: &Value<'_>, item: &Item, scope: &Scope<'_>) -> Symbol {
        let inner = if let ItemKind::Bound(_) = item.kind { &item.parts.0[0] } else { item };
        let span = self.span(inner.span, scope);
        let terminal = match value {
            Value::Rule(rule) => return Symbol::Rule(*rule),
            Value::Terminal(terminal) => terminal,
            Value::Macro(_) | Value::Precedence(_) => {
                let message = "a rule that takes arguments is given none here";
                self.errors.push(Diagnostic::meaning(
                    Code::ArgumentCount,
                    self.grammar.place(span),
                    message,
                ));
                &Terminal::Error
            }
        };
        Symbol::Terminal(self.terminals.used(&mut self.grammar, terminal, span))
    }

    /// What an item stands for, and how it is written in the key of a rule.
    fn value(&mut self, item: &'a Item, scope: &Scope<'a>) -> Expanded<(Value<'a>, String)> {
        let value = match &item.kind {
            ItemKind::Bound(_) => {
                let (value, spelling) = descend(|| self.value(&item.parts.0[0], scope))?;
                return Ok((value, format!("<{spelling}>")));
            }
            ItemKind::Precedence => {
                let (value, spelling) = self.value(&item.parts.0[0], scope)?;
                let precedence = match value {
                    Value::Terminal(terminal) => self.terminals.precedence(&terminal),
                    _ => Precedence::Missing,
                };
                return Ok((Value::Precedence(precedence), format!("%prec {spelling}")));
            }
            // What could be taken away has been.
            ItemKind::Difference => return descend(|| self.value(&item.parts.0[0], scope)),
            ItemKind::Terminal(terminal) => Value::Terminal(self.terminals.meant(terminal)),
            ItemKind::Error => Value::Terminal(Terminal::Error),
            ItemKind::Name(name) => match self.named(name, scope) {
                Value::Macro(rule) if rule.parameters.is_empty() => self.call(name, item, scope)?,
                value => value,
            },
            ItemKind::Call(name) => self.call(name, item, scope)?,
            ItemKind::Position => {
                self.empty(self.grammar.source.slice(item.span).into(), item, scope, Origin::Group)?
            }
            ItemKind::Action => {
                self.empty(format!("{{{}}}", item.span.start()), item, scope, Origin::Action)?
            }
            ItemKind::Group => self.group(vec![&item.parts.0], item, scope)?,
            ItemKind::Choice => self.group(
                item.parts.0.iter().map(|group| &group.parts.0[..]).collect(),
                item,
                scope,
            )?,
            ItemKind::Class => self.group(item.parts.0.chunks(1).collect(), item, scope)?,
            ItemKind::Repeated(repetition) | ItemKind::Lazy(repetition) => {
                let element = self.element(item, scope)?;
                Value::Rule(self.repeated(&element, *repetition, item, scope)?)
            }
            ItemKind::Counted(least, most) => {
                let element = self.element(item, scope)?;
                let (rule, is_new) = self.rule_for(
                    format!("{}{{{least},{most:?}}}", element.1),
                    item,
                    scope,
                    Origin::Group,
                )?;
                let rest = most
                    .is_none()
                    .then(|| self.repeated(&element, Repetition::Star, item, scope))
                    .transpose()?;
                for count in (*least..=most.unwrap_or(*least)).take_while(|_| is_new) {
                    self.count(count.min(MOST_SYMBOLS))?;
                    self.grammar.add_implied(
                        rule,
                        std::iter::repeat_n(element.0, count)
                            .chain(rest.map(Symbol::Rule))
                            .collect(),
                    );
                }
                Value::Rule(rule)
            }
        };
        let spelling = match &value {
            Value::Terminal(terminal) => terminal.to_string(),
            Value::Rule(rule) => self.keys[rule.0].clone(),
            Value::Macro(definition) => definition.name.text.clone(),
            Value::Precedence(_) => String::new(),
        };
        Ok((value, spelling))
    }

    fn values(
        &mut self,
        items: &'a [Item],
        scope: &Scope<'a>,
    ) -> Expanded<(Vec<Value<'a>>, Vec<String>)> {
        items.iter().map(|part| descend(|| self.value(part, scope))).collect()
    }

    /// A name with no meaning has been reported, and stands for a terminal so that work can go on.
    fn named(&self, name: &Name, scope: &Scope<'a>) -> Value<'a> {
        let level = scope.levels.get(&name.span).copied();
        match (scope.arguments.get(name.text.as_str()), self.names.meanings.get(name.text.as_str()))
        {
            (Some(argument), _) => argument.clone(),
            (_, Some(Meaning::Rule(rule))) if rule.is_standard || !rule.parameters.is_empty() => {
                Value::Macro(rule)
            }
            (_, Some(Meaning::Rule(_))) => Value::Rule(level.unwrap_or(self.rules[&name.text])),
            _ => Value::Terminal(Terminal::Bare(name.text.clone())),
        }
    }

    fn call(&mut self, name: &Name, item: &'a Item, scope: &Scope<'a>) -> Expanded<Value<'a>> {
        let (values, spellings) = self.values(&item.parts.0, scope)?;
        let Value::Macro(definition) = self.named(name, scope) else {
            return Ok(Value::Terminal(Terminal::Bare(name.text.clone())));
        };
        let (name, spellings) = (&definition.name.text, spellings.join(", "));
        let key = match self.grammar.notation {
            Notation::Lalrpop => format!("{name}<{spellings}>"),
            _ => format!("{name}({spellings})"),
        };
        let origin = if definition.is_standard { Origin::Standard } else { Origin::Instance };
        let (rule, is_new) = self.rule_for(key, item, scope, origin)?;
        if is_new {
            let parameters = definition.parameters.iter().map(|parameter| parameter.text.as_str());
            let (arguments, caller) =
                (parameters.zip(values).collect(), definition.is_standard.then_some(rule));
            self.instances.push_back((
                rule,
                definition,
                Scope { arguments, caller, ..Scope::default() },
            ));
        }
        Ok(Value::Rule(rule))
    }

    fn empty(
        &mut self,
        key: String,
        item: &Item,
        scope: &Scope<'_>,
        origin: Origin,
    ) -> Expanded<Value<'a>> {
        let (rule, is_new) = self.rule_for(key, item, scope, origin)?;
        if is_new {
            self.grammar.add_implied(rule, Vec::new());
        }
        Ok(Value::Rule(rule))
    }

    fn group(
        &mut self,
        rows: Vec<&'a [Item]>,
        item: &Item,
        scope: &Scope<'a>,
    ) -> Expanded<Value<'a>> {
        let values =
            rows.iter().map(|row| self.values(row, scope)).collect::<Expanded<Vec<_>>>()?;
        let spellings = Vec::from_iter(values.iter().map(|(_, spellings)| spellings.join(" ")));
        let (mut key, is_class) =
            (format!("({})", spellings.join(" | ")), matches!(item.kind, ItemKind::Class));
        // With no macros nothing can grow without end, so a long list of words is no fault.
        if matches!(self.grammar.notation, Notation::Ebnf | Notation::Antlr)
            && key.len() > LONGEST_NAME / 4
        {
            let next = self.long_keys.len();
            key = format!("(#{})", self.long_keys.entry(key).or_insert(next));
        }
        let origin = if is_class { Origin::Class } else { Origin::Group };
        let (rule, is_new) = self.rule_for(key, item, scope, origin)?;
        for (row, (values, _)) in rows.into_iter().zip(values).filter(|_| is_new) {
            let mut production = Production::implied(rule, Vec::new(), self.grammar[rule].span);
            values
                .iter()
                .zip(row)
                .for_each(|(value, part)| self.extend(&mut production, value, part, scope));
            self.count(row.len())?;
            self.grammar.add(production);
        }
        Ok(Value::Rule(rule))
    }

    /// What an item repeats, and its spelling.
    fn element(&mut self, item: &'a Item, scope: &Scope<'a>) -> Expanded<(Symbol, String)> {
        let (value, spelling) = descend(|| self.value(&item.parts.0[0], scope))?;
        Ok((self.symbol(&value, &item.parts.0[0], scope), spelling))
    }

    fn repeated(
        &mut self,
        of: &(Symbol, String),
        repetition: Repetition,
        item: &Item,
        scope: &Scope<'_>,
    ) -> Expanded<RuleId> {
        let (mark, origin) = match repetition {
            Repetition::Optional => ('?', Origin::Optional),
            Repetition::Star => ('*', Origin::Star),
            Repetition::Plus => ('+', Origin::Plus),
        };
        let (element, spelling) = (of.0, &of.1);
        let is_lazy = matches!(item.kind, ItemKind::Lazy(_));
        let key = format!("{spelling}{mark}{}", if is_lazy { " lazily" } else { "" });
        let (rule, is_new) = self.rule_for(key, item, scope, origin)?;
        if is_new {
            let mut alternatives = match repetition {
                Repetition::Optional => [vec![element], vec![]],
                Repetition::Plus => [vec![element], vec![Symbol::Rule(rule), element]],
                Repetition::Star => {
                    [vec![Symbol::Rule(self.repeated(of, Repetition::Plus, item, scope)?)], vec![]]
                }
            };
            if is_lazy {
                alternatives.reverse();
                self.grammar.policy.lazy.push(rule);
            }
            alternatives.into_iter().for_each(|symbols| self.grammar.add_implied(rule, symbols));
        }
        Ok(rule)
    }
}
