//! The walk over the nodes that all languages share, with calls, tail calls and the native stack.
//!
//! A frame holds the callee or the receiver in slot 0, then the arguments, then local variables
//! and the frames of its own calls.

use super::calls::TailCalls;
use super::checkpoint::pass;
use super::native_stack::on_new_segment;
use super::{
    Closure, Context, Halted, Machine, Node, Outcome, Own, Shortcut, Site, Truth, Value, Witness,
    shortcut,
};

/// The index on the machine's stack of the current frame's slot 0.
pub(crate) type Frame = usize;

pub(crate) struct Function<O: Own> {
    /// The number of slots after slot 0 that a caller fills.
    pub arity: usize,
    pub frame_size: usize,
    pub body: Node<O>,
    pub site: Site,
    pub(super) shortcut: Shortcut<O>,
}

impl<O: Own> Function<O> {
    pub fn new(arity: usize, frame_size: usize, body: Node<O>, site: Site) -> Self {
        Self { arity, frame_size, body, site, shortcut: Shortcut::default() }
    }
}

/// Where an operation stands in its function.
#[derive(Clone, Copy)]
pub(crate) struct Spot {
    /// How many of the frame's slots are in use. A callee's frame begins there.
    pub top: u32,
    pub site: Site,
}

impl Spot {
    #[inline(always)]
    pub fn top_in(self, frame: Frame) -> usize {
        frame + self.top as usize
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Position {
    Tail,
    Inner,
}

/// A call whose callee and arguments have been evaluated.
pub(crate) enum Prepared<'a, O: Own> {
    /// The function's frame is laid out at the call's `top`.
    Ready(&'a Function<O>),
    /// No function needs to run, and this is the call's value.
    Done(Value),
}

type Call<'a, W> = <<W as Walker<'a>>::Own as Own>::Call;

pub(crate) trait Walker<'a>: AsMut<Machine> + Witness + Sized {
    type Own: Own<Call: 'a> + 'a;

    /// Only dispatches. Each kind of node has a function of its own, so that a deep recursion pays
    /// for small native frames.
    fn own(&mut self, node: &'a Self::Own, frame: Frame) -> Outcome;

    /// The error for a guard that is no boolean.
    fn bad_guard(&mut self, guard: Value, site: Site) -> Halted;

    fn context(&mut self) -> Context<'_, Self::Own>;

    /// Evaluates a call's callee and arguments.
    fn prepare(
        &mut self,
        call: &'a Call<'a, Self>,
        frame: Frame,
    ) -> Outcome<Prepared<'a, Self::Own>>;

    /// The call that a node in tail position makes, if it may make one.
    #[inline(always)]
    fn tail_call_in(&self, node: &'a Self::Own) -> Option<&'a Call<'a, Self>> {
        node.as_tail_call()
    }

    #[inline(never)]
    fn eval(&mut self, node: &'a Node<Self::Own>, frame: Frame) -> Outcome {
        match node {
            Node::Own(own) => self.own(own, frame),
            Node::Constant(value) => Ok(*value),
            Node::Local(slot) => Ok(self.as_mut().local(frame, *slot)),
            Node::Captured(index) => Ok(self.as_mut().captured(frame, *index)),
            Node::Shortcut(both) => shortcut::expression(self, both, frame),
            Node::If(_) | Node::Let(_) => self.compound(node, frame),
            Node::Closure(closure) => self.closure(closure, frame),
            Node::Call(call) => self.call(call, frame),
            Node::TailCall(call) => self.tail_call(call, frame),
            Node::Checkpoint(checkpoint) => pass(self, checkpoint, frame),
        }
    }

    /// Means the same as `eval`, and is quicker for a variable or a constant.
    #[inline(always)]
    fn operand(&mut self, node: &'a Node<Self::Own>, frame: Frame) -> Outcome {
        shortcut::operand(self, node, frame)
    }

    /// Runs guards, bindings and sequences, as far as the node that gives the whole its value.
    #[inline(always)]
    fn select(
        &mut self,
        mut node: &'a Node<Self::Own>,
        frame: Frame,
    ) -> Outcome<&'a Node<Self::Own>> {
        loop {
            node = match node {
                Node::If(choice) => {
                    let guard = self.operand(&choice.guard, frame)?;
                    let truth = match choice.truth {
                        Truth::AllBut(falsehood) => guard != falsehood,
                        Truth::OfBooleans => {
                            guard.as_bool().ok_or_else(|| self.bad_guard(guard, choice.site))?
                        }
                    };
                    shortcut::choose(truth, &choice.then, &choice.otherwise)
                }
                Node::Let(binding) => {
                    let value = self.operand(&binding.value, frame)?;
                    self.as_mut().stack[frame + binding.slot as usize] = value;
                    &binding.body
                }
                Node::Checkpoint(checkpoint) if checkpoint.is_idle(self.as_mut()) => {
                    &checkpoint.inner.0
                }
                Node::Shortcut(both) if !both.0.is_open(self.as_mut()) => &both.1,
                _ => return Ok(node),
            };
        }
    }

    #[inline(never)]
    fn closure(&mut self, closure: &Closure, frame: Frame) -> Outcome {
        self.as_mut().new_closure(closure, frame)
    }

    /// Runs top-level code, which is no call.
    fn run(&mut self, main: &'a Function<Self::Own>) -> Outcome {
        self.as_mut().ensure_stack(main.frame_size, main.site)?;
        self.with_stack(&main.body, 0, main.site)
    }

    /// Evaluates a node, on a new segment if the native stack is nearly full.
    #[inline(never)]
    fn with_stack(&mut self, node: &'a Node<Self::Own>, frame: Frame, site: Site) -> Outcome {
        if self.as_mut().native_stack_is_low() {
            on_new_segment(self, site, |walker| walker.operand(node, frame))
        } else {
            self.operand(node, frame)
        }
    }

    /// Runs native code that may recur, under the limits that a call is under.
    fn as_a_call(&mut self, site: Site, run: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        self.as_mut().enter_call(site)?;
        self.as_mut().step(site)?;
        let outcome = if self.as_mut().native_stack_is_low() {
            on_new_segment(self, site, run)
        } else {
            run(self)
        };
        self.as_mut().leave_call();
        outcome
    }

    #[inline(never)]
    fn compound(&mut self, node: &'a Node<Self::Own>, frame: Frame) -> Outcome {
        let last = self.select(node, frame)?;
        self.operand(last, frame)
    }

    #[inline(never)]
    fn call(&mut self, call: &'a Call<'a, Self>, frame: Frame) -> Outcome {
        let prepared = self.prepare(call, frame)?;
        self.complete(prepared, Self::Own::spot(call), frame)
    }

    #[inline(always)]
    fn complete(&mut self, prepared: Prepared<'a, Self::Own>, spot: Spot, frame: Frame) -> Outcome {
        match prepared {
            Prepared::Ready(function) => self.enter(function, spot.top_in(frame), spot.site),
            Prepared::Done(value) => Ok(value),
        }
    }

    /// Runs a function in a frame of its own.
    #[inline(always)]
    fn enter(&mut self, function: &'a Function<Self::Own>, frame: Frame, site: Site) -> Outcome {
        self.as_mut().enter_call(site)?;
        self.as_mut().begin(function, frame, site)?;
        let outcome = if self.as_mut().native_stack_is_low() {
            self.with_stack(&function.body, frame, site)
        } else if let Some(value) = shortcut::call(self, function, frame) {
            Ok(value)
        } else {
            self.select(&function.body, frame).and_then(|last| self.operand(last, frame))
        };
        self.as_mut().leave_call();
        outcome.map_err(|halted| self.as_mut().unwind_call(halted, site))
    }

    #[inline(never)]
    fn tail_call(&mut self, call: &'a Call<'a, Self>, frame: Frame) -> Outcome {
        match self.prepare(call, frame)? {
            Prepared::Ready(function) => self.tail_loop(function, Self::Own::spot(call), frame),
            Prepared::Done(value) => Ok(value),
        }
    }

    /// Makes a prepared tail call, and every one that follows from it, in the current frame.
    #[inline(never)]
    fn tail_calls(
        &mut self,
        function: &'a Function<Self::Own>,
        spot: Spot,
        frame: Frame,
    ) -> Outcome {
        self.tail_loop(function, spot, frame)
    }

    #[inline(always)]
    fn tail_loop(
        &mut self,
        function: &'a Function<Self::Own>,
        spot: Spot,
        frame: Frame,
    ) -> Outcome {
        let mut made = TailCalls::new(spot.site);
        self.run_tail_calls(function, spot, frame, &mut made)
            .map_err(|halted| self.as_mut().unwind_tail_calls(halted, &made))
    }

    #[inline(always)]
    fn run_tail_calls(
        &mut self,
        mut function: &'a Function<Self::Own>,
        mut spot: Spot,
        frame: Frame,
        made: &mut TailCalls,
    ) -> Outcome {
        loop {
            self.as_mut().move_down(spot.top_in(frame), frame, function.arity);
            self.as_mut().begin(function, frame, spot.site)?;
            made.record(spot.site);
            if let Some(value) = shortcut::call(self, function, frame) {
                return Ok(value);
            }
            let last = self.select(&function.body, frame)?;
            let call = match last {
                Node::TailCall(call) => Some(&**call),
                Node::Own(own) => self.tail_call_in(own),
                _ => None,
            };
            let Some(call) = call else { return self.operand(last, frame) };
            match self.prepare(call, frame)? {
                Prepared::Ready(next) => (function, spot) = (next, Self::Own::spot(call)),
                Prepared::Done(value) => return Ok(value),
            }
        }
    }
}

impl Machine {
    #[inline(always)]
    fn begin<O: Own>(&mut self, function: &Function<O>, frame: Frame, site: Site) -> Outcome<()> {
        self.step(site)?;
        self.ensure_stack(frame + function.frame_size, site)
    }
}
