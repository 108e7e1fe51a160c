//! The plain evaluator: the semantics of MicroCaml, written as the specification states them.
//!
//! It walks the syntax tree and looks names up in a list. Start here to learn what a program means.
//! The other files of this folder compute the same values faster, and tests compare the two.

use std::cell::RefCell;
use std::fmt;
use std::rc::Rc;

use crate::diagnostic::Exception;
use crate::lang::microcaml::syntax::ast::{Ast, Directive, ExprId, ExprKind, Op, Recursion};
use crate::stack::descend;

/// A string can double at each step, so counting steps does not bound its size.
const LONGEST_STRING: usize = 1 << 16;

#[derive(Clone)]
pub(crate) enum Value<'a> {
    /// It has 63 bits, as in OCaml.
    Int(i64),
    Bool(bool),
    String(String),
    /// A function, with the environment in which it was made.
    Closure {
        environment: Environment<'a>,
        parameter: &'a str,
        body: ExprId,
    },
    Record(Vec<(&'a str, Value<'a>)>),
}

/// Why no rule applies to an expression.
pub(crate) enum RuntimeError<'a> {
    UnboundVariable(&'a str),
    /// A value is not what the rule needs, such as "a boolean".
    WrongType {
        needed: &'static str,
        found: Value<'a>,
    },
    WrongOperands(Op, Value<'a>, Value<'a>),
    DivisionByZero,
    MissingLabel(&'a str),
    /// The run took too many steps, or made too long a string.
    Limit,
}

impl RuntimeError<'_> {
    /// What the specification calls it.
    pub fn exception(&self) -> Option<Exception> {
        match self {
            Self::UnboundVariable(_) => Some(Exception::DeclareError),
            Self::WrongType { .. } | Self::WrongOperands(..) => Some(Exception::TypeError),
            Self::DivisionByZero => Some(Exception::DivByZeroError),
            Self::MissingLabel(_) => Some(Exception::SelectError),
            Self::Limit => None,
        }
    }
}

type Outcome<'a> = Result<Value<'a>, RuntimeError<'a>>;

/// A list of bindings, the newest first. Extending one leaves it unchanged, so closures can share it.
#[derive(Clone, Default)]
pub(crate) struct Environment<'a>(Option<Rc<Binding<'a>>>);

struct Binding<'a> {
    name: &'a str,
    /// `let rec` replaces it once.
    value: RefCell<Value<'a>>,
    rest: Environment<'a>,
}

impl<'a> Environment<'a> {
    fn extend(&self, name: &'a str, value: Value<'a>) -> Self {
        Self(Some(Rc::new(Binding { name, value: RefCell::new(value), rest: self.clone() })))
    }

    fn find(&self, name: &'a str) -> Result<&RefCell<Value<'a>>, RuntimeError<'a>> {
        let mut bindings = std::iter::successors(self.0.as_deref(), |it| it.rest.0.as_deref());
        let binding = bindings.find(|binding| binding.name == name);
        binding.map(|binding| &binding.value).ok_or(RuntimeError::UnboundVariable(name))
    }
}

pub(crate) struct Evaluator<'a> {
    ast: &'a Ast,
    /// How many more expressions it may evaluate.
    steps_left: u64,
    /// After an error, the expressions that were being evaluated, the innermost first.
    pub backtrace: Vec<(Environment<'a>, ExprId)>,
}

impl<'a> Evaluator<'a> {
    pub fn new(ast: &'a Ast, max_steps: u64) -> Self {
        Self { ast, steps_left: max_steps, backtrace: Vec::new() }
    }

    /// Runs the directives in order, and gives the value of each one that is an expression.
    pub fn program(
        &mut self,
        directives: &[Directive],
    ) -> Result<Vec<Value<'a>>, RuntimeError<'a>> {
        let (mut environment, mut values) = (Environment::default(), Vec::new());
        for &directive in directives {
            match directive {
                Directive::Def { name, value, .. } => {
                    environment =
                        self.bind_recursively(&environment, self.ast.text(name), value)?;
                }
                Directive::Expr(id) | Directive::BareExpr(id) => {
                    values.push(self.eval(&environment, id)?)
                }
                Directive::NoOp(_) => {}
            }
        }
        Ok(values)
    }

