//! The walk over the steps.
//!
//! The top level is followed once. Then each function is looked at by itself, with its parameters
//! unknown. On either walk, a call of a known function is followed into its body.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::call_stack::{Calls, Likelihood};
use super::findings::{Finding, Findings};
use super::index::Observations;
use super::paths::Paths;
use super::value::{
    Activation, Binding, Condition, Fact, Facts, Identity, Origin, SmallList, Value,
};
use super::{
    Builder, Callee, FunctionId, Mutability, OperandError, Operation, Rules, Shape, Step, StepId,
    Variable,
};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::stack::descend;

/// How many combinations of its operands' facts an operation is tried on.
const MOST_COMBINATIONS: usize = 24;

/// One run of a function's body.
pub(super) struct Frame {
    pub parent: Activation,
    pub level: usize,
    /// Equal for runs that began with the same knowledge.
    pub signature: u64,
    pub time: Identity,
}

pub(super) struct Analysis<'a, R: Rules> {
    pub program: &'a Builder<'a, R::Op>,
    pub rules: &'a R,
    pub frames: Vec<Frame>,
    pub current: Activation,
    pub bindings: FxHashMap<(Activation, Variable), Binding>,
    /// The keys of `bindings`, oldest first.
    pub bound: Vec<(Activation, Variable)>,
    pub paths: Paths,
    pub calls: Calls,
    /// In code that no path reaches, nothing is known of what was bound before this time.
    pub dead_code_start: Identity,
    /// The function that is being looked at by itself was made before this time.
    function_start: Identity,
    pub identities: Identity,
    known_identities: FxHashMap<(u32, SmallList<Identity>), Identity>,
    constant_identities: FxHashMap<Shape, Identity>,
    waiting: VecDeque<(FunctionId, Activation, Identity)>,
    findings: Findings,
    seen: Option<Observations>,
}

impl<'a, R: Rules> Analysis<'a, R> {
    pub fn new(program: &'a Builder<'a, R::Op>, rules: &'a R, is_observed: bool) -> Self {
        Self {
            program,
            rules,
            frames: vec![Frame { parent: Activation(0), level: 0, signature: 0, time: 0 }],
            current: Activation(0),
            bindings: FxHashMap::default(),
            bound: Vec::new(),
            paths: Paths::default(),
            calls: Calls::new(program.steps.nodes().len(), program.damage.is_trial),
            dead_code_start: 0,
            function_start: 0,
            identities: 0,
            known_identities: FxHashMap::default(),
            constant_identities: FxHashMap::default(),
            waiting: VecDeque::new(),
            findings: Findings::default(),
            seen: is_observed.then(Observations::default),
        }
    }

    pub fn run(mut self, root: StepId) -> (Vec<Diagnostic>, Option<Observations>) {
        self.eval(root);
        while let Some((id, parent, dead_code_start)) = self.waiting.pop_front() {
            let Some(function) = &self.program.functions[id.0 as usize] else { continue };
            (self.paths, self.dead_code_start, self.function_start) =
                (Paths::default(), dead_code_start, self.fresh_identity());
            let mut arguments: Vec<Value> =
                function.parameters.iter().map(|_| self.unknown()).collect();
            if let (Some(first), receivers @ [_, ..]) =
                (arguments.first_mut(), &self.rules.receivers(id)[..])
            {
                *first = Value::new(
                    first.identity,
                    receivers
                        .iter()
                        .map(|&shape| Fact::new(shape, Span::default()).vague())
                        .collect(),
                );
            }
            let (bound_before, waiting_before) = (self.bound.len(), self.waiting.len());
            self.known_identities = FxHashMap::default();
            self.current = self.new_frame(id, parent, u64::from(self.function_start), &arguments);
            self.eval(function.body);
            if self.waiting.len() == waiting_before {
                self.unbind_since(bound_before);
            }
        }
        (self.findings.into_diagnostics(), self.seen)
    }

    /// Returns the binding that it replaces.
    pub fn bind(&mut self, key: (Activation, Variable), binding: Binding) -> Option<Binding> {
        let earlier = self.bindings.insert(key, binding);
        if earlier.is_none() {
            self.bound.push(key);
        }
        earlier
    }

