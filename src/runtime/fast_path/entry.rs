//! The three places at which the walker tries the fast path.

use super::FastPath;
use super::expr::keep_branch;
use crate::runtime::{Frame, Function, Node, Outcome, Value, Walker};

/// Does what `Walker::eval` does, with no native call for the commonest nodes.
#[inline(always)]
pub(in crate::runtime) fn operand<'a, W: Walker<'a>>(
    walker: &mut W,
    node: &'a Node<W::Language>,
    frame: Frame,
) -> Outcome {
    #[inline(never)]
    fn language_node<'a, W: Walker<'a>>(
        walker: &mut W,
        node: &'a W::Language,
        frame: Frame,
    ) -> Outcome {
        walker.language_node(node, frame)
    }
    if let Node::Local(slot) = node {
        return Ok(walker.as_mut().local(frame, *slot));
    }
    keep_branch();
    if let Node::FastPath(both) = node {
        return expression(walker, both, frame);
    }
    keep_branch();
    match node {
        Node::Constant(value) => Ok(*value),
        // By way of `eval`, these would be dispatched twice.
        Node::Language(own) => language_node(walker, own, frame),
        Node::Call(call) => walker.call(call, frame),
        _ => walker.eval(node, frame),
    }
}

/// The walker takes over if the compiled expression gives up.
#[inline(never)]
pub(in crate::runtime) fn expression<'a, W: Walker<'a>>(
    walker: &mut W,
    (compiled, ordinary): &'a (FastPath<W::Language>, Node<W::Language>),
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
    function: &Function<W::Language>,
    frame: Frame,
) -> Option<Value> {
    #[inline(never)]
    fn attempt<'a, W: Walker<'a>>(
        walker: &mut W,
        function: &Function<W::Language>,
        frame: Frame,
    ) -> Option<Value> {
        function.by_fast_path(frame, &mut walker.context())
    }
    function.fast_path.is_open(walker.as_mut()).then(|| attempt(walker, function, frame))?
}
