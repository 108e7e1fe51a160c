//! From a tree to a value.

mod arithmetic;
mod assigned;
mod fault;
mod formula;
mod resolve;
mod resolved;
pub(super) mod session;

mod trace;
mod value;
pub(super) mod viewer;
mod walk;
