//! Scheme in two dialects: the course's subset with enough to run scripts, and `sicp`.

mod check;
mod course;
mod eval;
mod syntax;

use eval::session::Toplevel;
use syntax::dialect::Dialect;
use syntax::keyword::Keyword;
use syntax::{format, lacking, lexer, load, notation, parser};

use super::{CourseProgram, Language, RunOptions, Session, Unit};
use crate::diagnostic::{Diagnostic, Errors};
use crate::source::{Files, Source, Span};
use crate::syntax::index::Index;
use crate::syntax::term::Term;
use crate::syntax::{Mode, Terminals, TokenClass};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Scheme {
    Course,
    Sicp,
    /// The course's, unless a text needs what only `sicp` has.
    Either,
}

impl Scheme {
    /// `sicp` has no published subset to be strict about.
    fn dialect(self, mode: Mode) -> Dialect {
        match (self, mode) {
            (Self::Sicp, _) => Dialect::Sicp,
            (_, Mode::Strict) => Dialect::Published,
            (_, Mode::Extended) => Dialect::Course,
        }
    }
}

impl Language for Scheme {
    fn name(&self) -> &'static str {
        if *self == Self::Sicp { "sicp" } else { "scheme" }
    }

    fn extension(&self) -> &'static str {
        "scm"
    }

    fn other_extensions(&self) -> &'static [&'static str] {
        if *self == Self::Sicp { &load::EXTENSIONS[1..] } else { &[] }
    }

    fn family(&self) -> Option<&'static dyn Language> {
        (*self == Self::Course).then_some(&Self::Either)
    }

    fn dialect_of(&self, source: &Source, mode: Mode) -> Option<&'static dyn Language> {
        let is_sicp = || mode == Mode::Extended && check::needs_sicp(source);
        (*self == Self::Either).then(|| -> &dyn Language {
            if is_sicp() { &Self::Sicp } else { &Self::Course }
        })
    }

    fn keywords(&self) -> Vec<&'static str> {
        lacking::names(self.dialect(Mode::Extended)).collect()
    }

    fn highlight(&self, source: &Source) -> Vec<(Span, TokenClass)> {
        let needs_sicp = *self == Self::Either && check::needs_sicp(source);
        let dialect = if needs_sicp { Dialect::Sicp } else { self.dialect(Mode::Extended) };
        let mut classes = lexer::lex(source, dialect).classes();
        for (span, class) in &mut classes {
            if *class == TokenClass::Name && Keyword::named(source.slice(*span), dialect).is_some()
            {
                *class = TokenClass::Keyword;
            }
        }
        classes
    }

    fn tokens(&self, source: &Source, mode: Mode) -> Result<Vec<Term>, Errors> {
        Ok(notation::tokens(source, &lexer::lex(source, self.dialect(mode)).into_tokens()?))
    }

    fn grammar(&self) -> Option<&'static str> {
        (*self != Self::Either).then_some(include_str!("../../../grammars/scheme.lalrpop"))
    }

    fn terminals(&self, source: &Source, mode: Mode) -> Terminals {
        parser::terminals(source, self.dialect(mode))
    }

    fn trees(&self, source: &Source, mode: Mode, unit: Unit) -> Result<Vec<Term>, Errors> {
        let dialect = self.dialect(mode);
        let (ast, items) = parser::parse(source, dialect, unit)?;
        Ok(items.into_iter().map(|item| notation::datum(&ast, item, dialect)).collect())
    }

    fn groups_with_parentheses(&self) -> bool {
        false
    }

    fn layout(&self, source: &Source) -> Result<String, Errors> {
        format::format(source, self.dialect(Mode::Extended))
    }

    fn check(
        &self,
        source: &Source,
        mode: Mode,
        files: &Files,
        index: Option<&mut Index>,
    ) -> Vec<Diagnostic> {
        check::check(source, self.dialect(mode), files, index)
    }

    fn session(&self, options: RunOptions) -> Box<dyn Session> {
        Box::new(Toplevel::new(self.dialect(options.mode), &options))
    }

    fn course_programs(&self) -> &'static [CourseProgram] {
        &[
            CourseProgram { name: "scanner", run: course::scanner },
            CourseProgram { name: "parser", run: course::parser },
            CourseProgram { name: "interpreter", run: course::interpreter },
        ]
    }
}

#[cfg(any(development, test))]
pub(crate) mod testing {
    use super::syntax::builtin::Builtin;
    use super::syntax::dialect::Dialect;
    use super::syntax::keyword::Keyword;

    pub fn names(is_sicp: bool) -> [Vec<&'static str>; 2] {
        let dialect = if is_sicp { Dialect::Sicp } else { Dialect::Course };
        [Keyword::names(dialect).collect(), Builtin::names(dialect).collect()]
    }

    pub fn signatures(procedure: &str) -> Vec<Vec<String>> {
        let Some(builtin) = Builtin::named(procedure, Dialect::Sicp) else { return Vec::new() };
        let type_of = |index| format!("{:?}", builtin.signature().parameter(index));
        builtin.counts().take(3).map(|count| (0..count).map(type_of).collect()).collect()
    }
}
