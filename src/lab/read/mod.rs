//! From a file in any notation to a `Grammar`.

mod attributes;
mod code;
mod detect;
mod expand;
mod jflap;
pub(crate) mod lalrpop;
pub(crate) mod lexer_file;
mod names;
mod start;
mod terminals;
pub(crate) mod textbook;
pub(crate) mod written;
pub(crate) mod yacc;

use detect::Family;
use lexer_file::Antlr;
use names::Names;
use written::Written;

use super::grammar::lexer::{Effect, TokenRule, rank};
use super::grammar::{Grammar, Notation, Terminal};
use super::tokens::{Given, spelled, usual};
use crate::diagnostic::{Code, Diagnostic};
use crate::sort::StableSort;
use crate::source::{Files, Source, Span};
use crate::syntax::TokenClass;
use crate::syntax::pasted::{false_line_ends, hidden_lines};

/// What a user may say of a file, beside its text.
#[derive(Clone, Default)]
pub(crate) struct Request {
    /// Those that `#[cfg]` finds turned on.
    pub features: Vec<String>,
    pub notation: Option<Asked>,
    /// Any rule will do, whether or not it is `pub`.
    pub start: Option<String>,
    /// Whether it is to stand in for the grammar of a language.
    pub is_custom: bool,
    /// A file of flex, ocamllex or ANTLR.
    pub lexer: Option<Source>,
    pub given: Vec<Given>,
    /// Where ANTLR's `import` and `tokenVocab` find their files.
    pub files: Files,
}

#[derive(Clone, Copy)]
pub(crate) enum Asked {
    Exactly(Notation),
    /// The text tells which generator it is for.
    AnyYacc,
}

/// All that could be made of a file, whatever its errors.
pub(crate) struct LoadedGrammar {
    /// `None` for one that we do not read.
    pub notation: Option<Notation>,
    pub written: Written,
    pub grammar: Option<Grammar>,
    /// Each name in the file, and where it is first declared.
    pub links: Vec<(Span, Span)>,
    pub diagnostics: Vec<Diagnostic>,
}

fn notation(source: &Source, asked: Option<Asked>) -> Result<Notation, Box<Diagnostic>> {
    let family = match asked {
        Some(Asked::Exactly(notation)) => return Ok(notation),
        Some(Asked::AnyYacc) => Family::Yacc,
        None => detect::family(source)?,
    };
    Ok(match family {
        Family::Lalrpop => Notation::Lalrpop,
        Family::Jflap => Notation::Jflap,
        Family::Antlr => Notation::Antlr,
        Family::Yacc => Notation::Yacc(detect::tool(source)),
        Family::Textbook => textbook::lexer::lex(source, None).notation,
    })
}

pub(crate) fn highlight(source: &Source) -> Vec<(Span, TokenClass)> {
    match notation(source, None) {
        Ok(Notation::Lalrpop) => lalrpop::lexer::lex(source).classes(),
        Ok(Notation::Bnf | Notation::Ebnf) => textbook::lexer::lex(source, None).lexed.classes(),
        Ok(Notation::Yacc(tool)) => yacc::lexer::lex(source, tool).classes(),
        Ok(Notation::Antlr) => lexer_file::highlight_antlr(source),
        Ok(Notation::Jflap) | Err(_) => Vec::new(),
    }
}

/// The tokens of BNF and EBNF. Of two regexes that match the same text, the first wins.
fn add_patterns(grammar: &mut Grammar, written: &Written) {
    for (index, (token, pattern)) in written.patterns.iter().enumerate() {
        let effect =
            token.as_ref().map_or(Effect::Skip, |it| Effect::Token(grammar.terminal_id(it)));
        let is_keyword = matches!(pattern.terminal, Terminal::Quoted(_));
        let rank = if is_keyword { rank::KEYWORD } else { rank::in_order(index) };
        grammar.lexer.rules.push(TokenRule::new(
            pattern.terminal.clone(),
            grammar.place(pattern.span),
            rank,
            effect,
        ));
    }
    if grammar.notation.is_textbook() {
        grammar.end_marker = usual::undefined_terminals(grammar)
            .into_iter()
            .find(|&id| usual::is_end(&grammar[id].name()));
    }
}

