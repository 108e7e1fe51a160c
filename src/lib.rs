//! A compiler front end for the small languages that programming-language courses teach with.
//!
//! Each language's module has the functions that its specification names. They do no I/O, and
//! answer bad input with an [`Error`].
//!
//! ```
//! use terp::microcaml::{Environment, Value, eval_expr};
//!
//! let program = "let rec sum = fun n -> if n = 0 then 0 else n + sum (n - 1) in sum 8".parse()?;
//! assert_eq!(eval_expr(&mut Environment::new(), &program)?, Value::Int(36));
//! # Ok::<(), terp::Error>(())
//! ```

mod cli;
mod diagnostic;
mod draw;
mod flow;
#[cfg(any(fuzzing, test))]
#[doc(hidden)]
pub mod fuzz;
mod lab;
mod lang;
mod lsp;
pub mod regex;
mod runtime;
mod source;
mod stack;
mod syntax;
#[cfg(test)]
mod testing;

/// The `terp` binary's entry point, and no part of the library's interface.
#[doc(hidden)]
pub use cli::main as cli_main;
pub use diagnostic::{Error, Exception};
pub use lang::{microcaml, rube};
pub use runtime::Limits;
