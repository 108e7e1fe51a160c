//! The course's subset of Scheme, and enough of the real language to run scripts.

mod ast;
mod builtin;
mod check;
mod course;
mod eval;
mod expand;
mod fault;
mod form;
mod format;
mod habits;
mod lexer;
mod notation;
mod parser;
#[cfg(test)]
mod properties;
mod resolve;
mod resolved;
mod session;
mod shortcut;
mod trace;
mod unclosed;
mod value;

use super::{CourseProgram, Language, RunOptions, Session, Unit};
use crate::diagnostic::{Diagnostic, Errors};
use crate::source::{Source, Span};
use crate::syntax::index::Index;
use crate::syntax::term::Term;
use crate::syntax::{Mode, Terminals, TokenClass};

pub(crate) struct Scheme;

impl Language for Scheme {
    fn name(&self) -> &'static str {
        "scheme"
    }

    fn extension(&self) -> &'static str {
        "scm"
    }

    fn keywords(&self) -> Vec<&'static str> {
        expand::Keyword::names().chain(builtin::Builtin::names()).chain(["else", "nil"]).collect()
    }

    fn highlight(&self, source: &Source) -> Vec<(Span, TokenClass)> {
        let mut classes = lexer::lex(source, Mode::Extended).classes();
        for (span, class) in &mut classes {
            if *class == TokenClass::Name && expand::Keyword::named(source.slice(*span)).is_some() {
                *class = TokenClass::Keyword;
            }
        }
        classes
    }

    fn tokens(&self, source: &Source, mode: Mode) -> Result<Vec<Term>, Errors> {
        Ok(notation::tokens(source, &lexer::lex(source, mode).into_tokens()?))
    }

    fn grammar(&self) -> Option<&'static str> {
        Some(include_str!("../../../grammars/scheme.lalrpop"))
    }

    fn terminals(&self, source: &Source, mode: Mode) -> Terminals {
        parser::terminals(source, mode)
    }

    fn trees(&self, source: &Source, mode: Mode, unit: Unit) -> Result<Vec<Term>, Errors> {
        let (ast, items) = parser::parse(source, mode, unit)?;
        Ok(items.into_iter().map(|item| notation::datum(&ast, item)).collect())
    }

    fn groups_with_parentheses(&self) -> bool {
        false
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
        Box::new(session::Toplevel::new(&options))
    }

    fn course_programs(&self) -> &'static [CourseProgram] {
        &[
            CourseProgram { name: "scanner", run: course::scanner },
            CourseProgram { name: "parser", run: course::parser },
            CourseProgram { name: "interpreter", run: course::interpreter },
        ]
    }
}
