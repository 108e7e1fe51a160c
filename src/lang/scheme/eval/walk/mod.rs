//! The evaluator: a walk over the resolved tree.

mod builtin;
mod call;
mod list;
mod number;
mod operation;
mod sicp;
mod tracer;

use super::fast_path::Division;
use super::fault::Fault;
use super::printer::ValuePrinter;
use super::resolved::{
    Assign, Call, Code, Constants, Functions, Node, Purpose, SchemeNode, Target,
};
use super::value::are_same;
use crate::diagnostic::{Diagnostic, Phase};
use crate::lang::Host;
use crate::lang::scheme::syntax::builtin::Builtin;
use crate::lang::scheme::syntax::dialect::Dialect;
use crate::runtime::{
    CallSite, Context, Frame, GlobalId, Halted, Kind, Machine, Outcome, Prepared, Site, Symbol,
    Value, Walker,
};

pub(super) struct Evaluator<'a> {
    /// Owned, not borrowed, to save a load on every access.
    pub machine: Machine,
    functions: &'a Functions,
    pub code: &'a mut Code,
    pub dialect: Dialect,
    state: &'a mut State,
    host: &'a mut dyn Host,
    /// While calls are being left early: the slot of the continuation that was called.
    /// `None` for `exit`.
    escaping_to: Option<usize>,
}

/// What lasts from one evaluation to the next, outside the heap.
#[derive(Default)]
pub(super) struct State {
    pub division: Division,
    random: Option<fastrand::Rng>,
    /// The host's clock when it was first read.
    epoch: Option<u64>,
}

impl AsMut<Machine> for Evaluator<'_> {
    fn as_mut(&mut self) -> &mut Machine {
        &mut self.machine
    }
}