    /// `descend` gives the thread more stack if it needs some.
    pub fn eval(&mut self, environment: &Environment<'a>, id: ExprId) -> Outcome<'a> {
        self.steps_left = self.steps_left.checked_sub(1).ok_or(RuntimeError::Limit)?;
        descend(|| self.apply_rule(environment, id))
            .inspect_err(|_| self.backtrace.push((environment.clone(), id)))
    }

    /// Each arm is the specification's rule for one kind of expression.
    fn apply_rule(&mut self, env: &Environment<'a>, id: ExprId) -> Outcome<'a> {
        let ast = self.ast;
        match ast[id].kind {
            ExprKind::Int(value) => Ok(Value::Int(value)),
            ExprKind::Bool(value) => Ok(Value::Bool(value)),
            ExprKind::String(token) => Ok(Value::String(ast.text(token).trim_matches('"').into())),
            ExprKind::Id(name) => Ok(env.find(ast.text(name))?.borrow().clone()),
            ExprKind::Not(operand) => Ok(Value::Bool(!self.boolean(env, operand)?)),
            ExprKind::Binop { operator, left, right } => {
                // Both operands always run, even for `&&` and `||`.
                binary_operation(operator.op, self.eval(env, left)?, self.eval(env, right)?)
            }
            ExprKind::If { guard, then, otherwise } => {
                let branch = if self.boolean(env, guard)? { then } else { otherwise };
                self.eval(env, branch)
            }
            ExprKind::Let { recursion: Recursion::Plain, name, value, body } => {
                let value = self.eval(env, value)?;
                self.eval(&env.extend(ast.text(name), value), body)
            }
            ExprKind::Let { recursion: Recursion::Recursive, name, value, body } => {
                let inner = self.bind_recursively(env, ast.text(name), value)?;
                self.eval(&inner, body)
            }
            ExprKind::Fun { parameter, body } => Ok(Value::Closure {
                environment: env.clone(),
                parameter: ast.text(parameter),
                body,
            }),
            ExprKind::Call { callee, argument } => {
                let found = self.eval(env, callee)?;
                let Value::Closure { environment, parameter, body } = found else {
                    return Err(RuntimeError::WrongType { needed: "a function", found });
                };
                let argument = self.eval(env, argument)?;
                // The body sees the closure's environment, not the caller's: this is lexical scope.
                self.eval(&environment.extend(parameter, argument), body)
            }
            ExprKind::Record(fields) => {
                let mut record = Vec::new();
                for field in ast.fields(fields) {
                    record.push((ast.text(field.label), self.eval(env, field.value)?));
                }
                Ok(Value::Record(record))
            }
            ExprKind::Select { record, label } => {
                let (found, label) = (self.eval(env, record)?, ast.text(label));
                let Value::Record(fields) = found else {
                    return Err(RuntimeError::WrongType { needed: "a record", found });
                };
                let field = fields.into_iter().find(|&(name, _)| name == label);
                field.map(|(_, value)| value).ok_or(RuntimeError::MissingLabel(label))
            }
        }
    }

    fn boolean(&mut self, env: &Environment<'a>, id: ExprId) -> Result<bool, RuntimeError<'a>> {
        match self.eval(env, id)? {
            Value::Bool(value) => Ok(value),
            found => Err(RuntimeError::WrongType { needed: "a boolean", found }),
        }
    }

    /// The name is 0 while its own definition runs. A closure that is made there sees the later value.
    fn bind_recursively(
        &mut self,
        outer: &Environment<'a>,
        name: &'a str,
        definition: ExprId,
    ) -> Result<Environment<'a>, RuntimeError<'a>> {
        let inner = outer.extend(name, Value::Int(0));
        let value = self.eval(&inner, definition)?;
        inner.find(name)?.replace(value);
        Ok(inner)
    }
}

pub(crate) fn binary_operation<'a>(op: Op, left: Value<'a>, right: Value<'a>) -> Outcome<'a> {
    use Value::{Bool, Int, String};
    let wrapped_to_63_bits = |exact: i64| Int(exact << 1 >> 1);
    Ok(match (op, left, right) {
        (Op::Add, Int(a), Int(b)) => wrapped_to_63_bits(a + b),
        (Op::Sub, Int(a), Int(b)) => wrapped_to_63_bits(a - b),
        (Op::Mult, Int(a), Int(b)) => wrapped_to_63_bits(a.wrapping_mul(b)),
        (Op::Div, Int(_), Int(0)) => return Err(RuntimeError::DivisionByZero),
        (Op::Div, Int(a), Int(b)) => wrapped_to_63_bits(a / b),
        (Op::Less, Int(a), Int(b)) => Bool(a < b),
        (Op::Greater, Int(a), Int(b)) => Bool(a > b),
        (Op::LessEqual, Int(a), Int(b)) => Bool(a <= b),
        (Op::GreaterEqual, Int(a), Int(b)) => Bool(a >= b),
        (Op::Concat, String(a), String(b)) if a.len() + b.len() > LONGEST_STRING => {
            return Err(RuntimeError::Limit);
        }
        (Op::Concat, String(a), String(b)) => String(a + &b),
        (Op::And, Bool(a), Bool(b)) => Bool(a && b),
        (Op::Or, Bool(a), Bool(b)) => Bool(a || b),
        (Op::Equal | Op::NotEqual, Int(a), Int(b)) => Bool((a == b) == (op == Op::Equal)),
        (Op::Equal | Op::NotEqual, Bool(a), Bool(b)) => Bool((a == b) == (op == Op::Equal)),
        (Op::Equal | Op::NotEqual, String(a), String(b)) => Bool((a == b) == (op == Op::Equal)),
        (op, left, right) => return Err(RuntimeError::WrongOperands(op, left, right)),
    })
}

impl fmt::Display for RuntimeError<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnboundVariable(name) => write!(f, "{name} is not bound"),
            Self::WrongType { needed, found } => write!(f, "{found} is not {needed}"),
            Self::WrongOperands(op, a, b) => write!(f, "{op:?} cannot take {a} and {b}"),
            Self::DivisionByZero => write!(f, "division by zero"),
            Self::MissingLabel(label) => write!(f, "the record has no field {label}"),
            Self::Limit => write!(f, "the run is too long"),
        }
    }
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Int(value) => write!(f, "{value}"),
            Self::Bool(value) => write!(f, "{value}"),
            Self::String(text) => write!(f, "\"{text}\""),
            Self::Closure { .. } => write!(f, "<fun>"),
            Self::Record(fields) => {
                let fields = fields.iter().map(|(label, value)| format!("{label} = {value}"));
                write!(f, "{{{}}}", Vec::from_iter(fields).join("; "))
            }
        }
    }
}
