//! From core forms to the resolved tree.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::resolved::{
    Assign, Call, Code, Constants, Function, Functions, If, Node, Purpose, SchemeNode, Target,
};
use super::trace;
use super::value::{Object, character, new_number, predefined};
use crate::lang::scheme::syntax::ast::Datum;
use crate::lang::scheme::syntax::atom::Atom;
use crate::lang::scheme::syntax::builtin::Builtin;
use crate::lang::scheme::syntax::data::Data;
use crate::lang::scheme::syntax::dialect::Dialect;
use crate::lang::scheme::syntax::expand::{Environment, expand};
use crate::lang::scheme::syntax::form::{
    Expansion, Form, Forms, Lambda, Reference, Variable, VariableId, Written,
};
use crate::runtime::{
    CallSite, Closure, GlobalId, Home, Int, Kind, Machine, Outcome, Position, Probe, Resolving,
    Scopes, Site, Slot, Symbol, Truth, Uses, Value,
};
use crate::source::Span;
use crate::stack::descend;
use crate::syntax::NodeId;
use crate::syntax::lexical::integer;

/// A top-level expression, ready to run.
pub(super) struct Resolved {
    /// It has no parameters.
    pub main: Function,
    /// The name, if it is a `define` or a `begin` that ends in one.
    pub defined: Option<Symbol>,
}

/// Expands and resolves one. The stack is in use below `live`, if a run is in progress.
pub(super) fn resolve(
    data: &Data,
    item: NodeId,
    code: &mut Code,
    functions: &Functions,
    machine: &mut Machine,
    live: usize,
) -> Outcome<Resolved> {
    let Expansion { forms, variables, root, expressions, .. } =
        expand(data, item, &mut code.environment);
    let forms = Arc::new(forms);
    let first_site = code.sites.add(&forms, machine);
    let mut resolver = Resolver {
        data,
        forms: &forms,
        variables: &variables,
        expressions: &expressions,
        uses: machine.is_recording().then(Uses::default),
        literals: FxHashMap::default(),
        procedures: FxHashMap::default(),
        slots: vec![Slot::default(); variables.len()],
        first_site,
        code,
        functions,
        machine,
        live,
        scopes: Scopes::default(),
    };
    // Not in tail position, so that the outermost call always shows in a call chain.
    let body = resolver.expr(root, 0, Position::Inner)?;
    let main = Function::new(0, resolver.scopes.frame_size(), body, first_site.of(root));
    Ok(Resolved { main, defined: name_defined_last(&forms, root, data.dialect) })
}

fn name_defined_last(forms: &Forms, mut id: NodeId, dialect: Dialect) -> Option<Symbol> {
    loop {
        id = match forms[id].kind {
            Form::Sequence(first, rest) => {
                let has_no_value =
                    dialect == Dialect::Sicp && matches!(forms[rest].kind, Form::Unspecified);
                if has_no_value { first } else { rest }
            }
            Form::Define { target: Reference::Global(name), .. } => return Some(name),
            _ => return None,
        };
    }
}

struct Resolver<'a> {
    data: &'a Data,
    forms: &'a Forms,
    variables: &'a [Variable],
    expressions: &'a [(NodeId, Span, Written)],
    uses: Option<Uses<Reference>>,
    /// The constants that have an identity, by their form, so that a function and its twin share them.
    literals: FxHashMap<usize, GlobalId>,
    procedures: FxHashMap<usize, Value>,
    /// Where each variable is, once its binding has been met.
    slots: Vec<Slot>,
    first_site: Site,
    code: &'a mut Code,
    functions: &'a Functions,
    machine: &'a mut Machine,
    live: usize,
    scopes: Scopes,
}

