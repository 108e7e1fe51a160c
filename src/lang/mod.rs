//! What a language must provide, and the list of languages.

mod format;
mod host;
pub mod microcaml;
pub mod rube;
pub(crate) mod scheme;
mod trace;

use std::sync::Arc;

pub(crate) use format::format;
pub use host::Binding;
pub(crate) use host::{Console, Host, HostClosed, Stop, Transcript};
pub(crate) use trace::trace;

use crate::diagnostic::{Diagnostic, Errors};
use crate::runtime::{Interrupt, Limits, Machine, Recorder};
use crate::source::{Files, Source, Span};
use crate::syntax::custom::{Custom, Vocabulary};
use crate::syntax::index::Index;
use crate::syntax::term::Term;
use crate::syntax::{Mode, Terminals, TokenClass};

/// Of several with one extension, the first takes the files.
pub(crate) const LANGUAGES: &[&dyn Language] = &[
    &microcaml::MicroCaml::SHIPPED,
    &microcaml::MicroCaml::OF_2024,
    &rube::Rube::EITHER,
    &rube::Rube::OF_2006,
    &rube::Rube::OF_2008,
    &scheme::Scheme::Course,
    &scheme::Scheme::Sicp,
];

/// Everything that the commands know about a language.
pub(crate) trait Language: Send + Sync {
    /// As `--lang` takes it.
    fn name(&self) -> &'static str;

    /// In lower case, with no dot.
    fn extension(&self) -> &'static str;

    fn other_extensions(&self) -> &'static [&'static str] {
        &[]
    }

    /// What takes its files when nobody has named it, if a text may turn out to be in another dialect.
    fn family(&self) -> Option<&'static dyn Language> {
        None
    }

    /// For a name that stands for several languages, the one that a text is in.
    fn dialect_of(&self, _source: &Source, _mode: Mode) -> Option<&'static dyn Language> {
        None
    }

    /// The words to offer in completion, beside a session's own names.
    fn keywords(&self) -> Vec<&'static str>;

    /// Every token and comment, however broken the text.
    fn highlight(&self, source: &Source) -> Vec<(Span, TokenClass)>;

    fn tokens(&self, source: &Source, mode: Mode) -> Result<Vec<Term>, Errors>;

    /// The text of its file in `grammars/`. `None` for a name that stands for several languages.
    fn grammar(&self) -> Option<&'static str>;

    /// What a changed copy of that file may use. `None` if it takes no such copy.
    fn vocabulary(&self) -> Option<Vocabulary> {
        None
    }

    /// The same language with such a copy, which is given for each `Unit`.
    fn with_grammar(&self, _: [Arc<Custom>; 2]) -> Option<Arc<dyn Language>> {
        None
    }

    /// Its tokens under the names that its grammar gives them, however broken the text.
    fn terminals(&self, source: &Source, mode: Mode) -> Terminals;

    /// A tree for each top-level item.
    fn trees(&self, source: &Source, mode: Mode, unit: Unit) -> Result<Vec<Term>, Errors>;

    /// The text laid out afresh. A language with no formatter leaves it as it is.
    fn layout(&self, source: &Source) -> Result<String, Errors> {
        Ok(source.text().into())
    }

    /// Whether `(e)` means `e`.
    fn groups_with_parentheses(&self) -> bool {
        true
    }

    /// What can be found wrong without running anything. An index gets the text's names, however
    /// broken it is.
    fn check(
        &self,
        source: &Source,
        mode: Mode,
        files: &Files,
        index: Option<&mut Index>,
    ) -> Vec<Diagnostic>;

    fn session(&self, options: RunOptions) -> Box<dyn Session>;

    /// The programs that its course has students write.
    fn course_programs(&self) -> &'static [CourseProgram];
}

/// What a source is meant to be.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Unit {
    /// All that its session will run.
    Program,
    /// One of many in the REPL, which may be only definitions.
    Entry,
}

#[derive(Clone)]
pub(crate) struct RunOptions {
    pub mode: Mode,
    pub unit: Unit,
    pub limits: Limits,
    pub interrupt: Interrupt,
    pub files: Files,
    /// With one, a session can be traced.
    pub recorder: Option<Recorder>,
    /// Tests change the new machine with it.
    pub adjust: fn(&mut Machine),
}

impl RunOptions {
    pub fn new(mode: Mode, limits: Limits) -> Self {
        Self {
            mode,
            unit: Unit::Program,
            limits,
            interrupt: Interrupt::default(),
            files: Files::default(),
            recorder: None,
            adjust: |_| {},
        }
    }

    pub fn machine(&self) -> Machine {
        let mut machine = Machine::new(self.limits, self.interrupt.clone(), self.recorder.clone());
        (self.adjust)(&mut machine);
        machine
    }
}

/// Runs sources one after another. What one defines, the later ones see.
pub(crate) trait Session {
    /// Runs nothing of a source that does not parse. After a failure, what was defined stays so.
    fn run(&mut self, source: &Source, host: &mut dyn Host) -> Result<(), Stop>;

    /// If it began with a name for several languages, the one that it has settled on.
    fn dialect(&self) -> Option<&'static dyn Language> {
        None
    }

    /// The names in scope, oldest first.
    fn bindings(&self) -> Vec<Binding>;
}

/// One of the programs that a course has its students write.
pub(crate) struct CourseProgram {
    pub name: &'static str,
    pub run: fn(RunOptions, &mut dyn Console) -> Result<(), Stop>,
}
