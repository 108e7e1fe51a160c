//! The REPL's own commands.

pub(super) const HELP: &str = "\
Type code to evaluate it. An unfinished entry continues on the next line.

  :help          show this
  :load FILE     run a file, and keep what it defines
  :ast CODE      print the syntax tree of CODE, or of the last entry
  :tokens CODE   print the tokens of CODE, or of the last entry
  :trace CODE    evaluate CODE and print its derivation
  :env           list the names that are bound
  :quit          leave (so does Ctrl-D)

Tab completes names. Ctrl-C stops an evaluation or drops an unfinished entry.
";

pub(super) const NAMES: &[&str] = &[":ast", ":env", ":help", ":load", ":quit", ":tokens", ":trace"];

#[derive(Debug, PartialEq)]
pub(super) enum Command<'a> {
    Help,
    Load(&'a str),
    Ast(&'a str),
    Tokens(&'a str),
    Trace(&'a str),
    Env,
    Quit,
    Unknown(&'a str),
}

impl<'a> Command<'a> {
    /// `None` for a line of code. The start of a command's name stands for it.
    pub fn parse(line: &'a str) -> Option<Self> {
        let line = Some(line.trim()).filter(|line| line.starts_with(':'))?;
        let (typed, argument) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let argument = argument.trim_start();
        Some(match NAMES.iter().copied().find(|name| typed.len() > 1 && name.starts_with(typed)) {
            Some(":help") => Self::Help,
            Some(":load") => Self::Load(argument.trim_matches('"')),
            Some(":ast") => Self::Ast(argument),
            Some(":tokens") => Self::Tokens(argument),
            Some(":trace") => Self::Trace(argument),
            Some(":env") => Self::Env,
            Some(":quit") => Self::Quit,
            _ => Self::Unknown(typed),
        })
    }
}
