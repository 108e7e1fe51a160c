//! Trying strings on an automaton, one after another.

use super::Automaton;
use super::read::other_verdict;
use crate::diagnostic::wording::abridged;
use crate::diagnostic::{Code, Diagnostic};
use crate::regex::pattern::textbook::is_empty_string;
use crate::regex::{Matcher, steps};
use crate::source::Source;
use crate::syntax::term::Term;

/// A file of strings could earn one on every line.
const MOST_WARNINGS: usize = 5;

pub(crate) struct StringTester<'a> {
    automaton: &'a Automaton,
    matcher: Matcher,
    textbook_reading: Option<Matcher>,
    warnings_left: usize,
}

impl Automaton {
    pub(super) fn matcher(&self) -> Matcher {
        Matcher::of(self.machine.automaton.clone(), &self.machine.sigma)
    }

    pub(crate) fn tester(&self) -> StringTester<'_> {
        let textbook_reading = self.in_textbook_reading().map(|other| other.matcher());
        StringTester {
            automaton: self,
            matcher: self.matcher(),
            textbook_reading,
            warnings_left: MOST_WARNINGS,
        }
    }

    /// Gives a line for the text, and one for the states after each character.
    pub(crate) fn show_run<E>(
        &self,
        text: &str,
        mut line: impl FnMut(&str) -> Result<(), E>,
    ) -> Result<(), E> {
        line(&Term::string(text).to_string())?;
        steps::run(&self.machine, text, line)
    }
}

impl StringTester<'_> {
    /// Whether the text is accepted, and any reason to doubt that the answer is to the question meant.
    pub fn try_text(&mut self, text: &str) -> (bool, Option<Diagnostic>) {
        let is_accepted = self.matcher.is_match(text);
        let warning = if self.warnings_left > 0 { self.doubt(text, is_accepted) } else { None };
        self.warnings_left -= usize::from(warning.is_some());
        (is_accepted, warning)
    }

    fn doubt(&mut self, text: &str, is_accepted: bool) -> Option<Diagnostic> {
        let verb = |is_accepted| if is_accepted { "accepted" } else { "rejected" };
        if let Ok(sign) = text.parse::<char>()
            && !sign.is_ascii()
            && is_empty_string(text)
            && !self.automaton.machine.sigma.contains(&sign)
        {
            let place = Source::new("<string>", text).ok()?.whole();
            let message =
                format!("`{sign}` is tried as a string of one symbol, not as the empty string");
            let verdict = verb(self.matcher.is_match(""));
            let note = format!("the empty string is `''` or an empty line, and is {verdict}");
            return Some(
                Diagnostic::meaning(Code::TextbookNotation, place, message)
                    .into_warning()
                    .note(note),
            );
        }
        let other = self.textbook_reading.as_mut()?.is_match(text);
        (other != is_accepted).then(|| {
            let text = Term::string(abridged(text));
            other_verdict(self.automaton.place.clone(), &format!("{text} is {}", verb(other)))
        })
    }
}
