//! The rules of both dialects, written as plainly as possible, to compare the evaluator with.

use Value::*;
use serde_json::Value as Node;
use terp::rube::Dialect;

/// A program that takes more steps than this gets no verdict.
pub(super) const FUEL: u64 = 1500;

#[derive(Clone, PartialEq)]
enum Value<'a> {
    Int(i64),
    Bool(bool),
    Nil,
    Text(String),
    Regexp(&'a str),
    Object(usize),
    Class(usize),
    BuiltinClass(&'static str),
}

type Bindings<'a> = Vec<(&'a str, Value<'a>)>;

struct Interpreter<'a> {
    is_older: bool,
    /// Each with its name and its superclass's.
    classes: Vec<(&'a str, &'a str, &'a [Node])>,
    objects: Vec<(usize, Bindings<'a>)>,
    printed: String,
    fuel: u64,
}

fn text(node: &Node) -> &str {
    node.as_str().unwrap()
}

fn list(node: &Node) -> &[Node] {
    node.as_array().unwrap()
}

/// Whether the program succeeds, and what `run` prints. It is given as `ast --format json` writes it.
pub(super) fn run(program: &Node, dialect: Dialect) -> Option<(bool, String)> {
    let is_older = dialect == Dialect::Rube06;
    let (classes, main) = if is_older {
        (list(&program["args"][0]), &program["args"][1])
    } else {
        (&[][..], program)
    };
    let named = classes.iter().map(|class| &class["args"]);
    let named = named.map(|parts| (text(&parts[0]), text(&parts[1]), list(&parts[2])));
    let mut interpreter = Interpreter {
        is_older,
        classes: [("Object", "", &[][..])].into_iter().chain(named).collect(),
        objects: vec![(0, Vec::new())],
        printed: Default::default(),
        fuel: FUEL,
    };
    let mut locals = if is_older { Vec::new() } else { vec![("self", Object(0))] };
    let result = interpreter.eval(main, &mut locals).and_then(|value| match value {
        Nil => Some(String::new()),
        value => Some(interpreter.printed_form(value)? + "\n"),
    });
    (interpreter.fuel > 0)
        .then(|| (result.is_some(), interpreter.printed + &result.unwrap_or_default()))
}

fn get<'a>(bindings: &Bindings<'a>, name: &str) -> Option<Value<'a>> {
    bindings.iter().find(|(bound, _)| *bound == name).map(|(_, value)| value.clone())
}

fn set<'a>(bindings: &mut Bindings<'a>, name: &'a str, value: Value<'a>) -> Option<Value<'a>> {
    match bindings.iter_mut().find(|(bound, _)| *bound == name) {
        Some((_, old)) => *old = value.clone(),
        None => bindings.push((name, value.clone())),
    }
    Some(value)
}

