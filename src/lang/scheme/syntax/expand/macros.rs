//! The forms that define macros, and the expansion of a use.

use std::rc::Rc;

use super::rules::{Macro, Rule, RuleReader, Use};
use super::scope::{Depth, Meaning};
use super::{Expanded, Expander, Head, Special};
use crate::diagnostic::wording::{counted, quoted};
use crate::diagnostic::{Code, Diagnostic};
use crate::lang::scheme::syntax::atom::{Alias, Name};
use crate::lang::scheme::syntax::form::{Form, Reference};
use crate::lang::scheme::syntax::keyword::Keyword;
use crate::lang::scheme::syntax::lacking::unsupported;
use crate::syntax::NodeId;

/// How many uses may lie inside each other, or follow from each other.
const DEEPEST: usize = 10_000;
const MOST_PATTERNS_SHOWN: usize = 4;

impl<'a> Expander<'a> {
    /// A macro whose rules are wrong is defined all the same, so that its uses add no errors.
    fn new_macro(
        &mut self,
        special: Special<'a>,
        name: NodeId,
        rules: NodeId,
        depth: Depth,
    ) -> Rc<Macro> {
        let rules = self.rules(special, rules);
        let place = self.data.place(name);
        self.macros.push((self.identifier(name), place.clone()));
        Rc::new(Macro { rules, depth, place })
    }

    fn rules(&mut self, definition: Special<'a>, id: NodeId) -> Expanded<Vec<Rule>> {
        let Head::Special(special @ Special { keyword: Keyword::SyntaxRules, .. }) = self.head(id)
        else {
            return Err(match self.data.items(id) {
                Some([_, _, ..]) => {
                    unsupported(self.data.place(id), "macros other than `syntax-rules`").into()
                }
                _ => self.expected(definition, "`(syntax-rules ...)`", id),
            });
        };
        let ellipsis = special.operands.first().and_then(|&first| self.data.name(first));
        let [list, rules @ ..] = &special.operands[usize::from(ellipsis.is_some())..] else {
            return Err(self.miscounted(special));
        };
        let literals = self.list(special, "a list of literals", *list)?;
        let literals: Vec<Name> =
            literals.iter().map(|&it| self.name(special, it)).collect::<Expanded<_>>()?;
        let mut reader = RuleReader::new(self.data, &self.environment.symbols, &literals, ellipsis);
        let rules: Result<_, _> = rules.iter().map(|&rule| reader.rule(rule)).collect();
        let data = self.data;
        let is_quoted =
            |id: NodeId| data.ast.source.text()[..data[id].span.start()].ends_with('\'');
        for id in reader.free.into_iter().filter(|&id| data.is_written(id) && !is_quoted(id)) {
            let reference = match self.data.name(id).map(|name| self.meaning(name)) {
                Some(Meaning::Local(variable)) => Reference::Local(variable),
                Some(Meaning::Global(symbol)) => Reference::Global(symbol),
                Some(Meaning::Macro(other)) => {
                    self.macros.push((self.identifier(id), other.place.clone()));
                    continue;
                }
                _ => continue,
            };
            self.in_templates.push((self.span(id), reference));
        }
        rules.map_err(|(part, problem)| self.misshapen(special, self.span(part), problem))
    }

    /// The name and the macro of a `define-syntax` or a `define-syntax-rule`.
    pub(super) fn macro_definition(&mut self, special: Special<'a>) -> Expanded<(Name, Rc<Macro>)> {
        let &[mut name, mut rules] = special.operands else { return Err(self.miscounted(special)) };
        if special.keyword == Keyword::DefineSyntaxRule {
            let Some(([head, ..], _)) = self.data.spine(name) else {
                return Err(self.expected(special, "a pattern", name));
            };
            let make = self.data.maker(special.span);
            rules = make.form(Keyword::SyntaxRules, [make.list([]), make.list([name, rules])]);
            name = *head;
        }
        Ok((self.name(special, name)?, self.new_macro(special, name, rules, self.depth)))
    }

