//! The rules of a derivation. The specification names none, so they follow the forms.

use super::ast::Datum;
use super::eval::Evaluator;
use super::expand::Keyword;
use super::resolve::predefined;
use super::value::Style;
use crate::diagnostic::wording::clipped;
use crate::runtime::{Kind, LONGEST_VALUE, Rule, Site, Value, Witness, rules};
use crate::syntax::Mode;

rules! {
    INT = "INT", BOOL = "BOOL", STR = "STR", ID = "ID", QUOTE = "QUOTE", IF = "IF", IF_T = "IF-T", IF_F = "IF-F",
    DEFINE = "DEFINE", SET = "SET", LAMBDA = "LAMBDA", LET = "LET", LET_STAR = "LET*", LETREC = "LETREC",
    BEGIN = "BEGIN", AND = "AND", OR = "OR", WHEN = "WHEN", UNLESS = "UNLESS", COND = "COND", CASE = "CASE",
    APPLY = "APPLY", BUILT_IN = "BUILT-IN",
}

/// `keyword` is what the datum begins with, if it is a special form.
pub(super) fn rule(datum: &Datum, keyword: Option<Keyword>) -> Rule {
    match (keyword, datum) {
        (Some(Keyword::If), _) => IF,
        (Some(Keyword::Define), _) => DEFINE,
        (Some(Keyword::Quote), _) | (_, Datum::Quote(_)) => QUOTE,
        (Some(Keyword::Set), _) => SET,
        (Some(Keyword::Lambda), _) => LAMBDA,
        (Some(Keyword::Let), _) => LET,
        (Some(Keyword::LetStar), _) => LET_STAR,
        (Some(Keyword::Letrec), _) => LETREC,
        (Some(Keyword::Begin), _) => BEGIN,
        (Some(Keyword::And), _) => AND,
        (Some(Keyword::Or), _) => OR,
        (Some(Keyword::When), _) => WHEN,
        (Some(Keyword::Unless), _) => UNLESS,
        (Some(Keyword::Cond), _) => COND,
        (Some(Keyword::Case), _) => CASE,
        (None, Datum::Id) => ID,
        (None, Datum::Int(_)) => INT,
        (None, Datum::Bool(_)) => BOOL,
        (None, Datum::String) => STR,
        (None, Datum::List(_) | Datum::Dotted(..)) => APPLY,
    }
}

impl Witness for Evaluator<'_> {
    fn show(&self, value: Value) -> String {
        let viewer = self.viewer();
        let text = match viewer.name(value).filter(|_| super::value::is_procedure(value)) {
            Some(name) => format!("#<procedure {name}>"),
            None => {
                viewer.show(value, Style::Result, 4 * LONGEST_VALUE).unwrap_or_else(|start| start)
            }
        };
        clipped(&text, LONGEST_VALUE)
    }

    fn refine(&self, rule: Rule, _: Site, evidence: Value) -> Rule {
        match rule {
            IF if evidence == Value::FALSE => IF_F,
            IF if evidence == Value::TRUE || self.code.mode == Mode::Extended => IF_T,
            APPLY if evidence.is(Kind::Builtin) => BUILT_IN,
            _ => rule,
        }
    }

    fn is_implicit(&self, name: &str, value: Value) -> bool {
        predefined(name, self.code.mode) == Some(value)
    }
}
