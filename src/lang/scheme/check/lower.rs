//! From one file's core forms to the steps that `flow` follows.

use rustc_hash::FxHashMap;

use super::names::{Procedure, Program};
use super::rules::{self, Notation, SchemeRules};
use super::{hints, lints};
use crate::diagnostic::{Code, Diagnostic, Phase};
use crate::flow::{Builder, Mutability, Shape, Step, StepId, Variable};
use crate::lang::scheme::syntax::ast::Datum;
use crate::lang::scheme::syntax::atom::Atom;
use crate::lang::scheme::syntax::builtin::{Builtin, Type};
use crate::lang::scheme::syntax::data::Data;
use crate::lang::scheme::syntax::dialect::Dialect;
use crate::lang::scheme::syntax::form::{
    Expansion, Form, Identifier, Lambda, Reference, VariableId,
};
use crate::lang::scheme::syntax::keyword::Keyword;
use crate::lang::scheme::syntax::lacking::{
    explain_unbound, is_lacking_form, macro_as_value, undefined,
};
use crate::runtime::Symbol;
use crate::sort::StableSort;
use crate::source::Span;
use crate::stack::descend;
use crate::syntax::NodeId;
use crate::syntax::index::Index;
use crate::syntax::lexical::integer;

/// What following the values finds in one of a program's files.
pub(super) fn lower(
    program: &Program<'_>,
    number: usize,
    mut index: Option<&mut Index>,
) -> Vec<Diagnostic> {
    let file = &program.expanded.files[number];
    let (data, expansions) = (&file.data, &file.expansions);
    let mut lowering = Lowering {
        program,
        data,
        builder: Builder::new(&data.ast.source, &file.damage),
        rules: SchemeRules::new(&data.ast.source, &program.expanded.environment),
        globals: FxHashMap::default(),
        prelude: Vec::new(),
        locals: FxHashMap::default(),
        misplaced: hints::calls_in_other_notation(program, expansions),
        stray_exps: hints::stray_exps(program, expansions),
        made_branches: 0,
    };
    lowering.declare_globals(expansions);
    let steps = Vec::from_iter(expansions.iter().map(|expansion| lowering.top_level(expansion)));
    let root = lowering.builder.sequence(Span::default(), [lowering.prelude, steps].concat());
    if let Some(index) = &mut index {
        program.index(expansions, |name| lowering.globals.contains_key(&name), index);
    }
    lowering.builder.finish(root, &lowering.rules, index)
}

struct Lowering<'a> {
    program: &'a Program<'a>,
    data: &'a Data,
    builder: Builder<'a, Notation>,
    rules: SchemeRules<'a>,
    /// Those that the file defines or sets.
    globals: FxHashMap<Symbol, Variable>,
    /// Gives them the values that they have before that.
    prelude: Vec<StepId>,
    locals: FxHashMap<VariableId, Variable>,
    /// The warning for each list that is not the call that it looks like.
    misplaced: FxHashMap<Span, Diagnostic>,
    /// Where `exp` is likelier a parameter that is missing than the function.
    stray_exps: Vec<Span>,
    /// How many conditionals of macros' templates enclose the current point.
    made_branches: usize,
}

