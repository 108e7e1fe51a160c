//! What every evaluator shares: values, the heap, the stacks, limits and call chains.

mod calls;
mod checkpoint;
mod fast_path;
mod halt;
mod heap;
mod integer;
mod limits;
mod machine;
mod names;
mod native_stack;
mod node;
mod recorder;
mod resolving;
mod scopes;
mod sites;
mod value;
mod walker;

pub(crate) use checkpoint::{Checkpoint, Home, Probe, Tracer, Uses, Watch};
pub(crate) use fast_path::{
    Callee, Closures, CompileOperand, CompiledExpr, Context, ExprCompiler, FastPath, Location,
    Operand, Relation, compile_call,
};
pub(crate) use halt::{Halted, Outcome};
pub(crate) use heap::Heap;
use integer::Divisor;
pub(crate) use integer::{Comparison, Int};
pub(crate) use limits::Interrupt;
use limits::Limit;
pub use limits::Limits;
pub(crate) use machine::{GlobalId, Machine};
pub(crate) use names::{Globals, Symbol, Symbols};
pub(crate) use node::{If, LanguageNode, Node, Truth};
pub(crate) use recorder::{Judgment, LONGEST_VALUE, Recorder, Rule, TraceLimits, rules};
pub(crate) use resolving::Resolving;
pub(crate) use scopes::{Address, Closure, Scopes, Slot};
pub(crate) use sites::{Site, Sites};
pub(crate) use value::{Kind, Value};
pub(crate) use walker::{CallSite, Frame, Function, Position, Prepared, Walker};
