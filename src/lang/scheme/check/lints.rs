//! What is valid, and does not do what its author most likely thinks.

use rustc_hash::{FxHashMap, FxHashSet};

use super::names::Program;
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Certainty, Code, Diagnostic, Edit};
use crate::lang::scheme::syntax::builtin::{Builtin, Family, Type};
use crate::lang::scheme::syntax::form::{Expansion, Form, Reference, VariableId, Written};
use crate::lang::scheme::syntax::keyword::Keyword;
use crate::source::Span;
use crate::syntax::NodeId;

/// How many branches of a conditional are looked at.
const MOST_BRANCHES: usize = 64;

pub(super) fn of(program: &Program<'_>, expansion: &Expansion) -> Vec<Diagnostic> {
    let found = [
        discarded(program, expansion),
        hidden(program, expansion),
        redefined(program, expansion),
        undelayed(program, expansion),
    ];
    found.into_iter().flatten().map(Diagnostic::into_warning).collect()
}

/// The built-in procedure that a form is sure to be.
fn builtin(program: &Program<'_>, expansion: &Expansion, id: NodeId) -> Option<Builtin> {
    program.builtin(expansion.global(id).filter(|name| !program.globals.contains_key(name))?)
}

/// Whether a form is a built-in procedure that only works out a value.
pub(super) fn is_pure(program: &Program<'_>, expansion: &Expansion, callee: NodeId) -> bool {
    builtin(program, expansion, callee).is_some_and(|it| {
        let is_of_chance = (Builtin::Random..=Builtin::CurrentSecond).contains(&it);
        !it.may_recur()
            && !is_of_chance
            && it.family() <= Family::Numbers
            && !matches!(it.signature().result, Type::Nothing | Type::Never)
    })
}

/// An `if` that is written as if it returned from its procedure.
fn discarded(program: &Program<'_>, expansion: &Expansion) -> Vec<Diagnostic> {
    let forms = &expansion.forms;
    let only_gives_values = |root: NodeId| {
        let mut pending = vec![root];
        let mut leaves = std::iter::from_fn(|| {
            let form = &forms[pending.pop()?].kind;
            if let Form::If { then, otherwise, .. } = *form {
                pending.extend([then, otherwise]);
            }
            Some(form)
        });
        let is_value = |form: &Form| match *form {
            Form::Call { callee, ref arguments, .. } => {
                let has_effect = |&id: &NodeId| matches!(forms[id].kind, Form::Call { callee, .. } if builtin(program, expansion, callee).is_some() && !is_pure(program, expansion, callee));
                is_pure(program, expansion, callee) && !arguments.iter().any(has_effect)
            }
            Form::If { .. }
            | Form::Constant(_)
            | Form::Bool(_)
            | Form::Nil
            | Form::Unspecified
            | Form::Variable(_) => true,
            _ => false,
        };
        leaves.by_ref().take(MOST_BRANCHES).all(is_value) && leaves.next().is_none()
    };
    let followed = FxHashSet::from_iter(expansion.each().filter_map(|(_, form)| match *form {
        Form::Sequence(first, rest) if !matches!(forms[rest].kind, Form::Unspecified) => {
            Some(first.index())
        }
        _ => None,
    }));
    let warn = |&(id, span, written): &(NodeId, Span, Written)| {
        followed.get(&id.index())?;
        if let Written::Name = written {
            return uncalled(program, expansion, id);
        }
        let Written::Special(keyword @ (Keyword::If | Keyword::Cond | Keyword::When)) = written
        else {
            return None;
        };
        only_gives_values(id).then_some(())?;
        let message = format!("the value of this `{}` is thrown away", keyword.name());
        Some(
            Diagnostic::meaning(Code::DiscardedValue, forms.source.place(span), message)
                .marked("the body goes on after this, whichever way it went")
                .note("a body's value is that of its last expression; make the rest the other branch, or write one `cond`"),
        )
    };
    expansion.expressions.iter().filter_map(warn).collect()
}

/// `(else f (cdr xs))`, where a call's parentheses are missing.
fn uncalled(program: &Program<'_>, expansion: &Expansion, id: NodeId) -> Option<Diagnostic> {
    let (name, place) = (expansion.global(id)?, expansion.forms.place(id));
    let is_own = expansion.definitions().any(|it| it == name);
    // `f(x)` has a message of its own.
    let is_followed = place.source.text()[place.span.end()..].starts_with(' ');
    ((is_own || program.builtin(name).is_some()) && is_followed).then(|| {
        let message =
            format!("{} is not called here, and its value is thrown away", quoted(place.text()));
        Diagnostic::meaning(Code::DiscardedValue, place, message)
            .note("a call has parentheses around the procedure and its arguments")
    })
}

