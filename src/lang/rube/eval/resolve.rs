//! From the syntax tree to the resolved tree. An unbound name is no error until it is reached.

use std::cell::Cell;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::object::{Class, Method};
use super::resolved::{
    Assign, Call, Code, Field, FieldCache, Function, If, MethodName, Node, RegexLiteral, RubeNode,
    Target,
};
use super::trace;
use crate::lang::rube::syntax::ast::{self, Ast, ExprKind};
use crate::lang::rube::syntax::builtin::Builtin;
use crate::lang::rube::syntax::dialect::Dialect;
use crate::lang::rube::syntax::parser::parse_regexp;
use crate::regex::Matcher;
use crate::regex::automaton::thompson;
use crate::runtime::{
    Address, CallSite, Globals, Home, Int, Kind, Machine, Outcome, Position, Probe, Resolving,
    Scopes, Site, Symbol, Truth, Uses, Value,
};
use crate::source::Span;
use crate::syntax::NodeId;
use crate::syntax::lexical::plain_string;

pub(super) struct Resolver<'a> {
    ast: &'a Ast,
    first_site: Site,
    code: &'a mut Code,
    machine: &'a mut Machine,
    /// The variables of the top level.
    globals: &'a mut Globals,
    scope: Scope<'a>,
    frames: Scopes,

    uses: Option<Uses<&'a str>>,
}

/// A method that is being resolved, or the top level.
#[derive(Default)]
struct Scope<'a> {
    /// `None` at the top level.
    slots: Option<FxHashMap<&'a str, u32>>,
    arity: u32,
}

impl<'a> Resolving for Resolver<'a> {
    type Language = RubeNode;
    type Variable = &'a str;

    fn scopes(&mut self) -> &mut Scopes {
        &mut self.frames
    }

    fn site(&self, id: NodeId) -> Site {
        self.first_site.of(id)
    }

    fn machine(&self) -> &Machine {
        self.machine
    }

    fn uses(&mut self) -> &mut Option<Uses<&'a str>> {
        &mut self.uses
    }

    fn probes(&mut self, id: NodeId, _: u32, mark: usize) -> Vec<Probe> {
        let free = self.uses.as_mut().map(|uses| uses.since(mark, |_| true)).unwrap_or_default();
        let variables = free.into_iter().filter_map(|name| {
            let home = match self.variable(name, self.first_site) {
                Node::Local(slot) | Node::Language(RubeNode::Variable(slot, _)) => {
                    Home::Frame(Address::Local(slot))
                }
                Node::Language(RubeNode::Global(id, _)) => Home::Global(id),
                _ => return None,
            };
            Some((name.into(), home))
        });
        let (rule, place) = (trace::rule(&self.ast[id].kind), self.ast.place(id));
        vec![Probe { rule, place, variables: variables.collect() }]
    }
}

impl<'a> Resolver<'a> {
    pub fn new(
        ast: &'a Arc<Ast>,
        code: &'a mut Code,
        machine: &'a mut Machine,
        globals: &'a mut Globals,
    ) -> Self {
        Self {
            ast,
            first_site: code.sites.add(ast, machine),
            uses: machine.is_recording().then(Uses::default),
            code,
            machine,
            globals,
            scope: Scope::default(),
            frames: Scopes::default(),
        }
    }

    /// Defines rube06's classes. Among these the first of a name wins, but it replaces an earlier input's.
    pub fn classes(&mut self, classes: &'a [ast::Class]) -> Outcome<()> {
        let mut defined = FxHashSet::default();
        for class in classes {
            let [name, superclass] = [class.name, class.superclass].map(|name| self.symbol(name));
            if defined.insert(name) {
                let id = self.code.classes.mention(name);
                let superclass = Some(self.code.classes.mention(superclass));
                let resolved =
                    Class { superclass, ..self.class(Some(name), class.name, &class.methods)? };
                self.code.classes.define(id, resolved);
            }
        }
        Ok(())
    }

    pub fn main(&mut self, root: NodeId) -> Outcome<Function> {
        for name in self.ast.assigned_locals(root).into_iter().map(|name| self.ast.text(name)) {
            if self.globals.get(name).is_none() {
                self.globals.bind(name, self.machine.new_global(Value::UNASSIGNED));
            }
        }
        // Not in tail position, so that the outermost call always shows in a call chain.
        let body = self.expr(root, 0, Position::Inner)?;
        Ok(Function::new(0, self.frames.frame_size(), body, self.first_site.of(root)))
    }

    fn symbol(&mut self, name: Span) -> Symbol {
        self.code.symbols.intern(self.ast.text(name))
    }

