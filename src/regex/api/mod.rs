//! The public counterparts of the specification's functions and types.

mod language;
mod nfa;
mod spec;

pub use language::{Examples, difference, examples, minimize, nfa_to_regexp};
pub use nfa::{Nfa, Transition};
pub use spec::{
    accept, e_closure, move_on, new_finals, new_states, new_trans, nfa_to_dfa, regexp_to_nfa,
    string_to_nfa, string_to_regexp,
};
