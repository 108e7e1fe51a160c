//! What each name in a grammar refers to.

use std::collections::HashMap;

use super::written::{Definition, Item, ItemKind, MatchEntry, Name, Written};
use crate::diagnostic::wording::{counted, quoted};
use crate::diagnostic::{Code, Diagnostic};
use crate::lab::grammar::Notation;
use crate::source::{Source, Span};

/// Each search for a near name looks at every rule.
const MOST_SUGGESTIONS: usize = 200;

#[derive(Clone, Copy)]
pub(super) enum Meaning<'a> {
    /// Its first definition.
    Rule(&'a Definition),
    Terminal(Span),
}

impl Meaning<'_> {
    fn span(self) -> Span {
        match self {
            Self::Rule(definition) => definition.name.span,
            Self::Terminal(span) => span,
        }
    }
}

pub(super) struct Names<'a> {
    source: &'a Source,
    notation: Notation,
    pub meanings: HashMap<&'a str, Meaning<'a>>,
    /// Each name in the file, and where it is first declared.
    pub links: Vec<(Span, Span)>,
    pub errors: Vec<Diagnostic>,
}

impl<'a> Names<'a> {
    pub fn resolve(source: &'a Source, notation: Notation, written: &'a Written) -> Self {
        let mut names = Self {
            source,
            notation,
            meanings: HashMap::new(),
            links: Vec::new(),
            errors: Vec::new(),
        };
        for definition in &written.definitions {
            names.declare(&definition.name, Meaning::Rule(definition));
        }
        let external = written.externs.iter().flat_map(|block| block.terminals.iter().flatten());
        let entries = written.matches.iter().flat_map(|block| block.tiers.iter().flatten());
        let matched = entries.filter_map(|entry| match entry {
            MatchEntry::Token(_, terminal) => Some(terminal),
            _ => None,
        });
        for terminal in external.map(|(_, terminal)| terminal).chain(matched) {
            if let ItemKind::Name(name) = &terminal.kind {
                names.declare(name, Meaning::Terminal(name.span));
            }
        }
        for definition in &written.definitions {
            names.check_heading(definition);
            for alternative in &definition.alternatives {
                alternative.walk().for_each(|item| names.check_use(item, definition));
                if let Some(condition) = &alternative.condition
                    && !names.link_parameter(&condition.parameter, definition)
                {
                    let message = "a condition tests a parameter of its macro, and this is none";
                    names.malformed(condition.parameter.span, message.into());
                }
            }
        }
        names
    }

    fn malformed(&mut self, span: Span, message: String) {
        let place = self.source.place(span);
        self.errors.push(Diagnostic::meaning(Code::MalformedGrammar, place, message));
    }

    fn duplicate(&mut self, name: &Name, first: Span) {
        let message = format!("{} is defined twice", quoted(&name.text));
        let error = Diagnostic::meaning(Code::DuplicateName, self.source.place(name.span), message);
        self.errors.push(error.label(first, "it is first defined here"));
    }

    fn declare(&mut self, name: &'a Name, meaning: Meaning<'a>) {
        let first = self.meanings.entry(&name.text).or_insert(meaning).span();
        self.links.push((name.span, first));
        if first != name.span && self.notation == Notation::Lalrpop {
            self.duplicate(name, first);
        }
    }

    fn check_heading(&mut self, definition: &Definition) {
        let Definition { name, parameters, attributes, is_public, .. } = definition;
        for (index, parameter) in parameters.iter().enumerate() {
            self.links.push((parameter.span, parameter.span));
            if let Some(first) = parameters[..index].iter().find(|it| it.text == parameter.text) {
                self.duplicate(parameter, first.span);
            }
        }
        if *is_public && !parameters.is_empty() {
            self.malformed(name.span, "a macro cannot be `pub`".into());
        } else if *is_public && super::written::attribute(attributes, "inline").is_some() {
            self.malformed(name.span, "a `pub` rule cannot be `#[inline]`".into());
        }
    }

    fn link_parameter(&mut self, name: &Name, definition: &Definition) -> bool {
        let parameter = definition.parameters.iter().find(|each| each.text == name.text);
        parameter.inspect(|parameter| self.links.push((name.span, parameter.span))).is_some()
    }

    fn check_use(&mut self, item: &Item, definition: &Definition) {
        let (ItemKind::Name(name) | ItemKind::Call(name)) = &item.kind else { return };
        let (given, shown) = (item.parts.0.len(), quoted(&name.text));
        let wanted = if self.link_parameter(name, definition) {
            0
        } else if let Some(&meaning) = self.meanings.get(name.text.as_str()) {
            self.links.push((name.span, meaning.span()));
            if let Meaning::Rule(rule) = meaning { rule.parameters.len() } else { 0 }
        } else {
            return self.undefined(name, definition);
        };
        if wanted == 0 && matches!(item.kind, ItemKind::Call(_)) {
            let message = format!(
                "{shown} is not a macro; if a binding follows it, put a space before the `<`"
            );
            self.malformed(item.span, message);
        } else if given != wanted {
            let message =
                format!("{shown} takes {}, but has {given} here", counted(wanted, "argument"));
            self.errors.push(Diagnostic::meaning(
                Code::ArgumentCount,
                self.source.place(item.span),
                message,
            ));
        }
    }

    fn undefined(&mut self, name: &Name, definition: &Definition) {
        let message = format!("there is no rule for {}", quoted(&name.text));
        let mut error =
            Diagnostic::meaning(Code::UndefinedRule, self.source.place(name.span), message);
        if self.errors.len() < MOST_SUGGESTIONS {
            let parameters = definition.parameters.iter().map(|parameter| parameter.text.as_str());
            error = error.suggesting(self.meanings.keys().copied().chain(parameters));
        }
        if error.fixes.is_empty() && self.notation != Notation::Jflap {
            error = error.note("if it is a terminal, put it in quotes");
        }
        self.errors.push(error);
    }
}
