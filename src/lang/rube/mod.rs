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

mod check;
mod course;
mod eval;
mod syntax;

use std::sync::Arc;

pub use course::{
    Classes, Expr, Method, Object, Value, eval_expr, find_method, parse_program, value_to_string,
};
use eval::session::Interpreter;
pub use syntax::dialect::Dialect;
use syntax::reading::{Confidence, DetectedDialect};
use syntax::{format, lexer, notation, parser};

use super::{Binding, CourseProgram, Host, Language, RunOptions, Session, Stop, Unit};
use crate::diagnostic::{Diagnostic, Errors};
use crate::source::{Files, Source, Span};
use crate::syntax::custom::{Custom, Vocabulary};
use crate::syntax::index::Index;
use crate::syntax::layout::lay_out;
use crate::syntax::term::Term;
use crate::syntax::{Mode, Terminals, TokenClass};

/// One dialect, or with `None` whichever a text turns out to be in.
#[derive(Clone)]
pub(crate) struct Rube {
    reading: Option<DetectedDialect>,
    /// A user's grammar, for each `Unit`.
    custom: Option<[Arc<Custom>; 2]>,
}

impl Rube {
    pub const EITHER: Self = Self { reading: None, custom: None };
    pub const OF_2006: Self = Self::read_as(Dialect::Rube06, Confidence::Given);
    pub const OF_2008: Self = Self::read_as(Dialect::Rube08, Confidence::Given);

    const fn read_as(dialect: Dialect, confidence: Confidence) -> Self {
        Self { reading: Some(DetectedDialect { dialect, confidence }), custom: None }
    }

    fn custom(&self, unit: Unit) -> Option<&Arc<Custom>> {
        self.custom.as_ref().map(|each| &each[unit as usize])
    }

    fn parse(
        &self,
        reading: DetectedDialect,
        source: &Source,
        mode: Mode,
        unit: Unit,
    ) -> parser::Parsed {
        match self.custom(unit) {
            None => reading.parse(source, mode, unit),
            custom => parser::parse(source, reading.dialect, mode, unit, custom),
        }
    }

    fn dialect(&self) -> Option<Dialect> {
        self.reading.map(|reading| reading.dialect)
    }

    fn reading(&self, source: &Source, unit: Unit) -> DetectedDialect {
        self.reading.unwrap_or_else(|| DetectedDialect::guess(source, unit))
    }

    /// The same, with a lifetime that the commands can keep.
    fn as_static(&self) -> Option<&'static dyn Language> {
        static ALL: [Rube; 6] = [
            Rube::OF_2006,
            Rube::OF_2008,
            Rube::read_as(Dialect::Rube06, Confidence::Certain),
            Rube::read_as(Dialect::Rube08, Confidence::Certain),
            Rube::read_as(Dialect::Rube06, Confidence::Guessed),
            Rube::read_as(Dialect::Rube08, Confidence::Guessed),
        ];
        Some(ALL.iter().find(|known| known.reading == self.reading && self.custom.is_none())?)
    }
}