    pub fn unbind_since(&mut self, count: usize) {
        self.bound.drain(count..).for_each(|key| drop(self.bindings.remove(&key)));
    }

    pub fn fresh_identity(&mut self) -> Identity {
        self.identities += 1;
        self.identities
    }

    pub fn unknown(&mut self) -> Value {
        self.single(Shape::Unknown, Span::default())
    }

    pub fn single(&mut self, shape: Shape, span: Span) -> Value {
        let fresh = self.fresh_identity();
        let is_constant = shape.is_constant() || matches!(shape, Shape::Builtin(_));
        let identity = if is_constant {
            *self.constant_identities.entry(shape).or_insert(fresh)
        } else {
            fresh
        };
        Value {
            identity,
            facts: if shape == Shape::Never {
                Facts::new()
            } else {
                [Fact::new(shape, span)].into()
            },
        }
    }

    pub fn eval(&mut self, id: StepId) -> Value {
        self.calls.count_step();
        let span = self.program.steps[id].span;
        descend(|| match &self.program.steps[id].kind {
            Step::Constant(shape) => self.single(*shape, span),
            Step::Read(variable) => {
                let value = self.read(*variable, span);
                self.seen
                    .iter_mut()
                    .for_each(|seen| seen.read(*variable, span, &value, self.calls.is_following()));
                value
            }
            step @ (Step::Define(variable, value) | Step::Assign(variable, value)) => {
                let value = self.eval(*value);
                match (self.seen.as_mut().filter(|_| !self.calls.is_following()), step) {
                    (Some(seen), Step::Define(..)) => seen.define(*variable, &value),
                    (Some(seen), _) => seen.assign(*variable, &value),
                    (None, _) => {}
                }
                let key = (self.owner(*variable), *variable);
                let binding = Binding { value: value.clone(), time: self.fresh_identity() };
                let earlier = self.bind(key, binding);
                if let Step::Assign(..) = step {
                    self.paths.note_assignment(key, earlier);
                }
                value
            }
            Step::Sequence(parts) => {
                let mut last = None;
                for &part in parts {
                    // Only a call's path ends. Outside one, later code has mistakes of its own.
                    if last.insert(self.eval(part)).is_never() && self.calls.is_following() {
                        break;
                    }
                }
                last.unwrap_or_else(|| self.unknown())
            }
            &Step::If { guard, then, otherwise } => self.branch(guard, then, otherwise),
            Step::Function(function) => {
                if !self.calls.is_following() {
                    self.waiting.push_back((*function, self.current, self.dead_code_start));
                }
                self.single(Shape::Closure(*function, self.current), span)
            }
            Step::Record(labels, fields) => self.record(*labels, span, fields),
            Step::Operate(op, operands) => self.operate(*op, span, operands),
        })
    }

    fn owner(&self, variable: Variable) -> Activation {
        let mut activation = self.current;
        while self.frames[activation.0 as usize].level
            > self.program.variables[variable.0 as usize].level
        {
            activation = self.frames[activation.0 as usize].parent;
        }
        activation
    }

    #[inline(never)]
    fn read(&mut self, variable: Variable, span: Span) -> Value {
        let mutability = self.program.variables[variable.0 as usize].mutability;
        let owner = self.owner(variable);
        let is_from_outside = self.frames[owner.0 as usize].time < self.function_start;
        let binding = self.bindings.get(&(owner, variable));
        let is_builtin = binding
            .is_some_and(|binding| matches!(binding.value.common_shape(), Some(Shape::Builtin(_))));
        let is_hidden = binding.map_or(self.dead_code_start > 0, |binding| {
            binding.time < self.dead_code_start && !is_builtin
        });
        if is_hidden
            || mutability == Mutability::Opaque
            || (is_from_outside && mutability == Mutability::Reassigned)
        {
            return self.unknown();
        }
        let mut value = match binding {
            Some(binding) => self.paths.narrow(&binding.value),
            None => self.single(Shape::Unassigned, span),
        };
        if value.facts.iter().any(|fact| fact.shape == Shape::Unassigned) {
            let (unassigned, assigned): (Facts, Facts) =
                value.facts.iter().copied().partition(|fact| fact.shape == Shape::Unassigned);
            if !is_from_outside
                && (assigned.is_empty() || unassigned.iter().any(|fact| !fact.condition.is_vague))
            {
                self.find(self.rules.unassigned(span), None, assigned.is_empty());
            }
            value = if assigned.is_empty() {
                self.unknown()
            } else {
                Value::new(value.identity, assigned)
            };
        }
        // The tests that stood around the function's definition are no longer in sight.
        if is_from_outside && value.facts.len() > 1 { value.map(Fact::vague) } else { value }
    }

