//! A body: definitions, which are in scope throughout it, among expressions.

use rustc_hash::FxHashMap;

use super::binding::DefinedValue;
use super::scope::Meaning;
use super::{Expanded, Expander, Head, Special};
use crate::lang::scheme::syntax::atom::Name;
use crate::lang::scheme::syntax::form::{Form, VariableId, Written};
use crate::lang::scheme::syntax::keyword::Keyword;
use crate::source::Span;
use crate::syntax::NodeId;

enum Item<'a> {
    /// What it has been rewritten to, and by how many uses of macros.
    Expression(NodeId, usize),
    Definition(VariableId, NodeId, DefinedValue<'a>),
    /// A macro's definition, which leaves nothing to run.
    Nothing,
}

/// What a body has bound.
#[derive(Default)]
struct Declared {
    names: Vec<Name>,
    variables: Vec<VariableId>,
    by_name: FxHashMap<Name, VariableId>,
}

impl<'a> Expander<'a> {
    pub(super) fn body(&mut self, span: Span, items: &'a [NodeId]) -> NodeId {
        self.depth += 1;
        let mut declared = Declared::default();
        let found = self.scan(items, &mut declared);
        let last = found.len().wrapping_sub(1);
        let expand = |(index, (id, item)): (usize, (NodeId, Expanded<Item<'a>>))| {
            let (form, written) = match item {
                Ok(Item::Expression(rewritten, uses)) => {
                    let outer = std::mem::replace(&mut self.uses, uses);
                    let form = self.expr(rewritten);
                    self.uses = outer;
                    if rewritten == id {
                        return form;
                    }
                    (Ok(form), Written::Macro)
                }
                Ok(Item::Definition(variable, name, definiens)) => {
                    let form = self.local_definition(self.span(id), variable, name, definiens);
                    (
                        Ok(if index == last { self.without_value(form) } else { form }),
                        Written::Special(Keyword::Define),
                    )
                }
                Ok(Item::Nothing) => (
                    Ok(self.forms.add(span, Form::Unspecified)),
                    Written::Special(Keyword::DefineSyntax),
                ),
                Err(error) => (Err(error), Written::Special(Keyword::Define)),
            };
            self.expression(form, id, written)
        };
        let parts = found.into_iter().enumerate().map(expand).collect();
        let body = self.joined(span, parts, Form::Sequence);
        self.depth -= 1;
        self.environment.unbind(declared.names);
        match declared.variables.is_empty() {
            true => body,
            false => self.forms.add(span, Form::Declare(declared.variables.into(), body)),
        }
    }

    /// Binds what the items define, even inside a `begin` or by way of a macro.
    fn scan(
        &mut self,
        items: &[NodeId],
        declared: &mut Declared,
    ) -> Vec<(NodeId, Expanded<Item<'a>>)> {
        let mut found = Vec::new();
        // Each as it is written, as it is by now, and after how many uses of macros.
        let mut pending = Vec::from_iter(items.iter().rev().map(|&id| (id, id, self.uses)));
        while let Some((origin, id, uses)) =
            pending.pop().filter(|&(_, id, _)| self.count_node(id).is_ok())
        {
            let item = match self.head(id) {
                Head::Macro(used) => {
                    self.rewrite(id, &used, uses).map(|it| Item::Expression(it, uses + 1))
                }
                Head::Special(special) => match special.keyword {
                    Keyword::Begin if !special.operands.is_empty() => {
                        pending.extend(special.operands.iter().rev().map(|&id| (id, id, uses)));
                        continue;
                    }
                    Keyword::DefineRecordType | Keyword::DefineValues => {
                        self.derived(special).map(|it| Item::Expression(it, uses))
                    }
                    Keyword::Define => self.declare_in_body(special, declared),
                    Keyword::DefineSyntax | Keyword::DefineSyntaxRule => {
                        self.define_macro_in_body(special, declared)
                    }
                    _ => Ok(Item::Expression(id, uses)),
                },
                Head::Other => Ok(Item::Expression(id, uses)),
            };
            match item {
                Ok(Item::Expression(rewritten, uses)) if rewritten != id => {
                    pending.push((origin, rewritten, uses))
                }
                item => found.push((origin, item)),
            }
        }
        found
    }

    fn declare_in_body(
        &mut self,
        special: Special<'a>,
        declared: &mut Declared,
    ) -> Expanded<Item<'a>> {
        let (id, definiens) = self.definition(special)?;
        let name = self.known_name(id);
        let variable = *declared.by_name.entry(name).or_insert_with(|| {
            let variable = self.bind_at(id, self.depth);
            self.bindings[variable.0 as usize].is_defined = false;
            declared.names.push(name);
            declared.variables.push(variable);
            variable
        });
        Ok(Item::Definition(variable, id, definiens))
    }

    fn define_macro_in_body(
        &mut self,
        special: Special<'a>,
        declared: &mut Declared,
    ) -> Expanded<Item<'a>> {
        let (name, defined) = self.macro_definition(special)?;
        self.environment.bind(name, self.depth, Meaning::Macro(defined.clone()));
        declared.names.push(name);
        defined.rules.as_ref().map(|_| Item::Nothing).map_err(Box::clone)
    }
}
