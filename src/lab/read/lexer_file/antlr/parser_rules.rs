//! From ANTLR's rules for a parser to a grammar as it is written.

use std::collections::{HashMap, HashSet};

use indexmap::IndexSet;

use super::Antlr;
use crate::diagnostic::{Code, Diagnostic};
use crate::lab::grammar::Terminal;
use crate::lab::read::lexer_file::Generator;
use crate::lab::read::lexer_file::pattern::{Pattern, PatternKind};
use crate::lab::read::lexer_file::words::{names, words};
use crate::lab::read::written::{
    Alternative, Definition, Item, ItemKind, Name, Repetition, Written,
};
use crate::source::Span;
use crate::stack::descend;

struct Converter<'a> {
    /// The token whose whole rule is each literal.
    named: HashMap<&'a str, &'a str>,
    /// All that `.` matches.
    terminals: IndexSet<Terminal>,
    /// The tokens that have a rule in the grammar's own file, which an editor can go to.
    declared: HashSet<&'a str>,
    /// In an imported file, everything is put down to the place that imports it.
    imported_at: Option<Span>,
    errors: Vec<Diagnostic>,
}

/// It and all its parts.
fn walk(whole: &Pattern) -> impl Iterator<Item = &Pattern> {
    let mut pending = vec![whole];
    std::iter::from_fn(move || pending.pop().inspect(|it| pending.extend(it.parts.0.iter().rev())))
}

impl Antlr {
    pub fn written(&self, found: &mut Vec<Diagnostic>) -> Written {
        let (tokens, rules): (Vec<_>, Vec<_>) =
            self.definitions().into_iter().partition(|it| it.0.is_token());
        let (mut written, mut converter) = (
            Written::default(),
            Converter {
                named: HashMap::new(),
                terminals: IndexSet::new(),
                declared: HashSet::new(),
                imported_at: None,
                errors: Vec::new(),
            },
        );
        for (token, _, imported_at) in tokens.into_iter().filter(|it| !it.0.is_fragment) {
            let name = token.name.text();
            if let [only] = &token.pattern.parts.0[..]
                && let [Pattern { kind: PatternKind::Literal(text), .. }] = &only.parts.0[..]
            {
                converter.named.entry(text).or_insert(name);
            }
            converter.terminals.insert(Terminal::Bare(name.into()));
            if imported_at.is_none() && converter.declared.insert(name) {
                written.declarations.tokens.push(Name { text: name.into(), span: token.name.span });
            }
        }
        for block in self
            .files
            .iter()
            .flat_map(|it| &it.0.directives)
            .filter(|it| it.text().starts_with("tokens"))
        {
            converter.terminals.extend(
                names(&words(block.text(), Generator::Antlr))
                    .skip(1)
                    .map(|it| Terminal::Bare(it.into())),
            );
        }
        let parts = || rules.iter().flat_map(|it| walk(&it.0.pattern));
        let mut undefined = HashSet::new();
        for part in parts()
            .filter(|it| matches!(it.kind, PatternKind::Name(_)) && !converter.terminals.is_empty())
        {
            if converter
                .terminal(part)
                .is_some_and(|it| !converter.terminals.contains(&it) && undefined.insert(it))
            {
                let message = "this token has no rule, so no text is read as it";
                found.push(
                    Diagnostic::meaning(Code::UndefinedRule, part.place.clone(), message)
                        .into_warning(),
                );
            }
        }
        let literals = Vec::from_iter(
            parts()
                .filter(|it| matches!(it.kind, PatternKind::Literal(_)))
                .filter_map(|it| converter.terminal(it)),
        );
        converter.terminals.extend(literals);
        for (rule, _, imported_at) in &rules {
            converter.imported_at = *imported_at;
            let alternatives = rule.pattern.parts.0.iter().zip(&rule.remarks);
            let alternatives = alternatives.map(|(row, remarks)| Alternative {
                is_right: remarks.is_right,
                ..converter.alternative(row)
            });
            let name =
                Name { text: rule.name.text().into(), span: imported_at.unwrap_or(rule.name.span) };
            written.definitions.push(Definition::new(name, alternatives.collect()));
        }
        // A lexer's grammar has no rule, and takes any tokens.
        if rules.is_empty() {
            let (name, span) =
                (Name { text: "tokens".into(), span: Span::default() }, Span::default());
            let any = converter.class(&[], span).repeated(Repetition::Star, span);
            written
                .definitions
                .push(Definition::new(name, vec![Alternative::new(vec![any], span)]));
        }
        let used = HashSet::<&str>::from_iter(parts().filter_map(|it| {
            if let PatternKind::Name(name) = &it.kind { Some(&**name) } else { None }
        }));
        let ends =
            |at: &usize| walk(&rules[*at].0.pattern).any(|it| matches!(it.kind, PatternKind::End));
        let start = (0..rules.len())
            .filter(|&at| at == 0 || !used.contains(rules[at].0.name.text()))
            .find(ends);
        written.declarations.starts.extend(start.map(|at| written.definitions[at].name.clone()));
        written.declarations.end_marker = Some(Terminal::Bare("EOF".into()));
        found.append(&mut converter.errors);
        written
    }
}

