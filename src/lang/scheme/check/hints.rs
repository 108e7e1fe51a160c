//! What is valid here, and is written so by someone who is thinking of another language.

use rustc_hash::{FxHashMap, FxHashSet};

use super::names::Program;
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Certainty, Code, Diagnostic, Edit};
use crate::lang::scheme::syntax::builtin::Builtin;
use crate::lang::scheme::syntax::dialect::Dialect;
use crate::lang::scheme::syntax::form::{Expansion, Form, Reference};
use crate::lang::scheme::syntax::lacking::is_called;
use crate::lang::scheme::syntax::lexer::lex;
use crate::runtime::{Symbol, Symbols};
use crate::source::{Place, Source, Span};
use crate::syntax::NodeId;

const MOST_EXPS: usize = 100;

/// `f(x)`: for each list that is such a mistake, its diagnostic.
pub(super) fn calls_in_other_notation(
    program: &Program<'_>,
    expansions: &[Expansion],
) -> FxHashMap<Span, Diagnostic> {
    let mut defined: FxHashMap<Symbol, bool> = FxHashMap::default();
    for expansion in expansions {
        for (_, form) in expansion.each() {
            if let Form::Define { target: Reference::Global(name), value, .. } = *form {
                defined.insert(name, matches!(expansion.forms[value].kind, Form::Lambda(_)));
            }
        }
    }
    let is_procedure = |name: Symbol| {
        defined
            .get(&name)
            .copied()
            .unwrap_or_else(|| program.is_defined(name) || program.builtin(name).is_some())
    };
    let mut found = FxHashMap::default();
    let mut names_before: FxHashMap<usize, Span> = FxHashMap::default();
    for expansion in expansions {
        let forms = &expansion.forms;
        let global = |id| expansion.global(id);
        let calls = || {
            forms.nodes().iter().filter_map(|node| {
                if let Form::Call { callee, arguments, is_written: true } = &node.kind {
                    Some((node.span, *callee, arguments))
                } else {
                    None
                }
            })
        };
        let callees: FxHashSet<usize> = calls().map(|(_, callee, _)| callee.index()).collect();
        let bare_procedures = (0..forms.nodes().len())
            .filter(|index| !callees.contains(index))
            .map(NodeId::new)
            .filter(|&id| {
                global(id).is_some_and(|it| {
                    is_procedure(it) && program.text(it) == forms.text(forms[id].span)
                })
            });
        names_before.extend(bare_procedures.map(|id| (forms[id].span.end(), forms[id].span)));

        for (span, callee, _) in calls() {
            let is_literal = matches!(forms[callee].kind, Form::Constant(_));
            if let Some(&name) = names_before
                .get(&span.start())
                // A repair may have supplied the `(`.
                .filter(|_| forms.text(span).starts_with('('))
                .filter(|_| !global(callee).is_some_and(is_procedure) || is_literal)
            {
                let error = misplaced_parenthesis(&forms.source, name, span);
                found.insert(span, if is_literal { error } else { error.into_warning() });
            }
        }
    }
    found
}

/// Adds to the error for a name that is not defined what the name probably stands for.
pub(super) fn with_likely_meaning(
    error: Diagnostic,
    dialect: Dialect,
    is_bound: impl Fn(&str) -> bool,
) -> Diagnostic {
    let name = error.primary.place.clone();
    let (text, is_called) = (name.text(), is_called(&name));
    let is_operand = |part: &str| is_bound(part) || part.parse::<u64>().is_ok();
    let operation =
        text.match_indices(['+', '-', '*', '/']).take(8).find_map(|(index, operator)| {
            let (left, right) = (&text[..index], &text[index + 1..]);
            (is_operand(left) && is_operand(right)).then(|| format!("({operator} {left} {right})"))
        });
    let ours = match text {
        "true" => "#t",
        "false" => "#f",
        "null" | "empty" | "empty?" if is_called => "null?",
        "null" | "empty" => "nil",
        "==" => "=",
        "!=" | "/=" | "<>" if dialect == Dialect::Sicp => return error.note("write `(not (= a b))`"),
        "!=" | "/=" => "<>",
        "%" | "mod" => "modulo",
        "print" => "display",
        "set" | "setq" | "setf" if is_called => "set!",
        "return" if is_called => return error.note("Scheme has no `return`: a body gives the value of its last expression"),
        "else" => return error.note("`else` begins the last clause of a `cond`; an `if` has none: `(if test then otherwise)`"),
        _ => match &operation {
            Some(operation) if !is_called => operation,
            _ => return error,
        },
    };
    let certainty = if ours.starts_with('#') { Certainty::Safe } else { Certainty::Guess };
    error.fix(certainty, format!("write {}", quoted(ours)), vec![Edit::replace(name.span, ours)])
}

