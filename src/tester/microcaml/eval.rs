//! `eval_expr` and `eval_mutop`

use fastrand::Rng;

use super::program::{
    Unit, children, construct, constructs, is_exception, is_let_rec, ounit, place, smaller, trees,
};
use super::{cases, shapes};
use crate::lang::microcaml::{Edition, Environment, OtherErrors, Value, eval_mutop};
use crate::runtime::Limits;
use crate::source::Source;
use crate::syntax::term::Term;
use crate::tester::finding::{Certainty, ENDS, Finding, Rule};
use crate::tester::search::{Ask, CaseResult, Stage};
use crate::tester::wire::{opened, question, within};

/// A program that takes more is no case.
const MOST_STEPS: u64 = 200;

const ORDER: Rule = "Subexpressions are evaluated left to right, so the left one's error wins. OCaml runs a tuple or a call's arguments right to left: use `let` for each.";
const SCOPE: Rule = "Scope is lexical. A closure keeps the environment in which it was made, and a call runs the body in that one, not in the caller's. Only `let rec` and `def` put a function's own name in it.";
const LET_REC: Rule = "A `let rec` binds its name to a placeholder, evaluates the value with that in scope, and then updates the placeholder.";
const DEF_REC: Rule = "A `def` is recursive, just as `let rec` is.";
const DEF: Rule = "A `def` adds its value to the environment that it returns, in front of earlier ones, and gives that value as its result.";
const DIRECTIVE: Rule = "An expression gives `Some` of its value and `;;` alone gives `None`. Both return the environment unchanged.";
const LET: Rule = "A `let` evaluates its value first, without the new name, and then its body alone sees that name, in front of any earlier one.";
const CALL: Rule = "A call evaluates a closure and an argument, and runs the body with the parameter bound. Calling anything else is a TypeError.";
const FUN: Rule = "A `fun` evaluates to a Closure. Its body waits for a call.";
const IF: Rule = "The guard of an `if` must be a boolean, or it is a TypeError. Just one branch is evaluated, and their types may differ.";
const NOT: Rule =
    "`not` evaluates its operand and negates it. Anything but a boolean is a TypeError.";
const ZERO: Rule = "A divisor of 0, and only that, raises DivByZeroError.";
const ARITHMETIC: Rule = "`+ - * /` evaluate both operands and work as OCaml's do. Anything but two integers is a TypeError.";
const COMPARISON: Rule = "`< > <= >=` compare two integers. Anything else is a TypeError.";
const EQUALITY: Rule = "`=` and `<>` compare two integers, two booleans or two strings by value. Different types, or closures, are a TypeError.";
const LOGIC: Rule = "`&&` and `||` evaluate both operands, with no short circuit. If either is no boolean, it is a TypeError.";
const CONCAT: Rule = "`^` joins two strings, the left one first. Anything else is a TypeError.";
const NAME: Rule = "A name evaluates to its latest binding. With none, it raises DeclareError.";
const RECORD: Rule = "A record of values evaluates to itself.";
const SELECT: Rule = "A selection evaluates a record and gives the value of that field. No record is a TypeError, and no such label a SelectError.";
const LITERAL: Rule = "A literal evaluates to itself.";

const TWO_ERRORS: Rule = "Two errors are possible here, and the specification does not say which wins. terp evaluates both operands before it checks either, and checks a callee before its argument runs.";
const FIELDS: Rule = "The specification does not say when a record's fields are evaluated. terp does it when the record is made.";
const ODD_RECORDS: Rule = "The specification says nothing of repeated labels, or of comparing records. In terp the first label wins, and comparing is a TypeError.";
const PLACEHOLDER: Rule = "The specification does not say what a recursive name holds before its value is known. In terp it is 0.";

pub(super) struct Evaluator(pub Edition, pub Unit);

/// The last directive's result, or the name of its exception. `None` if an earlier one fails.
fn run(text: &str, trees: &[Term]) -> Option<Result<Option<Value>, &'static str>> {
    let mut environment = Environment::with_limits(Limits::default().max_steps(MOST_STEPS));
    let mut last = Ok(None);
    for tree in trees {
        last.ok()?;
        let directive = format!("{};;", text[place(tree)?].trim_end_matches(";;")).parse().ok()?;
        last = match eval_mutop(&mut environment, &directive) {
            Ok(value) => Ok(value),
            Err(error) => Err(error.exception()?.name()),
        };
    }
    Some(last)
}

impl Stage for Evaluator {
    type Case = String;

