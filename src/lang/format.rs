//! Formatting a program of any language, with a check that nothing but its layout changed.

use super::{Language, Unit};
use crate::diagnostic::{Code, Diagnostic, Errors};
use crate::source::Source;
use crate::syntax::{Mode, TokenClass};

pub(crate) fn format(
    language: &dyn Language,
    source: &Source,
    mode: Mode,
) -> Result<Source, Errors> {
    let essence = |source: &Source| {
        let trees = language.trees(source, mode, Unit::Program)?;
        let comments = language
            .highlight(source)
            .into_iter()
            .filter(|&(_, class)| class == TokenClass::Comment);
        let comments = comments.map(|(span, _)| source.slice(span).trim_ascii_end().to_string());
        Ok::<_, Errors>(Vec::from_iter(
            trees.iter().map(ToString::to_string).chain(comments).chain(doubtful_spaces(source)),
        ))
    };
    let before = essence(source)?;
    let formatted = Source::new(source.name(), language.layout(source)?).ok();
    formatted.filter(|new| essence(new).is_ok_and(|after| after == before)).ok_or_else(|| {
        let message =
            "this program cannot be formatted without changing it, so it is left as it is";
        vec![Diagnostic::syntax(Code::Unsupported, source.character_at(0), message)]
    })
}

/// The odd spaces that touch some other character beyond ASCII. In an encoding that we do not know,
/// such a pair may be one letter.
fn doubtful_spaces(source: &Source) -> impl Iterator<Item = String> {
    let foreign = source.text().split(|it: char| it.is_ascii());
    foreign
        .filter(|run| run.contains(char::is_whitespace) && !run.trim().is_empty())
        .map(String::from)
}
