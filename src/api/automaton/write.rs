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

/// The result of an operation on an automaton.
pub(crate) struct Derived<'a> {
    from: &'a Automaton,
    /// `None` if it is the automaton's own.
    machine: Option<NamedAutomaton>,
    /// The stages of the working, if that was asked for.
    pub working: Vec<String>,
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
        self.derive(Operation::Same(construction), Some(format), None)?
            .write(format, Setting::in_library)
    }

    /// `format` is the one that it will be written in. With a `method`, the working is kept.
    pub(crate) fn derive(
        &self,
        operation: Operation<'_>,
        format: Option<AutomatonFormat>,
        method: Option<Method>,
    ) -> Result<Derived<'_>, Failure> {
        let captions = captions(format);
        let mut builder =
            MachineBuilder { automaton: self, captions, method, sections: Vec::new() };
        let machine = builder.make(operation)?;
        Ok(Derived { from: self, machine, working: builder.sections })
    }
}

impl Derived<'_> {
    pub(super) fn machine(&self) -> &NamedAutomaton {
        self.machine.as_ref().unwrap_or(&self.from.machine)
    }

    pub fn remove_dead_states(&mut self) {
        self.machine = Some(self.machine().without_dead_states());
    }

    pub fn states(&self) -> usize {
        self.machine().automaton.len()
    }

    pub fn transitions(&self) -> usize {
        self.machine().automaton.edges().len()
    }

    /// The live states at the start and after each character, by number and as they are written.
    pub fn walk(&self, text: impl Iterator<Item = char>) -> Vec<(Vec<State>, String)> {
        let machine = self.machine();
        steps::live_states(machine, text).map(|it| (it.clone(), machine.set(&it))).collect()
    }

    /// The warnings for what JFLAP would read differently.
    pub fn jflap_warnings(&self) -> Vec<Diagnostic> {
        let warning = |message| {
            let warning = Diagnostic::meaning(Code::JflapReading, self.from.place.clone(), message);
            warning.into_warning().note("terp reads the file back as it is meant")
        };
        format::jflap_misreadings(self.machine()).into_iter().map(warning).collect()
    }

    /// A refusal suggests other formats, by these `names`.
    pub fn write(&self, format: AutomatonFormat, names: SettingNames) -> Result<String, Failure> {
        render(self.machine(), format)
            .map_err(|(why, advice)| Failure::Refused(with_advice(&why, &advice, names)))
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

/// Why a machine cannot be written, and what else would do.
type Refusal = (String, Vec<Advice>);

fn render(machine: &NamedAutomaton, format: AutomatonFormat) -> Result<String, Refusal> {
    let size_only = || Setting::SizeOnly.advice("gives its size");
    let json = || Setting::JsonFormat.advice("can hold it");
    let stored = match format {
        AutomatonFormat::Json => format::json(machine),
        AutomatonFormat::Ocaml => format::ocaml(machine),
        AutomatonFormat::Jff => format::jflap(machine).map_err(|symbol| {
            let symbol = character_name(symbol);
            (format!("XML cannot hold the symbol {symbol}"), vec![json()])
        })?,
        AutomatonFormat::Dot => return Ok(dot(&format::diagram(machine))),
        AutomatonFormat::Svg => return picture(machine, svg),
        AutomatonFormat::Tikz => return picture(machine, tikz),
        AutomatonFormat::Table => {
            return table(machine)
                .map_err(|failure| (failure.to_string(), vec![size_only(), json()]));
        }
    };
    // Whatever we write in these formats, we must be able to read.
    if stored.len() > MAX_SOURCE_BYTES {
        let limit = MAX_SOURCE_BYTES >> 20;
        let why = format!("this file would be over the limit of {limit} MiB for reading it back");
        return Err((why, vec![size_only()]));
    }
    Ok(stored)
}

fn picture(machine: &NamedAutomaton, draw: fn(&Diagram) -> String) -> Result<String, Refusal> {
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
    Err((why, advice))
}
