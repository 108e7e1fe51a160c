//! `syntax-rules`: reading a macro's rules, matching a use, and filling in a template.

use std::ops::Range;

use crate::diagnostic::Diagnostic;
use crate::lang::scheme::syntax::ast::Datum;
use crate::lang::scheme::syntax::atom::{Atom, Name};
use crate::lang::scheme::syntax::data::{Data, Maker};
use crate::runtime::Symbols;
use crate::source::Place;
use crate::syntax::NodeId;

/// Of a pattern or a template. Within this, they are walked on the native stack.
const DEEPEST: usize = 100;

pub(super) struct Macro {
    /// Or why it has none.
    pub rules: Result<Vec<Rule>, Box<Diagnostic>>,
    /// How many bodies enclose its definition.
    pub depth: u32,
    /// Its name there.
    pub place: Place,
}

pub(super) struct Rule {
    pattern: Pattern,
    template: Template,
    /// One for each variable of the pattern, and then those that repetitions step through.
    slots: usize,
    pub place: Place,
}

enum Pattern {
    Anything,
    Variable(usize),
    Literal(Name),
    Constant(Atom),
    List(Box<Sequence>, Option<Box<Pattern>>),
    Vector(Box<Sequence>),
}

#[derive(Default)]
struct Sequence {
    before: Vec<Pattern>,
    /// With its variables.
    repeated: Option<(Pattern, Range<usize>)>,
    after: Vec<Pattern>,
}

enum Template {
    Variable(usize),
    Atom(Atom),
    List(Vec<Template>, Option<Box<Template>>),
    Vector(Vec<Template>),
    /// Once for each item of some slots, which are put in others meanwhile.
    Repeated(Box<Template>, Vec<(usize, usize)>),
}

#[derive(Clone)]
enum Match {
    One(NodeId),
    Many(Vec<Match>),
}

/// A part of a rule, and what is wrong with it.
pub(super) type Flaw = (NodeId, &'static str);

/// Reads the rules of one macro.
pub(super) struct RuleReader<'a> {
    data: &'a Data,
    symbols: &'a Symbols,
    literals: &'a [Name],
    /// If it is not `...`.
    ellipsis: Option<Name>,
    /// Those of the current rule, each with how many ellipses follow it.
    variables: Vec<(Name, usize)>,
    slots: usize,
    /// For each ellipsis around the current part of a template, what it steps through.
    repetitions: Vec<Vec<(usize, usize)>>,
    is_escaped: bool,
    /// The identifiers of the templates that are no variables of their patterns.
    pub free: Vec<NodeId>,
}

impl<'a> RuleReader<'a> {
    pub fn new(
        data: &'a Data,
        symbols: &'a Symbols,
        literals: &'a [Name],
        ellipsis: Option<Name>,
    ) -> Self {
        let (variables, repetitions, free) = Default::default();
        Self {
            data,
            symbols,
            literals,
            ellipsis,
            variables,
            slots: 0,
            repetitions,
            is_escaped: false,
            free,
        }
    }

    pub fn rule(&mut self, id: NodeId) -> Result<Rule, Flaw> {
        let Some(&[pattern, template]) = self.data.items(id) else {
            return Err((id, "a rule is a pattern and a template"));
        };
        let Some(([_, operands @ ..], tail)) = self.data.spine(pattern) else {
            return Err((pattern, "a pattern is a list that begins with the macro's name"));
        };
        self.variables.clear();
        let place = self.data.place(pattern);
        let pattern = self.list_pattern(operands, tail, 0, 0)?;
        self.slots = self.variables.len();
        let template = self.template(template, 0)?;
        Ok(Rule { pattern, template, slots: self.slots, place })
    }

    fn is_ellipsis(&self, id: NodeId) -> bool {
        let is_it = |name: Name| match self.ellipsis {
            Some(ellipsis) => name == ellipsis,
            None => self.symbols.text(name.symbol) == "...",
        };
        !self.is_escaped
            && self.data.name(id).is_some_and(|it| is_it(it) && !self.literals.contains(&it))
    }

    fn enter(&self, id: NodeId, level: usize) -> Result<(), Flaw> {
        if level > DEEPEST || !self.data.charge(1 + self.variables.len() / 16) {
            return Err((id, "this is too large for a rule"));
        }
        if self.is_ellipsis(id) {
            return Err((id, "`...` must follow what it repeats, once in a list"));
        }
        Ok(())
    }

    fn atom(&self, id: NodeId) -> Result<Atom, Flaw> {
        self.data.atom(id).ok_or((id, "this literal is not supported"))
    }

