//! The flag or command for each setting that a diagnostic can advise.

use crate::diagnostic::{Setting, Task};

pub(super) fn flag(setting: &Setting) -> Option<String> {
    let flag = match setting {
        Setting::MaxDepth => "--max-depth",
        Setting::MaxSteps => "--max-steps",
        Setting::MaxMemory => "--max-memory",
        Setting::MaxStates => "--max-states",
        Setting::Language(name) => &format!("--lang {name}"),
        Setting::Start(rule) if rule.contains([' ', '\'']) => &format!("--start \"{rule}\""),
        Setting::Start(rule) => &format!("--start {rule}"),
        Setting::Bnf => "--notation bnf",
        Setting::Ebnf => "--notation ebnf",
        Setting::Lexer => "--lexer LANG|FILE",
        Setting::LexerFile(path) if path.contains(' ') => &format!("--lexer \"{path}\""),
        Setting::LexerFile(path) => &format!("--lexer {path}"),
        Setting::Token(name, regex) => &format!(
            "--token '{}'",
            format!("{}={regex}", name.trim_matches(['<', '>'])).replace('\'', r"\x27")
        ),
        Setting::Skip(regex) if regex.starts_with('-') => &format!("--skip='{regex}'"),
        Setting::Skip(regex) => &format!("--skip '{regex}'"),
        Setting::RegexNotation => "--notation regex",
        Setting::TextbookNotation => "--notation textbook",
        Setting::Alphabet => "--alphabet",
        Setting::NoDeadStates => "terp regex min --no-dead",
        Setting::SizeOnly => "--stats",
        Setting::JsonFormat => "--format json",
        Setting::TableFormat => "--format table",
        Setting::DotFormat => "--format dot",
        Setting::Task(Task::ReadGrammar) => "terp grammar",
        Setting::Task(Task::CheckGrammar) => "terp grammar check",
        Setting::Task(Task::ShowGrammar(name)) => &format!("terp grammar show {name}"),
        Setting::Task(Task::ReadAutomaton) => "terp regex",
        Setting::Task(Task::Match) => "terp regex match",
        Setting::Task(Task::Complement) => "terp regex complement",
        Setting::Task(Task::Intersect) => "terp regex intersect",
        Setting::Task(Task::Subtract) => "terp regex minus",
    };
    Some(format!("`{flag}`"))
}
