//! A grammar of ANTLR 4, with the files that it names.

mod lexer_rules;
mod parser_rules;

use super::build::{Definition, File};
use super::words::{names, words};
use super::{Generator, parser};
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Code, Diagnostic, Setting};
use crate::source::{Files, Place, Source, Span};

const MOST_FILES: usize = 50;
const MOST_OTHERS_MARKED: usize = 5;

pub(in crate::lab::read) fn is_antlr(source: &Source) -> bool {
    let is_header = |line: &str| {
        let line =
            line.trim().trim_start_matches("lexer ").trim_start_matches("parser ").trim_start();
        let name = line
            .strip_prefix("grammar")
            .filter(|it| it.starts_with([' ', '\t']))
            .and_then(|it| Some(it.split_once(';')?.0.trim()));
        name.is_some_and(|name| {
            !name.is_empty() && name.chars().all(|it| it.is_alphanumeric() || it == '_')
        })
    };
    source.text().split(['\n', '\r']).any(is_header)
}

pub(in crate::lab::read) struct Antlr {
    /// Its own comes first. Each other one has the place in that where it is named.
    files: Vec<(File, Option<Span>)>,
}

/// The value after a name in `options { name = value; }`.
fn option<'a>(
    blocks: impl IntoIterator<Item = &'a Place>,
    name: &str,
) -> Option<(&'a str, &'a Place)> {
    blocks.into_iter().filter(|it| it.text().starts_with("options")).find_map(|block| {
        Some((
            names(&words(block.text(), Generator::Antlr)).skip_while(|it| *it != name).nth(1)?,
            block,
        ))
    })
}

impl Definition {
    fn is_token(&self) -> bool {
        self.name.text().starts_with(char::is_uppercase)
    }
}

impl Antlr {
    /// `lexer` stands in for the file that `tokenVocab` names.
    pub fn read(
        source: &Source,
        lexer: Option<&Source>,
        files: &Files,
        found: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        let mut all = vec![(parser::read(source, Generator::Antlr, found)?, None)];
        let own = found.len();
        let given = lexer.map(|it| parser::read(it, Generator::Antlr, found));
        let is_sound = given.as_ref().is_none_or(Option::is_some);
        all.extend(given.flatten().map(|file| (file, Some(Span::default()))));
        let (mut seen, mut index) = (Vec::<String>::new(), 0);
        while let Some((file, named_at)) = all.get(index).filter(|_| index < MOST_FILES) {
            let vocabulary = option(&file.directives, "tokenVocab").filter(|_| lexer.is_none());
            let wanted = file.imports.iter().map(|it| (it.text(), it)).chain(vocabulary);
            let (wanted, named_at) =
                (Vec::from_iter(wanted.map(|it| (it.0.to_string(), it.1.clone()))), *named_at);
            for (name, place) in wanted {
                let path = place.source.path_beside(&format!("{name}.g4"));
                if seen.contains(&path) {
                    continue;
                }
                match files.read(&path) {
                    Ok(other) => all.extend(
                        parser::read(&other, Generator::Antlr, found)
                            .map(|it| (it, named_at.or(Some(place.span)))),
                    ),
                    Err(why) => {
                        let message =
                            format!("cannot read {}: {why}", quoted(&format!("{name}.g4")));
                        found.push(
                            Diagnostic::meaning(Code::GrammarReading, place, message)
                                .into_warning()
                                .advise(Setting::Lexer, "names the lexer"),
                        );
                    }
                }
                seen.push(path);
            }
            index += 1;
        }
        found[own..].iter_mut().for_each(|it| it.fixes.clear());
        let antlr = Self { files: all };
        found.extend(antlr.code_warnings());
        (is_sound && !found.iter().any(Diagnostic::is_error)).then_some(antlr)
    }

    /// Of several with one name, that of the earliest file.
    fn definitions(&self) -> Vec<(&Definition, &File, Option<Span>)> {
        let mut owners = std::collections::HashMap::new();
        let all = self.files.iter().enumerate().flat_map(|(index, (file, at))| {
            file.definitions.iter().map(move |it| (index, (it, file, *at)))
        });
        all.filter(|(index, it)| *owners.entry(it.0.name.text()).or_insert(*index) == *index)
            .map(|it| it.1)
            .collect()
    }

    fn code_warnings(&self) -> Vec<Diagnostic> {
        let warning = |place: &Place, message: &str| {
            Diagnostic::meaning(Code::IgnoredCode, place.clone(), message).into_warning()
        };
        let mut predicates = self.files.iter().flat_map(|it| &it.0.predicates);
        let of_predicates = predicates.next().map(|first| {
            let warning = warning(first, "this predicate is not run, and is taken to be true");
            predicates
                .take(MOST_OTHERS_MARKED)
                .fold(warning, |it, other| it.label_at(other.clone(), "and this"))
        });
        let base = self.files.iter().find_map(|it| option(&it.0.directives, "superClass"));
        let of_base = base.map(|(name, block)| {
            warning(
                block,
                &format!(
                    "the code of {} is not run, so the tokens may differ from ANTLR's",
                    quoted(name)
                ),
            )
        });
        of_predicates.into_iter().chain(of_base).collect()
    }
}
