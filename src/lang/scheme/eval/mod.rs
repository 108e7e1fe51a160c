//! From a tree to a value.

mod arithmetic;
mod assigned;
mod fast_path;
mod fault;
mod resolve;
mod resolved;
pub(super) mod session;

mod trace;
mod value;
pub(super) mod viewer;
mod walk;
