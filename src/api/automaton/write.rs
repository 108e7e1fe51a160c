//! Writing an automaton, or a DFA that is made from it.

use super::construct::{Captions, MachineBuilder, table};
use super::{Automaton, Construction, Operation};
use crate::api::Failure;
use crate::diagnostic::wording::{character_name, counted};
use crate::diagnostic::{Advice, Code, Diagnostic, Setting, SettingNames, with_advice};
use crate::draw::dot::dot;
use crate::draw::svg::svg;
use crate::draw::tikz::tikz;
use crate::draw::{Diagram, MOST_ARROWS_DRAWN, MOST_NODES_DRAWN};
use crate::regex::automaton::State;
use crate::regex::format;
use crate::regex::machine::NamedAutomaton;
use crate::regex::steps::{self, Method};
use crate::source::MAX_SOURCE_BYTES;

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
    pub result: Written,
    pub warnings: Vec<Diagnostic>,
}

pub(crate) enum Written {
    Text(String),
    Size { states: usize, transitions: usize },
}

/// A failure, and the other formats that would do.
#[derive(Debug)]
pub(crate) struct Unwritable(Failure, Vec<Advice>);

impl Unwritable {
    pub fn worded(self, names: SettingNames) -> Failure {
        match self.0 {
            Failure::Refused(why) => Failure::Refused(with_advice(&why, &self.1, names)),
            diagnosed => diagnosed,
        }
    }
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
        let captions = captions(Some(format));
        let built = MachineBuilder { captions, ..self.plain_builder() }
            .make(Operation::Same(construction))?;
        render(built.as_ref().unwrap_or(&self.machine), format)
            .map_err(|it| it.worded(Setting::in_library))
    }

    fn with_machine<T>(
        &self,
        construction: Construction,
        look: impl FnOnce(&NamedAutomaton) -> T,
    ) -> Result<T, Failure> {
        Ok(look(
            self.plain_builder()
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
    ) -> Result<Listing, Unwritable> {
        let captions = captions(display.format);
        let mut builder = MachineBuilder {
            automaton: self,
            captions,
            method: display.method,
            sections: Vec::new(),
        };
        let built = builder.make(operation).map_err(|failure| Unwritable(failure, Vec::new()))?;
        let whole = built.as_ref().unwrap_or(&self.machine);
        let trimmed = (!display.has_dead_states).then(|| whole.without_dead_states());
        let machine = trimmed.as_ref().unwrap_or(whole);
        let (states, transitions) = (machine.automaton.len(), machine.automaton.edges().len());
        let misreadings = (display.format == Some(AutomatonFormat::Jff))
            .then(|| format::jflap_misreadings(machine));
        let warning = |message| {
            let warning = Diagnostic::meaning(Code::JflapReading, self.place.clone(), message);
            warning.into_warning().note("terp reads the file back as it is meant")
        };
        Ok(Listing {
            working: builder.sections.iter().map(|section| format!("{section}\n")).collect(),
            result: match display.format {
                Some(format) => Written::Text(render(machine, format)?),
                None => Written::Size { states, transitions },
            },
            warnings: misreadings.into_iter().flatten().map(warning).collect(),
        })
    }
}

fn captions(format: Option<AutomatonFormat>) -> Captions {
    use AutomatonFormat::{Dot, Jff, Json, Ocaml, Svg, Table, Tikz};
    match format {
        None | Some(Json | Ocaml) => Captions::None,
        Some(Svg | Tikz | Dot) => Captions::Compact,
        Some(Table | Jff) => Captions::Whole,
    }
}

fn render(machine: &NamedAutomaton, format: AutomatonFormat) -> Result<String, Unwritable> {
    let size_only = || Setting::SizeOnly.advice("gives its size");
    let json = || Setting::JsonFormat.advice("can hold it");
    let stored = match format {
        AutomatonFormat::Json => format::json(machine),
        AutomatonFormat::Ocaml => format::ocaml(machine),
        AutomatonFormat::Jff => format::jflap(machine).map_err(|symbol| {
            let symbol = character_name(symbol);
            Unwritable(
                Failure::Refused(format!("XML cannot hold the symbol {symbol}")),
                vec![json()],
            )
        })?,
        AutomatonFormat::Dot => return Ok(dot(&format::diagram(machine))),
        AutomatonFormat::Svg => return picture(machine, svg),
        AutomatonFormat::Tikz => return picture(machine, tikz),
        AutomatonFormat::Table => {
            return table(machine)
                .map_err(|failure| Unwritable(failure, vec![size_only(), json()]));
        }
    };
    // Whatever we write in these formats, we must be able to read.
    if stored.len() > MAX_SOURCE_BYTES {
        let limit = MAX_SOURCE_BYTES >> 20;
        let why = format!("this file would be over the limit of {limit} MiB for reading it back");
        return Err(Unwritable(Failure::Refused(why), vec![size_only()]));
    }
    Ok(stored)
}

fn picture(machine: &NamedAutomaton, draw: fn(&Diagram) -> String) -> Result<String, Unwritable> {
    let diagram = format::diagram(machine);
    if diagram.is_drawable() {
        return Ok(draw(&diagram));
    }
    let (states, arrows) =
        (counted(diagram.nodes.len(), "state"), counted(diagram.arrows.len(), "arrow"));
    let limit = format!("the limit is {MOST_NODES_DRAWN} and {MOST_ARROWS_DRAWN}");
    let why = format!("a picture of {states} and {arrows} is too large to read ({limit})");
    let advice = vec![
        Setting::NoDeadStates.advice("may be smaller"),
        Setting::TableFormat.advice("lists it"),
        Setting::DotFormat.advice("lets Graphviz draw it"),
    ];
    Err(Unwritable(Failure::Refused(why), advice))
}
