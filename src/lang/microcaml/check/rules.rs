//! What MicroCaml's operations do to values that are known only in part.

use crate::diagnostic::{Certainty, Code, Detail, Diagnostic, Edit, Exception};
use crate::flow::{self, Callee, OperandError, Rules, Shape};
use crate::lang::microcaml::syntax::ast::{Ast, ExprId, ExprKind, Op, Operator};
use crate::lang::microcaml::syntax::label;
use crate::runtime::{Comparison, Int};
use crate::source::Span;

#[derive(Clone, Copy)]
pub(super) enum Operation {
    Binary(Operator),
    /// Checks the operand of a `not`, or the guard of an `if`.
    Not,
    If,
    Call,
    /// With its label.
    Select(Span),
}

pub(super) struct MicroCamlRules<'a> {
    pub ast: &'a Ast,
}

/// `None` for `=` and `<>`.
fn operand_type(op: Op) -> Option<Shape> {
    match op {
        Op::Equal | Op::NotEqual => None,
        Op::Concat => Some(Shape::STRING),
        Op::And | Op::Or => Some(Shape::BOOL),
        _ => Some(Shape::INT),
    }
}

/// `None` for a division by zero.
pub(super) fn on_integers(op: Op, left: i64, right: i64) -> Option<Shape> {
    let (a, b) = (Int::new(left), Int::new(right));
    let (result, _) = match op {
        Op::Add => a.add(b),
        Op::Sub => a.subtract(b),
        Op::Mult => a.multiply(b),
        Op::Div => a.divide(b)?,
        _ => {
            return Some(Shape::Bool(
                op.comparison().map(|comparison| comparison.holds_for(a.cmp(&b))),
            ));
        }
    };
    Some(Shape::Int(Some(result.get())))
}

impl MicroCamlRules<'_> {
    fn complaint(
        &self,
        code: Code,
        at: &flow::Operation<'_, Operation>,
        shapes: &[Shape],
        culprit: usize,
        message: String,
    ) -> OperandError {
        let error = Diagnostic::meaning(code, self.ast.source.place(at.operands[culprit]), message)
            .raising(Exception::TypeError);
        OperandError::new(error.found(self.describe(shapes[culprit])), culprit)
    }

    fn binary(
        &self,
        at: &flow::Operation<'_, Operation>,
        Operator { op, span }: Operator,
        shapes: &[Shape],
    ) -> Result<Shape, OperandError> {
        let (symbol, left, right) = (self.ast.text(span), shapes[0], shapes[1]);
        let Some(wanted) = operand_type(op) else {
            let differ = left != Shape::Unknown && !right.fits(left.general());
            let Some(culprit) = shapes
                .iter()
                .position(|shape| shape.is_function() || matches!(shape, Shape::Record(..)))
                .or(differ.then_some(1))
            else {
                return Ok(Shape::Bool(
                    (left.is_constant() && right.is_constant())
                        .then_some((left == right) == (op == Op::Equal)),
                ));
            };
            let message = format!(
                "`{symbol}` cannot compare {} with {}",
                self.describe(left),
                self.describe(right)
            );
            let mut complaint =
                self.complaint(Code::IncomparableValues, at, shapes, culprit, message);
            *complaint.diagnostic = complaint.diagnostic.label(
                at.operands[1 - culprit],
                format!("this is {}", self.describe(shapes[1 - culprit])),
            );
            return Err(complaint);
        };
        if let Some(culprit) = shapes.iter().position(|shape| !shape.fits(wanted)) {
            let (needed, side, found) =
                (self.describe(wanted), ["left", "right"][culprit], self.describe(shapes[culprit]));
            let mut complaint = self.complaint(
                Code::TypeMismatch,
                at,
                shapes,
                culprit,
                format!("`{symbol}` needs {needed}, but its {side} operand is {found}"),
            );
            let error = complaint.diagnostic.label(span, format!("this needs {needed}"));
            *complaint.diagnostic = match (op, shapes[culprit]) {
                (_, Shape::Bool(_))
                    if op.comparison().is_some()
                        && self.ast.text(at.operands[culprit]).contains(['<', '>']) =>
                {
                    error.note("comparisons do not chain; write `a < b && b < c`")
                }
                (Op::Add, Shape::String(_)) => error.note("`^` joins strings"),
                (Op::Sub, found) if found.is_function() && culprit == 0 => {
                    error.note("a negative argument is written in parentheses: `f (-1)`")
                }
                (_, found) if found.is_function() => {
                    error.note("a call may be missing an argument, or parentheses around one")
                }
                _ => error,
            };
            return Err(complaint);
        }
        let of_any = if matches!(op, Op::Add | Op::Sub | Op::Mult | Op::Div | Op::Concat) {
            wanted
        } else {
            Shape::BOOL
        };
        Ok(match (op, left, right) {
            (_, Shape::Int(Some(a)), Shape::Int(Some(b))) => {
                on_integers(op, a, b).unwrap_or(of_any)
            }
            (Op::And, Shape::Bool(Some(false)), _) | (Op::And, _, Shape::Bool(Some(false))) => {
                Shape::Bool(Some(false))
            }
            (Op::Or, Shape::Bool(Some(true)), _) | (Op::Or, _, Shape::Bool(Some(true))) => {
                Shape::Bool(Some(true))
            }
            (_, Shape::Bool(Some(_)), Shape::Bool(Some(_))) => left,
            _ => of_any,
        })
    }
}

