//! The rules of a derivation. The specification names none, so they follow its constructors.

use super::value::{View, show, view};
use super::walk::Evaluator;
use crate::diagnostic::wording::clipped;
use crate::lang::microcaml::syntax::ast::{ExprKind, Op, Recursion};
use crate::runtime::{LONGEST_VALUE, Rule, Site, Tracer, Value, rules};

rules! {
    INT = "INT", BOOL = "BOOL", STRING = "STR", ID = "ID", FUN = "FUN", NOT = "NOT",
    ADD = "ADD", SUB = "SUB", MULT = "MULT", DIV = "DIV", CONCAT = "CONCAT",
    GREATER = "GREATER", LESS = "LESS", GREATER_EQUAL = "GREATER-EQUAL", LESS_EQUAL = "LESS-EQUAL",
    EQUAL = "EQUAL", NOT_EQUAL = "NOT-EQUAL", OR = "OR", AND = "AND",
    IF = "IF", IF_T = "IF-T", IF_F = "IF-F", LET = "LET", LET_REC = "LET-REC", CALL = "CALL", RECORD = "RECORD", SELECT = "SELECT", DEF = "DEF",
}

pub(super) fn rule(kind: ExprKind) -> Rule {
    match kind {
        ExprKind::Int(_) => INT,
        ExprKind::Bool(_) => BOOL,
        ExprKind::String(_) => STRING,
        ExprKind::Id(_) => ID,
        ExprKind::Fun { .. } => FUN,
        ExprKind::Not(_) => NOT,
        ExprKind::If { .. } => IF,
        ExprKind::Call { .. } => CALL,
        ExprKind::Record(_) => RECORD,
        ExprKind::Select { .. } => SELECT,
        ExprKind::Let { recursion: Recursion::Plain, .. } => LET,
        ExprKind::Let { .. } => LET_REC,
        ExprKind::Binop { operator, .. } => match operator.op {
            Op::Add => ADD,
            Op::Sub => SUB,
            Op::Mult => MULT,
            Op::Div => DIV,
            Op::Concat => CONCAT,
            Op::Greater => GREATER,
            Op::Less => LESS,
            Op::GreaterEqual => GREATER_EQUAL,
            Op::LessEqual => LESS_EQUAL,
            Op::Equal => EQUAL,
            Op::NotEqual => NOT_EQUAL,
            Op::Or => OR,
            Op::And => AND,
        },
    }
}

impl Tracer for Evaluator<'_> {
    fn show(&self, value: Value) -> String {
        match view(value) {
            View::String => {
                format!("\"{}\"", clipped(self.machine.heap.text(value), LONGEST_VALUE))
            }
            _ => show(&self.machine.heap, value),
        }
    }

    fn refine(&self, rule: Rule, _: Site, evidence: Value) -> Rule {
        match (rule, evidence) {
            (IF, Value::TRUE) => IF_T,
            (IF, Value::FALSE) => IF_F,
            _ => rule,
        }
    }
}
