//! A text that the editor has open.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::client::Client;
use super::position::{Position, Range};
use crate::api::{Analysis, Document, Grammar, Language, Mode};
use crate::diagnostic::Edit;
use crate::source::{Files, PathStyle, Source, Span, Unreadable, without_marks};

/// Reads the second path for the program at the first, if that may see it.
pub(crate) type Read = fn(&Path, &Path) -> Result<Vec<u8>, String>;

fn path_of(uri: &str) -> Option<PathBuf> {
    PathStyle::HOST.path(uri).map(PathBuf::from)
}

/// The editor's name for the language comes first, then the one that the server was given if the
/// extension allows it, and then the extension. The source is named by its URI.
pub(super) fn recognise(
    source: Source,
    language_id: &str,
    given: Option<Language>,
    mode: Mode,
    read: Read,
) -> Option<Document> {
    // An editor's extension may need names that no other has.
    let language_id = language_id.trim_start_matches("terp-");
    let extension = source.name().rsplit_once('.').unwrap_or_default().1;
    let named = Language::all().find(|language| language.name() == language_id);
    // An editor may call every Scheme file `scheme`.
    let by_extension = Language::for_extension(extension);
    let is_wider = |named: &Language| {
        by_extension.is_some_and(|it| {
            it.extension() == named.extension() && !named.has_extension(extension)
        })
    };
    let found = named.filter(|it| !is_wider(it)).map(Language::family).or(by_extension);
    let is_general = |found: Language| found.is_family() || named.is_none();
    let given = given.filter(|given| {
        found.is_none_or(|found| is_general(found) && found.extension() == given.extension())
    });
    let is_grammar = [language_id, extension].into_iter().any(Grammar::has_extension)
        || ["grammar", "yacc", "bison", "menhir", "ocaml.menhir", "antlr", "antlr4"]
            .contains(&language_id);
    let main = path_of(source.name());
    let read = move |uri: &str| match (&main, path_of(uri)) {
        (Some(main), Some(path)) => read(main, &path),
        _ => Err("this text has not been saved in a folder".into()),
    };
    Some(match is_grammar && named.is_none() {
        true => {
            Document::grammar(Grammar::load(source).requesting(|it| it.files = Files::new(read)))
        }
        false => Document::Program(given.or(found)?.in_mode(mode).program(source).with_files(read)),
    })
}

/// The part of the editor's text that `check` would read from a file.
pub(super) fn contents(typed: &Source) -> Result<Source, Unreadable> {
    match without_marks(typed.text()) {
        text if text.len() == typed.text().len() => Ok(typed.clone()),
        text => Source::new(typed.name(), text),
    }
}

pub(super) struct Open {
    /// As the editor has it, and counts positions in it.
    pub typed: Source,
    /// Of its `contents`.
    pub analysis: Analysis,
    pub client: Client,
}

impl Open {
    pub fn source(&self) -> &Source {
        self.analysis.source()
    }

    pub fn retype(&mut self, typed: Source) -> Result<(), Unreadable> {
        self.analysis = Analysis::new(self.analysis.document.with_source(contents(&typed)?));
        self.typed = typed;
        Ok(())
    }

    /// The byte-order mark, if the editor has kept one.
    pub fn mark(&self) -> &str {
        self.typed.text().get(..3).filter(|&it| it == "\u{FEFF}").unwrap_or_default()
    }

    pub fn offset(&self, position: Position) -> usize {
        let offset = self.client.encoding.offset(&self.typed, position);
        offset.saturating_sub(self.mark().len()).min(self.source().text().len())
    }

    pub fn span(&self, range: Range) -> Span {
        Span::at(self.offset(range.start)).covering(Span::at(self.offset(range.end)))
    }

    pub fn range(&self, span: Span) -> Range {
        let position =
            |offset| self.client.encoding.position(&self.typed, self.mark().len() + offset);
        Range { start: position(span.start()), end: position(span.end()) }
    }

    pub fn location(&self, span: Span) -> Value {
        json!({"uri": self.source().name(), "range": self.range(span)})
    }

    pub fn text_edits(&self, edits: &[Edit]) -> Value {
        edits
            .iter()
            .map(|edit| json!({"range": self.range(edit.span), "newText": edit.text}))
            .collect()
    }

    pub fn workspace_edit(&self, edits: &[Edit]) -> Value {
        json!({"changes": {self.source().name(): self.text_edits(edits)}})
    }
}
