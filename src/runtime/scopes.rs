//! What a resolver keeps for the functions that it is inside: their frames and their captures.

use rustc_hash::FxHashMap;

use super::native_stack::LEVELS_PER_STACK_CHECK;
use super::{CallSite, Frame, Machine, Outcome, Value};

/// A variable's home. Of two that are in scope together, the inner one is the greater.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Slot {
    /// How many functions enclose the one whose frame it is in.
    level: usize,
    pub index: u32,
}

/// How the running function gets at a variable.
#[derive(Clone, Copy)]
pub(crate) enum Address {
    Local(u32),
    Captured(u32),
}

#[derive(Default)]
struct Scope {
    frame_size: usize,
    /// How deep the resolver is in the body. A call checks the stack, so each body starts at 0.
    nesting: usize,
    /// How the enclosing function reaches each captured variable.
    captures: Vec<Address>,
    capture_indices: FxHashMap<Slot, u32>,
}

/// It begins at the top level.
#[derive(Default)]
pub(crate) struct Scopes {
    current: Scope,
    enclosing: Vec<Scope>,
}

impl Scopes {
    pub fn enter_function(&mut self) {
        self.enclosing.push(std::mem::take(&mut self.current));
    }

    /// Returns the size of the function's frame, and what its closures must capture.
    pub fn leave_function(&mut self) -> (usize, Box<[Address]>) {
        let left = std::mem::replace(&mut self.current, self.enclosing.pop().unwrap_or_default());
        (left.frame_size, left.captures.into())
    }

    /// How many functions the resolver is inside.
    pub fn level(&self) -> usize {
        self.enclosing.len()
    }

    pub fn frame_size(&self) -> usize {
        self.current.frame_size
    }

    /// A node may use the slot at its `top` for itself.
    pub fn enter_node(&mut self, top: u32) {
        self.current.frame_size = self.current.frame_size.max(top as usize + 1);
        self.current.nesting += 1;
    }

    /// Returns whether the node needs a stack check around it.
    pub fn leave_node(&mut self) -> bool {
        self.current.nesting -= 1;
        (self.current.nesting + 1).is_multiple_of(LEVELS_PER_STACK_CHECK)
    }

    /// A slot of the current function.
    pub fn slot(&self, index: u32) -> Slot {
        Slot { level: self.enclosing.len(), index }
    }

    /// Has each function between a slot's owner and the current one capture it.
    pub fn reach(&mut self, slot: Slot) -> Address {
        let mut address = Address::Local(slot.index);
        let mut lacking = Vec::new();
        let distance = self.enclosing.len() - slot.level;
        for scope in
            [&mut self.current].into_iter().chain(self.enclosing.iter_mut().rev()).take(distance)
        {
            if let Some(&index) = scope.capture_indices.get(&slot) {
                address = Address::Captured(index);
                break;
            }
            lacking.push(scope);
        }
        lacking.into_iter().rfold(address, |outside, scope| {
            let index = scope.captures.len() as u32;
            scope.captures.push(outside);
            scope.capture_indices.insert(slot, index);
            Address::Captured(index)
        })
    }
}

/// How to make a closure.
pub(crate) struct Closure {
    /// Its kind and its function, with no object yet.
    pub blank: Value,
    pub captures: Box<[Address]>,
    pub call_site: CallSite,
}

impl Machine {
    #[inline(always)]
    pub fn captured(&self, frame: Frame, index: u32) -> Value {
        self.heap.field(self.local(frame, 0), index as usize)
    }

    #[inline(always)]
    pub fn new_closure(&mut self, recipe: &Closure, frame: Frame) -> Outcome {
        self.room_for_object(
            recipe.captures.len(),
            recipe.call_site.top_in(frame),
            recipe.call_site.site,
        )?;
        let closure = self.heap.begin_like(recipe.blank, recipe.captures.len());
        for &address in &recipe.captures {
            let value = match address {
                Address::Local(slot) => self.local(frame, slot),
                Address::Captured(index) => self.captured(frame, index),
            };
            self.heap.push_field(value);
        }
        Ok(closure)
    }
}
