//! Derivations: as an indented tree, as JSON, and as proof trees with bars.

mod json;
mod latex;
mod pieces;
mod svg;

pub(crate) use json::json;
pub(crate) use latex::latex;
pub(crate) use svg::svg;

use crate::diagnostic::wording::{clipped, visible};
use crate::source::Place;
use crate::stack::Deep;
use crate::syntax::term::{Term, write_outline};

/// In characters, wherever a judgment is drawn.
const WIDEST_ENVIRONMENT: usize = 64;
const WIDEST_EXPRESSION: usize = 60;
const WIDEST_VALUE: usize = 32;

/// `environment; expression ⇒ value`, and why.
pub(crate) struct Proof {
    pub rule: &'static str,
    pub environment: Vec<(String, String)>,
    pub expression: String,
    pub place: Place,
    /// `None` if the evaluation failed.
    pub value: Option<String>,
    pub output: String,
    pub premises: Deep<Vec<Proof>>,
    /// Whether premises were left out.
    pub is_elided: bool,
    /// Whether this is the rule that could not apply.
    pub is_stuck: bool,
}

impl Proof {
    fn judgment(&self) -> String {
        let bindings = self
            .environment
            .iter()
            .map(|(name, value)| format!("{name}:{}", clipped(value, WIDEST_VALUE)));
        let environment = match Vec::from_iter(bindings).join(", ") {
            none if none.is_empty() => "•".into(),
            some => clipped(&some, WIDEST_ENVIRONMENT),
        };
        let value = match &self.value {
            Some(value) => clipped(value, WIDEST_VALUE),
            None if self.is_stuck => "✗".into(),
            None => "?".into(),
        };
        let judgment =
            format!("{environment}; {} ⇒ {value}", clipped(&self.expression, WIDEST_EXPRESSION));
        visible(&judgment).replace('\t', " ")
    }

    /// What stands beside the judgment.
    fn remark(&self) -> String {
        let failure = if self.is_stuck { " does not apply" } else { "" };
        let output = match self.output.as_str() {
            "" => String::new(),
            output => format!(", prints {}", Term::string(clipped(output, WIDEST_VALUE))),
        };
        visible(&format!("{}{failure}{output}", self.rule))
    }

    /// Where among its premises some are missing: before one that failed, or else at the end.
    fn gap(&self) -> Option<usize> {
        self.is_elided
            .then(|| self.premises.0.iter().filter(|premise| premise.value.is_some()).count())
    }
}

pub(crate) fn text(roots: &[Proof]) -> String {
    let outline = |root| {
        let mut text = String::new();
        let _ = write_outline(&mut text, Some(root), |out, node, children| {
            let (line, premises) = line_and_premises(node);
            children.extend(premises);
            out.write_str(&line)
        });
        text
    };
    Vec::from_iter(roots.iter().map(outline)).join("\n")
}

/// `None` stands for premises that were left out.
fn line_and_premises(node: Option<&Proof>) -> (String, Vec<Option<&Proof>>) {
    let Some(proof) = node else { return ("⋮".into(), Vec::new()) };
    let mut premises = Vec::from_iter(proof.premises.0.iter().map(Some));
    let mut line = format!("{}  [{}]", proof.judgment(), proof.remark());
    match proof.gap() {
        Some(_) if premises.is_empty() => line += " …",
        Some(index) => premises.insert(index, None),
        None => {}
    }
    (line, premises)
}
