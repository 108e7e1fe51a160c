//! Advice to change a setting.
//!
//! Each front end offers its settings in another way: as a flag, a method or a menu, or not at all.
//! So a diagnostic only says which setting would help, and the front end names it.

/// Something that a user can ask for, outside the text that is being read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Setting {
    MaxDepth,
    MaxSteps,
    MaxMemory,
    MaxStates,
    Language(&'static str),
    Start(String),
    Bnf,
    Ebnf,
    Lexer,
    LexerFile(String),
    /// A name and its regex.
    Token(String, &'static str),
    Skip(&'static str),
    RegexNotation,
    TextbookNotation,
    Alphabet,
    NoDeadStates,
    SizeOnly,
    JsonFormat,
    TableFormat,
    DotFormat,
    Task(Task),
}

/// Another piece of work that the user can ask for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Task {
    ReadGrammar,
    CheckGrammar,
    ShowGrammar(&'static str),
    ReadAutomaton,
    Match,
    Complement,
    Intersect,
    Subtract,
}

/// What a front end calls a setting, as the subject of a sentence. `None` if it has no such setting.
pub(crate) type SettingNames = fn(&Setting) -> Option<String>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Advice {
    pub setting: Setting,
    /// The rest of the sentence, such as "raises the limit".
    pub effect: String,
}

impl Setting {
    pub fn advice(self, effect: impl Into<String>) -> Advice {
        Advice { setting: self, effect: effect.into() }
    }

    pub fn is_limit(&self) -> bool {
        matches!(self, Self::MaxDepth | Self::MaxSteps | Self::MaxMemory | Self::MaxStates)
    }

    /// The `SettingNames` of the library.
    pub fn in_library(&self) -> Option<String> {
        let code = match self {
            Self::MaxDepth => "Limits::max_depth".into(),
            Self::MaxSteps => "Limits::max_steps".into(),
            Self::MaxMemory => "Limits::max_memory".into(),
            Self::Language(name) => format!("Language::named({name:?})"),
            Self::Start(rule) => format!("Grammar::with_start({rule:?})"),
            Self::Lexer => "Grammar::with_lexer".into(),
            Self::Token(name, regex) => format!("Grammar::with_token({name:?}, {regex:?})"),
            Self::Skip(regex) => format!("Grammar::with_skip({regex:?})"),
            Self::JsonFormat => "AutomatonFormat::Json".into(),
            Self::TableFormat => "AutomatonFormat::Table".into(),
            Self::DotFormat => "AutomatonFormat::Dot".into(),
            Self::Task(Task::ReadGrammar) => "Grammar::load".into(),
            Self::Task(Task::CheckGrammar) => "Grammar::check".into(),
            Self::Task(Task::ShowGrammar(name)) => format!("Grammar::built_in({name:?})"),
            Self::Task(Task::ReadAutomaton) => "Automaton::read".into(),
            _ => return None,
        };
        Some(format!("`{code}`"))
    }
}

impl Advice {
    pub fn sentence(&self, names: SettingNames) -> Option<String> {
        Some(format!("{} {}", names(&self.setting)?, self.effect))
    }
}

/// A message, and after it the advice that the user of a front end can follow.
pub(crate) fn with_advice<'a>(
    message: &str,
    advice: impl IntoIterator<Item = &'a Advice>,
    names: SettingNames,
) -> String {
    let sentences = advice.into_iter().filter_map(|advice| advice.sentence(names));
    sentences.fold(message.into(), |message, sentence| format!("{message}; {sentence}"))
}
