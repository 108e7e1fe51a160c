//! An automaton as the specification's OCaml record.

use std::mem::discriminant;
use std::ops::Range;

use crate::regex::automaton::{Edge, State};
use crate::regex::machine::{Name, NamedAutomaton};
use crate::syntax::term::Term;

const INT: Range<i64> = -(1 << 62)..1 << 62;

pub(crate) fn write(machine: &NamedAutomaton) -> String {
    let automaton = &machine.automaton;
    // An OCaml list has one type, an `int` has 63 bits and a `char` is one byte. Strings serve
    // where those do not hold.
    let names_agree = have_one_type(&machine.names.iter().collect::<Vec<_>>());
    let symbols_are_bytes = machine.sigma.iter().all(char::is_ascii);
    let name = |state: State| match machine.name(state) {
        name if names_agree => term(name),
        name => Term::string(name.to_string()),
    };
    let symbol =
        |symbol: char| if symbols_are_bytes { Term::Char(symbol) } else { Term::string(symbol) };
    let transition = |edge: &Edge| {
        let label = match edge.symbol {
            Some(number) => Term::detail("Some", [symbol(machine.sigma[number as usize])]),
            None => Term::detail("None", []),
        };
        format!("\n    {};", Term::tuple([name(edge.from), label, name(edge.to)]))
    };
    format!(
        "{{\n  sigma = {};\n  qs = {};\n  q0 = {};\n  fs = {};\n  delta = [{}\n  ];\n}}\n",
        Term::list(machine.sigma.iter().copied().map(symbol)),
        Term::list(automaton.states().map(name)),
        name(automaton.start),
        Term::list(automaton.states().filter(|&state| automaton.is_final(state)).map(name)),
        automaton.edges().iter().map(transition).collect::<String>(),
    )
}

fn term(name: &Name) -> Term {
    match name {
        Name::Int(number) => Term::Int(*number),
        Name::Text(text) => Term::string(text),
        Name::List(parts) => Term::list(parts.iter().map(term)),
        Name::Tuple(parts) => Term::tuple(parts.iter().map(term)),
    }
}

fn have_one_type(names: &[&Name]) -> bool {
    let Some(&first) = names.first() else { return true };
    let all_parts = names.iter().map(|name| match name {
        Name::List(parts) | Name::Tuple(parts) => &parts[..],
        _ => &[],
    });
    names.iter().all(|&name| discriminant(name) == discriminant(first))
        && match first {
            Name::Int(_) => {
                names.iter().all(|name| matches!(name, Name::Int(number) if INT.contains(number)))
            }
            Name::Tuple(columns) => {
                let column =
                    |index| all_parts.clone().map(|parts| &parts[index]).collect::<Vec<_>>();
                all_parts.clone().all(|parts| parts.len() == columns.len())
                    && (0..columns.len()).all(|index| have_one_type(&column(index)))
            }
            _ => have_one_type(&all_parts.flatten().collect::<Vec<_>>()),
        }
}
