//! The syntax tree.

use crate::runtime::Comparison;
use crate::source::Span;
pub(crate) use crate::syntax::Field;
use crate::syntax::{Fields, NodeId, Tree};

pub(crate) type Ast = Tree<ExprKind>;
pub(crate) type ExprId = NodeId;

/// A name or a string is the span of its token.
#[derive(Clone, Copy)]
pub(crate) enum ExprKind {
    Int(i64),
    Bool(bool),
    String(Span),
    Id(Span),
    Fun { parameter: Span, body: ExprId },
    Not(ExprId),
    Binop { operator: Operator, left: ExprId, right: ExprId },
    If { guard: ExprId, then: ExprId, otherwise: ExprId },
    Call { callee: ExprId, argument: ExprId },
    Let { recursion: Recursion, name: Span, value: ExprId, body: ExprId },
    Record(Fields),
    Select { record: ExprId, label: Span },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Recursion {
    Plain,
    Recursive,
}

/// Named as the specification's constructors are. `terp ast` prints these names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Op {
    Add,
    Sub,
    Mult,
    Div,
    Concat,
    Greater,
    Less,
    GreaterEqual,
    LessEqual,
    Equal,
    NotEqual,
    Or,
    And,
}

#[derive(Clone, Copy)]
pub(crate) struct Operator {
    pub op: Op,
    pub span: Span,
}

impl Op {
    pub fn comparison(self) -> Option<Comparison> {
        Some(match self {
            Self::Less => Comparison::Less,
            Self::LessEqual => Comparison::LessEqual,
            Self::Greater => Comparison::Greater,
            Self::GreaterEqual => Comparison::GreaterEqual,
            Self::Equal => Comparison::Equal,
            Self::NotEqual => Comparison::NotEqual,
            _ => return None,
        })
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Directive {
    Def {
        keyword: Span,
        name: Span,
        value: ExprId,
    },
    Expr(ExprId),
    /// A last expression with no `;;`.
    BareExpr(ExprId),
    NoOp(Span),
}
