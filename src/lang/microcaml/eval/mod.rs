//! From a tree to a value.

mod fast_path;
mod fault;
#[cfg_attr(not(test), allow(dead_code, reason = "it is there to be read, and to test the others"))]
pub(super) mod reference;
mod resolve;
pub(super) mod resolved;
pub(super) mod session;
mod trace;
pub(super) mod value;
mod walk;
