//! The top level, where classes and locals persist from one source to the next.

use std::sync::Arc;

use super::ast::{Ast, Program};
use super::check::redefinitions_of_object;
use super::dialect::Grounds;
use super::eval::Evaluator;
use super::object::{ClassId, Shapes};
use super::resolve::Resolver;
use super::resolved::Code;
use super::value::Viewer;
use super::{Dialect, Rube};
use crate::diagnostic::Errors;
use crate::diagnostic::wording::abridged;
use crate::lang::{Binding, Host, Language, RunOptions, Session, Stop, Unit};
use crate::runtime::{Globals, Kind, Machine, Outcome, Site, Value, Walker};
use crate::source::Source;
use crate::syntax::NodeId;

/// The state of one dialect's program.
pub(super) struct World {
    pub machine: Machine,
    pub code: Code,
    pub globals: Globals,
    shapes: Shapes,
}

impl World {
    pub fn new(dialect: Dialect, options: &RunOptions) -> Self {
        let machine = options.machine();
        Self {
            machine,
            code: Code::new(dialect, options.mode),
            globals: Globals::default(),
            shapes: Shapes::default(),
        }
    }

    pub fn viewer(&self) -> Viewer<'_> {
        Viewer { code: &self.code, heap: &self.machine.heap, shapes: &self.shapes }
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
    pub fn evaluate<T>(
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

    fn class_binding(&self, class: ClassId) -> Binding {
        let viewer = self.viewer();
        let methods = abridged(&viewer.method_names(class).join(", "));
        Binding { name: viewer.class_name(class).into(), value: format!("<class {{{methods}}}>") }
    }
}

pub(super) struct Toplevel {
    /// Until an entry has settled the dialect, each is guessed afresh. One that both can read
    /// defines nothing.
    language: Rube,
    options: RunOptions,
    world: Option<World>,
}

impl Toplevel {
    pub fn new(language: Rube, options: RunOptions) -> Self {
        Self { language, options, world: None }
    }
}

impl Session for Toplevel {
    fn run(&mut self, source: &Source, host: &mut dyn Host) -> Result<(), Stop> {
        let reading = self.language.reading(source, self.options.unit);
        let (ast, program) = reading.parse(source, self.options.mode, self.options.unit)?;
        if reading.grounds == Grounds::OnlyReading {
            self.language = Rube(Some(reading.dialect));
        }
        let kept = self.world.take().filter(|world| world.code.dialect == reading.dialect);
        let world =
            self.world.insert(kept.unwrap_or_else(|| World::new(reading.dialect, &self.options)));

        world.define_classes(&ast, &program).map_err(|errors| reading.blame(errors))?;
        for class in &program.classes {
            let id = world
                .code
                .symbols
                .find(ast.text(class.name))
                .and_then(|name| world.code.classes.find(name));
            id.iter().try_for_each(|&id| host.defined(&world.class_binding(id)))?;
        }
        let Some(main) = program.main else { return Ok(()) };
        let (text, is_nil) = world.run(&ast, main, host).map_err(|errors| reading.blame(errors))?;
        if !is_nil || self.options.unit == Unit::Entry {
            host.value(&text)?;
        }
        Ok(())
    }

    fn language(&self) -> &'static dyn Language {
        match self.language.0 {
            None => &Rube::EITHER,
            Some(Dialect::Rube06) => &Rube::OF_2006,
            Some(Dialect::Rube08) => &Rube::OF_2008,
        }
    }

    fn bindings(&self) -> Vec<Binding> {
        let Some(world) = &self.world else { return Vec::new() };
        let classes = world
            .code
            .classes
            .named()
            .filter(|&(_, id)| id != ClassId::OBJECT)
            .map(|(_, id)| world.class_binding(id));
        let locals = world.globals.assigned(&world.machine).filter(|&(name, _)| name != "self");
        classes
            .chain(locals.map(|(name, value)| Binding {
                name: name.into(),
                value: world.viewer().abridged(value),
            }))
            .collect()
    }
}
