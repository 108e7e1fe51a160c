//! The top level: directives run one after another, and `def`s accumulate.

use std::sync::Arc;

use super::resolve::{Context, resolve};
use super::resolved;
use super::value::{Style, show_abridged, show_within};
use super::walk::Evaluator;
use crate::diagnostic::{Code, Diagnostic, Errors};
use crate::lang::microcaml::syntax::ast::{Ast, Directive, ExprId, ExprKind};
use crate::lang::microcaml::syntax::dialect::Dialect;
use crate::lang::microcaml::syntax::parser::parse_program;
use crate::lang::{Binding, Host, RunOptions, Session, Stop};
use crate::runtime::{Globals, Kind, Machine, Outcome, Sites, Value, Walker};
use crate::source::{Place, Source, Span};

pub(crate) struct Toplevel {
    pub machine: Machine,
    dialect: Dialect,
    code: resolved::Code,
    sites: Sites<ExprKind>,
    globals: Globals,
}

impl Toplevel {
    pub fn new(options: RunOptions) -> Self {
        Self {
            machine: options.machine(),
            dialect: options.mode.into(),
            code: resolved::Code::default(),
            sites: Sites::default(),
            globals: Globals::default(),
        }
    }

    pub fn in_dialect(self, dialect: Dialect) -> Self {
        Self { dialect, ..self }
    }

    /// A record that shares its parts may be far longer as text than it is in memory.
    pub fn show(&self, value: Value, style: Style, place: Place) -> Result<String, Errors> {
        show_within(&self.machine.heap, value, style, self.machine.longest_text()).map_err(|_| {
            vec![Diagnostic::runtime(
                Code::MemoryLimit,
                place,
                "this value is too large to show within the limit on memory",
            )]
        })
    }

    /// The directive's value, which is good until the next evaluation.
    pub fn directive(
        &mut self,
        ast: &Arc<Ast>,
        directive: Directive,
    ) -> Result<Option<Value>, Errors> {
        match directive {
            Directive::Def { keyword, name, value } => {
                self.define(ast, keyword, ast.text(name), value).map(Some)
            }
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
        if let Some(warning) = self.machine.take_warning(|site| self.sites.place(site)) {
            host.report(&[warning]);
        }
        result
    }

    fn define(
        &mut self,
        ast: &Arc<Ast>,
        keyword: Span,
        name: &str,
        value: ExprId,
    ) -> Result<Value, Errors> {
        // A new slot each time, so that earlier closures keep the binding that they saw.
        let slot = self.machine.new_global(Value::ZERO);
        let shadowed = self.globals.bind(name, slot);
        let result = self.run_expression(ast, value, Some(keyword.to(ast[value].span)));
        match (&result, shadowed) {
            (Ok(value), _) => self.machine.set_global(slot, *value),
            (Err(_), Some(earlier)) => drop(self.globals.bind(name, earlier)),
            (Err(_), None) => drop(self.globals.unbind(name)),
        }
        result
    }

    pub fn evaluate(&mut self, ast: &Arc<Ast>, root: ExprId) -> Result<Value, Errors> {
        self.run_expression(ast, root, None)
    }

    fn run_expression(
        &mut self,
        ast: &Arc<Ast>,
        root: ExprId,
        definition: Option<Span>,
    ) -> Result<Value, Errors> {
        self.resolve_and_run(ast, root, definition)
            .map_err(|halted| vec![self.machine.take_error(halted, |site| self.sites.place(site))])
    }

    fn resolve_and_run(
        &mut self,
        ast: &Arc<Ast>,
        root: ExprId,
        definition: Option<Span>,
    ) -> Outcome {
        self.machine.begin_evaluation();
        let context = Context {
            ast,
            first_site: self.sites.add(ast, &mut self.machine),
            definition,
            globals: &self.globals,
            code: &mut self.code,
            machine: &mut self.machine,
        };
        let main = resolve(context, root)?;
        let machine = std::mem::take(&mut self.machine);
        let mut evaluator = Evaluator { machine, code: &self.code, sites: &self.sites };
        let outcome = evaluator.run(&main);
        self.machine = evaluator.machine;
        outcome
    }

    pub fn global(&self, name: &str) -> Option<Value> {
        self.globals.get(name).map(|id| self.machine.global(id))
    }

    /// The parameter and the body of the `fun` that a function value stands for.
    pub fn definition(&self, function: Value) -> (&Arc<Ast>, &str, ExprId) {
        let (ast, id) = self.sites.find(self.code.functions[function.tag() as usize].site);
        let supplied =
            if function.is(Kind::Partial) { self.machine.heap.length(function) - 1 } else { 0 };
        let mut definition = ("", id);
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
        let (ast, directives) = parse_program(source, &self.dialect)?;
        self.machine.begin_run();
        for directive in directives {
            match (self.directive_with_warnings(&ast, directive, host)?, directive) {
                (Some(value), Directive::Def { name, .. }) => {
                    host.defined(&self.binding(ast.text(name), value))?
                }
                (Some(value), Directive::Expr(id) | Directive::BareExpr(id)) => {
                    host.value(&self.show(value, Style::Plain, ast.place(id))?)?
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn bindings(&self) -> Vec<Binding> {
        self.globals
            .assigned(&self.machine)
            .map(|(name, value)| self.binding(name, value))
            .collect()
    }
}