impl Resolving for Resolver<'_> {
    type Language = SchemeNode;
    type Variable = Reference;

    fn scopes(&mut self) -> &mut Scopes {
        &mut self.scopes
    }

    fn site(&self, id: NodeId) -> Site {
        self.first_site.of(id)
    }

    fn machine(&self) -> &Machine {
        self.machine
    }

    fn uses(&mut self) -> &mut Option<Uses<Reference>> {
        &mut self.uses
    }

    fn probes(&mut self, id: NodeId, top: u32, mark: usize) -> Vec<Probe> {
        let outside = self.scopes.slot(top);
        let is_free =
            |used| !matches!(used, Reference::Local(id) if self.slots[id.0 as usize] >= outside);
        let free = self.uses.as_mut().map(|uses| uses.since(mark, is_free)).unwrap_or_default();
        let first = self.expressions.partition_point(|(form, ..)| form.index() < id.index());
        let written = self.expressions[first..].iter().take_while(|&&(form, ..)| form == id);
        let probe = |&(_, span, written): &(NodeId, Span, Written)| {
            let variables = free.iter().filter_map(|&used| self.home(used)).collect();
            Probe { rule: trace::rule(written), place: self.forms.source.place(span), variables }
        };
        written.map(probe).collect()
    }
}

impl<'a> Resolver<'a> {
    fn expr(&mut self, id: NodeId, top: u32, position: Position) -> Outcome<Node> {
        self.probed(id, top, |resolver| resolver.bare_expr(id, top, position))
    }

    fn inner(&mut self, id: NodeId, top: u32) -> Outcome<Node> {
        self.expr(id, top, Position::Inner)
    }

    fn home(&mut self, used: Reference) -> Option<(Box<str>, Home)> {
        let text = |name| {
            Some(self.code.environment.symbols.text(name)).filter(|it| !Environment::is_hidden(it))
        };
        Some(match used {
            Reference::Global(name) => {
                (text(name)?.into(), Home::Global(self.code.globals.get(text(name)?)?))
            }
            Reference::Local(VariableId(index)) => {
                let name = text(self.variables[index as usize].name?.symbol)?;
                (name.into(), Home::Frame(self.scopes.reach(self.slots[index as usize])))
            }
        })
    }

