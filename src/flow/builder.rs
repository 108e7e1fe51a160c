//! A program as the analysis sees it, and the names in scope while it is built.

use rustc_hash::{FxHashMap, FxHashSet};

use super::analysis::Analysis;
use super::{Rules, Shape};
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Code, Diagnostic};
use crate::runtime::Symbols;
use crate::source::{Source, Span};
use crate::syntax::index::Index;
use crate::syntax::{Aliases, Damage, NodeId, Tree};

/// Finding the nearest name takes a look at all of them.
const MOST_SUGGESTIONS: usize = 200;

pub(crate) type StepId = NodeId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Variable(pub(super) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct FunctionId(pub u32);

pub(crate) enum Step<Op> {
    Constant(Shape),
    Read(Variable),
    /// Gives a variable its value for good. Both kinds have that value.
    Define(Variable, StepId),
    /// Gives a variable a value on the current path.
    Assign(Variable, StepId),
    Sequence(Box<[StepId]>),
    If {
        guard: StepId,
        then: StepId,
        otherwise: StepId,
    },
    Function(FunctionId),
    /// The number is the language's own, and tells it the labels.
    Record(u32, Box<[StepId]>),
    Operate(Op, Box<[StepId]>),
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Mutability {
    Fixed,
    /// It is given several values, so a function that is called who knows when cannot count on one.
    Reassigned,
    /// It may change at any time.
    Opaque,
}

pub(super) struct VariableInfo {
    /// How many functions enclose it.
    pub level: usize,
    pub mutability: Mutability,
    pub name: Span,
    /// Where its name means it. `None` if no name does.
    pub scope: Option<Span>,
    is_read: bool,
}

pub(super) struct Function {
    pub parameters: Vec<Variable>,
    pub body: StepId,
    pub level: usize,
    /// How many steps it has, less those of the functions inside it.
    pub size: usize,
}

/// A call of the function that it stands in, before that can have had any effect.
pub(super) struct OwnCall {
    pub step: Span,
    pub call: Span,
    pub name: String,
    pub is_repeat: bool,
}

#[derive(Default)]
pub(super) struct Unfinished {
    size: usize,
    /// The operands of a call that would only repeat it. Empty once it may have had an effect.
    pub repeat: Vec<Variable>,
    pub own_calls: Vec<OwnCall>,
}

pub(crate) struct Builder<'a, Op> {
    pub(super) steps: Tree<Step<Op>>,
    pub(super) variables: Vec<VariableInfo>,
    pub(super) functions: Vec<Option<Function>>,
    /// Each use of a variable: its name, and the whole expression that reads it.
    pub(super) mentions: Vec<(Span, Span, Variable)>,
    /// For the texts of strings and symbols.
    pub texts: Symbols,
    pub(super) source: &'a Source,
    aliases: Option<&'a Aliases>,
    pub(super) damage: &'a Damage,
    /// The words near a guessed repair, any of which may have lost its binding there.
    doubtful: FxHashSet<&'a str>,
    scope: FxHashMap<&'a str, Vec<Variable>>,
    /// The functions that are being built.
    pub(super) open: Vec<Unfinished>,
    suggestions: usize,
    found: Vec<Diagnostic>,
}

impl<'a, Op: Copy> Builder<'a, Op> {
    /// For a tree in which some tokens stand for names that are not in the text.
    pub fn with_aliases(self, aliases: &'a Aliases) -> Self {
        Self { aliases: Some(aliases), ..self }
    }

    fn alias(&self, name: Span) -> Option<&'a str> {
        self.aliases?.get(&name).map(String::as_str)
    }

    fn text(&self, name: Span) -> &'a str {
        self.alias(name).unwrap_or_else(|| self.source.slice(name))
    }

    pub fn new(source: &'a Source, damage: &'a Damage) -> Self {
        let near = |guess: &Span| {
            let line =
                |offset| source.line_range(source.position(offset).line).unwrap_or(offset..offset);
            let start = source
                .character_at(line(guess.start()).start.max(guess.start().saturating_sub(100)))
                .span
                .start();
            let end =
                source.character_at(line(guess.end()).end.min(guess.end() + 100)).span.start();
            source.text()[start..end.max(start)]
                .split(|character: char| character.is_whitespace() || "().,;=".contains(character))
        };
        Self {
            steps: Tree::new(source),
            aliases: None,
            variables: Vec::new(),
            functions: Vec::new(),
            mentions: Vec::new(),
            texts: Symbols::default(),
            source,
            damage,
            doubtful: damage.spans().iter().flat_map(near).collect(),
            scope: FxHashMap::default(),
            open: Vec::new(),
            suggestions: 0,
            found: Vec::new(),
        }
    }

    /// What a repair has inserted is unknown, and so is the outcome of what it has touched.
    pub fn add(&mut self, span: Span, step: Step<Op>) -> StepId {
        let step = match step {
            Step::Constant(shape) if span.range().is_empty() => {
                Step::Constant(if shape == Shape::Int(Some(0)) {
                    Shape::INT
                } else {
                    Shape::Unknown
                })
            }
            Step::Operate(_, operands) if self.damage.touches(span) => {
                Step::Sequence(operands.iter().copied().chain([self.unknown(span)]).collect())
            }
            step => step,
        };
        self.open.last_mut().into_iter().for_each(|function| function.size += 1);
        self.steps.add(span, step)
    }

    pub fn constant(&mut self, span: Span, shape: Shape) -> StepId {
        self.add(span, Step::Constant(shape))
    }

    pub fn unknown(&mut self, span: Span) -> StepId {
        self.constant(span, Shape::Unknown)
    }

    pub fn string(&mut self, span: Span, text: &str) -> StepId {
        let text = self.texts.intern(text);
        self.constant(span, Shape::String(Some(text)))
    }

    pub fn sequence(&mut self, span: Span, parts: impl Into<Box<[StepId]>>) -> StepId {
        self.add(span, Step::Sequence(parts.into()))
    }

    pub fn operate(&mut self, span: Span, op: Op, operands: impl Into<Box<[StepId]>>) -> StepId {
        self.add(span, Step::Operate(op, operands.into()))
    }

    /// A variable of the current function that no name refers to.
    pub fn variable(&mut self, name: Span, mutability: Mutability) -> Variable {
        self.variables.push(VariableInfo {
            level: self.open.len(),
            mutability,
            name,
            scope: None,
            is_read: false,
        });
        Variable(self.variables.len() as u32 - 1)
    }

    pub fn bind(&mut self, name: Span, mutability: Mutability) -> Variable {
        let variable = self.variable(name, mutability);
        self.scope.entry(self.text(name)).or_default().push(variable);
        self.variables[variable.0 as usize].scope =
            Some((name.start()..self.source.text().len()).into());
        variable
    }

    /// Has the scope of a variable begin before its name does.
    pub fn hoist(&mut self, variable: Variable, start: usize) {
        let scope = &mut self.variables[variable.0 as usize].scope;
        *scope = scope.map(|scope| (start.min(scope.start())..scope.end()).into());
    }

    /// The scope ends with the last step that was added.
    pub fn unbind(&mut self, name: Span) {
        let end = self.steps.nodes().last().map_or(0, |step| step.span.end()).max(name.end());
        if let Some(variable) = self.scope.get_mut(self.text(name)).and_then(Vec::pop) {
            let scope = &mut self.variables[variable.0 as usize].scope;
            *scope = scope.map(|scope| (scope.start()..end.max(scope.start())).into());
        }
    }

    /// Notes that a name in the expression at `whole` means a variable.
    pub fn mention(&mut self, name: Span, whole: Span, variable: Variable) {
        self.mentions.push((name, whole, variable));
    }

    pub fn lookup(&self, name: &str) -> Option<Variable> {
        self.scope.get(name)?.last().copied().filter(|_| !name.is_empty())
    }

    pub fn declaration(&self, variable: Variable) -> Span {
        self.variables[variable.0 as usize].name
    }

    pub fn is_of_current_function(&self, variable: Variable) -> bool {
        self.variables[variable.0 as usize].level == self.open.len()
    }

    pub fn mark_read(&mut self, variable: Variable) {
        self.variables[variable.0 as usize].is_read = true;
    }

    pub fn read(&mut self, span: Span, variable: Variable) -> StepId {
        self.mark_read(variable);
        self.add(span, Step::Read(variable))
    }

    /// A number for a function that is yet to be built.
    pub fn reserve_function(&mut self) -> FunctionId {
        self.functions.push(None);
        FunctionId(self.functions.len() as u32 - 1)
    }

    pub fn enter_function(&mut self) {
        self.open.push(Unfinished::default());
    }

    pub fn leave_function(
        &mut self,
        id: FunctionId,
        span: Span,
        parameters: Vec<Variable>,
        body: StepId,
    ) -> StepId {
        let (level, Unfinished { size, own_calls, .. }) =
            (self.open.len(), self.open.pop().unwrap_or_default());
        self.require_base_case(body, &own_calls);
        self.functions[id.0 as usize] = Some(Function { parameters, body, level, size });
        self.add(span, Step::Function(id))
    }

    /// Keeps a diagnostic, unless it may be the work of a guessed repair.
    pub fn report(&mut self, diagnostic: Diagnostic) {
        if !diagnostic.span().range().is_empty() && !self.damage.taints(diagnostic.span()) {
            self.found.push(diagnostic);
        }
    }

    /// Reports a name that is not found. Unless it has a fix, it gets the nearest name in scope or
    /// among `others`.
    pub fn report_unknown_name<'b>(
        &mut self,
        diagnostic: Diagnostic,
        others: impl IntoIterator<Item = &'b str>,
    ) {
        let has_nameless_binding = self.scope.get("").is_some_and(|bindings| !bindings.is_empty());
        if has_nameless_binding || self.doubtful.contains(diagnostic.primary.place.text()) {
            return;
        }
        self.suggestions += 1;
        if self.suggestions > MOST_SUGGESTIONS
            || self.damage.is_trial
            || !diagnostic.fixes.is_empty()
        {
            return self.report(diagnostic);
        }
        let in_scope =
            self.scope.iter().filter(|(_, bindings)| !bindings.is_empty()).map(|(&name, _)| name);
        let mut names: Vec<&str> = others.into_iter().collect();
        names.extend(in_scope);
        let diagnostic = diagnostic.suggesting(names);
        // The binding that was meant is not unused as well.
        if let Some(meant) =
            diagnostic.fixes.first().and_then(|fix| self.lookup(&fix.edits[0].text))
        {
            self.mark_read(meant);
        }
        self.report(diagnostic);
    }

    pub fn warn_if_unread(&mut self, variable: Variable) {
        let VariableInfo { name, is_read, .. } = self.variables[variable.0 as usize];
        let place = self.source.place(name);
        if !is_read
            && self.alias(place.span).is_none()
            && !place.text().starts_with('_')
            && !place.text().starts_with("unused")
        {
            let message = format!("{} is never used", quoted(place.text()));
            self.report(Diagnostic::meaning(Code::UnusedBinding, place, message).into_warning());
        }
    }

    /// All that was reported, and all that following the values finds. The variables go to `index`.
    pub fn finish(
        mut self,
        root: StepId,
        rules: &impl Rules<Op = Op>,
        index: Option<&mut Index>,
    ) -> Vec<Diagnostic> {
        let (found, seen) = Analysis::new(&self, rules, index.is_some()).run(root);
        if let Some((index, seen)) = index.zip(seen) {
            self.index(&seen, rules, index);
        }
        for diagnostic in found {
            self.report(diagnostic);
        }
        self.found
    }
}
