//! The top level, where definitions accumulate.

use super::assigned::assigned_builtins;
use super::fast_path::Division;
use super::printer::{Style, ValuePrinter};
use super::resolve::{Resolved, resolve};
use super::resolved::{Code, Functions, InlinedBuiltins};
use super::value::predefined;
use super::walk::{Evaluator, State};
use crate::diagnostic::{self, Diagnostic, Errors};
use crate::lang::scheme::check::{hidden_expressions, uses_extension};
use crate::lang::scheme::syntax::ast::Ast;
use crate::lang::scheme::syntax::data::Data;
use crate::lang::scheme::syntax::dialect::Dialect;
use crate::lang::scheme::syntax::expand::Environment;
use crate::lang::scheme::syntax::expanded::ExpandedProgram;
use crate::lang::scheme::syntax::lacking::SICP;
use crate::lang::scheme::syntax::load::Loader;
use crate::lang::scheme::syntax::parser::parse_runnable;
use crate::lang::{Binding, Host, RunOptions, Session, Stop, Unit};
use crate::runtime::{Globals, Machine, Sites, Symbol, Value, Walker};
use crate::source::{Files, Source};
use crate::syntax::NodeId;

pub(crate) struct Toplevel {
    pub machine: Machine,
    unit: Unit,
    files: Files,
    code: Code,
    functions: Functions,
    state: State,
}

/// What a top-level expression came to.
pub(crate) enum Reply {
    Nothing,
    Value(String),
    Defined(Symbol, Value),
    /// It has called `exit`.
    Exit,
}

impl Toplevel {
    pub fn new(dialect: Dialect, options: &RunOptions) -> Self {
        let code = Code {
            environment: Environment::new(dialect),
            globals: Globals::default(),
            sites: Sites::default(),
            inlined_builtins: InlinedBuiltins::default(),
            loader: Loader::new(options.files.clone()),
        };
        let (machine, unit, files) = (options.machine(), options.unit, options.files.clone());
        Self {
            machine,
            unit,
            files,
            code,
            functions: Functions::default(),
            state: State::default(),
        }
    }

    pub fn printer(&self) -> ValuePrinter<'_> {
        ValuePrinter { code: &self.code, functions: &self.functions, heap: &self.machine.heap }
    }

    /// Starts afresh the count of steps, and the watch for what is warned of once.
    pub fn begin_run(&mut self, ast: Ast) -> Data {
        self.machine.begin_run();
        self.code.loader.begin(&ast.source);
        self.state.division = if self.code.environment.dialect == Dialect::Published {
            Division::Quiet
        } else {
            Division::Watched
        };
        Data::new(ast, self.code.environment.dialect, &mut self.code.environment.symbols)
    }

    pub fn evaluate(
        &mut self,
        data: &Data,
        item: NodeId,
        host: &mut dyn Host,
    ) -> Result<Reply, Errors> {
        self.machine.begin_evaluation();
        let resolved = resolve(data, item, &mut self.code, &self.functions, &mut self.machine, 0);
        self.functions.settle();
        let outcome = resolved.and_then(|Resolved { main, defined }| {
            let machine = std::mem::take(&mut self.machine);
            let mut evaluator =
                Evaluator::new(machine, &self.functions, &mut self.code, &mut self.state, host);
            let outcome = match (evaluator.run(&main), defined) {
                (Err(halted), _) => evaluator.machine.take_escape(halted).map(|()| Reply::Exit),
                (Ok(_), Some(name)) => Ok(Reply::Defined(name, evaluator.global(name))),
                (Ok(Value::UNSPECIFIED), None) => Ok(Reply::Nothing),
                (Ok(value), None) => {
                    evaluator.show(value, Style::Result, main.site).map(Reply::Value)
                }
            };
            self.machine = evaluator.machine;
            outcome
        });
        host.report(&self.take_warnings(&data.ast.source));
        outcome.map_err(|halted| {
            vec![self.machine.take_error(halted, |site| self.code.sites.place(site))]
        })
    }

    /// Of what real Scheme would do otherwise.
    fn take_warnings(&mut self, current: &Source) -> Vec<Diagnostic> {
        let overflow = self.machine.take_warning(|site| self.code.sites.place(site));
        let mut warnings =
            Vec::from_iter(overflow.map(|warning| match self.code.environment.dialect {
                Dialect::Published => warning,
                _ => warning.advise(SICP, "has integers of any size"),
            }));
        if let Division::Dropped(site, [left, right]) = self.state.division {
            self.state.division = Division::Quiet;
            let place = self.code.sites.place(site);
            if uses_extension(current)
                || (place.source != *current && uses_extension(&place.source))
            {
                let quotient = left.get() / right.get();
                let message =
                    format!("`/` drops a remainder: it makes {quotient} of {left}/{right}");
                let warning = Diagnostic::runtime(
                    diagnostic::Code::DroppedRemainder,
                    place,
                    message,
                )
                .marked("in the course's Scheme, this is integer division")
                .advise_in_message(SICP, "keeps fractions")
                .note(
                    "`quotient` says that this is meant; only the first such division is reported",
                );
                warnings.push(warning.into_warning());
            }
        }
        warnings
    }

    fn binding(&self, name: &str, value: Value) -> Binding {
        Binding { name: name.into(), value: self.printer().abridged(value) }
    }
}

impl Session for Toplevel {
    fn run(&mut self, source: &Source, host: &mut dyn Host) -> Result<(), Stop> {
        let dialect = self.code.environment.dialect;
        let (ast, items) = parse_runnable(source, dialect, self.unit)?;
        let certain = match (self.unit, dialect) {
            (Unit::Entry, _) => None,
            (_, Dialect::Sicp) => {
                ExpandedProgram::new(source, dialect, &self.files).assigned_builtins()
            }
            _ => Some(assigned_builtins(&ast, dialect)),
        };
        self.code.inlined_builtins.is_certain = certain.is_some();
        self.code.inlined_builtins.assigned =
            certain.unwrap_or_else(|| assigned_builtins(&ast, dialect));
        host.report(&hidden_expressions(source, dialect));
        let mut data = self.begin_run(ast);
        for item in items {
            match self.evaluate(&data, item, host)? {
                Reply::Nothing => {}
                Reply::Value(text) => host.fresh_line().and_then(|()| host.value(&text))?,
                Reply::Defined(name, value) if self.unit == Unit::Entry => {
                    host.defined(&self.binding(self.printer().symbol(name), value))?;
                }
                Reply::Defined(..) => {}
                Reply::Exit => break,
            }
            data.forget_made();
        }
        Ok(())
    }

    fn bindings(&self) -> Vec<Binding> {
        let is_own = |&(name, value): &(&str, Value)| {
            predefined(name, self.code.environment.dialect) != Some(value)
                && !Environment::is_hidden(name)
        };
        let own = self.code.globals.assigned(&self.machine).filter(is_own);
        own.map(|(name, value)| self.binding(name, value)).collect()
    }
}
