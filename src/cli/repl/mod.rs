//! `terp repl`, for any language.

mod command;
mod editor;
mod interrupt;

use std::io::{self, IsTerminal};
use std::path::Path;

use clap::Args;
use command::{Command, HELP};
use editor::{Editor, Line};
use interrupt::CtrlC;

use super::confine::read_beside;
use super::custom::GrammarOption;
use super::host::{Echo, StandardHost};
use super::input::Origin;
use super::options::{Common, LimitArgs, language_parser};
use super::outcome::{Outcome, Status};
use super::output::Output;
use super::report::{Reporter, to_stderr};
use crate::api::{
    CustomLanguage, Failure, Host, Language, Session, Stop, TokensFormat, TraceFormat, TraceLimits,
    TreeFormat,
};
use crate::diagnostic::Code;
use crate::diagnostic::wording::one_of;
use crate::source::{Files, Source};

#[derive(Args)]
pub(super) struct ReplArgs {
    /// The language to speak
    #[arg(value_name = "LANG", value_parser = language_parser(), ignore_case = true)]
    language: Option<Language>,
    #[command(flatten)]
    grammar: GrammarOption,
    #[command(flatten)]
    limits: LimitArgs,
}

pub(super) fn repl(args: &ReplArgs, common: &Common) -> Outcome {
    let asked = args.language.or(common.language());
    let custom = args.grammar.load(asked, common)?;
    custom.iter().for_each(|it| Reporter::new(common).report(it.warnings()));
    let language = custom.as_ref().map(CustomLanguage::base).or(asked).ok_or_else(|| {
        let commands = Language::all().map(|language| format!("`terp repl {}`", language.name()));
        format!("name a language: {}", one_of(&Vec::from_iter(commands)))
    })?;
    let read = |path: &str| read_beside(None, Path::new(path));
    let session =
        Session::traceable(language.in_mode(common.mode()), args.limits.limits(), Files::new(read))
            .read_by(custom);
    let output = Output::open_text(common, args.grammar.path())?;
    let mut repl = Repl {
        ctrl_c: CtrlC::install(session.interrupt())?,
        session,
        host: StandardHost::new(
            output,
            Reporter::new(common),
            Echo::ValuesAndDefinitions,
            args.limits.seed,
        ),
        editor: None,
        pending: String::new(),
        last: None,
    };
    if io::stdin().is_terminal() {
        repl.editor = Some(Editor::new(language, common.color.resolve(&io::stdout()))?);
        let (version, name) = (env!("CARGO_PKG_VERSION"), language.name());
        repl.host
            .output
            .line(&format!("terp {version}, {name}. Type :help for help, :quit to leave."))?;
    }
    repl.converse()?;
    repl.host.output.finish(Status::Success)
}

struct Repl {
    session: Session,
    host: StandardHost,
    ctrl_c: CtrlC,
    /// `None` when the input is piped.
    editor: Option<Editor>,
    /// The lines of an entry that is not finished yet.
    pending: String,
    /// The latest entry, for `:ast` and `:tokens` with no argument.
    last: Option<Source>,
}

impl Repl {
    fn converse(&mut self) -> Outcome<()> {
        loop {
            let line = match self.read()? {
                Line::Text(line) => line,
                Line::Cancelled => {
                    self.pending.clear();
                    continue;
                }
                Line::End => return self.submit(),
            };
            match Command::parse(&line) {
                // In the middle of an entry, only `:quit` is a command.
                Some(Command::Quit) if !self.ends_inside_text() => return self.submit(),
                Some(command) if self.pending.is_empty() => {
                    self.remember(&line);
                    self.obey(command)?;
                }
                _ if self.pending.is_empty() && line.trim().is_empty() => {}
                _ => {
                    self.pending += &line;
                    if !self.session.is_unfinished(&self.pending) {
                        self.submit()?;
                    }
                }
            }
        }
    }

