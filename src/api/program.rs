//! All that can be done with one program.

use std::sync::OnceLock;

use super::run::captured;
use super::safe_fixes::doubt_harmful_fixes;
use super::session::refuse_if_too_large;
use super::{CustomLanguage, Failure, Language, Run, Session, Tokens, Trace, Tree};
use crate::diagnostic::apply::apply_safe_fixes;
use crate::diagnostic::{Certainty, Diagnostic, Edit, Fixed, Phase};
use crate::lang::{self, Host, RunOptions, Stop, Unit};
use crate::runtime::{Limits, Recorder, TraceLimits};
use crate::source::{Files, Source, Span};
use crate::syntax::index::Index;
use crate::syntax::pasted::hidden_lines;
use crate::syntax::{Mode, TokenClass};

/// Each takes a parse of the whole program.
const MOST_FIXES_TRIED: usize = 20;

/// A text in one of the languages.
///
/// ```
/// use terp::{Limits, Program, Source};
///
/// let program = Program::new(Source::new("square.scm", "(define (square x) (* x x)) (square 7)")?)?;
/// assert!(program.check().is_empty());
/// assert_eq!(program.run(Limits::default()).output, "49\n");
/// # Ok::<(), terp::Failure>(())
/// ```
#[derive(Clone, Debug)]
pub struct Program {
    pub(super) given: Language,
    custom: Option<CustomLanguage>,
    source: Source,
    files: Files,
    dialect: OnceLock<Language>,
    diagnostics: OnceLock<Vec<Diagnostic>>,
}

impl Language {
    /// A program in this language, whatever the source is called.
    ///
    /// ```
    /// let scheme = terp::Language::named("scheme").unwrap();
    /// assert!(scheme.program(terp::Source::new("answer 1", "(+ 1 2)")?).check().is_empty());
    /// # Ok::<(), terp::Failure>(())
    /// ```
    pub fn program(self, source: Source) -> Program {
        let (files, dialect, diagnostics) = Default::default();
        Program { given: self, custom: None, source, files, dialect, diagnostics }
    }
}

impl Program {
    /// In the language that the extension of the source's name gives. See also [`Language::program`].
    pub fn new(source: Source) -> Result<Self, Failure> {
        let unknown = || format!("cannot tell the language of `{}` from its name", source.name());
        let language = Language::of_file(source.name()).ok_or_else(unknown);
        Ok(language.map_err(Failure::Refused)?.program(source))
    }

    /// The same, with a way to the files that it loads. Without one, every `load` is refused.
    ///
    /// `read` is given a path from the folder in the source's name, which may lead anywhere by `..`. It
    /// decides what the program may see, and its error says why not.
    ///
    /// ```
    /// use terp::{Limits, Program, Source};
    ///
    /// let program = Program::new(Source::new("week1/a.scm", r#"(load "half.scm") (half 3)"#)?)?;
    /// let program = program.with_files(|path| match path {
    ///     "week1/half.scm" => Ok("(define (half n) (/ n 2))".into()),
    ///     _ => Err("it was not handed in".into()),
    /// });
    /// assert_eq!(program.run(Limits::default()).output, "3/2\n");
    /// # Ok::<(), terp::Failure>(())
    /// ```
    #[must_use]
    pub fn with_files(
        self,
        read: impl Fn(&str) -> Result<Vec<u8>, String> + Send + Sync + 'static,
    ) -> Self {
        Self { files: Files::new(read), diagnostics: OnceLock::new(), ..self }
    }

    /// Another text, with the same language and files. It may turn out to be in another dialect.
    pub(super) fn with_source(&self, source: Source) -> Self {
        Self {
            files: self.files.clone(),
            ..self.given.program(source).read_by(self.custom.clone())
        }
    }

    pub(super) fn read_by(self, custom: Option<CustomLanguage>) -> Self {
        Self { custom, ..self }
    }

    fn inner(&self) -> &dyn lang::Language {
        self.custom.as_ref().map_or_else(|| self.dialect().inner, |custom| &*custom.inner)
    }

