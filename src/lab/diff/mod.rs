//! Comparing the languages of two grammars, as far as that can be done.
//!
//! No method always works, so four are tried in turn:
//!
//! 1. `renaming` sees whether the two have the same rules under other names.
//! 2. `sentences` compares all the short sentences.
//! 3. `prefixes` finds a long sentence that goes wrong early, and may prove that there is none.
//! 4. Random long sentences of each are tried on the other.

mod prefixes;
mod renaming;
mod sentences;

use std::sync::OnceLock;

use sentences::Sentences;

use super::dots::Analysis;
use super::generate::Generator;
use super::grammar::{Grammar, TerminalId};
use super::parse::earley::{Chart, ColumnId};
use super::tokens::SharedToken;

const LONGEST_SAMPLE: u32 = 60;

pub(crate) struct Difference {
    /// Which of the two grammars accepts it.
    pub side: usize,
    /// As indices of shared tokens.
    pub sentence: Vec<usize>,
}

pub(crate) struct Comparison {
    pub difference: Option<Difference>,
    /// They agree on all sentences shorter than this. `None` if they agree on all.
    pub agreement: Option<usize>,
}

/// The sentences of a grammar's first start symbol. It keeps its work, for a key that meets many answers.
pub(crate) struct Language {
    grammar: Grammar,
    analysis: Analysis,
    /// In tokens: no longer sentence is listed.
    longest: usize,
    sentences: OnceLock<Sentences>,
}

impl Language {
    pub fn new(grammar: Grammar, longest: usize) -> Self {
        let analysis = Analysis::new(grammar.productive().of_first_start());
        Self { grammar, analysis, longest, sentences: OnceLock::new() }
    }

    /// The work that one method may spend. A homework answer gets little, so that a class is quick to grade.
    fn budget(&self) -> usize {
        let size = self.analysis.dots.len();
        (200_000 + 100 * size * size).min(4_000_000)
    }

    fn sentences(&self) -> &Sentences {
        self.sentences
            .get_or_init(|| Sentences::new(&self.analysis, self.longest, 2 * self.budget()))
    }

    /// `None` if that is too much work to find out.
    pub fn accepts(&self, sentence: &[TerminalId]) -> Option<bool> {
        accepts(&mut Chart::new(&self.analysis, self.budget()), sentence.iter().copied().map(Some))
    }
}

fn accepts(
    chart: &mut Chart<'_>,
    mut sentence: impl Iterator<Item = Option<TerminalId>>,
) -> Option<bool> {
    let end = sentence.try_fold(ColumnId::default(), |column, next| chart.advance(column, next?));
    let is_accepted = end.is_some_and(|end| chart.accepts(end));
    chart.forget_after(ColumnId::default());
    (!chart.is_exhausted()).then_some(is_accepted)
}

pub(crate) fn compare(languages: [&Language; 2], tokens: &[SharedToken]) -> Comparison {
    let (analyses, longest) = (languages.map(|it| &it.analysis), languages[0].longest);
    if renaming::are_alike(analyses.map(|it| &it.grammar), tokens) {
        return Comparison { difference: None, agreement: None };
    }
    let short = sentences::compare(languages.map(Language::sentences), tokens);
    if short.difference.is_some() {
        return short;
    }
    let budget = languages[0].budget().max(languages[1].budget());
    let mut found = prefixes::compare(analyses, tokens, longest, budget / 2);
    found.agreement = found.agreement.max(short.agreement).filter(|_| found.agreement.is_some());
    for side in 0..2 {
        let shorter =
            found.difference.as_ref().map_or(longest, |it| it.sentence.len().saturating_sub(1));
        if found.agreement.is_some_and(|length| length <= shorter) {
            let sample = sample(languages, side, tokens, shorter, budget);
            found.difference = sample.or(found.difference);
        }
    }
    found
}

/// The shortest that is found of one grammar's random sentences that the other lacks.
fn sample(
    languages: [&Language; 2],
    side: usize,
    tokens: &[SharedToken],
    mut most: usize,
    budget: usize,
) -> Option<Difference> {
    let mut chart = Chart::new(&languages[1 - side].analysis, 2 * budget);
    let (mut generator, mut random) =
        (Generator::new(&languages[side].grammar, 0), fastrand::Rng::with_seed(0));
    let mut spellings = vec![Vec::new(); languages[side].grammar.terminals.len()];
    for (index, token) in tokens.iter().enumerate() {
        token.terminals[side].into_iter().for_each(|own| spellings[own.0].push(index));
    }
    let mut best = None;
    for _ in 0..(budget / 1000).min(2000) {
        let Some(own) = generator.sentence(LONGEST_SAMPLE.min(most as u32)) else { break };
        let spelled = own.iter().map(|terminal| random.choice(&spellings[terminal.0]).copied());
        let Some(sentence) = spelled.collect::<Option<Vec<_>>>() else { continue };
        match accepts(&mut chart, sentence.iter().map(|&token| tokens[token].terminals[1 - side])) {
            Some(true) => {}
            Some(false) => {
                most = sentence.len().saturating_sub(1);
                best = Some(Difference { side, sentence });
            }
            None => break,
        }
    }
    best
}
