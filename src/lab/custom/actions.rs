//! What each production of a user's grammar makes, and the type of each rule.

use std::collections::{BTreeSet, HashMap};

use super::code;
use super::compile::{Compiled, Compiler, Slot, Typed};
use super::types::{self, described, is_small, joined};
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Code, Diagnostic};
use crate::lab::grammar::{Grammar, Origin, Production, RuleId, Symbol};
use crate::lab::read::written::{Alternative, Item, ItemKind, Name, Written};
use crate::source::Span;
use crate::syntax::custom::{Action, Reducer, Type, Word};

/// A type that is still changing after so many is one that contains itself.
const MOST_PASSES: usize = 100;

pub(super) struct Actions<'a> {
    grammar: &'a Grammar,
    words: &'a [Word],
    alternatives: HashMap<Span, &'a Alternative>,
    /// The names that each symbol in angle brackets binds.
    bindings: HashMap<Span, &'a [Name]>,
    pub types: Vec<Type>,
    pub found: Vec<Diagnostic>,
}

impl<'a> Actions<'a> {
    pub fn new(grammar: &'a Grammar, written: &'a Written, words: &'a [Word]) -> Self {
        let alternatives = || written.definitions.iter().flat_map(|it| &it.alternatives);
        let binding = |item: &'a Item| {
            if let ItemKind::Bound(names) = &item.kind {
                Some((item.span, &names[..]))
            } else {
                None
            }
        };
        let mut actions = Self {
            grammar,
            words,
            alternatives: alternatives().map(|it| (it.span, it)).collect(),
            bindings: alternatives().flat_map(Alternative::walk).filter_map(binding).collect(),
            types: vec![Type::Unknown; grammar.rules.len()],
            found: Vec::new(),
        };
        actions.declare(written);
        for _ in 0..MOST_PASSES {
            let before = actions.types.clone();
            grammar.productions.iter().for_each(|production| actions.learn(production));
            if actions.types == before {
                break;
            }
        }
        actions
    }

    fn declare(&mut self, written: &Written) {
        let (grammar, source) = (self.grammar, &self.grammar.source);
        for definition in &written.definitions {
            let name = &definition.name;
            let Some(span) = definition.declared_type else {
                if definition.alternatives.iter().all(|it| it.action.is_some()) {
                    let message = format!(
                        "{} has no type, and LALRPOP cannot infer one from actions",
                        quoted(&name.text)
                    );
                    let warning = Diagnostic::meaning(
                        Code::MalformedAction,
                        source.place(name.span),
                        message,
                    );
                    self.found.push(
                        warning
                            .note("it runs here, but needs `Name: Type = ...` to compile")
                            .into_warning(),
                    );
                }
                continue;
            };
            let rules = grammar.rule_ids().filter(|&rule| {
                grammar[rule].span == name.span && definition.parameters.is_empty()
            });
            for rule in rules {
                match types::read(source.slice(span), self.words) {
                    Some(declared) => self.types[rule.0] = declared,
                    None => {
                        let message = format!(
                            "{} is no type that a constructor takes or gives",
                            quoted(source.slice(span).trim())
                        );
                        self.found.push(Diagnostic::meaning(
                            Code::MalformedAction,
                            source.place(span),
                            message,
                        ));
                    }
                }
            }
        }
    }

    fn learn(&mut self, production: &Production) {
        let known = self
            .compile(production)
            .ok()
            .and_then(|(_, of)| joined(&of, &self.types[production.rule.0]));
        if let Some(known) = known.filter(is_small) {
            self.types[production.rule.0] = known;
        }
    }

    /// One for each production, unless there are errors.
    pub fn reducers(&mut self) -> Vec<Reducer> {
        let compiled = Vec::from_iter(
            self.grammar.productions.iter().map(|production| self.checked(production)),
        );
        compiled
            .into_iter()
            .filter_map(|it| it.map_err(|error| self.found.push(*error)).ok())
            .collect()
    }

    fn checked(&self, production: &Production) -> Compiled<Reducer> {
        let ((reducer, of), wanted) = (self.compile(production)?, &self.types[production.rule.0]);
        if joined(&of, wanted).is_some_and(|it| is_small(&it)) {
            return Ok(reducer);
        }
        let action = self.alternatives.get(&production.span).and_then(|it| it.action);
        let name = quoted(self.grammar.written_name(production.rule));
        let message = format!("this gives {}, but {name} is {}", described(&of), described(wanted));
        let mut error = Diagnostic::meaning(
            Code::MalformedAction,
            self.grammar.place(action.unwrap_or(production.span)),
            message,
        );
        if action.is_none() {
            error.notes.push("with no `=>`, an alternative gives its symbols as they are".into());
        }
        Err(error.into())
    }

    fn type_of(&self, symbol: Symbol) -> Type {
        match symbol {
            Symbol::Rule(RuleId(rule)) => self.types[rule].clone(),
            Symbol::Terminal(terminal) => {
                Type::Token(BTreeSet::from([self.grammar[terminal].name()]))
            }
        }
    }

    fn compile(&self, production: &Production) -> Compiled<(Reducer, Type)> {
        let (grammar, span) = (self.grammar, production.span);
        let types = Vec::from_iter(production.symbols.iter().map(|&symbol| self.type_of(symbol)));
        let all = || Action::Parts((0..types.len()).map(Action::Move).collect());
        let last = Box::new(types.last().cloned().unwrap_or(Type::Unknown));
        let implied = match (grammar[production.rule].origin, types.len()) {
            (Origin::Optional, _) => Some((all(), Type::Option(last))),
            (Origin::Star, 1) => Some((Action::Move(0), *last)),
            (Origin::Star, _) | (Origin::Plus, 1) => Some((all(), Type::List(last))),
            (Origin::Plus, _) => {
                let push = Action::Extend(0, Action::Parts(vec![Action::Move(1)]).into());
                Some((Action::Block(vec![push, Action::Move(0)]), Type::List(last)))
            }
            _ => None,
        };
        if let Some((action, of)) = implied {
            return Ok((Reducer { action, uses: vec![1; types.len()] }, of));
        }
        let written = self
            .alternatives
            .get(&span)
            .filter(|_| !grammar[production.rule].origin.is_anonymous())
            .and_then(|it| it.action);
        let mut compiler = Compiler {
            source: &grammar.source,
            words: self.words,
            slots: types.iter().map(|of| Slot::new("", of.clone(), false)).collect(),
            selected: Vec::new(),
            has_several_holes: written
                .is_some_and(|it| grammar.source.slice(it).matches("<>").count() > 1),
        };
        let mut steps = self.bind(production, &mut compiler)?;
        let Typed { action, of, .. } = match written {
            Some(action) => compiler.compile(&code::parse(&grammar.source, action)?)?,
            None if self.types[production.rule.0] == Type::Tuple(Vec::new()) => {
                Compiler::tuple(Vec::new(), span)
            }
            None => {
                let selected =
                    compiler.selected.clone().into_iter().map(|index| compiler.take(index, span));
                Compiler::tuple(selected.collect::<Compiled<_>>()?, span)
            }
        };
        // What a `let` names may hold any of the symbols.
        let (symbols, others) = compiler.slots.split_at(types.len());
        let factor =
            others.iter().fold(1_usize, |product, slot| product.saturating_mul(slot.uses.max(1)));
        let uses = symbols.iter().map(|slot| slot.uses.max(1).saturating_mul(factor)).collect();
        steps.push(action);
        Ok((
            Reducer {
                action: if steps.len() == 1 { steps.swap_remove(0) } else { Action::Block(steps) },
                uses,
            },
            of,
        ))
    }

    /// Names and selects the symbols. The steps take tuples apart.
    fn bind(&self, production: &Production, compiler: &mut Compiler<'_>) -> Compiled<Vec<Action>> {
        let mut steps = Vec::new();
        for (index, span) in production.spans.iter().enumerate() {
            let Some(&names) = self.bindings.get(span) else { continue };
            let is_mutable = |name: &Name| {
                self.grammar.source.text()[..name.span.start()].trim_end().ends_with("mut")
            };
            let parts = match (names, compiler.slots[index].of.clone()) {
                ([] | [_], of) => {
                    names.iter().for_each(|name| {
                        compiler.slots[index] = Slot::new(&name.text, of.clone(), is_mutable(name))
                    });
                    compiler.selected.push(index);
                    continue;
                }
                (_, Type::Tuple(parts)) if parts.len() == names.len() => parts,
                (_, Type::Unknown) => vec![Type::Unknown; names.len()],
                (_, other) => {
                    return Err(compiler
                        .error(*span, format!("these names do not fit {}", described(&other)))
                        .into());
                }
            };
            for (part, (name, of)) in names.iter().zip(parts).enumerate() {
                steps.push(Action::Let(
                    compiler.slots.len(),
                    Action::Part(Action::Copy(index).into(), part).into(),
                ));
                compiler.selected.push(compiler.slots.len());
                compiler.slots.push(Slot::new(&name.text, of, is_mutable(name)));
            }
        }
        if compiler.selected.is_empty() {
            compiler.selected.extend(0..production.symbols.len());
        }
        Ok(steps)
    }
}
