//! The tree that the evaluator walks. Every name has become a slot.

use rustc_hash::FxHashMap;

use crate::runtime::{
    self, Closures, Comparison, Draft, GlobalId, Lower, Relation, Site, Spot, Value, draft_call,
};

/// `fun x -> fun y -> e` is one function of two parameters.
pub(crate) type Function = runtime::Function<Own>;
pub(crate) type Node = runtime::Node<Own>;
pub(crate) type If = runtime::If<Own>;

#[derive(Default)]
pub(crate) struct Code {
    pub functions: Vec<Function>,
    /// By a function's number: for each count of arguments that is too few, the `fun` that is left.
    /// Only a trace runs these, to show their judgments.
    pub remainders: FxHashMap<u32, Vec<Node>>,
}

pub(crate) enum Own {
    Global(GlobalId),
    /// A `let rec` variable whose right-hand side is not a `fun`.
    CellContents(Box<Node>),
    Unbound(Site),
    Not(Box<Node>, Site),
    Add(Box<Binary>),
    Subtract(Box<Binary>),
    Multiply(Box<Binary>),
    Divide(Box<Binary>),
    Compare(Box<Binary>, Comparison),
    Concat(Box<Binary>),
    And(Box<Binary>),
    Or(Box<Binary>),
    /// The cell of a `let rec`. It is in the slot at `top`, and holds 0, while its contents run.
    Cell(Box<(Node, Spot)>),
    /// Its labels, and then its values, each for the next slot from `top`.
    Record(Box<(Vec<Node>, Spot)>),
    Select(Box<Selection>),
}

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

pub(crate) struct Selection {
    pub record: Node,
    pub label: Box<str>,
    pub site: Site,
}

pub(crate) struct Binary {
    pub left: Node,
    pub right: Node,
    pub spot: Spot,
}

/// `(f a) b` is one call with two arguments.
pub(crate) struct Call {
    pub callee: Node,

    pub arguments: Box<[Argument]>,
    pub spot: Spot,
}

pub(crate) struct Argument {
    pub value: Node,
    /// The application that passes it.
    pub site: Site,
}
