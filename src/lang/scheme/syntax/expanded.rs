//! A whole program expanded ahead of any run, with the files that it loads.

use super::ast::Ast;
use super::atom::Atom;
use super::builtin::Builtin;
use super::data::Data;
use super::dialect::Dialect;
use super::elsewhere::is_definer;
use super::expand::{Environment, expand};
use super::form::{Expansion, Form, Reference};
use super::load::Loader;
use super::{lexer, parser};
use crate::diagnostic::{Code, Diagnostic};
use crate::runtime::Symbol;
use crate::source::{Files, Place, Source};
use crate::stack::descend;
use crate::syntax::{Damage, NodeId, Recovered};

/// In one file: how many endless macros may each use up a budget of their own.
const MOST_RUNAWAYS: usize = 2;

pub(crate) struct File {
    pub data: Data,
    pub expansions: Vec<Expansion>,
    /// Those of its syntax.
    pub errors: Vec<Diagnostic>,
    pub damage: Damage,
    /// Why some of its loads fail.
    pub refusals: Vec<Diagnostic>,
    /// The call in the main file that leads to it.
    pub loaded_by: Option<Place>,
}

pub(crate) struct ExpandedProgram {
    /// The main one is the last.
    pub files: Vec<File>,
    pub environment: Environment,
    /// Whether it has code that could not be looked at, which may define any name.
    pub is_partial: bool,
    loader: Loader,
    /// How many of the loads in progress may never be run.
    doubts: usize,
    /// Whether the program has taken the name `load` for itself so far.
    has_own_load: bool,
    trial: Option<fn(&Source, Dialect) -> Vec<Diagnostic>>,
}

impl ExpandedProgram {
    pub fn new(source: &Source, dialect: Dialect, files: &Files) -> Self {
        Self::reread(source, dialect, files, None)
    }

    /// `trial` judges the repairs of any file that has a syntax error.
    pub fn reread(
        source: &Source,
        dialect: Dialect,
        files: &Files,
        trial: Option<fn(&Source, Dialect) -> Vec<Diagnostic>>,
    ) -> Self {
        let mut expanded = Self {
            files: Vec::new(),
            environment: Environment::new(dialect),
            is_partial: false,
            loader: Loader::new(files.clone()),
            doubts: 0,
            has_own_load: false,
            trial,
        };
        expanded.loader.begin(source);
        expanded.add(source, None);
        expanded
    }

    fn add(&mut self, source: &Source, loaded_by: Option<Place>) {
        let dialect = self.environment.dialect;
        let trial = self.trial.map(|trial| move |fixed: &Source| trial(fixed, dialect));
        let Recovered { tree, errors, damage } =
            parser::recover(source, dialect, trial.as_ref().map(|it| it as _));
        let refusals = Vec::from_iter(
            (dialect == Dialect::Sicp).then(|| lexer::unknown_language(source)).flatten(),
        );
        self.is_partial |= tree.is_none() || !refusals.is_empty();
        let (ast, items) = tree.unwrap_or_else(|| (Ast::new(source), Vec::new()));
        let data = Data::new(ast, dialect, &mut self.environment.symbols);
        let mut file = File { data, expansions: Vec::new(), errors, damage, refusals, loaded_by };
        let mut runaways = 0;
        for item in items {
            if runaways < MOST_RUNAWAYS {
                runaways += usize::from(file.data.renew_budget());
            }
            let expansion = expand(&file.data, item, &mut self.environment);
            if dialect == Dialect::Sicp {
                self.follow_loads(&mut file, &expansion);
            }
            file.expansions.push(expansion);
        }
        self.files.push(file);
    }

    fn follow_loads(&mut self, file: &mut File, expansion: &Expansion) {
        let (load, root) = (self.environment.symbols.intern("load"), expansion.root);
        let is_load = |id: NodeId| match expansion.forms[id].kind {
            Form::Builtin(builtin) => matches!(builtin, Builtin::Load | Builtin::Require),
            _ => expansion.global(id) == Some(load),
        };
        self.has_own_load |= expansion.definitions().any(|name| name == load);
        let is_certain = !expansion.each().any(|(_, form)| {
            matches!(form, Form::Lambda(_) | Form::If { .. } | Form::And(..) | Form::Or(..))
        });
        let mut unfollowed =
            (0..expansion.forms.nodes().len()).filter(|&it| is_load(NodeId::new(it))).count();
        for (span, form) in expansion.each() {
            let Form::Call { callee, arguments, .. } = form else { continue };
            let name = expansion.global(*callee).map(|name| self.environment.symbols.text(name));
            self.is_partial |= name.is_some_and(|name| name == "include" || is_definer(name));
            if is_load(*callee)
                && !(self.has_own_load && expansion.global(*callee).is_some())
                && let [argument] = arguments[..]
                && let Form::Constant(datum) = expansion.forms[argument].kind
                && let Some(Atom::String(path)) = file.data.atom(datum)
            {
                unfollowed -= 1;
                self.follow(file, &path, file.data.ast.source.place(span), is_certain);
            }
        }
        let is_refused = matches!(&expansion.forms[root].kind, Form::Malformed(error) if error.code == Code::Unsupported);
        self.is_partial |= is_refused || (unfollowed > 0 && !self.has_own_load);
    }

    fn follow(&mut self, file: &mut File, path: &str, call: Place, is_certain: bool) {
        match self.loader.enter(path, call.clone()) {
            Ok((source, is_known)) => {
                if !is_known {
                    self.doubts += usize::from(!is_certain);
                    descend(|| self.add(&source, file.loaded_by.clone().or(Some(call))));
                    self.doubts -= usize::from(!is_certain);
                }
                self.loader.leave();
            }
            Err(error) => {
                self.is_partial = true;
                file.refusals.push(if is_certain && self.doubts == 0 {
                    *error
                } else {
                    error.into_warning()
                });
            }
        }
    }

    fn expansions(&self) -> impl Iterator<Item = &Expansion> {
        self.files.iter().flat_map(|file| &file.expansions)
    }

    /// Whether it calls the built-in `eval`, which may give any global any value.
    pub fn evaluates(&self) -> bool {
        let eval = self
            .environment
            .symbols
            .find("eval")
            .filter(|_| self.environment.dialect == Dialect::Sicp);
        let is_eval = |name: Symbol| Some(name) == eval;
        eval.is_some()
            && !self.expansions().flat_map(Expansion::definitions).any(is_eval)
            && self.expansions().flat_map(Expansion::each).any(|(_, form)| {
                matches!(*form, Form::Variable(Reference::Global(name)) if is_eval(name))
            })
    }

    /// The built-in procedures that it may give another value. `None` if there is no telling.
    pub fn assigned_builtins(&self) -> Option<Vec<Builtin>> {
        let names =
            self.expansions().flat_map(Expansion::each).filter_map(|(_, form)| match *form {
                Form::Define { target: Reference::Global(name), .. }
                | Form::Set { target: Reference::Global(name), .. } => {
                    Some(self.environment.symbols.text(name))
                }
                _ => None,
            });
        let builtins = names.filter_map(|name| Builtin::named(name, self.environment.dialect));
        (!self.is_partial && !self.evaluates()).then(|| builtins.collect())
    }
}
