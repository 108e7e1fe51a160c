//! What MicroCaml's own nodes compute on the fast path.

use super::resolved::{Call, Function, MicroCamlNode, Node};
use crate::runtime::{
    self, CallSite, Closures, CompileOperand, ExprCompiler, Relation, Value, compile_call,
};

impl runtime::LanguageNode for MicroCamlNode {
    type Call = Call;
    type Functions = Vec<Function>;
    type State = ();

    #[inline(always)]
    fn call_site(call: &Call) -> CallSite {
        call.call_site
    }

    fn compile(&self, lower: CompileOperand<'_, Self>) -> Option<ExprCompiler<Self>> {
        let booleans = |left: Value, right: Value| left.as_bool().zip(right.as_bool());
        Some(match self {
            Self::Global(id) => ExprCompiler::global(*id),
            Self::CellContents(cell) => lower(cell)?.cell_contents(),
            Self::Not(operand, _) => lower(operand)?.is(Relation::SameBoolean, Value::FALSE.into()),
            Self::Add(it) => lower(&it.left)?.plus(lower(&it.right)?),
            Self::Subtract(it) => lower(&it.left)?.minus(lower(&it.right)?),
            Self::Multiply(it) => lower(&it.left)?.times(lower(&it.right)?),
            Self::Divide(it) => {
                lower(&it.left)?.division(lower(&it.right)?, |[quotient, ..], _| Some(quotient))
            }
            Self::Compare(it, comparison) => lower(&it.left)?.compared(
                *comparison,
                lower(&it.right)?,
                [Value::TRUE, Value::FALSE],
            ),
            Self::And(it) => lower(&it.left)?.with(lower(&it.right)?, move |a, b, _| {
                booleans(a, b).map(|(a, b)| Value::bool(a & b))
            }),
            Self::Or(it) => lower(&it.left)?.with(lower(&it.right)?, move |a, b, _| {
                booleans(a, b).map(|(a, b)| Value::bool(a | b))
            }),
            Self::Unbound(_)
            | Self::Concat(_)
            | Self::Cell(_)
            | Self::Record(_)
            | Self::Select(_) => return None,
        })
    }

    fn compile_call(
        call: &Call,
        replaces: Option<usize>,
        lower: CompileOperand<'_, Self>,
    ) -> Option<ExprCompiler<Self>> {
        let callee = match call.callee {
            Node::Language(Self::Global(id)) => Closures::Global(id),
            ref other => Closures::Other(lower(other)?.operand()),
        };
        compile_call(callee, call.arguments.iter().map(|it| &it.value), replaces, lower)
    }
}