    /// Its text.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// Its language, and where that has dialects, the one that it is in.
    ///
    /// ```
    /// let program = terp::Program::new(terp::Source::new("a.ru", "new Object")?)?;
    /// assert_eq!(program.language().name(), "rube06");
    /// # Ok::<(), terp::Failure>(())
    /// ```
    pub fn language(&self) -> Language {
        // The dialect itself remembers that it was a guess.
        Language::named(self.dialect().name()).map_or(self.given, |it| it.in_mode(self.given.mode))
    }

    fn dialect(&self) -> Language {
        *self.dialect.get_or_init(|| {
            self.given.narrowed(self.given.inner.dialect_of(&self.source, self.given.mode))
        })
    }

    /// Every mistake that can be found without running it, in source order.
    ///
    /// ```
    /// let program = terp::Program::new(terp::Source::new("a.mc", "if 1 then x else 2")?)?;
    /// let codes = Vec::from_iter(program.check().iter().map(|found| found.code.name()));
    /// assert_eq!(codes, ["type-mismatch", "unbound-variable"]);
    /// # Ok::<(), terp::Failure>(())
    /// ```
    pub fn check(&self) -> &[Diagnostic] {
        self.diagnostics.get_or_init(|| self.checked(self.given.mode, None))
    }

    fn checked(&self, mode: Mode, index: Option<&mut Index>) -> Vec<Diagnostic> {
        let mut found = self.inner().check(&self.source, mode, &self.files, index);
        if let Some(warning) = hidden_lines(&self.source, || self.inner().highlight(&self.source)) {
            found.insert(found.partition_point(|it| it.span() < warning.span()), warning);
        }
        doubt_harmful_fixes(&self.source, &mut found, || self.inner().highlight(&self.source));
        if self.custom.is_some() {
            found
                .iter_mut()
                .take(MOST_FIXES_TRIED)
                .for_each(|it| self.doubt_foreign_fixes(it, mode));
            found.iter_mut().skip(MOST_FIXES_TRIED).for_each(|it| it.fixes.clear());
        }
        found
    }

    /// The fixes were written for the language's own grammar. By a user's, one is sure only if the
    /// whole program then parses, and is dropped if it breaks a program that did.
    fn doubt_foreign_fixes(&self, diagnostic: &mut Diagnostic, mode: Mode) {
        let (is_syntax, whole) =
            (diagnostic.phase == Phase::Syntax, Span::from(0..self.source.text().len()));
        diagnostic.fixes.retain_mut(|fix| {
            let fixed = Source::new("", Edit::apply(&fix.edits, &self.source, whole));
            let parses = fixed.is_ok_and(|it| self.inner().trees(&it, mode, Unit::Program).is_ok());
            if !parses {
                fix.certainty = Certainty::Guess;
            }
            parses || is_syntax
        });
    }

    /// Its names. The same pass finds its diagnostics, unless it is strict: an editor still wants
    /// the names inside an extension.
    pub(super) fn index(&self) -> Index {
        let mut index = Index::default();
        let found = self.checked(Mode::Extended, Some(&mut index));
        if self.given.mode == Mode::Extended {
            self.diagnostics.get_or_init(|| found);
        }
        index.finished()
    }

    pub(super) fn highlight(&self) -> Vec<(Span, TokenClass)> {
        // A text that is being typed may be no whole program yet, which its language allows for.
        self.custom.as_ref().map_or(self.given.inner, |it| &*it.inner).highlight(&self.source)
    }

    /// Fixes the mistakes that have only one reading. `None` if it has no such mistake.
    ///
    /// ```
    /// let program = terp::Program::new(terp::Source::new("a.mc", "let f x = x in f 1")?)?;
    /// assert_eq!(program.fix().unwrap().source.text(), "let f = fun x -> x in f 1");
    /// # Ok::<(), terp::Failure>(())
    /// ```
    pub fn fix(&self) -> Option<Fixed> {
        let check = |fixed: &Source| self.with_source(fixed.clone()).checked(self.given.mode, None);
        apply_safe_fixes(&self.source, self.check(), check)
    }

    /// Runs it, and keeps what it prints. Set [`Limits::max_steps`] for a program that may not end.
    ///
    /// ```
    /// use terp::{Code, Limits, Program, Source};
    ///
    /// let endless = Source::new("a.scm", "(display 1) (define (loop) (loop)) (loop)")?;
    /// let run = Program::new(endless)?.run(Limits::default().max_steps(1000));
    /// assert_eq!((run.output.as_str(), run.diagnostics[0].code), ("1", Code::StepLimit));
    /// # Ok::<(), terp::Failure>(())
    /// ```
    pub fn run(&self, limits: Limits) -> Run {
        captured(&self.source, limits, |host| self.run_on(&mut self.session(limits), host))
    }

