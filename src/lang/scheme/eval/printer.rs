//! Values as text.

use rustc_hash::FxHashMap;

use super::resolved::{Code, Functions};
use super::value::{
    CAR, CDR, ENVIRONMENT, OUTPUT_PORT, Object, as_character, as_number, is_procedure, length,
};
use crate::diagnostic::wording::{abridged, counted};
use crate::lang::scheme::syntax::builtin::{Builtin, MANY};
use crate::lang::scheme::syntax::dialect::Dialect;
use crate::lang::scheme::syntax::expand::Environment;
use crate::lang::scheme::syntax::form::{Form, Forms, Lambda};
use crate::lang::scheme::syntax::lexer::is_delimiter;
use crate::lang::scheme::syntax::literal::CHARACTER_NAMES;
use crate::lang::scheme::syntax::number::is_number;
use crate::runtime::{Heap, Kind, Symbol, Value};
use crate::syntax::escapes::CONTROL_LETTERS;

/// A number with more digits than this is spelled only where all of it is wanted.
const DIGITS_QUICKLY_SPELLED: usize = 100_000;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Style {
    Display,
    Write,
    /// As `write`, but the course has `nil` for the empty list.
    Result,
}

#[derive(Clone, Copy)]
pub(crate) struct ValuePrinter<'a> {
    pub(super) code: &'a Code,
    pub(super) functions: &'a Functions,
    pub(super) heap: &'a Heap,
}

enum Task {
    Value(Value),
    /// The rest of a list, before which this many pairs and objects were open.
    Rest(Value, usize),
    /// An object's fields from this one on.
    Fields(Value, usize),
}

/// A text that is being made.
struct Printer<'a> {
    printer: ValuePrinter<'a>,
    style: Style,
    text: String,
    open: Vec<Value>,
    depths: FxHashMap<Value, usize>,
    /// How many of those are records, whose fields are written even by `display`.
    records: usize,
    tasks: Vec<Task>,
}

impl Printer<'_> {
    fn enter(&mut self, value: Value, opener: &str) {
        self.text += opener;
        self.depths.insert(value, self.open.len());
        self.open.push(value);
    }

    fn leave(&mut self, outside: usize, closer: &str) {
        self.text += closer;
        self.open.drain(outside..).for_each(|value| _ = self.depths.remove(&value));
    }

    fn pair(&mut self, pair: Value, opener: &str, outside: usize) {
        self.enter(pair, opener);
        let heap = self.printer.heap;
        self.tasks.extend([
            Task::Rest(heap.field(pair, CDR), outside),
            Task::Value(heap.field(pair, CAR)),
        ]);
    }

    fn value(&mut self, value: Value, longest: usize) {
        let is_compound = value.is(Kind::Pair) || value.is(Kind::Object);
        if let Some(&depth) = is_compound.then(|| self.depths.get(&value)).flatten() {
            self.text += &format!("#{}#", depth as i64 + 1 - self.open.len() as i64);
        } else if value.is(Kind::Pair) {
            self.pair(value, "(", self.open.len());
        } else if Object::Record.includes(value) {
            self.enter(
                value,
                &format!("#<{}", self.printer.type_name(self.printer.heap.field(value, 0), 0)),
            );
            self.records += 1;
            self.tasks.push(Task::Fields(value, 1));
        } else if Object::Vector.includes(value) || Object::Values.includes(value) {
            self.enter(value, if Object::Vector.includes(value) { "#(" } else { "" });
            self.tasks.push(Task::Fields(value, 0));
        } else {
            let style = if self.records > 0 { Style::Write } else { self.style };
            self.printer.show_atom(value, style, longest, &mut self.text);
        }
    }

    fn field(&mut self, object: Value, index: usize) {
        let (heap, is_record) = (self.printer.heap, Object::Record.includes(object));
        if index == heap.length(object) {
            self.records -= usize::from(is_record);
            let closer = if Object::Vector.includes(object) { ")" } else { "" };
            return self.leave(self.open.len() - 1, if is_record { ">" } else { closer });
        }
        self.text += if index > 0 { " " } else { "" };
        if is_record {
            self.text.extend([self.printer.type_name(heap.field(object, 0), index), ": "]);
        }
        self.tasks
            .extend([Task::Fields(object, index + 1), Task::Value(heap.field(object, index))]);
    }
}

