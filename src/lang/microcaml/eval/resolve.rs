//! From the syntax tree to the resolved tree. An unbound name is no error until it is reached.

use rustc_hash::FxHashMap;

use super::resolved::{Argument, Binary, Call, Code, Function, If, MicroCamlNode, Node, Selection};
use super::trace;
use crate::lang::microcaml::syntax::ast::{Ast, ExprId, ExprKind, Op, Recursion};
use crate::runtime::{
    CallSite, Checkpoint, Closure, Comparison, Globals, Home, Int, Kind, Machine, Outcome,
    Position, Probe, Resolving, Scopes, Site, Slot, Truth, Uses, Value, Watch,
};
use crate::source::Span;
use crate::syntax::lexical::plain_string;

/// What a session lends the resolver.
pub(super) struct Context<'a> {
    pub ast: &'a Ast,
    pub first_site: Site,
    /// The `def` that the expression belongs to, if it does.
    pub definition: Option<Span>,
    pub globals: &'a Globals,
    pub code: &'a mut Code,
    pub machine: &'a mut Machine,
}

/// Resolves a top-level expression into a function of no parameters.
pub(super) fn resolve(context: Context<'_>, root: ExprId) -> Outcome<Function> {
    let mut resolver = Resolver {
        uses: context.machine.is_recording().then(Uses::default),
        context,
        variables: FxHashMap::default(),
        scopes: Scopes::default(),
    };
    // Not in tail position, so that the outermost call always shows in a call chain.
    let mut body = resolver.expr(root, 0, Position::Inner)?;
    if let Some(span) = resolver.context.definition.filter(|_| resolver.uses.is_some()) {
        let probe = Probe {
            rule: trace::DEF,
            place: resolver.context.ast.source.place(span),
            variables: Vec::new(),
        };
        body = Checkpoint::around(body, resolver.site(root), Watch::Probe(probe));
    }
    Ok(Function::new(0, resolver.scopes.frame_size(), body, resolver.site(root)))
}

#[derive(Clone, Copy, PartialEq)]
enum Storage {
    Direct,
    InCell,
}

struct Resolver<'a> {
    context: Context<'a>,
    /// The bindings of each name, innermost last.
    variables: FxHashMap<&'a str, Vec<(Slot, Storage)>>,
    scopes: Scopes,
    uses: Option<Uses<Used<'a>>>,
}

/// A name with its slot, unless it is global.
type Used<'a> = (&'a str, Option<Slot>);

impl<'a> Resolving for Resolver<'a> {
    type Language = MicroCamlNode;
    type Variable = Used<'a>;

    fn scopes(&mut self) -> &mut Scopes {
        &mut self.scopes
    }

    fn site(&self, id: ExprId) -> Site {
        self.context.first_site.of(id)
    }

    fn machine(&self) -> &Machine {
        self.context.machine
    }

    fn uses(&mut self) -> &mut Option<Uses<Used<'a>>> {
        &mut self.uses
    }

    fn probes(&mut self, id: ExprId, _: u32, mark: usize) -> Vec<Probe> {
        let slot_of = |name: &str| Some(self.variables.get(name)?.last()?.0);
        let free = self
            .uses
            .iter_mut()
            .flat_map(|uses| uses.since(mark, |(name, slot)| slot_of(name) == slot));
        let variables = free.filter_map(|(name, slot)| {
            let local = slot.map(|slot| Home::Frame(self.scopes.reach(slot)));
            Some((name.into(), local.or(self.context.globals.get(name).map(Home::Global))?))
        });
        let variables = variables.collect();
        vec![Probe {
            rule: trace::rule(self.kind(id)),
            place: self.context.ast.place(id),
            variables,
        }]
    }
}

impl<'a> Resolver<'a> {
    fn kind(&self, id: ExprId) -> ExprKind {
        self.context.ast[id].kind
    }

    fn expr(&mut self, id: ExprId, top: u32, position: Position) -> Outcome<Node> {
        self.probed(id, top, |resolver| resolver.bare_expr(id, top, position))
    }

