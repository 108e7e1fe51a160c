//! The `G` of a command: a file, or the name of a built-in grammar.

use std::path::{Path, PathBuf};

use super::args::{GrammarArgs, LexerArg};
use crate::api::{Failure, Grammar, Work};
use crate::cli::input::{Origin, read_grammar};
use crate::cli::options::Common;
use crate::cli::outcome::Outcome;
use crate::cli::report::Reporter;

/// The file of flex or ocamllex in a grammar's folder. Of several, the one whose name is most like its own.
fn lexer_beside(grammar: &Path) -> Option<PathBuf> {
    let folder = grammar.parent().filter(|_| grammar.is_file())?;
    let is_ocaml = grammar.extension().is_some_and(|it| it == "mly");
    let wanted = if is_ocaml { &["mll"] } else { &["l", "ll", "lex", "flex", "lpp"][..] };
    let files = Path::new(".")
        .join(folder)
        .read_dir()
        .ok()?
        .flatten()
        .map(|it| folder.join(it.file_name()));
    let lexers =
        files.filter(|it| it.extension().is_some_and(|it| wanted.iter().any(|own| it == *own)));
    lexers.min_by_key(|it| {
        (strsim::levenshtein(&it.to_string_lossy(), &grammar.to_string_lossy()), it.clone())
    })
}

impl GrammarArgs {
    /// The files that a grammar is read from.
    pub(super) fn files<'a>(&'a self, grammar: &'a Path) -> impl Iterator<Item = &'a Path> {
        let lexer = if let Some(LexerArg::File(path)) = &self.lexer { Some(&**path) } else { None };
        [grammar].into_iter().chain(lexer)
    }

    /// Reads a grammar, whatever its mistakes.
    pub(super) fn read(&self, path: &Path, common: &Common) -> Result<Grammar, String> {
        self.configured(read_grammar(path)?, common).map_err(|refusal| refusal.to_string())
    }

    pub(super) fn configured(&self, grammar: Grammar, common: &Common) -> Result<Grammar, Failure> {
        let mut grammar = grammar.in_mode(common.mode()).requesting(|request| {
            (request.features, request.notation) =
                (self.features.clone(), self.notation.map(Into::into));
        });
        if let Some(LexerArg::File(path)) = &self.lexer {
            grammar = grammar.with_lexer_file(Origin::File(path).read().map_err(Failure::Refused)?);
        }
        let tokens = self.token.iter().map(|(name, regex)| (Some(&**name), &**regex));
        let grammar =
            grammar.with_given(tokens.chain(self.skip.iter().map(|it| (None, &**it))).collect())?;
        self.start.iter().try_fold(grammar, |grammar, rule| grammar.with_start(rule))
    }

    pub(super) fn load(&self, path: &Path, common: &Common) -> Outcome<Grammar> {
        let grammar = self.read(path, common)?;
        Reporter::new(common).report(&grammar.require_sound()?);
        Ok(grammar)
    }

    /// For work that reads or writes text. `--lexer` may name a language, and so may `--lang`.
    pub(super) fn load_for_text(&self, path: &Path, common: &Common) -> Outcome<Grammar> {
        let grammar = self.load(path, common)?;
        Ok(match (&self.lexer, common.language()) {
            (&Some(LexerArg::Language(language)), _) | (None, Some(language)) => {
                grammar.with_lexer(language.in_mode(common.mode()))
            }
            (Some(LexerArg::File(_)), _) => grammar,
            (None, None) => grammar.beside(lexer_beside(path).map(|it| it.display().to_string())),
        })
    }

    /// For work that useless rules can change.
    pub(super) fn load_for(&self, work: Work, path: &Path, common: &Common) -> Outcome<Grammar> {
        let grammar = self.load(path, common)?;
        Reporter::new(common).report(&grammar.useless_rules(work));
        Ok(grammar)
    }
}
