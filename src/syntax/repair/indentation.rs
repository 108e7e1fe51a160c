//! How well a text's lines and indentation agree with its nesting.

use crate::source::Source;
use crate::syntax::{Construct, Token, TokenClass, TokenKind};

const TAB_STOP: usize = 8;
/// How many of a construct's items a later line may be set under.
const ITEMS_KEPT: usize = 8;
const WIDEST_INDENT: usize = 4;

// The costs of a line, where an ordinary edit has 100.
/// It is no deeper than the line on which its construct begins.
const OUTSIDE: usize = 120;
/// It is set within a bracket that has just been closed.
const UNDER_CLOSED: usize = 100;
/// It is indented, but not past the opening token.
const HANGING: usize = 50;
/// A keyword or a closing bracket is not under its opener.
const ASKEW: usize = 40;
/// It is not under its siblings.
const RAGGED: usize = 25;

/// Where a token stands on its line.
#[derive(Clone, Copy, Default)]
pub(crate) struct LinePosition {
    pub column: usize,
    /// The column of its line's first token.
    pub indentation: usize,
}

impl LinePosition {
    pub fn starts_line(self) -> bool {
        self.column == self.indentation
    }
}

pub(crate) fn line_positions<K>(source: &Source, tokens: &[Token<K>]) -> Vec<LinePosition> {
    let (mut column, mut indentation, mut counted_to) = (0, None, 0);
    let position = |token: &Token<K>| {
        let start = token.span.start().max(counted_to);
        for character in source.text()[counted_to..start].chars() {
            match character {
                '\n' | '\r' => (column, indentation) = (0, None),
                '\t' => column += TAB_STOP - column % TAB_STOP,
                _ => column += 1,
            }
        }
        counted_to = start;
        LinePosition { column, indentation: *indentation.get_or_insert(column) }
    };
    tokens.iter().map(position).collect()
}

/// A construct that has begun, or with nothing `due` the top level.
struct Open<K: 'static> {
    opener: LinePosition,
    due: Construct<K>,
    /// The columns of what stands directly in it.
    items: smallvec::SmallVec<[usize; ITEMS_KEPT]>,
    last_line: Option<usize>,
}

impl<K> Open<K> {
    fn new(opener: LinePosition, due: Construct<K>) -> Self {
        Self { opener, due, items: Default::default(), last_line: None }
    }

    /// Of a line that begins with its next keyword, or its closing bracket.
    fn misfit_of_part(&self, column: usize) -> usize {
        match column {
            _ if column < self.opener.indentation => OUTSIDE,
            _ if column == self.opener.indentation || column == self.opener.column => 0,
            _ => ASKEW,
        }
    }

    /// Of a line that begins inside it.
    fn misfit_of_item(&self, column: usize) -> usize {
        let is_aligned = match self.last_line {
            Some(last) => last == column,
            None => self.items.contains(&column) || column <= self.opener.column + WIDEST_INDENT,
        };
        let outdent = match column {
            _ if self.due.is_empty() => 0,
            _ if column <= self.opener.indentation => OUTSIDE,
            _ if column <= self.opener.column => HANGING,
            _ => 0,
        };
        outdent + if is_aligned { 0 } else { RAGGED }
    }
}

/// The cost of the lines that stand as if they were in some other construct.
pub(super) fn misfit<K: TokenKind>(
    source: &Source,
    tokens: &[Token<K>],
    constructs: &[Construct<K>],
) -> usize {
    let mut top = Open::new(LinePosition::default(), &[]);
    let (mut open, mut cost, mut depths) = (Vec::<Open<K>>::new(), 0, 0);
    // The column of the bracket that the last token closed.
    let mut closed = None;
    for (token, here) in tokens.iter().zip(line_positions(source, tokens)) {
        let is_under_closed = closed.take().is_some_and(|column| here.column > column);
        depths += open.len();
        let inner = open.last_mut().unwrap_or(&mut top);
        if let [(next, _), rest @ ..] = inner.due
            && *next == token.kind
        {
            cost += if here.starts_line() { inner.misfit_of_part(here.column) } else { 0 };
            *inner = Open::new(inner.opener, rest);
            if rest.is_empty() {
                let is_bracket = token.kind.class() == TokenClass::Punctuation;
                closed = open.pop().filter(|_| is_bracket).map(|it| it.opener.column);
            }
            continue;
        }
        if here.starts_line() {
            cost +=
                inner.misfit_of_item(here.column) + if is_under_closed { UNDER_CLOSED } else { 0 };
            inner.last_line = Some(here.column);
        }
        if inner.items.len() < ITEMS_KEPT {
            inner.items.push(here.column);
        }
        let begun = constructs.iter().find(|parts| parts[0].0 == token.kind);
        open.extend(begun.map(|parts| Open::new(here, &parts[1..])));
    }
    // Short groups are commoner than long ones.
    cost + depths / 2 + OUTSIDE * open.len()
}
