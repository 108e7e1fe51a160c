//! Programs that mostly run to a value, rich in closures, shadowing and partial application.

pub(crate) const NAMES: &[&str] = &["a", "b", "c", "f"];

/// What the programs are made of.
#[derive(Clone, Copy)]
pub(crate) struct Literals {
    pub integers: &'static [&'static str],
    pub strings: &'static [&'static str],
    pub has_records: bool,
}

#[derive(Clone, PartialEq)]
enum Type {
    Int,
    Bool,
    String,
    Function(Box<Type>, Box<Type>),
}

/// Its text is fully parenthesised.
pub(crate) struct Generator {
    choices: Vec<u8>,
    literals: Literals,
    scope: Vec<(&'static str, Type)>,
}

impl Generator {
    pub fn new(choices: Vec<u8>, literals: Literals) -> Self {
        Self { choices, literals, scope: Vec::new() }
    }

    pub fn program(&mut self, size: usize) -> String {
        let result = self.some_type(0);
        self.expression(&result, size)
    }

    /// So many `def`s, and an expression.
    pub fn directives(&mut self, count: usize) -> String {
        let mut text = String::new();
        for _ in 0..count {
            let (name, defined) = (self.pick(NAMES), self.some_type(1));
            // A `def` hides the earlier meaning of its name even from its own value.
            self.scope.retain(|bound| bound.0 != name);
            text += &format!("def {name} = {};; ", self.expression(&defined, 2));
            self.scope.push((name, defined));
        }
        text + &self.program(2) + ";;"
    }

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
        match if size == 0 { 9 } else { self.below(10) } {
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
            6 if self.literals.has_records => {
                let (unused, field) =
                    (self.expression(&other, smaller / 2), self.expression(wanted, smaller));
                format!("({{z = {unused}; {name} = {field}}}.{name})")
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
            (Type::Int, 0) => return self.pick(self.literals.integers).into(),
            (Type::String, 0) => return self.pick(self.literals.strings).into(),
            (Type::Bool, 0) => return self.pick(&["true", "false"]).into(),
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
