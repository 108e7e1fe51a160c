//! Derivations as scripts read them. A released field never changes.

use serde::{Serialize, Serializer};

use super::Proof;
use crate::diagnostic::json::{Location, to_string};
use crate::stack::descend;

#[derive(Serialize)]
struct Binding<'a> {
    name: &'a str,
    value: &'a str,
}

#[derive(Serialize)]
struct Record<'a> {
    rule: &'a str,
    environment: Vec<Binding<'a>>,
    expression: &'a str,
    value: Option<&'a str>,
    output: &'a str,
    elided: bool,
    #[serde(flatten)]
    location: Location,
    premises: &'a [Proof],
}

pub(crate) fn json(roots: &[Proof]) -> String {
    to_string(roots) + "\n"
}

impl Serialize for Proof {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let record = Record {
            rule: self.rule,
            environment: self
                .environment
                .iter()
                .map(|(name, value)| Binding { name, value })
                .collect(),
            expression: &self.expression,
            value: self.value.as_deref(),
            output: &self.output,
            elided: self.is_elided,
            location: Location::new(&self.place.source, self.place.span),
            premises: &self.premises.0,
        };
        descend(|| record.serialize(serializer))
    }
}