    fn class(
        &mut self,
        name: Option<Symbol>,
        definition: Span,
        methods: &'a [ast::Method],
    ) -> Outcome<Class> {
        let mut class =
            Class { name, definition: Some(self.ast.source.place(definition)), ..Class::default() };
        let mut defined = FxHashSet::default();
        for method in methods {
            let name = self.symbol(method.name);
            if defined.insert(name) {
                let function = self.method(method)?;
                self.code.functions.push(function);
                let heading = self.ast.source.place(method.heading);
                class.methods.push(Method {
                    name,
                    function: self.code.functions.len() as u32 - 1,
                    heading,
                });
            }
        }
        Ok(class)
    }

    fn method(&mut self, method: &'a ast::Method) -> Outcome<Function> {
        let arity = method.parameters.len() as u32;
        // `self` beats every parameter, and the leftmost parameter beats its namesakes.
        let mut slots = FxHashMap::from_iter([("self", 0)]);
        for (&parameter, slot) in method.parameters.iter().zip(1..) {
            slots.entry(self.ast.text(parameter)).or_insert(slot);
        }
        let mut top = arity + 1;
        for local in self.ast.assigned_locals(method.body) {
            let slot = *slots.entry(self.ast.text(local)).or_insert(top);
            top = top.max(slot + 1);
        }
        let outer = std::mem::replace(&mut self.scope, Scope { slots: Some(slots), arity });
        self.frames.enter_function();
        let outer_uses = self.uses.as_mut().map(std::mem::take);
        let mut body = self.body(method.body, |it| it.expr(method.body, top, Position::Tail))?;
        self.uses = outer_uses;
        let (frame_size, _) = self.frames.leave_function();
        self.scope = outer;
        if top > arity + 1 {
            body = Node::binding(top, Node::Language(RubeNode::Prologue(arity + 1..top)), body);
        }
        Ok(Function::new(arity as usize, frame_size, body, self.first_site.of(method.body)))
    }

    fn expr(&mut self, id: NodeId, top: u32, position: Position) -> Outcome<Node> {
        self.probed(id, top, |resolver| resolver.bare_expr(id, top, position))
    }

    fn read(&mut self, name: &'a str, site: Site) -> Node {
        self.uses.iter_mut().for_each(|uses| uses.note(name));
        self.variable(name, site)
    }

    fn bare_expr(&mut self, id: NodeId, top: u32, position: Position) -> Outcome<Node> {
        let ast = self.ast;
        let site = self.first_site.of(id);
        let call_site = CallSite { top, site };
        Ok(match ast[id].kind {
            ExprKind::Int(value, _) => Node::Constant(Int::new(value).into()),
            ExprKind::Bool(value) => Node::Constant(Value::bool(value)),
            ExprKind::Nil => Node::Constant(Value::NIL),
            ExprKind::String(literal) => Node::Language(RubeNode::Global(
                self.machine.string_constant(&plain_string(ast.text(literal)), site)?,
                site,
            )),
            ExprKind::Regexp(literal) => self.regexp(literal),
            ExprKind::Local(name) => self.read(ast.text(name), site),
            ExprKind::LocalWrite { name, value } => {
                let value = match &ast[value].kind {
                    ExprKind::Class(methods) => {
                        let name = self.symbol(name);
                        self.probed(value, top, |it| {
                            it.class_value(Some(name), value, methods, top)
                        })?
                    }
                    _ => self.expr(value, top, Position::Inner)?,
                };
                Node::Language(RubeNode::Assign(Box::new(Assign {
                    target: self.target(ast.text(name), site),
                    value,
                })))
            }
            ExprKind::If { guard, then, otherwise } => {
                let guard = self.expr(guard, top, Position::Inner)?;
                let (then, otherwise) =
                    (self.expr(then, top, position)?, self.expr(otherwise, top, position)?);
                let truth = match self.code.dialect {
                    Dialect::Rube06 => Truth::OfBooleans,
                    Dialect::Rube08 => Truth::AllBut(Value::NIL),
                };
                Node::If(Box::new(If { truth, guard, then, otherwise, site }))
            }
            ExprKind::Sequence(first, rest) => Node::binding(
                top,
                self.expr(first, top, Position::Inner)?,
                self.expr(rest, top, position)?,
            ),
            ExprKind::New(class) => {
                let name = self.symbol(class);
                Node::Language(RubeNode::New(self.code.classes.mention(name), call_site))
            }
            ExprKind::Class(ref methods) => self.class_value(None, id, methods, top)?,
            ExprKind::Read { object, field } => {
                Node::Language(RubeNode::Read(self.field(Some(object), field, None, call_site)?))
            }
            ExprKind::Field(field) => {
                Node::Language(RubeNode::Read(self.field(None, field, None, call_site)?))
            }
            ExprKind::Write { object, field, value } => Node::Language(RubeNode::Write(
                self.field(Some(object), field, Some(value), call_site)?,
            )),
            ExprKind::FieldWrite { field, value } => {
                Node::Language(RubeNode::Write(self.field(None, field, Some(value), call_site)?))
            }
            ExprKind::Invoke { receiver, method, ref arguments, .. } => {
                self.call(receiver, method, arguments, position, call_site)?
            }
        })
    }