impl<'a> ValuePrinter<'a> {
    /// Prints as Guile does. A pair met inside itself is `#-n#`: the one that lies `n` pairs back.
    /// Lists that share parts can make an exponentially long text, so past `longest` bytes this
    /// fails with what it has.
    pub fn show(self, value: Value, style: Style, longest: usize) -> Result<String, String> {
        let (text, open, depths) = Default::default();
        let tasks = vec![Task::Value(value)];
        let mut printer = Printer { printer: self, style, text, open, depths, records: 0, tasks };
        while let Some(task) = printer.tasks.pop() {
            match task {
                Task::Value(value) => printer.value(value, longest),
                Task::Fields(object, index) => printer.field(object, index),
                Task::Rest(Value::NIL, outside) => printer.leave(outside, ")"),
                Task::Rest(rest, outside)
                    if rest.is(Kind::Pair) && !printer.depths.contains_key(&rest) =>
                {
                    printer.pair(rest, " ", outside);
                }
                Task::Rest(tail, outside) => {
                    printer.text += " . ";
                    printer.tasks.extend([Task::Rest(Value::NIL, outside), Task::Value(tail)]);
                }
            }
            if printer.text.len() > longest && !printer.tasks.is_empty() {
                return Err(printer.text);
            }
        }
        Ok(printer.text)
    }

    fn is_sicp(self) -> bool {
        self.code.environment.dialect == Dialect::Sicp
    }

