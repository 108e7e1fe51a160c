//! From a tree to a value.

mod fast_path;
mod fault;
pub(super) mod reference;
mod resolve;
pub(super) mod resolved;
pub(super) mod session;
mod trace;
pub(super) mod value;
mod walk;
