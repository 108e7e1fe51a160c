//! The public counterparts of the specification's functions and types.

mod eval;
mod token;
mod tree;

pub use eval::{Closure, Environment, Value, eval_expr, eval_mutop};
pub use token::{Token, tokenize};
pub use tree::{Expr, Mutop, parse_expr, parse_mutop};
