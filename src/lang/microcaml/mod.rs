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

mod check;
mod course;
mod eval;
mod syntax;

use std::sync::Arc;

pub(crate) use course::generate;
pub(crate) use course::published::{OtherErrors, published_tokens, published_trees};
pub use course::{
    Closure, Environment, Expr, Mutop, Record, Token, Value, eval_expr, eval_mutop, parse_expr,
    parse_mutop, tokenize,
};
use eval::session;
pub(crate) use syntax::dialect::Edition;
use syntax::dialect::{Dialect, GRAMMAR};
use syntax::token::KEYWORDS;
use syntax::{format, lexer, notation, parser};

use super::{CourseProgram, Language, RunOptions, Session, Unit};
use crate::diagnostic::{Diagnostic, Errors};
use crate::source::{Files, Source, Span};
use crate::syntax::custom::{Custom, Vocabulary};
use crate::syntax::index::Index;
use crate::syntax::term::Term;
use crate::syntax::{Mode, Terminals, TokenClass};

/// From text to output by the shortest way: the lexer, the parser and the plain evaluator.
#[cfg(any(development, test))]
pub(crate) fn run_plainly(
    source: &Source,
    max_steps: u64,
) -> Result<String, (Option<crate::Exception>, String)> {
    let syntax_error = || (None, "a syntax error".to_string());
    let tokens = lexer::lex(source, Mode::Extended).into_tokens().map_err(|_| syntax_error())?;
    let tree = crate::syntax::feed(&tokens, |tokens| syntax::grammar::Start::tree(source, tokens));
    let (ast, directives): (_, Vec<_>) = tree.map_err(|_| syntax_error())?;
    let mut evaluator = eval::reference::Evaluator::new(&ast, max_steps);
    let values =
        evaluator.program(&directives).map_err(|error| (error.exception(), error.to_string()))?;
    Ok(values.iter().map(|value| format!("{value}\n")).collect())
}

pub(crate) struct MicroCaml {
    edition: Edition,
    /// A user's grammar.
    custom: Option<Arc<Custom>>,
}

impl MicroCaml {
    pub const SHIPPED: Self = Self { edition: Edition::Of2021, custom: None };
    pub const OF_2024: Self = Self { edition: Edition::Of2024, custom: None };

    fn dialect(&self, mode: Mode) -> Dialect {
        Dialect { edition: self.edition, mode, custom: self.custom.clone() }
    }
}

impl Language for MicroCaml {
    fn name(&self) -> &'static str {
        match self.edition {
            Edition::Of2021 => "microcaml",
            Edition::Of2024 => "microcaml24",
        }
    }

    fn extension(&self) -> &'static str {
        "mc"
    }

    fn keywords(&self) -> Vec<&'static str> {
        KEYWORDS.to_vec()
    }

    fn highlight(&self, source: &Source) -> Vec<(Span, TokenClass)> {
        lexer::lex_for(source, &self.dialect(Mode::Extended)).classes()
    }

    fn tokens(&self, source: &Source, mode: Mode) -> Result<Vec<Term>, Errors> {
        let tokens = lexer::tokenize(source, &self.dialect(mode)).into_tokens()?;
        Ok(tokens.into_iter().map(|token| notation::token(source, token)).collect())
    }

    fn grammar(&self) -> Option<&'static str> {
        Some(GRAMMAR)
    }

    fn vocabulary(&self) -> Option<Vocabulary> {
        Some(parser::vocabulary())
    }

    fn with_grammar(&self, [custom, _]: [Arc<Custom>; 2]) -> Option<Arc<dyn Language>> {
        Some(Arc::new(Self { custom: Some(custom), ..*self }))
    }

    fn terminals(&self, source: &Source, mode: Mode) -> Terminals {
        parser::terminals(source, &self.dialect(mode))
    }

    fn trees(&self, source: &Source, mode: Mode, _: Unit) -> Result<Vec<Term>, Errors> {
        let (ast, directives) = parser::parse_program(source, &self.dialect(mode))?;
        Ok(directives
            .iter()
            .map(|&directive| notation::directive(&ast, directive, self.edition))
            .collect())
    }

    fn layout(&self, source: &Source) -> Result<String, Errors> {
        format::format(source)
    }

    fn check(
        &self,
        source: &Source,
        mode: Mode,
        _: &Files,
        index: Option<&mut Index>,
    ) -> Vec<Diagnostic> {
        check::check(source, &self.dialect(mode), index)
    }

    fn session(&self, options: RunOptions) -> Box<dyn Session> {
        let dialect = self.dialect(options.mode);
        Box::new(session::Toplevel::new(options).in_dialect(dialect))
    }

    fn course_programs(&self) -> &'static [CourseProgram] {
        use course::program::mutop;
        match self.edition {
            Edition::Of2021 => &[CourseProgram {
                name: "mutop",
                run: |options, console| mutop(Edition::Of2021, options, console),
            }],
            Edition::Of2024 => &[CourseProgram {
                name: "mutop",
                run: |options, console| mutop(Edition::Of2024, options, console),
            }],
        }
    }
}
