use std::sync::Arc;

use super::Tables;
use super::custom::{Addition, Custom};
use crate::diagnostic::{Code, Diagnostic, Errors, Exception};
use crate::sort::StableSort;
use crate::source::{Source, Span};
use crate::stack::system_can_spare;

/// How a token is coloured, and spoken of in messages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TokenClass {
    Keyword,
    Name,
    Number,
    Constant,
    String,
    Operator,
    Punctuation,
    Comment,
    Invalid,
}

/// The kinds of token in one language. They carry no text: a token's span gives that.
pub(crate) trait TokenKind: Copy + Eq + std::fmt::Debug + 'static {
    /// Stands for text that is no token. No grammar accepts it anywhere.
    const INVALID: Self;
    /// What the specification calls a syntax error.
    const EXCEPTION: Option<Exception>;
    /// What a repair may insert, the likeliest first: what closes something, then a name, then the
    /// rest. The first that fits, taken again and again, must finish any input.
    const INSERTABLE: &[Self];
    const SKIPS_SPACES: bool = true;

    fn class(self) -> TokenClass;

    /// For a language whose grammar may have terminals that its lexer has not.
    fn added(_: Addition) -> Self {
        Self::INVALID
    }

    fn addition(self) -> Option<Addition> {
        None
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Token<K> {
    pub kind: K,
    pub span: Span,
}

impl<K> Token<K> {
    /// A token that stands in no text.
    pub fn blank(kind: K) -> Self {
        Self { kind, span: Span::default() }
    }
}

/// The number of a terminal in its grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TerminalId(pub usize);

/// A token's kind in any grammar. Code that needs no more than this is compiled only once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct AnyKind {
    /// `None` if the grammar has no use for it.
    pub terminal: Option<TerminalId>,
    pub class: TokenClass,
}

impl TokenKind for AnyKind {
    const INVALID: Self = Self { terminal: None, class: TokenClass::Invalid };
    const EXCEPTION: Option<Exception> = None;
    const INSERTABLE: &[Self] = &[];

    fn class(self) -> TokenClass {
        self.class
    }
}

/// What a language's lexer found, and the names of all its terminals.
pub(crate) struct Terminals {
    pub lexed: Lexed<AnyKind>,
    pub names: Vec<&'static str>,
}

/// All that a lexer found. Lexing always reaches the end of the text.
pub(crate) struct Lexed<K> {
    pub source: Source,
    pub tokens: Vec<Token<K>>,
    pub comments: Vec<Span>,
    /// Every invalid token has an error here, until there are too many to keep.
    pub errors: Vec<Diagnostic>,
    /// Repair stops at this many.
    pub most_errors: usize,
    /// The user's grammar, if the tokens are for one.
    pub custom: Option<Arc<Custom>>,
    /// Whether tokens were left out for lack of memory. An error then says so.
    pub is_cut: bool,
}

/// Past this many, more errors would cost memory and tell nobody anything.
pub(crate) const MOST_ERRORS: usize = 10_000;

/// The most that any command has been seen to need for a token, with all that it makes of it.
const MOST_BYTES_PER_TOKEN: usize = 640;
const MOST_TOKENS: usize = 20_000_000;
const TOKENS_BETWEEN_CHECKS: usize = 1 << 16;

impl<K: TokenKind> Lexed<K> {
    pub fn new(source: &Source) -> Self {
        Self {
            source: source.clone(),
            tokens: Vec::new(),
            comments: Vec::new(),
            errors: Vec::new(),
            most_errors: MOST_ERRORS,
            custom: None,
            is_cut: false,
        }
    }

    pub fn push(&mut self, kind: K, span: Span) {
        if self.is_cut
            || (self.tokens.len() + 1).is_multiple_of(TOKENS_BETWEEN_CHECKS) && !self.has_room(span)
        {
            return;
        }
        self.tokens.push(Token { kind, span });
    }

    /// Rust aborts when the system refuses memory, so this asks first, in a way that can fail.
    #[cold]
    fn has_room(&mut self, next: Span) -> bool {
        let count = self.tokens.len() + TOKENS_BETWEEN_CHECKS;
        self.is_cut =
            count > MOST_TOKENS || !system_can_spare(count.saturating_mul(MOST_BYTES_PER_TOKEN));
        if self.is_cut {
            let error = Diagnostic::syntax(
                Code::MemoryLimit,
                self.source.place(next),
                "this text has more tokens than there is memory for",
            );
            self.errors
                .push(error.marked("reading stopped here").note("split it into smaller files"));
        }
        !self.is_cut
    }

    pub fn is_full(&self) -> bool {
        self.errors.len() >= self.most_errors || self.is_cut
    }

    pub fn report(&mut self, error: Diagnostic) {
        if !self.is_full() {
            self.errors.push(Diagnostic { exception: K::EXCEPTION, ..error });
        }
    }

    /// The tokens, if lexing met no error.
    pub fn into_tokens(self) -> Result<Vec<Token<K>>, Errors> {
        if self.errors.is_empty() { Ok(self.tokens) } else { Err(self.errors) }
    }

    pub fn into_terminals(mut self, tables: &Tables<Token<K>>) -> Terminals {
        let any = |kind: K| {
            let terminal = (tables.terminal)(&Token::blank(kind)).map(TerminalId);
            AnyKind { terminal, class: kind.class() }
        };
        Terminals { lexed: self.with_any_kinds(any), names: tables.terminals() }
    }

    /// A copy of its tokens, which takes its errors with it.
    pub(super) fn with_any_kinds(&mut self, any: impl Fn(K) -> AnyKind) -> Lexed<AnyKind> {
        let tokens = self.tokens.iter().map(|it| Token { kind: any(it.kind), span: it.span });
        Lexed {
            tokens: tokens.collect(),
            errors: std::mem::take(&mut self.errors),
            most_errors: self.most_errors,
            ..Lexed::new(&self.source)
        }
    }

    /// Every token and comment with its class, in source order.
    pub fn classes(&self) -> Vec<(Span, TokenClass)> {
        let tokens = self.tokens.iter().map(|token| (token.span, token.kind.class()));
        let comments = self.comments.iter().map(|&span| (span, TokenClass::Comment));
        let mut classes: Vec<_> = tokens.chain(comments).collect();
        classes.stable_sort_by_key(|&(span, _)| span);
        classes
    }
}

/// For each of some tokens that is a `(`, the index of its `)`.
pub(crate) fn closers<'a>(tokens: impl ExactSizeIterator<Item = &'a str>) -> Vec<Option<usize>> {
    let (mut closers, mut open) = (vec![None; tokens.len()], Vec::new());
    for (index, token) in tokens.enumerate() {
        match token {
            "(" => open.push(index),
            ")" => open.pop().into_iter().for_each(|opener| closers[opener] = Some(index)),
            _ => {}
        }
    }
    closers
}