    fn bare_expr(&mut self, id: ExprId, top: u32, position: Position) -> Outcome<Node> {
        let site = self.site(id);
        Ok(match self.kind(id) {
            ExprKind::Int(value) => Node::Constant(Int::new(value).into()),
            ExprKind::Bool(value) => Node::Constant(Value::bool(value)),
            ExprKind::String(span) => {
                let Context { ast, machine, .. } = &mut self.context;
                Node::Language(MicroCamlNode::Global(
                    machine.string_constant(&plain_string(ast.text(span)), site)?,
                ))
            }
            ExprKind::Id(name) => self.variable(name, site),
            ExprKind::Fun { .. } => self.function(id, top, None)?,
            ExprKind::Not(operand) => Node::Language(MicroCamlNode::Not(
                Box::new(self.expr(operand, top, Position::Inner)?),
                site,
            )),
            ExprKind::Binop { operator, left, right } => {
                let left = self.expr(left, top, Position::Inner)?;
                let right = self.expr(right, top, Position::Inner)?;
                binary(
                    operator.op,
                    Box::new(Binary { left, right, call_site: CallSite { top, site } }),
                )
            }
            ExprKind::If { guard, then, otherwise } => {
                let guard = self.expr(guard, top, Position::Inner)?;
                let (then, otherwise) =
                    (self.expr(then, top, position)?, self.expr(otherwise, top, position)?);
                Node::If(Box::new(If { truth: Truth::OfBooleans, guard, then, otherwise, site }))
            }
            ExprKind::Record(fields) => {
                let ast = self.context.ast;
                let labels = String::from_iter(
                    ast.fields(fields).iter().flat_map(|it| [ast.text(it.label), " "]),
                );
                let mut parts = vec![Node::Language(MicroCamlNode::Global(
                    self.context.machine.string_constant(&labels, site)?,
                ))];
                for (field, slot) in ast.fields(fields).iter().zip(top + 1..) {
                    parts.push(self.expr(field.value, slot, Position::Inner)?);
                }
                Node::Language(MicroCamlNode::Record(Box::new((parts, CallSite { top, site }))))
            }
            ExprKind::Select { record, label } => {
                let (record, label) =
                    (self.expr(record, top, Position::Inner)?, self.context.ast.text(label).into());
                Node::Language(MicroCamlNode::Select(Box::new(Selection { record, label, site })))
            }
            ExprKind::Call { .. } => Node::call(self.call(id, top)?, position),
            ExprKind::Let { recursion, name, value, body } => {
                let (value, storage) = self.let_value(recursion, name, value, top)?;
                self.bind(name, top, storage);
                let body = self.expr(body, top + 1, position)?;
                self.unbind(name);
                let value = match storage {
                    Storage::InCell => Node::Language(MicroCamlNode::Cell(Box::new((
                        value,
                        CallSite { top, site },
                    )))),
                    Storage::Direct => value,
                };
                Node::binding(top, value, body)
            }
        })
    }

    fn let_value(
        &mut self,
        recursion: Recursion,
        name: Span,
        value: ExprId,
        slot: u32,
    ) -> Outcome<(Node, Storage)> {
        match (recursion, self.kind(value)) {
            (Recursion::Plain, _) => {
                Ok((self.expr(value, slot, Position::Inner)?, Storage::Direct))
            }
            // Nothing can see the placeholder, and inside the function its name is slot 0.
            (Recursion::Recursive, ExprKind::Fun { .. }) => Ok((
                self.probed(value, slot, |it| it.function(value, slot, Some(name)))?,
                Storage::Direct,
            )),
            (Recursion::Recursive, _) => {
                self.bind(name, slot, Storage::InCell);
                let value = self.expr(value, slot + 1, Position::Inner)?;
                self.unbind(name);
                Ok((value, Storage::InCell))
            }
        }
    }

    fn function(&mut self, id: ExprId, top: u32, own_name: Option<Span>) -> Outcome<Node> {
        let (mut parameters, mut body) = (Vec::new(), id);
        while let ExprKind::Fun { parameter, body: inner } = self.kind(body) {
            parameters.push((body, parameter));
            body = inner;
        }
        let (arity, site) = (parameters.len(), self.site(id));
        let number = self.context.code.functions.len();
        let blank = Value::immediate(Kind::Closure, number as u32);
        self.context.code.functions.push(Function::new(arity, 0, Node::default(), site));

        self.scopes.enter_function();
        own_name.inspect(|&name| self.bind(name, 0, Storage::Direct));
        let body = self.body(id, |resolver| resolver.curried(&parameters, body, blank))?;
        own_name.inspect(|&name| self.unbind(name));
        let (frame_size, captures) = self.scopes.leave_function();

        self.context.code.functions[number] = Function::new(arity, frame_size, body, site);
        if captures.is_empty() {
            return Ok(Node::Constant(blank));
        }
        Ok(Node::Closure(Box::new(Closure { blank, captures, call_site: CallSite { top, site } })))
    }

