//! The walk over the nodes that all languages share, with calls, tail calls and the native stack.
//!
//! A frame holds the callee or the receiver in slot 0, then the arguments, then local variables
//! and the frames of its own calls.

use super::calls::TailCalls;
use super::checkpoint::pass;
use super::native_stack::on_new_segment;
use super::{
    Closure, Context, FastPath, Halted, LanguageNode, Machine, Node, Outcome, Site, Tracer, Truth,
    Value, fast_path,
};

/// The index on the machine's stack of the current frame's slot 0.
pub(crate) type Frame = usize;

pub(crate) struct Function<L: LanguageNode> {
    /// The number of slots after slot 0 that a caller fills.
    pub arity: usize,
    pub frame_size: usize,
    pub body: Node<L>,
    pub site: Site,
    pub(super) fast_path: FastPath<L>,
}

impl<L: LanguageNode> Function<L> {
    pub fn new(arity: usize, frame_size: usize, body: Node<L>, site: Site) -> Self {
        Self { arity, frame_size, body, site, fast_path: FastPath::default() }
    }
}

/// Where an operation stands in its function.
#[derive(Clone, Copy)]
pub(crate) struct CallSite {
    /// How many of the frame's slots are in use. A callee's frame begins there.
    pub top: u32,
    pub site: Site,
}

impl CallSite {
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
pub(crate) enum Prepared<'a, L: LanguageNode> {
    /// The function's frame is laid out at the call's `top`.
    Ready(&'a Function<L>),
    /// No function needs to run, and this is the call's value.
    Done(Value),
}

type Call<'a, W> = <<W as Walker<'a>>::Language as LanguageNode>::Call;

pub(crate) trait Walker<'a>: AsMut<Machine> + Tracer + Sized {
    type Language: LanguageNode<Call: 'a> + 'a;

