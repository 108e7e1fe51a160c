//! What an editor is told of a program's variables.

use rustc_hash::FxHashMap;

use super::value::Value;
use super::{Builder, Rules, Shape, Step, Variable};
use crate::diagnostic::wording::{abridged, one_of};
use crate::source::Span;
use crate::syntax::index::{Index, Mention, Symbol, SymbolKind};

const MOST_SHAPES: usize = 6;

/// What the analysis has seen.
#[derive(Default)]
pub(super) struct Observations {
    /// Of each read, whoever calls its function.
    reads: FxHashMap<(Variable, Span), Vec<Shape>>,
    /// Of each variable where it is given a value.
    definitions: FxHashMap<Variable, Vec<Shape>>,
    /// Of each variable in the calls that were followed.
    in_calls: FxHashMap<Variable, Vec<Shape>>,
}

fn add(known: &mut Vec<Shape>, value: &Value, detail: impl Fn(Shape) -> Shape) {
    for shape in value.facts.iter().map(|fact| detail(fact.shape)) {
        if known.len() <= MOST_SHAPES && !known.contains(&shape) {
            known.push(shape);
        }
    }
}

impl Observations {
    pub fn read(&mut self, variable: Variable, span: Span, value: &Value, is_in_call: bool) {
        let general =
            |shape: Shape| if shape.is_function() { Shape::Function } else { shape.general() };
        match is_in_call {
            true => add(self.in_calls.entry(variable).or_default(), value, general),
            false => add(self.reads.entry((variable, span)).or_default(), value, |shape| shape),
        }
    }

    /// Of two definitions, the later counts: the earlier is a placeholder.
    pub fn define(&mut self, variable: Variable, value: &Value) {
        self.definitions.remove(&variable);
        self.assign(variable, value);
    }

    pub fn assign(&mut self, variable: Variable, value: &Value) {
        add(self.definitions.entry(variable).or_default(), value, |shape| shape);
    }
}

impl<Op: Copy> Builder<'_, Op> {
    pub(super) fn index(
        &self,
        seen: &Observations,
        rules: &impl Rules<Op = Op>,
        index: &mut Index,
    ) {
        let mut values = FxHashMap::default();
        for node in self.steps.nodes() {
            if let Step::Define(variable, value) | Step::Assign(variable, value) = node.kind {
                let (extent, name) = (self.steps[value].span, self.declaration(variable));
                let whole =
                    Span::from(name.start().min(extent.start())..name.end().max(extent.end()));
                values.entry(variable).or_insert(whole);
            }
        }
        let mut is_parameter = vec![false; self.variables.len()];
        let parameters = self.functions.iter().flatten().flat_map(|function| &function.parameters);
        parameters.for_each(|variable| is_parameter[variable.0 as usize] = true);
        let describe = |shapes: Option<&Vec<Shape>>| self.describe(shapes?, rules);
        let mut symbols = FxHashMap::default();
        for (variable, info) in (0..).map(Variable).zip(&self.variables) {
            let Some(scope) = info.scope else { continue };
            let defined = seen.definitions.get(&variable);
            let kind = match defined.map(Vec::as_slice) {
                _ if is_parameter[variable.0 as usize] => SymbolKind::Parameter,
                Some([only]) if only.is_function() => SymbolKind::Function,
                Some([Shape::Class(_)]) => SymbolKind::Class,
                _ => SymbolKind::Variable,
            };
            let in_calls = describe(seen.in_calls.get(&variable))
                .map(|what| format!("{what}, in the calls that were followed"));
            let description = describe(defined)
                .filter(|_| kind != SymbolKind::Parameter)
                .or(in_calls)
                .unwrap_or_default();
            let symbol = index.add(Symbol {
                scope: Some(scope),
                description,
                ..Symbol::new(self.steps.text(info.name), kind)
            });
            index.mention(
                info.name,
                symbol,
                Some(values.get(&variable).copied().unwrap_or(info.name)),
            );
            symbols.insert(variable, symbol);
        }
        index.mentions.extend(self.mentions.iter().filter_map(|&(span, read, variable)| {
            let description = describe(seen.reads.get(&(variable, read))).unwrap_or_default();
            Some(Mention { span, symbol: *symbols.get(&variable)?, declaration: None, description })
        }));
    }

    /// `None` if it could be anything.
    fn describe(&self, shapes: &[Shape], rules: &impl Rules<Op = Op>) -> Option<String> {
        let words = match *shapes {
            [Shape::Int(Some(value))] => vec![format!("the integer {value}")],
            [Shape::Bool(Some(truth))] => vec![format!("a boolean, always {truth}")],
            [Shape::String(Some(text))] => {
                vec![format!("the string \"{}\"", abridged(self.texts.text(text)))]
            }
            [shape @ Shape::Closure(function, _)] => {
                let parameters = &self.functions[function.0 as usize].as_ref()?.parameters;
                let names = Vec::from_iter(
                    parameters.iter().map(|&it| self.steps.text(self.declaration(it))),
                );
                let of = if names.is_empty() { "" } else { " of " };
                vec![format!("{}{of}{}", rules.describe(shape), names.join(", "))]
            }
            _ if shapes.is_empty()
                || shapes.len() > MOST_SHAPES
                || shapes.contains(&Shape::Unknown) =>
            {
                return None;
            }
            _ => shapes.iter().map(|&shape| rules.describe(shape)).collect(),
        };
        let distinct =
            words.iter().enumerate().filter(|&(index, word)| !words[..index].contains(word));
        Some(one_of(&Vec::from_iter(distinct.map(|(_, word)| word))))
    }
}
