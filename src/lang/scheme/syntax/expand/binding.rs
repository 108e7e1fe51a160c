//! The forms that bind and assign: `define`, `set!`, `lambda` and the `let` family.

use rustc_hash::FxHashMap;

use super::{Expanded, Expander, Head, Special};
use crate::diagnostic::wording::quoted;
use crate::lang::scheme::syntax::atom::Atom;
use crate::lang::scheme::syntax::dialect::Dialect;
use crate::lang::scheme::syntax::form::{Form, Identifier, Lambda, Reference, VariableId, Written};
use crate::lang::scheme::syntax::keyword::Keyword;
use crate::source::Span;
use crate::stack::descend;
use crate::syntax::NodeId;
use crate::syntax::lexical::extension;

/// A procedure as it is written, checked but not yet expanded.
pub(super) struct Procedure<'a> {
    span: Span,
    heading: Span,
    parameters: Vec<NodeId>,
    has_rest: bool,
    /// Whether it is a `lambda` in the text, and not the shorthand of another form.
    is_written_out: bool,
    body: &'a [NodeId],
}

/// What a name is defined as.
pub(super) enum DefinedValue<'a> {
    Expression(NodeId),
    Procedure(Procedure<'a>),
}

impl<'a> Expander<'a> {
    /// Fails unless they are all names, and no two the same.
    pub(super) fn distinct(&self, special: Special<'_>, names: &[NodeId]) -> Expanded<()> {
        let mut seen = FxHashMap::default();
        names.iter().try_for_each(|&id| self.name(special, id).map(drop))?;
        for &id in names.iter().filter(|_| names.len() > 1) {
            let name = self.known_name(id);
            if let Some(first) = seen.insert(name, id) {
                let problem = format!(
                    "it binds {} twice",
                    quoted(self.environment.symbols.text(name.symbol))
                );
                let error = self.misshapen(special, self.span(id), &problem);
                return Err(error.label(self.span(first), "first here").into());
            }
        }
        Ok(())
    }

    pub(super) fn has_body(&self, special: Special<'_>, body: &[NodeId]) -> Expanded<()> {
        if body.is_empty() {
            Err(self.misshapen(special, special.span, "it has no body"))
        } else {
            Ok(())
        }
    }

