//! What no safe fix may do, whichever message offers it.

use crate::diagnostic::{Certainty, Code, Diagnostic, Edit};
use crate::source::{Source, Span};
use crate::syntax::TokenClass;

/// Makes a guess of each fix that would change a comment, or a text that we may have decoded wrongly.
pub(super) fn doubt_harmful_fixes(
    source: &Source,
    found: &mut [Diagnostic],
    classes: impl FnOnce() -> Vec<(Span, TokenClass)>,
) {
    if !found.iter().flat_map(|it| &it.fixes).any(|fix| fix.is_safe()) {
        return;
    }
    let classes = classes();
    let spans = |wanted| classes.iter().filter(move |it| it.1 == wanted).map(|it| it.0);
    let comments = Vec::from_iter(spans(TokenClass::Comment));
    let changes_comment = |edit: &Edit| {
        let next = comments.get(comments.partition_point(|it| it.end() <= edit.span.start()));
        next.is_some_and(|comment| comment.start() < edit.span.end())
    };
    // In Shift-JIS, say, what looks like a dash is half of a letter. The other half then has no fix.
    let is_foreign =
        |it: &Diagnostic| it.code == Code::StrayCharacter && !it.primary.place.text().is_ascii();
    let count = |text: &str| text.chars().filter(|it| !it.is_ascii()).count();
    let fixed =
        found.iter().filter(|it| is_foreign(it) && it.fixes.iter().any(|fix| fix.is_safe()));
    let is_misread =
        spans(TokenClass::Invalid).map(|span| count(source.slice(span))).sum::<usize>()
            > fixed.map(|it| count(it.primary.place.text())).sum();
    for diagnostic in found {
        let is_in_doubt = is_misread && is_foreign(diagnostic);
        for fix in &mut diagnostic.fixes {
            if is_in_doubt || fix.edits.iter().any(changes_comment) {
                fix.certainty = Certainty::Guess;
            }
        }
    }
}
