//! The state of a running program, and the book-keeping of its limits.

use std::ops::Range;

use super::fast_path::{Budget, Epoch, Journal};
use super::halt::Incidents;
use super::heap::{Heap, WORD_BYTES};
use super::limits::STEPS_BETWEEN_POLLS;
use super::native_stack::NativeStack;
use super::{Frame, Interrupt, Kind, Limit, Limits, Outcome, Recorder, Site, Value};

/// Small enough to stay in the processor's cache.
const SMALLEST_SPACE_WORDS: usize = 32 << 10;
/// Addresses have 32 bits.
const LARGEST_SPACE_WORDS: usize = u32::MAX as usize;

/// A slot that lives as long as the machine: a top-level variable or a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct GlobalId(u32);

impl GlobalId {
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// The collector moves objects. A value that is not in `stack`, `held` or a global is stale after
/// any call that takes a `top`.
#[derive(Default)]
pub(crate) struct Machine {
    /// The frames of the calls in progress. A callee's frame begins inside its caller's.
    pub stack: Vec<Value>,
    /// Values that an operation keeps while it evaluates something else.
    pub held: Vec<Value>,
    pub heap: Heap,
    pub(super) globals: Vec<Value>,
    limits: Limits,
    interrupt: Interrupt,
    /// Steps left before the next look at the step limit and the interrupt.
    fuel: u64,
    steps_granted: u64,
    pub(super) depth_left: u64,
    live_words: usize,
    pub(super) code_bytes: usize,
    pub(super) native: NativeStack,
    pub(super) incidents: Incidents,
    pub(super) epoch: Epoch,
    pub(super) budget: Budget,
    pub(super) journal: Journal,
    /// With one, programs are resolved so that they can be traced.
    pub recorder: Option<Recorder>,
    #[cfg(any(development, test))]
    pub collect_always: bool,
}

impl Machine {
    pub fn new(limits: Limits, interrupt: Interrupt, recorder: Option<Recorder>) -> Self {
        Self { limits, interrupt, recorder, ..Self::default() }
    }

    pub fn limits(&self) -> Limits {
        self.limits
    }

    pub fn set_limits(&mut self, limits: Limits) {
        self.limits = limits;
    }

    pub fn longest_text(&self) -> usize {
        self.limits.longest_text()
    }

    /// Starts afresh the count of steps, and the watch for a first overflow.
    pub fn begin_run(&mut self) {
        self.incidents = Incidents::default();
        self.reopen_fast_paths();
        self.fuel = 0;
        self.steps_granted = 0;
    }

    /// Empties the stacks, which a failed evaluation leaves as they were when it stopped.
    pub fn begin_evaluation(&mut self) {
        self.stack.clear();
        self.stack.shrink_to(SMALLEST_SPACE_WORDS);
        self.held.clear();
        self.held.shrink_to(SMALLEST_SPACE_WORDS);
        self.depth_left = self.limits.depth;
        self.native = NativeStack::of_this_thread();
    }

    pub fn new_global(&mut self, value: Value) -> GlobalId {
        self.globals.push(value);
        GlobalId(self.globals.len() as u32 - 1)
    }

    #[inline(always)]
    pub fn global(&self, id: GlobalId) -> Value {
        self.globals[id.0 as usize]
    }

    #[inline(always)]
    pub fn set_global(&mut self, id: GlobalId, value: Value) {
        self.globals[id.0 as usize] = value;
    }

    #[inline(always)]
    pub fn local(&self, frame: Frame, slot: u32) -> Value {
        self.stack[frame + slot as usize]
    }

    /// Moves a callee and its arguments to a lower slot, a word at a time as they were just stored:
    /// a wider load would have to wait for those stores to finish.
    #[inline(always)]
    pub(super) fn move_down(&mut self, from: usize, to: usize, arity: usize) {
        let stack = &mut self.stack[..];
        for offset in 0..arity + 1 {
            stack[to + offset] = stack[from + offset];
            std::hint::black_box(());
        }
    }

    /// Takes back the value last pushed on `held`.
    #[inline(always)]
    pub fn release(&mut self) -> Value {
        self.held.pop().unwrap_or(Value::ZERO)
    }

    #[inline(always)]
    pub fn step(&mut self, site: Site) -> Outcome<()> {
        if self.fuel == 0 {
            self.refuel().map_err(|limit| self.hit(limit, site))?;
        }
        self.fuel -= 1;
        Ok(())
    }

