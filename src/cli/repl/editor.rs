//! Line editing at a terminal: history, highlighting and completion.

use std::borrow::Cow;
use std::path::PathBuf;

use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::history::FileHistory;
use rustyline::{ColorMode, CompletionType, Config, Context};

use super::command::{self, Command};
use crate::api::{Language, Session, TokenClass};
use crate::cli::outcome::{Abort, Outcome};
use crate::diagnostic::human::Color;
use crate::source::{Source, Span};

const HISTORY_ENTRIES: usize = 1000;

pub(super) enum Line {
    /// With its line end.
    Text(String),
    Cancelled,
    End,
}

pub(super) struct Editor {
    editor: rustyline::Editor<Helper, FileHistory>,
    history: Option<PathBuf>,
}

impl Editor {
    pub fn new(language: Language, color: Color) -> Outcome<Self> {
        let config = Config::builder()
            .max_history_size(HISTORY_ENTRIES)
            .map_err(terminal_failed)?
            .completion_type(CompletionType::List)
            .color_mode(if color == Color::Ansi { ColorMode::Forced } else { ColorMode::Disabled })
            .build();
        let mut editor = rustyline::Editor::with_config(config).map_err(terminal_failed)?;
        let history = history_file(language);
        if let Some(path) = &history {
            // There is none the first time.
            let _ = editor.load_history(path);
        }
        Ok(Self { editor, history })
    }

    pub fn read(&mut self, pending: &str, session: &Session) -> Outcome<Line> {
        let language = session.language();
        let name = language.name();
        let prompt = if pending.is_empty() {
            format!("{name}> ")
        } else {
            format!("{:>1$}> ", "...", name.len())
        };
        let names = session.bindings().into_iter().map(|binding| binding.name).collect();
        self.editor.set_helper(Some(Helper { language, pending: pending.into(), names }));
        match self.editor.readline(&prompt) {
            Ok(line) => Ok(Line::Text(line + "\n")),
            Err(ReadlineError::Interrupted) => Ok(Line::Cancelled),
            Err(ReadlineError::Eof) => Ok(Line::End),
            Err(error) => Err(terminal_failed(error)),
        }
    }

    /// History is a convenience: a home folder that cannot be written to is no reason to stop.
    pub fn remember(&mut self, entry: &str) {
        let _ = self.editor.add_history_entry(entry);
        if let Some(path) = &self.history {
            let _ = path.parent().map(std::fs::create_dir_all);
            let _ = self.editor.append_history(path);
        }
    }
}

fn terminal_failed(error: ReadlineError) -> Abort {
    format!("cannot use the terminal: {error}").into()
}

fn history_file(language: Language) -> Option<PathBuf> {
    let variable = if cfg!(windows) { "LOCALAPPDATA" } else { "XDG_STATE_HOME" };
    let chosen = std::env::var_os(variable).map(PathBuf::from).filter(|path| path.is_absolute());
    let state = chosen.or_else(|| Some(std::env::home_dir()?.join(".local/state")))?;
    Some(state.join("terp").join(format!("{}-history", language.name())))
}

struct Helper {
    language: Language,
    /// The entry's earlier lines, which may have opened a string or a comment.
    pending: String,
    names: Vec<String>,
}

impl rustyline::Helper for Helper {}

impl rustyline::validate::Validator for Helper {}

impl rustyline::hint::Hinter for Helper {
    type Hint = String;
}

impl Helper {
    /// The tokens and comments on `line`, with spans into it.
    fn classes(&self, line: &str) -> Vec<(Span, TokenClass)> {
        let Ok(source) = Source::new("", [&self.pending, line].concat()) else { return Vec::new() };
        let skipped = self.pending.len();
        let on_line =
            self.language.highlight(&source).into_iter().filter(|(span, _)| span.end() > skipped);
        on_line
            .map(|(span, class)| {
                ((span.start().saturating_sub(skipped)..span.end() - skipped).into(), class)
            })
            .collect()
    }

    /// Where the word that ends `typed` begins, and the words that it could be the start of.
    fn completions(&self, typed: &str) -> (usize, Vec<&str>) {
        let (start, mut words) = if typed.starts_with(':') && !typed.contains(' ') {
            (0, command::NAMES.to_vec())
        } else {
            let start =
                match self.classes(typed).pop().filter(|(span, _)| span.end() == typed.len()) {
                    Some((span, TokenClass::Name | TokenClass::Keyword | TokenClass::Constant)) => {
                        span.start()
                    }
                    Some((_, TokenClass::Operator | TokenClass::Punctuation)) | None => typed.len(),
                    Some(_) => return (typed.len(), Vec::new()),
                };
            let names = self.names.iter().map(String::as_str);
            (start, names.chain(self.language.keywords()).collect())
        };
        words.retain(|word| word.starts_with(&typed[start..]));
        words.sort_unstable();
        words.dedup();
        (start, words)
    }
}

impl Completer for Helper {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        context: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let typed = &line[..cursor];
        if typed.contains(' ') && matches!(Command::parse(typed), Some(Command::Load(_))) {
            return FilenameCompleter::new().complete(line, cursor, context);
        }
        // A tab in the indentation is typed or pasted layout, and must not list every name.
        if typed.rsplit('\n').next().is_some_and(|start| start.trim().is_empty()) {
            return Ok((cursor, vec![Pair { display: String::new(), replacement: "  ".into() }]));
        }
        let (start, words) = self.completions(typed);
        let pair = |word: &str| Pair { display: word.into(), replacement: word.into() };
        Ok((start, words.into_iter().map(pair).collect()))
    }
}

impl Highlighter for Helper {
    fn highlight<'l>(&self, line: &'l str, _cursor: usize) -> Cow<'l, str> {
        if self.pending.is_empty() && Command::parse(line).is_some() {
            return line.into();
        }
        let mut painted = String::new();
        let mut copied_to = 0;
        for (span, class) in self.classes(line) {
            if let Some(style) = ansi_style(class) {
                painted += &line[copied_to..span.start()];
                painted += &format!("\x1b[{style}m{}\x1b[0m", &line[span.range()]);
                copied_to = span.end();
            }
        }
        (painted + &line[copied_to..]).into()
    }

    fn highlight_char(&self, _line: &str, _cursor: usize, kind: CmdKind) -> bool {
        kind != CmdKind::MoveCursor
    }
}

fn ansi_style(class: TokenClass) -> Option<&'static str> {
    match class {
        TokenClass::Keyword => Some("1;35"),
        TokenClass::Number | TokenClass::Constant => Some("36"),
        TokenClass::String => Some("32"),
        TokenClass::Comment => Some("90"),
        TokenClass::Invalid => Some("31"),
        TokenClass::Name | TokenClass::Operator | TokenClass::Punctuation => None,
    }
}
