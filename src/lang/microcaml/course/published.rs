//! What the published language makes of a text, with no repair and no messages.

use crate::diagnostic::Exception;
use crate::lang::microcaml::eval::reference::{Evaluator, RuntimeError, Value, binary_operation};
use crate::lang::microcaml::syntax::ast::{Directive, ExprKind, Op};
use crate::lang::microcaml::syntax::dialect::{Dialect, Edition};
use crate::lang::microcaml::syntax::parser::Parser;
use crate::lang::microcaml::syntax::token::Token;
use crate::lang::microcaml::syntax::{lexer, notation};
use crate::source::{Source, Span};
use crate::syntax::term::Term;
use crate::syntax::{Mode, recognise};

fn lex(source: &Source, edition: Edition) -> Option<Vec<Token>> {
    lexer::tokenize(source, &Dialect { edition, ..Mode::Strict.into() }).into_tokens().ok()
}

pub(crate) fn published_tokens(source: &Source, edition: Edition) -> Option<Vec<Term>> {
    Some(lex(source, edition)?.into_iter().map(|token| notation::token(source, token)).collect())
}

pub(crate) fn published_trees(source: &Source, edition: Edition) -> Option<Vec<Term>> {
    let (ast, directives) =
        recognise::<Parser<Vec<Directive>>>(source, &lex(source, edition)?).ok()?;
    Some(directives.into_iter().map(|it| notation::directive(&ast, it, edition)).collect())
}

/// What else a program that fails could raise, if its parts were taken in another order.
#[derive(Default)]
pub(crate) struct OtherErrors {
    /// By checking a type sooner or later than we do. The specification allows these.
    pub permitted: Vec<Exception>,
    /// By evaluating the right of two operands first, which it does not allow.
    pub out_of_order: Vec<(Exception, [Span; 2])>,
}

impl OtherErrors {
    pub fn of(source: &Source, edition: Edition) -> Option<Self> {
        let (ast, directives) =
            recognise::<Parser<Vec<Directive>>>(source, &lex(source, edition)?).ok()?;
        let (mut evaluator, mut errors) = (Evaluator::new(&ast, 1_000_000), Self::default());
        evaluator.program(&directives).err()?;
        let mut pending = std::mem::take(&mut evaluator.backtrace);
        while let Some((environment, id)) = pending.pop() {
            let (op, left, right) = match ast[id].kind {
                ExprKind::Binop { operator, left, right } => (Some(operator.op), left, right),
                ExprKind::Call { callee, argument } => (None, callee, argument),
                _ => continue,
            };
            // Evaluation changes nothing, so it can be done again.
            let first = evaluator.eval(&environment, left);
            evaluator.backtrace.clear();
            let second = evaluator.eval(&environment, right);
            let second_error = second.as_ref().err().and_then(RuntimeError::exception);
            match (first, op) {
                (Err(_), _) => errors
                    .out_of_order
                    .extend(second_error.map(|it| (it, [ast[left].span, ast[right].span]))),
                (Ok(Value::Closure { .. }), None) => {}
                (Ok(_), None) => {
                    errors.permitted.extend(second_error);
                    pending.append(&mut evaluator.backtrace);
                }
                (Ok(value), Some(op)) => {
                    let check = binary_operation(op, value.clone(), value);
                    if matches!(check, Err(RuntimeError::WrongOperands(..))) {
                        errors.permitted.push(Exception::TypeError);
                    }
                    if op == Op::Div && matches!(second, Ok(Value::Int(0))) {
                        errors.permitted.push(Exception::DivByZeroError);
                    }
                }
            }
        }
        Some(errors)
    }
}
