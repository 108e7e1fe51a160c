//! The evaluator of both dialects: a walk over the resolved tree.

mod builtin;
mod call;
mod field;

use std::ops::Range;

use super::fault::Fault;
use super::object::{ClassId, Shapes};
use super::resolved::{Assign, Call, Code, RubeNode, Target};
use super::value::ValuePrinter;
use crate::diagnostic::{Diagnostic, Exception, Phase};
use crate::lang::Host;
use crate::runtime::{
    CallSite, Context, Frame, Halted, Kind, Machine, Outcome, Prepared, Site, Value, Walker,
};

pub(super) struct Evaluator<'a> {
    /// Owned, not borrowed, to save a load on every access.
    pub machine: Machine,
    code: &'a Code,
    shapes: &'a mut Shapes,
    host: &'a mut dyn Host,
}

impl AsMut<Machine> for Evaluator<'_> {
    fn as_mut(&mut self) -> &mut Machine {
        &mut self.machine
    }
}

impl<'a> Walker<'a> for Evaluator<'a> {
    type Language = RubeNode;

    #[inline(always)]
    fn language_node(&mut self, node: &'a RubeNode, frame: Frame) -> Outcome {
        match node {
            RubeNode::Variable(slot, site) => {
                self.assigned(self.machine.local(frame, *slot), *site)
            }
            RubeNode::Global(id, site) => self.assigned(self.machine.global(*id), *site),
            RubeNode::Unbound(site) => self.failure(Fault::Unbound, *site),
            RubeNode::BadRegex(errors) => self.bad_regex(&errors[0]),
            RubeNode::Assign(assign) => self.assign(assign, frame),
            RubeNode::Prologue(locals) => self.prologue(locals, frame),
            RubeNode::New(class, call_site) => self.new_named(*class, *call_site, frame),
            RubeNode::Class(class, call_site) => self.new_class(*class, *call_site, frame),
            RubeNode::Read(field) => self.read(field, frame),
            RubeNode::Write(field) => self.write(field, frame),
            RubeNode::Operator(call, builtin) => self.operator(call, *builtin, frame),
        }
    }

    fn bad_guard(&mut self, guard: Value, site: Site) -> Halted {
        self.fail(Fault::Guard(guard), site)
    }

    #[inline(always)]
    fn context(&mut self) -> Context<'_, RubeNode> {
        Context::new(&mut self.machine, self.code, self.shapes)
    }

    #[inline(always)]
    fn prepare(&mut self, call: &'a Call, frame: Frame) -> Outcome<Prepared<'a, RubeNode>> {
        let receiver = self.operand(&call.receiver, frame)?;
        self.prepare_with(receiver, call, frame)
    }
}

impl<'a> Evaluator<'a> {
    pub fn new(
        machine: Machine,
        code: &'a Code,
        shapes: &'a mut Shapes,
        host: &'a mut dyn Host,
    ) -> Self {
        Self { machine, code, shapes, host }
    }

    #[inline(always)]
    fn assigned(&mut self, value: Value, site: Site) -> Outcome {
        if value == Value::UNASSIGNED { self.unassigned(site) } else { Ok(value) }
    }

    #[cold]
    #[inline(never)]
    fn unassigned(&mut self, site: Site) -> Outcome {
        self.failure(Fault::Unassigned, site)
    }

    #[inline(never)]
    fn prologue(&mut self, locals: &Range<u32>, frame: Frame) -> Outcome {
        self.machine.stack[frame + locals.start as usize..frame + locals.end as usize]
            .fill(Value::UNASSIGNED);
        Ok(Value::NIL)
    }

    #[inline(never)]
    fn assign(&mut self, assign: &'a Assign, frame: Frame) -> Outcome {
        let value = self.operand(&assign.value, frame)?;
        match assign.target {
            Target::Slot(slot) => self.machine.stack[frame + slot as usize] = value,
            Target::Global(id) => self.machine.set_global(id, value),
            Target::Receiver(site) => return self.failure(Fault::AssignmentToSelf, site),
        }
        Ok(value)
    }

    /// Each evaluation of `class ... end` gives a class with an identity of its own.
    #[inline(never)]
    fn new_class(&mut self, class: ClassId, call_site: CallSite, frame: Frame) -> Outcome {
        self.machine.room_for_object(0, call_site.top_in(frame), call_site.site)?;
        Ok(self.machine.heap.object(Kind::Class, class.0, &[]))
    }

    pub fn printer(&self) -> ValuePrinter<'_> {
        ValuePrinter { code: self.code, heap: &self.machine.heap, shapes: self.shapes }
    }

    #[cold]
    #[inline(never)]
    fn bad_regex(&mut self, error: &Diagnostic) -> Outcome {
        Err(self.machine.fail(Diagnostic {
            phase: Phase::Runtime,
            ..error.clone().raising(Exception::EvalError)
        }))
    }

    #[cold]
    #[inline(never)]
    fn fail(&mut self, fault: Fault, site: Site) -> Halted {
        let error = fault.diagnostic(self.printer(), site);
        self.machine.fail(error)
    }

    #[cold]
    #[inline(never)]
    fn failure(&mut self, fault: Fault, site: Site) -> Outcome {
        Err(self.fail(fault, site))
    }
}
