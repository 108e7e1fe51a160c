//! Classes, methods and fields, for an editor. A call may reach any method of its name, so all of
//! those are one symbol, and so are all the fields of a name.

use rustc_hash::FxHashMap;

use crate::diagnostic::wording::snippet;
use crate::lang::rube::syntax::ast::{Ast, ExprKind, Method, Program};
use crate::lang::rube::syntax::builtin::Builtin;
use crate::lang::rube::syntax::dialect::Dialect;
use crate::source::Span;
use crate::syntax::index::{Index, Symbol, SymbolId, SymbolKind};

const MOST_HEADINGS: usize = 8;

struct Members<'a> {
    ast: &'a Ast,
    dialect: Dialect,
    index: &'a mut Index,
    known: FxHashMap<(SymbolKind, &'a str), SymbolId>,
}

pub(super) fn index(ast: &Ast, program: &Program, dialect: Dialect, index: &mut Index) {
    let mut members = Members { ast, dialect, index, known: FxHashMap::default() };
    for (name, _) in Builtin::all(dialect) {
        members.built_in(SymbolKind::Method, name);
    }
    if dialect == Dialect::Rube06 {
        members.built_in(SymbolKind::Class, "Object");
    }
    for class in &program.classes {
        members.declare(SymbolKind::Class, class.name, class.span, class.span.to(class.superclass));
        members.mention(SymbolKind::Class, class.superclass, None);
        members.methods(&class.methods);
    }
    for node in ast.nodes() {
        match node.kind {
            ExprKind::Class(ref methods) => members.methods(methods),
            ExprKind::New(name) => members.mention(SymbolKind::Class, name, None),
            ExprKind::Invoke { method, .. } => members.mention(SymbolKind::Method, method, None),
            ExprKind::Read { field, .. } | ExprKind::Field(field) => {
                members.mention(SymbolKind::Field, field, None)
            }
            ExprKind::Write { field, .. } | ExprKind::FieldWrite { field, .. } => {
                members.mention(SymbolKind::Field, field, Some(node.span))
            }
            _ => {}
        }
    }
}

impl<'a> Members<'a> {
    fn symbol(&mut self, kind: SymbolKind, name: &'a str) -> SymbolId {
        let is_member = kind == SymbolKind::Method
            || (kind, self.dialect) == (SymbolKind::Field, Dialect::Rube06);
        *self
            .known
            .entry((kind, name))
            .or_insert_with(|| self.index.add(Symbol { is_member, ..Symbol::new(name, kind) }))
    }

    fn built_in(&mut self, kind: SymbolKind, name: &'a str) {
        let id = self.symbol(kind, name);
        let symbol = &mut self.index.symbols[id.0];
        (symbol.is_built_in, symbol.description) = (true, "built in".into());
    }

    fn mention(&mut self, kind: SymbolKind, name: Span, declaration: Option<Span>) {
        let id = self.symbol(kind, self.ast.text(name));
        self.index.mention(name, id, declaration);
    }

    fn declare(&mut self, kind: SymbolKind, name: Span, whole: Span, heading: Span) {
        self.mention(kind, name, Some(whole));
        let id = self.symbol(kind, self.ast.text(name));
        let description = &mut self.index.symbols[id.0].description;
        let (line, heading) =
            (self.ast.source.position(name.start()).line, snippet(self.ast.text(heading)));
        if description.lines().count() < MOST_HEADINGS {
            *description += &format!(
                "{}{heading}, on line {line}",
                if description.is_empty() { "" } else { "\n" }
            );
        }
    }

    fn methods(&mut self, methods: &[Method]) {
        for method in methods {
            self.declare(SymbolKind::Method, method.name, method.span, method.heading);
            self.index.enclosures.push(method.span);
        }
    }
}
