//! Random programs, as fully parenthesised text.

use proptest::prelude::*;
use proptest::sample::select;

const NAMES: &[&str] = &["a", "b", "c", "f"];
const OPERATORS: &[&str] = &["+", "-", "*", "/", "^", "<", ">", "<=", ">=", "=", "<>", "&&", "||"];
const INTEGERS: &[&str] =
    &["0", "1", "2", "7", "(-3)", "4611686018427387903", "(-4611686018427387904)"];
const STRINGS: &[&str] = &["\"\"", "\"s\"", "\"(* é\n*)\"", "\"over eight bytes\""];
const BOOLEANS: &[&str] = &["true", "false"];

pub(super) fn any_expression() -> impl Strategy<Value = String> {
    let leaf = select([NAMES, INTEGERS, STRINGS, BOOLEANS].concat()).prop_map(String::from);
    leaf.prop_recursive(6, 60, 3, |inner| {
        let parts = (0..7, select(NAMES), select(OPERATORS), inner.clone(), inner.clone(), inner);
        parts.prop_map(|(form, name, operator, x, y, z)| match form {
            0 => format!("(not {x})"),
            1 => format!("(if {x} then {y} else {z})"),
            2 => format!("(let {name} = {x} in {y})"),
            3 => format!("(let rec {name} = {x} in {y})"),
            4 => format!("(fun {name} -> {x})"),
            5 => format!("({x} {y})"),
            _ => format!("({x} {operator} {y})"),
        })
    })
}

pub(super) fn token_soup() -> impl Strategy<Value = String> {
    let others =
        "let rec in def fun if then else not ( ) ( ) -> ;; ; (* *) \" #! $ é \u{1b} \r \n \r\n \t";
    let others: Vec<&str> = others.split(' ').chain([" "; 12]).collect();
    let pieces = select([NAMES, OPERATORS, INTEGERS, STRINGS, &others].concat());
    prop::collection::vec(pieces, 0..12).prop_map(|pieces| pieces.concat())
}

/// Programs that mostly run to a value, rich in closures, shadowing and partial application.
pub(super) fn typed_expression() -> impl Strategy<Value = String> {
    prop::collection::vec(any::<u8>(), 400).prop_map(|choices| {
        let mut generator = Generator { choices, scope: Vec::new() };
        let result = generator.some_type(0);
        generator.expression(&result, 6)
    })
}

#[derive(Clone, PartialEq)]
enum Type {
    Int,
    Bool,
    String,
    Function(Box<Type>, Box<Type>),
}

struct Generator {
    choices: Vec<u8>,
    scope: Vec<(&'static str, Type)>,
}

impl Generator {
    fn below(&mut self, bound: usize) -> usize {
        usize::from(self.choices.pop().unwrap_or(0)) % bound
    }

    fn pick(&mut self, items: &[&'static str]) -> &'static str {
        items[self.below(items.len())]
    }

    fn some_type(&mut self, order: usize) -> Type {
        match self.below(if order == 0 { 3 } else { 6 }) {
            0 => Type::Int,
            1 => Type::String,
            2 => Type::Bool,
            _ => Type::Function(
                Box::new(self.some_type(order - 1)),
                Box::new(self.some_type(order - 1)),
            ),
        }
    }

    fn under(&mut self, name: &'static str, bound: &Type, wanted: &Type, size: usize) -> String {
        self.scope.push((name, bound.clone()));
        let text = self.expression(wanted, size);
        self.scope.pop();
        text
    }

    /// A variable in scope, applied to as many arguments as give it the wanted type.
    fn use_of_variable(&mut self, wanted: &Type, size: usize) -> Option<String> {
        let name = self.pick(NAMES);
        let mut current = self.scope.iter().rfind(|(bound, _)| *bound == name)?.1.clone();
        let mut parameters = Vec::new();
        while current != *wanted {
            let (Type::Function(parameter, result), 1..) = (current, size) else { return None };
            parameters.push(parameter);
            current = *result;
        }
        let apply = |callee, parameter: Box<Type>| {
            format!("({callee} {})", self.expression(&parameter, size / 2))
        };
        Some(parameters.into_iter().fold(name.to_string(), apply))
    }

    fn expression(&mut self, wanted: &Type, size: usize) -> String {
        if self.below(3) > 0
            && let Some(text) = self.use_of_variable(wanted, size)
        {
            return text;
        }
        let (name, other, smaller) = (self.pick(NAMES), self.some_type(2), size.saturating_sub(1));
        match if size == 0 { 9 } else { self.below(9) } {
            0 | 1 => {
                let value = self.expression(&other, smaller);
                format!("(let {name} = {value} in {})", self.under(name, &other, wanted, smaller))
            }
            2 => {
                let value = self.under(name, &other, &other, smaller);
                format!(
                    "(let rec {name} = {value} in {})",
                    self.under(name, &other, wanted, smaller)
                )
            }
            3 | 4 => {
                let function = Type::Function(Box::new(other.clone()), Box::new(wanted.clone()));
                format!(
                    "({} {})",
                    self.expression(&function, smaller),
                    self.expression(&other, smaller)
                )
            }
            5 => {
                let [guard, then, otherwise] =
                    [&Type::Bool, wanted, wanted].map(|part| self.expression(part, smaller));
                format!("(if {guard} then {then} else {otherwise})")
            }
            _ => self.construction(wanted, name, size),
        }
    }

    fn construction(&mut self, wanted: &Type, name: &'static str, size: usize) -> String {
        let (operand, operators) = match (wanted, size) {
            (Type::Function(parameter, result), _) => {
                return format!(
                    "(fun {name} -> {})",
                    self.under(name, parameter, result, size.saturating_sub(1))
                );
            }
            (Type::Int, 0) => return self.pick(INTEGERS).into(),
            (Type::String, 0) => return self.pick(STRINGS).into(),
            (Type::Bool, 0) => return self.pick(BOOLEANS).into(),
            (Type::Int, _) => (Type::Int, &["+", "-", "*", "+", "-", "*", "/"][..]),
            (Type::String, _) => (Type::String, &["^"][..]),
            (Type::Bool, _) => match self.some_type(0) {
                Type::Int => (Type::Int, &["<", ">", "<=", ">=", "=", "<>"][..]),
                Type::Bool => (Type::Bool, &["&&", "||", "=", "<>"][..]),
                other => (other, &["=", "<>"][..]),
            },
        };
        let [left, right] = [(); 2].map(|()| self.expression(&operand, size - 1));
        format!("({left} {} {right})", self.pick(operators))
    }
}
