//! Which MicroCaml a text is read as.

use std::sync::Arc;

use crate::syntax::Mode;
use crate::syntax::custom::Custom;

pub(crate) const GRAMMAR: &str = include_str!("../../../../grammars/microcaml.lalrpop");

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Edition {
    /// Records are an extension.
    #[default]
    Of2021,
    /// It has records, and other names for the tree.
    Of2024,
}

#[derive(Clone, Default)]
pub(crate) struct Dialect {
    pub edition: Edition,
    pub mode: Mode,
    /// A user's grammar.
    pub custom: Option<Arc<Custom>>,
}

impl From<Mode> for Dialect {
    fn from(mode: Mode) -> Self {
        Self { mode, ..Self::default() }
    }
}

impl Dialect {
    pub fn refuses_records(&self) -> bool {
        (self.edition, self.mode) == (Edition::Of2021, Mode::Strict)
    }

    /// Whether the grammar has been changed to give one of a record's signs another use. It goes by
    /// the text, as a grammar that is compiled in has no productions to ask.
    pub fn has_other_use_of(&self, sign: &str) -> bool {
        let grammar = self.custom.as_ref().map_or(GRAMMAR, |custom| custom.source.text());
        let quoted = format!("\"{sign}\"");
        let is_shipped = |line: &str| {
            ["Kind::", "ast.select(", "<field:Field>"].iter().any(|it| line.contains(it))
        };
        let mut code = grammar.lines().filter(|line| !line.trim_start().starts_with("//"));
        code.any(|line| line.contains(&quoted) && !is_shipped(line))
    }
}