impl Rules for MicroCamlRules<'_> {
    type Op = Operation;

    fn truth(&self, guard: Shape) -> Option<bool> {
        if let Shape::Bool(truth) = guard { truth } else { None }
    }

    fn callee(
        &self,
        at: &flow::Operation<'_, Operation>,
        first: Shape,
    ) -> Result<Callee, OperandError> {
        match (at.op, first) {
            (Operation::Select(label), Shape::Record(id, _)) => {
                let ast = self.ast;
                let ExprKind::Record(fields) = ast[ExprId::new(id as usize)].kind else {
                    return Ok(Callee::Primitive);
                };
                let labels = ast.fields(fields).iter().map(|field| ast.text(field.label));
                labels.clone().position(|it| it == ast.text(label)).map(Callee::Field).ok_or_else(
                    || {
                        OperandError::new(
                            label::missing(
                                Diagnostic::meaning,
                                ast,
                                (at.operands[0], label),
                                labels.collect(),
                            ),
                            0,
                        )
                    },
                )
            }
            (Operation::Call, Shape::Closure(..)) => Ok(Callee::Closure),
            (Operation::Call, _) if !first.fits(Shape::Function) => {
                let message =
                    format!("a call needs a function, but this calls {}", self.describe(first));
                let mut complaint = self.complaint(Code::NotAFunction, at, &[first], 0, message);
                let between = self.ast.text(at.operands[0].after().to(at.operands[1].before()));
                let error =
                    complaint.diagnostic.label(at.operands[1], "it is called with this argument");
                *complaint.diagnostic = if between.contains('\n') {
                    let error = error
                        .note("an operator, a `;;` or an `in` may be missing between them")
                        .with_detail(Detail::MissingSeparator);
                    let end = vec![Edit::replace(at.operands[0].after(), ";;")];
                    if between.ends_with('\n') {
                        error.fix(Certainty::Guess, "to begin a new directive, add `;;`", end)
                    } else {
                        error
                    }
                } else {
                    error
                };
                Err(complaint)
            }
            _ => Ok(Callee::Primitive),
        }
    }

    fn primitive(
        &self,
        at: &flow::Operation<'_, Operation>,
        shapes: &[Shape],
    ) -> Result<Shape, OperandError> {
        let subject = match at.op {
            Operation::Binary(operator) => return self.binary(at, operator, shapes),
            Operation::Call => return Ok(Shape::Unknown),
            Operation::Select(_) if shapes[0] == Shape::Unknown => return Ok(Shape::Unknown),
            Operation::Select(_) => "`.` needs a record, but its left side",
            _ if shapes[0].fits(Shape::BOOL) => return Ok(Shape::Bool(self.truth(shapes[0]))),
            Operation::Not => "`not` needs a boolean, but its operand",
            Operation::If => "`if` needs a boolean, but its condition",
        };
        Err(self.complaint(
            Code::TypeMismatch,
            at,
            shapes,
            0,
            format!("{subject} is {}", self.describe(shapes[0])),
        ))
    }

    fn need(&self, op: Operation, shapes: &[Shape], index: usize) -> Option<Shape> {
        match op {
            Operation::Binary(Operator { op, .. }) => operand_type(op)
                .or(Some(shapes[1 - index].general()))
                .filter(|&shape| shape != Shape::Unknown),
            Operation::Not | Operation::If => Some(Shape::BOOL),
            Operation::Select(_) => None,
            Operation::Call => (index == 0).then_some(Shape::Function),
        }
    }

    fn is_check(&self, operation: Operation) -> bool {
        matches!(operation, Operation::Not | Operation::If)
    }

    fn comparison(&self, operation: Operation, _: Shape, _: usize) -> Option<Comparison> {
        if let Operation::Binary(operator) = operation { operator.op.comparison() } else { None }
    }

    fn identity(&self, op: Operation) -> u32 {
        match op {
            Operation::Not | Operation::If => 0,
            Operation::Call | Operation::Select(_) => 1,
            Operation::Binary(operator) => 2 + operator.op as u32,
        }
    }

    fn describe(&self, shape: Shape) -> String {
        shape.in_words().into()
    }

    fn unassigned(&self, name: Span) -> Diagnostic {
        Diagnostic::meaning(
            Code::UnboundVariable,
            self.ast.source.place(name),
            "this name has no value yet",
        )
    }
}
