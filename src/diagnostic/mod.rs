//! What we tell a user about their program. The submodules only draw it.

mod code;
mod error;
mod excerpt;
pub(crate) mod human;
pub(crate) mod json;
mod manual;
pub(crate) mod mend;
pub(crate) mod sarif;
pub(crate) mod wording;

pub(crate) use code::Code;
pub use code::Exception;
pub use error::Error;

use crate::source::{Place, Source, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Severity {
    Error,
    Warning,
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
        }
    }
}

/// When a mistake came to light.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Phase {
    Syntax,
    Static,
    Runtime,
}

impl Phase {
    pub fn name(self) -> &'static str {
        match self {
            Self::Syntax => "syntax",
            Self::Static => "static",
            Self::Runtime => "runtime",
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Label {
    pub place: Place,
    pub message: String,
}

/// A change to the source of a diagnostic's primary label.
#[derive(Clone, Debug)]
pub(crate) struct Fix {
    pub message: String,
    pub certainty: Certainty,
    pub edits: Vec<Edit>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Certainty {
    /// The text has only this reading.
    Safe,
    Guess,
}

#[derive(Clone, Debug)]
pub(crate) struct Edit {
    pub span: Span,
    pub text: String,
}

impl Edit {
    pub fn replace(span: Span, text: impl Into<String>) -> Self {
        Self { span, text: text.into() }
    }

    /// The text of `within` after some edits, which are in order and lie inside it.
    pub fn apply(edits: &[Self], source: &Source, within: Span) -> String {
        let mut text = String::new();
        let mut copied_to = within.start();
        for edit in edits {
            text += &source.text()[copied_to..edit.span.start()];
            text += &edit.text;
            copied_to = edit.span.end();
        }
        text + &source.text()[copied_to..within.end()]
    }

    /// The two insertions that put `span` in parentheses.
    pub fn parenthesise(span: Span) -> Vec<Self> {
        vec![Self::replace(span.before(), "("), Self::replace(span.after(), ")")]
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Diagnostic {
    pub severity: Severity,
    pub phase: Phase,
    pub code: Code,
    pub exception: Option<Exception>,
    /// Complete in itself: the short and JSON formats leave out the primary label's words.
    pub message: String,
    pub primary: Label,
    pub labels: Vec<Label>,
    pub notes: Vec<String>,
    pub fixes: Vec<Fix>,
    /// Whether the parser came upon it by running out of tokens.
    pub is_at_end: bool,
}

/// The errors that stopped some work, in source order. Never empty.
pub(crate) type Errors = Vec<Diagnostic>;

impl Diagnostic {
    pub fn syntax(code: Code, place: Place, message: impl Into<String>) -> Self {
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
        }
    }

    /// A mistake in what well-formed text means, found without running it.
    pub fn meaning(code: Code, place: Place, message: impl Into<String>) -> Self {
        Self { phase: Phase::Static, ..Self::syntax(code, place, message) }
    }

    pub fn runtime(code: Code, place: Place, message: impl Into<String>) -> Self {
        Self { phase: Phase::Runtime, ..Self::syntax(code, place, message) }
    }

    pub fn into_warning(self) -> Self {
        Self { severity: Severity::Warning, ..self }
    }

    pub fn raising(self, exception: Exception) -> Self {
        Self { exception: Some(exception), ..self }
    }

    /// Sets the words under the primary mark.
    pub fn marked(mut self, message: impl Into<String>) -> Self {
        self.primary.message = message.into();
        self
    }

    /// Adds a label in the same source as the primary one.
    pub fn label(self, span: Span, message: impl Into<String>) -> Self {
        let place = self.primary.place.source.place(span);
        self.label_at(place, message)
    }

    pub fn label_at(mut self, place: Place, message: impl Into<String>) -> Self {
        self.labels.push(Label { place, message: message.into() });
        self
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    pub fn fix(
        mut self,
        certainty: Certainty,
        message: impl Into<String>,
        edits: Vec<Edit>,
    ) -> Self {
        self.fixes.push(Fix { message: message.into(), certainty, edits });
        self
    }

    /// Offers the nearest of some names in place of the marked one, if any is near.
    pub fn suggesting<'a>(self, names: impl IntoIterator<Item = &'a str>) -> Self {
        let Some(name) = wording::nearest(self.primary.place.text(), names) else { return self };
        let edit = Edit::replace(self.span(), name);
        self.fix(Certainty::Guess, format!("did you mean {}?", wording::quoted(name)), vec![edit])
    }

    pub fn span(&self) -> Span {
        self.primary.place.span
    }
}
