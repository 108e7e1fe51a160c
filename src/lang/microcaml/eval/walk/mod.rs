//! The evaluator: a walk over the resolved tree.

mod call;
mod operator;
mod record;

use super::fault::{self, Side};
use super::resolved::{Call, Code, MicroCamlNode, Node};
use super::value::ValueDescription;
use crate::diagnostic::Diagnostic;
use crate::lang::microcaml::syntax::ast::{Ast, ExprId, ExprKind};
use crate::runtime::{
    CallSite, Context, Frame, Halted, Int, Machine, Outcome, Prepared, Site, Sites, Value, Walker,
};

pub(super) struct Evaluator<'a> {
    /// Owned, not borrowed, to save a load on every access.
    pub machine: Machine,
    pub code: &'a Code,
    pub sites: &'a Sites<ExprKind>,
}

impl AsMut<Machine> for Evaluator<'_> {
    fn as_mut(&mut self) -> &mut Machine {
        &mut self.machine
    }
}

impl<'a> Walker<'a> for Evaluator<'a> {
    type Language = MicroCamlNode;

    #[inline(always)]
    fn language_node(&mut self, node: &'a MicroCamlNode, frame: Frame) -> Outcome {
        match node {
            MicroCamlNode::Global(id) => Ok(self.machine.global(*id)),
            MicroCamlNode::CellContents(cell) => self.cell_contents(cell, frame),
            MicroCamlNode::Unbound(site) => self.unbound(*site),
            MicroCamlNode::Not(operand, site) => self.not(operand, frame, *site),
            MicroCamlNode::Add(node) => self.arithmetic(node, frame, |a, b| Some(a.add(b))),
            MicroCamlNode::Subtract(node) => {
                self.arithmetic(node, frame, |a, b| Some(a.subtract(b)))
            }
            MicroCamlNode::Multiply(node) => {
                self.arithmetic(node, frame, |a, b| Some(a.multiply(b)))
            }
            MicroCamlNode::Divide(node) => self.arithmetic(node, frame, Int::divide),
            MicroCamlNode::Compare(node, comparison) => self.comparison(node, frame, *comparison),
            MicroCamlNode::Concat(node) => self.concatenation(node, frame),
            MicroCamlNode::And(node) => self.logic(node, frame, false),
            MicroCamlNode::Or(node) => self.logic(node, frame, true),
            MicroCamlNode::Record(record) => self.record(&record.0, record.1, frame),
            MicroCamlNode::Select(selection) => self.select(selection, frame),
            MicroCamlNode::Cell(cell) => self.cell(&cell.0, cell.1, frame),
        }
    }

    fn bad_guard(&mut self, guard: Value, site: Site) -> Halted {
        self.wrong_type(guard, Side::Left, site)
    }

    #[inline(always)]
    fn context(&mut self) -> Context<'_, MicroCamlNode> {
        Context::new(&mut self.machine, &self.code.functions, &())
    }

    #[inline(always)]
    fn prepare(&mut self, call: &'a Call, frame: Frame) -> Outcome<Prepared<'a, MicroCamlNode>> {
        self.prepare_application(call, frame)
    }
}

impl<'a> Evaluator<'a> {
    #[inline(never)]
    fn not(&mut self, operand: &'a Node, frame: Frame, site: Site) -> Outcome {
        let value = self.operand(operand, frame)?;
        let truth = value.as_bool().ok_or_else(|| self.wrong_type(value, Side::Left, site))?;
        Ok(Value::bool(!truth))
    }

    #[inline(never)]
    fn cell(&mut self, contents: &'a Node, call_site: CallSite, frame: Frame) -> Outcome {
        let slot = call_site.top_in(frame);
        self.machine.stack[slot] = self.machine.new_cell(Value::ZERO, slot, call_site.site)?;
        let value = self.operand(contents, frame)?;
        self.machine.heap.set_field(self.machine.stack[slot], 0, value);
        Ok(self.machine.stack[slot])
    }

    #[inline(never)]
    fn cell_contents(&mut self, cell: &'a Node, frame: Frame) -> Outcome {
        let cell = self.operand(cell, frame)?;
        Ok(self.machine.heap.field(cell, 0))
    }

    fn seen(&self, value: Value) -> ValueDescription {
        ValueDescription::new(&self.machine.heap, value)
    }

    #[cold]
    #[inline(never)]
    fn unbound(&mut self, site: Site) -> Outcome {
        Err(self.fail(fault::unbound, site))
    }

    #[cold]
    #[inline(never)]
    fn wrong_type(&mut self, value: Value, side: Side, site: Site) -> Halted {
        let found = self.seen(value);
        self.fail(|ast, id| fault::wrong_type(ast, id, side, &found), site)
    }

    fn fail(&mut self, error: impl FnOnce(&Ast, ExprId) -> Diagnostic, site: Site) -> Halted {
        let (ast, id) = self.sites.find(site);
        self.machine.fail(error(ast, id))
    }
}
