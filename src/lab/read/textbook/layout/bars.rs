//! What else parts alternatives, and which `|` parts none.

use std::collections::HashSet;

use super::{Layout, Rule, words_of};
use crate::lab::read::textbook::assumptions::Assumption;
use crate::lab::read::textbook::characters::quoted_length;
use crate::lab::read::textbook::heading::Arrow;

/// In columns. Nobody breaks a shorter line only because it is too long.
const SHORTEST_WRAPPED: usize = 40;

impl Layout<'_> {
    /// A `/` parts alternatives in a file that has no other way to write them.
    pub(super) fn find_slashes(&mut self) {
        let signs = |sign: char| {
            self.places().filter(move |(_, rest)| rest.starts_with(sign)).map(|(at, _)| at)
        };
        let names = HashSet::<&str>::from_iter(
            self.rules.iter().map(|rule| &self.text[rule.heading.name.clone()]),
        );
        if names.len() < self.rules.len() || signs('|').next().is_some() {
            let is_between_quotes = |&at: &usize| {
                self.text[..at].trim_end().ends_with(['"', '\''])
                    && quoted_length(self.text[at + 1..].trim_start()).is_some()
            };
            return Vec::from_iter(signs('/').filter(is_between_quotes))
                .into_iter()
                .for_each(|at| self.overwrite(at..at + 1, "|"));
        }
        let has =
            |rule: &Rule, text: &str| rule.lines.iter().any(|line| self.line(line).contains(text));
        let is_sure = self.rules.iter().any(|rule| {
            has(rule, "/")
                && [&self.text[rule.heading.name.clone()], "ε", "∈", "λ"]
                    .iter()
                    .any(|it| has(rule, it))
        });
        let has_quotes =
            self.places().filter(|(_, rest)| quoted_length(rest).is_some()).count() > 0;
        let is_spaced = |at: usize| self.text[at + 1..].starts_with(char::is_whitespace);
        let has_spaced =
            signs('/').any(|at| is_spaced(at) && self.text[..at].ends_with(char::is_whitespace));
        // Among quotes, a `/` that touches what it stands before may open a regex, and the next closes it.
        let is_apart = |at: usize| is_spaced(at) && self.text[..at].ends_with(char::is_whitespace);
        let is_bar = |at: usize| {
            is_apart(at)
                || !has_spaced && (!has_quotes || quoted_length(&self.text[at + 1..]).is_some())
        };
        let slashes = Vec::from_iter(signs('/').filter(|&at| is_bar(at)));
        match is_sure || has_quotes || slashes.len() > 1 || self.has_weak_arrows() {
            true => slashes.into_iter().for_each(|at| self.overwrite(at..at + 1, "|")),
            false => self
                .assumptions
                .extend(slashes.iter().map(|&at| (Assumption::Slash, (at..at + 1).into()))),
        }
    }

    pub(super) fn find_bars(&mut self) {
        let opens_with_bar = |rule: &&Rule| matches!(&rule.lines[..], [first, second, ..] if first.is_empty() && self.line(second).starts_with('|'));
        let count = self.rules.iter().filter(opens_with_bar).count();
        (0..self.rules.len())
            .for_each(|index| self.find_bars_in(index, count > 1 && 2 * count > self.rules.len()));
    }

    /// An arrow that begins a line is a `|`, and a `|` with nothing before it may be none.
    fn find_bars_in(&mut self, index: usize, is_house_style: bool) {
        let Rule { heading, lines, .. } = &self.rules[index];
        let (heading, lines) = (heading.clone(), lines.clone());
        for pair in lines.windows(2) {
            let (start, is_after_bar) = (
                pair[1].start,
                self.line(&pair[0]).ends_with('|') && !self.line(&pair[0]).ends_with("||"),
            );
            if Arrow::at_start_of(self.line(&pair[1])) == Some(heading.arrow) && !is_after_bar {
                self.overwrite(start..start + heading.arrow.text().len(), "|");
            } else if is_after_bar
                && self.line(&pair[1]).starts_with('|')
                && self.line(&pair[0]) != "|"
            {
                self.assumptions.push((Assumption::EmptyFirst, (start..start + 1).into()));
            }
        }
        let [first, second, ..] = &lines[..] else { return };
        if !first.is_empty()
            || !self.line(second).starts_with('|')
            || !self.source.text()[heading.end..second.start].trim().is_empty()
        {
            return;
        }
        let (name, bar) =
            (&self.text[heading.name], self.source.character_at(second.start).span.range());
        let others = Vec::from_iter(self.text[bar.end..lines[lines.len() - 1].end].split('|'));
        let has_base =
            others.iter().any(|it| !words_of(it).any(|word| word == name.trim_matches(['<', '>'])));
        if has_base && (others.len() > 1 || is_house_style) {
            self.assumptions.push((Assumption::LeadingBar, bar.clone().into()));
            self.overwrite(bar, "");
        } else if has_base {
            self.assumptions.push((Assumption::EmptyFirst, bar.into()));
        }
    }

    /// Language manuals give each alternative a line, and write no `|`.
    pub(super) fn join_lines(&mut self) {
        let has_bars = self
            .all_lines()
            .any(|line| self.line(line).starts_with('|') || self.line(line).ends_with('|'));
        let mut bars = Vec::new();
        for rule in self.rules.iter().filter(|_| self.closers.is_empty()) {
            for (index, pair) in rule.lines.windows(2).enumerate() {
                let (above, line) = (self.line(&pair[0]), self.line(&pair[1]));
                if above.is_empty()
                    || above.ends_with(['|', ',', '(', '[', '{'])
                    || line.starts_with(['|', ')', ']', '}'])
                {
                    continue;
                }
                let is_listed = !has_bars && rule.lines[0].is_empty() && index > 0;
                let repeats_name = line.starts_with(&self.text[rule.heading.name.clone()]);
                if is_listed
                    && rule.heading.arrow.is_weak()
                    && self.text[..pair[1].start].ends_with([' ', '\t'])
                {
                    bars.push(pair[1].clone());
                } else if is_listed
                    || repeats_name
                    || self.indent(pair[1].start) <= rule.indent
                    || !has_bars && rule.lines.len() > 2
                    || self.indent(pair[0].end) < SHORTEST_WRAPPED && !line.ends_with(['*', '}'])
                {
                    self.assumptions.push((Assumption::GoesOn, pair[1].clone().into()));
                }
            }
        }
        for line in self
            .rules
            .iter_mut()
            .flat_map(|rule| &mut rule.lines)
            .filter(|line| bars.binary_search_by_key(&line.start, |it| it.start).is_ok())
        {
            line.start -= 1;
        }
        for line in bars {
            self.overwrite(line.start - 1..line.start, "|");
            self.assumptions.push((Assumption::LinesAreAlternatives, line.into()));
        }
    }
}
