//! The top level: directives run one after another, and `def`s accumulate.

use std::collections::HashMap;
use std::sync::Arc;

use super::ast::{Ast, Directive, ExprId, ExprKind};
use super::eval::Evaluator;
use super::parser::parse_program;
use super::resolve::{Context, resolve};
use super::resolved::Function;
use super::value::{show, show_abridged};
use crate::diagnostic::{Diagnostic, Errors};
use crate::lang::{Binding, Host, RunOptions, Session, Stop};
use crate::runtime::{GlobalId, Int, Kind, Machine, Site, Sites, Value, overflow_warning};
use crate::source::Source;
use crate::syntax::Mode;

pub(super) struct Toplevel {
    pub machine: Machine,
    mode: Mode,
    functions: Vec<Function>,
    sites: Sites<Ast>,
    globals: HashMap<String, GlobalId>,
    overflow: Overflow,
}

/// The first integer overflow of the current run.
#[derive(Clone, Copy, PartialEq)]
enum Overflow {
    None,
    Unreported(Site, Int),
    Reported,
}

impl Toplevel {
    pub fn new(options: RunOptions) -> Self {
        Self {
            machine: Machine::new(options.limits, options.interrupt),
            mode: options.mode,
            functions: Vec::new(),
            sites: Sites::default(),
            globals: HashMap::new(),
            overflow: Overflow::None,
        }
    }

    pub fn begin_run(&mut self) {
        self.machine.begin_run();
        self.overflow = Overflow::None;
    }

    /// The directive's value, which is good until the next evaluation.
    pub fn directive(
        &mut self,
        ast: &Arc<Ast>,
        directive: Directive,
    ) -> Result<Option<Value>, Errors> {
        match directive {
            Directive::Def { name, value, .. } => self.define(ast, ast.text(name), value).map(Some),
            Directive::Expr(id) | Directive::BareExpr(id) => self.evaluate(ast, id).map(Some),
            Directive::NoOp(_) => Ok(None),
        }
    }

    /// Runs a directive, and tells the host of an overflow even if it then fails.
    pub fn directive_with_warnings(
        &mut self,
        ast: &Arc<Ast>,
        directive: Directive,
        host: &mut dyn Host,
    ) -> Result<Option<Value>, Errors> {
        let result = self.directive(ast, directive);
        if let Some(warning) = self.take_warning() {
            host.report(&[warning]);
        }
        result
    }

    fn define(&mut self, ast: &Arc<Ast>, name: &str, value: ExprId) -> Result<Value, Errors> {
        // A new slot each time, so that earlier closures keep the binding that they saw.
        let slot = self.machine.new_global(Value::ZERO);
        let shadowed = self.globals.insert(name.to_string(), slot);
        let result = self.evaluate(ast, value);
        match (&result, shadowed) {
            (Ok(value), _) => self.machine.set_global(slot, *value),
            (Err(_), Some(earlier)) => drop(self.globals.insert(name.to_string(), earlier)),
            (Err(_), None) => drop(self.globals.remove(name)),
        }
        result
    }

    pub fn evaluate(&mut self, ast: &Arc<Ast>, root: ExprId) -> Result<Value, Errors> {
        let limits = self.machine.limits();
        self.machine.begin_evaluation();
        let context = Context {
            ast,
            first_site: self.sites.add(ast, ast.len()),
            globals: &self.globals,
            functions: &mut self.functions,
            machine: &mut self.machine,
        };
        let main = resolve(context, root)
            .map_err(|limit| vec![limit.diagnostic(limits, ast.place(root))])?;

        let mut evaluator = Evaluator::new(std::mem::take(&mut self.machine), &self.functions);
        let outcome = evaluator.run(&main);
        if let (Overflow::None, Some((site, result))) = (self.overflow, evaluator.overflow) {
            self.overflow = Overflow::Unreported(site, result);
        }
        self.machine = evaluator.machine;
        outcome.map_err(|failure| vec![failure.diagnostic(&self.sites, limits)])
    }

    fn take_warning(&mut self) -> Option<Diagnostic> {
        let Overflow::Unreported(site, result) = self.overflow else { return None };
        self.overflow = Overflow::Reported;
        let (ast, index) = self.sites.find(site);
        Some(overflow_warning(ast.place(ExprId::new(index)), result))
    }

    pub fn global(&self, name: &str) -> Option<Value> {
        self.globals.get(name).map(|&id| self.machine.global(id))
    }

    /// The parameter and the body of the `fun` that a function value stands for.
    pub fn definition(&self, function: Value) -> (&Arc<Ast>, &str, ExprId) {
        let (ast, index) = self.sites.find(self.functions[function.tag() as usize].site);
        let supplied =
            if function.is(Kind::Partial) { self.machine.heap.length(function) - 1 } else { 0 };
        let mut definition = ("", ExprId::new(index));
        for _ in 0..=supplied {
            if let ExprKind::Fun { parameter, body } = ast[definition.1].kind {
                definition = (ast.text(parameter), body);
            }
        }
        (ast, definition.0, definition.1)
    }

    fn binding(&self, name: &str, value: Value) -> Binding {
        Binding { name: name.to_string(), value: show_abridged(&self.machine.heap, value) }
    }
}

impl Session for Toplevel {
    fn run(&mut self, source: &Source, host: &mut dyn Host) -> Result<(), Stop> {
        let (ast, directives) = parse_program(source, self.mode)?;
        self.begin_run();
        for directive in directives {
            match (self.directive_with_warnings(&ast, directive, host)?, directive) {
                (Some(value), Directive::Def { name, .. }) => {
                    host.defined(&self.binding(ast.text(name), value))?
                }
                (Some(value), _) => host.value(&show(&self.machine.heap, value))?,
                (None, _) => {}
            }
        }
        Ok(())
    }

    fn bindings(&self) -> Vec<Binding> {
        let mut globals: Vec<_> = self.globals.iter().collect();
        globals.sort_by_key(|&(_, &id)| id);
        globals.into_iter().map(|(name, &id)| self.binding(name, self.machine.global(id))).collect()
    }
}
