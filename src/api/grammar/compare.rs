//! Comparing the languages of two grammars.

use super::Grammar;
use crate::api::{Failure, Grade, Side, Witness};
use crate::diagnostic::wording::visible;
use crate::lab::course::{Flaw, Requirement, flaws};
use crate::lab::diff::{self, Difference, Language};
use crate::lab::{Generator, SharedToken, Tokeniser, shared_tokens, unshared_gaps};

pub(crate) struct Comparison {
    /// With its number of tokens.
    pub witness: Option<(Witness, usize)>,
    /// They agree on all sentences shorter than this. `None` if they agree on all.
    pub agreement: Option<usize>,
}

/// What is known of an answer beside its witness.
pub(crate) struct GrammarFacts {
    /// In tokens, if the two were seen to agree only so far.
    pub agrees_up_to: Option<usize>,
    pub flaws: Vec<Flaw>,
}

/// A grammar that others are compared with. Its own share of the work is done once.
pub(crate) struct Key<'a> {
    grammar: &'a Grammar,
    language: Language,
    most_tokens: usize,
}

impl Grammar {
    pub(crate) fn as_key(&self, most_tokens: usize) -> Result<Key<'_>, Failure> {
        let language = Language::new(self.plain_rules()?, most_tokens);
        Ok(Key { grammar: self, language, most_tokens })
    }

    /// Each requirement that it fails, or is not proven to meet.
    pub(crate) fn flaws(&self, required: &[Requirement]) -> Result<Vec<Flaw>, Failure> {
        Ok(flaws(self.rules()?, self.tokeniser(None)?.samples(), required)?)
    }
}

impl Key<'_> {
    pub fn compare(&self, other: &Grammar) -> Result<Comparison, Failure> {
        let (grammars, theirs) =
            ([self.grammar, other], Language::new(other.plain_rules()?, self.most_tokens));
        let (languages, tokenisers) =
            ([&self.language, &theirs], [self.grammar.tokeniser(None)?, other.tokeniser(None)?]);
        let mut tokens = shared_tokens(tokenisers.each_ref()).map_err(Failure::Diagnosed)?;
        let has_patterns = tokenisers.each_ref().map(Tokeniser::is_comparable);
        let mut refusal = None;
        loop {
            let diff::Comparison { difference, agreement } = diff::compare(languages, &tokens);
            let Some(Difference { side, sentence }) = difference else {
                let witness = (has_patterns == [true; 2])
                    .then(|| by_skipped_text(&tokenisers, languages))
                    .flatten();
                return refusal
                    .filter(|_| witness.is_none())
                    .map_or(Ok(Comparison { witness, agreement }), Err);
            };
            let words = Vec::from_iter(sentence.iter().map(|&token| &tokens[token]));
            let text = spelled(&tokenisers[side], side, &words, has_patterns == [true; 2]);
            // The other grammar may cut the same text into other tokens, and then accept it too.
            let others = &tokenisers[1 - side];
            let is_cut = |token: &SharedToken| {
                token.terminals[1 - side].is_none() && others.terminals(&token.text).is_some()
            };
            let may_be_accepted = || {
                has_patterns != [true; 2]
                    || others
                        .terminals(&text)
                        .is_some_and(|it| languages[1 - side].accepts(&it) != Some(false))
            };
            let Some(cut) = sentence
                .iter()
                .copied()
                .find(|&it| is_cut(&tokens[it]))
                .filter(|_| may_be_accepted())
            else {
                let witness = Witness { text, accepted_by: [Side::First, Side::Second][side] };
                return Ok(Comparison { witness: Some((witness, sentence.len())), agreement });
            };
            let word = tokens.remove(cut).text;
            let parts = others
                .terminals(&word)
                .into_iter()
                .flatten()
                .map(|it| others.samples()[it.0].as_str());
            let why = Failure::Refused(visible(&format!(
                "`{word}` is one terminal in `{}`, and the other grammar has its characters as terminals; if those are meant, write `{}`",
                grammars[side].source().name(),
                Vec::from_iter(parts).join(" ")
            )));
            // With no patterns, a missing space is the likely cause, and any witness would mislead.
            if has_patterns != [true; 2] {
                return Err(why);
            }
            refusal.get_or_insert(why);
        }
    }

    pub fn grade(
        &self,
        answer: &Grammar,
        required: &[Requirement],
    ) -> Result<Grade<GrammarFacts>, Failure> {
        let warnings = [answer.require_sound()?, answer.lost_precedence()].concat();
        let Comparison { witness, agreement } = self.compare(answer)?;
        let agrees_up_to = match agreement.filter(|_| witness.is_none()) {
            Some(0) => return Err(Failure::Refused("they are too large to compare".into())),
            length => length.map(|length| length - 1),
        };
        let flaws = answer.flaws(required)?;
        Ok(Grade {
            is_right: witness.is_none() && !flaws.iter().any(|flaw| flaw.is_certain),
            witness: witness.map(|it| it.0),
            details: GrammarFacts { agrees_up_to, flaws },
            warnings,
        })
    }
}

/// A sentence of both, with something in it that only one of them skips.
fn by_skipped_text(
    tokenisers: &[Tokeniser<'_>; 2],
    languages: [&Language; 2],
) -> Option<(Witness, usize)> {
    unshared_gaps(tokenisers.each_ref()).into_iter().find_map(|(side, gap)| {
        let (own, mut generator) = (&tokenisers[side], Generator::new(tokenisers[side].grammar, 0));
        let sentence = generator.sentence(generator.least()?)?;
        let words = Vec::from_iter(sentence.iter().map(|it| own.samples()[it.0].as_str()));
        let accepts = |side: usize, text: &str| {
            tokenisers[side].terminals(text).map_or(Some(false), |it| languages[side].accepts(&it))
        };
        let mut texts = [words.join(&gap), words.join(own.separator) + &gap].into_iter();
        let text = texts
            .find(|it| accepts(side, it) == Some(true) && accepts(1 - side, it) == Some(false))?;
        Some((Witness { text, accepted_by: [Side::First, Side::Second][side] }, sentence.len()))
    })
}

/// A text that one side reads as these tokens. If both have patterns, each token's own text matters.
fn spelled(
    tokeniser: &Tokeniser<'_>,
    side: usize,
    words: &[&SharedToken],
    is_exact: bool,
) -> String {
    let texts = Vec::from_iter(words.iter().map(|word| word.text.as_str()));
    let terminals = Vec::from_iter(words.iter().filter_map(|word| word.terminals[side]));
    match is_exact {
        true => texts.join(tokeniser.separator),
        false => tokeniser.text(&terminals, None).unwrap_or_else(|| texts.join(" ")),
    }
}
