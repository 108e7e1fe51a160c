//! Running sources one after another.

use std::fmt;

use super::run::captured;
use super::{CustomLanguage, Failure, Language, Run, Tokens, Trace, Tree};
use crate::lang::{self, Binding, Host, RunOptions, Stop, Unit};
use crate::runtime::{Interrupt, Limits, Recorder, TraceLimits};
use crate::source::{Files, Source};
use crate::syntax::is_unfinished;
use crate::syntax::pasted::hidden_lines;

/// Runs sources one after another, as the REPL does. What one defines, the later ones see. It
/// stays on the thread that made it.
///
/// ```
/// use terp::{Language, Limits, Session, Source};
///
/// let mut session = Session::new(Language::named("microcaml").unwrap(), Limits::default());
/// session.run(&Source::new("first", "def x = 20;;")?);
/// assert_eq!(session.run(&Source::new("second", "x + 1")?).output, "21\n");
/// assert_eq!(session.bindings()[0].to_string(), "x = 20");
/// assert!(session.is_unfinished("if x > 0 then"));
/// # Ok::<(), terp::Failure>(())
/// ```
pub struct Session {
    given: Language,
    custom: Option<CustomLanguage>,
    options: RunOptions,
    inner: Box<dyn lang::Session>,
}

impl Session {
    /// The count of steps starts afresh for each source.
    pub fn new(language: Language, limits: Limits) -> Self {
        Self::of_entries(language, limits, Files::default(), None)
    }

    /// The same, with a way to the files that it loads, as [`Program::with_files`](crate::Program::with_files) takes.
    pub fn with_files(
        language: Language,
        limits: Limits,
        read: impl Fn(&str) -> Result<Vec<u8>, String> + Send + Sync + 'static,
    ) -> Self {
        Self::of_entries(language, limits, Files::new(read), None)
    }

    /// One that can be traced, and is slower even when it is not.
    pub(crate) fn traceable(language: Language, limits: Limits, files: Files) -> Self {
        Self::of_entries(language, limits, files, Some(Recorder::default()))
    }

    fn of_entries(
        language: Language,
        limits: Limits,
        files: Files,
        recorder: Option<Recorder>,
    ) -> Self {
        let options = RunOptions {
            unit: Unit::Entry,
            recorder,
            files,
            ..RunOptions::new(language.mode, limits)
        };
        Self::with_options(language, None, options)
    }

    pub(crate) fn with_options(
        given: Language,
        custom: Option<CustomLanguage>,
        options: RunOptions,
    ) -> Self {
        let inner = custom.as_ref().map_or(given.inner, |it| &*it.inner).session(options.clone());
        Self { given, custom, inner, options }
    }

    /// The same afresh, with a user's grammar if there is one.
    pub(crate) fn read_by(self, custom: Option<CustomLanguage>) -> Self {
        Self::with_options(self.given, custom, self.options)
    }

    fn reader(&self) -> &dyn lang::Language {
        self.custom.as_ref().map_or(self.language().inner, |it| &*it.inner)
    }

    /// Runs nothing of a source that does not parse. After a failure, what was defined stays so.
    pub fn run(&mut self, source: &Source) -> Run {
        captured(source, self.options.limits, |host| self.run_on(source, host))
    }

    pub(crate) fn run_on(&mut self, source: &Source, host: &mut dyn Host) -> Result<(), Stop> {
        self.admit(source, host)?;
        self.inner.run(source, host)
    }

    fn admit(&self, source: &Source, host: &mut dyn Host) -> Result<(), Stop> {
        refuse_if_too_large(self.reader(), source, self.options.limits)?;
        if let Some(warning) = hidden_lines(source, || self.reader().highlight(source)) {
            host.report(&[warning]);
        }
        Ok(())
    }

    pub(crate) fn trace_on(
        &mut self,
        source: &Source,
        size: TraceLimits,
        host: &mut dyn Host,
    ) -> (Trace, Result<(), Stop>) {
        if let Err(stop) = self.admit(source, host) {
            return (Trace { proofs: Vec::new(), diagnostics: Vec::new() }, Err(stop));
        }
        let recorder = self.options.recorder.clone().unwrap_or_default();
        let language = self.custom.as_ref().map_or(self.given.inner, |it| &*it.inner);
        let (proofs, result) =
            lang::trace(language, &mut *self.inner, &recorder, source, size, host);
        (Trace { proofs, diagnostics: Vec::new() }, result)
    }

    /// The names in scope, oldest first.
    pub fn bindings(&self) -> Vec<Binding> {
        self.inner.bindings()
    }

    /// Whether a text stops in the middle of something, so that a REPL should ask for more.
    pub fn is_unfinished(&self, text: &str) -> bool {
        let tree = Source::new("", text).map(|draft| self.tree(&draft));
        matches!(tree, Ok(Err(Failure::Diagnosed(errors))) if is_unfinished(&errors))
    }

    /// With the dialect that its sources have settled on, if they have.
    pub(crate) fn language(&self) -> Language {
        self.given.narrowed(self.inner.dialect())
    }

    /// Raising it stops the run in progress.
    pub(crate) fn interrupt(&self) -> Interrupt {
        self.options.interrupt.clone()
    }

    pub(crate) fn tokens(&self, entry: &Source) -> Result<Tokens, Failure> {
        Tokens::of(self.reader(), self.given.mode, entry)
    }

    pub(crate) fn tree(&self, entry: &Source) -> Result<Tree, Failure> {
        Tree::of(self.reader(), self.given.mode, entry, self.options.unit)
    }
}

impl fmt::Debug for Session {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Session").field("language", &self.language()).finish_non_exhaustive()
    }
}

/// Counts the tokens of ever longer beginnings, so that counting takes little memory itself.
pub(super) fn refuse_if_too_large(
    language: &dyn lang::Language,
    source: &Source,
    limits: Limits,
) -> Result<(), Stop> {
    let (text, most) = (source.text(), limits.most_tokens());
    let mut length = most;
    while length < text.len() {
        length = (2 * length + 1..text.len())
            .find(|&end| text.is_char_boundary(end))
            .unwrap_or(text.len());
        let tokens = Source::new("", &text[..length]).map(|start| language.highlight(&start));
        if let Some(&(span, _)) = tokens.unwrap_or_default().get(most) {
            return Err(Stop::Failed(vec![limits.too_much_code(source.place(span))]));
        }
    }
    Ok(())
}
