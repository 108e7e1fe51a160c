//! The types of Rube's values, and how each dialect shows them.

use std::collections::HashSet;

use super::object::{ClassId, Shapes};
use super::resolved::Code;
use crate::diagnostic::wording::{abridged, quoted};
use crate::lang::rube::syntax::builtin::Type;
use crate::lang::rube::syntax::dialect::Dialect;
use crate::runtime::{Heap, Kind, Symbol, Value};

#[inline]
pub(crate) fn type_of(value: Value) -> Type {
    match value {
        _ if value.as_int().is_some() => Type::Int,
        _ if value.is(Kind::String) => Type::String,
        _ if value.is(Kind::Object) => Type::Object,
        _ if value.is(Kind::Class) && ClassId::of(value).has_instances_made_by_new() => Type::Class,
        _ if value.is(Kind::Class) => Type::BuiltinClass,
        _ if value.is(Kind::Bool) => Type::Bool,
        _ if value.is(Kind::Regexp) => Type::Regexp,
        _ => Type::Nil,
    }
}

/// All that it takes to look at a value.
#[derive(Clone, Copy)]
pub(crate) struct ValuePrinter<'a> {
    pub code: &'a Code,
    pub heap: &'a Heap,
    pub shapes: &'a Shapes,
}

enum Task {
    Value(Value),
    Field(&'static str, Symbol),
    Close(Value),
}

impl ValuePrinter<'_> {
    /// rube06's `value_to_string`, or rube08's built-in `to_s`. Objects that share others can make
    /// an exponentially long text, so past `longest` bytes this fails with what it has.
    pub fn show(self, value: Value, longest: usize) -> Result<String, String> {
        let is_older = self.code.dialect == Dialect::Rube06;
        let mut text = String::new();
        let mut open = HashSet::new();
        let mut tasks = vec![Task::Value(value)];
        while let Some(task) = tasks.pop() {
            match task {
                Task::Value(object) if object.is(Kind::Object) && !open.insert(object) => {
                    text += "<cycle>"
                }
                Task::Value(object) if object.is(Kind::Object) => {
                    text.extend(if is_older {
                        ["{", self.class_name(ClassId::of(object))]
                    } else {
                        ["[", ""]
                    });
                    tasks.push(Task::Close(object));
                    for (index, (name, field)) in
                        self.shapes.contents(self.heap, object).into_iter().enumerate().rev()
                    {
                        let separator = if index > 0 {
                            ", "
                        } else if is_older {
                            " "
                        } else {
                            ""
                        };
                        tasks.extend([Task::Value(field), Task::Field(separator, name)]);
                    }
                }
                Task::Value(value) => self.show_leaf(value, &mut text),
                Task::Field(separator, name) => {
                    text.extend([separator, self.code.symbols.text(name), "="])
                }
                Task::Close(object) => {
                    open.remove(&object);
                    text.push(if is_older { '}' } else { ']' });
                }
            }
            if text.len() > longest && !tasks.is_empty() {
                return Err(text);
            }
        }
        Ok(text)
    }

    fn show_leaf(self, value: Value, text: &mut String) {
        match (value.as_int(), type_of(value)) {
            (Some(integer), _) => *text += itoa::Buffer::new().format(integer.get()),
            (_, Type::Bool) => *text += if value == Value::TRUE { "true" } else { "false" },
            (_, Type::String) => *text += self.heap.text(value),
            (_, Type::Regexp) => {
                text.extend(["/", &self.code.regexps[value.tag() as usize].pattern, "/"])
            }
            (_, Type::Class | Type::BuiltinClass) => {
                *text += &format!("{{{}}}", self.method_names(ClassId::of(value)).join(", "))
            }
            _ => *text += "nil",
        }
    }

    pub fn method_names(&self, class: ClassId) -> Vec<&str> {
        self.code
            .classes
            .get(class)
            .methods
            .iter()
            .map(|method| self.code.symbols.text(method.name))
            .collect()
    }

    pub fn class_name(&self, class: ClassId) -> &str {
        self.code.classes.get(class).name.map_or("", |name| self.code.symbols.text(name))
    }

    /// A value on one short line.
    pub fn abridged(self, value: Value) -> String {
        match type_of(value) {
            Type::String => format!("\"{}\"", abridged(self.heap.text(value))),
            _ => abridged(&self.show(value, 400).unwrap_or_else(|start| start)),
        }
    }

    /// "the class `Dog`", or for one with no name, where it was defined.
    pub fn describe_class(self, class: ClassId) -> String {
        match (self.class_name(class), &self.code.classes.get(class).definition) {
            (_, None) if self.code.dialect == Dialect::Rube08 => "the top level's class".into(),
            ("", Some(place)) => format!("the class at {place}"),
            (name, _) => format!("the class {}", quoted(name)),
        }
    }

    /// "the integer 3", "an object of the class `Dog`"
    pub fn describe(self, value: Value) -> String {
        let what = match type_of(value) {
            Type::Int => "integer",
            Type::Bool => "boolean",
            Type::String => "string",
            Type::Regexp => "regex",
            Type::Nil => return "`nil`".into(),
            Type::Object => {
                return format!("an object of {}", self.describe_class(ClassId::of(value)));
            }
            Type::Class => return self.describe_class(ClassId::of(value)),
            Type::BuiltinClass => return "a built-in class".into(),
        };
        format!("the {what} {}", self.abridged(value))
    }
}