    /// `always` says whether it fails for every value that gets here.
    fn find(&mut self, diagnostic: Diagnostic, culprit: Option<Fact>, always: bool) {
        let is_sure_to_get_here = self.calls.is_sure_to_get_here(self.paths.undecided);
        let is_sentinel = culprit.is_some_and(|fact| self.rules.is_sentinel(fact.shape));
        if self.calls.is_doubtful() || (!is_sure_to_get_here && is_sentinel) {
            return;
        }
        let origin = culprit.map(|fact| (fact.origin, self.rules.describe(fact.shape)));
        self.findings.add(Finding {
            diagnostic,
            origin,
            is_certain: always && is_sure_to_get_here,
            call: self.calls.outermost(),
        });
    }

    fn operate(&mut self, op: R::Op, span: Span, operands: &[StepId]) -> Value {
        let values: Vec<Value> = operands.iter().map(|&operand| self.eval(operand)).collect();
        if let Some(never) = values.iter().find(|value| value.is_never()) {
            return never.clone();
        }
        self.apply(op, span, operands, &values)
    }

    /// Kept apart from `operate`, so that its locals do not swell the frames of a deep walk.
    #[inline(never)]
    fn apply(&mut self, op: R::Op, span: Span, operands: &[StepId], values: &[Value]) -> Value {
        let spans: SmallList<Span> =
            operands.iter().map(|&operand| self.program.steps[operand].span).collect();
        let operation = Operation { op, span, operands: &spans };
        let mut outcomes = Outcomes::default();
        let mut called = None;
        for &first in values[0].facts.iter() {
            match (self.rules.callee(&operation, first.shape), first.shape) {
                (Ok(Callee::Closure), Shape::Closure(function, parent)) => {
                    let likelihood = Likelihood::of(&[first], &values[0]);
                    let result = self.call(function, parent, &values[1..], span, likelihood);
                    called = Some(outcomes.add_call(&result, first));
                }
                (Ok(Callee::Method(function)), _) => {
                    // Inside a method, the receiver is one that has that method.
                    let has_it = |fact: &Fact| matches!(self.rules.callee(&operation, fact.shape), Ok(Callee::Method(found)) if found == function);
                    let receivers: Facts = values[0].facts.iter().copied().filter(has_it).collect();
                    let likelihood = Likelihood::of(&receivers, &values[0]);
                    let mut arguments = values.to_vec();
                    if likelihood != Likelihood::Sure {
                        arguments[0] = Value::new(self.fresh_identity(), receivers);
                    }
                    let result = self.call(function, Activation(0), &arguments, span, likelihood);
                    called = Some(outcomes.add_call(&result, first));
                }
                (Ok(Callee::Field(index)), Shape::Record(_, record)) => {
                    called = Some(outcomes.add_call(&self.field(record, index), first));
                }
                (Ok(_), _) => self.try_primitive(&operation, first, values, &mut outcomes),
                (Err(complaint), _) => outcomes.fail(complaint, first, first.condition),
            }
        }

        if let Some((complaint, culprit, is_vague)) = outcomes.failure
            && (!outcomes.succeeded || !is_vague)
        {
            self.find(*complaint.diagnostic, Some(culprit), !outcomes.succeeded);
        }
        if outcomes.results.is_empty()
            && !self.calls.is_following()
            && (!outcomes.succeeded || called.is_some())
        {
            return self.unknown();
        }
        let fresh = self.fresh_identity();
        let identity = match (called, &outcomes.results[..]) {
            (Some(identity), _) if values[0].facts.len() == 1 => identity,
            _ if self.rules.is_check(op) => values[0].identity,
            (None, [only]) if only.shape.is_constant() => {
                *self.constant_identities.entry(only.shape).or_insert(fresh)
            }
            (None, _) => {
                let key =
                    (self.rules.identity(op), values.iter().map(|value| value.identity).collect());
                // What is not known to be a primitive may have effects.
                let is_pure = outcomes.results.iter().all(|fact| fact.shape != Shape::Unknown);
                if is_pure { *self.known_identities.entry(key).or_insert(fresh) } else { fresh }
            }
            _ => fresh,
        };
        if let ([first], [.., left, right]) = (&values[0].facts[..], values)
            && !matches!(outcomes.results[..], [only] if only.shape.is_constant())
            && let Some(comparison) = self.rules.comparison(op, first.shape, values.len())
        {
            self.paths.order.note(identity, left, comparison, right);
        }
        Value::new(identity, outcomes.results)
    }