    /// Counts work that is worth many calls.
    pub fn spend(&mut self, mut steps: u64, site: Site) -> Outcome<()> {
        while steps > self.fuel {
            steps -= std::mem::take(&mut self.fuel);
            self.refuel().map_err(|limit| self.hit(limit, site))?;
        }
        self.fuel -= steps;
        Ok(())
    }

    pub fn steps_taken(&self) -> u64 {
        self.steps_granted - self.fuel
    }

    pub(super) fn has_steps(&self, steps: u64) -> bool {
        self.limits.steps.is_none_or(|limit| steps <= limit - self.steps_taken())
    }

    #[cold]
    pub(super) fn may_take(&self, steps: u64) -> bool {
        self.has_steps(steps) && !self.interrupt.is_raised()
    }

    /// Counts steps that have been taken, and for which there was room.
    #[inline(always)]
    pub(super) fn count_steps(&mut self, steps: u64) {
        self.steps_granted += steps.saturating_sub(self.fuel);
        self.fuel = self.fuel.saturating_sub(steps);
    }

    #[cold]
    fn refuel(&mut self) -> Result<(), Limit> {
        self.poll_interrupt()?;
        let left = self.limits.steps.map_or(u64::MAX, |limit| limit - self.steps_granted);
        if left == 0 {
            return Err(Limit::Steps);
        }
        self.fuel = left.min(STEPS_BETWEEN_POLLS);
        self.steps_granted += self.fuel;
        Ok(())
    }

    fn poll_interrupt(&self) -> Result<(), Limit> {
        if self.interrupt.take() { Err(Limit::Interrupted) } else { Ok(()) }
    }

    #[inline(always)]
    pub(super) fn enter_call(&mut self, site: Site) -> Outcome<()> {
        self.depth_left =
            self.depth_left.checked_sub(1).ok_or_else(|| self.hit(Limit::Depth, site))?;
        Ok(())
    }

    #[inline(always)]
    pub(super) fn leave_call(&mut self) {
        self.depth_left += 1;
    }

    /// Makes sure that the stack has every slot below `end`.
    #[inline(always)]
    pub fn ensure_stack(&mut self, end: usize, site: Site) -> Outcome<()> {
        if end <= self.stack.len() {
            return Ok(());
        }
        self.grow_stack(end).map_err(|limit| self.hit(limit, site))
    }

    #[cold]
    fn grow_stack(&mut self, end: usize) -> Result<(), Limit> {
        let extra = end + end / 2 - self.stack.len();
        self.check_memory(extra * WORD_BYTES)?;
        self.stack.try_reserve_exact(extra).map_err(|_| Limit::SystemMemory)?;
        self.stack.resize(self.stack.len() + extra, Value::ZERO);
        Ok(())
    }

    fn root_words(&self) -> usize {
        self.stack.len() + self.held.len() + self.globals.len()
    }

    fn stack_bytes(&self) -> usize {
        self.root_words() * WORD_BYTES + self.native.segment_bytes + self.code_bytes
    }

    /// Fails if `extra` more bytes of stack would pass the memory limit.
    pub(super) fn check_memory(&self, extra: usize) -> Result<(), Limit> {
        let heap = (self.heap.space_words() + self.live_words) * WORD_BYTES;
        let fits = self.stack_bytes() + heap + extra <= self.limits.memory_bytes();
        if fits { Ok(()) } else { Err(Limit::Memory) }
    }

    /// Makes room for an object of `fields` fields. Stack slots from `top` up are dead.
    #[inline(always)]
    pub fn room_for_object(&mut self, fields: usize, top: usize, site: Site) -> Outcome<()> {
        self.make_room(Heap::object_words(fields), top, site)
    }

    pub fn new_string(&mut self, text: &str, top: usize, site: Site) -> Outcome {
        self.new_blob(Value::immediate(Kind::String, 0), text.as_bytes(), top, site)
    }

    /// An object of bytes, with the kind and the tag of `blank`.
    #[inline]
    pub fn new_blob(&mut self, blank: Value, bytes: &[u8], top: usize, site: Site) -> Outcome {
        self.make_room(Heap::string_words(bytes.len()), top, site)?;
        Ok(self.heap.blob(blank, bytes))
    }

