//! Whether a `.scm` file needs what only `sicp` has. If not, it is in the course's Scheme.

use rustc_hash::FxHashMap;

use super::hints::bare_exps;
use crate::diagnostic::{Code, Diagnostic};
use crate::lang::scheme::syntax::ast::Datum;
use crate::lang::scheme::syntax::builtin::Builtin;
use crate::lang::scheme::syntax::dialect::Dialect;
use crate::lang::scheme::syntax::expanded::ExpandedProgram;
use crate::lang::scheme::syntax::form::{Expansion, Form, Reference};
use crate::lang::scheme::syntax::lacking::is_only_in_sicp;
use crate::lang::scheme::syntax::lexer::lex;
use crate::lang::scheme::syntax::parser;
use crate::lang::scheme::syntax::token::Kind;
use crate::source::{Files, Source};
use crate::syntax::Lexed;

pub(in crate::lang::scheme) fn needs_sicp(source: &Source) -> bool {
    let lexed = lex(source, Dialect::Course);
    let is_named =
        |error: &Diagnostic| matches!(error.code, Code::Unsupported | Code::IntegerOutOfRange);
    lexed.errors.iter().any(is_named)
        || (!lexed.errors.is_empty() && is_only_misread(source, &lexed.errors))
        || (is_worth_expanding(&lexed) && has_forms_of_sicp(source))
}

/// Whether what the course cannot read is sound in `sicp`, and is no mistake that it would read as a name.
fn is_only_misread(source: &Source, errors: &[Diagnostic]) -> bool {
    let read = parser::recover(source, Dialect::Sicp, None);
    let Some((ast, _)) = read.tree.filter(|_| read.errors.is_empty()) else { return false };
    let quotations = ast.nodes().iter().filter(|node| matches!(node.kind, Datum::Quote(_)));
    let quotations = Vec::from_iter(quotations.map(|node| node.span.range()));
    errors.iter().take(100).all(|error| {
        let is_mistake =
            !error.fixes.is_empty() || error.primary.place.text().starts_with(['{', '}']);
        !is_mistake || quotations.iter().any(|it| it.contains(&error.span().start()))
    })
}

/// A quick look, which spares most of the course's programs a second reading.
fn is_worth_expanding(lexed: &Lexed<Kind>) -> bool {
    let text = |index: usize| lexed.tokens.get(index).map_or("", |it| lexed.source.slice(it.span));
    let mut heads = Vec::new();
    lexed.tokens.iter().enumerate().any(|(index, token)| {
        match token.kind {
            Kind::LParen => heads.push(text(index + 1)),
            Kind::RParen => drop(heads.pop()),
            _ => {}
        }
        match text(index) {
            "define" => {
                let parent = heads.iter().rev().nth(1);
                let is_in_body = parent
                    .is_none_or(|it| ["define", "lambda", "let", "let*", "letrec"].contains(it));
                !is_in_body
                    || [text(index + 1), text(index + 2)] == ["(", "("]
                    || text(index + 2) == ")"
            }
            "begin" => text(index + 1) == ")",
            "number->string" | "member" | "assoc" => true,
            word => token.kind == Kind::Id && is_only_in_sicp(word),
        }
    })
}

fn has_forms_of_sicp(source: &Source) -> bool {
    let expanded = |dialect| ExpandedProgram::new(source, dialect, &Files::default());
    let malformed = |expanded: &ExpandedProgram| {
        let forms =
            expanded.files.iter().flat_map(|file| &file.expansions).flat_map(Expansion::each);
        forms.filter(|(_, form)| matches!(form, Form::Malformed(_))).count()
    };
    let course = expanded(Dialect::Course);
    has_names_of_sicp(&course)
        || (malformed(&course) > 0 && malformed(&expanded(Dialect::Sicp)) < malformed(&course))
}

fn has_names_of_sicp(course: &ExpandedProgram) -> bool {
    let symbols = &course.environment.symbols;
    let expansions = || course.files.iter().flat_map(|file| &file.expansions).enumerate();
    let mut first_definitions = FxHashMap::default();
    for (number, expansion) in expansions() {
        expansion
            .definitions()
            .for_each(|name| _ = first_definitions.entry(name).or_insert(number));
    }
    expansions().any(|(number, expansion)| {
        // What is sure to run at once has no use for a definition that comes later.
        let is_immediate = !expansion.each().any(|(_, form)| {
            matches!(form, Form::Lambda(_) | Form::If { .. } | Form::And(..) | Form::Or(..))
        });
        let is_free =
            |name| first_definitions.get(&name).is_none_or(|&at| is_immediate && at > number);
        let mistakes = bare_exps(symbols, expansion);
        expansion.each().any(|(span, form)| match form {
            &Form::Variable(Reference::Global(name)) => {
                is_free(name) && is_only_in_sicp(symbols.text(name)) && !mistakes.contains(&span)
            }
            Form::Call { callee, arguments, .. } => expansion.global(*callee).is_some_and(|name| {
                let fits = |dialect| {
                    Builtin::named(symbols.text(name), dialect)
                        .map(|it| it.counts().contains(&arguments.len()))
                };
                // A second operand of `display` is likelier more to print than a port.
                is_free(name)
                    && matches!(symbols.text(name), "number->string" | "member" | "assoc")
                    && (fits(Dialect::Course), fits(Dialect::Sicp)) == (Some(false), Some(true))
            }),
            _ => false,
        })
    })
}