    pub(super) fn symbol(self, symbol: Symbol) -> &'a str {
        self.code.environment.symbols.text(symbol)
    }

    /// The name of a record type, or from 1 on that of a field.
    pub(super) fn type_name(self, record_type: Value, index: usize) -> &'a str {
        self.symbol(Symbol(self.heap.field(record_type, index).tag()))
    }

    fn show_atom(self, value: Value, style: Style, longest: usize, text: &mut String) {
        let is_plain = style == Style::Display;
        match value {
            Value::NIL => {
                *text += if style == Style::Result && !self.is_sicp() { "nil" } else { "()" }
            }
            Value::TRUE => *text += "#t",
            Value::FALSE => *text += "#f",
            Value::UNSPECIFIED => *text += "#<unspecified>",
            ENVIRONMENT => *text += "#<environment>",
            OUTPUT_PORT => *text += "#<output-port>",
            _ if value.is(Kind::Symbol) => match self.symbol(Symbol(value.tag())) {
                name if !is_plain && self.is_sicp() && needs_bars(name) => {
                    write_quoted(name, '|', text)
                }
                name => *text += name,
            },
            _ if value.is(Kind::String) && is_plain => *text += self.heap.text(value),
            _ if value.is(Kind::String) => write_quoted(self.heap.text(value), '"', text),
            _ if value.is(Kind::Continuation) => *text += "#<continuation>",
            _ if is_procedure(value) => *text += &format!("#<procedure {}>", self.signature(value)),
            _ if Object::Table.includes(value) => *text += "#<hash-table>",
            _ if Object::Promise.includes(value) => *text += "#<promise>",
            _ if Object::RecordType.includes(value) => {
                *text += &format!("#<record-type {}>", self.type_name(value, 0));
            }
            _ => match (value.as_int(), as_character(value)) {
                (Some(integer), _) => *text += itoa::Buffer::new().format(integer.get()),
                (_, Some(character)) if is_plain => text.push(character),
                (_, Some(character)) => write_character(character, text),
                _ => text.extend(as_number(self.heap, value).map(|number| {
                    match number.bits() * 3 / 10 {
                        digits if digits > DIGITS_QUICKLY_SPELLED.max(longest) => {
                            format!("#<about {}>", counted(digits, "digit"))
                        }
                        _ => number.spelled(10),
                    }
                })),
            },
        }
    }

    /// The `lambda` that a procedure was made from, unless it is built in.
    pub(super) fn lambda(self, procedure: Value) -> Option<(&'a Forms, &'a Lambda)> {
        let is_closure = procedure.is(Kind::Closure) || procedure.is(Kind::VariadicClosure);
        let site = is_closure.then(|| self.functions[procedure.tag() as usize].site)?;
        let (forms, id) = self.code.sites.find(site);
        if let Form::Lambda(lambda) = &forms[id].kind { Some((forms, lambda)) } else { None }
    }

    pub(super) fn name(self, procedure: Value) -> Option<&'a str> {
        let defined = || Some(self.symbol(self.lambda(procedure)?.1.name?.symbol));
        Builtin::of(procedure).map(Builtin::name).or_else(defined)
    }

    /// `f (a b . rest)`
    fn signature(self, procedure: Value) -> String {
        let name = |&(_, name): &(_, Symbol)| {
            Some(self.symbol(name)).filter(|it| !Environment::is_hidden(it)).unwrap_or("_")
        };
        let (mut names, has_rest) =
            match (self.lambda(procedure), Builtin::of(procedure).map(Builtin::counts)) {
                (Some((_, lambda)), _) => {
                    (lambda.parameters.iter().map(name).collect(), lambda.has_rest)
                }
                (_, Some(counts)) if *counts.end() == MANY => (vec!["_"; counts.start() + 1], true),
                (_, counts) => (vec!["_"; counts.map_or(0, |counts| *counts.start())], false),
            };
        let parameters = match (has_rest.then(|| names.pop()).flatten(), names.join(" ")) {
            (None, fixed) => format!("({fixed})"),
            (Some(rest), fixed) if fixed.is_empty() => rest.into(),
            (Some(rest), fixed) => format!("({fixed} . {rest})"),
        };
        self.name(procedure).map_or(parameters.clone(), |name| format!("{name} {parameters}"))
    }

    /// A value on one short line.
    pub(super) fn abridged(self, value: Value) -> String {
        abridged(&self.show(value, Style::Result, 400).unwrap_or_else(|start| start))
    }

    /// "the integer 3", "the list (1 2)"
    pub(super) fn describe(self, value: Value) -> String {
        let what = match value {
            Value::NIL => return "the empty list".into(),
            Value::UNSPECIFIED => {
                return "the unspecified result of a form that is run for its effect".into();
            }
            Value::TRUE | Value::FALSE => "boolean",
            _ if is_procedure(value) => {
                return self
                    .name(value)
                    .map_or("a procedure".into(), |name| format!("the procedure `{name}`"));
            }
            _ if Object::Promise.includes(value) => return "a promise, which `force` opens".into(),
            _ if Object::Values.includes(value) => {
                return counted(self.heap.length(value), "value");
            }
            _ if value.is(Kind::String) => "string",
            _ if value.is(Kind::Symbol) => "symbol",
            _ if value.is(Kind::Pair) && length(self.heap, value).is_some() => "list",
            _ if value.is(Kind::Pair) => "pair",
            _ if value.is(Kind::Number) => "number",
            _ if value.as_int().is_some() => "integer",
            _ if as_character(value).is_some() => "character",
            _ if Object::Vector.includes(value) => "vector",
            _ if Object::Record.includes(value) => "record",
            _ => "value",
        };
        format!("the {what} {}", self.abridged(value))
    }
}

/// Whether a symbol would not read back as itself.
fn needs_bars(name: &str) -> bool {
    matches!(name, "" | ".")
        || name.starts_with(['|', '#', '\'', '`', ','])
        || name.contains(|it: char| is_delimiter(it) || it.is_control())
        || is_number(name)
}

fn write_quoted(contents: &str, quote: char, text: &mut String) {
    text.push(quote);
    for character in contents.chars() {
        // `\0` and a digit after it would look like one escape.
        match CONTROL_LETTERS
            .iter()
            .find(|&&(letter, meaning)| meaning == character && letter != '0')
        {
            _ if [quote, '"', '\\'].contains(&character) => text.extend(['\\', character]),
            Some(&(letter, _)) => text.extend(['\\', letter]),
            None if character.is_control() => *text += &format!("\\x{:02x}", character as u32),
            None => text.push(character),
        }
    }
    text.push(quote);
}

fn write_character(character: char, text: &mut String) {
    *text += "#\\";
    match CHARACTER_NAMES.iter().find(|&&(_, meaning)| meaning == character) {
        Some((name, _)) => *text += name,
        None if character.is_control() || character.is_whitespace() => {
            *text += &format!("x{:x}", character as u32)
        }
        None => text.push(character),
    }
}
