//! What a trace asks of the evaluator.

use super::Evaluator;
use crate::diagnostic::wording::clipped;
use crate::lang::scheme::eval::printer::Style;
use crate::lang::scheme::eval::trace::{APPLY, BUILT_IN, IF, IF_F, IF_T};
use crate::lang::scheme::eval::value::{is_procedure, predefined};
use crate::lang::scheme::syntax::dialect::Dialect;
use crate::runtime::{Kind, LONGEST_VALUE, Rule, Site, Tracer, Value};

impl Tracer for Evaluator<'_> {
    fn show(&self, value: Value) -> String {
        let printer = self.printer();
        let text = match printer.name(value).filter(|_| is_procedure(value)) {
            Some(name) => format!("#<procedure {name}>"),
            None => {
                printer.show(value, Style::Result, 4 * LONGEST_VALUE).unwrap_or_else(|start| start)
            }
        };
        clipped(&text, LONGEST_VALUE)
    }

    fn refine(&self, rule: Rule, _: Site, evidence: Value) -> Rule {
        match rule {
            IF if evidence == Value::FALSE => IF_F,
            IF if evidence == Value::TRUE || self.dialect != Dialect::Published => IF_T,
            APPLY if evidence.is(Kind::Builtin) => BUILT_IN,
            _ => rule,
        }
    }

    fn is_implicit(&self, name: &str, value: Value) -> bool {
        predefined(name, self.dialect) == Some(value)
    }
}
