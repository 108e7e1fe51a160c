//! `parse_expr` and `parse_mutop`

use fastrand::Rng;

use super::cases;
use super::program::{
    Unit, children, construct, constructs, has_idle_parentheses, is_let_rec, ounit, smaller,
    tokens, trees,
};
use crate::lang::microcaml::Edition;
use crate::syntax::term::Term;
use crate::tester::finding::{Certainty, Finding, Rule};
use crate::tester::search::{Ask, CaseResult, Stage};
use crate::tester::wire::{Reply, opened, question};

const ACCEPTED: Rule = "Tokens that the grammar does not allow raise InvalidInputException. Check each token that a rule needs, and call just the rule that the grammar names.";
const ACCEPTED_RECORD: Rule = "A record is `{}`, or fields `name = e` with `;` between them and none after the last. A selection has one `.name`. Anything else raises InvalidInputException.";
const EXCEPTION: Rule = "Tokens that the grammar does not allow raise InvalidInputException, and no other exception will do.";
const GROUPING: Rule = "Operators of one level may follow each other, and they group to the right.";
const PRECEDENCE: Rule = "From the loosest to the tightest: `||`, `&&`, equality, comparison, `+ -`, `* /`, `^`, `not`, a call.";
const OPERATOR: Rule =
    "An operator between two operands gives a Binop with its own name, the left operand first.";
const NOT: Rule = "`not` takes a call, a primary, or another `not`.";
const CALL: Rule = "A call has one argument, which may be any primary: a literal, a name, or something in brackets.";
const LET: Rule = "A `let` has any expression on each side of `in`. With no `rec`, its flag in the tree is `false`.";
const LET_REC: Rule = "A `let rec` is like a `let`, and its flag in the tree is `true`.";
const IF: Rule = "Each of the three parts of an `if` may be any expression.";
const FUN: Rule = "A `fun` has one name, and any expression for its body.";
const RECORD: Rule = "A record has any number of fields, in order, with `;` between them. A field's value may be any expression.";
const SELECT: Rule =
    "A selection is any primary and one `.label`. It may be called, or be an operand.";
const PRIMARY: Rule = "A literal, a name, or any expression in parentheses is a primary. Its tokens are all consumed.";
const PARENTHESES: Rule = "Any expression in parentheses is a primary like any other: an operator or an argument may follow its `)`.";
const DIRECTIVE: Rule =
    "A directive is `def name = e;;`, `e;;` or `;;` alone, and its `;;` is consumed.";

const LEVELS: &[&[&str]] = &[
    &["Or"],
    &["And"],
    &["Equal", "NotEqual"],
    &["Less", "Greater", "LessEqual", "GreaterEqual"],
    &["Add", "Sub"],
    &["Mult", "Div"],
    &["Concat"],
    &["Not"],
    &["App"],
];

pub(super) struct Parser(pub Edition, pub Unit);

impl Stage for Parser {
    type Case = String;

    fn name(&self) -> &'static str {
        if self.1 == Unit::Expression { "parse_expr" } else { "parse_mutop" }
    }

    fn cases(&self, random: &mut Rng, count: usize) -> Vec<String> {
        let mut texts = cases::programs(self.0, self.1, random, count);
        texts.extend(cases::near_misses(self.0, self.1));
        if self.1 == Unit::Expression {
            texts.extend(cases::bare_shapes(self.0));
        }
        texts
    }

    fn judge(&self, text: &String, ask: Ask<'_>) -> CaseResult {
        let is_one = self.1.fits(text) && text.matches(";;").count() <= 1;
        let Some(input) = tokens(self.0, text).filter(|_| is_one).map(Term::list) else {
            return CaseResult::NoCase;
        };
        let tree = trees(self.0, text).and_then(|mut trees| trees.pop());
        let tree = tree.filter(|it| self.1 == Unit::Directives || construct(it) != "Def");
        let mut expected =
            tree.as_ref().map_or("InvalidInputException".into(), |tree| format!("([], {tree})"));
        let reply = ask(&question(self.name(), &input));
        // An expression may end before the tokens do. It is for its caller to refuse the rest.
        let may_leave_tokens = tree.is_none() && self.1 == Unit::Expression;
        if reply.to_string() == expected || (may_leave_tokens && leaves_tokens(&reply)) {
            return CaseResult::Right;
        }
        let rule = match (&tree, &reply) {
            (Some(_), _) if has_idle_parentheses(self.0, text) => PARENTHESES,
            (Some(tree), _) => rule(tree),
            (None, Reply::Value(_)) if text.contains(['{', '.']) => ACCEPTED_RECORD,
            (None, Reply::Value(_)) => ACCEPTED,
            (None, _) => EXCEPTION,
        };
        let refusal = tree.is_none().then(|| expected.clone());
        let subject = opened(&input).1.iter().map(|token| opened(token).0);
        let subject = subject
            .filter(|it| !["Tok_Int", "Tok_Bool", "Tok_String", "Tok_ID"].contains(it))
            .collect();
        let mut test = ounit(&format!("{} {input}", self.name()), text, &expected);
        if may_leave_tokens {
            test = test.replace("\n| _ ->", "\n| (_ :: _, _) -> ()\n| _ ->");
            expected += if reply.exception().is_none() { ", or tokens left over" } else { "" };
        }
        let finding = Finding::new(
            ("parser", self.name()),
            text,
            expected,
            &reply,
            (rule, Certainty::Settled),
        );
        Finding {
            test: Some(test),
            refusal,
            subject,
            constructs: constructs(tree.as_slice()),
            ..finding
        }
        .into()
    }

    fn smaller(&self, text: &String) -> Vec<String> {
        smaller(self.0, text)
    }

    fn is_inherited(&self, text: &String, faulty: &[&str], ask: Ask<'_>) -> bool {
        let Some(body) = text.strip_suffix(";;") else { return false };
        let body =
            body.strip_prefix("def ").and_then(|it| it.split_once('=')).map_or(body, |it| it.1);
        faulty.contains(&"parse_expr")
            && !body.is_empty()
            && Self(self.0, Unit::Expression).judge(&body.into(), ask).is_fault()
    }
}

fn leaves_tokens(reply: &Reply) -> bool {
    let Reply::Value(pair) = reply else { return false };
    opened(pair).1.first().is_some_and(|rest| !opened(rest).1.is_empty())
}

fn rule(tree: &Term) -> Rule {
    let level = |term: &Term| LEVELS.iter().position(|names| names.contains(&construct(term)));
    let inner = children(tree).into_iter().find_map(level);
    match (construct(tree), level(tree), inner) {
        ("Def" | "Expr" | "NoOp", ..) => DIRECTIVE,
        ("App", ..) => CALL,
        ("Not", ..) => NOT,
        (_, Some(outer), Some(inner)) if outer == inner => GROUPING,
        (_, Some(_), Some(_)) => PRECEDENCE,
        (_, Some(_), None) => OPERATOR,
        ("Let", ..) if is_let_rec(tree) => LET_REC,
        ("Let", ..) => LET,
        ("If", ..) => IF,
        ("Fun", ..) => FUN,
        ("Record", ..) => RECORD,
        ("Select", ..) => SELECT,
        _ => PRIMARY,
    }
}
