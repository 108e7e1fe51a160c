//! What every evaluator shares: values, the heap, the stacks, limits and call chains.

mod calls;
mod heap;
mod integer;
mod limits;
mod machine;
mod native_stack;
mod sites;
mod value;

pub(crate) use calls::{CallChain, TailCalls};
pub(crate) use heap::Heap;
pub(crate) use integer::{Int, overflow_warning};
pub use limits::Limits;
pub(crate) use limits::{Interrupt, Limit};
pub(crate) use machine::{GlobalId, Machine};
pub(crate) use native_stack::{LEVELS_PER_STACK_CHECK, on_new_segment};
pub(crate) use sites::{Site, Sites};
pub(crate) use value::{Kind, Value};
