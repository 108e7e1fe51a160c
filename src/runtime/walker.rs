//! Calls, tail calls and the native stack, for any tree-walking evaluator.
//!
//! A frame holds the callee or the receiver in slot 0, then the arguments, then local variables
//! and the frames of its own calls.

use super::calls::TailCalls;
use super::native_stack::on_new_segment;
use super::{Machine, Outcome, Site, Value};

/// The index on the machine's stack of the current frame's slot 0.
pub(crate) type Frame = usize;

pub(crate) struct Function<N> {
    /// The number of slots after slot 0 that a caller fills.
    pub arity: usize,
    pub frame_size: usize,
    pub body: N,
    pub site: Site,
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
pub(crate) enum Prepared<'a, N> {
    /// The function's frame is laid out at the call's `top`.
    Ready(&'a Function<N>),
    /// No function needs to run, and this is the call's value.
    Done(Value),
}

pub(crate) trait Walker<'a>: AsMut<Machine> + Sized {
    type Node: 'a;
    type Call: 'a;

    fn spot(call: &Self::Call) -> Spot;

    /// The call that a node in tail position makes, if it makes one.
    fn as_tail_call(&self, node: &'a Self::Node) -> Option<&'a Self::Call>;

    /// Evaluates a node, with no native call if it is a variable or a constant.
    fn operand(&mut self, node: &'a Self::Node, frame: Frame) -> Outcome;

    /// Runs guards, bindings and sequences, as far as the node that gives the whole its value.
    fn select(&mut self, node: &'a Self::Node, frame: Frame) -> Outcome<&'a Self::Node>;

    fn prepare(&mut self, call: &'a Self::Call, frame: Frame) -> Outcome<Prepared<'a, Self::Node>>;

    /// Runs top-level code, which is no call.
    fn run(&mut self, main: &'a Function<Self::Node>) -> Outcome {
        self.as_mut().ensure_stack(main.frame_size, main.site)?;
        self.with_stack(&main.body, 0, main.site)
    }

    /// Evaluates a node, on a new segment if the native stack is nearly full.
    #[inline(never)]
    fn with_stack(&mut self, node: &'a Self::Node, frame: Frame, site: Site) -> Outcome {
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
    fn compound(&mut self, node: &'a Self::Node, frame: Frame) -> Outcome {
        let last = self.select(node, frame)?;
        self.operand(last, frame)
    }

    #[inline(never)]
    fn call(&mut self, call: &'a Self::Call, frame: Frame) -> Outcome {
        let prepared = self.prepare(call, frame)?;
        self.complete(prepared, Self::spot(call), frame)
    }

    #[inline(always)]
    fn complete(
        &mut self,
        prepared: Prepared<'a, Self::Node>,
        spot: Spot,
        frame: Frame,
    ) -> Outcome {
        match prepared {
            Prepared::Ready(function) => self.enter(function, spot.top_in(frame), spot.site),
            Prepared::Done(value) => Ok(value),
        }
    }

    /// Runs a function in a frame of its own.
    #[inline(always)]
    fn enter(&mut self, function: &'a Function<Self::Node>, frame: Frame, site: Site) -> Outcome {
        self.as_mut().enter_call(site)?;
        self.as_mut().begin(function, frame, site)?;
        let outcome = if self.as_mut().native_stack_is_low() {
            self.with_stack(&function.body, frame, site)
        } else {
            self.select(&function.body, frame).and_then(|last| self.operand(last, frame))
        };
        self.as_mut().leave_call();
        outcome.map_err(|halted| self.as_mut().unwind_call(halted, site))
    }

    #[inline(never)]
    fn tail_call(&mut self, call: &'a Self::Call, frame: Frame) -> Outcome {
        match self.prepare(call, frame)? {
            Prepared::Ready(function) => self.tail_loop(function, Self::spot(call), frame),
            Prepared::Done(value) => Ok(value),
        }
    }

    /// Makes a prepared tail call, and every one that follows from it, in the current frame.
    #[inline(never)]
    fn tail_calls(
        &mut self,
        function: &'a Function<Self::Node>,
        spot: Spot,
        frame: Frame,
    ) -> Outcome {
        self.tail_loop(function, spot, frame)
    }

    #[inline(always)]
    fn tail_loop(
        &mut self,
        function: &'a Function<Self::Node>,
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
        mut function: &'a Function<Self::Node>,
        mut spot: Spot,
        frame: Frame,
        made: &mut TailCalls,
    ) -> Outcome {
        loop {
            self.as_mut().move_down(spot.top_in(frame), frame, function.arity);
            self.as_mut().begin(function, frame, spot.site)?;
            made.record(spot.site);
            let last = self.select(&function.body, frame)?;
            let Some(call) = self.as_tail_call(last) else { return self.operand(last, frame) };
            match self.prepare(call, frame)? {
                Prepared::Ready(next) => (function, spot) = (next, Self::spot(call)),
                Prepared::Done(value) => return Ok(value),
            }
        }
    }
}

impl Machine {
    /// Moves a callee and its arguments to a lower slot, a word at a time as they were just stored:
    /// a wider load would have to wait for those stores to finish.
    #[inline(always)]
    fn move_down(&mut self, from: usize, to: usize, arity: usize) {
        let stack = &mut self.stack[..];
        for offset in 0..arity + 1 {
            stack[to + offset] = stack[from + offset];
            std::hint::black_box(());
        }
    }

    #[inline(always)]
    fn begin<N>(&mut self, function: &Function<N>, frame: Frame, site: Site) -> Outcome<()> {
        self.step(site)?;
        self.ensure_stack(frame + function.frame_size, site)
    }
}
