//! The three places at which the walker tries the fast path.

use super::Shortcut;
use super::formula::apart;
use crate::runtime::{Frame, Function, Node, Outcome, Value, Walker};

/// Does what `Walker::eval` does, with no native call for the commonest nodes.
#[inline(always)]
pub(in crate::runtime) fn operand<'a, W: Walker<'a>>(
    walker: &mut W,
    node: &'a Node<W::Own>,
    frame: Frame,
) -> Outcome {
    #[inline(never)]
    fn language_node<'a, W: Walker<'a>>(walker: &mut W, node: &'a W::Own, frame: Frame) -> Outcome {
        walker.own(node, frame)
    }
    if let Node::Local(slot) = node {
        return Ok(walker.as_mut().local(frame, *slot));
    }
    apart();
    if let Node::Shortcut(both) = node {
        return expression(walker, both, frame);
    }
    apart();
    match node {
        Node::Constant(value) => Ok(*value),
        // By way of `eval`, these would be dispatched twice.
        Node::Own(own) => language_node(walker, own, frame),
        Node::Call(call) => walker.call(call, frame),
        _ => walker.eval(node, frame),
    }
}

/// The walker takes over if the compiled expression gives up.
#[inline(never)]
pub(in crate::runtime) fn expression<'a, W: Walker<'a>>(
    walker: &mut W,
    (compiled, ordinary): &'a (Shortcut<W::Own>, Node<W::Own>),
    frame: Frame,
) -> Outcome {
    match compiled.value(ordinary, frame, &mut walker.context()) {
        Some(value) => Ok(value),
        None => walker.eval(ordinary, frame),
    }
}

/// The value of a call that has begun, if all of it runs on the fast path.
#[inline(always)]
pub(in crate::runtime) fn call<'a, W: Walker<'a>>(
    walker: &mut W,
    function: &Function<W::Own>,
    frame: Frame,
) -> Option<Value> {
    #[inline(never)]
    fn attempt<'a, W: Walker<'a>>(
        walker: &mut W,
        function: &Function<W::Own>,
        frame: Frame,
    ) -> Option<Value> {
        function.by_shortcut(frame, &mut walker.context())
    }
    function.shortcut.is_open(walker.as_mut()).then(|| attempt(walker, function, frame))?
}