    /// One that is to run only this program.
    pub(crate) fn session(&self, limits: Limits) -> Session {
        self.session_with(self.options(limits))
    }

    fn session_with(&self, options: RunOptions) -> Session {
        // Telling the dialect takes a parse, for which there may be no room.
        let fits = refuse_if_too_large(self.given.inner, &self.source, options.limits).is_ok();
        let language = if fits { self.dialect() } else { self.given };
        Session::with_options(language, self.custom.clone(), options)
    }

    fn options(&self, limits: Limits) -> RunOptions {
        RunOptions { files: self.files.clone(), ..RunOptions::new(self.given.mode, limits) }
    }

    pub(crate) fn run_on(&self, session: &mut Session, host: &mut dyn Host) -> Result<(), Stop> {
        session.run_on(&self.source, host).map_err(|stop| self.stop_explained(stop))
    }

    /// Runs it, and keeps the derivation of each top-level expression.
    ///
    /// ```
    /// use terp::{Limits, Program, Source, TraceFormat};
    ///
    /// let trace = Program::new(Source::new("a.mc", "1 + 2")?)?.trace(Limits::default());
    /// assert!(trace.render(TraceFormat::Text).starts_with("•; 1 + 2 ⇒ 3"));
    /// # Ok::<(), terp::Failure>(())
    /// ```
    pub fn trace(&self, limits: Limits) -> Trace {
        Trace::captured(&self.source, limits, |host| {
            self.trace_on(limits, TraceLimits::USUAL, host)
        })
    }

    pub(crate) fn trace_on(
        &self,
        limits: Limits,
        size: TraceLimits,
        host: &mut dyn Host,
    ) -> (Trace, Result<(), Stop>) {
        let recorder = Some(Recorder::default());
        let options = RunOptions { recorder, ..self.options(limits) };
        let (trace, result) = self.session_with(options).trace_on(&self.source, size, host);
        (trace, result.map_err(|stop| self.stop_explained(stop)))
    }

    /// Its tokens, as its specification names them.
    ///
    /// ```
    /// let tokens = terp::Program::new(terp::Source::new("a.mc", "f 1")?)?.tokens()?;
    /// assert_eq!(tokens.render(terp::TokensFormat::Text), "[Tok_ID \"f\"; Tok_Int 1]\n");
    /// # Ok::<(), terp::Failure>(())
    /// ```
    pub fn tokens(&self) -> Result<Tokens, Failure> {
        Tokens::of(self.inner(), self.given.mode, &self.source)
    }

    /// Its syntax tree.
    ///
    /// ```
    /// let tree = terp::Program::new(terp::Source::new("a.scm", "(f 1) 2")?)?.tree()?;
    /// assert_eq!(tree.roots().count(), 2);
    /// # Ok::<(), terp::Failure>(())
    /// ```
    pub fn tree(&self) -> Result<Tree, Failure> {
        Tree::of(self.inner(), self.given.mode, &self.source, Unit::Program).map_err(|failure| {
            match failure {
                Failure::Diagnosed(errors) => Failure::Diagnosed(self.explained(errors)),
                other => other,
            }
        })
    }

    /// Its text laid out in 80 columns, with its comments.
    ///
    /// ```
    /// let program = terp::Program::new(terp::Source::new("a.scm", "( +  1\n2 )")?)?;
    /// assert_eq!(program.format()?.text(), "(+ 1 2)\n");
    /// # Ok::<(), terp::Failure>(())
    /// ```
    pub fn format(&self) -> Result<Source, Failure> {
        // What another dialect can read is laid out, though this one could not run it.
        let wider =
            self.given.inner.family().and_then(|it| it.dialect_of(&self.source, self.given.mode));
        lang::format(wider.unwrap_or_else(|| self.dialect().inner), &self.source, self.given.mode)
            .map_err(|errors| Failure::Diagnosed(self.explained(errors)))
    }
}
