//! From a tree to a value.

mod arithmetic;
mod assigned;
mod fast_path;
mod fault;
mod resolve;
mod resolved;
pub(super) mod session;

pub(super) mod printer;
mod trace;
mod value;
mod walk;