    fn bare_expr(&mut self, id: NodeId, top: u32, position: Position) -> Outcome<Node> {
        let site = self.first_site.of(id);
        if let Form::Variable(reference) | Form::Set { target: reference, .. } = self.forms[id].kind
        {
            self.uses.iter_mut().for_each(|uses| uses.note(reference));
        }
        Ok(match self.forms[id].kind {
            Form::Constant(datum) => match self.constant(datum, site)? {
                value if value.is_on_heap() => {
                    let literal = self
                        .literals
                        .entry(id.index())
                        .or_insert_with(|| self.machine.new_global(value));
                    Node::Language(SchemeNode::Global(*literal, site))
                }
                value => Node::Constant(value),
            },
            Form::Builtin(builtin) => Node::Constant(builtin.value()),
            Form::Bool(truth) => Node::Constant(Value::bool(truth)),
            Form::Nil => Node::Constant(Value::NIL),
            Form::Unspecified => Node::Constant(Value::UNSPECIFIED),
            Form::Variable(Reference::Global(name)) => {
                Node::Language(SchemeNode::Global(self.global(name), site))
            }
            Form::Variable(Reference::Local(variable)) => match self.reach(variable) {
                cell if self.needs_cell(variable) => {
                    Node::Language(SchemeNode::CellContents(Box::new(cell), site))
                }
                node => node,
            },
            Form::Set { target, value, .. } => {
                self.assignment(target, value, Purpose::Set, CallSite { top, site })?
            }
            Form::Define { target, value, .. } => {
                self.assignment(target, value, Purpose::Define, CallSite { top, site })?
            }
            Form::If { guard, then, otherwise } => {
                let guard = match (self.inner(guard, top)?, self.data.dialect) {
                    (node, Dialect::Published) => Node::Language(SchemeNode::Boolean(
                        Box::new(node),
                        self.first_site.of(guard),
                    )),
                    (node, _) => node,
                };
                choice(
                    site,
                    guard,
                    self.expr(then, top, position)?,
                    self.expr(otherwise, top, position)?,
                )
            }
            Form::And(first, rest) => choice(
                site,
                self.inner(first, top)?,
                self.expr(rest, top, position)?,
                Node::Constant(Value::FALSE),
            ),
            Form::Or(first, rest) => {
                match (self.inner(first, top)?, self.expr(rest, top, position)?) {
                    (first, rest)
                        if self.code.inlined_builtins.is_certain && is_predicate(&first) =>
                    {
                        choice(site, first, Node::Constant(Value::TRUE), rest)
                    }
                    (value, rest) => {
                        let body = choice(site, Node::Local(top), Node::Local(top), rest);
                        Node::binding(top, value, body)
                    }
                }
            }
            Form::Sequence(first, rest) => {
                Node::binding(top, self.inner(first, top)?, self.expr(rest, top, position)?)
            }
            Form::IsAmong(variable, ref data) => {
                let mut constants = Constants(Vec::new(), Vec::new());
                for &datum in data {
                    match self.constant(datum, site)? {
                        value if value.is(Kind::Number) => {
                            constants.1.push(self.machine.new_global(value))
                        }
                        value => constants.0.extend((!value.is_on_heap()).then_some(value)),
                    }
                }
                Node::Language(SchemeNode::IsAmong(
                    self.slots[variable.0 as usize].index,
                    Box::new(constants),
                ))
            }
            Form::Lambda(ref lambda) => self.closure(lambda, None, CallSite { top, site })?,
            Form::Let { variable, value, body } => {
                let value = self.inner(value, top)?;
                let value = self.bind(variable, top, value, CallSite { top, site });
                Node::binding(top, value, self.expr(body, top + 1, position)?)
            }
            Form::Declare(ref variables, body) => {
                let slots: Vec<_> = variables.iter().copied().zip(top..).collect();
                self.with_slots(
                    &slots,
                    |_| Node::Constant(Value::UNASSIGNED),
                    body,
                    top + slots.len() as u32,
                    position,
                )?
            }
            Form::Call { callee, ref arguments, .. } => {
                self.call(callee, arguments, position, CallSite { top, site })?
            }
            Form::Malformed(ref error) => Node::Language(SchemeNode::Malformed(error.clone())),
        })
    }

    fn needs_cell(&self, variable: VariableId) -> bool {
        self.variables[variable.0 as usize].needs_cell()
    }

    fn reach(&mut self, variable: VariableId) -> Node {
        Node::variable(self.scopes.reach(self.slots[variable.0 as usize]))
    }

    /// Gives a variable its slot, and returns what to store there for it to have `value`.
    fn bind(&mut self, variable: VariableId, slot: u32, value: Node, call_site: CallSite) -> Node {
        self.slots[variable.0 as usize] = self.scopes.slot(slot);
        if self.needs_cell(variable) {
            Node::Language(SchemeNode::Cell(Box::new((value, call_site))))
        } else {
            value
        }
    }

    /// A body, run after each variable that needs a cell has one with its `initial` value in it.
    fn with_slots(
        &mut self,
        slots: &[(VariableId, u32)],
        initial: fn(u32) -> Node,
        body: NodeId,
        top: u32,
        position: Position,
    ) -> Outcome<Node> {
        let call_site = CallSite { top, site: self.first_site.of(body) };
        for (index, &(variable, slot)) in slots.iter().enumerate() {
            let value = self.bind(variable, slot, initial(slot), call_site);
            // A trace looks at variables before the program does.
            if matches!(value, Node::Language(SchemeNode::Cell(_)))
                || (self.uses.is_some() && matches!(value, Node::Constant(_)))
            {
                let rest = self.checked(body, top, |resolver| {
                    resolver.with_slots(&slots[index + 1..], initial, body, top, position)
                })?;
                return Ok(Node::binding(slot, value, rest));
            }
        }
        self.expr(body, top, position)
    }

