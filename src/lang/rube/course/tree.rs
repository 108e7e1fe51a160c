use std::cell::RefCell;
use std::fmt;
use std::rc::Rc;
use std::sync::Arc;

use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Code, Diagnostic, Exception};
use crate::lang::rube::eval::session::Interpreter;
use crate::lang::rube::syntax::ast::{Ast, Program};
use crate::lang::rube::syntax::dialect::Dialect;
use crate::lang::rube::syntax::{notation, parser, print};
use crate::lang::{RunOptions, Transcript, Unit};
use crate::source::Span;
use crate::syntax::{Mode, NodeId};
use crate::{Error, Limits};

/// The specification's `expr`. `Display` gives its notation, and `==` ignores layout.
///
/// ```
/// use terp::rube::{Dialect, Expr};
///
/// let expr = Expr::parse("new Foo . m( )", Dialect::Rube06)?;
/// assert_eq!(expr.to_string(), r#"EInvoke (ENew "Foo", "m", [])"#);
/// assert_eq!(expr.to_source(), "(new Foo).m()");
/// # Ok::<(), terp::Error>(())
/// ```
#[derive(Clone)]
pub struct Expr {
    pub(super) ast: Arc<Ast>,
    pub(super) root: NodeId,
    pub(super) dialect: Dialect,
}

impl Expr {
    /// Parses one expression.
    ///
    /// # Errors
    ///
    /// The first syntax error.
    pub fn parse(text: &str, dialect: Dialect) -> Result<Self, Error> {
        let (ast, program) =
            parser::parse_expression(&Error::source_of(text)?, dialect).map_err(Error::first)?;
        Ok(Self::main_of(&ast, &program, dialect))
    }

    fn main_of(ast: &Arc<Ast>, program: &Program, dialect: Dialect) -> Self {
        // A whole program has one, and it is the last node to be built.
        let root = program.main.unwrap_or(NodeId::new(ast.nodes().len() - 1));
        Self { ast: Arc::clone(ast), root, dialect }
    }

    /// The expression unparsed.
    pub fn to_source(&self) -> String {
        print::expr(&self.ast, self.root)
    }
}

crate::syntax::term::shown_in_notation!(Expr, notation::expr);

/// The specification's `cls list`, and the home of the objects that are made from it.
///
/// For rube08, which has no named classes, it is only the second. Clones share both.
#[derive(Clone)]
pub struct Classes(pub(super) Rc<Shared>);

pub(super) struct Shared {
    pub interpreter: RefCell<Interpreter>,
    pub output: RefCell<Transcript>,
    ast: Arc<Ast>,
    program: Arc<Program>,
}

impl Classes {
    /// Sets the limits of each later evaluation.
    pub fn set_limits(&self, limits: Limits) {
        self.0.interpreter.borrow_mut().machine.set_limits(limits);
    }

    /// What rube08's `print()` and `puts()` have written since this was last called.
    pub fn take_output(&self) -> String {
        self.0.output.take().output
    }
}

impl fmt::Debug for Classes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list()
            .entries(self.0.program.classes.iter().map(|class| self.0.ast.text(class.name)))
            .finish()
    }
}

/// The specification's `program`: its classes, and the expression to run.
///
/// ```
/// use terp::rube::{Dialect, parse_program};
///
/// let (_, expr) = parse_program("class A < Object end new A", Dialect::Rube06)?;
/// assert_eq!(expr.to_string(), r#"ENew "A""#);
/// # Ok::<(), terp::Error>(())
/// ```
///
/// # Errors
///
/// The first syntax error, or a definition of `Object`.
pub fn parse_program(text: &str, dialect: Dialect) -> Result<(Classes, Expr), Error> {
    let source = Error::source_of(text)?;
    let (ast, program) = parser::parse(&source, dialect, Mode::Extended, Unit::Program, None)
        .map_err(Error::first)?;
    let mut interpreter =
        Interpreter::new(dialect, &RunOptions::new(Mode::Extended, Limits::default()));
    interpreter.define_classes(&ast, &program).map_err(Error::first)?;
    let main = Expr::main_of(&ast, &program, dialect);
    Ok((
        Classes(Rc::new(Shared {
            interpreter: interpreter.into(),
            output: RefCell::default(),
            ast,
            program,
        })),
        main,
    ))
}

/// The specification's `meth`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Method {
    /// Its name.
    pub name: String,
    /// The names of its parameters.
    pub parameters: Vec<String>,
    /// Its body.
    pub body: Expr,
}

/// The specification's `find_method`: looks in a class of rube06, then up its superclasses.
///
/// ```
/// use terp::rube::{Dialect, find_method, parse_program};
///
/// let text = "class A < Object def m(x) x end end class B < A end 0";
/// let (classes, _) = parse_program(text, Dialect::Rube06)?;
/// assert_eq!(find_method(&classes, "B", "m")?.parameters, ["x"]);
///
/// let error = find_method(&classes, "B", "n").unwrap_err();
/// assert_eq!(error.exception(), Some(terp::Exception::ClassNotFound));
/// # Ok::<(), terp::Error>(())
/// ```
///
/// # Errors
///
/// `Class_not_found` if the search comes to `Object`, to a class that is not defined, or round a cycle.
pub fn find_method(classes: &Classes, class: &str, method: &str) -> Result<Method, Error> {
    let Shared { interpreter, ast, program, .. } = &*classes.0;
    let code = &interpreter.borrow().code;
    let class_id = code.symbols.find(class).and_then(|name| code.classes.find(name));
    let found = class_id
        .zip(code.symbols.find(method))
        .and_then(|(class, name)| code.classes.method(class, name));
    let mut definitions = program.classes.iter().flat_map(|class| &class.methods);
    let Some(found) =
        found.and_then(|found| definitions.find(|each| each.heading == found.heading.span))
    else {
        let definition = class_id.and_then(|class| code.classes.get(class).definition.clone());
        let place = definition.unwrap_or_else(|| ast.source.place(Span::default()));
        let message =
            format!("no method {} is found from the class {}", quoted(method), quoted(class));
        return Err(Error::new(
            Diagnostic::runtime(Code::MissingMethod, place, message)
                .raising(Exception::ClassNotFound),
        ));
    };
    Ok(Method {
        name: method.into(),
        parameters: found.parameters.iter().map(|&name| ast.text(name).into()).collect(),
        body: Expr { ast: Arc::clone(ast), root: found.body, dialect: code.dialect },
    })
}