/// `(define (f list) (list (car list)))`
fn hidden(program: &Program<'_>, expansion: &Expansion) -> Vec<Diagnostic> {
    let forms = &expansion.forms;
    let name = |id: VariableId| expansion.variables[id.0 as usize].name;
    let hiding = |id: NodeId| match forms[id].kind {
        Form::Variable(Reference::Local(local)) => {
            program.builtin(name(local)?.symbol).map(|_| local)
        }
        _ => None,
    };
    let (mut calls, mut as_data, mut tested) = (Vec::new(), FxHashMap::default(), Vec::new());
    for (_, form) in expansion.each() {
        let Form::Call { callee, arguments, is_written: true } = form else { continue };
        calls.extend(hiding(*callee).map(|local| (local, forms[*callee].span)));
        let Some(called) = builtin(program, expansion, *callee) else { continue };
        for (index, &argument) in arguments.iter().enumerate() {
            if matches!(called, Builtin::IsProcedure | Builtin::IsNumber | Builtin::IsString) {
                tested.extend(hiding(argument));
            } else if !matches!(called.signature().parameter(index), Type::Any | Type::Procedure) {
                as_data.extend(hiding(argument).map(|local| (local, forms[argument].span)));
            }
        }
    }
    // One whose type is tested may be meant to have several.
    tested.iter().for_each(|local| _ = as_data.remove(local));
    let warn = |(local, call): (VariableId, Span)| {
        let (data, name) = (as_data.remove(&local)?, name(local)?);
        let message = format!(
            "the variable {0} hides the procedure {0} here",
            quoted(program.text(name.symbol))
        );
        Some(
            Diagnostic::meaning(Code::HiddenProcedure, forms.source.place(call), message)
                .marked("this calls the variable")
                .label(name.span, "it is bound here")
                .label(data, "and is no procedure here")
                .note("give the variable another name"),
        )
    };
    calls.into_iter().filter_map(warn).collect()
}

/// A call of the program's own `cons-stream` or `delay`, with an operand that was meant to wait.
fn undelayed(program: &Program<'_>, expansion: &Expansion) -> Vec<Diagnostic> {
    let forms = &expansion.forms;
    let warn = |(_, form): (Span, &Form)| {
        let Form::Call { callee, arguments, is_written: true } = form else { return None };
        let symbol = expansion.global(*callee).filter(|name| program.globals.contains_key(name))?;
        let (name, operands) = match (program.text(symbol), arguments.len()) {
            (name @ "delay", 1) => (name, "((_ e) (lambda () e))"),
            (name @ ("cons-stream" | "stream-cons"), 2) => (name, "((_ a b) (cons a (delay b)))"),
            _ => return None,
        };
        let operand = *arguments.last()?;
        let is_work = match forms[operand].kind {
            Form::Call { is_written, .. } => is_written,
            Form::Variable(Reference::Global(own)) => expansion.definitions().any(|it| it == own),
            _ => false,
        };
        let message = format!("`{name}` is a procedure here, so this is evaluated before the call");
        let macro_form = format!("(define-syntax {name} (syntax-rules () {operands}))");
        is_work.then(|| {
            Diagnostic::meaning(Code::ProcedureForMacro, forms.place(operand), message)
                .marked("this does not wait")
                .note(format!("`{name}` must be a macro. `sicp` has one built in, so remove your definition, or write `{macro_form}`"))
        })
    };
    expansion.each().find_map(warn).into_iter().collect()
}

/// One name defined twice in a body.
fn redefined(program: &Program<'_>, expansion: &Expansion) -> Vec<Diagnostic> {
    let mut firsts = FxHashMap::default();
    let warn = |(_, form): (Span, &Form)| {
        let Form::Define { name, target: Reference::Local(local), .. } = *form else { return None };
        let (first, text) = (*firsts.entry(local).or_insert(name.span), program.text(name.symbol));
        (first != name.span && expansion.forms.text(name.span) == text).then(|| {
            let message = format!("{} is defined twice in one body", quoted(text));
            Diagnostic::meaning(Code::DuplicateName, expansion.forms.source.place(name.span), message)
                .label(first, "it is first defined here")
                .note("both are one variable; to change its value write `set!`, or else give it another name")
        })
    };
    expansion.each().filter_map(warn).collect()
}

/// Joins each warning of a hidden procedure to the error that it causes, if that has been found.
pub(super) fn with_causes(mut found: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let is_cause = |it: &mut Diagnostic| it.code == Code::HiddenProcedure;
    for cause in Vec::from_iter(found.extract_if(.., is_cause).take(MOST_BRANCHES)) {
        let is_here = |it: &&mut Diagnostic| {
            it.code == Code::NotAFunction
                && it.labels.iter().chain([&it.primary]).any(|it| it.place.span == cause.span())
        };
        match found.iter_mut().find(is_here) {
            Some(error) => {
                error.notes.insert(0, format!("{}; give it another name", cause.message))
            }
            None => found.push(cause),
        }
    }
    found
}

/// `// a comment` is a row of names, of which only the first is worth a word.
pub(super) fn without_foreign_comments(mut found: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let mut comment_end = 0;
    found.retain_mut(|it| {
        let (place, start) = (it.primary.place.clone(), it.span().start());
        let before = place.source.text()[..start].trim_end_matches([' ', '\t']);
        if start < comment_end
            || it.code != Code::UnboundVariable
            || !place.text().starts_with("//")
            || before.ends_with('(')
        {
            return start >= comment_end;
        }
        comment_end = start + place.source.text()[start..].lines().next().map_or(0, str::len);
        let edit = Edit::replace((start..start + 2).into(), ";");
        *it = Diagnostic::meaning(it.code, place, "`//` begins no comment here").fix(
            Certainty::Guess,
            "write `;`",
            vec![edit],
        );
        true
    });
    found
}
