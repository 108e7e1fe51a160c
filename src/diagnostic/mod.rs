//! What we tell a user about their program. The submodules only draw it.

mod advice;
pub(crate) mod apply;
mod code;
mod error;
mod excerpt;
mod fix;
pub(crate) mod human;
pub(crate) mod json;
mod manual;
pub(crate) mod sarif;
pub(crate) mod wording;

pub(crate) use advice::{Advice, Setting, SettingNames, Task, with_advice};
pub use apply::Fixed;
pub use code::{Code, Exception};
pub use error::Error;
pub(crate) use fix::Certainty;
pub use fix::{Edit, Fix};

use crate::source::{Place, Span};

/// How much a diagnostic matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// The text cannot be read, or its run fails.
    Error,
    /// It may not be what was meant.
    Warning,
}

impl Severity {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
        }
    }
}

impl std::fmt::Display for Severity {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.name())
    }
}

/// When a mistake came to light.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Phase {
    /// While the text was read.
    Syntax,
    /// While its meaning was checked, with nothing run.
    Static,
    /// While it ran.
    Runtime,
}

impl Phase {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Syntax => "syntax",
            Self::Static => "static",
            Self::Runtime => "runtime",
        }
    }
}

/// A place that a diagnostic points at.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Label {
    /// Where it is.
    pub place: Place,
    /// The words under the mark, if any.
    pub message: String,
}

/// What other code needs to know of a diagnostic, so that none has to read its words.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Detail {
    #[default]
    None,
    /// The name that has no definition.
    UnknownName(String),
    /// What kind of value the marked expression has.
    Found(String),
    /// The code is well formed only because a separator is missing after it.
    MissingSeparator,
    /// The file is in a version of its language that we do not have.
    OtherVersion,
    /// The text fails because some terminals have no pattern.
    MissingTokens,
    /// A rule, and a sentence for which it has two trees.
    Ambiguity { rule: String, sentence: String },
}

/// Something that is wrong with a text, or may be. `Display` draws it with its source lines.
///
/// ```
/// use terp::{Code, Program, Severity, Source};
///
/// let program = Program::new(Source::new("a.mc", "let total = 1 in total + totl")?)?;
/// let found = &program.check()[0];
/// assert_eq!((found.severity, found.code), (Severity::Error, Code::UnboundVariable));
/// assert_eq!(found.primary.place.text(), "totl");
/// assert_eq!(found.fixes[0].message, "did you mean `total`?");
/// # Ok::<(), terp::Failure>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diagnostic {
    /// How much it matters.
    pub severity: Severity,
    /// When it came to light.
    pub phase: Phase,
    /// What kind of mistake it is.
    pub code: Code,
    /// What the language's specification calls it, if that has a name for it.
    pub exception: Option<Exception>,
    /// Complete in itself: the short and JSON formats leave out the primary label's words.
    pub message: String,
    /// Where the mistake is.
    pub primary: Label,
    /// Other places that bear on it.
    pub labels: Vec<Label>,
    /// More to say, a sentence each.
    pub notes: Vec<String>,
    /// Ways to fix it, the likeliest first.
    pub fixes: Vec<Fix>,
    /// Whether the parser came upon it by running out of tokens.
    pub(crate) is_at_end: bool,
    pub(crate) detail: Detail,
    /// It becomes part of the message, for where the message alone would leave a user stuck.
    pub(crate) main_advice: Option<Advice>,
    /// Each becomes a note.
    pub(crate) advice: Vec<Advice>,
}

impl std::fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(human::full(&self.worded(Setting::in_library), human::Color::Plain).trim_end())
    }
}

/// The errors that stopped some work, in source order. Never empty.
pub(crate) type Errors = Vec<Diagnostic>;

impl Diagnostic {
    /// Whether it is more than a warning.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    pub(crate) fn syntax(code: Code, place: Place, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            phase: Phase::Syntax,
            code,
            exception: None,
            message: message.into(),
            primary: Label { place, message: String::new() },
            labels: Vec::new(),
            notes: Vec::new(),
            fixes: Vec::new(),
            is_at_end: false,
            detail: Detail::None,
            main_advice: None,
            advice: Vec::new(),
        }
    }

    /// A mistake in what well-formed text means, found without running it.
    pub(crate) fn meaning(code: Code, place: Place, message: impl Into<String>) -> Self {
        Self { phase: Phase::Static, ..Self::syntax(code, place, message) }
    }

    pub(crate) fn runtime(code: Code, place: Place, message: impl Into<String>) -> Self {
        Self { phase: Phase::Runtime, ..Self::syntax(code, place, message) }
    }

    pub(crate) fn into_warning(self) -> Self {
        Self { severity: Severity::Warning, ..self }
    }

    pub(crate) fn raising(self, exception: Exception) -> Self {
        Self { exception: Some(exception), ..self }
    }

    /// Sets the words under the primary mark.
    pub(crate) fn marked(mut self, message: impl Into<String>) -> Self {
        self.primary.message = message.into();
        self
    }

    /// Adds a label in the same source as the primary one.
    pub(crate) fn label(self, span: Span, message: impl Into<String>) -> Self {
        let place = self.primary.place.source.place(span);
        self.label_at(place, message)
    }

    pub(crate) fn label_at(mut self, place: Place, message: impl Into<String>) -> Self {
        self.labels.push(Label { place, message: message.into() });
        self
    }

    pub(crate) fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    pub(crate) fn advise(mut self, setting: Setting, effect: impl Into<String>) -> Self {
        self.advice.push(setting.advice(effect));
        self
    }

    pub(crate) fn advise_in_message(self, setting: Setting, effect: &str) -> Self {
        Self { main_advice: Some(setting.advice(effect)), ..self }
    }

    /// A copy with its advice in the words of one front end, ready to be drawn.
    pub(crate) fn worded(&self, names: SettingNames) -> Self {
        let message = with_advice(&self.message, &self.main_advice, names);
        let mut worded = Self { message, main_advice: None, advice: Vec::new(), ..self.clone() };
        worded.notes.extend(self.advice.iter().filter_map(|advice| advice.sentence(names)));
        worded
    }

    pub(crate) fn with_detail(self, detail: Detail) -> Self {
        Self { detail, ..self }
    }

    /// Says under the primary mark what kind of value stands there.
    pub(crate) fn found(self, what: impl std::fmt::Display) -> Self {
        self.marked(format!("this is {what}")).with_detail(Detail::Found(what.to_string()))
    }

    pub(crate) fn fix(
        mut self,
        certainty: Certainty,
        message: impl Into<String>,
        edits: Vec<Edit>,
    ) -> Self {
        let source = self.primary.place.source.clone();
        self.fixes.push(Fix { message: message.into(), certainty, source, edits });
        self
    }

    /// Offers the nearest of some names in place of the marked one, if any is near.
    pub(crate) fn suggesting<'a>(self, names: impl IntoIterator<Item = &'a str>) -> Self {
        let Some(name) = wording::nearest(self.primary.place.text(), names) else { return self };
        let edit = Edit::replace(self.span(), name);
        self.fix(Certainty::Guess, format!("did you mean {}?", wording::quoted(name)), vec![edit])
    }

    pub(crate) fn span(&self) -> Span {
        self.primary.place.span
    }
}
