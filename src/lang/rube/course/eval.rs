use std::fmt;
use std::rc::Rc;

use super::tree::{Classes, Expr};
use crate::Error;
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Code, Diagnostic};
use crate::lang::rube::eval::object::ClassId;
use crate::lang::rube::eval::session::Interpreter;
use crate::lang::rube::eval::value::type_of;
use crate::lang::rube::syntax::builtin::Type;
use crate::lang::rube::syntax::dialect::Dialect;
use crate::runtime::{self, GlobalId, Globals, Int};

/// The specification's `value`, for both dialects.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Value {
    /// An integer of 63 bits.
    Int(i64),
    /// A boolean of rube06.
    Bool(bool),
    /// rube08's `nil`.
    Nil,
    /// A string.
    String(String),
    /// A regex of rube06.
    Regexp(Object),
    /// An instance of a class.
    Object(Object),
    /// A class of rube08.
    Class(Object),
}

/// A reference to something that lives with a [`Classes`], and keeps both alive. `==` is identity.
#[derive(Clone)]
pub struct Object {
    home: Classes,
    slot: GlobalId,
}

impl Object {
    fn with<T>(&self, look: impl FnOnce(&Interpreter, runtime::Value) -> T) -> T {
        let interpreter = self.home.0.interpreter.borrow();
        look(&interpreter, interpreter.machine.global(self.slot))
    }

    /// The name of an instance's class. In rube08 that is the variable that the class was assigned to.
    pub fn class_name(&self) -> Option<String> {
        self.with(|interpreter, value| {
            let name = (type_of(value) == Type::Object)
                .then(|| interpreter.printer().class_name(ClassId::of(value)).to_string());
            name.filter(|name| !name.is_empty())
        })
    }

    /// An instance's fields as they are now, in the order of their first write.
    pub fn fields(&self) -> Vec<(String, Value)> {
        let fields = self.with(|interpreter, value| {
            let printer = interpreter.printer();
            let contents = if type_of(value) == Type::Object {
                printer.shapes.contents(printer.heap, value)
            } else {
                Vec::new()
            };
            Vec::from_iter(
                contents
                    .into_iter()
                    .map(|(name, field)| (printer.code.symbols.text(name).to_string(), field)),
            )
        });
        fields.into_iter().map(|(name, field)| (name, export(&self.home, field))).collect()
    }
}

impl PartialEq for Object {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.home.0, &other.home.0)
            && self.with(|interpreter, value| value == interpreter.machine.global(other.slot))
    }
}

impl Eq for Object {}

impl fmt::Debug for Object {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.with(|interpreter, value| interpreter.printer().abridged(value)))
    }
}

fn export(home: &Classes, value: runtime::Value) -> Value {
    let machine = &mut home.0.interpreter.borrow_mut().machine;
    let variant = match (value.as_int(), type_of(value)) {
        (Some(integer), _) => return Value::Int(integer.get()),
        (_, Type::Bool) => return Value::Bool(value == runtime::Value::TRUE),
        (_, Type::String) => return Value::String(machine.heap.text(value).into()),
        (_, Type::Nil | Type::Int) => return Value::Nil,
        (_, Type::Regexp) => Value::Regexp,
        (_, Type::Object) => Value::Object,
        (_, Type::Class | Type::BuiltinClass) => Value::Class,
    };
    variant(Object { home: home.clone(), slot: machine.new_global(value) })
}

/// The specification's `value_to_string`, and for rube08 the built-in `to_s`.
///
/// A text that would pass a quarter of the memory limit is cut short with `…`.
///
/// ```
/// use terp::rube::{Value, value_to_string};
///
/// assert_eq!(value_to_string(&Value::Int(3)), "3");
/// ```
pub fn value_to_string(value: &Value) -> String {
    match value {
        Value::Int(value) => value.to_string(),
        Value::Bool(value) => value.to_string(),
        Value::Nil => "nil".into(),
        Value::String(text) => text.clone(),
        Value::Regexp(object) | Value::Object(object) | Value::Class(object) => {
            object.with(|interpreter, value| {
                interpreter
                    .printer()
                    .show(value, interpreter.machine.longest_text())
                    .unwrap_or_else(|start| start + "…")
            })
        }
    }
}

/// The specification's `eval_expr`. Of two bindings of a name in `environment`, the earlier wins.
///
/// ```
/// use terp::rube::{Dialect, Expr, Value, eval_expr, parse_program, value_to_string};
///
/// let (classes, new_point) = parse_program("class Point < Object end new Point", Dialect::Rube06)?;
/// let point = eval_expr(&classes, &[], &new_point)?;
///
/// let write = Expr::parse("p.x = (n.+(1))", Dialect::Rube06)?;
/// eval_expr(&classes, &[("p", point.clone()), ("n", Value::Int(2))], &write)?;
/// assert_eq!(value_to_string(&point), "{Point x=3}");
/// # Ok::<(), terp::Error>(())
/// ```
///
/// # Errors
///
/// `Eval_error`, or a limit. It is also an error if `expr` is in another dialect than `classes`, or
/// if a value in `environment` cannot exist there.
pub fn eval_expr(
    classes: &Classes,
    environment: &[(&str, Value)],
    expr: &Expr,
) -> Result<Value, Error> {
    let mut interpreter = classes.0.interpreter.borrow_mut();
    let refuse = |message: String| {
        Error::new(Diagnostic::meaning(Code::WrongDialect, expr.ast.place(expr.root), message))
    };
    if expr.dialect != interpreter.code.dialect {
        return Err(refuse(format!(
            "this is {}, but the classes are {}",
            expr.dialect.name(),
            interpreter.code.dialect.name()
        )));
    }
    interpreter.globals = Globals::default();
    interpreter.machine.begin_evaluation();
    let Interpreter { code, machine, .. } = &mut *interpreter;
    let site = code.sites.add(&expr.ast, machine).of(expr.root);
    for (name, value) in environment.iter().rev() {
        let imported = match (value, expr.dialect) {
            (Value::Int(integer), _) => Some(Int::new(*integer).into()),
            (Value::Bool(truth), Dialect::Rube06) => Some(runtime::Value::bool(*truth)),
            (Value::Nil, Dialect::Rube08) => Some(runtime::Value::NIL),
            (Value::String(text), _) => {
                let string = interpreter.machine.new_string(text, 0, site);
                Some(interpreter.conclude(string).map_err(Error::first)?)
            }
            (Value::Regexp(object) | Value::Object(object) | Value::Class(object), _) => {
                Rc::ptr_eq(&object.home.0, &classes.0)
                    .then(|| interpreter.machine.global(object.slot))
            }
            (Value::Bool(_) | Value::Nil, _) => None,
        };
        let imported = imported.filter(|&value| {
            *name != "self" || expr.dialect == Dialect::Rube06 || type_of(value) == Type::Object
        });
        let imported = imported.ok_or_else(|| {
            refuse(format!("the value of {} cannot exist among these classes", quoted(name)))
        })?;
        let slot = interpreter.machine.new_global(imported);
        interpreter.globals.bind(name, slot);
    }
    let output = &mut *classes.0.output.borrow_mut();
    let value = interpreter.value_of(&expr.ast, expr.root, output);
    drop(interpreter);
    Ok(export(classes, value.map_err(Error::first)?))
}