impl Lowering<'_> {
    fn is_spelled(&self, name: Identifier) -> bool {
        self.data.ast.text(name.span) == self.program.text(name.symbol)
    }

    fn variable(&mut self, name: Option<Identifier>, volatility: Mutability) -> Variable {
        match name.filter(|&name| self.is_spelled(name)) {
            Some(name) => self.builder.bind(name.span, volatility),
            None => self.builder.variable(Span::default(), volatility),
        }
    }

    fn mention(&mut self, name: Identifier, whole: Span, variable: Variable) {
        if self.is_spelled(name) {
            self.builder.mention(name.span, whole, variable);
        }
    }

    fn declare_globals(&mut self, expansions: &[Expansion]) {
        let mut names =
            Vec::from_iter(expansions.iter().flat_map(Expansion::each).filter_map(|(_, form)| {
                match *form {
                    Form::Define { name, target: Reference::Global(_), .. } => Some((false, name)),
                    Form::Set { name, target: Reference::Global(_), .. } => Some((true, name)),
                    _ => None,
                }
            }));
        names.stable_sort_by_key(|&(is_set, _)| is_set);
        let is_open = self.program.evaluates || self.program.expanded.is_partial;
        for (_, name) in names {
            let (global, initial) =
                (&self.program.globals[&name.symbol], self.program.predefined(name.symbol));
            if self.globals.contains_key(&name.symbol)
                || (global.definitions == 0 && initial.is_none())
            {
                continue;
            }
            let volatility = match global.definitions {
                _ if global.is_set || global.is_shared || is_open => Mutability::Opaque,
                0 | 1 => Mutability::Fixed,
                _ => Mutability::Reassigned,
            };
            let variable = self.variable(Some(name), volatility);
            self.builder.hoist(variable, 0);
            self.globals.insert(name.symbol, variable);
            let initial = initial.map(|shape| self.builder.constant(name.span, shape));
            self.prelude.extend(
                initial.map(|value| self.builder.add(name.span, Step::Define(variable, value))),
            );
        }
    }

    fn top_level(&mut self, expansion: &Expansion) -> StepId {
        self.locals.clear();
        let step = self.form(expansion, expansion.root);
        lints::of(self.program, expansion).into_iter().for_each(|it| self.builder.report(it));
        for &(span, reference) in &expansion.in_templates {
            let variable = match reference {
                Reference::Local(id) => self.locals.get(&id),
                Reference::Global(name) => self.globals.get(&name),
            };
            variable.into_iter().for_each(|&variable| self.builder.mention(span, span, variable));
        }
        step
    }

    fn bind(&mut self, expansion: &Expansion, id: VariableId) -> Variable {
        let info = &expansion.variables[id.0 as usize];
        let volatility = if info.is_set { Mutability::Opaque } else { Mutability::Fixed };
        let variable = self.variable(info.name, volatility);
        // A template that names it may be used anywhere.
        if expansion.in_templates.iter().any(|&(_, it)| it == Reference::Local(id)) {
            self.builder.mark_read(variable);
        }
        self.locals.insert(id, variable);
        variable
    }

    fn unbind(&mut self, expansion: &Expansion, id: VariableId) {
        if let Some(name) =
            expansion.variables[id.0 as usize].name.filter(|&it| self.is_spelled(it))
        {
            self.builder.unbind(name.span);
        }
    }

    fn form(&mut self, expansion: &Expansion, id: NodeId) -> StepId {
        let span = expansion.forms[id].span;
        descend(|| match expansion.forms[id].kind {
            Form::Constant(datum) => self.constant(datum, span),
            Form::Bool(truth) => self.builder.constant(span, Shape::Bool(Some(truth))),
            Form::Nil => self.builder.constant(span, Shape::Nil),
            Form::Unspecified => self.builder.constant(span, Shape::Unspecified),
            Form::Builtin(builtin) => self.builder.constant(span, Shape::Builtin(builtin as u32)),
            Form::Variable(reference) => self.reference(expansion, reference, span),
            Form::Set { name, target, value } => {
                self.builder.effect();
                let target = match target {
                    Reference::Global(_) => Some(self.reference(expansion, target, name.span)),
                    Reference::Local(id) => {
                        self.mention(name, span, self.locals[&id]);
                        None
                    }
                };
                let parts = Vec::from_iter(
                    [self.form(expansion, value)]
                        .into_iter()
                        .chain(target)
                        .chain([self.builder.constant(span, Shape::Unspecified)]),
                );
                self.builder.sequence(span, parts)
            }
            Form::Define { name, target, value } => {
                let own = match target {
                    Reference::Local(id) => Some(self.locals[&id])
                        .filter(|_| !expansion.variables[id.0 as usize].is_set),
                    Reference::Global(_) => {
                        let global = &self.program.globals[&name.symbol];
                        Some(self.globals[&name.symbol])
                            .filter(|_| global.definitions == 1 && !global.is_set)
                    }
                };
                let value = match &expansion.forms[value].kind {
                    Form::Lambda(lambda) => {
                        self.lambda(expansion, lambda, expansion.forms[value].span, own)
                    }
                    _ => self.form(expansion, value),
                };
                let (variable, step): (_, fn(_, _) -> _) = match target {
                    Reference::Local(id) => (self.locals[&id], Step::Define),
                    Reference::Global(_) => (self.globals[&name.symbol], Step::Assign),
                };
                self.mention(name, span, variable);
                self.builder.add(span, step(variable, value))
            }
            Form::If { guard, then, otherwise } => {
                let is_made = usize::from(expansion.forms[guard].span == span);
                self.made_branches += is_made;
                let step = Step::If {
                    guard: self.form(expansion, guard),
                    then: self.form(expansion, then),
                    otherwise: self.form(expansion, otherwise),
                };
                self.made_branches -= is_made;
                self.builder.add(span, step)
            }
            Form::And(first, rest) => {
                let step = Step::If {
                    guard: self.form(expansion, first),
                    then: self.form(expansion, rest),
                    otherwise: self.builder.constant(span, Shape::Bool(Some(false))),
                };
                self.builder.add(span, step)
            }
            Form::Or(first, rest) => {
                let (kept, first) =
                    (self.builder.variable(span, Mutability::Fixed), self.form(expansion, first));
                let guard = self.builder.add(span, Step::Define(kept, first));
                let step = Step::If {
                    guard,
                    then: self.builder.read(span, kept),
                    otherwise: self.form(expansion, rest),
                };
                self.builder.add(span, step)
            }
            Form::Sequence(first, rest) => {
                let parts = [self.form(expansion, first), self.form(expansion, rest)];
                self.builder.sequence(span, parts)
            }
            Form::IsAmong(id, ref data) => {
                // As `(memv key '(...))`, but with the constants in sight.
                let mut operands = vec![
                    self.builder.constant(span, rules::IS_AMONG),
                    self.builder.read(span, self.locals[&id]),
                ];
                operands.extend(data.iter().map(|&datum| self.constant(datum, span)));
                self.builder.operate(span, Notation::Made, operands)
            }
            Form::Lambda(ref lambda) => self.lambda(expansion, lambda, span, None),
            Form::Let { variable: id, value, body } => {
                let (value, variable) = (self.form(expansion, value), self.bind(expansion, id));
                let parts = [
                    self.builder.add(span, Step::Define(variable, value)),
                    self.form(expansion, body),
                ];
                self.unbind(expansion, id);
                self.builder.warn_if_unread(variable);
                self.builder.sequence(span, parts)
            }
            Form::Declare(ref ids, body) => {
                let variables: Vec<Variable> =
                    ids.iter().map(|&id| self.bind(expansion, id)).collect();
                variables.iter().for_each(|&variable| self.builder.hoist(variable, span.start()));
                let body = self.form(expansion, body);
                ids.iter().for_each(|&id| self.unbind(expansion, id));
                variables.into_iter().for_each(|variable| self.builder.warn_if_unread(variable));
                body
            }
            Form::Call { callee, ref arguments, is_written } => {
                let notation = if is_written { Notation::Written } else { Notation::Made };
                self.call(expansion, span, notation, callee, arguments)
            }
            Form::Malformed(ref error) => {
                self.builder.effect();
                // That of a macro from another file has been reported there.
                if error.primary.place.source == self.data.ast.source {
                    self.builder.report(Diagnostic { phase: Phase::Static, ..(**error).clone() });
                }
                self.builder.unknown(span)
            }
        })
    }

    fn call(
        &mut self,
        expansion: &Expansion,
        span: Span,
        notation: Notation,
        callee: NodeId,
        arguments: &[NodeId],
    ) -> StepId {
        let name = expansion.global(callee).filter(|name| !self.program.globals.contains_key(name));
        let name = name.map_or("", |name| self.program.text(name));
        // The operands of a form that we do not have are not expressions.
        let is_form = !name.is_empty()
            && Builtin::named(name, self.data.dialect).is_none()
            && (is_lacking_form(name, self.data.dialect)
                || expansion
                    .global(callee)
                    .is_some_and(|it| self.program.expanded.environment.is_macro(it)));
        if is_form {
            self.builder.effect();
            return self.form(expansion, callee);
        }
        if matches!(name, "/" | "quotient" | "remainder" | "modulo") {
            for divisor in arguments
                .iter()
                .skip(1)
                .map(|&argument| expansion.forms.place(argument))
                .filter(|divisor| divisor.text() == "0")
            {
                self.builder.report(
                    Diagnostic::meaning(Code::DivisionByZero, divisor, "division by zero")
                        .into_warning(),
                );
            }
        }
        // In `(g f(x))`, the two operands are meant as one.
        let is_miscounted = arguments
            .iter()
            .any(|&argument| self.misplaced.contains_key(&expansion.forms[argument].span));
        let mut operands: Vec<StepId> = [callee]
            .iter()
            .chain(arguments)
            .map(|&operand| self.form(expansion, operand))
            .collect();
        let read = Vec::from_iter(operands.iter().map(|&it| self.builder.variable_read_by(it)));
        let written = expansion.forms.text(expansion.forms[callee].span);
        if notation == Notation::Written
            && let Some(warning) = self.builder.endless([span; 2], written, &read)
        {
            self.builder.report(warning);
        }
        if !lints::is_pure(self.program, expansion, callee) {
            self.builder.effect();
        }
        match self.misplaced.remove(&span) {
            Some(diagnostic) => self.builder.report(diagnostic),
            None if is_miscounted => {}
            // A template has branches for other operands than this use has.
            None if notation == Notation::Made && self.made_branches > 0 => {}
            None => return self.builder.operate(span, notation, operands),
        }
        operands.push(self.builder.unknown(span));
        self.builder.sequence(span, operands)
    }

    /// `own` is a variable that is sure to hold it.
    fn lambda(
        &mut self,
        expansion: &Expansion,
        lambda: &Lambda,
        span: Span,
        own: Option<Variable>,
    ) -> StepId {
        let function = self.builder.reserve_function();
        let Lambda { name, has_rest, heading, .. } = *lambda;
        self.rules.procedures.insert(function, Procedure::new(lambda, &self.data.ast.source));
        self.builder.enter_function();
        let mut parameters: Vec<Variable> =
            lambda.parameters.iter().map(|&(id, _)| self.bind(expansion, id)).collect();
        if let Some(own) = own.filter(|_| !has_rest) {
            self.builder.repeats_with([&[own], &parameters[..]].concat());
        }
        let mut parts = Vec::new();
        if let Some(rest) = has_rest.then(|| parameters.pop()).flatten() {
            let list = self.builder.unknown(heading);
            parts.push(self.builder.add(heading, Step::Define(rest, list)));
        }
        parts.push(self.form(expansion, lambda.body));
        lambda.parameters.iter().for_each(|&(id, _)| self.unbind(expansion, id));
        let body = self.builder.sequence(span, parts);
        self.builder.leave_function(
            function,
            if name.is_some() { heading } else { span },
            parameters,
            body,
        )
    }

    fn constant(&mut self, datum: NodeId, span: Span) -> StepId {
        let shape = match (&self.data[datum].kind, self.data.as_written(datum)) {
            (_, Some(([], _))) => Shape::Nil,
            (_, Some(_)) => Shape::Pair,
            (Datum::Vector(_), _) => rules::shape_of(Type::Vector),
            (Datum::Number, _) => Shape::INT,
            _ => match self.data.atom(datum) {
                Some(Atom::Int(value)) => Shape::Int(Some(value)),
                Some(Atom::Number(_)) => Shape::INT,
                Some(Atom::Bool(truth)) => Shape::Bool(Some(truth)),
                Some(Atom::Char(_)) => rules::shape_of(Type::Char),
                // `string-set!` may change it.
                Some(Atom::String(_)) if self.data.dialect == Dialect::Sicp => Shape::STRING,
                Some(Atom::String(text)) => return self.builder.string(span, &text),
                Some(Atom::Name(name)) => match integer(self.program.text(name.symbol)) {
                    Some(signed) if self.data.dialect != Dialect::Sicp => Shape::Int(Some(signed)),
                    _ => Shape::Symbol(Some(
                        self.builder.texts.intern(self.program.text(name.symbol)),
                    )),
                },
                _ => Shape::Unknown,
            },
        };
        self.builder.constant(span, shape)
    }

    fn reference(&mut self, expansion: &Expansion, reference: Reference, span: Span) -> StepId {
        let (symbol, variable) = match reference {
            Reference::Local(id) => (
                expansion.variables[id.0 as usize].name.map(|it| it.symbol),
                Some(self.locals[&id]),
            ),
            Reference::Global(name) => (Some(name), self.globals.get(&name).copied()),
        };
        match (symbol, variable) {
            (_, Some(variable)) => {
                symbol
                    .into_iter()
                    .for_each(|symbol| self.mention(Identifier { symbol, span }, span, variable));
                self.builder.read(span, variable)
            }
            (name, None) => {
                let shape = name.and_then(|symbol| self.outside(Identifier { symbol, span }));
                self.builder.constant(span, shape.unwrap_or(Shape::Unknown))
            }
        }
    }

    /// What is known of a global that this file gives no value. If it has none, that is reported.
    fn outside(&mut self, name: Identifier) -> Option<Shape> {
        let program = self.program;
        match (program.globals.get(&name.symbol), program.predefined(name.symbol)) {
            (Some(global), predefined) if global.definitions > 0 || predefined.is_some() => {
                let is_fixed = global.definitions == 1 && !global.is_set && predefined.is_none();
                global.procedure.clone().filter(|_| is_fixed).map(|it| self.rules.foreign(it))
            }
            (_, Some(_)) if self.stray_exps.contains(&name.span) => {
                let place = self.data.ast.source.place(name.span);
                self.builder.report_unknown_name(hints::exponential(place), []);
                None
            }
            // Code that could not be looked at may define it.
            (_, Some(shape)) if program.expanded.is_partial => shape.is_constant().then_some(shape),
            (_, Some(shape)) => Some(shape),
            (_, None) => {
                self.report_unbound(name);
                None
            }
        }
    }

    fn report_unbound(&mut self, name: Identifier) {
        let (program, dialect) = (self.program, self.data.dialect);
        let (text, place) = (program.text(name.symbol), self.data.ast.source.place(name.span));
        if program.expanded.environment.is_macro(name.symbol) {
            return self.builder.report(macro_as_value(text, place));
        }
        let is_open = program.expanded.is_partial
            || (program.evaluates && self.data.seems_to_define(name.symbol));
        if let Some(error) = explain_unbound(text, place.clone(), dialect) {
            if !is_open || is_lacking_form(text, dialect) {
                self.builder.report(Diagnostic { phase: Phase::Static, ..error });
            }
            return;
        }
        if is_open {
            return;
        }
        let error = undefined(text, place, dialect);
        if !self.is_spelled(name) || error.code != Code::UnboundVariable {
            return self.builder.report(error);
        }
        let error =
            hints::with_likely_meaning(error, dialect, |name| self.builder.lookup(name).is_some());
        // We see more than the program does only among the bindings of one `let`.
        if let Some(sibling) = self.builder.lookup(text) {
            self.builder.mark_read(sibling);
            let error = error.label(
                self.builder.declaration(sibling),
                "this is seen only in the body of the `let`",
            );
            return self
                .builder
                .report(error.note("in a `let*`, each binding sees those before it"));
        }
        let loaded = program
            .globals
            .keys()
            .filter(|_| program.expanded.files.len() > 1)
            .map(|&name| program.text(name));
        let known =
            Builtin::names(dialect).chain(Keyword::names(dialect)).map(|name| -> &str { name });
        self.builder.report_unknown_name(error, known.chain(loaded));
    }
}
