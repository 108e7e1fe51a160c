//! The `G` of a command: a file, or the name of a built-in grammar.

use std::path::Path;

use super::args::GrammarArgs;
use crate::api::{Failure, Grammar, Request, Work};
use crate::cli::input::read_grammar;
use crate::cli::options::Common;
use crate::cli::outcome::Outcome;
use crate::cli::report::Reporter;

impl GrammarArgs {
    /// Reads a grammar, whatever its mistakes.
    pub(super) fn read(&self, path: &Path, common: &Common) -> Result<Grammar, String> {
        self.configured(read_grammar(path)?, common).map_err(|refusal| refusal.to_string())
    }

    pub(super) fn configured(&self, grammar: Grammar, common: &Common) -> Result<Grammar, Failure> {
        let request = Request {
            features: self.features.clone(),
            notation: self.notation.map(Into::into),
            ..Request::default()
        };
        let grammar = grammar.configured(request, common.mode());
        self.start.iter().try_fold(grammar, |grammar, rule| grammar.with_start(rule))
    }

    pub(super) fn load(&self, path: &Path, common: &Common) -> Outcome<Grammar> {
        let grammar = self.read(path, common)?;
        Reporter::new(common).report(&grammar.require_sound()?);
        Ok(grammar)
    }

    /// For work that useless rules can change.
    pub(super) fn load_for(&self, work: Work, path: &Path, common: &Common) -> Outcome<Grammar> {
        let grammar = self.load(path, common)?;
        Reporter::new(common).report(&grammar.useless_rules(work));
        Ok(grammar)
    }
}
