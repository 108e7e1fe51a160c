//! What each name in a grammar refers to.

use std::collections::{HashMap, HashSet};

use super::written::{Declarations, Definition, Item, ItemKind, MatchEntry, Name, Written};
use crate::diagnostic::wording::{counted, quoted};
use crate::diagnostic::{Code, Diagnostic};
use crate::lab::grammar::{Notation, Tool};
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
        let (standard, own): (Vec<_>, Vec<_>) =
            written.definitions.iter().partition(|it| it.is_standard);
        for definition in &own {
            names.declare(&definition.name, Meaning::Rule(definition));
        }
        for token in &written.declarations.tokens {
            names.declare(token, Meaning::Terminal(token.span));
        }
        for definition in standard {
            names.meanings.entry(&definition.name.text).or_insert(Meaning::Rule(definition));
        }
        names.check_declarations(&written.declarations);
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
        for definition in own {
            names.check_heading(definition);
            for alternative in &definition.alternatives {
                let is_call = |item: &&Item| matches!(item.kind, ItemKind::Call(_));
                let arguments = alternative.walk().filter(is_call).flat_map(|call| &call.parts.0);
                let arguments = HashSet::from_iter(arguments.map(|argument| argument.span));
                alternative.walk().for_each(|item| names.check_use(item, definition, &arguments));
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
        let first = *self.meanings.entry(&name.text).or_insert(meaning);
        self.links.push((name.span, first.span()));
        match (first, meaning, self.notation) {
            _ if first.span() == name.span => {}
            (_, _, Notation::Lalrpop | Notation::Antlr) => self.duplicate(name, first.span()),
            (Meaning::Rule(rule), Meaning::Terminal(_), _) => {
                let message =
                    format!("{} is a token, so it cannot have a rule", quoted(&name.text));
                let error = Diagnostic::meaning(
                    Code::DuplicateName,
                    self.source.place(rule.name.span),
                    message,
                );
                self.errors.push(error.label(name.span, "it is declared here"));
            }
            (Meaning::Rule(_), _, Notation::Yacc(Tool::Menhir)) => {
                self.duplicate(name, first.span())
            }
            _ => {}
        }
    }

    /// A sign that stands for a name, as `*` does for Menhir's `list`, is no mention of it.
    fn link(&mut self, name: &Name) -> Option<Meaning<'a>> {
        let meaning = *self.meanings.get(name.text.as_str())?;
        let is_standard = matches!(meaning, Meaning::Rule(rule) if rule.is_standard);
        if !is_standard && !["*", "+", "?"].contains(&self.source.slice(name.span)) {
            self.links.push((name.span, meaning.span()));
        }
        Some(meaning)
    }

    fn check_declarations(&mut self, declarations: &Declarations) {
        for start in &declarations.starts {
            match self.link(start) {
                Some(Meaning::Rule(rule)) if rule.parameters.is_empty() && !rule.is_inline => {}
                Some(_) => self.malformed(
                    start.span,
                    "a start symbol is a plain rule, and this is none".into(),
                ),
                None => self.undefined(start, &[]),
            }
        }
        for name in &declarations.mentions {
            if self.link(name).is_none() {
                self.undefined(name, &[]);
                // Bison minds only if a rule uses it.
                if self.notation == Notation::Yacc(Tool::Bison) {
                    let error = self.errors.pop();
                    self.errors.extend(error.map(Diagnostic::into_warning));
                }
            }
        }
    }

    fn check_heading(&mut self, definition: &Definition) {
        let Definition { name, parameters, is_inline, is_public, .. } = definition;
        for (index, parameter) in parameters.iter().enumerate() {
            self.links.push((parameter.span, parameter.span));
            if let Some(first) = parameters[..index].iter().find(|it| it.text == parameter.text) {
                self.duplicate(parameter, first.span);
            }
        }
        if *is_public && !parameters.is_empty() {
            self.malformed(name.span, "a macro cannot be `pub`".into());
        } else if *is_public && *is_inline {
            self.malformed(name.span, "a `pub` rule cannot be `#[inline]`".into());
        }
    }

    fn link_parameter(&mut self, name: &Name, definition: &Definition) -> bool {
        let parameter = definition.parameters.iter().find(|each| each.text == name.text);
        parameter.inspect(|parameter| self.links.push((name.span, parameter.span))).is_some()
    }

    fn check_use(&mut self, item: &Item, definition: &Definition, arguments: &HashSet<Span>) {
        let (ItemKind::Name(name) | ItemKind::Call(name)) = &item.kind else { return };
        let (given, shown) = (item.parts.0.len(), quoted(&name.text));
        // In Menhir, a rule with parameters may itself be an argument.
        let is_menhir = self.notation == Notation::Yacc(Tool::Menhir);
        let wanted = match self.link_parameter(name, definition) {
            true if is_menhir => return,
            true => 0,
            false => match self.link(name) {
                Some(_) if is_menhir && given == 0 && arguments.contains(&item.span) => return,
                Some(Meaning::Rule(rule)) => rule.parameters.len(),
                Some(Meaning::Terminal(_)) => 0,
                None => return self.undefined(name, &definition.parameters),
            },
        };
        if wanted == 0 && matches!(item.kind, ItemKind::Call(_)) && !is_menhir {
            let message = format!(
                "{shown} is not a macro; if a binding follows it, put a space before the `<`"
            );
            self.malformed(item.span, message);
        } else if wanted == 0 && given == 0 && matches!(item.kind, ItemKind::Call(_)) {
            self.malformed(item.span, format!("{shown} takes no arguments"));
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

    fn undefined(&mut self, name: &Name, parameters: &[Name]) {
        let message = format!("there is no rule for {}", quoted(&name.text));
        let mut error =
            Diagnostic::meaning(Code::UndefinedRule, self.source.place(name.span), message);
        if self.errors.len() < MOST_SUGGESTIONS {
            let parameters = parameters.iter().map(|parameter| parameter.text.as_str());
            error = error.suggesting(self.meanings.keys().copied().chain(parameters));
        }
        self.errors.push(match self.notation {
            Notation::Jflap | Notation::Antlr => error,
            Notation::Yacc(_) => error.note("if it is a token, declare it with `%token`"),
            _ if error.fixes.is_empty() => error.note("if it is a terminal, put it in quotes"),
            _ => error,
        });
    }
}
