//! A text as our own lexer and parser read it, and smaller ones.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::lang::microcaml::{Edition, published_tokens, published_trees};
use crate::source::Source;
use crate::syntax::term::Term;
use crate::tester::text::{below, bracketed, cuts, prunings, tidied};
use crate::tester::wire::{opened, within};

const ATOMS: &[&str] = &["1", "0", "2", "true", "false", "\"a\"", "x"];
const LITERALS: &[&str] = &["", "Value", "Int", "Bool", "String", "Lab", "Binop", "Expr"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Unit {
    Expression,
    Directives,
}

impl Unit {
    /// Whether a text is to be given to the function for this unit.
    pub fn fits(self, text: &str) -> bool {
        match self {
            Self::Expression => !text.contains(";;"),
            Self::Directives => text.ends_with(";;"),
        }
    }
}

pub(super) fn tokens(edition: Edition, text: &str) -> Option<Vec<Term>> {
    published_tokens(&Source::new("", text).ok()?, edition)
}

pub(super) fn trees(edition: Edition, text: &str) -> Option<Vec<Term>> {
    published_trees(&Source::new("", text).ok()?, edition)
}

pub(super) fn place(term: &Term) -> Option<Range<usize>> {
    if let Term::Constructor(it) = term { Some(it.span?.range()) } else { None }
}

/// A node's constructor, or its operator's. A call has one name in both editions.
pub(super) fn construct(term: &Term) -> &str {
    match opened(term) {
        ("Binop", [operator, ..]) => opened(operator).0,
        ("FunctionCall", _) => "App",
        (name, _) => name,
    }
}

pub(super) fn is_let_rec(term: &Term) -> bool {
    matches!(opened(term), ("Let", [_, Term::Bool(true), ..]))
}

pub(super) fn constructs(trees: &[Term]) -> BTreeSet<String> {
    let all = trees
        .iter()
        .flat_map(within)
        .map(|it| if is_let_rec(it) { "LetRec" } else { construct(it) });
    all.filter(|name| !LITERALS.contains(name)).map(String::from).collect()
}

/// The expressions that stand directly inside another.
pub(super) fn children(term: &Term) -> Vec<&Term> {
    let parts = opened(term).1.iter();
    parts.flat_map(|it| if place(it).is_some() { vec![it] } else { children(it) }).collect()
}

pub(super) fn pieces(edition: Edition, text: &str) -> Vec<Range<usize>> {
    tokens(edition, text).iter().flatten().filter_map(place).collect()
}

fn without_ends(text: &str, group: &Range<usize>) -> String {
    [&text[..group.start], &text[group.start + 1..group.end - 1], &text[group.end..]].join(" ")
}

/// Whether some parentheses can go and leave the same tree.
pub(super) fn has_idle_parentheses(edition: Edition, text: &str) -> bool {
    let shape = |text: &str| trees(edition, text).map(|it| Term::list(it).to_string());
    let groups = bracketed(text, &pieces(edition, text));
    groups.iter().any(|group| shape(&without_ends(text, group)) == shape(text))
}

pub(super) fn smaller(edition: Edition, text: &str) -> Vec<String> {
    let pieces = pieces(edition, text);
    let trees = trees(edition, text).unwrap_or_default();
    let mut nodes = Vec::from_iter(trees.iter().flat_map(within).filter_map(place));
    // What does not parse still has its brackets.
    let mut candidates = cuts(text, &pieces);
    for group in bracketed(text, &pieces) {
        candidates.push(without_ends(text, &group));
        nodes.push(group);
    }
    candidates.extend(prunings(text, &nodes, ATOMS));
    if text.ends_with(";;") {
        candidates.extend(nodes.iter().map(|node| format!("{};;", &text[node.clone()])));
    }
    let measure = |text: &str| {
        let tokens = tokens(edition, text).unwrap_or_default();
        (tokens.len(), tokens.iter().filter(|it| opened(it).0 == "Tok_ID").count(), text.len())
    };
    below(text, candidates.iter().map(|it| tidied(it)).collect(), measure)
}

/// A test that a call on `input` gives an answer, which is a value or the name of an exception.
pub(super) fn ounit(call: &str, input: &str, expected: &str) -> String {
    let pattern = match expected {
        "DivByZeroError" => format!("exception {expected}"),
        _ if is_exception(expected) => format!("exception {expected} _"),
        _ => expected.replace("<fun>", "(Closure _)"),
    };
    let complaint = Term::string(format!("a wrong answer for: {input}"));
    format!("match {call} with\n| {pattern} -> ()\n| _ -> assert_failure {complaint}")
}

pub(super) fn is_exception(answer: &str) -> bool {
    ["InvalidInputException", "TypeError", "DeclareError", "SelectError", "DivByZeroError"]
        .contains(&answer)
}