    /// The first `skipped` items of the heading are not parameters.
    fn procedure(
        &self,
        special: Special<'_>,
        heading: NodeId,
        skipped: usize,
        body: &'a [NodeId],
    ) -> Expanded<Procedure<'a>> {
        let (fixed, rest) = match self.data.spine(heading) {
            Some((items, tail)) => (&items[skipped..], tail),
            None if self.data.name(heading).is_some() => (&[][..], Some(heading)),
            None => return Err(self.expected(special, "a list of parameters", heading)),
        };
        let parameters = Vec::from_iter(fixed.iter().copied().chain(rest));
        self.distinct(special, &parameters)?;
        self.has_body(special, body)?;
        Ok(Procedure {
            span: special.span,
            heading: self.span(heading),
            parameters,
            has_rest: rest.is_some(),
            is_written_out: special.keyword == Keyword::Lambda && self.data.is_written(heading),
            body,
        })
    }

    fn lambda(&mut self, name: Option<NodeId>, procedure: Procedure<'a>) -> NodeId {
        let Procedure { span, heading, parameters: names, has_rest, is_written_out, body } =
            procedure;
        let name = name.map(|name| self.identifier(name));
        self.lambdas += 1;
        let parameters =
            names.iter().map(|&it| (self.bind(it), self.known_name(it).symbol)).collect();
        let body = self.body(span, body);
        self.unbind(names);
        self.lambdas -= 1;
        let form = Form::Lambda(Box::new(Lambda { name, parameters, has_rest, heading, body }));
        let form = self.forms.add(span, form);
        // A `lambda` that is given a name does not pass through `expr`.
        let expression = (form, span, Written::Special(Keyword::Lambda));
        if name.is_some() && is_written_out {
            self.expressions.push(expression);
        }
        form
    }

    pub(super) fn anonymous_lambda(
        &mut self,
        special: Special<'a>,
        heading: NodeId,
        body: &'a [NodeId],
    ) -> Expanded {
        self.procedure(special, heading, 0, body).map(|procedure| self.lambda(None, procedure))
    }

    /// Sees through a `lambda`, so that the procedure gets its name and may call itself at no cost.
    fn definiens(&self, value: NodeId) -> DefinedValue<'a> {
        if let Head::Special(special @ Special { keyword: Keyword::Lambda, .. }) = self.head(value)
            && self.data.dialect != Dialect::Published
            && let [heading, body @ ..] = special.operands
            && let Ok(procedure) = self.procedure(special, *heading, 0, body)
        {
            return DefinedValue::Procedure(procedure);
        }
        DefinedValue::Expression(value)
    }

    /// The name that is defined, and as what.
    pub(super) fn definition(&self, special: Special<'a>) -> Expanded<(NodeId, DefinedValue<'a>)> {
        let (data, make) = (self.data, self.data.maker(special.span));
        let [mut target, ref operands @ ..] = *special.operands else {
            return Err(self.miscounted(special));
        };
        let mut rest = operands;
        // `(define ((f a) b) e)` is `(define (f a) (lambda (b) e))`.
        while let Some(([inner, parameters @ ..], tail)) = data.spine(target)
            && self.is_sicp()
            && data.spine(*inner).is_some()
        {
            self.has_body(special, rest)?;
            let heading = make.joined(parameters.into(), tail);
            let lambda = make.form(Keyword::Lambda, [heading].iter().chain(rest).copied());
            (target, rest) = (*inner, data.items(make.list([lambda])).unwrap_or_default());
        }
        match (data.name(target), data.spine(target), rest) {
            (Some(_), _, &[value]) => Ok((target, self.definiens(value))),
            (Some(_), _, []) if self.is_sicp() => {
                Ok((target, DefinedValue::Expression(make.atom(Atom::Unspecified))))
            }
            (Some(_), ..) => Err(self.miscounted(special)),
            (_, Some(([_, ..], _)), _) if data.dialect == Dialect::Published => {
                Err(extension(data.place(target), "definitions of procedures").into())
            }
            (_, Some(([name, ..], _)), _) => {
                self.name(special, *name)?;
                Ok((*name, DefinedValue::Procedure(self.procedure(special, target, 1, rest)?)))
            }
            _ => Err(self.expected(special, "a name", target)),
        }
    }

    pub(super) fn may_define(&self, special: Special<'a>) -> Expanded<()> {
        let advice = "inside a procedure or a `let`, a `define` must stand directly in the body; to change a variable, use `set!`";
        let message = || format!("a `{}` cannot stand here", special.keyword.name());
        if self.depth > 0 { Err(self.malformed(special.span, &message(), advice)) } else { Ok(()) }
    }

    pub(super) fn global_definition(&mut self, special: Special<'a>) -> Expanded {
        self.may_define(special)?;
        let (id, definiens) = self.definition(special)?;
        let name = Identifier {
            symbol: self.environment.global_for(self.known_name(id)),
            span: self.span(id),
        };
        let value = match definiens {
            DefinedValue::Expression(value) => self.expr(value),
            DefinedValue::Procedure(procedure) => {
                self.environment.define_globally(name.symbol, None);
                self.lambda(Some(id), procedure)
            }
        };
        self.environment.define_globally(name.symbol, None);
        let target = Reference::Global(name.symbol);
        let definition = self.forms.add(special.span, Form::Define { name, target, value });
        Ok(self.without_value(definition))
    }

    /// Lets the definitions that a macro makes at the top level mean one another, in any order.
    pub(super) fn declare_globals(&mut self, items: &[NodeId]) {
        for &item in items {
            if let Head::Special(special @ Special { keyword: Keyword::Define, .. }) =
                self.head(item)
                && let Ok((id, _)) = self.definition(special)
            {
                self.environment.global_for(self.known_name(id));
            }
        }
    }

    /// Only in the course's Scheme has a `define` the value that it defines.
    pub(super) fn without_value(&mut self, definition: NodeId) -> NodeId {
        if !self.is_sicp() {
            return definition;
        }
        let span = self.forms[definition].span;
        let nothing = self.forms.add(span, Form::Unspecified);
        self.forms.add(span, Form::Sequence(definition, nothing))
    }

    fn declare(&mut self, name: NodeId) -> VariableId {
        let variable = self.bind(name);
        self.bindings[variable.0 as usize].is_defined = false;
        variable
    }

    pub(super) fn local_definition(
        &mut self,
        span: Span,
        variable: VariableId,
        name: NodeId,
        definiens: DefinedValue<'a>,
    ) -> NodeId {
        let index = variable.0 as usize;
        // A second definition of a name assigns to it.
        self.variables[index].is_set |= self.bindings[index].is_defined;
        let value = match definiens {
            DefinedValue::Expression(value) => self.expr(value),
            DefinedValue::Procedure(procedure) => {
                // Its body cannot run until it has been defined.
                self.bindings[index].is_defined = true;
                descend(|| self.lambda(Some(name), procedure))
            }
        };
        self.bindings[index].is_defined = true;
        let (name, target) = (self.identifier(name), Reference::Local(variable));
        self.forms.add(span, Form::Define { name, target, value })
    }

    pub(super) fn assignment(
        &mut self,
        special: Special<'a>,
        name: NodeId,
        value: NodeId,
    ) -> Expanded<Form> {
        let target = self.reference(self.name(special, name)?);
        if let Reference::Local(variable) = target {
            self.variables[variable.0 as usize].is_set = true;
        }
        Ok(Form::Set { name: self.identifier(name), target, value: self.expr(value) })
    }

    /// The names and the values of `((name value) ...)`.
    pub(super) fn bindings_of(
        &self,
        special: Special<'a>,
        list: NodeId,
    ) -> Expanded<(Vec<NodeId>, Vec<NodeId>)> {
        let pair = |&binding: &NodeId| match self.data.items(binding) {
            Some(&[name, value]) => self.name(special, name).map(|_| (name, value)),
            _ => Err(self.expected(special, "a binding `(name value)`", binding)),
        };
        self.list(special, "a list of bindings", list)?.iter().map(pair).collect()
    }

    pub(super) fn let_form(&mut self, special: Special<'a>) -> Expanded {
        let Special { keyword, span, operands } = special;
        let (label, list, body) = match operands {
            [label, list, body @ ..]
                if keyword == Keyword::Let && self.data.name(*label).is_some() =>
            {
                (Some(*label), *list, body)
            }
            _ => (None, operands[0], &operands[1..]),
        };
        let (names, values) = self.bindings_of(special, list)?;
        if keyword != Keyword::LetStar {
            self.distinct(special, &names)?;
        }
        self.has_body(special, body)?;
        if let Some(label) = label {
            let arguments = values.iter().map(|&value| self.expr(value)).collect();
            let heading = self.span(list);
            let procedure = Procedure {
                span,
                heading,
                parameters: names,
                has_rest: false,
                is_written_out: false,
                body,
            };
            let variable = self.declare(label);
            let definition =
                self.local_definition(span, variable, label, DefinedValue::Procedure(procedure));
            self.unbind([label]);
            let callee =
                self.forms.add(self.span(label), Form::Declare([variable].into(), definition));
            return Ok(self.forms.add(span, Form::Call { callee, arguments, is_written: false }));
        }
        let whole = match keyword {
            Keyword::Letrec | Keyword::LetrecStar => {
                self.recursive_bindings(span, &names, &values, body)
            }
            _ => self.plain_bindings(special, &names, &values, body),
        };
        self.unbind(names);
        Ok(whole)
    }

    fn recursive_bindings(
        &mut self,
        span: Span,
        names: &[NodeId],
        values: &[NodeId],
        body: &'a [NodeId],
    ) -> NodeId {
        let variables: Box<[VariableId]> = names.iter().map(|&name| self.declare(name)).collect();
        let define = |index: usize| {
            self.local_definition(
                span,
                variables[index],
                names[index],
                self.definiens(values[index]),
            )
        };
        let mut parts: Vec<NodeId> = (0..names.len()).map(define).collect();
        parts.push(self.body(span, body));
        let body = self.joined(span, parts, Form::Sequence);
        self.forms.add(span, Form::Declare(variables, body))
    }

    /// Once names are tied to their bindings, `let` and `let*` are the same nest of forms.
    fn plain_bindings(
        &mut self,
        special: Special<'a>,
        names: &[NodeId],
        values: &[NodeId],
        body: &'a [NodeId],
    ) -> NodeId {
        let bindings: Vec<(NodeId, VariableId)> = match special.keyword {
            Keyword::LetStar => values
                .iter()
                .zip(names)
                .map(|(&value, &name)| (self.expr(value), self.bind(name)))
                .collect(),
            _ => {
                let values: Vec<NodeId> = values.iter().map(|&value| self.expr(value)).collect();
                values
                    .into_iter()
                    .zip(names)
                    .map(|(value, &name)| (value, self.bind(name)))
                    .collect()
            }
        };
        let body = self.body(special.span, body);
        bindings.into_iter().rfold(body, |body, (value, variable)| {
            self.forms.add(special.span, Form::Let { variable, value, body })
        })
    }
}
