//! The space between two tokens, and the comments in it.

use pretty::DocAllocator;
use unicode_width::UnicodeWidthStr;

use super::{Doc, Gap, INDENT, Layout};

/// The comments on one line of a gap.
#[derive(Default)]
struct Line<'a> {
    comments: Vec<&'a str>,
    follows_blank: bool,
}

impl<'a> Layout<'a> {
    pub fn gap(&mut self, gap: Gap) -> Doc<'a> {
        self.spacing(gap, 0)
    }

    /// The gap before a token that closes a block. Comments in it stay with the block.
    pub fn closing_gap(&mut self, gap: Gap) -> Doc<'a> {
        self.spacing(gap, INDENT)
    }

    /// One gap in two forms: as `Space`, and as `Line`.
    pub fn gap_or_line(&mut self) -> (Doc<'a>, Doc<'a>) {
        let before = (self.comments, self.taken_to);
        let space = self.gap(Gap::Space);
        (self.comments, self.taken_to) = before;
        (space, self.gap(Gap::Line))
    }

    fn spacing(&mut self, gap: Gap, comment_indent: isize) -> Doc<'a> {
        let (arena, is_at_start) = (self.arena, self.taken_to == 0);
        let mut lines = self.take_lines();
        let last = lines.pop().unwrap_or_default();
        let is_at_end = self.next >= self.tokens.len();
        let keeps_blank = matches!(gap, Gap::Statement | Gap::Paragraph) && comment_indent == 0;
        let new_line =
            |line: &Line<'_>, may_be_blank: bool| match line.follows_blank && may_be_blank {
                true => arena.hardline() + arena.hardline(),
                false => arena.hardline(),
            };
        // Those on the line of the next token stand just before it.
        let is_closer = matches!(self.peek(), ")" | "]" | ";;" | ";" | "," | ".");
        let inline = self.joined(&last.comments, true)
            + if last.comments.is_empty() || is_closer { "" } else { " " };
        if lines.iter().all(|line| line.comments.is_empty()) {
            let is_after_opener = self.source.text()
                [..self.tokens.get(self.next.wrapping_sub(1)).map_or(0, |it| it.end())]
                .ends_with(['(', '[']);
            let is_spaced = !last.comments.is_empty() && !is_after_opener;
            let space = match gap {
                _ if is_at_start || (is_at_end && self.next == 0) => arena.nil(),
                Gap::Statement if last.follows_blank && keeps_blank => new_line(&last, true),
                Gap::Paragraph => new_line(&last, keeps_blank && !is_at_end),
                Gap::Nothing if !is_spaced => arena.nil(),
                Gap::Soft if !is_spaced => arena.line_(),
                Gap::Nothing | Gap::Space => arena.space(),
                Gap::Soft | Gap::Line | Gap::Statement => arena.line(),
            };
            return space + inline;
        }
        let mut doc = arena.nil();
        let mut is_first = true;
        for (index, line) in lines.iter().enumerate().filter(|(_, line)| !line.comments.is_empty())
        {
            doc += match (is_first && is_at_start, index) {
                (true, _) => arena.nil(),
                // The course's Scheme ends an expression with what is otherwise a comment.
                (_, 0) => arena.text(if line.comments == [";;"] { "" } else { " " }),
                _ => new_line(line, keeps_blank || !is_first),
            } + self.joined(&line.comments, false);
            is_first = false;
        }
        let whole = doc.nest(comment_indent) + new_line(&last, keeps_blank && !is_at_end) + inline;
        if matches!(gap, Gap::Nothing | Gap::Space) && !is_closer {
            whole.nest(INDENT)
        } else {
            whole
        }
    }

    /// A comment that ends its line takes no room, so that it never makes the code before it wrap.
    fn joined(&self, comments: &[&'a str], takes_room: bool) -> Doc<'a> {
        let width = |text: &str| {
            if takes_room { text.split(['\n', '\r']).next().unwrap_or_default().width() } else { 0 }
        };
        self.arena.intersperse(
            comments.iter().map(|text| self.text(text, width(text))),
            self.text(" ", width(" ")),
        )
    }

    /// The first is the line of the token before, and the last that of the token after.
    fn take_lines(&mut self) -> Vec<Line<'a>> {
        let text = self.source.text();
        let end = self.tokens.get(self.next).map_or(text.len(), |token| token.start());
        let (own, later) =
            self.comments.split_at(self.comments.partition_point(|comment| comment.start() < end));
        let mut lines = vec![Line::default()];
        let starts =
            own.iter().map(|comment| (comment.start(), Some(*comment))).chain([(end, None)]);
        for (start, comment) in starts {
            let between = &text[self.taken_to.min(start)..start];
            let breaks = between.matches(['\n', '\r']).count() - between.matches("\r\n").count();
            if breaks > 0 || (comment.is_none() && self.next >= self.tokens.len()) {
                lines.push(Line { comments: Vec::new(), follows_blank: breaks > 1 });
            }
            self.taken_to = comment.map_or(start, |comment| comment.end());
            if let (Some(line), Some(comment)) = (lines.last_mut(), comment) {
                line.comments.push(self.source.slice(comment).trim_ascii_end());
            }
        }
        self.comments = later;
        lines
    }
}