    fn global(&mut self, name: Symbol) -> GlobalId {
        let Code { environment, globals, .. } = self.code;
        let name = environment.symbols.text(name);
        globals.get(name).unwrap_or_else(|| {
            let id = self
                .machine
                .new_global(predefined(name, environment.dialect).unwrap_or(Value::UNASSIGNED));
            globals.bind(name, id);
            id
        })
    }

    fn assignment(
        &mut self,
        target: Reference,
        value: NodeId,
        purpose: Purpose,
        call_site: CallSite,
    ) -> Outcome<Node> {
        let value = match (target, &self.forms[value].kind) {
            (Reference::Local(variable), Form::Lambda(lambda))
                if purpose == Purpose::Define && !self.needs_cell(variable) =>
            {
                self.probed(value, call_site.top, |resolver| {
                    resolver.closure(
                        lambda,
                        Some(variable),
                        CallSite { site: resolver.first_site.of(value), ..call_site },
                    )
                })?
            }
            _ => self.inner(value, call_site.top)?,
        };
        let target = match target {
            Reference::Global(name) => Target::Global(self.global(name)),
            Reference::Local(variable) if self.needs_cell(variable) => {
                Target::Cell(self.reach(variable))
            }
            Reference::Local(variable) => Target::Slot(self.slots[variable.0 as usize].index),
        };
        Ok(Node::Language(SchemeNode::Assign(Box::new(Assign {
            target,
            value,
            purpose,
            site: call_site.site,
        }))))
    }

    /// Inside the procedure that defines `own_name`, that variable is slot 0.
    fn closure(
        &mut self,
        lambda: &Lambda,
        own_name: Option<VariableId>,
        call_site: CallSite,
    ) -> Outcome<Node> {
        self.scopes.enter_function();
        let outside = own_name.map(|variable| {
            (variable, std::mem::replace(&mut self.slots[variable.0 as usize], self.scopes.slot(0)))
        });
        let parameters: Vec<_> =
            lambda.parameters.iter().map(|&(variable, _)| variable).zip(1..).collect();
        let top = parameters.len() as u32 + 1;
        let body = self.body(lambda.body, |it| {
            it.with_slots(&parameters, Node::Local, lambda.body, top, Position::Tail)
        })?;
        if let Some((variable, slot)) = outside {
            self.slots[variable.0 as usize] = slot;
        }
        let (frame_size, captures) = self.scopes.leave_function();

        let kind = if lambda.has_rest { Kind::VariadicClosure } else { Kind::Closure };
        let function = Function::new(parameters.len(), frame_size, body, call_site.site);
        let blank = Value::immediate(kind, self.functions.add(function) as u32);
        Ok(if captures.is_empty() {
            Node::Constant(*self.procedures.entry(lambda.body.index()).or_insert(blank))
        } else {
            Node::Closure(Box::new(Closure { blank, captures, call_site }))
        })
    }

    fn call(
        &mut self,
        callee: NodeId,
        arguments: &[NodeId],
        position: Position,
        call_site: CallSite,
    ) -> Outcome<Node> {
        // One that ends in a call of another must keep its place in the chain of tail calls.
        let is_leaf = |builtin| !matches!(builtin, Builtin::Apply | Builtin::CallWithValues);
        let builtin = self
            .stable_builtin(callee)
            .filter(|&it| is_leaf(it) && it.counts().contains(&arguments.len()));
        let callee = self.inner(callee, call_site.top)?;
        let slots = arguments.iter().zip(call_site.top + 1..);
        let arguments =
            slots.map(|(&argument, slot)| self.inner(argument, slot)).collect::<Outcome<_>>()?;
        let call = Call { callee, arguments, call_site };
        Ok(match builtin {
            Some(builtin) => Node::Language(SchemeNode::Builtin(builtin, Box::new(call))),
            None => Node::call(call, position),
        })
    }