impl Language for Rube {
    fn name(&self) -> &'static str {
        self.dialect().map_or("rube", Dialect::name)
    }

    fn extension(&self) -> &'static str {
        "ru"
    }

    fn dialect_of(&self, source: &Source, _: Mode) -> Option<&'static dyn Language> {
        Self { reading: Some(self.reading(source, Unit::Program)), custom: None }.as_static()
    }

    fn keywords(&self) -> Vec<&'static str> {
        let own: &[&str] = match self.dialect() {
            Some(Dialect::Rube06) => &["false", "new", "true"],
            Some(Dialect::Rube08) => &["nil"],
            None => &[],
        };
        [own, &["class", "def", "else", "end", "if", "self", "then"]].concat()
    }

    fn highlight(&self, source: &Source) -> Vec<(Span, TokenClass)> {
        lexer::lex_for(
            source,
            self.reading(source, Unit::Entry).dialect,
            Mode::Extended,
            self.custom(Unit::Entry),
        )
        .classes()
    }

    fn tokens(&self, source: &Source, mode: Mode) -> Result<Vec<Term>, Errors> {
        let reading = self.reading(source, Unit::Program);
        let tokens = lexer::lex_for(source, reading.dialect, mode, self.custom(Unit::Program))
            .into_tokens()
            .map_err(|errors| reading.blame(errors))?;
        Ok(tokens.into_iter().map(|token| notation::token(source, token)).collect())
    }

    fn grammar(&self) -> Option<&'static str> {
        self.dialect().map(|dialect| match dialect {
            Dialect::Rube06 => include_str!("../../../grammars/rube06.lalrpop"),
            Dialect::Rube08 => include_str!("../../../grammars/rube08.lalrpop"),
        })
    }

    fn vocabulary(&self) -> Option<Vocabulary> {
        self.dialect().map(parser::vocabulary)
    }

    fn with_grammar(&self, custom: [Arc<Custom>; 2]) -> Option<Arc<dyn Language>> {
        Some(Arc::new(Self {
            custom: Some(custom),
            ..Self::read_as(self.dialect()?, Confidence::Given)
        }))
    }

    fn terminals(&self, source: &Source, mode: Mode) -> Terminals {
        parser::terminals(source, self.reading(source, Unit::Program).dialect, mode)
    }

    fn trees(&self, source: &Source, mode: Mode, unit: Unit) -> Result<Vec<Term>, Errors> {
        let (ast, program) = self.parse(self.reading(source, unit), source, mode, unit)?;
        Ok(notation::program(&ast, &program))
    }

    fn layout(&self, source: &Source) -> Result<String, Errors> {
        let reading = self.reading(source, Unit::Program);
        let (ast, program) = reading.parse(source, Mode::Extended, Unit::Program)?;
        Ok(lay_out(&lexer::lex(source, reading.dialect, Mode::Extended), |out| {
            format::program(out, &ast, &program)
        }))
    }

    fn check(
        &self,
        source: &Source,
        mode: Mode,
        _: &Files,
        index: Option<&mut Index>,
    ) -> Vec<Diagnostic> {
        let reading = self.reading(source, Unit::Program);
        reading.blame(check::check(
            source,
            reading.dialect,
            mode,
            self.custom(Unit::Program),
            index,
        ))
    }

    fn session(&self, options: RunOptions) -> Box<dyn Session> {
        Box::new(Toplevel { language: self.clone(), options, interpreter: None })
    }

    fn course_programs(&self) -> &'static [CourseProgram] {
        match self.dialect() {
            None => &[CourseProgram {
                name: "rube",
                run: |options, console| course::program::rube(None, options, console),
            }],
            Some(Dialect::Rube06) => &[CourseProgram {
                name: "rube",
                run: |options, console| {
                    course::program::rube(Self::OF_2006.reading, options, console)
                },
            }],
            Some(Dialect::Rube08) => &[CourseProgram {
                name: "rube",
                run: |options, console| {
                    course::program::rube(Self::OF_2008.reading, options, console)
                },
            }],
        }
    }
}

struct Toplevel {
    /// Until an entry has settled the dialect, each is guessed afresh. One that both can read
    /// defines nothing.
    language: Rube,
    options: RunOptions,
    interpreter: Option<Interpreter>,
}

impl Session for Toplevel {
    fn run(&mut self, source: &Source, host: &mut dyn Host) -> Result<(), Stop> {
        let RunOptions { mode, unit, .. } = self.options;
        let reading = self.language.reading(source, unit);
        let (ast, program) = self.language.parse(reading, source, mode, unit)?;
        if reading.confidence == Confidence::Certain {
            self.language = Rube::read_as(reading.dialect, Confidence::Given);
        }
        let kept = self
            .interpreter
            .take()
            .filter(|interpreter| interpreter.code.dialect == reading.dialect);
        let interpreter = self
            .interpreter
            .insert(kept.unwrap_or_else(|| Interpreter::new(reading.dialect, &self.options)));
        interpreter.run_program(&ast, &program, unit, host).map_err(|stop| match stop {
            Stop::Failed(errors) => Stop::Failed(reading.blame(errors)),
            closed => closed,
        })
    }

    fn dialect(&self) -> Option<&'static dyn Language> {
        self.language.as_static()
    }

    fn bindings(&self) -> Vec<Binding> {
        self.interpreter.iter().flat_map(Interpreter::bindings).collect()
    }
}
