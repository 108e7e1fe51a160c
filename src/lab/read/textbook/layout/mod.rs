//! Where the rules of a file begin and end.

mod bars;
mod ends;
mod rules;

use std::ops::Range;

use super::assumptions::Assumption;
use super::comments::{plain_comments, unquoted_places};
use super::heading::Heading;
use super::patterns::{PatternLine, pattern_lines};
use super::token::{Kind, Token};
use super::words::{Vocabulary, is_word_character};
use crate::source::{Source, Span};

pub(super) struct Layout<'a> {
    pub source: &'a Source,
    /// The source with blanks for all that is no part of a rule, and `|` for whatever parts alternatives.
    pub text: String,
    pub rules: Vec<Rule>,
    pub patterns: Vec<PatternLine>,
    /// A line before the rules that may have been meant as one.
    pub stray: Option<Span>,
    pub comments: Vec<Span>,
    /// The `;` or `.` after each rule, if the file has them.
    pub closers: Vec<Span>,
    pub assumptions: Vec<(Assumption, Span)>,
}

pub(super) struct Rule {
    pub heading: Heading,
    indent: usize,
    /// Its right side. The first goes on from the arrow, and may be empty.
    pub lines: Vec<Range<usize>>,
}

impl<'a> Layout<'a> {
    pub fn new(source: &'a Source) -> Self {
        let (text, patterns) = (source.text().to_string(), pattern_lines(source.text()));
        let (rules, closers, assumptions, comments) = Default::default();
        let mut layout = Self {
            source,
            text,
            rules,
            patterns: Vec::new(),
            stray: None,
            comments,
            closers,
            assumptions,
        };
        patterns.iter().for_each(|line| layout.overwrite(line.whole.clone(), ""));
        layout.patterns = patterns;
        let comments = plain_comments(&layout.text);
        comments.into_iter().for_each(|comment| layout.comment(comment.range()));
        let preamble = layout.find_rules();
        layout.find_trailing_comments();
        layout.skip_preamble(&preamble);
        layout.skip_paragraphs();
        layout.find_closers();
        layout.find_separators();
        layout.find_slashes();
        layout.find_bars();
        layout.join_lines();
        layout
    }

    pub fn vocabulary(&self) -> Vocabulary<'a> {
        Vocabulary::new(
            self.rules
                .iter()
                .map(|rule| rule.heading.name.clone())
                .chain(self.patterns.iter().filter_map(|it| it.name.clone()))
                .map(|name| &self.source.text()[name]),
        )
    }

    /// Whether most rules have `=` or `:`, and not an arrow such as `->` or `::=`.
    pub fn has_weak_arrows(&self) -> bool {
        2 * self.rules.iter().filter(|rule| rule.heading.arrow.is_weak()).count() > self.rules.len()
    }

    fn overwrite(&mut self, range: Range<usize>, with: &str) {
        let blanks = self.text[range.clone()]
            .bytes()
            .skip(with.len())
            .map(|it| if b"\n\r".contains(&it) { it.into() } else { ' ' });
        let text = String::from_iter(with.chars().chain(blanks));
        self.text.replace_range(range, &text);
    }

    fn comment(&mut self, range: Range<usize>) {
        self.comments.push(range.clone().into());
        self.overwrite(range, "");
    }

    fn line(&self, range: &Range<usize>) -> &str {
        self.text[range.clone()].trim()
    }

    fn trimmed(&self, range: Range<usize>) -> Range<usize> {
        let end = range.start + self.text[range.clone()].trim_end().len();
        end - self.line(&range).len()..end
    }

    fn indent(&self, offset: usize) -> usize {
        let before = self.source.text()[..offset]
            .chars()
            .rev()
            .take(200)
            .take_while(|it| !"\n\r".contains(*it));
        before.map(|it| if it == '\t' { 8 } else { 1 }).sum()
    }

    fn all_lines(&self) -> impl Iterator<Item = &Range<usize>> {
        self.rules.iter().flat_map(|rule| &rule.lines)
    }

    /// Each place on a right side that lies outside quotes, as its offset and the rest of its line.
    fn places(&self) -> impl Iterator<Item = (usize, &str)> {
        self.all_lines().flat_map(|line| {
            unquoted_places(&self.text[line.clone()])
                .map(|(before, rest)| (line.start + before.len(), rest))
        })
    }
}

fn words_of(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it| !is_word_character(it) && it != '-').filter(|word| !word.is_empty())
}

/// The tokens of all rules. `next` gives the one that the rest of a line begins with, after those so far.
pub(super) fn by_rule(
    layout: &Layout<'_>,
    next: impl Fn(&str, &[Token]) -> (Kind, usize),
) -> Vec<Token> {
    let mut tokens = Vec::new();
    for rule in &layout.rules {
        let arrow = rule.heading.end - rule.heading.arrow.text().len()..rule.heading.end;
        tokens.push(Token { kind: Kind::Head, span: rule.heading.name.clone().into() });
        tokens.push(Token { kind: Kind::Arrow, span: arrow.into() });
        for line in &rule.lines {
            let mut rest = layout.text[line.clone()].trim_start();
            while !rest.is_empty() {
                let ((kind, length), start) = (next(rest, &tokens), line.end - rest.len());
                // The layout may have written a `|` over an arrow of several bytes.
                let is_whole = |end: &usize| layout.source.text().is_char_boundary(*end);
                let end = (start + length..line.end).find(is_whole).unwrap_or(line.end);
                tokens.push(Token { kind, span: (start..end).into() });
                rest = layout.text[end..line.end].trim_start();
            }
        }
    }
    tokens
}
