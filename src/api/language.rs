//! Finding a language.

use std::collections::HashSet;
use std::fmt;
use std::path::Path;

use crate::lang::{self, Console, LANGUAGES, RunOptions, Stop};
use crate::runtime::Limits;
use crate::source::{Source, Span};
use crate::syntax::{Mode, TokenClass};

/// One of the languages that terp speaks.
///
/// ```
/// use terp::Language;
///
/// assert_eq!(Language::named("rube06").unwrap().extension(), "ru");
/// assert_eq!(Language::for_extension("mc").unwrap().name(), "microcaml");
/// assert!(Language::all().any(|language| language.name() == "scheme"));
/// ```
#[derive(Clone, Copy)]
pub struct Language {
    pub(super) inner: &'static dyn lang::Language,
    pub(super) mode: Mode,
}

impl Language {
    pub(super) fn of(inner: &'static dyn lang::Language) -> Self {
        Self { inner, mode: Mode::Extended }
    }

    /// Every language and dialect.
    pub fn all() -> impl Iterator<Item = Self> {
        LANGUAGES.iter().copied().map(Self::of)
    }

    /// By a name that `--lang` takes, in any case.
    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|language| language.name().eq_ignore_ascii_case(name))
    }

    /// By a file's extension, with no dot. If dialects share it, each text tells which it is in.
    pub fn for_extension(extension: &str) -> Option<Self> {
        Self::all().find(|language| language.has_extension(extension)).map(Self::family)
    }

    pub(crate) fn extensions(self) -> impl Iterator<Item = &'static str> {
        [self.extension()].into_iter().chain(self.inner.other_extensions().iter().copied())
    }

    pub(crate) fn has_extension(self, extension: &str) -> bool {
        self.extensions().any(|own| own.eq_ignore_ascii_case(extension))
    }

    /// The same, but leaving it to each text to say which dialect it is in.
    pub(crate) fn family(self) -> Self {
        self.narrowed(self.inner.family())
    }

    pub(crate) fn of_file(path: impl AsRef<Path>) -> Option<Self> {
        Self::for_extension(path.as_ref().extension()?.to_str()?)
    }

    /// As `--lang` takes it.
    pub fn name(self) -> &'static str {
        self.inner.name()
    }

    /// That of its files, with no dot.
    pub fn extension(self) -> &'static str {
        self.inner.extension()
    }

    /// The language as it was published, with none of terp's extensions.
    ///
    /// ```
    /// use terp::{Language, Source};
    ///
    /// let source = Source::new("a.mc", "1 (* one *)")?;
    /// let microcaml = Language::named("microcaml").unwrap();
    /// assert!(microcaml.program(source.clone()).check().is_empty());
    /// assert!(microcaml.strict().program(source).check()[0].is_error());
    /// # Ok::<(), terp::Failure>(())
    /// ```
    #[must_use]
    pub fn strict(self) -> Self {
        self.in_mode(Mode::Strict)
    }

    pub(crate) fn mode(self) -> Mode {
        self.mode
    }

    pub(crate) fn in_mode(self, mode: Mode) -> Self {
        Self { mode, ..self }
    }

    /// The same, narrowed to a dialect if one is given.
    pub(super) fn narrowed(self, dialect: Option<&'static dyn lang::Language>) -> Self {
        Self { inner: dialect.unwrap_or(self.inner), ..self }
    }

    /// Whether its name stands for several dialects.
    pub(crate) fn is_family(self) -> bool {
        self.inner.grammar().is_none()
    }

    pub(crate) fn keywords(self) -> Vec<&'static str> {
        self.inner.keywords()
    }

    /// Every token and comment, however broken the text.
    pub(crate) fn highlight(self, source: &Source) -> Vec<(Span, TokenClass)> {
        self.inner.highlight(source)
    }
}

impl PartialEq for Language {
    fn eq(&self, other: &Self) -> bool {
        let key = |it: &Self| (it.name(), it.is_family(), it.mode);
        key(self) == key(other)
    }
}

impl Eq for Language {}

impl fmt::Display for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl fmt::Debug for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// One of the programs that a course has its students write.
#[derive(Clone, Copy)]
pub(crate) struct CourseProgram(&'static lang::CourseProgram);

impl CourseProgram {
    /// One of each name.
    pub fn all() -> impl Iterator<Item = Self> {
        let mut seen = HashSet::new();
        let all = LANGUAGES.iter().flat_map(|language| language.course_programs());
        all.filter(move |program| seen.insert(program.name)).map(Self)
    }

    pub fn name(self) -> &'static str {
        self.0.name
    }

    /// `language` chooses among those that have a program of this name.
    pub fn run(
        self,
        language: Option<Language>,
        limits: Limits,
        console: &mut dyn Console,
    ) -> Result<(), Stop> {
        let mut own = language.into_iter().flat_map(|language| language.inner.course_programs());
        let program = own.find(|program| program.name == self.name()).unwrap_or(self.0);
        (program.run)(RunOptions::new(Mode::Strict, limits), console)
    }
}