impl<'a> Walker<'a> for Evaluator<'a> {
    type Language = SchemeNode;

    #[inline(always)]
    fn language_node(&mut self, node: &'a SchemeNode, frame: Frame) -> Outcome {
        match node {
            SchemeNode::Global(id, site) => self.bound(self.machine.global(*id), *site),
            SchemeNode::CellContents(cell, site) => self.cell_contents(cell, frame, *site),
            SchemeNode::Malformed(error) => self.malformed(error),
            SchemeNode::Assign(assign) => self.assign(assign, frame),
            SchemeNode::Boolean(guard, site) => self.boolean(guard, frame, *site),
            SchemeNode::IsAmong(slot, constants) => self.is_among(*slot, constants, frame),
            SchemeNode::Cell(cell) => self.cell(&cell.0, cell.1, frame),
            SchemeNode::Builtin(builtin, call) => match &*call.arguments {
                _ if self.is_redefined(*builtin, call) => self.call(call, frame),
                [only] => self.unary(*builtin, only, call.call_site, frame),
                [first, second] => self.binary(*builtin, first, second, call.call_site, frame),
                _ => self.any_count(*builtin, call, frame),
            },
        }
    }

    fn bad_guard(&mut self, guard: Value, site: Site) -> Halted {
        self.fail(Fault::GuardInStrictMode(guard), site)
    }

    #[inline(always)]
    fn context(&mut self) -> Context<'_, SchemeNode> {
        Context::new(&mut self.machine, self.functions, &self.state.division)
    }

    #[inline(always)]
    fn tail_call_in(&self, node: &'a SchemeNode) -> Option<&'a Call> {
        match node {
            SchemeNode::Builtin(builtin, call) if self.is_redefined(*builtin, call) => Some(call),
            _ => None,
        }
    }

    #[inline(always)]
    fn prepare(&mut self, call: &'a Call, frame: Frame) -> Outcome<Prepared<'a, SchemeNode>> {
        self.prepare_call(call, frame)
    }
}

impl<'a> Evaluator<'a> {
    pub fn new(
        machine: Machine,
        functions: &'a Functions,
        code: &'a mut Code,
        state: &'a mut State,
        host: &'a mut dyn Host,
    ) -> Self {
        let dialect = code.environment.dialect;
        Self { machine, functions, code, dialect, state, host, escaping_to: None }
    }

    /// One that has just been defined.
    pub fn global(&self, name: Symbol) -> Value {
        let id = self.code.globals.get(self.code.environment.symbols.text(name));
        id.map_or(Value::UNSPECIFIED, |id| self.machine.global(id))
    }

    #[inline(always)]
    fn bound(&mut self, global: Value, site: Site) -> Outcome {
        if global == Value::UNASSIGNED { self.unbound(site) } else { Ok(global) }
    }

    #[cold]
    #[inline(never)]
    fn unbound(&mut self, site: Site) -> Outcome {
        Err(self.fail(Fault::Unbound, site))
    }

    #[inline(never)]
    fn cell_contents(&mut self, cell: &'a Node, frame: Frame, site: Site) -> Outcome {
        let cell = self.operand(cell, frame)?;
        match self.machine.heap.field(cell, 0) {
            Value::UNASSIGNED => Err(self.fail(Fault::NotDefinedYet, site)),
            value => Ok(value),
        }
    }

    #[inline(never)]
    fn cell(&mut self, contents: &'a Node, call_site: CallSite, frame: Frame) -> Outcome {
        let contents = self.operand(contents, frame)?;
        self.machine.new_cell(contents, call_site.top_in(frame), call_site.site)
    }

    #[inline(never)]
    fn assign(&mut self, assign: &'a Assign, frame: Frame) -> Outcome {
        let value = self.operand(&assign.value, frame)?;
        match assign.target {
            Target::Slot(slot) => self.machine.stack[frame + slot as usize] = value,
            Target::Cell(ref cell) => {
                let cell = self.operand(cell, frame)?;
                self.machine.heap.set_field(cell, 0, value);
            }
            Target::Global(id) => {
                if assign.purpose == Purpose::Set {
                    self.bound(self.machine.global(id), assign.site)?;
                }
                if self.machine.global(id).is(Kind::Builtin) {
                    self.note_redefinition(id);
                }
                self.machine.set_global(id, value);
            }
        }
        Ok(if assign.purpose == Purpose::Define { value } else { Value::UNSPECIFIED })
    }

    #[cold]
    fn note_redefinition(&mut self, name: GlobalId) {
        if self.code.inlined_builtins.trusted.contains(&name) {
            self.code.inlined_builtins.was_redefined = true;
            self.machine.disable_fast_paths();
        }
    }

    #[inline(always)]
    fn is_redefined(&self, builtin: Builtin, call: &Call) -> bool {
        self.code.inlined_builtins.was_redefined
            && matches!(call.callee, Node::Language(SchemeNode::Global(id, _)) if self.machine.global(id) != builtin.value())
    }

    #[inline(never)]
    fn boolean(&mut self, guard: &'a Node, frame: Frame, site: Site) -> Outcome {
        let value = self.operand(guard, frame)?;
        value.as_bool().map(|_| value).ok_or_else(|| self.bad_guard(value, site))
    }

    #[inline(never)]
    fn is_among(&self, slot: u32, constants: &Constants, frame: Frame) -> Outcome {
        let key = self.machine.local(frame, slot);
        let is_key = |&id| are_same(&self.machine.heap, self.machine.global(id), key);
        Ok(Value::bool(constants.0.contains(&key) || constants.1.iter().any(is_key)))
    }

    pub fn printer(&self) -> ValuePrinter<'_> {
        ValuePrinter { code: self.code, functions: self.functions, heap: &self.machine.heap }
    }

    #[cold]
    #[inline(never)]
    fn malformed(&mut self, error: &Diagnostic) -> Outcome {
        Err(self.machine.fail(Diagnostic { phase: Phase::Runtime, ..error.clone() }))
    }

    #[cold]
    #[inline(never)]
    fn fail(&mut self, fault: Fault, site: Site) -> Halted {
        let error = fault.diagnostic(self.printer(), site);
        self.machine.fail(error)
    }
}
