//! The built-in procedures that a text gives other values.

use crate::lang::scheme::syntax::ast::{Ast, Datum};
use crate::lang::scheme::syntax::builtin::Builtin;
use crate::lang::scheme::syntax::dialect::Dialect;

/// By each `define` and `set!` as written. With no macros and no `load`, the course's Scheme has no others.
pub(super) fn assigned_builtins(ast: &Ast, dialect: Dialect) -> Vec<Builtin> {
    let mut assigned = Vec::new();
    for node in ast.nodes() {
        if let Datum::List(items) | Datum::Dotted(items, _) = &node.kind
            && let [head, mut target, ..] = items[..]
            && matches!(ast.identifier(head), Some("define" | "set!"))
        {
            while let Datum::List(heading) | Datum::Dotted(heading, _) = &ast[target].kind
                && let Some(&name) = heading.first()
            {
                target = name;
            }
            let builtin = ast.identifier(target).and_then(|name| Builtin::named(name, dialect));
            assigned.extend(builtin.filter(|builtin| !assigned.contains(builtin)));
        }
    }
    assigned
}
