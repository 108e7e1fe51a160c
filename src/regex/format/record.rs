//! From the specification's five fields to a machine, with a diagnostic at whatever is ill formed.

use std::collections::HashMap;

use super::datum::{Datum, Field, Value};
use super::malformed;
use crate::diagnostic::wording::{one_of, quoted};
use crate::diagnostic::{Code, Diagnostic, Errors};
use crate::regex::automaton::{Automaton, Edge, State, Symbol};
use crate::regex::machine::{Name, NamedAutomaton};
use crate::sort::StableSort;
use crate::source::{Source, Span};

const FIELDS: [&str; 5] = ["sigma", "qs", "q0", "fs", "delta"];
const MOST_ERRORS: usize = 100;
/// Enough for the subset construction of a product of subset constructions.
pub(super) const DEEPEST_NAME: usize = 8;

pub(super) fn machine(
    source: &Source,
    record: &Datum,
    warnings: &mut Vec<Diagnostic>,
) -> Result<NamedAutomaton, Errors> {
    let [sigma, qs, q0, fs, delta] = fields(source, record, warnings)?;
    let mut reader = RecordReader {
        source,
        errors: Vec::new(),
        sigma,
        qs,
        symbols: HashMap::new(),
        states: HashMap::new(),
        numbered: 0,
    };
    let (sigma, names) = (reader.alphabet(), reader.names());
    reader.numbered =
        names.iter().zip(0..).take_while(|&(name, at)| *name == Name::Int(at)).count() as State;
    if !reader.errors.is_empty() {
        return Err(reader.errors);
    }
    let start = reader.state(&q0.value, "the start state");
    let mut finals = vec![false; names.len()];
    for datum in reader.items(fs) {
        if let Some(state) = reader.state(datum, "the final state") {
            finals[state as usize] = true;
        }
    }
    let edges = reader.items(delta).iter().filter_map(|datum| reader.edge(datum)).collect();
    match start {
        Some(start) if reader.errors.is_empty() => Ok(NamedAutomaton::named(
            Automaton::new(sigma.len(), start, finals, edges),
            sigma,
            names,
        )),
        _ => {
            reader.errors.stable_sort_by_key(Diagnostic::span);
            Err(reader.errors)
        }
    }
}

fn fields<'a>(
    source: &Source,
    record: &'a Datum,
    warnings: &mut Vec<Diagnostic>,
) -> Result<[&'a Field; 5], Errors> {
    let all = "the fields are `sigma`, `qs`, `q0`, `fs` and `delta`";
    let given: &[Field] = if let Value::Record(fields) = &record.value { &fields.0 } else { &[] };
    let mut found: [Option<&Field>; 5] = [None; 5];
    for field in given {
        let place = source.place(field.key_span);
        match FIELDS
            .iter()
            .position(|&name| name == field.key)
            .map(|index| found[index].replace(field))
        {
            Some(None) => {}
            Some(Some(first)) => {
                let error = malformed(place, format!("the field `{}` is given twice", field.key));
                return Err(vec![error.label(first.key_span, "first here")]);
            }
            None => {
                let message = format!("the field {} is ignored", quoted(&field.key));
                warnings.push(
                    Diagnostic::meaning(Code::UnknownField, place, message)
                        .into_warning()
                        .note(all),
                );
            }
        }
    }
    Vec::from_iter(found.into_iter().flatten()).try_into().map_err(|_| {
        let missing = FIELDS
            .iter()
            .zip(found)
            .filter(|(_, field)| field.is_none())
            .map(|(name, _)| quoted(name));
        let message = format!("this automaton has no field {}", one_of(&Vec::from_iter(missing)));
        let brace = Span::from(record.span.start()..record.span.start() + 1);
        vec![malformed(source.place(brace), message).note(all)]
    })
}

struct RecordReader<'a> {
    source: &'a Source,
    errors: Errors,
    sigma: &'a Field,
    qs: &'a Field,
    symbols: HashMap<char, Symbol>,
    /// By how their names display, so that `"1"` finds the state `1`.
    states: HashMap<String, State>,
    /// So many states, from the first, have their own numbers as names and need no looking up.
    numbered: State,
}

impl<'a> RecordReader<'a> {
    fn fail<T>(&mut self, error: Diagnostic) -> Option<T> {
        if self.errors.len() < MOST_ERRORS {
            self.errors.push(error);
        }
        None
    }

    fn expected<T>(&mut self, datum: &Datum, what: &str) -> Option<T> {
        let place = self.source.place(datum.span);
        let message = format!("expected {what}, found {}", quoted(place.text()));
        self.fail(malformed(place, message))
    }