    fn pattern(&mut self, id: NodeId, repeats: usize, level: usize) -> Result<Pattern, Flaw> {
        self.enter(id, level)?;
        if let Some((items, tail)) = self.data.spine(id) {
            return self.list_pattern(items, tail, repeats, level);
        }
        if let Datum::Vector(items) = &self.data[id].kind {
            return Ok(Pattern::Vector(self.sequence(items, repeats, level)?));
        }
        Ok(match self.atom(id)? {
            Atom::Name(name) if self.literals.contains(&name) => Pattern::Literal(name),
            Atom::Name(name) if self.symbols.text(name.symbol) == "_" => Pattern::Anything,
            Atom::Name(name) if self.variables.iter().any(|&(known, _)| known == name) => {
                return Err((id, "a pattern has this variable twice"));
            }
            Atom::Name(name) => {
                self.variables.push((name, repeats));
                Pattern::Variable(self.variables.len() - 1)
            }
            constant => Pattern::Constant(constant),
        })
    }

    fn list_pattern(
        &mut self,
        items: &[NodeId],
        tail: Option<NodeId>,
        repeats: usize,
        level: usize,
    ) -> Result<Pattern, Flaw> {
        let sequence = self.sequence(items, repeats, level)?;
        let tail = tail.map(|tail| self.pattern(tail, repeats, level + 1)).transpose()?;
        Ok(Pattern::List(sequence, tail.map(Box::new)))
    }

    fn sequence(
        &mut self,
        mut items: &[NodeId],
        repeats: usize,
        level: usize,
    ) -> Result<Box<Sequence>, Flaw> {
        let mut sequence = Box::<Sequence>::default();
        while let [item, rest @ ..] = items {
            items = rest;
            if sequence.repeated.is_some() {
                sequence.after.push(self.pattern(*item, repeats, level + 1)?);
            } else if rest.first().is_some_and(|&next| self.is_ellipsis(next)) {
                let first = self.variables.len();
                let pattern = self.pattern(*item, repeats + 1, level + 1)?;
                (sequence.repeated, items) =
                    (Some((pattern, first..self.variables.len())), &rest[1..]);
            } else {
                sequence.before.push(self.pattern(*item, repeats, level + 1)?);
            }
        }
        Ok(sequence)
    }

    fn template(&mut self, id: NodeId, level: usize) -> Result<Template, Flaw> {
        self.enter(id, level)?;
        match (self.data.spine(id), &self.data[id].kind) {
            (Some((&[mark, inner], None)), _) if self.is_ellipsis(mark) => {
                self.is_escaped = true;
                let template = self.template(inner, level + 1);
                self.is_escaped = false;
                template
            }
            (Some((items, tail)), _) => {
                let tail = tail.map(|tail| self.template(tail, level + 1)).transpose()?;
                Ok(Template::List(self.templates(items, level)?, tail.map(Box::new)))
            }
            (_, Datum::Vector(items)) => Ok(Template::Vector(self.templates(items, level)?)),
            _ => match self.variables.iter().position(|&(it, _)| Some(it) == self.data.name(id)) {
                Some(variable) => self.occurrence(id, variable),
                None => {
                    self.free.extend(self.data.name(id).map(|_| id));
                    self.atom(id).map(Template::Atom)
                }
            },
        }
    }

    /// A variable is stepped through by the innermost ellipses around it, as many as it needs.
    fn occurrence(&mut self, id: NodeId, mut slot: usize) -> Result<Template, Flaw> {
        let first = self.repetitions.len().checked_sub(self.variables[slot].1);
        let first = first
            .ok_or((id, "this is followed by `...` in the pattern, and needs as many here"))?;
        for steps in &mut self.repetitions[first..] {
            steps.push((std::mem::replace(&mut slot, self.slots), self.slots));
            self.slots += 1;
        }
        Ok(Template::Variable(slot))
    }

    fn templates(&mut self, mut items: &[NodeId], level: usize) -> Result<Vec<Template>, Flaw> {
        let mut templates = Vec::new();
        while let [item, rest @ ..] = items {
            let count = rest.iter().take_while(|&&next| self.is_ellipsis(next)).count();
            let outer = self.repetitions.len();
            self.repetitions.resize(outer + count, Vec::new());
            let mut template = self.template(*item, level + 1 + count)?;
            for steps in self.repetitions.drain(outer..).rev() {
                if steps.is_empty() {
                    return Err((
                        *item,
                        "nothing in this is followed by as many `...` in the pattern",
                    ));
                }
                template = Template::Repeated(Box::new(template), steps);
            }
            templates.push(template);
            items = &rest[count..];
        }
        Ok(templates)
    }
}

/// One use of a macro.
pub(super) struct Use<'a> {
    pub data: &'a Data,
    pub maker: Maker<'a>,
    /// Whether a name in the use means what a literal of the rules does.
    pub is_literal: &'a dyn Fn(Name, Name) -> bool,
}

/// What a rule's pattern has matched.
pub(super) struct Matched<'a>(&'a Rule, Vec<Match>);