impl Converter<'_> {
    fn terminal(&self, pattern: &Pattern) -> Option<Terminal> {
        Some(match &pattern.kind {
            PatternKind::Literal(text) => self
                .named
                .get(&**text)
                .map_or(Terminal::Quoted(text.clone()), |it| Terminal::Bare(it.to_string())),
            PatternKind::Name(name) if name.starts_with(char::is_uppercase) => {
                Terminal::Bare(name.clone())
            }
            PatternKind::End => Terminal::Bare("EOF".into()),
            _ => return None,
        })
    }

    /// Any token but some.
    fn class(&self, but: &[Terminal], span: Span) -> Item {
        let members = self.terminals.iter().filter(|it| !but.contains(it));
        Item::new(
            ItemKind::Class,
            members.map(|it| Item::leaf(ItemKind::Terminal(it.clone()), span)).collect(),
            span,
        )
    }

    fn alternative(&mut self, row: &Pattern) -> Alternative {
        let items = row.parts.0.iter().map(|it| descend(|| self.item(it))).collect();
        Alternative::new(items, self.imported_at.unwrap_or(row.place.span))
    }

    fn item(&mut self, pattern: &Pattern) -> Item {
        let (span, parts) = (self.imported_at.unwrap_or(pattern.place.span), &pattern.parts.0);
        match (&pattern.kind, self.terminal(pattern)) {
            (PatternKind::Name(name), terminal)
                if terminal.is_none() || self.declared.contains(&**name) =>
            {
                Item::name(Name { text: name.clone(), span })
            }
            (_, Some(terminal)) => Item::leaf(ItemKind::Terminal(terminal), span),
            (PatternKind::Choice, _) => {
                Item::choice(parts.iter().map(|it| self.alternative(it)).collect(), span)
            }
            (PatternKind::Any | PatternKind::Not, _) => {
                self.class(&Vec::from_iter(walk(pattern).filter_map(|it| self.terminal(it))), span)
            }
            (PatternKind::Repeated(mark), _) => {
                let repetition = match mark.as_bytes()[0] {
                    b'*' => Repetition::Star,
                    b'+' => Repetition::Plus,
                    _ => Repetition::Optional,
                };
                let kind = if mark.len() > 1 {
                    ItemKind::Lazy(repetition)
                } else {
                    ItemKind::Repeated(repetition)
                };
                Item::new(kind, vec![descend(|| self.item(&parts[0]))], span)
            }
            _ => {
                let message =
                    "only a lexer's rule, whose name begins with a capital, can have this";
                self.errors.push(Diagnostic::meaning(
                    Code::MalformedGrammar,
                    pattern.place.clone(),
                    message,
                ));
                Item::leaf(ItemKind::Group, span)
            }
        }
    }
}
