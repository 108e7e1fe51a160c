//! MicroCaml's three stages. Each is given what ours makes of a text, so that no fault hides another.

mod cases;
mod eval;
mod lexer;
mod parser;
mod program;
mod shapes;

use program::Unit;

use super::search::Search;
use crate::lang::microcaml::Edition;

pub(super) fn test(edition: Edition, functions: &[&str], search: &mut Search<'_>) {
    if functions.contains(&"tokenize") {
        search.run(&lexer::Lexer(edition));
    }
    for (function, unit) in [("parse_expr", Unit::Expression), ("parse_mutop", Unit::Directives)] {
        if functions.contains(&function) {
            search.run(&parser::Parser(edition, unit));
        }
    }
    for (function, unit) in [("eval_expr", Unit::Expression), ("eval_mutop", Unit::Directives)] {
        if functions.contains(&function) {
            search.run(&eval::Evaluator(edition, unit));
        }
    }
}
