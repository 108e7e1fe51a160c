//! Calls. One that gives a function all its arguments at once makes no closure on the way.

use super::Evaluator;
use crate::lang::microcaml::eval::fault;
use crate::lang::microcaml::eval::resolved::{Call, Function, MicroCamlNode, Node};
use crate::runtime::{Frame, Halted, Kind, Outcome, Prepared, Site, Value, Walker};

impl<'a> Evaluator<'a> {
    #[inline(always)]
    pub(super) fn prepare_application(
        &mut self,
        call: &'a Call,
        frame: Frame,
    ) -> Outcome<Prepared<'a, MicroCamlNode>> {
        let callee = match call.callee {
            Node::Language(MicroCamlNode::Global(id)) => self.machine.global(id),
            Node::Local(slot) => self.machine.local(frame, slot),
            _ => self.operand(&call.callee, frame)?,
        };
        let function =
            callee.is(Kind::Closure).then(|| &self.code.functions[callee.tag() as usize]);
        let Some(function) = function.filter(|it| it.arity == call.arguments.len()) else {
            return self.prepare_stepwise(call, frame, callee);
        };
        let mut slot = call.call_site.top_in(frame);
        self.machine.stack[slot] = callee;
        for argument in &call.arguments {
            slot += 1;
            self.machine.stack[slot] = self.operand(&argument.value, frame)?;
        }
        Ok(Prepared::Ready(function))
    }

    /// The general case: too few arguments or too many, or a callee that already holds some.
    #[inline(never)]
    fn prepare_stepwise(
        &mut self,
        call: &'a Call,
        frame: Frame,
        mut callee: Value,
    ) -> Outcome<Prepared<'a, MicroCamlNode>> {
        let top = call.call_site.top_in(frame);
        let first = self.machine.held.len();
        let mut arguments = &call.arguments[..];
        loop {
            let function = self.hold_callee(callee, arguments[0].site)?;
            let wanted = function.arity + 1 - (self.machine.held.len() - first);
            let (given, later) = arguments.split_at(wanted.min(arguments.len()));
            for argument in given {
                let value = self.operand(&argument.value, frame)?;
                self.machine.held.push(value);
            }
            if given.len() < wanted {
                if self.machine.is_recording() {
                    self.show_remainder(first, top, call.call_site.site)?;
                }
                return self.partial(first, top, call.call_site.site).map(Prepared::Done);
            }
            let site = given[wanted - 1].site;
            self.machine.ensure_stack(top + function.arity + 1, site)?;
            for (slot, value) in
                self.machine.stack[top..].iter_mut().zip(self.machine.held.drain(first..))
            {
                *slot = value;
            }
            if later.is_empty() {
                return Ok(Prepared::Ready(function));
            }
            callee = self.enter(function, top, site)?;
            arguments = later;
        }
    }

    /// Holds a callee's closure, then any arguments that it already has.
    #[inline(always)]
    fn hold_callee(&mut self, callee: Value, site: Site) -> Outcome<&'a Function> {
        let machine = &mut self.machine;
        if callee.is(Kind::Closure) {
            machine.held.push(callee);
        } else if callee.is(Kind::Partial) {
            machine.held.extend(
                (0..machine.heap.length(callee)).map(|index| machine.heap.field(callee, index)),
            );
        } else {
            return Err(self.not_a_function(callee, site));
        }
        Ok(&self.code.functions[callee.tag() as usize])
    }

    /// Records the `fun` that is left of what is held from `first` on.
    #[cold]
    fn show_remainder(&mut self, first: usize, top: usize, site: Site) -> Outcome<()> {
        let (held, code) = (self.machine.held.len() - first, self.code);
        let Some(remainders) = code.remainders.get(&self.machine.held[first].tag()) else {
            return Ok(());
        };
        self.machine.ensure_stack(top + held, site)?;
        self.machine.stack[top..top + held].copy_from_slice(&self.machine.held[first..]);
        self.eval(&remainders[held - 2], top).map(drop)
    }

    /// Packs what is held from `first` on into a partial application.
    #[inline(always)]
    fn partial(&mut self, first: usize, top: usize, site: Site) -> Outcome {
        let machine = &mut self.machine;
        machine.room_for_object(machine.held.len() - first, top, site)?;
        let partial =
            machine.heap.object(Kind::Partial, machine.held[first].tag(), &machine.held[first..]);
        machine.held.truncate(first);
        Ok(partial)
    }

    #[cold]
    #[inline(never)]
    fn not_a_function(&mut self, callee: Value, site: Site) -> Halted {
        let found = self.seen(callee);
        self.fail(|ast, id| fault::not_a_function(ast, id, &found), site)
    }
}