impl Use<'_> {
    /// `form` is all of the use, which begins with the macro's name.
    pub fn matches<'r>(&self, rule: &'r Rule, form: NodeId) -> Option<Matched<'r>> {
        let mut slots = vec![Match::Many(Vec::new()); rule.slots];
        let (items, tail) = self.data.spine(form)?;
        (self.data.charge(slots.len()) && self.list(&rule.pattern, &items[1..], tail, &mut slots))
            .then_some(Matched(rule, slots))
    }

    fn fits(&self, pattern: &Pattern, id: NodeId, slots: &mut [Match]) -> bool {
        self.data.charge(1)
            && match (pattern, &self.data[id].kind) {
                (Pattern::Anything, _) => true,
                (Pattern::Variable(slot), _) => {
                    slots[*slot] = Match::One(id);
                    true
                }
                (Pattern::Literal(literal), _) => {
                    self.data.name(id).is_some_and(|name| (self.is_literal)(name, *literal))
                }
                (Pattern::Constant(atom), _) => self.data.atom(id).as_ref() == Some(atom),
                (Pattern::Vector(sequence), Datum::Vector(items)) => {
                    self.sequence(sequence, items, slots)
                }
                (Pattern::Vector(_), _) => false,
                (Pattern::List(..), _) => {
                    let (items, tail) = self.data.spine(id).unwrap_or((&[], Some(id)));
                    self.list(pattern, items, tail, slots)
                }
            }
    }

    fn list(
        &self,
        pattern: &Pattern,
        items: &[NodeId],
        tail: Option<NodeId>,
        slots: &mut [Match],
    ) -> bool {
        let Pattern::List(sequence, rest) = pattern else { return false };
        let Some(rest) = rest else {
            return tail.is_none() && self.sequence(sequence, items, slots);
        };
        let taken = if sequence.repeated.is_some() { items.len() } else { sequence.before.len() };
        items.split_at_checked(taken).is_some_and(|(taken, left)| {
            self.sequence(sequence, taken, slots)
                && self.fits(rest, self.maker.joined(left.into(), tail), slots)
        })
    }

    fn sequence(&self, sequence: &Sequence, items: &[NodeId], slots: &mut [Match]) -> bool {
        let Sequence { before, repeated, after } = sequence;
        let Some(spare) = items.len().checked_sub(before.len() + after.len()) else { return false };
        let (middle, last) = items[before.len()..].split_at(spare);
        let mut fixed = before.iter().zip(items).chain(after.iter().zip(last));
        if !fixed.all(|(pattern, &item)| self.fits(pattern, item, slots)) {
            return false;
        }
        let Some((pattern, variables)) = repeated else { return middle.is_empty() };
        let mut columns = vec![Vec::new(); variables.len()];
        for &item in middle {
            if !self.fits(pattern, item, slots) {
                return false;
            }
            for (column, slot) in columns.iter_mut().zip(&mut slots[variables.clone()]) {
                column.push(std::mem::replace(slot, Match::One(item)));
            }
        }
        for (slot, column) in variables.clone().zip(columns) {
            slots[slot] = Match::Many(column);
        }
        true
    }
}

impl Matched<'_> {
    /// `None` if the budget is spent, or parts that are repeated together differ in number.
    pub fn fill(
        &self,
        data: &Data,
        maker: Maker<'_>,
        rename: &mut dyn FnMut(Name) -> Name,
    ) -> Option<NodeId> {
        Filler { data, maker, rename, slots: self.1.iter().collect() }.one(&self.0.template)
    }
}

struct Filler<'a> {
    data: &'a Data,
    maker: Maker<'a>,
    rename: &'a mut dyn FnMut(Name) -> Name,
    slots: Vec<&'a Match>,
}

impl Filler<'_> {
    fn one(&mut self, template: &Template) -> Option<NodeId> {
        self.all(std::slice::from_ref(template))?.pop()
    }

    fn all(&mut self, templates: &[Template]) -> Option<Vec<NodeId>> {
        let mut nodes = Vec::new();
        templates.iter().try_for_each(|template| self.add(template, &mut nodes)).map(|()| nodes)
    }

    fn add(&mut self, template: &Template, nodes: &mut Vec<NodeId>) -> Option<()> {
        let maker = Some(self.maker).filter(|_| self.data.charge(1))?;
        let node = match template {
            Template::Variable(slot) => {
                let Match::One(id) = self.slots[*slot] else { return None };
                *id
            }
            Template::Atom(Atom::Name(name)) => maker.name((self.rename)(*name)),
            Template::Atom(atom) => maker.atom(atom.clone()),
            Template::List(items, None) => maker.list(self.all(items)?),
            Template::List(items, Some(tail)) => {
                maker.joined(self.all(items)?, Some(self.one(tail)?))
            }
            Template::Vector(items) => maker.vector(self.all(items)?),
            Template::Repeated(inner, steps) => {
                let column = |&(from, _): &(usize, usize)| match self.slots[from] {
                    Match::Many(column) => Some(column),
                    Match::One(_) => None,
                };
                let columns: Vec<_> = steps.iter().map(column).collect::<Option<_>>()?;
                let count = columns[0].len();
                columns.iter().all(|column| column.len() == count).then_some(())?;
                return (0..count).try_for_each(|index| {
                    steps
                        .iter()
                        .zip(&columns)
                        .for_each(|(&(_, to), it)| self.slots[to] = &it[index]);
                    self.add(inner, nodes)
                });
            }
        };
        nodes.push(node);
        Some(())
    }
}
