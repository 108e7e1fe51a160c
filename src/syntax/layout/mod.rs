//! What every formatter shares.
//!
//! A formatter walks its tree and takes the source's tokens in order, saying only what goes between
//! them. Comments belong to those gaps, so none can be lost or moved past a token.

mod gap;
mod render;

use pretty::{Arena, DocAllocator, DocBuilder};
use unicode_width::UnicodeWidthStr;

use super::{Lexed, TokenKind, closers};
use crate::source::{Source, Span};
use crate::stack::descend;

pub(crate) type Doc<'a> = DocBuilder<'a, Arena<'a>>;

const WIDTH: usize = 80;
pub(crate) const INDENT: isize = 2;
/// Past this many levels, nesting adds no more indentation, so that the text stays linear in size.
const DEEPEST_INDENT: usize = 60;

/// What goes between two tokens, unless a comment there ends its line.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Gap {
    Nothing,
    Space,
    /// A line break if the enclosing group does not fit, and else nothing.
    Soft,
    /// A line break if the enclosing group does not fit, and else a space.
    Line,
    /// As `Line`, but a blank line is kept.
    Statement,
    /// A line break, and a blank line is kept.
    Paragraph,
}

pub(crate) struct Layout<'a> {
    arena: &'a Arena<'a>,
    source: &'a Source,
    tokens: Vec<Span>,
    closers: Vec<Option<usize>>,
    comments: &'a [Span],
    /// The index of the next token.
    next: usize,
    /// Where the text that has been taken ends.
    taken_to: usize,
    depth: usize,
}

/// The text that `build` lays out. It must take every token.
pub(crate) fn lay_out<K: TokenKind>(
    lexed: &Lexed<K>,
    build: impl for<'a> FnOnce(&mut Layout<'a>) -> Doc<'a>,
) -> String {
    let (arena, source) = (Arena::new(), &lexed.source);
    let tokens = Vec::from_iter(lexed.tokens.iter().map(|token| token.span));
    let closers = closers(tokens.iter().map(|&it| source.slice(it)));
    let mut layout = Layout {
        arena: &arena,
        source,
        tokens,
        closers,
        comments: &lexed.comments,
        next: 0,
        taken_to: 0,
        depth: 0,
    };
    let opening = layout.gap(Gap::Paragraph);
    let body = build(&mut layout);
    let whole = opening + body + layout.gap(Gap::Paragraph);
    render::render(whole, source.line_end())
}

impl<'a> Layout<'a> {
    pub fn nil(&self) -> Doc<'a> {
        self.arena.nil()
    }

    /// The text of the next token.
    pub fn peek(&self) -> &'a str {
        self.tokens.get(self.next).map_or("", |&span| self.source.slice(span))
    }

    pub fn token(&mut self) -> Doc<'a> {
        let text = self.peek();
        self.skip();
        self.text(text, text.split(['\n', '\r']).next().unwrap_or_default().width())
    }

    fn skip(&mut self) {
        self.taken_to = self.tokens.get(self.next).map_or(self.taken_to, |span| span.end());
        self.next += 1;
    }

    /// Written as it is, whatever line breaks it has, and taken to be so wide.
    fn text(&self, text: &'a str, width: usize) -> Doc<'a> {
        let text = self.arena.alloc(pretty::Doc::BorrowedText(text));
        DocBuilder(self.arena, pretty::Doc::RenderLen(width, text).into())
    }

    /// A gap, and the token after it.
    pub fn then(&mut self, gap: Gap) -> Doc<'a> {
        self.gap(gap) + self.token()
    }

    /// So many tokens, with spaces between them.
    pub fn words(&mut self, count: usize) -> Doc<'a> {
        (1..count).fold(self.token(), |words, _| words + self.then(Gap::Space))
    }

    pub fn indented(&mut self, build: impl FnOnce(&mut Self) -> Doc<'a>) -> Doc<'a> {
        self.deeper(build, |doc| doc.nest(INDENT))
    }

    /// With each later line starting in the column where the first does.
    pub fn aligned(&mut self, build: impl FnOnce(&mut Self) -> Doc<'a>) -> Doc<'a> {
        self.deeper(build, Doc::align)
    }

    /// `indent` is applied to what `build` gives, unless that lies very deep.
    pub fn deeper<T>(
        &mut self,
        build: impl FnOnce(&mut Self) -> T,
        indent: impl FnOnce(T) -> T,
    ) -> T {
        self.depth += 1;
        let built = descend(|| build(self));
        self.depth -= 1;
        if self.depth < DEEPEST_INDENT { indent(built) } else { built }
    }

    /// Whether a node's span begins and ends with a pair of parentheses.
    pub fn is_parenthesised(&self, span: Span) -> bool {
        let first = self.tokens.partition_point(|token| token.start() < span.start());
        self.closers[first].is_some_and(|closer| self.tokens[closer].end() == span.end())
    }

    /// A node in the parentheses that it has. Those that are doubled go, and so do those around
    /// something `plain`, unless there is a comment just inside them.
    pub fn parenthesised(
        &mut self,
        span: Span,
        is_plain: bool,
        inside: impl FnOnce(&mut Self) -> Doc<'a>,
        around: impl Fn(Doc<'a>) -> Doc<'a>,
    ) -> Doc<'a> {
        let (first, mut last) =
            (self.next, self.tokens.partition_point(|token| token.end() < span.end()));
        let mut count = 0;
        while self.closers.get(first + count) == Some(&Some(last)) {
            (count, last) = (count + 1, last - 1);
        }
        if count == 0 {
            return descend(|| inside(self));
        }
        let edges = [(first, first + count), (last, last + count)];
        let has_comment = edges
            .iter()
            .any(|&(from, to)| self.has_comment_within(self.tokens[from].to(self.tokens[to])));
        let kept = if has_comment { count } else { usize::from(!is_plain) };
        (kept..count).for_each(|_| self.skip());
        let opening = (0..kept).fold(self.nil(), |doc, index| {
            doc + if index == 0 { self.token() } else { self.then(Gap::Nothing) }
        });
        let body = self.deeper(|layout| layout.gap(Gap::Nothing) + inside(layout), around);
        (kept..count).for_each(|_| self.skip());
        (0..kept).fold(opening + body, |doc, _| doc + self.then(Gap::Nothing))
    }

    fn has_comment_within(&self, span: Span) -> bool {
        let first = self.comments.partition_point(|comment| comment.start() < span.start());
        self.comments.get(first).is_some_and(|comment| comment.start() < span.end())
    }
}