    fn not_listed<T>(&mut self, datum: &Datum, what: &str, list: &Field) -> Option<T> {
        let place = self.source.place(datum.span);
        let message = format!("{what} {} is not in `{}`", quoted(place.text()), list.key);
        self.fail(malformed(place, message).label(list.value.span, "not among these"))
    }

    fn items(&mut self, field: &'a Field) -> &'a [Datum] {
        match &field.value.value {
            Value::List(items) => &items.0,
            _ => self
                .expected(&field.value, &format!("a list for `{}`", field.key))
                .unwrap_or_default(),
        }
    }

    /// `sigma` and `qs` are sets, so a repeat in either is harmless.
    fn alphabet(&mut self) -> Vec<char> {
        let mut sigma = Vec::new();
        for datum in self.items(self.sigma) {
            if let Some(character) = self.character(datum, "a symbol of one character") {
                self.symbols.entry(character).or_insert_with(|| {
                    sigma.push(character);
                    sigma.len() as Symbol - 1
                });
            }
        }
        sigma
    }

    fn names(&mut self) -> Vec<Name> {
        let mut names = Vec::new();
        for datum in self.items(self.qs) {
            let Some(name) = self.name(datum) else { continue };
            let state = *self.states.entry(name.to_string()).or_insert(names.len() as State);
            match names.get(state as usize) {
                None => names.push(name),
                Some(earlier) if *earlier == name => {}
                Some(_) => drop(
                    self.expected::<()>(datum, "a name that does not look like an earlier one"),
                ),
            }
        }
        names
    }

    fn character(&mut self, datum: &Datum, what: &str) -> Option<char> {
        let character = match &datum.value {
            Value::Text(text) => text.parse().ok(),
            Value::Int(digit) => digit.to_string().parse().ok(),
            _ => None,
        };
        character.or_else(|| self.expected(datum, what))
    }

    fn name(&mut self, datum: &Datum) -> Option<Name> {
        to_name(datum, DEEPEST_NAME)
            .or_else(|| self.expected(datum, "a state: an integer, a string or a list of states"))
    }

    fn state(&mut self, datum: &Datum, what: &str) -> Option<State> {
        let name = self.name(datum)?;
        if let Name::Int(number) = name
            && (0..self.numbered.into()).contains(&number)
        {
            return Some(number as State);
        }
        self.states
            .get(&name.to_string())
            .copied()
            .or_else(|| self.not_listed(datum, what, self.qs))
    }

    fn edge(&mut self, datum: &Datum) -> Option<Edge> {
        let Some([from, symbol, to]) = transition(datum) else {
            let what = match datum.value {
                Value::Record(_) => "a transition such as `{input = Some 'a'; states = (0, 1)}`",
                _ => "a transition of three parts: a state, a symbol and a state",
            };
            return self.expected(datum, what);
        };
        let (from, symbol, to) =
            (self.state(from, "the state"), self.symbol(symbol), self.state(to, "the state"));
        Some(Edge { from: from?, symbol: symbol?, to: to? })
    }

    fn symbol(&mut self, datum: &Datum) -> Option<Option<Symbol>> {
        if let Value::Nothing = datum.value {
            return Some(None);
        }
        let character = self
            .character(datum, "a symbol of one character (ε is JSON's `null` or OCaml's `None`)")?;
        self.symbols
            .get(&character)
            .copied()
            .or_else(|| self.not_listed(datum, "the symbol", self.sigma))
            .map(Some)
    }
}

/// `(from, symbol, to)`, or as the course has written it since 2025, a record.
fn transition(datum: &Datum) -> Option<[&Datum; 3]> {
    match &datum.value {
        Value::List(parts) | Value::Tuple(parts) => Vec::from_iter(&parts.0).try_into().ok(),
        Value::Record(fields) if fields.0.len() == 2 => {
            let field = |key| Some(&fields.0.iter().find(|field| field.key == key)?.value);
            let Value::Tuple(states) = &field("states")?.value else { return None };
            let [from, to] = &states.0[..] else { return None };
            Some([from, field("input")?, to])
        }
        _ => None,
    }
}

fn to_name(datum: &Datum, depth: usize) -> Option<Name> {
    let parts = |parts: &[Datum]| {
        parts.iter().map(|part| to_name(part, depth.checked_sub(1)?)).collect::<Option<_>>()
    };
    match &datum.value {
        Value::Int(number) => Some(Name::Int(*number)),
        Value::Text(text) => Some(Name::Text(text.clone())),
        Value::List(items) => parts(&items.0).map(Name::List),
        Value::Tuple(items) => parts(&items.0).map(Name::Tuple),
        Value::Nothing | Value::Record(_) | Value::Other => None,
    }
}