impl LoadedGrammar {
    pub fn new(source: &Source, request: &Request) -> Self {
        let (mut diagnostics, mut found) = (Vec::new(), Vec::new());
        let notation = match notation(source, request.notation) {
            Ok(notation) => notation,
            Err(error) => {
                let (written, links) = Default::default();
                return Self {
                    notation: None,
                    written,
                    grammar: None,
                    links,
                    diagnostics: vec![*error],
                };
            }
        };
        let (mut lexer, mut antlr) = (request.lexer.as_ref(), None);
        let written = match notation {
            Notation::Antlr => {
                let own = lexer.take_if(|it| lexer_file::is_antlr(it));
                antlr = Antlr::read(source, own, &request.files, &mut diagnostics);
                antlr.as_ref().map(|it| it.written(&mut found))
            }
            Notation::Lalrpop => {
                let written = lalrpop::parser::read(source, &mut diagnostics, &mut found);
                // Such faults stop only the generator, or a run of the actions.
                if !request.is_custom {
                    found.iter_mut().for_each(lalrpop::only_for_generator);
                }
                written
            }
            Notation::Bnf | Notation::Ebnf => textbook::parser::read(
                textbook::lexer::lex(source, request.notation.map(|_| notation)),
                &request.given,
                &mut diagnostics,
            ),
            Notation::Yacc(tool) => yacc::parser::read(source, tool, &mut diagnostics, &mut found),
            Notation::Jflap => jflap::read(source).map_err(|errors| diagnostics = errors).ok(),
        };
        let mut written = written.unwrap_or_default();
        written.adds_terminals = request.is_custom || source.text().contains("ast: &Builder");
        found.extend(attributes::unknown(source, &written));
        attributes::configure(&mut written, &request.features);
        let mut names = Names::resolve(source, notation, &written);
        found.append(&mut names.errors);
        let mut grammar =
            expand::expand(Grammar::new(source, notation), &written, &names, &mut found);
        if let Some(grammar) = &mut grammar {
            if let Some(start) = request.start.as_ref().and_then(|name| grammar.written_rule(name))
            {
                grammar.starts = vec![start];
                grammar.rules[start.0].is_inline = false;
            } else if grammar.starts.is_empty()
                && (notation == Notation::Lalrpop || !found.iter().any(Diagnostic::is_error))
            {
                let span =
                    written.definitions.first().map_or(Span::default(), |first| first.name.span);
                let message = "no rule is `pub`, so this grammar has no start symbol";
                found.push(Diagnostic::meaning(
                    Code::MalformedGrammar,
                    source.place(span),
                    message,
                ));
            } else if written.declarations.starts.is_empty() {
                found.extend(start::likelier_start(grammar));
            }
            add_patterns(grammar, &written);
            antlr.inspect(|it| it.attach(grammar, &mut found));
            if let Some(lexer) = lexer {
                let declared =
                    written.declarations.tokens.iter().map(|it| it.text.clone()).collect();
                found.extend(lexer_file::attach(grammar, declared, lexer, request));
            }
            Given::apply_all(&request.given, grammar);
            if !grammar.starts.is_empty() {
                spelled::find_tokens(grammar, &request.given);
            }
        }
        // A repair may have lost a definition, and then each use of it would be an error.
        if !diagnostics.iter().any(Diagnostic::is_error) {
            diagnostics.append(&mut found);
        }
        let unended = match notation {
            Notation::Bnf | Notation::Ebnf => false_line_ends(source, [source.whole().span]),
            _ => hidden_lines(source, || highlight(source)),
        };
        diagnostics.extend(unended.map(|it| Diagnostic { code: Code::GrammarReading, ..it }));
        diagnostics.stable_sort_by_key(Diagnostic::span);
        diagnostics.dedup_by(|one, other| {
            (&one.primary.place, one.code) == (&other.primary.place, other.code)
                && one.code != Code::GrammarReading
        });
        let links = names.links;
        Self { notation: Some(notation), written, grammar, links, diagnostics }
    }

    /// The grammar, if the file has no error.
    pub fn sound_grammar(&self) -> Option<&Grammar> {
        let is_sound = !self.diagnostics.iter().any(Diagnostic::is_error);
        self.grammar.as_ref().filter(|_| is_sound)
    }
}
