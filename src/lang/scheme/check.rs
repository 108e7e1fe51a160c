//! Mistakes that show without running the program.

use std::collections::HashSet;

use super::ast::Ast;
use super::builtin::Builtin;
use super::expand::{Redefined, expand};
use super::form::{Form, Reference};
use super::habits::explain_unbound;
use super::lexer::lex;
use crate::diagnostic::{Code, Diagnostic, Phase};
use crate::source::{Source, Span};
use crate::syntax::{Mode, NodeId};

pub(super) fn check(ast: &Ast, items: &[NodeId], mode: Mode) -> Vec<Diagnostic> {
    let mut found = hidden_expressions(&ast.source);
    let mut redefined = Redefined::default();
    let (mut defined, mut used) = (HashSet::new(), Vec::new());
    for &item in items {
        for node in expand(ast, item, mode, &mut redefined).forms.nodes() {
            match &node.kind {
                Form::Malformed(error) => {
                    found.push(Diagnostic { phase: Phase::Static, ..(**error).clone() })
                }
                Form::Define { target: Reference::Global(name), .. } => {
                    _ = defined.insert(ast.text(*name))
                }
                Form::Variable(Reference::Global(name)) => used.push(*name),
                _ => {}
            }
        }
    }
    let is_bound = |name: &str| {
        defined.contains(name)
            || Builtin::named(name).is_some_and(|builtin| builtin.exists_in(mode))
    };
    let unbound = used.into_iter().filter(|&name| !is_bound(ast.text(name)));
    let explained = unbound.filter_map(|name| explain_unbound(ast.source.place(name), mode));
    found.extend(explained.map(|error| Diagnostic { phase: Phase::Static, ..error }));
    found.sort_by_key(Diagnostic::span);
    found
}

/// Warns of `1;; 2;;`, where the first `;;` begins a comment.
pub(super) fn hidden_expressions(source: &Source) -> Vec<Diagnostic> {
    if !source.text().contains(";;") {
        return Vec::new();
    }
    let hides_code = |&comment: &Span| {
        let line_before =
            source.text()[..comment.start()].rsplit(['\n', '\r']).next().unwrap_or_default();
        let inside = source
            .slice(comment)
            .trim_end()
            .strip_prefix(";;")
            .and_then(|rest| rest.strip_suffix(";;"));
        inside.is_some_and(|inside| !inside.trim_matches([' ', ';']).is_empty())
            && !line_before.trim().is_empty()
    };
    let warn = |comment| {
        Diagnostic::syntax(
            Code::HiddenExpression,
            source.place(comment),
            "the rest of this line is a comment, and does not run",
        )
        .into_warning()
        .marked("`;;` ends an expression only at the end of a line")
    };
    lex(source, Mode::Extended)
        .comments
        .into_iter()
        .filter(|&comment| source.slice(comment).starts_with(";;"))
        .filter(hides_code)
        .map(warn)
        .collect()
}
