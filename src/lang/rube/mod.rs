//! Rube: two small object-oriented languages with one name.
//!
//! ```
//! use terp::rube::{Dialect, eval_expr, parse_program, value_to_string};
//!
//! let text = "class Foo < Object def mymethod() true end end (new Foo).mymethod()";
//! let (classes, expr) = parse_program(text, Dialect::Rube06)?;
//! assert_eq!(value_to_string(&eval_expr(&classes, &[], &expr)?), "true");
//! # Ok::<(), terp::Error>(())
//! ```

mod api;
mod ast;
mod builtin;
mod check;
mod course;
mod dialect;
mod eval;
mod fault;
mod format;
mod habits;
mod lexer;
mod mixing;
mod notation;
mod object;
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
    Classes, Expr, Method, Object, Value, eval_expr, find_method, parse_program, value_to_string,
};
pub use dialect::Dialect;

use super::{CourseProgram, Language, RunOptions, Session, Unit};
use crate::diagnostic::{Diagnostic, Errors};
use crate::source::{Source, Span};
use crate::syntax::index::Index;
use crate::syntax::layout::lay_out;
use crate::syntax::term::Term;
use crate::syntax::{Mode, Terminals, TokenClass};

/// One dialect, or with `None` whichever a text turns out to be in.
#[derive(Clone, Copy)]
pub(crate) struct Rube(Option<Dialect>);

impl Rube {
    pub const EITHER: Self = Self(None);
    pub const OF_2006: Self = Self(Some(Dialect::Rube06));
    pub const OF_2008: Self = Self(Some(Dialect::Rube08));
}

impl Language for Rube {
    fn name(&self) -> &'static str {
        self.0.map_or("rube", Dialect::name)
    }

    fn extension(&self) -> &'static str {
        "ru"
    }

    fn keywords(&self) -> Vec<&'static str> {
        let own: &[&str] = match self.0 {
            Some(Dialect::Rube06) => &["false", "new", "true"],
            Some(Dialect::Rube08) => &["nil"],
            None => &[],
        };
        [own, &["class", "def", "else", "end", "if", "self", "then"]].concat()
    }

    fn highlight(&self, source: &Source) -> Vec<(Span, TokenClass)> {
        lexer::lex(source, self.reading(source, Unit::Entry).dialect, Mode::Extended).classes()
    }

    fn tokens(&self, source: &Source, mode: Mode) -> Result<Vec<Term>, Errors> {
        let reading = self.reading(source, Unit::Program);
        let tokens = lexer::lex(source, reading.dialect, mode)
            .into_tokens()
            .map_err(|errors| reading.blame(errors))?;
        Ok(tokens.into_iter().map(|token| notation::token(source, token)).collect())
    }

    fn grammar(&self) -> Option<&'static str> {
        self.0.map(|dialect| match dialect {
            Dialect::Rube06 => include_str!("../../../grammars/rube06.lalrpop"),
            Dialect::Rube08 => include_str!("../../../grammars/rube08.lalrpop"),
        })
    }

    fn terminals(&self, source: &Source, mode: Mode) -> Terminals {
        parser::terminals(source, self.reading(source, Unit::Program).dialect, mode)
    }

    fn trees(&self, source: &Source, mode: Mode, unit: Unit) -> Result<Vec<Term>, Errors> {
        let (ast, program) = self.reading(source, unit).parse(source, mode, unit)?;
        Ok(notation::program(&ast, &program))
    }

    fn layout(&self, source: &Source) -> Result<String, Errors> {
        let reading = self.reading(source, Unit::Program);
        let (ast, program) = reading.parse(source, Mode::Extended, Unit::Program)?;
        Ok(lay_out(&lexer::lex(source, reading.dialect, Mode::Extended), |out| {
            format::program(out, &ast, &program)
        }))
    }

    fn check(&self, source: &Source, mode: Mode) -> Vec<Diagnostic> {
        let reading = self.reading(source, Unit::Program);
        reading.blame(check::check(source, reading.dialect, mode, None))
    }

    fn index(&self, source: &Source) -> Index {
        let mut index = Index::default();
        check::check(
            source,
            self.reading(source, Unit::Program).dialect,
            Mode::Extended,
            Some(&mut index),
        );
        index
    }

    fn session(&self, options: RunOptions) -> Box<dyn Session> {
        Box::new(session::Toplevel::new(*self, options))
    }

    fn course_programs(&self) -> &'static [CourseProgram] {
        match self.0 {
            None => &[CourseProgram {
                name: "rube",
                run: |options, console| course::rube(Self::EITHER, options, console),
            }],
            Some(Dialect::Rube06) => &[CourseProgram {
                name: "rube",
                run: |options, console| course::rube(Self::OF_2006, options, console),
            }],
            Some(Dialect::Rube08) => &[CourseProgram {
                name: "rube",
                run: |options, console| course::rube(Self::OF_2008, options, console),
            }],
        }
    }
}
