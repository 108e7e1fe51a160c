//! `--grammar`

use std::path::{Path, PathBuf};

use clap::Args;

use super::input::{Origin, read_grammar};
use super::options::{Common, InputArgs};
use super::outcome::Outcome;
use super::report::Reporter;
use super::watch::Watch;
use crate::api::{CustomLanguage, Language, Program};

#[derive(Args)]
pub(super) struct GrammarOption {
    /// Read programs by this changed copy of the language's grammar
    #[arg(long, value_name = "FILE")]
    grammar: Option<PathBuf>,
}

impl GrammarOption {
    pub fn origin(&self) -> Option<Origin<'_>> {
        self.grammar.as_deref().map(Origin::of_path)
    }

    pub fn path(&self) -> Option<&Path> {
        self.grammar.as_deref()
    }

    /// The grammar's own terminals tell its language, unless one is `asked` for.
    pub fn load(
        &self,
        asked: Option<Language>,
        common: &Common,
    ) -> Outcome<Option<CustomLanguage>> {
        let load = |path: &Path| Ok(read_grammar(path)?.language_as(asked, common.mode())?);
        self.grammar.as_deref().map(load).transpose()
    }
}

/// One program, and the grammar to read it by.
#[derive(Args)]
pub(super) struct ProgramArgs {
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    grammar: GrammarOption,
    #[command(flatten)]
    pub watch: Watch,
}

impl ProgramArgs {
    /// `work` is also given the files that were read, which its output must not overwrite.
    pub fn each_time(
        &self,
        common: &Common,
        work: impl Fn(Program, &[&Path]) -> Outcome,
    ) -> Outcome {
        let origin = self.input.origin();
        let origins = Vec::from_iter(self.grammar.origin().into_iter().chain([origin]));
        let paths = Vec::from_iter(origins.iter().filter_map(|it| it.path()));
        self.watch.repeat(&origins, common, || {
            let custom = self
                .grammar
                .load(common.language_or(origin.path().and_then(Language::of_file)), common)?;
            custom.iter().for_each(|it| Reporter::new(common).report(it.warnings()));
            work(origin.load_by(custom.as_ref(), common)?, &paths)
        })
    }
}
