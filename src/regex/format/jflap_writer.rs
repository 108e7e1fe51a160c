//! An automaton as a file that JFLAP opens.

use super::picture::diagram;
use crate::draw::xml::{can_hold, escape};
use crate::regex::machine::Machine;

/// JFLAP has no alphabet, so a comment that begins so keeps ours, as code points.
pub(super) const SIGMA_COMMENT: &str = "terp sigma:";
const PIXELS_BETWEEN_STATES: f64 = 130.0;
const MARGIN: f64 = 80.0;

/// Fails with a symbol that XML cannot hold.
pub(crate) fn write(machine: &Machine) -> Result<String, char> {
    if let Some(&symbol) = machine.sigma.iter().find(|&&symbol| !can_hold(symbol)) {
        return Err(symbol);
    }
    let automaton = &machine.automaton;
    let sigma: String = machine.sigma.iter().map(|&symbol| format!(" {}", symbol as u32)).collect();
    let mut text = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>\n<structure>\n  <type>fa</type>\n  <!--{SIGMA_COMMENT}{sigma}-->\n  <automaton>\n"
    );
    for (state, (x, y)) in automaton.states().zip(diagram(machine).positions()) {
        let [x, y] = [x, y].map(|along| MARGIN + PIXELS_BETWEEN_STATES * along);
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