    /// A literal is compiled once. If it is malformed, that is an error when it is reached.
    fn regexp(&mut self, literal: Span) -> Node {
        let (automaton, sigma) = match parse_regexp(&self.ast.source, literal) {
            Ok(regexp) => thompson::construct(&regexp),
            Err(errors) => return Node::Language(RubeNode::BadRegex(Box::new(errors))),
        };
        let pattern = plain_string(self.ast.text(literal)).into_owned();
        self.code
            .regexps
            .push(RegexLiteral { pattern, matcher: Matcher::of(automaton, &sigma).into() });
        Node::Constant(Value::immediate(Kind::Regexp, self.code.regexps.len() as u32 - 1))
    }

    fn variable(&self, name: &str, site: Site) -> Node {
        let node = match &self.scope.slots {
            None => self.globals.get(name).map(|id| Node::Language(RubeNode::Global(id, site))),
            Some(slots) => slots.get(name).map(|&slot| match slot <= self.scope.arity {
                true => Node::Local(slot),
                false => Node::Language(RubeNode::Variable(slot, site)),
            }),
        };
        node.unwrap_or(Node::Language(RubeNode::Unbound(site)))
    }

    fn target(&self, name: &str, site: Site) -> Target {
        match self.variable(name, site) {
            Node::Local(slot) | Node::Language(RubeNode::Variable(slot, _)) if name != "self" => {
                Target::Slot(slot)
            }
            Node::Language(RubeNode::Global(id, _)) if name != "self" => Target::Global(id),
            _ => Target::Receiver(site),
        }
    }

    fn class_value(
        &mut self,
        name: Option<Symbol>,
        id: NodeId,
        methods: &'a [ast::Method],
        top: u32,
    ) -> Outcome<Node> {
        let whole = self.ast[id].span;
        // A user's grammar may have another word for it.
        let keyword = self.ast.text(whole).find("class").map(|at| whole.start() + at);
        let keyword = keyword.map_or(whole, |at| (at..at + "class".len()).into());
        let class = self.class(name, keyword, methods)?;
        Ok(Node::Language(RubeNode::Class(
            self.code.classes.add(class),
            CallSite { top, site: self.first_site.of(id) },
        )))
    }

    /// With no `object`, the field is one of `self`.
    fn field(
        &mut self,
        object: Option<NodeId>,
        name: Span,
        value: Option<NodeId>,
        call_site: CallSite,
    ) -> Outcome<Box<Field>> {
        let object = match object {
            Some(object) => self.expr(object, call_site.top, Position::Inner)?,
            None => self.read("self", call_site.site),
        };
        // The object waits in the slot at `top` while the value is evaluated.
        let value = value
            .map(|value| self.expr(value, call_site.top + 1, Position::Inner))
            .transpose()?
            .unwrap_or_default();
        Ok(Box::new(Field {
            object,
            name: self.symbol(name),
            value,
            call_site,
            cache: Cell::new(FieldCache::EMPTY),
        }))
    }

    fn call(
        &mut self,
        receiver: NodeId,
        method: Span,
        arguments: &[NodeId],
        position: Position,
        call_site: CallSite,
    ) -> Outcome<Node> {
        let receiver = self.expr(receiver, call_site.top, Position::Inner)?;
        let slots = arguments.iter().zip(call_site.top + 1..);
        let arguments: Box<[Node]> = slots
            .map(|(&argument, slot)| self.expr(argument, slot, Position::Inner))
            .collect::<Outcome<_>>()?;
        let builtin = Builtin::named(self.ast.text(method), self.code.dialect)
            .filter(|builtin| builtin.is_allowed_in(self.code.mode));
        let operator = builtin.filter(|builtin| builtin.arity() == 1 && arguments.len() == 1);

        let call = Call {
            receiver,
            arguments,
            method: MethodName::new(self.symbol(method)),
            builtin,
            position,
            call_site,
        };
        let Some(builtin) = operator else { return Ok(Node::call(call, position)) };
        Ok(Node::Language(RubeNode::Operator(Box::new(call), builtin)))
    }
}
