//! What LALRPOP's generator refuses in a file before it looks at types or conflicts.

use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::lab::read::written::{Alternative, Attribute, Item, ItemKind, Name, Written, attribute};
use crate::source::{Source, Span};

struct Validator<'a> {
    source: &'a Source,
    errors: Vec<Diagnostic>,
}

pub(super) fn validate(source: &Source, written: &Written, header: Span) -> Vec<Diagnostic> {
    let mut validator = Validator { source, errors: Vec::new() };
    let external = written.externs.iter().find(|block| block.terminals.is_some());
    let lacks_location =
        external.is_some_and(|block| block.types.iter().all(|it| it.text != "Location"));
    let ascends = ["recursive_ascent", "test_all"]
        .iter()
        .any(|name| attribute(&written.attributes, name).is_some());
    if external.is_none() {
        validator.header(header);
    }
    for block in &written.externs {
        validator.distinct(&block.types, "declared");
        for name in block.types.iter().filter(|name| !["Location", "Error"].contains(&&*name.text))
        {
            validator
                .refuse(name.span, "the types of an `extern` block are `Location` and `Error`");
        }
    }
    for definition in &written.definitions {
        validator.distinct(definition.attributes.iter().map(|it| &it.name), "given");
        definition
            .attributes
            .iter()
            .filter(|it| it.name.text == "cfg")
            .for_each(|cfg| validator.cfg(cfg));
        for alternative in &definition.alternatives {
            validator.alternative(alternative);
            for item in alternative.walk() {
                match item.kind {
                    ItemKind::Position if lacks_location => validator.refuse(
                        item.span,
                        "this needs a `type Location = ...;` in the `extern` block",
                    ),
                    ItemKind::Error if ascends => validator.refuse(
                        item.span,
                        "a parser by recursive ascent cannot recover from errors",
                    ),
                    _ => {}
                }
                for (part, _) in named(&item.parts.0) {
                    validator.refuse(part.span, "a symbol can be named only at the top of an alternative, and not in a group or an argument");
                }
            }
        }
    }
    validator.errors
}

/// Makes a warning of one of its errors.
pub(in crate::lab::read) fn only_for_generator(found: &mut Diagnostic) {
    found.severity = Severity::Warning;
    found.notes.push("terp can still use the grammar, but LALRPOP 0.23 refuses it".into());
}

fn bound(items: &[Item]) -> impl Iterator<Item = (&Item, &[Name])> {
    items.iter().filter_map(|item| {
        if let ItemKind::Bound(names) = &item.kind { Some((item, &names[..])) } else { None }
    })
}

fn named(items: &[Item]) -> impl Iterator<Item = (&Item, &[Name])> {
    bound(items).filter(|(_, names)| !names.is_empty())
}

impl Validator<'_> {
    fn error(&self, span: Span, message: &str) -> Diagnostic {
        Diagnostic::meaning(Code::MalformedGrammar, self.source.place(span), message)
    }

    fn refuse(&mut self, span: Span, message: &str) {
        self.errors.push(self.error(span, message));
    }

    fn distinct<'n>(&mut self, names: impl IntoIterator<Item = &'n Name>, done: &str) {
        let mut seen = std::collections::HashMap::new();
        for name in names {
            if let Some(first) = seen.insert(&name.text, name.span) {
                let message = format!("{} is {done} twice", quoted(&name.text));
                let error =
                    Diagnostic::meaning(Code::DuplicateName, self.source.place(name.span), message);
                self.errors.push(error.label(first, format!("it is first {done} here")));
            }
        }
    }

    fn header(&mut self, header: Span) {
        let text = self.source.slice(header).replace(char::is_whitespace, "");
        let lifetimes = text.split('(').next().unwrap_or_default();
        if lifetimes.split(['<', ',', '>']).any(|word| word == "'input")
            || text.contains("(input:")
            || text.contains(",input:")
        {
            self.refuse(
                header,
                "the built-in lexer takes the names `input` and `'input` for itself",
            );
        }
    }

    fn cfg(&mut self, cfg: &Attribute) {
        let mut pending = vec![cfg];
        while let Some(part) = pending.pop() {
            let arguments = &part.arguments.0;
            match &*part.name.text {
                "feature" if part.value.is_some() => {}
                "not" | "any" | "all" if !arguments.is_empty() => pending.extend(arguments),
                _ if part.name.span == cfg.name.span && !arguments.is_empty() => pending.extend(arguments.first()),
                _ => self.refuse(part.name.span, "a condition is `feature = \"name\"`, or `not`, `any` or `all` with conditions in parentheses"),
            }
        }
    }

    fn alternative(&mut self, alternative: &Alternative) {
        let (items, action) =
            (&alternative.items, alternative.action.map(|span| self.source.slice(span)));
        let Some((first, _)) = named(items).next() else {
            return action.into_iter().for_each(|code| self.placeholders(alternative, code));
        };
        self.distinct(named(items).flat_map(|(_, names)| names), "bound");
        if let Some((item, _)) = bound(items).find(|(_, names)| names.is_empty()) {
            let error = self.error(
                item.span,
                "an alternative cannot both name symbols and select one with no name",
            );
            self.errors.push(error.label(first.span, "this has a name"));
        } else if action.is_none() {
            let error = self
                .error(first.span, "a named symbol needs an action, and this alternative has none");
            let rest = self.source.text()[alternative.span.end()..].trim_start();
            let comma = self.source.character_at(self.source.text().len() - rest.len()).span;
            self.errors.push(match rest.starts_with(',') {
                true => error.label(
                    comma,
                    "the alternative ends here; if this is a terminal, put it in quotes",
                ),
                false => error.note("add `=> ...`, or select the symbol with no name: `<Symbol>`"),
            });
        }
    }

    /// The `<>` in the action of an alternative that names nothing.
    fn placeholders(&mut self, alternative: &Alternative, code: &str) {
        let (Some((before, after)), Some(span)) = (code.split_once("<>"), alternative.action)
        else {
            return;
        };
        let is_in_string = [before, after].iter().all(|text| text.matches('"').count() % 2 == 1);
        let selected = Some(bound(&alternative.items).count())
            .filter(|&count| count > 0)
            .unwrap_or(alternative.items.len());
        let count = code.matches("<>").count();
        if !is_in_string && before.trim_end().ends_with('{') && after.trim_start().starts_with('}')
        {
            self.refuse(span, "`{<>}` stands for fields, so the symbols need names: `<x:Symbol>`");
        } else if count > 1 && count != selected {
            let message = format!(
                "LALRPOP 0.23 needs one `<>` for each selected symbol, and this has {count} for {selected}"
            );
            let note = "in LALRPOP 0.22 and earlier, each `<>` stands for all the selected symbols";
            self.errors.push(self.error(span, &message).note(note));
        }
    }
}
