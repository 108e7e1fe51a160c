//! The regex project. Automata are compared by their languages, never by their states' names.

mod functions;
mod machine;
mod pattern;

use functions::{Function, Stepper};
pub(super) use machine::Transitions;

use super::search::Search;

pub(super) fn test(transitions: Transitions, functions: &[&str], search: &mut Search<'_>) {
    for function in Function::ALL.into_iter().filter(|it| functions.contains(&it.name())) {
        search.run(&Stepper { function, transitions });
    }
    if functions.contains(&"regexp_to_nfa") {
        search.run(&pattern::Builder(transitions));
    }
}
