//! An automaton as a file that JFLAP opens.

use super::SIGMA_COMMENT;
use crate::draw::xml::{can_hold, escape};
use crate::draw::{Arrangement, Point};
use crate::regex::format::picture::diagram_of;
use crate::regex::machine::NamedAutomaton;

const PIXELS_BETWEEN_STATES: f64 = 130.0;
const MARGIN: Point = Point { x: 80.0, y: 80.0 };

/// A sentence for each symbol of a machine that JFLAP would take for something else.
pub(crate) fn misreadings(machine: &NamedAutomaton) -> Vec<&'static str> {
    let is_used = |character| {
        let symbol = machine.symbol(character);
        symbol.is_some() && machine.automaton.edges().iter().any(|edge| edge.symbol == symbol)
    };
    let known = [
        ('[', "JFLAP 7 takes the label `[` for the start of a range, and fails on it"),
        (' ', "JFLAP 8 takes a label that is a space for the empty string"),
    ];
    known.into_iter().filter(|&(symbol, _)| is_used(symbol)).map(|(_, why)| why).collect()
}

fn places(machine: &NamedAutomaton) -> Vec<Point> {
    if let Arrangement::Given(points) = &machine.arrangement {
        return points.clone();
    }
    let on_grid = diagram_of(machine, machine.automaton.len()).positions();
    on_grid.into_iter().map(|point| MARGIN + point * PIXELS_BETWEEN_STATES).collect()
}

/// Fails with a symbol that XML cannot hold.
pub(crate) fn write(machine: &NamedAutomaton) -> Result<String, char> {
    if let Some(&symbol) = machine.sigma.iter().find(|&&symbol| !can_hold(symbol)) {
        return Err(symbol);
    }
    let automaton = &machine.automaton;
    let sigma: String = machine.sigma.iter().map(|&symbol| format!(" {}", symbol as u32)).collect();
    let mut text = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>\n<structure>\n  <type>fa</type>\n  <!--{SIGMA_COMMENT}{sigma}-->\n  <automaton>\n"
    );
    for (state, Point { x, y }) in automaton.states().zip(places(machine)) {
        let name = escape(&machine.name(state).to_string());
        text += &format!("    <state id=\"{state}\" name=\"{name}\"><x>{x:.1}</x><y>{y:.1}</y>");
        if !machine.caption(state).is_empty() {
            text += &format!("<label>{}</label>", escape(machine.caption(state)));
        }
        text += if state == automaton.start { "<initial/>" } else { "" };
        text += if automaton.is_final(state) { "<final/></state>\n" } else { "</state>\n" };
    }
    for edge in automaton.edges() {
        let read = match edge.symbol {
            Some(symbol) => {
                format!("<read>{}</read>", escape(&machine.sigma[symbol as usize].to_string()))
            }
            None => "<read/>".into(),
        };
        text += &format!(
            "    <transition><from>{}</from><to>{}</to>{read}</transition>\n",
            edge.from, edge.to
        );
    }
    Ok(text + "  </automaton>\n</structure>\n")
}
