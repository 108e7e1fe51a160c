//! Which lines begin a rule.

use std::collections::HashMap;
use std::ops::Range;

use super::{Layout, Rule, words_of};
use crate::lab::read::textbook::comments::{opens_line_comment, unquoted_places};
use crate::lab::read::textbook::heading::{Arrow, Heading, heading};

impl Layout<'_> {
    /// The lines with something on them. One that holds several rules, `a = b; c = d;`, is cut up.
    fn split_lines(&self) -> Vec<Range<usize>> {
        let (mut lines, mut start) = (Vec::new(), 0);
        for line in self.text.split(['\n', '\r']) {
            let mut part = self.trimmed(start..start + line.len());
            let own = heading(&self.text[..part.end], part.start);
            let places = unquoted_places(line)
                .take_while(|(before, rest)| !opens_line_comment(before, rest));
            for (before, _) in places.filter(|(_, rest)| {
                own.as_ref().is_some_and(|own| {
                    rest.starts_with(';') || own.arrow.is_weak() && rest.starts_with(". ")
                })
            }) {
                let next =
                    part.end - self.text[start + before.len() + 1..part.end].trim_start().len();
                let arrow = heading(&self.text[..part.end], next).map(|it| it.arrow);
                if let Some(arrow) =
                    arrow.filter(|&arrow| own.as_ref().is_some_and(|own| own.arrow == arrow))
                    && (arrow.is_weak()
                        || self.text[part.start..next].matches(arrow.text()).take(2).count() == 1)
                {
                    lines.push(self.trimmed(part.start..next));
                    part.start = next;
                }
            }
            if !part.is_empty() {
                lines.push(part);
            }
            start += line.len() + 1;
        }
        lines
    }

    /// A name with `|` in the place of its arrow.
    fn heading_with_bar(&self, line: &Range<usize>) -> Option<Heading> {
        let word = self
            .line(line)
            .split_whitespace()
            .next()
            .filter(|it| it.starts_with(|it: char| it.is_alphabetic() || it == '<'))?;
        let name = line.start..line.start + word.len();
        let rest = self.text[name.end..].trim_start().strip_prefix('|')?;
        Some(Heading { name, arrow: Arrow::BAR, end: self.text.len() - rest.len() })
    }

    /// Returns the lines before the first.
    pub(super) fn find_rules(&mut self) -> Vec<Range<usize>> {
        let lines = self.split_lines();
        let headings = Vec::from_iter(lines.iter().map(|line| heading(&self.text, line.start)));
        let (mut counts, mut words) = (HashMap::new(), HashMap::new());
        for heading in headings.iter().flatten() {
            *counts.entry(heading.arrow).or_insert(0) +=
                if heading.arrow.is_weak() { 1 } else { 3 };
        }
        words_of(self.source.text()).for_each(|word| *words.entry(word).or_insert(0) += 1);
        let usual =
            counts.into_iter().max_by_key(|&(arrow, count)| (count, arrow)).map(|(arrow, _)| arrow);
        let mut preamble = Vec::new();
        for (line, heading) in lines.into_iter().zip(headings) {
            let (indent, last) = (self.indent(line.start), self.rules.last());
            let is_flush = last.is_none_or(|rule| indent <= rule.indent);
            let above = last.and_then(|rule| rule.lines.last()).map(|line| self.line(line));
            let is_awaited =
                above.is_some_and(|above| above.is_empty() || above.ends_with(['|', ',']));
            let is_closed = above.is_some_and(|above| above.ends_with([';', '.']));
            let heading = heading.filter(|Heading { name, arrow, end }| {
                let (name, is_usual) = (&self.text[name.clone()], Some(*arrow) == usual);
                let is_used =
                    || words_of(name).all(|word| words.get(word).is_some_and(|&count| count > 1));
                match (*end > line.end, name.contains(' ') && !name.starts_with('<')) {
                    (true, _) if !(is_flush || is_closed) || !is_usual => false,
                    // `A B -> c` is a rule, but of no context-free grammar.
                    (_, true) => {
                        is_usual
                            && (is_flush || is_closed)
                            && name
                                .split(' ')
                                .any(|word| word.len() > 1 && word.contains(char::is_lowercase))
                            && (arrow.text().ends_with('=')
                                || is_used()
                                    && name.split(' ').all(|word| word.len() > 2 || word == "if"))
                    }
                    _ if !arrow.is_weak() => is_usual || is_flush || !is_awaited,
                    _ => {
                        if is_usual {
                            is_flush || !is_awaited
                        } else {
                            is_flush && is_used() && name.len() > 1
                        }
                    }
                }
            });
            let heading = heading.or_else(|| {
                self.heading_with_bar(&line).filter(|it| {
                    let is_repeated = last.is_some_and(|rule| {
                        self.text[rule.heading.name.clone()] == self.text[it.name.clone()]
                    });
                    is_flush && !is_awaited && (is_repeated || is_closed && it.end > line.end)
                })
            });
            match (heading, self.rules.last_mut()) {
                (Some(heading), _) => {
                    let lines =
                        Vec::from_iter(std::iter::once(heading.end..line.end.max(heading.end)));
                    self.rules.push(Rule { heading, indent, lines });
                }
                (None, Some(rule)) if line.start < rule.heading.end => rule.lines[0].end = line.end,
                (None, Some(rule)) => rule.lines.push(line),
                (None, None) => preamble.push(line),
            }
        }
        preamble
    }
}