    /// Only dispatches. Each kind of node has a function of its own, so that a deep recursion pays
    /// for small native frames.
    fn language_node(&mut self, node: &'a Self::Language, frame: Frame) -> Outcome;

    /// The error for a guard that is no boolean.
    fn bad_guard(&mut self, guard: Value, site: Site) -> Halted;

    fn context(&mut self) -> Context<'_, Self::Language>;

    /// Evaluates a call's callee and arguments.
    fn prepare(
        &mut self,
        call: &'a Call<'a, Self>,
        frame: Frame,
    ) -> Outcome<Prepared<'a, Self::Language>>;

    /// The call that a node in tail position makes, if it may make one.
    #[inline(always)]
    fn tail_call_in(&self, node: &'a Self::Language) -> Option<&'a Call<'a, Self>> {
        node.as_tail_call()
    }

    #[inline(never)]
    fn eval(&mut self, node: &'a Node<Self::Language>, frame: Frame) -> Outcome {
        match node {
            Node::Language(own) => self.language_node(own, frame),
            Node::Constant(value) => Ok(*value),
            Node::Local(slot) => Ok(self.as_mut().local(frame, *slot)),
            Node::Captured(index) => Ok(self.as_mut().captured(frame, *index)),
            Node::FastPath(both) => fast_path::expression(self, both, frame),
            Node::If(_) | Node::Let(_) => self.compound(node, frame),
            Node::Closure(closure) => self.closure(closure, frame),
            Node::Call(call) => self.call(call, frame),
            Node::TailCall(call) => self.tail_call(call, frame),
            Node::Checkpoint(checkpoint) => pass(self, checkpoint, frame),
        }
    }

    /// Means the same as `eval`, and is quicker for a variable or a constant.
    #[inline(always)]
    fn operand(&mut self, node: &'a Node<Self::Language>, frame: Frame) -> Outcome {
        fast_path::operand(self, node, frame)
    }

    /// Runs guards, bindings and sequences, as far as the node that gives the whole its value.
    #[inline(always)]
    fn select(
        &mut self,
        mut node: &'a Node<Self::Language>,
        frame: Frame,
    ) -> Outcome<&'a Node<Self::Language>> {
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
                    fast_path::choose(truth, &choice.then, &choice.otherwise)
                }
                Node::Let(binding) => {
                    let value = self.operand(&binding.value, frame)?;
                    self.as_mut().stack[frame + binding.slot as usize] = value;
                    &binding.body
                }
                Node::Checkpoint(checkpoint) if checkpoint.is_idle(self.as_mut()) => {
                    &checkpoint.inner.0
                }
                Node::FastPath(both) if !both.0.is_open(self.as_mut()) => &both.1,
                _ => return Ok(node),
            };
        }
    }

    #[inline(never)]
    fn closure(&mut self, closure: &Closure, frame: Frame) -> Outcome {
        self.as_mut().new_closure(closure, frame)
    }

    /// Runs top-level code, which is no call.
    fn run(&mut self, main: &'a Function<Self::Language>) -> Outcome {
        self.as_mut().ensure_stack(main.frame_size, main.site)?;
        self.with_stack(&main.body, 0, main.site)
    }

    /// Evaluates a node, on a new segment if the native stack is nearly full.
    #[inline(never)]
    fn with_stack(&mut self, node: &'a Node<Self::Language>, frame: Frame, site: Site) -> Outcome {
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
    fn compound(&mut self, node: &'a Node<Self::Language>, frame: Frame) -> Outcome {
        let last = self.select(node, frame)?;
        self.operand(last, frame)
    }

    #[inline(never)]
    fn call(&mut self, call: &'a Call<'a, Self>, frame: Frame) -> Outcome {
        let prepared = self.prepare(call, frame)?;
        self.complete(prepared, Self::Language::call_site(call), frame)
    }

    #[inline(always)]
    fn complete(
        &mut self,
        prepared: Prepared<'a, Self::Language>,
        call_site: CallSite,
        frame: Frame,
    ) -> Outcome {
        match prepared {
            Prepared::Ready(function) => {
                self.enter(function, call_site.top_in(frame), call_site.site)
            }
            Prepared::Done(value) => Ok(value),
        }
    }

    /// Runs a function in a frame of its own.
    #[inline(always)]
    fn enter(
        &mut self,
        function: &'a Function<Self::Language>,
        frame: Frame,
        site: Site,
    ) -> Outcome {
        self.as_mut().enter_call(site)?;
        self.as_mut().begin(function, frame, site)?;
        let outcome = if self.as_mut().native_stack_is_low() {
            self.with_stack(&function.body, frame, site)
        } else if let Some(value) = fast_path::call(self, function, frame) {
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
            Prepared::Ready(function) => {
                self.tail_loop(function, Self::Language::call_site(call), frame)
            }
            Prepared::Done(value) => Ok(value),
        }
    }

    /// Makes a prepared tail call, and every one that follows from it, in the current frame.
    #[inline(never)]
    fn tail_calls(
        &mut self,
        function: &'a Function<Self::Language>,
        call_site: CallSite,
        frame: Frame,
    ) -> Outcome {
        self.tail_loop(function, call_site, frame)
    }

    #[inline(always)]
    fn tail_loop(
        &mut self,
        function: &'a Function<Self::Language>,
        call_site: CallSite,
        frame: Frame,
    ) -> Outcome {
        let mut made = TailCalls::new(call_site.site);
        self.run_tail_calls(function, call_site, frame, &mut made)
            .map_err(|halted| self.as_mut().unwind_tail_calls(halted, &made))
    }

    #[inline(always)]
    fn run_tail_calls(
        &mut self,
        mut function: &'a Function<Self::Language>,
        mut call_site: CallSite,
        frame: Frame,
        made: &mut TailCalls,
    ) -> Outcome {
        loop {
            self.as_mut().move_down(call_site.top_in(frame), frame, function.arity);
            self.as_mut().begin(function, frame, call_site.site)?;
            made.record(call_site.site);
            if let Some(value) = fast_path::call(self, function, frame) {
                return Ok(value);
            }
            let last = self.select(&function.body, frame)?;
            let call = match last {
                Node::TailCall(call) => Some(&**call),
                Node::Language(own) => self.tail_call_in(own),
                _ => None,
            };
            let Some(call) = call else { return self.operand(last, frame) };
            match self.prepare(call, frame)? {
                Prepared::Ready(next) => {
                    (function, call_site) = (next, Self::Language::call_site(call))
                }
                Prepared::Done(value) => return Ok(value),
            }
        }
    }
}

impl Machine {
    #[inline(always)]
    fn begin<L: LanguageNode>(
        &mut self,
        function: &Function<L>,
        frame: Frame,
        site: Site,
    ) -> Outcome<()> {
        self.step(site)?;
        self.ensure_stack(frame + function.frame_size, site)
    }
}
