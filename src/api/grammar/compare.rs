//! Comparing the languages of two grammars.

use super::Grammar;
use crate::api::{Failure, Grade, Side, Witness};
use crate::diagnostic::wording::visible;
use crate::lab::diff::{self, Difference, compare};

pub(crate) struct Comparison {
    /// With its number of tokens.
    pub witness: Option<(Witness, usize)>,
    /// They agree on all sentences shorter than this. `None` if they agree on all.
    pub agreement: Option<usize>,
}

impl Grammar {
    pub(crate) fn compare(&self, other: &Self, most_tokens: usize) -> Result<Comparison, Failure> {
        let diff::Comparison { difference, agreement } =
            compare([&self.plain_rules()?, &other.plain_rules()?], most_tokens);
        let Some(Difference { side, sentence }) = difference else {
            return Ok(Comparison { witness: None, agreement });
        };
        let tokeniser = [self, other][side].tokeniser(None)?;
        let words =
            Vec::from_iter(sentence.iter().map(|terminal| tokeniser.samples[terminal.0].as_str()));
        let text = tokeniser.text(&sentence, None).unwrap_or_else(|| words.join(" "));
        let theirs = [other, self][side].tokeniser(None)?;
        let is_theirs = |word: &str| theirs.samples.iter().any(|it| it == word);
        let is_run_together = |word: &&&str| {
            word.chars().count() > 1
                && !is_theirs(word)
                && word.chars().all(|it| is_theirs(&it.to_string()))
        };
        if let Some(word) = words.iter().find(is_run_together) {
            let apart = Vec::from_iter(word.chars().map(String::from)).join(" ");
            return Err(Failure::Refused(visible(&format!(
                "`{word}` is one terminal in `{}`, and the other grammar has its characters as terminals; if those are meant, write `{apart}`",
                [self, other][side].source().name()
            ))));
        }
        let accepted_by = [Side::First, Side::Second][side];
        Ok(Comparison { witness: Some((Witness { text, accepted_by }, sentence.len())), agreement })
    }

    /// Takes this grammar as the correct one. If the two were seen to agree only up to some number of
    /// tokens, that is the grade's detail.
    pub(crate) fn grade(
        &self,
        answer: &Self,
        most_tokens: usize,
    ) -> Result<Grade<Option<usize>>, Failure> {
        let warnings = [answer.require_sound()?, answer.lost_precedence()].concat();
        let Comparison { witness, agreement } = self.compare(answer, most_tokens)?;
        let details = match agreement.filter(|_| witness.is_none()) {
            Some(0) => return Err(Failure::Refused("they are too large to compare".into())),
            length => length.map(|length| length - 1),
        };
        Ok(Grade {
            is_right: witness.is_none(),
            witness: witness.map(|it| it.0),
            details,
            warnings,
        })
    }
}