    fn try_primitive(
        &mut self,
        operation: &Operation<'_, R::Op>,
        first: Fact,
        values: &[Value],
        outcomes: &mut Outcomes,
    ) {
        let mut combinations: SmallVec<[(SmallList<Fact>, Condition); 1]> =
            smallvec![(smallvec![first], first.condition)];
        for value in &values[1..] {
            let blurred =
                [Fact::new(value.common_shape().unwrap_or(Shape::Unknown), Span::default())];
            let facts = if combinations.len() * value.facts.len() > MOST_COMBINATIONS {
                &blurred[..]
            } else {
                &value.facts[..]
            };
            if let ([(chosen, condition)], [only]) = (&mut combinations[..], facts) {
                chosen.push(*only);
                *condition = condition.and_all(&only.condition).unwrap_or(Condition::VAGUE);
                continue;
            }
            let extended = combinations.iter().flat_map(|(chosen, condition)| {
                facts.iter().filter_map(move |fact| {
                    Some((
                        chosen.iter().chain([fact]).copied().collect(),
                        condition.and_all(&fact.condition)?,
                    ))
                })
            });
            combinations = extended.collect();
        }
        let is_only_way = combinations.len() == 1 && values[0].facts.len() == 1;
        for (facts, condition) in combinations {
            let shapes: SmallList<Shape> = facts.iter().map(|fact| fact.shape).collect();
            match self.rules.primitive(operation, &shapes) {
                Err(complaint) => {
                    let culprit = facts[complaint.culprit];
                    outcomes.fail(complaint, culprit, condition);
                }
                Ok(shape) => {
                    outcomes.succeeded = true;
                    let shape = if self.calls.is_widening() && matches!(shape, Shape::Int(_)) {
                        Shape::INT
                    } else {
                        shape
                    };
                    if shape != Shape::Never {
                        outcomes.results.push(Fact {
                            shape,
                            origin: Origin::MadeAt(operation.span),
                            condition,
                        });
                    }
                    for index in (0..shapes.len())
                        .filter(|&index| is_only_way && shapes[index] == Shape::Unknown)
                    {
                        if let Some(needed) = self.rules.need(operation.op, &shapes, index) {
                            self.paths.learn(
                                values[index].identity,
                                needed,
                                operation.operands[index],
                            );
                        }
                    }
                }
            }
        }
    }
}

/// The outcomes of one operation, over all that its operands could be.
#[derive(Default)]
struct Outcomes {
    results: Facts,
    succeeded: bool,
    /// The first failure, or the first whose path is not vague, and whether it is vague.
    failure: Option<(OperandError, Fact, bool)>,
}

impl Outcomes {
    /// Returns the identity of the call's result.
    fn add_call(&mut self, result: &Value, callee: Fact) -> Identity {
        self.succeeded = true;
        self.results.extend(result.facts.iter().filter_map(|fact| {
            Some(Fact { condition: fact.condition.and_all(&callee.condition)?, ..*fact })
        }));
        result.identity
    }

    fn fail(&mut self, complaint: OperandError, culprit: Fact, condition: Condition) {
        if self.failure.as_ref().is_none_or(|&(.., was_vague)| was_vague && !condition.is_vague) {
            self.failure = Some((complaint, culprit, condition.is_vague));
        }
    }
}
