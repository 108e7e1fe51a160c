//! What the playground's page asks of terp. `playground/page/protocol.ts` is the other side.

mod automaton;
mod block;
mod editor;
mod grammar;
mod offsets;
mod program;
mod settings;

use block::Page;
use offsets::Offsets;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::api::{
    Analysis, Automaton, Conventions, CustomLanguage, Document, Failure, Grammar, Language, Mode,
    PatternNotation, Program,
};
use crate::diagnostic::wording::quoted;
use crate::source::Source;
use crate::stack::{self, FreshStack};

/// A larger DFA would keep the page waiting, and nobody could read it.
const MOST_STATES: usize = 20_000;

#[derive(Deserialize)]
struct Request {
    subject: Subject,
    /// How many calls may wait, as far as the browser's stack is known to go.
    depth: u64,
    #[serde(flatten)]
    question: Question,
}

#[derive(Deserialize)]
struct Subject {
    text: String,
    #[serde(flatten)]
    kind: Kind,
}

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
enum Kind {
    Program { lang: String, grammar: Option<String> },
    LanguageGrammar { lang: String },
    Grammar { lexer: Option<String> },
    Automaton { notation: Option<PatternNotation> },
}

#[derive(Deserialize)]
#[serde(tag = "ask", rename_all = "camelCase")]
enum Question {
    Analyse,
    Hover {
        at: usize,
    },
    Complete {
        at: usize,
    },
    Format,
    ShippedGrammar,
    Show {
        input: String,
        other: String,
        #[serde(flatten)]
        view: View,
    },
}

#[derive(Deserialize)]
#[serde(untagged)]
enum View {
    Program(program::View),
    Grammar(grammar::View),
    Automaton(automaton::View),
}

/// The playground's entry point, and no part of the library's interface.
pub struct Playground {
    /// The last of a user's grammars with its language, which is too slow to make at each key.
    custom: Option<(Language, String, Result<CustomLanguage, Failure>)>,
}

impl Playground {
    /// Deep recursion goes on inside `fresh_stack`.
    pub fn new(fresh_stack: FreshStack) -> Self {
        stack::switch_stacks_by(fresh_stack);
        Self { custom: None }
    }

    /// Both are JSON.
    pub fn answer(&mut self, request: &str) -> String {
        let request =
            serde_json::from_str(request).map_err(|why| Failure::Refused(why.to_string()));
        match stack::descend(|| self.reply(request?)) {
            Ok(value) => json!({"value": value}),
            Err(failure) => json!({"failure": failure.to_string()}),
        }
        .to_string()
    }

