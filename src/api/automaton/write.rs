//! Writing an automaton, or a DFA that is made from it.

use super::construct::{Captions, Workshop, table};
use super::{Automaton, Construction, Operation};
use crate::api::Failure;
use crate::diagnostic::wording::counted;
use crate::diagnostic::{Code, Diagnostic};
use crate::draw::{Diagram, MOST_ARROWS_DRAWN, MOST_NODES_DRAWN, dot::dot, svg::svg, tikz::tikz};
use crate::regex::automaton::State;
use crate::regex::format;
use crate::regex::machine::Machine;
use crate::regex::steps::{self, Method};
use crate::source::MAX_SOURCE_BYTES;
use crate::syntax::lexical::character_name;

/// A way to write an [`Automaton`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AutomatonFormat {
    /// A transition table, for people.
    Table,
    /// terp's own file.
    Json,
    /// The specification's record.
    Ocaml,
    /// For Graphviz.
    Dot,
    /// A picture, of up to 64 states.
    Svg,
    /// JFLAP's file.
    Jff,
    /// A LaTeX document that draws it with TikZ, of up to 64 states.
    Tikz,
}

/// How to show a machine.
#[derive(Clone, Copy)]
pub(crate) struct Display {
    /// With none, only its size is given.
    pub format: Option<AutomatonFormat>,
    /// With one, the working is wanted.
    pub method: Option<Method>,
    pub has_dead_states: bool,
}

pub(crate) struct Listing {
    pub working: String,
    pub result: String,
    pub warnings: Vec<Diagnostic>,
}

impl Automaton {
    /// It is refused if the machine is too large for the format, and a DFA stops at 1,000,000 states.
    ///
    /// ```
    /// use terp::{Automaton, AutomatonFormat, Construction};
    ///
    /// let record = Automaton::from_pattern("a*")?.write(Construction::Minimal, AutomatonFormat::Ocaml)?;
    /// assert!(record.contains("(0, Some 'a', 0)"));
    /// # Ok::<(), terp::Failure>(())
    /// ```
    pub fn write(
        &self,
        construction: Construction,
        format: AutomatonFormat,
    ) -> Result<String, Failure> {
        let display = Display { format: Some(format), method: None, has_dead_states: true };
        Ok(self.show(Operation::Same(construction), display)?.result)
    }

    fn with_machine<T>(
        &self,
        construction: Construction,
        look: impl FnOnce(&Machine) -> T,
    ) -> Result<T, Failure> {
        Ok(look(
            self.plain_workshop()
                .make(Operation::Same(construction))?
                .as_ref()
                .unwrap_or(&self.machine),
        ))
    }

    pub(crate) fn count_states(&self, construction: Construction) -> Result<usize, Failure> {
        self.with_machine(construction, |machine| machine.automaton.len())
    }

    /// The live states at the start and after each character, by number and as they are written.
    pub(crate) fn walk(
        &self,
        construction: Construction,
        text: impl Iterator<Item = char>,
    ) -> Result<Vec<(Vec<State>, String)>, Failure> {
        self.with_machine(construction, |machine| {
            steps::live_states(machine, text)
                .map(|states| (states.clone(), machine.set(&states)))
                .collect()
        })
    }

    pub(crate) fn show(
        &self,
        operation: Operation<'_>,
        display: Display,
    ) -> Result<Listing, Failure> {
        use AutomatonFormat::{Dot, Jff, Json, Ocaml, Svg, Table, Tikz};
        let captions = match display.format {
            None | Some(Json | Ocaml) => Captions::None,
            Some(Svg | Tikz | Dot) => Captions::Compact,
            Some(Table | Jff) => Captions::Whole,
        };
        let mut workshop =
            Workshop { automaton: self, captions, method: display.method, sections: Vec::new() };
        let built = workshop.make(operation)?;
        let whole = built.as_ref().unwrap_or(&self.machine);
        let trimmed = (!display.has_dead_states).then(|| whole.without_dead_states());
        let machine = trimmed.as_ref().unwrap_or(whole);
        let (states, transitions) = (machine.automaton.len(), machine.automaton.edges().len());
        let misreadings = (display.format == Some(Jff)).then(|| format::jflap_misreadings(machine));
        let warning = |message| {
            let warning = Diagnostic::meaning(Code::JflapReading, self.place.clone(), message);
            warning.into_warning().note("terp reads the file back as it is meant")
        };
        Ok(Listing {
            working: workshop.sections.iter().map(|section| format!("{section}\n")).collect(),
            result: match display.format {
                Some(format) => render(machine, format)?,
                None => format!("{states} states, {transitions} transitions\n"),
            },
            warnings: misreadings.into_iter().flatten().map(warning).collect(),
        })
    }
}

fn render(machine: &Machine, format: AutomatonFormat) -> Result<String, Failure> {
    let stored = match format {
        AutomatonFormat::Json => format::json(machine),
        AutomatonFormat::Ocaml => format::ocaml(machine),
        AutomatonFormat::Jff => format::jflap(machine).map_err(|symbol| {
            let symbol = character_name(symbol);
            Failure::Refused(format!("XML cannot hold the symbol {symbol}; `--format json` can"))
        })?,
        AutomatonFormat::Dot => return Ok(dot(&format::diagram(machine))),
        AutomatonFormat::Svg => return picture(machine, svg),
        AutomatonFormat::Tikz => return picture(machine, tikz),
        AutomatonFormat::Table => return table(machine),
    };
    // Whatever we write in these formats, we must be able to read.
    if stored.len() > MAX_SOURCE_BYTES {
        let limit = MAX_SOURCE_BYTES >> 20;
        return Err(Failure::Refused(format!(
            "this file would be over the limit of {limit} MiB for reading it back; try `--stats`"
        )));
    }
    Ok(stored)
}

fn picture(machine: &Machine, draw: fn(&Diagram) -> String) -> Result<String, Failure> {
    let diagram = format::diagram(machine);
    if diagram.is_drawable() {
        return Ok(draw(&diagram));
    }
    let (states, arrows) =
        (counted(diagram.nodes.len(), "state"), counted(diagram.arrows.len(), "arrow"));
    Err(Failure::Refused(format!(
        "a picture of {states} and {arrows} is too large to read (the limit is {MOST_NODES_DRAWN} and \
         {MOST_ARROWS_DRAWN}); try `terp regex min --no-dead`, `--format table`, or `--format dot` with Graphviz"
    )))
}
