//! Evidence for the dialect that a program was read in, beside evidence against it.

use super::dialect::Dialect;
use super::hints::dialect::Construct;
use super::lexer::lex;
use super::token::{Kind, Token};
use crate::diagnostic::{Code, Errors};
use crate::source::{Source, Span};
use crate::syntax::Mode;

/// Shows, beside the first construct of the other dialect, one that belongs to this.
pub(crate) fn contrast(mut errors: Errors, dialect: Dialect) -> Errors {
    if let Some(index) = errors.iter().position(|error| error.code == Code::WrongDialect)
        && let Some((construct, span)) = first_native(&errors[index].primary.place.source, dialect)
    {
        let message = format!("but {} belongs to {}", construct.facts().1, dialect.name());
        errors[index] = errors[index].clone().label(span, message);
    }
    errors
}

fn first_native(source: &Source, dialect: Dialect) -> Option<(Construct, Span)> {
    use Kind::*;
    let tokens = lex(source, dialect, Mode::Extended).tokens;
    let kind =
        |index: Option<usize>| index.and_then(|index| tokens.get(index)).map(|token| token.kind);
    tokens.iter().enumerate().find_map(|(index, &Token { kind: here, span })| {
        let [before, next, after_next] =
            [index.checked_sub(1), Some(index + 1), Some(index + 2)].map(kind);
        let through = |ahead: usize| span.to(tokens[index + ahead].span);
        Some(match (dialect, here, next) {
            (Dialect::Rube06, Class, Some(Id)) if after_next == Some(Less) => {
                (Construct::NamedClass, through(2))
            }
            (Dialect::Rube06, New, Some(Id)) => (Construct::New, through(1)),
            (Dialect::Rube06, Regexp, _) => (Construct::Regexp, span),
            (Dialect::Rube06, True | False, _) => (Construct::Boolean, span),
            (Dialect::Rube08, Class, Some(Def | End)) => (Construct::AnonymousClass, span),
            (Dialect::Rube08, Id, Some(Equal)) if before != Some(Dot) => {
                (Construct::Assignment, through(1))
            }
            (Dialect::Rube08, Field, _) => (Construct::Field, span),
            (Dialect::Rube08, Nil, _) => (Construct::Nil, span),
            _ => return None,
        })
    })
}
