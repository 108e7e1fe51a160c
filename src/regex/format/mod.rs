//! Automata in files, and on the page.

pub(crate) mod datum;
mod jflap;
mod json;
pub(crate) mod ocaml_reader;
mod ocaml_writer;
mod picture;
mod record;
mod table;

pub(crate) use jflap::{misreadings as jflap_misreadings, write as jflap};
pub(crate) use json::write as json;
pub(crate) use ocaml_writer::write as ocaml;
pub(crate) use picture::diagram;
pub(crate) use table::write as table;

use super::machine::NamedAutomaton;
use super::pattern::{self, Conventions, LARGEST_PATTERN, Pattern};
use crate::diagnostic::wording::counted;
use crate::diagnostic::{Code, Diagnostic, Errors};
use crate::source::{Place, Source, Span};
use crate::syntax::pasted::{LINE_SEPARATORS, Seen, fence, visible_start, with_plain_spaces};

const FORMATS: &str = "a file holds our JSON, an OCaml record, a JFLAP file, a transition table, a list of transitions or one line of pattern";
/// Where a short label can stand for many.
const MOST_TRANSITIONS: usize = 2 * LARGEST_PATTERN as usize;

pub(crate) enum Contents {
    NamedAutomaton(NamedAutomaton),
    Pattern(Pattern),
}

#[derive(PartialEq)]
enum Format {
    Jflap,
    Json,
    Ocaml,
    Table,
    Pattern,
}

impl Format {
    /// Nearly any line is a pattern, so a file that is cut short must not be taken for one.
    fn of(name: &str, text: &str) -> Self {
        let is_field = |rest: &str| {
            let name = rest
                .trim_start()
                .trim_start_matches(|it: char| it.is_alphanumeric() || "._".contains(it));
            name.trim_start().starts_with('=') && !rest.starts_with('=')
        };
        let is_record = text.replace(r"\{", "").split('{').skip(1).any(is_field)
            || ["{", "sigma", "qs", "q0", "fs", "delta"].iter().all(|word| text.contains(word));
        let is_named = |extensions: &[&str]| {
            let extension = name.rsplit_once('.').map_or("", |(_, extension)| extension);
            extensions.iter().any(|known| extension.eq_ignore_ascii_case(known))
        };
        let is_one_line = is_one_line(text);
        let opens = |opener, next: &[char]| {
            text.strip_prefix(opener).is_some_and(|rest| rest.trim_start().starts_with(next))
        };
        if text.starts_with('<') && (!is_one_line || text.contains('/') || text.starts_with("<?")) {
            Self::Jflap
        } else if opens('{', &['"', '“']) || text.trim_end() == "{}" {
            Self::Json
        } else if is_record || is_named(&["ml"]) || text.starts_with("let ") {
            Self::Ocaml
        } else if is_named(&["json"]) {
            Self::Json
        } else if is_named(&["jff", "jflap", "xml"]) || text.starts_with("<structure") {
            Self::Jflap
        } else if is_one_line && !(is_named(&["csv", "tsv"]) && text.contains([',', ';', '\t'])) {
            Self::Pattern
        } else {
            Self::Table
        }
    }
}

fn is_one_line(text: &str) -> bool {
    !text.trim_end().contains(ends_line)
}

fn ends_line(character: char) -> bool {
    "\n\r".contains(character) || LINE_SEPARATORS.contains(&character)
}

/// Students put their names above their answers.
fn after_comments(mut text: &str) -> &str {
    while text.starts_with("# ") || text.starts_with("//") {
        text = text.split_once(ends_line).unwrap_or_default().1.trim_start();
    }
    text
}

/// Reads a file in any of our formats, which its text tells apart.
pub(crate) fn read(
    source: &Source,
    conventions: &Conventions,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Contents, Errors> {
    let text = visible_start(source);
    let text = Some(after_comments(text))
        .filter(|rest| is_one_line(rest) && !rest.is_empty())
        .unwrap_or(text);
    let (start, format) = (source.text().len() - text.len(), Format::of(source.name(), text));
    let unknown = |message| vec![malformed(source.place(Span::at(start)), message).note(FORMATS)];
    if text.is_empty() {
        return Err(unknown("this file is empty"));
    }
    let fenced = fence(source, start).map(|error| vec![error]);
    if let Some(errors) = fenced.clone().filter(|_| format != Format::Table) {
        return Err(errors);
    }
    let record = match format {
        Format::Jflap => return jflap::read(&with_plain_spaces(source), warnings),
        Format::Json => json::read(&with_plain_spaces(source))?,
        Format::Ocaml => ocaml_reader::read(source)?,
        Format::Table => {
            let no_header = match is_one_line(text) {
                true => "this table has no rows",
                false => {
                    "this file has several lines, but none is the header of a transition table"
                }
            };
            let (seen, earlier) = (Seen::new(source), warnings.len());
            let mut machine = table::read(&seen.source, warnings);
            let errors = machine.iter_mut().filter_map(|read| read.as_mut().err()).flatten();
            warnings[earlier..].iter_mut().chain(errors).for_each(|found| seen.restore(found));
            return machine
                .ok_or_else(|| fenced.unwrap_or(unknown(no_header)))?
                .map(Contents::NamedAutomaton);
        }
        Format::Pattern => {
            let line = text.trim_end();
            let quotes_next = (line.len() - line.trim_end_matches('\\').len()) % 2 == 1;
            let quoted =
                text[line.len()..].chars().next().filter(|it| quotes_next && !"\r\n".contains(*it));
            let length = line.len() + quoted.map_or(0, char::len_utf8);
            let line = source.place((start..start + length).into());
            return pattern::read(&line, conventions, warnings).map(Contents::Pattern);
        }
    };
    record::machine(source, &record, warnings).map(Contents::NamedAutomaton)
}

fn too_many_transitions(place: Place) -> Diagnostic {
    let limit = counted(MOST_TRANSITIONS, "transition");
    malformed(place, format!("this takes the automaton over the limit of {limit}"))
}

fn malformed(place: Place, message: impl Into<String>) -> Diagnostic {
    Diagnostic::meaning(Code::MalformedAutomaton, place, message)
}
