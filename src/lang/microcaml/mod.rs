//! MicroCaml: a dynamically typed subset of OCaml.
//!
//! The five functions here are the ones that the course asks its students to write.
//!
//! ```
//! use terp::microcaml::{Environment, Value, eval_expr, parse_expr, tokenize};
//!
//! let tokens = tokenize("let double = fun x -> 2 * x in double 21")?;
//! let (_, expr) = parse_expr(&tokens)?;
//! assert_eq!(eval_expr(&mut Environment::new(), &expr)?, Value::Int(42));
//! # Ok::<(), terp::Error>(())
//! ```

mod api;
mod ast;
mod check;
mod course;
mod eval;
mod fault;
mod foreign;
mod format;
mod habits;
mod lexer;
mod notation;
mod parser;
mod print;
#[cfg(test)]
mod properties;
mod resolve;
mod resolved;
mod session;
mod trace;
mod value;

pub use api::{
    Closure, Environment, Expr, Mutop, Token, Value, eval_expr, eval_mutop, parse_expr,
    parse_mutop, tokenize,
};

use super::{CourseProgram, Language, RunOptions, Session, Unit};
use crate::diagnostic::{Diagnostic, Errors};
use crate::source::{Source, Span};
use crate::syntax::index::Index;
use crate::syntax::term::Term;
use crate::syntax::{Mode, Terminals, TokenClass};

const KEYWORDS: &[&str] =
    &["def", "else", "false", "fun", "if", "in", "let", "not", "rec", "then", "true"];

pub(crate) struct MicroCaml;

impl Language for MicroCaml {
    fn name(&self) -> &'static str {
        "microcaml"
    }

    fn extension(&self) -> &'static str {
        "mc"
    }

    fn keywords(&self) -> Vec<&'static str> {
        KEYWORDS.to_vec()
    }

    fn highlight(&self, source: &Source) -> Vec<(Span, TokenClass)> {
        lexer::lex(source, Mode::Extended).classes()
    }

    fn tokens(&self, source: &Source, mode: Mode) -> Result<Vec<Term>, Errors> {
        let tokens = lexer::lex(source, mode).into_tokens()?;
        Ok(tokens.into_iter().map(|token| notation::token(source, token)).collect())
    }

    fn grammar(&self) -> Option<&'static str> {
        Some(include_str!("../../../grammars/microcaml.lalrpop"))
    }

    fn terminals(&self, source: &Source, mode: Mode) -> Terminals {
        parser::terminals(source, mode)
    }

    fn trees(&self, source: &Source, mode: Mode, _: Unit) -> Result<Vec<Term>, Errors> {
        let (ast, directives) = parser::parse_program(source, mode)?;
        Ok(directives.iter().map(|&directive| notation::directive(&ast, directive)).collect())
    }

    fn layout(&self, source: &Source) -> Result<String, Errors> {
        format::format(source)
    }

    fn check(&self, source: &Source, mode: Mode) -> Vec<Diagnostic> {
        check::check(source, mode, None)
    }

    fn index(&self, source: &Source) -> Index {
        let mut index = Index::default();
        check::check(source, Mode::Extended, Some(&mut index));
        index
    }

    fn session(&self, options: RunOptions) -> Box<dyn Session> {
        Box::new(session::Toplevel::new(options))
    }

    fn course_programs(&self) -> &'static [CourseProgram] {
        &[CourseProgram { name: "mutop", run: course::mutop }]
    }
}
