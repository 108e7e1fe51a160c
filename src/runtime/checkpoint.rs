//! The one kind of node that the program did not write: it checks the native stack, and in a
//! program that may be traced, it records a judgment. Since these share a node, tracing adds no
//! case to any evaluator's dispatch.

use super::recorder::{Judgment, Rule};
use super::{
    Address, Frame, GlobalId, Kind, LanguageNode, Machine, Node, Outcome, Site, Value, Walker,
};
use crate::source::Place;
use crate::stack::Deep;

/// A judgment shows no more of its environment than this.
const MOST_BINDINGS: usize = 12;

pub(crate) struct Checkpoint<L: LanguageNode> {
    pub inner: Deep<Node<L>>,
    site: Site,
    watch: Watch<L>,
}

/// What a checkpoint does while a trace is recorded.
pub(crate) enum Watch<L: LanguageNode> {
    Nothing,
    Probe(Probe),
    /// Runs this in place of the node inside: the same code, resolved with probes.
    Twin(Deep<Node<L>>),
}

/// An expression of the program, with the variables that are free in it.
pub(crate) struct Probe {
    pub rule: Rule,
    pub place: Place,
    pub variables: Vec<(Box<str>, Home)>,
}

#[derive(Clone, Copy)]
pub(crate) enum Home {
    Frame(Address),
    Global(GlobalId),
}

impl<L: LanguageNode> Checkpoint<L> {
    pub fn around(inner: Node<L>, site: Site, watch: Watch<L>) -> Node<L> {
        Node::Checkpoint(Box::new(Self { inner: Deep(inner), site, watch }))
    }

    /// The body of a function that has a twin, as it runs with no trace.
    pub(super) fn unwatched(&self) -> Option<&Node<L>> {
        matches!(self.watch, Watch::Twin(_)).then_some(&self.inner.0)
    }

    /// Whether an evaluator may go straight on to the node inside, which keeps tail calls.
    #[inline(always)]
    pub fn is_idle(&self, machine: &Machine) -> bool {
        !machine.native_stack_is_low()
            && (!machine.is_recording() || matches!(self.watch, Watch::Nothing))
    }
}

/// The variables that a resolver has met, for finding those that are free in an expression.
pub(crate) struct Uses<V>(Vec<V>);

impl<V> Default for Uses<V> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<V: Copy + PartialEq> Uses<V> {
    pub fn note(&mut self, variable: V) {
        self.0.push(variable);
    }

    pub fn mark(&self) -> usize {
        self.0.len()
    }

    /// Those met since a mark that are still in scope. The others are forgotten.
    pub fn since(&mut self, mark: usize, is_in_scope: impl Fn(V) -> bool) -> Vec<V> {
        let mut free = Vec::new();
        for variable in self.0.drain(mark..) {
            if free.len() < MOST_BINDINGS && !free.contains(&variable) && is_in_scope(variable) {
                free.push(variable);
            }
        }
        self.0.extend(&free);
        free
    }
}

/// What a trace needs of an evaluator.
pub(crate) trait Tracer {
    /// On one line, and not much longer than `LONGEST_VALUE`.
    fn show(&self, value: Value) -> String;

    /// The rule that applies, once the value of the first premise is known.
    fn refine(&self, rule: Rule, site: Site, evidence: Value) -> Rule;

    /// Whether the evidence for its rule is its first variable, and not a premise.
    fn is_settled_by_variable(&self, _site: Site) -> bool {
        false
    }

    /// Whether a global with this value goes without saying.
    fn is_implicit(&self, _name: &str, _value: Value) -> bool {
        false
    }
}

impl Machine {
    #[inline(always)]
    pub fn is_recording(&self) -> bool {
        self.recorder.as_ref().is_some_and(|recorder| recorder.is_listening())
    }

    fn peek(&self, home: Home, frame: Frame) -> Option<Value> {
        let value = match home {
            Home::Frame(Address::Local(slot)) => self.local(frame, slot),
            Home::Frame(Address::Captured(index)) => self.captured(frame, index),
            Home::Global(id) => self.global(id),
        };
        let value = if value.is(Kind::Cell) { self.heap.field(value, 0) } else { value };
        Some(value).filter(|&value| value != Value::UNASSIGNED)
    }
}

#[inline(never)]
pub(super) fn pass<'a, W: Walker<'a>>(
    walker: &mut W,
    checkpoint: &'a Checkpoint<W::Language>,
    frame: Frame,
) -> Outcome {
    match &checkpoint.watch {
        Watch::Probe(probe) if walker.as_mut().is_recording() => {
            record(walker, checkpoint, probe, frame)
        }
        Watch::Twin(twin) if walker.as_mut().is_recording() => {
            walker.with_stack(&twin.0, frame, checkpoint.site)
        }
        _ => walker.with_stack(&checkpoint.inner.0, frame, checkpoint.site),
    }
}

#[cold]
#[inline(never)]
fn record<'a, W: Walker<'a>>(
    walker: &mut W,
    checkpoint: &'a Checkpoint<W::Language>,
    probe: &Probe,
    frame: Frame,
) -> Outcome {
    let (recorder, site) = (walker.as_mut().recorder.clone().unwrap_or_default(), checkpoint.site);
    let (mut judgment, mut is_implicit) = (Judgment::new(probe.rule, probe.place.clone()), false);
    for (name, home) in &probe.variables {
        let Some(value) = walker.as_mut().peek(*home, frame) else { continue };
        if matches!(home, Home::Global(_)) && walker.is_implicit(name, value) {
            is_implicit |= probe.place.text() == &**name;
        } else {
            if judgment.environment.is_empty() && walker.is_settled_by_variable(site) {
                judgment.rule = walker.refine(probe.rule, site, value);
            }
            judgment.environment.push((name.to_string(), walker.show(value)));
        }
    }
    recorder.begin(judgment, site);
    let outcome = walker.with_stack(&checkpoint.inner.0, frame, site);
    let value = outcome.as_ref().ok().copied();
    let escape = walker.as_mut().is_escaping().then(|| "(escapes)".into());
    let refine = |rule, site| value.map_or(rule, |value| walker.refine(rule, site, value));
    recorder.end(value.map(|value| walker.show(value)).or(escape), is_implicit, refine);
    outcome
}
