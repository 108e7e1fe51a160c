//! The rules of a derivation, under the specifications' names where they have any.

use super::object::{ClassId, SHAPE};
use super::value::type_of;
use super::walk::Evaluator;
use crate::diagnostic::wording::clipped;
use crate::lang::rube::syntax::ast::ExprKind;
use crate::lang::rube::syntax::builtin::Builtin;
use crate::lang::rube::syntax::dialect::Dialect;
use crate::runtime::{Kind, LONGEST_VALUE, Rule, Site, Tracer, Value, rules};

rules! {
    INT = "INT", TRUE = "TRUE", FALSE = "FALSE", NIL = "NIL", STR = "STR", REGEXP = "REGEXP",
    ID = "ID", ID_W = "ID-W", IF = "IF", IF_T = "IF-T", IF_F = "IF-F", SEQ = "SEQ", NEW = "NEW", CLASS = "CLASS",
    FIELD_R = "FIELD-R", FIELD_NIL = "FIELD-NIL", FIELD_W = "FIELD-W", INVOKE = "INVOKE", BUILT_IN = "BUILT-IN",
}

pub(super) fn rule(kind: &ExprKind) -> Rule {
    match kind {
        ExprKind::Int(..) => INT,
        ExprKind::Bool(true) => TRUE,
        ExprKind::Bool(false) => FALSE,
        ExprKind::Nil => NIL,
        ExprKind::String(_) => STR,
        ExprKind::Regexp(_) => REGEXP,
        ExprKind::Local(_) => ID,
        ExprKind::LocalWrite { .. } => ID_W,
        ExprKind::If { .. } => IF,
        ExprKind::Sequence(..) => SEQ,
        ExprKind::New(_) => NEW,
        ExprKind::Class(_) => CLASS,
        ExprKind::Read { .. } | ExprKind::Field(_) => FIELD_R,
        ExprKind::Write { .. } | ExprKind::FieldWrite { .. } => FIELD_W,
        ExprKind::Invoke { .. } => INVOKE,
    }
}

impl Tracer for Evaluator<'_> {
    fn show(&self, value: Value) -> String {
        if value.is(Kind::String) {
            return format!("\"{}\"", clipped(self.machine.heap.text(value), LONGEST_VALUE));
        }
        clipped(
            &self.printer().show(value, 4 * LONGEST_VALUE).unwrap_or_else(|start| start),
            LONGEST_VALUE,
        )
    }

    fn is_settled_by_variable(&self, site: Site) -> bool {
        let (ast, id) = self.printer().code.sites.find(site);
        matches!(ast[id].kind, ExprKind::Field(_))
    }

    fn refine(&self, rule: Rule, site: Site, evidence: Value) -> Rule {
        let printer = self.printer();
        let (code, (ast, id)) = (printer.code, printer.code.sites.find(site));
        let is_object = evidence.is(Kind::Object);
        match (&ast[id].kind, code.dialect, evidence) {
            (ExprKind::If { .. }, _, Value::TRUE) => IF_T,
            (ExprKind::If { .. }, Dialect::Rube06, Value::FALSE) => IF_F,
            (ExprKind::If { .. }, Dialect::Rube08, guard) => {
                if guard == Value::NIL {
                    IF_F
                } else {
                    IF_T
                }
            }
            (ExprKind::Field(field), ..) if is_object => {
                let slot = |name| printer.shapes.slot(printer.heap.field(evidence, SHAPE), name);
                code.symbols.find(ast.text(*field)).and_then(slot).map_or(FIELD_NIL, |_| FIELD_R)
            }
            (ExprKind::Invoke { method, .. }, dialect, _) => {
                let name = ast.text(*method);
                let own = |name| code.classes.method(ClassId::of(evidence), name);
                let is_own = is_object && code.symbols.find(name).and_then(own).is_some();
                let builtin = Builtin::named(name, dialect)
                    .filter(|it| !is_own && it.applies_to(type_of(evidence), dialect));
                match builtin {
                    Some(Builtin::New) => NEW,
                    Some(_) => BUILT_IN,
                    None => INVOKE,
                }
            }
            _ => rule,
        }
    }
}
