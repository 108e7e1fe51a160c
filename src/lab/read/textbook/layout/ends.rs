//! What is no part of a rule: a comment after it, its closing sign, and prose.

use std::collections::HashSet;
use std::ops::Range;

use super::{Layout, Rule, words_of};
use crate::lab::read::textbook::assumptions::Assumption;
use crate::lab::read::textbook::characters::quoted_length;
use crate::lab::read::textbook::comments::{opens_line_comment, unquoted_places};
use crate::lab::read::textbook::heading::{Arrow, SURE_ARROWS};
use crate::lab::read::textbook::words::is_word_character;

impl Layout<'_> {
    pub(super) fn find_trailing_comments(&mut self) {
        let vocabulary = self.vocabulary();
        let quoted = self.places().filter(|(_, rest)| quoted_length(rest).is_some()).count();
        let has_quotes = quoted > 2 || quoted > 0 && self.has_weak_arrows();
        let quotes_semicolons =
            self.places().any(|(_, rest)| rest.starts_with("';'") || rest.starts_with("\";\""));
        let has_lisp_comments = (quotes_semicolons || quoted > 2)
            && !self.all_lines().any(|line| self.line(line).ends_with(';'));
        let is_sentence = |text: &str| {
            let words = text.split_whitespace().skip(1);
            words.clone().count() > 1
                && vocabulary.is_prose(text)
                && words.into_iter().all(|it| {
                    it.starts_with(char::is_alphanumeric) && vocabulary.head_for(it).is_none()
                })
        };
        for range in Vec::from_iter(self.all_lines().cloned()) {
            let line = &self.text[range.clone()];
            let is_remark = |(before, rest): &(&str, &str)| {
                before.ends_with([' ', '\t'])
                    && rest.strip_prefix("; ").is_some_and(|it| {
                        it.trim_start_matches('%').starts_with(char::is_alphabetic)
                    })
                    && (has_lisp_comments && quotes_semicolons || is_sentence(rest))
            };
            let assumption = unquoted_places(line)
                .find(is_remark)
                .map(|(before, _)| range.start + before.len()..range.end);
            self.assumptions.extend(
                assumption
                    .clone()
                    .filter(|_| !has_lisp_comments)
                    .map(|it| (Assumption::LikeComment, it.into())),
            );
            if let Some(comment) = assumption.filter(|_| has_lisp_comments) {
                self.assumptions.push((Assumption::Comment, comment.clone().into()));
                self.comment(comment);
                continue;
            }
            let last_bar = line.rfind('|').unwrap_or(0);

            let is_sure = |(before, rest): &(&str, &str)| {
                before.trim_end().ends_with(';') && !rest.contains('|') || has_quotes
            };
            // Among bare signs, a comment can be told from a terminal only after the last `|`.
            let Some(place @ (before, rest)) = unquoted_places(line).find(|it| {
                opens_line_comment(it.0, it.1) && (is_sure(it) || it.0.len() >= last_bar)
            }) else {
                continue;
            };
            let is_glued =
                rest.strip_prefix('#').is_some_and(|it| it.starts_with(is_word_character));
            let is_first = before.trim().is_empty() || before.trim_end().ends_with('|');
            let has_rule = words_of(rest).any(|word| vocabulary.head_for(word).is_some());
            let is_comment = is_sure(&place)
                || if rest.starts_with("--") {
                    is_sentence(rest)
                } else {
                    vocabulary.is_prose(rest)
                };
            if is_comment && !(is_glued && is_first) {
                let comment = range.start + before.len()..range.end;
                let is_doubtful =
                    (is_glued && (has_rule || !rest.contains(' '))) || (is_first && has_rule);
                if is_doubtful {
                    self.assumptions.push((Assumption::Comment, comment.clone().into()));
                }
                self.comment(comment);
            }
        }
        let mut rules = std::mem::take(&mut self.rules);
        rules
            .iter_mut()
            .flat_map(|rule| &mut rule.lines)
            .for_each(|line| *line = self.trimmed(line.clone()));
        self.rules = rules;
    }

    /// Whether it is surely no title: it has an arrow, or begins with a name that the rules have.
    fn is_like_rule(&self, line: &Range<usize>, used: &HashSet<&str>) -> bool {
        let first = self.line(line).split_whitespace().next().unwrap_or_default();
        let lefts = SURE_ARROWS.map(|arrow| self.line(line).split_once(arrow));
        let has_arrow = lefts.iter().flatten().any(|(left, _)| {
            left.split_whitespace().count() < 4 && !left.contains(['(', ',', ':'])
        });
        has_arrow
            || self.line(line).starts_with('|')
            || first.len() == 1 && used.contains(first) && !self.line(line).contains('{')
    }

    pub(super) fn skip_preamble(&mut self, lines: &[Range<usize>]) {
        let used = self.all_lines().flat_map(|line| words_of(self.line(line))).collect();
        let stray = lines.iter().find(|line| {
            self.rules.is_empty()
                || self.rules.len() == 1 && lines.len() > 3
                || self.is_like_rule(line, &used)
        });
        self.stray = stray.map(|line| {
            (line.start..line.start + self.line(line).split_whitespace().next().map_or(0, str::len))
                .into()
        });
        self.assumptions
            .extend(lines.first().map(|line| (Assumption::Skipped, line.clone().into())));
    }

    /// Ends a rule before the first of its later lines that `ends` picks, given the line above.
    fn skip_from(&mut self, ends: impl Fn(&Self, &Rule, &Range<usize>, &Range<usize>) -> bool) {
        for index in 0..self.rules.len() {
            let rule = &self.rules[index];
            let is_aside = |pair: &[Range<usize>]| {
                ends(self, rule, &pair[0], &pair[1])
                    && !self.is_like_rule(&pair[1], &HashSet::new())
                    && Arrow::at_start_of(self.line(&pair[1])).is_none()
            };
            if let Some(last) = rule.lines.windows(2).position(is_aside) {
                self.assumptions.push((Assumption::Skipped, rule.lines[last + 1].clone().into()));
                self.rules[index].lines.truncate(last + 1);
            }
        }
    }

    pub(super) fn skip_paragraphs(&mut self) {
        self.skip_from(|layout, rule, above, line| {
            let gap = layout.source.text()[above.end..line.start].replace("\r\n", "\n");
            let is_open =
                above.is_empty() || layout.line(above).ends_with(['|', ',', '(', '[', '{']);
            gap.matches(['\n', '\r']).count() > 1
                && layout.indent(line.start) <= rule.indent
                && !is_open
                && layout.line(line) != ";"
        });
    }

    /// The `;` between two rules on one line, in a file that has no closers otherwise.
    pub(super) fn find_separators(&mut self) {
        let ends = self.rules.windows(2).filter_map(|pair| {
            let end = pair[0].lines.last().filter(|line| self.line(line).ends_with(';'))?.end;
            (!self.text[end..pair[1].heading.name.start].contains(['\n', '\r']))
                .then(|| end - 1..end)
        });
        Vec::from_iter(ends).into_iter().for_each(|separator| self.overwrite(separator, ""));
    }

    pub(super) fn find_closers(&mut self) {
        let closer = |line: &Range<usize>, sign: char| {
            let text = self.line(line);
            let kept = text.trim_end_matches(sign);
            (kept != text && !text.ends_with("..")).then(|| line.start + kept.len()..line.end)
        };
        let closed = |sign| {
            self.rules
                .iter()
                .filter(|rule| rule.lines.iter().any(|line| closer(line, sign).is_some()))
                .count()
        };
        let sign = if closed('.') > closed(';') { '.' } else { ';' };
        let closers = Vec::from_iter(self.all_lines().filter_map(|line| closer(line, sign)));
        let places = || self.places();
        let inner = places()
            .filter(|(_, rest)| {
                rest.starts_with(sign)
                    && !rest.trim_start_matches(sign).is_empty()
                    && !rest.starts_with("..")
            })
            .count();
        let has_quotes = places().any(|(_, rest)| {
            quoted_length(rest).is_some() && !rest.starts_with('\'') || rest.starts_with("';'")
        });
        let (count, is_quoted) = (
            closed(sign),
            places().any(|(_, rest)| {
                rest.get(1..).is_some_and(|it| it.starts_with(sign))
                    && quoted_length(rest) == Some(3)
            }),
        );
        let is_usual =
            10 * count >= 7 * self.rules.len() && (sign == '.' || 4 * inner < count || has_quotes);
        if !(is_usual || is_quoted && inner == 0) || closers.is_empty() {
            return;
        }
        if count < 3 && !has_quotes && !is_quoted && !self.has_weak_arrows() {
            return self.assumptions.extend(
                closers
                    .first()
                    .filter(|_| count > 1)
                    .map(|it| (Assumption::LikeCloser, it.clone().into())),
            );
        }
        self.skip_from(|layout, _, above, line| {
            layout.line(above).ends_with(sign)
                && layout
                    .line(line)
                    .starts_with(|it: char| it.is_alphanumeric() || "%@".contains(it))
        });
        for closer in closers {
            self.closers.push(closer.clone().into());
            self.overwrite(closer, "");
        }
    }
}
