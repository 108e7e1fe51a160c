//! What MicroCaml's own nodes compute on the fast path.

use super::resolved::{Call, Function, Node, Own};
use crate::runtime::{self, Closures, Draft, Lower, Relation, Spot, Value, draft_call};

impl runtime::Own for Own {
    type Call = Call;
    type Functions = Vec<Function>;
    type State = ();

    #[inline(always)]
    fn spot(call: &Call) -> Spot {
        call.spot
    }

    fn draft(&self, lower: Lower<'_, Self>) -> Option<Draft<Self>> {
        let booleans = |left: Value, right: Value| left.as_bool().zip(right.as_bool());
        Some(match self {
            Self::Global(id) => Draft::global(*id),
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

    fn draft_call(
        call: &Call,
        replaces: Option<usize>,
        lower: Lower<'_, Self>,
    ) -> Option<Draft<Self>> {
        let callee = match call.callee {
            Node::Own(Self::Global(id)) => Closures::Global(id),
            ref other => Closures::Other(lower(other)?.operand()),
        };
        draft_call(callee, call.arguments.iter().map(|it| &it.value), replaces, lower)
    }
}
