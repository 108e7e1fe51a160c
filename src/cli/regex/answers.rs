//! The answers of `terp regex`, as text.

use crate::api::{Claim, Examples, Witness, quoted_string};
use crate::diagnostic::wording::{abridged, visible};

/// `[0; 1]`
pub(super) fn state_list(names: &[String]) -> String {
    visible(&format!("[{}]", names.join("; "))) + "\n"
}

pub(super) fn comparison(claim: Claim, witness: Option<&Witness>) -> String {
    let (yes, no) = match claim {
        Claim::Equal => ("equivalent", "different"),
        Claim::Subset => ("subset: the second accepts all that the first does", "not a subset"),
    };
    let Some(Witness { text, accepted_by }) = witness else { return format!("{yes}\n") };
    let (accepting, rejecting) = accepted_by.of([("first", "second"), ("second", "first")]);
    format!("{no}: the {accepting} accepts {} and the {rejecting} does not\n", quoted_string(text))
}

/// `count` of each were asked for.
pub(super) fn examples(found: Examples<char>, count: usize, alphabet: &[String]) -> String {
    let (mut text, alphabet) = (String::new(), abridged(&alphabet.join(",")));
    for (verdict, strings) in [("accept", found.accepted), ("reject", found.rejected)] {
        for string in &strings {
            text += &format!("{verdict} {}\n", quoted_string(&String::from_iter(string)));
        }
        if strings.len() < count {
            let other = if strings.is_empty() { "" } else { " other" };
            text += &format!("({verdict}s no{other} string over {{{alphabet}}})\n");
        }
    }
    text
}
