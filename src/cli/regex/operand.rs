//! The `A` of a command: a pattern, or `@FILE`.

use std::path::Path;

use crate::cli::args::Common;
use crate::cli::input::{Origin, new_source};
use crate::cli::report::Reporter;
use crate::cli::{Abort, Outcome, Status};
use crate::regex::format::{self, Contents};
use crate::regex::machine::Machine;
use crate::regex::pattern::parser;
use crate::regex::{Regexp, TooLarge};
use crate::source::{Place, Span};

pub(super) struct Operand {
    pub spelling: String,
    pub machine: Machine,
    /// What the machine was made from, unless a file gave it.
    pub regexp: Option<Regexp>,
    /// What to point at when the whole of it is to blame.
    pub place: Place,
}

pub(super) fn path(spelling: &str) -> Option<&Path> {
    spelling.strip_prefix('@').filter(|path| !path.is_empty()).map(Path::new)
}

impl Operand {
    pub fn load(spelling: &str, common: &Common) -> Outcome<Self> {
        let (place, contents) = if let Some(path) = path(spelling) {
            let source = Origin::of_path(path).read()?;
            let mut warnings = Vec::new();
            let contents = format::read(&source, &mut warnings);
            Reporter::new(common).report(&warnings);
            (source.place(Span::default()), contents)
        } else {
            let source = new_source("<pattern>", spelling)?;
            Reporter::new(common).report(&parser::warnings(&source));
            let parsed = parser::parse(&source, common.mode()).map_err(|mut errors| {
                if Path::new(spelling).is_file() {
                    errors[0]
                        .notes
                        .push(format!("to read the file of this name, write `@{spelling}`"));
                }
                errors
            });
            (source.place((0..spelling.len()).into()), parsed.map(Contents::Pattern))
        };
        let (machine, regexp) =
            match contents.map_err(|errors| Abort::Diagnosed(errors, Status::Incomplete))? {
                Contents::Machine(machine) => (machine, None),
                Contents::Pattern(regexp) => (Machine::of_regexp(&regexp), Some(regexp)),
            };
        Ok(Self { spelling: spelling.into(), machine, regexp, place })
    }

    pub fn hit_limit(&self, limit: TooLarge) -> Abort {
        Abort::Diagnosed(vec![limit.diagnostic(self.place.clone())], Status::Rejected)
    }
}
