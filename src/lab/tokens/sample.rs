//! Text that is read as given tokens.

use fastrand::Rng;
use regex_syntax::hir::{Class, Hir, HirKind};

use super::Tokeniser;
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Code, Diagnostic};
use crate::lab::grammar::lexer::{Basis, Effect, ModeChange, ModeId, TokenRule};
use crate::lab::grammar::{Terminal, TerminalId};

/// In bytes.
const LONGEST: usize = 200;
const RANDOM_ATTEMPTS: usize = 8;

impl Tokeniser<'_> {
    fn reads_as(&self, text: &str, sentence: &[TerminalId]) -> bool {
        let is_meant =
            |(found, wanted): (&_, &_)| self.grammar.lexer.meanings(found).contains(wanted);
        self.terminals(text)
            .is_some_and(|it| it.len() == sentence.len() && it.iter().zip(sentence).all(is_meant))
    }

    /// Returns a warning for each keyword that another token hides.
    pub(super) fn find_samples(&self, samples: &mut [String]) -> Vec<Diagnostic> {
        let (random, mut faults) = (&mut Rng::with_seed(0), Vec::new());
        for id in
            self.grammar.token_ids().filter(|&id| self.grammar.lexer.rules_for(id).next().is_some())
        {
            if let Some(text) =
                self.token_text(id, None).or_else(|| self.token_text(id, Some(random)))
            {
                samples[id.0] = text;
            } else if let Some(rule @ TokenRule { pattern: Terminal::Quoted(text), .. }) =
                self.grammar.lexer.rules_for(id).next()
            {
                let message = format!(
                    "{} is never produced: an earlier rule wins on {}",
                    quoted(&samples[id.0]),
                    quoted(text)
                );
                faults.push(
                    Diagnostic::meaning(Code::UselessToken, rule.place.clone(), message)
                        .into_warning(),
                );
                samples[id.0] = text.clone();
            }
        }
        faults
    }

    /// A text that one of a terminal's patterns matches. With no `random` it is the shortest.
    fn token_text(&self, terminal: TerminalId, mut random: Option<&mut Rng>) -> Option<String> {
        let all = || self.modes.iter().flat_map(|it| it.rules.iter().zip(&it.patterns).rev());
        let mut own = Vec::from_iter(all().filter(|it| it.0.terminal() == Some(terminal)));
        if let Some(random) = &mut random {
            own.retain(|it| {
                matches!(it.0.pattern, Terminal::Regex(_))
                    || self.grammar.lexer.basis == Basis::Generator
            });
            own.reverse();
            own = vec![random.choice(own)?; RANDOM_ATTEMPTS];
        }
        own.into_iter().find_map(|(rule, pattern)| {
            let text = a_match(pattern, random.as_deref_mut())?;
            if rule.mode == ModeId::INITIAL && !matches!(rule.effect, Effect::Begin(_)) {
                return self.reads_as(&text, &[terminal]).then_some(text);
            }
            // A string may be opened in one mode and closed in another.
            let enters = [ModeChange::Set(rule.mode), ModeChange::Push(rule.mode)];
            let others = all().filter(|it| {
                it.0.changes.iter().any(|it| enters.contains(it) || *it == ModeChange::Pop)
            });
            let others =
                others.filter(|it| it.0.terminal().is_none()).filter_map(|it| a_match(it.1, None));
            let mut joined =
                others.flat_map(|other| [format!("{other}{text}"), format!("{text}{other}")]);
            let whole = joined.find(|it| self.reads_as(it, &[terminal]));
            whole.or(Some(text))
        })
    }

    /// A text that is read as this sentence, if one is found. With `random`, tokens vary.
    pub fn text(
        &self,
        mut sentence: &[TerminalId],
        mut random: Option<&mut Rng>,
    ) -> Option<String> {
        while let [rest @ .., last] = sentence
            && self.grammar.end_marker == Some(*last)
            && self.grammar.lexer.has_patterns()
        {
            sentence = rest;
        }
        let words = sentence.iter().map(|&terminal| {
            let own = random.as_deref_mut().filter(|_| self.borrowed.is_none());
            let varied = own.and_then(|random| self.token_text(terminal, Some(random)));
            varied.unwrap_or_else(|| self.samples()[terminal.0].clone())
        });
        let words = Vec::from_iter(words);
        let quoted_names =
            || Vec::from_iter(sentence.iter().map(|&terminal| self.grammar[terminal].to_string()));
        let texts = [self.separator, ""]
            .into_iter()
            .filter(|&it| it == self.separator || self.modes.len() > 1);
        let mut texts =
            texts.map(|it| words.join(it)).chain(std::iter::once_with(|| quoted_names().join(" ")));
        texts.find(|text| self.reads_as(text, sentence))
    }
}

/// It is short, and is printable ASCII wherever the regex allows that.
pub(super) fn a_match(pattern: &Hir, mut random: Option<&mut Rng>) -> Option<String> {
    let (mut text, mut pending) = (String::new(), vec![pattern]);
    for _ in 0..10 * LONGEST {
        let Some(part) = pending.pop() else { return Some(text) };
        match part.kind() {
            HirKind::Empty | HirKind::Look(_) => {}
            HirKind::Literal(literal) => text += str::from_utf8(&literal.0).ok()?,
            HirKind::Class(class) => text.push(member(class, random.as_deref_mut())?),
            HirKind::Capture(capture) => pending.push(&capture.sub),
            HirKind::Concat(parts) => pending.extend(parts.iter().rev()),
            HirKind::Alternation(parts) => {
                let shortest = parts
                    .iter()
                    .min_by_key(|it| it.properties().minimum_len().unwrap_or(usize::MAX));
                pending.push(random.as_mut().map_or(shortest, |it| it.choice(parts))?)
            }
            HirKind::Repetition(repetition) => {
                let count = repetition
                    .min
                    .saturating_add(random.as_mut().map_or(0, |it| it.u32(0..3)))
                    .min(repetition.max.unwrap_or(u32::MAX));
                pending
                    .extend(std::iter::repeat_n(&*repetition.sub, (count as usize).min(LONGEST)));
            }
        }
    }
    None
}

fn member(class: &Class, random: Option<&mut Rng>) -> Option<char> {
    let ranges = match class {
        Class::Unicode(class) => {
            Vec::from_iter(class.iter().map(|range| range.start()..=range.end()))
        }
        Class::Bytes(class) => {
            class.iter().map(|range| char::from(range.start())..=char::from(range.end())).collect()
        }
    };
    let printable =
        (' '..='~').filter(|character| ranges.iter().any(|range| range.contains(character)));
    let (plain, others): (Vec<_>, Vec<_>) = printable.partition(char::is_ascii_alphanumeric);
    let chosen = match random {
        Some(random) => random.choice(plain).or_else(|| random.choice(others)),
        None => ['x', '1']
            .into_iter()
            .find(|it| plain.contains(it))
            .or(plain.into_iter().chain(others).next()),
    };
    chosen.or(ranges.first().map(|range| *range.start()))
}