    /// Whether the entry so far stops inside a string or a comment.
    fn ends_inside_text(&self) -> bool {
        Source::new("", self.pending.as_str()).is_ok_and(|draft| {
            self.session
                .language()
                .highlight(&draft)
                .last()
                .is_some_and(|(span, _)| span.end() == draft.text().len())
        })
    }

    fn read(&mut self) -> Outcome<Line> {
        self.host.end_line()?;
        self.host.output.flush()?;
        match &mut self.editor {
            Some(editor) => editor.read(&self.pending, &self.session),
            None => Ok(super::lines::read_line(|| Ok(()))?.map_or(Line::End, Line::Text)),
        }
    }

    fn remember(&mut self, entry: &str) {
        if let Some(editor) = &mut self.editor {
            editor.remember(entry.trim_end());
        }
    }

    fn submit(&mut self) -> Outcome<()> {
        let entry = std::mem::take(&mut self.pending);
        if entry.is_empty() {
            return Ok(());
        }
        self.remember(&entry);
        let source = self.host.next_source(&entry)?;
        self.run(source)
    }

    fn run(&mut self, source: Source) -> Outcome<()> {
        let result = self.ctrl_c.interrupting(|| self.session.run_on(&source, &mut self.host));
        self.conclude(source, result)
    }

    fn trace(&mut self, text: &str) -> Outcome<()> {
        let source = self.host.next_source(text)?;
        let (trace, result) = self
            .ctrl_c
            .interrupting(|| self.session.trace_on(&source, TraceLimits::USUAL, &mut self.host));
        self.host.output.write(&trace.render(TraceFormat::Text))?;
        self.conclude(source, result)
    }

    fn conclude(&mut self, source: Source, result: Result<(), Stop>) -> Outcome<()> {
        self.last = Some(source);
        if let (Some(_), Err(Stop::Failed(errors))) = (&self.editor, &result)
            && errors[0].code == Code::Interrupted
        {
            // Ends the line on which the terminal has echoed `^C`.
            to_stderr("\n");
        }
        self.host.conclude(result).map(drop)
    }

    fn obey(&mut self, command: Command<'_>) -> Outcome<()> {
        match command {
            Command::Help => self.host.output.write(HELP),
            Command::Env => self
                .session
                .bindings()
                .iter()
                .try_for_each(|binding| self.host.output.line(&binding.to_string())),
            Command::Load("") => self.complain("`:load` needs the name of a file"),
            Command::Load(path) => match Origin::File(Path::new(path)).read() {
                Ok(source) => self.run(source),
                Err(message) => self.complain(&message),
            },
            Command::Ast(text) => self
                .inspect(text, |session, entry| Ok(session.tree(entry)?.render(TreeFormat::Text))),
            Command::Tokens(text) => self.inspect(text, |session, entry| {
                Ok(session.tokens(entry)?.render(TokensFormat::Text))
            }),
            Command::Trace("") => self.complain("`:trace` needs some code after it"),
            Command::Trace(text) => self.trace(text),
            Command::Unknown(name) => {
                self.complain(&format!("there is no command `{name}`; `:help` lists them"))
            }
            Command::Quit => Ok(()),
        }
    }

    fn inspect(
        &mut self,
        text: &str,
        render: impl FnOnce(&Session, &Source) -> Result<String, Failure>,
    ) -> Outcome<()> {
        let source =
            if text.is_empty() { self.last.clone() } else { Some(self.host.next_source(text)?) };
        match source.map(|entry| render(&self.session, &entry)) {
            Some(Ok(text)) => self.host.output.write(&text),
            Some(Err(failure)) => {
                self.host.report(failure.diagnostics());
                Ok(())
            }
            None => self.complain("nothing has been entered yet; put some code after the command"),
        }
    }

    fn complain(&self, message: &str) -> Outcome<()> {
        self.host.reporter.complain(message);
        Ok(())
    }
}