    fn name(&self) -> &'static str {
        if self.1 == Unit::Expression { "eval_expr" } else { "eval_mutop" }
    }

    fn cases(&self, random: &mut Rng, count: usize) -> Vec<String> {
        let mut texts = cases::programs(self.0, self.1, random, count);
        if self.1 == Unit::Expression {
            texts.extend(shapes::scopes(self.0));
        }
        texts
    }

    fn judge(&self, text: &String, ask: Ask<'_>) -> CaseResult {
        let trees = trees(self.0, text).filter(|_| self.1.fits(text)).unwrap_or_default();
        let (Some(last), Some(result)) = (trees.last(), run(text, &trees)) else {
            return CaseResult::NoCase;
        };
        let expected = match (result, self.1) {
            (_, Unit::Expression) if trees.len() > 1 || construct(last) == "Def" => {
                return CaseResult::NoCase;
            }
            (Err(exception), _) => exception.into(),
            (Ok(None), _) => "None".into(),
            (Ok(Some(value)), Unit::Expression) => value.to_string(),
            (Ok(Some(Value::Closure(_))), Unit::Directives) => "Some <fun>".into(),
            (Ok(Some(value)), Unit::Directives) => format!("Some ({value})"),
        };
        let list = Term::list(trees);
        let trees = opened(&list).1;
        let reply =
            ask(&question(self.name(), if self.1 == Unit::Expression { &trees[0] } else { &list }));
        let got = reply.to_string();
        if got == expected {
            return CaseResult::Right;
        }
        let others = Source::new("", text.as_str())
            .ok()
            .and_then(|it| OtherErrors::of(&it, self.0))
            .unwrap_or_default();
        let misordered = others.out_of_order.iter().find(|(error, _)| error.name() == got);
        let rule = match open_question(trees, &got) {
            Some(rule) => (rule, Certainty::Open),
            None if others.permitted.iter().any(|it| it.name() == got) => {
                (TWO_ERRORS, Certainty::Open)
            }
            None if misordered.is_some() => (ORDER, Certainty::Settled),
            None => (rule(trees, &expected, &got), Certainty::Settled),
        };
        let refusal = is_exception(&expected).then(|| expected.clone());
        let call = match self.1 {
            Unit::Expression => format!("eval_expr [] ({})", trees[0]),
            Unit::Directives => {
                format!("snd (List.fold_left (fun (env, _) -> eval_mutop env) ([], None) {list})")
            }
        };
        let test = Some(ounit(&call, text, &expected));
        let mut finding = Finding::new(("eval", self.name()), text, expected, &reply, rule);
        // An evaluator that loops has bound a name wrongly, so the rule of the construct says more.
        if finding.rule == ENDS {
            finding.rule = rule.0;
        }
        let difference = misordered.filter(|_| finding.rule == ORDER).map(|(_, operands)| {
            let [left, right] = operands.map(|span| &text[span.range()]);
            format!("`{right}` failed, but `{left}` comes first and fails too")
        });
        let difference = difference.or(finding.difference.clone());
        let operation = Some(&trees[0]).filter(|it| opened(it).0 == "Binop");
        let operands =
            operation.map(|it| Vec::from_iter(children(it).into_iter().map(construct)).join(" "));
        let operator = operation.filter(|_| refusal.is_none()).map(|it| construct(it).into());
        let constructs = constructs(trees);
        let subject = constructs.iter().map(String::as_str).collect();
        Finding { test, difference, operands, operator, refusal, subject, constructs, ..finding }
            .into()
    }

    fn smaller(&self, text: &String) -> Vec<String> {
        smaller(self.0, text)
    }

    /// By the same program as one expression, if a `let rec` in it is not to blame by itself.
    fn is_inherited(&self, text: &String, faulty: &[&str], ask: Ask<'_>) -> bool {
        let Some(trees) = trees(self.0, text).filter(|_| self.1 == Unit::Directives) else {
            return false;
        };
        let Some((last, earlier)) = trees.split_last() else { return false };
        let source = |tree: &Term| place(tree).map_or("", |range| &text[range]);
        let mut expression = children(last).first().map_or("", |it| source(it)).to_string();
        if let ("Def", [Term::String(name), _]) = opened(last) {
            expression = format!("{} in {name}", source(last).replacen("def", "let rec", 1));
        }
        for tree in earlier.iter().rev().filter(|tree| construct(tree) == "Def") {
            let keyword = if is_recursive(tree) { "let rec" } else { "let" };
            expression = format!("{} in {expression}", source(tree).replacen("def", keyword, 1));
        }
        faulty.contains(&"eval_expr")
            && !trees.iter().any(is_recursive)
            && Self(self.0, Unit::Expression).judge(&expression, ask).is_fault()
    }
}

fn free_names(term: &Term) -> Vec<&str> {
    let without =
        |term, bound: &str| Vec::from_iter(free_names(term).into_iter().filter(|it| *it != bound));
    match opened(term) {
        ("ID", [Term::String(name)]) => vec![name],
        ("Fun", [Term::String(name), body]) => without(body, name),
        ("Let", [Term::String(name), Term::Bool(is_recursive), value, body]) => {
            [without(value, if *is_recursive { name } else { "" }), without(body, name)].concat()
        }
        (_, parts) => parts.iter().flat_map(free_names).collect(),
    }
}

