//! From LALRPOP's list of expected terminals to a user's words.

use std::borrow::Cow;

/// Words for a set of terminals, used when every one of them could come next.
pub(crate) struct Phrase {
    pub words: &'static str,
    pub terminals: &'static [&'static [&'static str]],
}

/// The terminals that could come next, as the grammar file spells them, less their quotes.
#[derive(Clone)]
pub(crate) struct Expected(pub Vec<Cow<'static, str>>);

pub(super) fn unquoted(terminal: &str) -> &str {
    terminal.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(terminal)
}

impl Expected {
    pub fn contains(&self, terminal: &str) -> bool {
        self.0.iter().any(|expected| expected == terminal)
    }

    /// Each phrase that applies, in the order given, then the remaining terminals in backquotes.
    pub fn in_words(&self, phrases: &[Phrase]) -> Vec<String> {
        let mut left = Vec::from_iter(self.0.iter().map(Cow::as_ref));
        let mut words = Vec::new();
        for phrase in phrases {
            let members = phrase.terminals.concat();
            if members.iter().all(|member| left.contains(member)) {
                left.retain(|terminal| !members.contains(terminal));
                words.push(phrase.words.to_string());
            }
        }
        words.extend(left.iter().map(|terminal| format!("`{terminal}`")));
        words
    }
}
