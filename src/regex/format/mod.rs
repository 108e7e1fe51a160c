//! Automata in files, and on the page.

pub(crate) mod datum;
mod jflap_reader;
mod jflap_writer;
mod json;
pub(crate) mod ocaml_reader;
mod ocaml_writer;
mod picture;
mod record;
mod table;

pub(crate) use jflap_writer::write as jflap;
pub(crate) use json::write as json;
pub(crate) use ocaml_writer::write as ocaml;
pub(crate) use picture::diagram;
pub(crate) use table::write as table;

use super::machine::Machine;
use super::pattern::Regexp;
use crate::diagnostic::{Code, Diagnostic, Errors};
use crate::source::{Place, Source, Span};
use crate::syntax::pasted::{fence, visible_start, with_plain_spaces};

pub(crate) enum Contents {
    Machine(Machine),
    Pattern(Regexp),
}

/// Reads a file in any of our formats, which it tells apart by how they begin.
pub(crate) fn read(source: &Source, warnings: &mut Vec<Diagnostic>) -> Result<Contents, Errors> {
    let text = visible_start(source);
    let is_json =
        text.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with(['"', '“', '}']));
    if text.is_empty() {
        let advice = "an automaton is JSON, an OCaml record or a JFLAP file";
        Err(vec![malformed(source.place(Span::default()), "this file is empty").note(advice)])
    } else if let Some(error) = fence(source, source.text().len() - text.len()) {
        Err(vec![error])
    } else if text.starts_with('<') {
        jflap_reader::read(&with_plain_spaces(source), warnings)
    } else {
        let record = if is_json {
            json::read(&with_plain_spaces(source))?
        } else {
            ocaml_reader::read(source)?
        };
        record::machine(source, &record, warnings).map(Contents::Machine)
    }
}

fn malformed(place: Place, message: impl Into<String>) -> Diagnostic {
    Diagnostic::meaning(Code::MalformedAutomaton, place, message)
}
