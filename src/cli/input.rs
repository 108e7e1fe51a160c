//! Reading programs, and telling their language.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::confine::read_beside;
use super::options::{Common, InputArgs};
use super::outcome::reason;
use crate::api::{CustomLanguage, Grammar, Language, Program};
use crate::diagnostic::wording::one_of;
use crate::source::{Files, MAX_SOURCE_BYTES, Source, decode};

pub(super) const STDIN: &str = "<stdin>";

/// Where a program comes from.
#[derive(Clone, Copy)]
pub(super) enum Origin<'a> {
    File(&'a Path),
    Stdin,
    Argument(&'a str),
}

impl InputArgs {
    pub fn origin(&self) -> Origin<'_> {
        match (&self.text, &self.file) {
            (Some(text), _) => Origin::Argument(text),
            (_, Some(path)) => Origin::of_path(path),
            _ => Origin::Stdin,
        }
    }
}

impl<'a> Origin<'a> {
    pub fn of_path(path: &'a Path) -> Self {
        if path == Path::new("-") { Self::Stdin } else { Self::File(path) }
    }

    pub fn path(self) -> Option<&'a Path> {
        if let Self::File(path) = self { Some(path) } else { None }
    }

    pub fn load(self, common: &Common) -> Result<Program, String> {
        self.load_by(None, common)
    }

    pub fn load_by(
        self,
        custom: Option<&CustomLanguage>,
        common: &Common,
    ) -> Result<Program, String> {
        let main = self.path().map(Path::to_path_buf);
        let program = match (custom, common.language_or(self.path().and_then(Language::of_file))) {
            (Some(custom), Some(own)) if own.extension() != custom.base().extension() => {
                return Err(format!(
                    "`{}` is {own}, but the grammar is of {}",
                    self.read()?.name(),
                    custom.base()
                ));
            }
            (Some(custom), _) => custom.program(self.read()?),
            (None, _) => self.program(common)?,
        };
        Ok(program.with_files(move |path| read_beside(main.as_deref(), Path::new(path))))
    }

    fn program(self, common: &Common) -> Result<Program, String> {
        match self {
            // That a file is missing matters more than its extension.
            Self::File(path) => {
                let source = self.read()?;
                let language = common.language_or(Language::of_file(path));
                Ok(language.ok_or_else(|| unknown_language(path))?.program(source))
            }
            // And nobody should type a whole program, only to be asked for its language.
            _ => Ok(common.language().ok_or_else(missing_language)?.program(self.read()?)),
        }
    }

    /// It may name other grammars that lie beside it.
    pub fn grammar(self) -> Result<Grammar, String> {
        let main = self.path().map(Path::to_path_buf);
        let files = Files::new(move |path| read_beside(main.as_deref(), Path::new(path)));
        Ok(Grammar::load(self.read()?).requesting(|request| request.files = files))
    }

    pub fn read(self) -> Result<Source, String> {
        match self {
            Self::File(path) if path.is_dir() => {
                Err(cannot_read(path.display(), "it is a folder, not a file"))
            }
            Self::File(path) => {
                let file = File::open(path)
                    .map_err(|error| cannot_read(path.display(), reason(&error)))?;
                read_source(&path.to_string_lossy(), file)
            }
            Self::Stdin => read_source(STDIN, io::stdin().lock()),
            Self::Argument(text) => new_source("<argument>", text),
        }
    }
}

/// A file comes before a built-in grammar of the same name.
pub(super) fn read_grammar(path: &Path) -> Result<Grammar, String> {
    let name = path.to_string_lossy();
    match Grammar::built_in(&name) {
        Ok(grammar) if !path.is_file() => Ok(grammar),
        built_in => Origin::of_path(path).grammar().map_err(|message| match built_in {
            Err(other) if !looks_like_path(&name) && name != "-" && !path.exists() => {
                format!("{message}; and {other}")
            }
            _ => message,
        }),
    }
}

pub(super) fn looks_like_path(word: &str) -> bool {
    word.contains(|it| it == '.' || std::path::is_separator(it))
}

fn read_source(name: &str, reader: impl Read) -> Result<Source, String> {
    new_source(name, read_text(name, reader)?)
}

pub(super) fn read_text(name: &str, reader: impl Read) -> Result<String, String> {
    let mut bytes = Vec::new();
    let mut capped = reader.take(MAX_SOURCE_BYTES as u64 + 1);
    capped.read_to_end(&mut bytes).map_err(|error| cannot_read(name, reason(&error)))?;
    decode(bytes).map_err(|why| cannot_read(name, why))
}

pub(super) fn new_source(name: &str, text: impl Into<String>) -> Result<Source, String> {
    Source::new(name, text).map_err(|why| cannot_read(name, why))
}

pub(super) fn is_grammar(path: &Path) -> bool {
    path.extension().and_then(|it| it.to_str()).is_some_and(Grammar::has_extension)
}

/// "`.mc` or `.scm`"
pub(super) fn extensions_of(languages: impl Iterator<Item = Language>) -> String {
    let mut extensions =
        Vec::from_iter(languages.flat_map(Language::extensions).map(|it| format!("`.{it}`")));
    extensions.dedup();
    one_of(&extensions)
}

fn language_options() -> String {
    one_of(&Vec::from_iter(Language::all().map(|language| format!("`--lang {}`", language.name()))))
}

fn unknown_language(path: &Path) -> String {
    if is_grammar(path) {
        return format!(
            "`{}` is a grammar, not a program; see `terp grammar --help`",
            path.display()
        );
    }
    let (path, extensions, options) =
        (path.display(), extensions_of(Language::all()), language_options());
    format!(
        "cannot tell the language of `{path}`: its extension is not {extensions}; pass {options}"
    )
}

pub(super) fn missing_language() -> String {
    format!("there is no file name to tell the language from; pass {}", language_options())
}

pub(super) fn cannot_read(name: impl std::fmt::Display, why: impl std::fmt::Display) -> String {
    format!("cannot read `{name}`: {why}")
}