    /// The body of `function`, inside each `fun` with its parameter.
    fn curried(
        &mut self,
        parameters: &[(ExprId, Span)],
        body: ExprId,
        function: Value,
    ) -> Outcome<Node> {
        let mark = self.uses.as_ref().map(Uses::mark);
        parameters
            .iter()
            .zip(1..)
            .for_each(|(&(_, name), slot)| self.bind(name, slot, Storage::Direct));
        let body = self.expr(body, parameters.len() as u32 + 1, Position::Tail)?;
        let mut remainders = Vec::new();
        for (given, &(id, name)) in parameters.iter().enumerate().rev() {
            self.unbind(name);
            if let Some(probe) =
                mark.filter(|_| given > 0).and_then(|mark| self.probes(id, 0, mark).pop())
            {
                remainders.push(Checkpoint::around(
                    Node::Constant(function),
                    self.site(id),
                    Watch::Probe(probe),
                ));
            }
        }
        if !remainders.is_empty() {
            remainders.reverse();
            self.context.code.remainders.insert(function.tag(), remainders);
        }
        Ok(body)
    }

    fn call(&mut self, id: ExprId, top: u32) -> Outcome<Call> {
        let mut applications = Vec::new();
        let mut head = id;
        while let ExprKind::Call { callee, argument } = self.kind(head)
            // A trace shows each application.
&& (head == id || self.uses.is_none())
        {
            applications.push((self.site(head), argument));
            head = callee;
        }
        let callee = self.expr(head, top, Position::Inner)?;
        let arguments =
            applications.into_iter().rev().zip(top + 1..).map(|((site, argument), slot)| {
                Ok(Argument { value: self.expr(argument, slot, Position::Inner)?, site })
            });
        let arguments = arguments.collect::<Outcome<_>>()?;
        Ok(Call { callee, arguments, call_site: CallSite { top, site: self.site(id) } })
    }

    fn bind(&mut self, name: Span, slot: u32, storage: Storage) {
        let variable = (self.scopes.slot(slot), storage);
        self.variables.entry(self.context.ast.text(name)).or_default().push(variable);
    }

    fn unbind(&mut self, name: Span) {
        self.variables.get_mut(self.context.ast.text(name)).map(Vec::pop);
    }

    fn variable(&mut self, name: Span, site: Site) -> Node {
        let name = self.context.ast.text(name);
        let binding = self.variables.get(name).and_then(|bindings| bindings.last());
        self.uses.iter_mut().for_each(|uses| uses.note((name, binding.map(|&(slot, _)| slot))));
        let Some(&(slot, storage)) = binding else {
            return Node::Language(
                self.context
                    .globals
                    .get(name)
                    .map_or(MicroCamlNode::Unbound(site), MicroCamlNode::Global),
            );
        };
        let node = Node::variable(self.scopes.reach(slot));
        if storage == Storage::InCell {
            Node::Language(MicroCamlNode::CellContents(Box::new(node)))
        } else {
            node
        }
    }
}

fn binary(op: Op, operands: Box<Binary>) -> Node {
    match op {
        Op::Add => Node::Language(MicroCamlNode::Add(operands)),
        Op::Sub => Node::Language(MicroCamlNode::Subtract(operands)),
        Op::Mult => Node::Language(MicroCamlNode::Multiply(operands)),
        Op::Div => Node::Language(MicroCamlNode::Divide(operands)),
        Op::Concat => Node::Language(MicroCamlNode::Concat(operands)),
        Op::And => Node::Language(MicroCamlNode::And(operands)),
        Op::Or => Node::Language(MicroCamlNode::Or(operands)),
        _ => Node::Language(MicroCamlNode::Compare(
            operands,
            op.comparison().unwrap_or(Comparison::Equal),
        )),
    }
}