    /// An object whose fields are the last slots that are in use.
    pub fn object_of_slots(
        &mut self,
        kind: Kind,
        tag: u32,
        slots: Range<usize>,
        site: Site,
    ) -> Outcome {
        self.room_for_object(slots.len(), slots.end, site)?;
        Ok(self.heap.object(kind, tag, &self.stack[slots]))
    }

    /// Counts toward the memory limit the code that a run adds to itself.
    pub fn keep_code(&mut self, bytes: usize, site: Site) -> Outcome<()> {
        self.check_memory(bytes).map_err(|limit| self.hit(limit, site))?;
        self.code_bytes += bytes;
        Ok(())
    }

    /// A literal, made while no evaluation is in progress.
    pub fn string_constant(&mut self, text: &str, site: Site) -> Outcome<GlobalId> {
        self.new_string(text, 0, site).map(|string| self.new_global(string))
    }

    pub fn new_cell(&mut self, contents: Value, top: usize, site: Site) -> Outcome {
        let [contents] = self.make_room_holding([contents], Heap::object_words(1), top, site)?;
        Ok(self.heap.object(Kind::Cell, 0, &[contents]))
    }

    #[inline(always)]
    pub fn room_for_pairs(&mut self, count: usize, top: usize, site: Site) -> Outcome<()> {
        self.make_room(count * Heap::object_words(2), top, site)
    }

    #[inline(always)]
    pub fn new_pair(&mut self, first: Value, second: Value, top: usize, site: Site) -> Outcome {
        let [first, second] =
            self.make_room_holding([first, second], Heap::object_words(2), top, site)?;
        Ok(self.heap.pair(first, second))
    }

    pub fn concatenate(&mut self, left: Value, right: Value, top: usize, site: Site) -> Outcome {
        let bytes = self.heap.length(left) + self.heap.length(right);
        let parts = self.make_room_holding([left, right], Heap::string_words(bytes), top, site)?;
        Ok(self.heap.concatenate(&parts, bytes))
    }

    /// Joins the strings in the last slots that are in use.
    pub fn concatenate_slots(&mut self, slots: Range<usize>, site: Site) -> Outcome {
        let bytes = self.stack[slots.clone()].iter().map(|&part| self.heap.length(part)).sum();
        self.make_room(Heap::string_words(bytes), slots.end, site)?;
        Ok(self.heap.concatenate(&self.stack[slots], bytes))
    }

    #[inline(always)]
    fn has_room(&self, words: usize) -> bool {
        #[cfg(any(development, test))]
        if self.collect_always {
            return false;
        }
        self.heap.has_room(words)
    }

    /// Returns the values as they are after any collection.
    #[inline(always)]
    fn make_room_holding<const N: usize>(
        &mut self,
        mut values: [Value; N],
        words: usize,
        top: usize,
        site: Site,
    ) -> Outcome<[Value; N]> {
        if !self.has_room(words) {
            self.held.extend(values);
            self.make_room(words, top, site)?;
            values.iter_mut().rev().for_each(|value| *value = self.release());
        }
        Ok(values)
    }

    #[inline(always)]
    fn make_room(&mut self, words: usize, top: usize, site: Site) -> Outcome<()> {
        if self.has_room(words) {
            return Ok(());
        }
        self.collect(words, top).map_err(|limit| self.hit(limit, site))
    }

    #[cold]
    fn collect(&mut self, wanted: usize, top: usize) -> Result<(), Limit> {
        // A few steps can take long when they copy huge strings.
        self.poll_interrupt()?;
        // Clearing the dead slots means that no slot ever holds a stale address.
        let (frames, dead) = self.stack.split_at_mut(top);
        dead.fill(Value::ZERO);
        let roots = [frames, &mut self.held, &mut self.globals];
        self.heap.collect(roots).map_err(|_| Limit::SystemMemory)?;
        self.live_words = self.heap.used_words();

        let needed = self.live_words + wanted;
        // Both half-spaces must fit in what the stacks leave.
        let allowed =
            self.limits.memory_bytes().saturating_sub(self.stack_bytes()) / 2 / WORD_BYTES;
        let allowed = allowed.min(LARGEST_SPACE_WORDS);
        // With less slack than this, the run would spend all its time collecting.
        if needed + needed / 8 > allowed {
            return Err(Limit::Memory);
        }
        let space = (3 * needed + self.root_words()).max(SMALLEST_SPACE_WORDS).min(allowed);
        self.heap.resize(space).map_err(|_| Limit::SystemMemory)
    }
}