    fn reply(&mut self, Request { subject, depth, question }: Request) -> Result<Value, Failure> {
        let Subject { text, kind } = subject;
        let offsets = Offsets::new(&text);
        let mut page = Page::default();
        match (question, kind) {
            (Question::Show { .. }, _) if text.trim().is_empty() => {
                page.note("Type something, or choose an example.")
            }
            (Question::Show { view: View::Program(view), .. }, Kind::Program { lang, grammar }) => {
                page.attempt(|page| {
                    program::show(&self.program(&lang, grammar, text)?, view, depth, page)
                });
            }
            (Question::Show { view: View::Grammar(view), input, .. }, Kind::Grammar { lexer }) => {
                let lexer = lexer.map(|text| Source::new("lexer", text)).transpose()?;
                let grammar = lexer.into_iter().fold(load_grammar(text)?, Grammar::with_lexer_file);
                page.attempt(|page| grammar::show(&grammar, view, &input, page));
            }
            (
                Question::Show { view: View::Automaton(view), input, other },
                Kind::Automaton { notation },
            ) => {
                let read = |name, text| read_automaton(&Source::new(name, text)?, notation);
                page.attempt(|page| {
                    let second = (!other.trim().is_empty()).then_some(|| read("second", other));
                    automaton::show(&read("automaton", text)?, view, &input, second, page)
                });
            }
            (Question::Analyse, Kind::Automaton { notation }) => {
                let source = Source::new("automaton", text)?;
                let read = read_automaton(&source, notation);
                let found = read.as_ref().map_or_else(Failure::diagnostics, Automaton::warnings);
                let found = if source.text().trim().is_empty() { &[] } else { found };
                return Ok(
                    json!({"colours": [], "problems": editor::problems(found, &source, &offsets)}),
                );
            }
            (Question::Analyse, Kind::LanguageGrammar { lang }) => {
                let analysis = Analysis::new(Document::grammar(load_grammar(text.clone())?));
                let found = match self.custom(language(&lang)?, text) {
                    Ok(custom) => custom.warnings(),
                    Err(Failure::Diagnosed(found)) => found,
                    Err(refusal) => return Err(refusal.clone()),
                };
                return Ok(editor::analysed(&analysis, found, &offsets));
            }
            (Question::ShippedGrammar, Kind::Program { lang, .. }) => {
                let dialect = self.program(&lang, None, text)?.language();
                return Ok(Grammar::built_in(dialect.name())?.source().text().into());
            }
            (question, Kind::Program { lang, grammar }) => {
                let program = self.program(&lang, grammar, text).map_err(|failure| match failure {
                    Failure::Diagnosed(_) => Failure::Refused(
                        "Its grammar has an error, so this cannot be checked.".into(),
                    ),
                    refusal => refusal,
                });
                return Ok(about(Document::Program(program?), question, &offsets));
            }
            (question, Kind::Grammar { .. } | Kind::LanguageGrammar { .. }) => {
                return Ok(about(Document::grammar(load_grammar(text)?), question, &offsets));
            }
            (_, Kind::Automaton { .. }) => return Ok(Value::Null),
        }
        Ok(json!(page))
    }

    fn program(
        &mut self,
        lang: &str,
        grammar: Option<String>,
        text: String,
    ) -> Result<Program, Failure> {
        let language = language(lang)?;
        let source = Source::new(format!("program.{}", language.extension()), text)?;
        Ok(match grammar {
            Some(grammar) => self.custom(language, grammar).clone()?.program(source),
            None => language.program(source),
        })
    }

    fn custom(&mut self, language: Language, text: String) -> &Result<CustomLanguage, Failure> {
        self.custom.take_if(|(known, known_text, _)| (*known, &*known_text) != (language, &text));
        let made = self.custom.get_or_insert_with(|| {
            let made = load_grammar(text.clone())
                .and_then(|it| it.language_as(Some(language), Mode::Extended));
            (language, text, made)
        });
        &made.2
    }
}

fn about(document: Document, question: Question, offsets: &Offsets) -> Value {
    let analysis = Analysis::new(document);
    match question {
        Question::Analyse if analysis.source().text().trim().is_empty() => {
            editor::analysed(&analysis, &[], offsets)
        }
        Question::Analyse => editor::analysed(&analysis, analysis.diagnostics(), offsets),
        Question::Hover { at } => editor::hover(&analysis, at, offsets),
        Question::Complete { at } => editor::completions(&analysis, at, offsets),
        Question::Format => editor::formatted(&analysis),
        Question::ShippedGrammar | Question::Show { .. } => Value::Null,
    }
}

fn language(name: &str) -> Result<Language, Failure> {
    Language::named(name).ok_or_else(|| {
        Failure::Refused(format!(
            "There is no language {}. Choose one from the list.",
            quoted(name)
        ))
    })
}

fn load_grammar(text: String) -> Result<Grammar, Failure> {
    Ok(Grammar::load(Source::new("grammar", text)?))
}

fn read_automaton(
    source: &Source,
    notation: Option<PatternNotation>,
) -> Result<Automaton, Failure> {
    Ok(Automaton::read_as(source, &Conventions { notation, ..Conventions::default() })?
        .with_max_states(MOST_STATES))
}
