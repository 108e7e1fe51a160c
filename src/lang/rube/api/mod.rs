//! The public counterparts of the specification's functions and types.

mod eval;
mod tree;

pub use eval::{Object, Value, eval_expr, value_to_string};
pub use tree::{Classes, Expr, Method, find_method, parse_program};
