//! What the page calls each setting that a diagnostic can advise.

use crate::diagnostic::{Setting, Task};

pub(super) fn control(setting: &Setting) -> Option<String> {
    Some(match setting {
        // The limits here are the browser's.
        _ if setting.is_limit() => "an option of the installed terp".into(),
        Setting::Language(name) => format!("the language `{name}`"),
        Setting::TextbookNotation => "choosing the notation Textbook".into(),
        Setting::Lexer => "the tab \"Its lexer\"".into(),
        Setting::Skip(regex) => {
            format!("a line `%ignore /{}/` in BNF or EBNF", regex.replace('/', r"\/"))
        }
        Setting::Start(_) => "moving this rule to the top".into(),
        Setting::Alphabet | Setting::Task(Task::Complement | Task::Intersect | Task::Subtract) => {
            "the installed terp".into()
        }
        _ => return None,
    })
}
