//! Mistakes in what a program declares, and in its literals.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Code, Diagnostic, Exception, Phase};
use crate::lang::rube::syntax::ast::{Ast, Class, ExprKind, Method, Program};
use crate::lang::rube::syntax::builtin::Builtin;
use crate::lang::rube::syntax::dialect::Dialect;
use crate::lang::rube::syntax::parser::parse_regexp;
use crate::source::{Place, Span};
use crate::syntax::Mode;
use crate::syntax::lexical::{extension, false_escape};

pub(super) fn check(ast: &Ast, program: &Program, dialect: Dialect, mode: Mode) -> Vec<Diagnostic> {
    let mut found = redefinitions_of_object(ast, program);
    found.extend(builtin_extensions(ast, dialect, mode));
    found.extend(duplicates(ast, program.classes.iter().map(|class| class.name), "class"));
    found.extend(inheritance(ast, &program.classes));
    for class in &program.classes {
        check_methods(ast, &class.methods, &mut found);
    }
    for node in ast.nodes() {
        match &node.kind {
            ExprKind::Class(methods) => check_methods(ast, methods, &mut found),
            ExprKind::String(literal) => {
                found.extend(false_escape(ast.source.place(*literal), "Rube"))
            }
            ExprKind::Regexp(literal) => {
                let errors = parse_regexp(&ast.source, *literal).err().unwrap_or_default();
                found.extend(errors.into_iter().map(|error| Diagnostic {
                    phase: Phase::Static,
                    ..error.raising(Exception::EvalError)
                }));
            }
            _ => {}
        }
    }
    found
}

/// The one mistake, beyond syntax, for which a program is not run.
pub(in crate::lang::rube) fn redefinitions_of_object(
    ast: &Ast,
    program: &Program,
) -> Vec<Diagnostic> {
    let refuse = |class: &Class| {
        Diagnostic::meaning(
            Code::ObjectRedefined,
            ast.source.place(class.name),
            "a program may not define `Object`",
        )
        .marked("this class is built in")
    };
    program.classes.iter().filter(|class| ast.text(class.name) == "Object").map(refuse).collect()
}

/// Calls of a built-in method that the mode forbids, where no class could be what is meant.
fn builtin_extensions(ast: &Ast, dialect: Dialect, mode: Mode) -> Vec<Diagnostic> {
    let (mut defined, mut called) = (FxHashSet::default(), Vec::new());
    for node in ast.nodes() {
        match node.kind {
            ExprKind::Class(ref methods) => {
                defined.extend(methods.iter().map(|method| ast.text(method.name)))
            }
            ExprKind::Invoke { method, .. }
                if Builtin::named(ast.text(method), dialect)
                    .is_some_and(|builtin| !builtin.is_allowed_in(mode)) =>
            {
                called.push(ast.source.place(method));
            }
            _ => {}
        }
    }
    called.retain(|method| !defined.contains(method.text()));
    called.into_iter().map(|method| builtin_extension(method, Phase::Static)).collect()
}

pub(in crate::lang::rube) fn builtin_extension(method: Place, phase: Phase) -> Diagnostic {
    let what = format!("built-in methods such as {}", quoted(method.text()));
    Diagnostic { phase, ..extension(method, &what).raising(Exception::EvalError) }
}

fn check_methods(ast: &Ast, methods: &[Method], found: &mut Vec<Diagnostic>) {
    found.extend(duplicates(ast, methods.iter().map(|method| method.name), "method"));
    for method in methods {
        let (selves, others): (Vec<Span>, _) =
            method.parameters.iter().partition(|&&name| ast.text(name) == "self");
        found.extend(duplicates(ast, others.into_iter(), "parameter"));
        found.extend(selves.into_iter().map(|name| {
            let message = "a parameter named `self` is hidden by the receiver";
            Diagnostic::meaning(Code::DuplicateName, ast.source.place(name), message)
                .into_warning()
                .marked("never used")
        }));
    }
}

fn duplicates(ast: &Ast, names: impl Iterator<Item = Span>, what: &str) -> Vec<Diagnostic> {
    let mut firsts = FxHashMap::default();
    let repeat = |name: Span| {
        let first = *firsts.entry(ast.text(name)).or_insert(name);
        let message = format!("there is already a {what} named {}", quoted(ast.text(name)));
        let warning = Diagnostic::meaning(Code::DuplicateName, ast.source.place(name), message)
            .into_warning();
        (first != name).then(|| warning.marked("never used").label(first, "the first one wins"))
    };
    names.filter_map(repeat).collect()
}

/// Superclasses that are not defined, and one error for each cycle.
fn inheritance(ast: &Ast, classes: &[Class]) -> Vec<Diagnostic> {
    let by_name: BTreeMap<&str, usize> = classes
        .iter()
        .enumerate()
        .rev()
        .map(|(index, class)| (ast.text(class.name), index))
        .collect();
    // For each class, the class whose walk up the hierarchy first came to it.
    let mut walked_from = vec![None; classes.len()];
    let mut found = Vec::new();
    for start in 0..classes.len() {
        let mut current = start;
        while walked_from[current].is_none() {
            walked_from[current] = Some(start);
            let Class { name, superclass, .. } = classes[current];
            let error = |code, message| {
                Diagnostic::meaning(code, ast.source.place(superclass), message)
                    .raising(Exception::EvalError)
            };
            match by_name.get(ast.text(superclass)) {
                _ if ast.text(superclass) == "Object" => {}
                None => found.push(
                    error(
                        Code::UnknownClass,
                        format!("there is no class {}", quoted(ast.text(superclass))),
                    )
                    .suggesting(by_name.keys().copied().take(1000).chain(["Object"])),
                ),
                Some(&parent) if walked_from[parent] == Some(start) => {
                    found.push(error(
                        Code::CyclicInheritance,
                        format!("the class {} inherits from itself", quoted(ast.text(name))),
                    ));
                }
                Some(&parent) => current = parent,
            }
        }
    }
    found
}
