//! The derivation of a run, for any language, with each expression as a line of text.

use super::{Binding, Host, HostClosed, Language, Session, Stop};
use crate::diagnostic::Diagnostic;
use crate::diagnostic::wording::clipped;
use crate::draw::proof::Proof;
use crate::runtime::{Judgment, LONGEST_VALUE, Recorder, TraceLimits};
use crate::source::{Place, Source, Span};
use crate::stack::{Deep, descend};
use crate::syntax::{TokenClass, closers};

/// The session must have been made with this recorder. Only diagnostics reach the host: what the
/// program prints becomes a part of the derivation.
pub(crate) fn trace(
    language: &dyn Language,
    session: &mut dyn Session,
    recorder: &Recorder,
    source: &Source,
    limits: TraceLimits,
    host: &mut dyn Host,
) -> (Vec<Proof>, Result<(), Stop>) {
    let (roots, result) =
        recorder.record(limits, || session.run(source, &mut Listener { recorder, host }));
    let mut speller =
        Speller { language: session.dialect().unwrap_or(language), sources: Vec::new() };
    (roots.into_iter().map(|root| speller.proof(root)).collect(), result)
}

struct Listener<'a> {
    recorder: &'a Recorder,
    host: &'a mut dyn Host,
}

impl Host for Listener<'_> {
    fn print(&mut self, text: &str) -> Result<(), HostClosed> {
        self.recorder.printed(text);
        Ok(())
    }

    fn value(&mut self, _: &str) -> Result<(), HostClosed> {
        Ok(())
    }

    fn fresh_line(&mut self) -> Result<(), HostClosed> {
        Ok(())
    }

    fn defined(&mut self, _: &Binding) -> Result<(), HostClosed> {
        Ok(())
    }

    fn report(&mut self, diagnostics: &[Diagnostic]) {
        self.host.report(diagnostics);
    }

    fn seed(&mut self) -> u64 {
        self.host.seed()
    }

    fn clock(&mut self) -> Option<u64> {
        self.host.clock()
    }
}

/// A source's tokens, and for each `(` the index of its `)`.
struct Tokens {
    source: Source,
    spans: Vec<Span>,
    closers: Vec<Option<usize>>,
}

struct Speller<'a> {
    language: &'a dyn Language,
    sources: Vec<Tokens>,
}

impl Speller<'_> {
    fn proof(&mut self, mut judgment: Judgment) -> Proof {
        let is_stuck = judgment.is_stuck();
        let premises = std::mem::take(&mut judgment.premises.0).into_iter();
        let premises = Deep(premises.map(|premise| descend(|| self.proof(premise))).collect());
        let Judgment { rule, environment, place, value, output, is_elided, .. } = judgment;
        let (expression, place) = self.spell(place);
        Proof {
            rule: rule.0,
            environment,
            expression,
            place,
            value,
            output,
            premises,
            is_elided,
            is_stuck,
        }
    }

    /// With no comments, no line breaks and no parentheses around the whole.
    fn spell(&mut self, Place { source, span }: Place) -> (String, Place) {
        let known = self.sources.iter().position(|tokens| tokens.source == source);
        let index = known.unwrap_or_else(|| {
            let tokens = self.language.highlight(&source).into_iter();
            let spans = Vec::from_iter(
                tokens.filter(|&(_, class)| class != TokenClass::Comment).map(|(span, _)| span),
            );
            self.sources.push(Tokens {
                closers: closers(spans.iter().map(|&it| source.slice(it))),
                source: source.clone(),
                spans,
            });
            self.sources.len() - 1
        });
        let Tokens { spans, closers, .. } = &self.sources[index];
        let from = |offset: usize| spans.partition_point(|token| token.start() < offset);
        let mut range = from(span.start())..from(span.end());
        while self.language.groups_with_parentheses()
            && range.len() > 2
            && closers[range.start] == Some(range.end - 1)
        {
            range = range.start + 1..range.end - 1;
        }
        let tokens = &spans[range];
        let mut text = String::new();
        for (index, token) in tokens.iter().enumerate().take(LONGEST_VALUE + 1) {
            let is_apart = index > 0 && tokens[index - 1].end() < token.start();
            text.extend([
                if is_apart { " " } else { "" },
                &clipped(source.slice(*token), LONGEST_VALUE),
            ]);
        }
        let span = tokens.first().zip(tokens.last()).map_or(span, |(first, last)| first.to(*last));
        (clipped(&text, LONGEST_VALUE), source.place(span))
    }
}