    /// The built-in procedure that a callee can be taken to be. A trace shows it as any other.
    fn stable_builtin(&mut self, callee: NodeId) -> Option<Builtin> {
        let name = match self.forms[callee].kind {
            _ if self.uses.is_some() => return None,
            Form::Builtin(builtin) => return Some(builtin),
            Form::Variable(Reference::Global(name)) => name,
            _ => return None,
        };
        // By name: a global that merely holds a built-in procedure now may hold another later.
        let builtin = Builtin::named(self.code.environment.symbols.text(name), self.data.dialect)?;
        let (global, inlined_builtins) = (self.global(name), &mut self.code.inlined_builtins);
        if inlined_builtins.assigned.contains(&builtin)
            || self.machine.global(global) != builtin.value()
        {
            return None;
        }
        inlined_builtins.trusted.insert(global);
        Some(builtin)
    }

    /// The value of any datum, good until the next allocation.
    fn constant(&mut self, datum: NodeId, site: Site) -> Outcome {
        let (data, live) = (self.data, self.live);
        if let Datum::Vector(items) = &data[datum].kind {
            let first = self.machine.held.len();
            for &item in items {
                let item = descend(|| self.constant(item, site))?;
                self.machine.held.push(item);
            }
            self.machine.room_for_object(items.len(), live, site)?;
            let fields = self.machine.held.split_off(first);
            return Ok(self.machine.heap.object(Kind::Object, Object::Vector as u32, &fields));
        }
        let Some((items, tail)) = data.as_written(datum) else {
            return self.atom(data.atom(datum), site);
        };
        let mut list = tail.map_or(Ok(Value::NIL), |tail| descend(|| self.constant(tail, site)))?;
        for &item in items.iter().rev() {
            self.machine.held.push(list);
            let item = descend(|| self.constant(item, site))?;
            let rest = self.machine.release();
            list = self.machine.new_pair(item, rest, live, site)?;
        }
        Ok(list)
    }

    fn atom(&mut self, atom: Option<Atom>, site: Site) -> Outcome {
        let symbols = &mut self.code.environment.symbols;
        let symbol = |Symbol(number)| Value::immediate(Kind::Symbol, number);
        Ok(match atom.unwrap_or(Atom::Unspecified) {
            Atom::Name(name) => match integer(symbols.text(name.symbol)) {
                Some(signed) if self.data.dialect != Dialect::Sicp => Int::new(signed).into(),
                _ => symbol(name.symbol),
            },
            Atom::Int(value) => Int::new(value).into(),
            Atom::Number(number) => new_number(self.machine, &number, self.live, site)?,
            Atom::Bool(truth) => Value::bool(truth),
            Atom::Char(letter) => character(letter),
            Atom::String(text) => self.machine.new_string(&text, self.live, site)?,
            Atom::Unspecified => Value::UNSPECIFIED,
            Atom::Keyword(keyword) => symbol(symbols.intern(keyword.name())),
            Atom::Builtin(builtin) => builtin.value(),
            Atom::Held(global) => self.machine.global(global),
        })
    }
}

fn choice(site: Site, guard: Node, then: Node, otherwise: Node) -> Node {
    Node::If(Box::new(If { truth: Truth::AllBut(Value::FALSE), guard, then, otherwise, site }))
}

/// Whether its value, if it is not `#f`, can only be `#t`.
fn is_predicate(node: &Node) -> bool {
    use Builtin::{IsEq, IsNull, IsPair, IsZero, Not};
    match node {
        Node::FastPath(both) => is_predicate(&both.1),
        Node::Language(SchemeNode::Builtin(builtin, _)) => {
            builtin.comparison().is_some()
                || matches!(builtin, Not | IsNull | IsPair | IsEq | IsZero)
        }
        _ => false,
    }
}
