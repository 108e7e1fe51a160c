//! The evaluator: a walk over the resolved tree.
//!
//! `eval` only dispatches. Each kind of node has a function of its own, so that a deep recursion
//! pays for small native frames.

mod call;
mod operator;

use super::ast::{Ast, ExprId};
use super::fault::{Fault, Side};
use super::resolved::{Closure, Function, If, Let, Node};
use super::value::Seen;
use crate::runtime::{Halted, Int, Kind, Machine, Outcome, Site, Sites, Value, on_new_segment};

/// The index on the machine's stack of the current frame's slot 0.
type Frame = usize;

pub(super) struct Evaluator<'a> {
    /// Owned, not borrowed, to save a load on every access.
    pub machine: Machine,
    pub functions: &'a [Function],
    pub sites: &'a Sites<Ast>,
}

impl AsMut<Machine> for Evaluator<'_> {
    fn as_mut(&mut self) -> &mut Machine {
        &mut self.machine
    }
}

impl<'a> Evaluator<'a> {
    pub fn run(&mut self, main: &'a Function) -> Outcome {
        self.machine.ensure_stack(main.frame_size, main.site)?;
        self.eval_with_stack(&main.body, 0, main.site)
    }

    /// Evaluates a node, with no native call if it is a variable or a constant.
    #[inline(always)]
    fn operand(&mut self, node: &'a Node, frame: Frame) -> Outcome {
        if let Node::Local(slot) = *node {
            Ok(self.local(slot, frame))
        } else if let Node::Constant(value) = *node {
            Ok(value)
        } else {
            self.eval(node, frame)
        }
    }

    #[inline(always)]
    fn local(&self, slot: u32, frame: Frame) -> Value {
        self.machine.stack[frame + slot as usize]
    }

    #[inline(always)]
    fn captured(&self, index: u32, frame: Frame) -> Value {
        self.machine.heap.field(self.local(0, frame), index as usize)
    }

    #[inline(never)]
    fn eval(&mut self, node: &'a Node, frame: Frame) -> Outcome {
        match node {
            Node::Constant(value) => Ok(*value),
            Node::Local(slot) => Ok(self.local(*slot, frame)),
            Node::Captured(index) => Ok(self.captured(*index, frame)),
            Node::Global(id) => Ok(self.machine.global(*id)),
            Node::CellContents(cell) => self.cell_contents(cell, frame),
            Node::Unbound(site) => self.unbound(*site),
            Node::Not(operand, site) => self.not(operand, frame, *site),
            Node::Add(node) => self.arithmetic(node, frame, |a, b| Some(a.add(b))),
            Node::Subtract(node) => self.arithmetic(node, frame, |a, b| Some(a.subtract(b))),
            Node::Multiply(node) => self.arithmetic(node, frame, |a, b| Some(a.multiply(b))),
            Node::Divide(node) => self.arithmetic(node, frame, Int::divide),
            Node::Compare(node, comparison) => self.comparison(node, frame, *comparison),
            Node::Concat(node) => self.concatenation(node, frame),
            Node::And(node) => self.logic(node, frame, |a, b| a & b),
            Node::Or(node) => self.logic(node, frame, |a, b| a | b),
            Node::If(_) | Node::Let(_) | Node::LetRec(_) => self.compound(node, frame),
            Node::Closure(closure) => self.closure(closure, frame),
            Node::Call(call) => self.call(call, frame),
            Node::TailCall(call) => self.tail_calls(call, frame),
            Node::StackCheck(inner, site) => self.eval_with_stack(&inner.0, frame, *site),
        }
    }

    #[inline(never)]
    fn eval_with_stack(&mut self, node: &'a Node, frame: Frame, site: Site) -> Outcome {
        if self.machine.native_stack_is_low() {
            on_new_segment(self, site, |evaluator| evaluator.eval(node, frame))
        } else {
            self.eval(node, frame)
        }
    }

    #[inline(never)]
    fn compound(&mut self, node: &'a Node, frame: Frame) -> Outcome {
        let last = self.select(node, frame)?;
        self.operand(last, frame)
    }

    /// Runs guards and bindings, as far as the node that gives the whole its value.
    #[inline(always)]
    fn select(&mut self, mut node: &'a Node, frame: Frame) -> Outcome<&'a Node> {
        loop {
            while let Node::If(choice) = node {
                node = self.branch(choice, frame)?;
            }
            node = match node {
                Node::Let(binding) => {
                    let value = self.operand(&binding.value, frame)?;
                    self.machine.stack[frame + binding.slot as usize] = value;
                    &binding.body
                }
                Node::LetRec(binding) => self.bind_recursively(binding, frame)?,
                Node::StackCheck(inner, _) if !self.machine.native_stack_is_low() => &inner.0,
                _ => return Ok(node),
            };
        }
    }

    #[inline(always)]
    fn branch(&mut self, node: &'a If, frame: Frame) -> Outcome<&'a Node> {
        let truth = match &node.guard {
            Node::Compare(operands, comparison) => self.compare(operands, frame, *comparison)?,
            guard => self.boolean(guard, frame, node.site)?,
        };
        Ok(if truth { &node.then } else { &node.otherwise })
    }

    /// Evaluates the guard of an `if`, or the operand of a `not`.
    #[inline(always)]
    fn boolean(&mut self, node: &'a Node, frame: Frame, site: Site) -> Outcome<bool> {
        let value = self.operand(node, frame)?;
        value.as_bool().ok_or_else(|| self.wrong_type(value, Side::Left, site))
    }

    #[inline(never)]
    fn not(&mut self, operand: &'a Node, frame: Frame, site: Site) -> Outcome {
        Ok(Value::bool(!self.boolean(operand, frame, site)?))
    }

    #[inline(never)]
    fn bind_recursively(&mut self, binding: &'a Let, frame: Frame) -> Outcome<&'a Node> {
        let slot = frame + binding.slot as usize;
        self.machine.stack[slot] = self.machine.new_cell(Value::ZERO, slot, binding.site)?;
        let value = self.eval(&binding.value, frame)?;
        self.machine.heap.set_field(self.machine.stack[slot], 0, value);
        Ok(&binding.body)
    }

    #[inline(never)]
    fn cell_contents(&mut self, cell: &'a Node, frame: Frame) -> Outcome {
        let cell = self.operand(cell, frame)?;
        Ok(self.machine.heap.field(cell, 0))
    }

    #[inline(never)]
    fn closure(&mut self, node: &'a Closure, frame: Frame) -> Outcome {
        let count = node.captures.len();
        self.machine.room_for_object(count, frame + node.top as usize, node.site)?;
        let closure = self.machine.heap.begin_object(Kind::Closure, node.function, count);
        for variable in &node.captures {
            let value = self.operand(variable, frame)?;
            self.machine.heap.push_field(value);
        }
        Ok(closure)
    }

    fn seen(&self, value: Value) -> Seen {
        Seen::new(&self.machine.heap, value)
    }

    #[cold]
    #[inline(never)]
    fn unbound(&mut self, site: Site) -> Outcome {
        Err(self.fail(Fault::Unbound, site))
    }

    #[cold]
    #[inline(never)]
    fn wrong_type(&mut self, value: Value, side: Side, site: Site) -> Halted {
        self.fail(Fault::WrongType(side, self.seen(value)), site)
    }

    fn fail(&mut self, fault: Fault, site: Site) -> Halted {
        let (ast, index) = self.sites.find(site);
        self.machine.fail(fault.diagnostic(ast, ExprId::new(index)))
    }
}