impl<'a> Interpreter<'a> {
    fn eval(&mut self, node: &'a Node, locals: &mut Bindings<'a>) -> Option<Value<'a>> {
        self.fuel = self.fuel.checked_sub(1)?;
        stacker::maybe_grow(1 << 16, 1 << 20, || self.apply_rule(node, locals))
    }

    fn apply_rule(&mut self, node: &'a Node, locals: &mut Bindings<'a>) -> Option<Value<'a>> {
        let index = |value| if let Some(Object(index)) = value { Some(index) } else { None };
        match (text(&node["kind"]), list(&node["args"])) {
            ("EInt", [value]) => value.as_i64().map(Int),
            ("EBool", [value]) => value.as_bool().map(Bool),
            ("ENil", []) => Some(Nil),
            ("EString", [contents]) => Some(Text(text(contents).into())),
            ("ERegexp", [pattern]) => Some(Regexp(text(pattern))),
            ("ELocal", [name]) => get(locals, text(name)),
            ("ELocalWrite", [name, value]) => {
                self.eval(value, locals).and_then(|value| set(locals, text(name), value))
            }
            ("EIf", [guard, then, otherwise]) => match (self.eval(guard, locals)?, self.is_older) {
                (Bool(false), true) | (Nil, false) => self.eval(otherwise, locals),
                (Bool(true), true) | (_, false) => self.eval(then, locals),
                _ => None,
            },
            ("ESeq", [first, rest]) => {
                self.eval(first, locals).and_then(|_| self.eval(rest, locals))
            }
            ("ENew", [name]) => Some(self.instantiate(self.class_named(text(name))?)),
            ("EClass", [methods]) => {
                self.classes.push(("", "", list(methods)));
                Some(Class(self.classes.len() - 1))
            }
            ("ERead", [object, field]) => index(self.eval(object, locals))
                .and_then(|object| get(&self.objects[object].1, text(field))),
            ("EField", [field]) => {
                get(&self.objects[index(get(locals, "self"))?].1, text(field)).or(Some(Nil))
            }
            ("EWrite", [object, field, value]) => {
                let (object, value) =
                    (index(self.eval(object, locals))?, self.eval(value, locals)?);
                set(&mut self.objects[object].1, text(field), value)
            }
            ("EFieldWrite", [field, value]) => {
                let value = self.eval(value, locals)?;
                set(&mut self.objects[index(get(locals, "self"))?].1, text(field), value)
            }
            ("EInvoke", [receiver, method, arguments]) => {
                let receiver = self.eval(receiver, locals)?;
                let arguments = list(arguments).iter().map(|argument| self.eval(argument, locals));
                let arguments = arguments.collect::<Option<_>>()?;
                self.invoke(receiver, text(method), arguments)
            }
            _ => panic!("no rule for {node}"),
        }
    }

    fn class_named(&self, name: &str) -> Option<usize> {
        self.classes.iter().position(|class| class.0 == name).filter(|_| self.is_older)
    }

    fn instantiate(&mut self, class: usize) -> Value<'a> {
        self.objects.push((class, Vec::new()));
        Object(self.objects.len() - 1)
    }

    /// Its name, its parameters and its body.
    fn method(&self, class: usize, name: &str) -> Option<&'a [Node]> {
        let (_, superclass, methods) = self.classes[class];
        let mut own = methods.iter().map(|method| list(&method["args"]));
        own.find(|parts| parts[0] == name)
            .or_else(|| self.method(self.class_named(superclass)?, name))
    }

    fn invoke(
        &mut self,
        receiver: Value<'a>,
        name: &str,
        arguments: Vec<Value<'a>>,
    ) -> Option<Value<'a>> {
        if let Object(index) = receiver
            && let Some([_, parameters, body]) = self.method(self.objects[index].0, name)
        {
            (list(parameters).len() == arguments.len()).then_some(())?;
            let parameters = list(parameters).iter().map(text).zip(arguments);
            return self
                .eval(body, &mut [("self", receiver)].into_iter().chain(parameters).collect());
        }
        let truth = |holds: bool| if holds { Int(1) } else { Nil };
        let wrap = |exact: i64| Int(exact << 1 >> 1);
        Some(match (self.is_older, &receiver, name, &arguments[..]) {
            (_, Int(a), "+", [Int(b)]) => wrap(a + b),
            (_, Int(a), "-", [Int(b)]) => wrap(a - b),
            (_, Int(a), "*", [Int(b)]) => wrap(a.wrapping_mul(*b)),
            (_, Int(a), "/", [Int(b)]) => wrap(a.checked_div(*b)?),
            (true, Int(_) | Bool(_), "to_s", []) | (false, _, "to_s", []) => {
                Text(self.show(&receiver, &[])?)
            }
            (true, Text(text), "match", [Regexp(pattern)]) => {
                Bool(::regex::Regex::new(&format!("^({pattern})$")).ok()?.is_match(text))
            }
            (false, Int(a), "mod", [Int(b)]) => Int(a.checked_rem(*b)?),
            (false, Int(a), "lt?", [Int(b)]) => truth(a < b),
            (false, Text(a), "+", [Text(b)]) => Text(format!("{a}{b}")),
            (false, Text(text), "length", []) => Int(text.chars().count() as i64),
            (false, _, "equal?", [other]) => truth(receiver == *other),
            (false, Class(class), "new", []) => self.instantiate(*class),
            (false, Object(index), "class_of", []) => Class(self.objects[*index].0),
            (false, Int(_), "class_of", []) => BuiltinClass("integer"),
            (false, Text(_), "class_of", []) => BuiltinClass("string"),
            (false, Nil, "class_of", []) => BuiltinClass("nil"),
            (false, _, "class_of", []) => BuiltinClass("class"),
            (false, _, "print" | "puts", []) => {
                let text = self.printed_form(receiver)?;
                self.printed += &(text + if name == "puts" { "\n" } else { "" });
                Nil
            }
            _ => return None,
        })
    }

    fn printed_form(&mut self, value: Value<'a>) -> Option<String> {
        let value = if self.is_older { value } else { self.invoke(value, "to_s", Vec::new())? };
        self.show(&value, &[])
    }

    fn show(&mut self, value: &Value<'a>, around: &[usize]) -> Option<String> {
        self.fuel = self.fuel.checked_sub(1)?;
        Some(match value {
            Int(value) => value.to_string(),
            Bool(value) => value.to_string(),
            Nil => "nil".into(),
            Text(text) => text.clone(),
            Regexp(pattern) => format!("/{pattern}/"),
            BuiltinClass(_) => "{}".into(),
            Class(class) => format!(
                "{{{}}}",
                Vec::from_iter(
                    self.classes[*class].2.iter().map(|method| text(&method["args"][0]))
                )
                .join(", ")
            ),
            Object(index) if around.contains(index) => "<cycle>".into(),
            Object(index) => {
                let (class, fields) = self.objects[*index].clone();
                let field = |(name, value): &(&str, Value<'a>)| {
                    Some(format!("{name}={}", self.show(value, &[around, &[*index]].concat())?))
                };
                match (
                    fields.iter().map(field).collect::<Option<Vec<_>>>()?.join(", "),
                    self.classes[class].0,
                ) {
                    (fields, _) if !self.is_older => format!("[{fields}]"),
                    (fields, name) if fields.is_empty() => format!("{{{name}}}"),
                    (fields, name) => format!("{{{name} {fields}}}"),
                }
            }
        })
    }
}