pub(in crate::lang::scheme) fn is_operator(name: &str) -> bool {
    Builtin::named(name, Dialect::Course).is_some_and(Builtin::is_operator)
}

/// `count` is how many items follow the first.
pub(in crate::lang::scheme) fn infix(
    source: &Source,
    list: Span,
    first: Span,
    operator: Span,
    count: usize,
) -> Diagnostic {
    let edits = vec![
        Edit::replace(first.before(), format!("{} ", source.slice(operator))),
        Edit::replace(first.after().to(operator), ""),
    ];
    let help = format!("write {}", quoted(&Edit::apply(&edits, source, list)));
    let is_plain =
        count == 2 && source.slice(first.after().to(operator.before())).trim().is_empty();
    Diagnostic::meaning(
        Code::InfixOperator,
        source.place(operator),
        "an operator comes first in Scheme, before its operands",
    )
    .label(first, "this is called as a procedure")
    .fix(if is_plain { Certainty::Safe } else { Certainty::Guess }, help, edits)
}

fn misplaced_parenthesis(source: &Source, name: Span, list: Span) -> Diagnostic {
    let edits = vec![
        Edit::replace(name.before(), "("),
        Edit::replace((list.start()..list.start() + 1).into(), " "),
    ];
    let help = format!("write {}", quoted(&Edit::apply(&edits, source, name.to(list))));
    Diagnostic::meaning(
        Code::MisplacedParenthesis,
        source.place(name.to(list)),
        "in Scheme the `(` of a call comes before the procedure's name",
    )
    .fix(Certainty::Guess, help, edits)
}

/// Warns of `1;; 2;;`, where the first `;;` begins a comment.
pub(in crate::lang::scheme) fn hidden_expressions(
    source: &Source,
    dialect: Dialect,
) -> Vec<Diagnostic> {
    if dialect == Dialect::Sicp || !source.text().contains(";;") {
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
    lex(source, Dialect::Course)
        .comments
        .into_iter()
        .filter(|&comment| source.slice(comment).starts_with(";;"))
        .filter(hides_code)
        .map(warn)
        .collect()
}

/// SICP calls an expression `exp`. Inside a procedure, one that is neither called nor mapped is
/// likelier a parameter that has been renamed than the exponential function.
pub(super) fn bare_exps(symbols: &Symbols, expansion: &Expansion) -> Vec<Span> {
    let Some(exp) = symbols.find("exp") else { return Vec::new() };
    let ids = (0..expansion.forms.nodes().len()).map(NodeId::new);
    let mut bare =
        Vec::from_iter(ids.filter(|&id| expansion.global(id) == Some(exp)).take(MOST_EXPS));
    let mut lambdas = Vec::new();
    for (span, form) in expansion.each() {
        match form {
            Form::Lambda(lambda) if !lambda.parameters.is_empty() => lambdas.push(span),
            Form::Call { callee, arguments, .. } => {
                let is_mapped = expansion
                    .global(*callee)
                    .is_some_and(|it| matches!(symbols.text(it), "map" | "apply" | "for-each"));
                bare.retain(|id| id != callee && !(is_mapped && arguments.first() == Some(id)));
            }
            _ => {}
        }
    }
    let is_inside =
        |span: &Span| lambdas.iter().any(|it| it.start() <= span.start() && span.end() <= it.end());
    bare.into_iter().map(|id| expansion.forms[id].span).filter(is_inside).collect()
}

/// Those of a file in `sicp` that has variables of such a name.
pub(super) fn stray_exps(program: &Program<'_>, expansions: &[Expansion]) -> Vec<Span> {
    let symbols = &program.expanded.environment.symbols;
    let mut variables = expansions.iter().flat_map(|it| &it.variables).filter_map(|it| it.name);
    if program.expanded.environment.dialect != Dialect::Sicp
        || !variables.any(|it| symbols.text(it.symbol).starts_with("exp"))
    {
        return Vec::new();
    }
    expansions.iter().flat_map(|it| bare_exps(symbols, it)).take(MOST_EXPS).collect()
}

pub(super) fn exponential(name: Place) -> Diagnostic {
    let message = "no variable `exp` is bound here, so this is the exponential function";
    Diagnostic::meaning(Code::UnboundVariable, name, message).into_warning()
}
