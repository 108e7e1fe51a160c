//! The text of an action as a tree.

use logos::Logos;

use crate::diagnostic::wording::quoted;
use crate::diagnostic::{self, Diagnostic};
use crate::source::{Source, Span};
use crate::syntax;

lalrpop_util::lalrpop_mod!(
    #[allow(unused_imports)]
    generated,
    "/action.rs"
);

/// In tokens. It bounds how deep an action nests.
const LONGEST: usize = 500;

pub(crate) type Token = syntax::Token<Kind>;

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"\s+")]
#[logos(skip(r"//[^\r\n]*", allow_greedy = true))]
#[logos(skip r"/\*([^*]|\*+[^*/])*\*+/")]
pub(crate) enum Kind {
    /// With any path before it.
    #[regex(r"[A-Za-z_]\w*(::[A-Za-z_]\w*)*")]
    Name,
    #[regex("-?[0-9][0-9_]*")]
    Number,
    #[regex(r#""[^"\\]*""#)]
    String,
    #[token("<>")]
    Selected,
    #[token("if")]
    If,
    #[token("else")]
    Else,
    #[token("let")]
    Let,
    #[token("mut")]
    Mut,
    #[token("vec![")]
    Vec,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("]")]
    CloseBracket,
    #[token(",")]
    Comma,
    #[token(".")]
    Dot,
    #[token(";")]
    Semi,
    #[token("=")]
    Is,
    #[regex("match|for|while|loop|return|unsafe|fn|move|as", priority = 10)]
    Other,
}

pub(crate) struct Code {
    pub span: Span,
    pub expr: Expr,
}

pub(crate) enum Expr {
    /// `<>`
    Selected,
    Number,
    String,
    /// With arguments, if it is called.
    Name(Span, Option<Vec<Code>>),
    Member(Box<Code>, Span, Option<Vec<Code>>),
    List(Vec<Code>),
    /// Or with one part, parentheses.
    Tuple(Vec<Code>),
    If(Box<[Code; 3]>),
    Block(Vec<Statement>, Box<Code>),
}

pub(crate) enum Statement {
    /// A name, whether it is `mut`, and its value.
    Let(Span, bool, Code),
    Do(Code),
}

impl Code {
    pub fn new(span: Span, expr: Expr) -> Self {
        Self { span, expr }
    }
}

/// `action` begins at its `=>`.
pub(super) fn parse(source: &Source, action: Span) -> Result<Code, Box<Diagnostic>> {
    let start = action.start() + "=>".len();
    let lexer = Kind::lexer(source.text().get(start..action.end()).unwrap_or_default()).spanned();
    let tokens = Vec::from_iter(lexer.map(|(kind, range)| {
        let span = Span::from(start + range.start..start + range.end);
        kind.map_or_else(
            |()| Token { kind: Kind::Other, span: source.character_at(span.start()).span },
            |kind| Token { kind, span },
        )
    }));
    syntax::feed(&tokens[..tokens.len().min(LONGEST)], |feed| generated::ActionParser::new().parse(feed)).map_err(|at| {
        let (span, message) = match tokens.get(at) {
            _ if at >= LONGEST => (action, "this action is too long".into()),
            Some(token) => (token.span, format!("{} is beyond the Rust that terp can run in an action", quoted(source.slice(token.span)))),
            None => (action, "this action is unfinished".into()),
        };
        let error = Diagnostic::syntax(diagnostic::Code::MalformedAction, source.place(span), message);
        error.note("an action has calls, names, `<>`, literals, `vec![...]`, `Some`, `None`, tuples, `if`, and blocks with `let`, `push` and `extend`").into()
    })
}
