//! The global names of a whole program, whichever file defines them.

use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use crate::flow::Shape;
use crate::lang::scheme::syntax::builtin::{Builtin, MANY};
use crate::lang::scheme::syntax::expanded::ExpandedProgram;
use crate::lang::scheme::syntax::form::{Expansion, Form, Lambda, Reference};
use crate::lang::scheme::syntax::lacking::Constant;
use crate::runtime::Symbol;
use crate::source::{Place, Source, Span};
use crate::syntax::index::{self, Index, SymbolKind};

#[derive(Clone)]
pub(super) struct Procedure {
    pub name: Option<Symbol>,
    pub heading: Place,
    pub counts: RangeInclusive<usize>,
}

impl Procedure {
    pub fn new(lambda: &Lambda, source: &Source) -> Self {
        let fixed = lambda.parameters.len() - usize::from(lambda.has_rest);
        let counts = fixed..=if lambda.has_rest { MANY } else { fixed };
        Self {
            name: lambda.name.map(|name| name.symbol),
            heading: source.place(lambda.heading),
            counts,
        }
    }
}

#[derive(Default)]
pub(super) struct Global {
    pub definitions: usize,
    pub is_set: bool,
    /// The first file that gives it a value, and whether another does.
    file: usize,
    pub is_shared: bool,
    /// If its last definition is a `lambda`.
    pub procedure: Option<Procedure>,
}

pub(super) struct Program<'a> {
    pub expanded: &'a ExpandedProgram,
    pub globals: FxHashMap<Symbol, Global>,
    /// Whether `eval` may give them values.
    pub evaluates: bool,
}

impl<'a> Program<'a> {
    pub fn new(expanded: &'a ExpandedProgram) -> Self {
        let mut globals: FxHashMap<Symbol, Global> = FxHashMap::default();
        for (file, expansion) in expanded
            .files
            .iter()
            .enumerate()
            .flat_map(|(at, it)| it.expansions.iter().map(move |it| (at, it)))
        {
            for (_, form) in expansion.each() {
                let (Form::Define { target: Reference::Global(name), value, .. }
                | Form::Set { target: Reference::Global(name), value, .. }) = *form
                else {
                    continue;
                };
                let global = globals.entry(name).or_insert(Global { file, ..Global::default() });
                global.is_shared |= global.file != file;
                global.is_set |= matches!(form, Form::Set { .. });
                global.definitions += usize::from(matches!(form, Form::Define { .. }));
                // Only another file has a use for it.
                global.procedure = match &expansion.forms[value].kind {
                    Form::Lambda(lambda) if expanded.files.len() > 1 => {
                        Some(Procedure::new(lambda, &expansion.forms.source))
                    }
                    _ => None,
                };
            }
        }
        Self { expanded, globals, evaluates: expanded.evaluates() }
    }

    pub fn text(&self, name: Symbol) -> &'a str {
        self.expanded.environment.symbols.text(name)
    }

    pub fn builtin(&self, name: Symbol) -> Option<Builtin> {
        Builtin::named(self.text(name), self.expanded.environment.dialect)
    }

    /// What a name means until the program defines it.
    pub fn predefined(&self, name: Symbol) -> Option<Shape> {
        let constant = Constant::named(self.text(name), self.expanded.environment.dialect);
        let constant = constant.map(|constant| match constant {
            Constant::Nil => Shape::Nil,
            Constant::Bool(truth) => Shape::Bool(Some(truth)),
            Constant::Int(value) => Shape::Int(Some(value)),
            Constant::Environment => Shape::Unknown,
        });
        constant.or_else(|| self.builtin(name).map(|builtin| Shape::Builtin(builtin as u32)))
    }

    pub fn is_defined(&self, name: Symbol) -> bool {
        self.globals.get(&name).is_some_and(|global| global.definitions > 0)
    }

    /// Tells an editor of a file's names that are no variables of its own: the built-in ones, those
    /// of other files, and macros.
    pub fn index(
        &self,
        expansions: &[Expansion],
        is_own: impl Fn(Symbol) -> bool,
        index: &mut Index,
    ) {
        let (mut outside, mut macros) = (FxHashMap::default(), FxHashMap::default());
        for expansion in expansions {
            let is_spelled = |span: Span, name| expansion.forms.text(span) == self.text(name);
            for (span, form) in expansion.each() {
                if let Form::Variable(Reference::Global(name)) = *form
                    && !is_own(name)
                    && is_spelled(span, name)
                    && (self.is_defined(name) || self.builtin(name).is_some())
                {
                    let symbol = *outside.entry(name).or_insert_with(|| {
                        let description = if self.is_defined(name) {
                            "defined in a file that this one loads"
                        } else {
                            "built in"
                        };
                        let symbol = index::Symbol::new(self.text(name), SymbolKind::Function);
                        index.add(index::Symbol {
                            is_built_in: true,
                            description: description.into(),
                            ..symbol
                        })
                    });
                    index.mention(span, symbol, None);
                }
            }
            for (name, home) in
                expansion.macros.iter().filter(|(it, _)| is_spelled(it.span, it.symbol))
            {
                let is_here = home.source == expansion.forms.source;
                let symbol = *macros.entry((is_here, home.span)).or_insert_with(|| {
                    let symbol = index::Symbol::new(self.text(name.symbol), SymbolKind::Function);
                    index.add(index::Symbol {
                        is_built_in: !is_here,
                        description: "a macro".into(),
                        ..symbol
                    })
                });
                index.mention(
                    name.span,
                    symbol,
                    (is_here && home.span == name.span).then_some(name.span),
                );
            }
        }
    }
}
