//! The top level, where classes and locals persist from one source to the next.

use std::sync::Arc;

use super::object::{ClassId, Shapes};
use super::resolve::Resolver;
use super::resolved::Code;
use super::value::ValuePrinter;
use super::walk::Evaluator;
use crate::diagnostic::Errors;
use crate::diagnostic::wording::abridged;
use crate::lang::rube::check::redefinitions_of_object;
use crate::lang::rube::syntax::ast::{Ast, Program};
use crate::lang::rube::syntax::dialect::Dialect;
use crate::lang::{Binding, Host, RunOptions, Stop, Unit};
use crate::runtime::{Globals, Kind, Machine, Outcome, Site, Value, Walker};
use crate::syntax::NodeId;

/// The state of one dialect's program.
pub(crate) struct Interpreter {
    pub machine: Machine,
    pub code: Code,
    pub globals: Globals,
    shapes: Shapes,
}

impl Interpreter {
    pub fn new(dialect: Dialect, options: &RunOptions) -> Self {
        let machine = options.machine();
        Self {
            machine,
            code: Code::new(dialect, options.mode),
            globals: Globals::default(),
            shapes: Shapes::default(),
        }
    }

    pub fn printer(&self) -> ValuePrinter<'_> {
        ValuePrinter { code: &self.code, heap: &self.machine.heap, shapes: &self.shapes }
    }

    pub fn define_classes(&mut self, ast: &Arc<Ast>, program: &Program) -> Result<(), Errors> {
        let refusals = redefinitions_of_object(ast, program);
        if !refusals.is_empty() {
            return Err(refusals);
        }
        self.machine.begin_evaluation();
        let outcome = Resolver::new(ast, &mut self.code, &mut self.machine, &mut self.globals)
            .classes(&program.classes);
        self.conclude(outcome)
    }

    /// Evaluates an expression, and lets `finish` work on its value, which is in slot 0.
    fn evaluate<T>(
        &mut self,
        ast: &Arc<Ast>,
        root: NodeId,
        host: &mut dyn Host,
        finish: impl FnOnce(&mut Evaluator<'_>, Site) -> Outcome<T>,
    ) -> Result<T, Errors> {
        self.machine.begin_run();
        self.machine.begin_evaluation();
        // rube08's top-level `self` is made in the first run.
        let lacks_self = self.code.dialect == Dialect::Rube08 && self.globals.get("self").is_none();
        let own_slot = lacks_self.then(|| self.machine.new_global(Value::UNASSIGNED));
        own_slot.inspect(|&slot| _ = self.globals.bind("self", slot));

        let outcome = Resolver::new(ast, &mut self.code, &mut self.machine, &mut self.globals)
            .main(root)
            .and_then(|main| {
                let mut evaluator = Evaluator::new(
                    std::mem::take(&mut self.machine),
                    &self.code,
                    &mut self.shapes,
                    host,
                );
                let run = || {
                    if let Some(slot) = own_slot {
                        evaluator.machine.ensure_stack(1, main.site)?;
                        evaluator.machine.stack[0] =
                            Value::immediate(Kind::Class, ClassId::OBJECT.0);
                        let object = evaluator.instantiate(0, main.site)?;
                        evaluator.machine.set_global(slot, object);
                    }
                    evaluator.machine.stack[0] = evaluator.run(&main)?;
                    finish(&mut evaluator, main.site)
                };
                let outcome = run();
                self.machine = evaluator.machine;
                outcome
            });
        host.report(self.machine.take_warning(|site| self.code.place(site)).as_slice());
        self.conclude(outcome)
    }

    /// The value is good until the next evaluation.
    pub fn value_of(
        &mut self,
        ast: &Arc<Ast>,
        root: NodeId,
        host: &mut dyn Host,
    ) -> Result<Value, Errors> {
        self.evaluate(ast, root, host, |evaluator, _| Ok(evaluator.machine.stack[0]))
    }

    pub fn conclude<T>(&mut self, outcome: Outcome<T>) -> Result<T, Errors> {
        outcome
            .map_err(|halted| vec![self.machine.take_error(halted, |site| self.code.place(site))])
    }

    /// Runs a program, and gives its result as it is printed and whether that is `nil`.
    pub fn run(
        &mut self,
        ast: &Arc<Ast>,
        main: NodeId,
        host: &mut dyn Host,
    ) -> Result<(String, bool), Errors> {
        self.evaluate(ast, main, host, |evaluator, site| {
            let is_nil = evaluator.machine.stack[0] == Value::NIL;
            Ok((evaluator.text_of(0, site)?, is_nil))
        })
    }

    /// Defines a program's classes and runs it, and tells the host of both.
    pub fn run_program(
        &mut self,
        ast: &Arc<Ast>,
        program: &Program,
        unit: Unit,
        host: &mut dyn Host,
    ) -> Result<(), Stop> {
        self.define_classes(ast, program)?;
        for class in &program.classes {
            let name = self.code.symbols.find(ast.text(class.name));
            let id = name.and_then(|name| self.code.classes.find(name));
            id.iter().try_for_each(|&id| host.defined(&self.class_binding(id)))?;
        }
        let Some(main) = program.main else { return Ok(()) };
        let (text, is_nil) = self.run(ast, main, host)?;
        if !is_nil || unit == Unit::Entry {
            host.value(&text)?;
        }
        Ok(())
    }

    pub fn bindings(&self) -> Vec<Binding> {
        let classes = self.code.classes.named().filter(|&(_, id)| id != ClassId::OBJECT);
        let locals = self.globals.assigned(&self.machine).filter(|&(name, _)| name != "self");
        let local = |(name, value): (&str, _)| Binding {
            name: name.into(),
            value: self.printer().abridged(value),
        };
        classes.map(|(_, id)| self.class_binding(id)).chain(locals.map(local)).collect()
    }

    fn class_binding(&self, class: ClassId) -> Binding {
        let printer = self.printer();
        let methods = abridged(&printer.method_names(class).join(", "));
        Binding { name: printer.class_name(class).into(), value: format!("<class {{{methods}}}>") }
    }
}
