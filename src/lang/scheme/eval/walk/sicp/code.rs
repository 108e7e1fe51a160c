//! `eval` and `load`, which add code to a run in progress.

use rustc_hash::FxHashSet;

use crate::diagnostic::{Diagnostic, Phase};
use crate::lang::Unit;
use crate::lang::scheme::eval::assigned::assigned_builtins;
use crate::lang::scheme::eval::fault::Fault;
use crate::lang::scheme::eval::resolve::resolve;
use crate::lang::scheme::eval::value::{CAR, ENVIRONMENT, Object, Spine, fields};
use crate::lang::scheme::eval::walk::Evaluator;
use crate::lang::scheme::eval::walk::builtin::Arguments;
use crate::lang::scheme::syntax::ast::Ast;
use crate::lang::scheme::syntax::atom::Atom;
use crate::lang::scheme::syntax::builtin::Builtin::*;
use crate::lang::scheme::syntax::data::{Data, Maker};
use crate::lang::scheme::syntax::parser::parse_runnable;
use crate::runtime::{Halted, Kind, Outcome, Site, Symbol, Value, Walker};
use crate::source::Source;
use crate::stack::descend;
use crate::syntax::NodeId;

impl Evaluator<'_> {
    #[inline(never)]
    pub(super) fn on_code(&mut self, call: Arguments) -> Outcome {
        match call.builtin {
            Eval => self.eval_value(call),
            Load | Require => self.load(call),
            _ => Ok(ENVIRONMENT),
        }
    }

    /// Runs an expression as the top level would, in the slots from `top` on.
    fn run_item(&mut self, data: &Data, item: NodeId, top: usize, site: Site) -> Outcome {
        let functions = self.functions;
        let resolved =
            descend(|| resolve(data, item, self.code, functions, &mut self.machine, top))?;
        self.machine.keep_code(size_of_val(&resolved.main), site)?;
        self.enter(&functions[functions.add(resolved.main)], top, site)
    }

    /// All of the expression lies, for any error, where `eval` is called.
    #[inline(never)]
    fn eval_value(&mut self, call: Arguments) -> Outcome {
        let place = self.code.sites.place(call.site);
        let data =
            Data::new(Ast::new(&place.source), self.dialect, &mut self.code.environment.symbols);
        let item = self.datum(
            self.argument(call, 0),
            &data,
            data.maker(place.span),
            &mut FxHashSet::default(),
        );
        let item = item.ok_or_else(|| {
            self.blame(call, 0, |it| {
                Fault::WrongType(it, "an expression that is not huge and does not contain itself")
            })
        })?;
        self.run_item(&data, item, call.top(), call.site)
    }

    /// `open` are the lists and vectors that it lies in.
    fn datum(
        &mut self,
        value: Value,
        data: &Data,
        make: Maker<'_>,
        open: &mut FxHashSet<Value>,
    ) -> Option<NodeId> {
        let heap = &self.machine.heap;
        let (items, tail): (Vec<Value>, _) = match (value.as_int(), value.as_bool()) {
            _ if !data.charge(1) => return None,
            (Some(integer), _) => return Some(make.atom(Atom::Int(integer.get()))),
            (_, Some(truth)) => return Some(make.atom(Atom::Bool(truth))),
            _ if value.is(Kind::Symbol) => return Some(make.name(Symbol(value.tag()).into())),
            _ if value.is(Kind::Pair) || value == Value::NIL => {
                let mut spine = Spine::new(heap, value);
                let items = spine.by_ref().map(|pair| heap.field(pair, CAR)).collect();
                (items, (!spine.rest.is(Kind::Pair)).then_some(spine.rest)?)
            }
            _ if Object::Vector.includes(value) => (fields(heap, value).collect(), Value::NIL),
            _ => return Some(make.atom(Atom::Held(self.machine.new_global(value)))),
        };
        open.insert(value).then_some(())?;
        let mut convert = |item| descend(|| self.datum(item, data, make, open));
        let items = items.into_iter().map(&mut convert).collect::<Option<_>>()?;
        let tail = if tail == Value::NIL { None } else { Some(convert(tail)?) };
        open.remove(&value);
        Some(if Object::Vector.includes(value) {
            make.vector(items)
        } else {
            make.joined(items, tail)
        })
    }

    #[inline(never)]
    fn load(&mut self, call: Arguments) -> Outcome {
        let (path, place) =
            (self.machine.heap.text(self.argument(call, 0)), self.code.sites.place(call.site));
        let (source, is_known) =
            self.code.loader.enter(path, place).map_err(|error| self.refuse(*error))?;
        let outcome = match self.machine.recorder.clone() {
            _ if is_known && call.builtin == Require => Ok(()),
            // A derivation would drown in the definitions of a library.
            Some(recorder) => recorder.ignoring(|| self.run_file(&source, call)),
            None => self.run_file(&source, call),
        };
        if outcome.is_err() && !is_known {
            self.code.loader.forget_current();
        }
        self.code.loader.leave();
        outcome.map(|()| Value::UNSPECIFIED)
    }

    fn run_file(&mut self, source: &Source, call: Arguments) -> Outcome<()> {
        self.machine.keep_code(source.text().len(), call.site)?;
        let (ast, items) = descend(|| parse_runnable(source, self.dialect, Unit::Program))
            .map_err(|mut errors| {
                let place = self.code.sites.place(call.site);
                self.refuse(errors.swap_remove(0).label_at(place, "loaded here"))
            })?;
        self.code.inlined_builtins.assigned.extend(assigned_builtins(&ast, self.dialect));
        let mut data = Data::new(ast, self.dialect, &mut self.code.environment.symbols);
        items.into_iter().try_for_each(|item| {
            data.forget_made();
            self.run_item(&data, item, call.top(), call.site).map(drop)
        })
    }

    fn refuse(&mut self, error: Diagnostic) -> Halted {
        self.machine.fail(Diagnostic { phase: Phase::Runtime, ..error })
    }
}