/// The value of a `def` or a `let rec`, if that uses its name.
fn recursive_value(term: &Term) -> Option<&Term> {
    let (("Def", [Term::String(name), value])
    | ("Let", [Term::String(name), Term::Bool(true), value, _])) = opened(term)
    else {
        return None;
    };
    free_names(value).contains(&name.as_str()).then_some(value)
}

fn is_recursive(term: &Term) -> bool {
    recursive_value(term).is_some()
}

/// Whether evaluating it runs no part that could read a name that is not yet defined.
fn waits_for_a_call(value: &Term) -> bool {
    match (construct(value), &children(value)[..]) {
        ("Fun", _) => true,
        ("Let", [bound, body]) => free_names(bound).is_empty() && waits_for_a_call(body),
        _ => false,
    }
}

/// A construct of the program on which the specification is silent.
fn open_question(trees: &[Term], got: &str) -> Option<Rule> {
    let nodes = Vec::from_iter(trees.iter().flat_map(within));
    let records = || nodes.iter().copied().filter(|it| construct(it) == "Record");
    let repeats_label = |record: &Term| {
        let fields = opened(record).1.iter().flat_map(|list| opened(list).1);
        let labels =
            Vec::from_iter(fields.filter_map(|field| opened(field).1.first()).map(Term::to_string));
        (1..labels.len()).any(|index| labels[..index].contains(&labels[index]))
    };
    let compares = nodes.iter().any(|it| matches!(construct(it), "Equal" | "NotEqual"));
    let is_value = |field: &&Term| matches!(construct(field), "Int" | "Bool" | "String" | "Record");
    // Whenever fields are evaluated, the one that is selected has been by then.
    let gives_code = ["Binop", "Not", "If", "Let", "App", "ID", "Fun", "Select"]
        .iter()
        .any(|it| got.starts_with(it));
    if !gives_code && records().any(|record| !children(record).iter().all(is_value)) {
        Some(FIELDS)
    } else if records().any(|record| compares || repeats_label(record)) {
        Some(ODD_RECORDS)
    } else {
        let mut values = nodes.iter().filter_map(|it| recursive_value(it));
        values.any(|value| !waits_for_a_call(value)).then_some(PLACEHOLDER)
    }
}

fn rule(trees: &[Term], expected: &str, got: &str) -> Rule {
    let nodes = Vec::from_iter(trees.iter().flat_map(within));
    let has = |name| nodes.iter().any(|it| construct(it) == name);
    let Some(root) = trees.last() else { return DIRECTIVE };
    match (construct(root), nodes.iter().find(|it| is_recursive(it))) {
        (_, Some(binding)) if construct(binding) == "Def" => DEF_REC,
        // Shrinking would have dropped a `rec` that has no part in the fault.
        _ if construct(root) == "Let" && nodes.iter().any(|it| is_let_rec(it)) => LET_REC,
        (_, Some(_)) => LET_REC,
        _ if has("App")
            && nodes.iter().any(|it| construct(it) == "Fun" && !free_names(it).is_empty()) =>
        {
            SCOPE
        }
        _ if has("NoOp") => DIRECTIVE,
        _ if has("Def") => DEF,
        ("Expr" | "NoOp", _) => DIRECTIVE,
        ("Select", _) => SELECT,
        ("Record", _) => RECORD,
        // If a call of a `fun` were at fault, a name alone would do for its body.
        ("App", _) => match children(children(root)[0])[..] {
            [body]
                if construct(children(root)[0]) == "Fun"
                    && !children(body).is_empty()
                    && construct(body) != "Fun" =>
            {
                rule(std::slice::from_ref(body), expected, got)
            }
            _ => CALL,
        },
        ("Let", _) if has("App") => CALL,
        // If the `let` were at fault, a name alone would do for its body.
        ("Let", _) => match children(root)[..] {
            [_, body] if !children(body).is_empty() => {
                rule(std::slice::from_ref(body), expected, got)
            }
            _ => LET,
        },
        ("Fun", _) => FUN,
        ("If", _) => IF,
        ("Not", _) => NOT,
        ("Div", _) if [expected, got].contains(&"DivByZeroError") => ZERO,
        ("Add" | "Sub" | "Mult" | "Div", _) => ARITHMETIC,
        ("Less" | "Greater" | "LessEqual" | "GreaterEqual", _) => COMPARISON,
        ("Equal" | "NotEqual", _) => EQUALITY,
        ("And" | "Or", _) => LOGIC,
        ("Concat", _) => CONCAT,
        ("ID", _) => NAME,
        _ => LITERAL,
    }
}