    pub(super) fn global_macro(&mut self, special: Special<'a>) -> Expanded<Form> {
        self.may_define(special)?;
        let (name, defined) = self.macro_definition(special)?;
        self.environment.define_globally(name.symbol, Some(defined.clone()));
        defined.rules.as_ref().map(|_| Form::Unspecified).map_err(Box::clone)
    }

    pub(super) fn let_syntax(
        &mut self,
        special: Special<'a>,
        list: NodeId,
        body: &'a [NodeId],
    ) -> Expanded {
        let (names, rules) = self.bindings_of(special, list)?;
        self.has_body(special, body)?;
        // The variables around it lie at most one deeper than the current body.
        let own = self.depth + 2;
        let seen = if special.keyword == Keyword::LetrecSyntax { own } else { own - 1 };
        let define =
            |(&name, &rules): (&NodeId, &NodeId)| self.new_macro(special, name, rules, seen);
        let macros = Vec::from_iter(names.iter().zip(&rules).map(define));
        if let Some(error) = macros.iter().find_map(|defined| defined.rules.as_ref().err()) {
            return Err(error.clone());
        }
        let bound = Vec::from_iter(names.iter().filter_map(|&name| self.data.name(name)));
        for (&name, defined) in bound.iter().zip(macros) {
            self.environment.bind(name, own, Meaning::Macro(defined));
        }
        self.depth += 2;
        let body = self.body(special.span, body);
        self.depth -= 2;
        self.environment.unbind(bound);
        Ok(body)
    }

    /// What a use is rewritten to. `earlier` is how many rewritings have led to it.
    pub(super) fn rewrite(&mut self, id: NodeId, used: &Macro, earlier: usize) -> Expanded {
        let (data, maker) = (self.data, self.data.maker(self.span(id)));
        let head = data.spine(id).map_or(id, |(items, _)| items[0]);
        let identifier = self.identifier(head);
        if data.is_written(head) {
            self.macros.push((identifier, used.place.clone()));
        }
        self.has_used_macro = true;
        let rules = used.rules.as_ref().map_err(Box::clone)?;
        let environment = &*self.environment;
        let is_literal = |name, literal| {
            environment.meaning(name, Depth::MAX) == environment.meaning(literal, used.depth)
        };
        let attempt = Use { data, maker, is_literal: &is_literal };
        let matched = rules.iter().find_map(|rule| attempt.matches(rule, id));
        let mut aliases: Vec<(Alias, Alias)> = Vec::new();
        let mut rename = |Name { symbol, alias: earlier }| {
            let known = aliases.iter().find(|&&(from, _)| from == earlier).map(|&(_, to)| to);
            let alias = known.unwrap_or_else(|| self.environment.new_alias(earlier, used.depth));
            if known.is_none() {
                aliases.push((earlier, alias));
            }
            Name { symbol, alias }
        };
        let filled = matched.as_ref().and_then(|matched| matched.fill(data, maker, &mut rename));
        let name = |this: &Self| quoted(this.environment.symbols.text(identifier.symbol));
        if earlier >= DEEPEST || !data.charge(0) {
            let error = self.endless(id, &name(self));
            return Err(Box::new(
                self.runaway
                    .insert(error.label_at(used.place.clone(), "the macro is defined here"))
                    .clone(),
            ));
        }
        filled.ok_or_else(|| {
            let message = match matched {
                Some(_) => {
                    format!("{} repeats parts together that differ in number here", name(self))
                }
                None => format!("this use of {} fits none of its patterns", name(self)),
            };
            let error = Diagnostic::meaning(Code::MalformedForm, data.place(id), message);
            let shown = rules.iter().take(MOST_PATTERNS_SHOWN);
            shown
                .fold(error, |error, rule| error.label_at(rule.place.clone(), "it takes this"))
                .into()
        })
    }

    pub(super) fn endless(&self, id: NodeId, what: &str) -> Diagnostic {
        let message = format!("the expansion of {what} does not come to an end");
        let limit = counted(DEEPEST, "use");
        Diagnostic::meaning(Code::ExpansionLimit, self.data.place(id), message).note(format!(
            "a macro is expanded before any `if` in it is run; the limit is {limit} in a row, or about a million nodes"
        ))
    }
}
